//! One entropy-regularised matching (Problem 3.8), for the caller's `mu`, `gamma` and accuracy.

use core::fmt;

use bumpalo::Bump;

use super::planes::{CuttingPlanes, Problem, value};
use crate::base::arena::{Arena, ArenaError};
use crate::base::config::{Config, MAX_WEIGHT};
use crate::base::error::{BuildError, UpdateError};
use crate::base::ids::{Edge, PerVertex};
use crate::base::pairs::Pairs;
use crate::entropy::Solver;

const MAX_GAMMA: f64 = 1e50;

/// The parameters of [`solve_entropy`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct EntropyConfig {
    /// The number of vertices.
    pub vertices: u32,
    /// The strength of the regulariser, from 1e-5 to 1.
    pub mu: f64,
    /// The scale of the regulariser, from 1 to 1e50. It is meant to be at least the maximum weight of a
    /// matching. `None` stands for half the sum over the vertices of their heaviest edges, which is.
    pub gamma: Option<f64>,
    /// The relative duality gap to stop at, between 0 and 1. Gaps under about 1e-4 may be out of reach.
    pub accuracy: f64,
    /// The most passes that the solver makes over the graph.
    pub max_sweeps: u32,
}

impl EntropyConfig {
    /// An accuracy of 0.01, at most 2,000 sweeps, and a `gamma` taken from the graph.
    pub const fn new(vertices: u32, mu: f64) -> Self {
        Self { vertices, mu, gamma: None, accuracy: 0.01, max_sweeps: 2000 }
    }

    /// Sets [`Self::gamma`].
    #[must_use]
    pub const fn with_gamma(self, gamma: f64) -> Self {
        Self { gamma: Some(gamma), ..self }
    }

    /// Sets [`Self::accuracy`].
    #[must_use]
    pub const fn with_accuracy(self, accuracy: f64) -> Self {
        Self { accuracy, ..self }
    }

    /// Sets [`Self::max_sweeps`].
    #[must_use]
    pub const fn with_max_sweeps(self, max_sweeps: u32) -> Self {
        Self { max_sweeps, ..self }
    }

    /// The bytes that [`solve_entropy`] takes from its arena for this many edges.
    ///
    /// # Errors
    /// If a parameter is out of range or the graph is too large.
    pub fn arena_bytes(&self, edges: usize) -> Result<usize, EntropyError> {
        if !(Solver::MIN_MU..=1.0).contains(&self.mu) {
            Err(EntropyError::BadMu)
        } else if self.gamma.is_some_and(|gamma| !(1.0..=MAX_GAMMA).contains(&gamma)) {
            Err(EntropyError::BadGamma)
        } else if !(self.accuracy > 0.0 && self.accuracy < 1.0) {
            Err(EntropyError::BadAccuracy)
        } else {
            let edges = u32::try_from(edges).unwrap_or(u32::MAX);
            Config::new(self.vertices, edges, 1).check()?;
            Ok(Arena::measure(|arena| Room::carve(arena, self.vertices, edges))?)
        }
    }
}

/// Why [`solve_entropy`] refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum EntropyError {
    /// `mu` is not from 1e-5 to 1.
    BadMu,
    /// `gamma` is not from 1 to 1e50.
    BadGamma,
    /// The accuracy is not between 0 and 1.
    BadAccuracy,
    /// An edge is bad, or the graph does not fit the limits or the arena.
    Graph(BuildError),
}

impl From<BuildError> for EntropyError {
    fn from(cause: BuildError) -> Self {
        Self::Graph(cause)
    }
}

impl From<ArenaError> for EntropyError {
    fn from(cause: ArenaError) -> Self {
        Self::Graph(BuildError::Arena(cause))
    }
}

impl fmt::Display for EntropyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadMu => write!(f, "mu must be from {:e} to 1", Solver::MIN_MU),
            Self::BadGamma => write!(f, "gamma must be from 1 to {MAX_GAMMA:e}"),
            Self::BadAccuracy => f.write_str("the accuracy must be above 0 and under 1"),
            Self::Graph(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for EntropyError {}

/// How [`solve_entropy`] ended. Either way x is in the matching polytope and the bound is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum EntropyStatus {
    /// The gap is at most the accuracy.
    Converged,
    /// The sweeps ran out first.
    SweepLimit,
}

/// What [`solve_entropy`] found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct EntropySolution<'a> {
    /// A point of the matching polytope, in the order of the edges. Negligible entries are exactly 0.
    pub x: &'a [f64],
    /// `w . x`.
    pub value: f64,
    /// The regularised objective of `x`.
    pub objective: f64,
    /// No point of the matching polytope has a greater objective.
    pub objective_bound: f64,
    /// The duality gap, `1 - objective / objective_bound`.
    pub gap: f64,
    /// The `gamma` in the objective.
    pub gamma: f64,
    /// Whether the gap is within the accuracy.
    pub status: EntropyStatus,
    /// The passes made over the graph.
    pub sweeps: u64,
}

struct Room<'a> {
    planes: CuttingPlanes<'a>,
    slots: Pairs<'a, Edge>,
    heaviest: PerVertex<'a, u64>,
    x: &'a mut [f64],
}

impl<'a> Room<'a> {
    fn carve(arena: &mut Arena<'a>, vertices: u32, edges: u32) -> Self {
        Self {
            planes: CuttingPlanes::carve(arena, vertices, edges),
            slots: Pairs::carve(arena, edges, 0),
            heaviest: arena.table(vertices as usize, 0),
            x: arena.slice(edges as usize, 0.0),
        }
    }

    fn admit(&mut self, limits: &Config, edge: Edge) -> Result<(), UpdateError> {
        let Edge { u, v, weight } = edge;
        limits.check_edge(edge)?;
        if self.slots.find(u, v).is_some() {
            return Err(UpdateError::RepeatedEdge { u, v });
        }
        self.slots.insert(edge);
        for end in [u, v] {
            self.heaviest[end] = self.heaviest[end].max(weight);
        }
        Ok(())
    }
}

/// Maximises the sum over the edges of `w x (1 + mu ln(gamma / (w x)))` over the matching polytope.
///
/// The logarithm is natural: the paper's `mu`, for base 2, is this one times ln 2.
///
/// # Errors
/// See [`EntropyError`]. Edges are checked after the memory has been taken from the arena.
pub fn solve_entropy<'a>(
    arena: &'a Bump,
    config: &EntropyConfig,
    edges: &[Edge],
) -> Result<EntropySolution<'a>, EntropyError> {
    let mut arena = Arena::over(arena, config.arena_bytes(edges.len())?)?;
    let mut room = Room::carve(&mut arena, config.vertices, edges.len() as u32);
    let limits = Config::new(config.vertices, edges.len() as u32, MAX_WEIGHT);
    for (index, &edge) in edges.iter().enumerate() {
        room.admit(&limits, edge).map_err(|cause| BuildError::Edge { index, cause })?;
    }
    let Room { mut planes, heaviest, x, .. } = room;
    let EntropyConfig { mu, accuracy, max_sweeps, .. } = *config;
    let gamma =
        config.gamma.unwrap_or_else(|| heaviest.iter().map(|&w| w as f64 / 2.0).sum::<f64>().max(1.0));
    let outcome = planes.solve(&Problem { edges, mu, gamma, accuracy, max_sweeps, least_value: 0.0 }, x);
    Ok(EntropySolution {
        value: value(edges, x),
        x,
        objective: outcome.objective,
        objective_bound: outcome.bound,
        gap: outcome.gap(),
        gamma,
        status: if outcome.gap() <= accuracy { EntropyStatus::Converged } else { EntropyStatus::SweepLimit },
        sweeps: planes.sweeps(),
    })
}
