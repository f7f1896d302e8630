//! Why a [`Rounder`](super::Rounder) refuses.

use core::fmt;

use crate::base::arena::ArenaError;
use crate::base::error::{BuildError, UpdateError};
use crate::base::ids::VertexId;

/// Why an entry was refused. The vector and the matching are as they were.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum EntryError {
    /// Its ends or weight are wrong, or the table is full.
    Edge(UpdateError),
    /// Its value is not a number from 0 to 1.
    BadValue {
        /// One end.
        u: VertexId,
        /// The other end.
        v: VertexId,
    },
    /// With it, the support would hold no matching of the promised weight.
    OutsidePolytope,
}

/// Why a rounder could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum RounderError {
    /// The configuration is wrong, or the arena too small.
    Config(BuildError),
    /// One of the entries is wrong.
    Entry {
        /// Its place in the list.
        index: usize,
        /// What is wrong with it. Never [`EntryError::OutsidePolytope`].
        cause: EntryError,
    },
    /// The support holds no matching of the promised weight.
    OutsidePolytope,
}

const OUTSIDE: &str =
    "the vector is outside the matching polytope: no matching in its support is heavy enough";

impl fmt::Display for EntryError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edge(cause) => cause.fmt(f),
            Self::BadValue { u, v } => write!(f, "the value of the edge {u}-{v} is not a number from 0 to 1"),
            Self::OutsidePolytope => f.write_str(OUTSIDE),
        }
    }
}

impl fmt::Display for RounderError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Config(cause) => cause.fmt(f),
            Self::Entry { index, cause } => write!(f, "entry {index}: {cause}"),
            Self::OutsidePolytope => f.write_str(OUTSIDE),
        }
    }
}

impl core::error::Error for EntryError {}

impl core::error::Error for RounderError {}

impl From<UpdateError> for EntryError {
    fn from(cause: UpdateError) -> Self {
        Self::Edge(cause)
    }
}

impl From<BuildError> for RounderError {
    fn from(cause: BuildError) -> Self {
        Self::Config(cause)
    }
}

impl From<ArenaError> for RounderError {
    fn from(cause: ArenaError) -> Self {
        Self::Config(BuildError::Arena(cause))
    }
}
