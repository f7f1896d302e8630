//! What the owning matcher refuses.

use std::fmt;

use entromatch::{BuildError, VerifyError};

use crate::scale::MAX_WEIGHT;

/// Why a call was refused. The matcher is then as it was, with one exception: if memory runs out while
/// the weights are rescaled after an update, the update stands and the bound is true, but may be loose.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A weight is NaN, or is further from 0 than [`MAX_WEIGHT`] and does not forbid its pair, or under
    /// [`Objective::MaxWeight`](crate::Objective) is not above 0.
    BadWeight {
        /// The weight.
        weight: f64,
    },
    /// Both ends of an edge are one vertex.
    SelfLoop,
    /// The edge is there already.
    RepeatedEdge,
    /// There is no such edge.
    MissingEdge,
    /// There is no such vertex.
    UnknownVertex,
    /// Never returned, since no range of weights is refused. It is here for programs that name it.
    WeightsTooWide {
        /// The lightest weight.
        lightest: f64,
        /// The heaviest weight.
        heaviest: f64,
        /// The largest integer that a weight may become.
        limit: u64,
    },
    /// No matching covers every vertex.
    NoPerfectMatching {
        /// The vertices that a largest matching leaves out.
        unmatched: u64,
    },
    /// The options are wrong, the graph is past the core's limits, or memory has run out.
    Build(BuildError),
    /// A certificate does not hold for these edges and pairs.
    Unproven(VerifyError),
}

impl From<BuildError> for Error {
    fn from(cause: BuildError) -> Self {
        Self::Build(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadWeight { weight } if weight.is_nan() => f.write_str("the weight NaN is not a number"),
            Self::BadWeight { weight } if weight.abs() > MAX_WEIGHT => {
                write!(f, "the weight {weight:?} is further from 0 than the limit of {MAX_WEIGHT:e}")
            }
            Self::BadWeight { weight } => {
                write!(f, "the weight {weight:?} is not above 0, as it must be for a maximum weight")
            }
            Self::SelfLoop => f.write_str("an edge cannot join a vertex to itself"),
            Self::RepeatedEdge => f.write_str("the edge is there already"),
            Self::MissingEdge => f.write_str("there is no such edge"),
            Self::UnknownVertex => f.write_str("there is no such vertex"),
            Self::WeightsTooWide { lightest, heaviest, limit } => {
                write!(f, "weights from {lightest:?} to {heaviest:?} do not fit whole numbers up to {limit}")
            }
            Self::NoPerfectMatching { unmatched } => write!(
                f,
                "no perfect matching exists: every matching leaves out at least {unmatched} of the vertices"
            ),
            Self::Build(cause) => cause.fmt(f),
            Self::Unproven(cause) => write!(f, "the certificate does not hold: {cause}"),
        }
    }
}

impl std::error::Error for Error {}
