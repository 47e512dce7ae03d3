//! The intermediate form: scalar values, each defined once, and the steps that compute them.
//!
//! All the invocations of a run take the steps together. A step is computed for those that did not take its branch
//! too, and a later `Select` ignores the result, so a branch only marks what may be skipped when nobody needs it.

use super::access::{Access, MemoryUse};
use super::double::DoubleOperation;
use super::interface::{Bank, Interpolation, Slot};
use super::layout::Layout;
use super::op::Op;
use super::sample::{Sample, SamplerUniform};
use std::ops::Range;

/// 32 bits for each invocation. It is an index into `Program::nodes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub(super) u32);

impl Value {
    /// Also the integer and the float 0.
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// Words that each invocation has to itself, and that start as zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array(pub(super) u32);

/// Words that are the same for all invocations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    /// `None` for `Program::constants`.
    pub(super) bank: Option<Bank>,
    pub(super) first: u32,
    pub(super) length: u32,
}

impl Table {
    pub(super) fn words(self) -> Range<u32> {
        self.first..self.first.saturating_add(self.length)
    }

    /// The part from word `offset` on.
    pub fn skip(self, offset: usize) -> Self {
        let offset = offset.min(self.length as usize) as u32;
        Self { first: self.first + offset, length: self.length - offset, ..self }
    }
}

/// Word `offset + index` of an array. Outside the array, loads give zero and stores do nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Element {
    pub array: Array,
    pub offset: u32,
    pub index: Value,
}

/// How a value comes about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Constant(u32),
    Uniform {
        bank: Bank,
        word: u32,
    },
    Input {
        /// Of a geometry program's primitive. Otherwise 0.
        vertex: u8,
        slot: Slot,
        component: u8,
    },
    /// Whether the invocation is real, or helps one with derivatives. The others only fill their block.
    Invoked,
    /// Operands beyond the operation's arity are `FALSE`.
    Apply(Op, [Value; 3]),
    /// Zero outside the table.
    Lookup {
        table: Table,
        index: Value,
    },
    Load(Element),
    // These three have no value of their own: up to four `Channel`s follow, and read them.
    Sample(Box<Sample<Value>>),
    Double(DoubleOperation<Value>),
    Access(Box<Access<Value>>),
    Channel {
        source: Value,
        channel: u8,
    },
    /// See [`Carried`].
    Carried,
    /// Stands for another value, until the optimiser replaces it: what a loop turned out not to change.
    Alias(Value),
}

impl Node {
    pub fn map(&self, mut convert: impl FnMut(Value) -> Value) -> Self {
        match *self {
            Self::Apply(op, operands) => Self::Apply(op, operands.map(convert)),
            Self::Lookup { table, index } => Self::Lookup { table, index: convert(index) },
            Self::Load(element) => Self::Load(Element { index: convert(element.index), ..element }),
            Self::Sample(ref sample) => Self::Sample(Box::new(sample.map(convert))),
            Self::Double(ref operation) => Self::Double(operation.map(convert)),
            Self::Access(ref access) => Self::Access(Box::new(access.map(convert))),
            Self::Channel { source, channel } => Self::Channel { source: convert(source), channel },
            Self::Alias(value) => Self::Alias(convert(value)),
            Self::Constant(_) | Self::Uniform { .. } | Self::Input { .. } | Self::Invoked | Self::Carried => {
                self.clone()
            }
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        self.map(|operand| {
            visit(operand);
            operand
        });
    }
}

/// A value that a loop hands from one iteration to the next. After the loop it keeps the last that it was handed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carried {
    pub value: Value,
    pub initial: Value,
    pub next: Value,
}

/// It runs for as long as the first carried value is true for any invocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Loop {
    pub carried: Vec<Carried>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Compute(Value),
    Store {
        element: Element,
        value: Value,
        mask: Value,
    },
    /// Up to its `EndIf`, values are undefined in blocks where this mask is false for every invocation.
    If(Value),
    EndIf,
    /// An index into `Program::loops`.
    Loop(usize),
    EndLoop(usize),
    /// The other invocations of the work group come this far before any goes on.
    Barrier,
}

#[derive(Clone, Copy, Debug)]
pub struct Output {
    pub slot: Slot,
    pub component: u8,
    pub value: Value,
}

/// The vertices that a geometry program has emitted.
#[derive(Clone, Debug)]
pub struct Emission {
    pub(super) array: Array,
    /// What the words of a vertex are, after the first.
    pub(super) components: Vec<(Slot, u8)>,
    pub(super) count: Value,
}

/// The program of one stage.
#[derive(Clone, Debug)]
pub struct Program {
    /// An operand comes before its user, apart from the `next` of a carried value.
    pub(super) nodes: Vec<Node>,
    /// By node: whether it is the same for all the invocations of a draw. Such nodes have no step, nor have inputs.
    pub(super) is_uniform: Vec<bool>,
    pub(super) steps: Vec<Step>,
    pub(super) loops: Vec<Loop>,
    pub(super) array_lengths: Vec<usize>,
    pub(super) constants: Vec<u32>,
    pub(super) samplers: Vec<SamplerUniform>,
    pub(super) outputs: Vec<Output>,
    /// Which fragments were not discarded, if any can be.
    pub(super) kept: Option<Value>,
    pub(super) emission: Option<Emission>,
    pub(super) interpolations: Vec<(Slot, Interpolation)>,
    pub layout: Layout,
}

impl Program {
    pub(super) fn node(&self, value: Value) -> &Node {
        &self.nodes[value.index()]
    }

    pub(super) fn values(&self) -> impl DoubleEndedIterator<Item = Value> + use<> {
        (0..self.nodes.len() as u32).map(Value)
    }

    /// The values that are read after a run.
    pub(super) fn results(&self) -> impl Iterator<Item = Value> {
        let outputs = self.outputs.iter().map(|output| output.value);
        outputs.chain(self.kept).chain(self.emission.as_ref().map(|emission| emission.count))
    }

    pub(super) fn memory_use(&self) -> MemoryUse {
        self.nodes.iter().fold(MemoryUse::default(), |so_far, node| match node {
            Node::Access(access) => so_far.with(access),
            _ => so_far,
        })
    }

    /// The slots and components that make a difference. Those of a geometry program come once for each vertex.
    pub fn inputs(&self) -> impl Iterator<Item = (Slot, u8)> {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Input { slot, component, .. } => Some((slot, component)),
            _ => None,
        })
    }

    /// Gives inputs other places, no two of which may be the same.
    pub fn move_inputs(&mut self, mut place: impl FnMut(Slot, u8) -> (Slot, u8)) {
        for node in &mut self.nodes {
            if let Node::Input { slot, component, .. } = node {
                (*slot, *component) = place(*slot, *component);
            }
        }
    }

    /// For an input of a fragment program, once it is in its final place.
    pub fn set_interpolation(&mut self, slot: Slot, interpolation: Interpolation) {
        self.interpolations.push((slot, interpolation));
    }

    /// The words of uniforms that make a difference, with those that name texture units. Ranges may overlap.
    pub fn uniforms(&self) -> impl Iterator<Item = (Bank, Range<u32>)> {
        let units = self.samplers.iter().map(|sampler| (Bank::Program, sampler.unit_word..sampler.unit_word + 1));
        self.uniform_operands().chain(units)
    }

    pub(super) fn uniform_operands(&self) -> impl Iterator<Item = (Bank, Range<u32>)> {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Uniform { bank, word } => Some((bank, word..word + 1)),
            Node::Lookup { table, .. } => Some((table.bank?, table.words())),
            _ => None,
        })
    }

    /// The samplers that make a difference.
    pub fn samplers(&self) -> &[SamplerUniform] {
        &self.samplers
    }
}
