//! `glCopyImageSubData`: raw texels or compressed blocks from one texture or renderbuffer to another.

use super::target::bindable;
use crate::{
    commands::pixels::checked_size,
    context::{Context, Result, error, require},
    gl::{self, Name},
    objects::{Attachment, Image, Key, Loan, Region, texture::Target},
    pixel::{Class, Compression, InternalFormat},
};

/// One end of the copy: name, target, level and offset.
pub type End = (u32, u32, i32, [i32; 3]);

/// The slices of one end, each as a plane.
struct Stack {
    first: Attachment,
    /// Whether z counts faces, and not layers.
    faces: bool,
    offset: [usize; 3],
    /// The size of all the slices together.
    bounds: [usize; 3],
    format: &'static InternalFormat,
    is_multisampled: bool,
}

impl Stack {
    fn new(gl: &Context, (name, target, level, offset): End) -> Result<Self> {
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
            require!(target != gl::TEXTURE_BUFFER, INVALID_ENUM, "a buffer texture has no image to copy");
            let (kind, handle) = (bindable(gl, target)?, gl.objects.textures.get(name).ok_or_else(missing)?);
            let (texture, level) = (key.ro(handle), level as u32 as usize);
            require!(texture.target == kind, INVALID_ENUM, "texture {name} is a {}", texture.target.name());
            // Whether the format could be filtered makes no difference (OpenGL 4.6, section 18.3.2).
            let complete = texture.immutable_levels > 0 || texture.filtered_levels(&texture.parameters).is_some();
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
        require!(offset.iter().all(|&at| at >= 0), INVALID_VALUE, "offset {offset:?} is negative");
        let offset = offset.map(|at| at as usize);
        let Image { format, is_multisampled, .. } = *image;
        Ok(Self { first, faces: kind == Target::Cube, offset, bounds, format, is_multisampled })
    }

    /// How many units there are in `size` texels. A unit is a block of a compressed image, and otherwise a texel.
    fn units(&self, size: [usize; 3]) -> [usize; 3] {
        self.format.compression.map_or(size, |compression| compression.size_in_blocks(size))
    }

    /// The texels that `units` cover from the offset on. The image may end inside its last block.
    fn texels(&self, units: [usize; 3]) -> [usize; 3] {
        std::array::from_fn(|axis| {
            let side = self.format.compression.map_or(1, |compression| compression.footprint()[axis]);
            let (length, room) =
                (units[axis].saturating_mul(side), self.bounds[axis].saturating_sub(self.offset[axis]));
            if room.div_ceil(side) == units[axis] { room } else { length }
        })
    }

    fn check_holds(&self, size: [usize; 3]) -> Result {
        let Self { offset, bounds, .. } = *self;
        let inside = (0..3).all(|axis| offset[axis].saturating_add(size[axis]) <= bounds[axis]);
        require!(inside, INVALID_VALUE, "offset {offset:?} + size {size:?} is outside an image of size {bounds:?}");
        let whole =
            self.format.compression.is_none_or(|kind| Region { origin: offset, size }.is_whole_blocks(kind, bounds));
        require!(whole, INVALID_VALUE, "offset {offset:?} and size {size:?} are not whole compressed blocks");
        Ok(())
    }

    fn slice(&self, z: usize) -> Attachment {
        let mut slice = self.first.clone();
        if let Attachment::Texture { face, layer, .. } = &mut slice {
            *if self.faces { face } else { layer } = self.offset[2] + z;
        }
        slice
    }

    /// The copied units within a slice.
    fn rectangle(&self, Region { origin: [x, y, z], .. }: Region, [width, height, _]: [usize; 3]) -> Region {
        Region { origin: self.units([x + self.offset[0], y + self.offset[1], z]), size: [width, height, 1] }
    }

    fn read(&self, key: &Key, z: usize, units: [usize; 3]) -> Result<Option<Image>> {
        let slice = self.slice(z);
        let Some(view) = slice.plane().view(key) else { return Ok(None) };
        Ok(Some(view.blocks.as_deref().unwrap_or(&view).extract(self.rectangle(view.region, units))?))
    }

    fn write(&self, key: &mut Key, z: usize, units: &Image) {
        let slice = self.slice(z);
        let mut loan = Loan::new(key, [Some(slice.plane())]);
        let ([Some(lent)], _) = loan.parts() else { return };
        let (rectangle, image) = (self.rectangle(lent.region, units.size), lent.image());
        match &mut image.blocks {
            Some(blocks) => blocks.insert(rectangle.origin, units),
            None => image.insert(rectangle.origin, units),
        }
        image.decode(rectangle);
    }
}

/// Whether raw units of one format mean something in the other (OpenGL 4.6, section 18.3.3).
fn are_compatible(a: &'static InternalFormat, b: &'static InternalFormat) -> bool {
    if a.compression.is_some() && b.compression.is_some() {
        return a.compression == b.compression || a.compression.map(Compression::with_other_sign) == b.compression;
    }
    let units = [a, b].map(|format| format.block_format().unwrap_or(format).layout);
    let colours = units.iter().all(|unit| matches!(unit.class(), Class::Colour | Class::Integer));
    a.name == b.name || colours && units[0].bytes() == units[1].bytes()
}

pub fn copy(gl: &mut Context, from: End, to: End, size: [i32; 3]) -> Result {
    let size = checked_size(size)?;
    let (from, to) = (Stack::new(gl, from)?, Stack::new(gl, to)?);
    let units = from.units(size);
    from.check_holds(size)?;
    to.check_holds(to.texels(units))?;
    let [a, b] = [from.format, to.format];
    require!(
        are_compatible(a, b),
        INVALID_OPERATION,
        "the formats {} and {} are not compatible",
        Name(a.name),
        Name(b.name)
    );
    require!(from.is_multisampled == to.is_multisampled, INVALID_OPERATION, "only one of the images is multisampled");

    gl.finish_drawing();
    let slices = (0..units[2]).map(|z| from.read(&gl.objects.key, z, units)).collect::<Result<Vec<_>>>()?;
    for (z, slice) in slices.iter().enumerate() {
        slice.iter().for_each(|units| to.write(&mut gl.objects.key, z, units));
    }
    Ok(())
}
