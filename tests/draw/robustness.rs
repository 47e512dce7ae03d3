//! Random scenes: the same picture at every vector level and thread count, and no failure whatever the values.

use crate::studio::*;
use glam::Vec4;
use strandgl::draw::state::*;
use strandgl::draw::{Mode, PixelRow, WindowVertex, attribute};
use strandgl::gl::{self, Enum};
use strandgl::objects::texture::{Compare, Filter, Target, Wrap};
use strandgl::pixel::simd;

const HOSTILE: [f32; 9] = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e30, 3e9, 1e-40, 0.0, -70000.0];

const VERTEX_SHADER: &str = "
    uniform sampler2D map;
    varying vec4 at;
    void main() {
        at = gl_MultiTexCoord0 + texture2DLod(map, gl_Normal.xy, gl_Normal.z);
        gl_FrontColor = gl_Color;
        gl_Position = ftransform();
    }";

/// With divergent loops, derivatives in a branch, and indices that go wild with the coordinates.
const FRAGMENT_SHADER: &str = "
    uniform sampler2D map;
    varying vec4 at;
    void main() {
        vec4 terms[3] = vec4[](gl_Color, sin(at), fwidth(at));
        for (int step = 0; step < 3 && float(step) < at.z; step++) {
            terms[int(at.w)] += texture2D(map, at.xy * terms[step].xy, at.w) / 4.0;
        }
        if (at.x > 2.0) discard;
        gl_FragColor = terms[0] * pow(abs(terms[1]), terms[2]);
    }";

struct Painter {
    random: Random,
    is_hostile: bool,
    studio: Studio,
}

impl Painter {
    fn paint(seed: u64, is_hostile: bool, threads: usize) -> Studio {
        let mut random = Random(seed);
        let colour = random.pick(&[gl::RGBA8, gl::RGBA8, gl::RGB8, gl::RGBA16]);
        let mut studio =
            Studio::with_formats([131, 101], colour, random.pick(&[gl::DEPTH24_STENCIL8, gl::DEPTH32F_STENCIL8]));
        if random.one_in(3) {
            studio = studio.with_samples();
        }
        studio.renderer.max_threads = Some(threads);
        studio.clear([0.2, 0.4, 0.6, 0.8], 1.0, 1);
        let mut painter = Self { random, is_hostile, studio };
        (0..2).for_each(|unit| painter.choose_texture(unit));
        for _ in 0..12 {
            painter.choose_vertex_state();
            painter.choose_fragment_state();
            painter.draw();
        }
        painter.studio.use_shaders(VERTEX_SHADER, FRAGMENT_SHADER);
        painter.draw();
        painter.studio.flush();
        painter.studio
    }

    fn float(&mut self, low: f32, high: f32) -> f32 {
        let is_hostile = self.is_hostile && self.random.one_in(8);
        if is_hostile { self.random.pick(&HOSTILE) } else { low + (high - low) * self.random.unit() }
    }

    fn vectors(&mut self, count: usize, low: f32, high: f32) -> Vec<[f32; 4]> {
        (0..count).map(|_| [(); 4].map(|()| self.float(low, high))).collect()
    }

    fn position(&mut self) -> [f32; 4] {
        [self.float(-30.0, 160.0), self.float(-30.0, 130.0), self.float(-1.1, 1.1), self.float(0.6, 1.6)]
    }

    /// One of the `count` enum values from `first` on.
    fn choose<T: Enum>(&mut self, first: u32, count: usize) -> T {
        T::from_gl(first + self.random.below(count) as u32).unwrap()
    }

    fn choose_texture(&mut self, unit: usize) {
        let target = self.random.pick(&[Target::D1, Target::D2, Target::D2, Target::D3, Target::Cube]);
        let name = self.random.pick(&[gl::RGBA8, gl::RGB8, gl::LUMINANCE8_ALPHA8, gl::SRGB8, gl::RGBA16F]);
        let (texels, border) = (self.vectors(37, 0.0, 1.0), self.random.below(2));
        let filter = self.random.pick(&[Filter::Nearest, Filter::NearestMipmapLinear, Filter::LinearMipmapNearest]);
        let wrap =
            [(); 3].map(|()| self.random.pick(&[Wrap::Repeat, Wrap::Clamp, Wrap::MirroredRepeat, Wrap::ClampToBorder]));
        let anisotropy = self.random.pick(&[1.0, 5.5]);
        let limits = (self.float(-2.0, 0.5), self.float(1.0, 5.0), self.float(-1.0, 3.0));
        let border: [usize; 3] = std::array::from_fn(|axis| if axis < target.axes() { border } else { 0 });
        for (level, face) in (0..3).flat_map(|level| (0..target.faces()).map(move |face| (level, face))) {
            let size =
                std::array::from_fn(|axis| if axis < target.axes() { (6 >> level) + 2 * border[axis] } else { 1 });
            let parameters =
                self.studio.set_image(unit, target, [face, level], image(name, size, border, &texels[face..]));
            (parameters.min_filter, parameters.wrap, parameters.max_anisotropy) = (filter, wrap, anisotropy);
            (parameters.min_lod, parameters.max_lod, parameters.lod_bias) = limits;
        }
    }

    fn choose_vertex_state(&mut self) {
        let mut state = self.studio.state.clone();
        (state.lighting.enabled, state.lighting.two_side) = (self.random.one_in(2), self.random.one_in(2));
        (state.lighting.colour_material.enabled, state.lighting.lights[0].enabled) = (true, true);
        state.lighting.lights[0].position = self.position().into();
        state.lighting.materials[FRONT] =
            Material { specular: Vec4::ONE, shininess: self.float(0.0, 20.0), ..Default::default() };
        state.lighting.shade_model = self.choose(gl::FLAT, 2);
        state.units[1].generation[0].enabled = self.random.one_in(2);
        state.units[1].generation[0].mode = TexGenMode::SphereMap;
        state.transform.clip_planes[0] = self.vectors(1, -0.3, 1.0)[0].into();
        (state.transform.clip_plane_enabled[0], state.transform.depth_clamp) =
            (self.random.one_in(3), self.random.one_in(3));
        (state.point.size, state.line.width) = (self.float(0.5, 20.0), self.float(0.5, 8.0));
        state.point.attenuation[1] = self.float(0.0, 0.01);
        [state.point.smooth, state.line.smooth, state.polygon.smooth, state.line.stipple] =
            [(); 4].map(|()| self.random.one_in(4));
        state.line.stipple_pattern = 0x3f15;
        state.polygon.modes[BACK] = self.choose(gl::POINT, 3);
        (state.polygon.offset_fill, state.polygon.offset_factor) = (true, self.float(-2.0, 2.0));
        if self.is_hostile {
            let mut corner = || self.random.pick(&[0, 0, 0, -8000, i32::MIN, i32::MAX]);
            let (x, y) = (corner(), corner());
            state.viewports[0].cover(Rectangle {
                x,
                y,
                width: self.random.pick(&[0, 131, 131, i32::MAX]),
                height: 101,
            });
        }
        self.studio.state = state;
    }

    fn choose_fragment_state(&mut self) {
        let mut state = self.studio.state.clone();
        state.units[1].environment.mode =
            self.random.pick(&[EnvironmentMode::Add, EnvironmentMode::Decal, EnvironmentMode::Combine]);
        (state.fog.enabled, state.fog.density) = (self.random.one_in(2), self.float(0.0, 2.0));
        state.colour.alpha_test =
            AlphaTest { enabled: self.random.one_in(3), function: Compare::Greater, reference: 0.1 };
        (state.depth.enabled, state.stencil.enabled) = (self.random.one_in(2), self.random.one_in(3));
        state.stencil.faces[FRONT].depth_fail = StencilOp::Increment;
        (state.multisample.alpha_to_coverage, state.seamless_cube_maps) =
            (self.random.one_in(3), self.random.one_in(2));
        state.colour.blend.enabled[0] = self.random.one_in(2);
        state.colour.blend.rgb.source = self.choose(gl::SRC_COLOR, 9);
        state.colour.blend.rgb.destination = self.choose(gl::SRC_COLOR, 8);
        self.studio.state = state;
    }

    fn draw(&mut self) {
        let (mode, positions): (Mode, Vec<_>) =
            (self.choose(gl::POINTS, 14), (0..12).map(|_| self.position()).collect());
        let (colours, others) = (self.vectors(12, 0.0, 1.0), self.vectors(12, -2.0, 3.0));
        let streams = [attribute::NORMAL, attribute::TEXTURE, attribute::TEXTURE + 1].map(|index| (index, &others[..]));
        self.studio.draw_streams(mode, &positions, &[&streams[..], &[(attribute::COLOUR, &colours)]].concat());

        let raster = WindowVertex { position: self.position().into(), ..WindowVertex::default() };
        let zoom = [self.float(-4.0, 4.0), self.float(-4.0, 4.0)];
        let row =
            self.random.pick(&[PixelRow::Colour(&colours), PixelRow::Depth(&others[0]), PixelRow::Stencil(&[1, 2])]);
        self.studio.with_inputs(|renderer, inputs| {
            renderer.draw_pixels(inputs, &raster, zoom, [3, 1], row);
            renderer.bitmap(inputs, &raster, zoom, 43, &[0x5a; 18]).unwrap();
        });
    }
}

#[test]
fn pictures_do_not_depend_on_the_vector_level_or_the_thread_count() {
    for seed in 0..24 {
        let expected = Painter::paint(seed, false, 1);
        assert!(expected.renderer.samples_passed() > 1000, "seed {seed} draws too little to tell");
        simd::for_each_level(|level| {
            let actual = Painter::paint(seed, false, usize::MAX);
            assert!(actual.colour.bytes[..] == expected.colour.bytes[..], "colour differs for seed {seed} at {level}");
            assert!(actual.depth.bytes[..] == expected.depth.bytes[..], "depth differs for seed {seed} at {level}");
            assert_eq!(actual.renderer.samples_passed(), expected.renderer.samples_passed());
        });
    }
}

#[test]
fn hostile_values_leave_the_renderer_working() {
    for seed in 0..400 {
        let mut studio = Painter::paint(seed, true, 2);
        studio.state = Studio::new(131, 101).state;
        studio.program = None;
        studio.cover([0.0, 1.0, 0.0, 1.0], 0.0);
        assert_eq!(studio.pixel(130, 100), [0.0, 1.0, 0.0, 1.0], "seed {seed}");
    }
}
