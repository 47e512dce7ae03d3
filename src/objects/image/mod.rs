//! A block of texels: one level of a texture, a renderbuffer, or one buffer of a window.

mod compressed;
mod samples;

pub use samples::{SAMPLE_POSITIONS, SAMPLES};

use super::{OutOfMemory, Storage};
use crate::pixel::InternalFormat;

/// A box of stored texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub origin: [usize; 3],
    pub size: [usize; 3],
}

impl Region {
    #[inline]
    pub fn whole(size: [usize; 3]) -> Self {
        Self { origin: [0; 3], size }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.size[0] == 0 || self.size[1] == 0 || self.size[2] == 0
    }

    /// The `y` and `z` of each row, counted from the region's corner.
    #[inline]
    pub fn rows(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let [_, height, depth] = if self.is_empty() { [0; 3] } else { self.size };
        (0..depth).flat_map(move |z| (0..height).map(move |y| (y, z)))
    }

    #[inline]
    pub fn moved(self, by: [usize; 3]) -> Self {
        Self { origin: std::array::from_fn(|axis| self.origin[axis] + by[axis]), ..self }
    }

    /// The first texel of a row.
    #[inline]
    pub fn row(&self, y: usize, z: usize) -> [usize; 3] {
        [self.origin[0], self.origin[1] + y, self.origin[2] + z]
    }
}

/// Texels in rows from the bottom up and slices from the front, with no gaps.
pub struct Image {
    pub format: &'static InternalFormat,
    /// Width, height and depth, borders included.
    pub size: [usize; 3],
    /// The border's width along each axis: 0 or 1, and 0 along axes that the texture does not filter.
    pub border: [usize; 3],
    /// If so, `bytes` holds one whole image after the other, one for each sample.
    pub is_multisampled: bool,
    /// For a compressed format, what `blocks` decode to.
    pub bytes: Storage,
    /// For a compressed format, an image with one texel for each block. Whoever changes one of the two then calls
    /// `encode` or `decode`.
    pub blocks: Option<Box<Image>>,
    /// What `blocks` decode to with the other sign, once a view has asked for that.
    pub other_sign: Option<Box<Storage>>,
}

impl Image {
    /// An image of zeros.
    pub fn new(format: &'static InternalFormat, size: [usize; 3], border: [usize; 3]) -> Result<Self, OutOfMemory> {
        let bytes = Storage::zeroed(Self::byte_size(format, size, false).ok_or(OutOfMemory)?)?;
        let mut image = Self { size, border, bytes, ..Self::empty(format) };
        if let (Some(compression), Some(block_format)) = (format.compression, format.block_format()) {
            let mut blocks = Self::new(block_format, compression.size_in_blocks(size), border)?;
            if let Some(blank) = compression.blank_block() {
                blocks.bytes.chunks_exact_mut(blank.len()).for_each(|block| block.copy_from_slice(blank));
            }
            image.blocks = Some(Box::new(blocks));
        }
        Ok(image)
    }

    /// The memory that such an image takes, if it is within the limit.
    pub fn byte_size(format: &InternalFormat, size: [usize; 3], is_multisampled: bool) -> Option<usize> {
        let texel = format.layout.bytes() * if is_multisampled { SAMPLES } else { 1 };
        size.into_iter().try_fold(texel, usize::checked_mul).filter(|&n| n <= Storage::MAX_BYTES)
    }

    /// An image with no texels.
    pub fn empty(format: &'static InternalFormat) -> Self {
        let (bytes, blocks, other_sign) = Default::default();
        Self { format, size: [0; 3], border: [0; 3], is_multisampled: false, bytes, blocks, other_sign }
    }

    pub fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// The size without borders.
    pub fn inner_size(&self) -> [usize; 3] {
        std::array::from_fn(|axis| self.size[axis] - 2 * self.border[axis])
    }

    #[inline]
    pub fn row_bytes(&self) -> usize {
        self.size[0] * self.format.layout.bytes()
    }

    /// Where a texel starts in `bytes`. Coordinates count from the first stored texel, border or not.
    #[inline]
    pub fn offset(&self, [x, y, z]: [usize; 3]) -> usize {
        ((z * self.size[1] + y) * self.size[0] + x) * self.format.layout.bytes()
    }

    /// `width` texels from `at` along x.
    #[inline]
    pub fn span(&self, at: [usize; 3], width: usize) -> &[u8] {
        &self.bytes[self.offset(at)..][..width * self.format.layout.bytes()]
    }

    #[inline]
    pub fn span_mut(&mut self, at: [usize; 3], width: usize) -> &mut [u8] {
        let start = self.offset(at);
        &mut self.bytes[start..][..width * self.format.layout.bytes()]
    }

    /// A copy of `region`, with all its samples, as an image of its own.
    pub fn extract(&self, region: Region) -> Result<Self, OutOfMemory> {
        let mut part = Self::with_samples(self.format, region.size, self.is_multisampled)?;
        part.copy([0; 3], self, region);
        Ok(part)
    }

    /// Copies in the bytes of `part`, whose texels have the same size and as many samples.
    pub fn insert(&mut self, origin: [usize; 3], part: &Self) {
        self.copy(origin, part, Region::whole(part.size));
    }

    fn copy(&mut self, origin: [usize; 3], source: &Self, region: Region) {
        let width = region.size[0];
        for sample in 0..self.samples() {
            let from = Region { origin: source.at_sample(region.origin, sample), ..region };
            let to = Region { origin: self.at_sample(origin, sample), ..region };
            for (y, z) in region.rows() {
                self.span_mut(to.row(y, z), width).copy_from_slice(source.span(from.row(y, z), width));
            }
        }
    }
}
