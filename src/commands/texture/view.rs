//! `glTextureView` (OpenGL 4.6, section 8.18).

use super::target::bindable;
use crate::{
    context::{Context, Result, error, require},
    gl::Name,
    objects::{Texture, new_handle, texture::Target},
    pixel::InternalFormat,
};
use std::ops::Range;

/// The levels or layers that a view gets of those that are `present`. There may be fewer than `count`.
fn among([first, count]: [u32; 2], present: usize, what: &str) -> Result<Range<usize>> {
    let (first, count) = (first as usize, count as usize);
    require!(first < present, INVALID_VALUE, "min{what} {first} is past the last {what} ({})", present - 1);
    require!(count > 0, INVALID_VALUE, "a view needs at least one {what}");
    Ok(first..present.min(first + count))
}

/// The targets that can be views of each other have the same one for a single layer.
fn family(target: Target) -> Target {
    match target {
        Target::Array1D => Target::D1,
        Target::Array2D | Target::Cube | Target::CubeArray => Target::D2,
        Target::MultisampleArray2D => Target::Multisample2D,
        other => other,
    }
}

/// `levels` and `layers` are each a first and a count.
pub fn create(
    gl: &mut Context,
    name: u32,
    target: u32,
    original: u32,
    format: u32,
    levels: [u32; 2],
    layers: [u32; 2],
) -> Result {
    let textures = &gl.objects.textures;
    require!(name != 0, INVALID_VALUE, "texture 0 cannot become a view");
    let handle = textures.get(original).cloned();
    let handle = handle.ok_or_else(|| error!(INVALID_VALUE, "{original} is not the name of an existing texture"))?;
    require!(textures.is_used(name), INVALID_OPERATION, "the name {name} was never generated");
    require!(textures.get(name).is_none(), INVALID_OPERATION, "texture {name} has a target already");
    let parent = gl.objects.key.ro(&handle);
    let base = parent.image(0, 0).filter(|_| parent.immutable_levels > 0);
    let base = base.ok_or_else(|| error!(INVALID_OPERATION, "texture {original} has no immutable storage"))?;
    let suits = |&target: &Target| {
        family(target) == family(parent.target) && !(target.is_cubic() && parent.target == Target::D2)
    };
    let target = bindable(gl, target).ok().filter(suits).ok_or_else(|| {
        error!(INVALID_OPERATION, "a {} cannot be viewed as a {}", parent.target.name(), Name(target))
    })?;
    let is_viewable = |format: &&InternalFormat| gl.has(format.needs) && format.is_in_view_class_of(base.format);
    let format = InternalFormat::lookup(format)
        .filter(is_viewable)
        .ok_or_else(|| error!(INVALID_OPERATION, "{} cannot be viewed as {}", Name(base.format.name), Name(format)))?;
    let levels = among(levels, parent.immutable_levels, "level")?;
    let ([_, asked], layers) = (layers, among(layers, parent.view_layers(), "layer")?);
    let fits = match target {
        Target::Cube => layers.len() == 6,
        Target::CubeArray => layers.len() % 6 == 0,
        Target::Array1D | Target::Array2D | Target::MultisampleArray2D => true,
        _ => asked == 1,
    };
    require!(fits, INVALID_VALUE, "numlayers {asked} from {} on does not suit a {}", layers.start, target.name());
    let [width, height, _] = base.size;
    require!(!target.is_cubic() || width == height, INVALID_OPERATION, "a face of {width} x {height} is not square");

    gl.finish_drawing();
    let mut view = Texture::new(name, target, gl.textures.depth_mode);
    view.show(&handle, format, levels, layers, &mut gl.objects.key)?;
    let view = new_handle(&gl.objects.key, view);
    gl.objects.textures.insert(name, view);
    Ok(())
}
