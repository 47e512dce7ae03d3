//! Which bytes an image unit reaches.

use strandgl::gl;
use strandgl::objects::texture::{DepthMode, Target};
use strandgl::objects::{Handle, Image, ImageUnit, Key, Memory, Texture, new_handle};
use strandgl::pixel::InternalFormat;

fn format(name: u32) -> &'static InternalFormat {
    InternalFormat::lookup(name).unwrap()
}

/// Two levels of `GL_RGBA8`.
fn texture(key: &Key, target: Target, size: [usize; 3]) -> Handle<Texture> {
    let mut texture = Texture::new(1, target, DepthMode::Red);
    for (face, level) in (0..target.faces()).flat_map(|face| [(face, 0), (face, 1)]) {
        texture.set_image(face, level, Image::new(format(gl::RGBA8), target.reduced(size, level), [0; 3]).unwrap());
    }
    texture.immutable_levels = 2;
    new_handle(key, texture)
}

fn unit(texture: &Handle<Texture>) -> ImageUnit {
    ImageUnit { texture: Some(texture.clone()), format: format(gl::R32UI), ..Default::default() }
}

#[test]
fn a_unit_needs_a_level_and_layer_that_exist_and_texels_of_its_size() {
    let key = Key::new();
    let array = texture(&key, Target::Array1D, [8, 3, 1]);
    let reach = ImageUnit { level: 1, layer: 2, ..unit(&array) }.reach(&key).unwrap();
    assert_eq!((reach.start, reach.size), (32, [4, 1, 1]));
    assert!(ImageUnit { layer: 3, ..unit(&array) }.reach(&key).is_none());
    assert!(ImageUnit { level: 2, ..unit(&array) }.reach(&key).is_none());
    assert!(ImageUnit { format: format(gl::R16), ..unit(&array) }.reach(&key).is_none());
}

#[test]
fn the_faces_of_a_cube_map_lie_apart_until_it_has_a_view() {
    let mut key = Key::new();
    let cube = texture(&key, Target::Cube, [2, 2, 1]);
    let apart = ImageUnit { is_layered: true, ..unit(&cube) }.reach(&key).unwrap();
    assert_eq!((apart.memories.len(), apart.size, apart.strides), (6, [2, 2, 6], [4, 8, 0]));
    let face = ImageUnit { layer: 4, ..unit(&cube) }.reach(&key).unwrap();
    assert!(matches!(face.memories[..], [Memory::Image { face: 4, .. }]));

    let mut view = Texture::new(2, Target::Array2D, DepthMode::Red);
    view.show(&cube, format(gl::R32F), 0..1, 3..5, &mut key).unwrap();
    let layers = ImageUnit { is_layered: true, ..unit(&new_handle(&key, view)) }.reach(&key).unwrap();
    assert_eq!((layers.start, layers.size, layers.strides), (48, [2, 2, 2], [4, 8, 16]));
    let own = unit(&cube).reach(&key).unwrap();
    assert!(std::ptr::eq(own.memories[0].bytes(&key).unwrap(), layers.memories[0].bytes(&key).unwrap()));
}
