//! Run-time choice of instruction set.

use std::fmt;
use std::sync::OnceLock;

/// An instruction set that this CPU has.
///
/// Values come only from detection, so holding one is the proof that its instructions may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(pub(crate) Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Portable,
    /// With FMA, POPCNT, BMI1 and BMI2.
    #[cfg(target_arch = "x86_64")]
    Avx2,
    /// F, BW, DQ and VL, on top of `Avx2`.
    #[cfg(target_arch = "x86_64")]
    Avx512,
    /// With the 52-bit integer multipliers, on top of `Avx512`.
    #[cfg(target_arch = "x86_64")]
    Avx512Ifma,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Backend {
    /// Plain Rust, for any target.
    pub const PORTABLE: Self = Self(Level::Portable);

    /// Every back end that this CPU can run, slowest first.
    pub fn available() -> &'static [Self] {
        static DETECTED: OnceLock<Vec<Backend>> = OnceLock::new();
        DETECTED.get_or_init(|| [Level::Portable].into_iter().chain(detect()).map(Self).collect())
    }

    /// The fastest back end that this CPU can run.
    #[inline]
    pub fn best() -> Self {
        static BEST: OnceLock<Backend> = OnceLock::new();
        *BEST.get_or_init(|| Self(detect().last().unwrap_or(Level::Portable)))
    }

    /// Runs `body` in a function compiled for this back end. Whatever is inlined into it may use
    /// the back end's instructions, so mark the closure and its callees `#[inline(always)]`.
    #[inline(always)]
    pub fn vectorise<T>(self, body: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma,popcnt,bmi1,bmi2")]
        fn avx2<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma,popcnt,bmi1,bmi2,avx512f,avx512bw,avx512dq,avx512vl")]
        fn avx512<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        match self.0 {
            Level::Portable => body(),
            // It is in the baseline of every target that has the standard library.
            #[cfg(target_arch = "aarch64")]
            Level::Neon => body(),
            // SAFETY: `detect` yields this level only if the CPU has these features.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { avx2(body) },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 | Level::Avx512Ifma => unsafe { avx512(body) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
fn detect() -> impl Iterator<Item = Level> {
    use std::arch::is_x86_feature_detected as has;
    let levels = [
        (
            Level::Avx2,
            has!("avx2") && has!("fma") && has!("popcnt") && has!("bmi1") && has!("bmi2"),
        ),
        (
            Level::Avx512,
            has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl"),
        ),
        (Level::Avx512Ifma, has!("avx512ifma")),
    ];
    levels.into_iter().map_while(|(level, present)| present.then_some(level))
}

#[cfg(target_arch = "aarch64")]
fn detect() -> impl Iterator<Item = Level> {
    std::arch::is_aarch64_feature_detected!("neon").then_some(Level::Neon).into_iter()
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn detect() -> impl Iterator<Item = Level> {
    std::iter::empty()
}

impl Default for Backend {
    fn default() -> Self {
        Self::best()
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            Level::Portable => "portable",
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => "avx2",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            Level::Avx512Ifma => "avx512-ifma",
            #[cfg(target_arch = "aarch64")]
            Level::Neon => "neon",
        })
    }
}
