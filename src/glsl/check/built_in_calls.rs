//! Calls of built-in functions, and what some of them ask of their arguments and their place (GLSL 4.50, chapter 8).

use super::{
    checker::{Checker, OpenFunction},
    operands::Operand,
};
use crate::{
    glsl::{
        builtin::{Intrinsic, Meaning, Overload},
        code::{Action, Outputs, VariableId},
        dialect::rule,
        messages::{Result, Short, ensure, mistake},
        operation::Operation,
        role::Role,
        source::Position,
        syntax::Direction,
        types::Component,
    },
    shader::{Effect, Stage, limits::MAX_VERTEX_STREAMS},
};

impl Checker<'_> {
    pub fn call_built_in(
        &mut self,
        overload: &'static Overload,
        arguments: &mut [Operand],
        position: Position,
    ) -> Result<Operand> {
        let (start, result) = (arguments.first().map_or(self.steps.len(), |first| first.steps.start), &overload.result);
        // What is interpolated stays a place, and is neither read nor written.
        let skipped = usize::from(matches!(overload.meaning, Meaning::Intrinsic(Intrinsic::Interpolate(_))));
        let pairs = arguments.iter_mut().zip(&overload.parameters).skip(skipped);
        let outputs = pairs
            .map(|(argument, (kind, direction))| self.pass(argument, kind, *direction))
            .collect::<Result<Outputs>>()?;
        let operands = arguments.len();
        let action = match overload.meaning {
            Meaning::Function(_) if overload.parameters.iter().any(|&(_, direction)| direction == Direction::Out) => {
                Action::Apply { overload, outputs }
            }
            Meaning::Function(function) => {
                if !(function.may_be_constant && self.has(rule::CONSTANT_BUILT_IN_CALLS)) {
                    arguments[0].constant = None;
                }
                return self.operate(Operation::BuiltIn(overload), arguments, result.clone(), position);
            }
            Meaning::Lookup(lookup) => {
                let constants: Vec<_> = arguments.iter().map(|argument| argument.constant.as_deref()).collect();
                if let Some((index, objection)) = lookup.objection(&self.compilation.dialect, &constants) {
                    return Err(mistake!(arguments[index].position, "{objection}"));
                }
                Action::Sample { lookup, operands }
            }
            Meaning::Intrinsic(intrinsic) => {
                let variable = arguments.first().and_then(Operand::variable);
                self.check_intrinsic(intrinsic, arguments, variable, position)?;
                Action::Intrinsic { intrinsic, operands, result: result.size(), variable }
            }
            Meaning::Transform => {
                let mut factors = Vec::new();
                for name in ["gl_ModelViewProjectionMatrix", "gl_Vertex"] {
                    let id = self.built_in(name, position)?;
                    factors.extend(id.map(|id| self.mention(id, position)));
                }
                return self.operate(
                    Operation::Product { inner: 4, component: Component::Float },
                    &factors,
                    result.clone(),
                    position,
                );
            }
        };
        self.emit(action);
        Ok(self.computed(result.clone(), start, position))
    }

    /// `variable` is what the first argument is a part of.
    fn check_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        arguments: &[Operand],
        variable: Option<VariableId>,
        position: Position,
    ) -> Result {
        let role = variable.map(|id| self.variables[id].role);
        match (intrinsic, variable) {
            (Intrinsic::EmitVertex | Intrinsic::EndPrimitive, _) if !arguments.is_empty() => {
                let (stream, last) = (arguments[0].integer(), MAX_VERTEX_STREAMS as i64 - 1);
                ensure!(
                    stream.is_some_and(|stream| (0..=last).contains(&stream)),
                    position,
                    "the stream must be a constant from 0 to {last}"
                );
                self.layout.emits_to_streams |= stream != Some(0);
            }
            (Intrinsic::Barrier, _) if self.stage() == Stage::Control => {
                let is_straight = |open: &&OpenFunction| open.open_branches == 0 && !open.has_return;
                let function = self.function.as_ref().filter(is_straight).and_then(|open| open.id);
                let is_proper = function.is_some_and(|id| *self.functions[id].name == *"main")
                    && self.loops.is_empty()
                    && self.switches.is_empty();
                ensure!(is_proper, position, "`barrier` must stand directly in `main`, before any `return`");
            }
            (Intrinsic::Atomic(_), _) => {
                ensure!(
                    matches!(role, Some(Role::Buffer | Role::Shared)),
                    position,
                    "an atomic function needs a `buffer` or `shared` variable"
                );
            }
            (Intrinsic::Interpolate(_), _) => {
                let id = variable
                    .filter(|_| role == Some(Role::Input) && arguments[0].kind.component() == Some(Component::Float));
                let id =
                    id.ok_or_else(|| mistake!(position, "only an input of the shader's own can be interpolated"))?;
                self.variables[id].usage.is_interpolated_at = true;
            }
            (Intrinsic::Image(_, effect), Some(id)) => {
                let variable = &self.variables[id];
                let (name, is_atomic) = (Short(&variable.name), matches!(effect, Effect::Atomic(_)));
                let (reads, writes) =
                    (is_atomic || effect == Effect::Load, is_atomic || matches!(effect, Effect::Store(_)));
                ensure!(!(reads && variable.promises.is_write_only), position, "`{name}` is `writeonly`");
                ensure!(!(writes && variable.promises.is_read_only), position, "`{name}` is `readonly`");
                let is_one_word = variable.placement.format.is_none_or(|format| format.is_one_word());
                ensure!(!is_atomic || is_one_word, position, "an atomic function needs an image of `r32i` or `r32ui`");
            }
            _ => {}
        }
        Ok(())
    }
}
