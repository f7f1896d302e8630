//! The proof of an upper bound, and a checker for it that shares no logic with the solvers.
//!
//! A proof is a solution of the dual of Edmonds' matching polytope, in exact integers.

mod error;
mod forest;
#[cfg(test)]
mod tests;
mod verify;

pub use error::VerifyError;
pub use verify::{Verdict, verify, verify_scratch_bytes};

use crate::base::objective::Objective;

/// A claim that no matching outweighs a bound. [`verify`] checks it.
///
/// It is a forest. Nodes `0..vertices` are the vertices, and each further node is the set of the vertices
/// below it, of which there is an odd number. Node `i` has the dual value `dual[i] / scale`.
///
/// The claim holds if, for every edge, the duals of its two ends and of all sets that hold both add up to
/// its weight or more. The bound is the sum of the vertex duals and of `dual * floor(size / 2)` over the
/// sets, rounded down.
///
/// Under another [objective](Self::with_objective) the claim is that the pairs are best. An edge of weight `w`
/// then counts as `B + w`, or as `B + max_weight - w` where lighter is better, with a bonus `B` of
/// `(max(1, floor(vertices / 2)) - 1) * max_weight + 1`; and the pairs must reach the bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
pub struct Certificate<'a> {
    vertices: u32,
    parent: &'a [u32],
    dual: &'a [u64],
    scale: u64,
    objective: Objective,
    max_weight: u64,
}

impl<'a> Certificate<'a> {
    /// The parent of a node that lies in no set.
    pub const NO_PARENT: u32 = u32::MAX;

    /// Wraps the parts of a certificate, and checks nothing.
    pub const fn new(vertices: u32, parent: &'a [u32], dual: &'a [u64], scale: u64) -> Self {
        Self { vertices, parent, dual, scale, objective: Objective::MaxWeight, max_weight: 0 }
    }

    /// The same parts, as a proof under `objective` for weights up to `max_weight`.
    #[must_use]
    pub const fn with_objective(self, objective: Objective, max_weight: u64) -> Self {
        if matches!(objective, Objective::MaxWeight) {
            Self::new(self.vertices, self.parent, self.dual, self.scale)
        } else {
            Self { objective, max_weight, ..self }
        }
    }

    /// The objective.
    pub const fn objective(&self) -> Objective {
        self.objective
    }

    /// The heaviest weight that the objective's bonus allows for, or 0 where there is no bonus.
    pub const fn max_weight(&self) -> u64 {
        self.max_weight
    }

    /// The number of vertices.
    pub const fn vertices(&self) -> u32 {
        self.vertices
    }

    /// The number of vertices and sets together.
    pub const fn nodes(&self) -> usize {
        self.parent.len()
    }

    /// For each node, the smallest set around it, or [`Self::NO_PARENT`].
    pub const fn parent(&self) -> &'a [u32] {
        self.parent
    }

    /// For each node, its dual value times [`Self::scale`].
    pub const fn dual(&self) -> &'a [u64] {
        self.dual
    }

    /// The common denominator of the dual values.
    pub const fn scale(&self) -> u64 {
        self.scale
    }
}
