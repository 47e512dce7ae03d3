//! Which stored values are right for an exact one, given the format that the driver chose.
#![forbid(unsafe_code)]

use super::level::{Texel, place_of};
use crate::pixel::{Channel, Kind};

/// One channel of the driver's format.
#[derive(Clone, Copy)]
pub struct Stored {
    pub channel: Channel,
    pub kind: Kind,
    pub bits: i32,
}

pub struct Precision {
    pub channels: Vec<Stored>,
    /// How far a correct conversion may stray before it rounds.
    pub slack: f64,
    /// Whether the exact values are truly exact, and no float's approximation.
    pub is_lossless: bool,
}

/// The error of a few operations on single-precision floats, relative to the value.
pub const FLOAT_ERROR: f64 = 4.0 * f32::EPSILON as f64;

impl Precision {
    /// `actual`, with each wrong value replaced by the nearest to the exact one that the format holds.
    pub fn corrected(&self, exact: Texel, actual: Texel) -> Texel {
        let mut texel = actual;
        for &stored in self.channels.iter().filter(|&&stored| !self.allows(stored, exact, actual)) {
            let (value, step) = grid(stored, exact);
            texel[place_of(stored.channel)] = (value / step).round() * step;
        }
        texel
    }

    /// A conversion may give either of the two values around the exact one (OpenGL 4.6, section 2.3.5.2).
    fn allows(&self, stored: Stored, exact: Texel, actual: Texel) -> bool {
        let (value, step) = grid(stored, exact);
        let [unclamped, actual] = [exact, actual].map(|texel| texel[place_of(stored.channel)]);
        let noise = FLOAT_ERROR * value.abs();
        let is_held = ((value / step).round() * step - value).abs() <= noise / 4.0;
        match stored.kind {
            _ if unclamped.is_nan() => true,
            Kind::Signed | Kind::Unsigned => actual == value,
            // Past the largest finite value a float may become infinite, and a tiny one zero (section 2.3.4).
            Kind::Float if actual.is_infinite() => (unclamped - value) * actual > 0.0,
            Kind::Float if actual == 0.0 && value.abs() < smallest_normal(stored.bits) => true,
            // The sources differ on whether float depths are clamped.
            Kind::UnitFloat if actual == unclamped || (actual / unclamped - 1.0).abs() <= FLOAT_ERROR => true,
            // A value that the format holds has no neighbours.
            Kind::Unorm | Kind::Snorm if self.is_lossless && stored.bits <= 16 && is_held => {
                (actual - value).abs() < step / 2.0
            }
            _ => (actual - value).abs() <= step + noise + self.slack,
        }
    }

    /// A texel's channels as text, such as `(R 1, G 0.5)`.
    pub fn describe(&self, texel: Texel) -> String {
        let describe = |stored: &Stored| {
            let (initial, value) = (&format!("{:?}", stored.channel)[..1], texel[place_of(stored.channel)]);
            let whole = matches!(stored.kind, Kind::Signed | Kind::Unsigned);
            format!("{initial} {}", if whole { value.to_string() } else { (value as f32).to_string() })
        };
        format!("({})", self.channels.iter().map(describe).collect::<Vec<_>>().join(", "))
    }
}

fn smallest_normal(bits: i32) -> f64 {
    2f64.powi(if bits < 32 { -14 } else { -126 })
}

/// The channel's exact value clamped to its range, and the distance between the stored values there.
fn grid(Stored { channel, kind, bits }: Stored, exact: Texel) -> (f64, f64) {
    let (value, count) = (exact[place_of(channel)], 2f64.powi(bits.max(1)));
    let binade = |value: f64, least: f64| value.abs().max(least).log2().floor().exp2();
    match kind {
        Kind::Unorm => (value.clamp(0.0, 1.0), 1.0 / (count - 1.0)),
        Kind::Snorm => (value.clamp(-1.0, 1.0), 1.0 / (count / 2.0 - 1.0).max(1.0)),
        Kind::Unsigned if channel == Channel::Stencil => (value % count, 1.0),
        Kind::Unsigned => (value.clamp(0.0, count - 1.0), 1.0),
        Kind::Signed => (value.clamp(-count / 2.0, count / 2.0 - 1.0), 1.0),
        Kind::UnitFloat => (value.clamp(0.0, 1.0), f32::EPSILON.into()),
        Kind::Shared => {
            let clamped = exact.map(|value| value.clamp(0.0, 65408.0));
            // Rounding may carry the largest channel into the next binade, and then the step doubles for all.
            let largest = clamped[..3].iter().fold(0.0, |a, &b| b.max(a)) * (1.0 + 1.0 / 512.0);
            (clamped[place_of(channel)], binade(largest, 2f64.powi(-16)) / 256.0)
        }
        Kind::Float => {
            let (mantissa, top) = if bits < 32 { (if bits < 16 { bits - 5 } else { 10 }, 15) } else { (23, 127) };
            let largest = (2.0 - 2f64.powi(-mantissa)) * 2f64.powi(top);
            let value = value.clamp(if bits < 16 { 0.0 } else { -largest }, largest);
            (value, binade(value, smallest_normal(bits)) * 2f64.powi(-mantissa))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn allows(kind: Kind, bits: i32, exact: f64, actual: f64) -> bool {
        let stored = Stored { channel: Channel::Red, kind, bits };
        Precision { channels: vec![stored], slack: 0.0, is_lossless: true }.allows(
            stored,
            [exact; 4],
            [f64::from(actual as f32); 4],
        )
    }

    #[test]
    fn either_neighbour_is_right_and_no_other() {
        let verdicts = [126.0, 127.0, 128.0, 129.0].map(|level| allows(Kind::Unorm, 8, 0.5, level / 255.0));
        assert_eq!(verdicts, [false, true, true, false]);
    }

    #[test]
    fn a_value_that_the_format_holds_must_be_kept() {
        let verdicts = [99.0, 100.0, 101.0].map(|level| allows(Kind::Unorm, 8, 100.0 / 255.0, level / 255.0));
        assert_eq!(verdicts, [false, true, false]);
    }

    #[test]
    fn values_clamp_to_the_range_of_the_format() {
        assert!(allows(Kind::Snorm, 8, -3.0, -1.0) && !allows(Kind::Unorm, 8, 3.0, 3.0));
        assert!(allows(Kind::Signed, 8, 300.0, 127.0) && !allows(Kind::Signed, 8, 300.0, 44.0));
        assert!(allows(Kind::Float, 11, -1.0, 0.0) && !allows(Kind::Float, 16, -1.0, 0.0));
    }

    #[test]
    fn only_an_overflow_may_become_infinite() {
        assert!(allows(Kind::Float, 16, 1e6, f64::INFINITY) && allows(Kind::Float, 16, 1e6, 65504.0));
        assert!(!allows(Kind::Float, 16, 62000.0, f64::INFINITY) && !allows(Kind::Float, 32, 1e6, f64::INFINITY));
    }
}
