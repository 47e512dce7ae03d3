//! S3TC, RGTC, BPTC, ETC2, EAC and ASTC: each small rectangle of texels as one block of 8 or 16 bytes.

mod astc;
mod bptc;
mod channel;
mod colour;
mod eac;
mod etc;

use channel::Ramp;
use eac::Eac;

/// The texels of one block of 4 by 4 as RGBA bytes, row by row. Those of a signed format are in two's complement.
pub type Patch = [[u8; 4]; 16];

/// The same for the formats that decode to 16 bits a channel: halves, or normalised integers.
pub type WidePatch = [[u16; 4]; 16];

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
    Bptc,
    BptcFloat {
        signed: bool,
    },
    Etc2,
    /// As `Etc2`, but a block may have transparent texels.
    Etc2Punched,
    /// A block of EAC for alpha, and then one of `Etc2`.
    Etc2Alpha,
    /// Red alone.
    Eac1 {
        signed: bool,
    },
    /// Red and green, each as in `Eac1`.
    Eac2 {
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
            Self::Dxt1 | Self::Dxt1Alpha | Self::Rgtc1 { .. } | Self::Etc2 | Self::Etc2Punched | Self::Eac1 { .. } => 8,
            _ => 16,
        }
    }

    /// How many blocks cover `size` texels along each axis.
    pub fn size_in_blocks(self, size: [usize; 3]) -> [usize; 3] {
        std::array::from_fn(|axis| size[axis].div_ceil(self.footprint()[axis]))
    }

    /// The bytes that the blocks of `size` texels take.
    pub fn byte_size(self, size: [usize; 3]) -> usize {
        self.size_in_blocks(size).into_iter().product::<usize>() * self.block_bytes()
    }

    /// The other way to read the same blocks, if there is one (OpenGL 4.6, table 8.22).
    pub fn with_other_sign(mut self) -> Self {
        if let Self::Rgtc1 { signed }
        | Self::Rgtc2 { signed }
        | Self::BptcFloat { signed }
        | Self::Eac1 { signed }
        | Self::Eac2 { signed } = &mut self
        {
            *signed = !*signed;
        }
        self
    }

    /// The block whose texels are all zero, where that is not the block of zeros.
    pub fn blank_block(self) -> Option<&'static [u8]> {
        match self {
            // Every texel has the code for transparent.
            Self::Dxt1Alpha => Some(&[0, 0, 0, 0, 0xff, 0xff, 0xff, 0xff]),
            // Every texel is less than a black base, or transparent.
            Self::Etc2 | Self::Etc2Punched | Self::Etc2Alpha => Some(&[0, 0, 0, 0, 0xff, 0xff, 0, 0]),
            // Every texel is less than the least base, or has the one step of zero.
            Self::Eac1 { signed: false } | Self::Eac2 { signed: false } => Some(&[0, 0x10, 0, 0, 0, 0, 0, 0]),
            Self::Eac1 { .. } | Self::Eac2 { .. } => Some(&[0, 0x0d, 0x92, 0x49, 0x24, 0x92, 0x49, 0x24]),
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
            Self::BptcFloat { .. } => [16, 16, 16, 0],
            Self::Etc2 => [8, 8, 8, 0],
            Self::Etc2Punched => [8, 8, 8, 1],
            Self::Eac1 { .. } => [11, 0, 0, 0],
            Self::Eac2 { .. } => [11, 11, 0, 0],
            Self::Bptc | Self::Etc2Alpha | Self::Astc { .. } => [8; 4],
        }
    }

    /// Whether its texels are those of a `WidePatch`, which `decode` and `encode` leave alone.
    pub fn is_wide(self) -> bool {
        matches!(self, Self::BptcFloat { .. } | Self::Eac1 { .. } | Self::Eac2 { .. })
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
            Self::Bptc => bcdec_rs::bc7(block, bytes, row_bytes),
            Self::Etc2 | Self::Etc2Punched => etc::decode(block.as_chunks().0[0], self == Self::Etc2Punched, patch),
            Self::Etc2Alpha => {
                etc::decode(block.as_chunks().0[1], false, patch);
                let alphas = Eac::Alpha.decode(block.as_chunks().0[0]);
                patch.iter_mut().zip(alphas).for_each(|(texel, alpha)| texel[3] = alpha as u8);
            }
            Self::Astc { .. } => astc::decode(block.as_chunks().0[0], width, patch),
            Self::BptcFloat { .. } | Self::Eac1 { .. } | Self::Eac2 { .. } => {}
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
            Self::Bptc => return block.copy_from_slice(&bptc::encode(patch)),
            Self::Etc2 | Self::Etc2Punched => &[etc::encode(patch, self == Self::Etc2Punched)],
            Self::Etc2Alpha => &[Eac::Alpha.encode(values(3).map(u16::from)), etc::encode(patch, false)],
            Self::Astc { .. } | Self::BptcFloat { .. } | Self::Eac1 { .. } | Self::Eac2 { .. } => return,
        };
        block.copy_from_slice(parts.as_flattened());
    }
}

/// What a channel of a decoded texel is held in.
pub trait Component: bytemuck::Pod {
    /// Stands for a channel that the format lacks.
    const FULL: Self;

    fn decode(compression: Compression, block: &[u8], texels: &mut [[Self; 4]]);
    fn encode(compression: Compression, patch: &[[Self; 4]; 16], block: &mut [u8]);
}

impl Component for u8 {
    const FULL: Self = Self::MAX;

    fn decode(compression: Compression, block: &[u8], texels: &mut [[Self; 4]]) {
        compression.decode(block, texels);
    }

    fn encode(compression: Compression, patch: &Patch, block: &mut [u8]) {
        compression.encode(patch, block);
    }
}

/// For the formats that are `is_wide`.
impl Component for u16 {
    const FULL: Self = Self::MAX;

    fn decode(compression: Compression, block: &[u8], texels: &mut [[Self; 4]]) {
        match compression {
            Compression::BptcFloat { signed } => texels[..16].copy_from_slice(&bptc::decode_halves(block, signed)),
            Compression::Eac1 { signed } | Compression::Eac2 { signed } => {
                for (channel, &part) in block.as_chunks().0.iter().enumerate() {
                    let values = Eac::of_channel(signed).decode(part);
                    texels.iter_mut().zip(values).for_each(|(texel, value)| texel[channel] = value);
                }
            }
            _ => {}
        }
    }

    fn encode(compression: Compression, patch: &WidePatch, block: &mut [u8]) {
        match compression {
            Compression::BptcFloat { signed } => block.copy_from_slice(&bptc::encode_halves(patch, signed)),
            Compression::Eac1 { signed } | Compression::Eac2 { signed } => {
                for (channel, part) in block.as_chunks_mut().0.iter_mut().enumerate() {
                    *part = Eac::of_channel(signed).encode(patch.map(|texel| texel[channel]));
                }
            }
            _ => {}
        }
    }
}
