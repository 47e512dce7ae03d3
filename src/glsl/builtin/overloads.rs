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
use std::{
    collections::HashMap,
    sync::{LazyLock, OnceLock},
};

pub struct Overload {
    pub parameters: Vec<(Type, Direction)>,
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

/// Those that take no arguments and have no formula.
fn specials() -> [(&'static str, Overload); 3] {
    let special = |result, availability, meaning| Overload { parameters: Vec::new(), result, availability, meaning };
    [
        ("ftransform", special(FLOAT.with_rows(4).into(), VERTEX.legacy(), Meaning::Transform)),
        ("EmitVertex", special(Type::Void, GEOMETRY, Meaning::EmitVertex)),
        ("EndPrimitive", special(Type::Void, GEOMETRY, Meaning::EndPrimitive)),
    ]
}

/// A name's overloads are spelled out when it is first called. Doing so for all would take longer than most shaders do.
static OVERLOADS: LazyLock<HashMap<String, OnceLock<Vec<Overload>>>> = LazyLock::new(|| {
    let plain_names = FUNCTIONS.iter().map(|function| function.name).chain(specials().map(|(name, _)| name));
    let mut table: HashMap<_, _> = plain_names.map(|name| (name.to_owned(), OnceLock::new())).collect();
    texture_functions(&mut |function| {
        table.entry(function.name.concat()).or_default();
    });
    table
});

/// Those of every version, stage and extension.
pub fn overloads(name: &str) -> &'static [Overload] {
    OVERLOADS.get(name).map_or(&[], |overloads| overloads.get_or_init(|| spell_out(name)))
}

fn spell_out(name: &str) -> Vec<Overload> {
    let mut overloads = Vec::new();
    for function in FUNCTIONS.iter().filter(|function| function.name == name) {
        add_instances(&mut overloads, function);
    }
    texture_functions(&mut |TextureFunction { name: parts, availability, lookup }| {
        if parts.iter().try_fold(name, |rest, part| rest.strip_prefix(part)) == Some("") {
            let parameters = lookup.parameters().into_iter().map(|kind| (kind, Direction::In)).collect();
            let (result, meaning) = (lookup.result.into(), Meaning::Lookup(lookup));
            overloads.push(Overload { parameters, result, availability, meaning });
        }
    });
    overloads.extend(specials().into_iter().filter_map(|(own, overload)| (own == name).then_some(overload)));
    overloads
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
            let mut parameters: Vec<_> = parameters.iter().map(|&kind| (kind.into(), Direction::In)).collect();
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
