//! Any separable concave objective over the matching polytope (Lemma 5.2).
//!
//! A [`Solver`] maximises a sum of concave terms, one for each edge, over the mixtures of matchings. It
//! returns a point of the polytope, odd sets included, and an upper bound on the optimum.
//!
//! | What is known of a term | Call |
//! |---|---|
//! | its value, and its best response to a price ([`Oracle`]) | [`Solver::solve`] |
//! | only its value ([`Objective`], or a closure) | [`Solver::solve_piecewise`] |
//! | it is linear up to a capacity | [`Solver::solve_capacitated`] |
//!
//! ```
//! use entromatch::VertexId;
//! use entromatch::concave::{Config, Solver, Status};
//!
//! // Only one link of a triangle can be on at a time, so each gets a third.
//! let links = [(0, 1), (1, 2), (2, 0)].map(|(u, v)| (VertexId::new(u), VertexId::new(v)));
//! let config = Config::new(3, 3).with_epsilon(0.001);
//! let arena = entromatch::sealed_arena(config.arena_bytes()?)?;
//! let mut solver = Solver::new(&arena, &config, &links)?;
//! let solution = solver.solve_piecewise(&|_link: usize, x: f64| (1.0 + 30.0 * x).ln())?;
//! assert_eq!(solution.status, Status::Converged);
//! assert!(solution.x.iter().all(|x| (x - 1.0 / 3.0).abs() < 0.03));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ascent;
mod budget;
mod capacitated;
mod check;
mod config;
mod constraints;
mod objective;
mod piecewise;
mod solver;

pub use config::{BuildError, Config, SolveError};
pub use objective::{Objective, Oracle};
pub use solver::{Solution, Solver, Status};
