//! A conversion as a short list of kernels, and how it is run.

use super::{
    Transfer,
    kernel::{
        self, Kernel,
        packed::{MoveKernel, Moves},
        shuffle::Shuffle,
        spread::{Spread, SpreadKernel},
    },
    simd::FloatEnv,
    transfer::Steps,
};

/// A kernel with its parameters.
#[derive(Clone, Copy)]
pub enum Stage {
    Copy,
    Map(Kernel),
    /// The same, for a kernel that does no floating-point arithmetic.
    IntegerMap(Kernel),
    Shuffle(Shuffle),
    Moves(MoveKernel, Moves),
    Spread(SpreadKernel, Spread),
    Colours(Steps),
    /// `Transfer::byte_tables`, on pixels of four bytes.
    Lookup,
    Depths,
    Indices {
        steps: Steps,
        mask: u32,
    },
    Merge {
        keep: u64,
        take: u64,
    },
}

impl Stage {
    #[inline(always)]
    fn run(&self, src: &[u8], dst: &mut [u8], transfer: &Transfer) {
        // The commonest stage is tested for first, which is quicker than the jump that a `match` becomes.
        if let Self::Map(kernel) = self { kernel(src, dst) } else { self.run_any(src, dst, transfer) }
    }

    fn run_any(&self, src: &[u8], dst: &mut [u8], transfer: &Transfer) {
        match self {
            Self::Copy => dst.copy_from_slice(src),
            Self::Map(kernel) | Self::IntegerMap(kernel) => kernel(src, dst),
            Self::Shuffle(shuffle) => shuffle.run(src, dst),
            Self::Moves(kernel, moves) => kernel(src, dst, moves),
            Self::Spread(kernel, spread) => kernel(src, dst, spread),
            Self::Colours(steps) => kernel::transfer::colours(src, dst, transfer, *steps),
            Self::Lookup => kernel::lookup::bytes(src, dst, transfer),
            Self::Depths => kernel::transfer::depths(src, dst, transfer),
            Self::Indices { steps, mask } => kernel::transfer::indices(src, dst, transfer, *steps, *mask),
            Self::Merge { keep, take } => kernel::depth::merge(src, dst, *keep, *take),
        }
    }
}

/// Enough for swapped pixels that go through every operation on their way to other swapped pixels.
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
        self.uses_floats |= !matches!(
            stage,
            Stage::Copy | Stage::IntegerMap(_) | Stage::Shuffle(_) | Stage::Spread(..) | Stage::Merge { .. }
        );
        (self.stages[len], self.bytes[len + 1]) = (stage, bytes);
        self.len += 1;
    }

    /// Converts `count` pixels, which are all that the slices hold.
    #[inline(always)]
    pub fn run(&self, src: &[u8], dst: &mut [u8], transfer: &Transfer, count: usize) {
        let _env = self.uses_floats.then(FloatEnv::enter);
        if self.len == 1 {
            return self.stages[0].run(src, dst, transfer);
        }
        // Scratch memory has to be zeroed, so short rows take little of it.
        match count << self.widest {
            ..=64 => self.run_in_blocks::<128>(src, dst, transfer, count),
            65..=4096 => self.run_in_blocks::<2048>(src, dst, transfer, count),
            _ => self.run_in_blocks::<8192>(src, dst, transfer, count),
        }
    }

    #[inline(never)]
    fn run_in_blocks<const BYTES: usize>(
        &self,
        mut src: &[u8],
        mut dst: &mut [u8],
        transfer: &Transfer,
        mut count: usize,
    ) {
        let [first, middle @ .., last] = &self.stages[..self.len.into()] else { return };
        let mut scratch = Scratch([0; BYTES]);
        let (mut current, mut next) = scratch.0.split_at_mut(BYTES / 2);
        while count > 0 {
            let n = count.min((BYTES / 2) >> self.widest);
            let size = |boundary: usize| usize::from(self.bytes[boundary]) * n;
            let (from, to);
            (from, src) = src.split_at(size(0));
            (to, dst) = dst.split_at_mut(size(middle.len() + 2));
            first.run(from, &mut current[..size(1)], transfer);
            for (i, stage) in middle.iter().enumerate() {
                stage.run(&current[..size(i + 1)], &mut next[..size(i + 2)], transfer);
                (current, next) = (next, current);
            }
            last.run(&current[..size(middle.len() + 1)], to, transfer);
            count -= n;
        }
    }
}
