//! One two-dimensional buffer of a framebuffer, wherever its texels live.

use super::texture::{Store, Target};
use super::{Handle, Image, Key, OutOfMemory, Region, Renderbuffer, Surface, SurfaceBuffer, Texture};
use crate::pixel::InternalFormat;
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
    /// What its texels mean. A texture view may have another format than its image, with texels of the same size.
    pub format: &'static InternalFormat,
}

impl<'a> View<'a> {
    #[inline]
    fn whole(image: Held<'a, &'a Image>) -> Self {
        let own: &Image = match &image {
            Held::Object(image) => image,
            Held::Surface(image) => image,
        };
        Self { region: Region::whole(own.size), format: own.format, image }
    }

    pub fn is_recast(&self) -> bool {
        self.format.name != self.deref().format.name
    }

    /// A copy of a part of an uncompressed image, in the plane's format.
    pub fn copy_of(&self, region: Region) -> Result<Image, OutOfMemory> {
        Ok(Image { format: self.format, ..self.extract(region)? })
    }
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
                let (shape, texels) = (texture.image(face, level)?, texture.texels(face, level, key)?);
                let axis = texture.target.layer_axis();
                let mut region = Region { origin: shape.border, size: shape.inner_size() }.moved(texels.region.origin);
                let layers = mem::replace(&mut region.size[axis], 1);
                region.origin[axis] += layer;
                (layer < layers).then_some(View { image: Held::Object(texels.image), region, format: texels.format })
            }
            Self::Renderbuffer(renderbuffer) => Some(View::whole(Held::Object(key.ro(renderbuffer).image.as_ref()?))),
            Self::Surface(surface, buffer) => Some(View::whole(Held::Surface(surface.lock(buffer)?))),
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

    /// The same texels as a plane of the texture that owns them.
    #[inline]
    pub fn in_owner<'k>(self, key: &'k Key) -> Plane<'k>
    where
        'a: 'k,
    {
        let Self::Texture { texture, face, level, layer } = self else { return self };
        let (owner, place) = (Texture::owner(texture, key), key.ro(texture).place(face, level, key));
        let layer = layer + place.origin[key.ro(owner).target.layer_axis()];
        Plane::Texture { texture: owner, face: place.face, level: place.level, layer }
    }

    /// Whether both planes lie in one image, if perhaps in different layers or through different views.
    pub fn shares_image(self, other: Self, key: &Key) -> bool {
        self.in_owner(key).is_in_level_of(other.in_owner(key))
    }

    /// Whether both are the same plane of the same object.
    pub fn is(self, other: Self) -> bool {
        let layer = |plane| if let Self::Texture { layer, .. } = plane { layer } else { 0 };
        self.is_in_level_of(other) && layer(self) == layer(other)
    }

    fn is_in_level_of(self, other: Self) -> bool {
        match (self, other) {
            (Self::Texture { texture: a, face, level, .. }, Self::Texture { texture: b, face: f, level: l, .. }) => {
                Arc::ptr_eq(a, b) && (face, level) == (f, l)
            }
            (Self::Renderbuffer(a), Self::Renderbuffer(b)) => Arc::ptr_eq(a, b),
            (Self::Surface(a, buffer), Self::Surface(b, other)) => std::ptr::eq(a, b) && buffer == other,
            _ => false,
        }
    }

    /// Runs `change` on the image of a texture or a renderbuffer, which has its own format meanwhile.
    pub(super) fn with_image<R>(self, key: &mut Key, change: impl FnOnce(&mut Image) -> R) -> Option<R> {
        match self {
            Self::Texture { texture, face, level, .. } => {
                let (store, place) = (Store::of(texture, key), key.ro(texture).place(face, level, key));
                key.rw(&store.owner).image_mut(place.face, place.level).map(change)
            }
            Self::Renderbuffer(renderbuffer) => key.rw(renderbuffer).image.as_mut().map(change),
            Self::Surface(..) => None,
        }
    }
}
