//! Near-maximum-weight matching in a changing general graph, with a proof after every update.

#![no_std]

#[cfg(test)]
extern crate std;

mod arena;
mod ids;

pub use arena::{ArenaError, sealed_arena};
pub use bumpalo::Bump;
pub use ids::{Edge, VertexId};
