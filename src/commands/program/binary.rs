//! The binaries of programs, and those of shaders, of which there is no format.

use super::{failure, find_program, find_shader, linked_code, linking, stages::STAGES};
use crate::{
    client::Address,
    commands::{non_negative, unaccepted},
    context::{Context, Result, require},
    glsl::Recipe,
};

pub struct Binary {
    pub format: u32,
    pub bytes: Vec<u8>,
}

pub fn get(gl: &mut Context, program: u32, room: i32) -> Result<Binary> {
    let (program, room) = (find_program(gl, program)?, non_negative(room, "bufSize")?);
    let bytes = linked_code(gl.objects.key.ro(&program))?.recipe.to_binary();
    require!(bytes.len() <= room, INVALID_OPERATION, "the binary takes {} bytes; bufSize is {room}", bytes.len());
    Ok(Binary { format: Recipe::FORMAT, bytes })
}

/// Bytes that will not do are no error: the link fails.
pub fn load(gl: &mut Context, program: u32, format: u32, binary: Address, length: i32) -> Result {
    let (program, length) = (linking::find_linkable(gl, program)?, non_negative(length, "length")?);
    if format != Recipe::FORMAT {
        return Err(unaccepted(format, "binaryFormat"));
    }
    let has_stage = |recipe: &Recipe| recipe.shaders.iter().all(|&(stage, _)| gl.has(STAGES[stage as usize].needs));
    match Recipe::from_binary(binary.bytes(0..length).unwrap_or_default()) {
        Ok(recipe) if has_stage(&recipe) => {
            let options = &mut gl.objects.key.rw(&program).options;
            options.is_separable = recipe.options.is_separable;
            options.separate_feedback = recipe.options.separate_feedback;
            linking::follow(gl, &program, recipe);
        }
        Ok(_) => linking::fail(gl, &program, failure("the binary has a stage that this context lacks".into())),
        Err(reason) => linking::fail(gl, &program, failure(reason.into())),
    }
    Ok(())
}

/// `glShaderBinary`
pub fn load_shaders(gl: &mut Context, shaders: Vec<u32>, format: u32, length: i32) -> Result {
    non_negative(length, "length")?;
    shaders.into_iter().try_for_each(|name| find_shader(gl, name).map(drop))?;
    Err(unaccepted(format, "binaryFormat"))
}
