//! Lazy updates (Algorithm 1) with entropy-regularised rebuilds (Algorithm 2).
//!
//! Between public calls:
//! - L1: `x` is in the set, is 0 on deleted coordinates, and has the value `value`.
//! - L2: the optimum is at most `bound`, which is at most `gamma`.
//! - L3: under [`Status::Guaranteed`], `value >= (1 - epsilon) bound`.
//!
//! A deletion takes O(1) time. A rebuild takes O(dimension) beside each oracle call.

use bumpalo::Bump;

use super::config::{BuildError, Config, DeleteError, MAX_WEIGHT, MIN_WEIGHT};
use super::oracle::{EntropyOracle, Request};
use super::schedule::Schedule;
use crate::base::arena::Arena;

/// By this share, rounding may put an oracle's value above its own bound.
const ROUNDING: f64 = 1e-9;
/// When weights can rise, the running value is summed afresh before rounding passes this share of it.
const DRIFT: f64 = 1e-10;

/// What is known of the current point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Status {
    /// The value is at least `1 - epsilon` times the upper bound.
    Guaranteed,
    /// Even at the paper's constants, the oracle's point and bound were too far apart. Both still hold.
    Unproven,
    /// The oracle gave a negative or non-finite number, or a point above its own bound. The point is 0,
    /// and the next deletion asks again.
    OracleFault,
}

/// The work done so far, construction included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Counters {
    /// Rebuilds.
    pub rebuilds: u64,
    /// Calls to [`EntropyOracle::solve`]: one for each rebuild, failed check and change of `gamma`.
    pub oracle_calls: u64,
}

/// The weights, 0 where deleted, and the point.
pub(super) struct Point<'a> {
    weights: &'a mut [f64],
    x: &'a mut [f64],
}

impl<'a> Point<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, dimension: u32) -> Self {
        Self { weights: arena.slice(dimension as usize, 0.0), x: arena.slice(dimension as usize, 0.0) }
    }

    /// Zeroes `x` on the deleted coordinates and returns its value, or `None` if it is not a point.
    fn evaluate(&mut self) -> Option<f64> {
        let mut value = 0.0;
        for (&weight, x) in self.weights.iter().zip(self.x.iter_mut()) {
            if weight == 0.0 {
                *x = 0.0;
            } else if *x >= 0.0 {
                value += weight * *x;
            } else {
                return None;
            }
        }
        value.is_finite().then_some(value)
    }
}

/// A near-optimal point of the set `O`, kept while coordinates are deleted.
pub struct Decremental<'a, O> {
    oracle: O,
    config: Config,
    point: Point<'a>,
    live: u32,
    value: f64,
    /// At most this much rounding has gathered in `value`.
    drift: f64,
    bound: f64,
    schedule: Schedule,
    status: Status,
    counters: Counters,
}

impl<'a, O: EntropyOracle> Decremental<'a, O> {
    /// Takes [`Config::arena_bytes`] from `arena` and finds the first point.
    ///
    /// # Errors
    /// See [`BuildError`]. The weights are checked as they are copied into the arena.
    pub fn new(
        arena: &'a Bump,
        config: &Config,
        weights: impl IntoIterator<Item = f64>,
        oracle: O,
    ) -> Result<Self, BuildError> {
        let dimension = config.dimension;
        let mut new = Self::vacant(&mut Arena::over(arena, config.arena_bytes()?)?, config, oracle);
        let mut weights = weights.into_iter();
        for coordinate in 0..dimension {
            let weight = weights.next().ok_or(BuildError::WeightCount { dimension })?;
            if !(MIN_WEIGHT..=MAX_WEIGHT).contains(&weight) {
                return Err(BuildError::BadWeight { coordinate });
            }
            new.reweigh(coordinate, weight);
        }
        if weights.next().is_some() {
            return Err(BuildError::WeightCount { dimension });
        }
        let bound = new.oracle.first_bound(new.point.weights);
        if !(0.0..f64::INFINITY).contains(&bound) {
            return Err(BuildError::BadBound);
        }
        (new.bound, new.schedule) = (bound, Schedule::new(config.epsilon, dimension, bound));
        new.rebuild();
        Ok(new)
    }

    /// A problem whose coordinates are all deleted. Epsilon is not checked, and may be 0.
    pub(crate) fn vacant(arena: &mut Arena<'a>, config: &Config, oracle: O) -> Self {
        Self {
            oracle,
            config: *config,
            point: Point::carve(arena, config.dimension),
            live: 0,
            value: 0.0,
            drift: 0.0,
            bound: 0.0,
            schedule: Schedule::new(config.epsilon, config.dimension, 0.0),
            status: Status::Guaranteed,
            counters: Counters::default(),
        }
    }

    pub(crate) fn oracle_mut(&mut self) -> &mut O {
        &mut self.oracle
    }

    /// Sets a weight, where 0 deletes, and tells nobody. A coordinate that comes back has an `x` of 0.
    pub(crate) fn reweigh(&mut self, coordinate: u32, weight: f64) {
        let old = core::mem::replace(&mut self.point.weights[coordinate as usize], weight);
        let x = &mut self.point.x[coordinate as usize];
        self.live = self.live - u32::from(old > 0.0) + u32::from(weight > 0.0);
        if *x > 0.0 {
            self.drift += f64::EPSILON * (self.value + weight * *x);
            self.value += (weight - old) * *x;
        }
        if weight == 0.0 {
            *x = 0.0;
        }
    }

    /// Takes a true bound, which may be higher than the last, and rebuilds if the value is too far under it.
    pub(crate) fn rebound(&mut self, bound: f64) {
        if self.drift > DRIFT * self.value {
            (self.value, self.drift) = (self.point.evaluate().unwrap_or(0.0), 0.0);
        }
        self.bound = bound;
        self.schedule.rebound(bound);
        if self.schedule.is_due(self.value) || self.live == 0 {
            self.rebuild();
        }
    }

    /// Deletes a coordinate, and rebuilds if too much value has gone.
    ///
    /// # Errors
    /// If the coordinate does not exist or is deleted already.
    pub fn delete(&mut self, coordinate: u32) -> Result<Status, DeleteError> {
        match self.point.weights.get(coordinate as usize) {
            None => return Err(DeleteError::UnknownCoordinate { coordinate }),
            Some(0.0) => return Err(DeleteError::AlreadyDeleted { coordinate }),
            Some(_) => self.reweigh(coordinate, 0.0),
        }
        self.oracle.delete(coordinate);
        if self.schedule.is_due(self.value) || self.live == 0 {
            self.rebuild();
        } else if self.value < (1.0 - self.config.epsilon) * self.bound {
            self.status = Status::Unproven;
        }
        Ok(self.status)
    }

    fn rebuild(&mut self) {
        self.drift = 0.0;
        if self.live == 0 || self.bound == 0.0 {
            (self.value, self.bound, self.schedule.floor, self.status) = (0.0, 0.0, 0.0, Status::Guaranteed);
            return;
        }
        self.counters.rebuilds += 1;
        self.schedule.begin_rebuild();
        loop {
            if !self.ask() {
                self.point.x.fill(0.0);
                (self.value, self.schedule.floor, self.status) = (0.0, f64::INFINITY, Status::OracleFault);
                return;
            }
            if !self.schedule.rejects(self.value, self.bound) {
                break;
            }
        }
        self.schedule.end_rebuild(self.value, self.bound);
        let promised = (1.0 - self.config.epsilon) * self.bound;
        self.status = if self.value >= promised { Status::Guaranteed } else { Status::Unproven };
    }

    /// Takes a point and a bound from the oracle. False if they cannot be right.
    fn ask(&mut self) -> bool {
        self.counters.oracle_calls += 1;
        let request =
            Request::new(self.point.weights, self.mu(), self.schedule.gamma(), self.schedule.accuracy());
        let bound = self.oracle.solve(&request, self.point.x);
        let Some(value) = self.point.evaluate() else { return false };
        if bound.is_nan() || value > bound.min(self.bound) * (1.0 + ROUNDING) {
            return false;
        }
        self.value = value;
        self.bound = self.bound.min(bound.max(value));
        true
    }
}

impl<O> Decremental<'_, O> {
    /// The current point.
    pub fn x(&self) -> &[f64] {
        self.point.x
    }

    /// The weights, with 0 for each deleted coordinate.
    pub fn weights(&self) -> &[f64] {
        self.point.weights
    }

    /// The value of the current point.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// No point of the set has a greater value.
    pub fn upper_bound(&self) -> f64 {
        self.bound
    }

    /// The number of coordinates that remain.
    pub fn live_count(&self) -> u32 {
        self.live
    }

    /// What is known of the current point.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The strength of the regulariser in the last rebuild.
    pub fn mu(&self) -> f64 {
        self.schedule.mu()
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The set.
    pub fn oracle(&self) -> &O {
        &self.oracle
    }
}
