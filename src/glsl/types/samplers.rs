//! The keywords of the sampler types.

use crate::{
    glsl::dialect::{ALWAYS, Availability, Extension, since},
    shader::{Dimension, SamplerType, TexelType},
};

const ARRAYS: Availability = since(130).or_with(&[Extension::TextureArray]);
const RECTANGLES: Availability = since(140).or_with(&[Extension::TextureRectangle]);
const CUBE_ARRAYS: Availability = since(400).or_with(&[Extension::TextureCubeMapArray]);
const MULTISAMPLES: Availability = since(150).or_with(&[Extension::TextureMultisample]);

/// The samplers of one dimension, and which shaders have each kind.
struct Samplers {
    suffix: &'static str,
    dimension: Dimension,
    floats: Availability,
    integers: Availability,
    shadow: Option<Availability>,
}

const fn samplers(
    suffix: &'static str,
    dimension: Dimension,
    [floats, integers]: [Availability; 2],
    shadow: Option<Availability>,
) -> Samplers {
    Samplers { suffix, dimension, floats, integers, shadow }
}

const SAMPLERS: &[Samplers] = &[
    samplers("1D", Dimension::D1, [ALWAYS, since(130)], Some(ALWAYS)),
    samplers("2D", Dimension::D2, [ALWAYS, since(130)], Some(ALWAYS)),
    samplers("3D", Dimension::D3, [ALWAYS, since(130)], None),
    samplers("Cube", Dimension::Cube, [ALWAYS, since(130)], Some(since(130))),
    samplers("1DArray", Dimension::D1Array, [ARRAYS, since(130)], Some(ARRAYS)),
    samplers("2DArray", Dimension::D2Array, [ARRAYS, since(130)], Some(ARRAYS)),
    samplers("CubeArray", Dimension::CubeArray, [CUBE_ARRAYS; 2], Some(CUBE_ARRAYS)),
    samplers("2DRect", Dimension::Rectangle, [RECTANGLES, since(140)], Some(RECTANGLES)),
    samplers("Buffer", Dimension::Buffer, [since(140); 2], None),
    samplers("2DMS", Dimension::D2Multisample, [MULTISAMPLES; 2], None),
    samplers("2DMSArray", Dimension::D2MultisampleArray, [MULTISAMPLES; 2], None),
];

const SAMPLER_PREFIXES: [(&str, TexelType); 3] =
    [("sampler", TexelType::Float), ("isampler", TexelType::Int), ("usampler", TexelType::Uint)];

/// Those of every version.
pub fn sampler_types() -> impl Iterator<Item = SamplerType> {
    SAMPLERS.iter().flat_map(|&Samplers { dimension, shadow, .. }| {
        let plain = SAMPLER_PREFIXES.map(|(_, texel)| SamplerType { dimension, is_shadow: false, texel });
        plain.into_iter().chain(shadow.map(|_| SamplerType { is_shadow: true, ..plain[0] }))
    })
}

pub fn sampler_type(name: &str) -> Option<(SamplerType, Availability)> {
    let (rest, texel) =
        SAMPLER_PREFIXES.iter().find_map(|&(prefix, texel)| Some((name.strip_prefix(prefix)?, texel)))?;
    let (suffix, is_shadow) = rest.strip_suffix("Shadow").map_or((rest, false), |suffix| (suffix, true));
    let row = SAMPLERS.iter().find(|row| row.suffix == suffix)?;
    let availability = match (texel, is_shadow) {
        (TexelType::Float, false) => row.floats,
        (TexelType::Float, true) => row.shadow?,
        (_, false) => row.integers,
        (_, true) => return None,
    };
    Some((SamplerType { dimension: row.dimension, is_shadow, texel }, availability))
}

pub fn sampler_name(SamplerType { dimension, is_shadow, texel }: SamplerType) -> String {
    let prefix = SAMPLER_PREFIXES.iter().find(|row| row.1 == texel).map_or("", |row| row.0);
    let suffix = SAMPLERS.iter().find(|row| row.dimension == dimension).map_or("", |row| row.suffix);
    [prefix, suffix, if is_shadow { "Shadow" } else { "" }].concat()
}
