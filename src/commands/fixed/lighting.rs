//! Lights, materials and fog.

use crate::{
    commands::{Setting, c_types::Values, numbered, setting::unknown_name, typed, unaccepted},
    context::{Context, Result},
    draw::state::{Face, MAX_LIGHTS, Material},
    gl::{self, Enum, Features, Name},
};

fn light_number(name: u32) -> Result<usize> {
    numbered(name, gl::LIGHT0, MAX_LIGHTS).ok_or_else(|| unaccepted(name, "light"))
}

pub fn set_light(gl: &mut Context, light: u32, setting: Setting) -> Result {
    let (modelview, light) = (&gl.state.transform.modelview, &mut gl.state.lighting.lights[light_number(light)?]);
    match setting.name {
        gl::AMBIENT => light.ambient = setting.colour()?,
        gl::DIFFUSE => light.diffuse = setting.colour()?,
        gl::SPECULAR => light.specular = setting.colour()?,
        gl::POSITION => light.position = *modelview * setting.vector()?,
        gl::SPOT_DIRECTION => light.spot_direction = (*modelview * setting.vector()?.with_w(0.0)).truncate(),
        gl::SPOT_EXPONENT => light.spot_exponent = setting.within(0.0, 128.0)?,
        gl::SPOT_CUTOFF if setting.float() == 180.0 => light.spot_cutoff = 180.0,
        gl::SPOT_CUTOFF => light.spot_cutoff = setting.within(0.0, 90.0)?,
        gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
            light.attenuation[(setting.name - gl::CONSTANT_ATTENUATION) as usize] = setting.non_negative()?;
        }
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

pub fn light(gl: &mut Context, light: u32, name: u32) -> Result<Values> {
    let light = &gl.state.lighting.lights[light_number(light)?];
    Ok(match name {
        gl::AMBIENT => Values::colour(light.ambient),
        gl::DIFFUSE => Values::colour(light.diffuse),
        gl::SPECULAR => Values::colour(light.specular),
        gl::POSITION => light.position.into(),
        gl::SPOT_DIRECTION => Values::of(light.spot_direction.to_array()),
        gl::SPOT_EXPONENT => light.spot_exponent.into(),
        gl::SPOT_CUTOFF => light.spot_cutoff.into(),
        gl::CONSTANT_ATTENUATION..=gl::QUADRATIC_ATTENUATION => {
            light.attenuation[(name - gl::CONSTANT_ATTENUATION) as usize].into()
        }
        _ => return Err(unknown_name(name)),
    })
}

pub fn set_model(gl: &mut Context, setting: Setting) -> Result {
    let (separate, lighting) = (gl.has(Features::EXT_SEPARATE_SPECULAR_COLOR), &mut gl.state.lighting);
    match setting.name {
        gl::LIGHT_MODEL_AMBIENT => lighting.ambient = setting.colour()?,
        gl::LIGHT_MODEL_LOCAL_VIEWER => lighting.local_viewer = setting.flag(),
        gl::LIGHT_MODEL_TWO_SIDE => lighting.two_side = setting.flag(),
        gl::LIGHT_MODEL_COLOR_CONTROL if separate => lighting.colour_control = setting.choice()?,
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

fn change_material(material: &mut Material, setting: &Setting) -> Result {
    match (setting.name, Enum::from_gl(setting.name)) {
        (_, Some(which)) => material.set_colour(which, setting.colour()?),
        (gl::SHININESS, _) => material.shininess = setting.within(0.0, 128.0)?,
        (gl::COLOR_INDEXES, _) => material.colour_indexes = setting.vector()?.truncate().into(),
        _ => return Err(setting.unknown()),
    }
    Ok(())
}

pub fn set_material(gl: &mut Context, face: u32, setting: Setting) -> Result {
    let (face, immediate) = (typed::<Face>(face, "face")?, &mut gl.immediate);
    let waiting = immediate.materials_after_end.or(immediate.batch.material_changes.last().map(|last| last.materials));
    let before = waiting.unwrap_or(gl.state.lighting.materials);
    let mut materials = before;
    materials[face.sides()].iter_mut().try_for_each(|material| change_material(material, &setting))?;
    // Vertices with one material are quicker to light.
    if materials == before {
        return Ok(());
    }
    if immediate.open.is_some() && immediate.has_vertex_shader {
        immediate.materials_after_end = Some(materials);
    } else if immediate.batch.vertex_count() > 0 || waiting.is_some() {
        // Vertices that are still waiting keep the old materials.
        immediate.batch.change_materials(materials)?;
    } else {
        gl.state.lighting.materials = materials;
    }
    gl.immediate.unsettled = true;
    Ok(())
}

pub fn material(gl: &mut Context, face: u32, name: u32) -> Result<Values> {
    let side =
        Face::from_gl(face).filter(|&face| face != Face::FrontAndBack).ok_or_else(|| unaccepted(face, "face"))?;
    let material = &gl.state.lighting.materials[side.sides().start];
    Ok(match name {
        gl::AMBIENT => Values::colour(material.ambient),
        gl::DIFFUSE => Values::colour(material.diffuse),
        gl::SPECULAR => Values::colour(material.specular),
        gl::EMISSION => Values::colour(material.emission),
        gl::SHININESS => material.shininess.into(),
        gl::COLOR_INDEXES => Values::of(material.colour_indexes),
        _ => return Err(unknown_name(name)),
    })
}

pub fn colour_material(gl: &mut Context, face: u32, mode: u32) -> Result {
    let tracking = &mut gl.state.lighting.colour_material;
    (tracking.face, tracking.colour) = (typed(face, "face")?, typed(mode, "mode")?);
    gl.track_colour_material();
    Ok(())
}

pub fn shade_model(gl: &mut Context, mode: u32) -> Result {
    gl.state.lighting.shade_model = typed(mode, "mode")?;
    Ok(())
}

pub fn provoking_vertex(gl: &mut Context, mode: u32) -> Result {
    gl.state.lighting.provoking_vertex = typed(mode, "mode")?;
    Ok(())
}

pub fn set_fog(gl: &mut Context, setting: Setting) -> Result {
    if setting.name == gl::FOG_COORD_SRC {
        gl.need(Features::EXT_FOG_COORD, gl::INVALID_ENUM, Name(setting.name))?;
    }
    let fog = &mut gl.state.fog;
    match setting.name {
        gl::FOG_MODE => fog.mode = setting.choice()?,
        gl::FOG_DENSITY => fog.density = setting.non_negative()?,
        gl::FOG_START => fog.start = setting.float(),
        gl::FOG_END => fog.end = setting.float(),
        gl::FOG_INDEX => fog.index = setting.float(),
        gl::FOG_COLOR => fog.colour = setting.colour()?,
        gl::FOG_COORD_SRC => fog.source = setting.choice()?,
        _ => return Err(setting.unknown()),
    }
    Ok(())
}
