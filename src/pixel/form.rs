//! What pixels look like between the stages of a plan.

use super::{Channel, Field, Kind, Layout, Number, Side, kernel::shuffle::Byte};

/// A layout, or some fields of one, and the order of its bytes.
#[derive(Clone, Copy)]
pub struct Form {
    pub bytes: u8,
    /// What to XOR with the position of a byte to undo swapping: 0, 1 or 3.
    pub swap: u8,
    field_count: u8,
    fields: [Field; 4],
}

/// What a field of a destination gets.
#[derive(Clone, Copy)]
pub enum Source {
    Field(Field),
    Zero,
    One,
}

pub const RGBA: [Channel; 4] = [Channel::Red, Channel::Green, Channel::Blue, Channel::Alpha];

impl Form {
    /// The fields of a side for which `wanted` holds. Stored depth is a float like any other once it is clamped.
    pub fn of(side: Side, wanted: impl Fn(Channel) -> bool) -> Self {
        let layout = side.layout;
        let swap = if side.swap_bytes { layout.datum_bytes - 1 } else { 0 };
        let fields =
            layout.fields().iter().filter(|field| wanted(field.channel)).map(|&field| match field.number.kind {
                Kind::UnitFloat => Field { number: Number::F32, ..field },
                _ => field,
            });
        Self { swap, ..Self::new(layout.bytes, fields) }
    }

    fn new(bytes: u8, fields: impl Iterator<Item = Field>) -> Self {
        let mut form = Self { bytes, swap: 0, field_count: 0, fields: Layout::RGBA_U8.fields };
        for field in fields {
            form.fields[usize::from(form.field_count)] = field;
            form.field_count += 1;
        }
        form
    }

    /// These channels in order, each in a word of its own.
    pub fn array(channels: impl IntoIterator<Item = Channel>, number: Number) -> Self {
        let word = number.bits.next_power_of_two();
        let field = |(channel, i)| Field { channel, number, offset: i * word + (word - number.bits) };
        let form = Self::new(0, channels.into_iter().zip(0..).map(field));
        Self { bytes: form.field_count * (word / 8), ..form }
    }

    pub fn fields(&self) -> &[Field] {
        &self.fields[..usize::from(self.field_count)]
    }

    pub fn channels(&self) -> impl Iterator<Item = Channel> + use<> {
        self.fields.map(|field| field.channel).into_iter().take(self.field_count.into())
    }

    /// The encoding of the first field; unless the form is packed, of every colour field.
    pub fn number(&self) -> Number {
        self.fields[0].number
    }

    /// Whether its fields share bytes.
    pub fn is_packed(&self) -> bool {
        self.fields().iter().any(|field| field.number.bits % 8 != 0)
    }

    /// Whether any field has bits in the byte at this position in memory.
    pub fn uses_byte(&self, position: u8) -> bool {
        let first_bit = 8 * (position ^ self.swap);
        self.fields().iter().any(|field| field.offset < first_bit + 8 && first_bit < field.offset + field.number.bits)
    }

    /// Eight bytes of pixels, with all bits set in those that the fields use.
    pub fn byte_mask(&self) -> u64 {
        u64::from_le_bytes(std::array::from_fn(|i| if self.uses_byte(i as u8 % self.bytes) { 0xff } else { 0 }))
    }

    /// The same, with the fields listed from the lowest bits up.
    pub fn sorted(mut self) -> Self {
        self.fields[..usize::from(self.field_count)].sort_unstable_by_key(|field| field.offset);
        self
    }

    /// The array of `number` with the same channels in the same order in memory.
    pub fn as_array_of(&self, number: Number) -> Self {
        Self::array(self.sorted().channels(), number)
    }

    /// The same fields in a word of `bytes` bytes that are not swapped.
    pub fn in_word(&self, bytes: u8) -> Self {
        Self { bytes, swap: 0, ..*self }
    }

    pub fn unswapped(&self) -> Self {
        self.in_word(self.bytes)
    }

    /// The same bits, read as another number.
    pub fn read_as(&self, kind: Kind) -> Self {
        let fields = self.fields.map(|field| Field { number: Number { kind, ..field.number }, ..field });
        Self { fields, ..*self }
    }

    /// Where `channel` comes from (OpenGL 4.6, sections 8.4.4.4 and 8.4.4.5, and table 8.18).
    pub fn source(&self, channel: Channel, grey_as_red: bool) -> Source {
        use Channel::*;
        let channel = if matches!(channel, Luminance | Intensity) { Red } else { channel };
        let gives = |field: &&Field| match (field.channel, channel) {
            (_, Padding) => false,
            (Luminance | Intensity, Red) => true,
            (Luminance, Green | Blue) | (Intensity, Green | Blue | Alpha) => !grey_as_red,
            (own, wanted) => own == wanted,
        };
        match self.fields().iter().find(gives) {
            Some(&field) => Source::Field(field),
            None if matches!(channel, Alpha | Padding) => Source::One,
            None => Source::Zero,
        }
    }

    /// Where each byte of a pixel in the form `to` comes from. Narrower fields take the low bytes of their sources.
    pub fn bytes_of(&self, to: &Self, grey_as_red: bool) -> [Byte; 16] {
        let mut pixel = [Byte::Constant(0); 16];
        if self.is_packed() {
            for i in 0..self.bytes.min(to.bytes) {
                pixel[usize::from(i ^ to.swap)] = Byte::Source(i ^ self.swap);
            }
            return pixel;
        }
        for field in to.fields() {
            let source = self.source(field.channel, grey_as_red);
            for i in 0..field.number.bits / 8 {
                pixel[usize::from((field.offset / 8 + i) ^ to.swap)] = match source {
                    Source::Field(from) => Byte::Source((from.offset / 8 + i) ^ self.swap),
                    Source::Zero => Byte::Constant(0),
                    Source::One => Byte::Constant((field.number.one() >> (8 * i)) as u8),
                };
            }
        }
        pixel
    }
}
