//! The way to the texels of any texture. A view has shapes in place of images, and its texels are some levels and layers
//! of its owner's.

use super::Texture;
use crate::{
    objects::{Handle, Image, Key, OutOfMemory, Region, Storage},
    pixel::InternalFormat,
};
use std::ops::{Deref, DerefMut};

/// What a view shows of its owner, and in which format.
#[derive(Clone, Copy)]
pub struct Crop {
    pub first_level: usize,
    pub first_layer: usize,
    pub format: &'static InternalFormat,
}

/// The way to a texture's texels.
#[derive(Clone)]
pub struct Store {
    /// The texture itself, unless that is a view. The owner of a view is neither a view nor a cube map.
    pub owner: Handle<Texture>,
    /// Only for a view.
    pub crop: Option<Crop>,
}

/// Where an image of a texture lies in its owner.
#[derive(Clone, Copy)]
pub struct Place {
    pub face: usize,
    pub level: usize,
    /// Of its first texel.
    pub origin: [usize; 3],
}

impl Store {
    #[inline]
    pub fn of(texture: &Handle<Texture>, key: &Key) -> Self {
        key.ro(texture).view.clone().unwrap_or_else(|| Self { owner: texture.clone(), crop: None })
    }

    /// The owner's number for a level.
    #[inline]
    pub fn level(&self, level: usize) -> usize {
        self.crop.map_or(level, |crop| crop.first_level + level)
    }

    #[inline]
    pub fn place(&self, owner: &Texture, face: usize, level: usize) -> Place {
        let Some(crop) = self.crop else { return Place { face, level, origin: [0; 3] } };
        let mut origin = [0; 3];
        origin[owner.target.layer_axis()] = crop.first_layer + face;
        Place { face: 0, level: self.level(level), origin }
    }

    /// Opens an image for writing. `owner` is what the key gives for `self.owner`.
    #[inline]
    pub fn open<'a>(&self, owner: &'a mut Texture, face: usize, level: usize) -> Option<Opened<'a>> {
        let Place { face, level, origin } = self.place(owner, face, level);
        let image = owner.image_mut(face, level)?;
        let own_format = image.format;
        image.recast(self.crop.map_or(own_format, |crop| crop.format));
        Some(Opened { image, origin, own_format })
    }
}

/// An owner's image, which has the view's format until this is dropped.
pub struct Opened<'a> {
    image: &'a mut Image,
    origin: [usize; 3],
    own_format: &'static InternalFormat,
}

impl Opened<'_> {
    /// Where a region of the view lies in the image.
    #[inline]
    pub fn find(&self, region: Region) -> Region {
        region.moved(self.origin)
    }
}

impl Deref for Opened<'_> {
    type Target = Image;

    #[inline]
    fn deref(&self) -> &Image {
        self.image
    }
}

impl DerefMut for Opened<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Image {
        self.image
    }
}

impl Drop for Opened<'_> {
    #[inline]
    fn drop(&mut self) {
        self.image.recast(self.own_format);
    }
}

/// An image of a texture, open for reading.
#[derive(Clone, Copy)]
pub struct Texels<'a> {
    /// The owner's.
    pub image: &'a Image,
    /// The part of it that the texture has, borders included.
    pub region: Region,
    /// The texture's.
    pub format: &'static InternalFormat,
}

impl<'a> Texels<'a> {
    /// Those of the whole `image`.
    #[inline]
    pub fn bytes(&self) -> &'a Storage {
        self.image.bytes_as(self.format)
    }

    /// A copy as an image of its own.
    pub fn extract(&self) -> Result<Image, OutOfMemory> {
        let mut copy = Image::new(self.format, self.region.size, self.image.border)?;
        for (y, z) in self.region.rows() {
            let row = copy.span_mut([0, y, z], self.region.size[0]);
            row.copy_from_slice(&self.bytes()[self.image.offset(self.region.row(y, z))..][..row.len()]);
        }
        Ok(copy)
    }
}

impl Texture {
    /// The texture that holds the texels of `texture`.
    #[inline]
    pub fn owner<'a>(texture: &'a Handle<Self>, key: &'a Key) -> &'a Handle<Self> {
        key.ro(texture).view.as_ref().map_or(texture, |store| &store.owner)
    }

    /// The owner's number for a level.
    #[inline]
    pub fn owner_level(&self, level: usize) -> usize {
        self.view.as_ref().map_or(level, |store| store.level(level))
    }

    #[inline]
    pub fn place(&self, face: usize, level: usize, key: &Key) -> Place {
        match &self.view {
            Some(store) => store.place(key.ro(&store.owner), face, level),
            None => Place { face, level, origin: [0; 3] },
        }
    }

    #[inline]
    pub fn texels<'a>(&'a self, face: usize, level: usize, key: &'a Key) -> Option<Texels<'a>> {
        let (shape, place) = (self.image(face, level)?, self.place(face, level, key));
        let image = match &self.view {
            Some(store) => key.ro(&store.owner).image(place.face, place.level)?,
            None => shape,
        };
        Some(Texels { image, region: Region { origin: place.origin, size: shape.size }, format: shape.format })
    }

    pub fn crop(&self) -> Option<Crop> {
        self.view.as_ref()?.crop
    }

    /// Whether other textures may have the same texels.
    #[inline]
    pub fn is_shared(&self) -> bool {
        self.view.is_some() || self.has_views
    }
}
