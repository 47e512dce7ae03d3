//! Statements and control flow (GLSL 1.20, chapter 6).

use super::checker::{Checker, OpenLoop};
use crate::glsl::{
    code::{Action, Loop, VariableId},
    dialect::FRAGMENT,
    messages::{Result, mistake},
    role::Role,
    source::Position,
    syntax::{Condition, Declaration, Expression, Jump, Statement},
};

impl Checker<'_> {
    pub fn statement(&mut self, statement: &Statement) -> Result {
        match statement {
            Statement::Structure(definition) => self.structure(definition)?,
            Statement::Declaration(declaration) => self.declaration(declaration),
            Statement::InterfaceBlock(definition) => self.interface_block(definition)?,
            Statement::Defaults(qualifiers, position) => self.set_defaults(qualifiers, *position)?,
            Statement::Invariant(identifier) => self.make_invariant(*identifier)?,
            Statement::Precise(identifier) => self.make_precise(*identifier)?,
            Statement::Precision(kind) => self.symbols.give_precision(kind.component),
            Statement::Prototype(prototype) => self.prototype(prototype)?,
            Statement::BeginFunction(prototype) => self.begin_function(prototype),
            Statement::EndFunction => self.end_function()?,
            Statement::BeginScope => self.symbols.begin_scope(),
            Statement::ExtendScope => self.symbols.extend_scope(),
            Statement::EndScope => self.symbols.end_scope(),
            Statement::Expression(expression) => self.evaluate(expression),
            Statement::If(condition) => {
                self.condition(condition, "`if`");
                self.emit(Action::If);
                self.open_function().open_branches += 1;
            }
            Statement::Else => self.emit(Action::Else),
            Statement::EndIf => {
                self.emit(Action::EndIf);
                self.open_function().open_branches -= 1;
            }
            Statement::BeginLoop(condition) => self.begin_loop(condition.as_ref()),
            Statement::EndLoop { step, condition } => self.end_loop(step.as_ref(), condition.as_ref()),
            Statement::BeginSwitch(selector) => self.begin_switch(selector)?,
            Statement::Case(value, position) => self.case(value.as_ref(), *position)?,
            Statement::EndSwitch => self.end_switch(),
            Statement::Jump(jump, position) => self.jump(*jump, *position)?,
            Statement::Return(value, position) => self.return_statement(value.as_ref(), *position)?,
        }
        Ok(())
    }

    /// For its effects alone.
    fn evaluate(&mut self, expression: &Expression) {
        self.expression(expression);
        self.emit(Action::Drop);
    }

    fn condition(&mut self, expression: &Expression, what: &str) {
        let condition = self.expression(expression);
        let result = self.read_condition(&condition, what);
        self.report(result);
    }

    fn begin_loop(&mut self, condition: Option<&Condition>) {
        let mut start = self.steps.len();
        match condition {
            None => drop(self.boolean(true, Position::default())),
            Some(Condition::Expression(expression)) => self.condition(expression, "a loop"),
            Some(Condition::Declaration(declaration)) => start = self.declare_condition(declaration),
        }
        let condition = self.steps[start..].to_vec();
        self.loops.push(OpenLoop {
            begin: self.steps.len(),
            first_write: self.writes.len(),
            condition,
            has_jump: false,
        });
        self.emit(Action::BeginLoop(Loop::default()));
    }

    /// Makes `bool b = x` into a declaration and then the condition `b = x`. Returns where the condition starts.
    fn declare_condition(&mut self, declaration: &Declaration) -> usize {
        let start = self.steps.len();
        self.declaration(declaration);
        let Some(Action::Declare { variable, .. }) = self.steps.pop().map(|step| step.action) else {
            return self.steps.len();
        };
        let value = self.steps.split_off(start.min(self.steps.len()));
        self.emit(Action::Declare { variable, is_initialised: false });
        let place = self.mention(variable, self.variables[variable].position);
        self.variables[variable].usage.is_written = true;
        self.steps.extend(value);
        self.emit(Action::Assign { operation: None, gives_old_value: false });
        let result = self.read_condition(&self.computed(place.kind, place.steps.start, place.position), "a loop");
        self.report(result);
        place.steps.start
    }

    fn end_loop(&mut self, step: Option<&Expression>, condition: Option<&Expression>) {
        let (continuation, step_writes) = (self.steps.len(), self.writes.len());
        let open = self.loops.pop().expect("a loop is open");
        self.emit(Action::Continuation);
        if let Some(step) = step {
            self.evaluate(step);
        }
        match condition {
            Some(condition) => self.condition(condition, "a loop"),
            None => self.steps.extend(open.condition),
        }
        let tail = &self.steps[continuation + 1..];
        let is_plain = !open.has_jump && tail.iter().filter(|step| step.action.has_effect()).count() == 1;
        let is_counter = |id: &VariableId| {
            let variable = &self.variables[*id];
            variable.role == Role::Local
                && variable.kind.size() == 1
                && !self.writes[open.first_write..step_writes].contains(id)
        };
        let has_call =
            tail.iter().any(|step| matches!(step.action, Action::Call { .. } | Action::CallSubroutine { .. }));
        let counter = self.writes.get(step_writes).copied().filter(|id| is_plain && !has_call && is_counter(id));
        let shape = Loop { body: continuation - open.begin - 1, tail: tail.len(), counter };
        self.steps[open.begin].action = Action::BeginLoop(shape);
        self.emit(Action::EndLoop);
    }

    fn jump(&mut self, jump: Jump, position: Position) -> Result {
        if jump == Jump::Break && self.switches.last().is_some_and(|open| open.outer_loops == self.loops.len()) {
            self.emit(Action::LeaveSwitch);
            return Ok(());
        }
        match (jump, self.loops.last_mut()) {
            (Jump::Discard, _) => self.compilation.require(FRAGMENT, position, "`discard`")?,
            (_, Some(open)) => open.has_jump = true,
            (Jump::Break, None) => return Err(mistake!(position, "`break` is not inside a loop")),
            (Jump::Continue, None) => return Err(mistake!(position, "`continue` is not inside a loop")),
        }
        self.emit(Action::Jump(jump));
        Ok(())
    }
}
