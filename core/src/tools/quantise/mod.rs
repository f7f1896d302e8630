//! Solving `f64` weights with the integer [`Matcher`](crate::Matcher), with a bound that stays true.
//!
//! - A [`Grid`] turns each weight into a whole number of *steps*, never to the weight's disadvantage.
//! - A [`Ledger`] follows the edges and the pairs, and turns the matcher's bound back into the caller's numbers.
//! - A [`Fitter`] chooses a grid, judges the answer found on it, and proposes another if that is too loose.
//!
//! ```
//! use entromatch::objective::Objective;
//! use entromatch::quantise::{Fitter, Ledger};
//! use entromatch::{Bump, Edge, Matcher};
//!
//! let costs = [(0, 1, 0.1), (2, 3, 0.2), (0, 2, 1e30), (1, 3, -0.5)];
//! let weights = || costs.iter().map(|edge| edge.2);
//! let mut fitter = Fitter::new(Objective::MinCost, 0.0);
//! let mut grid = fitter.fit(4, weights());
//! let (cost, bound) = loop {
//!     let mut ledger = Ledger::new(grid);
//!     let edges = costs.map(|(u, v, cost)| Edge::new(u, v, ledger.add_edge(cost).steps));
//!     let arena = Bump::new();
//!     let matcher = Matcher::new(&arena, &grid.config(4), &edges)?;
//!     let used = costs.iter().filter(|edge| matcher.mate(edge.0.into()) == Some(edge.1.into()));
//!     used.clone().for_each(|edge| ledger.add_pair(edge.2));
//!     let found = (matcher.weight(), matcher.upper_bound());
//!     match fitter.refit(&ledger, found, weights(), used.map(|edge| edge.2)) {
//!         Some(better) => grid = better,
//!         None => break (ledger.weight(), ledger.bound(found.1)),
//!     }
//! };
//! assert_eq!((cost, bound), (0.3, 0.3));
//! # Ok::<(), entromatch::BuildError>(())
//! ```

mod fitter;
mod grid;
mod ledger;
mod sum;
mod window;

pub use fitter::Fitter;
pub use grid::{Grid, MAX_REAL_WEIGHT, Placed, Step};
pub use ledger::Ledger;
