//! The sparsifiers, `degree-split` and the `Rounder`.

mod properties;
mod sampler;
mod split;
