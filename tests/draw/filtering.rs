//! Textures of bytes are sampled in a way of their own. They must give what the same texels do as floats.

use crate::studio::*;
use strandgl::gl;
use strandgl::objects::texture::{Filter, Target, Wrap};
use strandgl::pixel::simd;

const SIZE: [usize; 2] = [24, 14];

/// Each format of bytes, and the one of floats that has its channels.
const TWINS: [(u32, u32); 8] = [
    (gl::RGBA8, gl::RGBA32F),
    (gl::RGB8, gl::RGB32F),
    (gl::RG8, gl::RG32F),
    (gl::R8, gl::R32F),
    (gl::ALPHA8, gl::ALPHA32F_ARB),
    (gl::LUMINANCE8, gl::LUMINANCE32F_ARB),
    (gl::LUMINANCE8_ALPHA8, gl::LUMINANCE_ALPHA32F_ARB),
    (gl::INTENSITY8, gl::INTENSITY32F_ARB),
];

#[derive(Debug)]
struct Case {
    axes: usize,
    size: [usize; 3],
    /// The same for every level, and repeated as often as it takes.
    texels: Vec<[f32; 4]>,
    wrap: [Wrap; 3],
    min_filter: Filter,
    mag_filter: Filter,
    /// Of the pixel's `place`.
    colour: String,
}

impl Case {
    fn plain(texels: Vec<[f32; 4]>, filter: Filter, colour: &str) -> Self {
        let (size, wrap) = ([texels.len(), 1, 1], [Wrap::Repeat; 3]);
        Self { axes: 1, size, texels, wrap, min_filter: filter, mag_filter: filter, colour: colour.to_owned() }
    }

    fn random(random: &mut Random, [min_filter, mag_filter]: [Filter; 2]) -> Self {
        let axes = 1 + random.below(3);
        let mut each_axis = |make: fn(&mut Random) -> String| (0..axes).map(|_| make(random)).collect::<Vec<_>>();
        let coordinates = each_axis(|random| {
            let scale = random.pick(&[0.02, 0.1, 0.5]);
            let [x, y, start] = [scale, scale, 3.0].map(|range| (random.unit() - 0.5) * range);
            format!("place.x * {x:?} + place.y * {y:?} + {start:?}")
        });
        let offsets = each_axis(|random| (random.below(16) as i32 - 8).to_string());
        let [float, int] = [["float", "int"], ["vec2", "ivec2"], ["vec3", "ivec3"]][axes - 1];
        let lookup = match random.one_in(3) {
            true => format!("textureOffset(map, {float}({}), {int}({}))", coordinates.join(","), offsets.join(",")),
            false => format!("texture(map, {float}({}))", coordinates.join(",")),
        };
        Self {
            axes,
            size: std::array::from_fn(|axis| if axis < axes { random.pick(&[1, 2, 3, 5, 8, 16]) } else { 1 }),
            texels: (0..97).map(|_| [(); 4].map(|()| random.below(256) as f32 / 255.0)).collect(),
            wrap: [(); 3].map(|()| random.pick(&[Wrap::Repeat, Wrap::ClampToEdge])),
            min_filter,
            mag_filter,
            colour: format!("{lookup}.{}", random.pick(&["rgba", "rgba", "rgbb", "gggg", "aarr"])),
        }
    }

    /// The channels of every pixel.
    fn draw(&self, format: u32) -> Vec<f32> {
        let mut studio = Studio::with_formats(SIZE, gl::RGBA32F, gl::DEPTH24_STENCIL8);
        let target = [Target::D1, Target::D2, Target::D3][self.axes - 1];
        for level in 0..=self.size.iter().max().unwrap().ilog2() as usize {
            let image = image(format, self.size.map(|size| (size >> level).max(1)), [0; 3], &self.texels);
            let parameters = studio.set_image(0, target, [0, level], image);
            (parameters.min_filter, parameters.mag_filter) = (self.min_filter, self.mag_filter);
            parameters.wrap = self.wrap;
        }
        let main = format!("void main() {{ vec2 place = gl_FragCoord.xy; colour = {}; }}", self.colour);
        studio.use_program(["", "", &format!("uniform sampler{}D map; out vec4 colour; {main}", self.axes)], &[]);
        studio.cover_with(0.0, 0.0, 1.0);
        (0..SIZE[0] * SIZE[1]).flat_map(|pixel| studio.pixel(pixel % SIZE[0], pixel / SIZE[0])).collect()
    }

    fn draw_at_every_level(&self, format: u32) -> Vec<f32> {
        let mut first = None;
        simd::for_each_level(|level| {
            let picture = self.draw(format);
            assert!(*first.get_or_insert_with(|| picture.clone()) == picture, "{self:?} differs at {level}");
        });
        first.unwrap()
    }
}

fn compare_with_floats(seed: u64, filters: &[[Filter; 2]], tolerance: f32) {
    let random = &mut Random(seed);
    for _ in 0..200 {
        let (filters, (bytes, floats)) = (random.pick(filters), random.pick(&TWINS));
        let case = Case::random(random, filters);
        for (actual, expected) in case.draw_at_every_level(bytes).into_iter().zip(case.draw(floats)) {
            assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} in {bytes:#x}: {case:?}");
        }
    }
}

#[test]
fn the_nearest_texel_is_exact() {
    let minified = [Filter::Nearest, Filter::Nearest, Filter::NearestMipmapNearest, Filter::NearestMipmapLinear];
    compare_with_floats(1, &minified.map(|filter| [filter, Filter::Nearest]), 0.0);
}

#[test]
fn linear_filtering_is_within_a_twentieth_of_a_step() {
    let minified = [Filter::Linear, Filter::Linear, Filter::LinearMipmapLinear, Filter::NearestMipmapLinear];
    compare_with_floats(2, &minified.map(|filter| [filter, Filter::Linear]), 0.05 / 255.0);
}

#[test]
fn every_byte_is_read_as_a_quotient_of_255() {
    let texels: Vec<_> = (0..256).map(|byte| [0, 1, 2, 3].map(|more| ((byte + more) % 256) as f32 / 255.0)).collect();
    let lookup = format!("texture(map, (place.x + (place.y - 0.5) * {}.0) / 256.0)", SIZE[0]);
    let picture = Case::plain(texels.clone(), Filter::Nearest, &lookup).draw_at_every_level(gl::RGBA8);
    assert_eq!(&picture[..4 * 256], texels.as_flattened());
}

#[test]
fn filtering_leaves_black_and_white_exact() {
    let random = &mut Random(3);
    for _ in 0..20 {
        let case = Case { texels: vec![[1.0, 0.0, 1.0, 0.0]], ..Case::random(random, [Filter::Linear; 2]) };
        assert!(case.draw(gl::RGBA8).iter().all(|&channel| channel == 0.0 || channel == 1.0), "{case:?}");
    }
}

#[test]
fn a_coordinate_that_is_huge_or_no_number_reads_within_the_image() {
    let random = &mut Random(4);
    for bits in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, f32::MIN, -1e-30, 3e9].map(f32::to_bits) {
        for filter in [Filter::Nearest, Filter::Linear].repeat(6) {
            let case = Case { texels: vec![[1.0; 4]], ..Case::random(random, [filter; 2]) };
            let kind = ["float", "vec2", "vec3"][case.axes - 1];
            let case = Case { colour: format!("texture(map, {kind}(uintBitsToFloat({bits}u)))"), ..case };
            assert!(case.draw_at_every_level(gl::RGB8).iter().all(|&channel| channel == 1.0), "{case:?}");
        }
    }
}

#[test]
fn a_tap_of_no_weight_adds_nothing_even_if_it_is_infinite() {
    let texels = vec![[f32::INFINITY; 4], [0.5; 4]];
    let case = Case::plain(texels, Filter::Nearest, "texture(map, 0.25) * 0.0 + texture(map, 0.75)");
    assert_eq!(case.draw(gl::RGBA32F)[..4], [0.5; 4]);
}

#[test]
fn lookups_may_follow_each_other_or_depend_on_each_other() {
    // Each texel holds the place of the next.
    let texels = (0..8).map(|texel| [((texel + 1) % 8) as f32 / 8.0; 4]).collect();
    let taps: Vec<_> = (0..8).map(|tap| format!("texture(map, place.x / 8.0 + {tap}.0 / 8.0).r * {tap}.5")).collect();
    let chain = "texture(map, texture(map, texture(map, place.x / 8.0).r).g + 0.25).b";
    let case =
        Case::plain(texels, Filter::Nearest, &format!("vec4({}, {chain}, {chain} + {}, 1)", taps.join("+"), taps[1]));
    let sum = (0..8).map(|tap| ((tap + 1) % 8) as f32 / 8.0 * (tap as f32 + 0.5)).sum();
    assert_eq!(case.draw_at_every_level(gl::RGBA32F)[..4], [sum, 0.625, 0.625 + 0.25 * 1.5, 1.0]);
}
