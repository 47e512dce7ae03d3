//! Unrolls short loops, which makes their indices constant and lets work on uniforms leave them.

use super::lowering::Lowering;
use crate::{
    glsl::{
        code::{Loop, Step, VariableId},
        limits::MAX_NESTING,
        link::{
            site::{Result, require},
            storage::Storage,
        },
    },
    shader::Value,
};
use std::rc::Rc;

/// A loop with a constant count of rounds, up to this many, is unrolled.
const MOST_UNROLLED_ROUNDS: usize = 32;
/// Unrolling stops where it would take more work than this in one loop, or in all together.
const MOST_WORK_IN_ONE: usize = 8_000;
const MOST_WORK_IN_ALL: usize = 64_000;

const MOST_UNROLLED_NESTING: usize = 4;

impl Lowering<'_, '_> {
    /// Unrolls what it can, and makes a loop of any rounds that remain. Returns the steps to go on with.
    #[inline(never)]
    pub fn begin_loop<'c>(&mut self, shape: Loop, steps: &'c [Step]) -> Result<&'c [Step]> {
        let (body, tail) = (&steps[..shape.body], &steps[shape.body + 1..][..shape.tail]);
        let mut condition = self.pop_scalar()?;
        let mut rounds = match shape.counter {
            Some(counter) if condition == Value::TRUE && self.unrolling < MOST_UNROLLED_NESTING => {
                self.count_rounds(counter, tail)?
            }
            _ => 0,
        };
        let (start, mut round_work) = (self.work, body.len());
        while rounds > 0
            && condition == Value::TRUE
            && self.work - start + rounds * round_work <= MOST_WORK_IN_ONE
            && self.unrolled_work <= MOST_WORK_IN_ALL
        {
            let before = self.work;
            self.unrolling += 1;
            self.run(body)?;
            self.unrolling -= 1;
            self.run(tail)?;
            (condition, round_work, rounds) = (self.pop_scalar()?, self.work - before, rounds - 1);
            self.unrolled_work += round_work;
        }
        if condition == Value::FALSE {
            return Ok(&steps[shape.body + shape.tail + 2..]);
        }
        require!(self.open_loops < MAX_NESTING, self.frame.site, "loops nest past the limit of {MAX_NESTING}");
        self.open_loops += 1;
        self.b.begin_loop(condition);
        Ok(steps)
    }

    /// Runs the tail on a copy of the counter. Gives zero unless the loop ends after a small, constant count of rounds.
    fn count_rounds(&mut self, counter: VariableId, tail: &[Step]) -> Result<usize> {
        let (b, member, place) = (self.b, self.frame.member, self.variable(counter)?);
        let copy = Storage::variables(place.read(b).into_iter().map(|value| b.variable(value)));
        let original = self.variables.replace(member, counter, Some(Rc::new(copy)));
        let (mut rounds, mut condition) = (0, Value::TRUE);
        while condition == Value::TRUE && rounds < MOST_UNROLLED_ROUNDS && self.unrolled_work <= MOST_WORK_IN_ALL {
            let before = self.work;
            self.run(tail)?;
            (condition, rounds) = (self.pop_scalar()?, rounds + 1);
            self.unrolled_work += self.work - before;
        }
        self.variables.replace(member, counter, original);
        Ok(if condition == Value::FALSE { rounds } else { 0 })
    }
}
