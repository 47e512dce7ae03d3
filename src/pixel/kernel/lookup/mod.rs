//! Scale, bias and the colour maps for pixels of four bytes. A byte has few values, so each result is looked up.

#[cfg(target_arch = "x86_64")]
mod x86;

use crate::pixel::{Transfer, transfer::ByteTable};

/// The bytes are red, green, blue and alpha, in that order.
pub fn bytes(src: &[u8], dst: &mut [u8], transfer: &Transfer) {
    vectorised!(_simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = x86::batches(_simd, src, dst, transfer);
        one_by_one(src, dst, &transfer.byte_tables);
    });
}

/// Out of line, because the compiler would use gathers at the higher levels, which are slower.
#[inline(never)]
fn one_by_one(src: &[u8], dst: &mut [u8], tables: &[ByteTable; 4]) {
    let channel = |pixel: u32, i: usize| u32::from(tables[i][usize::from((pixel >> (8 * i)) as u8)]) << (8 * i);
    each!(src, dst, |pixel: u32| channel(pixel, 0) | channel(pixel, 1) | channel(pixel, 2) | channel(pixel, 3));
}
