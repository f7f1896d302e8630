//! The objectives, and "most pairs first" and least cost as transforms of the weights.
//!
//! [`Config::objective`] is the simple way to choose one, and takes far heavier weights. A [`Transform`] is for
//! callers who want the transformed weights themselves.
//!
//! Both add to every edge a bonus so large that one more pair outweighs any choice of edges. A matching of
//! maximum transformed weight then has the most pairs, and among those the best original weight.
//!
//! They are solved exactly, with an epsilon of 0: nearly all of a transformed weight is bonus, so a matching
//! within epsilon of the best could lack pairs, and would promise nothing about the original weights.
//!
//! ```
//! use entromatch::objective::{Objective, Transform};
//! use entromatch::{Bump, Edge, Matcher};
//!
//! // A square. Its perfect matchings cost 2 + 2 and 1 + 4.
//! let mut edges = [Edge::new(0, 1, 2), Edge::new(2, 3, 2), Edge::new(0, 2, 1), Edge::new(1, 3, 4)];
//! let transform = Transform::new(Objective::MinCostPerfect, 4, 4)?;
//! for edge in &mut edges {
//!     edge.weight = transform.encode(edge.weight)?;
//! }
//! let arena = Bump::new();
//! let matcher = Matcher::new(&arena, &transform.config(4), &edges)?;
//! assert_eq!(transform.value(&matcher)?, 4);
//! # Ok::<(), Box<dyn core::error::Error>>(())
//! ```

use core::fmt;

use crate::base::config::Config;
pub use crate::base::objective::Objective;
use crate::matcher::Matcher;

/// Why an objective cannot be met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum ObjectiveError {
    /// With its bonus, this weight would pass the matcher's limits.
    WeightLimit {
        /// The weight.
        weight: u64,
        /// [`Objective::weight_limit`].
        limit: u64,
    },
    /// A weight is above the heaviest that the transform was made for.
    WeightTooLarge {
        /// The weight.
        weight: u64,
        /// The heaviest allowed.
        limit: u64,
    },
    /// No matching covers every vertex.
    NoPerfectMatching {
        /// The vertices that a largest matching leaves out.
        unmatched: u32,
    },
}

impl fmt::Display for ObjectiveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WeightLimit { weight, limit } => write!(
                f,
                "on this many vertices the objective takes weights up to {limit}, not {weight}; \
                 use a larger unit"
            ),
            Self::WeightTooLarge { weight, limit } => {
                write!(f, "the weight {weight} is above the {limit} that the transform was made for")
            }
            Self::NoPerfectMatching { unmatched } => {
                write!(
                    f,
                    "no perfect matching exists: every matching leaves out {unmatched} or more vertices"
                )
            }
        }
    }
}

impl core::error::Error for ObjectiveError {}

/// Turns weights into ones whose maximum-weight matching is best under an [`Objective`].
///
/// It depends on no edge, so it holds through any updates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
pub struct Transform {
    objective: Objective,
    vertices: u32,
    heaviest: u64,
    bonus: u64,
}

impl Transform {
    /// The transform for weights up to `heaviest`. But for [`Objective::MaxWeight`], they may be 0.
    ///
    /// # Errors
    /// [`ObjectiveError::WeightLimit`] if `heaviest` is above [`Objective::weight_limit`].
    pub fn new(objective: Objective, vertices: u32, heaviest: u64) -> Result<Self, ObjectiveError> {
        let limit = objective.weight_limit(vertices);
        if heaviest > limit {
            return Err(ObjectiveError::WeightLimit { weight: heaviest, limit });
        }
        Ok(Self { objective, vertices, heaviest, bonus: objective.bonus(vertices, heaviest) })
    }

    /// A configuration for the transformed weights. But for [`Objective::MaxWeight`] its epsilon is 0, and
    /// must stay so.
    pub fn config(&self, max_edges: u32) -> Config {
        let config = Config::new(self.vertices, max_edges, (self.bonus + self.heaviest).max(1));
        if self.objective == Objective::MaxWeight { config } else { config.with_epsilon(0.0) }
    }

    /// The weight to give the matcher for an edge of this `weight`.
    ///
    /// # Errors
    /// [`ObjectiveError::WeightTooLarge`].
    pub fn encode(&self, weight: u64) -> Result<u64, ObjectiveError> {
        match self.heaviest.checked_sub(weight) {
            Some(saving) if self.objective.is_cost() => Ok(self.bonus + saving),
            Some(_) => Ok(self.bonus + weight),
            None => Err(ObjectiveError::WeightTooLarge { weight, limit: self.heaviest }),
        }
    }

    /// The original weight of `pairs` edges whose weights from [`Self::encode`] add up to `total`.
    pub fn decode(&self, total: u64, pairs: u32) -> u64 {
        let times = |weight: u64| weight.saturating_mul(pairs.into());
        let rest = total.saturating_sub(times(self.bonus));
        if self.objective.is_cost() { times(self.heaviest).saturating_sub(rest) } else { rest }
    }

    /// The original weight of the matching that `matcher` holds.
    ///
    /// # Errors
    /// [`ObjectiveError::NoPerfectMatching`] if the objective asks for one and the graph has none.
    pub fn value(&self, matcher: &Matcher<'_>) -> Result<u64, ObjectiveError> {
        let unmatched = self.vertices.saturating_sub(2 * matcher.pair_count());
        if self.objective == Objective::MinCostPerfect && unmatched > 0 {
            return Err(ObjectiveError::NoPerfectMatching { unmatched });
        }
        Ok(self.decode(matcher.weight(), matcher.pair_count()))
    }
}
