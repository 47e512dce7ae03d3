//! One channel of a block in eight bytes: the alpha of DXT3 and DXT5, and the red or the green of RGTC.

/// DXT3: four bits for each texel.
pub fn explicit(alphas: [u8; 16]) -> [u8; 8] {
    let nearest = |alpha: u8| (u64::from(alpha) + 8) / 17;
    alphas.into_iter().rev().fold(0, |bits, alpha| bits << 4 | nearest(alpha)).to_le_bytes()
}

/// Two ends, and a code of three bits for each texel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ramp {
    /// That of DXT5, whose decoder rounds in its own way.
    Alpha,
    Unsigned,
    Signed,
}

struct Fit {
    bytes: [u8; 8],
    /// The sum of the squared differences.
    error: u32,
}

impl Ramp {
    pub fn of_rgtc(signed: bool) -> Self {
        if signed { Self::Signed } else { Self::Unsigned }
    }

    pub fn decode(self, bytes: &[u8; 8]) -> [u8; 16] {
        if self == Self::Alpha {
            let mut texels = [[0; 4]; 16];
            bcdec_rs::bc3([*bytes, [0; 8]].as_flattened(), texels.as_flattened_mut(), 16);
            return texels.map(|texel| texel[3]);
        }
        let mut values = [0; 16];
        bcdec_rs::bc4(bytes, &mut values, 4, self == Self::Signed);
        values
    }

    pub fn encode(self, bytes: [u8; 16]) -> [u8; 8] {
        let values = bytes.map(|byte| self.value_of(byte));
        let [least, greatest] = if self == Self::Signed { [-127, 127] } else { [0, 255] };
        let range = |margin: i16| {
            let wanted = values.into_iter().filter(|value| (least + margin..=greatest - margin).contains(value));
            wanted.fold((greatest, least), |(low, high), value| (value.min(low), value.max(high)))
        };
        // Falling ends give eight steps between them. Rising ends give six, and the least and the greatest besides.
        let (low, high) = range(0);
        let eight = self.fit(values, [high, low]);
        if eight.error == 0 {
            return eight.bytes;
        }
        let (low, high) = range(1);
        let six = self.fit(values, [low, high]);
        if six.error < eight.error { six.bytes } else { eight.bytes }
    }

    fn value_of(self, byte: u8) -> i16 {
        if self == Self::Signed { byte.cast_signed().max(-127).into() } else { byte.into() }
    }

    /// Gives each texel the code that comes nearest.
    fn fit(self, values: [i16; 16], ends: [i16; 2]) -> Fit {
        // What each code stands for, as the decoder has it.
        let palette = self.decode(&pack(ends, 0o76543210)).map(|byte| self.value_of(byte));
        let (mut codes, mut error) = (0, 0);
        for value in values.into_iter().rev() {
            let ranked = (0..8).zip(palette).map(|(code, step)| u32::from(value.abs_diff(step)) << 3 | code);
            let best = ranked.fold(u32::MAX, u32::min);
            codes = codes << 3 | u64::from(best & 7);
            error += (best >> 3).pow(2);
        }
        Fit { bytes: pack(ends, codes), error }
    }
}

fn pack(ends: [i16; 2], codes: u64) -> [u8; 8] {
    (codes << 16 | u64::from(u16::from_le_bytes(ends.map(|end| end as u8)))).to_le_bytes()
}
