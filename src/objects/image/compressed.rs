//! Keeping the blocks of a compressed image and its decoded texels in step.

use super::{Image, Region};
use crate::pixel::{Compression, Patch};

const SIDE: usize = Compression::SIDE;

impl Region {
    /// The blocks that the region touches. It starts at the corner of one.
    pub fn in_blocks(self) -> Self {
        Self { origin: Compression::size_in_blocks(self.origin), size: Compression::size_in_blocks(self.size) }
    }

    /// Whether the region is made of whole blocks of a compressed image that has the size `bounds`.
    pub fn is_whole_blocks(self, bounds: [usize; 3]) -> bool {
        (0..2).all(|axis| {
            let (start, length) = (self.origin[axis], self.size[axis]);
            start % SIDE == 0 && (length % SIDE == 0 || start + length == bounds[axis])
        })
    }
}

impl Image {
    /// Encodes new texels, and replaces them with what their blocks decode to. Leaves an uncompressed image alone.
    #[inline]
    pub fn encode(&mut self, texels: Region) {
        if self.blocks.is_some() {
            self.encode_blocks(texels);
        }
    }

    #[inline(never)]
    fn encode_blocks(&mut self, texels: Region) {
        self.each_block(texels.in_blocks(), |image, compression, block, covered| {
            compression.encode(&image.patch(covered), block);
            image.set_patch(covered, &compression.decode(block));
        });
    }

    /// Gives the texels of new `blocks` their values. Leaves an uncompressed image alone.
    pub fn decode(&mut self, blocks: Region) {
        self.each_block(blocks, |image, compression, block, covered| {
            image.set_patch(covered, &compression.decode(block));
        });
    }

    /// Visits the bytes of each block, with the texels that it covers.
    fn each_block(&mut self, region: Region, visit: impl Fn(&mut Self, Compression, &mut [u8], Region)) {
        let (Some(compression), Some(mut blocks)) = (self.format.compression, self.blocks.take()) else { return };
        for (y, z) in region.rows() {
            let start @ [first, row, layer] = region.row(y, z);
            let bytes = blocks.span_mut(start, region.size[0]).chunks_exact_mut(compression.block_bytes());
            for (column, block) in (first..).zip(bytes) {
                let origin = [column * SIDE, row * SIDE, layer];
                let size = [SIDE.min(self.size[0] - origin[0]), SIDE.min(self.size[1] - origin[1]), 1];
                visit(self, compression, block, Region { origin, size });
            }
        }
        self.blocks = Some(blocks);
    }

    /// Where the image ends inside the block, its texels repeat.
    fn patch(&self, covered: Region) -> Patch {
        let ([width, height, _], channels) = (covered.size, self.format.layout.bytes());
        let mut patch = Patch::default();
        for (y, row) in (0..height).cycle().zip(patch.chunks_exact_mut(SIDE)) {
            for (to, from) in row.iter_mut().zip(self.span(covered.row(y, 0), width).chunks_exact(channels).cycle()) {
                *to = std::array::from_fn(|channel| from.get(channel).copied().unwrap_or(u8::MAX));
            }
        }
        patch
    }

    fn set_patch(&mut self, covered: Region, patch: &Patch) {
        fn narrow<const CHANNELS: usize>(row: &[[u8; 4]], span: &mut [u8]) {
            let texels = span.as_chunks_mut::<CHANNELS>().0;
            texels.iter_mut().zip(row).for_each(|(to, from)| to.copy_from_slice(&from[..CHANNELS]));
        }
        let ([width, height, _], channels) = (covered.size, self.format.layout.bytes());
        for (y, row) in patch.chunks_exact(SIDE).take(height).enumerate() {
            let span = self.span_mut(covered.row(y, 0), width);
            match channels {
                1 => narrow::<1>(row, span),
                2 => narrow::<2>(row, span),
                3 => narrow::<3>(row, span),
                _ => narrow::<4>(row, span),
            }
        }
    }
}
