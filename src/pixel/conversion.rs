//! The converter that every upload, copy, readback and clear goes through.

use super::{Class, Layout, Transfer, cache, kernel::bitmap, planner, transfer::Steps};
use std::{ops::Range, ptr};

/// How the pixels at one end of a conversion lie in memory.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub layout: &'static Layout,
    pub swap_bytes: bool,
    /// For `GL_BITMAP`: whether the first pixel of a byte is its lowest bit.
    pub lsb_first: bool,
    /// For `GL_BITMAP`: how many pixels of the first byte to pass over.
    pub first_bit: u8,
}

impl From<&'static Layout> for Side {
    #[inline]
    fn from(layout: &'static Layout) -> Self {
        Self { layout, swap_bytes: false, lsb_first: false, first_bit: 0 }
    }
}

impl Side {
    /// The same, but with a byte for each bit of a bitmap.
    fn as_bytes(self) -> Self {
        match self.layout.class {
            _ if !self.layout.is_bitmap() => self,
            Class::Index => Layout::INDEX_U8.into(),
            _ => Layout::STENCIL_U8.into(),
        }
    }

    /// The bytes of a row that hold `count` pixels from `first`, a multiple of 8.
    pub(super) fn bytes_of(self, first: usize, count: usize) -> Range<usize> {
        match self.layout.bytes() {
            0 => first / 8..(first + usize::from(self.first_bit) + count).div_ceil(8),
            bytes => first * bytes..(first + count) * bytes,
        }
    }
}

/// Which part of a depth-stencil destination is written. The other keeps its value, as does one the source lacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Part {
    #[default]
    Both,
    Depth,
    Stencil,
}

/// The points on which commands differ. The default suits uploads and sampling.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Read luminance and intensity into red alone, as `glGetTexImage` and `glReadPixels` do.
    pub grey_as_red: bool,
    /// Write luminance as R + G + B, as `glReadPixels` does, and not as R.
    pub sum_luminance: bool,
    /// Clamp colours and depths to [0, 1] before writing them.
    pub clamp: bool,
    pub part: Part,
}

/// Turns rows of one layout into rows of another. Making one costs nothing.
///
/// Colours convert to colours, integers to integers, colour indices to colours or indices, and depth and stencil to
/// what has either. Between other classes nothing is written.
#[derive(Clone, Copy, Debug)]
pub struct Conversion<'a> {
    pub(super) from: Side,
    pub(super) to: Side,
    pub(super) options: Options,
    pub(super) steps: Steps,
    pub(super) transfer: &'a Transfer,
}

impl<'a> Conversion<'a> {
    #[inline]
    pub fn new(from: Side, to: Side, transfer: Option<&'a Transfer>) -> Self {
        let transfer = transfer.unwrap_or(Transfer::NONE);
        Self { from, to, options: Options::default(), steps: transfer.steps, transfer }
    }

    #[inline]
    pub fn with(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Leaves out all transfer operations but these.
    pub(super) fn only(self, steps: Steps) -> Self {
        Self { steps: self.steps.only(steps), ..self }
    }

    /// Converts `count` pixels from the start of `src` to the start of `dst`, and touches no other byte or bit.
    #[inline(always)]
    pub fn row(&self, src: &[u8], dst: &mut [u8], count: usize) {
        let (pixels, results) = (&src[..count * self.from.layout.bytes()], &mut dst[..count * self.to.layout.bytes()]);
        if self.is_copy() {
            results.copy_from_slice(pixels);
        } else if !cache::run(pixels, results, self.key(), self.transfer, count) {
            Self::row_without_plan(*self, src, dst, count);
        }
    }

    /// Whether it is plain at a glance that nothing changes. The planner finds the other cases.
    #[inline]
    fn is_copy(&self) -> bool {
        ptr::eq(self.from.layout, self.to.layout)
            && !self.to.layout.is_bitmap()
            && self.from.swap_bytes == self.to.swap_bytes
            && self.steps == Steps::NONE
            && self.options == Options::default()
    }

    /// Makes the plan that the cache lacks, or splits a conversion that no one plan can do.
    #[cold]
    fn row_without_plan(self, src: &[u8], dst: &mut [u8], count: usize) {
        let (from, to) = (self.from.layout, self.to.layout);
        let both_parts = from.class == Class::DepthStencil && to.class == from.class && self.options.part == Part::Both;
        if (from.class, to.class) == (Class::Index, Class::Colour) {
            self.indices_to_colours(src, dst, count);
        } else if from.is_bitmap() || to.is_bitmap() {
            self.convert_bits(src, dst, count);
        } else if both_parts && self.steps.has(Steps::DEPTH_STENCIL) {
            for part in [Part::Depth, Part::Stencil] {
                self.with(Options { part, ..self.options }).row(src, dst, count);
            }
        } else {
            cache::insert(self.key(), planner::plan(self.from, self.to, self.options, self.steps));
            self.row(src, dst, count);
        }
    }

    /// Converts a block at a time, with a byte standing in for each bit on a side that is a bitmap.
    fn convert_bits(&self, src: &[u8], dst: &mut [u8], count: usize) {
        const BLOCK: usize = 512;
        let (from, to) = (self.from, self.to);
        let bytewise = Self { from: from.as_bytes(), to: to.as_bytes(), ..*self };
        let (mut read, mut written) = ([0; BLOCK + 8], [0; BLOCK + 8]);
        for first in (0..count).step_by(BLOCK) {
            let n = BLOCK.min(count - first);
            let (mut src, dst) = (&src[from.bytes_of(first, n)], &mut dst[to.bytes_of(first, n)]);
            if from.layout.is_bitmap() {
                bitmap::expand(from, src, &mut read);
                src = &read[from.first_bit.into()..];
            }
            if to.layout.is_bitmap() {
                // The bits around the row go out and back in, and so keep their values.
                bitmap::expand(to, dst, &mut written);
                bytewise.row(src, &mut written[to.first_bit.into()..], n);
                bitmap::collect(to, &written, dst);
            } else {
                bytewise.row(src, dst, n);
            }
        }
    }

    /// All that a plan depends on, as a number that is never 0.
    #[inline]
    fn key(&self) -> u64 {
        let Options { grey_as_red, sum_luminance, clamp, part } = self.options;
        let flags = [self.from.swap_bytes, self.to.swap_bytes, grey_as_red, sum_luminance, clamp];
        let flags = flags.into_iter().fold(1 + part as u16, |all, flag| all << 1 | u16::from(flag));
        [self.from.layout.id, self.to.layout.id, self.steps.0, flags]
            .into_iter()
            .fold(0, |key, part| key << 16 | u64::from(part))
    }
}
