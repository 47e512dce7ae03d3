//! Joins the shaders of one stage: shares their global variables, and finds a definition for each function.

use super::{
    globals::{Globals, TypeMatcher},
    site::{Result, Site, require},
};
use crate::{
    glsl::{
        dialect::stage_name,
        limits::MAX_OVERLOADS,
        messages::Short,
        source::Position,
        unit::{BOTH_COLOURS, Body, Function, Role, Unit, find_recursion, writes_both_colours},
    },
    shader::Stage,
};
use std::collections::HashMap;

/// One of the stage's shaders.
pub struct Member<'a> {
    pub unit: &'a Unit,
    /// By variable: its index among the globals, unless it is local.
    pub globals: Vec<Option<usize>>,
    /// By function: the index of its definition, if it has one.
    pub definitions: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub member: usize,
    pub function: &'a Function,
    pub body: &'a Body,
    pub site: Site<'a>,
}

pub struct Joined<'a> {
    pub stage: Stage,
    pub members: Vec<Member<'a>>,
    pub globals: Globals<'a>,
    pub main: Definition<'a>,
    pub definitions: Vec<Definition<'a>>,
}

#[derive(Default)]
struct Definitions<'a> {
    all: Vec<Definition<'a>>,
    by_name: HashMap<&'a str, Vec<usize>>,
}

impl<'a> Definitions<'a> {
    /// The one with the same name and types of parameters.
    fn find(&self, function: &Function, types: &mut TypeMatcher) -> Option<usize> {
        self.by_name.get(&*function.name)?.iter().copied().find(|&index| {
            let (defined, wanted) = (&self.all[index].function.parameters, &function.parameters);
            defined.len() == wanted.len() && defined.iter().zip(wanted).all(|(a, b)| types.are_same(&a.kind, &b.kind))
        })
    }

    fn add(&mut self, definition: Definition<'a>, types: &mut TypeMatcher) -> Result {
        let Definition { function, site, .. } = definition;
        require!(
            self.find(function, types).is_none(),
            site,
            "`{}` is also defined in another shader",
            function.signature()
        );
        let (overloads, name) = (self.by_name.entry(&function.name).or_default(), Short(&function.name));
        require!(overloads.len() < MAX_OVERLOADS, site, "`{name}` has overloads past the limit of {MAX_OVERLOADS}");
        overloads.push(self.all.len());
        self.all.push(definition);
        Ok(())
    }

    fn resolve(&self, function: &Function, site: Site, types: &mut TypeMatcher) -> Result<Option<usize>> {
        let Some(index) = self.find(function, types) else { return Ok(None) };
        let defined = self.all[index].function;
        let agrees = types.are_same(&defined.result, &function.result)
            && defined.parameters.iter().zip(&function.parameters).all(|(a, b)| a.direction == b.direction);
        require!(
            agrees,
            site,
            "another shader defines `{}` with another result or other qualifiers",
            function.signature()
        );
        Ok(Some(index))
    }
}

/// Nothing if none of the shaders is of this stage.
pub fn join<'a>(stage: Stage, units: &[&'a Unit], types: &mut TypeMatcher) -> Result<Option<Joined<'a>>> {
    let (mut members, mut globals, mut definitions) = (Vec::new(), Globals::default(), Definitions::default());
    for &unit in units.iter().filter(|unit| unit.stage == stage) {
        let mut member = Member { unit, globals: Vec::new(), definitions: Vec::new() };
        for variable in &unit.variables {
            let site = Site { unit, position: variable.position };
            member
                .globals
                .push((variable.role != Role::Local).then(|| globals.add(variable, site, types)).transpose()?);
        }
        for function in &unit.functions {
            if let Some(body) = &function.body {
                let site = Site { unit, position: function.position };
                definitions.add(Definition { member: members.len(), function, body, site }, types)?;
            }
        }
        members.push(member);
    }
    for Member { unit, definitions: found, .. } in &mut members {
        for function in &unit.functions {
            found.push(definitions.resolve(function, Site { unit, position: function.position }, types)?);
        }
    }
    let Some(&Member { unit, .. }) = members.first() else { return Ok(None) };
    let Some(main) = definitions.by_name.get("main").map(|overloads| definitions.all[overloads[0]]) else {
        return Err(
            Site { unit, position: Position(0) }.error(format!("no {} shader defines `main`", stage_name(stage)))
        );
    };
    let joined = Joined { stage, members, globals, main, definitions: definitions.all };
    joined.check()?;
    Ok(Some(joined))
}

impl Joined<'_> {
    fn check(&self) -> Result {
        let callees_of = |definition: &Definition| -> Vec<usize> {
            let definitions = &self.members[definition.member].definitions;
            definition.body.callees.iter().filter_map(|&callee| definitions[callee]).collect()
        };
        if let Some(index) = find_recursion(&self.definitions.iter().map(callees_of).collect::<Vec<_>>()) {
            let Definition { function, site, .. } = self.definitions[index];
            return Err(site.error(format!("`{}` is recursive", function.signature())));
        }
        let site = self.main.site;
        require!(!writes_both_colours(self.globals.all.iter().map(|global| &global.variable)), site, "{BOTH_COLOURS}");
        let has_position = self.globals.find("gl_Position").is_some_and(|global| global.variable.usage.is_written);
        require!(has_position || self.stage != Stage::Vertex, site, "the vertex shader does not write `gl_Position`");
        Ok(())
    }
}
