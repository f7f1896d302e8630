//! Thinning a fractional matching to a sparse subgraph, by sampling or bit by bit (section 6 of the paper).

mod bitwise;
mod classes;
mod depth;
mod fixed;
mod sampled;
mod sampler;
mod sparsifier;
pub(crate) mod split;

pub(crate) use bitwise::Bitwise;
pub(crate) use depth::Depth;
pub(crate) use fixed::{Fixed, LAST_LEVEL};
pub(crate) use sampled::Sampled;
#[allow(unused_imports, reason = "only the entropy engine names it")]
pub(crate) use sparsifier::Draw;
pub(crate) use sparsifier::{AnySparsifier, Slot, Sparsifier};
