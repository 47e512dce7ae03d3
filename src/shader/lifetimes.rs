//! For how many of a program's steps each value needs its register.

use super::ir::{Node, Program, Step, Value};

/// Time 0 is before the program, and step `n` is at time `n + 1`.
pub struct Lifetimes {
    /// By value.
    pub last_use: Vec<usize>,
    /// By value: the carried value that it is the `next` of, if it can go straight to that one's register.
    pub replaces: Vec<Option<Value>>,
}

struct OpenLoop {
    start: usize,
    end: usize,
}

#[derive(Clone, Copy, Default)]
struct Definition {
    time: usize,
    /// How many branches and loops enclose it.
    depth: usize,
}

struct Scan {
    definitions: Vec<Definition>,
    loops: Vec<OpenLoop>,
    last_use: Vec<usize>,
}

impl Scan {
    /// A value from outside a loop is needed again in the next iteration.
    fn read(&mut self, value: Value, time: usize) {
        let defined = self.definitions[value.index()].time;
        let outermost = self.loops.get(self.loops.partition_point(|open| open.start <= defined));
        let last_use = &mut self.last_use[value.index()];
        *last_use = outermost.map_or(time, |open| open.end).max(*last_use);
    }

    fn define(&mut self, value: Value, definition: Definition) {
        self.definitions[value.index()] = definition;
        self.last_use[value.index()] = definition.time;
    }
}

impl Lifetimes {
    pub fn of(program: &Program) -> Self {
        let timed_steps = || (1..).zip(program.steps.iter().copied());
        let mut loop_ends = vec![0; program.loops.len()];
        for (time, step) in timed_steps() {
            if let Step::EndLoop(index) = step {
                loop_ends[index] = time;
            }
        }
        let count = program.nodes.len();
        let mut scan =
            Scan { definitions: vec![Definition::default(); count], loops: Vec::new(), last_use: vec![0; count] };
        let (mut replaces, mut depth) = (vec![None; count], 0);
        for (time, step) in timed_steps() {
            match step {
                Step::Compute(value) => {
                    program.node(value).for_each_operand(|operand| scan.read(operand, time));
                    scan.define(value, Definition { time, depth });
                }
                Step::Store { element, value, mask } => {
                    [element.index, value, mask].into_iter().for_each(|operand| scan.read(operand, time));
                }
                Step::If(mask) => {
                    scan.read(mask, time);
                    depth += 1;
                }
                Step::EndIf => depth -= 1,
                Step::Barrier => {}
                Step::Loop(index) => {
                    for carried in &program.loops[index].carried {
                        scan.read(carried.initial, time);
                        scan.define(carried.value, Definition { time, depth });
                    }
                    scan.loops.push(OpenLoop { start: time, end: loop_ends[index] });
                    depth += 1;
                }
                Step::EndLoop(index) => {
                    let start = scan.loops.last().map_or(0, |open| open.start);
                    for carried in &program.loops[index].carried {
                        let next = scan.definitions[carried.next.index()];
                        let is_in_body = next.time > start && next.depth == depth;
                        if is_in_body
                            && scan.last_use[carried.value.index()] <= next.time
                            && matches!(program.node(carried.next), Node::Apply(..))
                        {
                            replaces[carried.next.index()].get_or_insert(carried.value);
                        }
                        scan.read(carried.next, time);
                        scan.read(carried.value, time);
                    }
                    scan.loops.pop();
                    depth -= 1;
                }
            }
        }
        for value in program.results() {
            scan.read(value, usize::MAX);
        }
        Self { last_use: scan.last_use, replaces }
    }
}
