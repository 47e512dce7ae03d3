//! Images with several samples for each texel. The slices of each sample follow those of the one before.

use super::{Image, Region};
use crate::{
    objects::{OutOfMemory, Storage},
    pixel::{self, InternalFormat},
};

/// How many samples each texel of a multisampled image has.
pub const SAMPLES: usize = 4;
/// Where each lies, from the lower left corner of its pixel.
pub const SAMPLE_POSITIONS: [[f32; 2]; SAMPLES] = [[0.375, 0.125], [0.875, 0.375], [0.125, 0.625], [0.625, 0.875]];

impl Image {
    /// An image of zeros with no border.
    pub fn with_samples(
        format: &'static InternalFormat,
        size: [usize; 3],
        is_multisampled: bool,
    ) -> Result<Self, OutOfMemory> {
        if !is_multisampled {
            return Self::new(format, size, [0; 3]);
        }
        let bytes = Storage::zeroed(Self::byte_size(format, size, true).ok_or(OutOfMemory)?)?;
        Ok(Self { size, is_multisampled, bytes, ..Self::empty(format) })
    }

    /// 1 or `SAMPLES`.
    #[inline]
    pub fn samples(&self) -> usize {
        if self.is_multisampled { SAMPLES } else { 1 }
    }

    /// As queries give it, with 0 for an image that is not multisampled.
    pub fn reported_samples(&self) -> usize {
        if self.is_multisampled { SAMPLES } else { 0 }
    }

    /// From one sample of a texel to the next.
    #[inline]
    pub fn sample_bytes(&self) -> usize {
        self.offset([0, 0, self.size[2]])
    }

    /// The coordinates at which `span` and `offset` find one sample of a texel.
    #[inline]
    pub fn at_sample(&self, [x, y, z]: [usize; 3], sample: usize) -> [usize; 3] {
        [x, y, sample * self.size[2] + z]
    }

    /// Fills `to` with the texels from `at` along x, each made of its samples as `pixel::resolve` does.
    pub fn resolve_span(&self, at: [usize; 3], linear: bool, to: &mut [u8]) {
        let width = to.len() / self.format.layout.bytes();
        let samples = std::array::from_fn(|sample| self.span(self.at_sample(at, sample), width));
        pixel::resolve(self.format, linear, samples, to);
    }

    /// Fills `to`, which has this format and one sample, with the texels from `origin` on as a window shows them.
    pub fn resolve_into(&self, origin: [usize; 3], to: &mut Self) {
        let region = Region { origin, size: to.size };
        for (y, z) in region.rows() {
            self.resolve_span(region.row(y, z), true, to.span_mut([0, y, z], region.size[0]));
        }
    }

    /// A copy of `region` as a window shows it.
    #[cold]
    pub fn resolved(&self, region: Region) -> Result<Self, OutOfMemory> {
        let mut part = Self::new(self.format, region.size, [0; 3])?;
        self.resolve_into(region.origin, &mut part);
        Ok(part)
    }

    /// Gives every sample the value of its texel in `from`, which has this layout and size and one sample.
    pub fn spread(&mut self, from: &Self) {
        self.bytes.chunks_exact_mut(from.bytes.len().max(1)).for_each(|sample| sample.copy_from_slice(&from.bytes));
    }
}
