//! `switch`, and the jumps that may have to leave one.
//!
//! To the builder a `switch` is a call with a branch for each case, and `break` returns from it. A `return` or a
//! `continue` leaves in the same way, and is taken again once the `switch` has ended.

use super::lowering::{Lowering, OpenSwitch, Pending};
use crate::{
    glsl::{code::Switch, link::site::Result},
    shader::{Builder, Value},
};

impl Lowering<'_, '_> {
    pub fn begin_switch(&mut self, Switch { labels, variables }: &Switch) -> Result {
        let (b, selector) = (self.b, self.pop_scalar()?);
        self.charge(labels.len())?;
        variables.iter().try_for_each(|&id| self.declare(id, None))?;
        let has_label =
            labels.iter().fold(Value::FALSE, |any, &label| b.or(any, b.int_equal(selector, b.constant(label))));
        let [returns, continues] =
            [(); 2].map(|()| Pending { has_jumped: b.variable(Value::FALSE), is_possible: false });
        let outer_loops = self.open_loops;
        self.frame.switches.push(OpenSwitch {
            selector,
            has_label,
            has_entered: None,
            returns,
            continues,
            outer_loops,
        });
        b.begin_call();
        Ok(())
    }

    /// Without a label it is `default`.
    pub fn begin_case(&mut self, label: Option<u32>) {
        let (b, open) = (self.b, self.frame.switches.last_mut().expect("a label is inside a switch"));
        if open.has_entered.is_some() {
            b.end_if();
        }
        let enters = label.map_or_else(|| b.not(open.has_label), |label| b.int_equal(open.selector, b.constant(label)));
        let has_entered = open.has_entered.map_or(enters, |earlier| b.or(earlier, enters));
        b.begin_if(*open.has_entered.insert(has_entered));
    }

    pub fn end_switch(&mut self) {
        let OpenSwitch { has_entered, returns, continues, .. } = self.frame.switches.pop().expect("a switch is open");
        if has_entered.is_some() {
            self.b.end_if();
        }
        self.b.end_call();
        self.jump_again(returns, Self::leave_function);
        self.jump_again(continues, Self::continue_loop);
    }

    fn jump_again(&mut self, pending: Pending, jump: fn(&mut Self)) {
        if pending.is_possible {
            self.b.begin_if(self.b.load(pending.has_jumped));
            jump(self);
            self.b.end_if();
        }
    }

    pub fn leave_function(&mut self) {
        match self.frame.switches.last_mut() {
            Some(open) => leave_switch(self.b, &mut open.returns),
            None => self.b.return_from_call(),
        }
    }

    pub fn continue_loop(&mut self) {
        match self.frame.switches.last_mut().filter(|open| open.outer_loops == self.open_loops) {
            Some(open) => leave_switch(self.b, &mut open.continues),
            None => self.b.continue_loop(),
        }
    }
}

fn leave_switch(b: &Builder, pending: &mut Pending) {
    pending.is_possible = true;
    b.store(pending.has_jumped, Value::TRUE);
    b.return_from_call();
}
