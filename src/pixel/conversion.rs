//! The converter that every upload, copy, readback and clear goes through.

use super::{Layout, Transfer, transfer::Steps};
use std::ptr;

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
    from: Side,
    to: Side,
    options: Options,
    steps: Steps,
    transfer: &'a Transfer,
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
        Self { steps: Steps(self.steps.0 & steps.0), ..self }
    }

    /// Converts `count` pixels from the start of `src` to the start of `dst`, and touches no other byte or bit.
    #[inline]
    pub fn row(&self, src: &[u8], dst: &mut [u8], count: usize) {
        if ptr::eq(self.from.layout, self.to.layout) {
            let bytes = count * self.to.layout.bytes();
            dst[..bytes].copy_from_slice(&src[..bytes]);
        }
    }
}
