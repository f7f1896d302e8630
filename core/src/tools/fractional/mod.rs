//! Fractional matchings: points of the matching polytope, odd sets included, that spread their weight.
//!
//! [`solve_entropy`] solves one entropy-regularised problem (Problem 3.8). A [`FractionalMatcher`] keeps a
//! near-maximum point while the graph changes (Problem 3.7). Bipartite graphs skip all work on odd sets
//! (Theorem 1.4).
//!
//! ```
//! use entromatch::fractional::FractionalMatcher;
//! use entromatch::{Config, Edge, sealed_arena};
//!
//! let triangle = [Edge::new(0, 1, 30), Edge::new(1, 2, 30), Edge::new(0, 2, 30)];
//! let config = Config::for_edges(3, &triangle);
//! let arena = sealed_arena(FractionalMatcher::arena_bytes(&config)?)?;
//! let matcher = FractionalMatcher::new(&arena, &config, &triangle)?;
//!
//! // A third on each edge. A half would satisfy the vertices, but is no mixture of matchings.
//! assert!(matcher.support().all(|(_, x)| (x - 1.0 / 3.0).abs() < 0.02));
//! assert!(0.95 * 30.0 <= matcher.value() && matcher.value() <= 30.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod incidence;
mod matcher;
mod once;
mod planes;
mod polytope;
mod uncross;

pub use matcher::FractionalMatcher;
pub use once::{EntropyConfig, EntropyError, EntropySolution, EntropyStatus, solve_entropy};
pub use polytope::{Counters, MatchingPolytope};
