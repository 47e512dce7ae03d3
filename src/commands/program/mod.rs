//! Shader and program objects (OpenGL 4.5, chapter 7), and their variables.

pub mod binary;
pub mod block;
pub mod compute;
pub mod handle;
mod interface;
mod linking;
pub mod object;
pub mod outputs;
pub mod parameter;
pub mod pipeline;
mod property;
pub mod resource;
pub mod shader;
mod stages;
pub mod subroutine;
mod type_names;
pub mod uniform;
pub mod variables;

use crate::{
    context::{Context, Result, error, refuse},
    glsl::{Log, Message},
    objects::{Handle, Program, ProgramCode, Shader, ShaderOrProgram},
};

#[inline]
fn find_either(gl: &mut Context, name: u32) -> Result<&mut ShaderOrProgram> {
    let objects = &mut *gl.objects;
    let found = objects.programs.find(name, &objects.key);
    found.ok_or_else(|| error!(INVALID_VALUE, "{name} is not the name of an existing shader or program"))
}

fn find_shader(gl: &mut Context, name: u32) -> Result<&mut Shader> {
    match find_either(gl, name)? {
        ShaderOrProgram::Shader(shader) => Ok(shader),
        ShaderOrProgram::Program(_) => refuse!(INVALID_OPERATION, "{name} is a program, not a shader"),
    }
}

#[inline]
fn find_program(gl: &mut Context, name: u32) -> Result<Handle<Program>> {
    match find_either(gl, name)? {
        ShaderOrProgram::Program(program) => Ok(program.clone()),
        ShaderOrProgram::Shader(_) => refuse!(INVALID_OPERATION, "{name} is a shader, not a program"),
    }
}

#[inline]
fn linked_code(program: &Program) -> Result<&ProgramCode> {
    program.linked_code().ok_or_else(|| error!(INVALID_OPERATION, "program {} is not linked", program.name))
}

/// The length that queries give for a text: with its terminator, or 0 for none.
fn terminated_length(text: &[u8]) -> usize {
    text.len() + usize::from(!text.is_empty())
}

fn info_log(log: &Log) -> Vec<u8> {
    log.messages.iter().flat_map(|message| message.text.bytes().chain([b'\n'])).collect()
}

/// The log of a compile or link that cannot even start.
fn failure(reason: String) -> Log {
    Log { messages: vec![Message { is_error: true, text: format!("error: {reason}"), excerpt: Vec::new() }] }
}
