//! Capacity-constrained weighted matching (Problem 5.5) as a concave objective (Lemma 5.8).
//!
//! The capacities belong to the oracle, whose answers are exact, so no point ever exceeds one.

use super::SolveError;
use super::constraints::Constraints;
use super::objective::{LARGEST_VALUE, Objective, Oracle, Term};

pub(super) struct Capacitated<'c> {
    weights: &'c [f64],
    capacities: &'c [f64],
}

impl<'c> Capacitated<'c> {
    pub(super) fn new(weights: &'c [f64], capacities: &'c [f64], edges: usize) -> Result<Self, SolveError> {
        if weights.len() != edges || capacities.len() != edges {
            return Err(SolveError::WrongLength { edges });
        }
        match weights.iter().position(|weight| !(0.0..=LARGEST_VALUE).contains(weight)) {
            Some(edge) => Err(SolveError::BadWeight { edge }),
            None => Ok(Self { weights, capacities }),
        }
    }

    /// Gives each edge, heaviest first, all that its capacity and its ends allow. That is at least half of
    /// the optimum without odd sets, and does the job of Lemma 5.6 and Corollary 5.7 with no rounding.
    pub(super) fn fill_greedily(&self, terms: &mut [Term], constraints: &mut Constraints<'_>) {
        let weight = |term: &Term| self.weights[term.index()];
        terms.sort_unstable_by(|a, b| weight(b).total_cmp(&weight(a)).then(a.edge.cmp(&b.edge)));
        constraints.reset();
        for term in terms {
            let taken = constraints.vertex(term.u).load.max(constraints.vertex(term.v).load);
            term.x = (1.0 - taken).clamp(0.0, term.capacity);
            constraints.vertex(term.u).load += term.x;
            constraints.vertex(term.v).load += term.x;
        }
    }
}

impl Objective for Capacitated<'_> {
    fn value(&self, edge: usize, x: f64) -> f64 {
        self.weights[edge] * x
    }

    fn capacity(&self, edge: usize) -> f64 {
        self.capacities[edge]
    }
}

impl Oracle for Capacitated<'_> {
    fn response(&self, edge: usize, price: f64) -> f64 {
        if self.weights[edge] > price { self.capacities[edge] } else { 0.0 }
    }
}
