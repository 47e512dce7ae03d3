//! Texture views (OpenGL 4.6, section 8.18). A view has shapes in place of images. Its texels are some levels and layers
//! of its owner's, so whoever wants texels asks a `Store` for them.

use super::{Target, Texture};
use crate::{
    objects::{Handle, Image, Key, OutOfMemory, Region, Storage, new_handle},
    pixel::InternalFormat,
};
use std::ops::{Deref, DerefMut, Range};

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

    /// The layers of an immutable texture as views count them: each face is one, and a volume is one in all.
    pub fn view_layers(&self) -> usize {
        let layers = |image: &Image| image.size[self.target.filtered_axes()..].iter().product::<usize>();
        self.image(0, 0).filter(|_| self.immutable_levels > 0).map_or(0, |image| layers(image) * self.target.faces())
    }

    /// Makes this new texture a view of some levels and layers of `original`, which is immutable and has them.
    pub fn show(
        &mut self,
        original: &Handle<Self>,
        format: &'static InternalFormat,
        levels: Range<usize>,
        layers: Range<usize>,
        key: &mut Key,
    ) -> Result<(), OutOfMemory> {
        if key.ro(original).target == Target::Cube && key.ro(original).view.is_none() {
            Self::join_faces(original, key)?;
        }
        let Store { owner, crop } = Store::of(original, key);
        key.rw(&owner).own_images().try_for_each(|image| image.prepare_for(format))?;
        key.rw(&owner).has_views = true;
        let first_level = levels.start + crop.map_or(0, |crop| crop.first_level);
        let first_layer = layers.start + crop.map_or(0, |crop| crop.first_layer);
        let original = key.ro(original);
        let shape = |image: &Image| {
            let mut size = image.size;
            if self.target != Target::D3 {
                size[self.target.filtered_axes()] = layers.len() / self.target.faces();
            }
            Image { size, is_multisampled: image.is_multisampled, ..Image::empty(format) }
        };
        self.shapes = levels.clone().filter_map(|level| original.image(0, level)).map(shape).collect();
        self.immutable_levels = levels.len();
        self.fixed_sample_locations = original.fixed_sample_locations;
        self.view = Some(Store { owner, crop: Some(Crop { first_level, first_layer, format }) });
        Ok(())
    }

    /// Turns a cube map into a view of an array without a name, so that its faces can be layers of other views.
    fn join_faces(cube: &Handle<Self>, key: &mut Key) -> Result<(), OutOfMemory> {
        let faces = key.ro(cube);
        let mut array = Self::new(0, Target::Array2D, faces.parameters.depth_mode);
        let mut shapes = Vec::new();
        for (level, first) in (0..faces.immutable_levels).filter_map(|level| Some((level, faces.image(0, level)?))) {
            let mut layers = Image::new(first.format, [first.size[0], first.size[1], 6], [0; 3])?;
            for (layer, face) in (0..6).filter_map(|face| faces.image(face, level)).enumerate() {
                layers.insert([0, 0, layer], face);
                if let (Some(to), Some(from)) = (&mut layers.blocks, &face.blocks) {
                    to.insert([0, 0, layer], from);
                }
            }
            shapes.push(Image { size: first.size, ..Image::empty(first.format) });
            array.set_image(0, level, layers);
        }
        array.immutable_levels = faces.immutable_levels;
        let crop = shapes.first().map(|shape| Crop { first_level: 0, first_layer: 0, format: shape.format });
        let (owner, cube) = (new_handle(key, array), key.rw(cube));
        cube.clear_images();
        (cube.shapes, cube.view) = (shapes, Some(Store { owner, crop }));
        Ok(())
    }
}
