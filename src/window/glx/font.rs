//! `glXUseXFont` (section 3.3.11).

use super::{Display, Error, Result};
use crate::context::{self, Context};
use crate::pixel::PixelStore;
use crate::window::binding;
use crate::window::x11::{Glyph, Xid};
use std::mem;

/// Calls `define` with the offset and glyph of each list, while the context unpacks bitmaps as glyphs hold them.
pub fn for_each_glyph(
    display: &Display,
    font: Xid,
    first: i32,
    count: i32,
    define: impl Fn(u32, Option<Glyph>),
) -> Result {
    if context::with_current(|gl| gl.lists.is_recording()) == Some(true) {
        return Err(Error::GlxContextState);
    }
    let font = display.x.font(font).ok_or(Error::Font(font))?;
    binding::flush();
    let mut unpacking = (PixelStore::TIGHT, None);
    let mut exchange = |gl: &mut Context| {
        mem::swap(&mut gl.unpack, &mut unpacking.0);
        mem::swap(&mut gl.buffers.unpack, &mut unpacking.1);
    };
    context::with_current(&mut exchange);
    // Fonts end at character 65535.
    for offset in 0..count.min(1 << 16) {
        let character = first.checked_add(offset).and_then(|character| character.try_into().ok());
        define(offset as u32, character.and_then(|character| font.glyph(character)));
    }
    context::with_current(exchange);
    Ok(())
}
