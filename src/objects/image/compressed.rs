//! Keeping the blocks of a compressed image and its decoded texels in step.

use super::{Image, Region};
use crate::pixel::{Compression, Patch};

impl Region {
    /// The blocks that the region touches. It starts at the corner of one.
    pub fn in_blocks(self, compression: Compression) -> Self {
        Self { origin: compression.size_in_blocks(self.origin), size: compression.size_in_blocks(self.size) }
    }

    /// Whether the region is made of whole blocks of a compressed image that has the size `bounds`.
    pub fn is_whole_blocks(self, compression: Compression, bounds: [usize; 3]) -> bool {
        (0..2).all(|axis| {
            let (start, length, side) = (self.origin[axis], self.size[axis], compression.footprint()[axis]);
            start % side == 0 && (length % side == 0 || start + length == bounds[axis])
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
        let Some(compression) = self.format.compression else { return };
        self.renew(texels.in_blocks(compression), |image, block, covered| {
            compression.encode(&image.patch(covered), block)
        });
    }

    /// Gives the texels of new `blocks` their values. Leaves an uncompressed image alone.
    pub fn decode(&mut self, blocks: Region) {
        self.renew(blocks, |_, _, _| {});
    }

    /// Lets `change` write each block, given the texels that it covers, and then decodes it into those.
    fn renew(&mut self, region: Region, change: impl Fn(&Self, &mut [u8], Region)) {
        let (Some(compression), Some(mut blocks)) = (self.format.compression, self.blocks.take()) else { return };
        let ([width, height, _], mut texels) = (compression.footprint(), [[0; 4]; Compression::MAX_TEXELS]);
        for (y, z) in region.rows() {
            let start @ [first, row, layer] = region.row(y, z);
            let bytes = blocks.span_mut(start, region.size[0]).chunks_exact_mut(compression.block_bytes());
            for (column, block) in (first..).zip(bytes) {
                let origin = [column * width, row * height, layer];
                let size = [width.min(self.size[0] - origin[0]), height.min(self.size[1] - origin[1]), 1];
                change(self, block, Region { origin, size });
                compression.decode(block, &mut texels);
                self.set_rows(Region { origin, size }, texels.chunks_exact(width));
            }
        }
        self.blocks = Some(blocks);
    }

    /// Where the image ends inside the block, its texels repeat.
    fn patch(&self, covered: Region) -> Patch {
        let ([width, height, _], channels) = (covered.size, self.format.layout.bytes());
        let mut patch = Patch::default();
        for (y, row) in (0..height).cycle().zip(patch.chunks_exact_mut(4)) {
            for (to, from) in row.iter_mut().zip(self.span(covered.row(y, 0), width).chunks_exact(channels).cycle()) {
                *to = std::array::from_fn(|channel| from.get(channel).copied().unwrap_or(u8::MAX));
            }
        }
        patch
    }

    fn set_rows<'a>(&mut self, covered: Region, rows: impl Iterator<Item = &'a [[u8; 4]]>) {
        fn narrow<const CHANNELS: usize>(row: &[[u8; 4]], span: &mut [u8]) {
            let texels = span.as_chunks_mut::<CHANNELS>().0;
            texels.iter_mut().zip(row).for_each(|(to, from)| to.copy_from_slice(&from[..CHANNELS]));
        }
        let ([width, height, _], channels) = (covered.size, self.format.layout.bytes());
        for (y, row) in rows.take(height).enumerate() {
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
