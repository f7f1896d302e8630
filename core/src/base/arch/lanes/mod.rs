//! Vectors of `f32`, as wide as the processor has them.
//!
//! A [`Kernel`] is written once over the trait [`Lanes`], which the other modules here implement.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[path = "avx2.rs"]
mod vector;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
#[path = "neon.rs"]
mod vector;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")),
    all(target_arch = "aarch64", target_feature = "neon")
)))]
use scalar as vector;

#[cfg(all(has_avx512, target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[path = "avx512.rs"]
mod wide;
#[cfg(not(all(has_avx512, target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
use scalar as wide;

mod scalar;

/// A vector of `f32`. A value of this type is the proof that the processor has its instructions.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;
    #[cfg_attr(not(any(test, feature = "inspect")), allow(dead_code))]
    const NAME: &str;
    const WIDTH: usize;

    fn splat(self, value: f32) -> Self::Vector;
    /// The first `WIDTH` items, padded with zeros.
    fn load(self, items: &[f32]) -> Self::Vector;
    /// `table` at the first `WIDTH` indices, padded with any of its entries. `table` is not empty.
    fn gather(self, table: &[f32], indices: &[u32]) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a * b + c`.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `value` where `a > b`, and zero elsewhere.
    fn where_above(self, a: Self::Vector, b: Self::Vector, value: Self::Vector) -> Self::Vector;
    /// `2^a` for `a` in `[-100, 100]`, to a few parts in ten million.
    fn exp2(self, a: Self::Vector) -> Self::Vector;
    /// The bit pattern of each lane, read as an integer.
    fn bits(self, a: Self::Vector) -> Self::Vector;
    fn sum(self, a: Self::Vector) -> f32;
    fn greatest(self, a: Self::Vector) -> f32;
}

/// One pass over a row.
pub(crate) trait Kernel {
    type Output;

    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// The instructions that a solver uses, chosen once.
#[derive(Clone, Copy)]
pub(crate) struct Backend(Option<wide::Unit>, Option<vector::Unit>);

impl Backend {
    pub(crate) const SCALAR: Self = Self(None, None);

    /// The fastest backend that this processor and operating system support.
    pub(crate) fn detect() -> Self {
        let vector = vector::Unit::detect();
        Self(vector.and_then(|_| wide::Unit::detect()), vector)
    }

    /// This backend and each narrower one, with their names.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn and_narrower(self) -> impl Iterator<Item = (&'static str, Self)> {
        let wide = self.0.map(|_| (wide::Unit::NAME, self));
        let vector = self.1.map(|_| (vector::Unit::NAME, Self(None, self.1)));
        wide.into_iter().chain(vector).chain([(scalar::Unit::NAME, Self::SCALAR)])
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self(Some(unit), _) => unit.run(kernel),
            Self(_, Some(unit)) => unit.run(kernel),
            _ => scalar::Unit.run(kernel),
        }
    }
}

/// Implements methods of [`Lanes`] that are a few instructions on registers.
macro_rules! register_methods {
    ($(fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $type),*) -> $result {
            // SAFETY: `self` proves that the instructions exist, and they touch no memory.
            unsafe { $body }
        }
    )*};
}
use register_methods;

/// `2^fraction` for a fraction in `[-1/2, 1/2]`, by the Taylor series of `exp(fraction * ln 2)`.
#[inline(always)]
#[allow(dead_code, reason = "called only by the vector paths")]
fn exp2_near_zero<L: Lanes>(l: L, fraction: L::Vector) -> L::Vector {
    const TERMS: [f32; 7] = {
        let mut terms = [1.0; 7];
        let mut k = 1;
        while k < terms.len() {
            terms[k] = terms[k - 1] * core::f32::consts::LN_2 / k as f32;
            k += 1;
        }
        terms
    };
    let mut sum = l.splat(TERMS[6]);
    for &term in TERMS[..6].iter().rev() {
        sum = l.mul_add(sum, fraction, l.splat(term));
    }
    sum
}
