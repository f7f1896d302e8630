//! How much effort a search gets: its tolerance, its budget and its sight. All adapt to counted work alone.

use super::ledger::Level;
use super::repair::Share;
use crate::graph::Scaled;

/// What one search may do.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// The slack, or the free dual, that it may leave at first.
    pub(super) tolerance: Scaled,
    /// By how much that grows with each row: the longer a search takes, the more it settles for.
    pub(super) tolerance_step: Scaled,
    pub(super) most_tolerance: Scaled,
    /// The work after which it gives up.
    pub(super) budget: u64,
    /// The time up to which it scans long rows for events.
    pub(super) sight: Scaled,
}

pub(super) struct Effort {
    /// The most slack that a search may leave until the gap is next inside its goal.
    tolerance_cap: Scaled,
    /// Grows whenever a search gives up, and decays with each one begun. So at most about one search in 14
    /// gives up, and hard searches that would each profit from the other's result do not all fail in turn.
    extra_budget: u64,
    /// The sight is the root's dual halved once for every [`Self::SIGHT_STEPS`] of this.
    nearsightedness: u32,
}

impl Effort {
    const SIGHT_STEPS: u32 = 8;
    const MOST_NEARSIGHTED: u32 = 30 * Self::SIGHT_STEPS;

    pub(super) const fn new() -> Self {
        Self { tolerance_cap: Scaled::MAX, extra_budget: 0, nearsightedness: 0 }
    }

    /// The terms for a search from a vertex with this dual and degree, where a matched vertex has `mean_dual`.
    #[inline]
    pub(super) fn terms(
        &mut self,
        dual: Scaled,
        degree: u32,
        level: Level,
        mean_dual: Scaled,
        epsilon: Share,
    ) -> Terms {
        let most_tolerance = (dual / 2).min(self.tolerance_cap);
        let tolerance = (epsilon.of(mean_dual as u64) as Scaled * 3).min(most_tolerance);
        self.extra_budget -= self.extra_budget >> 6;
        let budget = (self.extra_budget + 256 * (u64::from(degree) + 16)).saturating_mul(1 << level.min(63));
        Terms {
            tolerance,
            tolerance_step: tolerance / 4,
            most_tolerance,
            // Where nothing may be left over, a search that is put off only has to be made again.
            budget: if epsilon.is_zero() { u64::MAX } else { budget },
            sight: (dual >> (self.nearsightedness / Self::SIGHT_STEPS)) + 1,
        }
    }

    pub(super) fn note_giving_up(&mut self) {
        self.extra_budget = (self.extra_budget + self.extra_budget / 4 + 256).min(u64::MAX >> 8);
    }

    /// Notes that a search over long rows has ended.
    #[inline]
    pub(super) fn note_sight_sufficed(&mut self) {
        self.nearsightedness = (self.nearsightedness + 1).min(Self::MOST_NEARSIGHTED);
    }

    pub(super) fn note_sight_widened(&mut self) {
        self.nearsightedness = self.nearsightedness.saturating_sub(4 * Self::SIGHT_STEPS);
    }

    /// Notes that a pair is broken up for its slack: until the goal is met, new pairs get at most half as much.
    pub(super) fn note_slack_refused(&mut self, slack: Scaled) {
        self.tolerance_cap = self.tolerance_cap.min(slack / 2);
    }

    #[inline]
    pub(super) fn note_goal_met(&mut self) {
        self.tolerance_cap = Scaled::MAX;
    }
}
