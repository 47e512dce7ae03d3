//! The many C number types of GL commands, converted on the way in and on the way out (OpenGL 4.6, section 2.2).

use crate::gl::Enum;
use glam::{Mat4, Vec4};

/// How a queried value becomes an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Rounded to nearest.
    Plain,
    /// A name, enum or mask, which keeps its bits.
    Bits,
    /// A colour, normal or depth, where 1 becomes the largest integer.
    Unit,
}

pub trait CType: Copy {
    const INTEGER: bool;
    fn double(self) -> f64;
    fn float(self) -> f32;
    /// With the largest integer as 1.
    fn unit(self) -> f32;
    fn from_query(value: f64, scale: Scale) -> Self;
}

macro_rules! integers {
    ($($integer:ty)+) => {$(
        impl CType for $integer {
            const INTEGER: bool = true;

            fn double(self) -> f64 {
                self as f64
            }

            fn float(self) -> f32 {
                self as f32
            }

            fn unit(self) -> f32 {
                (self as f64 / Self::MAX as f64).max(-1.0) as f32
            }

            fn from_query(value: f64, scale: Scale) -> Self {
                match scale {
                    Scale::Plain => value.round() as Self,
                    Scale::Bits => value as i64 as Self,
                    Scale::Unit => (value.clamp(-1.0, 1.0) * (Self::MAX as f64).min(u32::MAX.into())).round() as Self,
                }
            }
        }
    )+};
}

macro_rules! floats {
    ($($float:ty)+) => {$(
        impl CType for $float {
            const INTEGER: bool = false;

            fn double(self) -> f64 {
                self as f64
            }

            #[inline]
            fn float(self) -> f32 {
                self as f32
            }

            #[inline]
            fn unit(self) -> f32 {
                self as f32
            }

            fn from_query(value: f64, _: Scale) -> Self {
                value as Self
            }
        }
    )+};
}

integers!(i8 u8 i16 u16 i32 u32 i64 u64);
floats!(f32 f64);

#[inline]
fn padded<T: Copy, const N: usize>(values: [T; N], convert: impl Fn(T) -> f32) -> Vec4 {
    Vec4::from_array(std::array::from_fn(|index| values.get(index).map_or(Vec4::W[index], |&value| convert(value))))
}

/// Coordinates, completed from (0, 0, 0, 1).
#[inline]
pub fn plain<T: CType, const N: usize>(values: [T; N]) -> Vec4 {
    padded(values, T::float)
}

/// A colour or normal, completed from (0, 0, 0, 1).
#[inline]
pub fn unit<T: CType, const N: usize>(values: [T; N]) -> Vec4 {
    padded(values, T::unit)
}

/// An integer attribute, completed from (0, 0, 0, 1): the floats that have its bits.
#[inline]
pub fn integer_bits<T: Copy + Into<i64>, const N: usize>(values: [T; N]) -> Vec4 {
    let word = |index: usize| values.get(index).map_or(u32::from(index == 3), |&value| value.into() as u32);
    Vec4::from_array(std::array::from_fn(|index| f32::from_bits(word(index))))
}

pub fn doubles<T: CType, const N: usize>(values: [T; N]) -> [f64; N] {
    values.map(T::double)
}

pub fn matrix<T: CType>(columns: [T; 16]) -> Mat4 {
    Mat4::from_cols_array(&columns.map(T::float))
}

/// Clamps a depth to [0, 1], with NaN as 0. Depths alone keep double precision; other values take `pixel::saturate`.
pub fn clamped_depth(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// The answer to a query, before it takes the type that the program asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Values {
    pub items: Vec<f64>,
    pub scale: Scale,
}

impl Values {
    pub fn of<T: State>(items: impl IntoIterator<Item = T>) -> Self {
        Self { items: items.into_iter().map(T::value).collect(), scale: T::SCALE }
    }

    /// Colours, normals or depths.
    pub fn unit<T: State>(items: impl IntoIterator<Item = T>) -> Self {
        Self { scale: Scale::Unit, ..Self::of(items) }
    }

    pub fn colour(colour: Vec4) -> Self {
        Self::unit(colour.to_array())
    }
}

/// A type that state is kept in.
pub trait State: Copy {
    const SCALE: Scale = Scale::Plain;
    fn value(self) -> f64;
}

macro_rules! states {
    ($($number:ty)+) => {$(
        impl State for $number {
            fn value(self) -> f64 {
                self as f64
            }
        }
    )+};
}

states!(u16 i32 u64 usize f32 f64);

impl State for bool {
    fn value(self) -> f64 {
        self.into()
    }
}

impl State for u32 {
    const SCALE: Scale = Scale::Bits;

    fn value(self) -> f64 {
        self.into()
    }
}

impl<E: Enum> State for E {
    fn value(self) -> f64 {
        self.to_gl().into()
    }
}

impl<T: State> From<T> for Values {
    #[inline(never)]
    fn from(item: T) -> Self {
        Self::of([item])
    }
}

impl From<Vec4> for Values {
    fn from(vector: Vec4) -> Self {
        Self::of(vector.to_array())
    }
}

impl From<Mat4> for Values {
    fn from(matrix: Mat4) -> Self {
        Self::of(matrix.to_cols_array())
    }
}
