//! Linear filtering in whole numbers. The weights of a lane's texels add up to exactly `WHOLE`, and one instruction
//! weighs and adds two neighbours in a row.

use super::{Outputs, Reading, borrowed, deliver};
use crate::draw::lanes::*;
use crate::draw::sampling::places::{Picks, Places};
use crate::draw::sampling::sampler::Axis;
use crate::draw::sampling::wide::*;
use crate::objects::texture::Wrap;
use crate::shader::Register;

/// Positions have this many bits below the texel: the most for which a weight of 1 is a positive number of 16 bits.
const FRACTION_BITS: u32 = 14;
const WHOLE: i32 = 1 << FRACTION_BITS;

/// Two along each of y and z. Bit 0 of a row's index stands for y, and bit 1 for z.
const MOST_ROWS: usize = 4;

/// The two texels of a row: a word with bytes 0 and 1 of both, and a word with bytes 2 and 3. The first texel has the
/// low half of each.
type Row<S> = [WideWords<S>; 2];

/// How each lane stands between its texels.
#[derive(bytemuck::Zeroable)]
pub struct Footing {
    /// By row: the weight of the first texel in the low half, and of the second in the high.
    weights: [Register; MOST_ROWS],
    /// By axis that repeats: true where the first texel is the last one, so that the second is at the start.
    wraps: [Register; 3],
}

/// How one coordinate becomes a position in fixed point.
#[derive(Clone, Copy)]
struct Ruler {
    repeats: bool,
    /// Added to the coordinate: the lookup's offset, less half a texel, and what makes the position round to nearest.
    shift: f32,
    scale: f32,
    greatest: f32,
    /// The last that may be the first of two.
    last_texel: i32,
    stride: i32,
}

impl Ruler {
    #[inline(always)]
    fn new(Axis { size, scale, stride, .. }: Axis, wrap: Wrap, offset: i8) -> Self {
        let repeats = wrap == Wrap::Repeat;
        Self {
            repeats,
            shift: (f32::from(offset) - 0.5 + 0.5 / WHOLE as f32) / scale,
            scale: scale * WHOLE as f32,
            greatest: if repeats { ((size * WHOLE) as f32).next_down() } else { ((size - 1) * WHOLE) as f32 },
            last_texel: if repeats { size - 1 } else { (size - 2).max(0) },
            stride,
        }
    }

    /// Not a number gives 0.
    #[inline(always)]
    fn position<S: Simd>(&self, coordinate: WideFloats<S>) -> WideInts<S> {
        let mut shifted = coordinate + self.shift;
        if self.repeats {
            shifted -= shifted.floor();
        }
        (shifted * self.scale).max(0.0).min(self.greatest).to_int()
    }
}

#[inline(never)]
pub fn read<S: Simd, const AXES: usize>(
    simd: S,
    reading: &Reading,
    offsets: &mut Register,
    footing: &mut Footing,
    outputs: &mut Outputs,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let wrapping = locate::<S, AXES>(simd, reading, offsets, footing);
            let (&Reading { level, blocks, share, .. }, outputs) = (reading, &mut borrowed(outputs));
            let (bytes, [x, y, z]) = (level.bytes, level.axes);
            let step = |axis: Axis| if axis.size > 1 { axis.stride as usize } else { 0 };
            let row_steps = [0, step(y), step(z), step(y) + step(z)];
            let row_count = 1 << (AXES - 1);
            let second = x.stride as u8;
            let picks = Picks::new(simd, [0, 1, second, second + 1, 2, 3, second + 2, second + 3]);
            for at in vectors(simd, blocks) {
                let mut rows: [Row<S>; MOST_ROWS] = [[WideWords::<S>::splat(simd, 0); 2]; MOST_ROWS];
                if wrapping >> (at / LANES) & 1 != 0 {
                    rows = wrapped_rows::<S, AXES>(simd, reading, offsets, footing, at);
                } else {
                    let places = Places::with_room(simd, bytes, offsets, at, row_steps[row_count - 1]);
                    for row in 0..row_count {
                        rows[row] = places.picked(simd, row_steps[row], picks);
                    }
                }
                deliver(
                    simd,
                    outputs,
                    share,
                    at,
                    #[inline(always)]
                    |byte| {
                        let mut sum = WideInts::<S>::splat(simd, 0);
                        for (&row, weights) in rows[..row_count].iter().zip(&footing.weights) {
                            sum += weighed::<S>(row, byte, weights.wide_words(simd, at));
                        }
                        sum.to_float::<WideFloats<S>>() * (1.0 / 255.0 / WHOLE as f32)
                    },
                );
            }
        },
    );
}

/// Returns the blocks, by bit, in which some lane's texels lie at both ends of an axis.
#[inline(always)]
fn locate<S: Simd, const AXES: usize>(
    simd: S,
    reading: &Reading,
    offsets: &mut Register,
    footing: &mut Footing,
) -> u32 {
    let (&Reading { sampler, level, probe, blocks, .. }, zero) = (reading, WideInts::<S>::splat(simd, 0));
    let rulers: [Ruler; AXES] =
        std::array::from_fn(|axis| Ruler::new(level.axes[axis], sampler.wrap[axis], probe.offset[axis]));
    let (coordinates, mut wrapping) = (probe.at, 0);
    for at in vectors(simd, blocks) {
        let (mut offset, mut fractions, mut any_wraps) = (zero, [zero; AXES], WideMask::<S>::splat(simd, false));
        for (axis, ruler) in rulers.iter().enumerate() {
            let position = ruler.position::<S>(coordinates[axis].wide(simd, at));
            let mut texel = position >> FRACTION_BITS;
            if ruler.repeats {
                let wraps = texel.simd_eq(ruler.last_texel);
                footing.wraps[axis].set_wide(simd, at, wraps.select(!zero, zero));
                any_wraps |= wraps;
            } else {
                texel = texel.min(ruler.last_texel);
            }
            fractions[axis] = position - (texel << FRACTION_BITS);
            offset += texel * ruler.stride;
        }
        offsets.set_wide(simd, at, offset);
        wrapping |= blocks_at(simd, at, any_wraps.any_true());
        share_out::<S, AXES>(simd, fractions, at, &mut footing.weights);
    }
    wrapping
}

/// Shares the whole weight among the rows, axis by axis, and each row's between its two texels.
#[inline(always)]
fn share_out<S: Simd, const AXES: usize>(
    simd: S,
    fractions: [WideInts<S>; AXES],
    at: usize,
    weights: &mut [Register; MOST_ROWS],
) {
    let (mut of_rows, mut of_seconds) = ([WideInts::<S>::splat(simd, WHOLE); MOST_ROWS], [fractions[0]; MOST_ROWS]);
    // A loop over the axes would be left rolled, with these arrays in memory.
    if let Some(&along_y) = fractions.get(1) {
        (of_rows[0], of_rows[1]) = (of_rows[0] - along_y, along_y);
        [of_seconds[0], of_seconds[1]] = split::<S>(of_seconds[0], along_y);
    }
    if let Some(&along_z) = fractions.get(2) {
        for row in 0..2 {
            [of_rows[row], of_rows[row + 2]] = split::<S>(of_rows[row], along_z);
            [of_seconds[row], of_seconds[row + 2]] = split::<S>(of_seconds[row], along_z);
        }
    }
    for row in 0..1 << (AXES - 1) {
        weights[row].set_wide(simd, at, (of_rows[row] - of_seconds[row]) | of_seconds[row] << 16);
    }
}

/// What is left of a weight, and the fraction that is taken from it.
#[inline(always)]
fn split<S: Simd>(weight: WideInts<S>, fraction: WideInts<S>) -> [WideInts<S>; 2] {
    // Both fit in the low half of a word, and this product is quicker than that of words.
    let product: WideInts<S> = weight.bitcast::<S::i16s>().pairwise_dot_product(fraction.bitcast::<S::i16s>());
    let taken = (product + WHOLE / 2) >> FRACTION_BITS;
    [weight - taken, taken]
}

/// The two texels of each row, where they need not lie side by side nor the rows a stride apart.
#[inline(always)]
fn wrapped_rows<S: Simd, const AXES: usize>(
    simd: S,
    &Reading { sampler, level, .. }: &Reading,
    offsets: &mut Register,
    footing: &Footing,
    at: usize,
) -> [Row<S>; MOST_ROWS] {
    let (start, zero) = (offsets.wide_words(simd, at), WideWords::<S>::splat(simd, 0));
    let (mut steps, mut rows) = ([zero; 3], [[zero; 2]; MOST_ROWS]);
    for (axis, &Axis { size, stride, .. }) in level.axes[..AXES].iter().enumerate() {
        steps[axis] = match sampler.wrap[axis] {
            Wrap::Repeat => zero + stride as u32 - (footing.wraps[axis].wide_words(simd, at) & (size * stride) as u32),
            _ if size > 1 => zero + stride as u32,
            _ => zero,
        };
    }
    let row_starts = [start, start + steps[1], start + steps[2], start + steps[1] + steps[2]];
    for row in 0..1 << (AXES - 1) {
        let mut texels = [zero; 2];
        for (texel, offset) in texels.iter_mut().zip([row_starts[row], row_starts[row] + steps[0]]) {
            offsets.set_wide(simd, at, offset);
            *texel = Places::new(simd, level.bytes, offsets, at).words(simd);
        }
        let [first, second] = texels;
        rows[row] = [first & 0xffff | second << 16, first >> 16 | second & 0xffff_0000];
    }
    rows
}

/// One byte of two texels, each times its weight.
#[inline(always)]
fn weighed<S: Simd>(row: Row<S>, byte: usize, weights: WideWords<S>) -> WideInts<S> {
    let bytes: S::u16s = row[byte / 2].bitcast();
    let bytes = if byte.is_multiple_of(2) { bytes & 0xff } else { bytes >> 8 };
    bytes.cast_signed().pairwise_dot_product(weights.bitcast::<S::i16s>())
}
