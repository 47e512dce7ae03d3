//! Answers a program's lookups.

use super::cube::{self, OnFace};
use super::filter::Filtering;
use super::footprint::{Footprints, Lanes};
use super::sampler::{Sampler, TexelSource, one};
use super::taps::{self, Probe, Taps};
use super::{seams, unfiltered};
use crate::draw::lanes::*;
use crate::objects::texture::Target;
use crate::shader::{BLOCKS, Blocks, Detail, Executable, Register, Sample, TexelType, Textures, Values, get_four};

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
    probing: Probing,
}

#[derive(Default)]
struct Probing {
    footprints: Footprints,
    /// For coordinates that are in no register.
    spare: [Register; 3],
    at: [Register; 3],
    share: Register,
    taps: Taps,
}

/// Where the channels of a lookup are summed, as the sampler's decoder gives them.
struct Sums<'a> {
    registers: &'a mut [Register; 4],
    /// Those after them are not wanted.
    channels: usize,
}

impl Textures for Sampling<'_> {
    #[inline(always)]
    fn sample<S: Simd>(
        &mut self,
        simd: S,
        sample: &Sample<Values>,
        blocks: Blocks,
        channels: u8,
        results: &mut [Register; 4],
    ) {
        let Some(index) = self.sampled[sample.sampler] else {
            let is_integer = self.program.samplers[sample.sampler].kind.texel != TexelType::Float;
            let colour = [0.0, 0.0, 0.0, one(is_integer)];
            return results
                .iter_mut()
                .zip(colour)
                .for_each(|(result, value)| result.assign(blocks, Values::All(value)));
        };
        let (sampler, memory) = (&self.samplers[index as usize], self.scratch.0.get_or_insert_with(new_memory));
        look_up(simd, sampler, sample, &mut Lanes { blocks, used: *self.needed }, channels, memory, results);
    }
}

/// Apart, so that its callers need no stack for it.
#[inline(never)]
fn new_memory() -> Box<Memory> {
    Box::default()
}

vectorised!(
    fn look_up<S: Simd>(
        simd: S,
        sampler: &Sampler,
        sample: &Sample<Values>,
        lanes: &mut Lanes,
        channels: u8,
        memory: &mut Memory,
        results: &mut [Register; 4],
    ) {
        // A mask that is the same for all and false has skipped its branch, or makes no difference.
        if let Values::Each(_) = sample.mask {
            lanes.blocks = lanes.blocks.filter(
                #[inline(always)]
                |block| {
                    lanes.used[block % BLOCKS] &= sample.mask.mask(simd, block).to_bitmask() as u8;
                    lanes.used[block % BLOCKS] != 0
                },
            );
        }
        let sums = &mut Sums { registers: results, channels: sampler.decoded_for(channels) };
        match sample.detail {
            Detail::Size(levels) => return unfiltered::measure(simd, sampler, levels, lanes, results),
            _ if sums.channels == 0 => {}
            Detail::Fetch(levels) => unfiltered::fetch(simd, sampler, &sample.coordinates, levels, lanes, results),
            _ if sampler.target != Target::Cube => add_face(simd, sampler, 0, sample, lanes, &mut memory.probing, sums),
            _ => {
                sums.clear(lanes);
                for face in set_bits(cube::faces_in_use(simd, sample, lanes)) {
                    let (sample, lanes) = memory.on_face.aim(simd, sample, lanes, face);
                    add_face(simd, sampler, face, &sample, &lanes, &mut memory.probing, sums);
                }
            }
        }
        swizzle(simd, sampler, lanes.blocks, channels, results);
    }
);

/// Turns the decoder's channels into red, green, blue and alpha.
#[inline(always)]
fn swizzle<S: Simd>(simd: S, sampler: &Sampler, blocks: Blocks, channels: u8, results: &mut [Register; 4]) {
    let is_moved = |channel: usize| matches!(sampler.swizzle[channel], TexelSource::Fetched(from) if from != channel);
    if set_bits(channels.into()).any(is_moved) {
        for block in blocks.iter() {
            let fetched = get_four(simd, results.each_ref(), block);
            for (result, source) in results.iter_mut().zip(&sampler.swizzle) {
                if let TexelSource::Fetched(from) = *source {
                    result.set(block, fetched[from % 4]);
                }
            }
        }
    }
    for channel in set_bits(channels.into()) {
        if let TexelSource::Constant(value) = sampler.swizzle[channel] {
            results[channel].assign(blocks, Values::All(value));
        }
    }
}

vectorised!(
    fn add_face<S: Simd>(
        simd: S,
        sampler: &Sampler,
        face: usize,
        sample: &Sample<Values>,
        lanes: &Lanes,
        probing: &mut Probing,
        sums: &mut Sums,
    ) {
        let Probing { footprints, spare, at, share, taps } = probing;
        let [first, second, third] = spare;
        let extent = |axis: usize| if axis < sampler.target.axes() { lanes.blocks.end() } else { 0 };
        let [s, t, r] = sample.coordinates;
        let centre = [s.stored(first, extent(0)), t.stored(second, extent(1)), r.stored(third, extent(2))];
        let levels = footprints.measure(simd, sampler, sample, centre, lanes);
        let is_alone = sampler.target != Target::Cube && levels.is_power_of_two() && footprints.most_probes == 1;
        if !is_alone && sampler.target != Target::Cube {
            sums.clear(lanes);
        }
        for index in 0..footprints.most_probes {
            let mut probe = Probe {
                at: centre,
                offset: sample.offset,
                reference: sample.reference,
                share: Values::All(1.0),
                footprints,
                channels: sums.channels,
                is_alone,
            };
            if footprints.most_probes > 1 {
                for block in lanes.blocks.iter() {
                    let (steps, own_share) = footprints.probe(simd, index, block);
                    share.set(block, own_share);
                    for (axis, at) in at[..sampler.axes].iter_mut().enumerate() {
                        let step = footprints.probe_step[axis].get(simd, block);
                        at.set(block, centre[axis].get(simd, block) + step * steps);
                    }
                }
                probe.share = Values::Each(share);
                (0..sampler.axes).for_each(|axis| probe.at[axis] = &at[axis]);
            }
            for level in set_bits(levels) {
                taps.start(simd, &probe, lanes, level);
                taps::locate(simd, sampler, sampler.level(face, level), &probe, taps);
                Filtering { sampler, level: sampler.level(face, level), probe: &probe, taps }
                    .add_to(simd, sums.registers);
                if sampler.is_seamless && footprints.any_linear {
                    seams::add_neighbours(simd, sampler, face, level, &probe, taps, sums.registers);
                }
            }
        }
    }
);

impl Sums<'_> {
    #[inline(always)]
    fn clear(&mut self, lanes: &Lanes) {
        for sum in &mut self.registers[..self.channels] {
            sum.assign(lanes.blocks, Values::All(0.0));
        }
    }
}
