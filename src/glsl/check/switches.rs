//! `switch` (GLSL 3.30, section 6.2). The parser has seen to where its labels stand.

use super::checker::{Checker, OpenSwitch};
use crate::glsl::{
    code::{Action, Switch},
    dialect::rule,
    messages::{Result, ensure, mistake},
    source::Position,
    syntax::Expression,
    types::Type,
};
use std::sync::Arc;

impl Checker<'_> {
    pub fn begin_switch(&mut self, selector: &Expression) -> Result {
        let selector = self.expression(selector);
        let (kind, is_integer) = (&selector.kind, selector.kind.is_one_integer());
        self.symbols.begin_scope();
        self.switches.push(OpenSwitch {
            begin: self.steps.len(),
            selector: if is_integer { kind.clone() } else { Type::Invalid },
            shape: Switch::default(),
            has_default: false,
            outer_loops: self.loops.len(),
            depth: self.symbols.depth(),
        });
        self.emit(Action::BeginSwitch(Arc::default()));
        ensure!(is_integer || selector.is_invalid(), selector.position, "`switch` takes int or uint, not {kind}");
        self.read(&selector)
    }

    /// Without a value it is `default`.
    pub fn case(&mut self, value: Option<&Expression>, position: Position) -> Result {
        let start = self.steps.len();
        let label = value.map(|value| self.expression(value));
        self.steps.truncate(start);
        let open = self.switches.last_mut().expect("a label is inside a switch");
        let word = match label {
            None => {
                ensure!(!open.has_default, position, "the `switch` already has a `default`");
                open.has_default = true;
                None
            }
            Some(label) if label.is_invalid() || open.selector == Type::Invalid => return Ok(()),
            Some(label) => {
                let (position, wanted) = (label.position, &open.selector);
                let fits = label.kind == *wanted
                    || label.kind.is_one_integer() && self.compilation.dialect.has(rule::INT_TO_UINT);
                ensure!(fits, position, "the `case` must be {wanted}, not {}", label.kind);
                let value = label.integer().ok_or_else(|| mistake!(position, "the `case` must be constant"))?;
                ensure!(open.shape.labels.insert(value as u32), position, "the `switch` already has `case {value}`");
                Some(value as u32)
            }
        };
        self.emit(Action::Case(word));
        Ok(())
    }

    pub fn end_switch(&mut self) {
        let OpenSwitch { begin, shape, .. } = self.switches.pop().expect("a switch is open");
        self.symbols.end_scope();
        self.steps[begin].action = Action::BeginSwitch(Arc::new(shape));
        self.emit(Action::EndSwitch);
    }
}
