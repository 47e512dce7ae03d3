//! `glCopyImageSubData`: raw texels from one texture or renderbuffer to another.

use super::target::{bindable, name_of};
use crate::{
    commands::pixels::checked_size,
    context::{Context, Result, error, require},
    gl::{self, Name},
    objects::{Attachment, Image, Key, Loan, Region, texture::Target},
    pixel::{Class, InternalFormat},
};

/// One end of the copy: name, target, level and offset.
pub type End = (u32, u32, i32, [i32; 3]);

/// The slices of one end, each as a plane.
struct Stack {
    first: Attachment,
    /// Whether z counts faces, and not layers.
    faces: bool,
    offset: [usize; 3],
    format: &'static InternalFormat,
}

impl Stack {
    fn new(gl: &Context, (name, target, level, offset): End, size: [usize; 3]) -> Result<Self> {
        let key = &gl.objects.key;
        let generated = if target == gl::RENDERBUFFER {
            gl.objects.renderbuffers.is_used(name)
        } else {
            gl.objects.textures.is_used(name)
        };
        let missing = || match generated {
            true => error!(INVALID_OPERATION, "{} {name} has never been bound, so it has no image", Name(target)),
            false => error!(INVALID_VALUE, "{name} is not the name of an existing {}", Name(target)),
        };
        let no_level = || error!(INVALID_VALUE, "{} {name} has no level {level}", Name(target));
        let (first, kind, image) = if target == gl::RENDERBUFFER {
            let handle = gl.objects.renderbuffers.get(name).ok_or_else(missing)?;
            let image = key.ro(handle).image.as_ref();
            let image = image.ok_or_else(|| error!(INVALID_OPERATION, "renderbuffer {name} has no storage"))?;
            let image = Some(image).filter(|_| level == 0).ok_or_else(no_level)?;
            (Attachment::Renderbuffer(handle.clone()), Target::D2, image)
        } else {
            let (kind, handle) = (bindable(gl, target)?, gl.objects.textures.get(name).ok_or_else(missing)?);
            let (texture, level) = (key.ro(handle), level as u32 as usize);
            require!(texture.target == kind, INVALID_ENUM, "texture {name} is a {}", name_of(texture.target));
            let complete = texture.immutable_levels > 0 || texture.sampled_levels().is_some();
            require!(complete, INVALID_OPERATION, "texture {name} is not complete");
            let image =
                texture.image(0, level).filter(|_| texture.is_consistent(level..=level)).ok_or_else(no_level)?;
            (Attachment::Texture { texture: handle.clone(), face: 0, level, layer: 0, layered: false }, kind, image)
        };
        let bounds = match (kind, image.inner_size()) {
            (Target::Cube, [width, height, _]) => [width, height, 6],
            (Target::Array1D, [width, layers, _]) => [width, 1, layers],
            (_, bounds) => bounds,
        };
        let inside = (0..3).all(|axis| offset[axis] >= 0 && offset[axis] as usize + size[axis] <= bounds[axis]);
        require!(inside, INVALID_VALUE, "offset {offset:?} + size {size:?} is outside an image of size {bounds:?}");
        Ok(Self { first, faces: kind == Target::Cube, offset: offset.map(|at| at as usize), format: image.format })
    }

    fn slice(&self, z: usize) -> Attachment {
        let mut slice = self.first.clone();
        if let Attachment::Texture { face, layer, .. } = &mut slice {
            *if self.faces { face } else { layer } = self.offset[2] + z;
        }
        slice
    }

    /// The corner of the copied rectangle, within a slice.
    fn corner(&self, Region { origin: [x, y, z], .. }: Region) -> [usize; 3] {
        [x + self.offset[0], y + self.offset[1], z]
    }

    fn read(&self, key: &Key, z: usize, [width, height, _]: [usize; 3]) -> Result<Option<Image>> {
        let slice = self.slice(z);
        let view = slice.plane().view(key);
        Ok(view
            .map(|view| view.extract(Region { origin: self.corner(view.region), size: [width, height, 1] }))
            .transpose()?)
    }
}

pub fn copy(gl: &mut Context, from: End, to: End, size: [i32; 3]) -> Result {
    let size = checked_size(size)?;
    let (from, to) = (Stack::new(gl, from, size)?, Stack::new(gl, to, size)?);
    let [a, b] = [from.format, to.format];
    let colours = [a, b].iter().all(|format| matches!(format.layout.class(), Class::Colour | Class::Integer));
    let compatible = a.name == b.name || colours && a.layout.bytes() == b.layout.bytes();
    require!(compatible, INVALID_OPERATION, "the formats {} and {} are not compatible", Name(a.name), Name(b.name));

    gl.finish_drawing();
    let slices = (0..size[2]).map(|z| from.read(&gl.objects.key, z, size)).collect::<Result<Vec<_>>>()?;
    for (z, texels) in slices.iter().enumerate() {
        let slice = to.slice(z);
        let mut loan = Loan::new(&mut gl.objects.key, [Some(slice.plane())]);
        if let (([Some(lent)], _), Some(texels)) = (loan.parts(), texels) {
            let corner = to.corner(lent.region);
            lent.image().insert(corner, texels);
        }
    }
    Ok(())
}
