//! Where the fields of a pixel lie, worked out from the names of its format and type.

use super::encoding::{self, Encoding, Value};
use strandgl::{
    gl,
    pixel::{InternalFormat, Layout, Side},
};

/// A field: its letter (one of `RGBALIDS`, `C` for a colour index, `E` for an exponent), first bit and width.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    pub letter: char,
    pub start: usize,
    pub bits: u32,
    pub encoding: Encoding,
}

/// A row of pixels in memory.
#[derive(Clone, Debug)]
pub struct Memory {
    pub name: String,
    pub side: Side,
    pub fields: Vec<Field>,
    pub pixel_bits: usize,
    datum_bytes: usize,
    /// Whether it is a texture's, which clamps depth.
    pub stored: bool,
}

fn letters(format: u32) -> (&'static str, bool) {
    let formats = [
        ("R", gl::RED, gl::RED_INTEGER),
        ("G", gl::GREEN, gl::GREEN_INTEGER),
        ("B", gl::BLUE, gl::BLUE_INTEGER),
        ("A", gl::ALPHA, gl::ALPHA_INTEGER),
        ("RG", gl::RG, gl::RG_INTEGER),
        ("RGB", gl::RGB, gl::RGB_INTEGER),
        ("BGR", gl::BGR, gl::BGR_INTEGER),
        ("RGBA", gl::RGBA, gl::RGBA_INTEGER),
        ("BGRA", gl::BGRA, gl::BGRA_INTEGER),
        ("ABGR", gl::ABGR_EXT, 0),
        ("L", gl::LUMINANCE, gl::LUMINANCE_INTEGER_EXT),
        ("LA", gl::LUMINANCE_ALPHA, gl::LUMINANCE_ALPHA_INTEGER_EXT),
        ("D", gl::DEPTH_COMPONENT, 0),
        ("DS", gl::DEPTH_STENCIL, 0),
        ("S", 0, gl::STENCIL_INDEX),
        ("C", 0, gl::COLOR_INDEX),
    ];
    let row = formats.iter().find(|row| row.1 == format || row.2 == format).unwrap();
    (row.0, row.2 == format)
}

/// The widths of a packed type from its highest bits down, as its name has them, and whether it is reversed.
fn packing(ty: u32) -> Option<(&'static [u32], bool)> {
    let types: [(u32, &[u32], bool); 14] = [
        (gl::UNSIGNED_BYTE_3_3_2, &[3, 3, 2], false),
        (gl::UNSIGNED_BYTE_2_3_3_REV, &[2, 3, 3], true),
        (gl::UNSIGNED_SHORT_5_6_5, &[5, 6, 5], false),
        (gl::UNSIGNED_SHORT_5_6_5_REV, &[5, 6, 5], true),
        (gl::UNSIGNED_SHORT_4_4_4_4, &[4, 4, 4, 4], false),
        (gl::UNSIGNED_SHORT_4_4_4_4_REV, &[4, 4, 4, 4], true),
        (gl::UNSIGNED_SHORT_5_5_5_1, &[5, 5, 5, 1], false),
        (gl::UNSIGNED_SHORT_1_5_5_5_REV, &[1, 5, 5, 5], true),
        (gl::UNSIGNED_INT_8_8_8_8, &[8, 8, 8, 8], false),
        (gl::UNSIGNED_INT_8_8_8_8_REV, &[8, 8, 8, 8], true),
        (gl::UNSIGNED_INT_10_10_10_2, &[10, 10, 10, 2], false),
        (gl::UNSIGNED_INT_2_10_10_10_REV, &[2, 10, 10, 10], true),
        (gl::UNSIGNED_INT_10F_11F_11F_REV, &[10, 11, 11], true),
        (gl::UNSIGNED_INT_5_9_9_9_REV, &[5, 9, 9, 9], true),
    ];
    types.iter().find(|row| row.0 == ty).map(|row| (row.1, row.2))
}

/// The fields of a client pixel, the bits of the pixel, and the bits of its data type.
fn lay_out(format: u32, ty: u32) -> (Vec<Field>, usize, usize) {
    let (letters, whole) = letters(format);
    let signed = matches!(ty, gl::BYTE | gl::SHORT | gl::INT);
    let encoding = match ty {
        gl::FLOAT | gl::HALF_FLOAT | gl::UNSIGNED_INT_10F_11F_11F_REV | gl::FLOAT_32_UNSIGNED_INT_24_8_REV => {
            Encoding::Float
        }
        _ if whole => Encoding::Integer { signed },
        _ => Encoding::Normalised { signed },
    };
    let field = |letter, start, bits| Field { letter, start, bits, encoding };
    let stencil = |start| Field { encoding: Encoding::Integer { signed }, ..field('S', start, 8) };
    if let Some((widths, reversed)) = packing(ty) {
        let below = |i: usize| widths[i..].iter().sum::<u32>() as usize;
        let place = |n: usize| if reversed { widths.len() - 1 - n } else { n };
        let named = letters.chars().chain(['E']).take(widths.len()).enumerate();
        return (
            named.map(|(n, letter)| field(letter, below(place(n) + 1), widths[place(n)])).collect(),
            below(0),
            below(0),
        );
    }
    let bits = match ty {
        gl::UNSIGNED_INT_24_8 => return (vec![field('D', 8, 24), stencil(0)], 32, 32),
        gl::FLOAT_32_UNSIGNED_INT_24_8_REV => return (vec![field('D', 0, 32), stencil(32)], 64, 32),
        gl::BITMAP => 1,
        gl::BYTE | gl::UNSIGNED_BYTE => 8,
        gl::SHORT | gl::UNSIGNED_SHORT | gl::HALF_FLOAT => 16,
        _ => 32,
    };
    let fields = letters.chars().enumerate().map(|(n, letter)| field(letter, n * bits, bits as u32));
    (fields.collect(), letters.len() * bits, bits)
}

impl Memory {
    pub fn client(format: u32, ty: u32) -> Self {
        let (fields, pixel_bits, datum_bits) = lay_out(format, ty);
        let (name, side) = (format!("{} {}", gl::Name(format), gl::Name(ty)), Layout::of(format, ty).into());
        Self { name, side, fields, pixel_bits, datum_bytes: datum_bits.div_ceil(8), stored: false }
    }

    /// Texels are stored as their natural client format, with three exceptions.
    pub fn texture(format: &InternalFormat) -> Self {
        let (client_format, ty) = format.natural_client();
        let mut memory = Self::client(client_format, ty);
        match (format.base, format.name) {
            (gl::INTENSITY, _) => memory.fields[0].letter = 'I',
            (_, gl::DEPTH_COMPONENT | gl::DEPTH_COMPONENT24) => {
                (memory.fields[0].start, memory.fields[0].bits) = (8, 24)
            }
            _ if format.layout == InternalFormat::RGBX8.layout => memory.pixel_bits = 32,
            _ => {}
        }
        Self { name: gl::Name(format.name).to_string(), side: format.layout.into(), stored: true, ..memory }
    }

    pub fn has(&self, letters: &str) -> bool {
        self.fields.iter().any(|field| letters.contains(field.letter))
    }

    pub fn row_bytes(&self, count: usize) -> usize {
        if count == 0 { 0 } else { (usize::from(self.side.first_bit) + count * self.pixel_bits).div_ceil(8) }
    }

    /// The byte and the bit within it of one bit of pixel `x`.
    fn locate(&self, x: usize, bit: usize) -> (usize, usize) {
        let position = usize::from(self.side.first_bit) + x * self.pixel_bits + bit;
        let (byte, size) = (position / 8, self.datum_bytes);
        match self.side {
            Side { lsb_first: false, .. } if self.pixel_bits == 1 => (byte, 7 - position % 8),
            Side { swap_bytes: true, .. } => (byte / size * size + (size - 1 - byte % size), position % 8),
            _ => (byte, position % 8),
        }
    }

    fn read_bits(&self, row: &[u8], x: usize, field: &Field) -> u32 {
        let bits = (0..field.bits as usize).rev().map(|bit| self.locate(x, field.start + bit));
        bits.fold(0, |raw, (byte, bit)| raw << 1 | u32::from(row[byte] >> bit & 1))
    }

    pub fn write_bits(&self, row: &mut [u8], x: usize, field: &Field, raw: u32) {
        for n in 0..field.bits as usize {
            let (byte, bit) = self.locate(x, field.start + n);
            row[byte] = row[byte] & !(1 << bit) | ((raw >> n & 1) as u8) << bit;
        }
    }

    /// The value of each field of pixel `x`, by its letter.
    pub fn read(&self, row: &[u8], x: usize) -> Vec<(char, Value)> {
        let exponent = self.fields.iter().find(|field| field.letter == 'E').map(|field| self.read_bits(row, x, field));
        let value = |field: &Field| match (self.read_bits(row, x, field), exponent) {
            (raw, Some(exponent)) => Value::Float(raw as f32 * 2f32.powi(exponent as i32 - 24)),
            (raw, None) => field.encoding.decode(raw, field.bits),
        };
        self.fields.iter().filter(|field| field.letter != 'E').map(|field| (field.letter, value(field))).collect()
    }

    /// Writes the fields of pixel `x` for which `value` has something.
    pub fn write(&self, row: &mut [u8], x: usize, value: impl Fn(char) -> Option<Value>) {
        let shared =
            self.has("E").then(|| encoding::shared_exponent(['R', 'G', 'B'].map(|c| value(c).unwrap().float())));
        for (i, field) in self.fields.iter().enumerate() {
            let raw = match (shared, value(field.letter), field.encoding) {
                (Some(shared), ..) => shared[i],
                (_, None, _) => continue,
                (_, Some(index), Encoding::Integer { signed }) if "SC".contains(field.letter) => {
                    (index.whole() & encoding::range(field.bits, signed).1) as u32
                }
                (_, Some(value), encoding) => encoding.encode(value, field.bits),
            };
            self.write_bits(row, x, field, raw);
        }
    }
}
