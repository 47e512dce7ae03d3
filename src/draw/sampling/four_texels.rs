//! `textureGather`. Each of the four texels is read as the nearest to its own centre, so that wrapping, borders and
//! comparisons are those of every other lookup.

use super::cube::{self, OnFace};
use super::filter::{self, Filtering, Joining, Sums};
use super::footprint::Lanes;
use super::sampler::{Axis, Sampler, TexelSource};
use super::taps::{self, Probe, Taps};
use crate::draw::lanes::*;
use crate::objects::texture::Wrap;
use crate::shader::{Register, Sample, Values};
use std::borrow::Cow;

/// For each result: how far its texel lies from the lower left one.
const CORNERS: [[f32; 2]; 4] = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];

#[derive(bytemuck::Zeroable)]
pub struct Scratch {
    /// Of one corner's texels: in an image, and as directions in a seamless cube.
    centres: [Register; 2],
    directions: [Register; 3],
    reading: Reading,
}

#[derive(bytemuck::Zeroable)]
struct Reading {
    /// For coordinates that are in no register.
    spare: [Register; 3],
    fetched: [Register; 4],
}

#[derive(Clone, Copy)]
pub struct Gather<'a> {
    pub sampler: &'a Sampler<'a>,
    pub sample: &'a Sample<Values<'a>>,
    pub lanes: &'a Lanes,
    /// After the swizzle.
    pub channel: u8,
    pub offset: [Values<'a>; 2],
    /// By bit: the results that will be read.
    pub wanted: u8,
}

/// The memory that other lookups use too.
pub struct Tools<'a> {
    pub on_face: &'a mut OnFace,
    pub taps: &'a mut Taps,
    pub filter: &'a mut filter::Scratch,
}

vectorised!(
    pub fn gather<S: Simd>(simd: S, gather: Gather, tools: Tools, scratch: &mut Scratch, results: &mut [Register; 4]) {
        let (Gather { sampler, sample, lanes, .. }, Tools { on_face, taps, filter }) = (gather, tools);
        let Scratch { centres, directions, reading } = scratch;
        let channel = match sampler.swizzle[usize::from(gather.channel)] {
            TexelSource::Fetched(channel) => channel,
            TexelSource::Constant(value) => {
                return results.iter_mut().for_each(|result| result.assign(lanes.blocks, Values::All(value)));
            }
        };
        let reader = &mut Reader { sampler: &reaching_borders(sampler), channel, taps, filter, reading };
        for index in set_bits(gather.wanted.into()) {
            let corner = CORNERS[index];
            if !sampler.target.is_cubic() {
                reader.read(simd, 0, &gather.centred(simd, sample, lanes, corner, centres), lanes);
            } else if sampler.is_seamless {
                gather.aim_across_seams(simd, corner, on_face, centres, directions);
                let sample = &Sample { coordinates: directions.each_ref().map(Values::Each), ..*sample };
                for face in set_bits(cube::faces_in_use(simd, sample, lanes)) {
                    let (sample, lanes) = on_face.aim(simd, sample, lanes, face);
                    reader.read(simd, face, &sample, &lanes);
                }
            } else {
                for face in set_bits(cube::faces_in_use(simd, sample, lanes)) {
                    let (sample, lanes) = on_face.aim(simd, sample, lanes, face);
                    reader.read(simd, face, &gather.centred(simd, &sample, &lanes, corner, centres), &lanes);
                }
            }
            results[index].assign(lanes.blocks, Values::Each(&reader.reading.fetched[channel]));
        }
    }
);

/// Under `GL_CLAMP` a linear filter reaches the border, which a lookup of the nearest texel would not.
fn reaching_borders<'a>(sampler: &'a Sampler<'a>) -> Cow<'a, Sampler<'a>> {
    if sampler.is_seamless || !sampler.wrap.contains(&Wrap::Clamp) {
        return Cow::Borrowed(sampler);
    }
    let wrap = sampler.wrap.map(|wrap| if wrap == Wrap::Clamp { Wrap::ClampToBorder } else { wrap });
    Cow::Owned(Sampler { wrap, ..sampler.clone() })
}

impl Gather<'_> {
    /// A lookup in one image, moved to the centre of the texel at `corner`.
    #[inline(always)]
    fn centred<'a, S: Simd>(
        &self,
        simd: S,
        sample: &Sample<Values<'a>>,
        lanes: &Lanes,
        corner: [f32; 2],
        centres: &'a mut [Register; 2],
    ) -> Sample<Values<'a>> {
        for (axis, centres) in centres.iter_mut().enumerate() {
            let Axis { size, scale, .. } = self.sampler.base.axes[axis];
            for block in lanes.blocks.iter() {
                let mut position = sample.coordinates[axis].get(simd, block) * scale;
                if self.sampler.wrap[axis] == Wrap::Clamp {
                    position = position.max(0.0).min(size as f32);
                }
                let offset: Floats<S> = self.offset[axis].get(simd, block).bitcast::<Ints<S>>().to_float();
                centres.set(block, ((position - 0.5).floor() + offset + (corner[axis] + 0.5)) / scale);
            }
        }
        Sample { coordinates: [Values::Each(&centres[0]), Values::Each(&centres[1]), sample.coordinates[2]], ..*sample }
    }

    /// Finds the direction of each texel at `corner`, on whichever face it lies.
    #[inline(always)]
    fn aim_across_seams<S: Simd>(
        &self,
        simd: S,
        corner: [f32; 2],
        on_face: &mut OnFace,
        centres: &mut [Register; 2],
        directions: &mut [Register; 3],
    ) {
        for face in set_bits(cube::faces_in_use(simd, self.sample, self.lanes)) {
            let (sample, lanes) = on_face.aim(simd, self.sample, self.lanes, face);
            let [s, t, _] = self.centred(simd, &sample, &lanes, corner, centres).coordinates;
            for block in lanes.blocks.iter() {
                let direction = cube::direction(simd, face, [s.get(simd, block), t.get(simd, block)]);
                for (register, value) in directions.iter_mut().zip(direction) {
                    register.set(block, lanes.mask(simd, block).select(value, register.get(simd, block)));
                }
            }
        }
    }
}

/// Reads one channel of the nearest texels in the base level.
struct Reader<'a> {
    sampler: &'a Sampler<'a>,
    channel: usize,
    taps: &'a mut Taps,
    filter: &'a mut filter::Scratch,
    reading: &'a mut Reading,
}

impl Reader<'_> {
    /// Leaves the other lanes alone.
    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, face: usize, sample: &Sample<Values>, lanes: &Lanes) {
        let (sampler, Reading { spare: [first, second, third], fetched }) = (self.sampler, &mut *self.reading);
        let ([s, t, r], end) = (sample.coordinates, lanes.blocks.end());
        let at = [s.stored(first, end), t.stored(second, end), r.stored(third, end)];
        self.taps.blocks = lanes.blocks;
        for block in lanes.blocks.iter() {
            self.taps.share.set(block, lanes.mask(simd, block).select(splat(simd, 1.0), splat(simd, 0.0)));
        }
        let (level, reference) = (sampler.level(face, 0), sampler.comparison.map(|_| sample.reference));
        taps::locate(simd, sampler, level, &Probe { at, offset: [0; 3], halves: None }, self.taps);
        let filtering = &Filtering { sampler, level, is_linear: false, reference, joining: Joining::Unmixed };
        let sums = &mut Sums { registers: fetched, channels: 1 << self.channel };
        filter::add(simd, filtering, self.taps, self.filter, sums);
    }
}
