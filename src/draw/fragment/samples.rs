//! The samples of a multisampled framebuffer. The stages that touch a buffer run once for each sample, whose buffers
//! are images of their own. The program runs once for each pixel, unless samples are shaded one by one.

use super::band::Band;
use super::queue::{Block, Queue};
use crate::draw::lanes::*;
use crate::objects::{SAMPLE_POSITIONS, SAMPLES};
use crate::shader::{Register, Values};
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
        if let Some(sample) = self.shaded_sample {
            return stage(self, &mut bands[sample]);
        }
        let pixels = self.blocks;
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
        self.blocks = pixels;
        self.remove_uncovered();
    }

    /// Removes the fragments that have no sample left.
    #[inline(always)]
    fn remove_uncovered(&mut self) {
        for (block, covered) in self.blocks[..self.len].iter_mut().zip(&self.covered) {
            block.live &= covered.iter().fold(0, |any, lanes| any | lanes);
        }
    }

    /// Leaves of the `pixels` only one sample, at which they then lie.
    pub fn isolate_sample(&mut self, sample: usize, pixels: &[Block], covered: &[[u8; SAMPLES]]) {
        (self.len, self.shaded_sample) = (0, Some(sample));
        for (pixel, covered) in pixels.iter().zip(covered).filter(|(_, covered)| covered[sample] != 0) {
            let (live, corner) = (covered[sample], pixel.corner + sample_offset(sample));
            self.blocks[self.len] = Block { live, corner, ..*pixel };
            self.covered[self.len] = std::array::from_fn(|each| if each == sample { live } else { 0 });
            self.len += 1;
        }
    }

    /// Removes the samples whose bit is clear.
    pub fn mask_samples(&mut self, mask: u8) {
        for sample in set_bits((!mask & ((1 << SAMPLES) - 1)).into()) {
            self.covered.iter_mut().for_each(|covered| covered[sample] = 0);
            self.remove_uncovered();
        }
    }

    /// The same with a mask for each fragment.
    pub fn mask_each(&mut self, masks: Values) {
        for (index, covered) in self.covered[..self.len].iter_mut().enumerate() {
            for (sample, lanes) in covered.iter_mut().enumerate() {
                let bit = |lane: usize| (masks.word(index * LANES + lane) >> sample & 1) << lane;
                *lanes &= (0..LANES).map(bit).sum::<u32>() as u8;
            }
        }
        self.remove_uncovered();
    }

    /// Gives each fragment the samples that it covers, by bit.
    pub fn find_masks(&self, masks: &mut Register) {
        for (words, covered) in masks.all_words_mut().chunks_exact_mut(LANES).zip(&self.covered[..self.len]) {
            for (lane, word) in words.iter_mut().enumerate() {
                *word = covered.iter().rev().fold(0, |mask, lanes| mask << 1 | u32::from(lanes >> lane & 1));
            }
        }
    }

    /// Moves from the `centres` of a block's pixels to the first covered sample of each that is partly covered.
    #[inline(always)]
    pub fn centroids<S: Simd>(&self, simd: S, index: usize, centres: [Floats<S>; 2]) -> [Floats<S>; 2] {
        let covered = self.covered[index];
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
        queue.remove_uncovered();
    }
);
