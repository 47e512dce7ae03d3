//! Gradient noise, with the properties that GLSL 1.20 asks for in section 8.9.

use crate::shader::{Builder, Float, Op, Value};

/// Odd numbers with well-mixed bits: one for each axis, and one to stir with.
const AXIS_FACTORS: [u32; 4] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];
const STIRRER: u32 = 0x2c1b_3c6d;
/// Keeps whole coordinates, which shaders like to pass, off the lattice, where the noise is zero.
const SHIFT: f32 = 0.382;
/// Spreads the values over most of -1 to 1.
const GAIN: f32 = 1.6;

fn stir(b: &Builder, bits: Value) -> Value {
    let folded = b.xor(bits, b.apply(Op::ShiftRight, &[bits, b.int(15)]));
    b.int_multiply(folded, b.constant(STIRRER))
}

/// From -1 to 1, for a point of one to four coordinates. Each seed gives another function.
pub fn noise<'a>(point: &[Float<'a>], seed: u8) -> Float<'a> {
    let b = point[0].builder;
    let shifted: Vec<Float> = point.iter().map(|&coordinate| coordinate + SHIFT).collect();
    let fractions: Vec<Float> = shifted.iter().map(|&x| x - x.map(Builder::floor)).collect();
    let cells: Vec<Value> = shifted.iter().map(|x| b.to_int(b.floor(x.value))).collect();

    // Bit `axis` of a corner's index says at which end of the cell it lies.
    let slope_from = |corner: usize| {
        let end = |axis: usize| (corner >> axis & 1) as i32;
        let mut hash = b.int(i32::from(seed) + 1);
        for (axis, &cell) in cells.iter().enumerate() {
            let coordinate = b.int_add(cell, b.int(end(axis)));
            hash = stir(b, b.int_add(hash, b.int_multiply(coordinate, b.constant(AXIS_FACTORS[axis]))));
        }
        fractions.iter().enumerate().fold(point[0].constant(0.0), |sum, (axis, &fraction)| {
            hash = stir(b, hash);
            sum + b.wrap(b.int_to_float(hash)) / i32::MIN as f32 * (fraction - end(axis) as f32)
        })
    };
    let mut corners: Vec<Float> = (0..1 << point.len()).map(slope_from).collect();
    for &t in &fractions {
        let weight = t * t * (3.0 - 2.0 * t);
        corners = corners.chunks(2).map(|ends| ends[0] + (ends[1] - ends[0]) * weight).collect();
    }
    // Squeezes the rare large values into range, and stays smooth.
    let x = (corners[0] * GAIN).max(-1.5).min(1.5);
    x - x * x * x * (4.0 / 27.0)
}
