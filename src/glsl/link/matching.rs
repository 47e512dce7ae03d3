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
        interface::{Instances, PER_VERTEX},
        messages::Short,
        role::Role,
        unit::Variable,
    },
    shader::{Method, Stage},
};

/// Each colour of a fragment, and those of a vertex that it may come from.
pub const COLOURS: [(&str, [&str; 2]); 2] = [
    ("gl_Color", ["gl_FrontColor", "gl_BackColor"]),
    ("gl_SecondaryColor", ["gl_FrontSecondaryColor", "gl_BackSecondaryColor"]),
];

/// The global of `earlier` that a global of `later`, which is one of the shader's own inputs, gets its value from.
pub fn source_of(input: usize, later: &Joined, earlier: &Joined) -> Option<usize> {
    let variable = &later.globals.all[input].variable;
    let Some(interface) = variable.interface else { return plain_output(earlier, &variable.name) };
    let inputs = &later.interfaces.all[interface].declared;
    let outputs = &earlier.interfaces.find(Role::Output, &inputs.name)?.declared;
    // They become globals in their order.
    Some(outputs.members[inputs.members.binary_search(&input).ok()?])
}

pub fn plain_output(joined: &Joined, name: &str) -> Option<usize> {
    joined.globals.index_of(name).filter(|&index| {
        let output = &joined.globals.all[index].variable;
        output.role == Role::Output && output.interface.is_none()
    })
}

/// Checks that both stages agree, and gives arrays the same length in both.
pub fn match_stages(earlier: &mut Joined, later: &mut Joined, types: &mut TypeMatcher) -> Result {
    let rules = Rules {
        is_all_invariant: earlier.members.iter().any(|member| member.unit.pragmas.is_all_invariant),
        must_match_centroids: earlier.has(rule::STRICT_VARYINGS) && later.has(rule::STRICT_VARYINGS),
    };
    for Global { variable: input, site } in &mut later.globals.all {
        let is_plain = input.role == Role::Input && input.interface.is_none();
        let Some(output) = plain_output(earlier, &input.name).filter(|_| is_plain) else { continue };
        let output = &mut earlier.globals.all[output].variable;
        if later.stage == Stage::Geometry {
            require_same_types(&input.name, input.kind.without_array(), &output.kind, *site, types)?;
        } else {
            merge_types(output, input, *site, types)?;
            (input.kind, input.usage.length) = (output.kind.clone(), output.usage.length);
        }
        rules.match_qualifiers(output, input, *site)?;
    }
    for inputs in later.interfaces.all.iter().filter(|each| each.declared.role == Role::Input) {
        rules.match_interface(inputs, earlier, later, types)?;
    }
    match later.stage {
        Stage::Fragment => match_colours(earlier, later),
        _ => Ok(()),
    }
}

struct Rules {
    is_all_invariant: bool,
    must_match_centroids: bool,
}

impl Rules {
    fn match_qualifiers(&self, output: &Variable, input: &Variable, site: Site) -> Result {
        let (name, output, input) = (Short(&input.name), output.passage, input.passage);
        let [first, second] = [output, input].map(|passage| passage.interpolation.method.max(Method::Smooth));
        require!(first == second, site, "`{name}` has another interpolation in the stage before");
        let agrees = output.interpolation.is_centroid == input.interpolation.is_centroid;
        require!(agrees || !self.must_match_centroids, site, "`{name}` is `centroid` in one stage only");
        let agrees = output.is_invariant == input.is_invariant;
        require!(agrees || self.is_all_invariant, site, "`{name}` is `invariant` in one stage only");
        Ok(())
    }

    fn match_interface(
        &self,
        inputs: &StageInterface,
        earlier: &Joined,
        later: &Joined,
        types: &mut TypeMatcher,
    ) -> Result {
        let (name, site) = (Short(&inputs.declared.name), inputs.site);
        if name.0 == PER_VERTEX {
            let agrees = earlier.layout.per_vertex_output.clone().merge(&later.layout.per_vertex_input);
            require!(agrees, site, "the stage before declares `{name}` differently");
            return Ok(());
        }
        let Some(outputs) = earlier.interfaces.find(Role::Output, name.0) else { return Ok(()) };
        outputs.require_same_members(inputs)?;
        let length = |instances| if let Instances::Array(length) = instances { length } else { None };
        let wanted = length(inputs.declared.instances).filter(|_| later.stage != Stage::Geometry);
        require!(
            length(outputs.declared.instances) == wanted,
            site,
            "`{name}` has other instances in the stage before"
        );
        for (&output, &input) in outputs.declared.members.iter().zip(&inputs.declared.members) {
            let (output, Global { variable: input, site }) =
                (&earlier.globals.all[output].variable, &later.globals.all[input]);
            require_same_types(&input.name, &input.kind, &output.kind, *site, types)?;
            self.match_qualifiers(output, input, *site)?;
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
