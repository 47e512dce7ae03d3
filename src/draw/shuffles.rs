//! Between values that lie lane after lane in memory, and vectors that hold one part of each. x86 has short ways that
//! the portable vectors cannot say; they give the same bits.

use crate::pixel::{float_to_half, half_to_float};
use crate::shader::lanes::*;
use bytemuck::{cast, cast_slice};

/// Returns from the calling function with the result of the short way, if the vector level has it.
macro_rules! with_avx2 {
    ($simd:ident, |$avx2:ident| $result:expr) => {
        #[cfg(target_arch = "x86_64")]
        if let Some($avx2) = $simd.level().as_avx2() {
            return $result;
        }
    };
}

#[inline(always)]
fn vectors<S: Simd>(simd: S, [a, b, c, d]: [[u32; LANES]; 4]) -> [Words<S>; 4] {
    [a.simd_into(simd), b.simd_into(simd), c.simd_into(simd), d.simd_into(simd)]
}

/// From four words for each lane to a vector for each word.
#[inline(always)]
pub fn from_fours<S: Simd>(simd: S, fours: &[[u32; 4]; LANES]) -> [Words<S>; 4] {
    with_avx2!(simd, |avx2| vectors(simd, cast(x86::from_fours(avx2, cast(*fours)))));
    let halves: &[[u32; 16]; 2] = bytemuck::cast_ref(fours);
    let (low, high) = (simd.load_four_interleaved_u32x4(&halves[0]), simd.load_four_interleaved_u32x4(&halves[1]));
    [low[0].combine(high[0]), low[1].combine(high[1]), low[2].combine(high[2]), low[3].combine(high[3])]
}

#[inline(always)]
pub fn to_fours<S: Simd>([x, y, z, w]: [Words<S>; 4]) -> [[u32; 4]; LANES] {
    let (simd, mut halves) = (x.simd, [[0; 16]; 2]);
    with_avx2!(simd, |avx2| cast(x86::to_fours(avx2, cast([*x, *y, *z, *w]))));
    let [x, y, z, w] = [x.split(), y.split(), z.split(), w.split()];
    simd.store_four_interleaved_u32x4([x.0, y.0, z.0, w.0], &mut halves[0]);
    simd.store_four_interleaved_u32x4([x.1, y.1, z.1, w.1], &mut halves[1]);
    cast(halves)
}

/// Two words for each of two lanes.
pub type TwoPairs = [u32; 4];

/// From two words for each lane to a vector of the low and one of the high.
#[inline(always)]
pub fn from_pairs<S: Simd>(simd: S, [a, b, c, d]: [TwoPairs; LANES / 2]) -> [Words<S>; 2] {
    with_avx2!(simd, |avx2| {
        let [low, high] = x86::from_pairs(avx2, [cast(a), cast(b), cast(c), cast(d)]);
        [cast::<_, [u32; LANES]>(low).simd_into(simd), cast::<_, [u32; LANES]>(high).simd_into(simd)]
    });
    Words::simd_from(simd, cast::<_, [u32; LANES]>([a, b]))
        .deinterleave(Words::simd_from(simd, cast::<_, [u32; LANES]>([c, d])))
        .into()
}

#[inline(always)]
pub fn to_pairs<S: Simd>([low, high]: [Words<S>; 2]) -> [TwoPairs; LANES / 2] {
    let (first, second) = low.interleave(high);
    cast([*first, *second])
}

/// A vector of the processor's own width. `four` gives the lanes from the one that it is asked for on.
#[inline(always)]
pub fn from_quarters<S: Simd>(simd: S, four: impl Fn(usize) -> [u32; 4]) -> S::u32s {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let whole = x86::join_four(avx512, [cast(four(0)), cast(four(4)), cast(four(8)), cast(four(12))]);
        return S::u32s::from_slice(simd, cast_slice(&[whole]));
    }
    with_avx2!(simd, |avx2| S::u32s::from_slice(simd, cast_slice(&[x86::join(avx2, cast(four(0)), cast(four(4)))])));
    S::u32s::from_slice(simd, &four(0))
}

/// Rounds each channel to a whole number, keeps that within 0 to 255, and packs the four bytes. None may be huge.
#[inline(always)]
pub fn pack_bytes<S: Simd>([red, green, blue, alpha]: Vector<S>) -> Words<S> {
    #[inline(always)]
    fn byte<S: Simd>(value: Floats<S>) -> Words<S> {
        (value.max(0.0).min(255.0) + (1 << 23) as f32).bitcast::<Words<S>>() & 0xff
    }
    let simd = red.simd;
    with_avx2!(simd, |avx2| {
        let packed = x86::pack_bytes(avx2, [cast(*red), cast(*green), cast(*blue), cast(*alpha)]);
        cast::<_, [u32; LANES]>(packed).simd_into(simd)
    });
    byte(red) | byte(green) << 8 | byte(blue) << 16 | byte(alpha) << 24
}

/// The half that starts at bit `shift` of each lane, which is 0 or 16.
#[inline(always)]
pub fn from_halves<S: Simd>(words: Words<S>, shift: u32) -> Floats<S> {
    let simd = words.simd;
    with_avx2!(simd, |avx2| cast::<_, [f32; LANES]>(x86::from_halves(avx2, cast(*words), shift)).simd_into(simd));
    (*words).map(|word| half_to_float((word >> shift) as u16)).simd_into(simd)
}

/// The same at the processor's own width.
#[inline(always)]
pub fn from_wide_halves<S: Simd>(simd: S, words: S::u32s, shift: u32) -> S::f32s {
    #[cfg(target_arch = "x86_64")]
    {
        use bytemuck::pod_read_unaligned;
        if let Some(avx512) = simd.level().as_avx512() {
            let halves = words >> S::u32s::splat(simd, shift);
            let floats = x86::from_sixteen_halves(avx512, pod_read_unaligned(cast_slice(halves.as_slice())));
            return S::f32s::from_slice(simd, cast_slice(&[floats]));
        }
        if let Some(avx2) = simd.level().as_avx2() {
            let floats = x86::from_halves(avx2, pod_read_unaligned(cast_slice(words.as_slice())), shift);
            return S::f32s::from_slice(simd, cast_slice(&[floats]));
        }
    }
    S::f32s::from_fn(simd, |lane| half_to_float((words[lane] >> shift) as u16))
}

#[inline(always)]
pub fn to_halves<S: Simd>(floats: Floats<S>) -> Words<S> {
    let simd = floats.simd;
    with_avx2!(simd, |avx2| cast::<_, [u32; LANES]>(x86::to_halves(avx2, cast(*floats))).simd_into(simd));
    (*floats).map(|float| u32::from(float_to_half(float))).simd_into(simd)
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use fearless_simd::kernel;
    use std::arch::x86_64::*;

    kernel!(
        /// Within each half of the vectors.
        #[inline(always)]
        fn transpose(avx2: Avx2, rows: [__m256; 4]) -> [__m256; 4] {
            let [a, b, c, d] = rows;
            let (low, other_low) = (_mm256_unpacklo_ps(a, b), _mm256_unpacklo_ps(c, d));
            let (high, other_high) = (_mm256_unpackhi_ps(a, b), _mm256_unpackhi_ps(c, d));
            [
                _mm256_shuffle_ps::<0x44>(low, other_low),
                _mm256_shuffle_ps::<0xee>(low, other_low),
                _mm256_shuffle_ps::<0x44>(high, other_high),
                _mm256_shuffle_ps::<0xee>(high, other_high),
            ]
        }
    );

    kernel!(
        #[inline(always)]
        pub fn from_fours(avx2: Avx2, fours: [__m128; 8]) -> [__m256; 4] {
            let [a, b, c, d, e, f, g, h] = fours;
            transpose(
                avx2,
                [_mm256_setr_m128(a, e), _mm256_setr_m128(b, f), _mm256_setr_m128(c, g), _mm256_setr_m128(d, h)],
            )
        }
    );

    kernel!(
        #[inline(always)]
        pub fn to_fours(avx2: Avx2, vectors: [__m256; 4]) -> [__m128; 8] {
            let [a, b, c, d] = transpose(avx2, vectors);
            [
                _mm256_castps256_ps128(a),
                _mm256_castps256_ps128(b),
                _mm256_castps256_ps128(c),
                _mm256_castps256_ps128(d),
                _mm256_extractf128_ps::<1>(a),
                _mm256_extractf128_ps::<1>(b),
                _mm256_extractf128_ps::<1>(c),
                _mm256_extractf128_ps::<1>(d),
            ]
        }
    );

    kernel!(
        #[inline(always)]
        pub fn from_pairs(avx2: Avx2, pairs: [__m128; 4]) -> [__m256; 2] {
            let [a, b, c, d] = pairs;
            let (first, second) = (_mm256_setr_m128(a, c), _mm256_setr_m128(b, d));
            [_mm256_shuffle_ps::<0x88>(first, second), _mm256_shuffle_ps::<0xdd>(first, second)]
        }
    );

    kernel!(
        #[inline(always)]
        pub fn join(avx2: Avx2, low: __m128i, high: __m128i) -> __m256i {
            _mm256_setr_m128i(low, high)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn join_four(avx512: Avx512, quarters: [__m128i; 4]) -> __m512i {
            let [a, b, c, d] = quarters;
            _mm512_inserti32x4::<3>(_mm512_inserti32x4::<2>(_mm512_zextsi256_si512(_mm256_setr_m128i(a, b)), c), d)
        }
    );

    kernel!(
        #[inline(always)]
        pub fn pack_bytes(avx2: Avx2, channels: [__m256; 4]) -> __m256i {
            let [red, green, blue, alpha] = channels;
            let first = _mm256_packs_epi32(_mm256_cvtps_epi32(red), _mm256_cvtps_epi32(green));
            let second = _mm256_packs_epi32(_mm256_cvtps_epi32(blue), _mm256_cvtps_epi32(alpha));
            let by_lane = _mm_setr_epi8(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
            _mm256_shuffle_epi8(_mm256_packus_epi16(first, second), _mm256_broadcastsi128_si256(by_lane))
        }
    );

    kernel!(
        #[inline(always)]
        pub fn from_halves(avx2: Avx2, words: __m256i, shift: u32) -> __m256 {
            let bytes = _mm256_add_epi8(_mm256_set1_epi64x(0x0d0c_0908_0504_0100), _mm256_set1_epi8(shift as i8 / 8));
            let halves = _mm256_permute4x64_epi64::<0b10_00>(_mm256_shuffle_epi8(words, bytes));
            _mm256_cvtph_ps(_mm256_castsi256_si128(halves))
        }
    );

    kernel!(
        #[inline(always)]
        pub fn from_sixteen_halves(avx512: Avx512, halves: __m512i) -> __m512 {
            _mm512_cvtph_ps(_mm512_cvtepi32_epi16(halves))
        }
    );

    kernel!(
        #[inline(always)]
        pub fn to_halves(avx2: Avx2, floats: __m256) -> __m256i {
            _mm256_cvtepu16_epi32(_mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(floats))
        }
    );
}
