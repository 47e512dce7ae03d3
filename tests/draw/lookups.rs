//! The lookups that only shaders have, and anisotropic filtering.

use crate::studio::*;
use strandgl::draw::{Mode, attribute};
use strandgl::gl;
use strandgl::objects::texture::{Filter, Target, Wrap};

/// The colour that an expression gives, with `map` on unit 0.
fn evaluate(studio: &mut Studio, sampler: &str, expression: &str) -> [f32; 4] {
    studio.use_shaders("", &format!("uniform {sampler} map; void main() {{ gl_FragColor = {expression}; }}"));
    studio.cover_with(0.0, 0.0, 1.0);
    studio.pixel(0, 0)
}

/// Images of 8, 4, 2 and 1 texels a side, whose grey is a quarter of their level.
fn with_levels(target: Target) -> Studio {
    let mut studio = Studio::new(4, 4);
    for (level, face) in (0..4).flat_map(|level| (0..target.faces()).map(move |face| (level, face))) {
        let size = std::array::from_fn(|axis| if axis < target.axes() { 8 >> level } else { 1 });
        let image = image(gl::RGB8, size, [0; 3], &[grey(level as f32 / 4.0)]);
        studio.set_image(0, target, [face, level], image).min_filter = Filter::LinearMipmapLinear;
    }
    studio
}

#[test]
fn a_bias_a_level_or_gradients_choose_the_level() {
    let mut studio = with_levels(Target::D1);
    studio.state.units[0].environment.lod_bias = 0.5;
    for (expression, level) in [
        ("texture1D(map, gl_TexCoord[0].s)", 1.5),
        ("texture1D(map, gl_TexCoord[0].s, 1.0)", 2.5),
        ("texture1DLod(map, gl_TexCoord[0].s, 0.25)", 0.75),
        ("texture1DGradARB(map, 0.0, 0.125, 0.5)", 2.5),
    ] {
        assert_close(evaluate(&mut studio, "sampler1D", expression), grey(level / 4.0));
    }
}

#[test]
fn gradients_are_projected_onto_the_face_of_a_cube() {
    let mut studio = with_levels(Target::Cube);
    // Along the direction itself nothing changes. Across it, half a face is four texels.
    for (gradient, level) in [("vec3(2, 1, 0)", 0.0), ("vec3(0, 0, 2)", 2.0)] {
        let expression = format!("textureCubeGradARB(map, vec3(2, 1, 0), {gradient}, vec3(0))");
        assert_close(evaluate(&mut studio, "samplerCube", &expression), grey(level / 4.0));
    }
}

#[test]
fn an_array_filters_within_its_nearest_layer() {
    let mut studio = Studio::new(1, 1);
    let texels = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(grey);
    studio.set_image(0, Target::Array1D, [0, 0], image(gl::RGBA8, [2, 3, 1], [0; 3], &texels));
    for (layer, expected) in [(-7.0, 0.1), (0.49, 0.1), (0.5, 0.5), (1e9, 0.9)] {
        let expression = format!("texture1DArray(map, vec2(0.5, {layer:?}))");
        assert_close(evaluate(&mut studio, "sampler1DArray", &expression), grey(expected));
    }
}

#[test]
fn an_incomplete_texture_is_opaque_black() {
    assert_eq!(evaluate(&mut Studio::new(1, 1), "sampler3D", "texture3D(map, vec3(0)).abgr"), [1.0, 0.0, 0.0, 0.0]);
}

#[test]
fn a_vertex_shader_samples_at_the_level_that_it_names() {
    let mut studio = with_levels(Target::D1);
    let text = "void main() { gl_FrontColor = texture1DLod(map, 0.0, 2.0); gl_Position = ftransform(); }";
    studio.use_shaders(&format!("uniform sampler1D map; {text}"), "");
    studio.state.units[0].enabled = Default::default();
    studio.cover_with(0.0, 0.0, 1.0);
    assert_close(studio.pixel(1, 2), grey(0.5));
}

#[test]
fn anisotropy_keeps_stripes_that_run_along_the_footprint_and_averages_those_across_it() {
    // Each pixel covers one column of eight texels.
    let draw = |texels: &[[f32; 4]], anisotropy| {
        let mut studio = with_levels(Target::D2);
        let parameters = studio.set_image(0, Target::D2, [0, 0], image(gl::RGB8, [8, 8, 1], [0; 3], texels));
        (parameters.min_filter, parameters.wrap) = (Filter::LinearMipmapLinear, [Wrap::Repeat; 3]);
        parameters.max_anisotropy = anisotropy;
        let corners = [at(0.0, 0.0), at(4.0, 0.0), at(4.0, 4.0), at(0.0, 4.0)];
        let coordinates = corners.map(|[x, y, ..]| at(x / 8.0, y));
        studio.draw_streams(Mode::Quads, &corners, &[(attribute::TEXTURE, &coordinates)]);
        [studio.pixel(0, 0)[0], studio.pixel(1, 0)[0]]
    };
    let columns = [grey(0.0), grey(1.0)];
    let one_bright_row: Vec<_> = (0..64).map(|texel| grey(if texel / 8 == 6 { 1.0 } else { 0.0 })).collect();
    let byte = |value: f32| (value * 255.0).round() / 255.0;
    assert_eq!(draw(&columns, 1.0), [byte(0.75); 2], "level 3");
    assert_eq!(draw(&columns, 4.0), [byte(0.25); 2], "level 1");
    assert_eq!(draw(&columns, 16.0), [0.0, 1.0]);
    assert_eq!(draw(&one_bright_row, 16.0), [byte(0.125); 2]);
}

/// `evaluate` in GLSL 3.30.
fn evaluate_modern(studio: &mut Studio, sampler: &str, expression: &str) -> [f32; 4] {
    let fragment = format!("uniform {sampler} map; out vec4 colour; void main() {{ colour = vec4({expression}); }}");
    studio.use_program(["", "", &fragment], &[]);
    studio.cover_with(0.0, 0.0, 1.0);
    studio.pixel(0, 0)
}

fn unclamped() -> Studio {
    Studio::with_formats([1, 1], gl::RGBA32F, gl::DEPTH24_STENCIL8)
}

#[test]
fn integers_are_fetched_exactly_and_are_zero_outside_the_texture() {
    let mut studio = unclamped();
    let mut texels = image(gl::RG16F, [2, 1, 1], [0; 3], &[[0.0; 4]]);
    texels.format = format(gl::RG16I);
    texels.bytes.copy_from_slice(bytemuck::cast_slice(&[-32768i16, 7, -1, 32767]));
    let parameters = studio.set_image(0, Target::D1, [0, 0], texels);
    (parameters.min_filter, parameters.mag_filter) = (Filter::Nearest, Filter::Nearest);
    for (expression, expected) in [
        ("texelFetch(map, 1, 0)", [-1.0, 32767.0, 0.0, 1.0]),
        ("texture(map, 0.25)", [-32768.0, 7.0, 0.0, 1.0]),
        ("textureOffset(map, 0.25, 3)", [-1.0, 32767.0, 0.0, 1.0]),
        ("texelFetch(map, 2, 0).rg, texelFetch(map, -1, 0).rg", [0.0; 4]),
        ("texelFetch(map, 0, 1).rg, texelFetch(map, 0, -9).rg", [0.0; 4]),
    ] {
        assert_eq!(evaluate_modern(&mut studio, "isampler1D", expression), expected, "{expression}");
    }
    assert_eq!(evaluate_modern(&mut studio, "usampler2D", "texture(map, vec2(0))"), [0.0, 0.0, 0.0, 1.0]);
}

#[test]
fn sizes_halve_with_the_level_but_layers_do_not() {
    let mut studio = unclamped();
    studio.set_image(0, Target::Array2D, [0, 0], image(gl::R8, [13, 2, 5], [0; 3], &[[0.0; 4]]));
    assert_eq!(evaluate_modern(&mut studio, "sampler2DArray", "textureSize(map, 2), 0"), [3.0, 1.0, 5.0, 0.0]);
}

#[test]
fn a_seamless_cube_map_is_continuous_across_every_edge_and_corner() {
    let (mut studio, random) = (unclamped(), &mut Random(5));
    for face in 0..6 {
        let texels: Vec<_> = (0..9).map(|_| grey(random.unit())).collect();
        studio.set_image(0, Target::Cube, [face, 0], image(gl::R32F, [3, 3, 1], [0; 3], &texels));
    }
    let mut greatest_jump = |is_seamless| {
        studio.state.seamless_cube_maps = is_seamless;
        let mut greatest = 0f32;
        for (axis, signs, along) in
            (0..3).flat_map(|axis| (0..4).flat_map(move |signs| [-0.9999, -0.8, 0.3].map(|along| (axis, signs, along))))
        {
            let [on_one_face, on_the_other] = [[1.0, 0.99999], [0.99999, 1.0]].map(|[first, second]| {
                let sign = |bit: usize| if signs >> bit & 1 == 0 { 1.0 } else { -1.0 };
                let mut direction = [along, first * sign(0), second * sign(1)];
                direction.rotate_right(axis);
                format!("texture(map, vec3({:?}, {:?}, {:?})).r", direction[0], direction[1], direction[2])
            });
            greatest = greatest
                .max(evaluate_modern(&mut studio, "samplerCube", &format!("abs({on_one_face} - {on_the_other})"))[0]);
        }
        greatest
    };
    assert!(greatest_jump(true) < 1e-3);
    assert!(greatest_jump(false) > 0.3);
}
