//! What a machine runs: instructions over registers and scalars.

use super::access::Access;
use super::double::DoubleOperation;
use super::op::Op;
use super::sample::Sample;
use std::ops::Range;

/// Where a value is, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(u32),
    Scalar(u32),
}

/// A `result` is the index of a register.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub op: Op,
    pub result: u32,
    pub operands: [Operand; 3],
    /// Whether anything but the operations of its own instruction reads the result.
    pub escapes: bool,
}

/// What is done for a program by code that is compiled in advance.
#[derive(Clone, Debug)]
pub enum Task {
    Sample(Sample<Operand>),
    Double(DoubleOperation<Operand>),
    Access(Access<Operand>),
}

/// A `result` is the index of a register. `table` is a range of scalars, and `array` one of registers.
#[derive(Clone, Debug)]
pub enum Instruction {
    /// As many as follow each other, so that the loop over them has nothing else to decide.
    Apply(Vec<Operation>),
    Lookup {
        result: u32,
        table: Range<u32>,
        index: Operand,
    },
    Load {
        result: u32,
        array: Range<u32>,
        index: Operand,
    },
    Store {
        array: Range<u32>,
        index: Operand,
        value: Operand,
        mask: Operand,
    },
    /// Its results are four registers in a row, none of which is an operand.
    Ask {
        first_result: u32,
        /// Which of them are read, by bit.
        channels: u8,
        task: Box<Task>,
    },
    /// Lets the rest of the work group catch up.
    Barrier,
    /// Remembers which blocks are being run, for the matching `Leave`.
    Enter,
    /// Goes on with only the blocks in which `mask` is true, or at `exit` if there is none.
    Narrow {
        mask: Operand,
        exit: usize,
    },
    Jump(usize),
    Leave,
}
