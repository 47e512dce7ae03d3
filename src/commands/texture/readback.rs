//! Reading a texture's texels.

use super::{
    site::{Site, texel_layout, undefined},
    target::Chosen,
};
use crate::{
    commands::{
        Pixels, Which,
        pixels::{Extent, Slab, checked_size},
    },
    context::{Context, Result, require},
    gl::{self, Name},
    pixel::{Class, Options},
};

/// `glGetTexImage` in all its forms; with an offset and size, `glGetTextureSubImage`.
pub fn image(gl: &mut Context, which: Which, level: i32, part: Option<[[i32; 3]; 2]>, pixels: &Pixels) -> Result {
    let texture = Chosen::new(gl, which, gl::INVALID_OPERATION, |t| (1..=3).any(|axes| t.has_image_axes(axes)))?;
    let layout = texel_layout(gl, pixels.format, pixels.ty)?;
    require!(layout.class() != Class::Index, INVALID_ENUM, "texels cannot be read as colour indices");
    part.map_or(Ok(()), |[offset, size]| check_part(texture, offset, size))?;
    let site = match (Site::whole(gl, texture, level)?, part) {
        (Some(whole), None) => whole,
        (Some(_), Some([offset, size])) => Site::new(gl, texture, level, offset, checked_size(size)?)?,
        (None, None) if texture.spans_faces() => return Err(undefined(gl, texture, level as usize)),
        (None, part) => {
            let empty =
                part.is_none_or(|[offset, size]| offset == [0; 3] && checked_size(size).is_ok_and(|s| s.contains(&0)));
            require!(empty, INVALID_VALUE, "level {level} has not been defined, so it has no texels to read");
            return Ok(());
        }
    };
    let (wanted, stored) = (layout.class(), site.format.layout.class());
    let fits = wanted == stored || stored == Class::DepthStencil && matches!(wanted, Class::Depth | Class::Stencil);
    require!(
        fits,
        INVALID_OPERATION,
        "internal format {} cannot be read as {}",
        Name(site.format.name),
        Name(pixels.format)
    );
    let located = pixels.pack(gl, layout, Extent { size: site.region.size, axes: texture.axes() })?;

    gl.finish_drawing();
    let handle = texture.handle(&gl.textures, &gl.objects.textures);
    located.write(&gl.buffers.pack, &mut gl.objects.key, |mut to, key| {
        for (face, region, z) in site.parts() {
            let Some(texels) = key.ro(handle).texels(face, site.level, key) else { continue };
            let options = Options { grey_as_red: true, ..Options::default() };
            Slab::of_texels(texels, region.origin).convert_into(to.from([0, 0, z]), region.size, None, options);
        }
        Ok(())
    })
}

/// Along an axis that the texture lacks, a part must be its one row or slice (OpenGL 4.6, section 8.11.4).
pub(super) fn check_part(texture: Chosen, offset: [i32; 3], size: [i32; 3]) -> Result {
    let is_flat = (texture.axes()..3).all(|axis| (offset[axis], size[axis]) == (0, 1));
    let target = texture.target.name();
    require!(
        is_flat,
        INVALID_VALUE,
        "offset {offset:?} and size {size:?} must be 0 and 1 where a {target} has no axis"
    );
    Ok(())
}
