//! The settings of a [`Solver`], and what it refuses.

use core::fmt;

use super::Solver;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::VertexId;

/// Below this, rounding in the sums is no longer small beside the allowance.
const MIN_EPSILON: f64 = 1e-6;

/// The size of the graph, and when to stop.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The number of vertices.
    pub vertices: u32,
    /// The most edges.
    pub max_edges: u32,
    /// The share of the best gain over `x = 0` that may be missing: at least 1e-6, and under 1.
    pub epsilon: f64,
    /// The most passes over the edges that a solve makes, its checks aside.
    pub max_sweeps: u32,
}

impl Config {
    /// An epsilon of 0.01, and at most 100,000 sweeps.
    pub const fn new(vertices: u32, max_edges: u32) -> Self {
        Self { vertices, max_edges, epsilon: 0.01, max_sweeps: 100_000 }
    }

    /// Sets [`Self::epsilon`].
    #[must_use]
    pub const fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets [`Self::max_sweeps`].
    #[must_use]
    pub const fn with_max_sweeps(self, max_sweeps: u32) -> Self {
        Self { max_sweeps, ..self }
    }

    /// The bytes that construction takes from the arena.
    ///
    /// # Errors
    /// If epsilon is out of range, or the size does not fit the address space.
    pub fn arena_bytes(&self) -> Result<usize, BuildError> {
        if !(MIN_EPSILON..1.0).contains(&self.epsilon) {
            return Err(BuildError::BadEpsilon);
        }
        Ok(Arena::measure(|arena| Solver::carve(arena, self))?)
    }
}

/// Why construction failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum BuildError {
    /// Epsilon is under 1e-6, at least 1, or not a number.
    BadEpsilon,
    /// There are more edges than configured.
    TooManyEdges {
        /// The configured number.
        capacity: u32,
    },
    /// An edge names a vertex that is not under the configured number.
    UnknownVertex {
        /// The edge's index.
        edge: usize,
        /// The vertex.
        vertex: VertexId,
    },
    /// An edge joins a vertex to itself.
    SelfLoop {
        /// The edge's index.
        edge: usize,
    },
    /// The memory could not be had.
    Arena(ArenaError),
}

impl From<ArenaError> for BuildError {
    fn from(cause: ArenaError) -> Self {
        Self::Arena(cause)
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadEpsilon => write!(f, "epsilon must be at least {MIN_EPSILON:e} and under 1"),
            Self::TooManyEdges { capacity } => write!(f, "there is room for only {capacity} edges"),
            Self::UnknownVertex { edge, vertex } => write!(f, "edge {edge} names unknown vertex {vertex}"),
            Self::SelfLoop { edge } => write!(f, "edge {edge} joins a vertex to itself"),
            Self::Arena(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for BuildError {}

/// Why an objective was refused. The solver can be used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum SolveError {
    /// A slice does not have exactly one item for each edge.
    WrongLength {
        /// The number of edges.
        edges: usize,
    },
    /// A weight is not between 0 and 1e100.
    BadWeight {
        /// The edge's index.
        edge: usize,
    },
    /// A capacity is negative or not a number.
    BadCapacity {
        /// The edge's index.
        edge: usize,
    },
    /// A term's value was not between -1e100 and 1e100.
    BadValue {
        /// The edge's index.
        edge: usize,
    },
    /// A best response was not a number.
    BadResponse {
        /// The edge's index.
        edge: usize,
    },
    /// A point beat the upper bound, so some term is not concave or some response is not the best.
    Inconsistent,
}

impl fmt::Display for SolveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongLength { edges } => write!(f, "exactly {edges} weights and capacities are needed"),
            Self::BadWeight { edge } => write!(f, "the weight of edge {edge} is not between 0 and 1e100"),
            Self::BadCapacity { edge } => {
                write!(f, "the capacity of edge {edge} is negative or not a number")
            }
            Self::BadValue { edge } => write!(f, "a value of edge {edge} is not between -1e100 and 1e100"),
            Self::BadResponse { edge } => write!(f, "a best response of edge {edge} is not a number"),
            Self::Inconsistent => f.write_str("a term is not concave, or a response is not the best"),
        }
    }
}

impl core::error::Error for SolveError {}
