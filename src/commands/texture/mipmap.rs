//! Making the smaller levels of a texture from its base level, with a box filter.

use super::{
    site::Site,
    target::{Chosen, Role},
};
use crate::{
    commands::Which,
    context::{Context, Result, require},
    gl::{self, Name},
    objects::{Image, Region, filled, texture::Target},
    pixel::{self, Class, InternalFormat, Rgba, simd::FloatEnv},
};
use glam::Vec4;

pub fn generate(gl: &mut Context, which: Which) -> Result {
    let fits = |texture: &Chosen| texture.role == Role::Object && texture.target.has_mipmaps();
    let chosen = Chosen::new(gl, which, gl::INVALID_OPERATION, fits)?;
    let texture = chosen.get(gl);
    let (base, max) = texture.level_limits();
    if base >= max {
        return Ok(());
    }
    let whole = chosen.target != Target::Cube || texture.is_consistent(base..=base);
    require!(whole, INVALID_OPERATION, "the six faces of level {base} are not all defined alike");
    let Some(format) = texture.image(0, base).map(|image| image.format) else { return Ok(()) };
    require!(is_filterable(format), INVALID_OPERATION, "levels of format {} cannot be generated", Name(format.name));
    gl.finish_drawing();
    rebuild(gl, chosen, 0..chosen.target.faces())
}

/// Keeps the promise of `GL_GENERATE_MIPMAP` after the texels of `site` have changed.
#[inline]
pub fn follow_change(gl: &mut Context, site: &Site) -> Result {
    let texture = site.texture.get(gl);
    if texture.parameters.generate_mipmap && site.level == texture.level_limits().0 && is_filterable(site.format) {
        return rebuild(gl, site.texture, site.parts().map(|(face, ..)| face));
    }
    Ok(())
}

pub(super) fn is_filterable(format: &InternalFormat) -> bool {
    matches!(format.layout.class(), Class::Colour | Class::Depth) && format.takes_pixels()
}

#[inline(never)]
fn rebuild(gl: &mut Context, chosen: Chosen, faces: impl Iterator<Item = usize>) -> Result {
    let (_mode, texture) = (FloatEnv::enter(), chosen.get(gl));
    let (target, (base, max)) = (texture.target, texture.level_limits());
    // All images are made before any is replaced, so that running out of memory changes nothing.
    let mut made: Vec<(usize, usize, Image)> = Vec::new();
    for face in faces {
        let Some(first) = texture.image(face, base).filter(|image| !image.inner_size().contains(&0)) else { continue };
        let of_view = texture.crop().and_then(|_| texture.texels(face, base, &gl.objects.key));
        let of_view = of_view.map(|texels| texels.extract()).transpose()?;
        let first = of_view.as_ref().unwrap_or(first);
        let end = (base + target.level_count(first.inner_size())).min(target.max_levels());
        for level in base + 1..end.min(max.saturating_add(1)) {
            let above = made.last().filter(|_| level > base + 1).map_or(first, |(.., image)| image);
            made.push((face, level, halve(above, target, above.format.srgb && texture.parameters.decodes_srgb)?));
        }
    }
    let shared = texture.is_shared().then(|| chosen.store(gl));
    // They are encoded only now, so that the losses of compression do not add up from level to level.
    for (face, level, mut image) in made {
        let Some(store) = &shared else {
            image.encode(Region::whole(image.size));
            chosen.get_mut(gl).set_image(face, level, image);
            continue;
        };
        if let Some(mut stored) = store.open(gl.objects.key.rw(&store.owner), face, level) {
            let region = stored.find(Region::whole(image.size));
            stored.insert(region.origin, &image);
            stored.encode(region);
        }
    }
    Ok(())
}

/// The stored texels along one axis that one smaller texel covers, each with its share.
fn taps(index: usize, from: usize, to: usize, border: usize) -> Vec<(usize, f32)> {
    let Some(inner) = index.checked_sub(border).filter(|&inner| inner < to) else {
        return vec![(if index == 0 { 0 } else { from + border }, 1.0)];
    };
    let (start, end) = (inner * from, (inner + 1) * from);
    let share = |texel: usize| (end.min((texel + 1) * to) - start.max(texel * to)) as f32 / from as f32;
    (start / to..end.div_ceil(to)).map(|texel| (texel + border, share(texel))).collect()
}

/// With `srgb`, colours are averaged as light.
fn halve(from: &Image, target: Target, srgb: bool) -> Result<Image> {
    let (old, new) = (from.inner_size(), target.reduced(from.inner_size(), 1));
    let size = std::array::from_fn(|axis| new[axis] + 2 * from.border[axis]);
    let mut to = Image::new(from.format, size, from.border)?;
    let [across, up, deep] = [0, 1, 2].map(|axis| {
        (0..size[axis]).map(|index| taps(index, old[axis], new[axis], from.border[axis])).collect::<Vec<_>>()
    });
    let (mut source, mut sums) = (filled([0.0; 4], from.size[0])?, filled([0.0; 4], size[0])?);
    for (y, z) in Region::whole(size).rows() {
        sums.fill([0.0; 4]);
        for (&(from_y, y_share), &(from_z, z_share)) in up[y].iter().flat_map(|y| deep[z].iter().map(move |z| (y, z))) {
            decode(from.format, srgb, from.span([0, from_y, from_z], from.size[0]), &mut source);
            for (sum, taps) in sums.iter_mut().zip(&across) {
                let row: Vec4 = taps.iter().map(|&(x, share)| Vec4::from(source[x]) * share).sum();
                *sum = (Vec4::from(*sum) + row * (y_share * z_share)).into();
            }
        }
        encode(from.format, srgb, &mut sums, to.span_mut([0, y, z], size[0]));
    }
    Ok(to)
}

/// Texels as values that can be averaged: linear colours, or depth in the first place.
fn decode(format: &InternalFormat, srgb: bool, texels: &[u8], values: &mut [Rgba]) {
    if format.layout.class() == Class::Depth {
        let mut depths = vec![0.0; values.len()];
        pixel::decode_depth(format.layout, texels, &mut depths);
        return values.iter_mut().zip(depths).for_each(|(value, depth)| *value = [depth; 4]);
    }
    pixel::decode(format.layout, texels, values);
    if srgb {
        values.iter_mut().flat_map(|value| &mut value[..3]).for_each(|c| *c = pixel::srgb_to_linear(*c));
    }
}

fn encode(format: &InternalFormat, srgb: bool, values: &mut [Rgba], texels: &mut [u8]) {
    if format.layout.class() == Class::Depth {
        return pixel::encode_depth(format.layout, &values.iter().map(|value| value[0]).collect::<Vec<_>>(), texels);
    }
    if srgb {
        values.iter_mut().flat_map(|value| &mut value[..3]).for_each(|c| *c = pixel::linear_to_srgb(*c));
    }
    pixel::encode(format.layout, values, texels);
}

#[cfg(test)]
mod tests {
    use super::taps;

    #[test]
    fn an_odd_length_shares_its_middle_texel_and_borders_stay_borders() {
        assert_eq!(taps(0, 5, 2, 0), [(0, 0.4), (1, 0.4), (2, 0.2)]);
        assert_eq!(taps(1, 5, 2, 0), [(2, 0.2), (3, 0.4), (4, 0.4)]);
        assert_eq!(
            [0, 1, 2].map(|index| taps(index, 2, 1, 1)),
            [vec![(0, 1.0)], vec![(1, 0.5), (2, 0.5)], vec![(3, 1.0)]]
        );
    }
}
