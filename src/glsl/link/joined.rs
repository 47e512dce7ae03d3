//! Joins the shaders of one stage: shares their global variables, and finds a definition for each function.

use super::{
    globals::{GlobalWord, Globals, TypeMatcher},
    interfaces::Interfaces,
    layouts,
    site::{Result, Site, require},
};
use crate::{
    glsl::{
        dialect::Availability,
        interface::StageLayout,
        limits::MAX_OVERLOADS,
        messages::Short,
        role::Role,
        source::Position,
        unit::{Body, Function, Unit, Variable, find_recursion, find_rival_outputs},
    },
    shader::{Layout, Stage, limits::MAX_CLIP_PLANES},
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
    pub interfaces: Interfaces<'a>,
    pub declared: StageLayout,
    pub layout: Layout,
    /// By global, for an input of its own: the global of the stage before that it gets its value from.
    pub sources: HashMap<usize, usize>,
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
    let (mut interfaces, mut declared) = (Interfaces::default(), StageLayout::default());
    for &unit in units.iter().filter(|unit| unit.dialect.stage == stage) {
        layouts::merge(&mut declared, &unit.layout, Site { unit, position: Position(0) })?;
        let member =
            Member { unit, globals: add_globals(unit, &mut globals, &mut interfaces, types)?, definitions: Vec::new() };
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
        return Err(Site { unit, position: Position(0) }.error(format!("no {} shader defines `main`", stage.name())));
    };
    let layout = layouts::settle(stage, &declared, &globals, main.site)?;
    if let Some(geometry) = layout.geometry {
        layouts::count_vertices(stage, Role::Input, geometry.input.vertices(), &mut globals, &mut interfaces)?;
    }
    if let Some(control) = layout.control {
        layouts::count_vertices(stage, Role::Output, control.vertices, &mut globals, &mut interfaces)?;
    }
    // Unlike other varyings, the members of interface blocks do not get their lengths from another stage.
    let variables = globals.all.iter_mut().map(|global| &mut global.variable);
    variables.filter(|variable| variable.interface.is_some()).for_each(Variable::settle_length);
    let joined = Joined {
        stage,
        members,
        globals,
        interfaces,
        declared,
        layout,
        sources: HashMap::new(),
        main,
        definitions: definitions.all,
    };
    joined.check()?;
    Ok(Some(joined))
}

/// Returns what `Member::globals` holds.
fn add_globals<'a>(
    unit: &'a Unit,
    globals: &mut Globals<'a>,
    interfaces: &mut Interfaces<'a>,
    types: &mut TypeMatcher,
) -> Result<Vec<Option<usize>>> {
    let shared = unit.interface_blocks.iter().map(|declared| interfaces.add(unit, declared));
    let shared = shared.collect::<Result<Vec<_>>>()?;
    let mut add = |variable: &Variable| {
        let site = Site { unit, position: variable.position };
        let Some(interface) = variable.interface.map(|own| shared[own]) else {
            return globals.add(variable, site, types);
        };
        let (variable, count) = (&Variable { interface: Some(interface), ..variable.clone() }, globals.all.len());
        let declared = &mut interfaces.all[interface].declared;
        let index = match declared.instances.is_named {
            false => globals.add(variable, site, types)?,
            true => globals.add_member(interface, variable, site, types)?,
        };
        declared.members.extend((index == count).then_some(index));
        Ok(index)
    };
    unit.variables.iter().map(|variable| (variable.role != Role::Local).then(|| add(variable)).transpose()).collect()
}

impl Joined<'_> {
    /// Whether all its shaders have this rule.
    pub fn has(&self, rule: Availability) -> bool {
        self.members.iter().all(|member| member.unit.dialect.has(rule))
    }

    /// How many times a global is there: once for each element of its interface block.
    pub fn instances(&self, variable: &Variable) -> usize {
        variable.interface.map_or(1, |interface| self.interfaces.all[interface].declared.instances.count())
    }

    /// The words of a global, with all its instances.
    pub fn size_of(&self, global: usize) -> usize {
        let variable = &self.globals.all[global].variable;
        variable.kind.size() * self.instances(variable)
    }

    pub fn variable(&self, global: usize) -> &Variable {
        &self.globals.all[global].variable
    }

    /// The globals that the shaders declare in this role, and that are mentioned. Built-in ones count too.
    pub fn mentioned(&self, role: Role) -> impl Iterator<Item = usize> {
        (0..self.globals.all.len()).filter(move |&global| {
            self.variable(global).role.as_declared() == role && self.variable(global).usage.is_mentioned
        })
    }

    /// How many vertices a global has a value for, if it has one for each.
    pub fn vertices_of(&self, global: usize) -> Option<usize> {
        let variable = self.variable(global);
        match variable.interface.map(|interface| &self.interfaces.all[interface].declared) {
            Some(block) if block.role.is_per_vertex(self.stage, block.is_patch) => block.instances.lengths[0],
            _ => variable.kind.array_length().filter(|_| variable.is_per_vertex(self.stage)),
        }
    }

    /// The words of a global for one vertex.
    pub fn words_of(&self, global: usize) -> impl ExactSizeIterator<Item = GlobalWord> + use<> {
        (0..self.size_of(global) / self.vertices_of(global).unwrap_or(1)).map(move |word| GlobalWord { global, word })
    }

    /// Once the arrays have their lengths.
    pub fn check_distances(&self) -> Result {
        let distances = ["gl_ClipDistance", "gl_CullDistance"].into_iter().filter_map(|name| self.globals.find(name));
        let count: usize = distances.map(|global| global.variable.kind.size()).sum();
        let site = self.main.site;
        require!(
            count <= MAX_CLIP_PLANES,
            site,
            "there are {count} clip and cull distances: the limit is {MAX_CLIP_PLANES}"
        );
        Ok(())
    }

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
        let rivals = find_rival_outputs(self.stage, self.globals.all.iter().map(|global| &global.variable));
        rivals.map_or(Ok(()), |text| Err(site.error(text)))
    }
}
