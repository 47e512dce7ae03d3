//! The linker: joins the shaders of each stage, lowers them to programs, and lays out what they read and write.

mod attributes;
mod feedback;
mod globals;
mod interfaces;
mod joined;
mod layouts;
mod lower;
mod matching;
mod outputs;
mod site;
mod std140;
mod storage;
mod uniform_blocks;
mod uniform_list;
mod uniforms;
mod variables;
mod varyings;

use super::{
    dialect::rule,
    reflection::{LinkOptions, Linked},
    unit::Unit,
};
use crate::shader::{Executable, Program, Stage, limits::MAX_REGISTERS};
use attributes::Attributes;
use globals::TypeMatcher;
use joined::{Joined, join};
use lower::lower;
use matching::match_stages;
use site::{Result, error_of_program, require};
use std::sync::Arc;
use uniform_blocks::UniformBlocks;
use uniform_list::UniformList;
use uniforms::Uniforms;
use variables::Interface;
use varyings::Varyings;

pub fn link(units: &[&Unit], options: &LinkOptions) -> Result<Linked> {
    let types = &mut TypeMatcher::default();
    let mut stages = Vec::new();
    for stage in Stage::ALL {
        stages.extend(join(stage, units, types)?);
    }
    check_vertex_stage(&stages)?;
    let (uniforms, mut linked) = (Uniforms::new(&stages, types)?, Linked::default());
    for next in 1..stages.len() {
        let (earlier, later) = stages.split_at_mut(next);
        match_stages(&mut earlier[next - 1], &mut later[0], types)?;
    }
    stages.iter_mut().for_each(|joined| joined.globals.settle_lengths());
    stages.iter().try_for_each(Joined::check_distances)?;
    let last_of_vertices = stages.iter().rposition(|joined| joined.stage != Stage::Fragment);
    if last_of_vertices.is_none() && !options.feedback_varyings.is_empty() {
        return Err(error_of_program("transform feedback needs a vertex shader"));
    }

    let (uniform_blocks, attributes) =
        (UniformBlocks::new(&stages, types)?, Attributes::new(&options.attribute_bindings));
    let mut interface = Interface { uniforms, uniform_blocks, attributes, varyings: Varyings::default() };
    // The last stage goes first, so that each computes only the varyings that make a difference to the next.
    let mut wanted = Vec::new();
    for (index, joined) in stages.iter().enumerate().rev() {
        if joined.stage == Stage::Fragment {
            (linked.outputs, wanted) = outputs::locate(joined, &options.output_bindings)?;
        } else if Some(index) == last_of_vertices {
            (linked.feedback_varyings, linked.feedback_buffers) = feedback::record(joined, options, &mut wanted)?;
        }
        let mut program = lower(joined, &mut interface, &wanted)?;
        if joined.stage == Stage::Vertex {
            linked.attributes = interface.attributes.assign(&mut program)?;
        } else {
            wanted = std::mem::take(&mut interface.varyings).pack(&mut program, joined, stages[..index].last())?;
        }
        program.layout.geometry = joined.geometry;
        program.layout.colours = varyings::colour_interpolations(joined);
        linked.stages[joined.stage] = Some(finish(joined, &program, &mut interface.uniforms)?);
    }
    let mut list = UniformList::default();
    interface.uniforms.list(&mut list)?;
    let blocks = interface.uniform_blocks.list(&mut list)?;
    Ok(Linked { uniforms: list.uniforms, blocks, uniform_words: interface.uniforms.words, ..linked })
}

fn check_vertex_stage(stages: &[Joined]) -> Result {
    let Some(first) = stages.first().filter(|first| first.stage != Stage::Fragment) else { return Ok(()) };
    require!(first.stage == Stage::Vertex, first.main.site, "a geometry shader needs a vertex shader");
    let has_position = first.globals.find("gl_Position").is_some_and(|global| global.variable.usage.is_written);
    let needs_position = stages.iter().all(|joined| joined.has(rule::POSITION_IS_REQUIRED));
    require!(has_position || !needs_position, first.main.site, "the vertex shader does not write `gl_Position`");
    Ok(())
}

fn finish(joined: &Joined, program: &Program, uniforms: &mut Uniforms) -> Result<Arc<Executable>> {
    uniforms.mark_active(joined, program)?;
    Executable::new(program).map(Arc::new).map_err(|_| {
        let stage = joined.stage.name();
        joined
            .main
            .site
            .error(format!("the {stage} shader is too large: the limit is {MAX_REGISTERS} values at one time"))
    })
}
