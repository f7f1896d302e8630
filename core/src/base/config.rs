//! What a [`Matcher`](crate::Matcher) is sized for, and how it works.

use crate::base::error::{BuildError, UpdateError};
use crate::base::ids::{Edge, VertexId};
use crate::base::objective::Objective;

/// The heaviest weight. The number of vertices times the heaviest weight must also stay under 2^63.
pub const MAX_WEIGHT: u64 = 1 << 53;
/// The most vertices.
pub const MAX_VERTICES: u32 = 1 << 28;
/// The most edges alive at once.
pub const MAX_EDGES: u32 = 1 << 30;

/// How the matching and its bound are kept. Every engine gives the same guarantee.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Engine {
    /// The direct engine, and on dense graphs the entropy engine wherever that does less counted work.
    #[default]
    Auto,
    /// Blossom search on a sparse subgraph drawn from an entropy-regularised matching. Under an epsilon of 0.002 it
    /// only starts exact solves, and leaves updates to the direct engine. Needs the `entropy` feature.
    Entropy,
    /// Blossom search on the whole graph.
    Direct,
}

/// How a fractional matching is thinned to a sparsifier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Rounding {
    /// Each edge is drawn with a probability in proportion to its value.
    #[default]
    Sampled,
    /// Values are halved bit by bit along paths and cycles, with no randomness.
    Bitwise,
}

/// The limits and settings of a [`Matcher`](crate::Matcher). They are checked when it is sized or built.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The vertices are numbered from 0 up to, but not including, this.
    pub vertices: u32,
    /// The most edges alive at once.
    pub max_edges: u32,
    /// The heaviest edge ever.
    pub max_weight: u64,
    /// The share of the upper bound by which the matching may fall short, in `[0, 1)`. 0 keeps an optimum.
    pub epsilon: f64,
    /// The engine.
    pub engine: Engine,
    /// The entropy engine's sparsifier.
    pub rounding: Rounding,
    /// The same seed and updates give the same matchings.
    pub seed: u64,
    /// Construction and updates only do their bookkeeping, and [`improve`](crate::Matcher::improve) the rest.
    pub deferred: bool,
    /// No edge ever joins two unmatched vertices. Without it, that holds only after the first solve.
    pub maximal: bool,
    /// What makes one matching better than another. All but [`Objective::MaxWeight`] are solved exactly, whatever
    /// the epsilon, and take weights from 0 up to [`Objective::max_weight`].
    pub objective: Objective,
}

impl Config {
    /// These limits, with an epsilon of 0.05, the default engine and rounding, and seed 0.
    pub const fn new(vertices: u32, max_edges: u32, max_weight: u64) -> Self {
        Self {
            vertices,
            max_edges,
            max_weight,
            epsilon: 0.05,
            engine: Engine::Auto,
            rounding: Rounding::Sampled,
            seed: 0,
            deferred: false,
            maximal: false,
            objective: Objective::MaxWeight,
        }
    }

    /// As [`Self::new`], with just enough room for `edges`.
    pub fn for_edges(vertices: u32, edges: &[Edge]) -> Self {
        let max_weight = edges.iter().map(|edge| edge.weight).max().unwrap_or(1);
        Self::new(vertices, u32::try_from(edges.len()).unwrap_or(u32::MAX), max_weight)
    }

    /// Sets [`Self::epsilon`].
    #[must_use]
    pub const fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets [`Self::engine`].
    #[must_use]
    pub const fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Sets [`Self::rounding`].
    #[must_use]
    pub const fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Sets [`Self::seed`].
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets [`Self::deferred`].
    #[must_use]
    pub const fn with_deferred(self, deferred: bool) -> Self {
        Self { deferred, ..self }
    }

    /// Sets [`Self::maximal`].
    #[must_use]
    pub const fn with_maximal(self, maximal: bool) -> Self {
        Self { maximal, ..self }
    }

    /// Sets [`Self::objective`].
    #[must_use]
    pub const fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// The epsilon that is worked to.
    pub(crate) fn working_epsilon(&self) -> f64 {
        if self.objective == Objective::MaxWeight { self.epsilon } else { 0.0 }
    }

    /// Checks epsilon and the limits.
    pub(crate) fn check(&self) -> Result<(), BuildError> {
        let Self { vertices, max_edges, max_weight, .. } = *self;
        let limit = self.objective.max_weight(vertices);
        // The bits of doubles from 0 up are in their order, and comparing those links no arithmetic for doubles.
        if self.epsilon.to_bits() >= 1.0_f64.to_bits() && self.epsilon.to_bits() != (-0.0_f64).to_bits() {
            Err(BuildError::BadEpsilon)
        } else if vertices > MAX_VERTICES {
            Err(BuildError::TooManyVertices { vertices, limit: MAX_VERTICES })
        } else if max_edges > MAX_EDGES {
            Err(BuildError::TooManyEdges { edges: max_edges, limit: MAX_EDGES })
        } else if max_weight > limit {
            Err(BuildError::WeightLimit { max_weight, limit })
        } else {
            Ok(())
        }
    }

    pub(crate) fn check_vertex(&self, vertex: VertexId) -> Result<(), UpdateError> {
        if vertex.get() < self.vertices { Ok(()) } else { Err(UpdateError::UnknownVertex { vertex }) }
    }

    pub(crate) fn check_ends(&self, u: VertexId, v: VertexId) -> Result<(), UpdateError> {
        self.check_vertex(u)?;
        self.check_vertex(v)?;
        if u == v { Err(UpdateError::SelfLoop { vertex: u }) } else { Ok(()) }
    }

    /// Checks all of an edge but whether it is new and fits.
    pub(crate) fn check_edge(&self, Edge { u, v, weight }: Edge) -> Result<(), UpdateError> {
        self.check_ends(u, v)?;
        if weight == 0 && self.objective == Objective::MaxWeight {
            Err(UpdateError::ZeroWeight { u, v })
        } else if weight > self.max_weight {
            Err(UpdateError::WeightTooLarge { weight, limit: self.max_weight })
        } else {
            Ok(())
        }
    }
}
