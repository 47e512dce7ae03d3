//! Where shaders meet the stages around them.

use crate::studio::*;
use glam::{Mat4, Vec3, Vec4};
use strandgl::draw::state::{BlendFactor, FogMode, ShadeModel, Winding};
use strandgl::draw::{Mode, attribute};
use strandgl::gl;
use strandgl::objects::texture::Compare;

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];

fn main_of(body: &str) -> String {
    format!("void main() {{ {body} }}")
}

#[test]
fn a_fragment_knows_its_place_and_its_side() {
    let mut studio = Studio::with_formats([8, 8], gl::RGBA32F, gl::DEPTH_COMPONENT24);
    studio.use_shaders("", &main_of("gl_FragColor = gl_FrontFacing ? gl_FragCoord : -gl_FragCoord;"));
    let corners = [[0.0, 0.0, 1.0, 2.0], [64.0, 0.0, 1.0, 2.0], [0.0, 64.0, 1.0, 2.0]];
    for (winding, sign) in [(Winding::CounterClockwise, 1.0), (Winding::Clockwise, -1.0)] {
        studio.state.polygon.front_face = winding;
        studio.draw(Mode::Triangles, &corners);
        assert_eq!(studio.pixel(5, 3), [5.5, 3.5, 0.75, 0.5].map(|value| value * sign));
    }
}

#[test]
fn a_discarded_fragment_leaves_no_depth_and_a_written_depth_is_the_one_tested() {
    let mut studio = Studio::new(3, 1);
    studio.clear([0.0; 4], 1.0, 0);
    studio.state.depth.enabled = true;
    let body = "if (gl_FragCoord.x < 1.0) discard; gl_FragDepth = gl_FragCoord.x - 1.75; gl_FragColor = gl_Color;";
    studio.use_shaders("", &main_of(body));
    studio.cover(RED, 0.0);
    studio.program = None;
    studio.cover(GREEN, 0.0);
    assert_eq!([0, 1, 2].map(|x| studio.pixel(x, 0)), [GREEN, RED, GREEN]);
    assert_eq!(studio.renderer.samples_passed(), 4);
}

#[test]
fn pixels_outside_a_shape_still_give_derivatives() {
    let mut studio = Studio::new(4, 4);
    studio.use_shaders(
        "",
        &main_of(
            "vec2 square = gl_FragCoord.xy * gl_FragCoord.xy; gl_FragColor = vec4(dFdx(square), dFdy(square)) / 8.0;",
        ),
    );
    studio.draw(Mode::Points, &[at(2.5, 1.5)]);
    assert_close(studio.pixel(2, 1), [0.75, 0.0, 0.0, 0.25]);
}

#[test]
fn a_vertex_shader_alone_feeds_flat_two_sided_colours_and_fog() {
    let mut studio = Studio::new(1, 1);
    let body =
        "gl_FrontColor = vec4(1); gl_BackColor = gl_Color * 2.0; gl_FogFragCoord = 0.5; gl_Position = ftransform();";
    studio.use_shaders(&main_of(body), "");
    (studio.state.vertex_shader.two_side, studio.state.lighting.shade_model) = (true, ShadeModel::Flat);
    (studio.state.fog.enabled, studio.state.fog.mode) = (true, FogMode::Linear);
    let clockwise = [at(0.0, 0.0), at(0.0, 4.0), at(4.0, 0.0)];
    studio.draw_streams(Mode::Triangles, &clockwise, &[(attribute::COLOUR, &[RED, RED, GREEN])]);
    assert_close(studio.pixel(0, 0), [0.0, 0.5, 0.0, 1.0]);
}

#[test]
fn a_sprite_takes_its_size_from_the_shader_and_has_coordinates() {
    let mut studio = Studio::new(4, 4);
    let vertex = main_of("gl_PointSize = 4.0; gl_Position = ftransform();");
    studio.use_shaders(&vertex, &main_of("gl_FragColor = vec4(gl_PointCoord, 0, 1);"));
    (studio.state.point.sprite, studio.state.vertex_shader.sets_point_size) = (true, true);
    studio.draw(Mode::Points, &[at(2.0, 2.0)]);
    assert_close(studio.pixel(0, 0), [0.125, 0.875, 0.0, 1.0]);
}

#[test]
fn clip_planes_cut_by_the_clip_vertex() {
    let mut studio = Studio::new(4, 1);
    studio.use_shaders(
        &main_of("gl_FrontColor = gl_Color; gl_ClipVertex = gl_Vertex - vec4(3, 0, 0, 0); gl_Position = ftransform();"),
        "",
    );
    (studio.state.transform.clip_planes[2], studio.state.transform.clip_plane_enabled[2]) = (Vec4::NEG_X, true);
    studio.cover(RED, 0.0);
    assert_eq!(studio.picture(), ["###."]);
}

#[test]
fn ftransform_gives_the_depths_of_fixed_function() {
    let mut studio = Studio::with_formats([16, 16], gl::RGBA8, gl::DEPTH_COMPONENT32F);
    studio.state.transform.modelview = Mat4::from_axis_angle(Vec3::new(0.6, 0.48, 0.64), 0.03);
    (studio.state.depth.enabled, studio.state.depth.function) = (true, Compare::Always);
    studio.cover([0.0, 0.0, 1.0, 1.0], 0.1);
    studio.flush();
    let covered = studio.renderer.samples_passed();
    studio.state.depth.function = Compare::Equal;
    studio.use_shaders(&main_of("gl_Position = ftransform();"), "");
    studio.cover(RED, 0.1);
    studio.flush();
    assert!(covered > 200);
    assert_eq!(studio.renderer.samples_passed(), 2 * covered);
}

#[test]
fn each_draw_of_a_scene_keeps_the_uniforms_that_it_had() {
    let mut studio = Studio::new(2, 1);
    studio.use_shaders(
        "",
        &format!("uniform float red; {}", main_of("gl_FragColor = gl_Fog.color + vec4(red, 0, 0, 1);")),
    );
    for (x, red, green) in [(0.5, 1f32, 0.0), (1.5, 0.0, 1.0)] {
        studio.program.as_mut().unwrap().uniform_words[0] = red.to_bits();
        studio.state.fog.colour.y = green;
        studio.draw(Mode::Points, &[at(x, 0.5)]);
    }
    assert_eq!([0, 1].map(|x| studio.pixel(x, 0)), [RED, GREEN]);
}

#[test]
fn clipping_leaves_values_without_perspective_where_they_were() {
    let mut studio = Studio::with_formats([4, 1], gl::RGBA32F, gl::DEPTH24_STENCIL8);
    let vertex = "noperspective out float x; flat out int id;
        void main() { x = gl_Vertex.x / gl_Vertex.w; id = -gl_VertexID; gl_ClipDistance[5] = 5.0 - gl_Vertex.x; gl_Position = ftransform(); }";
    let fragment =
        "noperspective in float x; flat in int id; void main() { gl_FragColor = vec4(x, id, gl_PrimitiveID, 1); }";
    studio.use_program([vertex, "", fragment], &[]);
    studio.state.transform.clip_plane_enabled[5] = true;
    studio.draw(
        Mode::Triangles,
        &[at(0.0, 0.0), at(0.0, 0.0), at(0.0, 0.0), at(0.0, -9.0), at(0.0, 9.0), [16.0, 2.0, 0.0, 4.0]],
    );
    assert_eq!(studio.picture(), ["###."]);
    assert_close(studio.pixel(2, 0), [2.5, -5.0, 1.0, 1.0]);
}

#[test]
fn the_second_source_takes_part_in_blending() {
    for colour_format in [gl::RGBA8, gl::RGBA16] {
        let mut studio = Studio::with_formats([1, 1], colour_format, gl::DEPTH24_STENCIL8);
        let fragment =
            "layout(location = 0, index = 0) out vec4 first; layout(location = 0, index = 1) out vec4 second;
            void main() { first = vec4(1); second = vec4(0.2, 0.4, 7, 0.75); }";
        studio.use_program(["", "", fragment], &[]);
        studio.clear([0.8, 0.0, 0.0, 0.0], 1.0, 0);
        let blend = &mut studio.state.colour.blend;
        (blend.rgb.source, blend.rgb.destination) = (BlendFactor::SecondColour, BlendFactor::OneMinusSecondAlpha);
        blend.enabled[0] = true;
        studio.cover_with(0.0, 0.0, 1.0);
        assert_close(studio.pixel(0, 0), [0.4, 0.4, 1.0, 1.0]);
    }
}

#[test]
fn fog_of_no_depth_has_an_infinite_scale_but_leaves_fixed_function_finite() {
    let mut studio = Studio::with_formats([1, 1], gl::RGBA32F, gl::DEPTH_COMPONENT24);
    (studio.state.fog.enabled, studio.state.fog.mode, studio.state.fog.start) = (true, FogMode::Linear, 1.0);
    studio.cover(RED, 0.0);
    assert_eq!(studio.pixel(0, 0), RED);
    studio.use_shaders("", &main_of("gl_FragColor = vec4(gl_Fog.scale);"));
    studio.cover(RED, 0.0);
    assert_eq!(studio.pixel(0, 0), [f32::INFINITY; 4]);
}
