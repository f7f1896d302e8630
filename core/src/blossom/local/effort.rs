//! How much effort a search gets: its tolerance, its budget and its scan limit. All adapt to counted work alone.
//!
//! An *episode* lasts from one time that the goal is met to the next.

use crate::base::arch::prefetch::HAS_CACHE;
use crate::blossom::Share;
use crate::blossom::state::State;
use crate::blossom::tuning::*;
use crate::graph::{Graph, Scaled};

/// What one local search may do.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    /// The slack, or the free dual, that it may leave.
    pub(super) tolerance: Scaled,
    tolerance_step: Scaled,
    most_tolerance: Scaled,
    /// The work after which it gives up.
    pub(super) budget: u64,
    /// The work past which it counts as long.
    fair_work: u64,
    /// Whether it is only a try out of turn, whose failure says nothing of other searches.
    pub(super) is_trial: bool,
    /// With more gain than this, it gives up rather than form a blossom.
    pub(super) gain_enough: Scaled,
    /// The time up to which it scans long rows for events.
    pub(super) scan_limit: Scaled,
}

impl Terms {
    /// Notes one more row: the longer a search takes, the more it settles for.
    pub(super) fn relax(&mut self) {
        self.tolerance = (self.tolerance + self.tolerance_step).min(self.most_tolerance);
    }
}

pub(crate) struct Effort {
    /// The most slack that a search may leave in this episode.
    tolerance_cap: Scaled,
    /// Grows whenever a search gives up, and decays with each one begun.
    extra_budget: u64,
    /// The scan limit is the root's dual halved once for every [`SEARCHES_PER_HALVING`] of this.
    limit_steps: u32,
    /// The work that local searches have given up, or spent past their fair share, in this episode, since its last forest.
    wasted: u64,
    /// Whether this episode has had a forest, and level duals.
    has_planted: bool,
    has_levelled: bool,
    /// The tally of work at which the next look at level duals is due.
    levelling_at: u64,
}

impl Effort {
    pub(crate) const fn new() -> Self {
        Self {
            tolerance_cap: Scaled::MAX,
            extra_budget: 0,
            limit_steps: 0,
            wasted: 0,
            has_planted: false,
            has_levelled: false,
            levelling_at: 0,
        }
    }

    /// The most slack that a new pair may have.
    pub(super) fn most_slack(&self, state: &State) -> Scaled {
        self.tolerance_cap.min(state.scale.range())
    }

    /// The terms for a local search from a vertex with this dual and degree.
    pub(super) fn terms(
        &mut self,
        state: &State,
        dual: Scaled,
        degree: u32,
        epsilon: Share,
        is_out_of_turn: bool,
    ) -> Terms {
        let most_tolerance = (dual - dual / LEAST_GAIN_PARTS - 1).min(self.most_slack(state));
        let tolerance =
            (epsilon.of(state.mean_dual() as u64) as Scaled * FIRST_TOLERANCE).min(most_tolerance);
        let (row, is_trial) = (u64::from(degree) + ROW_OVERHEAD, is_out_of_turn && !state.is_exact);
        self.extra_budget -= self.extra_budget / EXTRA_BUDGET_MEMORY;
        let budget = if state.is_exact {
            // So budgets double whenever each waiting vertex has given up once more.
            EXACT_BUDGET_ROWS * row + self.wasted / u64::from(state.ledger.len() + 1)
        } else if is_trial {
            TRIAL_ROWS * (u64::from(degree) + TRIAL_ROWS)
        } else {
            BUDGET_ROWS * row + self.extra_budget
        };
        Terms {
            tolerance,
            tolerance_step: tolerance / ROWS_PER_FIRST_TOLERANCE,
            most_tolerance,
            budget,
            fair_work: FAIR_SEARCH_ROWS * row,
            is_trial,
            gain_enough: if HAS_CACHE && epsilon >= LOOSE_EPSILON {
                state.mean_dual() / ENOUGH_GAIN_PARTS
            } else {
                Scaled::MAX
            },
            scan_limit: (dual.min(state.scale.range()) >> (self.limit_steps / SEARCHES_PER_HALVING)) + 1,
        }
    }

    /// A search that has taken little off the gap has wasted its work, so later ones get much more. If it `has_gained`,
    /// cutting searches short pays.
    pub(super) fn note_giving_up(&mut self, terms: &Terms, work: u64, has_gained: bool) {
        if !terms.is_trial {
            let extra = if has_gained { work / GAINFUL_PARTS } else { work / FUTILE_PARTS };
            self.extra_budget = (self.extra_budget + extra).min(u64::MAX >> 8);
            self.wasted += work;
        }
    }

    /// Searches that succeed have stopped paying too if many are long, as on a path in its own order or beside a hub.
    pub(super) fn note_success(&mut self, terms: &Terms, work: u64) {
        self.wasted += work.saturating_sub(terms.fair_work);
    }

    /// Whether it is time for a look at level duals. Firmware takes none.
    pub(crate) fn calls_for_levelling(&self, state: &State) -> bool {
        HAS_CACHE
            && state.tally.work >= self.levelling_at
            && state.tree_count == 0
            && !(self.has_levelled || state.is_exact)
    }

    /// Notes such a look. Duals are levelled at most once an episode, and once for each pass that searches have paid for.
    pub(crate) fn note_levelling(&mut self, state: &State, graph: &Graph, has_levelled: bool) {
        self.levelling_at = state.tally.work
            + if has_levelled { u64::from(graph.vertex_count()) } else { LEVELLING_LOOK_WORK };
        self.has_levelled = has_levelled;
    }

    /// Whether local searches have stopped paying. A yes starts the count anew, but for the first of an episode.
    pub(crate) fn calls_for_forest(&mut self, state: &State, graph: &Graph) -> bool {
        let calls = self.wasted > 0 && {
            let (vertices, arcs) = (u64::from(graph.vertex_count()), 2 * u64::from(graph.edge_count()));
            let planting = (arcs / vertices + ROW_OVERHEAD) * u64::from(state.ledger.len());
            let rows = if state.is_exact || arcs / vertices < HIGH_DEGREE.into() {
                WASTED_ROWS
            } else {
                WASTED_LONG_ROWS
            };
            self.wasted > rows * planting + (vertices + arcs) / WASTED_PASS_PARTS
        };
        if calls && self.has_planted {
            self.wasted = 0;
        }
        calls
    }

    /// Notes that a search over long rows has ended.
    pub(super) fn note_scan_limit_sufficed(&mut self) {
        self.limit_steps = (self.limit_steps + 1).min(MOST_HALVINGS * SEARCHES_PER_HALVING);
    }

    /// Raises the scan limit of a search, and of those to come, well past an event that it had to skip.
    pub(super) fn raise_scan_limit(&mut self, terms: &mut Terms, skipped: Scaled, has_hub: bool) {
        terms.scan_limit = skipped.max(terms.scan_limit).saturating_mul(SCAN_LIMIT_GROWTH);
        self.limit_steps =
            self.limit_steps.saturating_sub(if has_hub { HUB_SEARCHES_UNDONE } else { SEARCHES_UNDONE });
    }

    /// Notes that a forest is planted, and returns the most slack that pairs may keep. An episode's first forest
    /// leaves them `slight` slack: most have some, and it would have to solve the graph afresh. If that is too much,
    /// the second follows at once.
    pub(crate) fn note_forest(&mut self, slight: Scaled) -> Scaled {
        self.tolerance_cap.max(if core::mem::replace(&mut self.has_planted, true) { 0 } else { slight })
    }

    /// Notes that a pair is broken up for its slack: in this episode, new pairs get at most half as much.
    pub(crate) fn note_slack_refused(&mut self, slack: Scaled) {
        self.tolerance_cap = self.tolerance_cap.min(slack / 2);
    }

    pub(crate) fn note_goal_met(&mut self) {
        (self.tolerance_cap, self.wasted) = (Scaled::MAX, 0);
        (self.has_planted, self.has_levelled) = (false, false);
    }
}
