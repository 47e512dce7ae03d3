//! Adds values to a program, and on the way folds constants, simplifies, and shares what is already there.
//!
//! No rule here changes a result by even a bit, but for which not-a-number it is.

use super::ir::{Carried, Element, Loop, Node, Program, Step, Value};
use super::op::Op;
use super::sample::SamplerUniform;
use std::collections::HashMap;

const ONE: u32 = 1f32.to_bits();
const MINUS_ZERO: u32 = (-0f32).to_bits();

pub struct Graph {
    pub program: Program,
    /// Without it constants are still folded, but nothing is shared, rewritten or hoisted.
    optimises: bool,
    known: HashMap<Node, Value>,
    /// For each open branch or loop, the values computed in it, which are forgotten at its end.
    local: Vec<Vec<Value>>,
}

impl Graph {
    pub fn new(optimises: bool) -> Self {
        let program = Program {
            nodes: Vec::new(),
            is_uniform: Vec::new(),
            steps: Vec::new(),
            loops: Vec::new(),
            array_lengths: Vec::new(),
            constants: Vec::new(),
            samplers: Vec::new(),
            outputs: Vec::new(),
            kept: None,
            emission: None,
            interpolations: Vec::new(),
            layout: Default::default(),
        };
        let mut graph = Self { program, optimises, known: HashMap::new(), local: Vec::new() };
        let booleans = [graph.constant(0), graph.constant(u32::MAX)];
        debug_assert_eq!(booleans, [Value::FALSE, Value::TRUE]);
        graph
    }

    pub fn optimises(&self) -> bool {
        self.optimises
    }

    pub fn constant(&mut self, bits: u32) -> Value {
        self.share(Node::Constant(bits))
    }

    pub fn constant_of(&self, value: Value) -> Option<u32> {
        match *self.program.node(value) {
            Node::Constant(bits) => Some(bits),
            _ => None,
        }
    }

    pub fn sampler_index(&mut self, sampler: SamplerUniform) -> usize {
        let samplers = &mut self.program.samplers;
        samplers.iter().position(|&known| known == sampler).unwrap_or_else(|| {
            samplers.push(sampler);
            samplers.len() - 1
        })
    }

    pub fn add(&mut self, node: Node) -> Value {
        match node {
            Node::Apply(op, operands) => self.apply(op, operands),
            Node::Lookup { table, index } => match (self.constant_of(index), table.bank) {
                (None, _) => self.share(node),
                (Some(index), _) if index >= table.length => Value::FALSE,
                (Some(index), Some(bank)) => self.share(Node::Uniform { bank, word: table.first + index }),
                (Some(index), None) => self.constant(self.program.constants[(table.first + index) as usize]),
            },
            Node::Alias(value) => value,
            Node::Load(_) | Node::Access(_) | Node::Carried => self.push(node),
            _ => self.share(node),
        }
    }

    fn apply(&mut self, op: Op, mut operands: [Value; 3]) -> Value {
        if let [Some(a), Some(b), Some(c)] = operands.map(|operand| self.constant_of(operand)) {
            return self.constant(op.fold([a, b, c]));
        }
        match (op, operands) {
            (Op::Select, [Value::TRUE, chosen, _] | [Value::FALSE, _, chosen]) => return chosen,
            (Op::Select, [_, a, b]) if a == b => return a,
            _ if !self.optimises => return self.push(Node::Apply(op, operands)),
            _ => {}
        }
        if op.is_commutative() {
            operands[..2].sort_by_key(|&operand| (self.constant_of(operand).is_some(), operand));
        }
        self.simplify(op, operands).unwrap_or_else(|| self.share(Node::Apply(op, operands)))
    }

    /// A constant operand of a commutative operation is the second.
    fn simplify(&mut self, op: Op, [a, b, c]: [Value; 3]) -> Option<Value> {
        use Op::*;
        let mut binary = |op, a, b| Some(self.apply(op, [a, b, Value::FALSE]));
        match (op, b, c) {
            (Select, Value::TRUE, _) => return binary(Or, a, c),
            (Select, Value::FALSE, _) => return binary(AndNot, c, a),
            (Select, _, Value::FALSE) => return binary(And, a, b),
            _ => {}
        }
        match (op, self.constant_of(b)) {
            (Multiply | Divide, Some(ONE)) | (Add, Some(MINUS_ZERO)) | (And, Some(u32::MAX)) => Some(a),
            (IntMultiply | IntDivide | UintDivide, Some(1)) => Some(a),
            (Subtract | IntAdd | IntSubtract | Or | Xor | AndNot, Some(0)) => Some(a),
            (And | IntMultiply, Some(0)) | (AndNot, Some(u32::MAX)) => Some(Value::FALSE),
            (Or, Some(u32::MAX)) => Some(Value::TRUE),
            (And | Or, _) if a == b => Some(a),
            (AndNot, _) if a == b || a == Value::FALSE => Some(Value::FALSE),
            (Divide, Some(bits)) if has_exact_reciprocal(f32::from_bits(bits)) => {
                let reciprocal = self.constant(f32::from_bits(bits).recip().to_bits());
                Some(self.apply(Multiply, [a, reciprocal, c]))
            }
            (Select, _) => match *self.program.node(c) {
                Node::Apply(Select, [mask, _, earlier]) if mask == a => Some(self.apply(Select, [a, b, earlier])),
                _ => None,
            },
            _ => None,
        }
    }

    fn share(&mut self, node: Node) -> Value {
        if let Some(&known) = self.known.get(&node) {
            return known;
        }
        let steps = self.program.steps.len();
        let value = self.push(node.clone());
        self.known.insert(node, value);
        if let Some(local) = self.local.last_mut().filter(|_| self.program.steps.len() > steps) {
            local.push(value);
        }
        value
    }

    /// Adds a node as it is.
    pub fn push(&mut self, node: Node) -> Value {
        let program = &mut self.program;
        let value = Value(program.nodes.len() as u32);
        let mut is_uniform = match node {
            Node::Constant(_) | Node::Uniform { .. } => true,
            Node::Apply(..) | Node::Lookup { .. } => self.optimises,
            _ => false,
        };
        node.for_each_operand(|operand| is_uniform &= program.is_uniform[operand.index()]);
        if !is_uniform && !matches!(node, Node::Input { .. } | Node::Invoked | Node::Carried) {
            program.steps.push(Step::Compute(value));
        }
        program.nodes.push(node);
        program.is_uniform.push(is_uniform);
        value
    }

    pub fn store(&mut self, element: Element, value: Value, mask: Value) {
        if mask != Value::FALSE {
            self.program.steps.push(Step::Store { element, value, mask });
        }
    }

    pub fn barrier(&mut self) {
        self.program.steps.push(Step::Barrier);
    }

    pub fn begin_if(&mut self, mask: Value) {
        self.program.steps.push(Step::If(mask));
        self.local.push(Vec::new());
    }

    pub fn end_if(&mut self) {
        self.program.steps.push(Step::EndIf);
        self.forget_local();
    }

    /// Returns its index.
    pub fn begin_loop(&mut self) -> usize {
        let index = self.program.loops.len();
        self.program.loops.push(Loop::default());
        self.program.steps.push(Step::Loop(index));
        self.local.push(Vec::new());
        index
    }

    pub fn end_loop(&mut self, index: usize, mut carried: Vec<Carried>) {
        // Values are handed on one after the other, so none may be read from another that has been replaced already.
        for Carried { next, .. } in &mut carried {
            if *self.program.node(*next) == Node::Carried {
                *next = self.push(Node::Apply(Op::Copy, [*next, Value::FALSE, Value::FALSE]));
            }
        }
        self.program.loops[index].carried = carried;
        self.program.steps.push(Step::EndLoop(index));
        self.forget_local();
    }

    fn forget_local(&mut self) {
        for value in self.local.pop().unwrap_or_default() {
            self.known.remove(self.program.node(value));
        }
    }
}

fn has_exact_reciprocal(value: f32) -> bool {
    const FRACTION: u32 = (1 << 23) - 1;
    value.to_bits() & FRACTION == 0 && value.is_normal() && value.recip().is_normal()
}
