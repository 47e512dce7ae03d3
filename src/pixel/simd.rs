//! The vector level, chosen at run time, and the floating-point environment that vector code runs in.

pub use fearless_simd::Simd;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx2, Avx512};
use parking_lot::Mutex;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

#[cfg(target_arch = "aarch64")]
pub type Baseline = fearless_simd::Neon;
#[cfg(target_arch = "x86_64")]
pub type Baseline = fearless_simd::Sse2;

/// A set of vector instructions, with the token that proves the CPU has it.
#[derive(Clone, Copy, Debug)]
pub enum Level {
    Baseline(Baseline),
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

/// The names of the levels by rank, as `GL_RENDERER` and `STRANDGL_SIMD` spell them.
const NAMES: &[&str] = if cfg!(target_arch = "x86_64") { &["sse2", "avx2", "avx512"] } else { &["neon"] };
const UNDETECTED: u8 = u8::MAX;

/// The rank of the level in use. Once detected it never exceeds `best_rank()`, which makes `level_of` sound.
static RANK: AtomicU8 = AtomicU8::new(UNDETECTED);

fn best_rank() -> u8 {
    #[cfg(target_arch = "x86_64")]
    {
        let best = fearless_simd::Level::new();
        u8::from(best.as_avx2().is_some()) + u8::from(best.as_avx512().is_some())
    }
    #[cfg(target_arch = "aarch64")]
    0
}

#[cold]
fn detect() -> u8 {
    let wish = std::env::var_os("STRANDGL_SIMD").filter(|wish| !wish.is_empty());
    let cap = wish.as_ref().and_then(|wish| match wish.to_str()? {
        "baseline" => Some(0),
        name => NAMES.iter().position(|&known| known == name),
    });
    let rank = best_rank().min(cap.map_or(u8::MAX, |cap| cap as u8));
    if let Err(earlier) = RANK.compare_exchange(UNDETECTED, rank, Relaxed, Relaxed) {
        return earlier;
    }
    if let (Some(wish), None) = (wish, cap) {
        use std::io::Write;
        let line =
            format!("strandgl: ignoring STRANDGL_SIMD={wish:?}; the levels are baseline, {}\n", NAMES.join(", "));
        // A closed stderr is no reason to fail.
        let _ = std::io::stderr().write_all(line.as_bytes());
    }
    rank
}

#[inline]
fn rank() -> u8 {
    match RANK.load(Relaxed) {
        UNDETECTED => detect(),
        rank => rank,
    }
}

#[inline(always)]
fn level_of(rank: u8) -> Level {
    // SAFETY: every CPU of the target has the baseline, and both callers pass a value of `RANK`.
    unsafe {
        match rank {
            #[cfg(target_arch = "x86_64")]
            2 => Level::Avx512(Avx512::assume_supported()),
            #[cfg(target_arch = "x86_64")]
            1 => Level::Avx2(Avx2::assume_supported()),
            _ => Level::Baseline(Baseline::assume_supported()),
        }
    }
}

/// The best level that the CPU has and `STRANDGL_SIMD` allows.
#[inline]
pub fn level() -> Level {
    level_of(rank())
}

/// The same with one test fewer, but the baseline until `level` has been called.
#[inline(always)]
pub(super) fn level_so_far() -> Level {
    level_of(RANK.load(Relaxed))
}

pub fn level_name() -> &'static str {
    NAMES[usize::from(rank())]
}

/// Runs `test` with the whole process on each level that the CPU has, passing the level's name.
pub fn for_each_level(mut test: impl FnMut(&'static str)) {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = ONE_AT_A_TIME.lock();
    let usual = rank();
    for rank in 0..=best_rank() {
        RANK.store(rank, Relaxed);
        test(level_name());
    }
    RANK.store(usual, Relaxed);
}

/// `dispatch!(simd => expression)` compiles the expression once for each level and runs the one in use, with `simd`
/// bound to its `Simd` token. What the expression calls must be `#[inline(always)]` to share that level.
#[macro_export]
#[doc(hidden)]
macro_rules! simd_dispatch {
    ($simd:pat => $body:expr) => {
        match $crate::pixel::simd::level() {
            $crate::pixel::simd::Level::Baseline(token) => $crate::simd_dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::pixel::simd::Level::Avx2(token) => $crate::simd_dispatch!(@with token, $simd => $body),
            #[cfg(target_arch = "x86_64")]
            $crate::pixel::simd::Level::Avx512(token) => $crate::simd_dispatch!(@with token, $simd => $body),
        }
    };
    (@with $token:ident, $simd:pat => $body:expr) => {{
        let $simd = $token;
        $crate::pixel::simd::Simd::vectorize($token, #[inline(always)] || $body)
    }};
}
pub use simd_dispatch as dispatch;

/// Whether `f32::mul_add` is one instruction at this level, and not a call.
#[inline(always)]
pub fn has_fma(simd: impl Simd) -> bool {
    #[cfg(target_arch = "x86_64")]
    return simd.level().as_avx2().is_some();
    #[cfg(target_arch = "aarch64")]
    return simd.level().as_neon().is_some();
}

/// While this lives, floating point is as Rust assumes: exceptions masked, rounding to nearest, subnormals kept.
/// Dropping it gives the host its own settings back.
#[must_use]
pub struct FloatEnv {
    /// The host's control register, if it had to be changed.
    host: Option<u32>,
}

impl FloatEnv {
    #[inline]
    pub fn enter() -> Self {
        let host = Some(control::read()).filter(|host| host & control::SETTINGS != control::DEFAULT);
        if host.is_some() {
            control::write(control::DEFAULT);
        }
        Self { host }
    }
}

impl Drop for FloatEnv {
    #[inline]
    fn drop(&mut self) {
        if let Some(host) = self.host {
            control::write(host);
        }
    }
}

/// The MXCSR register. Neither block is marked `nomem`, so that no load or store of pixels moves across it.
#[cfg(target_arch = "x86_64")]
mod control {
    use std::{arch::asm, mem::MaybeUninit};

    /// All but the flags that record exceptions.
    pub const SETTINGS: u32 = 0xffc0;
    pub const DEFAULT: u32 = 0x1f80;

    #[inline]
    pub fn read() -> u32 {
        let mut value = MaybeUninit::uninit();
        // SAFETY: the instruction stores four bytes, which initialise `value`.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) value.as_mut_ptr(), options(nostack, preserves_flags));
            value.assume_init()
        }
    }

    #[inline]
    pub fn write(value: u32) {
        // SAFETY: `value` is the default or was read from the register, so no reserved bit is set.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const value, options(nostack)) };
    }
}

/// The FPCR register. Neither block is marked `nomem`, so that no load or store of pixels moves across it.
#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    pub const SETTINGS: u32 = u32::MAX;
    pub const DEFAULT: u32 = 0;

    #[inline]
    pub fn read() -> u32 {
        let value: u64;
        // SAFETY: only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) value, options(nostack, preserves_flags)) };
        value as u32
    }

    #[inline]
    pub fn write(value: u32) {
        // SAFETY: `value` is the default or was read from the register, so no reserved bit is set.
        unsafe { asm!("msr fpcr, {}", in(reg) u64::from(value), options(nostack)) };
    }
}
