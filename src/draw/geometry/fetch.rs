//! Reads one attribute of eight vertices from its stream.

use crate::draw::lanes::*;
use crate::draw::{Scalar, Stream, Vertices};

const MISSING: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

#[inline(always)]
pub fn fetch<S: Simd>(simd: S, vertices: &Vertices, attribute: usize, numbers: &[u32; LANES]) -> Vector<S> {
    match &vertices.streams[attribute] {
        Some(stream) => read_stream(simd, stream, numbers),
        None => splat_each(simd, vertices.current[attribute].to_array()),
    }
}

vectorised!(
    fn read_stream<S: Simd>(simd: S, stream: &Stream, numbers: &[u32; LANES]) -> Vector<S> {
        // Floats and bytes are read four at a time whatever the stream has; the surplus is replaced below.
        let mut vector = if stream.scalar == Scalar::F32
            && let Some(elements) = read_ahead(stream, numbers)
        {
            from_elements(simd, &elements)
        } else if stream.scalar == Scalar::U8
            && let Some(words) = read_ahead(stream, numbers)
        {
            let bytes = from_bytes(Words::simd_from(simd, words));
            if stream.normalised { scale(bytes, splat(simd, 1.0 / 255.0)) } else { bytes }
        } else {
            from_elements(simd, &numbers.map(|number| read_element(stream, number)))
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
);

/// A `T` from the start of each element, unless one would pass the end of the stream.
#[inline(always)]
fn read_ahead<T: bytemuck::Pod>(stream: &Stream, numbers: &[u32; LANES]) -> Option<[T; LANES]> {
    let stride = u32::try_from(stream.stride).ok()? as usize;
    let mut values = [T::zeroed(); LANES];
    for lane in 0..LANES {
        let start = numbers[lane] as usize * stride;
        values[lane] = bytemuck::pod_read_unaligned(stream.bytes.get(start..start + size_of::<T>())?);
    }
    Some(values)
}

/// Signed values normalise as in OpenGL 1.5, table 2.9.
#[inline(never)]
fn read_element(stream: &Stream, number: u32) -> [f32; 4] {
    fn read<T: bytemuck::Pod + Into<f64>>(stream: &Stream, bytes: &[u8], [scale, bias]: [f64; 2]) -> [f32; 4] {
        let mut element = [0.0; 4];
        let Some(bytes) = bytes.get(..stream.components * size_of::<T>()) else { return element };
        for (component, bytes) in element.iter_mut().zip(bytes.chunks_exact(size_of::<T>())) {
            let value: f64 = bytemuck::pod_read_unaligned::<T>(bytes).into();
            *component = if stream.normalised { value * scale + bias } else { value } as f32;
        }
        element
    }
    let bytes = stream.bytes.get((number as usize).saturating_mul(stream.stride)..).unwrap_or_default();
    let unsigned = |max: u32| [1.0 / f64::from(max), 0.0];
    let signed = |max: u32| [2.0 / f64::from(max), 1.0 / f64::from(max)];
    match stream.scalar {
        Scalar::I8 => read::<i8>(stream, bytes, signed(0xff)),
        Scalar::U8 => read::<u8>(stream, bytes, unsigned(0xff)),
        Scalar::I16 => read::<i16>(stream, bytes, signed(0xffff)),
        Scalar::U16 => read::<u16>(stream, bytes, unsigned(0xffff)),
        Scalar::I32 => read::<i32>(stream, bytes, signed(u32::MAX)),
        Scalar::U32 => read::<u32>(stream, bytes, unsigned(u32::MAX)),
        Scalar::F32 => read::<f32>(stream, bytes, unsigned(1)),
        Scalar::F64 => read::<f64>(stream, bytes, unsigned(1)),
    }
}
