//! Answers a program's lookups.

use super::bound::Samplers;
use super::bytes::{self, Reading};
use super::cube::{self, OnFace};
use super::filter::{self, Filtering, Joining, Sums};
use super::footprint::{Footprints, HALVES, Lanes};
use super::sampler::{Decoder, Sampler, TexelSource, one};
use super::taps::{self, Probe, Taps};
use super::wide::whole_vectors;
use super::{four_texels, level_query, seams, unfiltered};
use crate::draw::lanes::*;
use crate::pixel::simd;
use crate::shader::{
    BLOCKS, Blocks, Detail, Executable, Operand, Operands, Register, Sample, TexelType, Textures, Values, get_four,
};
use bytemuck::Zeroable;

/// The textures of one program, during one run.
pub struct Sampling<'a> {
    pub program: &'a Executable,
    pub samplers: &'a Samplers<'a>,
    /// For each sampler of the program: an index into `samplers`, unless its texture is incomplete.
    pub sampled: &'a [Option<u32>],
    /// By block: the lanes, by bit, whose results can make a difference. The others serve only for derivatives.
    pub needed: &'a [u8; BLOCKS],
    pub scratch: &'a mut Scratch,
}

/// It takes memory only once something is sampled.
#[derive(Default)]
pub struct Scratch(Option<Box<Memory>>);

/// It is too large for the stack of a host's thread, so it starts as zeros on the heap.
#[derive(Zeroable)]
struct Memory {
    on_face: OnFace,
    probing: Probing,
    four_texels: four_texels::Scratch,
}

#[derive(Zeroable)]
struct Probing {
    footprints: Footprints,
    /// For coordinates that are in no register.
    spare: [Register; 3],
    at: [Register; 3],
    taps: Taps,
    filter: filter::Scratch,
    bytes: bytes::Scratch,
}

impl Textures for Sampling<'_> {
    #[inline(always)]
    fn sample(
        &mut self,
        sample: &Sample<Operand>,
        operands: &Operands,
        blocks: Blocks,
        channels: u8,
        results: &mut [Register; 4],
    ) {
        let Some(index) = self.sampled[sample.sampler] else {
            let is_integer = self.program.samplers[sample.sampler].kind.texel != TexelType::Float;
            let colour = match (sample.detail, [0.0, 0.0, 0.0, one(is_integer)]) {
                (Detail::Size(_), _) => [0.0; 4],
                (Detail::Gather { channel, .. }, colour) => [colour[usize::from(channel)]; 4],
                (_, colour) => colour,
            };
            return results
                .iter_mut()
                .zip(colour)
                .for_each(|(result, value)| result.assign(blocks, Values::All(value)));
        };
        let mut spare = None;
        let sampler = self.samplers.get(index, &mut spare);
        let memory = self.scratch.0.get_or_insert_with(bytemuck::zeroed_box);
        let lookup = &Lookup { sampler, sample, operands, blocks, channels };
        let filters = matches!(sample.detail, Detail::Bias(_) | Detail::Level(_) | Detail::Gradients { .. });
        // Both go on at the best vector level, which the stages around programs do not use.
        match sampler.channel_bytes {
            Some(channel_bytes) if filters && sampler.reads_base_alone() => {
                read_base(lookup, channel_bytes, &mut memory.probing, results);
            }
            _ => look_up_widely(lookup, self.needed, memory, results),
        }
    }
}

struct Lookup<'a> {
    sampler: &'a Sampler<'a>,
    sample: &'a Sample<Operand>,
    operands: &'a Operands<'a>,
    blocks: Blocks,
    channels: u8,
}

/// The commonest lookup, which has so little to do that choosing levels and lanes for it would take as long.
#[inline(never)]
fn read_base(lookup: &Lookup, channel_bytes: [u8; 4], probing: &mut Probing, results: &mut [Register; 4]) {
    let (&Lookup { sampler, sample, operands, blocks, channels }, Probing { spare, bytes, .. }) = (lookup, probing);
    // The axes that the texture lacks are not read.
    let mut at = [&HALVES; 3];
    for ((at, &operand), spare) in at.iter_mut().zip(&sample.coordinates).zip(spare).take(sampler.axes) {
        *at = operands.read(operand).stored(spare, whole_vectors(blocks).end());
    }
    let probe = &Probe { at, offset: sample.offset, halves: sampler.magnifies_linearly.then_some(&HALVES) };
    let reading = &Reading { sampler, level: &sampler.base, probe, blocks, share: None };
    let fetched = sampler.fetched_for(channels);
    simd::dispatch!(simd => {
        bytes::read(simd, reading, channel_bytes, fetched, bytes, results);
        swizzle(simd, sampler, blocks, channels, results);
    });
}

#[inline(never)]
fn look_up_widely(lookup: &Lookup, needed: &[u8; BLOCKS], memory: &mut Memory, results: &mut [Register; 4]) {
    let (sample, mut lanes) = (&lookup.operands.read_all(lookup.sample), Lanes::new(lookup.blocks, *needed));
    simd::dispatch!(simd => {
        // A mask that is the same for all and false has skipped its branch, or makes no difference.
        if let Values::Each(_) = sample.mask {
            lanes = lanes.filter(
                #[inline(always)]
                |block| sample.mask.mask(simd, block),
            );
        }
        look_up(simd, lookup.sampler, sample, &lanes, lookup.channels, memory, results);
    });
}

#[inline(always)]
fn look_up<S: Simd>(
    simd: S,
    sampler: &Sampler,
    sample: &Sample<Values>,
    lanes: &Lanes,
    channels: u8,
    Memory { on_face, probing, four_texels }: &mut Memory,
    results: &mut [Register; 4],
) {
    let sums = &mut Sums { registers: results, channels: sampler.fetched_for(channels) };
    match sample.detail {
        Detail::Size(levels) => return unfiltered::measure(simd, sampler, levels, lanes, results),
        Detail::Query => return level_query::answer(simd, sampler, sample, lanes, on_face, results),
        Detail::Gather { channel, offset } => {
            let gather = four_texels::Gather { sampler, sample, lanes, channel, offset, wanted: channels };
            let tools = four_texels::Tools { on_face, taps: &mut probing.taps, filter: &mut probing.filter };
            return four_texels::gather(simd, gather, tools, four_texels, results);
        }
        _ if sums.channels == 0 => {}
        Detail::Fetch(levels) => {
            let Probing { taps, filter, .. } = probing;
            sums.clear(lanes.blocks);
            for level in set_bits(unfiltered::levels_in_use(simd, sampler, levels, lanes)) {
                unfiltered::locate(simd, sampler, &sample.coordinates, levels, level, lanes, taps);
                let (level, joining) = (sampler.level(0, level), Joining::Unmixed);
                let filtering = &Filtering { sampler, level, is_linear: false, reference: None, joining };
                match sampler.channel_bytes {
                    _ if taps.blocks.is_empty() => {}
                    Some(channel_bytes) => {
                        bytes::add_texels(simd, level, taps, channel_bytes, sums.channels, sums.registers)
                    }
                    None => filter::add(simd, filtering, taps, filter, sums),
                }
            }
        }
        _ if !sampler.target.is_cubic() => add_face(simd, sampler, 0, sample, lanes, probing, sums),
        _ => {
            sums.clear(lanes.blocks);
            for face in set_bits(cube::faces_in_use(simd, sample, lanes)) {
                let (sample, lanes) = on_face.aim(simd, sample, lanes, face);
                add_face(simd, sampler, face, &sample, &lanes, probing, sums);
            }
        }
    }
    swizzle(simd, sampler, lanes.blocks, channels, results);
}

/// Turns the channels that were fetched into red, green, blue and alpha.
#[inline(always)]
fn swizzle<S: Simd>(simd: S, sampler: &Sampler, blocks: Blocks, channels: u8, results: &mut [Register; 4]) {
    let channels = channels & sampler.swizzled;
    let is_moved = |channel: usize| matches!(sampler.swizzle[channel], TexelSource::Fetched(_));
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
        let Probing { footprints, spare: [first, second, third], at, taps, filter, bytes } = probing;
        let extent = |axis: usize| if axis < sampler.target.axes() { lanes.blocks.end() } else { 0 };
        let [s, t, r] = sample.coordinates;
        let centre = [s.stored(first, extent(0)), t.stored(second, extent(1)), r.stored(third, extent(2))];
        let levels = footprints.measure(simd, sampler, sample, centre, lanes);
        let is_cube = sampler.target.is_cubic();
        let joining = match sampler.decoder {
            _ if !is_cube && levels.is_power_of_two() && footprints.most_probes == 1 => Joining::Alone,
            Decoder::Integer => Joining::Unmixed,
            _ => Joining::Weighted,
        };
        if joining != Joining::Alone && !is_cube {
            sums.clear(lanes.blocks);
        }
        let (halves, reference) = (footprints.halves(), sampler.comparison.map(|_| sample.reference));
        let has_one_filter = halves.is_none() || sampler.minifies_linearly && sampler.magnifies_linearly;
        let channel_bytes = sampler.channel_bytes.filter(|_| has_one_filter);
        for index in 0..footprints.most_probes {
            let mut probe = Probe { at: centre, offset: sample.offset, halves };
            if footprints.most_probes > 1 {
                for (axis, at) in at[..sampler.axes].iter_mut().enumerate() {
                    footprints.place_probe(simd, index, axis, centre[axis], lanes, at);
                    probe.at[axis] = at;
                }
            }
            for number in set_bits(levels) {
                match joining {
                    Joining::Alone => taps.blocks = lanes.blocks,
                    _ => footprints.share_out(simd, number, index, lanes, taps),
                }
                let level = sampler.level(face, number);
                if let Some(channel_bytes) = channel_bytes {
                    let share = (joining != Joining::Alone).then_some(&taps.share);
                    let reading = &Reading { sampler, level, probe: &probe, blocks: taps.blocks, share };
                    bytes::read(simd, reading, channel_bytes, sums.channels, bytes, sums.registers);
                    continue;
                }
                let filtering = &Filtering { sampler, level, is_linear: halves.is_some(), reference, joining };
                taps::locate(simd, sampler, level, &probe, taps);
                filter::add(simd, filtering, taps, filter, sums);
                if sampler.is_seamless {
                    seams::add_neighbours(simd, filtering, face, number, &probe, taps, sums);
                }
            }
        }
    }
);
