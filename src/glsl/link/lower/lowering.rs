//! The state of lowering: its stack of operands, and the work that it has done.

use crate::{
    glsl::{
        code::{Then, VariableId},
        limits::MAX_LOWERING_WORK,
        link::{
            joined::Joined,
            place::Place,
            ports::Tie,
            site::{Result, Site, require},
            storage::Storage,
            variables::Variables,
        },
        operation::convert,
        types::Component,
    },
    shader::{Builder, Emitter, SamplerType, Value, Variable, limits::MAX_OPERATIONS},
};
use std::{collections::BTreeMap, rc::Rc};

#[derive(Clone)]
pub enum Operand {
    Value(Vec<Value>),
    Place(Place),
}

/// A call that is being inlined.
pub struct Frame<'a> {
    pub member: usize,
    /// That of the call.
    pub site: Site<'a>,
    pub result: Vec<Variable>,
    pub switches: Vec<OpenSwitch>,
}

impl<'a> Frame<'a> {
    pub fn new(member: usize, site: Site<'a>, result: Vec<Variable>) -> Self {
        Self { member, site, result, switches: Vec::new() }
    }
}

pub struct OpenSwitch {
    pub selector: Value,
    /// Whether any `case` has the selector's value.
    pub has_label: Value,
    /// Whether the invocation has come to its label. Nothing before the first.
    pub has_entered: Option<Value>,
    pub returns: Pending,
    pub continues: Pending,
    /// How many loops were open as it began.
    pub outer_loops: usize,
}

/// A jump that goes on after the `switch` that it leaves.
pub struct Pending {
    pub has_jumped: Variable,
    /// Whether the text has one.
    pub is_possible: bool,
}

/// How a geometry stage puts its vertices out.
pub struct Emission {
    pub emitter: Emitter,
    pub exports: Vec<Tie>,
}

pub struct Lowering<'s, 'a> {
    pub b: &'s Builder,
    pub joined: &'s Joined<'a>,
    pub variables: Variables<'s, 'a>,
    pub stack: Vec<Operand>,
    pub frame: Frame<'a>,
    pub emission: Option<Emission>,
    pub call_depth: usize,
    pub open_loops: usize,
    /// By uniform word: the samplers that an index may choose at run time.
    pub choosable_samplers: BTreeMap<u32, SamplerType>,
    pub work: usize,
    pub unrolled_work: usize,
    /// How many loops around this step are being unrolled.
    pub unrolling: usize,
}

impl Lowering<'_, '_> {
    pub fn charge(&mut self, work: usize) -> Result {
        self.work += work;
        require!(
            self.work <= MAX_LOWERING_WORK && !self.b.is_too_large(),
            self.frame.site,
            "the {} shader is too large: with its calls inlined, it passes the limit of {MAX_OPERATIONS} operations",
            self.joined.stage.name()
        );
        Ok(())
    }

    pub fn pop(&mut self) -> Operand {
        self.stack.pop().expect("a step has its operands")
    }

    pub fn pop_place(&mut self) -> Place {
        match self.pop() {
            Operand::Place(place) => place,
            Operand::Value(values) => Place::whole(Rc::new(Storage::Values(values))),
        }
    }

    pub fn pop_value(&mut self) -> Result<Vec<Value>> {
        match self.pop() {
            Operand::Place(place) => self.read(&place),
            Operand::Value(values) => self.charge(values.len()).map(|()| values),
        }
    }

    pub fn pop_scalar(&mut self) -> Result<Value> {
        Ok(self.pop_value()?[0])
    }

    pub fn pop_values(&mut self, count: usize) -> Result<Vec<Vec<Value>>> {
        let mut values = (0..count).map(|_| self.pop_value()).collect::<Result<Vec<_>>>()?;
        values.reverse();
        Ok(values)
    }

    pub fn read(&mut self, place: &Place) -> Result<Vec<Value>> {
        self.charge(place.cost())?;
        let values = place.read(self.b);
        if let Storage::Uniform { first, components, .. } = &*place.storage
            && place.may_choose_samplers()
        {
            for word in place.possible_words() {
                self.work += 1;
                if let Component::Sampler(kind) = components[word] {
                    self.choosable_samplers.insert((first + word) as u32, kind);
                }
            }
        }
        Ok(values)
    }

    /// An output that only unreachable code writes does not count as written.
    pub fn write(&mut self, place: &Place, values: &[Value]) -> Result {
        if !self.b.is_reachable() {
            return Ok(());
        }
        self.charge(place.cost()).map(|()| place.write(self.b, values))
    }

    pub fn variable(&mut self, id: VariableId) -> Result<Place> {
        match self.joined.members[self.frame.member].globals[id] {
            Some(global) => self.global(global),
            None => self.variables.place(self.b, self.frame.member, id),
        }
    }

    pub fn global(&mut self, global: usize) -> Result<Place> {
        self.charge(self.variables.cost_of_mention(global))?;
        self.variables.place_of_global(self.b, global)
    }

    /// For a variable of the present shader that is not local.
    pub fn global_of(&self, id: VariableId) -> usize {
        self.joined.members[self.frame.member].globals[id].expect("it is global")
    }

    /// A member of one instance of an interface block.
    pub fn member(&mut self, id: VariableId, instance: Value) -> Result<Place> {
        let global = self.global_of(id);
        let variable = &self.joined.globals.all[global].variable;
        Ok(self.global(global)?.of_instance(self.b, instance, self.joined.instances(variable), variable.kind.size()))
    }

    pub fn declare(&mut self, id: VariableId, value: Option<Vec<Value>>) -> Result {
        self.charge(self.joined.members[self.frame.member].unit.variables[id].kind.size())?;
        self.variables.declare(self.b, self.frame.member, id, value);
        Ok(())
    }

    #[inline(never)]
    pub fn read_result(&mut self, then: Then) -> Result {
        let mut values = self.pop_value()?;
        if let Then::Convert { from, to } = then {
            values = convert(self.b, &values, from, to);
        }
        self.stack.push(Operand::Value(values));
        Ok(())
    }
}
