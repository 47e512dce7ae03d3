//! One two-dimensional buffer of a framebuffer, wherever its texels live.

use super::{Handle, Image, Key, Region, Renderbuffer, Surface, SurfaceBuffer, Texture, texture::Target};
use parking_lot::MutexGuard;
use std::{mem, ops::Deref, sync::Arc};

#[derive(Clone, Copy)]
pub enum Plane<'a> {
    Texture { texture: &'a Handle<Texture>, face: usize, level: usize, layer: usize },
    Renderbuffer(&'a Handle<Renderbuffer>),
    Surface(&'a Surface, SurfaceBuffer),
}

/// A plane's image, open for reading.
pub struct View<'a> {
    image: Held<'a, &'a Image>,
    /// The plane's part of the image: one layer, without borders.
    pub region: Region,
}

pub(super) enum Held<'a, T> {
    Object(T),
    Surface(MutexGuard<'a, Image>),
}

impl Deref for View<'_> {
    type Target = Image;

    #[inline]
    fn deref(&self) -> &Image {
        match &self.image {
            Held::Object(image) => image,
            Held::Surface(image) => image,
        }
    }
}

impl<'a> Plane<'a> {
    /// `None` when the image or the layer does not exist.
    #[inline]
    pub fn view(self, key: &'a Key) -> Option<View<'a>> {
        match self {
            Self::Texture { texture, face, level, layer } => {
                let texture = key.ro(texture);
                let image = texture.image(face, level)?;
                let axis = texture.target.layer_axis();
                let mut region = Region { origin: image.border, size: image.inner_size() };
                let layers = mem::replace(&mut region.size[axis], 1);
                region.origin[axis] += layer;
                (layer < layers).then_some(View { image: Held::Object(image), region })
            }
            Self::Renderbuffer(renderbuffer) => {
                let image = key.ro(renderbuffer).image.as_ref()?;
                Some(View { region: Region::whole(image.size), image: Held::Object(image) })
            }
            Self::Surface(surface, buffer) => {
                let image = surface.lock(buffer)?;
                Some(View { region: Region::whole(image.size), image: Held::Surface(image) })
            }
        }
    }

    /// How many layers, slices or faces there are in the level that the plane lies in.
    pub fn layer_count(self, key: &Key) -> usize {
        let Self::Texture { texture, face, level, .. } = self else { return 1 };
        let texture = key.ro(texture);
        let layers = texture.image(face, level).map_or(0, |image| image.inner_size()[texture.target.layer_axis()]);
        layers * texture.target.faces()
    }

    /// The plane that lies `steps` layers on in the same level, if there is one.
    pub fn further(self, steps: usize, key: &Key) -> Option<Self> {
        match self {
            _ if steps == 0 => Some(self),
            Self::Texture { texture, face, level, layer } if face + layer + steps < self.layer_count(key) => {
                Some(match key.ro(texture).target {
                    Target::Cube => Self::Texture { texture, face: face + steps, level, layer },
                    _ => Self::Texture { texture, face, level, layer: layer + steps },
                })
            }
            _ => None,
        }
    }

    /// Whether both planes lie in one image, if perhaps in different layers.
    pub fn shares_image(self, other: Self) -> bool {
        match (self, other) {
            (Self::Texture { texture: a, face, level, .. }, Self::Texture { texture: b, face: f, level: l, .. }) => {
                Arc::ptr_eq(a, b) && (face, level) == (f, l)
            }
            (Self::Renderbuffer(a), Self::Renderbuffer(b)) => Arc::ptr_eq(a, b),
            (Self::Surface(a, buffer), Self::Surface(b, other)) => std::ptr::eq(a, b) && buffer == other,
            _ => false,
        }
    }

    /// Whether both are the same texels.
    pub fn is(self, other: Self) -> bool {
        let layer = |plane| if let Self::Texture { layer, .. } = plane { layer } else { 0 };
        self.shares_image(other) && layer(self) == layer(other)
    }

    pub(super) fn object_image<'k>(self, key: &'k mut Key) -> Option<&'k mut Image>
    where
        'a: 'k,
    {
        match self {
            Self::Texture { texture, face, level, .. } => key.rw(texture).image_mut(face, level),
            Self::Renderbuffer(renderbuffer) => key.rw(renderbuffer).image.as_mut(),
            Self::Surface(..) => None,
        }
    }
}
