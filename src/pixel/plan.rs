//! A conversion as a short list of kernels, and how it is run.

use super::{
    Transfer,
    kernel::{
        self, Kernel,
        packed::{LaneKernel, Lanes, Repack, RepackKernel},
        shuffle::Shuffle,
    },
    simd::FloatEnv,
    transfer::Steps,
};

/// A kernel with its parameters.
#[derive(Clone, Copy)]
pub enum Stage {
    Copy,
    Map(Kernel),
    Shuffle(Shuffle),
    Lanes(LaneKernel, Lanes),
    Repack(RepackKernel, Repack),
    Colours(Steps),
    Depths,
    IndicesToColours,
    Indices { steps: Steps, mask: u32 },
    Merge { keep: u64, take: u64 },
}

impl Stage {
    #[inline]
    fn run(&self, transfer: &Transfer, src: &[u8], dst: &mut [u8]) {
        match self {
            Self::Copy => dst.copy_from_slice(src),
            Self::Map(kernel) => kernel(src, dst),
            Self::Shuffle(shuffle) => shuffle.run(src, dst),
            Self::Lanes(kernel, lanes) => kernel(lanes, src, dst),
            Self::Repack(kernel, repack) => kernel(repack, src, dst),
            Self::Colours(steps) => kernel::transfer::colours(transfer, *steps, src, dst),
            Self::Depths => kernel::transfer::depths(transfer, src, dst),
            Self::IndicesToColours => kernel::transfer::indices_to_colours(transfer, src, dst),
            Self::Indices { steps, mask } => kernel::transfer::indices(transfer, *steps, *mask, src, dst),
            Self::Merge { keep, take } => kernel::elements::merge(*keep, *take, src, dst),
        }
    }
}

const MAX_STAGES: usize = 10;

/// The stages from one layout to another. A plan with none writes nothing.
#[derive(Clone, Copy)]
pub struct Plan {
    len: u8,
    uses_floats: bool,
    /// The size of a pixel before each stage, and after the last.
    bytes: [u8; MAX_STAGES + 1],
    /// The base-2 logarithm of the largest size between two stages, rounded up.
    widest: u8,
    stages: [Stage; MAX_STAGES],
}

/// Where pixels wait between stages.
#[repr(align(64))]
struct Scratch<const BYTES: usize>([u8; BYTES]);

impl Plan {
    pub const fn new(src_bytes: u8) -> Self {
        Self {
            len: 0,
            uses_floats: false,
            bytes: [src_bytes; MAX_STAGES + 1],
            widest: 0,
            stages: [Stage::Copy; MAX_STAGES],
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a stage that writes pixels of `bytes` bytes.
    pub fn push(&mut self, stage: Stage, bytes: u8) {
        let len = usize::from(self.len);
        if len > 0 {
            self.widest = self.widest.max(self.bytes[len].next_power_of_two().ilog2() as u8);
        }
        self.uses_floats |= !matches!(stage, Stage::Copy | Stage::Shuffle(_) | Stage::Merge { .. });
        (self.stages[len], self.bytes[len + 1]) = (stage, bytes);
        self.len += 1;
    }

    #[inline]
    pub fn run(&self, transfer: &Transfer, src: &[u8], dst: &mut [u8], count: usize) {
        let _env = self.uses_floats.then(FloatEnv::enter);
        // Scratch memory has to be zeroed, so short rows take little of it.
        match (self.len, count << self.widest) {
            (0, _) => {}
            (1, _) => self.stages[0].run(transfer, &src[..self.size(0, count)], &mut dst[..self.size(1, count)]),
            (_, ..=64) => self.run_in_blocks::<128>(transfer, src, dst, count),
            (_, ..=4096) => self.run_in_blocks::<2048>(transfer, src, dst, count),
            _ => self.run_in_blocks::<8192>(transfer, src, dst, count),
        }
    }

    #[inline]
    fn size(&self, boundary: usize, count: usize) -> usize {
        usize::from(self.bytes[boundary]) * count
    }

    #[inline(never)]
    fn run_in_blocks<const BYTES: usize>(&self, transfer: &Transfer, src: &[u8], dst: &mut [u8], count: usize) {
        let mut scratch = Scratch([0; BYTES]);
        let (mut current, mut next) = scratch.0.split_at_mut(BYTES / 2);
        let last = usize::from(self.len) - 1;
        let mut done = 0;
        while done < count {
            let n = (count - done).min((BYTES / 2) >> self.widest);
            self.stages[0].run(
                transfer,
                &src[self.size(0, done)..][..self.size(0, n)],
                &mut current[..self.size(1, n)],
            );
            for i in 1..last {
                self.stages[i].run(transfer, &current[..self.size(i, n)], &mut next[..self.size(i + 1, n)]);
                (current, next) = (next, current);
            }
            let out = &mut dst[self.size(last + 1, done)..][..self.size(last + 1, n)];
            self.stages[last].run(transfer, &current[..self.size(last, n)], out);
            done += n;
        }
    }
}
