//! The entropy-regularised matching (Problem 3.8), solved by coordinate steps on its dual.

// The fractional API uses only a part of what the engine needs.
#![cfg_attr(not(feature = "entropy"), allow(dead_code))]

pub(crate) mod cooling;
pub(crate) mod kernels;
#[cfg(feature = "inspect")]
pub(crate) mod probe;
pub(crate) mod rows;
pub(crate) mod sinkhorn;
pub(crate) mod solver;
mod steps;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use solver::Solver;
