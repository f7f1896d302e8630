//! The public solver: construction, and the three ways to state an objective.

use bumpalo::Bump;

use super::ascent::Start;
use super::capacitated::Capacitated;
use super::config::{BuildError, Config, SolveError};
use super::constraints::Constraints;
use super::objective::{Exact, Objective, Oracle, Term};
use super::piecewise::Piecewise;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::VertexId;
use crate::tools::separation::Separator;

/// How a solve ended. Either way the point is in the polytope and the bound is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Status {
    /// The value's gain over `x = 0` is at least `1 - epsilon` times the bound's.
    Converged,
    /// [`Config::max_sweeps`] ran out first.
    SweepLimit,
}

/// The best point and the best bound of a solve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Solution<'s> {
    /// One entry for each edge. It is in the matching polytope and within the capacities.
    pub x: &'s [f64],
    /// The objective at `x`.
    pub value: f64,
    /// No such point has a greater value.
    pub upper_bound: f64,
    /// How the solve ended.
    pub status: Status,
    /// The passes made over the edges, checks aside.
    pub sweeps: u32,
}

/// Maximises objectives over one graph's matching polytope, any number of times and without allocating.
pub struct Solver<'a> {
    pub(super) config: Config,
    pub(super) terms: ArenaVec<'a, Term>,
    pub(super) constraints: Constraints<'a>,
    pub(super) separator: Separator<'a>,
    /// The iterate on its way into the polytope, by edge index.
    pub(super) candidate: ArenaVec<'a, f64>,
    /// The best point of the polytope so far, by edge index.
    pub(super) best: ArenaVec<'a, f64>,
}

impl<'a> Solver<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let edges = config.max_edges as usize;
        Self {
            config: *config,
            separator: Separator::carve(arena, config.vertices, config.max_edges),
            constraints: Constraints::carve(arena, config.vertices),
            terms: arena.vec(edges),
            candidate: arena.vec(edges),
            best: arena.vec(edges),
        }
    }

    /// Takes [`Config::arena_bytes`] from `arena`. Two edges may have the same ends.
    ///
    /// # Errors
    /// See [`BuildError`].
    pub fn new(arena: &'a Bump, config: &Config, edges: &[(VertexId, VertexId)]) -> Result<Self, BuildError> {
        let needed = config.arena_bytes()?;
        if edges.len() > config.max_edges as usize {
            return Err(BuildError::TooManyEdges { capacity: config.max_edges });
        }
        for (edge, &(u, v)) in edges.iter().enumerate() {
            if u.max(v).get() >= config.vertices {
                return Err(BuildError::UnknownVertex { edge, vertex: u.max(v) });
            } else if u == v {
                return Err(BuildError::SelfLoop { edge });
            }
        }
        let mut solver = Self::carve(&mut Arena::over(arena, needed)?, config);
        for (&(u, v), edge) in edges.iter().zip(0..) {
            solver.terms.push(Term { u, v, edge, capacity: 0.0, base: 0.0, x: 0.0 });
        }
        solver.candidate.resize(edges.len(), 0.0);
        solver.best.resize(edges.len(), 0.0);
        Ok(solver)
    }

    /// Maximises an objective that knows its best responses.
    ///
    /// # Errors
    /// If the oracle gives a number out of range, or contradicts itself.
    pub fn solve(&mut self, oracle: &(impl Oracle + ?Sized)) -> Result<Solution<'_>, SolveError> {
        self.read(oracle)?;
        self.ascend(&Exact(oracle), Start::Mixture)
    }

    /// Maximises an objective known only by its values. The value and bound are those of the objective
    /// itself, not of its piecewise-linear stand-in. A response costs about 20 values.
    ///
    /// # Errors
    /// If the objective gives a number out of range, or shows itself not to be concave.
    pub fn solve_piecewise(
        &mut self,
        objective: &(impl Objective + ?Sized),
    ) -> Result<Solution<'_>, SolveError> {
        self.read(objective)?;
        let piecewise = Piecewise::new(objective, &mut self.terms, self.config.epsilon)?;
        self.ascend(&piecewise, Start::Mixture)
    }

    /// Maximises `weights . x` with `x` at most `capacities` (Problem 5.5).
    ///
    /// # Errors
    /// For a slice of the wrong length, or a weight or capacity out of range.
    pub fn solve_capacitated(
        &mut self,
        weights: &[f64],
        capacities: &[f64],
    ) -> Result<Solution<'_>, SolveError> {
        let problem = Capacitated::new(weights, capacities, self.terms.len())?;
        self.read(&problem)?;
        problem.fill_greedily(&mut self.terms, &mut self.constraints);
        self.ascend(&Exact(&problem), Start::Given)
    }

    fn read(&mut self, objective: &(impl Objective + ?Sized)) -> Result<(), SolveError> {
        // An earlier solve's order must not show in this one's answer.
        self.terms.sort_unstable_by_key(|term| term.edge);
        self.terms.iter_mut().try_for_each(|term| term.read(objective))
    }
}
