//! From one weight to its steps, and from steps back to a number.
//!
//! A weight's *gain* is the weight itself, or minus it where weights are costs, so that more is always better.
//! Gains are rounded up to whole steps. The grid's *window* is `origin..=origin + max_steps` of those, and a
//! gain outside it is moved to its nearer end.

use crate::base::config::Config;
use crate::base::objective::Objective;

/// No weight may be further from 0 than this, so that the sum over any matching is finite.
pub const MAX_REAL_WEIGHT: f64 = 1e295;

/// An `f64` holds the powers of ten up to this one exactly.
pub(super) const MAX_PLACES: u8 = 22;
/// A step of 2 to this power, or to minus it, is past what any weight needs.
const MAX_EXPONENT: u16 = 1200;
/// A window may start this many steps from 0: an `f64` has 53 bits, and the window as many.
const MAX_ORIGIN: u64 = 1 << 55;

/// The size of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
pub enum Step {
    /// `10^-places`, for up to 22 places. Decimals of that many places are held exactly.
    Decimal(u8),
    /// `2^exponent`. Every weight but 0 is rounded, past any decimal that reads as the same `f64`.
    Binary(i16),
}

/// A step, ready for arithmetic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ruler {
    pub(super) step: Step,
    /// Their product is the steps in 1. It may be past the range of an `f64`.
    factors: [f64; 2],
}

impl Ruler {
    pub(super) fn new(step: Step) -> Self {
        let factors = match step {
            Step::Decimal(places) => [(0..places).fold(1.0, |power, _| 10.0 * power), 1.0],
            Step::Binary(exponent) => {
                [exponent / 2, exponent - exponent / 2].map(|half| libm::scalbn(1.0, -i32::from(half)))
            }
        };
        Self { step, factors }
    }

    /// The most steps at which an `f64` tells all multiples of a decimal step apart.
    #[inline]
    pub(super) fn exact_steps(&self) -> u64 {
        if self.step == Step::Decimal(0) { (1 << 53) - 1 } else { 1_000_000_000_000_000 }
    }

    /// At least as many steps as `gain` has, and whether they are exactly that. The count saturates.
    #[inline]
    pub(super) fn measure(&self, gain: f64) -> (i64, bool) {
        let [first, second] = self.factors;
        match self.step {
            Step::Decimal(places) => {
                let nudge = if places == 0 { 0.0 } else { 0.5_f64.copysign(gain) };
                let near = (gain * first + nudge) as i64;
                if near.unsigned_abs() <= self.exact_steps() && near as f64 / first == gain {
                    (near, true)
                } else {
                    // The product is off by under one part in 2^52.
                    (near.saturating_add(1 + (near.unsigned_abs() >> 51) as i64), false)
                }
            }
            Step::Binary(_) if gain == 0.0 => (0, false),
            Step::Binary(_) => {
                let toward_zero = (gain.next_up() * first * second) as i64;
                (toward_zero.saturating_add((gain > 0.0).into()), false)
            }
        }
    }

    /// So many steps as a number, to the nearest `f64` or so.
    #[inline]
    pub(super) fn real(&self, steps: f64) -> f64 {
        match self.step {
            Step::Decimal(_) => steps / self.factors[0],
            Step::Binary(_) => steps / self.factors[0] / self.factors[1],
        }
    }

    /// A number that prints as so many steps exactly, or else is above them.
    pub(super) fn real_at_least(&self, steps: i128) -> f64 {
        let near = self.real(steps as f64);
        let exact =
            matches!(self.step, Step::Decimal(_)) && steps.unsigned_abs() <= self.exact_steps().into();
        if exact || steps == 0 { near } else { near.next_up().next_up() }
    }
}

/// How a gain lies to the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Lie {
    Exact,
    Rounded,
    Above,
    Below,
}

/// Where a [`Grid`] puts a weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placed {
    /// The weight to give the matcher.
    pub steps: u64,
    pub(super) lie: Lie,
}

impl Placed {
    /// Whether [`Grid::weight`] gives the weight back.
    #[inline]
    pub fn is_exact(self) -> bool {
        self.lie == Lie::Exact
    }

    /// Whether the weight is outside the window, and was moved to one end of it.
    #[inline]
    pub fn is_clamped(self) -> bool {
        matches!(self.lie, Lie::Above | Lie::Below)
    }
}

/// A map from `f64` weights to the integers `0..=max_steps`, of which more is better under every objective.
///
/// A weight, or minus a cost, is rounded up to whole steps. The origin is taken off those, and the result is
/// clamped to the range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub(super) objective: Objective,
    pub(super) vertices: u32,
    pub(super) ruler: Ruler,
    pub(super) origin: i64,
    pub(super) max_steps: u64,
}

/// The gain of a weight, or the weight of a gain. It is never -0.
#[inline]
pub(super) fn signed(objective: Objective, number: f64) -> f64 {
    if objective.is_cost() { 0.0 - number } else { number + 0.0 }
}

/// The objective under which the matcher solves the steps.
pub(super) fn on_steps(objective: Objective) -> Objective {
    if objective == Objective::MaxWeight { objective } else { Objective::MostPairs }
}

impl Grid {
    /// A grid from its parts, as a stored certificate has them. A [`Fitter`](super::Fitter) chooses one.
    ///
    /// It is `None` if a part is out of range: `max_steps` runs from 1 to [`Objective::max_weight`], and the
    /// origin is 0 under [`Objective::MaxWeight`].
    pub fn new(objective: Objective, vertices: u32, step: Step, origin: i64, max_steps: u64) -> Option<Self> {
        let step_fits = match step {
            Step::Decimal(places) => places <= MAX_PLACES,
            Step::Binary(exponent) => exponent.unsigned_abs() <= MAX_EXPONENT,
        };
        let max_origin = if objective == Objective::MaxWeight { 0 } else { MAX_ORIGIN };
        (step_fits
            && origin.unsigned_abs() <= max_origin
            && (1..=objective.max_weight(vertices)).contains(&max_steps))
        .then(|| Self { objective, vertices, ruler: Ruler::new(step), origin, max_steps })
    }

    /// The objective of the caller's weights.
    pub const fn objective(&self) -> Objective {
        self.objective
    }

    /// The number of vertices that it is made for.
    pub const fn vertices(&self) -> u32 {
        self.vertices
    }

    /// The size of a step.
    pub const fn step(&self) -> Step {
        self.ruler.step
    }

    /// The steps from 0 to where the window starts.
    pub const fn origin(&self) -> i64 {
        self.origin
    }

    /// The width of the window, and so the heaviest weight that the matcher gets.
    pub const fn max_steps(&self) -> u64 {
        self.max_steps
    }

    /// The limits and the objective of a matcher of the steps. Costs are negated, so the objective is
    /// [`Objective::MaxWeight`] or [`Objective::MostPairs`].
    pub fn config(&self, max_edges: u32) -> Config {
        Config::new(self.vertices, max_edges, self.max_steps).with_objective(on_steps(self.objective))
    }

    /// The place of a weight within [`MAX_REAL_WEIGHT`] of 0. Under [`Objective::MaxWeight`] it must be above 0.
    #[inline]
    pub fn place(&self, weight: f64) -> Placed {
        let (steps, exact) = self.ruler.measure(signed(self.objective, weight));
        match u64::try_from(steps.saturating_sub(self.origin)) {
            Err(_) => Placed { steps: 0, lie: Lie::Below },
            Ok(steps) if steps > self.max_steps => Placed { steps: self.max_steps, lie: Lie::Above },
            Ok(steps) => Placed { steps, lie: if exact { Lie::Exact } else { Lie::Rounded } },
        }
    }

    /// The weight that has exactly these `steps`.
    #[inline]
    pub fn weight(&self, steps: u64) -> f64 {
        signed(self.objective, self.ruler.real(self.origin.saturating_add_unsigned(steps) as f64))
    }

    pub(super) fn is_decimal(&self) -> bool {
        matches!(self.step(), Step::Decimal(_))
    }
}
