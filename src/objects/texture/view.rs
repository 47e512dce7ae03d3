//! Making a texture a view of another (OpenGL 4.6, section 8.18).

use super::{Crop, Store, Target, Texture};
use crate::{
    objects::{Handle, Image, Key, OutOfMemory, new_handle},
    pixel::InternalFormat,
};
use std::ops::Range;

impl Texture {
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
