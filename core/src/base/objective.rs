//! What a matching is chosen for.

use super::config::MAX_WEIGHT;

/// What makes one matching better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Objective {
    /// The greatest weight.
    #[default]
    MaxWeight,
    /// The most pairs, and among such matchings the greatest weight.
    MostPairs,
    /// Every vertex matched, at the least weight. Where that cannot be: the most pairs, at the least weight.
    MinCostPerfect,
    /// The most pairs, and among such matchings the least weight.
    MinCost,
}

impl Objective {
    /// The heaviest weight that a [`Matcher`](crate::Matcher) of so many vertices takes under this objective.
    pub fn max_weight(self, vertices: u32) -> u64 {
        let range = if self == Self::MaxWeight { u64::MAX >> 1 } else { 1 << 60 };
        MAX_WEIGHT.min(range / u64::from(vertices.max(1)))
    }

    /// Whether lighter is better.
    pub(crate) fn is_cost(self) -> bool {
        matches!(self, Self::MinCost | Self::MinCostPerfect)
    }

    /// What each edge is worth beside its weight, so that one more pair outweighs any choice of edges.
    pub(crate) fn bonus(self, vertices: u32, heaviest: u64) -> u64 {
        // k + 1 bonuses outweigh k bonuses and k heaviest edges, for every k that leaves room for a pair.
        if self == Self::MaxWeight { 0 } else { (most_pairs(vertices) - 1) * heaviest + 1 }
    }

    /// The heaviest weight that a [`Transform`](crate::objective::Transform) takes on so many vertices.
    pub fn weight_limit(self, vertices: u32) -> u64 {
        let limit = Self::MaxWeight.max_weight(vertices);
        match self {
            Self::MaxWeight => limit,
            _ => (limit - 1) / most_pairs(vertices),
        }
    }
}

fn most_pairs(vertices: u32) -> u64 {
    u64::from(vertices / 2).max(1)
}
