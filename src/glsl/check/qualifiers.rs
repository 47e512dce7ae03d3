//! What role a variable's qualifiers give it, and what types each role allows (GLSL 3.30, sections 4.3 and 4.6).

use super::checker::Checker;
use crate::{
    glsl::{
        dialect::{VERTEX, rule},
        messages::{Result, Short, ensure, mistake},
        qualifiers::{Passage, Qualifiers, Storage},
        role::Role,
        source::Position,
        syntax::Identifier,
        types::Type,
        unit::Variable,
    },
    shader::{Interpolation, Method, Stage},
};

impl Checker<'_> {
    pub fn role(&mut self, qualifiers: &Qualifiers, position: Position) -> Result<Role> {
        let role = match qualifiers.storage {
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
        if storage == Storage::Attribute {
            self.compilation.require(VERTEX, position, "`attribute`")?;
        }
        Ok(match (storage, self.stage()) {
            (Storage::Attribute | Storage::In, _) | (Storage::Varying, Stage::Fragment) => Role::Input,
            (Storage::Varying | Storage::Out, _) => Role::Output,
            _ => Role::Uniform,
        })
    }

    pub fn check_passage(&self, role: Role, passage: Passage, position: Position) -> Result {
        let is_proper = passage.interpolation == Interpolation::default() || role.is_varying(self.stage());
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

    /// Whether a variable of this role can have this type.
    pub fn check_type(&self, Variable { name, kind, role, position, passage, .. }: &Variable) -> Result {
        let (name, position, contents) = (Short(name), *position, kind.contents());
        ensure!(*kind != Type::Void, position, "the variable `{name}` cannot be void");
        let is_of_numbers = !contents.has_samplers
            && !contents.has_booleans
            && (!contents.has_integers || self.has(rule::TRUE_INTEGERS));
        let element = kind.without_array().basic();
        let (what, is_allowed) = match (role, self.stage()) {
            (Role::Uniform, _) => return Ok(()),
            (Role::Input, Stage::Vertex) => {
                let may_be_array = self.has(rule::ATTRIBUTE_ARRAYS);
                ("attribute", element.is_some() && (kind.as_array().is_none() || may_be_array))
            }
            (Role::Output, Stage::Fragment) => ("output", element.is_some_and(|element| !element.has_columns())),
            (Role::Input | Role::Output, _) => ("varying", element.is_some() || self.has(rule::VARYING_STRUCTURES)),
            _ if !contents.has_samplers => return Ok(()),
            _ => return Err(mistake!(position, "`{name}` is {kind}, which only uniforms and parameters can be")),
        };
        ensure!(is_of_numbers && is_allowed, position, "the {what} `{name}` cannot be {kind}");
        let is_interpolated =
            (*role, self.stage()) == (Role::Input, Stage::Fragment) && passage.interpolation.method != Method::Flat;
        ensure!(!(is_interpolated && contents.has_integers), position, "`{name}` is {kind}, and so must be `flat`");
        Ok(())
    }
}
