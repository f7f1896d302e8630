//! The one rule by which the records of every format become edges.

use serde::Serialize;

use crate::Objective;
use crate::scale::{self, RealEdge};

/// What a file's numbers mean, which follows from the objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Rule {
    /// A pair that gains nothing is no edge, and of repeats the heaviest stays.
    #[default]
    Gains,
    /// Every finite weight counts, and of repeats the heaviest stays. Either infinity forbids the pair.
    MostPairs,
    /// Every finite cost counts, and of repeats the cheapest stays. Positive infinity forbids the pair.
    Costs,
    /// As version 1 certificates saw their graph: [`Self::Gains`] whatever the objective, and none of the
    /// guesses about formats and columns that would read the same file as another graph.
    Released,
}

impl Rule {
    pub(crate) fn of(objective: Objective) -> Self {
        match objective {
            Objective::MaxWeight => Self::Gains,
            Objective::MostPairs => Self::MostPairs,
            _ => Self::Costs,
        }
    }

    #[inline]
    fn objective(self) -> Objective {
        match self {
            Self::Gains | Self::Released => Objective::MaxWeight,
            Self::MostPairs => Objective::MostPairs,
            Self::Costs => Objective::MinCost,
        }
    }

    /// Whether `weight` says that its pair may not be matched.
    #[inline]
    pub(super) fn forbids(self, weight: f64) -> bool {
        scale::forbids(self.objective(), weight)
    }

    /// Whether a pair of this weight is an edge.
    #[inline]
    pub(crate) fn allows(self, weight: f64) -> bool {
        scale::is_weight(self.objective(), weight)
    }

    /// Whether a record of weight `one` displaces one of weight `other` for the same pair.
    #[inline]
    pub(crate) fn prefers(self, one: f64, other: f64) -> bool {
        scale::is_better(self.objective(), one, other)
    }
}

/// How many records did not become an edge of their own, by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct LeftOut {
    pub(crate) repeated: u64,
    pub(crate) self_loops: u64,
    pub(crate) not_positive: u64,
    #[serde(skip_serializing_if = "is_zero")]
    pub(crate) forbidden: u64,
}

fn is_zero(count: &u64) -> bool {
    *count == 0
}

impl LeftOut {
    /// Whether a record is an edge. If not, it is counted.
    #[inline]
    pub(crate) fn admits(&mut self, edge: RealEdge, rule: Rule) -> bool {
        if edge.u == edge.v {
            self.self_loops += 1;
        } else if rule.allows(edge.weight) {
            return true;
        } else if rule.forbids(edge.weight) {
            self.forbidden += 1;
        } else {
            self.not_positive += 1;
        }
        false
    }
}
