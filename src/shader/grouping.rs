//! Brings lookups together that do not depend on each other. The arithmetic between them then makes one row, so a
//! filter's sum goes through memory once for each group and not for each tap.

use super::ir::{Node, Program, Step, Value};

/// The results of more would not stay in the first-level cache.
const MOST_LOOKUPS: usize = 3;
/// A step that moves may keep a register for longer, so this limits how many more a program needs.
const MOST_STEPS: usize = 48;

/// Steps that have been read and not yet placed.
#[derive(Default)]
struct Group {
    /// With their channels.
    lookups: Vec<Value>,
    /// The operations that depend on them.
    later: Vec<Value>,
    lookup_count: usize,
    /// Also counts those that have gone ahead of it.
    step_count: usize,
}

impl Group {
    fn is_needed_by(&self, node: &Node) -> bool {
        let mut is_needed = false;
        node.for_each_operand(|operand| is_needed |= self.lookups.contains(&operand) || self.later.contains(&operand));
        is_needed
    }

    fn place(&mut self, steps: &mut Vec<Step>) {
        steps.extend(self.lookups.drain(..).chain(self.later.drain(..)).map(Step::Compute));
        (self.lookup_count, self.step_count) = (0, 0);
    }
}

pub fn group_lookups(program: &mut Program) {
    let (mut group, mut steps) = (Group::default(), Vec::with_capacity(program.steps.len()));
    for &step in &program.steps {
        let Step::Compute(value) = step else {
            group.place(&mut steps);
            steps.push(step);
            continue;
        };
        group.step_count += 1;
        match program.node(value) {
            node @ Node::Sample(_) => {
                if group.lookup_count == MOST_LOOKUPS || group.is_needed_by(node) {
                    group.place(&mut steps);
                }
                group.lookups.push(value);
                group.lookup_count += 1;
            }
            Node::Channel { .. } if group.lookup_count > 0 => group.lookups.push(value),
            node @ Node::Apply(..) if group.lookup_count > 0 && group.step_count < MOST_STEPS => {
                if group.is_needed_by(node) { group.later.push(value) } else { steps.push(step) }
            }
            _ => {
                group.place(&mut steps);
                steps.push(step);
            }
        }
    }
    group.place(&mut steps);
    program.steps = steps;
}
