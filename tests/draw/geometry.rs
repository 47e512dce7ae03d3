//! Vertex input, lighting, coordinate generation and clipping, with values worked out from the specification.

use crate::studio::*;
use glam::{Mat4, Vec3, Vec4};
use strandgl::draw::state::*;
use strandgl::draw::*;
use strandgl::gl::Enum;

/// The raster position of `position`, seen through identity matrices.
fn shade(state: &State, position: [f32; 4], normal: Vec3) -> WindowVertex {
    let mut vertex = INITIAL_ATTRIBUTES;
    (vertex[attribute::POSITION], vertex[attribute::NORMAL]) = (position.into(), normal.extend(1.0));
    Studio::in_state(state).with_inputs(|renderer, inputs| renderer.raster_position(inputs, &vertex)).unwrap()
}

fn lit() -> State {
    let mut state = State::default();
    (state.lighting.enabled, state.lighting.lights[0].enabled) = (true, true);
    state
}

#[test]
fn a_distant_light_gives_diffuse_and_separate_specular() {
    let mut state = lit();
    state.lighting.colour_control = ColourControl::SeparateSpecular;
    (state.lighting.materials[FRONT].specular, state.lighting.materials[FRONT].shininess) = (Vec4::X, 3.0);
    let vertex = shade(&state, at(0.0, 0.0), Vec3::new(0.6, 0.0, 0.8));
    assert!(vertex.colour.abs_diff_eq(Vec4::new(0.68, 0.68, 0.68, 1.0), 1e-5), "{vertex:?}");
    assert!(vertex.secondary_colour.abs_diff_eq(Vec4::new(0.512, 0.0, 0.0, 1.0), 1e-5), "{vertex:?}");
}

#[test]
fn a_spotlight_attenuates_and_cuts_off() {
    let mut state = lit();
    let light = &mut state.lighting.lights[0];
    (light.position, light.attenuation) = (Vec4::new(3.0, 0.0, 4.0, 1.0), [0.5, 0.1, 0.04]);
    (light.spot_exponent, light.spot_cutoff) = (2.0, 40.0);
    assert!((shade(&state, at(0.0, 0.0), Vec3::Z).colour.x - (0.04 + 0.5 * 0.64 * 0.8 * 0.8)).abs() < 1e-5);
    assert!((shade(&state, at(-1.0, 0.0), Vec3::Z).colour.x - 0.04).abs() < 1e-5);
}

#[test]
fn a_light_with_a_vanishing_w_is_distant() {
    let mut state = lit();
    state.lighting.lights[0].position.w = 1e-40;
    assert!((shade(&state, at(0.0, 0.0), Vec3::Z).colour.x - 0.84).abs() < 1e-5);
}

#[test]
fn normals_follow_the_inverse_transpose_and_rescale() {
    let mut state = lit();
    state.transform.modelview = Mat4::from_scale(Vec3::splat(4.0));
    assert!((shade(&state, at(0.0, 0.0), Vec3::Z).colour.x - 0.24).abs() < 1e-5);
    state.transform.rescale_normal = true;
    assert!((shade(&state, at(0.0, 0.0), Vec3::Z).colour.x - 0.84).abs() < 1e-5);
}

#[test]
fn sphere_mapping_goes_through_the_texture_matrix() {
    let mut state = State::default();
    for generation in &mut state.units[3].generation[..2] {
        (generation.enabled, generation.mode) = (true, TexGenMode::SphereMap);
    }
    state.units[3].matrix = Mat4::from_translation(Vec3::Y);
    let vertex = shade(&state, [0.0, 0.0, -0.5, 1.0], Vec3::new(0.6, 0.0, 0.8));
    assert!(vertex.texture[3].abs_diff_eq(Vec4::new(0.8, 1.5, 0.0, 1.0), 1e-6), "{vertex:?}");
}

#[test]
fn back_faces_take_the_back_material() {
    let mut studio = Studio::new(4, 4);
    studio.state.lighting = Lighting { two_side: true, ..lit().lighting };
    studio.state.lighting.materials[BACK].diffuse = Vec4::new(0.0, 0.5, 0.0, 0.25);
    studio.state.polygon.front_face = Winding::Clockwise;
    studio.current[attribute::NORMAL] = Vec4::NEG_Z;
    studio.cover([1.0; 4], 0.0);
    assert_close(studio.pixel(1, 1), [0.04, 0.54, 0.04, 0.25]);
}

#[test]
fn materials_change_between_vertices() {
    let mut studio = Studio::new(4, 1);
    studio.state.lighting.enabled = true;
    let glowing =
        |vertex, emission| MaterialChange { vertex, materials: [Material { emission, ..Material::default() }; 2] };
    let (positions, changes) = ([0.5, 1.5, 2.5, 3.5].map(|x| at(x, 0.5)), [glowing(1, Vec4::X), glowing(3, Vec4::Y)]);
    let mut vertices = Vertices { streams: [None; _], current: &INITIAL_ATTRIBUTES, material_changes: &changes };
    vertices.streams[attribute::POSITION] = stream(&positions);
    studio.submit(&Draw::new(&vertices, &[Run { mode: Mode::Points, first: 0, count: 4 }]));
    for (x, [red, green]) in [[0.04, 0.04], [1.0, 0.04], [1.0, 0.04], [0.04, 1.0]].into_iter().enumerate() {
        assert_close(studio.pixel(x, 0), [red, green, 0.04, 1.0]);
    }
}

#[test]
fn a_clipped_flat_polygon_keeps_the_colour_of_its_lost_vertex() {
    let mut studio = Studio::new(8, 2);
    studio.state.lighting.shade_model = ShadeModel::Flat;
    (studio.state.transform.clip_planes[5], studio.state.transform.clip_plane_enabled[5]) =
        (Vec4::new(-1.0, 0.0, 0.0, 3.0), true);
    let colours = [[0.0; 4], [0.0; 4], [1.0, 0.5, 0.0, 1.0]];
    studio.draw_streams(
        Mode::Triangles,
        &[at(0.0, -9.0), at(0.0, 9.0), at(9.0, 1.0)],
        &[(attribute::COLOUR, &colours)],
    );
    assert_eq!(studio.picture(), ["###.....", "###....."]);
    assert_close(studio.pixel(0, 0), colours[2]);
}

#[test]
fn colours_are_interpolated_with_perspective() {
    let mut studio = Studio::new(3, 1);
    let positions = [at(0.0, 0.0), at(0.0, 1.0), [9.0, 0.0, 0.0, 3.0], [9.0, 3.0, 0.0, 3.0]];
    studio.draw_streams(
        Mode::TriangleStrip,
        &positions,
        &[(attribute::COLOUR, &[[0.0; 4], [0.0; 4], [1.0; 4], [1.0; 4]])],
    );
    assert_close(studio.pixel(1, 0), [0.25; 4]);
}

#[test]
fn indices_past_a_stream_read_zeros() {
    let shorts: [i16; 4] = [1, -1, -1, 1];
    let bytes = bytemuck::cast_slice(&shorts);
    let mut vertices = Vertices { streams: [None; _], current: &INITIAL_ATTRIBUTES, material_changes: &[] };
    vertices.streams[attribute::POSITION] =
        Some(Stream { bytes, stride: 4, components: 2, scalar: Scalar::I16, ..Stream::of_vectors(&[]) });
    let indices = Some(Indices { bytes: bytemuck::cast_slice(&[1, u32::MAX, 0]), kind: IndexType::U32 });
    let draw = Draw { indices, ..Draw::new(&vertices, &[Run { mode: Mode::Points, first: 0, count: 1000 }]) };
    let mut state = State::default();
    state.viewports[0].cover(Rectangle { x: 10, y: 20, width: 4, height: 2 });
    let mut seen = Vec::new();
    Studio::in_state(&state).capture(&draw, &mut |primitive| match primitive {
        Primitive::Point(point) => seen.push(point.position.to_array()),
        other => panic!("{other:?}"),
    });
    assert_eq!(seen, [[10.0, 22.0, 0.5, 1.0], [12.0, 21.0, 0.5, 1.0], [14.0, 20.0, 0.5, 1.0]]);
}

#[test]
fn long_runs_give_the_same_primitives_with_and_without_indices() {
    let positions: Vec<_> =
        (0..1000).map(|index| at(index as f32 / 1024.0, (index * 37 % 100) as f32 / 128.0)).collect();
    let mut vertices = Vertices { streams: [None; _], current: &INITIAL_ATTRIBUTES, material_changes: &[] };
    vertices.streams[attribute::POSITION] = stream(&positions);
    let numbers: Vec<u16> = (0..1000).collect();
    let (state, indices) =
        (Studio::new(512, 512).state, Indices { bytes: bytemuck::cast_slice(&numbers), kind: IndexType::U16 });
    let state = State { transform: Transform::default(), ..state };
    for (mode, primitives) in (0..).map_while(Mode::from_gl).zip([990, 494, 990, 988, 329, 986, 986, 494, 984, 986]) {
        let runs = [Run { mode, first: 3, count: 253 }, Run { mode, first: 260, count: 737 }];
        let [direct, indexed] = [None, Some(indices)].map(|indices| {
            let mut seen = Vec::new();
            let draw = Draw { indices, ..Draw::new(&vertices, &runs) };
            Studio::in_state(&state).capture(&draw, &mut |primitive| {
                seen.push(match primitive {
                    Primitive::Point(point) => vec![*point],
                    Primitive::Line { ends, .. } => ends.to_vec(),
                    Primitive::Polygon(corners) => corners.to_vec(),
                });
            });
            seen
        });
        assert_eq!(direct.len(), primitives, "{mode:?}");
        assert!(direct == indexed, "{mode:?}");
    }
}

#[test]
fn a_draw_larger_than_a_scene_resumes_where_it_stopped() {
    let mut studio = Studio::new(8, 8);
    studio.draw(Mode::Points, &vec![at(1.5, 1.5); 200_001]);
    assert!(studio.renderer.samples_passed() > 0, "the scene should have been flushed on the way");
    studio.flush();
    assert_eq!(studio.renderer.samples_passed(), 200_001);
}
