//! The check that a solve's result rests on: a point of the polytope from the iterate, and a bound from the
//! prices. It is also the evaluator of Algorithm 5, which finds the odd sets that the iterate breaks.

use super::SolveError;
use super::budget;
use super::objective::Terms;
use super::solver::Solver;

/// A new set's price, as a share of the mean of its vertices'.
const FIRST_SHARE: f64 = 0.25;
/// The rounds of separation in a check, before it falls back on scaling the whole point.
const SEPARATIONS: u32 = 3;

/// The gains over `x = 0` between which the optimum lies.
pub(super) struct Bracket {
    pub(super) gain: f64,
    pub(super) bound: f64,
}

impl Solver<'_> {
    /// Narrows the bracket from both sides. It leaves the loads stale.
    pub(super) fn check(
        &mut self,
        objective: &impl Terms,
        bracket: &mut Bracket,
        thorough: bool,
    ) -> Result<(), SolveError> {
        let epsilon = self.config.epsilon;
        let mixture = budget::search(objective, &self.terms, &mut self.constraints, epsilon / 8.0)?;
        bracket.bound = bracket.bound.min(mixture.bound * objective.inflation());

        self.terms.iter().for_each(|term| self.candidate[term.index()] = term.x);
        self.clip();
        // Separation is the dear part, and the looser the cheaper. It waits for a point worth the trouble.
        let gap = 1.0 - self.candidate_gain(objective)? / bracket.bound;
        if gap > epsilon.max((1.0 - bracket.gain / bracket.bound) / 2.0) && !thorough {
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

    /// Lists the odd sets that the clipped candidate breaks, and clips it to them. Divided by the number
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
