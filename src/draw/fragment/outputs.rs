//! The colours that a run of the fragment program has left, as the later stages see them.

use super::coverage;
use crate::draw::lanes::*;
use crate::shader::{Executable, Machine, Operand, Port, Register, Slot, Values};

/// For the channels of a colour that the program keeps in no register.
#[derive(Default)]
pub struct Spare {
    channels: [Register; 4],
    thinned_alpha: Register,
}

pub struct Colours<'a> {
    pub program: &'a Executable,
    pub machine: &'a Machine,
    pub scalars: &'a [u32],
    pub blocks: usize,
    pub coverages: Option<&'a Register>,
    pub alpha_is_one: bool,
}

impl<'a> Colours<'a> {
    /// `None` for a draw buffer that the program does not write. What floats leave in an integer buffer is undefined,
    /// and `FragmentColour` is always floats.
    #[inline(always)]
    pub fn of_buffer<S: Simd>(
        &self,
        simd: S,
        buffer: usize,
        is_integer: bool,
        spare: &'a mut Spare,
    ) -> Option<[&'a Register; 4]> {
        let shared = self.program.output(Slot::FragmentColour).filter(|_| !is_integer);
        let port = shared.or_else(|| self.program.output(Slot::FragmentData(buffer as u8)))?;
        Some(self.read(simd, port, is_integer, spare))
    }

    #[inline(always)]
    pub fn second_source<S: Simd>(&self, simd: S, spare: &'a mut Spare) -> Option<[&'a Register; 4]> {
        Some(self.read(simd, self.program.output(Slot::SecondSource)?, false, spare))
    }

    #[inline(always)]
    fn read<S: Simd>(
        &self,
        simd: S,
        port: &Port<Operand>,
        is_integer: bool,
        spare: &'a mut Spare,
    ) -> [&'a Register; 4] {
        let [red, green, blue, alpha] = self.machine.read_port(self.scalars, port);
        let (Spare { channels: [first, second, third, fourth], thinned_alpha }, blocks) = (spare, self.blocks);
        let alpha = match self.coverages {
            _ if is_integer => alpha.stored(fourth, blocks),
            _ if self.alpha_is_one => Values::All(1.0).stored(fourth, blocks),
            Some(coverages) => {
                coverage::thin(simd, alpha.stored(fourth, blocks), coverages, blocks, thinned_alpha);
                thinned_alpha
            }
            None => alpha.stored(fourth, blocks),
        };
        [red.stored(first, blocks), green.stored(second, blocks), blue.stored(third, blocks), alpha]
    }
}
