//! ASTC's sequences of integers. Each has some plain low bits, and perhaps a high digit of base 3 or 5 that is packed
//! together with those of its neighbours.

/// Bits that are read from the lowest up. Zeros follow them.
pub struct Bits(pub u128);

impl Bits {
    pub fn take(&mut self, length: u32) -> u32 {
        let taken = self.0 as u32 & ((1 << length) - 1);
        self.0 >>= length;
        taken
    }
}

/// How many values an integer can have, in rising order.
const LEVELS: [u32; 21] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

#[derive(Clone, Copy)]
pub struct Range {
    /// Of the high digit: 3 or 5, or 1 if there is none.
    base: u32,
    bits: u32,
}

impl Range {
    pub fn nth(index: usize) -> Self {
        let bits = LEVELS[index].trailing_zeros();
        Self { base: LEVELS[index] >> bits, bits }
    }

    /// The widest in which `count` integers fit `room` bits. Ends have at least six levels.
    pub fn widest_for_ends(count: usize, room: u32) -> Option<Self> {
        (4..LEVELS.len()).rev().map(Self::nth).find(|range| range.bit_count(count) <= room)
    }

    /// For each integer of a group, how many bits of the packed digits follow its own.
    fn digit_bits(self) -> &'static [u32] {
        match self.base {
            3 => &[2, 2, 1, 2, 1],
            5 => &[3, 2, 2],
            _ => &[0],
        }
    }

    pub fn bit_count(self, count: usize) -> u32 {
        let group = self.digit_bits();
        self.bits * count as u32 + (group.iter().sum::<u32>() * count as u32).div_ceil(group.len() as u32)
    }

    /// Fills `values` with what `scale` makes of the digit and the low bits of each integer.
    pub fn read(self, mut bits: Bits, values: &mut [u8], scale: fn(Self, u32, u32) -> u32) {
        for group in values.chunks_mut(self.digit_bits().len()) {
            let (mut packed, mut length) = (0, 0);
            for (value, &digit_bits) in group.iter_mut().zip(self.digit_bits()) {
                *value = bits.take(self.bits) as u8;
                packed |= bits.take(digit_bits) << length;
                length += digit_bits;
            }
            let digits = if self.base == 5 { quints(packed) } else { trits(packed) };
            group.iter_mut().zip(digits).for_each(|(value, digit)| *value = scale(self, digit, (*value).into()) as u8);
        }
    }

    /// An integer on the scale of 0 to 255 (table C.2.16).
    pub fn end_value(self, digit: u32, low: u32) -> u32 {
        let (step, pattern) = match self.base << self.bits {
            6 => (204, "000000000"),
            10 => (113, "000000000"),
            12 => (93, "b000b0bb0"),
            20 => (54, "b0000bb00"),
            24 => (44, "cb000cbcb"),
            40 => (26, "cb0000cbc"),
            48 => (22, "dcb000dcb"),
            80 => (13, "dcb0000dc"),
            96 => (11, "edcb000ed"),
            160 => (6, "edcb0000e"),
            192 => (5, "fedcb000f"),
            _ => return repeated(low, self.bits, 8),
        };
        stretched(digit * step, low, pattern)
    }

    /// An integer on the scale of 0 to 64.
    pub fn weight(self, digit: u32, low: u32) -> u32 {
        let value = match self.base << self.bits {
            3 | 5 => return digit * 64 / (self.base - 1),
            6 => stretched(digit * 50, low, "0000000"),
            10 => stretched(digit * 28, low, "0000000"),
            12 => stretched(digit * 23, low, "b000b0b"),
            20 => stretched(digit * 13, low, "b0000b0"),
            24 => stretched(digit * 11, low, "cb000cb"),
            _ => repeated(low, self.bits, 6),
        };
        value + u32::from(value > 32)
    }
}

/// The `length` bits of a value, repeated until there are `wanted`.
fn repeated(value: u32, length: u32, wanted: u32) -> u32 {
    let copies = wanted.div_ceil(length);
    (0..copies).fold(0, |all, _| all << length | value) >> (copies * length - wanted)
}

/// Adds the `low` bits to `high` as the pattern places them, with `a` for the lowest. That one mirrors the result.
fn stretched(high: u32, low: u32, pattern: &str) -> u32 {
    let bit = |letter: u8| letter.checked_sub(b'a').map_or(0, |place| low >> place & 1);
    let half = (high + pattern.bytes().fold(0, |all, letter| all << 1 | bit(letter))) >> 2;
    if low & 1 == 0 { half } else { (1 << (pattern.len() - 1)) - 1 - half }
}

/// Five digits of base 3 from eight bits.
fn trits(packed: u32) -> [u32; 5] {
    let (three, [fourth, fifth]) = match (packed >> 2 & 7, packed >> 5 & 3) {
        (7, _) => (packed >> 5 << 2 | packed & 3, [2, 2]),
        (_, 3) => (packed & 31, [packed >> 7, 2]),
        (_, fourth) => (packed & 31, [fourth, packed >> 7]),
    };
    match (three & 3, three >> 2 & 3) {
        (3, first) => [first.min(2), three >> 4, 2, fourth, fifth],
        (first, 3) => [first, 2, 2, fourth, fifth],
        (first, second) => [first, second, three >> 4, fourth, fifth],
    }
}

/// Three digits of base 5 from seven bits.
fn quints(packed: u32) -> [u32; 5] {
    let (two, third) = match (packed >> 1 & 3, packed >> 5) {
        (3, 0) => return [4, 4, if packed & 1 == 1 { 4 } else { packed >> 3 }, 0, 0],
        (3, high) => (packed & 0b11001 | (3 - high) << 1, 4),
        (_, third) => (packed & 31, third),
    };
    if two & 7 == 5 { [two >> 3, 4, third, 0, 0] } else { [two & 7, two >> 3, third, 0, 0] }
}
