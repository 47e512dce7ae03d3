//! The texture lookup functions (GLSL 1.20, section 8.7, and the extensions that add to it).

use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, Extension, FRAGMENT, VERTEX},
        reflection::{BasicType, Component},
        types::{FLOAT, basic_type},
    },
    shader::{Builder, Detail, Dimension, SamplerType, SamplerUniform, Stage, Value},
};
use Variant::{Bias, Gradients, Level, Plain};

/// Where a function takes its level of detail from.
#[derive(Clone, Copy)]
enum Variant {
    Plain,
    Bias,
    Level,
    Gradients,
}

const ALL: &[Variant] = &[Plain, Bias, Level, Gradients];
const RECTANGLE: &[Variant] = &[Plain, Gradients];
const ARRAY: &[Variant] = &[Plain, Bias, Level];

/// The name of the plain function, its sampler, the sizes that its coordinates may have, and its variants.
const FAMILIES: &[(&str, &str, &[u8], &[Variant])] = &[
    ("texture1D", "sampler1D", &[1], ALL),
    ("texture1DProj", "sampler1D", &[2, 4], ALL),
    ("texture2D", "sampler2D", &[2], ALL),
    ("texture2DProj", "sampler2D", &[3, 4], ALL),
    ("texture3D", "sampler3D", &[3], ALL),
    ("texture3DProj", "sampler3D", &[4], ALL),
    ("textureCube", "samplerCube", &[3], ALL),
    ("shadow1D", "sampler1DShadow", &[3], ALL),
    ("shadow1DProj", "sampler1DShadow", &[4], ALL),
    ("shadow2D", "sampler2DShadow", &[3], ALL),
    ("shadow2DProj", "sampler2DShadow", &[4], ALL),
    ("texture2DRect", "sampler2DRect", &[2], RECTANGLE),
    ("texture2DRectProj", "sampler2DRect", &[3, 4], RECTANGLE),
    ("shadow2DRect", "sampler2DRectShadow", &[3], RECTANGLE),
    ("shadow2DRectProj", "sampler2DRectShadow", &[4], RECTANGLE),
    ("texture1DArray", "sampler1DArray", &[2], ARRAY),
    ("texture2DArray", "sampler2DArray", &[3], ARRAY),
    ("shadow1DArray", "sampler1DArrayShadow", &[3], ARRAY),
    ("shadow2DArray", "sampler2DArrayShadow", &[4], &[Plain]),
];

/// One way to call a texture function.
pub struct TextureFunction {
    pub name: String,
    pub parameters: Vec<BasicType>,
    pub availability: Availability,
    pub lookup: Lookup,
}

#[derive(Clone, Copy)]
pub struct Lookup {
    pub sampler: SamplerType,
    is_projective: bool,
    variant: Variant,
}

/// With the layer of an array.
fn coordinate_count(dimension: Dimension) -> u8 {
    match dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rectangle | Dimension::D1Array | Dimension::D2Multisample => 2,
        Dimension::D3 | Dimension::Cube | Dimension::D2Array | Dimension::D2MultisampleArray => 3,
    }
}

pub fn texture_functions() -> Vec<TextureFunction> {
    const LOD: Extension = Extension::ShaderTextureLod;
    let mut functions = Vec::new();
    for &(stem, sampler_name, sizes, variants) in FAMILIES {
        let Some((kind @ BasicType { component: Component::Sampler(sampler), .. }, plain)) = basic_type(sampler_name)
        else {
            unreachable!("the table names samplers");
        };
        let gradient = FLOAT.with_rows(coordinate_count(sampler.dimension));
        for &variant in variants {
            let (suffix, extra, availabilities): (_, &[_], &[_]) = match variant {
                Plain => ("", &[], &[plain]),
                Bias => ("", &[FLOAT], &[plain.only_in(Stage::Fragment)]),
                Level => ("Lod", &[FLOAT], &[VERTEX, FRAGMENT.with(LOD)]),
                Gradients => ("GradARB", &[gradient, gradient], &[ALWAYS.with(LOD)]),
            };
            let lookup = Lookup { sampler, is_projective: stem.ends_with("Proj"), variant };
            for &size in sizes {
                functions.extend(availabilities.iter().map(|&availability| TextureFunction {
                    name: [stem, suffix].concat(),
                    parameters: [&[kind, FLOAT.with_rows(size)], extra].concat(),
                    availability,
                    lookup,
                }));
            }
        }
    }
    functions
}

impl Lookup {
    /// `arguments` are those after the sampler, whose unit is in the uniform word `unit_word`.
    pub fn sample(self, b: &Builder, stage: Stage, unit_word: u32, arguments: &[Vec<Value>]) -> [Value; 4] {
        let given = &arguments[0];
        let project = |word| if self.is_projective { b.divide(word, given[given.len() - 1]) } else { word };
        let padded = |words: &[Value]| std::array::from_fn(|index| words.get(index).copied().unwrap_or(Value::FALSE));
        let count = usize::from(coordinate_count(self.sampler.dimension));
        let coordinates: Vec<Value> = given[..count].iter().copied().map(project).collect();
        let reference = if self.sampler.is_shadow { project(given[count.max(2)]) } else { Value::FALSE };
        let detail = match self.variant {
            Plain if stage == Stage::Fragment => Detail::Bias(b.float(0.0)),
            Plain => Detail::Level(b.float(0.0)),
            Bias => Detail::Bias(arguments[1][0]),
            Level => Detail::Level(arguments[1][0]),
            Gradients => Detail::Gradients { along_x: padded(&arguments[1]), along_y: padded(&arguments[2]) },
        };
        b.sample(SamplerUniform { kind: self.sampler, unit_word }, padded(&coordinates), reference, detail, [0; 3])
    }
}
