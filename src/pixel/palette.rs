//! Colour indices to colours (OpenGL 4.6, section 8.4.5.3).
//!
//! The maps have sizes that are powers of two, so colours repeat with the size of the largest. If that is small, each
//! colour is converted once and pixels are only looked up.

use super::{Conversion, Layout, transfer::Steps};
use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// The most colours in a palette, and the most pixels in a block.
const SIZE: usize = 256;

impl Conversion<'_> {
    pub(super) fn indices_to_colours(&self, src: &[u8], dst: &mut [u8], count: usize) {
        let (period, bytes) = (self.transfer.index_period(), self.to.layout.bytes());
        if period > SIZE.min(count) {
            let mut indices = [0u32; SIZE];
            return self
                .by_blocks(src, dst, count, Layout::INDEX_U32, &mut indices, |indices, dst| self.colour(indices, dst));
        }
        let mut palette = [0; SIZE * 16];
        self.colour(&std::array::from_fn::<_, SIZE, _>(|index| index as u32)[..period], &mut palette);
        let look_up = match bytes {
            1 => look_up::<1>,
            2 => look_up::<2>,
            3 => look_up::<3>,
            4 => look_up::<4>,
            6 => look_up::<6>,
            8 => look_up::<8>,
            12 => look_up::<12>,
            _ => look_up::<16>,
        };
        let mut indices = [0u8; 4 * SIZE];
        self.by_blocks(src, dst, count, Layout::INDEX_U8, &mut indices, |indices, dst| {
            look_up(&palette, (period - 1) as u8, indices, dst)
        });
    }

    /// Shifts and offsets a block of indices at a time into `indices`, which have `layout`, and hands them to `write`.
    fn by_blocks<T: Pod>(
        &self,
        src: &[u8],
        dst: &mut [u8],
        count: usize,
        layout: &'static Layout,
        indices: &mut [T],
        write: impl Fn(&[T], &mut [u8]),
    ) {
        let unpack = Conversion::new(self.from, layout.into(), Some(self.transfer)).only(Steps::SHIFT_OFFSET);
        for first in (0..count).step_by(indices.len()) {
            let n = indices.len().min(count - first);
            unpack.row(&src[self.from.bytes_of(first, n)], cast_slice_mut(indices), n);
            write(&indices[..n], &mut dst[self.to.bytes_of(first, n)]);
        }
    }

    /// Writes the colours of at most `SIZE` indices. They skip scale, bias and the maps for RGBA (figure 8.1).
    fn colour(&self, indices: &[u32], dst: &mut [u8]) {
        let (mut colours, colour_of) = ([[0.0; 4]; SIZE], self.transfer.index_to_colour());
        colours.iter_mut().zip(indices).for_each(|(colour, &index)| *colour = colour_of(index));
        let rest = Self { from: Layout::RGBA_F32.into(), ..*self }.only(Steps::IMAGING);
        rest.row(cast_slice(&colours), dst, indices.len());
    }
}

fn look_up<const BYTES: usize>(palette: &[u8; SIZE * 16], mask: u8, indices: &[u8], dst: &mut [u8]) {
    let palette = &palette.as_chunks::<BYTES>().0[..SIZE];
    for (pixel, index) in dst.as_chunks_mut().0.iter_mut().zip(indices) {
        *pixel = palette[usize::from(index & mask)];
    }
}
