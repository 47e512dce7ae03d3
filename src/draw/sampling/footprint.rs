//! How much of a texture each lookup covers, and so which levels it reads, with which filter, and in how many places.

use super::sampler::Sampler;
use crate::draw::lanes::*;
use crate::draw::state::MAX_LOD_BIAS;
use crate::objects::texture::{Filter, Target};
use crate::shader::{BLOCKS, Blocks, Detail, Register, Sample, Values};

/// The invocations that take part in a lookup.
pub struct Lanes {
    pub blocks: Blocks,
    /// By block, then by bit.
    pub used: [u8; BLOCKS],
}

impl Lanes {
    #[inline(always)]
    pub fn mask<S: Simd>(&self, simd: S, block: usize) -> Mask<S> {
        Mask::from_bitmask(simd, self.used[block % BLOCKS].into())
    }
}

#[derive(Default)]
pub struct Footprints {
    /// Whether all lanes read the base level with one filter, so that the next two fields are not filled.
    is_same_for_all: bool,
    level: Register,
    half: Register,
    pub any_linear: bool,
    /// Unless this is 1, the two fields below say how the probes of anisotropic filtering lie.
    pub most_probes: usize,
    probe_count: Register,
    pub probe_step: [Register; 3],
}

const UNUSED: f32 = -2.0;
static HALVES: Register = Register([[0.5; _]; _]);

impl Footprints {
    /// From the base level, with a fraction between two. Far from all in lanes that must read nothing.
    #[inline(always)]
    pub fn levels(&self) -> Values<'_> {
        if self.is_same_for_all { Values::All(0.0) } else { Values::Each(&self.level) }
    }

    /// If `any_linear`: half a texel in lanes that filter linearly, and otherwise 0.
    #[inline(always)]
    pub fn halves(&self) -> &Register {
        if self.is_same_for_all { &HALVES } else { &self.half }
    }

    /// Returns the levels in use, by bit.
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        sampler: &Sampler,
        sample: &Sample<Values>,
        at: [&Register; 3],
        lanes: &Lanes,
    ) -> u32 {
        let half = |is_linear| if is_linear { 0.5 } else { 0.0 };
        let [magnified, minified, zero, unused] =
            splat_each(simd, [half(sampler.magnifies_linearly), half(sampler.minifies_linearly), 0.0, UNUSED]);
        self.is_same_for_all = !sampler.needs_detail && sampler.target != Target::Cube;
        if !sampler.needs_detail {
            if !self.is_same_for_all {
                for block in lanes.blocks.iter() {
                    self.level.set(block, lanes.mask(simd, block).select(zero, unused));
                    self.half.set(block, magnified);
                }
            }
            (self.any_linear, self.most_probes) = (sampler.magnifies_linearly, 1);
            return 1;
        }
        let picks_one = matches!(sampler.min_filter, Filter::NearestMipmapNearest | Filter::LinearMipmapNearest);
        let (scales, [least, greatest]) = (sampler.level(0, 0).axes.map(|axis| axis.scale), sampler.detail_limits);
        let (mut lowest, mut highest, mut any_half, mut most_probes) =
            (splat(simd, f32::MAX), zero, zero, splat(simd, 1.0));
        for block in lanes.blocks.iter() {
            let is_used = lanes.mask(simd, block);
            let mut is_stretched = Mask::splat(simd, false);
            let unbiased = if let Detail::Level(level) = sample.detail {
                level.get(simd, block)
            } else {
                let gradients = gradients(simd, sample, at, sampler.axes, block);
                let squares = [square_in_texels(gradients[0], scales), square_in_texels(gradients[1], scales)];
                let mut longest = squares[0].max(squares[1]).min(f32::MAX);
                if sampler.max_anisotropy > 1.0 {
                    let stretch = is_used.select(stretch(squares, sampler.max_anisotropy), splat(simd, 1.0));
                    let count = self.spread_probes(block, stretch, squares[0].simd_gt(squares[1]), gradients);
                    (most_probes, is_stretched) = (count.max(most_probes), count.simd_gt(1.0));
                    longest /= stretch * stretch;
                }
                log2(longest) * 0.5
            };
            let bias = if let Detail::Bias(bias) = sample.detail { bias.get(simd, block) } else { zero };
            // The specification's λ.
            let detail =
                (unbiased + (bias + sampler.bias).max(-MAX_LOD_BIAS).min(MAX_LOD_BIAS)).max(least).min(greatest);
            let level = detail.max(0.0).min(sampler.last_level);
            let level = is_used.select(if picks_one { (level - 0.5).ceil() } else { level }, unused);
            let half = (detail.simd_gt(0.0) | is_stretched).select(minified, magnified);
            (lowest, highest) = (is_used.select(level, lowest).min(lowest), level.max(highest));
            any_half = half.max(any_half);
            self.level.set(block, level);
            self.half.set(block, half);
        }
        (self.any_linear, self.most_probes) = (any_half.simd_gt(0.0).any_true(), most_probes.reduce_max() as usize);
        let (first, last) = (lowest.reduce_min().min(sampler.last_level) as u32, highest.ceil().reduce_max() as u32);
        u32::MAX << first & !(u32::MAX << (last + 1))
    }

    /// Lays probes along the longer gradient, so that together they just cover it. Returns their count.
    #[inline(always)]
    fn spread_probes<S: Simd>(
        &mut self,
        block: usize,
        stretch: Floats<S>,
        x_is_longer: Mask<S>,
        [along_x, along_y]: [Triple<S>; 2],
    ) -> Floats<S> {
        // Rounding alone must not double the work.
        const SLACK: f32 = 1.0 / 128.0;
        let (count, zero) = ((stretch - SLACK).ceil(), splat(stretch.simd, 0.0));
        let part = (stretch - 1.0) / (stretch * (count - 1.0));
        for (axis, step) in self.probe_step.iter_mut().enumerate() {
            step.set(block, count.simd_gt(1.0).select(x_is_longer.select(along_x[axis], along_y[axis]) * part, zero));
        }
        self.probe_count.set(block, count);
        count
    }

    /// How many steps a probe lies from the centre, and its share of the result.
    #[inline(always)]
    pub fn probe<S: Simd>(&self, simd: S, index: usize, block: usize) -> (Floats<S>, Floats<S>) {
        let (count, index) = (self.probe_count.get(simd, block), splat(simd, index as f32));
        (index - (count - 1.0) * 0.5, index.simd_lt(count).select(splat(simd, 1.0) / count, splat(simd, 0.0)))
    }
}

/// How the first `axes` coordinates change along x and along y.
#[inline(always)]
fn gradients<S: Simd>(
    simd: S,
    sample: &Sample<Values>,
    at: [&Register; 3],
    axes: usize,
    block: usize,
) -> [Triple<S>; 2] {
    let mut gradients = [[splat(simd, 0.0); 3]; 2];
    for (axis, coordinate) in at.iter().enumerate() {
        if axis < axes {
            [gradients[0][axis], gradients[1][axis]] = match &sample.detail {
                Detail::Gradients { along_x, along_y } => {
                    [along_x[axis].get(simd, block), along_y[axis].get(simd, block)]
                }
                _ => derivatives(coordinate.get(simd, block)),
            };
        }
    }
    gradients
}

#[inline(always)]
fn square_in_texels<S: Simd>([s, t, r]: Triple<S>, scales: [f32; 3]) -> Floats<S> {
    let [u, v, w] = [s * scales[0], t * scales[1], r * scales[2]];
    u * u + v * v + w * w
}

/// How many times longer than wide a footprint is taken to be. Less than a texel of width gains nothing.
#[inline(always)]
fn stretch<S: Simd>([first, second]: [Floats<S>; 2], limit: f32) -> Floats<S> {
    (first.max(second) / first.min(second).max(1.0)).sqrt().max(1.0).min(limit)
}

/// Exact for powers of two, and otherwise within 2e-7 and the result's own rounding. Zero gives -127.
#[inline(always)]
fn log2<S: Simd>(value: Floats<S>) -> Floats<S> {
    use std::f32::consts::{FRAC_1_SQRT_2, LOG2_E};
    let bits: Ints<S> = value.abs().bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: Floats<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let (square, term) = (ratio * ratio, |power: f32| 2.0 / power * LOG2_E);
    let series = ((square * term(7.0) + term(5.0)) * square + term(3.0)) * square + term(1.0);
    exponent.to_float::<Floats<S>>() + ratio * series
}
