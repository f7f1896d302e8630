//! The sparsifiers, `degree-split` and the `Rounder`.

mod properties;
mod refusals;
mod rounder;
mod sampler;
mod split;

use entromatch::Rounding;

const ROUNDINGS: [Rounding; 2] = [Rounding::Sampled, Rounding::Bitwise];
