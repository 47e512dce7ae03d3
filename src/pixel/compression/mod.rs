//! S3TC, RGTC and ASTC: each small rectangle of texels as one block of 8 or 16 bytes.

mod astc;
mod channel;
mod colour;

use channel::Ramp;

/// The texels of one block of 4 by 4 as RGBA bytes, row by row. Those of a signed format are in two's complement.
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
    /// The low dynamic range profile, with blocks of this many texels. It is only ever decoded.
    Astc {
        width: u8,
        height: u8,
    },
}

impl Compression {
    /// The most texels that a block holds.
    pub const MAX_TEXELS: usize = 12 * 12;

    /// The size of a block in texels. Layers are compressed one by one.
    pub fn footprint(self) -> [usize; 3] {
        match self {
            Self::Astc { width, height } => [width.into(), height.into(), 1],
            _ => [4, 4, 1],
        }
    }

    pub fn block_bytes(self) -> usize {
        match self {
            Self::Dxt1 | Self::Dxt1Alpha | Self::Rgtc1 { .. } => 8,
            Self::Dxt3 | Self::Dxt5 | Self::Rgtc2 { .. } | Self::Astc { .. } => 16,
        }
    }

    /// How many blocks cover `size` texels along each axis.
    pub fn size_in_blocks(self, size: [usize; 3]) -> [usize; 3] {
        std::array::from_fn(|axis| size[axis].div_ceil(self.footprint()[axis]))
    }

    /// Whether the blocks of one mean something in the other (OpenGL 4.6, table 8.27).
    pub fn is_akin_to(self, other: Self) -> bool {
        self == other
            || matches!(
                (self, other),
                (Self::Rgtc1 { .. }, Self::Rgtc1 { .. }) | (Self::Rgtc2 { .. }, Self::Rgtc2 { .. })
            )
    }

    /// The block whose texels are all zero, where that is not the block of zeros.
    pub fn blank_block(self) -> Option<&'static [u8]> {
        match self {
            // Every texel has the code for transparent.
            Self::Dxt1Alpha => Some(&[0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff]),
            // The mark of a block of one colour, and then that colour.
            Self::Astc { .. } => Some(&[0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0, 0, 0, 0, 0]),
            _ => None,
        }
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
            Self::Astc { .. } => [8; 4],
        }
    }

    /// Writes the texels of a block row by row. Channels that the format lacks are left alone.
    pub fn decode(self, block: &[u8], texels: &mut [[u8; 4]]) {
        let [width, height, _] = self.footprint();
        let patch = &mut texels[..width * height];
        let (bytes, row_bytes) = (patch.as_flattened_mut(), 4 * width);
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
            Self::Astc { .. } => astc::decode(block.as_chunks().0[0], width, patch),
        }
        if self == Self::Dxt1 {
            patch.iter_mut().for_each(|texel| texel[3] = u8::MAX);
        }
    }

    pub fn can_encode(self) -> bool {
        !matches!(self, Self::Astc { .. })
    }

    /// Leaves the block alone unless the format `can_encode`.
    pub fn encode(self, patch: &Patch, block: &mut [u8]) {
        let values = |channel: usize| patch.map(|texel| texel[channel]);
        let colours = || colour::encode(patch, self == Self::Dxt1Alpha);
        let parts: &[[u8; 8]] = match self {
            Self::Dxt1 | Self::Dxt1Alpha => &[colours()],
            Self::Dxt3 => &[channel::explicit(values(3)), colours()],
            Self::Dxt5 => &[Ramp::Alpha.encode(values(3)), colours()],
            Self::Rgtc1 { signed } => &[Ramp::of_rgtc(signed).encode(values(0))],
            Self::Rgtc2 { signed } => &[0, 1].map(|channel| Ramp::of_rgtc(signed).encode(values(channel))),
            Self::Astc { .. } => return,
        };
        block.copy_from_slice(parts.as_flattened());
    }
}
