//! Every pair of layouts, and random state, against the model.

use crate::model::{
    Case, Memory,
    encoding::{Encoding, Value},
};
use proptest::{
    prelude::{Rng, RngExt},
    test_runner::{RngAlgorithm, TestRng},
};
use strandgl::{
    gl::{self, Enum},
    pixel::{
        Class, Conversion, InternalFormat, Layout, Number, Options, Part, PixelMap, ScaleBias, Side, Transfer,
        copy_bytes, imaging::TableFormat, simd,
    },
};

pub fn seeded(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

fn pick<T: Clone>(rng: &mut TestRng, choices: &[T]) -> T {
    choices[rng.random_range(0..choices.len())].clone()
}

fn clients() -> Vec<Memory> {
    Layout::all_client().map(|(format, ty, _)| Memory::client(format, ty)).collect()
}

/// One texture of each stored layout.
fn textures() -> Vec<Memory> {
    let mut textures: Vec<Memory> = Vec::new();
    for format in InternalFormat::all().chain([InternalFormat::RGBX8]) {
        if textures.iter().all(|known| known.side.layout != format.layout) {
            textures.push(Memory::texture(format));
        }
    }
    textures
}

fn convertible(from: &Memory, to: &Memory) -> bool {
    match (from.side.layout.class(), to.side.layout.class()) {
        (Class::Colour | Class::Index, Class::Colour) | (Class::Integer, Class::Integer) => true,
        _ => ["D", "S"].iter().any(|part| from.has(part) && to.has(part)),
    }
}

/// Uploads, readbacks and copies.
fn pairs() -> Vec<(Memory, Memory)> {
    let (clients, textures) = (clients(), textures());
    let directions = [(&clients, &textures), (&textures, &clients), (&textures, &textures)];
    let all =
        directions.into_iter().flat_map(|(from, to)| from.iter().flat_map(move |a| to.iter().map(move |b| (a, b))));
    all.filter(|(from, to)| convertible(from, to)).map(|(from, to)| (from.clone(), to.clone())).collect()
}

/// Random bits, mixed with the values at which conversions go wrong.
fn random_row(rng: &mut TestRng, memory: &Memory, count: usize) -> Vec<u8> {
    let mut row = vec![0; memory.row_bytes(count)];
    rng.fill_bytes(&mut row);
    for (x, field) in (0..count).flat_map(|x| memory.fields.iter().map(move |field| (x, field))) {
        let top = 1u32 << (field.bits - 1);
        let special = [0.0, -0.0, 0.5, -0.5, 1.0, -1.0, 255.0, 65504.0, 65520.0, 1e-7, 1e-40, f32::INFINITY, f32::NAN];
        let float = |value: f32| field.encoding.encode(Value::Float(value), field.bits);
        let raw = match (field.encoding, rng.random_range(0..4)) {
            (Encoding::Float, _) if memory.stored && field.letter == 'D' => float(rng.random()),
            (Encoding::Float, 0) => float(pick(rng, &special)),
            (Encoding::Float, 1 | 2) => float(rng.random_range(-0.25..1.25)),
            (_, 0) => pick(rng, &[0, 1, top - 1, top, top + 1, u32::MAX - 1, u32::MAX]),
            (_, 1) => rng.next_u32() >> rng.random_range(0..32),
            _ => continue,
        };
        memory.write_bits(&mut row, x, field, raw);
    }
    row
}

fn check_random_row(rng: &mut TestRng, case: &Case, count: usize) {
    let skew = rng.random_range(0..8);
    let src = [vec![0; skew], random_row(rng, &case.from, count)].concat();
    case.check(&src[skew..], &random_row(rng, &case.to, count), count);
}

fn random_storage(rng: &mut TestRng, memory: &mut Memory) {
    if !memory.stored {
        (memory.side.swap_bytes, memory.side.lsb_first) = rng.random();
        memory.side.first_bit = if memory.pixel_bits == 1 { rng.random_range(0..8) } else { 0 };
    }
}

fn random_colour(rng: &mut TestRng) -> [f32; 4] {
    [(); 4].map(|()| rng.random_range(-0.5..1.5))
}

fn random_transfer(rng: &mut TestRng) -> Transfer {
    let mut transfer = Transfer::default();
    for map in (gl::PIXEL_MAP_I_TO_I..=gl::PIXEL_MAP_A_TO_A).filter_map(PixelMap::from_gl) {
        let size = if map.takes_indices() {
            pick(rng, &[1, 1, 2, 2, 4, 4, 8, 16, 32, 256, 512])
        } else {
            rng.random_range(1..40)
        };
        let top = if map.gives_indices() { 1000.0 } else { 1.0 };
        transfer.maps.set(map, (0..size).map(|_| rng.random_range(0.0..top)).collect());
    }
    let imaging = &mut transfer.imaging;
    for table in [&mut imaging.colour_table, &mut imaging.post_convolution_table, &mut imaging.post_matrix_table] {
        let format = pick(rng, &[gl::ALPHA, gl::LUMINANCE, gl::LUMINANCE_ALPHA, gl::INTENSITY, gl::RGB, gl::RGBA]);
        table.define(
            TableFormat::new(format).unwrap(),
            (0..pick(rng, &[0, 1, 2, 16])).map(|_| random_colour(rng)).collect(),
        );
        table.enabled = rng.random_ratio(1, 6);
    }
    if rng.random_ratio(1, 6) {
        imaging.colour_matrix = [(); 4].map(|()| random_colour(rng));
        imaging.post_matrix = ScaleBias { scale: random_colour(rng), bias: random_colour(rng) };
    }
    if rng.random() {
        transfer.colour = ScaleBias { scale: random_colour(rng), bias: random_colour(rng) };
    }
    if rng.random() {
        [transfer.depth_scale, transfer.depth_bias, ..] = random_colour(rng);
    }
    if rng.random() {
        transfer.index_shift = pick(rng, &[i32::MIN, -32, -31, -3, 0, 1, 4, 31, 32, i32::MAX]);
        transfer.index_offset = rng.random_range(-300..300);
    }
    (transfer.map_colour, transfer.map_stencil) = (rng.random_ratio(1, 4), rng.random_ratio(1, 4));
    transfer.refresh();
    transfer
}

fn random_case(rng: &mut TestRng, (mut from, mut to): (Memory, Memory)) -> Case {
    random_storage(rng, &mut from);
    random_storage(rng, &mut to);
    let part = if to.has("D") && to.has("S") {
        pick(rng, &[Part::Both, Part::Both, Part::Depth, Part::Stencil])
    } else {
        Part::Both
    };
    let options = Options { grey_as_red: rng.random(), sum_luminance: rng.random(), clamp: rng.random(), part };
    let transfer = if rng.random() { random_transfer(rng) } else { Transfer::default() };
    Case { from, to, options, transfer }
}

#[test]
fn every_pair_agrees_with_the_model() {
    let rng = &mut seeded(1);
    for (from, to) in pairs() {
        // Long enough for the widest vector loop of narrow pixels, and for a remainder.
        let count = 2600 / from.pixel_bits.max(to.pixel_bits) + rng.random_range(8..24);
        check_random_row(rng, &Case::plain(from, to), count);
    }
}

#[test]
fn every_pair_agrees_with_the_model_under_random_state() {
    let rng = &mut seeded(2);
    for pair in pairs() {
        // Depth, stencil and bitmaps have few pairs and many paths.
        for _ in 0..if pair.0.has("DS") { 40 } else { 1 } {
            let (case, count) = (random_case(rng, pair.clone()), rng.random_range(0..24));
            check_random_row(rng, &case, count);
        }
    }
}

#[test]
fn no_pair_has_too_many_stages_with_everything_on() {
    let mut transfer = Transfer::default();
    (transfer.map_colour, transfer.map_stencil, transfer.depth_bias, transfer.index_offset) = (true, true, 0.5, 1);
    transfer.refresh();
    let options = Options { sum_luminance: true, clamp: true, ..Options::default() };
    let sides: Vec<_> =
        clients().iter().chain(&textures()).map(|memory| Side { swap_bytes: true, ..memory.side }).collect();
    for (&from, &to) in sides.iter().flat_map(|from| sides.iter().map(move |to| (from, to))) {
        let mut dst = [0xa5; 17];
        Conversion::new(from, to, Some(&transfer)).with(options).row(&[0; 16], &mut dst, 1);
        assert!(dst[to.layout.bytes().max(1)..].iter().all(|&byte| byte == 0xa5), "{from:?} -> {to:?}");
    }
}

#[test]
fn long_rows_agree_with_the_model() {
    let (rng, pairs) = (&mut seeded(3), pairs());
    let bitmaps = pairs.iter().filter(|pair| pair.0.has("S") && pair.0.pixel_bits.min(pair.1.pixel_bits) == 1);
    let chosen: Vec<_> = (0..400).map(|_| pick(rng, &pairs)).chain(bitmaps.cloned()).collect();
    for pair in chosen {
        let (case, count) = (random_case(rng, pair), rng.random_range(60..2200));
        check_random_row(rng, &case, count);
    }
}

#[test]
fn every_byte_is_scaled_biased_and_mapped_as_in_the_model() {
    let rng = &mut seeded(4);
    let is_bytes = |memory: &Memory| {
        memory.side.layout.fields().iter().all(|field| field.number == Number::UNORM8) && !memory.has("DS")
    };
    let pairs: Vec<_> = pairs().into_iter().filter(|(from, to)| is_bytes(from) && is_bytes(to)).collect();
    // Halves and quarters make ties, and large scales make tables too steep for a ramp.
    let special = [0.0, 1.0, -1.0, 0.5, 0.75, 0.125, 64.0, -127.0, 128.0, -129.0, 1e-40, 1e30, f32::INFINITY, f32::NAN];
    for round in 0..600 {
        let (from, to) = pick(rng, &pairs);
        let mut transfer = Transfer::default();
        transfer.maps = random_transfer(rng).maps;
        transfer.map_colour = rng.random_ratio(1, 4);
        for value in transfer.colour.scale.iter_mut().chain(&mut transfer.colour.bias) {
            *value = if rng.random() { rng.random_range(-0.5..1.5) } else { pick(rng, &special[..6 + round % 9]) };
        }
        // Any level may have made the tables.
        let mut refreshed = Vec::new();
        simd::for_each_level(|_| {
            transfer.refresh();
            refreshed.push(transfer.clone());
        });
        let (count, bytes) = (rng.random_range(256..330), from.side.layout.bytes());
        let src: Vec<u8> = (0..count * bytes).map(|i| (i / bytes + 50 * (i % bytes)) as u8).collect();
        let old = random_row(rng, &to, count);
        Case { transfer: pick(rng, &refreshed), ..Case::plain(from, to) }.check(&src, &old, count);
    }
}

#[test]
fn a_copy_of_any_length_and_alignment_changes_only_its_bytes() {
    let mut src = [0; 2200];
    seeded(5).fill_bytes(&mut src);
    simd::for_each_level(|level| {
        for (length, skew) in (0..2150).flat_map(|length| [(length, 0), (length, length % 50)]) {
            let mut actual = [0xa5; 2400];
            let (start, mut expected) = (actual.as_ptr().align_offset(64) + 64 + skew, actual);
            expected[start..][..length].copy_from_slice(&src[length % 7..][..length]);
            copy_bytes(&src[length % 7..][..length], &mut actual[start..][..length]);
            assert!(actual == expected, "{length} bytes at {skew} on {level}");
        }
    });
}
