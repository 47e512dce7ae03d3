//! Linking a program, from its shaders or from a recipe.

use super::{failure, find_program, info_log};
use crate::{
    context::{Context, Result},
    gl::Features,
    glsl::{self, Linked, Log, Recipe, Strings},
    objects::{Handle, Program, ProgramCode},
    shader::Stage,
};

pub fn compile(stage: Stage, source: &Strings, features: Features) -> (Option<glsl::Shader>, Log) {
    glsl::compile(stage, &source.iter().map(Vec::as_slice).collect::<Vec<_>>(), features)
}

/// A program that may be linked now.
pub fn find_linkable(gl: &mut Context, name: u32) -> Result<Handle<Program>> {
    let program = find_program(gl, name)?;
    gl.transform_feedback.check_not_recording(name).map(|()| program)
}

pub fn link_attached(gl: &mut Context, handle: &Handle<Program>) {
    let program = gl.objects.key.ro(handle);
    let attached = gl
        .objects
        .programs
        .attached(program)
        .map(|(name, shader)| Ok((shader.stage, shader.compiled.as_ref().ok_or(name)?)));
    let attached = match attached.collect::<std::result::Result<Vec<_>, u32>>() {
        Ok(attached) => attached,
        Err(name) => return fail(gl, handle, failure(format!("shader {name} has not been compiled successfully"))),
    };
    let (shaders, sources): (Vec<_>, _) =
        attached.into_iter().map(|(stage, (shader, source))| (shader, (stage, source.clone()))).unzip();
    let recipe = Recipe { shaders: sources, options: program.options.clone() };
    let outcome = link(gl, &shaders, &recipe);
    finish(gl, handle, outcome, recipe);
}

pub fn follow(gl: &mut Context, handle: &Handle<Program>, recipe: Recipe) {
    let mut shaders = Vec::new();
    for (stage, source) in &recipe.shaders {
        match compile(*stage, source, gl.features) {
            (Some(shader), _) => shaders.push(shader),
            (None, log) => return fail(gl, handle, log),
        }
    }
    let outcome = link(gl, &shaders.iter().collect::<Vec<_>>(), &recipe);
    finish(gl, handle, outcome, recipe);
}

fn link(gl: &Context, shaders: &[&glsl::Shader], recipe: &Recipe) -> (Option<Linked>, Log) {
    if shaders.is_empty() && !gl.has(Features::LEGACY) {
        return (None, failure("the program has no shaders".into()));
    }
    glsl::link(shaders, &recipe.options)
}

pub fn fail(gl: &mut Context, handle: &Handle<Program>, log: Log) {
    finish(gl, handle, (None, log), Recipe::default());
}

/// A success takes effect at once in every context that has the program in use.
fn finish(gl: &mut Context, handle: &Handle<Program>, (linked, log): (Option<Linked>, Log), recipe: Recipe) {
    let program = gl.objects.key.rw(handle);
    (program.is_linked, program.is_validated) = (linked.is_some(), false);
    program.common.info_log = info_log(&log);
    if let Some(linked) = linked {
        program.code = Some(ProgramCode::new(linked, recipe));
        program.was_linked_for_binary = program.wants_binary;
    }
    let name = program.name;
    gl.relay_log(format_args!("program {name}"), &log);
}
