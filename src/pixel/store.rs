//! `glPixelStore` state, and where it puts the pixels of a client image (OpenGL 4.6, section 8.4.4.1).

use super::{Layout, Side};
use std::ops::Range;

/// The pack or the unpack half of the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelStore {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: u32,
    pub image_height: u32,
    pub skip_pixels: u32,
    pub skip_rows: u32,
    pub skip_images: u32,
    /// 1, 2, 4 or 8.
    pub alignment: u32,
    /// The width, height and depth in texels that the program states for a compressed block, or zeros.
    pub block_size: [u32; 3],
    pub block_bytes: u32,
}

impl Default for PixelStore {
    fn default() -> Self {
        Self { alignment: 4, ..Self::TIGHT }
    }
}

/// Where the rows of one client image lie.
#[derive(Clone, Copy, Debug)]
pub struct Addressing {
    /// The first byte touched, from the client's pointer. An image with no pixels has `start` and `end` of 0.
    pub start: usize,
    /// One past the last byte touched.
    pub end: usize,
    /// How to read or write each row.
    pub side: Side,
    pub row_bytes: usize,
    pub row_stride: usize,
    pub image_stride: usize,
}

impl Addressing {
    /// The bytes of row `y` of image `z`, counted from `start`.
    #[inline]
    pub fn row(&self, y: usize, z: usize) -> Range<usize> {
        let first = z * self.image_stride + y * self.row_stride;
        first..first + self.row_bytes
    }
}

impl PixelStore {
    /// Rows that follow each other with no gap.
    pub const TIGHT: Self = Self {
        swap_bytes: false,
        lsb_first: false,
        row_length: 0,
        image_height: 0,
        skip_pixels: 0,
        skip_rows: 0,
        skip_images: 0,
        alignment: 1,
        block_size: [0; 3],
        block_bytes: 0,
    };

    /// Locates an image of `size` pixels that has 1, 2 or 3 `axes`, or `None` if no memory could hold it.
    #[inline]
    pub fn address(&self, layout: &'static Layout, size: [usize; 3], axes: usize) -> Option<Addressing> {
        let [width, height, depth] = size;
        let mut side = Side { layout, swap_bytes: self.swap_bytes, lsb_first: self.lsb_first, first_bit: 0 };
        if size.contains(&0) {
            return Some(Addressing { start: 0, end: 0, side, row_bytes: 0, row_stride: 0, image_stride: 0 });
        }
        let stated = |value: u32, otherwise: usize| if value > 0 { value as usize } else { otherwise };
        let (skip, row_pixels) = (self.skip_pixels as usize, stated(self.row_length, width));
        let (skipped, row_bytes, whole_row) = if layout.is_bitmap() {
            side.first_bit = (skip % 8) as u8;
            (skip / 8, width.checked_add(skip % 8)?.div_ceil(8), row_pixels.div_ceil(8))
        } else {
            let bytes = layout.bytes();
            (skip.checked_mul(bytes)?, width.checked_mul(bytes)?, row_pixels.checked_mul(bytes)?)
        };
        let padding = self.alignment as usize - 1;
        let row_stride = whole_row.checked_add(padding)? & !padding;
        let (image_stride, skip_images) = match axes {
            3 => (row_stride.checked_mul(stated(self.image_height, height))?, self.skip_images as usize),
            _ => (0, 0),
        };
        let span = |rows: usize, images: usize, bytes: usize| {
            rows.checked_mul(row_stride)?.checked_add(images.checked_mul(image_stride)?)?.checked_add(bytes)
        };
        let start = span(self.skip_rows as usize, skip_images, skipped)?;
        let end = start.checked_add(span(height - 1, depth - 1, row_bytes)?)?;
        (end <= isize::MAX as usize).then_some(Addressing { start, end, side, row_bytes, row_stride, image_stride })
    }
}
