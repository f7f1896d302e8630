//! From `f64` weights to the core's integers and back.
//!
//! A weight becomes a whole number of *steps*, and those go through the objective's transform. Where all
//! weights are short decimals, a step is a power of ten and nothing is lost. Otherwise it is a power of two,
//! and each weight is rounded up, past any decimal that reads as the same `f64`, so that bounds stay true.

use entromatch::Edge;
use entromatch::objective::{Objective, Transform};

use crate::Error;

/// The heaviest weight. Any matching's sum of such weights is finite.
pub const MAX_WEIGHT: f64 = 1e295;

/// The powers of ten that an `f64` holds exactly.
pub(crate) const POWERS_OF_TEN: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
    1e19, 1e20, 1e21, 1e22,
];

/// Under the exact objectives a rounded weight keeps at least this many steps: six digits.
const LEAST_ROUNDED_STEPS: u64 = 1 << 20;
/// [`Unit::fine`] counts in steps divided by 2 to this power.
const FINE_BITS: i32 = 60;

/// An edge with the user's weight.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RealEdge {
    pub(crate) u: u32,
    pub(crate) v: u32,
    pub(crate) weight: f64,
}

/// The size of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// `10^-places`, of which every weight is a multiple.
    Decimal { places: usize },
    /// `2^-shift`.
    Binary { shift: i32 },
}

impl Unit {
    /// The most steps that tell all decimals of so many places apart.
    fn exact_steps(places: usize) -> u64 {
        if places == 0 { (1 << 53) - 1 } else { 1_000_000_000_000_000 }
    }

    /// The binary unit in which weights of this [`binade`] take between an eighth and a half of `limit`.
    pub(crate) fn binary(binade: i32, limit: u64) -> Self {
        Self::Binary { shift: limit.ilog2() as i32 - 2 - binade }
    }

    /// The decimal unit with the fewest places that holds all `weights`.
    fn decimal(weights: impl Iterator<Item = f64>) -> Option<Self> {
        let mut places = 0;
        for weight in weights {
            places = (places..POWERS_OF_TEN.len())
                .find(|&places| Self::Decimal { places }.steps(weight).is_some())?;
        }
        Some(Self::Decimal { places })
    }

    pub(crate) fn is_exact(self) -> bool {
        matches!(self, Self::Decimal { .. })
    }

    /// The steps of a positive `weight`, if this unit can hold it.
    #[inline]
    pub(crate) fn steps(self, weight: f64) -> Option<u64> {
        match self {
            Self::Decimal { places } => {
                let power = POWERS_OF_TEN[places];
                let steps = if places == 0 { weight as u64 } else { (weight * power + 0.5) as u64 };
                (steps <= Self::exact_steps(places) && steps as f64 / power == weight).then_some(steps)
            }
            Self::Binary { shift } => (libm::scalbn(weight.next_up(), shift) as u64).checked_add(1),
        }
    }

    /// So many steps in the user's numbers, to the nearest `f64` or so.
    #[inline]
    pub(crate) fn real(self, steps: f64) -> f64 {
        match self {
            Self::Decimal { places } => steps / POWERS_OF_TEN[places],
            Self::Binary { shift } => libm::scalbn(steps, -shift),
        }
    }

    /// A number that prints as `steps` exactly, or else is moved past them by `away`.
    fn bound(self, steps: u64, away: fn(f64) -> f64) -> f64 {
        let near = self.real(steps as f64);
        let exact = matches!(self, Self::Decimal { places } if steps <= Self::exact_steps(places));
        if exact || steps == 0 { near } else { away(away(near)).max(0.0) }
    }

    /// A weight in fixed point, so that a running sum of weights does not drift.
    #[inline]
    pub(crate) fn fine(self, weight: f64) -> u128 {
        match self {
            Self::Decimal { .. } => self.steps(weight).unwrap_or(0).into(),
            Self::Binary { shift } => libm::scalbn(weight, shift + FINE_BITS) as u128,
        }
    }

    /// The inverse of [`Self::fine`].
    pub(crate) fn real_of_fine(self, sum: u128) -> f64 {
        match self {
            Self::Decimal { .. } => self.real(sum as f64),
            Self::Binary { shift } => libm::scalbn(sum as f64, -shift - FINE_BITS),
        }
    }
}

/// The `b` with `2^b <= w < 2^(b + 1)`, where `w` is the next `f64` above `weight`.
pub(crate) fn binade(weight: f64) -> i32 {
    libm::ilogb(weight.next_up())
}

/// A unit and an objective's transform.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub(crate) unit: Unit,
    pub(crate) objective: Objective,
    /// The most steps that a weight may have.
    pub(crate) max_steps: u64,
    pub(crate) transform: Transform,
}

impl Scale {
    pub(crate) fn new(unit: Unit, objective: Objective, vertices: u32, max_steps: u64) -> Option<Self> {
        Some(Self {
            unit,
            objective,
            max_steps,
            transform: Transform::new(objective, vertices, max_steps).ok()?,
        })
    }

    /// A scale that holds `edges`, and if it can, weights `headroom` times as heavy.
    pub(crate) fn fit(
        edges: &[RealEdge],
        objective: Objective,
        vertices: u32,
        headroom: u64,
    ) -> Result<Self, Error> {
        let weights = || edges.iter().map(|edge| edge.weight);
        let (lightest, heaviest) =
            weights().fold((MAX_WEIGHT, 0.0_f64), |(lo, hi), w| (lo.min(w), hi.max(w)));
        let limit = objective.weight_limit(vertices);
        let exact = Unit::decimal(weights()).and_then(|unit| {
            let steps = unit.steps(heaviest).filter(|&steps| steps <= limit)?;
            Self::new(unit, objective, vertices, steps.max(1).saturating_mul(headroom).min(limit))
        });
        let rounded = || {
            let scale = Self::new(Unit::binary(binade(heaviest), limit.max(1)), objective, vertices, limit)?;
            scale.encode(lightest).and(scale.encode(heaviest)).map(|_| scale)
        };
        exact.or_else(rounded).ok_or(Error::WeightsTooWide { lightest, heaviest, limit })
    }

    /// The core's weight for `weight`, if this scale can hold it.
    #[inline]
    pub(crate) fn encode(&self, weight: f64) -> Option<u64> {
        let steps = self.unit.steps(weight)?;
        let coarse =
            self.objective != Objective::MaxWeight && !self.unit.is_exact() && steps < LEAST_ROUNDED_STEPS;
        self.transform.encode(steps).ok().filter(|_| !coarse)
    }

    /// The core's edges for ones that this scale was fitted to. Any other would get the invalid weight 0.
    pub(crate) fn encode_all(&self, edges: &[RealEdge]) -> Vec<Edge> {
        edges.iter().map(|edge| Edge::new(edge.u, edge.v, self.encode(edge.weight).unwrap_or(0))).collect()
    }

    /// The user's weight for the core's, rounded up unless the unit is exact.
    #[inline]
    pub(crate) fn decode(&self, encoded: u64) -> f64 {
        self.unit.real(self.transform.decode(encoded, 1) as f64)
    }

    /// The lower and the upper bound on the optimum, given a matching of so many `pairs` and this `weight`
    /// in the user's numbers, and the core's bound. Under an exact objective the matching must reach that.
    pub(crate) fn bounds(&self, weight: f64, pairs: u32, core_bound: u64) -> (f64, f64) {
        let steps = self.transform.decode(core_bound, pairs);
        let lower = match self.objective {
            // Rounding has added under a step to each weight, after a unit in the last place.
            Objective::MinCostPerfect if !self.unit.is_exact() => {
                self.unit.bound(steps.saturating_sub(2 * u64::from(pairs)), f64::next_down)
            }
            _ => weight,
        };
        (lower, self.unit.bound(steps, f64::next_up))
    }
}
