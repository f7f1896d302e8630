//! One lane, on libm: the path for processors without vectors, and the reference for the others.

use super::{Kernel, Lanes};

#[derive(Clone, Copy)]
pub(super) struct Unit;

impl Unit {
    pub(super) const NAME: &str = "scalar";

    /// Stands in for a vector unit on targets that have none.
    #[allow(dead_code, reason = "called on targets without a vector path")]
    pub(super) fn detect() -> Option<Self> {
        None
    }

    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

impl Lanes for Unit {
    type Vector = f32;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn splat(self, value: f32) -> f32 {
        value
    }

    #[inline(always)]
    fn load(self, items: &[f32]) -> f32 {
        items[0]
    }

    #[inline(always)]
    fn gather(self, table: &[f32], indices: &[u32]) -> f32 {
        table[indices[0] as usize]
    }

    #[inline(always)]
    fn add(self, a: f32, b: f32) -> f32 {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: f32, b: f32) -> f32 {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: f32, b: f32) -> f32 {
        a * b
    }

    #[inline(always)]
    fn div(self, a: f32, b: f32) -> f32 {
        a / b
    }

    #[inline(always)]
    fn mul_add(self, a: f32, b: f32, c: f32) -> f32 {
        a * b + c
    }

    #[inline(always)]
    fn min(self, a: f32, b: f32) -> f32 {
        if a < b { a } else { b }
    }

    #[inline(always)]
    fn max(self, a: f32, b: f32) -> f32 {
        if a > b { a } else { b }
    }

    #[inline(always)]
    fn where_above(self, a: f32, b: f32, value: f32) -> f32 {
        if a > b { value } else { 0.0 }
    }

    #[inline(always)]
    fn exp2(self, a: f32) -> f32 {
        libm::exp2f(a)
    }

    #[inline(always)]
    fn bits(self, a: f32) -> f32 {
        a.to_bits() as f32
    }

    #[inline(always)]
    fn sum(self, a: f32) -> f32 {
        a
    }

    #[inline(always)]
    fn greatest(self, a: f32) -> f32 {
        a
    }
}
