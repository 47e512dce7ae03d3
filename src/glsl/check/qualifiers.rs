//! What role a variable's qualifiers give it, and what types each role allows (GLSL 3.30, sections 4.3 and 4.6).

use super::checker::Checker;
use crate::{
    glsl::{
        dialect::{COMPUTE, VERTEX, rule},
        messages::{Result, Short, ensure, mistake},
        qualifiers::{Passage, Storage},
        role::Role,
        source::Position,
        syntax::{Identifier, Qualifiers},
        types::{Component, Type},
        unit::Variable,
    },
    shader::{Interpolation, Method, Stage},
};

impl Checker<'_> {
    pub fn role(&mut self, qualifiers: &Qualifiers, position: Position) -> Result<Role> {
        ensure!(!qualifiers.is_const || qualifiers.storage == Some(Storage::Const), position, "this cannot be `const`");
        let role = match qualifiers.storage {
            storage if qualifiers.subroutine.is_some() => {
                let is_proper =
                    storage == Some(Storage::Uniform) && qualifiers.subroutine.as_ref().is_some_and(Vec::is_empty);
                ensure!(is_proper && self.symbols.is_global(), position, "a variable can only be `subroutine uniform`");
                Role::Subroutine
            }
            None | Some(Storage::Const) if self.symbols.is_global() => Role::Global,
            None | Some(Storage::Const) => Role::Local,
            Some(storage) => self.interface_role(storage, position)?,
        };
        // ARB_fragment_coord_conventions declares `gl_FragCoord` with a layout and `varying`.
        let is_proper = match qualifiers.storage {
            Some(Storage::Attribute) => qualifiers.layouts.is_empty(),
            Some(Storage::Varying) => qualifiers.passage.interpolation.method == Method::Unqualified,
            _ => true,
        };
        ensure!(is_proper, position, "this qualifier needs `in` or `out`, not `attribute` or `varying`");
        self.check_passage(role, qualifiers.passage, position)?;
        Ok(role)
    }

    fn interface_role(&mut self, storage: Storage, position: Position) -> Result<Role> {
        let keyword = storage.keyword();
        ensure!(self.symbols.is_global(), position, "`{keyword}` is not allowed inside a function");
        let role = match (storage, self.stage()) {
            (Storage::InOut, _) => return Err(mistake!(position, "`inout` can only qualify a parameter")),
            (Storage::Const | Storage::Uniform, _) => Role::Uniform,
            (Storage::Buffer, _) => Role::Buffer,
            (Storage::Shared, _) => Role::Shared,
            (Storage::Attribute | Storage::In, _) | (Storage::Varying, Stage::Fragment) => Role::Input,
            (Storage::Varying | Storage::Out, _) => Role::Output,
        };
        match storage {
            Storage::Attribute => self.compilation.require(VERTEX, position, "`attribute`")?,
            Storage::Shared => self.compilation.require(COMPUTE, position, "`shared`")?,
            Storage::In | Storage::Out => {
                self.compilation.require(rule::IN_AND_OUT, position, format_args!("a global `{keyword}`"))?
            }
            _ => {}
        }
        Ok(role)
    }

    pub fn check_passage(&self, role: Role, passage: Passage, position: Position) -> Result {
        let is_of_patches =
            matches!((role, self.stage()), (Role::Output, Stage::Control) | (Role::Input, Stage::Evaluation));
        ensure!(
            is_of_patches || !passage.is_patch,
            position,
            "only what passes between the stages of tessellation can be `patch`"
        );
        let is_proper = passage.interpolation == Interpolation::default() && !passage.is_per_sample
            || role.is_varying(self.stage());
        ensure!(is_proper, position, "only what passes between stages can be `centroid` or have an interpolation");
        let is_proper = !passage.is_invariant || self.may_be_invariant(role);
        ensure!(is_proper, position, "only what passes between stages can be invariant");
        Ok(())
    }

    fn may_be_invariant(&self, role: Role) -> bool {
        role.is_varying(self.stage())
            || role.as_declared() == Role::Output && self.has(rule::INVARIANT_FRAGMENT_OUTPUTS)
    }

    /// `invariant name`
    pub fn make_invariant(&mut self, Identifier { name, position }: Identifier) -> Result {
        ensure!(self.symbols.is_global(), position, "`invariant` is not allowed inside a function");
        let Some(id) = self.find_variable(name, position)? else { return Ok(()) };
        let (variable, name) = (&self.variables[id], self.name(name));
        let may_be = self.may_be_invariant(variable.role);
        ensure!(may_be, position, "`{name}` does not pass from vertices to fragments, and cannot be invariant");
        ensure!(!variable.usage.is_mentioned, position, "`{name}` cannot become invariant after it is used");
        self.variables[id].passage.is_invariant = true;
        Ok(())
    }

    /// `precise name`
    pub fn make_precise(&mut self, Identifier { name, position }: Identifier) -> Result {
        let is_in_scope = self.symbols.is_global()
            || self.symbols.find_in_this_scope(name).is_some()
            || self.symbols.is_parameter(name);
        let Some(id) = self.find_variable(name, position)? else { return Ok(()) };
        ensure!(is_in_scope, position, "`{}` is declared in another scope", self.name(name));
        ensure!(
            !self.variables[id].usage.is_mentioned,
            position,
            "`{}` cannot become precise after it is used",
            self.name(name)
        );
        Ok(())
    }

    /// Whether a variable of this role can have this type.
    pub fn check_type(&self, Variable { name, kind, role, position, passage, promises, .. }: &Variable) -> Result {
        let (name, position, contents) = (Short(name), *position, kind.contents());
        ensure!(*kind != Type::Void, position, "the variable `{name}` cannot be void");
        let is_subroutine = matches!(kind.innermost(), Type::Subroutine(_));
        ensure!(
            is_subroutine == (*role == Role::Subroutine),
            position,
            "`{name}` must be both `subroutine uniform` and of a subroutine type, or neither"
        );
        let is_memory = *role == Role::Buffer || matches!(kind.component(), Some(Component::Image(_)));
        ensure!(is_memory || !promises.is_any(), position, "`{name}` is {kind}, and cannot have a memory qualifier");

        let is_of_numbers =
            !contents.has_opaque && !contents.has_booleans && (!contents.has_integers || self.has(rule::TRUE_INTEGERS));
        let element = kind.innermost().basic();
        let (what, is_allowed) = match (role, self.stage()) {
            (Role::Uniform | Role::Subroutine, _) => return Ok(()),
            (Role::Input | Role::Output, Stage::Compute) => {
                return Err(mistake!(position, "a compute shader has no inputs and outputs of its own"));
            }
            (Role::Input, Stage::Vertex) => {
                let is_shaped = kind.as_array().is_none() || self.has(rule::ATTRIBUTE_ARRAYS);
                (
                    "attribute",
                    element.is_some() && is_shaped && (!contents.has_doubles || self.has(rule::DOUBLE_ATTRIBUTES)),
                )
            }
            (Role::Output, Stage::Fragment) => {
                ("output", element.is_some_and(|element| !element.has_columns()) && !contents.has_doubles)
            }
            (Role::Input | Role::Output, _) => ("varying", element.is_some() || self.has(rule::VARYING_STRUCTURES)),
            _ if !contents.has_opaque => return Ok(()),
            _ => return Err(mistake!(position, "`{name}` is {kind}, which only uniforms and parameters can be")),
        };
        ensure!(is_of_numbers && is_allowed, position, "the {what} `{name}` cannot be {kind}");
        let is_interpolated =
            (*role, self.stage()) == (Role::Input, Stage::Fragment) && passage.interpolation.method != Method::Flat;
        ensure!(
            !(is_interpolated && (contents.has_integers || contents.has_doubles)),
            position,
            "`{name}` is {kind}, and so must be `flat`"
        );
        Ok(())
    }
}
