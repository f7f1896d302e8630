//! Rounding a changing fractional matching to an integral one (section 6 of the paper).
//!
//! A [`Rounder`] follows a vector `x` of edge values, and keeps a matching inside its support that weighs at
//! least `(1 - epsilon) w.x`. It looks for that matching in a small subgraph, which a sampled or a bit-by-bit
//! sparsifier draws from `x`.
//!
//! ```
//! use entromatch::rounding::{Entry, Rounder, RounderConfig};
//! use entromatch::{VertexId, sealed_arena};
//!
//! let config = RounderConfig::new(3, 3, 10);
//! let arena = sealed_arena(config.arena_bytes()?)?;
//! let mut rounder = Rounder::new(&arena, &config, &[Entry::new(0, 1, 4, 0.5), Entry::new(1, 2, 6, 0.5)])?;
//! assert_eq!(rounder.weight(), 6);
//!
//! rounder.set(VertexId::new(1), VertexId::new(2), 6, 0.0)?;
//! assert_eq!(rounder.mate(VertexId::new(1)), Some(VertexId::new(0)));
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

mod config;
mod error;
#[cfg(feature = "inspect")]
#[doc(hidden)]
pub mod inspect;
mod rounder;

pub use config::{Entry, RounderConfig};
pub use error::{EntryError, RounderError};
pub use rounder::{Rounder, RounderCounters};
