//! The definitions of interface blocks (GLSL 4.50, section 4.3.9).

use super::{checker::Checker, members::Inheritance, placements::binding, settings::Settings, symbols::Symbol};
use crate::{
    glsl::{
        code::InterfaceId,
        dialect::{BEFORE_RASTERISING, rule},
        interface::{Instances, InterfaceBlock, PER_VERTEX},
        messages::{Result, ensure, mistake},
        qualifiers::Passage,
        role::Role,
        source::Position,
        syntax::{BlockDefinition, Declarator, Identifier},
        types::{INT, Type},
        unit::Variable,
    },
    shader::{
        Stage,
        limits::{MAX_COMBINED_UNIFORM_BLOCKS, MAX_STORAGE_BINDINGS},
    },
};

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
        let (role, is_patch) = (self.role(qualifiers, position)?, qualifiers.passage.is_patch);
        const AFTER_VERTEX: &[Stage] = &[Stage::Control, Stage::Evaluation, Stage::Geometry, Stage::Fragment];
        let (availability, what) = match role {
            Role::Uniform => (rule::UNIFORM_BLOCKS, "a uniform block"),
            Role::Buffer => (rule::STORAGE_BLOCKS, "a storage block"),
            Role::Input => (rule::VARYING_BLOCKS.only_in(AFTER_VERTEX), "a block of inputs"),
            _ => (BEFORE_RASTERISING.since(150).not_in_es(), "a block of outputs"),
        };
        self.compilation.require(availability, position, what)?;
        let is_plain = qualifiers.passage == Passage { is_patch, ..Passage::default() };
        ensure!(is_plain, position, "only the members of {what} can have qualifiers");
        ensure!(
            role == Role::Buffer || !qualifiers.promises.is_any(),
            position,
            "{what} cannot have a memory qualifier"
        );

        let instances = self.instances(role, is_patch, instance.as_ref(), position)?;
        let mut interface = InterfaceBlock { is_patch, ..InterfaceBlock::new(name, role, instances, position) };
        let settings = &mut self.settings(&qualifiers.layouts)?;
        let inheritance = self.lay_out_interface(&mut interface, settings)?;
        settings.refuse_rest()?;
        let members = self.members(definition, &interface, inheritance)?;
        if *interface.name == *PER_VERTEX {
            return self.redeclare_per_vertex(interface, instance.as_ref().map(|each| each.identifier), members);
        }

        for declarator in definition.members.iter().flat_map(|member| &member.declarators) {
            self.check_not_reserved(declarator.identifier)?;
        }
        self.declare_interface_name(*identifier, role)?;
        let id = self.add_interface(interface, members);
        let symbols = match instance {
            None => self.interface_blocks[id].members.iter().copied().map(Symbol::Variable).collect(),
            Some(_) => vec![Symbol::Instance(id)],
        };
        names.iter().zip(symbols).try_for_each(|(&identifier, symbol)| self.declare_symbol(identifier, symbol))
    }

    fn instances(
        &mut self,
        role: Role,
        is_patch: bool,
        instance: Option<&Declarator>,
        position: Position,
    ) -> Result<Instances> {
        let mut instances = Instances::default();
        if let Some(Declarator { identifier, arrays, .. }) = instance {
            self.compilation.require(rule::INSTANCE_NAMES, identifier.position, "an instance name")?;
            let shape = self.with_suffixes(INT.into(), arrays);
            ensure!(shape != Type::Invalid, position, "the array of interface blocks has no valid length");
            instances = Instances { is_named: true, lengths: shape.arrays().map(|array| array.length).collect() };
        }
        let mut lengths = instances.lengths.iter_mut();
        if role.is_per_vertex(self.stage(), is_patch) {
            let what = if role == Role::Input { "inputs" } else { "outputs" };
            let length =
                lengths.next().ok_or_else(|| mistake!(position, "a block of {what} must be an array of vertices"))?;
            *length = self.count_vertices(role, *length, position)?;
        }
        ensure!(lengths.all(|length| length.is_some()), position, "an array of interface blocks needs a length");
        Ok(instances)
    }

    fn lay_out_interface(&mut self, interface: &mut InterfaceBlock, settings: &mut Settings) -> Result<Inheritance> {
        let (role, position) = (interface.role, interface.position);
        let limit = match role {
            Role::Uniform => MAX_COMBINED_UNIFORM_BLOCKS,
            Role::Buffer => MAX_STORAGE_BINDINGS,
            _ => return self.of_varyings(interface, settings),
        };
        interface.binding = binding(settings, interface.instances.count(), limit, position)?;
        if interface.binding.is_some() && role == Role::Uniform {
            self.compilation.require(rule::BINDINGS, position, "a binding")?;
        }
        let defaults = self.block_defaults(role, settings);
        interface.packing = defaults.packing;
        Inheritance::of_buffer(defaults, settings, position)
    }

    /// Each role may have one interface block of a name.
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
}
