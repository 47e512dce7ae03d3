//! The texture lookup functions (GLSL 3.30, section 8.7, and the extensions that add to it).

use crate::{
    glsl::{
        dialect::{ALWAYS, Availability, BEFORE_RASTERISING, Dialect, Extension, FRAGMENT, since},
        reflection::BasicType,
        types::{FLOAT, INT, Type, UINT, basic_type, sampler_types},
    },
    shader::{
        Builder, Detail, Dimension, Sample, SamplerType, SamplerUniform, Stage, TexelType, Value, limits::TEXEL_OFFSETS,
    },
};
use Variant::{Bias, Fetch, Gradients, Level, Plain, Size};

/// What a function does, and where it takes its level of detail from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variant {
    Plain,
    Bias,
    Level,
    Gradients,
    Fetch,
    Size,
}

const ALL: &[Variant] = &[Plain, Bias, Level, Gradients];
const RECTANGLE: &[Variant] = &[Plain, Gradients];
const ARRAY: &[Variant] = &[Plain, Bias, Level];

/// The functions from before GLSL 1.30: the name of the plain one, its sampler, and its variants.
const FAMILIES: &[(&str, &str, &[Variant])] = &[
    ("texture1D", "sampler1D", ALL),
    ("texture2D", "sampler2D", ALL),
    ("texture3D", "sampler3D", ALL),
    ("textureCube", "samplerCube", ALL),
    ("shadow1D", "sampler1DShadow", ALL),
    ("shadow2D", "sampler2DShadow", ALL),
    ("texture2DRect", "sampler2DRect", RECTANGLE),
    ("shadow2DRect", "sampler2DRectShadow", RECTANGLE),
    ("texture1DArray", "sampler1DArray", ARRAY),
    ("texture2DArray", "sampler2DArray", ARRAY),
    ("shadow1DArray", "sampler1DArrayShadow", ARRAY),
    ("shadow2DArray", "sampler2DArrayShadow", &[Plain]),
];

/// One way to call a texture function.
pub struct TextureFunction<'a> {
    /// In parts.
    pub name: &'a [&'static str],
    pub availability: Availability,
    pub lookup: Lookup,
}

#[derive(Clone, Copy)]
pub struct Lookup {
    pub sampler: SamplerType,
    pub result: BasicType,
    variant: Variant,
    /// The size of the coordinates, if their last component divides the others.
    projection: Option<u8>,
    has_offset: bool,
}

/// Without the layer of an array.
fn axis_count(dimension: Dimension) -> u8 {
    match dimension {
        Dimension::D1 | Dimension::D1Array | Dimension::Buffer => 1,
        Dimension::D3 | Dimension::Cube => 3,
        _ => 2,
    }
}

fn coordinate_count(dimension: Dimension) -> u8 {
    let has_layers = matches!(dimension, Dimension::D1Array | Dimension::D2Array | Dimension::D2MultisampleArray);
    axis_count(dimension) + u8::from(has_layers)
}

fn is_multisampled(dimension: Dimension) -> bool {
    matches!(dimension, Dimension::D2Multisample | Dimension::D2MultisampleArray)
}

fn has_levels(dimension: Dimension) -> bool {
    !is_multisampled(dimension) && !matches!(dimension, Dimension::Rectangle | Dimension::Buffer)
}

/// No projection, and then each that the sampler has.
fn projections(sampler: SamplerType) -> &'static [Option<u8>] {
    match sampler.dimension {
        Dimension::D1 if !sampler.is_shadow => &[None, Some(2), Some(4)],
        Dimension::D2 | Dimension::Rectangle if !sampler.is_shadow => &[None, Some(3), Some(4)],
        Dimension::D1 | Dimension::D2 | Dimension::D3 | Dimension::Rectangle => &[None, Some(4)],
        _ => &[None],
    }
}

type Visitor<'a> = &'a mut dyn FnMut(TextureFunction);

/// Shows `visit` every overload.
pub fn texture_functions(visit: Visitor) {
    for &(stem, sampler, variants) in FAMILIES {
        let sampler = basic_type(sampler).and_then(|(kind, _)| kind.sampler()).expect("the table names samplers");
        visit_old_family(visit, stem, sampler, variants);
    }
    sampler_types().for_each(|sampler| visit_overloads(visit, sampler));
}

fn visit_old_family(visit: Visitor, stem: &'static str, sampler: SamplerType, variants: &[Variant]) {
    const LOD: &[Extension] = &[Extension::ShaderTextureLod];
    let plain = match sampler.dimension {
        Dimension::Rectangle => since(140).or_with(&[Extension::TextureRectangle]),
        Dimension::D1Array | Dimension::D2Array => ALWAYS.only_with(&[Extension::TextureArray]),
        _ => ALWAYS,
    };
    for &variant in variants {
        let (suffix, availabilities): (_, &[_]) = match variant {
            Bias => ("", &[plain.only_in(&[Stage::Fragment])]),
            Level => ("Lod", &[BEFORE_RASTERISING, FRAGMENT.since(130).or_with(LOD)]),
            Gradients => ("GradARB", &[ALWAYS.only_with(LOD)]),
            _ => ("", &[plain]),
        };
        for &projection in projections(sampler) {
            let lookup = Lookup { sampler, result: FLOAT.with_rows(4), variant, projection, has_offset: false };
            let name = &[stem, projection.map_or("", |_| "Proj"), suffix];
            availabilities.iter().for_each(|&availability| visit(TextureFunction { name, availability, lookup }));
        }
    }
}

/// Those of GLSL 1.30 and later, whose names do not say which sampler they take.
fn visit_overloads(visit: Visitor, sampler: SamplerType) {
    let SamplerType { dimension, is_shadow, texel } = sampler;
    let is_filtered = has_levels(dimension) || dimension == Dimension::Rectangle;
    let variants = match dimension {
        _ if !is_filtered => &[],
        Dimension::Rectangle => RECTANGLE,
        _ => ALL,
    };
    let result = match texel {
        _ if is_shadow => FLOAT,
        TexelType::Float => FLOAT.with_rows(4),
        TexelType::Int => INT.with_rows(4),
        TexelType::Uint => UINT.with_rows(4),
    };
    let may_have_offset = is_filtered && dimension != Dimension::Cube;
    let plain = Lookup { sampler, result, variant: Plain, projection: None, has_offset: false };
    let mut add = |stem, suffix, lookup: Lookup| {
        let stages = if lookup.variant == Bias { FRAGMENT } else { ALWAYS };
        let availability = match (dimension, lookup.variant) {
            (Dimension::D2Array, Bias | Level) | (Dimension::Cube, Level) if is_shadow => {
                stages.only_with(&[Extension::TextureShadowLod])
            }
            _ => stages.since(130),
        };
        let projected = lookup.projection.map_or("", |_| "Proj");
        visit(TextureFunction { name: &[stem, projected, suffix], availability, lookup });
        if may_have_offset && lookup.variant != Size {
            let lookup = Lookup { has_offset: true, ..lookup };
            visit(TextureFunction { name: &[stem, projected, suffix, "Offset"], availability, lookup });
        }
    };
    for &variant in variants {
        let suffix = match variant {
            Level => "Lod",
            Gradients => "Grad",
            _ => "",
        };
        for &projection in projections(sampler) {
            add("texture", suffix, Lookup { variant, projection, ..plain });
        }
    }
    if !is_shadow && dimension != Dimension::Cube {
        add("texelFetch", "", Lookup { variant: Fetch, ..plain });
    }
    let sizes = if dimension == Dimension::Cube { 2 } else { coordinate_count(dimension) };
    add("textureSize", "", Lookup { variant: Size, result: INT.with_rows(sizes), ..plain });
}

impl Lookup {
    pub fn parameters(self) -> Vec<Type> {
        let dimension = self.sampler.dimension;
        let (axes, count) = (axis_count(dimension), coordinate_count(dimension));
        let with_reference = if self.sampler.is_shadow { count.max(2) + 1 } else { count };
        let coordinates = FLOAT.with_rows(self.projection.unwrap_or(with_reference));
        let mut parameters = vec![self.sampler.into()];
        parameters.extend(match self.variant {
            Plain | Bias => vec![coordinates],
            Level => vec![coordinates, FLOAT],
            Gradients => vec![coordinates, FLOAT.with_rows(axes), FLOAT.with_rows(axes)],
            Fetch if has_levels(dimension) || is_multisampled(dimension) => vec![INT.with_rows(count), INT],
            Fetch => vec![INT.with_rows(count)],
            Size if has_levels(dimension) => vec![INT],
            Size => vec![],
        });
        parameters.extend(self.has_offset.then_some(INT.with_rows(axes)));
        parameters.extend((self.variant == Bias).then_some(FLOAT));
        parameters.into_iter().map(Type::Basic).collect()
    }

    /// The offset among the arguments of a call. Only a bias comes after it.
    fn offset<T>(self, arguments: &[T]) -> Option<&T> {
        self.has_offset.then(|| &arguments[arguments.len() - 1 - usize::from(self.variant == Bias)])
    }

    /// Which argument of a call is wrong and why, given the words of those that are constant.
    pub fn objection(self, _: &Dialect, constants: &[Option<&[u32]>]) -> Option<(usize, String)> {
        let indices: Vec<usize> = (0..constants.len()).collect();
        let &index = self.offset(&indices).filter(|&&index| constants[index].is_none())?;
        Some((index, "the offset of a texel must be constant".into()))
    }

    /// `arguments` are those after the sampler, whose unit is in the uniform word `unit_word`.
    pub fn sample(self, b: &Builder, stage: Stage, unit_word: u32, arguments: &[Vec<Value>]) -> [Value; 4] {
        let uniform = SamplerUniform {
            kind: self.sampler,
            unit_word,
            ignores_depth_mode: self.result.rows == 1 && self.variant != Size,
        };
        let offset = padded(self.offset(arguments).map_or(&[], Vec::as_slice));
        let level =
            |index: usize| arguments[..arguments.len() - usize::from(self.has_offset)].get(index).map(|level| level[0]);
        let detail = match self.variant {
            Plain if stage == Stage::Fragment => Detail::Bias(b.float(0.0)),
            Plain => Detail::Level(b.float(0.0)),
            Bias => Detail::Bias(arguments[arguments.len() - 1][0]),
            Level => Detail::Level(arguments[1][0]),
            Gradients => Detail::Gradients { along_x: padded(&arguments[1]), along_y: padded(&arguments[2]) },
            Fetch => {
                let texel: Vec<Value> = arguments[0].iter().zip(offset).map(|(&at, by)| b.int_add(at, by)).collect();
                let detail = Detail::Fetch(level(1).unwrap_or(b.int(0)));
                return b.sample(uniform, Sample::new(padded(&texel), detail));
            }
            Size => {
                return b.sample(uniform, Sample::new(padded(&[]), Detail::Size(level(0).unwrap_or(b.int(0)))));
            }
        };
        let given = &arguments[0];
        let project = |word| if self.projection.is_some() { b.divide(word, given[given.len() - 1]) } else { word };
        let count = usize::from(coordinate_count(self.sampler.dimension));
        let coordinates: Vec<Value> = given[..count].iter().copied().map(project).collect();
        let reference = if self.sampler.is_shadow { project(given[count.max(2)]) } else { Value::FALSE };
        let offset = offset.map(|word| {
            let offset = b.constant_of(word).expect("the checker wants a constant") as i32;
            offset.clamp(*TEXEL_OFFSETS.start(), *TEXEL_OFFSETS.end()) as i8
        });
        b.sample(uniform, Sample { reference, offset, ..Sample::new(padded(&coordinates), detail) })
    }
}

fn padded(words: &[Value]) -> [Value; 3] {
    std::array::from_fn(|index| words.get(index).copied().unwrap_or(Value::FALSE))
}
