//! Fills the inputs of the vertex program from the streams.

use super::stage::Stage;
use crate::draw::input::{Draw, Vertices, rest_of};
use crate::draw::lanes::*;
use crate::draw::state::{BACK, FRONT, Lighting, Material};
use crate::draw::stream::{Scalar, Stream};
use crate::shader::{BLOCKS, MaterialPart, Port, Register, Slot};
use glam::Vec4;

const MISSING: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// The indices of a batch's vertices and their instances, by block.
#[derive(Clone, Copy)]
pub struct Invocations<'a> {
    pub vertices: &'a [[u32; LANES]],
    instances: &'a [[u32; LANES]],
}

impl<'a> Invocations<'a> {
    /// Copies of the last vertex fill its block.
    #[inline]
    pub fn pad(vertices: &'a mut Vec<u32>, instances: &'a mut Vec<u32>) -> Self {
        let pad = |numbers: &'a mut Vec<u32>| {
            numbers.resize(numbers.len().next_multiple_of(LANES), numbers.last().copied().unwrap_or(0));
            numbers.as_chunks().0
        };
        Self { vertices: pad(vertices), instances: pad(instances) }
    }
}

vectorised!(
    pub fn fill_inputs<S: Simd>(
        simd: S,
        stage: &mut Stage,
        draw: &Draw,
        lighting: &Lighting,
        invocations: Invocations,
    ) {
        let (registers, vertices, indices) = (&mut stage.machine.registers[..], draw.vertices, invocations.vertices);
        let integer = |word: u32| [f32::from_bits(word); 4];
        for port in &stage.program.inputs {
            match port.slot {
                Slot::Attribute(attribute) | Slot::AttributeRest(attribute) => {
                    let is_rest = matches!(port.slot, Slot::AttributeRest(_));
                    let value = if is_rest { rest_of(attribute.into()) } else { attribute.into() };
                    match &vertices.streams[value] {
                        Some(stream) if stream.divisor > 0 => {
                            read_instanced(simd, stream, port, invocations.instances, registers)
                        }
                        Some(stream) => read_blocks(simd, stream, port, indices, registers),
                        None => port.fill(registers, indices.len(), vertices.current[value].to_array()),
                    }
                }
                Slot::Material { back, part } => {
                    for (block, indices) in indices.iter().enumerate() {
                        let elements =
                            read_materials(vertices, lighting, if back { BACK } else { FRONT }, part, indices);
                        port.set(registers, block, from_elements(simd, &elements));
                    }
                }
                Slot::VertexId | Slot::InstanceId => {
                    let numbers = if port.slot == Slot::VertexId { indices } else { invocations.instances };
                    for (block, &numbers) in numbers.iter().enumerate() {
                        port.set(registers, block, [Words::simd_from(simd, numbers).bitcast(); 4]);
                    }
                }
                Slot::BaseVertex => port.fill(registers, indices.len(), integer(draw.base_vertex as u32)),
                Slot::BaseInstance => port.fill(registers, indices.len(), integer(draw.base_instance)),
                Slot::DrawId => port.fill(registers, indices.len(), integer(draw.id)),
                _ => port.fill(registers, indices.len(), MISSING),
            }
        }
    }
);

#[inline(never)]
fn read_instanced<S: Simd>(
    simd: S,
    stream: &Stream,
    port: &Port<usize>,
    instances: &[[u32; LANES]],
    registers: &mut [Register],
) {
    let mut indices = [[0; LANES]; BLOCKS];
    for (index, instance) in indices.as_flattened_mut().iter_mut().zip(instances.as_flattened()) {
        *index = instance / stream.divisor;
    }
    read_blocks(simd, stream, port, &indices[..instances.len()], registers);
}

vectorised!(
    pub fn fetch_block<S: Simd>(simd: S, vertices: &Vertices, attribute: usize, indices: &[u32; LANES]) -> Vector<S> {
        match &vertices.streams[attribute] {
            Some(stream) => read_block(simd, stream, indices),
            None => splat_each(simd, vertices.current[attribute].to_array()),
        }
    }
);

#[inline(never)]
fn read_materials(
    vertices: &Vertices,
    lighting: &Lighting,
    side: usize,
    part: MaterialPart,
    indices: &[u32; LANES],
) -> [[f32; 4]; LANES] {
    let changes = vertices.material_changes;
    indices.map(|index| {
        let earlier = &changes[..changes.partition_point(|change| change.vertex <= index as usize)];
        let material: &Material = &earlier.last().map_or(&lighting.materials, |change| &change.materials)[side];
        let value = match part {
            MaterialPart::Emission => material.emission,
            MaterialPart::Ambient => material.ambient,
            MaterialPart::Diffuse => material.diffuse,
            MaterialPart::Specular => material.specular,
            MaterialPart::Shininess => Vec4::splat(material.shininess),
        };
        value.to_array()
    })
}

vectorised!(
    fn read_blocks<S: Simd>(
        simd: S,
        stream: &Stream,
        port: &Port<usize>,
        indices: &[[u32; LANES]],
        registers: &mut [Register],
    ) {
        for (block, indices) in indices.iter().enumerate() {
            port.set(registers, block, read_block(simd, stream, indices));
        }
    }
);

#[inline(always)]
fn read_block<S: Simd>(simd: S, stream: &Stream, indices: &[u32; LANES]) -> Vector<S> {
    // Floats and bytes are read four at a time whatever the stream has; the surplus is replaced below.
    let mut vector = if stream.scalar == Scalar::F32
        && let Some(elements) = read_ahead(stream, indices)
    {
        from_elements(simd, &elements)
    } else if stream.scalar == Scalar::U8
        && !stream.keeps_bits
        && let Some(words) = read_ahead(stream, indices)
    {
        let bytes = from_bytes(Words::simd_from(simd, words));
        if stream.normalised { scale(bytes, splat(simd, 1.0 / 255.0)) } else { bytes }
    } else {
        return from_elements(simd, &indices.map(|index| stream.element(index as usize).to_array()));
    };
    for (index, component) in vector.iter_mut().enumerate() {
        if index >= stream.components {
            *component = splat(simd, MISSING[index]);
        }
    }
    if stream.bgra {
        vector.swap(0, 2);
    }
    vector
}

/// A `T` from the start of each element, unless one would pass the end of the stream.
#[inline(always)]
fn read_ahead<T: bytemuck::Pod>(stream: &Stream, indices: &[u32; LANES]) -> Option<[T; LANES]> {
    let stride = u32::try_from(stream.stride).ok()? as usize;
    let mut values = [T::zeroed(); LANES];
    for lane in 0..LANES {
        let start = indices[lane] as usize * stride;
        values[lane] = bytemuck::pod_read_unaligned(stream.bytes.get(start..start + size_of::<T>())?);
    }
    Some(values)
}
