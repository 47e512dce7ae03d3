//! Matches the inputs of a stage with the outputs of the one before (GLSL 3.30, sections 4.3.4 and 4.3.7).

use super::{
    globals::{Global, TypeMatcher, merge_types, require_same_types},
    interfaces::StageInterface,
    joined::Joined,
    site::{Result, Site, require},
};
use crate::{
    glsl::{
        dialect::rule,
        interface::{InterfaceBlock, PER_VERTEX},
        messages::Short,
        role::Role,
        unit::Variable,
    },
    shader::{Method, Stage},
};
use std::collections::HashMap;

/// Each colour of a fragment, and those of a vertex that it may come from.
pub const COLOURS: [(&str, [&str; 2]); 2] = [
    ("gl_Color", ["gl_FrontColor", "gl_BackColor"]),
    ("gl_SecondaryColor", ["gl_FrontSecondaryColor", "gl_BackSecondaryColor"]),
];

/// What the outputs of a stage that have a location go by.
#[derive(PartialEq, Eq, Hash)]
struct Start {
    location: usize,
    component: usize,
    is_patch: bool,
    is_member: bool,
}

fn start_of(variable: &Variable) -> Option<Start> {
    let (location, component) = (variable.placement.location?, variable.placement.component.unwrap_or(0));
    Some(Start { location, component, is_patch: variable.passage.is_patch, is_member: variable.interface.is_some() })
}

/// Checks that both stages agree, gives arrays the same length in both, and fills `later.sources`.
pub fn match_stages(earlier: &mut Joined, later: &mut Joined) -> Result {
    let types = &mut TypeMatcher::between_stages();
    let both_have = |rule| earlier.has(rule) && later.has(rule);
    let rules = Rules {
        must_match_invariance: both_have(rule::MATCHING_INVARIANCE)
            && !earlier.members.iter().any(|member| member.unit.pragmas.is_all_invariant),
        must_match_methods: both_have(rule::MATCHING_INTERPOLATION),
        must_match_centroids: both_have(rule::STRICT_VARYINGS),
    };
    let outputs = earlier.globals.all.iter().enumerate().filter(|(_, global)| global.variable.role == Role::Output);
    let located: HashMap<_, _> =
        outputs.filter_map(|(index, global)| Some((start_of(&global.variable)?, index))).collect();
    let at_start = |input: &Variable| located.get(&start_of(input)?).copied();

    for (index, Global { variable: input, site }) in later.globals.all.iter_mut().enumerate() {
        if input.role != Role::Input || input.interface.is_some() {
            continue;
        }
        let Some(source) = at_start(input).or_else(|| of_same_name(input, earlier)) else { continue };
        let output = &mut earlier.globals.all[source].variable;
        rules.match_qualifiers(output, input, *site)?;
        if input.is_per_vertex(later.stage) || output.is_per_vertex(earlier.stage) {
            require_same_types(
                &input.name,
                input.kind_in_vertex(later.stage),
                output.kind_in_vertex(earlier.stage),
                *site,
                types,
            )?;
        } else {
            merge_types(output, input, *site, types)?;
            (input.kind, input.usage.length) = (output.kind.clone(), output.usage.length);
        }
        later.sources.insert(index, source);
    }

    let mut sources = Vec::new();
    for inputs in later.interfaces.all.iter().filter(|each| each.declared.role == Role::Input) {
        let InterfaceBlock { name, members, .. } = &inputs.declared;
        if **name == *PER_VERTEX {
            let agrees = earlier.declared.per_vertex_output.clone().merge(&later.declared.per_vertex_input);
            require!(agrees, inputs.site, "the stage before declares `{name}` differently");
            continue;
        }
        let by_location = at_start(later.variable(members[0])).and_then(|first| earlier.variable(first).interface);
        if let Some(outputs) =
            by_location.map(|index| &earlier.interfaces.all[index]).or(earlier.interfaces.find(Role::Output, name))
        {
            rules.match_interface(outputs, inputs, earlier, later, types)?;
            sources.extend(members.iter().copied().zip(outputs.declared.members.iter().copied()));
        }
    }
    later.sources.extend(sources);
    match later.stage {
        Stage::Fragment => match_colours(earlier, later),
        _ => Ok(()),
    }
}

/// Two that have different locations do not match, whatever their names.
fn of_same_name(input: &Variable, earlier: &Joined) -> Option<usize> {
    earlier.globals.index_of(&input.name).filter(|&index| {
        let output = earlier.variable(index);
        output.role == Role::Output
            && output.interface.is_none()
            && output.placement.location.and(input.placement.location).is_none()
    })
}

struct Rules {
    must_match_invariance: bool,
    must_match_methods: bool,
    must_match_centroids: bool,
}

impl Rules {
    fn match_qualifiers(&self, output: &Variable, input: &Variable, site: Site) -> Result {
        let (name, output, input) = (Short(&input.name), output.passage, input.passage);
        require!(output.is_patch == input.is_patch, site, "`{name}` is `patch` in one stage only");
        let [first, second] = [output, input].map(|passage| passage.interpolation.method.max(Method::Smooth));
        require!(
            first == second || !self.must_match_methods,
            site,
            "`{name}` has another interpolation in the stage before"
        );
        let agrees = output.interpolation.is_centroid == input.interpolation.is_centroid;
        require!(agrees || !self.must_match_centroids, site, "`{name}` is `centroid` in one stage only");
        let agrees = output.is_invariant == input.is_invariant;
        require!(agrees || !self.must_match_invariance, site, "`{name}` is `invariant` in one stage only");
        Ok(())
    }

    fn match_interface(
        &self,
        outputs: &StageInterface,
        inputs: &StageInterface,
        earlier: &Joined,
        later: &Joined,
        types: &mut TypeMatcher,
    ) -> Result {
        outputs.require_same_members(inputs)?;
        let lengths = |block: &InterfaceBlock, stage| {
            block.instances.lengths[usize::from(block.role.is_per_vertex(stage, block.is_patch))..].to_vec()
        };
        let agrees = lengths(&outputs.declared, earlier.stage) == lengths(&inputs.declared, later.stage);
        require!(agrees, inputs.site, "`{}` has other instances in the stage before", Short(&inputs.declared.name));
        for (&output, &input) in outputs.declared.members.iter().zip(&inputs.declared.members) {
            let (output, Global { variable: input, site }) = (earlier.variable(output), &later.globals.all[input]);
            require_same_types(&input.name, &input.kind, &output.kind, *site, types)?;
            self.match_qualifiers(output, input, *site)?;
            let [first, second] = [output, input].map(start_of);
            require!(
                first.zip(second).is_none_or(|(first, second)| first == second),
                site,
                "`{}` has another location in the stage before",
                Short(&input.name)
            );
        }
        Ok(())
    }
}

fn match_colours(earlier: &Joined, fragment: &Joined) -> Result {
    for (name, sides) in COLOURS {
        let Some(Global { variable: input, site }) = fragment.globals.find(name) else { continue };
        for output in sides.iter().filter_map(|side| earlier.globals.find(side)).map(|global| &global.variable) {
            let agrees = input.passage.interpolation.method == output.passage.interpolation.method;
            let matters = input.usage.is_mentioned && output.usage.is_written;
            require!(agrees || !matters, site, "`{name}` has another interpolation than `{}`", output.name);
        }
    }
    Ok(())
}
