//! Cuts a kernel into loops over the blocks, and gives its terms the processor's vectors.
//!
//! Shaders are mostly chains in which each step waits for the last. So a loop takes `WAYS` blocks side by side, and ends
//! once its chain is long, which lets the processor overlap one round with the next.

use super::assembler::{Assembler, Source, Vector, WAYS};
use super::lower::{Home, Kernel, Step, Term};

/// A loop ends after a chain of this many cycles, unless it has at least `BUSY` steps for each of them.
const LONGEST_CHAIN: usize = 40;
const BUSY: usize = 1;
/// A longer loop would not stay in the processor's cache of decoded instructions.
const MOST_STEPS: usize = 400;
/// A term that is read again within this many steps is worth a vector.
const SOON: usize = 8;

const NEVER: usize = usize::MAX;

/// The positions of the steps that next read what a step reads and gives.
#[derive(Clone, Copy)]
struct NextUses {
    sources: [usize; 3],
    result: usize,
}

fn next_uses(kernel: &Kernel) -> Vec<NextUses> {
    let mut next = vec![NEVER; kernel.homes.len()];
    let mut uses = Vec::with_capacity(kernel.steps.len());
    for (position, step) in kernel.steps.iter().enumerate().rev() {
        uses.push(NextUses { sources: step.sources.map(|source| next[source.0]), result: next[step.result.0] });
        step.sources.iter().for_each(|source| next[source.0] = position);
    }
    uses.reverse();
    uses
}

/// What a vector holds.
#[derive(Clone, Copy)]
struct Held {
    term: Term,
    way: usize,
    next_use: usize,
    /// Whether its home lacks it.
    is_unsaved: bool,
}

struct Scheduler<'a> {
    homes: &'a [Home],
    assembler: &'a mut Assembler,
    /// By vector.
    held: Vec<Option<Held>>,
    /// By term, then by way.
    vectors: Vec<[Option<Vector>; WAYS]>,
    position: usize,
}

pub fn assemble(kernel: &Kernel, assembler: &mut Assembler) {
    let (held, vectors) = (vec![None; assembler.width.vectors()], vec![[None; WAYS]; kernel.homes.len()]);
    assembler.begin_kernel();
    assembler.begin_loop();
    let mut scheduler = Scheduler { homes: &kernel.homes, assembler, held, vectors, position: 0 };
    // By term: the cycle at which it would be ready, if only the chain counted.
    let mut ready = vec![0; kernel.homes.len()];
    let (mut first_step, mut first_cycle, mut last_cycle) = (0, 0, 0);
    for (position, (step, uses)) in kernel.steps.iter().zip(next_uses(kernel)).enumerate() {
        scheduler.position = position;
        scheduler.take(step, uses);
        let start = step.sources.iter().fold(first_cycle, |cycle, source| ready[source.0].max(cycle));
        ready[step.result.0] = start + step.primitive.describe().latency;
        last_cycle = ready[step.result.0].max(last_cycle);

        let (steps, chain) = (position + 1 - first_step, last_cycle - first_cycle);
        let is_long = steps >= MOST_STEPS || chain >= LONGEST_CHAIN && steps < BUSY * chain;
        let ends_operation = kernel.homes[step.result.0] != Home::Nowhere;
        if is_long && ends_operation && position + SOON < kernel.steps.len() {
            scheduler.start_again();
            (first_step, first_cycle) = (position + 1, last_cycle);
        }
    }
    assembler.end_loop();
    assembler.end_kernel();
}

impl Scheduler<'_> {
    /// Ends the loop and begins another.
    fn start_again(&mut self) {
        (0..self.held.len()).for_each(|vector| self.evict(Vector(vector as u8)));
        self.assembler.end_loop();
        self.assembler.begin_loop();
    }

    /// What is the same for all blocks takes one vector for all the ways.
    fn is_shared(&self, term: Term) -> bool {
        matches!(self.homes[term.0], Home::Scalar(_) | Home::Literal(_))
    }

    fn take(&mut self, step: &Step, uses: NextUses) {
        let form = step.primitive.describe().form;
        let terms = &step.sources[..form.sources()];
        for way in 0..WAYS {
            let mut sources = [Source::Vector(Vector(0)); 3];
            for (index, &term) in terms.iter().enumerate() {
                let way = if self.is_shared(term) { 0 } else { way };
                let may_stay = form.takes_memory() && index + 1 == terms.len();
                sources[index] = match (self.vectors[term.0][way], self.homes[term.0]) {
                    (Some(vector), _) => Source::Vector(vector),
                    (None, Home::Register(index))
                        if may_stay && uses.sources[terms.len() - 1] > self.position + SOON =>
                    {
                        Source::Register { index, way }
                    }
                    (None, home) => {
                        let vector = self.claim(Held { term, way, next_use: self.position, is_unsaved: false });
                        self.assembler.load(vector, home, way);
                        Source::Vector(vector)
                    }
                };
            }
            for (&term, next_use) in terms.iter().zip(uses.sources) {
                match self.is_shared(term) {
                    true if way + 1 < WAYS => {}
                    true => self.expect(term, 0, next_use),
                    false => self.expect(term, way, next_use),
                }
            }
            let result = self.claim(Held { term: step.result, way, next_use: uses.result, is_unsaved: true });
            self.assembler.apply(step.primitive, result, &sources[..terms.len()]);
            if step.escapes {
                self.save(result);
            }
            self.expect(step.result, way, uses.result);
        }
    }

    /// Notes when a term is next read, and frees its vector if never.
    fn expect(&mut self, term: Term, way: usize, next_use: usize) {
        let Some(vector) = self.vectors[term.0][way] else { return };
        let held = &mut self.held[usize::from(vector.0)];
        match held {
            Some(held) if next_use != NEVER => held.next_use = next_use,
            _ => (*held, self.vectors[term.0][way]) = (None, None),
        }
    }

    /// Takes a free vector, or else that of the term which will be missed least.
    fn claim(&mut self, new: Held) -> Vector {
        let dispensability = |held: &Option<Held>| match held {
            None => usize::MAX,
            Some(held) if self.homes[held.term.0] == Home::Nowhere => 0,
            Some(held) => (held.next_use - self.position) * if held.is_unsaved { 1 } else { 3 },
        };
        let free = self.held.iter().position(Option::is_none);
        let index = free.or_else(|| (0..self.held.len()).max_by_key(|&index| dispensability(&self.held[index])));
        let vector = Vector(index.expect("there are vectors") as u8);
        self.evict(vector);
        self.held[usize::from(vector.0)] = Some(new);
        self.vectors[new.term.0][new.way] = Some(vector);
        vector
    }

    fn evict(&mut self, vector: Vector) {
        self.save(vector);
        if let Some(Held { term, way, .. }) = self.held[usize::from(vector.0)].take() {
            self.vectors[term.0][way] = None;
        }
    }

    /// A register is a term's own for as long as that will be read, so it can be saved there at any time.
    fn save(&mut self, vector: Vector) {
        if let Some(held) = self.held[usize::from(vector.0)].as_mut().filter(|held| held.is_unsaved) {
            let Home::Register(index) = self.homes[held.term.0] else {
                unreachable!("no operation needs all the vectors")
            };
            self.assembler.store(index, held.way, vector);
            held.is_unsaved = false;
        }
    }
}
