//! The block codecs: decoding against the extensions' formulas, and encoding against what a block can hold.

use crate::conversions::seeded;
use proptest::prelude::RngExt;
use strandgl::pixel::{
    Component,
    Compression::{self, *},
    InternalFormat, Patch,
};

const ALL: [Compression; 4] = [Dxt1, Dxt1Alpha, Dxt3, Dxt5];

/// One texel of a block, unrounded, on a scale of 0 to 255.
fn model(compression: Compression, block: &[u8], texel: usize) -> [f64; 4] {
    let word = |at: usize| u64::from_le_bytes(block[at..at + 8].try_into().unwrap());
    let (alphas, colours) = (word(0), word(block.len() - 8));
    let (first, second) = (colours & 0xffff, colours >> 16 & 0xffff);
    let four = first > second || matches!(compression, Dxt3 | Dxt5);
    let thirds = [(1.0, 0.0), (0.0, 1.0), (2.0 / 3.0, 1.0 / 3.0), (1.0 / 3.0, 2.0 / 3.0)];
    let halves = [(1.0, 0.0), (0.0, 1.0), (0.5, 0.5), (0.0, 0.0)];
    let (a, b) = if four { thirds } else { halves }[(colours >> (32 + 2 * texel) & 3) as usize];
    let [red, green, blue] = [(11, 31), (5, 63), (0, 31)].map(|(shift, max)| {
        (a * (first >> shift & max) as f64 + b * (second >> shift & max) as f64) * 255.0 / max as f64
    });
    let (first, second, code) = ((alphas & 255) as f64, (alphas >> 8 & 255) as f64, alphas >> (16 + 3 * texel) & 7);
    let alpha = match (compression, code) {
        (Dxt1Alpha, _) if a + b == 0.0 => 0.0,
        (Dxt1 | Dxt1Alpha, _) => 255.0,
        (Dxt3, _) => (alphas >> (4 * texel) & 15) as f64 * 17.0,
        (Dxt5, 0) => first,
        (Dxt5, 1) => second,
        (Dxt5, _) if first > second => first + (second - first) * (code - 1) as f64 / 7.0,
        (Dxt5, 6) => 0.0,
        (Dxt5, 7) => 255.0,
        (Dxt5, _) => first + (second - first) * (code - 1) as f64 / 5.0,
        _ => unreachable!("not S3TC"),
    };
    [red, green, blue, alpha]
}

fn decoded(compression: Compression, block: &[u8]) -> Patch {
    let mut patch = Patch::default();
    compression.decode(block, &mut patch);
    patch
}

fn round_trip(compression: Compression, patch: &Patch) -> Patch {
    let mut block = vec![0; compression.block_bytes()];
    compression.encode(patch, &mut block);
    decoded(compression, &block)
}

fn largest_difference(a: &Patch, b: &Patch, channels: std::ops::Range<usize>) -> u8 {
    a.iter().zip(b).flat_map(|(a, b)| channels.clone().map(|channel| a[channel].abs_diff(b[channel]))).max().unwrap()
}

#[test]
fn colours_decode_to_the_nearest_byte_and_alphas_to_within_one() {
    let rng = &mut seeded(5);
    for compression in ALL.into_iter().cycle().take(20_000) {
        let block: Vec<u8> = (0..compression.block_bytes()).map(|_| rng.random()).collect();
        for (texel, decoded) in decoded(compression, &block).into_iter().enumerate() {
            let exact = model(compression, &block, texel);
            let close =
                |channel: usize| (f64::from(decoded[channel]) - exact[channel]).abs() < [0.501, 0.99][channel / 3];
            assert!((0..4).all(close), "{compression:?} {block:?}, texel {texel}: {decoded:?} for {exact:?}");
        }
    }
}

#[test]
fn one_colour_is_kept_to_within_one() {
    for (compression, value) in ALL.into_iter().flat_map(|kind| (0..=255).map(move |value: u8| (kind, value))) {
        let patch = [[value, !value, value.wrapping_mul(7), 255]; 16];
        assert!(largest_difference(&round_trip(compression, &patch), &patch, 0..4) <= 1, "{compression:?} {value}");
    }
}

#[test]
fn any_two_colours_that_ends_can_state_are_kept() {
    let rng = &mut seeded(6);
    let corners = (0..8).map(|bits| [bits & 1, bits >> 1 & 1, bits >> 2, 1].map(|bit| bit * 255));
    let others = (0..24).map(|_| decoded(Dxt1, &[rng.random(), rng.random(), 0, 0, 0, 0, 0, 0])[0]);
    let colours: Vec<[u8; 4]> = corners.chain(others).collect();
    for (a, b) in colours.iter().flat_map(|a| colours.iter().map(move |b| (*a, *b))) {
        let patch = std::array::from_fn(|_| if rng.random() { a } else { b });
        ALL.into_iter().for_each(|compression| assert_eq!(round_trip(compression, &patch), patch, "{compression:?}"));
    }
}

#[test]
fn a_ramp_in_any_direction_is_off_by_a_sixth_of_its_length_and_the_rounding_of_its_ends() {
    let rng = &mut seeded(7);
    for _ in 0..5000 {
        let [from, to]: [[u8; 4]; 2] = rng.random();
        let at = |step: usize, c: usize| ((usize::from(from[c]) * (15 - step) + usize::from(to[c]) * step) / 15) as u8;
        let patch: Patch = std::array::from_fn(|step| std::array::from_fn(|channel| at(step, channel)));
        let (result, length) = (round_trip(Dxt5, &patch), |channel: usize| from[channel].abs_diff(to[channel]));
        assert!(largest_difference(&result, &patch, 0..3) <= (0..3).map(length).max().unwrap() / 6 + 7, "{patch:?}");
        assert!(largest_difference(&result, &patch, 3..4) <= length(3) / 10 + 1, "{patch:?}");
    }
}

#[test]
fn each_format_keeps_the_alpha_that_it_can() {
    let rng = &mut seeded(8);
    for _ in 0..2000 {
        let mut patch: Patch = rng.random();
        assert!(round_trip(Dxt1, &patch).iter().all(|texel| texel[3] == 255));
        for (given, kept) in patch.iter().zip(round_trip(Dxt1Alpha, &patch)) {
            assert!(if given[3] < 128 { kept == [0; 4] } else { kept[3] == 255 }, "{given:?} became {kept:?}");
        }
        assert!(largest_difference(&round_trip(Dxt3, &patch), &patch, 3..4) <= 8);
        let levels = [0, 255, rng.random(), rng.random()];
        patch.iter_mut().for_each(|texel| texel[3] = levels[rng.random_range(0..4)]);
        assert_eq!(largest_difference(&round_trip(Dxt5, &patch), &patch, 3..4), 0, "{levels:?}");
    }
}

fn rgtc_value(byte: u8, signed: bool) -> f64 {
    if signed { (byte as i8).max(-127).into() } else { byte.into() }
}

#[test]
fn rgtc_decodes_to_the_nearest_byte() {
    let rng = &mut seeded(9);
    for signed in [false, true].into_iter().cycle().take(20_000) {
        let halves: [[u8; 8]; 2] = rng.random();
        for (texel, decoded) in decoded(Rgtc2 { signed }, halves.as_flattened()).into_iter().enumerate() {
            for (half, byte) in halves.into_iter().zip(decoded) {
                let [first, second] = [half[0], half[1]].map(|end| rgtc_value(end, signed));
                let exact = match u64::from_le_bytes(half) >> (16 + 3 * texel) & 7 {
                    0 => first,
                    1 => second,
                    code if first > second => first + (second - first) * (code - 1) as f64 / 7.0,
                    6 => [0.0, -127.0][usize::from(signed)],
                    7 => [255.0, 127.0][usize::from(signed)],
                    code => first + (second - first) * (code - 1) as f64 / 5.0,
                };
                assert!((rgtc_value(byte, signed) - exact).abs() < 0.5, "{half:?}, texel {texel}: {byte} for {exact}");
            }
        }
    }
}

#[test]
fn rgtc_keeps_two_values_with_the_extremes_exactly_and_noise_to_half_a_step() {
    let rng = &mut seeded(10);
    for signed in [false, true].into_iter().cycle().take(4000) {
        let levels =
            if signed { [0x80, 0x7f, rng.random(), rng.random()] } else { [0, 255, rng.random(), rng.random()] };
        let patch: Patch = std::array::from_fn(|_| [levels[rng.random_range(0..4)], rng.random(), 0, 0]);
        let values = |patch: &Patch, channel: usize| patch.map(|texel| rgtc_value(texel[channel], signed));
        let result = round_trip(Rgtc2 { signed }, &patch);
        assert_eq!(values(&result, 0), values(&patch, 0));
        assert_eq!(values(&round_trip(Rgtc1 { signed }, &patch), 0), values(&patch, 0));
        let errors = values(&result, 1).into_iter().zip(values(&patch, 1)).map(|(a, b)| (a - b).powi(2));
        assert!((errors.sum::<f64>() / 16.0).sqrt() <= 255.0 / 14.0, "{patch:?}");
    }
}

fn all_compressions() -> impl Iterator<Item = Compression> {
    InternalFormat::all().filter_map(|format| format.compression)
}

#[test]
fn a_new_block_of_any_format_has_no_colour() {
    for compression in all_compressions() {
        let block = &compression.blank_block().unwrap_or(&[0; 8]).repeat(2)[..compression.block_bytes()];
        let mut bytes = [[9; 4]; Compression::MAX_TEXELS];
        compression.decode(block, &mut bytes);
        let mut texels = bytes.map(|texel| texel.map(u16::from));
        u16::decode(compression, block, &mut texels);
        let (count, bits) = (compression.footprint().into_iter().product(), compression.bits());
        let is_zero = |texel: &[u16; 4]| texel.iter().zip(bits).all(|(&value, bits)| value == 0 || bits == 0);
        assert!(texels[..count].iter().all(is_zero), "{compression:?}");
    }
}

/// The digest is that of texels which each lie within one of what Arm's `astcenc` 4.2 decodes from the same blocks.
#[test]
fn arbitrary_astc_blocks_decode_as_in_the_reference() {
    let (mut state, mut digest) = (0u128, 0u64);
    for compression in all_compressions().filter(|compression| !compression.can_encode()).take(14) {
        let mut texels = vec![[0; 4]; compression.footprint().into_iter().product()];
        for _ in 0..4096 {
            state = state.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
            compression.decode(&(state ^ state >> 64).to_le_bytes(), &mut texels);
            digest =
                texels.as_flattened().iter().fold(digest, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        }
    }
    assert_eq!(digest, 0x7475_4b86_bb65_48a1);
}

#[test]
fn an_astc_block_of_one_colour_must_be_well_formed() {
    let decode = |header: u64| {
        decoded(Astc { width: 4, height: 4 }, [header, 0x4000_3000_20ff_1000].map(u64::to_le_bytes).as_flattened())
    };
    let with_extent =
        |extent: [u64; 4]| extent.into_iter().rev().fold(0, |bits, bound| bits << 13 | bound) << 12 | 0xdfc;
    for header in [with_extent([0x1fff; 4]), with_extent([0, 1, 5, 9])] {
        assert_eq!(decode(header), [[0x10, 0x20, 0x30, 0x40]; 16]);
    }
    let (floats, reserved) = (with_extent([0x1fff; 4]) | 1 << 9, with_extent([0x1fff; 4]) & !(1 << 10));
    for header in [with_extent([0, 1, 5, 5]), floats, reserved, 0] {
        assert_eq!(decode(header), [[255, 0, 255, 255]; 16], "{header:#x}");
    }
}
