//! Spells out the tables of built-in functions: one overload for each list of parameters.

use super::{
    call::Call,
    functions::{FUNCTIONS, Formula, Function},
    texture::{Lookup, TextureFunction, texture_functions},
};
use crate::{
    glsl::{
        dialect::{Availability, GEOMETRY, VERTEX},
        reflection::BasicType,
        syntax::Direction,
        types::{BOOL, FLOAT, INT, Type, UINT, basic_type},
    },
    shader::{Builder, Value},
};
use std::{collections::HashMap, sync::LazyLock};

pub struct Overload {
    pub parameters: Vec<(BasicType, Direction)>,
    pub result: Type,
    pub availability: Availability,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Function(&'static Function),
    Lookup(Lookup),
    /// `ftransform`
    Transform,
    EmitVertex,
    EndPrimitive,
}

static OVERLOADS: LazyLock<HashMap<String, Vec<Overload>>> = LazyLock::new(|| {
    let mut table: HashMap<String, Vec<Overload>> = HashMap::new();
    for function in FUNCTIONS {
        add_instances(table.entry(function.name.to_owned()).or_default(), function);
    }
    for TextureFunction { name, parameters, availability, lookup } in texture_functions() {
        let parameters = parameters.into_iter().map(|kind| (kind, Direction::In)).collect();
        let (result, meaning) = (lookup.result.into(), Meaning::Lookup(lookup));
        table.entry(name).or_default().push(Overload { parameters, result, availability, meaning });
    }
    for (name, result, availability, meaning) in [
        ("ftransform", FLOAT.with_rows(4).into(), VERTEX.legacy(), Meaning::Transform),
        ("EmitVertex", Type::Void, GEOMETRY, Meaning::EmitVertex),
        ("EndPrimitive", Type::Void, GEOMETRY, Meaning::EndPrimitive),
    ] {
        table.insert(name.to_owned(), vec![Overload { parameters: Vec::new(), result, availability, meaning }]);
    }
    table
});

/// Those of every version, stage and extension.
pub fn overloads(name: &str) -> &'static [Overload] {
    OVERLOADS.get(name).map_or(&[], Vec::as_slice)
}

/// What a name in a signature stands for in the overload for this shape, if it has one.
fn instance(name: &str, columns: u8, rows: u8) -> Option<BasicType> {
    let (is_vector, is_matrix) = (columns == 1 && rows > 1, columns > 1 && rows > 1);
    match name {
        "T" => (columns == 1).then_some(FLOAT.with_rows(rows)),
        "I" => (columns == 1).then_some(INT.with_rows(rows)),
        "U" => (columns == 1).then_some(UINT.with_rows(rows)),
        "B" => (columns == 1).then_some(BOOL.with_rows(rows)),
        "vec" => is_vector.then_some(FLOAT.with_rows(rows)),
        "ivec" => is_vector.then_some(INT.with_rows(rows)),
        "uvec" => is_vector.then_some(UINT.with_rows(rows)),
        "bvec" => is_vector.then_some(BOOL.with_rows(rows)),
        "mat" => is_matrix.then_some(BasicType::matrix(columns, rows)),
        "square" => (is_matrix && columns == rows).then_some(BasicType::matrix(columns, rows)),
        "transposed" => is_matrix.then_some(BasicType::matrix(rows, columns)),
        "column" => is_matrix.then_some(FLOAT.with_rows(rows)),
        "row" => is_matrix.then_some(FLOAT.with_rows(columns)),
        _ => Some(basic_type(name).expect("signatures name known types").0),
    }
}

fn add_instances(overloads: &mut Vec<Overload>, function: &'static Function) {
    for signature in function.signatures.split('|') {
        let names: Vec<&str> =
            signature.split(['(', ',', ' ', ')']).filter(|&name| !matches!(name, "" | "out")).collect();
        for (columns, rows) in (1..=4).flat_map(|columns| (1..=4).map(move |rows| (columns, rows))) {
            let types: Option<Vec<BasicType>> = names.iter().map(|name| instance(name, columns, rows)).collect();
            let Some([result, parameters @ ..]) = types.as_deref() else { continue };
            let mut parameters: Vec<_> = parameters.iter().map(|&kind| (kind, Direction::In)).collect();
            if let Some((_, direction)) = parameters.last_mut().filter(|_| signature.contains("out ")) {
                *direction = Direction::Out;
            }
            if overloads.iter().all(|known| known.parameters != parameters) {
                let (availability, meaning) = (function.availability, Meaning::Function(function));
                overloads.push(Overload { parameters, result: (*result).into(), availability, meaning });
            }
        }
    }
}

impl Overload {
    /// For a `Meaning::Function`.
    pub fn apply(&self, builder: &Builder, arguments: &[Vec<Value>]) -> Vec<Value> {
        let (Meaning::Function(function), Some(result)) = (self.meaning, self.result.basic()) else {
            unreachable!("only formulas are applied")
        };
        let word = |argument: usize, index: usize| {
            arguments.get(argument).map_or(Value::FALSE, |words| words[index % words.len()])
        };
        let indices = 0..result.size();
        match function.formula {
            Formula::Each(formula) => indices
                .map(|index| formula([0, 1, 2].map(|argument| builder.wrap(word(argument, index)))).value)
                .collect(),
            Formula::Pairs(formula) => indices.map(|index| formula(builder, word(0, index), word(1, index))).collect(),
            Formula::Whole(formula) => {
                let arguments = arguments.iter().map(|words| words.iter().map(|&word| builder.wrap(word)).collect());
                let call = Call { builder, arguments: arguments.collect(), result };
                formula(&call).iter().map(|float| float.value).collect()
            }
        }
    }
}
