//! The two end colours of an ASTC partition, from the numbers that its mode stores.

use glam::{IVec4, ivec4};

pub fn value_count(mode: u32) -> usize {
    2 * (mode as usize / 4 + 1)
}

/// `None` for the modes of high dynamic range.
pub fn decode(mode: u32, values: &[u8]) -> Option<[[u8; 4]; 2]> {
    let value = |index: usize| values.get(index).map_or(255, |&value| i32::from(value));
    // The values of the two ends alternate.
    let greys = [0, 1].map(|end| IVec4::splat(value(end)).with_w(value(2 + end)));
    let colours = [0, 1].map(|end| ivec4(value(end), value(2 + end), value(4 + end), value(6 + end)));
    let mut ends = match mode {
        0 | 4 => greys,
        1 => {
            let base = value(0) >> 2 | value(1) & 0xc0;
            [base, base + (value(1) & 0x3f)].map(IVec4::splat)
        }
        5 => with_offset(greys),
        6 | 10 => {
            let colour = ivec4(value(0), value(1), value(2), value(5));
            [((colour * value(3)) >> 8i32).with_w(value(4)), colour]
        }
        8 | 12 => with_blue_contraction(colours),
        9 | 13 => with_blue_contraction(with_offset(colours)),
        _ => return None,
    };
    if matches!(mode, 1 | 9) {
        ends = ends.map(|end| end.with_w(255));
    }
    Some(ends.map(|end| end.to_array().map(|channel| channel.clamp(0, 255) as u8)))
}

/// The second end is given as a signed offset of six bits, and lends the first its highest bit.
fn with_offset([first, second]: [IVec4; 2]) -> [IVec4; 2] {
    let base = first >> 1i32 | second & 0x80;
    [base, base + (second << 25i32 >> 26i32)]
}

/// Ends that are stored brighter first are swapped, and have red and green moved halfway to blue.
fn with_blue_contraction([first, second]: [IVec4; 2]) -> [IVec4; 2] {
    if (second - first).truncate().element_sum() >= 0 {
        return [first, second];
    }
    [second, first].map(|end| ivec4((end.x + end.z) >> 1, (end.y + end.z) >> 1, end.z, end.w))
}
