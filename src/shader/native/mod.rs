//! Generated x86-64 code: one function, a *kernel*, for each instruction that is a row of operations.
//!
//! A kernel does what the interpreter would, bit for bit, but keeps values in the processor's vectors. Its only branches
//! are its loops over the blocks, and no address depends on a value, so a shader cannot steer it outside its registers.
//!
//! `lower.rs` turns operations into the `primitive.rs` that processors have, `schedule.rs` gives their values vectors,
//! and `assembler.rs` encodes the result.

mod assembler;
mod lower;
mod primitive;
mod schedule;
#[cfg(test)]
mod tests;

use super::instruction::Instruction;
use super::register::{Blocks, Register};
use crate::host::code::CodePages;
use crate::pixel::simd::{Level, level};
use assembler::{Assembler, Listing};
use once_cell::race::{OnceBool, OnceBox};
use primitive::Width;

/// A program's code for each width, made when it is first run. No thread waits for another, which a fork could have left
/// behind.
#[derive(Debug, Default)]
pub struct Cache([OnceBox<Option<Code>>; 2]);

/// A copy of a program makes its own code.
impl Clone for Cache {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Cache {
    /// `None` if the program has to be interpreted.
    #[inline(always)]
    pub fn get(&self, instructions: &[Instruction], constants: &[u32]) -> Option<&Code> {
        let width = match level() {
            Level::Baseline(_) => None,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2(_) => Some(Width::Avx2),
            #[cfg(target_arch = "x86_64")]
            Level::Avx512(_) => Some(Width::Avx512),
        }?;
        self.0[width as usize].get_or_init(|| Box::new(Code::new(instructions, constants, width))).as_ref()
    }
}

fn is_allowed() -> bool {
    static IS_ALLOWED: OnceBool = OnceBool::new();
    IS_ALLOWED.get_or_init(|| std::env::var_os("STRANDGL_JIT").is_none_or(|value| value != "0"))
}

fn generate(instructions: &[Instruction], constants: &[u32], width: Width) -> Listing {
    let (mut assembler, mut lowering) = (Assembler::new(width), lower::Lowering::new(constants));
    for instruction in instructions {
        match instruction {
            Instruction::Apply(operations) => schedule::assemble(lowering.lower(operations), &mut assembler),
            _ => assembler.skip_kernel(),
        }
    }
    assembler.finish()
}

#[derive(Debug)]
pub struct Code {
    pages: CodePages,
    /// By instruction: where its kernel starts.
    entries: Vec<Option<u32>>,
    /// How many of each the kernels reach.
    registers: usize,
    scalars: usize,
}

impl Code {
    /// The processor must have the instructions of `width`.
    #[cold]
    fn new(instructions: &[Instruction], constants: &[u32], width: Width) -> Option<Self> {
        if !is_allowed() || !instructions.iter().any(|instruction| matches!(instruction, Instruction::Apply(_))) {
            return None;
        }
        let Listing { bytes, entries, registers, scalars } = generate(instructions, constants, width);
        Some(Self { pages: CodePages::new(&bytes)?, entries, registers, scalars })
    }

    /// Runs the kernel of the instruction at `index`, if it has one. It may compute other blocks too, which is harmless: a
    /// program ignores what it computes for invocations that are not active.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub fn run(&self, index: usize, registers: &mut [Register], scalars: &[u32], blocks: Blocks) -> bool {
        type Kernel = unsafe extern "C" fn(*mut Register, *const u32, u32);
        let Some(entry) = self.entries[index] else { return false };
        assert!(self.registers <= registers.len() && self.scalars <= scalars.len());
        // SAFETY: a function of this type starts there, for this processor. It touches only its own literals, and as
        // many registers and scalars as the assembler counted, whatever `blocks` holds.
        unsafe {
            let kernel: Kernel = std::mem::transmute(self.pages.start().add(entry as usize));
            kernel(registers.as_mut_ptr(), scalars.as_ptr(), blocks.0);
        }
        true
    }
}
