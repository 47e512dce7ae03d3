//! Image units, and the texels that shaders reach through them (OpenGL 4.6, section 8.26).

use super::texture::{BufferTexels, Place, Target};
use super::{Buffer, Handle, Key, Storage, Texture};
use crate::{gl, gl_enum, pixel::InternalFormat};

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

impl Reach {
    /// Where the bytes of its last texel end.
    pub fn end(&self) -> usize {
        let to_last = |count: usize, stride: usize| count.saturating_sub(1) * stride;
        let along_axes: usize =
            self.size.into_iter().zip(self.strides).map(|(count, stride)| to_last(count, stride)).sum();
        self.start + along_axes + to_last(self.samples, self.sample_stride) + self.format.layout.bytes()
    }
}

impl ImageUnit {
    /// `None` if every access is invalid.
    pub fn reach(&self, key: &Key) -> Option<Reach> {
        let handle = self.texture.as_ref()?;
        match &key.ro(handle).buffer {
            Some(texels) => self.reach_buffer(texels, key),
            None => self.reach_level(handle, key),
        }
    }

    fn reach_buffer(&self, texels: &BufferTexels, key: &Key) -> Option<Reach> {
        let buffer = texels.range.buffer.clone().filter(|_| self.level == 0 && self.suits(texels.format))?;
        Some(Reach {
            memories: vec![Memory::Buffer(buffer)],
            start: texels.range.extent(key).start,
            size: [texels.count(key), 1, 1],
            strides: [self.format.layout.bytes(), 0, 0],
            samples: 1,
            sample_stride: 0,
            format: self.format,
        })
    }

    fn reach_level(&self, handle: &Handle<Texture>, key: &Key) -> Option<Reach> {
        let (texture, owner) = (key.ro(handle), Texture::owner(handle, key));
        let shape = texture.image(0, self.level).filter(|shape| self.suits(shape.format) && self.has_level(texture))?;
        let (mut size, axis) = (shape.inner_size(), texture.target.layer_axis());
        let all = 0..size[axis] * texture.target.faces();
        let layers = match self.is_layered || !texture.target.is_layered() {
            true => all,
            false => all.contains(&self.layer).then_some(self.layer..self.layer + 1)?,
        };
        size[axis] = layers.len();

        let Place { level, origin, .. } = texture.place(0, self.level, key);
        let image = key.ro(owner).image(0, level)?;
        let (mut strides, mut faces) = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|step| image.offset(step)), 0..1);
        if key.ro(owner).target == Target::Cube {
            (strides[axis], faces) = (0, layers.clone());
        }
        Some(Reach {
            memories: faces.map(|face| Memory::Image { texture: owner.clone(), face, level }).collect(),
            start: image.offset(origin) + image.offset(image.border) + layers.start * strides[axis],
            size,
            strides,
            samples: image.samples(),
            sample_stride: image.sample_bytes(),
            format: self.format,
        })
    }

    fn suits(&self, stored: &InternalFormat) -> bool {
        stored.layout.bytes() == self.format.layout.bytes() && stored.image_format().is_some()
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
