//! How much of a texture each lookup covers, and so which levels it reads, with which filter, and in how many places.

use super::sampler::Sampler;
use super::taps::Taps;
use super::wide::*;
use crate::draw::lanes::*;
use crate::draw::state::MAX_LOD_BIAS;
use crate::objects::texture::Filter;
use crate::shader::{BLOCKS, Blocks, Detail, Register, Sample, Values};

/// The invocations that take part in a lookup.
pub struct Lanes {
    /// Whole vectors of them, at any width.
    pub blocks: Blocks,
    /// By block, then by bit.
    used: [u8; BLOCKS],
}

impl Lanes {
    /// Those of `used` in `blocks`.
    #[inline(always)]
    pub fn new(blocks: Blocks, mut used: [u8; BLOCKS]) -> Self {
        let whole = whole_vectors(blocks);
        Blocks(whole.0 & !blocks.0).iter().for_each(|block| used[block] = 0);
        Self { blocks: whole, used }
    }

    /// Keeps those for which `test` holds. It takes a block.
    #[inline(always)]
    pub fn filter<S: Simd>(&self, mut test: impl FnMut(usize) -> Mask<S>) -> Self {
        let mut used = self.used;
        let blocks = self.blocks.filter(
            #[inline(always)]
            |block| {
                used[block % BLOCKS] &= test(block).to_bitmask() as u8;
                used[block % BLOCKS] != 0
            },
        );
        Self { blocks: whole_vectors(blocks), used }
    }

    #[inline(always)]
    pub fn mask<S: Simd>(&self, simd: S, block: usize) -> Mask<S> {
        Mask::from_bitmask(simd, self.used[block % BLOCKS].into())
    }

    #[inline(always)]
    pub fn wide_mask<S: Simd>(&self, simd: S, at: usize) -> WideMask<S> {
        let pair = u16::from_le_bytes(self.used.as_chunks().0[at / (2 * LANES) % (BLOCKS / 2)]);
        WideMask::<S>::from_bitmask(simd, (pair >> (at % (2 * LANES))).into())
    }
}

#[derive(bytemuck::Zeroable)]
pub struct Footprints {
    /// Whether all lanes read the base level with one filter, so that the next two fields are not filled.
    is_same_for_all: bool,
    /// From the base level, with a fraction between two. Far from all in lanes that must read nothing.
    level: Register,
    half: Register,
    any_linear: bool,
    /// Unless this is 1, the two fields below say how the probes of anisotropic filtering lie.
    pub most_probes: usize,
    probe_count: Register,
    probe_step: [Register; 3],
}

const UNUSED: f32 = -2.0;
/// `Probe::halves` where all lanes filter linearly.
pub static HALVES: Register = Register([[0.5; _]; _]);

type WideTriple<S> = [WideFloats<S>; 3];

impl Footprints {
    /// See `Probe::halves`.
    #[inline(always)]
    pub fn halves(&self) -> Option<&Register> {
        self.any_linear.then_some(if self.is_same_for_all { &HALVES } else { &self.half })
    }

    /// Returns the levels in use, by bit.
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        sampler: &Sampler,
        sample: &Sample<Values>,
        centre: [&Register; 3],
        lanes: &Lanes,
    ) -> u32 {
        self.is_same_for_all = sampler.reads_base_alone();
        if self.is_same_for_all {
            (self.any_linear, self.most_probes) = (sampler.magnifies_linearly, 1);
            return 1;
        }
        measure_each(simd, self, sampler, sample, centre, lanes)
    }

    /// Finds the blocks that read a level in one probe, and the share that it has in their results.
    #[inline(always)]
    pub fn share_out<S: Simd>(&self, simd: S, level: usize, probe: usize, lanes: &Lanes, taps: &mut Taps) {
        let (mut blocks, zero, one) = (0, wide_splat(simd, 0.0), wide_splat(simd, 1.0));
        for at in vectors(simd, lanes.blocks) {
            let mut share = (one - (self.level.wide(simd, at) - level as f32).abs()).max(zero);
            if self.most_probes > 1 {
                let count = self.probe_count.wide(simd, at);
                share = count.simd_gt(probe as f32).select(share / count, zero);
            }
            taps.share.set_wide(simd, at, share);
            blocks |= blocks_at(simd, at, share.simd_gt(zero).any_true());
        }
        taps.blocks = Blocks(blocks);
    }

    /// Gives the coordinate along `axis` of one of the probes.
    #[inline(always)]
    pub fn place_probe<S: Simd>(
        &self,
        simd: S,
        probe: usize,
        axis: usize,
        centre: &Register,
        lanes: &Lanes,
        placed: &mut Register,
    ) {
        for at in vectors(simd, lanes.blocks) {
            let steps = (-self.probe_count.wide(simd, at) + 1.0) * 0.5 + probe as f32;
            placed.set_wide(simd, at, centre.wide(simd, at) + self.probe_step[axis].wide(simd, at) * steps);
        }
    }

    /// Lays probes along the longer gradient, so that together they just cover it. Returns their count.
    #[inline(always)]
    fn spread_probes<S: Simd>(
        &mut self,
        simd: S,
        at: usize,
        stretch: WideFloats<S>,
        x_is_longer: WideMask<S>,
        [along_x, along_y]: [WideTriple<S>; 2],
    ) -> WideFloats<S> {
        // Rounding alone must not double the work.
        const SLACK: f32 = 1.0 / 128.0;
        let (count, zero) = ((stretch - SLACK).ceil(), wide_splat(simd, 0.0));
        let part = (stretch - 1.0) / (stretch * (count - 1.0));
        for (axis, step) in self.probe_step.iter_mut().enumerate() {
            let longer = x_is_longer.select(along_x[axis], along_y[axis]);
            step.set_wide(simd, at, count.simd_gt(1.0).select(longer * part, zero));
        }
        self.probe_count.set_wide(simd, at, count);
        count
    }
}

vectorised!(
    fn measure_each<S: Simd>(
        simd: S,
        footprints: &mut Footprints,
        sampler: &Sampler,
        sample: &Sample<Values>,
        centre: [&Register; 3],
        lanes: &Lanes,
    ) -> u32 {
        // The usual lookup gets a loop that makes no choices.
        match (sample.detail, sampler.axes) {
            (detail @ Detail::Bias(Values::All(_)), 2) if sampler.needs_detail && sampler.max_anisotropy == 1.0 => {
                let way = Way { detail, axes: 2, max_anisotropy: 1.0 };
                measure_as(simd, footprints, sampler, way, centre, lanes)
            }
            (detail, axes) => {
                let detail = if sampler.needs_detail { detail } else { Detail::Level(Values::All(0.0)) };
                let way = Way { detail, axes, max_anisotropy: sampler.max_anisotropy };
                measure_as(simd, footprints, sampler, way, centre, lanes)
            }
        }
    }
);

/// How the level of detail is found.
#[derive(Clone, Copy)]
struct Way<'a> {
    detail: Detail<Values<'a>>,
    axes: usize,
    max_anisotropy: f32,
}

#[inline(always)]
fn measure_as<S: Simd>(
    simd: S,
    footprints: &mut Footprints,
    sampler: &Sampler,
    way: Way,
    centre: [&Register; 3],
    lanes: &Lanes,
) -> u32 {
    let (zero, one, unused) = (wide_splat(simd, 0.0), wide_splat(simd, 1.0), wide_splat(simd, UNUSED));
    let magnified = wide_splat(simd, if sampler.magnifies_linearly { 0.5 } else { 0.0 });
    let minified = wide_splat(simd, if sampler.minifies_linearly { 0.5 } else { 0.0 });
    let picks_one = matches!(sampler.min_filter, Filter::NearestMipmapNearest | Filter::LinearMipmapNearest);
    let (scales, [least, greatest]) = (sampler.base.axes.map(|axis| axis.scale), sampler.detail_limits);
    let (mut lowest, mut highest, mut any_half, mut most_probes) = (wide_splat(simd, f32::MAX), zero, zero, one);
    for at in vectors(simd, lanes.blocks) {
        let is_used = lanes.wide_mask(simd, at);
        let mut is_stretched = WideMask::<S>::splat(simd, false);
        let unbiased = match way.detail {
            Detail::Level(level) => level.wide(simd, at),
            _ => {
                let gradients = gradients(simd, way, centre, at);
                let squares = [
                    square_in_texels(gradients[0], scales, way.axes),
                    square_in_texels(gradients[1], scales, way.axes),
                ];
                let mut longest = squares[0].max(squares[1]).min(f32::MAX);
                if way.max_anisotropy > 1.0 {
                    let stretch = is_used.select(stretch(squares, way.max_anisotropy), one);
                    let count = footprints.spread_probes(simd, at, stretch, squares[0].simd_gt(squares[1]), gradients);
                    (most_probes, is_stretched) = (count.max(most_probes), count.simd_gt(1.0));
                    longest /= stretch * stretch;
                }
                log2(simd, longest) * 0.5
            }
        };
        let bias = if let Detail::Bias(bias) = way.detail { bias.wide(simd, at) } else { zero };
        // The specification's λ.
        let detail = (unbiased + (bias + sampler.bias).max(-MAX_LOD_BIAS).min(MAX_LOD_BIAS)).max(least).min(greatest);
        let level = detail.max(0.0).min(sampler.last_level);
        let level = is_used.select(if picks_one { (level - 0.5).ceil() } else { level }, unused);
        let half = (detail.simd_gt(0.0) | is_stretched).select(minified, magnified);
        (lowest, highest) = (is_used.select(level, lowest).min(lowest), level.max(highest));
        any_half = is_used.select(half, zero).max(any_half);
        footprints.level.set_wide(simd, at, level);
        footprints.half.set_wide(simd, at, half);
    }
    footprints.any_linear = any_half.simd_gt(0.0).any_true();
    footprints.most_probes = most_probes.reduce_max() as usize;
    let (first, last) = (lowest.reduce_min().min(sampler.last_level) as u32, highest.ceil().reduce_max() as u32);
    u32::MAX << first & !(u32::MAX << (last + 1))
}

/// How the coordinates change along x and along y.
#[inline(always)]
fn gradients<S: Simd>(simd: S, way: Way, centre: [&Register; 3], at: usize) -> [WideTriple<S>; 2] {
    let zeros = [wide_splat(simd, 0.0); 2];
    let s = gradient(simd, way, centre, 0, at);
    let t = if way.axes > 1 { gradient(simd, way, centre, 1, at) } else { zeros };
    let r = if way.axes > 2 { gradient(simd, way, centre, 2, at) } else { zeros };
    [[s[0], t[0], r[0]], [s[1], t[1], r[1]]]
}

#[inline(always)]
fn gradient<S: Simd>(simd: S, way: Way, centre: [&Register; 3], axis: usize, at: usize) -> [WideFloats<S>; 2] {
    match &way.detail {
        Detail::Gradients { along_x, along_y } => [along_x[axis].wide(simd, at), along_y[axis].wide(simd, at)],
        _ => centre[axis].wide_derivatives(simd, at),
    }
}

#[inline(always)]
pub fn square_in_texels<S: Simd, V: SimdFloat<S, Element = f32>>(
    [s, t, r]: [V; 3],
    scales: [f32; 3],
    axes: usize,
) -> V {
    let [u, v, w] = [s * scales[0], t * scales[1], r * scales[2]];
    if axes > 2 { u * u + v * v + w * w } else { u * u + v * v }
}

/// How many times longer than wide a footprint is taken to be. Less than a texel of width gains nothing.
#[inline(always)]
pub fn stretch<S: Simd, V: SimdFloat<S, Element = f32>>([first, second]: [V; 2], limit: f32) -> V {
    (first.max(second) / first.min(second).max(1.0)).sqrt().max(1.0).min(limit)
}

/// Exact for powers of two, and otherwise within 2e-7 and the result's own rounding. Zero gives -127.
#[inline(always)]
pub fn log2<S: Simd>(_: S, value: WideFloats<S>) -> WideFloats<S> {
    use std::f32::consts::{FRAC_1_SQRT_2, LOG2_E};
    let bits: WideInts<S> = value.abs().bitcast();
    let exponent = (bits - FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let mantissa: WideFloats<S> = (bits - (exponent << 23)).bitcast();
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let (square, term) = (ratio * ratio, |power: f32| 2.0 / power * LOG2_E);
    let series = ((square * term(7.0) + term(5.0)) * square + term(3.0)) * square + term(1.0);
    exponent.to_float::<WideFloats<S>>() + ratio * series
}
