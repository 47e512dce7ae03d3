//! The program's side of an OSMesa context: its colour buffer, and the depths that it has asked to see.

use crate::gl::{self, Features};
use crate::objects::{ColourDepth, Image, OutOfMemory, Presenter, Storage};
use crate::pixel::{Channel, Conversion, Layout};
use parking_lot::Mutex;
use std::sync::Arc;

pub const BGRA: u32 = 0x1;
pub const ARGB: u32 = 0x2;
pub const BGR: u32 = 0x4;
pub const RGB_565: u32 = 0x5;

/// What the context's surface is presented to.
#[derive(Default)]
pub struct Memory {
    pub colour: Mutex<ColourBuffer>,
    /// Empty until the program asks for it.
    pub depths: Mutex<Depths>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ColourBuffer {
    /// Zero while there is none that may be touched.
    pub address: usize,
    pub size: [usize; 2],
    pub format: u32,
    pub type_: u32,
    pub row_length: usize,
    pub top_down: bool,
}

impl ColourBuffer {
    /// How its pixels lie, if OSMesa has this pair of format and type.
    pub fn layout(&self) -> Option<&'static Layout> {
        const ARGB_BYTES: u32 =
            if cfg!(target_endian = "little") { gl::UNSIGNED_INT_8_8_8_8 } else { gl::UNSIGNED_INT_8_8_8_8_REV };
        let is_plain = matches!(self.type_, gl::UNSIGNED_BYTE | gl::UNSIGNED_SHORT | gl::FLOAT);
        let (format, type_) = match (self.format, self.type_) {
            (RGB_565, gl::UNSIGNED_SHORT_5_6_5) => (gl::RGB, self.type_),
            (ARGB, gl::UNSIGNED_BYTE) => (gl::BGRA, ARGB_BYTES),
            (gl::RGBA | gl::RGB, _) if is_plain => (self.format, self.type_),
            (BGRA, _) if is_plain => (gl::BGRA, self.type_),
            (BGR, _) if is_plain => (gl::BGR, self.type_),
            _ => return None,
        };
        Layout::client(format, type_, Features::all_extensions()).ok()
    }

    /// What a framebuffer needs to hold its pixels.
    pub fn depth(&self) -> ColourDepth {
        match self.type_ {
            gl::UNSIGNED_SHORT => ColourDepth::Shorts,
            gl::FLOAT => ColourDepth::Floats,
            _ => ColourDepth::Bytes,
        }
    }

    /// Calls `visit` with the layout, then the number, bytes and width of each row from the bottom up. It does
    /// nothing unless the picture here has this size.
    fn for_each_row(&self, size: [usize; 3], mut visit: impl FnMut(&'static Layout, usize, &mut [u8], usize)) {
        let [width, height] = self.size;
        let usable = self.address != 0 && size == [width, height, 1];
        let Some(layout) = self.layout().filter(|_| usable) else { return };
        let row_length = if self.row_length == 0 { width } else { self.row_length };
        let width = width.min(row_length);
        for y in 0..height {
            let row = if self.top_down { height - 1 - y } else { y };
            let start = std::ptr::with_exposed_provenance_mut(self.address + row * row_length * layout.bytes());
            // SAFETY: the caller of `make_current` vouched for this many rows of this length.
            visit(layout, y, unsafe { std::slice::from_raw_parts_mut(start, width * layout.bytes()) }, width);
        }
    }
}

/// A copy of the depth buffer: bottom row first, each value in the low bits of a 16-bit or 32-bit word.
#[derive(Default)]
pub struct Depths {
    pub size: [usize; 3],
    pub values: Storage,
}

impl Depths {
    pub fn layout_for(image: &Image) -> &'static Layout {
        if image.format.bits(Channel::Depth) == 16 { image.format.layout } else { Layout::DEPTH_U32 }
    }

    /// Copies `image`, to a new address only if its size is a new one.
    pub fn follow(&mut self, image: &Image) -> Result<(), OutOfMemory> {
        if self.size != image.size {
            let values = Storage::zeroed(image.size[0] * image.size[1] * Self::layout_for(image).bytes())?;
            *self = Self { size: image.size, values };
        }
        self.copy(image);
        Ok(())
    }

    fn copy(&mut self, image: &Image) {
        let conversion = Conversion::new(image.format.layout.into(), Self::layout_for(image).into(), None);
        conversion.row(&image.bytes, &mut self.values, image.size[0] * image.size[1]);
        if image.format.bits(Channel::Depth) == 24 {
            bytemuck::cast_slice_mut(&mut self.values).iter_mut().for_each(|depth: &mut u32| *depth >>= 8);
        }
    }
}

impl Presenter for Arc<Memory> {
    fn size(&mut self) -> Option<[usize; 2]> {
        None
    }

    fn present(&mut self, colour: &Image) -> Option<[usize; 2]> {
        self.colour.lock().for_each_row(colour.size, |layout, y, row, width| {
            let conversion = Conversion::new(colour.format.layout.into(), layout.into(), None);
            conversion.row(colour.span([0, y, 0], width), row, width);
        });
        None
    }

    fn fetch(&mut self, colour: &mut Image) {
        self.colour.lock().for_each_row(colour.size, |layout, y, row, width| {
            let conversion = Conversion::new(layout.into(), colour.format.layout.into(), None);
            conversion.row(row, colour.span_mut([0, y, 0], width), width);
        });
    }

    /// After a change of size the program still holds the old copy, which must stay where it is.
    fn present_depth(&mut self, depth: &Image) {
        let mut depths = self.depths.lock();
        if depths.size == depth.size {
            depths.copy(depth);
        }
    }

    fn is_program_memory(&self) -> bool {
        true
    }
}
