//! Clearing: each buffer's value is repeated along rows.

use super::band::{Band, Rows};
use crate::draw::area::Area;
use crate::draw::lanes::*;
use crate::draw::scene::{Fill, Fills};

/// A multiple of the size of every texel, and of a vector.
const PATTERN_BYTES: usize = 96;

pub fn clear<S: Simd>(simd: S, band: &mut Band, area: Area, &Fills { colour, mut depth, stencil }: &Fills) {
    if band.stencil.is_none() {
        depth = Fill { value: depth.value | stencil.value, mask: depth.mask | stencil.mask };
    }
    let buffers = band.colour.iter_mut().zip(colour).chain([(&mut band.depth, depth), (&mut band.stencil, stencil)]);
    for (rows, fill) in buffers {
        if let Some(rows) = rows.as_mut().filter(|_| fill.mask != 0) {
            fill_rows(simd, rows, area, fill);
        }
    }
}

fn repeated(texel: u128, texel_bytes: usize) -> [u8; PATTERN_BYTES] {
    let mut pattern = [0; PATTERN_BYTES + 16];
    for start in (0..PATTERN_BYTES).step_by(texel_bytes) {
        pattern[start..start + 16].copy_from_slice(&texel.to_le_bytes());
    }
    std::array::from_fn(|index| pattern[index])
}

vectorised!(
    fn fill_rows<S: Simd>(simd: S, rows: &mut Rows, area: Area, fill: Fill) {
        let (set, kept) = (repeated(fill.value & fill.mask, rows.texel_bytes), repeated(!fill.mask, rows.texel_bytes));
        let merge = |bytes: &mut [u8]| {
            bytes.iter_mut().zip(set.iter().zip(&kept)).for_each(|(byte, (set, kept))| *byte = *byte & kept | set);
        };
        let replaces_all = kept == [0; PATTERN_BYTES];
        for y in area.rows() {
            let (whole, rest) = rows.span([area.columns().start, y], area.columns().len()).as_chunks_mut();
            if replaces_all {
                whole.fill(set);
            } else {
                whole.iter_mut().for_each(|chunk| merge(chunk));
            }
            merge(rest);
        }
    }
);
