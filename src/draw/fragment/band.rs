//! The rows of the framebuffer that one thread has to itself, and how blocks of them are read and written.

use super::queue::{BLOCK_WIDTH, Block};
use crate::draw::area::Area;
use crate::draw::lanes::*;
use crate::draw::state::MAX_DRAW_BUFFERS;
use crate::draw::target::{Attachment, Attachments, TargetFormat};
use crate::objects::SAMPLES;
use crate::pixel::{self, Channel, InternalFormat};
use fearless_simd::u32x4;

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

    /// Access to one word of each texel.
    #[inline(always)]
    pub fn words(&mut self, word: usize) -> WordRows<'_> {
        let block_bytes = if self.texel_bytes == 4 { self.row_bytes + BLOCK_ROW_BYTES } else { usize::MAX };
        WordRows { rows: Rows { bytes: self.bytes, ..*self }, word, block_bytes }
    }
}

const BLOCK_ROW_BYTES: usize = 4 * BLOCK_WIDTH;

/// Reads and writes blocks as 32 bits a lane. Bytes that a smaller texel lacks are zero.
pub struct WordRows<'a> {
    rows: Rows<'a>,
    word: usize,
    /// From the start of a block to its end, if its rows are vectors.
    block_bytes: usize,
}

impl WordRows<'_> {
    /// The bytes from a block's first texel to its last, unless they have to be taken texel by texel. Lanes beyond the
    /// right edge are texels of the next row.
    #[inline(always)]
    fn whole(&mut self, block: &Block) -> Option<&mut [u8]> {
        let [x, y] = block.pixel(0);
        let start = (y - self.rows.first_row) * self.rows.row_bytes + 4 * x;
        self.rows.bytes.get_mut(start..)?.get_mut(..self.block_bytes).filter(|bytes| bytes.len() >= BLOCK_ROW_BYTES)
    }

    /// Replaces a block by what `change` makes of it, which must keep the lanes that are not live as they are.
    #[inline(always)]
    pub fn update<S: Simd>(&mut self, simd: S, block: &Block, change: impl FnOnce(Words<S>) -> Words<S>) {
        let mut copy;
        let (bytes, is_whole) = match self.whole(block) {
            Some(bytes) => (bytes, true),
            None => {
                copy = load_each(Rows { bytes: self.rows.bytes, ..self.rows }, block, self.word);
                (bytemuck::cast_slice_mut(&mut copy), false)
            }
        };
        let upper = bytes.len() - BLOCK_ROW_BYTES;
        let read = |start: usize| bytemuck::pod_read_unaligned::<[u32; 4]>(&bytes[start..][..BLOCK_ROW_BYTES]);
        let words = change(u32x4::simd_from(simd, read(0)).combine(u32x4::simd_from(simd, read(upper))));
        let halves = words.split();
        bytes[..BLOCK_ROW_BYTES].copy_from_slice(bytemuck::cast_slice(halves.0.as_slice()));
        bytes[upper..].copy_from_slice(bytemuck::cast_slice(halves.1.as_slice()));
        if !is_whole {
            store_each(Rows { bytes: self.rows.bytes, ..self.rows }, block, self.word, *words);
        }
    }
}

/// The way of smaller and larger texels, and of the last few of a band.
#[cold]
#[inline(never)]
fn load_each(rows: Rows, block: &Block, word: usize) -> [u32; LANES] {
    let mut words = [0; LANES];
    for_each_word(rows, block, word, |lane, bytes| {
        let mut whole = [0; 4];
        whole[..bytes.len()].copy_from_slice(bytes);
        words[lane] = u32::from_le_bytes(whole);
    });
    words
}

#[cold]
#[inline(never)]
fn store_each(rows: Rows, block: &Block, word: usize, words: [u32; LANES]) {
    for_each_word(rows, block, word, |lane, bytes| bytes.copy_from_slice(&words[lane].to_le_bytes()[..bytes.len()]));
}

/// Visits the lanes that lie within the rows, with code of its own for each size of texel.
#[inline(always)]
fn for_each_word(rows: Rows, block: &Block, word: usize, mut visit: impl FnMut(usize, &mut [u8])) {
    #[inline(always)]
    fn of_size<const SIZE: usize>(rows: Rows, block: &Block, mut visit: impl FnMut(usize, &mut [u8])) {
        for first in [0, BLOCK_WIDTH] {
            let start = rows.offset(block.pixel(first));
            let texels = rows.bytes.get_mut(start..).unwrap_or_default().as_chunks_mut::<SIZE>().0;
            match texels.first_chunk_mut::<BLOCK_WIDTH>() {
                Some(row) => (0..BLOCK_WIDTH).for_each(|column| visit(first + column, &mut row[column])),
                None => texels.iter_mut().enumerate().for_each(|(column, texel)| visit(first + column, texel)),
            }
        }
    }
    match rows.texel_bytes {
        1 => of_size::<1>(rows, block, visit),
        2 => of_size::<2>(rows, block, visit),
        3 => of_size::<3>(rows, block, visit),
        4 => of_size::<4>(rows, block, visit),
        _ => of_size::<8>(rows, block, |lane, texel| visit(lane, &mut texel[4 * word..][..4])),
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
