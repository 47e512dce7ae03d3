//! `glTexParameter` and its queries.

use super::target::{Chosen, Role, TARGETS};
use crate::{
    commands::{
        Setting, Which, c_types::Values, fixed::clamp::reported_colour, setting::unknown_name, typed, unaccepted,
    },
    context::{Context, Error, Result, require},
    gl::{self, Features, Name},
    objects::texture::{Compare, DepthMode, Filter, Parameters, Swizzle, Target, Wrap},
    pixel::saturate,
};

/// What a context needs to know the parameter.
fn needs(name: u32) -> Features {
    match name {
        gl::TEXTURE_WRAP_R => Features::EXT_TEXTURE3D,
        gl::TEXTURE_PRIORITY | gl::TEXTURE_RESIDENT => Features::EXT_TEXTURE_OBJECT | Features::LEGACY,
        gl::TEXTURE_MIN_LOD..=gl::TEXTURE_MAX_LEVEL => Features::SGIS_TEXTURE_LOD,
        gl::TEXTURE_LOD_BIAS => Features::V1_4,
        gl::TEXTURE_COMPARE_MODE | gl::TEXTURE_COMPARE_FUNC => Features::ARB_SHADOW,
        gl::DEPTH_TEXTURE_MODE => Features::ARB_DEPTH_TEXTURE | Features::LEGACY,
        gl::GENERATE_MIPMAP => Features::SGIS_GENERATE_MIPMAP | Features::LEGACY,
        gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_RGBA => Features::ARB_TEXTURE_SWIZZLE,
        gl::TEXTURE_IMMUTABLE_FORMAT => Features::ARB_TEXTURE_STORAGE,
        gl::IMAGE_FORMAT_COMPATIBILITY_TYPE => Features::ARB_SHADER_IMAGE_LOAD_STORE,
        gl::DEPTH_STENCIL_TEXTURE_MODE => Features::ARB_STENCIL_TEXTURING,
        gl::TEXTURE_VIEW_MIN_LEVEL..=gl::TEXTURE_VIEW_NUM_LAYERS => Features::ARB_TEXTURE_VIEW,
        gl::TEXTURE_TARGET => Features::ARB_DIRECT_STATE_ACCESS,
        gl::TEXTURE_MAX_ANISOTROPY => Features::EXT_TEXTURE_FILTER_ANISOTROPIC,
        gl::TEXTURE_SRGB_DECODE_EXT => Features::EXT_TEXTURE_SRGB_DECODE,
        _ => Features::NONE,
    }
}

fn wrap_needs(wrap: Wrap) -> Features {
    match wrap {
        Wrap::Repeat => Features::NONE,
        Wrap::Clamp => Features::LEGACY,
        Wrap::ClampToEdge => Features::EXT_TEXTURE_EDGE_CLAMP,
        Wrap::ClampToBorder => Features::ARB_TEXTURE_BORDER_CLAMP,
        Wrap::MirroredRepeat => Features::ARB_TEXTURE_MIRRORED_REPEAT,
        Wrap::MirrorClampToEdge => Features::ARB_TEXTURE_MIRROR_CLAMP_TO_EDGE,
    }
}

/// Whether sampler objects have the parameter too.
pub(super) fn is_of_sampler(name: u32) -> bool {
    matches!(
        name,
        gl::TEXTURE_MIN_FILTER
            | gl::TEXTURE_MAG_FILTER
            | gl::TEXTURE_WRAP_S
            | gl::TEXTURE_WRAP_T
            | gl::TEXTURE_WRAP_R
            | gl::TEXTURE_BORDER_COLOR
            | gl::TEXTURE_MIN_LOD
            | gl::TEXTURE_MAX_LOD
            | gl::TEXTURE_LOD_BIAS
            | gl::TEXTURE_COMPARE_MODE
            | gl::TEXTURE_COMPARE_FUNC
            | gl::TEXTURE_MAX_ANISOTROPY
            | gl::TEXTURE_SRGB_DECODE_EXT
    )
}

pub(super) fn check_known(gl: &Context, name: u32) -> Result {
    gl.need(needs(name), gl::INVALID_ENUM, Name(name))
}

fn choose(gl: &Context, which: Which, name: u32) -> Result<Chosen> {
    let fits = |texture: &Chosen| texture.role == Role::Object && texture.target != Target::Buffer;
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, fits)?;
    check_known(gl, name).and(Ok(texture))
}

pub fn set(gl: &mut Context, which: Which, setting: &Setting) -> Result {
    let texture @ Chosen { target, .. } = choose(gl, which, setting.name)?;
    if target.is_multisampled() && is_of_sampler(setting.name) {
        let code = if let Which::Named(_) = which { gl::INVALID_OPERATION } else { gl::INVALID_ENUM };
        return Err(Error::new(code, format_args!("a {} has no {}", target.name(), Name(setting.name))));
    }
    let parameters = changed(texture.get(gl).parameters, setting, target, gl.features)?;
    texture.get_mut(gl).set_parameters(parameters);
    Ok(())
}

/// The parameters of a texture of `target` after a setting, if it can take that.
pub(super) fn changed(
    mut parameters: Parameters,
    setting: &Setting,
    target: Target,
    features: Features,
) -> Result<Parameters> {
    let rectangle = target == Target::Rectangle;
    let wrap = || setting.choice_if(|wrap: Wrap| features.has(wrap_needs(wrap)) && (!rectangle || wrap.clamps()));
    let either = |no: u32, yes: u32| match setting.int() as u32 {
        value if value == no || value == yes => Ok(value == yes),
        value => Err(unaccepted(value, Name(setting.name))),
    };
    match setting.name {
        gl::TEXTURE_MIN_FILTER => {
            parameters.min_filter = setting.choice_if(|f: Filter| !(rectangle && f.uses_mipmaps()))?
        }
        gl::TEXTURE_MAG_FILTER => parameters.mag_filter = setting.choice_if(|filter: Filter| !filter.uses_mipmaps())?,
        gl::TEXTURE_WRAP_S => parameters.wrap[0] = wrap()?,
        gl::TEXTURE_WRAP_T => parameters.wrap[1] = wrap()?,
        gl::TEXTURE_WRAP_R => parameters.wrap[2] = wrap()?,
        gl::TEXTURE_BORDER_COLOR => {
            let colour = if features.has_any(Features::ARB_TEXTURE_FLOAT | Features::ARB_COLOR_BUFFER_FLOAT) {
                setting.colour()
            } else {
                setting.saturated_colour()
            };
            parameters.border_colour = colour?.to_array().map(f32::to_bits);
        }
        gl::TEXTURE_PRIORITY => parameters.priority = saturate(setting.float()),
        gl::TEXTURE_MIN_LOD => parameters.min_lod = setting.float(),
        gl::TEXTURE_MAX_LOD => parameters.max_lod = setting.float(),
        gl::TEXTURE_LOD_BIAS => parameters.lod_bias = setting.float(),
        gl::TEXTURE_BASE_LEVEL => {
            let level = setting.count()?;
            require!(level == 0 || target.has_mipmaps(), INVALID_OPERATION, "a {} has no level {level}", target.name());
            parameters.base_level = level;
        }
        gl::TEXTURE_MAX_LEVEL => parameters.max_level = setting.count()?,
        gl::TEXTURE_COMPARE_MODE => parameters.compare = either(gl::NONE, gl::COMPARE_REF_TO_TEXTURE)?,
        gl::TEXTURE_COMPARE_FUNC => {
            let is_original = |function| matches!(function, Compare::LessOrEqual | Compare::GreaterOrEqual);
            parameters.compare_func =
                setting.choice_if(|f| is_original(f) || features.has(Features::EXT_SHADOW_FUNCS))?;
        }
        gl::DEPTH_TEXTURE_MODE => {
            parameters.depth_mode =
                setting.choice_if(|mode| mode != DepthMode::Red || features.has(Features::ARB_TEXTURE_RG))?;
        }
        gl::DEPTH_STENCIL_TEXTURE_MODE => parameters.sample_stencil = either(gl::DEPTH_COMPONENT, gl::STENCIL_INDEX)?,
        gl::GENERATE_MIPMAP => parameters.generate_mipmap = setting.flag(),
        gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A => {
            parameters.swizzle[(setting.name - gl::TEXTURE_SWIZZLE_R) as usize] = setting.choice()?;
        }
        gl::TEXTURE_SWIZZLE_RGBA => {
            let [r, g, b, a] =
                setting.vector()?.to_array().map(|value| typed::<Swizzle>(value as i32 as u32, "swizzle"));
            parameters.swizzle = [r?, g?, b?, a?];
        }
        gl::TEXTURE_MAX_ANISOTROPY => parameters.max_anisotropy = setting.within(1.0, f32::INFINITY)?,
        gl::TEXTURE_SRGB_DECODE_EXT => parameters.decodes_srgb = either(gl::SKIP_DECODE_EXT, gl::DECODE_EXT)?,
        _ => return Err(setting.unknown()),
    }
    Ok(parameters)
}

pub(super) fn integer_colour(setting: &Setting) -> [u32; 4] {
    setting.values.map(|value| value as i64 as u32)
}

/// `glTexParameterI*`, which differ only in leaving the border colour's integers as they are.
pub fn set_integers(gl: &mut Context, which: Which, setting: Setting) -> Result {
    set(gl, which, &setting)?;
    if setting.name == gl::TEXTURE_BORDER_COLOR {
        Chosen::object(gl, which)?.get_mut(gl).parameters.border_colour = integer_colour(&setting);
    }
    Ok(())
}

pub fn get(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    let chosen = choose(gl, which, name)?;
    let texture = chosen.get(gl);
    Ok(match name {
        gl::TEXTURE_RESIDENT => true.into(),
        gl::TEXTURE_BASE_LEVEL => texture.level_limits().0.into(),
        gl::TEXTURE_MAX_LEVEL => texture.level_limits().1.into(),
        gl::TEXTURE_IMMUTABLE_FORMAT => (texture.immutable_levels > 0).into(),
        gl::TEXTURE_IMMUTABLE_LEVELS
            if gl.features.has_any(Features::ARB_TEXTURE_VIEW | Features::ARB_ES3_COMPATIBILITY) =>
        {
            gl.objects.key.ro(&chosen.store(gl).owner).immutable_levels.into()
        }
        gl::TEXTURE_VIEW_MIN_LEVEL => texture.owner_level(0).into(),
        gl::TEXTURE_VIEW_NUM_LEVELS => texture.immutable_levels.into(),
        gl::TEXTURE_VIEW_MIN_LAYER => texture.crop().map_or(0, |crop| crop.first_layer).into(),
        gl::TEXTURE_VIEW_NUM_LAYERS => texture.view_layers().into(),
        gl::IMAGE_FORMAT_COMPATIBILITY_TYPE => gl::IMAGE_FORMAT_COMPATIBILITY_BY_SIZE.into(),
        gl::TEXTURE_TARGET => TARGETS[texture.target as usize].name.into(),
        _ => value(gl, &texture.parameters, name)?,
    })
}

/// A parameter that reads back as it was set.
pub(super) fn value(gl: &Context, parameters: &Parameters, name: u32) -> Result<Values> {
    Ok(match name {
        gl::TEXTURE_MIN_FILTER => parameters.min_filter.into(),
        gl::TEXTURE_MAG_FILTER => parameters.mag_filter.into(),
        gl::TEXTURE_WRAP_S => parameters.wrap[0].into(),
        gl::TEXTURE_WRAP_T => parameters.wrap[1].into(),
        gl::TEXTURE_WRAP_R => parameters.wrap[2].into(),
        gl::TEXTURE_BORDER_COLOR => {
            Values::colour(reported_colour(gl, parameters.border_colour.map(f32::from_bits).into()))
        }
        gl::TEXTURE_PRIORITY => Values::unit([parameters.priority]),
        gl::TEXTURE_MIN_LOD => parameters.min_lod.into(),
        gl::TEXTURE_MAX_LOD => parameters.max_lod.into(),
        gl::TEXTURE_LOD_BIAS => parameters.lod_bias.into(),
        gl::TEXTURE_COMPARE_MODE => if parameters.compare { gl::COMPARE_REF_TO_TEXTURE } else { gl::NONE }.into(),
        gl::TEXTURE_COMPARE_FUNC => parameters.compare_func.into(),
        gl::DEPTH_TEXTURE_MODE => parameters.depth_mode.into(),
        gl::DEPTH_STENCIL_TEXTURE_MODE => {
            if parameters.sample_stencil { gl::STENCIL_INDEX } else { gl::DEPTH_COMPONENT }.into()
        }
        gl::GENERATE_MIPMAP => parameters.generate_mipmap.into(),
        gl::TEXTURE_SWIZZLE_R..=gl::TEXTURE_SWIZZLE_A => {
            parameters.swizzle[(name - gl::TEXTURE_SWIZZLE_R) as usize].into()
        }
        gl::TEXTURE_SWIZZLE_RGBA => Values::of(parameters.swizzle),
        gl::TEXTURE_MAX_ANISOTROPY => parameters.max_anisotropy.into(),
        gl::TEXTURE_SRGB_DECODE_EXT => {
            if parameters.decodes_srgb { gl::DECODE_EXT } else { gl::SKIP_DECODE_EXT }.into()
        }
        _ => return Err(unknown_name(name)),
    })
}

/// `glGetTexParameterI*`.
pub fn get_integers(gl: &mut Context, which: Which, name: u32) -> Result<Values> {
    match name {
        gl::TEXTURE_BORDER_COLOR => Ok(Values::of(choose(gl, which, name)?.get(gl).parameters.border_colour)),
        _ => get(gl, which, name),
    }
}
