//! Decremental linear optimisation over any downward-closed convex set (Problem 3.1).
//!
//! [`Decremental`] keeps a point `x` of the set whose value `w . x` is at least `1 - epsilon` times the
//! best, while coordinates are deleted. A deletion only zeroes a coordinate. When too much value has gone,
//! a rebuild asks the set's [`EntropyOracle`] for a point that spreads its value as widely as it can
//! afford, which makes rebuilds rare whoever chooses the deletions (Theorem 3.5).
//!
//! ```
//! use entromatch::framework::{AtMost, Config, Decremental};
//!
//! // Choose 2 of 5.
//! let config = Config::new(5).with_epsilon(0.1);
//! let arena = entromatch::sealed_arena(config.arena_bytes()?)?;
//! let mut choice = Decremental::new(&arena, &config, [9.0, 8.0, 8.0, 3.0, 1.0], AtMost::new(2))?;
//! choice.delete(0)?;
//! assert_eq!(choice.x()[0], 0.0);
//! assert!(choice.value() >= 0.9 * 16.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod at_most;
mod config;
mod lazy;
mod oracle;
pub(crate) mod schedule;

pub use at_most::AtMost;
pub use config::{BuildError, Config, DeleteError, MAX_WEIGHT, MIN_WEIGHT};
pub use lazy::{Counters, Decremental, Status};
pub use oracle::{EntropyOracle, Request};
