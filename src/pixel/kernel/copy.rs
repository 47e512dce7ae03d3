//! Copies of short rows, in which `memcpy` spends a third of its time on aligning what is aligned already.

/// As `dst.copy_from_slice(src)`.
#[inline(always)]
pub fn copy_bytes(src: &[u8], dst: &mut [u8]) {
    // Below these lengths `memcpy` has no loop to prepare, and above them it has quicker ones.
    #[cfg(target_arch = "x86_64")]
    if (513..=2048).contains(&dst.len())
        && dst.as_ptr().addr().is_multiple_of(64)
        && let crate::pixel::simd::Level::Avx512(avx512) = crate::pixel::simd::level()
    {
        return in_blocks(avx512, src, dst);
    }
    dst.copy_from_slice(src);
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// Copies four vectors at a time. The last four may overlap those before.
    #[inline(always)]
    fn in_blocks(avx512: Avx512, src: &[u8], dst: &mut [u8]) {
        const BLOCK: usize = 256;
        assert!(src.len() == dst.len() && dst.len() >= BLOCK);
        let last = dst.len() - BLOCK;
        for (to, from) in dst[..last + BLOCK - 1].as_chunks_mut::<BLOCK>().0.iter_mut().zip(src.as_chunks().0) {
            *to = *from;
            // Keeps the compiler from turning the loop back into a call of `memcpy`.
            std::hint::black_box(());
        }
        dst[last..].copy_from_slice(&src[last..]);
    }
);
