//! A table of 256 bytes that rises or falls evenly, as scale and bias make it, taken apart into tables of 16. A
//! processor with no more than AVX2 can look up only in those.

use super::transfer::ByteTable;

pub const NIBBLES: usize = 16;

/// A byte becomes the `steps` of its low four bits, plus its bit of `carries`, plus the `raises` and less the `drops` of
/// its high four. Each sum stays within 0 to 255.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ramp {
    pub steps: [u8; NIBBLES],
    /// By bit 3 of the byte, then by its high four bits. Its low three pick the bit.
    pub carries: [[u8; NIBBLES]; 2],
    pub raises: [u8; NIBBLES],
    pub drops: [u8; NIBBLES],
}

/// What a table does to its channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Unchanged,
    Ramp(Ramp),
    Irregular,
}

impl Shape {
    /// A `Ramp` gives exactly the table's bytes. Scale and bias only say where to look for one.
    pub fn of(table: &ByteTable, scale: f32, bias: f32) -> Self {
        if table.iter().zip(0..=u8::MAX).all(|(&result, byte)| result == byte) {
            return Self::Unchanged;
        }
        Ramp::fitted(table, scale, bias).map_or(Self::Irregular, Self::Ramp)
    }
}

impl Ramp {
    fn fitted(table: &ByteTable, scale: f32, bias: f32) -> Option<Self> {
        /// Both parts are rounded down, so that their sum is short by 0 or 1. This keeps that true when the table has
        /// rounded a tie the other way.
        const MARGIN: f32 = 1.0 / 1024.0;
        let lowest_in_row = if scale < 0.0 { NIBBLES - 1 } else { 0 };
        let starts: [f32; NIBBLES] =
            std::array::from_fn(|high| (NIBBLES * high + lowest_in_row) as f32 * scale + 255.0 * bias + 0.5 - MARGIN);
        let mut ramp = Self {
            steps: std::array::from_fn(|low| (low.abs_diff(lowest_in_row) as f32 * scale.abs() + MARGIN / 2.0) as u8),
            carries: Default::default(),
            raises: starts.map(|start| start as u8),
            drops: starts.map(|start| -start.floor() as u8),
        };
        for (high, row) in table.as_chunks::<NIBBLES>().0.iter().enumerate() {
            let (mut carries, mut fits) = (0u16, true);
            let result = |step: u8| step.saturating_add(ramp.raises[high]).saturating_sub(ramp.drops[high]);
            for (low, (&wanted, &step)) in row.iter().zip(&ramp.steps).enumerate() {
                let is_short = result(step) != wanted;
                carries |= u16::from(is_short) << low;
                fits &= result(step.saturating_add(is_short.into())) == wanted;
            }
            [ramp.carries[0][high], ramp.carries[1][high]] = fits.then_some(carries)?.to_le_bytes();
        }
        Some(ramp)
    }
}

#[cfg(test)]
mod tests {
    use super::Shape;
    use crate::pixel::Transfer;

    /// One that found no ramp would still give the right bytes, only slowly.
    #[test]
    fn usual_scales_and_biases_make_ramps() {
        for scale in (-60..=60).flat_map(|step| [step as f32 / 20.0, step as f32 / 16.0]) {
            for bias in [0.0, 0.1, 0.125, 0.5, 1.0, -0.3] {
                let mut transfer = Transfer::default();
                (transfer.colour.scale, transfer.colour.bias) = ([scale, 1.0, 0.5, 1.0], [bias, 0.0, 0.0, 0.0]);
                transfer.refresh();
                assert_ne!(transfer.table_shapes[0], Shape::Irregular, "scale {scale}, bias {bias}");
                assert_eq!(transfer.table_shapes[1], Shape::Unchanged);
            }
        }
    }
}
