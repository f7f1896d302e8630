//! The passes over a row, written once for every kind of vector.

use core::f32::consts::{LN_2, LOG2_E};
use core::ops::AddAssign;

use crate::base::arch::lanes::{Kernel, Lanes};

#[cfg(test)]
mod tests;

/// An edge with `log2(w x)` at or under this counts as zero.
const FLOOR: f32 = -30.0;
/// `log2(w x)` is cut off here, which keeps sums finite and leaves `x` room above 1 at every weight.
const CEILING: f32 = 66.0;

/// The logarithm of a positive number, give or take 0.05, from its bits.
#[inline]
pub(crate) const fn rough_log2(number: f32) -> f32 {
    number.to_bits() as i32 as f32 / (1 << 23) as f32 - 126.96
}

/// Lemma 6.23 with natural logarithms, as `log2(w x) = top - fall * cover / w`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Response {
    top: f32,
    fall: f32,
}

impl Response {
    pub(crate) fn new(mu: f64, gamma: f64) -> Self {
        let top = (libm::log(gamma) + 1.0 / mu - 1.0) * core::f64::consts::LOG2_E;
        Self { top: top as f32, fall: LOG2_E / mu as f32 }
    }

    pub(crate) fn mu(self) -> f32 {
        1.0 / (self.fall * LN_2)
    }

    /// `x` of one edge, as the kernels see it.
    #[cfg(test)]
    pub(crate) fn x(self, cover: f32, inverse_weight: f32) -> f32 {
        let exponent = self.top - self.fall * (cover * inverse_weight);
        if exponent > FLOOR { libm::exp2f(exponent.min(CEILING)) * inverse_weight } else { 0.0 }
    }

    /// `x` of one edge to within 4%, without a branch or a call.
    #[inline]
    pub(crate) fn rough_x(self, cover: f32, inverse_weight: f32) -> f32 {
        // A float's bits are 2^23 (log2 + 126.96), give or take 0.04.
        let exponent = (self.top - self.fall * (cover * inverse_weight)).clamp(FLOOR, CEILING);
        f32::from_bits(((exponent + 126.96) * (1 << 23) as f32) as i32 as u32) * inverse_weight
    }

    /// A test of whether an edge of some cover and weight has an `x` that, doubled so many times, passes `threshold`.
    #[inline]
    pub(crate) fn reaches(self, threshold: f32) -> impl Fn(f32, f32, f32) -> bool {
        let top = self.top - libm::log2f(threshold);
        move |cover, weight, doublings| self.fall * cover < weight * (top + doublings - rough_log2(weight))
    }

    /// The cover at which an edge of this weight has `x = 1`, as a multiple of the weight.
    pub(crate) fn inflation(self, weight: f32) -> f32 {
        ((self.top - libm::log2f(weight)) / self.fall).max(0.0)
    }
}

/// Edges of one vertex that lie in the same odd sets.
#[derive(Clone, Copy)]
pub(crate) struct Row<'r> {
    pub(crate) targets: &'r [u32],
    pub(crate) values: &'r [f32],
    /// The dual of every vertex.
    pub(crate) duals: &'r [f32],
    /// What covers each of these edges, beside the dual of its target.
    pub(crate) shared_cover: f32,
}

impl Row<'_> {
    /// Folds `(state, cover, inverse weight, padded)` over the row. Padding has an inverse weight of 0.
    #[inline(always)]
    fn fold<L: Lanes, F: Fold<L>>(self, lanes: L, mut state: F) -> F {
        let shared = lanes.splat(self.shared_cover);
        let targets = self.targets.chunks_exact(L::WIDTH);
        let inverses = self.values.chunks_exact(L::WIDTH);
        let (last_targets, last_inverses) = (targets.remainder(), inverses.remainder());
        for (targets, inverses) in targets.zip(inverses) {
            let cover = lanes.add(lanes.gather(self.duals, targets), shared);
            state.take(lanes, cover, lanes.load(inverses), false);
        }
        if !last_targets.is_empty() {
            let cover = lanes.add(lanes.gather(self.duals, last_targets), shared);
            state.take(lanes, cover, lanes.load(last_inverses), true);
        }
        state
    }
}

/// The body of a loop over a row. A closure would not inherit the caller's target features.
trait Fold<L: Lanes> {
    fn take(&mut self, lanes: L, cover: L::Vector, inverse: L::Vector, padded: bool);
}

/// Sums over some edges.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    /// Of `x`.
    pub(crate) mass: f32,
    /// Of `x / w`: `mu` times the rate at which the mass falls as the cover rises.
    pub(crate) slope: f32,
    /// Of `w x`.
    pub(crate) value: f32,
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.mass += other.mass;
        self.slope += other.slope;
        self.value += other.value;
    }
}

/// Adds up `x` over a row.
pub(crate) struct Weigh<'r>(pub(crate) Row<'r>, pub(crate) Response);

struct Weighing<L: Lanes> {
    response: Response,
    mass: L::Vector,
    slope: L::Vector,
    value: L::Vector,
}

impl<L: Lanes> Fold<L> for Weighing<L> {
    #[inline(always)]
    fn take(&mut self, l: L, cover: L::Vector, inverse: L::Vector, padded: bool) {
        let floor = l.splat(FLOOR);
        let exponent =
            l.mul_add(l.mul(cover, inverse), l.splat(-self.response.fall), l.splat(self.response.top));
        let power = l.exp2(l.min(l.max(exponent, floor), l.splat(CEILING)));
        let mut value = l.where_above(exponent, floor, power);
        if padded {
            value = l.where_above(inverse, l.splat(0.0), value);
        }
        let x = l.mul(value, inverse);
        self.mass = l.add(self.mass, x);
        self.slope = l.mul_add(x, inverse, self.slope);
        self.value = l.add(self.value, value);
    }
}

impl Kernel for Weigh<'_> {
    type Output = Sums;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) -> Sums {
        let zero = l.splat(0.0);
        let sums = self.0.fold(l, Weighing { response: self.1, mass: zero, slope: zero, value: zero });
        Sums { mass: l.sum(sums.mass), slope: l.sum(sums.slope), value: l.sum(sums.value) }
    }
}

/// The cover to add so that no edge of the row has `x` much above 1.
pub(crate) struct Need<'r>(pub(crate) Row<'r>, pub(crate) Response);

struct Needing<L: Lanes> {
    /// An edge needs `w * (base + per_bit * bits(1 / w))`.
    base: f32,
    per_bit: f32,
    most: L::Vector,
}

impl<L: Lanes> Fold<L> for Needing<L> {
    #[inline(always)]
    fn take(&mut self, l: L, cover: L::Vector, inverse: L::Vector, padded: bool) {
        let factor = l.mul_add(l.bits(inverse), l.splat(self.per_bit), l.splat(self.base));
        let mut lack = l.sub(l.div(factor, inverse), cover);
        if padded {
            lack = l.where_above(inverse, l.splat(0.0), lack);
        }
        self.most = l.max(self.most, lack);
    }
}

impl Kernel for Need<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) -> f32 {
        // A float's bits are 2^23 (log2 + 127), short by less than a tenth of a doubling.
        let Response { top, fall } = self.1;
        let (base, per_bit) = ((top - 127.0) / fall, 1.0 / (fall * (1 << 23) as f32));
        l.greatest(self.0.fold(l, Needing { base, per_bit, most: l.splat(0.0) }).most)
    }
}

/// The least ratio of cover to weight in a row, or `f32::MAX`.
pub(crate) struct Stretch<'r>(pub(crate) Row<'r>);

/// The greatest of the negated ratios.
struct Stretching<L: Lanes>(L::Vector);

impl<L: Lanes> Fold<L> for Stretching<L> {
    #[inline(always)]
    fn take(&mut self, l: L, cover: L::Vector, inverse: L::Vector, padded: bool) {
        let zero = l.splat(0.0);
        let base =
            if padded { l.where_above(l.splat(f32::MIN_POSITIVE), inverse, l.splat(f32::MIN)) } else { zero };
        self.0 = l.max(self.0, l.sub(base, l.mul(cover, inverse)));
    }
}

impl Kernel for Stretch<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) -> f32 {
        -l.greatest(self.0.fold(l, Stretching(l.splat(f32::MIN))).0)
    }
}

/// The sum of `2^(-(value + cover) / temperature)` over a row of slacks. It is positive unless the row is empty.
pub(crate) struct Spread<'r>(pub(crate) Row<'r>, pub(crate) f32);

struct Spreading<L: Lanes> {
    rate: f32,
    sum: L::Vector,
}

impl<L: Lanes> Fold<L> for Spreading<L> {
    #[inline(always)]
    fn take(&mut self, l: L, cover: L::Vector, slack: L::Vector, padded: bool) {
        let exponent = l.mul(l.add(cover, slack), l.splat(self.rate));
        let x = l.exp2(l.min(l.max(exponent, l.splat(-CEILING)), l.splat(CEILING)));
        self.sum = l.add(self.sum, if padded { l.where_above(slack, l.splat(0.0), x) } else { x });
    }
}

impl Kernel for Spread<'_> {
    type Output = f32;

    #[inline(always)]
    fn run<L: Lanes>(self, l: L) -> f32 {
        l.sum(self.0.fold(l, Spreading { rate: -1.0 / self.1, sum: l.splat(0.0) }).sum)
    }
}
