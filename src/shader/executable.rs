//! A program in the form that a machine runs, and where its inputs and outputs are.

use super::access::MemoryUse;
use super::instruction::{Instruction, Operand};
use super::interface::{Bank, Interpolation, Slot};
use super::lanes::{Simd, Vector};
use super::layout::Layout;
use super::native;
use super::register::Register;
use super::sample::SamplerUniform;
use super::scalars::Scalars;

/// The components of an input or output that a program reads or writes.
#[derive(Clone, Copy, Debug)]
pub struct Port<T> {
    pub slot: Slot,
    /// For an input of a geometry program.
    pub vertex: u8,
    /// For an input of a fragment program.
    pub interpolation: Interpolation,
    pub components: [Option<T>; 4],
}

impl Port<usize> {
    /// Gives one block of an input its values.
    #[inline(always)]
    pub fn set<S: Simd>(&self, registers: &mut [Register], block: usize, values: Vector<S>) {
        for (component, register) in self.components.iter().enumerate() {
            if let Some(register) = *register {
                registers[register].set(block, values[component]);
            }
        }
    }

    /// Gives the first `blocks` of an input one value.
    #[inline(always)]
    pub fn fill(&self, registers: &mut [Register], blocks: usize, value: [f32; 4]) {
        for (component, register) in self.components.iter().enumerate() {
            if let Some(register) = *register {
                registers[register].fill(blocks, value[component]);
            }
        }
    }
}

/// Where a geometry program leaves its vertices. Its `outputs` name the words of one vertex, as if they were registers.
#[derive(Clone, Copy, Debug)]
pub struct Emitted {
    /// That of the first word of the first vertex.
    pub first_register: usize,
    pub words_per_vertex: usize,
    /// An integer.
    pub count: Operand,
}

/// Between two components of slots.
#[derive(Clone, Copy)]
pub struct Route {
    pub from: (Slot, u8),
    pub to: (Slot, u8),
}

/// A program for one stage, ready to run.
#[derive(Clone, Debug)]
pub struct Executable {
    pub(super) instructions: Vec<Instruction>,
    pub(super) native: native::Cache,
    pub(super) scalars: Scalars,
    pub(super) register_count: usize,
    /// The first registers are the elements of arrays.
    pub(super) array_registers: usize,
    /// In the order of their slots, each with the registers to fill before a run.
    pub inputs: Vec<Port<usize>>,
    /// The register that wants to know, as booleans, which invocations are real or help a real one.
    pub invoked: Option<usize>,
    /// In the order of their slots. Those of a control program name words of a vertex or a patch, as if registers.
    pub outputs: Vec<Port<Operand>>,
    /// Which fragments were not discarded, if any can be.
    pub kept: Option<Operand>,
    pub emitted: Option<Emitted>,
    pub samplers: Vec<SamplerUniform>,
    pub layout: Layout,
    pub memory: MemoryUse,
}

impl Executable {
    /// Appends the program's scalars for one draw. `read` fills in the words of a bank from a given one on, and leaves
    /// any that the bank lacks as zeros.
    #[inline]
    pub fn append_scalars(&self, scalars: &mut Vec<u32>, read: impl FnMut(Bank, usize, &mut [u32])) {
        self.scalars.append(scalars, read);
    }

    /// A copy that gives some of its outputs at further places, in place of the varyings that it gave.
    pub fn rerouted(&self, routes: impl Iterator<Item = Route>) -> Self {
        let mut copy = self.clone();
        copy.outputs.retain(|port| !matches!(port.slot, Slot::Varying(_) | Slot::Patch(_)));
        for Route { from, to } in routes {
            let operand = self.output(from.0).and_then(|port| port.components[usize::from(from.1)]);
            port(&mut copy.outputs, to.0, 0).components[usize::from(to.1)] = operand;
        }
        copy
    }

    pub fn reads(&self, slot: Slot) -> bool {
        self.inputs.iter().any(|port| port.slot == slot)
    }

    #[inline]
    pub fn output(&self, slot: Slot) -> Option<&Port<Operand>> {
        self.outputs.iter().find(|port| port.slot == slot)
    }
}

/// Finds a port, or adds it in its place.
pub(super) fn port<T: Copy>(ports: &mut Vec<Port<T>>, slot: Slot, vertex: u8) -> &mut Port<T> {
    let index = ports.binary_search_by_key(&(slot, vertex), |port| (port.slot, port.vertex)).unwrap_or_else(|index| {
        ports.insert(index, Port { slot, vertex, interpolation: Interpolation::default(), components: [None; 4] });
        index
    });
    &mut ports[index]
}
