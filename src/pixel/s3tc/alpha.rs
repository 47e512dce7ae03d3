//! Encoding the alpha half of a DXT3 or DXT5 block.

/// DXT3: four bits for each texel.
pub fn explicit(alphas: [u8; 16]) -> [u8; 8] {
    let nearest = |alpha: u8| (u64::from(alpha) + 8) / 17;
    alphas.into_iter().rev().fold(0, |bits, alpha| bits << 4 | nearest(alpha)).to_le_bytes()
}

/// DXT5: two ends, and a code of three bits for each texel.
pub fn interpolated(alphas: [u8; 16]) -> [u8; 8] {
    let range = |wanted: fn(&u8) -> bool| {
        alphas.into_iter().filter(wanted).fold((u8::MAX, 0), |(low, high), alpha| (alpha.min(low), alpha.max(high)))
    };
    // Falling ends give eight steps between them. Rising ends give six, and 0 and 255 besides.
    let (low, high) = range(|_| true);
    let eight = Fit::new(alphas, [high, low]);
    if eight.error == 0 {
        return eight.bytes;
    }
    let (low, high) = range(|alpha| (1..u8::MAX).contains(alpha));
    let six = Fit::new(alphas, [low, high]);
    if six.error < eight.error { six.bytes } else { eight.bytes }
}

struct Fit {
    bytes: [u8; 8],
    /// The sum of the squared differences.
    error: u32,
}

impl Fit {
    /// Gives each texel the code that comes nearest.
    fn new(alphas: [u8; 16], ends: [u8; 2]) -> Self {
        let palette = palette(ends);
        let (mut codes, mut error) = (0, 0);
        for alpha in alphas.into_iter().rev() {
            let ranked = (0..).zip(palette).map(|(code, value)| u32::from(alpha.abs_diff(value)) << 3 | code);
            let best = ranked.fold(u32::MAX, u32::min);
            codes = codes << 3 | u64::from(best & 7);
            error += (best >> 3).pow(2);
        }
        Self { bytes: pack(ends, codes), error }
    }
}

fn pack(ends: [u8; 2], codes: u64) -> [u8; 8] {
    (codes << 16 | u64::from(u16::from_le_bytes(ends))).to_le_bytes()
}

/// What each code stands for, as the decoder has it.
fn palette(ends: [u8; 2]) -> [u8; 8] {
    let (mut block, mut texels) = ([0; 16], [[0; 4]; 16]);
    block[..8].copy_from_slice(&pack(ends, 0o76543210));
    bcdec_rs::bc3(&block, texels.as_flattened_mut(), 16);
    std::array::from_fn(|code| texels[code][3])
}
