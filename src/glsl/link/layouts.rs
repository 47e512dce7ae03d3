//! What the shaders of a stage say of the whole stage, on which they must agree (GLSL 3.30, section 4.3.8).

use super::{
    globals::{Global, Globals},
    interfaces::{Interfaces, StageInterface},
    site::{Result, Site, require},
};
use crate::{
    glsl::{
        interface::{Instances, PER_VERTEX, StageLayout, agree},
        messages::Short,
        role::Role,
        types::Type,
    },
    shader::GeometryLayout,
};

pub fn merge(merged: &mut StageLayout, other: &StageLayout, site: Site) -> Result {
    let agreements = [
        ("the input primitive", other.input.is_none_or(|input| agree(&mut merged.input, input))),
        ("the output primitive", other.output.is_none_or(|output| agree(&mut merged.output, output))),
        ("`max_vertices`", other.max_vertices.is_none_or(|count| agree(&mut merged.max_vertices, count))),
        ("`gl_FragCoord`", merged.conventions.merge(&other.conventions)),
        ("`gl_in`", merged.per_vertex_input.merge(&other.per_vertex_input)),
        ("`gl_PerVertex`", merged.per_vertex_output.merge(&other.per_vertex_output)),
    ];
    for (what, agrees) in agreements {
        require!(agrees, site, "another shader declares {what} differently");
    }
    Ok(())
}

pub fn geometry(layout: &StageLayout, site: Site) -> Result<GeometryLayout> {
    let missing = |what: &str| site.error(format!("no geometry shader declares {what}"));
    Ok(GeometryLayout {
        input: layout.input.ok_or_else(|| missing("the input primitive"))?,
        output: layout.output.ok_or_else(|| missing("the output primitive"))?,
        max_vertices: layout.max_vertices.ok_or_else(|| missing("`max_vertices`"))?,
        invocations: 1,
    })
}

/// Gives each input of a geometry stage its length.
pub fn count_vertices(count: usize, globals: &mut Globals, interfaces: &mut Interfaces) -> Result {
    let check = |name: &str, length: Option<usize>, used: usize, site: Site| {
        let name = Short(name);
        require!(length.is_none_or(|length| length == count), site, "`{name}` must have {count} elements");
        require!(used <= count, site, "`{name}` has {count} elements, but the index {} is used", used - 1);
        Ok(())
    };
    for Global { variable, site } in &mut globals.all {
        if variable.role == Role::Input && variable.interface.is_none() {
            check(&variable.name, variable.kind.array_length(), variable.usage.length, *site)?;
            variable.kind = Type::array(variable.kind.without_array().clone(), Some(count));
        }
    }
    for StageInterface { declared, site, .. } in &mut interfaces.all {
        if let (Role::Input, Instances::Array(length)) = (declared.role, declared.instances) {
            let name = if *declared.name == *PER_VERTEX { "gl_in" } else { &declared.name };
            check(name, length, declared.used_instances, *site)?;
            declared.instances = Instances::Array(Some(count));
        }
    }
    Ok(())
}
