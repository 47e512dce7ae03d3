//! BPTC, ETC2 and EAC: what their encoders keep, and that no block troubles their decoders.

use proptest::prelude::*;
use strandgl::pixel::{
    Component,
    Compression::{self, *},
    InternalFormat, float_to_half, half_to_float,
};

fn round_trip<T: Component>(compression: Compression, patch: &[[T; 4]; 16]) -> [[T; 4]; 16] {
    let (mut block, mut texels) = (vec![0; compression.block_bytes()], *patch);
    T::encode(compression, patch, &mut block);
    T::decode(compression, &block, &mut texels);
    texels
}

fn largest_error<T: Component + Into<i32>>(compression: Compression, patch: &[[T; 4]; 16]) -> u32 {
    let texels = round_trip(compression, patch);
    let pairs = texels.as_flattened().iter().zip(patch.as_flattened());
    pairs.map(|(&a, &b)| a.into().abs_diff(b.into())).fold(0, u32::max)
}

proptest! {
    #[test]
    fn bptc_keeps_a_gradient(from: [u8; 4], to: [u8; 4]) {
        let at = |step: u32, channel: usize| (u32::from(from[channel]) * (15 - step) + u32::from(to[channel]) * step) / 15;
        let patch = std::array::from_fn(|step| std::array::from_fn(|channel| at(step as u32, channel) as u8));
        assert!(largest_error(Bptc, &patch) <= 5);
        assert!(largest_error(Bptc, &[from; 16]) <= 1);
    }

    #[test]
    fn bptc_keeps_one_colour_of_halves_exactly(colour in [-6e4f32..6e4, -1f32..1.0, 0f32..1e-3], signed: bool) {
        let [r, g, b] = colour.map(float_to_half);
        let kept = round_trip(BptcFloat { signed }, &[[r, g, b, 0]; 16]);
        let expected = [r, g, b].map(half_to_float).map(|value| if signed { value } else { value.max(0.0) });
        assert!(kept.iter().all(|&[r, g, b, _]| [r, g, b].map(half_to_float) == expected));
    }

    #[test]
    fn bptc_keeps_a_gradient_of_halves(first in 0u16..0x7000, step in 0u16..100, signed: bool) {
        let patch = std::array::from_fn(|texel| [first + step * texel as u16, first, 0x3c00, 0]);
        assert!(largest_error(BptcFloat { signed }, &patch) <= 32 + u32::from(step) / 2);
    }

    #[test]
    fn etc2_keeps_one_colour_and_its_holes(colour: [u8; 3], is_hole: [bool; 16], alphas: [u8; 2]) {
        let [r, g, b] = colour;
        assert!(largest_error(Etc2, &[[r, g, b, 255]; 16]) <= 8);
        assert!(largest_error(Etc2Punched, &is_hole.map(|is| if is { [0; 4] } else { [r, g, b, 255] })) <= 8);
        assert!(largest_error(Etc2Alpha, &is_hole.map(|is| [r, g, b, alphas[usize::from(is)]])) <= 8);
    }

    #[test]
    fn eac_keeps_a_gradient(first in 0u16..0x4000, step in 0u16..1000, signed: bool) {
        let patch = std::array::from_fn(|texel| [first + step * texel as u16, first, 0, 0]);
        assert!(largest_error(Eac2 { signed }, &patch) <= 160 + 3 * u32::from(step));
    }

    #[test]
    fn any_block_decodes_and_any_texels_encode(block: [u8; 16], bytes: [[u8; 4]; 16], words: [[u16; 4]; 16]) {
        for compression in InternalFormat::all().filter_map(|format| format.compression).filter(|kind| kind.can_encode()) {
            let block = &block[..compression.block_bytes()];
            u8::decode(compression, block, &mut round_trip(compression, &bytes));
            u16::decode(compression, block, &mut round_trip(compression, &words));
        }
    }
}

#[test]
fn etc2_decodes_halves_and_planes() {
    let decode = |block: u64| {
        let mut texels = [[0; 4]; 16];
        Etc2.decode(&block.to_be_bytes(), &mut texels);
        texels
    };
    // Side by side, with the first and the last table. The last texel has the code for the large decrease.
    let halves = decode(0x1828_381c_8000_8000);
    assert_eq!([halves[0], halves[2], halves[15]], [[19, 36, 53, 255], [183, 183, 183, 255], [0, 0, 0, 255]]);
    // Black at the origin, red to the right and blue above.
    let plane = decode(0x0000_047f_0000_003f);
    assert_eq!([plane[0], plane[2], plane[13]], [[0, 0, 0, 255], [128, 0, 0, 255], [64, 0, 191, 255]]);
}
