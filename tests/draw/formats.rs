//! Every format, drawn into and sampled in vectors, against the converter of pixel transfers.

use crate::studio::*;
use glam::Vec4;
use strandgl::draw::state::{BlendFactor, Clamp};
use strandgl::draw::{Mode, attribute};
use strandgl::gl::{self, Name};
use strandgl::objects::Image;
use strandgl::objects::texture::{Filter, Target};
use strandgl::pixel::{self, Class, InternalFormat, Kind, simd};

/// No multiple of a block.
const SIZE: [usize; 3] = [13, 5, 1];
const PIXELS: usize = SIZE[0] * SIZE[1];

fn colour_formats() -> impl Iterator<Item = &'static InternalFormat> {
    let is_plain = |format: &&InternalFormat| format.compression.is_none() && format.layout.class() == Class::Colour;
    InternalFormat::all().filter(is_plain).filter(|format| [gl::RED, gl::RG, gl::RGB, gl::RGBA].contains(&format.base))
}

fn random_colours(random: &mut Random) -> Vec<[f32; 4]> {
    (0..PIXELS).map(|_| [(); 4].map(|()| 1.5 * random.unit() - 0.25)).collect()
}

fn stored(image: &Image) -> Vec<[f32; 4]> {
    let mut colours = vec![[0.0; 4]; PIXELS];
    pixel::decode(image.format.layout, &image.bytes, &mut colours);
    colours
}

fn through_curve(format: &InternalFormat, [red, green, blue, alpha]: [f32; 4], curve: fn(f32) -> f32) -> Vec4 {
    if format.srgb {
        Vec4::new(curve(red), curve(green), curve(blue), alpha)
    } else {
        Vec4::new(red, green, blue, alpha)
    }
}

fn centres() -> Vec<[f32; 4]> {
    (0..PIXELS).map(|index| at((index % SIZE[0]) as f32 + 0.5, (index / SIZE[0]) as f32 + 0.5)).collect()
}

fn unclamped(name: u32) -> Studio {
    let mut studio = Studio::with_formats([SIZE[0], SIZE[1]], name, gl::DEPTH24_STENCIL8);
    (studio.state.colour.clamp, studio.state.lighting.clamp, studio.state.colour.srgb) =
        (Clamp::Never, Clamp::Never, true);
    studio
}

#[test]
fn colours_are_blended_into_every_format_as_a_transfer_would_store_them() {
    type Formula = fn(Vec4, Vec4) -> Vec4;
    let blendings: [(BlendFactor, BlendFactor, Formula); 3] = [
        (BlendFactor::One, BlendFactor::Zero, |new, _| new),
        (BlendFactor::SourceAlpha, BlendFactor::OneMinusSourceAlpha, |new, old| new * new.w + old * (1.0 - new.w)),
        (BlendFactor::DestinationColour, BlendFactor::DestinationAlpha, |new, old| new * old + old * old.w),
    ];
    let random = &mut Random(5);
    for (format, (source, destination, formula)) in
        colour_formats().flat_map(|format| blendings.map(|each| (format, each)))
    {
        let (before, drawn) = (image(format.name, SIZE, [0; 3], &random_colours(random)), random_colours(random));
        let clamp = |colour: Vec4| match format.layout.fields()[0].number.kind {
            Kind::Unorm => colour.clamp(Vec4::ZERO, Vec4::ONE),
            Kind::Snorm => colour.clamp(Vec4::NEG_ONE, Vec4::ONE),
            _ => colour,
        };
        // A value next to a boundary between two steps may be rounded to either.
        let [least, greatest] = [-3e-6, 3e-6].map(|nudge| {
            let blend = |(old, new): ([f32; 4], &[f32; 4])| {
                let blended = clamp(formula(clamp((*new).into()), through_curve(format, old, pixel::srgb_to_linear)));
                (through_curve(format, blended.into(), pixel::linear_to_srgb)
                    + nudge * if format.srgb { 2.0 } else { 1.0 })
                .into()
            };
            stored(&image(
                format.name,
                SIZE,
                [0; 3],
                &stored(&before).into_iter().zip(&drawn).map(blend).collect::<Vec<_>>(),
            ))
        });
        simd::for_each_level(|level| {
            let mut studio = unclamped(format.name);
            studio.colour.bytes.copy_from_slice(&before.bytes);
            let blend = &mut studio.state.colour.blend;
            (blend.enabled, blend.rgb.source, blend.rgb.destination) = ([true; _], source, destination);
            blend.alpha = blend.rgb;
            studio.draw_streams(Mode::Points, &centres(), &[(attribute::COLOUR, &drawn)]);
            studio.flush();
            for (pixel, actual) in stored(&studio.colour).into_iter().map(Vec4::from).enumerate() {
                let (least, greatest) = (Vec4::from(least[pixel]), Vec4::from(greatest[pixel]));
                let case = format!("{} with {source:?} at {level}", Name(format.name));
                let is_between = actual.cmpge(least.min(greatest)).all() && actual.cmple(least.max(greatest)).all();
                assert!(is_between, "{case}: {actual} is not from {least} to {greatest}");
            }
        });
    }
}

fn sampling(texture: Image, filter: Filter, coordinates: &[[f32; 4]]) -> Vec<[f32; 4]> {
    let mut studio = unclamped(gl::RGBA32F);
    studio.use_shaders("", "uniform sampler2D map; void main() { gl_FragColor = texture2D(map, gl_TexCoord[0].xy); }");
    let parameters = studio.set_image(0, Target::D2, [0, 0], texture);
    (parameters.min_filter, parameters.mag_filter) = (filter, filter);
    studio.draw_streams(Mode::Points, &centres(), &[(attribute::TEXTURE, coordinates)]);
    studio.flush();
    stored(&studio.colour)
}

/// One for each texel, so far to the right of and above its centre.
fn coordinates(shift: f32) -> Vec<[f32; 4]> {
    centres().into_iter().map(|[x, y, ..]| at((x + shift) / SIZE[0] as f32, (y + shift) / SIZE[1] as f32)).collect()
}

#[test]
fn every_format_is_sampled_as_a_transfer_would_read_it() {
    let random = &mut Random(6);
    for format in colour_formats() {
        let colours = random_colours(random);
        let texture = || image(format.name, SIZE, [0; 3], &colours);
        let texels: Vec<_> =
            stored(&texture()).into_iter().map(|each| through_curve(format, each, pixel::srgb_to_linear)).collect();
        let texel = |x: usize, y: usize| texels[y % SIZE[1] * SIZE[0] + x % SIZE[0]];
        simd::for_each_level(|level| {
            let nearest = sampling(texture(), Filter::Nearest, &coordinates(0.0));
            let linear = sampling(texture(), Filter::Linear, &coordinates(0.25));
            for (index, (nearest, linear)) in nearest.into_iter().zip(linear).enumerate() {
                let (x, y, case) = (index % SIZE[0], index / SIZE[0], format!("{} at {level}", Name(format.name)));
                assert!(
                    texel(x, y).abs_diff_eq(nearest.into(), if format.srgb { 1e-6 } else { 0.0 }),
                    "{case}: {nearest:?}"
                );
                let row = |y| texel(x, y).lerp(texel(x + 1, y), 0.25);
                assert!(row(y).lerp(row(y + 1), 0.25).abs_diff_eq(linear.into(), 1e-5), "{case}: {linear:?}");
            }
        });
    }
}

#[test]
fn filtered_white_is_exactly_one() {
    for format in colour_formats() {
        let white = sampling(image(format.name, SIZE, [0; 3], &[[1.0; 4]]), Filter::Linear, &coordinates(0.3));
        assert!(white.iter().all(|colour| colour[0] == 1.0 && colour[3] == 1.0), "{}", Name(format.name));
    }
}

#[test]
fn an_infinite_texel_spoils_only_what_gives_it_weight() {
    for name in [gl::R16F, gl::R32F] {
        let texture = || image(name, [2, 1, 1], [0; 3], &[grey(0.5), grey(f32::INFINITY)]);
        for (s, expected) in [(0.25, 0.5), (0.5, f32::INFINITY), (0.75, f32::INFINITY)] {
            assert_eq!(sampling(texture(), Filter::Linear, &[at(s, 0.5); PIXELS])[0][0], expected);
        }
    }
}
