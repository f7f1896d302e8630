//! How much effort a local search gets: its tolerance, its budget and its scan limit. All adapt to counted work alone.

use crate::blossom::Share;
use crate::blossom::state::State;
use crate::blossom::state::ledger::Level;
use crate::blossom::tuning::*;
use crate::graph::Scaled;

/// What one search may do.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// The slack, or the free dual, that it may leave.
    pub(super) tolerance: Scaled,
    tolerance_step: Scaled,
    most_tolerance: Scaled,
    /// The work after which it gives up.
    pub(super) budget: u64,
    /// The time up to which it scans long rows for events.
    pub(super) scan_limit: Scaled,
}

impl Terms {
    /// Notes one more row: the longer a search takes, the more it settles for.
    #[inline]
    pub(super) fn relax(&mut self) {
        self.tolerance = (self.tolerance + self.tolerance_step).min(self.most_tolerance);
    }
}

pub(crate) struct Effort {
    /// The most slack that a search may leave until the goal is next met.
    tolerance_cap: Scaled,
    /// Grows whenever a search gives up, and decays with each one begun.
    extra_budget: u64,
    /// The scan limit is the root's dual halved once for every [`SEARCHES_PER_HALVING`] of this.
    limit_steps: u32,
    /// The work of the searches that have given up since the goal was last met or a forest was planted.
    wasted: u64,
}

impl Effort {
    pub(crate) const fn new() -> Self {
        Self { tolerance_cap: Scaled::MAX, extra_budget: 0, limit_steps: 0, wasted: 0 }
    }

    /// The terms for a search from a vertex with this dual and degree.
    #[inline]
    pub(super) fn terms(
        &mut self,
        state: &State,
        dual: Scaled,
        degree: u32,
        level: Level,
        epsilon: Share,
    ) -> Terms {
        let most_tolerance = (dual / 2).min(self.tolerance_cap);
        let tolerance =
            (epsilon.of(state.mean_dual() as u64) as Scaled * FIRST_TOLERANCE).min(most_tolerance);
        self.extra_budget -= self.extra_budget / EXTRA_BUDGET_MEMORY;
        let budget = if epsilon.is_zero() {
            EXACT_BUDGET_ROWS * (u64::from(degree) + ROW_OVERHEAD)
        } else {
            self.extra_budget + BUDGET_ROWS * (u64::from(degree) + ROW_OVERHEAD)
        };
        Terms {
            tolerance,
            tolerance_step: tolerance / ROWS_PER_FIRST_TOLERANCE,
            most_tolerance,
            budget: budget.saturating_mul(1 << level.min(63)),
            scan_limit: (dual.min(state.scale.range()) >> (self.limit_steps / SEARCHES_PER_HALVING)) + 1,
        }
    }

    pub(super) fn note_giving_up(&mut self, work: u64) {
        self.extra_budget = (self.extra_budget + self.extra_budget / 4 + BUDGET_ROWS).min(u64::MAX >> 8);
        self.wasted += work;
    }

    /// Whether single searches have stopped paying, with so many vertices in the ledger. A yes starts the count anew.
    #[inline]
    pub(crate) fn calls_for_forest(&mut self, listed: u32) -> bool {
        let calls = self.wasted > WASTE_PER_ROOT * u64::from(listed);
        if calls {
            self.wasted = 0;
        }
        calls
    }

    /// Notes that a search over long rows has ended.
    #[inline]
    pub(super) fn note_scan_limit_sufficed(&mut self) {
        self.limit_steps = (self.limit_steps + 1).min(MOST_HALVINGS * SEARCHES_PER_HALVING);
    }

    /// Raises the scan limit of a search, and of those to come, well past an event that it had to skip.
    pub(super) fn raise_scan_limit(&mut self, terms: &mut Terms, skipped: Scaled) {
        terms.scan_limit = skipped.max(terms.scan_limit).saturating_mul(SCAN_LIMIT_GROWTH);
        self.limit_steps = self.limit_steps.saturating_sub(HALVINGS_UNDONE * SEARCHES_PER_HALVING);
    }

    /// Notes that a pair is broken up for its slack: until the goal is met, new pairs get at most half as much.
    pub(crate) fn note_slack_refused(&mut self, slack: Scaled) {
        self.tolerance_cap = self.tolerance_cap.min(slack / 2);
    }

    #[inline]
    pub(crate) fn note_goal_met(&mut self) {
        (self.tolerance_cap, self.wasted) = (Scaled::MAX, 0);
    }
}
