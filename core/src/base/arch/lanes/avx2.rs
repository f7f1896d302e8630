//! Eight lanes on x86-64 processors with AVX2 and FMA, detected at run time.

use core::arch::x86_64::*;

use super::{Kernel, Lanes, exp2_near_zero, register_methods};
use crate::base::arch::cpu::Avx2;

/// Only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Unit(());

impl Unit {
    pub(super) fn detect() -> Option<Self> {
        Avx2::detect().map(|_| Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,fma")]
        fn enabled<K: Kernel>(unit: Unit, kernel: K) -> K::Output {
            kernel.run(unit)
        }
        // SAFETY: `self` proves that both features are there.
        unsafe { enabled(self, kernel) }
    }

    /// The first eight items, padded with zeros. `T` is `u32` or `f32`.
    #[inline(always)]
    fn words<T>(self, items: &[T]) -> __m256i {
        const { assert!(size_of::<T>() == 4) };
        // SAFETY: `self` proves AVX2. The plain load has its 32 bytes, and the masked one reads only
        // the lanes below `items.len()`.
        unsafe {
            if items.len() >= 8 {
                return _mm256_loadu_si256(items.as_ptr().cast());
            }
            let lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
            let present = _mm256_cmpgt_epi32(_mm256_set1_epi32(items.len() as i32), lanes);
            _mm256_maskload_epi32(items.as_ptr().cast(), present)
        }
    }
}

impl Lanes for Unit {
    type Vector = __m256;
    const NAME: &str = "avx2";
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, items: &[f32]) -> __m256 {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_castsi256_ps(self.words(items)) }
    }

    #[inline(always)]
    fn gather(self, table: &[f32], indices: &[u32]) -> __m256 {
        assert!(!table.is_empty());
        let last = (table.len() - 1).min(i32::MAX as usize) as i32;
        // SAFETY: `self` proves AVX2, and every index is clamped to one that `table` has.
        unsafe {
            let indices = _mm256_min_epu32(self.words(indices), _mm256_set1_epi32(last));
            _mm256_i32gather_ps::<4>(table.as_ptr(), indices)
        }
    }

    #[inline(always)]
    fn exp2(self, a: __m256) -> __m256 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let whole = _mm256_cvtps_epi32(a);
            let rest = exp2_near_zero(self, _mm256_sub_ps(a, _mm256_cvtepi32_ps(whole)));
            _mm256_castsi256_ps(_mm256_add_epi32(_mm256_castps_si256(rest), _mm256_slli_epi32::<23>(whole)))
        }
    }

    register_methods! {
        fn splat(value: f32) -> __m256 { _mm256_set1_ps(value) }
        fn add(a: __m256, b: __m256) -> __m256 { _mm256_add_ps(a, b) }
        fn sub(a: __m256, b: __m256) -> __m256 { _mm256_sub_ps(a, b) }
        fn mul(a: __m256, b: __m256) -> __m256 { _mm256_mul_ps(a, b) }
        fn div(a: __m256, b: __m256) -> __m256 { _mm256_div_ps(a, b) }
        fn mul_add(a: __m256, b: __m256, c: __m256) -> __m256 { _mm256_fmadd_ps(a, b, c) }
        fn min(a: __m256, b: __m256) -> __m256 { _mm256_min_ps(a, b) }
        fn max(a: __m256, b: __m256) -> __m256 { _mm256_max_ps(a, b) }
        fn where_above(a: __m256, b: __m256, value: __m256) -> __m256 {
            _mm256_and_ps(_mm256_cmp_ps::<_CMP_GT_OQ>(a, b), value)
        }
        fn bits(a: __m256) -> __m256 { _mm256_cvtepi32_ps(_mm256_castps_si256(a)) }
        fn sum(a: __m256) -> f32 {
            let four = _mm_add_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps::<1>(a));
            let two = _mm_add_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)))
        }
        fn greatest(a: __m256) -> f32 {
            let four = _mm_max_ps(_mm256_castps256_ps128(a), _mm256_extractf128_ps::<1>(a));
            let two = _mm_max_ps(four, _mm_movehl_ps(four, four));
            _mm_cvtss_f32(_mm_max_ss(two, _mm_movehdup_ps(two)))
        }
    }
}
