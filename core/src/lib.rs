//! Near-maximum-weight matching in a changing general graph, with a proof after every update.

#![no_std]

#[cfg(test)]
extern crate std;

mod arena;
mod certificate;
mod entropy;
pub mod framework;
mod ids;
mod log;
pub mod rounding;
pub mod separation;

pub use arena::{ArenaError, sealed_arena};
pub use bumpalo::Bump;
pub use certificate::{Certificate, Verdict, VerifyError, verify, verify_scratch_bytes};
#[doc(hidden)]
pub use entropy::probe::SweepProbe;
pub use ids::{Edge, VertexId};
