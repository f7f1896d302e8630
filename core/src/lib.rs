//! Near-maximum-weight matching in a changing general graph, with a proof after every update.
//!
//! Start with [`Matcher`]. It is sized by a [`Config`], lives in a [`Bump`] arena, and never allocates after
//! construction. After every update its matching weighs at least `1 - epsilon` times an upper bound, and
//! [`verify`] checks the [`Certificate`] of that bound with code that shares nothing with the solvers.
//!
//! The modules hold the other tools of Chen, Sidford and Tu's "Entropy Regularization and Faster Decremental
//! Matching in General Graphs", on which the matcher's entropy engine is built.

#![no_std]

#[cfg(test)]
extern crate std;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

mod base;
mod blossom;
mod certificate;
mod engine;
mod entropy;
pub mod framework;
mod graph;
mod matcher;
mod sparsify;
mod tools;

pub use base::arena::{ArenaError, sealed_arena};
pub use base::config::{Config, Engine, MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, Rounding};
pub use base::error::{BufferTooSmall, BuildError, UpdateError};
pub use base::ids::{Edge, VertexId};
pub use blossom::{Change, ChangeKind};
pub use bumpalo::Bump;
pub use certificate::{Certificate, Verdict, VerifyError, verify, verify_scratch_bytes};
pub use engine::Counters;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub use entropy::probe::SweepProbe;
pub use matcher::{Matcher, Progress, objective};
#[doc(hidden)]
pub use tools::shortlist;
pub use tools::{adversary, concave, fractional, quantise, rounding, separation};
