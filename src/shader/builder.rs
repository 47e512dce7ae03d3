//! Builds a program from variables and structured control flow, which it turns into single values and masks.

use super::access::{Access, Address, Effect};
use super::double::{DoubleOp, DoubleOperation};
use super::graph::Graph;
use super::interface::{Bank, Slot};
use super::ir::{Array, Element, Emission, Node, Output, Program, Table, Value};
use super::limits::{MAX_ITERATIONS, MAX_OPERATIONS, OPERATIONS_PER_ITERATION};
use super::op::Op;
use super::optimise::optimise;
use super::sample::{Sample, SamplerUniform};
use super::scopes::{Scopes, Variable};
use std::cell::{Cell, RefCell};

/// Its methods take `&self`, so that formulas can nest. Each `begin_…` must be closed by its `end_…`, innermost first.
pub struct Builder {
    graph: RefCell<Graph>,
    scopes: RefCell<Scopes>,
    /// Counts what was asked for, however much of it was folded or shared.
    operations: Cell<usize>,
    /// Whether the invocation was made and has not discarded its fragment.
    is_wanted: Variable,
    discards: Cell<bool>,
    is_helper: Cell<Value>,
    iterations_left: Variable,
}

impl Builder {
    pub fn new(optimises: bool) -> Self {
        let (mut graph, mut scopes) = (Graph::new(optimises), Scopes::new());
        let is_wanted = scopes.declare_global(graph.add(Node::Invoked));
        let iterations_left = scopes.declare_global(graph.constant(MAX_ITERATIONS as u32));
        let (operations, discards, is_helper) = Default::default();
        Self { graph: graph.into(), scopes: scopes.into(), operations, is_wanted, discards, is_helper, iterations_left }
    }

    /// Optimises the program. Whatever no output depends on is dropped.
    pub fn finish(self, outputs: Vec<Output>) -> Program {
        let kept = self.discards.get().then(|| self.load(self.is_wanted));
        let graph = self.graph.into_inner();
        let optimises = graph.optimises();
        optimise(Program { outputs, kept, ..graph.program }, optimises)
    }

    /// `finish` for a geometry program.
    pub fn finish_geometry(self, emission: Emission) -> Program {
        self.graph.borrow_mut().program.emission = Some(emission);
        self.finish(Vec::new())
    }

    /// Whether the program has passed `MAX_OPERATIONS`. Ask often, and then give up.
    pub fn is_too_large(&self) -> bool {
        self.operations.get() + self.scopes.borrow().work > MAX_OPERATIONS
    }

    fn count(&self, operations: usize) {
        self.operations.set(self.operations.get().saturating_add(operations));
    }

    fn add_node(&self, node: Node) -> Value {
        self.count(1);
        self.graph.borrow_mut().add(node)
    }

    fn add_channels<const N: usize>(&self, node: Node) -> [Value; N] {
        let source = self.add_node(node);
        std::array::from_fn(|channel| self.add_node(Node::Channel { source, channel: channel as u8 }))
    }

    // Values

    pub fn constant(&self, bits: u32) -> Value {
        self.graph.borrow_mut().constant(bits)
    }

    /// The bits of a value that is known by now.
    pub fn constant_of(&self, value: Value) -> Option<u32> {
        self.graph.borrow().constant_of(value)
    }

    /// Whether it is a channel of a lookup.
    pub(super) fn is_texel(&self, value: Value) -> bool {
        let program = &self.graph.borrow().program;
        matches!(*program.node(value), Node::Channel { source, .. } if matches!(program.node(source), Node::Sample(_)))
    }

    /// `operands` are as many as the operation takes.
    pub fn apply(&self, op: Op, operands: &[Value]) -> Value {
        debug_assert_eq!(operands.len(), op.arity());
        self.add_node(Node::Apply(op, padded(operands)))
    }

    pub fn input(&self, slot: Slot, component: u8) -> Value {
        self.input_of_vertex(0, slot, component)
    }

    /// For a geometry program.
    pub fn input_of_vertex(&self, vertex: u8, slot: Slot, component: u8) -> Value {
        self.add_node(Node::Input { vertex, slot, component })
    }

    pub fn uniform(&self, bank: Bank, word: u32) -> Value {
        self.add_node(Node::Uniform { bank, word })
    }

    /// Word `first + index`, or zero unless the integer `index` is from 0 to below `length`.
    pub fn uniform_at(&self, bank: Bank, first: u32, length: u32, index: Value) -> Value {
        self.look_up(Table { bank: Some(bank), first, length }, index)
    }

    pub fn table(&self, words: &[u32]) -> Table {
        self.count(words.len());
        let constants = &mut self.graph.borrow_mut().program.constants;
        let first = constants.len() as u32;
        constants.extend(words);
        Table { bank: None, first, length: words.len() as u32 }
    }

    /// Zero if the integer `index` is outside the table.
    pub fn look_up(&self, table: Table, index: Value) -> Value {
        self.add_node(Node::Lookup { table, index })
    }

    /// Red, green, blue and alpha. The index of `sampler` and the present mask replace those in `sample`.
    pub fn sample(&self, sampler: SamplerUniform, sample: Sample<Value>) -> [Value; 4] {
        let (sampler, mask) = (self.graph.borrow_mut().sampler_index(sampler), self.active());
        self.add_channels(Node::Sample(Box::new(Sample { sampler, mask, ..sample })))
    }

    /// A result of one word comes first.
    pub fn double(&self, op: DoubleOp, words: &[Value]) -> [Value; 2] {
        let words = padded(words);
        match words.map(|word| self.constant_of(word)) {
            [Some(a), Some(b), Some(c), Some(d)] => op.fold([a, b, c, d]).map(|word| self.constant(word)),
            _ => self.add_channels(Node::Double(DoubleOperation { op, words })),
        }
    }

    /// Only real invocations write, and not once they have discarded their fragment.
    pub fn access(&self, address: Address<Value>, effect: Effect, values: &[Value]) -> [Value; 4] {
        let mut access = Access { address, effect, values: padded(values), mask: self.active() };
        if access.writes() {
            access.mask = self.apply(Op::And, &[access.mask, self.load(self.is_wanted)]);
            access.mask = self.apply(Op::AndNot, &[access.mask, self.is_helper.get()]);
        }
        if access.mask == Value::FALSE { [Value::FALSE; 4] } else { self.add_channels(Node::Access(Box::new(access))) }
    }

    pub fn barrier(&self) {
        self.count(1);
        self.graph.borrow_mut().barrier();
    }

    /// For a fragment program, before anything else.
    pub fn expect_helpers(&self) {
        self.is_helper.set(self.input(Slot::HelperInvocation, 0));
    }

    // Variables

    /// A variable that lasts to the end of the present branch, loop or call.
    pub fn variable(&self, initial: Value) -> Variable {
        self.scopes.borrow_mut().declare(initial)
    }

    /// A variable that has been there from the start. `initial` must be a constant, a uniform or an input.
    pub fn global(&self, initial: Value) -> Variable {
        self.scopes.borrow_mut().declare_global(initial)
    }

    pub fn load(&self, variable: Variable) -> Value {
        self.scopes.borrow_mut().load(&mut self.graph.borrow_mut(), variable)
    }

    pub fn store(&self, variable: Variable, value: Value) {
        self.scopes.borrow_mut().store(&mut self.graph.borrow_mut(), variable, value);
    }

    /// Memory for what is indexed at run time. It starts as zeros.
    pub fn array(&self, length: usize) -> Array {
        self.count(length);
        let lengths = &mut self.graph.borrow_mut().program.array_lengths;
        lengths.push(length);
        Array(lengths.len() as u32 - 1)
    }

    /// Word `offset + index`, or zero if the integer `index` is negative or too large.
    pub fn load_element(&self, array: Array, offset: u32, index: Value) -> Value {
        self.add_node(Node::Load(Element { array, offset, index }))
    }

    /// Does nothing if the integer `index` is negative or too large.
    pub fn store_element(&self, array: Array, offset: u32, index: Value, value: Value) {
        self.count(1);
        self.graph.borrow_mut().store(Element { array, offset, index }, value, self.active());
    }

    // Control flow

    /// The invocations that have come this way.
    fn active(&self) -> Value {
        self.scopes.borrow().active
    }

    fn set_active(&self, mask: Value) {
        self.scopes.borrow_mut().active = mask;
    }

    /// False when it is known that no invocation comes here.
    pub fn is_reachable(&self) -> bool {
        self.active() != Value::FALSE
    }

    pub fn begin_if(&self, condition: Value) {
        self.count(1);
        self.scopes.borrow_mut().begin_if(&mut self.graph.borrow_mut(), condition);
    }

    pub fn begin_else(&self) {
        self.scopes.borrow_mut().begin_else(&mut self.graph.borrow_mut());
    }

    pub fn end_if(&self) {
        self.scopes.borrow_mut().end_if(&mut self.graph.borrow_mut());
    }

    /// `condition` decides on the first iteration, and that of `end_loop` on each further one.
    pub fn begin_loop(&self, condition: Value) {
        let entering = self.apply(Op::And, &[self.active(), condition]);
        let entering = self.apply(Op::And, &[entering, self.load(self.is_wanted)]);
        self.scopes.borrow_mut().begin_loop(&mut self.graph.borrow_mut(), entering, self.operations.get());
    }

    /// Where `continue_loop` leads. Call it once in each loop, outside any branch.
    pub fn begin_continuation(&self) {
        let continued = self.scopes.borrow().innermost_loop().continued;
        self.set_active(self.apply(Op::Or, &[self.active(), self.load(continued)]));
    }

    pub fn end_loop(&self, condition: Value) {
        let first_operation = self.scopes.borrow().innermost_loop().first_operation;
        let cost = 1 + (self.operations.get() - first_operation) / OPERATIONS_PER_ITERATION;
        let left = self.apply(Op::IntSubtract, &[self.load(self.iterations_left), self.constant(cost as u32)]);
        self.scopes.borrow_mut().store_for_iteration(&mut self.graph.borrow_mut(), self.iterations_left, left);
        let mut going_on = self.apply(Op::And, &[self.active(), condition]);
        going_on = self.apply(Op::And, &[going_on, self.apply(Op::IntLess, &[Value::FALSE, left])]);
        if self.discards.get() {
            going_on = self.apply(Op::And, &[going_on, self.load(self.is_wanted)]);
        }
        self.scopes.borrow_mut().end_loop(&mut self.graph.borrow_mut(), going_on);
    }

    pub fn break_loop(&self) {
        self.set_active(Value::FALSE);
    }

    pub fn continue_loop(&self) {
        self.count(1);
        self.scopes.borrow_mut().continue_loop(&mut self.graph.borrow_mut());
    }

    /// Starts the inlined body of a function. That of `main` needs it too.
    pub fn begin_call(&self) {
        self.count(1);
        self.scopes.borrow_mut().begin_call();
    }

    /// Store the result first, in a variable from before `begin_call`.
    pub fn return_from_call(&self) {
        self.scopes.borrow_mut().return_from_call(&mut self.graph.borrow_mut());
    }

    pub fn end_call(&self) {
        self.scopes.borrow_mut().end_call(&mut self.graph.borrow_mut());
    }

    /// The invocation goes on, though not round a loop, so that its neighbours keep their derivatives.
    pub fn discard(&self) {
        self.discards.set(true);
        self.store(self.is_wanted, Value::FALSE);
    }
}

/// With zeros after the values.
pub fn padded<const N: usize>(values: &[Value]) -> [Value; N] {
    std::array::from_fn(|index| values.get(index).copied().unwrap_or(Value::FALSE))
}
