//! The samples of a multisampled framebuffer. The program runs once for each pixel; the stages that touch a buffer run
//! once for each sample, whose buffers are images of their own.

use super::band::Band;
use super::queue::Queue;
use crate::draw::lanes::*;
use crate::objects::{SAMPLE_POSITIONS, SAMPLES};
use crate::shader::Register;
use glam::Vec2;

/// From the centre of its pixel.
#[inline(always)]
pub fn sample_offset(sample: usize) -> Vec2 {
    Vec2::from(SAMPLE_POSITIONS[sample]) - 0.5
}

impl Queue {
    /// Runs a stage for each of `bands`, on blocks that hold just that sample. The stage may remove fragments. Unless
    /// the samples are `spread`, they all lie at the centre.
    #[inline(always)]
    pub fn for_each_sample(&mut self, bands: &mut [Band], spread: bool, mut stage: impl FnMut(&mut Self, &mut Band)) {
        if let [band] = bands {
            return stage(self, band);
        }
        let mut pixels = self.blocks;
        for (sample, band) in bands.iter_mut().enumerate() {
            let offset = if spread { sample_offset(sample) } else { Vec2::ZERO };
            for ((block, pixel), covered) in self.blocks[..self.len].iter_mut().zip(&pixels).zip(&self.covered) {
                (block.live, block.corner) = (pixel.live & covered[sample], pixel.corner + offset);
            }
            stage(self, band);
            for (block, covered) in self.blocks[..self.len].iter().zip(&mut self.covered) {
                covered[sample] = block.live;
            }
        }
        for (pixel, covered) in pixels[..self.len].iter_mut().zip(&self.covered) {
            pixel.live = covered.iter().fold(0, |any, lanes| any | lanes);
        }
        self.blocks = pixels;
    }

    /// Removes the samples whose bit is clear.
    pub fn mask_samples(&mut self, mask: u8) {
        for sample in set_bits((!mask & ((1 << SAMPLES) - 1)).into()) {
            self.covered.iter_mut().for_each(|covered| covered[sample] = 0);
        }
    }

    /// The way from the origin of a block's setup to the first covered sample of each pixel, or to its centre if all or
    /// none are covered.
    #[inline(always)]
    pub fn centroids<S: Simd>(&self, simd: S, index: usize) -> [Floats<S>; 2] {
        let (centres, covered) = (self.blocks[index].offsets(simd), self.covered[index]);
        let (whole, mut offsets) = (covered.iter().fold(u8::MAX, |all, lanes| all & lanes), centres);
        for sample in (0..SAMPLES).rev() {
            let lanes = Mask::from_bitmask(simd, (covered[sample] & !whole).into());
            for axis in 0..2 {
                offsets[axis] = lanes.select(centres[axis] + sample_offset(sample)[axis], offsets[axis]);
            }
        }
        offsets
    }
}

vectorised!(
    /// Keeps the share of each pixel's samples that is nearest to its alpha.
    pub fn cover_by_alpha<S: Simd>(simd: S, alpha: &Register, queue: &mut Queue) {
        for (index, covered) in queue.covered[..queue.len].iter_mut().enumerate() {
            for (sample, lanes) in covered.iter_mut().enumerate() {
                *lanes &= alpha.get(simd, index).simd_ge((sample as f32 + 0.5) / SAMPLES as f32).to_bitmask() as u8;
            }
        }
    }
);
