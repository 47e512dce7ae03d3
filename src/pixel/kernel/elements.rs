//! Kernels that convert every number of an array alike, whatever channel it stands for.

#[cfg(target_arch = "x86_64")]
use super::f16c;
use super::{Kernel, Word};
use crate::pixel::{
    Kind, Number, number,
    simd::{Simd, has_fma},
};

/// A number in the high bits of a word of its own.
trait Element {
    type Word: Word;
    const NUMBER: Number;
    const SHIFT: u8 = 8 * size_of::<Self::Word>() as u8 - Self::NUMBER.bits;
}

#[inline(always)]
fn convert<A: Element, B: Element>(simd: impl Simd, word: A::Word) -> B::Word {
    B::Word::truncate(number::convert(word.into() >> A::SHIFT, A::NUMBER, B::NUMBER, has_fma(simd)) << B::SHIFT)
}

fn convert_all<A: Element, B: Element>(src: &[u8], dst: &mut [u8]) {
    vectorised!(simd, src, dst => each!(src, dst, |word: A::Word| convert::<A, B>(simd, word)));
}

/// Declares a family of elements, and a macro that evaluates an expression for the one with a given number.
macro_rules! family {
    ($find:ident: $($name:ident($word:ty, $kind:ident, $bits:literal)),*) => {
        $(
            struct $name;
            impl Element for $name {
                type Word = $word;
                const NUMBER: Number = Number::new(Kind::$kind, $bits);
            }
        )*
        macro_rules! $find {
            ($number:expr, $element:ident => $result:expr) => {
                match $number {
                    $($name::NUMBER => { type $element = $name; $result })*
                    other => unreachable!("{other:?} is of another family"),
                }
            };
        }
    };
}

family!(real:
    Unorm8(u8, Unorm, 8), Unorm16(u16, Unorm, 16), Unorm24(u32, Unorm, 24), Unorm32(u32, Unorm, 32),
    Snorm8(u8, Snorm, 8), Snorm16(u16, Snorm, 16), Snorm32(u32, Snorm, 32), Float32(u32, Float, 32)
);

family!(integer:
    Unsigned8(u8, Unsigned, 8), Unsigned16(u16, Unsigned, 16), Unsigned32(u32, Unsigned, 32),
    Signed8(u8, Signed, 8), Signed16(u16, Signed, 16), Signed32(u32, Signed, 32)
);

/// The kernel from one number to another. Integers and floats meet only as 32-bit indices and 32-bit floats.
pub fn between(from: Number, to: Number) -> Kernel {
    match (from, to) {
        (Number::F32, Number::U32) => {
            |src, dst| vectorised!(_, src, dst => each!(src, dst, |index: f32| number::float_to_index(index)))
        }
        (Number::U32, Number::F32) => |src, dst| vectorised!(_, src, dst => each!(src, dst, |index: i32| index as f32)),
        (Number::F16, _) => real!(to, B => from_halves::<B>),
        (_, Number::F16) => real!(from, A => to_halves::<A>),
        _ if from.is_integer() => integer!(from, A => integer!(to, B => convert_all::<A, B>)),
        _ => real!(from, A => real!(to, B => convert_all::<A, B>)),
    }
}

pub fn saturate(src: &[u8], dst: &mut [u8]) {
    vectorised!(_, src, dst => each!(src, dst, |value: f32| number::saturate(value)));
}

fn from_halves<B: Element>(src: &[u8], dst: &mut [u8]) {
    vectorised!(simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = f16c::from_halves(simd, src, dst, |float| convert::<Float32, B>(simd, float));
        each!(src, dst, |half: u16| convert::<Float32, B>(simd, number::half_to_float(half).to_bits()));
    });
}

fn to_halves<A: Element>(src: &[u8], dst: &mut [u8]) {
    vectorised!(simd, src, dst => {
        #[cfg(target_arch = "x86_64")]
        let (src, dst) = f16c::to_halves(simd, src, dst, |word| convert::<A, Float32>(simd, word));
        each!(src, dst, |word: A::Word| number::float_to_half(f32::from_bits(convert::<A, Float32>(simd, word))));
    });
}
