//! The linker: joins the shaders of each stage, lowers them to programs, and lays out what they read and write.

mod attributes;
mod globals;
mod joined;
mod lower;
mod site;
mod storage;
mod uniforms;
mod variables;
mod varyings;

use super::{dialect::stage_name, reflection::Linked, unit::Unit};
use crate::shader::{Executable, Program, Stage, limits::MAX_REGISTERS};
use attributes::Attributes;
use globals::TypeMatcher;
use joined::{Joined, join};
use lower::lower;
use site::Result;
use std::sync::Arc;
use uniforms::Uniforms;
use variables::Interface;
use varyings::{Varyings, match_stages};

pub fn link(units: &[&Unit], attribute_bindings: &[(String, usize)]) -> Result<Linked> {
    let types = &mut TypeMatcher::default();
    let (mut vertex, mut fragment) = (join(Stage::Vertex, units, types)?, join(Stage::Fragment, units, types)?);
    let uniforms = Uniforms::new(&vertex.iter().chain(&fragment).collect::<Vec<_>>(), types)?;
    if let (Some(vertex), Some(fragment)) = (&mut vertex, &mut fragment) {
        match_stages(vertex, fragment, types)?;
    }
    vertex.iter_mut().chain(&mut fragment).for_each(|joined| joined.globals.settle_lengths());

    let mut interface =
        Interface { uniforms, attributes: Attributes::new(attribute_bindings), varyings: Varyings::default() };
    let mut linked = Linked::default();
    // The fragment stage goes first, so that the vertex stage computes only the varyings that make a difference.
    let mut varyings = Vec::new();
    if let Some(fragment) = &fragment {
        let mut program = lower(fragment, &mut interface, &[])?;
        varyings = interface.varyings.pack(&mut program, fragment, vertex.as_ref())?;
        linked.fragment = Some(finish(fragment, &program, &mut interface.uniforms)?);
    }
    if let Some(vertex) = &vertex {
        let mut program = lower(vertex, &mut interface, &varyings)?;
        linked.attributes = interface.attributes.assign(&mut program)?;
        linked.vertex = Some(finish(vertex, &program, &mut interface.uniforms)?);
    }
    Ok(Linked { uniforms: interface.uniforms.active()?, uniform_words: interface.uniforms.words, ..linked })
}

fn finish(joined: &Joined, program: &Program, uniforms: &mut Uniforms) -> Result<Arc<Executable>> {
    uniforms.mark_active(joined, program)?;
    Executable::new(program).map(Arc::new).map_err(|_| {
        let stage = stage_name(joined.stage);
        joined
            .main
            .site
            .error(format!("the {stage} shader is too large: the limit is {MAX_REGISTERS} values at one time"))
    })
}
