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
    // Fonts end at character 65535.
    let characters = (0..count.min(1 << 16)).map(|offset| u16::try_from(first.checked_add(offset)?).ok());
    // All are fetched first, so that nothing can fail while the context's own state is set aside.
    let glyphs: Vec<_> = characters.map(|character| font.glyph(character?)).collect();
    let mut unpacking = (PixelStore::TIGHT, None);
    let mut exchange = |gl: &mut Context| {
        mem::swap(&mut gl.unpack, &mut unpacking.0);
        mem::swap(&mut gl.buffers.unpack, &mut unpacking.1);
    };
    context::with_current(&mut exchange);
    (0..).zip(glyphs).for_each(|(offset, glyph)| define(offset, glyph));
    context::with_current(exchange);
    Ok(())
}
