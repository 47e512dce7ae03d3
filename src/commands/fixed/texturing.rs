//! Texture environments and coordinate generation.

use super::{active_image_unit, active_unit, clamp::reported_colour, matrix::eye_plane};
use crate::{
    commands::{Setting, c_types::Values, numbered, setting::unknown_name, unaccepted},
    context::{Context, Result, require},
    draw::state::{
        CombineFunction, CombineOperand, CombineSource, Combiner, Environment, EnvironmentMode, MAX_TEXTURE_UNITS,
        TexGen, TexGenMode,
    },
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
    Ok(&mut active_image_unit(gl).environment)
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

/// `GL_COORD_REPLACE` of the active unit, the one parameter of the target `GL_POINT_SPRITE`.
fn coordinate_replacement(gl: &mut Context, name: u32) -> Result<&mut bool> {
    gl.need(Features::ARB_POINT_SPRITE, gl::INVALID_ENUM, "target GL_POINT_SPRITE")?;
    if name != gl::COORD_REPLACE {
        return Err(unknown_name(name));
    }
    let unit = active_unit(gl)?;
    Ok(&mut gl.state.point.replaces_coordinates[unit])
}

pub fn set_environment(gl: &mut Context, target: u32, setting: Setting) -> Result {
    if target == gl::POINT_SPRITE {
        let (replaces, value) = (coordinate_replacement(gl, setting.name)?, setting.int());
        require!(matches!(value, 0 | 1), INVALID_VALUE, "GL_COORD_REPLACE {value} is neither GL_TRUE nor GL_FALSE");
        *replaces = value == 1;
        return Ok(());
    }
    let features = gl.features;
    let environment = environment(gl, target, setting.name)?;
    match setting.name {
        gl::TEXTURE_ENV_MODE => {
            environment.mode = setting.choice_if(|mode| match mode {
                EnvironmentMode::Add => features.has(Features::ARB_TEXTURE_ENV_ADD),
                EnvironmentMode::Combine => features.has(Features::ARB_TEXTURE_ENV_COMBINE),
                EnvironmentMode::ReplaceExt => features.has(Features::ALL_OF_EXT_TEXTURE),
                _ => true,
            })?;
        }
        gl::TEXTURE_ENV_COLOR => environment.colour = setting.colour()?,
        gl::TEXTURE_LOD_BIAS => environment.lod_bias = setting.float(),
        name => {
            let (combiner, alpha, part) = combiner(environment, name)?;
            set_combiner(combiner, alpha, part, &setting, features)?;
        }
    }
    Ok(())
}

fn set_combiner(combiner: &mut Combiner, alpha: bool, part: Part, setting: &Setting, features: Features) -> Result {
    use CombineFunction::*;
    match part {
        Part::Function => {
            combiner.function = setting.choice_if(|function| match function {
                Dot3Rgb | Dot3Rgba => !alpha && features.has(Features::ARB_TEXTURE_ENV_DOT3),
                Dot3RgbExt | Dot3RgbaExt => !alpha && features.has(Features::EXT_TEXTURE_ENV_DOT3),
                _ => true,
            })?;
        }
        Part::Scale => {
            let scale = setting.float();
            require!([1.0, 2.0, 4.0].contains(&scale), INVALID_VALUE, "scale {scale} is not 1, 2 or 4");
            combiner.scale = scale;
        }
        Part::Source(index) => {
            let is_other_unit = |source| numbered(source as u32, gl::TEXTURE0, MAX_TEXTURE_UNITS).is_some();
            let crosses = features.has(Features::ARB_TEXTURE_ENV_CROSSBAR);
            combiner.sources[index] = setting.choice_if(|source: CombineSource| crosses || !is_other_unit(source))?;
        }
        Part::Operand(index) => {
            let allowed = |operand| !alpha || matches!(operand, CombineOperand::Alpha | CombineOperand::OneMinusAlpha);
            combiner.operands[index] = setting.choice_if(allowed)?;
        }
    }
    Ok(())
}

pub fn get_environment(gl: &mut Context, target: u32, name: u32) -> Result<Values> {
    if target == gl::POINT_SPRITE {
        return Ok((*coordinate_replacement(gl, name)?).into());
    }
    let mut environment = *environment(gl, target, name)?;
    Ok(match name {
        gl::TEXTURE_ENV_MODE => environment.mode.into(),
        gl::TEXTURE_ENV_COLOR => Values::colour(reported_colour(gl, environment.colour)),
        gl::TEXTURE_LOD_BIAS => environment.lod_bias.into(),
        _ => match combiner(&mut environment, name)? {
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
