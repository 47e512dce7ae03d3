//! Rounding: every value of the small encodings, and the floats on both sides of every tie.

use crate::model::{Case, Memory, encoding::Value};
use strandgl::{
    gl::*,
    pixel::{self, Conversion, InternalFormat, Layout, simd},
};

fn texture(name: u32) -> Memory {
    Memory::texture(InternalFormat::lookup(name).unwrap())
}

/// Checks a row in which every field of pixel `x` has the bits `values[x]`.
fn check(from: &Memory, to: &Memory, values: &[u32]) {
    let mut src = vec![0; from.row_bytes(values.len())];
    for (x, &value) in values.iter().enumerate() {
        from.fields.iter().for_each(|field| from.write_bits(&mut src, x, field, value));
    }
    Case::plain(from.clone(), to.clone()).check(&src, &vec![0; to.row_bytes(values.len())], values.len());
}

const PLAIN_TYPES: [u32; 8] = [UNSIGNED_BYTE, BYTE, UNSIGNED_SHORT, SHORT, UNSIGNED_INT, INT, HALF_FLOAT, FLOAT];

fn single_numbers() -> Vec<Memory> {
    let clients = PLAIN_TYPES.map(|ty| Memory::client(DEPTH_COMPONENT, ty));
    clients.into_iter().chain([texture(DEPTH_COMPONENT24)]).collect()
}

fn packed_colours() -> Vec<Memory> {
    [R3_G3_B2, RGB565, RGBA4, RGB5_A1, RGB10_A2, R11F_G11F_B10F, RGB9_E5].map(texture).into()
}

#[test]
fn every_value_of_up_to_16_bits_converts_exactly() {
    for from in single_numbers().iter().filter(|from| from.pixel_bits <= 16) {
        let values: Vec<u32> = (0..1 << from.pixel_bits).collect();
        single_numbers().iter().for_each(|to| check(from, to, &values));
    }
}

#[test]
fn every_value_of_a_packed_field_converts_exactly() {
    let arrays = PLAIN_TYPES.map(|ty| Memory::client(RGBA, ty));
    let (fields, shorts): (Vec<u32>, Vec<u32>) = ((0..1 << 11).collect(), (0..1 << 16).collect());
    for packed in &packed_colours() {
        packed_colours().iter().chain(&arrays).for_each(|to| check(packed, to, &fields));
        arrays[..2].iter().for_each(|from| check(from, packed, &fields[..256]));
    }
    check(&arrays[2], &texture(RGB10_A2), &shorts);
    check(&arrays[3], &texture(RGB565), &shorts);
}

/// Up to about 2000 values of a field: the ends and the middle of its range, and a spread between.
fn spread(bits: u32) -> impl Iterator<Item = u32> {
    let max = u32::MAX >> (32 - bits);
    let corners = (0..300.min(max / 2)).flat_map(move |n| [n, max / 2 - n, max / 2 + n, max - n]);
    corners.chain((0..=max).step_by(max as usize / 1000 + 1))
}

#[test]
fn wide_values_convert_exactly() {
    for from in single_numbers().iter().filter(|from| from.pixel_bits == 32) {
        // Around each power of two lie the ties of the conversion to float.
        let powers = (20..32).flat_map(|power| (0..600).map(move |n| (1u32 << power) - 300 + n));
        let values: Vec<u32> = spread(from.fields[0].bits).chain(powers).collect();
        single_numbers().iter().for_each(|to| check(from, to, &values));
    }
}

#[test]
fn floats_beside_every_tie_round_to_the_nearer_side() {
    for to in single_numbers().iter().chain(&packed_colours()) {
        let from = Memory::client(if to.has("D") { DEPTH_COMPONENT } else { RGBA }, FLOAT);
        let mut values = Vec::new();
        for field in &to.fields {
            for raw in spread(field.bits) {
                let size = |raw: u32| match field.encoding.decode(raw & u32::MAX >> (32 - field.bits), field.bits) {
                    _ if to.has("E") => f64::from(raw) / 64.0,
                    Value::Ratio(numerator, denominator) => numerator as f64 / denominator as f64,
                    other => other.float().into(),
                };
                let tie = (((size(raw) + size(raw.wrapping_add(1))) / 2.0) as f32).to_bits();
                values.extend([tie.wrapping_sub(1), tie, tie.wrapping_add(1)]);
            }
        }
        check(&from, to, &values);
    }
}

#[test]
fn halves_keep_the_same_nan_at_every_level() {
    let floats = [0x7f80_0001u32, 0xffa0_2000, 0x7fff_ffff].repeat(11);
    simd::for_each_level(|level| {
        let (half, float) = (Layout::of(RED, HALF_FLOAT).into(), Layout::of(RED, FLOAT).into());
        let (mut halves, mut back) = ([0u16; 33], [0u32; 33]);
        Conversion::new(float, half, None).row(
            bytemuck::cast_slice(&floats),
            bytemuck::cast_slice_mut(&mut halves),
            33,
        );
        assert_eq!(halves.to_vec(), [0x7e00, 0xff01, 0x7fff].repeat(11), "{level}");
        Conversion::new(half, float, None).row(
            bytemuck::cast_slice(&[0x7c01u16; 33]),
            bytemuck::cast_slice_mut(&mut back),
            33,
        );
        assert_eq!(back, [0x7fc0_2000; 33], "{level}");
    });
}

#[test]
fn srgb_bytes_survive_a_round_trip() {
    assert!((pixel::srgb_table()[128] - 0.215_860_5).abs() < 1e-7);
    for (byte, &linear) in pixel::srgb_table().iter().enumerate() {
        assert_eq!((pixel::linear_to_srgb(linear) * 255.0).round(), byte as f32);
    }
}
