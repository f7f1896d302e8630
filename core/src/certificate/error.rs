//! The ways in which a proof can be wrong.

use core::fmt;

use crate::base::arena::ArenaError;
use crate::base::ids::VertexId;

/// Why [`verify`](super::verify()) did not accept a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum VerifyError {
    /// `parent` and `dual` differ in length, are shorter than the vertices, or have over `u32::MAX` entries.
    BadLength,
    /// The scale is 0.
    ZeroScale,
    /// A node's parent is not a set.
    BadParent {
        /// The node.
        node: u32,
    },
    /// A set lies inside itself.
    Cycle {
        /// A set on the cycle.
        node: u32,
    },
    /// A set holds an even number of vertices.
    EvenSet {
        /// The set.
        node: u32,
    },
    /// The bound does not fit in 64 bits.
    BoundTooLarge,
    /// An edge or a pair names a vertex that the certificate does not have.
    UnknownVertex {
        /// The vertex.
        vertex: VertexId,
    },
    /// An edge or a pair joins a vertex to itself.
    SelfLoop {
        /// The vertex.
        vertex: VertexId,
    },
    /// A vertex is in two pairs.
    MatchedTwice {
        /// The vertex.
        vertex: VertexId,
    },
    /// A pair is not among the edges.
    PairNotAnEdge {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The duals around an edge add up to less than its weight.
    Uncovered {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The scratch arena is too small. This says nothing about the proof.
    Arena(ArenaError),
    /// An edge is heavier than the certificate's objective allows for.
    WeightTooLarge {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// The objective asks for the best matching, and the duals leave room for a better one.
    NotOptimal,
}

impl From<ArenaError> for VerifyError {
    fn from(cause: ArenaError) -> Self {
        Self::Arena(cause)
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadLength => {
                f.write_str("the certificate needs one parent and one dual for each vertex and set")
            }
            Self::ZeroScale => f.write_str("the certificate's scale is 0"),
            Self::BadParent { node } => write!(f, "the parent of node {node} is not a set"),
            Self::Cycle { node } => write!(f, "set {node} lies inside itself"),
            Self::EvenSet { node } => write!(f, "set {node} holds an even number of vertices"),
            Self::BoundTooLarge => f.write_str("the certificate's bound does not fit in 64 bits"),
            Self::UnknownVertex { vertex } => write!(f, "the certificate has no vertex {vertex}"),
            Self::SelfLoop { vertex } => write!(f, "vertex {vertex} is joined to itself"),
            Self::MatchedTwice { vertex } => write!(f, "vertex {vertex} is in two pairs"),
            Self::PairNotAnEdge { u, v } => write!(f, "the pair {u}-{v} is not an edge"),
            Self::Uncovered { u, v } => write!(f, "the duals do not cover the edge {u}-{v}"),
            Self::WeightTooLarge { u, v } => {
                write!(f, "the edge {u}-{v} is heavier than the certificate allows for")
            }
            Self::NotOptimal => f.write_str("the certificate does not prove that the pairs are best"),
            Self::Arena(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for VerifyError {}
