//! Sixteen lanes on x86-64 processors with AVX-512, detected at run time.

#![allow(clippy::incompatible_msrv, reason = "the build script leaves this out for older compilers")]

use core::arch::x86_64::*;

use super::{Kernel, Lanes, exp2_near_zero, register_methods};

/// Only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Unit(());

impl Unit {
    pub(super) fn detect() -> Option<Self> {
        crate::base::arch::cpu::has_avx512().then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx512f")]
        fn enabled<K: Kernel>(unit: Unit, kernel: K) -> K::Output {
            kernel.run(unit)
        }
        // SAFETY: `self` proves that the feature is there.
        unsafe { enabled(self, kernel) }
    }

    /// The first sixteen items, padded with zeros. `T` is `u32` or `f32`.
    #[inline(always)]
    fn words<T>(self, items: &[T]) -> __m512i {
        const { assert!(size_of::<T>() == 4) };
        // SAFETY: `self` proves AVX-512, and the load reads only the lanes below `items.len()`.
        unsafe { _mm512_maskz_loadu_epi32(((1u32 << items.len().min(16)) - 1) as u16, items.as_ptr().cast()) }
    }
}

impl Lanes for Unit {
    type Vector = __m512;
    const NAME: &str = "avx512";
    const WIDTH: usize = 16;

    #[inline(always)]
    fn load(self, items: &[f32]) -> __m512 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_castsi512_ps(self.words(items)) }
    }

    #[inline(always)]
    fn gather(self, table: &[f32], indices: &[u32]) -> __m512 {
        assert!(!table.is_empty());
        let last = (table.len() - 1).min(i32::MAX as usize) as i32;
        // SAFETY: `self` proves AVX-512, and every index is clamped to one that `table` has.
        unsafe {
            _mm512_i32gather_ps::<4>(
                _mm512_min_epu32(self.words(indices), _mm512_set1_epi32(last)),
                table.as_ptr(),
            )
        }
    }

    #[inline(always)]
    fn exp2(self, a: __m512) -> __m512 {
        // SAFETY: `self` proves AVX-512.
        unsafe {
            let whole = _mm512_roundscale_ps::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(a);
            _mm512_scalef_ps(exp2_near_zero(self, _mm512_sub_ps(a, whole)), whole)
        }
    }

    register_methods! {
        fn splat(value: f32) -> __m512 { _mm512_set1_ps(value) }
        fn add(a: __m512, b: __m512) -> __m512 { _mm512_add_ps(a, b) }
        fn sub(a: __m512, b: __m512) -> __m512 { _mm512_sub_ps(a, b) }
        fn mul(a: __m512, b: __m512) -> __m512 { _mm512_mul_ps(a, b) }
        fn div(a: __m512, b: __m512) -> __m512 { _mm512_div_ps(a, b) }
        fn mul_add(a: __m512, b: __m512, c: __m512) -> __m512 { _mm512_fmadd_ps(a, b, c) }
        fn min(a: __m512, b: __m512) -> __m512 { _mm512_min_ps(a, b) }
        fn max(a: __m512, b: __m512) -> __m512 { _mm512_max_ps(a, b) }
        fn where_above(a: __m512, b: __m512, value: __m512) -> __m512 {
            _mm512_maskz_mov_ps(_mm512_cmp_ps_mask::<_CMP_GT_OQ>(a, b), value)
        }
        fn bits(a: __m512) -> __m512 { _mm512_cvtepi32_ps(_mm512_castps_si512(a)) }
        fn sum(a: __m512) -> f32 { _mm512_reduce_add_ps(a) }
        fn greatest(a: __m512) -> f32 { _mm512_reduce_max_ps(a) }
    }
}
