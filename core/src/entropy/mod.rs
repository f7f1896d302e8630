//! The entropy-regularised matching (Problem 3.8), solved by coordinate steps on its dual.

// Not every caller, and not every set of features, uses every accessor.
#![allow(dead_code)]

#[cfg(feature = "entropy")]
pub(crate) mod engine;
mod odd_sets;
pub(crate) mod probe;
mod rows;
mod simd;
mod solver;
mod steps;
#[cfg(test)]
mod tests;

#[allow(unused_imports)]
pub(crate) use {
    odd_sets::SetId,
    solver::{Solver, Sweep},
};
