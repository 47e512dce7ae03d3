//! `GL_BITMAP` rows to and from one byte for each pixel.

use crate::pixel::Side;

/// The lowest bit of each of eight bytes.
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// Puts the first pixel of a byte in its lowest bit, or back.
fn in_order(side: Side, byte: u8) -> u8 {
    if side.lsb_first { byte } else { byte.reverse_bits() }
}

/// Makes eight bytes of 0 or 1 out of each byte of `bits`.
pub fn expand(side: Side, bits: &[u8], pixels: &mut [u8]) {
    let select: u64 = if side.lsb_first { 0x8040_2010_0804_0201 } else { 0x0102_0408_1020_4080 };
    for (&byte, eight) in bits.iter().zip(pixels.as_chunks_mut().0) {
        let selected = (u64::from(byte) * LOW_BITS) & select;
        *eight = ((selected + 0x7f * LOW_BITS) >> 7 & LOW_BITS).to_le_bytes();
    }
}

/// Makes a byte of `bits` out of the lowest bits of each eight `pixels`.
pub fn collect(side: Side, pixels: &[u8], bits: &mut [u8]) {
    for (byte, &eight) in bits.iter_mut().zip(pixels.as_chunks().0) {
        let gathered = (u64::from_le_bytes(eight) & LOW_BITS).wrapping_mul(0x0102_0408_1020_4080);
        *byte = in_order(side, (gathered >> 56) as u8);
    }
}
