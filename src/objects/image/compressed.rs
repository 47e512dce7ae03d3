//! Keeping the blocks of a compressed image and its decoded texels in step.

use super::{Image, Region};
use crate::{
    objects::{OutOfMemory, Storage},
    pixel::{Component, Compression, InternalFormat},
};
use std::mem;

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
        if let Some(compression) = self.format.compression {
            self.renew(texels.in_blocks(compression), true);
        }
    }

    /// Gives the texels of new `blocks` their values. Leaves an uncompressed image alone.
    pub fn decode(&mut self, blocks: Region) {
        self.renew(blocks, false);
    }

    /// Gets ready to be read and written as `format`, which is in its view class.
    pub fn prepare_for(&mut self, format: &InternalFormat) -> Result<(), OutOfMemory> {
        if let Some(blocks) = &self.blocks
            && self.decodes_unlike(format)
            && self.other_sign.is_none()
        {
            let all = Region::whole(blocks.size);
            self.other_sign = Some(Box::new(Storage::zeroed(self.bytes.len())?));
            self.decode(all);
        }
        Ok(())
    }

    /// Becomes an image of a format that it is prepared for.
    #[inline]
    pub fn recast(&mut self, format: &'static InternalFormat) {
        if self.other_sign.is_some() && self.decodes_unlike(format) {
            self.swap_signs();
        }
        self.format = format;
    }

    /// Its texels in a format that it is prepared for.
    #[inline]
    pub fn bytes_as(&self, format: &InternalFormat) -> &Storage {
        self.other_sign.as_deref().filter(|_| self.decodes_unlike(format)).unwrap_or(&self.bytes)
    }

    fn decodes_unlike(&self, format: &InternalFormat) -> bool {
        self.format.compression != format.compression
    }

    fn swap_signs(&mut self) {
        if let Some(other) = &mut self.other_sign {
            mem::swap(&mut self.bytes, other);
        }
    }

    #[inline(never)]
    fn renew(&mut self, region: Region, encodes: bool) {
        let Some(compression) = self.format.compression else { return };
        let renew = if compression.is_wide() { Self::renew_as::<u16> } else { Self::renew_as::<u8> };
        renew(self, compression, region, encodes);
        if self.other_sign.is_some() {
            self.swap_signs();
            renew(self, compression.with_other_sign(), region, false);
            self.swap_signs();
        }
    }

    /// Decodes each block into the texels that it covers. If it `encodes`, it first makes the block of those.
    fn renew_as<T: Component>(&mut self, compression: Compression, region: Region, encodes: bool) {
        let Some(mut blocks) = self.blocks.take() else { return };
        let ([width, height, _], mut texels) = (compression.footprint(), [[T::FULL; 4]; Compression::MAX_TEXELS]);
        for (y, z) in region.rows() {
            let start @ [first, row, layer] = region.row(y, z);
            let bytes = blocks.span_mut(start, region.size[0]).chunks_exact_mut(compression.block_bytes());
            for (column, block) in (first..).zip(bytes) {
                let origin = [column * width, row * height, layer];
                let size = [width.min(self.size[0] - origin[0]), height.min(self.size[1] - origin[1]), 1];
                if encodes {
                    T::encode(compression, &self.patch(Region { origin, size }), block);
                }
                T::decode(compression, block, &mut texels);
                self.set_rows(Region { origin, size }, texels.chunks_exact(width));
            }
        }
        self.blocks = Some(blocks);
    }

    /// Where the image ends inside the block, its texels repeat.
    fn patch<T: Component>(&self, covered: Region) -> [[T; 4]; 16] {
        let ([width, height, _], channels) = (covered.size, self.format.layout.fields().len());
        let mut patch = [[T::FULL; 4]; 16];
        for (y, row) in (0..height).cycle().zip(patch.chunks_exact_mut(4)) {
            let span: &[T] = bytemuck::cast_slice(self.span(covered.row(y, 0), width));
            for (to, from) in row.iter_mut().zip(span.chunks_exact(channels).cycle()) {
                *to = std::array::from_fn(|channel| from.get(channel).copied().unwrap_or(T::FULL));
            }
        }
        patch
    }

    fn set_rows<'a, T: Component>(&mut self, covered: Region, rows: impl Iterator<Item = &'a [[T; 4]]>) {
        fn narrow<T: Copy, const CHANNELS: usize>(row: &[[T; 4]], span: &mut [T]) {
            let texels = span.as_chunks_mut::<CHANNELS>().0;
            texels.iter_mut().zip(row).for_each(|(to, from)| to.copy_from_slice(&from[..CHANNELS]));
        }
        let ([width, height, _], channels) = (covered.size, self.format.layout.fields().len());
        for (y, row) in rows.take(height).enumerate() {
            let span = bytemuck::cast_slice_mut(self.span_mut(covered.row(y, 0), width));
            match channels {
                1 => narrow::<T, 1>(row, span),
                2 => narrow::<T, 2>(row, span),
                3 => narrow::<T, 3>(row, span),
                _ => narrow::<T, 4>(row, span),
            }
        }
    }
}
