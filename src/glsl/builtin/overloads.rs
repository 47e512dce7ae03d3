//! Spells out the tables of built-in functions: one overload for each list of parameters.

use super::{
    call::Call,
    functions::{FUNCTIONS, Formula, Function},
    intrinsics::{Intrinsic, IntrinsicFunction, intrinsic_names, intrinsics},
    texture::{Lookup, TextureFunction, texture_functions},
};
use crate::{
    glsl::{
        dialect::{Availability, VERTEX, rule},
        syntax::Direction,
        types::{BOOL, BasicType, Component, FLOAT, INT, Type, UINT, basic_type},
    },
    shader::{Builder, Real, TexelType, Value},
};
use std::{
    borrow::Cow,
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
    Intrinsic(Intrinsic),
}

/// A name's overloads are spelled out when it is first called. Doing so for all would take longer than most shaders do.
type Table = HashMap<Cow<'static, str>, OnceLock<Vec<Overload>>>;

static OTHERS: LazyLock<Table> = LazyLock::new(|| {
    let plain_names = FUNCTIONS.iter().map(|function| function.name).chain(["ftransform"]).map(Cow::from);
    plain_names.chain(intrinsic_names().map(Cow::from)).map(|name| (name, OnceLock::new())).collect()
});

static LOOKUPS: LazyLock<Table> = LazyLock::new(|| {
    let mut table = Table::new();
    texture_functions(&mut |TextureFunction { name, lookup, .. }| {
        // Samplers of integers bring no further names.
        if lookup.sampler.texel == TexelType::Float {
            table.entry(name.concat().into()).or_default();
        }
    });
    table
});

/// Those of every version, stage and extension.
pub fn overloads(name: &str) -> &'static [Overload] {
    let found = match name.starts_with("tex") || name.starts_with("shadow") {
        true => LOOKUPS.get(name).map(|overloads| overloads.get_or_init(|| spell_out_lookups(name))),
        false => OTHERS.get(name).map(|overloads| overloads.get_or_init(|| spell_out(name))),
    };
    found.map_or(&[], Vec::as_slice)
}

fn spell_out_lookups(name: &str) -> Vec<Overload> {
    let mut overloads = Vec::new();
    texture_functions(&mut |TextureFunction { name: parts, availability, lookup }| {
        if parts.iter().try_fold(name, |rest, part| rest.strip_prefix(part)) == Some("") {
            let parameters = lookup.parameters().into_iter().map(|kind| (kind, Direction::In)).collect();
            let (result, meaning) = (lookup.result.into(), Meaning::Lookup(lookup));
            overloads.push(Overload { parameters, result, availability, meaning });
        }
    });
    overloads
}

fn spell_out(name: &str) -> Vec<Overload> {
    let mut overloads = Vec::new();
    for function in FUNCTIONS.iter().filter(|function| function.name == name) {
        add_instances(&mut overloads, function, Component::Float);
        if function.takes_doubles {
            add_instances(&mut overloads, function, Component::Double);
        }
    }
    for IntrinsicFunction { result, parameters, availability, intrinsic } in intrinsics(name) {
        overloads.push(Overload { parameters, result, availability, meaning: Meaning::Intrinsic(intrinsic) });
    }
    if name == "ftransform" {
        let result = FLOAT.with_rows(4).into();
        overloads.push(Overload {
            parameters: Vec::new(),
            result,
            availability: VERTEX.legacy(),
            meaning: Meaning::Transform,
        });
    }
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

/// `real` takes the place of `Component::Float`.
fn add_instances(overloads: &mut Vec<Overload>, function: &'static Function, real: Component) {
    let availability = if real == Component::Double { rule::DOUBLES } else { function.availability };
    for signature in function.signatures.split('|') {
        let names: Vec<&str> =
            signature.split(['(', ',', ')']).map(str::trim).filter(|name| !name.is_empty()).collect();
        for (columns, rows) in (1..=4).flat_map(|columns| (1..=4).map(move |rows| (columns, rows))) {
            let typed = |&name: &&str| {
                let (name, direction) =
                    name.strip_prefix("out ").map_or((name, Direction::In), |name| (name, Direction::Out));
                let widened = |kind: BasicType| if kind.component == Component::Float { kind.of(real) } else { kind };
                Some((
                    if name == "void" { Type::Void } else { widened(instance(name, columns, rows)?).into() },
                    direction,
                ))
            };
            let Some(mut parameters) = names.iter().map(typed).collect::<Option<Vec<_>>>() else { continue };
            let (result, _) = parameters.remove(0);
            if overloads.iter().all(|known| known.parameters != parameters) {
                overloads.push(Overload { parameters, result, availability, meaning: Meaning::Function(function) });
            }
        }
    }
}

impl Overload {
    /// For a `Meaning::Function`, and the arguments that are passed in.
    pub fn apply(&self, builder: &Builder, arguments: &[Vec<Value>]) -> Vec<Value> {
        let Meaning::Function(function) = self.meaning else { unreachable!("only formulas are applied") };
        let reals = |(words, (kind, _)): (&Vec<Value>, &(Type, _))| {
            builder.reals(words, kind.component().map_or(1, Component::width))
        };
        let (arguments, result): (Vec<_>, _) =
            (arguments.iter().zip(&self.parameters).map(reals).collect(), self.result.basic().unwrap_or(FLOAT));
        let of_each = |index: usize| {
            [0, 1, 2]
                .map(|argument| arguments.get(argument).unwrap_or(&arguments[0]))
                .map(|reals| reals[index % reals.len()])
        };
        let components = (0..result.count()).map(of_each);
        match function.formula {
            Formula::Each(formula) => {
                components.map(|reals| formula(reals.map(|real| builder.wrap(real.low))).value).collect()
            }
            Formula::Pairs(formula) => components.map(|[x, y, _]| formula(builder, x.low, y.low)).collect(),
            Formula::Reals(formula) => components.map(formula).flat_map(Real::words).collect(),
            Formula::Whole(formula) => {
                formula(&Call { builder, arguments, result }).into_iter().flat_map(Real::words).collect()
            }
        }
    }
}
