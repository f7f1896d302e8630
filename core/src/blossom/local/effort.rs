//! How much effort a search gets: its tolerance, its budget and its scan limit. All adapt to counted work alone.

use crate::blossom::Share;
use crate::blossom::state::ledger::Level;
use crate::graph::Scaled;

/// What one search may do.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The slack, or the free dual, that it may leave at first.
    pub(crate) tolerance: Scaled,
    /// By how much that grows with each row: the longer a search takes, the more it settles for.
    pub(crate) tolerance_step: Scaled,
    pub(crate) most_tolerance: Scaled,
    /// The work after which it gives up.
    pub(crate) budget: u64,
    /// The time up to which it scans long rows for events.
    pub(crate) scan_limit: Scaled,
}

pub(crate) struct Effort {
    /// The most slack that a search may leave until the gap is next inside its goal.
    tolerance_cap: Scaled,
    /// Grows whenever a search gives up, and decays with each one begun. So at most about one search in 14
    /// gives up, and hard searches that would each profit from the other's result do not all fail in turn.
    extra_budget: u64,
    /// The scan limit is the root's dual halved once for every [`Self::STEPS_PER_HALVING`] of this.
    limit_steps: u32,
}

impl Effort {
    const STEPS_PER_HALVING: u32 = 8;
    const MOST_LIMIT_STEPS: u32 = 30 * Self::STEPS_PER_HALVING;

    pub(crate) const fn new() -> Self {
        Self { tolerance_cap: Scaled::MAX, extra_budget: 0, limit_steps: 0 }
    }

    /// The terms for a search from a vertex with this dual and degree, where a matched vertex has `mean_dual`.
    #[inline]
    pub(crate) fn terms(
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
            scan_limit: (dual >> (self.limit_steps / Self::STEPS_PER_HALVING)) + 1,
        }
    }

    pub(crate) fn note_giving_up(&mut self) {
        self.extra_budget = (self.extra_budget + self.extra_budget / 4 + 256).min(u64::MAX >> 8);
    }

    /// Notes that a search over long rows has ended.
    #[inline]
    pub(crate) fn note_scan_limit_sufficed(&mut self) {
        self.limit_steps = (self.limit_steps + 1).min(Self::MOST_LIMIT_STEPS);
    }

    pub(crate) fn note_scan_limit_widened(&mut self) {
        self.limit_steps = self.limit_steps.saturating_sub(4 * Self::STEPS_PER_HALVING);
    }

    /// Notes that a pair is broken up for its slack: until the goal is met, new pairs get at most half as much.
    pub(crate) fn note_slack_refused(&mut self, slack: Scaled) {
        self.tolerance_cap = self.tolerance_cap.min(slack / 2);
    }

    #[inline]
    pub(crate) fn note_goal_met(&mut self) {
        self.tolerance_cap = Scaled::MAX;
    }
}
