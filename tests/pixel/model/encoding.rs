//! Numbers and their bits, by the specification's formulas in exact or double-precision arithmetic.

/// A number between decoding and encoding.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// A numerator and a denominator.
    Ratio(i64, i64),
    Float(f32),
    Whole(i64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Encoding {
    Normalised { signed: bool },
    Integer { signed: bool },
    Float,
}

/// `numerator / denominator` to the nearest whole number, with ties to even.
fn divide(numerator: i128, denominator: i128) -> i128 {
    let (quotient, twice_rest) = (numerator.div_euclid(denominator), 2 * numerator.rem_euclid(denominator));
    quotient + i128::from(twice_rest > denominator || (twice_rest == denominator && quotient % 2 != 0))
}

impl Value {
    /// The nearest 32-bit float.
    pub fn float(self) -> f32 {
        match self {
            Self::Float(value) => value,
            Self::Whole(value) => value as f32,
            // No ratio here is a tie, and 90 more bits show which side of one it lies on.
            Self::Ratio(numerator, denominator) => {
                ((i128::from(numerator) << 90) / i128::from(denominator)) as f32 / 2f32.powi(90)
            }
        }
    }

    pub fn whole(self) -> i64 {
        match self {
            Self::Whole(value) => value,
            _ if self.float().is_finite() => (f64::from(self.float()).trunc() % 2f64.powi(32)) as i64,
            _ => 0,
        }
    }

    /// Whether two values are the same number. All NaNs are alike; the two zeros are not.
    pub fn same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Float(a), Self::Float(b)) => a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan()),
            (Self::Ratio(a, _), Self::Ratio(b, _)) | (Self::Whole(a), Self::Whole(b)) => a == b,
            _ => false,
        }
    }

    /// The nearest multiple of `1 / max` in [-1, 1], as that multiple.
    pub fn quantise(self, max: i64) -> i64 {
        let (numerator, denominator) = match self {
            Self::Ratio(numerator, denominator) => (numerator.into(), denominator.into()),
            _ => ((f64::from(self.float().clamp(-1.0, 1.0)) * 2f64.powi(80)) as i128, 1 << 80),
        };
        divide(numerator * i128::from(max), denominator) as i64
    }
}

/// The least and the greatest integer of a width.
pub fn range(bits: u32, signed: bool) -> (i64, i64) {
    if signed { (-(1 << (bits - 1)), (1 << (bits - 1)) - 1) } else { (0, (1 << bits) - 1) }
}

impl Encoding {
    pub fn decode(self, raw: u32, bits: u32) -> Value {
        let integer = |signed: bool| i64::from(raw) - (i64::from(signed && raw >> (bits - 1) == 1) << bits);
        match self {
            Self::Integer { signed } => Value::Whole(integer(signed)),
            Self::Normalised { signed } => {
                let max = range(bits, signed).1;
                Value::Ratio(integer(signed).max(-max), max)
            }
            Self::Float => Value::Float(match bits {
                32 => f32::from_bits(raw),
                16 => small_float(raw & 0x7fff, 10) * if raw >> 15 == 1 { -1.0 } else { 1.0 },
                _ => small_float(raw, bits - 5),
            }),
        }
    }

    /// The result may have bits set above `bits`.
    pub fn encode(self, value: Value, bits: u32) -> u32 {
        match self {
            Self::Integer { signed } => value.whole().clamp(range(bits, signed).0, range(bits, signed).1) as u32,
            Self::Normalised { signed } => value.quantise(range(bits, signed).1).max(range(bits, signed).0) as u32,
            Self::Float => encode_float(value.float(), bits),
        }
    }
}

fn encode_float(float: f32, bits: u32) -> u32 {
    match bits {
        32 => float.to_bits(),
        _ if float.is_nan() => u32::MAX,
        16 => nearest_small_float(float.abs(), 10, true) | u32::from(float.is_sign_negative()) << 15,
        _ => nearest_small_float(float.max(0.0), bits - 5, float == f32::INFINITY),
    }
}

fn small_float(raw: u32, mantissa_bits: u32) -> f32 {
    let (exponent, fraction) =
        ((raw >> mantissa_bits) as i32, (raw % (1 << mantissa_bits)) as f32 / (1 << mantissa_bits) as f32);
    match exponent {
        0 => fraction * 2f32.powi(-14),
        31 if fraction == 0.0 => f32::INFINITY,
        31 => f32::NAN,
        _ => (1.0 + fraction) * 2f32.powi(exponent - 15),
    }
}

/// Searches the encodings, which are in order of size. Infinity stands where the next exponent would begin.
fn nearest_small_float(value: f32, mantissa_bits: u32, may_overflow: bool) -> u32 {
    let infinity = 31 << mantissa_bits;
    let size = |raw: u32| f64::from(small_float(raw, mantissa_bits).min(65536.0));
    let (mut below, mut above) = (0, if may_overflow { infinity } else { infinity - 1 });
    while above - below > 1 {
        let middle = (below + above) / 2;
        *(if size(middle) <= value.into() { &mut below } else { &mut above }) = middle;
    }
    let halfway = (size(below) + size(above)) / 2.0;
    if f64::from(value) < halfway || (f64::from(value) == halfway && below % 2 == 0) { below } else { above }
}

/// The three mantissas and the exponent of `GL_RGB9_E5` (OpenGL 4.6, section 8.5.2).
pub fn shared_exponent(colour: [f32; 3]) -> [u32; 4] {
    let colour = colour.map(|c| if c > 0.0 { f64::from(c).min(511.0 / 512.0 * 65536.0) } else { 0.0 });
    let largest = colour.into_iter().fold(0.0, f64::max);
    let mantissa = |c: f64, exponent: i32| (c / 2f64.powi(exponent - 24) + 0.5).floor() as u32;
    let first_try = largest.log2().floor().max(-16.0) as i32 + 16;
    let exponent = first_try + i32::from(mantissa(largest, first_try) == 512);
    [mantissa(colour[0], exponent), mantissa(colour[1], exponent), mantissa(colour[2], exponent), exponent as u32]
}
