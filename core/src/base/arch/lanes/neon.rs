//! Four lanes on aarch64, where NEON is part of the target.

use core::arch::aarch64::*;

use super::{Kernel, Lanes, exp2_near_zero, register_methods};

#[derive(Clone, Copy)]
pub(super) struct Unit;

impl Unit {
    pub(super) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }

    #[inline(always)]
    fn vector(self, lanes: [f32; 4]) -> float32x4_t {
        // SAFETY: the target has NEON, and `lanes` holds the four values read.
        unsafe { vld1q_f32(lanes.as_ptr()) }
    }
}

impl Lanes for Unit {
    type Vector = float32x4_t;
    const NAME: &str = "neon";
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, items: &[f32]) -> float32x4_t {
        self.vector(core::array::from_fn(|lane| items.get(lane).copied().unwrap_or(0.0)))
    }

    #[inline(always)]
    fn gather(self, table: &[f32], indices: &[u32]) -> float32x4_t {
        self.vector(core::array::from_fn(|lane| table[indices.get(lane).map_or(0, |&at| at as usize)]))
    }

    #[inline(always)]
    fn exp2(self, a: float32x4_t) -> float32x4_t {
        // SAFETY: the target has NEON.
        unsafe {
            let whole = vcvtnq_s32_f32(a);
            let rest = exp2_near_zero(self, vsubq_f32(a, vcvtq_f32_s32(whole)));
            vreinterpretq_f32_s32(vaddq_s32(vreinterpretq_s32_f32(rest), vshlq_n_s32::<23>(whole)))
        }
    }

    register_methods! {
        fn splat(value: f32) -> float32x4_t { vdupq_n_f32(value) }
        fn add(a: float32x4_t, b: float32x4_t) -> float32x4_t { vaddq_f32(a, b) }
        fn sub(a: float32x4_t, b: float32x4_t) -> float32x4_t { vsubq_f32(a, b) }
        fn mul(a: float32x4_t, b: float32x4_t) -> float32x4_t { vmulq_f32(a, b) }
        fn div(a: float32x4_t, b: float32x4_t) -> float32x4_t { vdivq_f32(a, b) }
        fn mul_add(a: float32x4_t, b: float32x4_t, c: float32x4_t) -> float32x4_t { vfmaq_f32(c, a, b) }
        fn min(a: float32x4_t, b: float32x4_t) -> float32x4_t { vminq_f32(a, b) }
        fn max(a: float32x4_t, b: float32x4_t) -> float32x4_t { vmaxq_f32(a, b) }
        fn where_above(a: float32x4_t, b: float32x4_t, value: float32x4_t) -> float32x4_t {
            vbslq_f32(vcgtq_f32(a, b), value, vdupq_n_f32(0.0))
        }
        fn bits(a: float32x4_t) -> float32x4_t { vcvtq_f32_u32(vreinterpretq_u32_f32(a)) }
        fn sum(a: float32x4_t) -> f32 { vaddvq_f32(a) }
        fn greatest(a: float32x4_t) -> f32 { vmaxvq_f32(a) }
    }
}
