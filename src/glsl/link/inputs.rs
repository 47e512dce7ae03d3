//! The inputs that a program works out from others.

use crate::{
    glsl::{builtin::Derived, interface::Conventions},
    shader::{Bank, Builder, Float, Layout, Method, Slot, StateUniform, Value, limits::MAX_SAMPLES},
};

/// `gl_FragCoord`, as the shader has declared it.
pub fn fragment_coordinate(b: &Builder, conventions: Conventions) -> Vec<Value> {
    let [mut x, mut y, z, w] = [0, 1, 2, 3].map(|component| b.input(Slot::FragmentCoordinate, component));
    if conventions.has_upper_origin {
        y = b.subtract(b.uniform(Bank::State(StateUniform::FramebufferSize), 1), y);
    }
    if conventions.has_whole_centres {
        [x, y] = [x, y].map(|coordinate| b.subtract(coordinate, b.float(0.5)));
    }
    vec![x, y, z, w]
}

pub fn derived(b: &Builder, which: Derived, layout: &Layout) -> Vec<Value> {
    let size = |axis: u8| b.int(layout.compute.map_or(1, |compute| compute.size[usize::from(axis)] as i32));
    let within = |outer, axis| b.int_add(b.int_multiply(outer, size(axis)), b.input(Slot::LocalId, axis));
    match which {
        Derived::SamplePosition => sample_position(b, b.input(Slot::SampleId, 0)).to_vec(),
        Derived::GlobalId => (0..3).map(|axis| within(b.input(Slot::GroupId, axis), axis)).collect(),
        Derived::LocalIndex => vec![within(within(b.input(Slot::LocalId, 2), 1), 0)],
    }
}

fn sample_position(b: &Builder, sample: Value) -> [Value; 2] {
    let (bank, index) = (Bank::State(StateUniform::SamplePositions), b.int_multiply(sample, b.int(2)));
    [0, 1].map(|axis| b.uniform_at(bank, axis, 2 * MAX_SAMPLES as u32 - 1, index))
}

/// From the pixel's centre, as is the next.
pub fn to_sample(b: &Builder, sample: Value) -> [Value; 2] {
    sample_position(b, sample).map(|position| b.subtract(position, b.float(0.5)))
}

pub fn to_centroid(b: &Builder) -> [Value; 2] {
    [0, 1].map(|axis| b.input(Slot::ToCentroid, axis))
}

/// What varyings are at `offset` from the pixel's centre, given what they are where the invocation is.
///
/// A value over w is linear across the window, and so is 1 over w. Their differences to the neighbours are their slopes.
pub fn interpolate(b: &Builder, values: &[Value], method: Method, offset: [Value; 2]) -> Vec<Value> {
    let [x, y] = [0, 1].map(|axis| {
        let here = b.wrap(b.input(Slot::FragmentCoordinate, axis));
        b.wrap(offset[usize::from(axis)]) - (here - here.map(Builder::floor) - 0.5)
    });
    let moved = |linear: Float<'_>| {
        (b.wrap(linear.value) + x * b.wrap(b.derivative_x(linear.value)) + y * b.wrap(b.derivative_y(linear.value)))
            .value
    };
    let inverse_w = b.wrap(b.input(Slot::FragmentCoordinate, 3));
    let one = |&value: &Value| match method {
        Method::Flat => value,
        Method::NoPerspective => moved(b.wrap(value)),
        Method::Smooth | Method::Unqualified => b.divide(moved(inverse_w * b.wrap(value)), moved(inverse_w)),
    };
    values.iter().map(one).collect()
}
