//! Concave terms known only by their values, as piecewise-linear ones (Lemma 5.9).
//!
//! A term's breakpoints are 0 and a geometric sequence down from just past its peak. The pieces are the
//! parallel, capacitated edges of the lemma. They fill in order of slope, so they are never stored: a best
//! response is the breakpoint that a golden-section search finds.
//!
//! With breakpoints a factor `1 + h` apart, raising every entry to its last breakpoint and then lowering it
//! to the breakpoint below loses a factor `(1 + h)^2` at most (Claim 5.11). The bound is inflated by that.

use super::SolveError;
use super::objective::{Objective, Term, Terms};

pub(super) struct Piecewise<'o, O: ?Sized> {
    objective: &'o O,
    /// The logarithm of the ratio between breakpoints.
    spacing: f64,
    /// The index of the last positive breakpoint. The first is the term's capacity.
    last: u32,
}

impl<'o, O: Objective + ?Sized> Piecewise<'o, O> {
    /// Lowers each capacity to within four times its term's peak, which must be known for the lemma.
    pub(super) fn new(objective: &'o O, terms: &mut [Term], epsilon: f64) -> Result<Self, SolveError> {
        for term in terms.iter_mut() {
            let (mut x, mut gain) = (term.capacity, term.gain(objective, term.capacity)?);
            while x > 0.0 {
                let lower = term.gain(objective, x / 2.0)?;
                if lower <= gain {
                    break;
                }
                (term.capacity, x, gain) = (x, x / 2.0, lower);
            }
        }
        // All the last breakpoints together sum to less than `spacing`, and none is past its peak.
        let spacing = epsilon / 8.0;
        let range = 4.0 * (terms.len() + 1) as f64 / spacing;
        Ok(Self { objective, spacing, last: libm::ceil(libm::log(range) / spacing) as u32 })
    }

    fn breakpoint(&self, term: &Term, index: u32) -> f64 {
        if index > self.last { 0.0 } else { term.capacity * libm::exp(-self.spacing * f64::from(index)) }
    }
}

impl<O: Objective + ?Sized> Terms for Piecewise<'_, O> {
    fn gain(&self, term: &Term, x: f64) -> Result<f64, SolveError> {
        term.gain(self.objective, x)
    }

    fn response(&self, term: &Term, price: f64) -> Result<f64, SolveError> {
        let profit = |index| {
            let x = self.breakpoint(term, index);
            Ok(self.gain(term, x)? - price * x)
        };
        // Neighbouring breakpoints near 0 differ by less than rounding, so compare distant ones.
        // The answer is in `low..=high`, and `best` is the best of that range seen so far.
        let (mut low, mut high) = (0, self.last + 1);
        let mut best = golden_share(high);
        let mut most: f64 = profit(best)?;
        while low < high {
            let probe = if best - low > high - best {
                best - golden_share(best - low)
            } else {
                best + golden_share(high - best)
            };
            let mut beaten = probe;
            let found = profit(probe)?;
            if found > most {
                (beaten, best, most) = (best, probe, found);
            }
            if beaten < best { low = beaten + 1 } else { high = beaten - 1 }
        }
        Ok(self.breakpoint(term, best))
    }

    fn inflation(&self) -> f64 {
        libm::exp(2.0 * self.spacing)
    }
}

/// About 0.38 of a positive `length`, rounded up.
fn golden_share(length: u32) -> u32 {
    (u64::from(length) * 3).div_ceil(8) as u32
}
