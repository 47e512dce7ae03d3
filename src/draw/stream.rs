//! The values of one attribute in memory.

use crate::{gl_enum, pixel::half_to_float};
use bytemuck::{Pod, pod_read_unaligned};
use glam::Vec4;

gl_enum! {
    /// The type of a stream's components.
    pub enum Scalar {
        I8 = BYTE,
        U8 = UNSIGNED_BYTE,
        I16 = SHORT,
        U16 = UNSIGNED_SHORT,
        I32 = INT,
        U32 = UNSIGNED_INT,
        F16 = HALF_FLOAT,
        F32 = FLOAT,
        F64 = DOUBLE,
        /// With 16 bits after the point.
        Fixed = FIXED,
        /// These hold all four components in one word.
        PackedSigned = INT_2_10_10_10_REV,
        PackedUnsigned = UNSIGNED_INT_2_10_10_10_REV,
        /// And this one three.
        PackedFloats = UNSIGNED_INT_10F_11F_11F_REV,
    }
}

impl Scalar {
    pub fn element_bytes(self, components: usize) -> usize {
        match self {
            Self::I8 | Self::U8 => components,
            Self::I16 | Self::U16 | Self::F16 => 2 * components,
            Self::I32 | Self::U32 | Self::F32 | Self::Fixed => 4 * components,
            Self::F64 => 8 * components,
            Self::PackedSigned | Self::PackedUnsigned | Self::PackedFloats => 4,
        }
    }
}

/// One attribute of many vertices. Components that it lacks come from (0, 0, 0, 1).
#[derive(Clone, Copy, Debug)]
pub struct Stream<'a> {
    /// From the first byte of element 0, at any alignment. Elements past the end read as zeros.
    pub bytes: &'a [u8],
    /// The true distance between elements: 0 repeats the first.
    pub stride: usize,
    /// From 1 to 4.
    pub components: usize,
    pub scalar: Scalar,
    pub normalised: bool,
    /// Whether its integers or doubles stay so. An attribute holds them as the floats that have their bits.
    pub keeps_bits: bool,
    /// Whether the first and third components change places.
    pub bgra: bool,
    /// How many instances share an element, or 0 for one element to each vertex.
    pub divisor: u32,
}

impl<'a> Stream<'a> {
    pub fn of_vectors(vectors: &'a [Vec4]) -> Self {
        let (bytes, stride) = (bytemuck::cast_slice(vectors), size_of::<Vec4>());
        Self {
            bytes,
            stride,
            components: 4,
            scalar: Scalar::F32,
            normalised: false,
            keeps_bits: false,
            bgra: false,
            divisor: 0,
        }
    }

    /// The third and fourth components, if they are doubles that stay so.
    #[inline]
    pub fn rest(&self) -> Option<Self> {
        let bytes = || self.bytes.get(size_of::<Vec4>()..).unwrap_or_default();
        (self.has_doubles() && self.components > 2).then(|| Self {
            bytes: bytes(),
            components: self.components - 2,
            ..*self
        })
    }

    #[inline]
    fn has_doubles(&self) -> bool {
        self.keeps_bits && self.scalar == Scalar::F64
    }

    /// The value of one element, or its first two doubles.
    #[inline(never)]
    pub fn element(&self, index: usize) -> Vec4 {
        let length = self.scalar.element_bytes(self.components);
        let bytes = self.bytes.get(index.saturating_mul(self.stride)..).and_then(|rest| rest.get(..length));
        if self.has_doubles() {
            let (mut doubles, given) = ([0; size_of::<Vec4>()], bytes.unwrap_or_default());
            doubles.iter_mut().zip(given).for_each(|(byte, &given)| *byte = given);
            return bytemuck::cast(doubles);
        }
        let mut element = if self.keeps_bits { [0.0, 0.0, 0.0, f32::from_bits(1)] } else { [0.0, 0.0, 0.0, 1.0] };
        let given = &mut element[..self.components];
        match (bytes, self.scalar) {
            (None, _) => given.fill(0.0),
            (Some(bytes), Scalar::I8) => read_each(bytes, given, |value: i8| self.convert(value.into(), 8, true)),
            (Some(bytes), Scalar::U8) => read_each(bytes, given, |value: u8| self.convert(value.into(), 8, false)),
            (Some(bytes), Scalar::I16) => read_each(bytes, given, |value: i16| self.convert(value.into(), 16, true)),
            (Some(bytes), Scalar::U16) => read_each(bytes, given, |value: u16| self.convert(value.into(), 16, false)),
            (Some(bytes), Scalar::I32) => read_each(bytes, given, |value: i32| self.convert(value.into(), 32, true)),
            (Some(bytes), Scalar::U32) => read_each(bytes, given, |value: u32| self.convert(value.into(), 32, false)),
            (Some(bytes), Scalar::F16) => read_each(bytes, given, half_to_float),
            (Some(bytes), Scalar::F32) => read_each(bytes, given, |value: f32| value),
            (Some(bytes), Scalar::F64) => read_each(bytes, given, |value: f64| value as f32),
            (Some(bytes), Scalar::Fixed) => read_each(bytes, given, |value: i32| value as f32 / 65536.0),
            (Some(bytes), Scalar::PackedFloats) => {
                // Each is a half float that lacks its sign and its lowest bits.
                let word = pod_read_unaligned::<u32>(bytes);
                let halves = [word << 4 & 0x7ff0, word >> 7 & 0x7ff0, word >> 17 & 0x7fe0];
                given.iter_mut().zip(halves).for_each(|(component, half)| *component = half_to_float(half as u16));
            }
            (Some(bytes), Scalar::PackedSigned | Scalar::PackedUnsigned) => {
                let (word, is_signed) = (pod_read_unaligned::<u32>(bytes), self.scalar == Scalar::PackedSigned);
                for (component, (first, bits)) in given.iter_mut().zip([(0, 10), (10, 10), (20, 10), (30, 2)]) {
                    let at_top = word << (32 - first - bits);
                    let widened = if is_signed { i64::from(at_top as i32) } else { i64::from(at_top) };
                    *component = self.convert(widened >> (32 - bits), bits, is_signed);
                }
            }
        }
        if self.bgra {
            element.swap(0, 2);
        }
        Vec4::from_array(element)
    }

    /// Signed values normalise as since OpenGL 4.2, which keeps zero exact.
    #[inline(always)]
    fn convert(&self, value: i64, bits: u32, is_signed: bool) -> f32 {
        match self {
            Self { keeps_bits: true, .. } => f32::from_bits(value as u32),
            Self { normalised: false, .. } => value as f32,
            _ => (value as f64 * ((1u64 << (bits - u32::from(is_signed))) as f64 - 1.0).recip()).max(-1.0) as f32,
        }
    }
}

#[inline(always)]
fn read_each<T: Pod>(bytes: &[u8], components: &mut [f32], convert: impl Fn(T) -> f32) {
    for (component, bytes) in components.iter_mut().zip(bytes.chunks_exact(size_of::<T>())) {
        *component = convert(pod_read_unaligned(bytes));
    }
}
