//! Rounding a changing fractional matching to an integral one (section 6 of the paper).

#![allow(dead_code, unused_imports)]

mod bitwise;
mod classes;
mod fixed;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod inspect;
mod sampled;
mod sampler;
mod sparsifier;
mod split;

pub(crate) use bitwise::Bitwise;
pub(crate) use fixed::{Fixed, LAST_LEVEL};
pub(crate) use sampled::Sampled;
pub(crate) use sparsifier::{AnySparsifier, Draw, Slot, Sparsifier};
