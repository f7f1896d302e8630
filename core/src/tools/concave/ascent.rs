//! Multiplicative weights over the matching polytope (Algorithm 5).
//!
//! Each constraint has a price that is exponential in its load. A step asks the oracle for its best response
//! to the prices and moves part of the way there. Three things make that practical:
//! - A step moves one edge, by the length that gains most, where the paper moves all by a tiny fixed share.
//! - Prices carry over from stage to stage (the exponential method of multipliers), where the paper needs
//!   an exponent `alpha` so large that a single stage is accurate.
//! - Odd sets are separated only at checks, and stay in a list.
//!
//! A check bounds the optimum by Lemma A.1, shrinks the iterate into the polytope, and compares the two.
//! The result rests on the checks alone.

use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::SolveError;
use super::budget;
use super::check::Bracket;
use super::objective::Terms;
use super::solver::{Solution, Solver, Status};

/// The exponent in the prices. A larger one moves the prices faster and the point more slowly.
const ALPHA: f64 = 2.0;
/// The share of a constraint's exponent that each stage makes permanent. At 1 the prices oscillate more.
const CARRY: f64 = 0.8;
/// After this many sweeps, the iterate is taken to be circling the optimum. From then on each check
/// separates, and starts from the mean of the points and prices since the last.
const PATIENCE: u32 = 96;
/// The share of the values by which rounding may put a point above the bound.
const ROUNDING: f64 = 1e-9;

/// Where the first iterate comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// From Lemma A.1, at the first prices.
    Mixture,
    /// The terms hold it already.
    Given,
}

impl Solver<'_> {
    pub(super) fn ascend(
        &mut self,
        objective: &impl Terms,
        start: Start,
    ) -> Result<Solution<'_>, SolveError> {
        let base: f64 = self.terms.iter().map(|term| term.base).sum();
        let noise = 4.0 * f64::EPSILON * self.terms.iter().map(|term| term.base.abs()).sum::<f64>();
        let mut bracket = Bracket { gain: 0.0, bound: self.start(objective, start)? };
        let mut sweeps = 0;
        let mut random = XorShiftRng::seed_from_u64(0);
        let status = loop {
            self.check(objective, &mut bracket, sweeps >= PATIENCE.min(self.config.max_sweeps))?;
            if bracket.gain > bracket.bound * (1.0 + ROUNDING) + noise {
                return Err(SolveError::Inconsistent);
            } else if bracket.gain + noise >= (1.0 - self.config.epsilon) * bracket.bound {
                break Status::Converged;
            } else if sweeps == self.config.max_sweeps {
                break Status::SweepLimit;
            }
            let count = (8 + sweeps / 8).min(self.config.max_sweeps - sweeps);
            self.run(objective, count, self.floor(bracket.bound), &mut random)?;
            if sweeps >= PATIENCE {
                self.terms
                    .iter_mut()
                    .for_each(|term| term.x = self.candidate[term.index()].min(term.capacity));
                self.constraints.take_mean_prices();
            }
            sweeps += count;
        };
        let (value, upper_bound) = (base + bracket.gain, base + bracket.bound.max(bracket.gain));
        Ok(Solution { x: &self.best, value, upper_bound, status, sweeps })
    }

    /// The least price: it can recover quickly, and all of them together hardly raise the bound.
    fn floor(&self, bound: f64) -> f64 {
        (self.config.epsilon * bound / (64.0 * f64::from(self.config.vertices))).max(f64::MIN_POSITIVE)
    }

    /// Prices each vertex by its best edge, starts from the best point under that budget, and returns
    /// the first bound.
    fn start(&mut self, objective: &impl Terms, start: Start) -> Result<f64, SolveError> {
        self.best.fill(0.0);
        self.constraints.reset();
        let mut peaks = 0.0;
        for term in self.terms.iter() {
            let peak = objective.response(term, 0.0)?;
            if peak > 0.0 {
                let gain = objective.gain(term, peak)?.max(0.0);
                peaks += gain;
                for end in [term.u, term.v] {
                    let row = self.constraints.vertex(end);
                    row.price = row.price.max(gain / 2.0);
                }
            }
        }
        let mixture = budget::search(objective, &self.terms, &mut self.constraints, 0.01)?;
        if start == Start::Mixture {
            for term in self.terms.iter_mut() {
                term.x = mixture.x(objective, term, self.constraints.select(term))?;
            }
        }
        self.constraints.load(&self.terms, |term| term.x);
        for term in self.terms.iter_mut() {
            term.x /= self.constraints.overload(term);
        }
        self.constraints.reprice(0.0, |_| mixture.rho);
        Ok(mixture.bound.min(peaks) * objective.inflation())
    }

    /// Makes `count` stages of one sweep each, and leaves the mean of their points in `candidate`.
    fn run(
        &mut self,
        objective: &impl Terms,
        count: u32,
        floor: f64,
        random: &mut XorShiftRng,
    ) -> Result<(), SolveError> {
        self.constraints.drop_idle_sets(floor);
        self.constraints.load(&self.terms, |term| term.x);
        self.candidate.fill(0.0);
        for stage in 1..=count {
            self.constraints.reprice(floor, |excess| libm::exp((CARRY * ALPHA * excess).clamp(-1.0, 1.0)));
            self.shuffle(random);
            self.sweep(objective)?;
            self.terms.iter().for_each(|term| self.candidate[term.index()] += term.x / f64::from(count));
            self.constraints.note_prices(stage);
        }
        Ok(())
    }

    /// In a fixed order the sweeps can cycle for ever.
    fn shuffle(&mut self, random: &mut XorShiftRng) {
        for last in 1..self.terms.len() {
            self.terms.swap(last, ((u64::from(random.next_u32()) * (last as u64 + 1)) >> 32) as usize);
        }
    }

    /// Moves each edge toward its best response, until its price has met the slope of the chord that leads
    /// there. A concave term lies above its chords, so the step gains more than the prices charge for it.
    fn sweep(&mut self, objective: &impl Terms) -> Result<(), SolveError> {
        for term in self.terms.iter_mut() {
            let price = self.constraints.select(term);
            let target = objective.response(term, price)?;
            let way = target - term.x;
            if way == 0.0 {
                continue;
            }
            let slope = (objective.gain(term, target)? - objective.gain(term, term.x)?) / way;
            let reach = if slope > 0.0 { libm::log(slope / price) / ALPHA } else { -1.0 };
            let step = reach.max(way.min(0.0)).min(way.max(0.0));
            term.x = if step == way { target } else { (term.x + step).clamp(0.0, term.capacity) };
            self.constraints.shift(step, libm::exp(ALPHA * step));
        }
        Ok(())
    }
}
