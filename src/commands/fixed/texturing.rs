//! Texture environments and coordinate generation.

use super::{active_unit, matrix::eye_plane};
use crate::{
    commands::{Setting, number::Values, numbered, setting::unknown_name, unaccepted},
    context::{Context, Result, require},
    draw::state::{CombineFunction, CombineOperand, Combiner, Environment, EnvironmentMode, TexGen, TexGenMode},
    gl::{self, Features},
};

/// The environment of the active unit, if `target` has the parameter `name`.
fn environment(gl: &mut Context, target: u32, name: u32) -> Result<&mut Environment> {
    let needs = match (target, name) {
        (gl::TEXTURE_ENV, gl::TEXTURE_ENV_MODE | gl::TEXTURE_ENV_COLOR) => Features::NONE,
        (gl::TEXTURE_FILTER_CONTROL, gl::TEXTURE_LOD_BIAS) => Features::EXT_TEXTURE_LOD_BIAS,
        (gl::TEXTURE_FILTER_CONTROL, _) | (gl::TEXTURE_ENV, gl::TEXTURE_LOD_BIAS) => return Err(unknown_name(name)),
        (gl::TEXTURE_ENV, _) => Features::ARB_TEXTURE_ENV_COMBINE,
        _ => return Err(unaccepted(target, "target")),
    };
    gl.need(needs, gl::INVALID_ENUM, gl::Name(name))?;
    let unit = active_unit(gl)?;
    Ok(&mut gl.state.units[unit].environment)
}

/// A parameter of a combiner.
enum Part {
    Function,
    Scale,
    Source(usize),
    Operand(usize),
}

/// The combiner that `name` belongs to, whether it is that for alpha, and the parameter.
fn combiner(environment: &mut Environment, name: u32) -> Result<(&mut Combiner, bool, Part)> {
    let (alpha, part) = match name {
        gl::COMBINE_RGB | gl::COMBINE_ALPHA => (name == gl::COMBINE_ALPHA, Part::Function),
        gl::RGB_SCALE | gl::ALPHA_SCALE => (name == gl::ALPHA_SCALE, Part::Scale),
        gl::SRC0_RGB..=gl::SRC2_RGB => (false, Part::Source((name - gl::SRC0_RGB) as usize)),
        gl::SRC0_ALPHA..=gl::SRC2_ALPHA => (true, Part::Source((name - gl::SRC0_ALPHA) as usize)),
        gl::OPERAND0_RGB..=gl::OPERAND2_RGB => (false, Part::Operand((name - gl::OPERAND0_RGB) as usize)),
        gl::OPERAND0_ALPHA..=gl::OPERAND2_ALPHA => (true, Part::Operand((name - gl::OPERAND0_ALPHA) as usize)),
        _ => return Err(unknown_name(name)),
    };
    Ok((if alpha { &mut environment.alpha } else { &mut environment.rgb }, alpha, part))
}

pub fn set_environment(gl: &mut Context, target: u32, setting: Setting) -> Result {
    let features = gl.features;
    let environment = environment(gl, target, setting.name)?;
    match setting.name {
        gl::TEXTURE_ENV_MODE => {
            environment.mode = setting.choice_if(|mode| match mode {
                EnvironmentMode::Add => features.has(Features::ARB_TEXTURE_ENV_ADD),
                EnvironmentMode::Combine => features.has(Features::ARB_TEXTURE_ENV_COMBINE),
                _ => true,
            })?;
        }
        gl::TEXTURE_ENV_COLOR => environment.colour = setting.saturated_colour()?,
        gl::TEXTURE_LOD_BIAS => environment.lod_bias = setting.float(),
        name => {
            let (combiner, alpha, part) = combiner(environment, name)?;
            set_combiner(combiner, alpha, part, &setting)?;
        }
    }
    Ok(())
}

fn set_combiner(combiner: &mut Combiner, alpha: bool, part: Part, setting: &Setting) -> Result {
    use CombineFunction::*;
    match part {
        Part::Function => {
            combiner.function =
                setting.choice_if(|f| !alpha || !matches!(f, Dot3Rgb | Dot3Rgba | Dot3RgbExt | Dot3RgbaExt))?;
        }
        Part::Scale => {
            let scale = setting.float();
            require!([1.0, 2.0, 4.0].contains(&scale), INVALID_VALUE, "scale {scale} is not 1, 2 or 4");
            combiner.scale = scale;
        }
        Part::Source(index) => combiner.sources[index] = setting.choice()?,
        Part::Operand(index) => {
            let allowed = |operand| !alpha || matches!(operand, CombineOperand::Alpha | CombineOperand::OneMinusAlpha);
            combiner.operands[index] = setting.choice_if(allowed)?;
        }
    }
    Ok(())
}

pub fn get_environment(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    let environment = environment(gl, target, name)?;
    Ok(match name {
        gl::TEXTURE_ENV_MODE => environment.mode.into(),
        gl::TEXTURE_ENV_COLOR => Values::colour(environment.colour),
        gl::TEXTURE_LOD_BIAS => environment.lod_bias.into(),
        _ => match combiner(environment, name)? {
            (combiner, _, Part::Function) => combiner.function.into(),
            (combiner, _, Part::Scale) => combiner.scale.into(),
            (combiner, _, Part::Source(index)) => combiner.sources[index].into(),
            (combiner, _, Part::Operand(index)) => combiner.operands[index].into(),
        },
    })
}

fn generation(gl: &mut Context, coordinate: u32) -> Result<&mut TexGen> {
    let (index, unit) =
        (numbered(coordinate, gl::S, 4).ok_or_else(|| unaccepted(coordinate, "coord"))?, active_unit(gl)?);
    Ok(&mut gl.state.units[unit].generation[index])
}

pub fn set_generation(gl: &mut Context, coordinate: u32, setting: Setting) -> Result {
    let (cubes, mut changed) = (gl.has(Features::ARB_TEXTURE_CUBE_MAP), *generation(gl, coordinate)?);
    match setting.name {
        gl::TEXTURE_GEN_MODE => {
            changed.mode = setting.choice_if(|mode| match mode {
                TexGenMode::SphereMap => coordinate <= gl::T,
                TexGenMode::NormalMap | TexGenMode::ReflectionMap => cubes && coordinate <= gl::R,
                _ => true,
            })?;
        }
        gl::OBJECT_PLANE => changed.object_plane = setting.vector()?,
        gl::EYE_PLANE => changed.eye_plane = eye_plane(gl, setting.vector()?),
        _ => return Err(setting.unknown()),
    }
    *generation(gl, coordinate)? = changed;
    Ok(())
}

pub fn get_generation(gl: &mut Context, coordinate: u32, name: u32) -> Result<Values> {
    let generation = generation(gl, coordinate)?;
    match name {
        gl::TEXTURE_GEN_MODE => Ok(generation.mode.into()),
        gl::OBJECT_PLANE => Ok(generation.object_plane.into()),
        gl::EYE_PLANE => Ok(generation.eye_plane.into()),
        _ => Err(unknown_name(name)),
    }
}
