//! One number from one encoding to another, correctly rounded (OpenGL 4.6, sections 2.3.4 and 2.3.5).
//!
//! These functions define every result. Kernels inline them with constant encodings and the compiler makes vector
//! code of the loop, so all vector levels agree. That is why they avoid `as` from float to integer, which saturates
//! slowly, and round by adding a large power of two. Where `fma` picks a shorter way, both ways are exact.

use super::{Kind, Number};

/// Adding this to a smaller positive number leaves it, rounded to a whole, in the lowest bits of the sum.
pub const ROUNDER_32: f32 = (1 << 23) as f32;
const ROUNDER_64: f64 = (1u64 << 52) as f64;

/// The largest number of this many bits, from 1 to 32.
#[inline(always)]
pub const fn mask(bits: u8) -> u32 {
    u32::MAX >> (32 - bits)
}

/// Clamps to [0, 1]. NaN becomes 0.
#[inline(always)]
pub fn saturate(value: f32) -> f32 {
    at_most(at_least(value, 0.0), 1.0)
}

/// NaN becomes `min`.
#[inline(always)]
fn at_least(value: f32, min: f32) -> f32 {
    if value > min { value } else { min }
}

#[inline(always)]
fn at_most(value: f32, max: f32) -> f32 {
    if value < max { value } else { max }
}

/// `a * b + c`, for callers to whom it is the same whether the product is rounded.
#[inline(always)]
pub fn multiply_add(a: f32, b: f32, c: f32, fma: bool) -> f32 {
    if fma { a.mul_add(b, c) } else { a * b + c }
}

/// `array::from_fn` for the channels of a pixel, but sure to be inlined.
#[inline(always)]
pub fn four<T>(channel: impl Fn(usize) -> T) -> [T; 4] {
    [channel(0), channel(1), channel(2), channel(3)]
}

/// The nearest whole number to a value in [0, 2^32).
#[inline(always)]
pub fn round(value: f64) -> u32 {
    (value + ROUNDER_64).to_bits() as u32
}

impl Number {
    pub const F32: Self = Self::new(Kind::Float, 32);
    pub const F16: Self = Self::new(Kind::Float, 16);
    pub const UNORM8: Self = Self::new(Kind::Unorm, 8);
    pub const U32: Self = Self::new(Kind::Unsigned, 32);

    /// The bits of a fixed-point number, less its sign.
    #[inline(always)]
    pub const fn magnitude_bits(self) -> u8 {
        self.bits - self.is_signed() as u8
    }

    /// The largest value of a fixed-point number.
    #[inline(always)]
    pub const fn max(self) -> u32 {
        mask(self.magnitude_bits())
    }

    /// The encoding of 1.
    pub const fn one(self) -> u32 {
        match (self.kind, self.bits) {
            (Kind::Unorm | Kind::Snorm, _) => self.max(),
            (Kind::Unsigned | Kind::Signed, _) => 1,
            (_, 16) => 0x3c00,
            _ => 1f32.to_bits(),
        }
    }

    #[inline(always)]
    const fn sign_extend(self, value: u32) -> i32 {
        (value << (32 - self.bits)) as i32 >> (32 - self.bits)
    }

    /// The sign and the magnitude of a normalised value. The most negative one also stands for -1.
    #[inline(always)]
    fn split(self, value: u32) -> (bool, u32) {
        let signed = self.sign_extend(value);
        if self.is_signed() { (signed < 0, signed.unsigned_abs().min(self.max())) } else { (false, value) }
    }

    #[inline(always)]
    fn join(self, negative: bool, magnitude: u32) -> u32 {
        match (negative, self.is_signed()) {
            (false, _) => magnitude,
            (true, true) => magnitude.wrapping_neg(),
            (true, false) => 0,
        }
    }
}

/// Converts between two integer encodings, or two that are normalised or 32-bit float. Negative results come
/// sign-extended.
#[inline(always)]
pub fn convert(value: u32, from: Number, to: Number, fma: bool) -> u32 {
    match (from.kind, to.kind) {
        (Kind::Unsigned, _) => value.min(to.max()),
        (Kind::Signed, _) => {
            let min = if to.is_signed() { !to.max() as i32 } else { 0 };
            from.sign_extend(value).max(min).min(to.max().min(i32::MAX as u32) as i32) as u32
        }
        (Kind::Float, Kind::Float) => value,
        (Kind::Float, Kind::Unorm) => float_to_unorm(f32::from_bits(value), to.bits, fma),
        (Kind::Float, _) if fma && to.bits <= 16 => {
            const ROUNDER: f32 = 1.5 * ROUNDER_32;
            let value = f32::from_bits(value);
            let value = at_least(if value.is_nan() { 0.0 } else { value }, -1.0);
            let rounded = value.mul_add(to.max() as f32, ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits());
            (rounded as i32).max(!to.max() as i32).min(to.max() as i32) as u32
        }
        (Kind::Float, _) => {
            let magnitude = float_to_unorm(f32::from_bits(value).abs(), to.magnitude_bits(), fma);
            to.join((value as i32) < 0, magnitude)
        }
        (_, Kind::Float) => normalised_to_float(value, from, fma).to_bits(),
        _ => {
            let (negative, magnitude) = from.split(value);
            to.join(negative, rescale(magnitude, from.magnitude_bits(), to.magnitude_bits()))
        }
    }
}

/// `value * mask(to) / mask(from)`, to the nearest. The narrower the arithmetic, the more lanes a vector has.
#[inline(always)]
fn rescale(value: u32, from: u8, to: u8) -> u32 {
    // Dividing by 2^n - 1 is summing a series of shifts, of which two terms are enough here.
    macro_rules! widen {
        ($word:ty) => {{
            let product = value as $word * (mask(to) % mask(from)) as $word + (1 << (from - 1));
            value * (mask(to) / mask(from)) + ((product + (product >> from)) >> from) as u32
        }};
    }
    match (from > to, from) {
        (true, 16) if to == 8 => {
            let raised = (value as u16).saturating_add(128);
            ((raised - (raised >> 8)) >> 8).into()
        }
        (true, ..=16) => narrow_16(value as u16, from, to).into(),
        (true, _) => narrow_32(value, from, to),
        (false, ..=8) => widen!(u16),
        (false, ..=16) => widen!(u32),
        (false, _) => widen!(u64),
    }
}

macro_rules! narrow {
    ($name:ident, $word:ty) => {
        /// `rescale` to fewer bits. The top bits of the value are off by `(over - under) / mask(from)`.
        #[inline(always)]
        pub fn $name(value: $word, from: u8, to: u8) -> $word {
            let top = value >> (from - to);
            let (over, under) = (value << to & mask(from) as $word, value - top);
            top + (over.saturating_sub(under) >> (from - 1)) - (under.saturating_sub(over) >> (from - 1))
        }
    };
}
narrow!(narrow_16, u16);
narrow!(narrow_32, u32);

/// A normalised number as a float.
#[inline(always)]
fn normalised_to_float(value: u32, from: Number, fma: bool) -> f32 {
    let value = if from.is_signed() { from.sign_extend(value) } else { value as i32 };
    if from.bits > 24 {
        // The quotient is a little more than `value / 2^bits`, which matters only in tipping ties away from zero.
        let high = if from.is_signed() { value >> 8 } else { (value as u32 >> 8) as i32 } as f32;
        let unit = 1.0 / (1u64 << from.magnitude_bits()) as f32;
        let low = multiply_add(high, unit / (1 << 25) as f32, (value & 0xff) as f32 * unit, fma);
        return multiply_add(high, 256.0 * unit, low, fma);
    }
    let quotient = Divisor::new(from.max()).divide(value, fma && from.bits <= 16);
    if from.is_signed() { at_least(quotient, -1.0) } else { quotient }
}

/// The largest value of a field, with its reciprocal in two parts.
#[derive(Clone, Copy)]
pub struct Divisor {
    max: f32,
    pub high: f32,
    pub low: f32,
}

impl Divisor {
    #[inline(always)]
    pub fn new(max: u32) -> Self {
        let reciprocal = 1.0 / f64::from(max);
        Self { max: max as f32, high: reciprocal as f32, low: (reciprocal - f64::from(reciprocal as f32)) as f32 }
    }

    /// For up to 16 bits, the two parts are precise enough to round as the division does.
    #[inline(always)]
    pub fn divide(&self, value: i32, fma: bool) -> f32 {
        let value = value as f32;
        if fma { value.mul_add(self.high, value * self.low) } else { value / self.max }
    }
}

#[inline(always)]
fn float_to_unorm(value: f32, bits: u8, fma: bool) -> u32 {
    if bits <= 16 {
        return scale_and_round(value, mask(bits), fma);
    }
    let value = saturate(value);
    if fma && bits == 24 {
        // In the upper half of the range, the product is a whole number already.
        let (rounder, zero) = if value > 0.5 { (0.0, ROUNDER_32 / 2.0) } else { (ROUNDER_32, ROUNDER_32) };
        return value.mul_add(mask(24) as f32, rounder).to_bits() - zero.to_bits();
    }
    let value = f64::from(value);
    if fma {
        return value.mul_add(mask(bits).into(), ROUNDER_64).to_bits() as u32;
    }
    // The product with 2^bits - 1 may be too long even for 64 bits: round the one with 2^bits, then take `value` off.
    let scaled = value * (1u64 << bits) as f64;
    let rounded = scaled + ROUNDER_64 - ROUNDER_64;
    round(rounded - if value > scaled - rounded + 0.5 { 1.0 } else { 0.0 })
}

/// The nearest whole number to `max`, at most 65535, times the saturated value. The product is never rounded first.
#[inline(always)]
pub fn scale_and_round(value: f32, max: u32, fma: bool) -> u32 {
    if !fma {
        return round(f64::from(saturate(value)) * f64::from(max));
    }
    // Clamping the integer costs nothing where vectors of them are then packed into bytes or shorts.
    let rounded = at_least(value, 0.0).mul_add(max as f32, ROUNDER_32).to_bits().wrapping_sub(ROUNDER_32.to_bits());
    (rounded as i32).max(0).min(max as i32) as u32
}

/// The lowest 32 bits of the whole part of a float, in two's complement. NaN and infinities give 0.
#[inline(always)]
pub fn float_to_index(value: f32) -> u32 {
    let exponent = (value.to_bits() >> 23 & 0xff) as i32 - 127;
    let mantissa = value.to_bits() & mask(23) | 1 << 23;
    let whole = mantissa.unbounded_shl((exponent - 23) as u32) | mantissa.unbounded_shr((23 - exponent) as u32);
    if value < 0.0 { whole.wrapping_neg() } else { whole }
}

// The floats of 16, 11 and 10 bits all have five bits of exponent, with a bias of 15.
const SMALLEST_NORMAL: f32 = 1.0 / 16384.0;
const EXPONENT: u32 = 0xff << 23;
const QUIET: u32 = 1 << 22;

/// The value of a float with no sign and this many bits of mantissa.
#[inline(always)]
pub fn small_to_float(value: u32, mantissa_bits: u8) -> f32 {
    let placed = value << (23 - mantissa_bits);
    match placed >> 23 {
        0 => f32::from_bits(placed | SMALLEST_NORMAL.to_bits()) - SMALLEST_NORMAL,
        31 => f32::from_bits(placed | EXPONENT | if placed > 31 << 23 { QUIET } else { 0 }),
        _ => f32::from_bits(placed + ((127 - 15) << 23)),
    }
}

/// Rounds a value in [0, 65536] to a small float, by adding the power of two whose last place is the result's. The
/// sum's exponent and mantissa then add up to the result, in the lowest `5 + mantissa_bits` bits of what is returned.
#[inline(always)]
fn round_to_small(value: f32, mantissa_bits: u8) -> u32 {
    let dropped = u32::from(23 - mantissa_bits);
    let exponent = (value.to_bits() & EXPONENT).max(SMALLEST_NORMAL.to_bits());
    // What turns the sum's exponent into the result's rides along in the mantissa.
    let rebias = (SMALLEST_NORMAL.to_bits() + (dropped << 23)).wrapping_neg() >> dropped & mask(5 + mantissa_bits);
    let sum = (value + f32::from_bits(exponent + (dropped << 23) + rebias)).to_bits();
    sum + (sum >> dropped)
}

/// Sections 2.3.4.3 and 2.3.4.4: negative values become 0, and finite ones stay finite.
#[inline(always)]
pub fn float_to_small(value: f32, mantissa_bits: u8) -> u32 {
    let largest = small_to_float((31 << mantissa_bits) - 1, mantissa_bits);
    let finite = round_to_small(at_most(at_least(value, 0.0), largest), mantissa_bits);
    // Infinity comes right after the largest number, and NaN has all bits set.
    let number = finite + u32::from(value == f32::INFINITY);
    (number | u32::from(value.is_nan()).wrapping_neg()) & mask(5 + mantissa_bits)
}

#[inline(always)]
pub fn half_to_float(half: u16) -> f32 {
    let half = u32::from(half);
    f32::from_bits(small_to_float(half & 0x7fff, 10).to_bits() | (half & 0x8000) << 16)
}

/// As the F16C instructions do it: too large becomes infinite, and NaN keeps the top of its payload.
#[inline(always)]
pub fn float_to_half(value: f32) -> u16 {
    let bits = value.to_bits();
    let number = round_to_small(at_most(value.abs(), 65536.0), 10);
    let magnitude = if value.is_nan() { 0x7e00 | bits >> 13 & 0x3ff } else { number & 0x7fff };
    (magnitude | bits >> 16 & 0x8000) as u16
}

/// Section 8.25.
#[inline(always)]
pub fn shared_exponent_to_floats(word: u32) -> [f32; 3] {
    let unit = f32::from_bits(((word >> 27) + 127 - 24) << 23);
    let channel = |shift: u32| (word >> shift & 0x1ff) as i32 as f32 * unit;
    [channel(0), channel(9), channel(18)]
}

/// Section 8.5.2.
#[inline(always)]
pub fn floats_to_shared_exponent([red, green, blue]: [f32; 3], fma: bool) -> u32 {
    // A lower limit that rounds to 0 keeps subnormals, which some CPUs are slow on, out of the arithmetic.
    let clamp = |value: f32| at_most(at_least(value, 1e-20), 65408.0);
    let (red, green, blue) = (clamp(red), clamp(green), clamp(blue));
    // Half a last place more carries into the exponent exactly when the largest mantissa would round up to 512.
    let largest = red.to_bits().max(green.to_bits()).max(blue.to_bits()) + (1 << 14);
    let exponent = (largest >> 23).max(127 - 16) - (127 - 16);
    let scale = f32::from_bits((127 + 24 - exponent) << 23);
    // Setting the lowest bit sends ties upwards, as the formula does, and moves nothing else.
    let mantissa = |value: f32| multiply_add(f32::from_bits(value.to_bits() | 1), scale, ROUNDER_32, fma).to_bits();
    mantissa(red) & 0x1ff | mantissa(green) << 9 | mantissa(blue) << 18 | exponent << 27
}
