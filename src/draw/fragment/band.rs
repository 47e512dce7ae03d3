//! The rows of the framebuffer that one thread has to itself, and how blocks of them are read and written.

use super::packing;
use super::queue::{BLOCK_WIDTH, Block};
use crate::draw::area::Area;
use crate::draw::codec::Texels;
use crate::draw::encoding::MAX_TEXEL_BYTES;
use crate::draw::lanes::*;
use crate::draw::state::MAX_DRAW_BUFFERS;
use crate::draw::target::{Attachment, Attachments, TargetFormat};
use crate::objects::SAMPLES;
use crate::pixel::{self, Channel, InternalFormat};

/// Rows of one buffer. Coordinates are those of the whole framebuffer.
pub struct Rows<'a> {
    pub format: &'static InternalFormat,
    pub texel_bytes: usize,
    row_bytes: usize,
    sample_bytes: usize,
    first_row: usize,
    bytes: &'a mut [u8],
}

impl<'a> Rows<'a> {
    fn new(attachment: Option<Attachment<'a>>, format: Option<&InternalFormat>, target: &TargetFormat) -> Option<Self> {
        let (Attachment { image, origin }, size) = (attachment?, target.size);
        let fits = (0..3).all(|axis| origin[axis] + [size[0], size[1], 1][axis] <= image.size[axis]);
        (fits && image.is_multisampled == target.is_multisampled && format?.layout == image.format.layout).then(|| {
            let (format, row_bytes, start) = (image.format, image.row_bytes(), image.offset(origin));
            let (sample_bytes, bytes) = (image.sample_bytes(), &mut image.bytes.padded_mut()[start..]);
            Self { format, texel_bytes: format.layout.bytes(), row_bytes, sample_bytes, first_row: 0, bytes }
        })
    }

    /// The same rows, in a value that the compiler can keep in registers.
    #[inline(always)]
    pub fn borrowed(&mut self) -> Rows<'_> {
        Rows { bytes: self.bytes, ..*self }
    }

    /// Gives up the rows below `end`.
    fn take_below(&mut self, end: usize) -> Self {
        let taken = self.take_bytes((end - self.first_row) * self.row_bytes);
        self.first_row = end;
        taken
    }

    fn take_bytes(&mut self, length: usize) -> Self {
        let length = length.min(self.bytes.len());
        let bytes;
        (bytes, self.bytes) = std::mem::take(&mut self.bytes).split_at_mut(length);
        Self { bytes, ..*self }
    }

    #[inline(always)]
    fn offset(&self, [x, y]: [usize; 2]) -> usize {
        (y - self.first_row) * self.row_bytes + x * self.texel_bytes
    }

    #[inline(always)]
    pub fn span(&mut self, at: [usize; 2], width: usize) -> &mut [u8] {
        let start = self.offset(at);
        &mut self.bytes[start..][..width * self.texel_bytes]
    }

    /// Replaces a block by what `change` makes of it, which must keep the lanes that are not live as they are: those
    /// beyond the right edge are texels of the next row. `size` is `texel_bytes`, as a constant where speed matters.
    #[inline(always)]
    pub fn update<S: Simd>(
        &mut self,
        simd: S,
        size: usize,
        block: &Block,
        change: impl FnOnce(Texels<S>) -> Texels<S>,
    ) {
        // The narrow types tell the compiler that no sum overflows.
        let ([x, y], row_bytes, length) = (block.position, self.row_bytes as u32 as usize, BLOCK_WIDTH * size);
        let start = usize::from(y - self.first_row as u16) * row_bytes + usize::from(x) * size;
        let mut copy = None;
        let bytes = match self.bytes.get_mut(start..start + row_bytes + length) {
            Some(bytes) => bytes,
            None => &mut copy.insert(copy_rows(self.bytes, [start, start + row_bytes], length))[..2 * length],
        };
        let upper = bytes.len() - length;
        let texels = change(packing::load(simd, size, [&bytes[..length], &bytes[upper..]]));
        packing::store(texels, size, bytes, upper);
        if let Some(copy) = &copy {
            restore_rows(self.bytes, [start, start + row_bytes], length, copy);
        }
    }

    /// `update` for the first word of each texel.
    #[inline(always)]
    pub fn update_first_word<S: Simd>(
        &mut self,
        simd: S,
        size: usize,
        block: &Block,
        change: impl FnOnce(Words<S>) -> Words<S>,
    ) {
        self.update(
            simd,
            size,
            block,
            #[inline(always)]
            |[first, second, third, fourth]| [change(first), second, third, fourth],
        );
    }
}

/// Both rows of a block, one after the other.
type RowsCopy = [u8; LANES * MAX_TEXEL_BYTES];

/// The part of a row that lies within `bytes`.
fn within(bytes: &mut [u8], start: usize, length: usize) -> &mut [u8] {
    let end = bytes.len().min(start + length);
    &mut bytes[start.min(end)..end]
}

/// For the last few texels of a band, where a block reaches past the end.
#[cold]
#[inline(never)]
fn copy_rows(bytes: &mut [u8], starts: [usize; 2], length: usize) -> RowsCopy {
    let mut copy = [0; _];
    for (start, copy) in starts.into_iter().zip(copy.chunks_mut(length)) {
        let row = within(bytes, start, length);
        copy[..row.len()].copy_from_slice(row);
    }
    copy
}

#[cold]
#[inline(never)]
fn restore_rows(bytes: &mut [u8], starts: [usize; 2], length: usize, copy: &RowsCopy) {
    for (start, copy) in starts.into_iter().zip(copy.chunks(length)) {
        let row = within(bytes, start, length);
        row.copy_from_slice(&copy[..row.len()]);
    }
}

/// The same rows of one sample of every buffer.
pub struct Band<'a> {
    pub first_row: usize,
    pub colour: [Option<Rows<'a>>; MAX_DRAW_BUFFERS],
    pub depth: Option<Rows<'a>>,
    /// `None` also when stencil lies beside depth.
    pub stencil: Option<Rows<'a>>,
}

impl<'a> Band<'a> {
    /// The whole framebuffer, by sample.
    pub fn of_samples(attachments: Attachments<'a>, target: &TargetFormat) -> Vec<Self> {
        let mut rest = Self::new(attachments, target);
        let before_last = if target.is_multisampled { SAMPLES - 1 } else { 0 };
        let mut samples: Vec<_> =
            (0..before_last).map(|_| rest.take(0, |rows| rows.take_bytes(rows.sample_bytes))).collect();
        samples.push(rest);
        samples
    }

    fn new(mut attachments: Attachments<'a>, target: &TargetFormat) -> Self {
        let colour = |index: usize| Rows::new(attachments.colour[index].take(), target.colour[index], target);
        Self {
            first_row: 0,
            colour: std::array::from_fn(colour),
            depth: Rows::new(attachments.depth, target.depth.or(target.stencil), target),
            stencil: Rows::new(attachments.stencil, target.stencil, target),
        }
    }

    /// Gives up the rows below `end`.
    pub fn take_below(&mut self, end: usize) -> Self {
        self.take(end, |rows| rows.take_below(end))
    }

    /// Gives up a part of each buffer. What is left starts at `next_row`.
    fn take(&mut self, next_row: usize, part: impl Fn(&mut Rows<'a>) -> Rows<'a>) -> Self {
        let take = |rows: &mut Option<Rows<'a>>| rows.as_mut().map(&part);
        Self {
            first_row: std::mem::replace(&mut self.first_row, next_row),
            colour: self.colour.each_mut().map(take),
            depth: take(&mut self.depth),
            stencil: take(&mut self.stencil),
        }
    }

    #[inline(always)]
    pub fn stencil_rows(&mut self) -> Option<&mut Rows<'a>> {
        self.stencil.as_mut().or(self.depth.as_mut())
    }

    /// Writes a depth, given by its bits, and a stencil index to each column of `area`.
    pub fn replace(&mut self, area: Area, depths: Option<&[u32]>, stencils: &[u32], stencil_mask: u8) {
        let holds = |rows: &&mut Rows, channel| rows.format.layout.field(channel).is_some();
        let mut indices = vec![0; stencils.len()];
        for at in area.rows().map(|y| [area.columns().start, y]) {
            if let (Some(depths), Some(rows)) = (depths, self.depth.as_mut().filter(|rows| holds(rows, Channel::Depth)))
            {
                pixel::encode_depth(rows.format.layout, bytemuck::cast_slice(depths), rows.span(at, depths.len()));
            }
            if let Some(rows) = self.stencil_rows().filter(|rows| holds(rows, Channel::Stencil)) {
                let (layout, texels) = (rows.format.layout, rows.span(at, stencils.len()));
                pixel::decode_stencil(layout, texels, &mut indices);
                for (index, &new) in indices.iter_mut().zip(stencils) {
                    *index = *index & !stencil_mask | new as u8 & stencil_mask;
                }
                pixel::encode_stencil(layout, &indices, texels);
            }
        }
    }
}
