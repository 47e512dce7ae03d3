//! Declarations of what has been declared already: arrays that lack a length, and some built-in variables.

use super::checker::Checker;
use crate::{
    glsl::{
        builtin::{self, Binding},
        code::{InterfaceId, VariableId},
        dialect::{GEOMETRY, rule, since},
        interface::{Instances, InterfaceBlock, PER_VERTEX, Redeclaration},
        messages::{Result, Short, ensure, mistake},
        qualifiers::Layout,
        role::Role,
        source::Position,
        syntax::{Declarator, Identifier},
        unit::Variable,
    },
    shader::{Slot, Stage},
};

impl Checker<'_> {
    /// Gives a variable the length and the qualifiers of a later declaration.
    pub fn redeclare(&mut self, id: VariableId, variable: Variable) -> Result {
        let earlier = &mut self.variables[id];
        let (name, position) = (Short(&variable.name), variable.position);
        if let Some(length) = variable.kind.array_length() {
            let used = earlier.usage.length;
            ensure!(length >= used, position, "`{name}` cannot have {length} elements: the index {} is used", used - 1);
            if let Role::BuiltIn(binding) = earlier.role {
                let limit = binding.greatest_length();
                ensure!(length <= limit, position, "`{name}` cannot have {length} elements: the limit is {limit}");
            }
        }
        *earlier = Variable { role: earlier.role, usage: earlier.usage, interface: earlier.interface, ..variable };
        Ok(())
    }

    /// Returns false unless the variable is a built-in one that may be declared again in this way.
    pub fn redeclare_built_in(
        &mut self,
        variable: &Variable,
        declarator: &Declarator,
        layouts: &[Layout],
    ) -> Result<bool> {
        let (name, position) = (&*variable.name, variable.position);
        if !matches!(variable.role, Role::Input | Role::Output) || declarator.initialiser.is_some() {
            return Ok(false);
        }
        let is_of_vertices_in = (variable.role, self.stage()) == (Role::Input, Stage::Geometry);
        let id = if is_of_vertices_in && builtin::per_vertex().any(|row| row.name == name && !row.kind.lacks_length()) {
            let interface = self.vertices_in(position)?;
            self.members.get(&(interface, variable.name.clone())).copied()
        } else {
            self.built_in(name, position)?
        };
        let Some(id) = id.filter(|&id| has_declared_type(&self.variables[id], variable)) else { return Ok(false) };
        let earlier = &self.variables[id];
        let Role::BuiltIn(binding @ (Binding::Input(slot) | Binding::Output(slot))) = earlier.role else {
            return Ok(false);
        };
        if slot == Slot::FragmentCoordinate {
            return self.redeclare_coordinate(layouts, position).map(|()| true);
        }
        if !earlier.kind.lacks_length() {
            if !binding.is_colour() {
                return Ok(false);
            }
            self.compilation.require(since(130), position, format_args!("declaring `{name}` again"))?;
        }
        let is_in_own_block = variable.role == Role::Output && self.layout.per_vertex_output.declared().is_some();
        ensure!(!is_in_own_block, position, "`{name}` is already declared in the shader's own `{PER_VERTEX}`");
        self.refuse_layouts(layouts)?;
        self.redeclare(id, variable.clone()).map(|()| true)
    }

    fn redeclare_coordinate(&mut self, layouts: &[Layout], position: Position) -> Result {
        self.compilation.require(rule::COORDINATE_CONVENTIONS, position, "declaring `gl_FragCoord` again")?;
        let is_unused = self.layout.conventions != Redeclaration::UsedAsItIs;
        ensure!(is_unused, position, "`gl_FragCoord` cannot be declared after it is used");
        let conventions = Redeclaration::As(self.conventions(layouts)?);
        let agrees = self.layout.conventions.merge(&conventions);
        ensure!(agrees, position, "`gl_FragCoord` has been declared with another layout");
        Ok(())
    }

    /// `gl_in`. Unless the shader declares it, it has all the members that the dialect has.
    pub fn vertices_in(&mut self, position: Position) -> Result<InterfaceId> {
        if let Some(interface) = self.vertices_in {
            return Ok(interface);
        }
        self.compilation.require(GEOMETRY, position, "`gl_in`")?;
        self.layout.per_vertex_input.note_use();
        let rows = builtin::per_vertex().filter(|row| self.has(row.availability));
        let members = rows.map(|row| {
            Variable::new(row.name.as_str().into(), row.kind.clone(), Role::BuiltIn(row.as_input()), position)
        });
        let members = members.collect();
        let instances = Instances::Array(self.count_vertices(None, position)?);
        let interface =
            self.add_interface(InterfaceBlock::new(PER_VERTEX.into(), Role::Input, instances, position), members);
        Ok(*self.vertices_in.insert(interface))
    }

    /// Shaders may list the members of `gl_PerVertex` that they want. GLSL 4.10 added that as a clarification.
    pub fn redeclare_per_vertex(
        &mut self,
        interface: InterfaceBlock,
        instance: Option<Identifier>,
        members: Vec<Variable>,
    ) -> Result {
        let (position, is_input) = (interface.position, interface.role == Role::Input);
        let instance = instance.map(|identifier| &self.compilation.names[identifier.name]);
        let is_proper = match interface.role {
            Role::Input => self.stage() == Stage::Geometry && instance == Some("gl_in"),
            role => role == Role::Output && instance.is_none(),
        };
        ensure!(is_proper, position, "`{PER_VERTEX}` must be `out` with no instance name, or `in` and `gl_in[]`");
        let mut predeclared = Vec::new();
        for member in &members {
            let row = builtin::per_vertex().find(|row| row.name == *member.name && self.has(row.availability));
            let missing =
                || mistake!(member.position, "`{PER_VERTEX}` has no {} `{}`", member.kind, Short(&member.name));
            let row = row.ok_or_else(missing)?;
            let role = Role::BuiltIn(if is_input { row.as_input() } else { row.binding });
            let variable = Variable::new(member.name.clone(), row.kind.clone(), role, member.position);
            if !has_declared_type(&variable, member) {
                return Err(missing());
            }
            predeclared.push(variable);
        }
        let state = if is_input { &mut self.layout.per_vertex_input } else { &mut self.layout.per_vertex_output };
        ensure!(*state == Redeclaration::Unused, position, "`{PER_VERTEX}` can be declared only once, before any use");
        *state = Redeclaration::As(members.iter().map(|member| member.name.clone()).collect());
        let mut ids = Vec::new();
        if is_input {
            let interface = self.add_interface(interface, predeclared);
            self.vertices_in = Some(interface);
            ids.clone_from(&self.interface_blocks[interface].members);
        } else {
            for member in &members {
                ids.extend(self.built_in(&member.name, member.position)?);
            }
        }
        ids.into_iter().zip(members).try_for_each(|(id, member)| self.redeclare(id, member))
    }
}

/// Whether a declaration gives a built-in variable the role and type that it has, but for a length that it lacks.
fn has_declared_type(built_in: &Variable, declared: &Variable) -> bool {
    let is_same_array =
        || declared.kind.as_array().is_some_and(|array| array.element == *built_in.kind.without_array());
    built_in.role.as_declared() == declared.role
        && if built_in.kind.lacks_length() { is_same_array() } else { built_in.kind == declared.kind }
}
