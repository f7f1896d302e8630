//! One lane, on libm: the path for processors without vectors, and the reference for the others.

use super::{Kernel, Lanes, register_methods};

#[derive(Clone, Copy)]
pub(super) struct Unit;

impl Unit {
    /// Stands in for a vector unit on targets that have none.
    #[allow(dead_code, reason = "called on targets without a vector path")]
    pub(super) fn detect() -> Option<Self> {
        None
    }

    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        kernel.run(self)
    }
}

#[allow(unused_unsafe, reason = "the other paths need it")]
impl Lanes for Unit {
    type Vector = f32;
    const NAME: &str = "scalar";
    const WIDTH: usize = 1;

    register_methods! {
        fn splat(value: f32) -> f32 { value }
        fn load(items: &[f32]) -> f32 { items[0] }
        fn gather(table: &[f32], indices: &[u32]) -> f32 { table[indices[0] as usize] }
        fn add(a: f32, b: f32) -> f32 { a + b }
        fn sub(a: f32, b: f32) -> f32 { a - b }
        fn mul(a: f32, b: f32) -> f32 { a * b }
        fn div(a: f32, b: f32) -> f32 { a / b }
        fn mul_add(a: f32, b: f32, c: f32) -> f32 { a * b + c }
        fn min(a: f32, b: f32) -> f32 { if a < b { a } else { b } }
        fn max(a: f32, b: f32) -> f32 { if a > b { a } else { b } }
        fn where_above(a: f32, b: f32, value: f32) -> f32 { if a > b { value } else { 0.0 } }
        fn exp2(a: f32) -> f32 { libm::exp2f(a) }
        fn bits(a: f32) -> f32 { a.to_bits() as f32 }
        fn sum(a: f32) -> f32 { a }
        fn greatest(a: f32) -> f32 { a }
    }
}
