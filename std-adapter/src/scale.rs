//! Edges with `f64` weights, and what each objective makes of a weight.

use entromatch::objective::Objective;

use crate::Error;

/// No weight may be further from 0 than this. Any matching's sum of such weights is finite.
pub const MAX_WEIGHT: f64 = entromatch::quantise::MAX_REAL_WEIGHT;

/// The powers of ten that an `f64` holds exactly.
#[cfg(feature = "cli")]
pub(crate) const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
    1e19, 1e20, 1e21, 1e22,
];

/// An edge between numbered vertices, with the caller's own weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RealEdge {
    /// One end.
    pub u: u32,
    /// The other end.
    pub v: u32,
    /// The weight, or the cost.
    pub weight: f64,
}

/// Whether less weight is better.
#[inline]
pub(crate) fn is_cost(objective: Objective) -> bool {
    !matches!(objective, Objective::MaxWeight | Objective::MostPairs)
}

/// Whether a best matching prefers an edge of this `weight` to one of the `other` between the same ends.
#[inline]
pub(crate) fn is_better(objective: Objective, weight: f64, other: f64) -> bool {
    if is_cost(objective) { weight < other } else { weight > other }
}

/// Whether `weight` says that its pair may not be matched.
#[inline]
pub(crate) fn forbids(objective: Objective, weight: f64) -> bool {
    match objective {
        Objective::MaxWeight => false,
        Objective::MostPairs => weight.abs() > MAX_WEIGHT,
        _ => weight > MAX_WEIGHT,
    }
}

/// Whether an edge can have this `weight`.
#[inline]
pub(crate) fn is_weight(objective: Objective, weight: f64) -> bool {
    weight.abs() <= MAX_WEIGHT && (weight > 0.0 || objective != Objective::MaxWeight)
}

/// Whether a best matching could need an edge of this `weight`. It is an error if the weight has no meaning.
#[inline]
pub(crate) fn is_useful(objective: Objective, weight: f64) -> Result<bool, Error> {
    if weight.abs() <= MAX_WEIGHT || forbids(objective, weight) {
        Ok(is_weight(objective, weight))
    } else {
        Err(Error::BadWeight { weight })
    }
}

/// The lower and the upper bound on the optimum, given a matching's `weight` and the proven `bound`.
pub(crate) fn bounds(objective: Objective, weight: f64, bound: f64) -> (f64, f64) {
    if is_cost(objective) { (bound, weight) } else { (weight, bound) }
}
