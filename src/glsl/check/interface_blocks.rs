//! Interface blocks, and the way from an instance name to a member (GLSL 3.30, section 4.3.7).

use super::{
    checker::{Checker, UniformLayout},
    operands::{Operand, Origin},
    symbols::Symbol,
};
use crate::{
    glsl::{
        code::{Action, InterfaceId},
        dialect::{BEFORE_RASTERISING, rule},
        interface::{Instances, InterfaceBlock, PER_VERTEX},
        limits::MAX_TYPE_WORDS,
        messages::{Result, Short, ensure, mistake},
        names::Name,
        qualifiers::Passage,
        role::Role,
        source::Position,
        syntax::{BlockDefinition, Declaration, Declarator, Form, Identifier, Node},
        types::{INT, Type},
        unit::Variable,
    },
    shader::Stage,
};
use std::collections::HashSet;

impl Checker<'_> {
    pub fn interface_block(&mut self, definition: &BlockDefinition) -> Result {
        let declarators = definition.members.iter().flat_map(|member| &member.declarators);
        let names: Vec<Identifier> = match &definition.instance {
            Some(instance) => vec![instance.identifier],
            None => declarators.map(|declarator| declarator.identifier).collect(),
        };
        // Uses of what could not be declared are not worth a message.
        self.define_interface(definition, &names)
            .inspect_err(|_| self.excused.extend(names.iter().map(|each| each.name)))
    }

    /// `names` are those that it adds to the global scope.
    fn define_interface(&mut self, definition: &BlockDefinition, names: &[Identifier]) -> Result {
        let BlockDefinition { qualifiers, identifier, instance, .. } = definition;
        let (name, position) = (self.compilation.names.shared(identifier.name), identifier.position);
        let role = self.role(qualifiers, position)?;
        let (availability, what) = match role {
            Role::Uniform => (rule::UNIFORM_BLOCKS, "a uniform block"),
            Role::Input => (rule::INTERFACE_BLOCKS.only_in(&[Stage::Geometry, Stage::Fragment]), "a block of inputs"),
            _ => (BEFORE_RASTERISING.since(150), "a block of outputs"),
        };
        self.compilation.require(availability, position, what)?;
        ensure!(qualifiers.passage == Passage::default(), position, "only the members of {what} can have qualifiers");
        let layout = match role {
            Role::Uniform => self.uniform_layout(self.uniform_layout, &qualifiers.layouts, false)?,
            _ => self.refuse_layouts(&qualifiers.layouts).map(|()| UniformLayout::default())?,
        };
        let instances = self.instances(role, instance.as_ref(), position)?;
        let interface =
            InterfaceBlock { packing: layout.packing, ..InterfaceBlock::new(name, role, instances, position) };
        let mut members = Vec::new();
        for declaration in &definition.members {
            self.add_members(definition, role, layout, declaration, &mut members)?;
        }
        check_members(&interface, &members)?;
        if *interface.name == *PER_VERTEX {
            return self.redeclare_per_vertex(interface, instance.as_ref().map(|each| each.identifier), members);
        }
        for declarator in definition.members.iter().flat_map(|member| &member.declarators) {
            self.check_not_reserved(declarator.identifier)?;
        }
        self.declare_interface_name(*identifier, role)?;
        let id = self.add_interface(interface, members);
        let symbols = match instances {
            Instances::Unnamed => self.interface_blocks[id].members.iter().copied().map(Symbol::Variable).collect(),
            _ => vec![Symbol::Instance(id)],
        };
        names.iter().zip(symbols).try_for_each(|(&identifier, symbol)| self.declare_symbol(identifier, symbol))
    }

    fn instances(&mut self, role: Role, instance: Option<&Declarator>, position: Position) -> Result<Instances> {
        let instances = match instance {
            None => Instances::Unnamed,
            Some(Declarator { identifier, array, .. }) => {
                self.compilation.require(rule::INTERFACE_BLOCKS, identifier.position, "an instance name")?;
                self.with_suffix(INT.into(), array)
                    .as_array()
                    .map_or(Instances::One, |array| Instances::Array(array.length))
            }
        };
        match instances {
            Instances::Array(length) if (role, self.stage()) == (Role::Input, Stage::Geometry) => {
                self.count_vertices(length, position).map(Instances::Array)
            }
            _ if (role, self.stage()) == (Role::Input, Stage::Geometry) => {
                Err(mistake!(position, "a block of inputs must be an array of vertices"))
            }
            Instances::Array(None) => Err(mistake!(position, "an array of interface blocks needs a length")),
            _ => Ok(instances),
        }
    }

    fn add_members(
        &mut self,
        definition: &BlockDefinition,
        role: Role,
        layout: UniformLayout,
        Declaration { qualifiers, specifier, declarators, position }: &Declaration,
        members: &mut Vec<Variable>,
    ) -> Result {
        if let Some(storage) = qualifiers.storage.filter(|&storage| Some(storage) != definition.qualifiers.storage) {
            return Err(mistake!(*position, "a member of this interface block cannot be `{}`", storage.keyword()));
        }
        self.check_passage(role, qualifiers.passage, *position)?;
        let is_row_major = match role {
            Role::Uniform => self.uniform_layout(layout, &qualifiers.layouts, true)?.is_row_major,
            _ => self.refuse_layouts(&qualifiers.layouts).map(|()| false)?,
        };
        let base = self.specifier(specifier);
        for &Declarator { identifier: Identifier { name, position }, ref array, .. } in declarators {
            let kind = self.with_suffix(base.clone(), array);
            ensure!(!kind.has_samplers(), position, "a member of an interface block cannot be {kind}");
            let member = Variable::new(self.compilation.names.shared(name), kind, role, position);
            let member = Variable { passage: qualifiers.passage, is_row_major, ..member };
            if member.kind != Type::Invalid {
                self.check_type(&member)?;
            }
            members.push(member);
        }
        Ok(())
    }

    /// Inputs, outputs and uniforms may each have one interface block of a name.
    fn declare_interface_name(&mut self, identifier: Identifier, role: Role) -> Result {
        let roles = self.interface_roles.entry(identifier.name).or_default();
        if !roles.is_empty() && !roles.contains(&role) {
            roles.push(role);
            return Ok(());
        }
        *roles = vec![role];
        self.declare_symbol(identifier, Symbol::InterfaceName)
    }

    pub fn add_interface(&mut self, mut interface: InterfaceBlock, members: Vec<Variable>) -> InterfaceId {
        let id = self.interface_blocks.len();
        for member in members {
            self.members.insert((id, member.name.clone()), self.variables.len());
            interface.members.push(self.add_variable(Variable { interface: Some(id), ..member }));
        }
        self.interface_blocks.push(interface);
        id
    }

    pub fn find_instance(&mut self, name: Name, position: Position) -> Result<Option<InterfaceId>> {
        match self.symbols.find(name) {
            Some(&Symbol::Instance(interface)) => Ok(Some(interface)),
            None if &self.compilation.names[name] == "gl_in" => self.vertices_in(position).map(Some),
            _ => Ok(None),
        }
    }

    pub fn mention_instance(&mut self, interface: InterfaceId, position: Position) -> Operand {
        let start = self.steps.len();
        let lacks_index = matches!(self.interface_blocks[interface].instances, Instances::Array(_));
        self.emit(Action::Constant([0].into()));
        Operand { origin: Origin::Instance { interface, lacks_index }, ..self.computed(Type::Void, start, position) }
    }

    pub fn check_not_instance(&self, operand: &Operand) -> Result {
        let Origin::Instance { interface, .. } = operand.origin else { return Ok(()) };
        let name = Short(&self.interface_blocks[interface].name);
        Err(mistake!(operand.position, "the interface block `{name}` is no value: only its members are"))
    }

    /// For a node whose first operand is an instance of `interface`.
    pub fn reach_into(
        &mut self,
        interface: InterfaceId,
        lacks_index: bool,
        Node { form, position }: Node,
        operands: &[Operand],
    ) -> Result<Operand> {
        let InterfaceBlock { ref name, instances, .. } = self.interface_blocks[interface];
        let (name, start) = (Short(name), operands[0].steps.start);
        match (form, instances) {
            (Form::Field(_), _) if lacks_index => Err(mistake!(position, "the array of `{name}` needs an index")),
            (Form::Field(member), _) => {
                let id = self.members.get(&(interface, self.compilation.names.shared(member))).copied();
                let id = id.ok_or_else(|| mistake!(position, "`{name}` has no member `{}`", self.name(member)))?;
                self.variables[id].usage.is_mentioned = true;
                self.emit(Action::Member(id));
                let member = self.computed(self.variables[id].kind.clone(), start, operands[0].position);
                Ok(Operand { origin: Origin::Variable(id), ..member })
            }
            (Form::Length, Instances::Array(Some(length))) if lacks_index => {
                self.known_length(&operands[0], length, position)
            }
            (Form::Index, Instances::Array(length)) if lacks_index => {
                self.choose_instance(interface, length, &operands[1])?;
                let origin = Origin::Instance { interface, lacks_index: false };
                Ok(Operand { origin, ..self.computed(Type::Void, start, operands[0].position) })
            }
            _ => Err(mistake!(position, "this instance of `{name}` is no array with a length")),
        }
    }

    fn choose_instance(&mut self, interface: InterfaceId, length: Option<usize>, index: &Operand) -> Result {
        let InterfaceBlock { name, role, used_instances, .. } = &mut self.interface_blocks[interface];
        let (name, position) = (Short(name), index.position);
        let used = match (index.as_index()?, length) {
            (Some(value), _) => {
                let last = length.unwrap_or(MAX_TYPE_WORDS) - 1;
                let is_inside = (0..=last as i64).contains(&value);
                ensure!(is_inside, position, "the index of `{name}` must be from 0 to {last}, not {value}");
                value as usize + 1
            }
            (None, Some(length)) if *role != Role::Uniform => length,
            (None, _) => return Err(mistake!(position, "the index of `{name}` must be constant")),
        };
        *used_instances = used.max(*used_instances);
        self.read(index)?;
        self.emit(Action::Sequence);
        Ok(())
    }
}

fn check_members(interface: &InterfaceBlock, members: &[Variable]) -> Result {
    let mut names = HashSet::new();
    for Variable { name, position, .. } in members {
        ensure!(names.insert(name), *position, "there is already a member `{}`", Short(name));
    }
    let size: usize = members.iter().map(|member| member.kind.size()).sum();
    let (name, position) = (Short(&interface.name), interface.position);
    ensure!(size <= MAX_TYPE_WORDS, position, "`{name}` is too large: the limit is {MAX_TYPE_WORDS} scalars");
    Ok(())
}
