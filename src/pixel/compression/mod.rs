//! S3TC and RGTC: each 4 by 4 texels as one block of 8 or 16 bytes.

mod channel;
mod colour;

use channel::Ramp;

/// The texels of one block as RGBA bytes, row by row. Those of a signed format are in two's complement.
pub type Patch = [[u8; 4]; 16];

/// How the blocks of a specific compressed format are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Dxt1,
    /// As `Dxt1`, but the black of a three-colour block is transparent.
    Dxt1Alpha,
    Dxt3,
    Dxt5,
    /// Red alone.
    Rgtc1 {
        signed: bool,
    },
    /// Red and green, each as in `Rgtc1`.
    Rgtc2 {
        signed: bool,
    },
}

impl Compression {
    /// The width and height of a block, in texels.
    pub const SIDE: usize = 4;

    pub fn block_bytes(self) -> usize {
        match self {
            Self::Dxt1 | Self::Dxt1Alpha | Self::Rgtc1 { .. } => 8,
            Self::Dxt3 | Self::Dxt5 | Self::Rgtc2 { .. } => 16,
        }
    }

    /// How many blocks cover `size` texels along each axis. Layers are compressed one by one.
    pub fn size_in_blocks([width, height, depth]: [usize; 3]) -> [usize; 3] {
        [width.div_ceil(Self::SIDE), height.div_ceil(Self::SIDE), depth]
    }

    /// The bits that a block holds for red, green, blue and alpha where it states them outright.
    pub fn bits(self) -> [u32; 4] {
        match self {
            Self::Dxt1 => [5, 6, 5, 0],
            Self::Dxt1Alpha => [5, 6, 5, 1],
            Self::Dxt3 => [5, 6, 5, 4],
            Self::Dxt5 => [5, 6, 5, 8],
            Self::Rgtc1 { .. } => [8, 0, 0, 0],
            Self::Rgtc2 { .. } => [8, 8, 0, 0],
        }
    }

    pub fn decode(self, block: &[u8]) -> Patch {
        let mut patch = Patch::default();
        let (bytes, row_bytes) = (patch.as_flattened_mut(), 4 * Self::SIDE);
        match self {
            Self::Dxt1 | Self::Dxt1Alpha => bcdec_rs::bc1(block, bytes, row_bytes),
            Self::Dxt3 => bcdec_rs::bc2(block, bytes, row_bytes),
            Self::Dxt5 => bcdec_rs::bc3(block, bytes, row_bytes),
            Self::Rgtc1 { signed } | Self::Rgtc2 { signed } => {
                for (channel, part) in block.as_chunks().0.iter().enumerate() {
                    let values = Ramp::of_rgtc(signed).decode(part);
                    patch.iter_mut().zip(values).for_each(|(texel, value)| texel[channel] = value);
                }
            }
        }
        if self == Self::Dxt1 {
            patch.iter_mut().for_each(|texel| texel[3] = u8::MAX);
        }
        patch
    }

    pub fn encode(self, patch: &Patch, block: &mut [u8]) {
        let values = |channel: usize| patch.map(|texel| texel[channel]);
        let colours = || colour::encode(patch, self == Self::Dxt1Alpha);
        let parts: &[[u8; 8]] = match self {
            Self::Dxt1 | Self::Dxt1Alpha => &[colours()],
            Self::Dxt3 => &[channel::explicit(values(3)), colours()],
            Self::Dxt5 => &[Ramp::Alpha.encode(values(3)), colours()],
            Self::Rgtc1 { signed } => &[Ramp::of_rgtc(signed).encode(values(0))],
            Self::Rgtc2 { signed } => &[0, 1].map(|channel| Ramp::of_rgtc(signed).encode(values(channel))),
        };
        block.copy_from_slice(parts.as_flattened());
    }
}
