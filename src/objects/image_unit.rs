//! Image units, and the texels that shaders reach through them (OpenGL 4.6, section 8.26).

use super::texture::{Store, Target};
use super::{Buffer, Handle, Key, Storage, Texture};
use crate::{gl, gl_enum, pixel::InternalFormat};
use std::mem;

gl_enum! {
    pub enum Access { Read = READ_ONLY, Write = WRITE_ONLY, ReadWrite = READ_WRITE }
}

/// What `glBindImageTexture` sets.
#[derive(Clone)]
pub struct ImageUnit {
    pub texture: Option<Handle<Texture>>,
    pub level: usize,
    pub is_layered: bool,
    pub layer: usize,
    pub access: Access,
    pub format: &'static InternalFormat,
}

impl Default for ImageUnit {
    fn default() -> Self {
        let format = InternalFormat::lookup(gl::R8).expect("a format of the table");
        Self { texture: None, level: 0, is_layered: false, layer: 0, access: Access::Read, format }
    }
}

/// An object's bytes.
#[derive(Clone)]
pub enum Memory {
    /// The texture is no view, so units that reach the same texels name the same image.
    Image {
        texture: Handle<Texture>,
        face: usize,
        level: usize,
    },
    Buffer(Handle<Buffer>),
}

impl Memory {
    pub fn bytes<'a>(&'a self, key: &'a Key) -> Option<&'a Storage> {
        match *self {
            Self::Image { ref texture, face, level } => Some(&key.ro(texture).image(face, level)?.bytes),
            Self::Buffer(ref buffer) => Some(&key.ro(buffer).bytes),
        }
    }
}

/// The texels of a valid image unit. Offsets and strides are in bytes.
#[derive(Clone)]
pub struct Reach {
    /// One, or for a cube map whose faces lie apart six, which z chooses from. The stride of z is then 0.
    pub memories: Vec<Memory>,
    /// Of texel (0, 0, 0), in each.
    pub start: usize,
    /// In texels. Layers and faces follow the filtered axes, and an axis that is missing has 1.
    pub size: [usize; 3],
    pub strides: [usize; 3],
    pub samples: usize,
    pub sample_stride: usize,
    /// The unit's, whose texels have the size of the texture's.
    pub format: &'static InternalFormat,
}

impl ImageUnit {
    /// `None` if every access is invalid.
    pub fn reach(&self, key: &Key) -> Option<Reach> {
        let (handle, format) = (self.texture.as_ref()?, self.format);
        let texture = key.ro(handle);
        let suits =
            |own: &InternalFormat| own.image_format().is_some_and(|own| own.layout.bytes() == format.layout.bytes());
        if texture.target == Target::Buffer {
            let texels = texture.buffer.as_ref().filter(|texels| self.level == 0 && suits(texels.format))?;
            let (memories, start) =
                (vec![Memory::Buffer(texels.range.buffer.clone()?)], texels.range.extent(key).start);
            let (size, strides) = ([texels.count(key), 1, 1], [format.layout.bytes(), 0, 0]);
            return Some(Reach { memories, start, size, strides, samples: 1, sample_stride: 0, format });
        }
        let shape = texture.image(0, self.level).filter(|shape| suits(shape.format) && self.has_level(texture))?;
        let (mut size, axis) = (shape.inner_size(), texture.target.layer_axis());
        size[axis] *= texture.target.faces();
        let layer = if self.is_layered || !texture.target.is_layered() { None } else { Some(self.layer) };
        if layer.is_some_and(|layer| layer >= mem::replace(&mut size[axis], 1)) {
            return None;
        }
        let (layer, store) = (layer.unwrap_or(0), Store::of(handle, key));
        let (owner, place) = (key.ro(&store.owner), texture.place(0, self.level, key));
        let image = owner.image(0, place.level)?;
        let mut strides = [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|step| image.offset(step));
        let faces = if owner.target == Target::Cube { layer..layer + size[axis] } else { 0..1 };
        if owner.target == Target::Cube {
            strides[axis] = 0;
        }
        Some(Reach {
            memories: faces
                .map(|face| Memory::Image { texture: store.owner.clone(), face, level: place.level })
                .collect(),
            start: image.offset(place.origin) + image.offset(image.border) + layer * strides[axis],
            size,
            strides,
            samples: image.samples(),
            sample_stride: image.sample_bytes(),
            format,
        })
    }

    /// Whether the texture is complete as far as the level goes. Its filters do not matter: nothing here filters, and
    /// programs leave them as they are.
    fn has_level(&self, texture: &Texture) -> bool {
        texture.mipmap_levels().is_some_and(|levels| match self.level {
            level if level == *levels.start() => texture.is_consistent(level..=level),
            level => levels.contains(&level) && texture.is_consistent(levels),
        })
    }
}
