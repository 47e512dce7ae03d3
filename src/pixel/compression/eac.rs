//! EAC: one channel of a block in eight bytes. Each texel is a base plus a multiple of one of eight steps.

use std::ops::RangeInclusive;

/// The steps that are not negative. The others are one less than their opposites, and come first.
const STEPS: [[i32; 4]; 16] = [
    [2, 5, 8, 14],
    [2, 6, 9, 12],
    [1, 4, 7, 12],
    [1, 3, 5, 12],
    [2, 5, 7, 11],
    [2, 6, 8, 10],
    [3, 6, 7, 10],
    [2, 4, 7, 10],
    [1, 5, 7, 9],
    [1, 4, 7, 9],
    [1, 3, 7, 9],
    [1, 4, 6, 9],
    [2, 3, 6, 9],
    [0, 1, 2, 9],
    [3, 5, 7, 8],
    [2, 4, 6, 8],
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Eac {
    /// Eight bits.
    Alpha,
    /// Eleven bits, which are widened to sixteen.
    Unsigned,
    Signed,
}

/// The first two bytes of a block.
#[derive(Clone, Copy)]
struct Head {
    base: u8,
    multiplier: u8,
    table: u8,
}

/// Where the code of a texel lies. Codes go column by column, from the highest bits down.
fn shift(texel: usize) -> usize {
    45 - 3 * (texel % 4 * 4 + texel / 4)
}

impl Eac {
    pub fn of_channel(signed: bool) -> Self {
        if signed { Self::Signed } else { Self::Unsigned }
    }

    pub fn decode(self, bytes: [u8; 8]) -> [u16; 16] {
        let palette = self.palette(Head { base: bytes[0], multiplier: bytes[1] >> 4, table: bytes[1] & 15 });
        std::array::from_fn(|texel| self.widen(palette[(u64::from_be_bytes(bytes) >> shift(texel) & 7) as usize]))
    }

    /// Stretches each table over the values, and keeps the one that comes nearest.
    pub fn encode(self, texels: [u16; 16]) -> [u8; 8] {
        let values = texels.map(|texel| self.narrow(texel));
        let (low, high) = values.iter().fold((i32::MAX, i32::MIN), |(low, high), &v| (low.min(v), high.max(v)));
        let unit = if self == Self::Alpha { 1 } else { 8 };
        let bases = self.range().start() / unit..=self.range().end() / unit;
        let heads = (0..).zip(STEPS).flat_map(|(table, steps)| {
            let least = (high - low) / (unit * (2 * steps[3] + 1));
            [least.min(15), (least + 1).min(15)].map(|multiplier| {
                let base = ((low + high + unit * multiplier) / 2 / unit).clamp(*bases.start(), *bases.end());
                Head { base: base as u8, multiplier: multiplier as u8, table }
            })
        });
        let fits = heads.map(|head| self.fit(head, values));
        fits.min_by_key(|&(_, error)| error).unwrap_or_default().0.to_be_bytes()
    }

    /// The block with the nearest codes, and the sum of its squared differences.
    fn fit(self, head: Head, values: [i32; 16]) -> (u64, i32) {
        let (palette, mut error) = (self.palette(head), 0);
        let mut bits = u64::from_be_bytes([head.base, head.multiplier << 4 | head.table, 0, 0, 0, 0, 0, 0]);
        for (texel, value) in values.into_iter().enumerate() {
            let best = (0..).zip(palette).map(|(code, step)| (value - step).abs() << 3 | code).fold(i32::MAX, i32::min);
            bits |= (best as u64 & 7) << shift(texel);
            error += (best >> 3).pow(2);
        }
        (bits, error)
    }

    fn range(self) -> RangeInclusive<i32> {
        match self {
            Self::Alpha => 0..=255,
            Self::Unsigned => 0..=2047,
            Self::Signed => -1023..=1023,
        }
    }

    fn palette(self, Head { base, multiplier, table }: Head) -> [i32; 8] {
        let fine = (8 * i32::from(multiplier)).max(1);
        let (base, multiplier) = match self {
            Self::Alpha => (base.into(), multiplier.into()),
            Self::Unsigned => (8 * i32::from(base) + 4, fine),
            Self::Signed => (8 * i32::from(base.cast_signed().max(-127)), fine),
        };
        std::array::from_fn(|code| {
            let step = STEPS[usize::from(table)][code % 4];
            let step = if code < 4 { -step - 1 } else { step };
            (base + step * multiplier).clamp(*self.range().start(), *self.range().end())
        })
    }

    fn widen(self, value: i32) -> u16 {
        (match self {
            Self::Alpha => value,
            Self::Unsigned => value << 5 | value >> 6,
            Self::Signed => (value.abs() << 5 | value.abs() >> 5) * value.signum(),
        }) as u16
    }

    fn narrow(self, texel: u16) -> i32 {
        match self {
            Self::Alpha => texel.into(),
            Self::Unsigned => (texel >> 5).into(),
            Self::Signed => (i32::from(texel.cast_signed()) / 32).max(-1023),
        }
    }
}
