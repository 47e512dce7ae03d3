//! The built-in functions that no formula gives: they emit, wait, reach memory or interpolate (GLSL 4.50, sections 8.10 to 8.17).

use crate::{
    glsl::{
        dialect::{Availability, COMPUTE, CONTROL, Extension::*, FRAGMENT, GEOMETRY, rule, since},
        syntax::Direction,
        types::{BasicType, COUNTER, FLOAT, INT, Type, UINT, sampler_types},
    },
    shader::{Atomic, Dimension, Effect, ImageType, Stage, TexelType},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    /// These two may take a stream.
    EmitVertex,
    EndPrimitive,
    Barrier,
    Fence,
    /// A memory barrier for a work group, which has one thread.
    Nothing,
    Atomic(Atomic),
    /// Adds this to an atomic counter.
    Count(i32),
    /// The same as for memory, on an atomic counter.
    UpdateCounter(Atomic),
    SubtractFromCounter,
    Image(ImageType, Effect),
    ImageSamples(ImageType),
    Interpolate(Position),
}

/// Within a pixel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Centroid,
    Sample,
    Offset,
}

pub struct IntrinsicFunction {
    pub result: Type,
    pub parameters: Vec<(Type, Direction)>,
    pub availability: Availability,
    pub intrinsic: Intrinsic,
}

fn function(
    result: impl Into<Type>,
    parameters: &[BasicType],
    availability: Availability,
    intrinsic: Intrinsic,
) -> IntrinsicFunction {
    let parameters = parameters.iter().map(|&kind| (kind.into(), Direction::In)).collect();
    IntrinsicFunction { result: result.into(), parameters, availability, intrinsic }
}

/// Each with the operation for signed integers and that for unsigned ones.
const ATOMICS: [(&str, Atomic, Atomic); 8] = [
    ("Add", Atomic::Add, Atomic::Add),
    ("Min", Atomic::IntMin, Atomic::UintMin),
    ("Max", Atomic::IntMax, Atomic::UintMax),
    ("And", Atomic::And, Atomic::And),
    ("Or", Atomic::Or, Atomic::Or),
    ("Xor", Atomic::Xor, Atomic::Xor),
    ("Exchange", Atomic::Exchange, Atomic::Exchange),
    ("CompSwap", Atomic::CompareExchange, Atomic::CompareExchange),
];

pub fn intrinsic_names() -> impl Iterator<Item = String> {
    const PLAIN: &str = "EmitVertex EndPrimitive EmitStreamVertex EndStreamPrimitive barrier memoryBarrier \
        memoryBarrierAtomicCounter memoryBarrierBuffer memoryBarrierImage memoryBarrierShared groupMemoryBarrier \
        atomicCounter atomicCounterIncrement atomicCounterDecrement atomicCounterSubtract imageLoad imageStore \
        imageSize imageSamples interpolateAtCentroid interpolateAtSample interpolateAtOffset";
    const PREFIXES: [&str; 3] = ["atomic", "atomicCounter", "imageAtomic"];
    let atomics = ATOMICS.iter().flat_map(|(name, ..)| PREFIXES.map(|prefix| format!("{prefix}{name}")));
    PLAIN.split(' ').map(str::to_owned).chain(atomics)
}

pub fn intrinsics(name: &str) -> Vec<IntrinsicFunction> {
    const STREAMS: Availability = rule::SHADER_5.only_in(&[Stage::Geometry]);
    let plain = |availability, intrinsic| vec![function(Type::Void, &[], availability, intrinsic)];
    let counter = |step| vec![function(UINT, &[COUNTER], rule::COUNTERS, Intrinsic::Count(step))];
    match name {
        "EmitVertex" => plain(GEOMETRY, Intrinsic::EmitVertex),
        "EndPrimitive" => plain(GEOMETRY, Intrinsic::EndPrimitive),
        "EmitStreamVertex" => vec![function(Type::Void, &[INT], STREAMS, Intrinsic::EmitVertex)],
        "EndStreamPrimitive" => vec![function(Type::Void, &[INT], STREAMS, Intrinsic::EndPrimitive)],
        "barrier" => plain(CONTROL.only_in(&[Stage::Control, Stage::Compute]), Intrinsic::Barrier),
        "memoryBarrier" => plain(since(400).or_with(&[ShaderImageLoadStore]), Intrinsic::Fence),
        "memoryBarrierAtomicCounter" | "memoryBarrierBuffer" | "memoryBarrierImage" => {
            plain(rule::COMPUTING, Intrinsic::Fence)
        }
        "memoryBarrierShared" | "groupMemoryBarrier" => plain(COMPUTE, Intrinsic::Nothing),
        "atomicCounter" => counter(0),
        "atomicCounterIncrement" => counter(1),
        "atomicCounterDecrement" => counter(-1),
        "atomicCounterSubtract" => vec![function(UINT, &[COUNTER, UINT], since(460), Intrinsic::SubtractFromCounter)],
        "interpolateAtCentroid" => interpolations(None, Position::Centroid),
        "interpolateAtSample" => interpolations(Some(INT), Position::Sample),
        "interpolateAtOffset" => interpolations(Some(FLOAT.with_rows(2)), Position::Offset),
        _ => match (name.strip_prefix("atomic"), name.strip_prefix("image")) {
            (Some(rest), _) if rest.starts_with("Counter") => counter_atomic(rest).into_iter().collect(),
            (Some(operation), _) => [INT, UINT].into_iter().filter_map(|kind| memory_atomic(operation, kind)).collect(),
            (_, Some(rest)) => {
                let images = sampler_types().filter(|sampler| !sampler.is_shadow);
                images
                    .filter_map(|like| image_function(rest, ImageType { dimension: like.dimension, texel: like.texel }))
                    .collect()
            }
            _ => Vec::new(),
        },
    }
}

fn interpolations(second: Option<BasicType>, position: Position) -> Vec<IntrinsicFunction> {
    let availability = FRAGMENT.since(400).or_with(&[GpuShader5]).not_in_es();
    let of = |kind| {
        function(
            kind,
            &[kind].into_iter().chain(second).collect::<Vec<_>>(),
            availability,
            Intrinsic::Interpolate(position),
        )
    };
    (1..=4).map(|rows| of(FLOAT.with_rows(rows))).collect()
}

/// The operation, and the values that it takes.
fn atomic(name: &str, kind: BasicType) -> Option<(Atomic, Vec<BasicType>)> {
    let &(_, signed, unsigned) = ATOMICS.iter().find(|row| row.0 == name)?;
    Some((if kind == INT { signed } else { unsigned }, vec![kind; 1 + usize::from(signed == Atomic::CompareExchange)]))
}

fn counter_atomic(name: &str) -> Option<IntrinsicFunction> {
    let (atomic, values) = atomic(name.strip_prefix("Counter")?, UINT)?;
    Some(function(UINT, &[&[COUNTER], &values[..]].concat(), since(460), Intrinsic::UpdateCounter(atomic)))
}

fn memory_atomic(name: &str, kind: BasicType) -> Option<IntrinsicFunction> {
    let (atomic, values) = atomic(name, kind)?;
    let mut function = function(
        kind,
        &values,
        since(430).or_with(&[ShaderStorageBufferObject, ComputeShader]),
        Intrinsic::Atomic(atomic),
    );
    function.parameters.insert(0, (kind.into(), Direction::InOut));
    Some(function)
}

/// `name` is what follows `image`.
fn image_function(name: &str, image: ImageType) -> Option<IntrinsicFunction> {
    let axes = match image.dimension {
        Dimension::D1 | Dimension::Buffer => 1,
        Dimension::D2 | Dimension::Rectangle | Dimension::D1Array | Dimension::D2Multisample => 2,
        _ => 3,
    };
    let scalar = match image.texel {
        TexelType::Float => FLOAT,
        TexelType::Int => INT,
        TexelType::Uint => UINT,
    };
    let at_texel = |result: Type, values: &[BasicType], availability, effect| {
        let address =
            [image.into(), INT.with_rows(axes)].into_iter().chain(image.dimension.is_multisampled().then_some(INT));
        function(
            result,
            &address.chain(values.iter().copied()).collect::<Vec<_>>(),
            availability,
            Intrinsic::Image(image, effect),
        )
    };
    Some(match name {
        "Load" => at_texel(scalar.with_rows(4).into(), &[], rule::IMAGES, Effect::Load),
        "Store" => at_texel(Type::Void, &[scalar.with_rows(4)], rule::IMAGES, Effect::Store(4)),
        "Size" => {
            let size = INT.with_rows(if image.dimension == Dimension::Cube { 2 } else { axes });
            function(
                size,
                &[image.into()],
                since(430).or_with(&[ShaderImageSize]),
                Intrinsic::Image(image, Effect::Measure),
            )
        }
        "Samples" if image.dimension.is_multisampled() => function(
            INT,
            &[image.into()],
            since(450).or_with(&[ShaderTextureImageSamples]),
            Intrinsic::ImageSamples(image),
        ),
        _ => {
            let (atomic, values) = atomic(name.strip_prefix("Atomic")?, scalar)?;
            let availability = match image.texel {
                TexelType::Float if atomic == Atomic::Exchange => {
                    since(450).or_with(&[Es31Compatibility, ShaderImageAtomic])
                }
                TexelType::Float => return None,
                _ => rule::IMAGES.or_with(&[ShaderImageLoadStore, ShaderImageAtomic]).not_in_es(),
            };
            at_texel(scalar.into(), &values, availability, Effect::Atomic(atomic))
        }
    })
}
