//! What the solver may ask of an objective (Definition 5.1), and the checks on its answers.

use super::SolveError;
use crate::base::ids::VertexId;

/// Keeps every sum finite.
pub(super) const LARGEST_VALUE: f64 = 1e100;
/// Smaller positive responses are raised to this, so that a term such as `x ln(c / x)` does not overflow.
const LEAST_RESPONSE: f64 = 1e-150;

/// A sum of concave terms, one for each edge. Edges are numbered in the order given to the solver.
pub trait Objective {
    /// The edge's term at `x`, from 0 to its capacity. It must be finite, at 0 too.
    fn value(&self, edge: usize, x: f64) -> f64;

    /// The most that the edge may carry. Anything above 1 counts as 1.
    fn capacity(&self, edge: usize) -> f64 {
        let _ = edge;
        1.0
    }
}

impl<F: Fn(usize, f64) -> f64> Objective for F {
    fn value(&self, edge: usize, x: f64) -> f64 {
        self(edge, x)
    }
}

/// An objective that can be maximised, less a linear cost, when the edges do not constrain each other.
pub trait Oracle: Objective {
    /// The `x` that maximises `value(edge, x) - price * x`: where the term's slope equals the price.
    ///
    /// The price is at least 0. The solver clamps the answer to the edge's range, so it may be negative or
    /// infinite. The upper bound is true only if this is exact.
    fn response(&self, edge: usize, price: f64) -> f64;
}

/// An edge, and what a solve has read of its term.
#[derive(Clone, Copy)]
pub(super) struct Term {
    pub(super) u: VertexId,
    pub(super) v: VertexId,
    pub(super) edge: u32,
    pub(super) capacity: f64,
    /// The value at 0.
    pub(super) base: f64,
    /// The present iterate, which may lie outside the polytope.
    pub(super) x: f64,
}

impl Term {
    pub(super) fn index(&self) -> usize {
        self.edge as usize
    }

    /// Starts a solve at 0.
    pub(super) fn read(&mut self, objective: &(impl Objective + ?Sized)) -> Result<(), SolveError> {
        let capacity = objective.capacity(self.index());
        if capacity.is_nan() || capacity < 0.0 {
            return Err(SolveError::BadCapacity { edge: self.index() });
        }
        (self.capacity, self.base, self.x) = (capacity.min(1.0), 0.0, 0.0);
        self.base = self.gain(objective, 0.0)?;
        Ok(())
    }

    /// The value at `x` less that at 0.
    pub(super) fn gain(&self, objective: &(impl Objective + ?Sized), x: f64) -> Result<f64, SolveError> {
        let value = objective.value(self.index(), x);
        if value.abs() <= LARGEST_VALUE {
            Ok(value - self.base)
        } else {
            Err(SolveError::BadValue { edge: self.index() })
        }
    }
}

/// An objective as the ascent sees it.
pub(super) trait Terms {
    fn gain(&self, term: &Term, x: f64) -> Result<f64, SolveError>;

    /// The best response, within the term's range.
    fn response(&self, term: &Term, price: f64) -> Result<f64, SolveError>;

    /// The factor by which the optimum may exceed a bound made of the responses.
    fn inflation(&self) -> f64 {
        1.0
    }
}

/// Terms whose responses are exact.
pub(super) struct Exact<'o, O: ?Sized>(pub(super) &'o O);

impl<O: Oracle + ?Sized> Terms for Exact<'_, O> {
    fn gain(&self, term: &Term, x: f64) -> Result<f64, SolveError> {
        term.gain(self.0, x)
    }

    fn response(&self, term: &Term, price: f64) -> Result<f64, SolveError> {
        let x = self.0.response(term.index(), price);
        if x.is_nan() {
            return Err(SolveError::BadResponse { edge: term.index() });
        }
        Ok(if x > 0.0 { x.max(LEAST_RESPONSE).min(term.capacity) } else { 0.0 })
    }
}
