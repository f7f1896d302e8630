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

pub mod adversary;
mod arena;
mod blossom;
mod certificate;
pub mod concave;
mod config;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
mod cpu;
mod entropy;
mod error;
pub mod fractional;
pub mod framework;
mod graph;
mod ids;
mod log;
mod matcher;
pub mod objective;
mod prefetch;
pub mod rounding;
pub mod separation;

pub use arena::{ArenaError, sealed_arena};
pub use blossom::{Change, ChangeKind};
pub use bumpalo::Bump;
pub use certificate::{Certificate, Verdict, VerifyError, verify, verify_scratch_bytes};
pub use config::{Config, Engine, MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, Rounding};
#[doc(hidden)]
pub use entropy::probe::SweepProbe;
pub use error::{BufferTooSmall, BuildError, UpdateError};
pub use ids::{Edge, VertexId};
pub use matcher::{Counters, Matcher, Progress};
