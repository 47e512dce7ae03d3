//! Answers a program's lookups.

use super::cube::{self, OnFace};
use super::filter::{self, Probe, Taps};
use super::footprint::{Footprints, Lanes};
use super::sampler::{Sampler, TexelSource, one};
use super::{seams, unfiltered};
use crate::draw::lanes::*;
use crate::objects::texture::Target;
use crate::shader::{BLOCKS, Detail, Executable, Register, Sample, TexelType, Textures, Values};
use std::ops::Range;

/// The textures of one program, during one run.
pub struct Sampling<'a> {
    pub program: &'a Executable,
    pub samplers: &'a [Sampler<'a>],
    /// For each sampler of the program: an index into `samplers`, unless its texture is incomplete.
    pub sampled: &'a [Option<u32>],
    /// By block: the lanes, by bit, whose results can make a difference. The others serve only for derivatives.
    pub needed: &'a [u8; BLOCKS],
    pub scratch: &'a mut Scratch,
}

/// It takes memory only once something is sampled.
#[derive(Default)]
pub struct Scratch(Option<Box<Memory>>);

#[derive(Default)]
struct Memory {
    on_face: OnFace,
    filtering: Filtering,
}

#[derive(Default)]
struct Filtering {
    footprints: Footprints,
    probe_at: [Register; 3],
    probe_share: Register,
    taps: Taps,
    /// With the channels as the sampler's decoder gives them.
    sums: [Register; 4],
}

impl Textures for Sampling<'_> {
    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, sample: &Sample<Values>, blocks: Range<usize>) -> [Values<'_>; 4] {
        let Some(index) = self.sampled[sample.sampler] else {
            let is_integer = self.program.samplers[sample.sampler].kind.texel != TexelType::Float;
            return [0.0, 0.0, 0.0, one(is_integer)].map(Values::All);
        };
        let (sampler, memory) = (&self.samplers[index as usize], self.scratch.0.get_or_insert_with(new_memory));
        look_up(simd, sampler, sample, Lanes { blocks, used: *self.needed }, memory);
        if let Detail::Size(_) = sample.detail {
            return memory.filtering.sums.each_ref().map(Values::Each);
        }
        sampler.swizzle.map(|source| match source {
            TexelSource::Fetched(channel) => Values::Each(&memory.filtering.sums[channel]),
            TexelSource::Constant(value) => Values::All(value),
        })
    }
}

/// Apart, so that its callers need no stack for it.
#[inline(never)]
fn new_memory() -> Box<Memory> {
    Box::default()
}

vectorised!(
    fn look_up<S: Simd>(simd: S, sampler: &Sampler, sample: &Sample<Values>, needed: Lanes, memory: &mut Memory) {
        let (mut lanes, Memory { on_face, filtering }) = (needed, memory);
        // A mask that is the same for all and false has skipped its branch, or makes no difference.
        if let Values::Each(_) = sample.mask {
            for block in lanes.blocks.clone() {
                lanes.used[block % BLOCKS] &= sample.mask.mask(simd, block).to_bitmask() as u8;
            }
        }
        match sample.detail {
            Detail::Size(levels) => return unfiltered::measure(simd, sampler, levels, &lanes, &mut filtering.sums),
            Detail::Fetch(levels) => {
                return unfiltered::fetch(simd, sampler, &sample.coordinates, levels, &lanes, &mut filtering.sums);
            }
            _ if sampler.target != Target::Cube => return add_face(simd, sampler, 0, sample, &lanes, filtering),
            _ => {}
        }
        clear(&mut filtering.sums, &lanes);
        for face in set_bits(cube::faces_in_use(simd, sample, &lanes)) {
            let (sample, lanes) = on_face.aim(simd, sample, &lanes, face);
            add_face(simd, sampler, face, &sample, &lanes, filtering);
        }
    }
);

vectorised!(
    fn add_face<S: Simd>(
        simd: S,
        sampler: &Sampler,
        face: usize,
        sample: &Sample<Values>,
        lanes: &Lanes,
        filtering: &mut Filtering,
    ) {
        let Filtering { footprints, probe_at, probe_share, taps, sums } = filtering;
        let levels = footprints.measure(simd, sampler, sample, lanes);
        let is_alone = sampler.target != Target::Cube && levels.is_power_of_two() && footprints.most_probes == 1;
        if !is_alone && sampler.target != Target::Cube {
            clear(sums, lanes);
        }
        for index in 0..footprints.most_probes {
            let mut probe = Probe {
                at: sample.coordinates,
                offset: sample.offset,
                reference: sample.reference,
                share: Values::All(1.0),
                footprints,
                is_alone,
            };
            if footprints.most_probes > 1 {
                for block in lanes.blocks.clone() {
                    let (steps, share) = footprints.probe(simd, index, block);
                    probe_share.set(block, share);
                    for (axis, at) in probe_at[..sampler.axes].iter_mut().enumerate() {
                        let step = footprints.probe_step[axis].get(simd, block);
                        at.set(block, sample.coordinates[axis].get(simd, block) + step * steps);
                    }
                }
                probe.share = Values::Each(probe_share);
                (0..sampler.axes).for_each(|axis| probe.at[axis] = Values::Each(&probe_at[axis]));
            }
            for level in set_bits(levels) {
                taps.start(simd, &probe, lanes, level);
                filter::add_level(simd, sampler, sampler.level(face, level), &probe, taps, sums);
                if sampler.is_seamless && footprints.any_linear {
                    seams::add_neighbours(simd, sampler, face, level, &probe, taps, sums);
                }
            }
        }
    }
);

#[inline(always)]
fn clear(sums: &mut [Register; 4], lanes: &Lanes) {
    for sum in sums {
        sum.assign(lanes.blocks.clone(), Values::All(0.0));
    }
}
