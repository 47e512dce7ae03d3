//! A renderer with a framebuffer and textures, whose coordinates start out as those of the window.

use glam::{Mat4, Vec3, Vec4};
use strandgl::draw::state::{MAX_TEXTURE_UNITS, Rectangle};
use strandgl::draw::*;
use strandgl::gl::{self, Features, Version};
use strandgl::glsl::{self, LinkOptions, Linked};
use strandgl::objects::texture::{DepthMode, Filter, Parameters, Target};
use strandgl::objects::{Handle, Image, Key, Texture, UniformValues};
use strandgl::pixel::{self, InternalFormat};
use strandgl::shader::Stage;

pub struct Studio {
    pub state: State,
    pub current: Attributes,
    pub renderer: Renderer,
    pub colour: Image,
    pub depth: Image,
    pub program: Option<Linked>,
    textures: Vec<Bindings>,
    key: Key,
}

pub fn format(name: u32) -> &'static InternalFormat {
    InternalFormat::lookup(name).unwrap()
}

pub fn stream(values: &[[f32; 4]]) -> Option<Stream<'_>> {
    let bytes = bytemuck::cast_slice(values);
    Some(Stream { bytes, ..Stream::of_vectors(&[]) })
}

pub fn at(x: f32, y: f32) -> [f32; 4] {
    [x, y, 0.0, 1.0]
}

pub fn grey(value: f32) -> [f32; 4] {
    [value, value, value, 1.0]
}

#[track_caller]
pub fn assert_close(actual: [f32; 4], expected: [f32; 4]) {
    assert!(Vec4::from(actual).abs_diff_eq(expected.into(), 1.01 / 255.0), "{actual:?} is not {expected:?}");
}

impl Studio {
    pub fn new(width: usize, height: usize) -> Self {
        Self::with_formats([width, height], gl::RGBA8, gl::DEPTH24_STENCIL8)
    }

    pub fn in_state(state: &State) -> Self {
        Self { state: state.clone(), ..Self::new(1, 1) }
    }

    pub fn with_formats([width, height]: [usize; 2], colour: u32, depth: u32) -> Self {
        let mut state = State::default();
        state.viewports[0].cover(Rectangle { x: 0, y: 0, width: width as i32, height: height as i32 });
        state.transform.projection = Mat4::from_translation(Vec3::new(-1.0, -1.0, 0.0))
            * Mat4::from_scale(Vec3::new(2.0 / width as f32, 2.0 / height as f32, 1.0));
        let key = Key::new();
        let texture = |target| Handle::new(key.cell(Texture::new(0, target, DepthMode::Luminance)));
        let textures = (0..MAX_TEXTURE_UNITS).map(|_| Target::ALL.map(texture)).collect();
        let [colour, depth] = [colour, depth].map(|name| Image::new(format(name), [width, height, 1], [0; 3]).unwrap());
        Self {
            state,
            current: INITIAL_ATTRIBUTES,
            renderer: Renderer::default(),
            colour,
            depth,
            program: None,
            textures,
            key,
        }
    }

    pub fn with_samples(mut self) -> Self {
        for image in [&mut self.colour, &mut self.depth] {
            *image = Image::with_samples(image.format, image.size, true).unwrap();
        }
        self
    }

    /// Draws with these shaders of GLSL 1.20 from now on. An empty text leaves its stage to fixed function.
    #[track_caller]
    pub fn use_shaders(&mut self, vertex: &str, fragment: &str) {
        let start =
            "#version 120\n#extension GL_ARB_shader_texture_lod : enable\n#extension GL_EXT_texture_array : enable\n";
        self.link(start, [vertex, "", fragment], &[]);
    }

    /// Likewise for vertex, geometry and fragment shaders of GLSL 3.30, whose `recorded` outputs `submit` returns.
    #[track_caller]
    pub fn use_program(&mut self, texts: [&str; 3], recorded: &[&str]) {
        self.link("#version 330 compatibility\n", texts, recorded);
    }

    #[track_caller]
    fn link(&mut self, start: &str, texts: [&str; 3], recorded: &[&str]) {
        let features = Features::of_version(Version(3, 3)) | Features::LEGACY | Features::all_extensions();
        let compile = |(stage, text): (Stage, &str)| {
            let (shader, log) = glsl::compile(stage, &[start, text].map(str::as_bytes), features);
            shader.unwrap_or_else(|| panic!("{log:?}"))
        };
        let stages = [Stage::Vertex, Stage::Geometry, Stage::Fragment].into_iter().zip(texts);
        let shaders: Vec<_> = stages.filter(|(_, text)| !text.is_empty()).map(compile).collect();
        let feedback_varyings = recorded.iter().map(|&name| name.to_owned()).collect();
        let (program, log) = glsl::link(
            &shaders.iter().collect::<Vec<_>>(),
            &LinkOptions { feedback_varyings, ..LinkOptions::default() },
        );
        self.program = Some(program.unwrap_or_else(|| panic!("{log:?}")));
    }

    /// Enables `target` on `unit`, and gives it an image. `size` includes the border.
    pub fn set_image(
        &mut self,
        unit: usize,
        target: Target,
        [face, level]: [usize; 2],
        image: Image,
    ) -> &mut Parameters {
        self.state.units[unit].enabled[target as usize] = true;
        let texture = self.key.rw(&self.textures[unit][target as usize]);
        texture.set_image(face, level, image);
        texture.parameters.min_filter = Filter::Linear;
        &mut texture.parameters
    }

    pub fn with_inputs<T>(&mut self, action: impl FnOnce(&mut Renderer, &Inputs) -> T) -> T {
        let holds = |channel| self.depth.format.layout.field(channel).map(|_| self.depth.format);
        let mut target = TargetFormat {
            size: [self.colour.size[0], self.colour.size[1]],
            is_multisampled: self.colour.is_multisampled,
            depth: holds(pixel::Channel::Depth),
            stencil: holds(pixel::Channel::Stencil),
            ..TargetFormat::default()
        };
        target.colour[0] = Some(self.colour.format);
        let uniforms = &self.program.as_ref().map(UniformValues::initial).unwrap_or_default();
        action(
            &mut self.renderer,
            &Inputs {
                state: &self.state,
                further_units: &[],
                shaders: Shaders::from_fn(|stage| {
                    Some(Shader { program: self.program.as_ref()?.stages[stage].as_ref()?, uniforms })
                }),
                textures: &self.textures,
                samplers: &[],
                uniform_buffers: &[],
                storage_buffers: &[],
                counter_buffers: &[],
                image_units: &[],
                recorded: self.program.as_ref().map_or(&[], |program| &program.feedback_buffers),
                condition_fails: false,
                key: &self.key,
                target: &target,
            },
        )
    }

    pub fn draw_streams(&mut self, mode: Mode, positions: &[[f32; 4]], others: &[(usize, &[[f32; 4]])]) {
        let current = self.current;
        let mut vertices = Vertices { streams: [None; _], current: &current, material_changes: &[] };
        for &(attribute, values) in others.iter().chain([&(attribute::POSITION, positions)]) {
            vertices.streams[attribute] = stream(values);
        }
        self.submit(&Draw::new(&vertices, &[Run { mode, first: 0, count: positions.len() }]));
    }

    /// Returns what transform feedback has recorded.
    pub fn submit(&mut self, draw: &Draw) -> Vec<u32> {
        let (mut progress, mut recorded) = (Progress::default(), Vec::new());
        while !self.with_inputs(|renderer, inputs| renderer.draw(inputs, draw, &mut progress)) {
            self.flush();
            recorded.append(&mut self.renderer.recorded(0).words);
        }
        recorded.append(&mut self.renderer.recorded(0).words);
        recorded
    }

    pub fn capture(&mut self, draw: &Draw, receiver: &mut dyn FnMut(Primitive)) {
        assert!(self.with_inputs(|renderer, inputs| renderer.capture(
            inputs,
            draw,
            &mut Progress::default(),
            receiver
        )));
    }

    pub fn draw(&mut self, mode: Mode, positions: &[[f32; 4]]) {
        self.draw_streams(mode, positions, &[]);
    }

    /// Covers the window at normalised depth `z`, with texture coordinates from `low` to `high` on unit 0.
    pub fn cover_with(&mut self, z: f32, low: f32, high: f32) {
        let [width, height, _] = self.colour.size.map(|side| side as f32);
        let positions = [[0.0, 0.0, z, 1.0], [width, 0.0, z, 1.0], [width, height, z, 1.0], [0.0, height, z, 1.0]];
        let coordinates = [at(low, low), at(high, low), at(high, high), at(low, high)];
        self.draw_streams(Mode::Quads, &positions, &[(attribute::TEXTURE, &coordinates)]);
    }

    pub fn cover(&mut self, colour: [f32; 4], z: f32) {
        self.current[attribute::COLOUR] = colour.into();
        self.cover_with(z, 0.0, 1.0);
    }

    pub fn clear(&mut self, colour: [f32; 4], depth: f64, stencil: u32) {
        let clear = Clear { colour: [Some(ClearColour::Float(colour)); _], depth: Some(depth), stencil: Some(stencil) };
        self.with_inputs(|renderer, inputs| renderer.clear(inputs, &clear, 0));
    }

    pub fn flush(&mut self) {
        let depth = Some(Attachment { image: &mut self.depth, origin: [0; 3] });
        let mut attachments = Attachments { depth, ..Attachments::default() };
        attachments.colour[0] = Some(Attachment { image: &mut self.colour, origin: [0; 3] });
        self.renderer.flush(attachments, &self.key);
    }

    pub fn pixel(&mut self, x: usize, y: usize) -> [f32; 4] {
        self.sample(x, y, 0)
    }

    pub fn sample(&mut self, x: usize, y: usize, sample: usize) -> [f32; 4] {
        self.flush();
        let mut colour = [[0.0; 4]];
        pixel::decode(
            self.colour.format.layout,
            self.colour.span(self.colour.at_sample([x, y, 0], sample), 1),
            &mut colour,
        );
        colour[0]
    }

    /// The rows from the top down, with `#` where there is any red.
    pub fn picture(&mut self) -> Vec<String> {
        let [width, height, _] = self.colour.size;
        let row = |y| (0..width).map(|x| if self.pixel(x, y)[0] > 0.0 { '#' } else { '.' }).collect();
        (0..height).rev().map(row).collect()
    }
}

pub fn image(name: u32, size: [usize; 3], border: [usize; 3], texels: &[[f32; 4]]) -> Image {
    let mut image = Image::new(format(name), size, border).unwrap();
    let texels: Vec<_> = texels.iter().copied().cycle().take(size.iter().product()).collect();
    if image.format.base == gl::DEPTH_COMPONENT {
        let depths: Vec<_> = texels.iter().map(|texel| texel[0]).collect();
        pixel::encode_depth(image.format.layout, &depths, &mut image.bytes);
    } else {
        pixel::encode(image.format.layout, &texels, &mut image.bytes);
    }
    image
}

/// SplitMix64, so that a seed always gives the same scene.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % limit as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    pub fn unit(&mut self) -> f32 {
        self.below(1 << 16) as f32 / (1 << 16) as f32
    }
}
