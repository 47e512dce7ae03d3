//! S3TC: each 4 by 4 texels as one block of 8 or 16 bytes (`EXT_texture_compression_s3tc`).

mod alpha;
mod colour;

/// The texels of one block as RGBA bytes, row by row.
pub type Patch = [[u8; 4]; 16];

/// How the blocks of a specific compressed format are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Dxt1,
    /// As `Dxt1`, but the black of a three-colour block is transparent.
    Dxt1Alpha,
    Dxt3,
    Dxt5,
}

impl Compression {
    /// The width and height of a block, in texels.
    pub const SIDE: usize = 4;

    pub fn block_bytes(self) -> usize {
        match self {
            Self::Dxt1 | Self::Dxt1Alpha => 8,
            Self::Dxt3 | Self::Dxt5 => 16,
        }
    }

    /// How many blocks cover `size` texels along each axis. Layers are compressed one by one.
    pub fn size_in_blocks([width, height, depth]: [usize; 3]) -> [usize; 3] {
        [width.div_ceil(Self::SIDE), height.div_ceil(Self::SIDE), depth]
    }

    /// The bits that a block holds for red, green, blue and alpha where it states them outright.
    pub fn bits(self) -> [u32; 4] {
        let alpha = match self {
            Self::Dxt1 => 0,
            Self::Dxt1Alpha => 1,
            Self::Dxt3 => 4,
            Self::Dxt5 => 8,
        };
        [5, 6, 5, alpha]
    }

    pub fn decode(self, block: &[u8]) -> Patch {
        let mut patch = Patch::default();
        let (bytes, row_bytes) = (patch.as_flattened_mut(), 4 * Self::SIDE);
        match self {
            Self::Dxt1 | Self::Dxt1Alpha => bcdec_rs::bc1(block, bytes, row_bytes),
            Self::Dxt3 => bcdec_rs::bc2(block, bytes, row_bytes),
            Self::Dxt5 => bcdec_rs::bc3(block, bytes, row_bytes),
        }
        if self == Self::Dxt1 {
            patch.iter_mut().for_each(|texel| texel[3] = u8::MAX);
        }
        patch
    }

    pub fn encode(self, patch: &Patch, block: &mut [u8]) {
        let (alphas, colours) = block.split_at_mut(self.block_bytes() - 8);
        colours.copy_from_slice(&colour::encode(patch, self == Self::Dxt1Alpha));
        match self {
            Self::Dxt1 | Self::Dxt1Alpha => {}
            Self::Dxt3 => alphas.copy_from_slice(&alpha::explicit(patch.map(|texel| texel[3]))),
            Self::Dxt5 => alphas.copy_from_slice(&alpha::interpolated(patch.map(|texel| texel[3]))),
        }
    }
}
