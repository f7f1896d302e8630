//! Multiplicative weights over the matching polytope (Algorithm 5).
//!
//! Each constraint has a price that is exponential in its load. A step asks the oracle for its best response
//! to the prices and moves part of the way there. Three things make that practical:
//! - A step moves one edge, by the length that gains most, where the paper moves all by a tiny fixed share.
//! - Prices carry over from stage to stage (the exponential method of multipliers), where the paper needs
//!   an exponent `alpha` so large that a single stage is accurate.
//! - Odd sets are separated only at checks, and stay in a pool.
//!
//! A check bounds the optimum by Lemma A.1, shrinks the iterate into the polytope, and compares the two.
//! The result rests on the checks alone.

use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::SolveError;
use super::budget;
use super::objective::Terms;
use super::solver::{Solution, Solver, Status};

/// The exponent in the prices. A larger one moves the prices faster and the point more slowly.
const ALPHA: f64 = 2.0;
/// The share of a constraint's exponent that each stage makes permanent. At 1 the prices oscillate more.
const CARRY: f64 = 0.8;
/// A new set's price, as a share of the mean of its vertices'.
const FIRST_SHARE: f64 = 0.25;
/// The rounds of separation in a check, before it falls back on scaling the whole point.
const SEPARATIONS: u32 = 3;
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

/// The gains over `x = 0` between which the optimum lies.
struct Bracket {
    gain: f64,
    bound: f64,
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
            self.check(objective, &mut bracket, sweeps == self.config.max_sweeps)?;
            if bracket.gain > bracket.bound * (1.0 + ROUNDING) + noise {
                return Err(SolveError::Inconsistent);
            } else if bracket.gain + noise >= (1.0 - self.config.epsilon) * bracket.bound {
                break Status::Converged;
            } else if sweeps == self.config.max_sweeps {
                break Status::SweepLimit;
            }
            let floor = self.floor(bracket.bound);
            self.constraints.drop_idle_sets(floor);
            self.constraints.load(&self.terms, |term| term.x);
            let next_check = sweeps.saturating_add(8 + sweeps / 8).min(self.config.max_sweeps);
            while sweeps < next_check {
                self.constraints
                    .reprice(floor, |excess| libm::exp((CARRY * ALPHA * excess).clamp(-1.0, 1.0)));
                self.shuffle(&mut random);
                self.sweep(objective)?;
                sweeps += 1;
            }
        };
        let (value, upper_bound) = (base + bracket.gain, base + bracket.bound.max(bracket.gain));
        Ok(Solution { x: &self.best, value, upper_bound, status, sweeps })
    }

    /// The least price: it can recover quickly, and all of them together hardly raise the bound.
    fn floor(&self, bound: f64) -> f64 {
        (self.config.epsilon * bound / (64.0 * f64::from(self.config.vertices))).max(f64::MIN_POSITIVE)
    }

    /// Prices each vertex by its steepest edge, starts from the best point under that budget, and returns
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

    /// Narrows the bracket from both sides. It leaves the loads stale.
    fn check(&mut self, objective: &impl Terms, bracket: &mut Bracket, last: bool) -> Result<(), SolveError> {
        let epsilon = self.config.epsilon;
        let mixture = budget::search(objective, &self.terms, &mut self.constraints, epsilon / 8.0)?;
        bracket.bound = bracket.bound.min(mixture.bound * objective.inflation());

        self.terms.iter().for_each(|term| self.candidate[term.index()] = term.x);
        self.clip();
        // Separation is the dear part, and the looser the cheaper. It waits for a point worth the trouble.
        let gap = 1.0 - self.candidate_gain(objective)? / bracket.bound;
        if gap > epsilon.max((1.0 - bracket.gain / bracket.bound) / 2.0) && !last {
            return Ok(());
        }
        let scale = self.separate(gap.max(epsilon).min(1.0) / 8.0);
        self.candidate.iter_mut().for_each(|x| *x /= scale);
        let gain = self.candidate_gain(objective)?;
        if gain > bracket.gain {
            bracket.gain = gain;
            core::mem::swap(&mut self.best, &mut self.candidate);
        }
        Ok(())
    }

    fn candidate_gain(&self, objective: &impl Terms) -> Result<f64, SolveError> {
        self.terms.iter().map(|term| objective.gain(term, self.candidate[term.index()])).sum()
    }

    /// Lowers the candidate inside each known constraint that it breaks.
    fn clip(&mut self) {
        self.constraints.load(&self.terms, |term| self.candidate[term.index()]);
        for term in self.terms.iter() {
            if self.candidate[term.index()] > 0.0 {
                self.candidate[term.index()] /= self.constraints.overload(term);
            }
        }
    }

    /// Pools the odd sets that the clipped candidate breaks, and clips it to them. Divided by the number
    /// returned, the candidate is in the polytope.
    fn separate(&mut self, tolerance: f64) -> f64 {
        // Entries this small stay out of the flows. Any vector is in the polytope scaled by its own sum.
        let least = tolerance / (4.0 * self.terms.len() as f64);
        let mut separations = 0;
        loop {
            let left_out: f64 = self.candidate.iter().filter(|&&x| x < least).sum();
            let x = self.terms.iter().map(|term| (term.u, term.v, self.candidate[term.index()]));
            let x = x.filter(|entry| entry.2 >= least);
            if separations == SEPARATIONS {
                return (self.separator.gauge(x, tolerance).expect("the edges are valid") + left_out)
                    .max(1.0);
            }
            let sets = self.separator.violated_sets(x, tolerance).expect("the edges are valid");
            if sets.is_empty() {
                return 1.0 + tolerance + left_out;
            }
            sets.iter().for_each(|set| self.constraints.add_set(set.vertices, FIRST_SHARE));
            self.constraints.index_sets();
            self.clip();
            separations += 1;
        }
    }
}
