//! Finds the values and the steps that a program's results and its writes to memory depend on.

use super::ir::{Array, Carried, Node, Program, Step, Value};

pub struct Liveness {
    pub values: Vec<bool>,
    /// That of a branch or loop stands at its first step.
    pub steps: Vec<bool>,
}

/// What a value needs besides its operands.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// Its own step, or that which starts the loop that carries it.
    step: Option<usize>,
    carried: Option<Carried>,
}

struct Search<'a> {
    program: &'a Program,
    needs: Vec<Needs>,
    /// By step: the first step of the branch or loop around it.
    enclosing: Vec<Option<usize>>,
    /// By array, until it is found to be read.
    stores: Vec<Vec<usize>>,
    waiting: Vec<Value>,
    found: Liveness,
}

impl Liveness {
    pub fn of(program: &Program) -> Self {
        let mut search = Search::new(program);
        if let Some(emission) = &program.emission {
            search.keep_stores(emission.array);
        }
        for (position, step) in program.steps.iter().enumerate() {
            match *step {
                Step::Barrier => search.keep(Some(position)),
                Step::Compute(value) if matches!(program.node(value), Node::Access(access) if access.writes()) => {
                    search.waiting.push(value)
                }
                _ => {}
            }
        }
        while let Some(value) = search.waiting.pop() {
            search.visit(value);
        }
        search.found
    }
}

impl<'a> Search<'a> {
    fn new(program: &'a Program) -> Self {
        let mut needs = vec![Needs::default(); program.nodes.len()];
        let mut stores = vec![Vec::new(); program.array_lengths.len()];
        let (mut enclosing, mut open) = (Vec::new(), Vec::new());
        for (position, step) in program.steps.iter().enumerate() {
            enclosing.push(open.last().copied());
            match *step {
                Step::Compute(value) => needs[value.index()].step = Some(position),
                Step::Store { element, .. } => stores[element.array.0 as usize].push(position),
                Step::If(_) => open.push(position),
                Step::Loop(index) => {
                    open.push(position);
                    for &carried in &program.loops[index].carried {
                        needs[carried.value.index()] = Needs { step: Some(position), carried: Some(carried) };
                    }
                }
                Step::EndIf | Step::EndLoop(_) => drop(open.pop()),
                Step::Barrier => {}
            }
        }
        let waiting = program.results().collect();
        let found = Liveness { values: vec![false; program.nodes.len()], steps: vec![false; program.steps.len()] };
        Self { program, needs, enclosing, stores, waiting, found }
    }

    fn visit(&mut self, value: Value) {
        if std::mem::replace(&mut self.found.values[value.index()], true) {
            return;
        }
        let (node, needs) = (self.program.node(value), self.needs[value.index()]);
        node.for_each_operand(|operand| self.waiting.push(operand));
        self.waiting.extend(needs.carried.iter().flat_map(|carried| [carried.initial, carried.next]));
        self.keep(needs.step);
        if let Node::Load(element) = node {
            self.keep_stores(element.array);
        }
    }

    fn keep_stores(&mut self, array: Array) {
        for store in std::mem::take(&mut self.stores[array.0 as usize]) {
            self.keep(Some(store));
        }
    }

    /// Keeps a step and all that encloses it.
    fn keep(&mut self, mut next: Option<usize>) {
        while let Some(position) = next.filter(|&position| !self.found.steps[position]) {
            self.found.steps[position] = true;
            match self.program.steps[position] {
                Step::Store { element, value, mask } => self.waiting.extend([element.index, value, mask]),
                Step::If(mask) => self.waiting.push(mask),
                Step::Loop(index) => self.waiting.push(self.program.loops[index].carried[0].value),
                Step::Compute(_) | Step::EndIf | Step::EndLoop(_) | Step::Barrier => {}
            }
            next = self.enclosing[position];
        }
    }
}
