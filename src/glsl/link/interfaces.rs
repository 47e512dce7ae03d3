//! The interface blocks of one stage. Those that several shaders declare are one (GLSL 3.30, section 4.3.7).

use super::site::{Result, Site, require};
use crate::glsl::{
    code::InterfaceId,
    interface::{InterfaceBlock, PER_VERTEX, agree},
    messages::Short,
    role::Role,
    unit::Unit,
};
use std::{collections::HashMap, sync::Arc};

pub struct StageInterface<'a> {
    /// The first declaration, with what the others add. Its `members` are indices among the stage's globals.
    pub declared: InterfaceBlock,
    pub site: Site<'a>,
    member_names: Vec<&'a str>,
}

impl StageInterface<'_> {
    /// Refuses two declarations that list other members.
    pub fn require_same_members(&self, other: &StageInterface) -> Result {
        let name = Short(&self.declared.name);
        require!(self.member_names == other.member_names, other.site, "`{name}` has other members in another shader");
        Ok(())
    }

    /// Likewise for their packing and their instances, whose names do not matter.
    pub fn require_same_form(&self, other: &StageInterface) -> Result {
        let (name, here, there) = (Short(&self.declared.name), &other.declared, &self.declared);
        require!(here.packing == there.packing, other.site, "`{name}` has another layout in another shader");
        let mut lengths = here.instances.lengths.iter().zip(&there.instances.lengths);
        let agrees = (here.instances.is_named, here.instances.lengths.len(), here.is_patch)
            == (there.instances.is_named, there.instances.lengths.len(), there.is_patch)
            && lengths.all(|(&(mut first), &second)| agree(&mut first, second));
        let mut binding = here.binding;
        require!(agree(&mut binding, there.binding), other.site, "`{name}` has another binding in another shader");
        require!(agrees, other.site, "`{name}` has other instances in another shader");
        Ok(())
    }
}

#[derive(Default)]
pub struct Interfaces<'a> {
    pub all: Vec<StageInterface<'a>>,
    by_name: HashMap<(Role, Arc<str>), InterfaceId>,
}

impl<'a> Interfaces<'a> {
    pub fn find(&self, role: Role, name: &str) -> Option<&StageInterface<'a>> {
        self.by_name.get(&(role, name.into())).map(|&index| &self.all[index])
    }

    /// Returns its index. The first declaration of each gets its members once they are globals.
    pub fn add(&mut self, unit: &'a Unit, declared: &InterfaceBlock) -> Result<InterfaceId> {
        let new = StageInterface {
            declared: InterfaceBlock { members: Vec::new(), ..declared.clone() },
            site: Site { unit, position: declared.position },
            member_names: declared.members.iter().map(|&id| &*unit.variables[id].name).collect(),
        };
        let index = *self.by_name.entry((declared.role, declared.name.clone())).or_insert(self.all.len());
        let Some(earlier) = self.all.get_mut(index) else {
            self.all.push(new);
            return Ok(index);
        };
        // Shaders of different profiles have different built-in members.
        if *declared.name != *PER_VERTEX {
            earlier.require_same_members(&new)?;
        }
        earlier.require_same_form(&new)?;
        let earlier = &mut earlier.declared;
        if earlier.instances.lengths.contains(&None) {
            earlier.instances = declared.instances.clone();
        }
        earlier.binding = earlier.binding.or(declared.binding);
        earlier.used_instances = earlier.used_instances.max(declared.used_instances);
        Ok(index)
    }
}
