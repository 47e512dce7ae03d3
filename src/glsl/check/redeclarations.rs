//! Declarations of what has been declared already: arrays that lack a length, and some built-in variables.

use super::{
    checker::Checker,
    settings::{Setting, Settings, take},
};
use crate::{
    glsl::{
        builtin::{self, Binding, BuiltInVariable},
        code::{InterfaceId, VariableId},
        dialect::{CONTROL, rule, since},
        interface::{Conventions, DepthPromise, Instances, InterfaceBlock, PER_VERTEX, Redeclaration},
        messages::{Result, Short, ensure, mistake},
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
        settings: &Settings,
    ) -> Result<bool> {
        let (name, position) = (&*variable.name, variable.position);
        if !matches!(variable.role, Role::Input | Role::Output) || declarator.initialiser.is_some() {
            return Ok(false);
        }
        let is_of_vertices_in = (variable.role, self.stage()) == (Role::Input, Stage::Geometry);
        let id = if is_of_vertices_in && builtin::per_vertex().any(|row| row.name == name && !row.kind.lacks_length()) {
            let interface = self.vertices(Role::Input, position)?;
            self.members.get(&(interface, variable.name.clone())).copied()
        } else {
            self.built_in(name, position)?
        };
        let Some(id) = id.filter(|&id| has_declared_type(&self.variables[id], variable)) else { return Ok(false) };
        let earlier = &self.variables[id];
        let Role::BuiltIn(binding @ (Binding::Input(slot) | Binding::Output(slot))) = earlier.role else {
            return Ok(false);
        };
        let (mut variable, settings) = (variable.clone(), &mut settings.clone());
        match slot {
            Slot::FragmentCoordinate => self.redeclare_coordinate(settings, position)?,
            Slot::FragmentDepth => self.redeclare_depth(id, settings, position)?,
            _ => {
                if !earlier.kind.lacks_length() {
                    let availability = match slot {
                        _ if binding.is_colour() => since(130),
                        // Without interface blocks, this is how a separable program declares them.
                        Slot::Position | Slot::PointSize | Slot::ClipVertex | Slot::FogCoordinate
                            if !self.has(rule::VARYING_BLOCKS) =>
                        {
                            rule::VARYING_LOCATIONS
                        }
                        _ => return Ok(false),
                    };
                    self.compilation.require(availability, position, format_args!("declaring `{name}` again"))?;
                }
                if variable.role == Role::Output && self.stage() != Stage::Fragment {
                    let is_in_own_block = self.layout.per_vertex_output.declared().is_some();
                    ensure!(
                        !is_in_own_block,
                        position,
                        "`{name}` is already declared in the shader's own `{PER_VERTEX}`"
                    );
                    self.place_output(&mut variable, settings)?;
                }
                self.redeclare(id, variable)?;
            }
        }
        settings.refuse_rest().map(|()| true)
    }

    fn redeclare_coordinate(&mut self, settings: &mut Settings, position: Position) -> Result {
        self.compilation.require(rule::COORDINATE_CONVENTIONS, position, "declaring `gl_FragCoord` again")?;
        let is_unused = self.layout.conventions != Redeclaration::UsedAsItIs;
        ensure!(is_unused, position, "`gl_FragCoord` cannot be declared after it is used");
        let conventions = Conventions {
            has_upper_origin: settings.take_flag(Setting::OriginUpperLeft),
            has_whole_centres: settings.take_flag(Setting::PixelCentreInteger),
        };
        let agrees = self.layout.conventions.merge(&Redeclaration::As(conventions));
        ensure!(agrees, position, "`gl_FragCoord` has been declared with another layout");
        Ok(())
    }

    fn redeclare_depth(&mut self, id: VariableId, settings: &mut Settings, position: Position) -> Result {
        self.compilation.require(rule::DEPTH_LAYOUTS, position, "declaring `gl_FragDepth` again")?;
        let is_in_time = !self.variables[id].usage.is_mentioned || self.layout.depth.declared().is_some();
        ensure!(is_in_time, position, "`gl_FragDepth` cannot be declared after it is used");
        let agrees = self.layout.depth.merge(&Redeclaration::As(take!(settings, Depth).unwrap_or(DepthPromise::Any)));
        ensure!(agrees, position, "`gl_FragDepth` has been declared with another layout");
        Ok(())
    }

    /// `gl_in` or `gl_out`. Unless the shader declares it, it has all the members that the dialect has.
    pub fn vertices(&mut self, role: Role, position: Position) -> Result<InterfaceId> {
        if let Some(&interface) = self.vertex_blocks.get(&role) {
            return Ok(interface);
        }
        match role {
            Role::Input => self.compilation.require(
                CONTROL.only_in(&[Stage::Control, Stage::Evaluation, Stage::Geometry]),
                position,
                "`gl_in`",
            )?,
            _ => self.compilation.require(CONTROL, position, "`gl_out`")?,
        }
        self.layout.per_vertex(role).note_use();
        let members = builtin::per_vertex()
            .filter(|row| self.has(row.availability))
            .map(|row| member(row, role, position))
            .collect();
        let instances = Instances::vertices(self.count_vertices(role, None, position)?);
        let interface = self.add_interface(InterfaceBlock::new(PER_VERTEX.into(), role, instances, position), members);
        Ok(*self.vertex_blocks.entry(role).or_insert(interface))
    }

    /// Shaders may list the members of `gl_PerVertex` that they want. GLSL 4.10 added that as a clarification.
    pub fn redeclare_per_vertex(
        &mut self,
        interface: InterfaceBlock,
        instance: Option<Identifier>,
        members: Vec<Variable>,
    ) -> Result {
        let (position, role) = (interface.position, interface.role);
        let wanted = match role {
            Role::Input if self.stage() != Stage::Fragment => Some("gl_in"),
            Role::Output => (self.stage() == Stage::Control).then_some("gl_out"),
            _ => return Err(mistake!(position, "`{PER_VERTEX}` cannot be declared here")),
        };
        let is_proper = instance.map(|identifier| &self.compilation.names[identifier.name]) == wanted
            && interface.instances.lengths.len() <= 1
            && !interface.is_patch;
        ensure!(
            is_proper,
            position,
            "`{PER_VERTEX}` must be `out` with no instance name, or `in` and `gl_in[]`, or `gl_out[]`"
        );
        ensure!(
            members.iter().all(|member| member.placement.location.is_none()),
            position,
            "`{PER_VERTEX}` cannot have a location"
        );
        let mut predeclared = Vec::new();
        for member in &members {
            let row = builtin::per_vertex().find(|row| row.name == *member.name && self.has(row.availability));
            let missing =
                || mistake!(member.position, "`{PER_VERTEX}` has no {} `{}`", member.kind, Short(&member.name));
            let row = row.ok_or_else(missing)?;
            let variable = self::member(row, role, member.position);
            if !has_declared_type(&variable, member) {
                return Err(missing());
            }
            predeclared.push(variable);
        }
        let state = self.layout.per_vertex(role);
        ensure!(*state == Redeclaration::Unused, position, "`{PER_VERTEX}` can be declared only once, before any use");
        *state = Redeclaration::As(members.iter().map(|member| member.name.clone()).collect());
        let mut ids = Vec::new();
        if wanted.is_some() {
            let interface = self.add_interface(interface, predeclared);
            self.vertex_blocks.insert(role, interface);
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

/// Of `gl_PerVertex`, as an input or an output.
fn member(row: &BuiltInVariable, role: Role, position: Position) -> Variable {
    let binding = if role == Role::Input { row.as_input() } else { row.binding };
    Variable::new(row.name.as_str().into(), row.kind.clone(), Role::BuiltIn(binding), position)
}
