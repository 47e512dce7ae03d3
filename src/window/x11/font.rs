//! The glyphs of a server's font, as bitmaps.
#![forbid(unsafe_code)]

use super::{Display, Xid, protocol::Canvas};
use x11rb_protocol::protocol::xproto::{Charinfo, CreateGCAux, QueryFontReply};

/// The arguments of `glBitmap` for one character.
pub struct Glyph {
    pub size: [usize; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    /// Rows from the bottom up, each a whole number of bytes, with the leftmost pixel in the highest bit.
    pub bits: Vec<u8>,
}

pub struct Font<'a> {
    display: &'a Display,
    id: u32,
    description: QueryFontReply,
}

impl Display {
    /// `None` unless `font` names a font.
    pub fn font(&self, font: Xid) -> Option<Font<'_>> {
        let id = font.try_into().ok()?;
        Some(Font { display: self, id, description: self.connection.query_font(id)? })
    }
}

impl Font<'_> {
    /// `None` if the font lacks the character.
    pub fn glyph(&self, character: u16) -> Option<Glyph> {
        let Charinfo { left_side_bearing: left, right_side_bearing: right, character_width, ascent, descent, .. } =
            self.metrics(character)?;
        if [left, right, character_width, ascent, descent] == [0; 5] {
            return None;
        }
        let extent = |from: i16, to: i16| usize::try_from(i32::from(to) - i32::from(from)).unwrap_or(0);
        let size = [extent(left, right), extent(ascent.saturating_neg(), descent)];
        let bits = if size.contains(&0) { Vec::new() } else { self.render(character, size, [-left, ascent])? };
        Some(Glyph { size, origin: [-f32::from(left), descent.into()], advance: character_width.into(), bits })
    }

    /// The characters form a matrix with a row for each high byte. A gap in it has metrics of zero.
    fn metrics(&self, character: u16) -> Option<Charinfo> {
        let font = &self.description;
        let [first_column, last_column] = [font.min_char_or_byte2, font.max_char_or_byte2].map(usize::from);
        let [first_row, last_row] = [font.min_byte1, font.max_byte1].map(usize::from);
        let [row, column] =
            if last_row == 0 { [0, character.into()] } else { character.to_be_bytes().map(usize::from) };
        if !(first_row..=last_row).contains(&row) || !(first_column..=last_column).contains(&column) {
            return None;
        }
        let index = (row - first_row) * (last_column - first_column + 1) + column - first_column;
        let all_alike = font.char_infos.is_empty();
        if all_alike { Some(font.max_bounds) } else { font.char_infos.get(index).copied() }
    }

    /// Draws the character in a pixmap of a visual's depth, whose pixels need no knowledge of the server's bit order.
    fn render(&self, character: u16, size: [usize; 2], origin: [i16; 2]) -> Option<Vec<u8>> {
        let connection = &self.display.connection;
        let (root, visual) =
            self.display.screens.iter().find_map(|screen| Some((screen.root, screen.visuals.first()?)))?;
        let depth = visual.info.depth as u8;
        let drawable = connection.create_pixmap(root, depth, size);
        let gc = connection.create_gc(drawable, CreateGCAux::new().foreground(u32::MAX).background(0).font(self.id));
        let canvas = Canvas { drawable, gc, depth };
        let row_bytes = (size[0] * visual.pixel_bytes).next_multiple_of(4);
        connection.put_image(canvas, size[0], row_bytes, &vec![0; row_bytes * size[1]]);
        connection.draw_character(canvas, origin, character);
        let image = connection.get_image(drawable, size);
        connection.free_gc(gc);
        connection.free_pixmap(drawable);

        let mut bits = Vec::new();
        for row in image?.chunks_exact(row_bytes).rev() {
            for eight in row[..size[0] * visual.pixel_bytes].chunks(8 * visual.pixel_bytes) {
                let inked = eight.chunks(visual.pixel_bytes).map(|pixel| pixel.iter().any(|&byte| byte != 0));
                bits.push(inked.enumerate().map(|(x, inked)| u8::from(inked) << (7 - x)).sum());
            }
        }
        (bits.len() == size[0].div_ceil(8) * size[1]).then_some(bits)
    }
}
