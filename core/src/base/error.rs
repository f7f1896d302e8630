//! Why a matcher cannot be built, changed or exported.

use core::fmt;

use crate::base::arena::ArenaError;
use crate::base::ids::VertexId;

/// Why a configuration or a starting graph is refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum BuildError {
    /// Epsilon is not a number in `[0, 1)`.
    BadEpsilon,
    /// There are more vertices than [`MAX_VERTICES`](crate::MAX_VERTICES).
    TooManyVertices {
        /// The number asked for.
        vertices: u32,
        /// The most allowed.
        limit: u32,
    },
    /// There is room asked for more edges than [`MAX_EDGES`](crate::MAX_EDGES).
    TooManyEdges {
        /// The number asked for.
        edges: u32,
        /// The most allowed.
        limit: u32,
    },
    /// The heaviest weight is past [`Objective::max_weight`](crate::objective::Objective::max_weight).
    WeightLimit {
        /// The weight asked for.
        max_weight: u64,
        /// The most allowed with this many vertices.
        limit: u64,
    },
    /// The entropy engine is asked for in a build without the `entropy` feature.
    EngineUnavailable,
    /// The memory cannot be had.
    Arena(ArenaError),
    /// A starting edge cannot be inserted.
    Edge {
        /// Its place in the list.
        index: usize,
        /// What is wrong with it.
        cause: UpdateError,
    },
    /// A fractional matching is asked for under an objective other than the greatest weight.
    ObjectiveUnavailable,
}

impl From<ArenaError> for BuildError {
    fn from(error: ArenaError) -> Self {
        Self::Arena(error)
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadEpsilon => f.write_str("epsilon must be at least 0 and less than 1"),
            Self::TooManyVertices { vertices, limit } => {
                write!(f, "{vertices} vertices are past the limit of {limit}")
            }
            Self::TooManyEdges { edges, limit } => write!(f, "{edges} edges are past the limit of {limit}"),
            Self::WeightLimit { max_weight, limit } => {
                write!(
                    f,
                    "a heaviest weight of {max_weight} is past the limit of {limit} for this many vertices"
                )
            }
            Self::EngineUnavailable => f.write_str("this build lacks the `entropy` feature"),
            Self::ObjectiveUnavailable => {
                f.write_str("fractional matchings take no objective but the greatest weight")
            }
            Self::Arena(error) => error.fmt(f),
            Self::Edge { index, cause } => write!(f, "edge {index}: {cause}"),
        }
    }
}

impl core::error::Error for BuildError {}

/// Why an update is refused. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum UpdateError {
    /// The vertex's number is not below the configured number of vertices.
    UnknownVertex {
        /// The vertex.
        vertex: VertexId,
    },
    /// Both ends are the same.
    SelfLoop {
        /// The vertex.
        vertex: VertexId,
    },
    /// The edge is there already.
    RepeatedEdge {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The edge is not there.
    MissingEdge {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The weight is 0, and the objective is the greatest weight.
    ZeroWeight {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The weight is past the configured heaviest.
    WeightTooLarge {
        /// The weight.
        weight: u64,
        /// The configured heaviest.
        limit: u64,
    },
    /// The graph holds as many edges as it was configured for.
    Full {
        /// That number.
        capacity: u32,
    },
}

impl fmt::Display for UpdateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownVertex { vertex } => write!(f, "there is no vertex {vertex}"),
            Self::SelfLoop { vertex } => write!(f, "an edge cannot join vertex {vertex} to itself"),
            Self::RepeatedEdge { u, v } => write!(f, "there is already an edge between {u} and {v}"),
            Self::MissingEdge { u, v } => write!(f, "there is no edge between {u} and {v}"),
            Self::ZeroWeight { u, v } => {
                write!(f, "the edge between {u} and {v} needs a weight of 1 or more")
            }
            Self::WeightTooLarge { weight, limit } => {
                write!(f, "weight {weight} is past the limit of {limit}")
            }
            Self::Full { capacity } => write!(f, "there is no room for more than {capacity} edges"),
        }
    }
}

impl core::error::Error for UpdateError {}

/// The buffers for a certificate are too short. Nothing has been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct BufferTooSmall {
    /// The entries that each buffer needs.
    pub needed: usize,
}

impl fmt::Display for BufferTooSmall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the certificate needs buffers of {} entries", self.needed)
    }
}

impl core::error::Error for BufferTooSmall {}
