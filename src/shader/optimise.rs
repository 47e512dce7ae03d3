//! Improves a finished program by building it again from just the parts that matter.
//!
//! `Graph` does the rewriting. It can do more the second time, since by then it is known what each loop leaves alone.

use super::graph::Graph;
use super::grouping::group_lookups;
use super::ir::{Array, Carried, Element, Emission, Node, Output, Program, Step, Value};
use super::liveness::Liveness;
use super::op::Op;

/// A branch with fewer steps than this, and only cheap ones, is quicker to run than to test.
const LEAST_BRANCH: usize = 20;

pub fn optimise(mut program: Program, optimises: bool) -> Program {
    if !optimises {
        return rebuild(&program, false);
    }
    program = rebuild(&program, true);
    flatten_short_branches(&mut program);
    fuse_products(&mut program);
    program = rebuild(&program, true);
    group_lookups(&mut program);
    program
}

struct Rebuilder<'a> {
    old: &'a Program,
    live: Liveness,
    graph: Graph,
    /// By old value.
    new_values: Vec<Option<Value>>,
}

fn rebuild(old: &Program, optimises: bool) -> Program {
    let mut graph = Graph::new(optimises);
    graph.program.constants.clone_from(&old.constants);
    graph.program.array_lengths = vec![0; old.array_lengths.len()];
    let mut rebuilder = Rebuilder { old, live: Liveness::of(old), graph, new_values: vec![None; old.nodes.len()] };
    // What has no step and depends on none comes first, in order, so that no chain of operands is followed recursively.
    for value in old.values() {
        let is_input = matches!(old.node(value), Node::Input { .. } | Node::Invoked);
        if rebuilder.live.values[value.index()] && (is_input || old.is_uniform[value.index()]) {
            rebuilder.compute(value);
        }
    }
    rebuilder.take_steps();
    let outputs =
        old.outputs.iter().map(|&output| Output { value: rebuilder.renamed(output.value), ..output }).collect();
    let emission = old.emission.clone().map(|emission| {
        rebuilder.keep_array(emission.array);
        Emission { count: rebuilder.renamed(emission.count), ..emission }
    });
    Program { outputs, kept: old.kept.map(|kept| rebuilder.renamed(kept)), emission, ..rebuilder.graph.program }
}

impl Rebuilder<'_> {
    fn renamed(&self, mut value: Value) -> Value {
        while let Node::Alias(other) = *self.old.node(value) {
            value = other;
        }
        self.new_values[value.index()].expect("an operand comes before its user")
    }

    fn compute(&mut self, value: Value) {
        let mut node = self.old.node(value).map(|operand| self.renamed(operand));
        if let Node::Load(element) = node {
            self.keep_array(element.array);
        }
        // Channels have to follow their source, and an earlier one like it may have lost some.
        self.new_values[value.index()] = Some(match &mut node {
            Node::Sample(sample) => {
                sample.sampler = self.graph.sampler_index(self.old.samplers[sample.sampler]);
                self.graph.push(node)
            }
            Node::Double(_) => self.graph.push(node),
            _ => self.graph.add(node),
        });
    }

    fn keep_array(&mut self, array: Array) {
        self.graph.program.array_lengths[array.0 as usize] = self.old.array_lengths[array.0 as usize];
    }

    fn live_carried(&self, index: usize) -> Vec<Carried> {
        self.old.loops[index].carried.iter().copied().filter(|each| self.live.values[each.value.index()]).collect()
    }

    fn take_steps(&mut self) {
        // For each open branch, whether it is kept; for each open loop, its new index if it is.
        let (mut branches, mut loops) = (Vec::new(), Vec::new());
        for (position, &step) in self.old.steps.iter().enumerate() {
            let is_live = self.live.steps[position];
            match step {
                Step::Compute(value) if is_live => self.compute(value),
                Step::Store { element, value, mask } if is_live => {
                    let element = Element { index: self.renamed(element.index), ..element };
                    self.graph.store(element, self.renamed(value), self.renamed(mask));
                }
                Step::Compute(_) | Step::Store { .. } => {}
                Step::Barrier => self.graph.barrier(),
                Step::If(mask) => {
                    let is_kept = is_live && self.renamed(mask) != Value::TRUE;
                    if is_kept {
                        self.graph.begin_if(self.renamed(mask));
                    }
                    branches.push(is_kept);
                }
                Step::EndIf => {
                    if branches.pop() == Some(true) {
                        self.graph.end_if();
                    }
                }
                Step::Loop(index) => {
                    loops.push(is_live.then(|| self.graph.begin_loop()));
                    self.live_carried(index).into_iter().for_each(|carried| self.compute(carried.value));
                }
                Step::EndLoop(index) => {
                    if let Some(new_index) = loops.pop().flatten() {
                        let carried =
                            self.live_carried(index).into_iter().map(|Carried { value, initial, next }| Carried {
                                value: self.renamed(value),
                                initial: self.renamed(initial),
                                next: self.renamed(next),
                            });
                        let carried = carried.collect();
                        self.graph.end_loop(new_index, carried);
                    }
                }
            }
        }
    }
}

fn flatten_short_branches(program: &mut Program) {
    struct Branch {
        position: usize,
        cost_before: usize,
    }
    let (mut open, mut cost) = (Vec::new(), 0);
    let mut is_dropped = vec![false; program.steps.len()];
    for (position, step) in program.steps.iter().enumerate() {
        match *step {
            Step::Compute(value) if matches!(program.node(value), Node::Apply(..)) => cost += 1,
            Step::If(_) => open.push(Branch { position, cost_before: cost }),
            Step::EndIf => {
                if let Some(branch) = open.pop().filter(|branch| cost - branch.cost_before < LEAST_BRANCH) {
                    (is_dropped[branch.position], is_dropped[position]) = (true, true);
                }
            }
            _ => cost += LEAST_BRANCH,
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    program.steps.retain(|_| is_dropped.next() == Some(false));
}

/// Makes one step of a sum and a product that nothing else uses, which saves the product's way through memory.
fn fuse_products(program: &mut Program) {
    let mut uses = vec![0u32; program.nodes.len()];
    program.nodes.iter().for_each(|node| node.for_each_operand(|operand| uses[operand.index()] += 1));
    for value in program.values() {
        let factors = |product: Value| match *program.node(product) {
            Node::Apply(Op::Multiply, [a, b, _])
                if uses[product.index()] == 1
                    && program.is_uniform[product.index()] == program.is_uniform[value.index()] =>
            {
                Some([a, b])
            }
            _ => None,
        };
        let fused = |op, product, other| factors(product).map(|[a, b]| Node::Apply(op, [a, b, other]));
        let node = match *program.node(value) {
            Node::Apply(Op::Add, [a, b, _]) => fused(Op::MultiplyAdd, b, a).or(fused(Op::MultiplyAdd, a, b)),
            Node::Apply(Op::Subtract, [a, b, _]) => {
                fused(Op::SubtractProduct, b, a).or(fused(Op::MultiplySubtract, a, b))
            }
            _ => None,
        };
        if let Some(node) = node {
            program.nodes[value.index()] = node;
        }
    }
}
