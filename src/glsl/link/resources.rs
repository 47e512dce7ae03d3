//! The lists of what a program's first stage reads and its last one writes (OpenGL 4.5, section 7.3.1.1).

use super::{globals::Global, joined::Joined, leaves::Leaves, site::Result};
use crate::{
    glsl::{
        reflection::ActiveVariable,
        role::Role,
        types::{Counting, Type},
    },
    shader::Stage,
};

/// A global that is active.
pub struct Listed {
    pub global: usize,
    pub location: Option<usize>,
    /// Which of blending's two sources it is.
    pub index: Option<usize>,
}

/// Those that are mentioned, with the locations that their shaders gave them.
pub fn as_declared(joined: &Joined, role: Role) -> impl Iterator<Item = Listed> {
    joined.mentioned(role).map(|global| Listed {
        global,
        location: joined.variable(global).placement.location,
        index: None,
    })
}

/// A member of a block with an instance name goes by the name of the block.
pub fn path(joined: &Joined, global: usize) -> String {
    let variable = joined.variable(global);
    match variable.interface.map(|interface| &joined.interfaces.all[interface].declared) {
        Some(block) if block.instances.is_named => format!("{}.{}", block.name, variable.name),
        _ => variable.name.to_string(),
    }
}

pub fn list(
    joined: &Joined,
    listed: impl IntoIterator<Item = Listed>,
    leaves: &mut Leaves,
) -> Result<Vec<ActiveVariable>> {
    let mut active = Vec::new();
    for Listed { global, location, index } in listed {
        let Global { variable, site } = &joined.globals.all[global];
        let counting = if (variable.role, joined.stage) == (Role::Input, Stage::Vertex) {
            Counting::Attributes
        } else {
            Counting::Varyings
        };
        let in_vertex = variable.kind_in_vertex(joined.stage);
        leaves.visit(path(joined, global), &variable.kind, *site, &mut |leaf, word| {
            active.push(ActiveVariable {
                location: location.map(|first| first + in_vertex.spot(word % in_vertex.size(), counting).location),
                locations_per_element: Type::from(leaf.kind).locations(counting),
                component: variable.placement.component.unwrap_or(0),
                index,
                is_patch: variable.passage.is_patch,
                leaf,
            });
        })?;
    }
    Ok(active)
}
