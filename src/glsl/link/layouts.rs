//! What the shaders of a stage say of the whole stage, on which they must agree (GLSL 4.50, section 4.4).

use super::{
    globals::{Global, Globals},
    interfaces::{Interfaces, StageInterface},
    site::{Result, Site, require},
};
use crate::{
    glsl::{
        interface::{PER_VERTEX, StageLayout, agree},
        messages::Short,
        role::Role,
        types::Type,
    },
    shader::{ComputeLayout, ControlLayout, GeometryLayout, Layout, Primitive, Spacing, Stage, TessellationLayout},
};

pub fn merge(merged: &mut StageLayout, other: &StageLayout, site: Site) -> Result {
    let mut strides = merged.feedback_strides.iter_mut().zip(other.feedback_strides);
    let agreements = [
        ("`vertices`", agree(&mut merged.patch_vertices, other.patch_vertices)),
        ("the primitive", agree(&mut merged.domain, other.domain)),
        ("the spacing", agree(&mut merged.spacing, other.spacing)),
        ("the winding", agree(&mut merged.is_clockwise, other.is_clockwise)),
        ("the input primitive", agree(&mut merged.input, other.input)),
        ("the output primitive", agree(&mut merged.output, other.output)),
        ("`max_vertices`", agree(&mut merged.max_vertices, other.max_vertices)),
        ("`invocations`", agree(&mut merged.invocations, other.invocations)),
        ("the size of a work group", agree(&mut merged.group_size, other.group_size)),
        ("`xfb_stride`", strides.all(|(merged, other)| agree(merged, other))),
        ("`gl_FragCoord`", merged.conventions.merge(&other.conventions)),
        ("`gl_FragDepth`", merged.depth.merge(&other.depth)),
        ("`gl_in`", merged.per_vertex_input.merge(&other.per_vertex_input)),
        ("`gl_PerVertex`", merged.per_vertex_output.merge(&other.per_vertex_output)),
    ];
    for (what, agrees) in agreements {
        require!(agrees, site, "another shader declares {what} differently");
    }
    merged.makes_points |= other.makes_points;
    merged.emits_to_streams |= other.emits_to_streams;
    merged.tests_early |= other.tests_early;
    merged.sets_feedback |= other.sets_feedback;
    Ok(())
}

/// The layout of the stage's program, but for the sizes of its memory.
pub fn settle(stage: Stage, declared: &StageLayout, globals: &Globals, site: Site) -> Result<Layout> {
    let missing = |what: &str| site.error(format!("no {} shader declares {what}", stage.name()));
    let mut layout = Layout::default();
    match stage {
        Stage::Vertex => {}
        Stage::Control => {
            let vertices = declared.patch_vertices.ok_or_else(|| missing("`vertices`"))?;
            layout.control = Some(ControlLayout { vertices, patch_words: 0, vertex_words: 0 });
        }
        Stage::Evaluation => {
            layout.tessellation = Some(TessellationLayout {
                domain: declared.domain.ok_or_else(|| missing("the primitive"))?,
                spacing: declared.spacing.unwrap_or(Spacing::Equal),
                is_clockwise: declared.is_clockwise.unwrap_or(false),
                makes_points: declared.makes_points,
            });
        }
        Stage::Geometry => {
            let geometry = layout.geometry.insert(GeometryLayout {
                input: declared.input.ok_or_else(|| missing("the input primitive"))?,
                output: declared.output.ok_or_else(|| missing("the output primitive"))?,
                max_vertices: declared.max_vertices.ok_or_else(|| missing("`max_vertices`"))?,
                invocations: declared.invocations.unwrap_or(1),
            });
            require!(
                geometry.output == Primitive::Points || !declared.emits_to_streams,
                site,
                "only points can go to other streams than 0"
            );
        }
        Stage::Fragment => {
            let mut mentioned =
                globals.all.iter().map(|global| &global.variable).filter(|each| each.usage.is_mentioned);
            layout.fragment.is_per_sample = mentioned
                .any(|each| each.passage.is_per_sample || matches!(&*each.name, "gl_SampleID" | "gl_SamplePosition"));
            layout.fragment.tests_early = declared.tests_early;
        }
        Stage::Compute => {
            let size = declared.group_size.ok_or_else(|| missing("the size of a work group"))?;
            layout.compute = Some(ComputeLayout { size, shared_words: 0 });
        }
    }
    Ok(layout)
}

/// Gives each array of vertices in this role its length.
pub fn count_vertices(
    stage: Stage,
    role: Role,
    count: usize,
    globals: &mut Globals,
    interfaces: &mut Interfaces,
) -> Result {
    let check = |name: &str, length: Option<usize>, used: usize, site: Site| {
        let name = Short(name);
        require!(length.is_none_or(|length| length == count), site, "`{name}` must have {count} elements");
        require!(used <= count, site, "`{name}` has {count} elements, but the index {} is used", used - 1);
        Ok(())
    };
    for Global { variable, site } in &mut globals.all {
        if variable.role == role && variable.is_per_vertex(stage) {
            check(&variable.name, variable.kind.array_length(), variable.usage.length, *site)?;
            variable.kind = Type::array(variable.kind.without_array().clone(), Some(count));
        }
    }
    for StageInterface { declared, site, .. } in &mut interfaces.all {
        if declared.role == role && !declared.is_patch {
            let built_in = if role == Role::Input { "gl_in" } else { "gl_out" };
            let name = if *declared.name == *PER_VERTEX { built_in } else { &declared.name };
            check(name, declared.instances.lengths[0], declared.used_instances, *site)?;
            declared.instances.lengths[0] = Some(count);
        }
    }
    Ok(())
}
