//! The vocabulary that fixed function's formulas are written in.

use crate::shader::{Bank, Builder, Float, Output, Slot, StateMatrix, StateUniform};
use std::array::from_fn;

pub type Triple<'a> = [Float<'a>; 3];
pub type Vector<'a> = [Float<'a>; 4];

/// The word at which a field of a structure from `uniforms` starts, perhaps in one element of an array.
macro_rules! word {
    ($structure:ident.$field:ident) => {
        std::mem::offset_of!($structure, $field) / 4
    };
    ($structure:ident[$index:expr].$field:ident) => {
        $index * size_of::<$structure>() / 4 + word!($structure.$field)
    };
}
pub(super) use word;

pub fn input<const N: usize>(builder: &Builder, slot: Slot) -> [Float<'_>; N] {
    from_fn(|component| builder.wrap(builder.input(slot, component as u8)))
}

pub fn attribute<const N: usize>(builder: &Builder, index: usize) -> [Float<'_>; N] {
    input(builder, Slot::Attribute(index as u8))
}

/// The floats of a uniform from word `first` on.
pub fn state<const N: usize>(builder: &Builder, uniform: StateUniform, first: usize) -> [Float<'_>; N] {
    from_fn(|index| builder.wrap(builder.uniform(Bank::State(uniform), (first + index) as u32)))
}

pub fn constants<const N: usize>(builder: &Builder, values: [f32; N]) -> [Float<'_>; N] {
    values.map(|value| builder.wrap(builder.float(value)))
}

pub fn outputs<'a>(slot: Slot, values: &'a [Float]) -> impl Iterator<Item = Output> + 'a {
    values.iter().zip(0..).map(move |(float, component)| Output { slot, component, value: float.value })
}

pub fn matrix(matrix: StateMatrix) -> StateUniform {
    StateUniform::Matrix { matrix, inverse: false, transposed: false }
}

/// Multiplies by one element of an array of matrices.
pub fn transform<const N: usize>(matrices: StateUniform, element: usize, vector: [Float; N]) -> [Float; N] {
    let columns: [[Float; N]; N] = from_fn(|column| state(vector[0].builder, matrices, (element * N + column) * N));
    from_fn(|row| dot(columns.map(|column| column[row]), vector))
}

pub fn dot<'a, const N: usize>(a: [Float<'a>; N], b: [Float<'a>; N]) -> Float<'a> {
    let builder = a[0].builder;
    builder.wrap(builder.dot(&a.map(|float| float.value), &b.map(|float| float.value)))
}

pub fn first_three([x, y, z, _]: Vector) -> Triple {
    [x, y, z]
}

pub fn subtract<'a>(a: Triple<'a>, b: Triple<'a>) -> Triple<'a> {
    from_fn(|axis| a[axis] - b[axis])
}

pub fn scale<'a>(vector: Triple<'a>, factor: Float<'a>) -> Triple<'a> {
    vector.map(|component| component * factor)
}

/// Zero stays zero.
pub fn normalise(vector: Triple) -> Triple {
    scale(vector, 1.0 / dot(vector, vector).max(f32::MIN_POSITIVE).sqrt())
}

/// From `a` to `b` as `part` goes from 0 to 1.
pub fn mix<'a>(a: Float<'a>, b: Float<'a>, part: Float<'a>) -> Float<'a> {
    a + (b - a) * part
}

/// Its results stay far from subnormals, which are slow, and from infinity.
pub fn exp2(exponent: Float) -> Float {
    exponent.max(-60.0).min(60.0).map(Builder::exp2_within)
}
