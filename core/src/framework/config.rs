//! The settings of a [`Decremental`](super::Decremental), and what it refuses.

use core::fmt;

use super::lazy::Point;
use crate::base::arena::{Arena, ArenaError};

/// The least weight of a coordinate.
pub const MIN_WEIGHT: f64 = 1e-100;
/// The greatest weight of a coordinate. Sums and ratios of weights then stay finite.
pub const MAX_WEIGHT: f64 = 1e100;
/// Below this, rounding in the running value is no longer small beside the allowance.
const MIN_EPSILON: f64 = 1e-6;

/// The size and accuracy of a decremental problem.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The number of coordinates.
    pub dimension: u32,
    /// The share of the optimum that may be missing, at least 1e-6 and under 1.
    pub epsilon: f64,
}

impl Config {
    /// `dimension` coordinates at an epsilon of 0.05.
    pub const fn new(dimension: u32) -> Self {
        Self { dimension, epsilon: 0.05 }
    }

    /// Sets [`Self::epsilon`].
    #[must_use]
    pub const fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// The bytes that construction takes from the arena. The oracle's memory is its own.
    ///
    /// # Errors
    /// If epsilon is out of range, or the size does not fit the address space.
    pub fn arena_bytes(&self) -> Result<usize, BuildError> {
        if !(MIN_EPSILON..1.0).contains(&self.epsilon) {
            return Err(BuildError::BadEpsilon);
        }
        Ok(Arena::measure(|arena| Point::carve(arena, self.dimension))?)
    }
}

/// Why construction failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum BuildError {
    /// Epsilon is under 1e-6, at least 1, or not a number.
    BadEpsilon,
    /// A weight is not between [`MIN_WEIGHT`] and [`MAX_WEIGHT`].
    BadWeight {
        /// Whose weight.
        coordinate: u32,
    },
    /// There is not exactly one weight for each coordinate.
    WeightCount {
        /// The configured number of coordinates.
        dimension: u32,
    },
    /// The oracle's first bound is negative, infinite or not a number.
    BadBound,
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
            Self::BadWeight { coordinate } => {
                write!(
                    f,
                    "the weight of coordinate {coordinate} is not from {MIN_WEIGHT:e} to {MAX_WEIGHT:e}"
                )
            }
            Self::WeightCount { dimension } => write!(f, "exactly {dimension} weights are needed"),
            Self::BadBound => f.write_str("the oracle's first bound is not a finite, non-negative number"),
            Self::Arena(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for BuildError {}

/// Why a deletion was refused. Nothing has changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum DeleteError {
    /// The coordinate is not under the dimension.
    UnknownCoordinate {
        /// The coordinate given.
        coordinate: u32,
    },
    /// The coordinate was deleted earlier.
    AlreadyDeleted {
        /// The coordinate given.
        coordinate: u32,
    },
}

impl fmt::Display for DeleteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownCoordinate { coordinate } => write!(f, "there is no coordinate {coordinate}"),
            Self::AlreadyDeleted { coordinate } => write!(f, "coordinate {coordinate} is already deleted"),
        }
    }
}

impl core::error::Error for DeleteError {}
