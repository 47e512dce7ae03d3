//! What each variable holds, and which invocations are active, as branches, loops and calls open and close.
//!
//! A scope notes what it changes of the variables around it. When it closes they get their old values back, and then
//! the new ones for just the invocations that went through it.

use super::graph::Graph;
use super::ir::{Carried, Node, Value};
use super::op::Op;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(usize);

#[derive(Clone, Copy)]
struct Binding {
    value: Value,
    /// Of the scope that gave it this value.
    depth: usize,
    /// Of the scope that declared it.
    home: usize,
}

/// What a scope did to a variable from outside.
#[derive(Clone, Copy)]
struct Change {
    variable: Variable,
    before: Binding,
    /// Its value as the scope starts or, in a loop, as an iteration does.
    entering: Value,
    leaving: Value,
}

/// One arm of an `if`, once it is closed.
struct Arm {
    mask: Value,
    still_active: Value,
    changes: Vec<Change>,
}

#[derive(Clone, Copy)]
pub struct OpenLoop {
    index: usize,
    entering: Value,
    /// Whether the invocation waits for the end of the iteration.
    pub continued: Variable,
    pub first_operation: usize,
    has_return: bool,
}

enum Kind {
    Program,
    Branch {
        condition: Value,
        first_arm: Option<Arm>,
    },
    Loop(OpenLoop),
    /// `returned` is kept up only for returns from within a loop.
    Call {
        returned: Variable,
    },
}

struct Scope {
    kind: Kind,
    /// Who was active before it, and who is as it starts.
    outer_mask: Value,
    mask: Value,
    changes: Vec<Change>,
}

pub struct Scopes {
    bindings: Vec<Binding>,
    open: Vec<Scope>,
    /// The depths of the open loops, rising.
    loop_depths: Vec<usize>,
    pub active: Value,
    /// Grows with the time and the memory spent here.
    pub work: usize,
}

fn binary(graph: &mut Graph, op: Op, a: Value, b: Value) -> Value {
    graph.add(Node::Apply(op, [a, b, Value::FALSE]))
}

fn select(graph: &mut Graph, mask: Value, chosen: Value, otherwise: Value) -> Value {
    graph.add(Node::Apply(Op::Select, [mask, chosen, otherwise]))
}

impl Scopes {
    pub fn new() -> Self {
        let program = Scope { kind: Kind::Program, outer_mask: Value::TRUE, mask: Value::TRUE, changes: Vec::new() };
        Self { bindings: Vec::new(), open: vec![program], loop_depths: Vec::new(), active: Value::TRUE, work: 0 }
    }

    fn depth(&self) -> usize {
        self.open.len() - 1
    }

    pub fn declare(&mut self, value: Value) -> Variable {
        self.declare_at(self.depth(), value)
    }

    pub fn declare_global(&mut self, value: Value) -> Variable {
        self.declare_at(0, value)
    }

    fn declare_at(&mut self, depth: usize, value: Value) -> Variable {
        self.work += 1;
        self.bindings.push(Binding { value, depth, home: depth });
        Variable(self.bindings.len() - 1)
    }

    /// Each loop that has begun since the variable got its value may yet change it, and so has to carry it.
    pub fn load(&mut self, graph: &mut Graph, variable: Variable) -> Value {
        let bound_at = self.bindings[variable.0].depth;
        for index in self.loop_depths.partition_point(|&depth| depth <= bound_at)..self.loop_depths.len() {
            let carried = graph.add(Node::Carried);
            self.bind(self.loop_depths[index], variable, carried, carried);
        }
        self.bindings[variable.0].value
    }

    /// Invocations that have left the scope keep what they had.
    pub fn store(&mut self, graph: &mut Graph, variable: Variable, value: Value) {
        let (old, scope) = (self.load(graph, variable), &self.open[self.depth()]);
        let is_merged_later = self.active == scope.mask && !matches!(scope.kind, Kind::Loop(_));
        let is_own = self.bindings[variable.0].home >= self.depth();
        let value = if is_merged_later || is_own { value } else { select(graph, self.active, value, old) };
        self.bind(self.depth(), variable, old, value);
    }

    /// Stores for all who began this iteration of the loop, even if they have left it since.
    pub fn store_for_iteration(&mut self, graph: &mut Graph, variable: Variable, value: Value) {
        let old = self.load(graph, variable);
        let value = select(graph, self.open[self.depth()].mask, value, old);
        self.bind(self.depth(), variable, old, value);
    }

    fn bind(&mut self, depth: usize, variable: Variable, entering: Value, value: Value) {
        self.work += 1;
        let binding = &mut self.bindings[variable.0];
        if binding.depth < depth {
            self.open[depth].changes.push(Change { variable, before: *binding, entering, leaving: value });
        }
        *binding = Binding { value, depth, ..*binding };
    }

    /// Gives a variable a value that is right for all invocations.
    fn assign(&mut self, graph: &mut Graph, variable: Variable, value: Value) {
        let old = self.load(graph, variable);
        self.bind(self.depth(), variable, old, value);
    }

    fn begin(&mut self, kind: Kind, mask: Value) {
        self.open.push(Scope { kind, outer_mask: self.active, mask, changes: Vec::new() });
        self.active = mask;
    }

    /// Closes the scope and undoes its changes.
    fn end(&mut self) -> Scope {
        let mut scope = self.open.pop().expect("a scope is open");
        for change in &mut scope.changes {
            change.leaving = std::mem::replace(&mut self.bindings[change.variable.0], change.before).value;
        }
        self.active = scope.outer_mask;
        scope
    }

    // Branches

    pub fn begin_if(&mut self, graph: &mut Graph, condition: Value) {
        let mask = binary(graph, Op::And, self.active, condition);
        graph.begin_if(mask);
        self.begin(Kind::Branch { condition, first_arm: None }, mask);
    }

    pub fn begin_else(&mut self, graph: &mut Graph) {
        let (condition, _, first_arm) = self.end_arm(graph);
        let mask = binary(graph, Op::AndNot, self.active, condition);
        graph.begin_if(mask);
        self.begin(Kind::Branch { condition, first_arm: Some(first_arm) }, mask);
    }

    /// Returns the condition, the arm before this one if there is one, and this arm.
    fn end_arm(&mut self, graph: &mut Graph) -> (Value, Option<Arm>, Arm) {
        let still_active = self.active;
        let Scope { kind: Kind::Branch { condition, first_arm }, mask, changes, .. } = self.end() else {
            panic!("the innermost scope is no branch");
        };
        graph.end_if();
        (condition, first_arm, Arm { mask, still_active, changes })
    }

    pub fn end_if(&mut self, graph: &mut Graph) {
        let (condition, first_arm, last_arm) = self.end_arm(graph);
        let (first, second) = match first_arm {
            Some(first) => (first, last_arm),
            None => {
                let mask = binary(graph, Op::AndNot, self.active, condition);
                (last_arm, Arm { mask, still_active: mask, changes: Vec::new() })
            }
        };
        // Where everybody takes one arm or the other, one choice between the two is enough.
        let mut in_both = Vec::new();
        if self.active == Value::TRUE && !second.changes.is_empty() {
            in_both.extend(first.changes.iter().map(|change| change.variable.0));
            in_both.sort_unstable();
        }
        for Change { variable, leaving, .. } in second.changes {
            let old = self.load(graph, variable);
            let is_in_both = in_both.binary_search(&variable.0).is_ok();
            let value = if is_in_both { leaving } else { select(graph, second.mask, leaving, old) };
            self.assign(graph, variable, value);
        }
        for Change { variable, leaving, .. } in first.changes {
            let otherwise = self.load(graph, variable);
            let value = select(graph, first.mask, leaving, otherwise);
            self.assign(graph, variable, value);
        }
        if first.still_active != first.mask || second.still_active != second.mask {
            let from_first = binary(graph, Op::And, first.mask, first.still_active);
            let from_second = binary(graph, Op::And, second.mask, second.still_active);
            self.active = binary(graph, Op::Or, from_first, from_second);
        }
    }

    // Loops

    pub fn begin_loop(&mut self, graph: &mut Graph, entering: Value, first_operation: usize) {
        let (index, depth) = (graph.begin_loop(), self.depth() + 1);
        let continued = self.declare_at(depth, Value::FALSE);
        let open = OpenLoop { index, entering, continued, first_operation, has_return: false };
        self.begin(Kind::Loop(open), graph.add(Node::Carried));
        self.loop_depths.push(depth);
    }

    pub fn innermost_loop(&self) -> OpenLoop {
        match self.loop_depths.last().map(|&depth| &self.open[depth].kind) {
            Some(&Kind::Loop(open)) => open,
            _ => panic!("no loop is open"),
        }
    }

    pub fn continue_loop(&mut self, graph: &mut Graph) {
        let continued = self.innermost_loop().continued;
        let old = self.load(graph, continued);
        let waiting = binary(graph, Op::Or, old, self.active);
        self.bind(self.depth(), continued, old, waiting);
        self.active = Value::FALSE;
    }

    pub fn end_loop(&mut self, graph: &mut Graph, going_on: Value) {
        let OpenLoop { index, entering, has_return, .. } = self.innermost_loop();
        self.loop_depths.pop();
        let Scope { mask, changes, .. } = self.end();
        let mut carried = vec![Carried { value: mask, initial: entering, next: going_on }];
        for Change { variable, before, entering, leaving } in changes {
            if leaving == entering {
                graph.program.nodes[entering.index()] = Node::Alias(before.value);
            } else {
                carried.push(Carried { value: entering, initial: before.value, next: leaving });
                self.assign(graph, variable, entering);
            }
        }
        graph.end_loop(index, carried);
        if has_return {
            let returned = self.load(graph, self.innermost_call().1);
            self.active = binary(graph, Op::AndNot, self.active, returned);
        }
    }

    // Calls

    pub fn begin_call(&mut self) {
        let returned = self.declare_at(self.depth() + 1, Value::FALSE);
        self.begin(Kind::Call { returned }, self.active);
    }

    /// Its depth, and its `returned`.
    fn innermost_call(&self) -> (usize, Variable) {
        let call = self.open.iter().enumerate().rev().find_map(|(depth, scope)| match scope.kind {
            Kind::Call { returned } => Some((depth, returned)),
            _ => None,
        });
        call.expect("a call is open")
    }

    pub fn return_from_call(&mut self, graph: &mut Graph) {
        let (depth, returned) = self.innermost_call();
        self.work += self.depth() - depth;
        let mut leaves_loop = false;
        for scope in &mut self.open[depth..] {
            if let Kind::Loop(open) = &mut scope.kind {
                (open.has_return, leaves_loop) = (true, true);
            }
        }
        if leaves_loop {
            self.store(graph, returned, Value::TRUE);
        }
        self.active = Value::FALSE;
    }

    pub fn end_call(&mut self, graph: &mut Graph) {
        for Change { variable, leaving, .. } in self.end().changes {
            self.store(graph, variable, leaving);
        }
    }
}
