//! What the checker knows of a part of an expression, and the ways in which an operator can take it.

use super::checker::Checker;
use crate::{
    glsl::{
        builtin::Binding,
        code::{Action, Constant, InterfaceId, Then, VariableId},
        dialect::rule,
        limits::MAX_CONSTANT_WORDS,
        messages::{Result, Short, ensure, mistake},
        operation::{Operation, convert},
        role::Role,
        source::Position,
        types::{BasicType, Component},
        types::{INT, Type},
        unit::find_rival_outputs,
    },
    shader::{Slot, Stage, Value},
};
use std::ops::Range;

#[derive(Clone)]
pub struct Operand {
    pub kind: Type,
    pub position: Position,
    /// The steps that compute it. There is at least one, unless its type is `Invalid`.
    pub steps: Range<usize>,
    /// Set for a constant expression.
    pub constant: Option<Constant>,
    pub origin: Origin,
    /// Whether its outermost array has been given the index `gl_InvocationID`.
    pub is_own_vertex: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Computed,
    Variable(VariableId),
    PartOf(VariableId),
    /// A swizzle that names a component twice, or a part of one.
    Repeating,
    /// Of an interface block. It has no type, and its steps leave the index of the instance.
    Instance {
        interface: InterfaceId,
        /// How many it has been given.
        indices: usize,
    },
}

impl Operand {
    pub fn is_invalid(&self) -> bool {
        self.kind == Type::Invalid
    }

    /// The value of a constant int or uint.
    pub fn integer(&self) -> Option<i64> {
        let word = *self.constant.as_ref()?.first()?;
        Some(if self.kind == INT.into() { (word as i32).into() } else { word.into() })
    }

    /// Its value, if that is constant.
    pub fn as_index(&self) -> Result<Option<i64>> {
        ensure!(self.kind.is_one_integer(), self.position, "an index must be int, not {}", self.kind);
        Ok(self.integer())
    }

    pub fn variable(&self) -> Option<VariableId> {
        if let Origin::Variable(id) | Origin::PartOf(id) = self.origin { Some(id) } else { None }
    }
}

/// How a value is read as one of a type that it converts to.
pub fn conversion(from: &Type, to: &Type) -> Then {
    match (from.basic(), to.basic()) {
        (Some(from), Some(to)) if from != to => Then::Convert { from: from.component, to: to.component },
        _ => Then::Read,
    }
}

impl Checker<'_> {
    /// The result of the steps from `start` on.
    pub fn computed(&self, kind: impl Into<Type>, start: usize, position: Position) -> Operand {
        Operand {
            kind: kind.into(),
            position,
            steps: start..self.steps.len(),
            constant: None,
            origin: Origin::Computed,
            is_own_vertex: false,
        }
    }

    pub fn invalid(&self, position: Position) -> Operand {
        self.computed(Type::Invalid, self.steps.len(), position)
    }

    /// Replaces the steps from `start` on, which have no effects, with their result.
    pub fn constant(&mut self, kind: impl Into<Type>, words: Constant, start: usize, position: Position) -> Operand {
        self.steps.truncate(start);
        self.emit(Action::Constant(words.clone()));
        Operand { constant: Some(words), ..self.computed(kind, start, position) }
    }

    /// Counts the words that a constant expression handles against the limit.
    pub fn charge(&mut self, words: usize, position: Position) -> Result {
        self.constant_words += words;
        ensure!(
            !self.has_too_many_constants(),
            position,
            "the shader is too large: its constant expressions pass the limit of {MAX_CONSTANT_WORDS} scalars"
        );
        Ok(())
    }

    /// Applies an operation to operands that have been read. If all are constant, so is the result.
    pub fn operate(
        &mut self,
        operation: Operation,
        operands: &[Operand],
        kind: Type,
        position: Position,
    ) -> Result<Operand> {
        let start = operands[0].steps.start;
        let constants: Option<Vec<&Constant>> = operands.iter().map(|operand| operand.constant.as_ref()).collect();
        let Some(constants) = constants else {
            self.emit(Action::Operate { operation, operands: operands.len() });
            return Ok(self.computed(kind, start, position));
        };
        self.charge(constants.iter().map(|words| words.len()).sum(), position)?;
        let b = &self.scratch;
        let values: Vec<Vec<Value>> =
            constants.iter().map(|words| words.iter().map(|&word| b.constant(word)).collect()).collect();
        let results = operation.apply(b, &values);
        let words = results.iter().map(|&value| b.constant_of(value).expect("constants fold")).collect();
        self.charge(results.len(), position)?;
        Ok(self.constant(kind, words, start, position))
    }

    fn finish_with(&mut self, operand: &Operand, then: Then) {
        if !operand.is_invalid() {
            self.steps[operand.steps.end - 1].then = then;
        }
    }

    /// Notes that all of an array is used, which it needs a length for.
    fn use_whole(&mut self, operand: &Operand) -> Result {
        if let (Origin::Variable(id), Some(array)) = (operand.origin, operand.kind.as_array()) {
            let variable = &mut self.variables[id];
            let name = Short(&variable.name);
            variable.usage.length = array.length.ok_or_else(|| {
                mistake!(operand.position, "the array `{name}` needs a length before it is used as a whole")
            })?;
        }
        Ok(())
    }

    /// Takes the operand's value.
    pub fn read(&mut self, operand: &Operand) -> Result {
        self.finish_with(operand, Then::Read);
        self.check_readable(operand)?;
        self.use_whole(operand)
    }

    pub fn check_readable(&self, operand: &Operand) -> Result {
        if let Some(variable) =
            operand.variable().map(|id| &self.variables[id]).filter(|each| each.role == Role::Buffer)
        {
            ensure!(!variable.promises.is_write_only, operand.position, "`{}` is `writeonly`", Short(&variable.name));
        }
        Ok(())
    }

    /// Whether a value of one type can stand for the other.
    pub fn converts(&self, from: &Type, to: &Type) -> bool {
        use Component::*;
        let widens = |(from, to): (BasicType, BasicType)| {
            from.of(to.component) == to
                && match (from.component, to.component) {
                    (Int, Uint) => self.has(rule::INT_TO_UINT),
                    (Int | Uint, Float) | (Int | Uint | Float, Double) => self.has(rule::IMPLICIT_CONVERSIONS),
                    _ => false,
                }
        };
        from == to || from.basic().zip(to.basic()).is_some_and(widens)
    }

    /// Takes the operand's value as one of `kind`, and returns whether it can be.
    pub fn read_as(&mut self, operand: &mut Operand, kind: &Type) -> Result<bool> {
        self.read(operand)?;
        if operand.is_invalid() || *kind == Type::Invalid || operand.kind == *kind {
            return Ok(true);
        }
        if !self.converts(&operand.kind, kind) {
            return Ok(false);
        }
        let then = conversion(&operand.kind, kind);
        self.finish_with(operand, then);
        operand.kind = kind.clone();
        if let (Some(words), Then::Convert { from, to }) = (&mut operand.constant, then) {
            let b = &self.scratch;
            let converted = convert(b, &words.iter().map(|&word| b.constant(word)).collect::<Vec<_>>(), from, to);
            *words = converted.iter().map(|&value| b.constant_of(value).expect("constants fold")).collect();
            self.charge(words.len(), operand.position)?;
        }
        Ok(true)
    }

    /// Takes the operand as a place that will be written.
    pub fn write(&mut self, operand: &Operand) -> Result {
        let position = operand.position;
        ensure!(operand.origin != Origin::Repeating, position, "a swizzle that repeats a component cannot be written");
        let id = operand
            .variable()
            .ok_or_else(|| mistake!(position, "this {} is no variable, and cannot be written", operand.kind))?;
        let variable = &self.variables[id];
        let objection = match variable.role.as_declared() {
            _ if variable.is_const => Some("a constant"),
            Role::Input if variable.role == Role::Input && self.stage() == Stage::Vertex => Some("an attribute"),
            Role::Input => Some("an input"),
            Role::Uniform | Role::Subroutine => Some("a uniform"),
            Role::Buffer if variable.promises.is_read_only => Some("`readonly`"),
            Role::Output if self.stage() == Stage::Control && !variable.passage.is_patch && !operand.is_own_vertex => {
                Some("not given the index `gl_InvocationID`")
            }
            _ if variable.kind.has_opaque() => Some("a sampler, or holds one,"),
            _ => None,
        };
        if let Some(what) = objection {
            return Err(mistake!(position, "`{}` is {what} and cannot be written", Short(&variable.name)));
        }
        self.use_whole(operand)?;
        self.writes.push(id);
        self.variables[id].usage.is_written = true;
        if self.variables[id].role == Role::BuiltIn(Binding::Output(Slot::FragmentDepth)) {
            self.layout.depth.note_use();
        }
        self.note_output(id, position)
    }

    /// Refuses to write a colour that excludes another. Programs expect only the linker to refuse rival ways to clip.
    fn note_output(&mut self, id: VariableId, position: Position) -> Result {
        let role = self.variables[id].role;
        let is_fragment_output = (role.as_declared(), self.stage()) == (Role::Output, Stage::Fragment);
        if !is_fragment_output || self.written_outputs.iter().any(|&id| self.variables[id].role == role) {
            return Ok(());
        }
        self.written_outputs.push(id);
        let rivals = find_rival_outputs(self.stage(), self.written_outputs.iter().map(|&id| &self.variables[id]));
        rivals.map_or(Ok(()), |text| Err(mistake!(position, "{text}")))
    }
}
