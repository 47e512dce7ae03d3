//! The way from the instance name of an interface block to a member.

use super::{
    checker::Checker,
    operands::{Operand, Origin},
    symbols::Symbol,
};
use crate::glsl::{
    code::{Action, InterfaceId},
    dialect::rule,
    interface::InterfaceBlock,
    limits::MAX_TYPE_WORDS,
    messages::{Result, Short, ensure, mistake},
    names::Name,
    role::Role,
    source::Position,
    syntax::{Form, Node},
    types::Type,
};

impl Checker<'_> {
    pub fn find_instance(&mut self, name: Name, position: Position) -> Result<Option<InterfaceId>> {
        match (self.symbols.find(name), &self.compilation.names[name]) {
            (Some(&Symbol::Instance(interface)), _) => Ok(Some(interface)),
            (None, "gl_in") => self.vertices(Role::Input, position).map(Some),
            (None, "gl_out") => self.vertices(Role::Output, position).map(Some),
            _ => Ok(None),
        }
    }

    pub fn mention_instance(&mut self, interface: InterfaceId, position: Position) -> Operand {
        let start = self.steps.len();
        self.emit(Action::Constant([0].into()));
        Operand { origin: Origin::Instance { interface, indices: 0 }, ..self.computed(Type::Void, start, position) }
    }

    pub fn check_not_instance(&self, operand: &Operand) -> Result {
        let Origin::Instance { interface, .. } = operand.origin else { return Ok(()) };
        let name = Short(&self.interface_blocks[interface].name);
        Err(mistake!(operand.position, "the interface block `{name}` is no value: only its members are"))
    }

    /// For a node whose first operand is an instance of `interface`, after so many `indices`.
    pub fn reach_into(
        &mut self,
        interface: InterfaceId,
        indices: usize,
        Node { form, position }: Node,
        operands: &[Operand],
    ) -> Result<Operand> {
        let (InterfaceBlock { name, instances, .. }, whole) = (&self.interface_blocks[interface], &operands[0]);
        let name = Short(name);
        match (form, instances.lengths.get(indices).copied()) {
            (Form::Field(_), Some(_)) => Err(mistake!(position, "the array of `{name}` needs an index")),
            (Form::Field(member), None) => {
                let id = self.members.get(&(interface, self.compilation.names.shared(member))).copied();
                let id = id.ok_or_else(|| mistake!(position, "`{name}` has no member `{}`", self.name(member)))?;
                self.variables[id].usage.is_mentioned = true;
                self.emit(Action::Member(id));
                Ok(Operand { origin: Origin::Variable(id), ..self.part_of(whole, self.variables[id].kind.clone()) })
            }
            (Form::Length, Some(Some(length))) => self.known_length(whole, length, position),
            (Form::Index, Some(length)) => {
                self.choose_instance(interface, indices == 0, length, &operands[1])?;
                let is_own_vertex =
                    if indices == 0 { self.is_invocation_id(&operands[1]) } else { whole.is_own_vertex };
                Ok(Operand {
                    origin: Origin::Instance { interface, indices: indices + 1 },
                    is_own_vertex,
                    ..self.part_of(whole, Type::Void)
                })
            }
            _ => Err(mistake!(position, "this instance of `{name}` is no array with a length")),
        }
    }

    fn choose_instance(
        &mut self,
        interface: InterfaceId,
        is_outermost: bool,
        length: Option<usize>,
        index: &Operand,
    ) -> Result {
        let InterfaceBlock { name, role, used_instances, .. } = &mut self.interface_blocks[interface];
        let (name, position) = (Short(name), index.position);
        let may_vary = match role {
            Role::Uniform => self.compilation.dialect.has(rule::OPAQUE_INDICES),
            Role::Buffer => self.compilation.dialect.has(rule::MEMORY_INDICES),
            // A control shader has to choose its own vertex before it may know their count.
            role => length.is_some() || *role == Role::Output,
        };
        let used = match index.as_index()? {
            Some(value) => {
                let last = length.unwrap_or(MAX_TYPE_WORDS) - 1;
                ensure!(
                    (0..=last as i64).contains(&value),
                    position,
                    "the index of `{name}` must be from 0 to {last}, not {value}"
                );
                value as usize + 1
            }
            None if may_vary => length.unwrap_or(1),
            None => return Err(mistake!(position, "the index of `{name}` must be constant")),
        };
        if is_outermost {
            *used_instances = used.max(*used_instances);
        }
        self.read(index)?;
        self.emit(length.filter(|_| !is_outermost).map_or(Action::Sequence, |length| Action::Instance { length }));
        Ok(())
    }
}
