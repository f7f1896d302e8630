//! Closing the gap: local searches from the ledger's best vertices, and a forest when those stop paying.
//!
//! A local search that runs out of budget goes to the back of the ledger, and later ones get more. Once long searches
//! have wasted more than a forest takes to plant, all free vertices are searched from together.
//!
//! It always ends. A search lowers the number of free vertices that have a dual, takes half off one such dual, or
//! raises the budgets. A swap makes the matching heavier. A pair is put off once, and the duals are levelled once. Breaking up a pair for its slack caps
//! the tolerance at half of that, so only finitely many pairs with slack are made before the tolerance is 0.

use super::state::{State, ledger};
use super::tuning::{RANKS_LOST, SLIGHT_SLACK, TRIAL_DEGREE};
use super::upcoming::{Turn, Upcoming};
use super::{BlossomSolver, Goal, Share};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

/// Under this, breaking a pair up gains little, and leaves searches so small a tolerance that they get long.
/// That matters on large graphs only, so firmware spares the code.
fn slight_slack(state: &State, epsilon: Share) -> Scaled {
    if HAS_CACHE { SLIGHT_SLACK * epsilon.of(state.mean_dual() as u64) as Scaled } else { 0 }
}

impl BlossomSolver<'_> {
    /// Works until `goal` is met or the tally of work reaches `work_limit`, and tells whether it is met.
    ///
    /// The last step may pass the limit by one row, or by `O(n log n)` for `n` vertices where it handles a blossom or
    /// starts or ends a search. A search that the limit stops goes on in the next call.
    pub(crate) fn repair(&mut self, graph: &Graph, goal: Goal, work_limit: u64) -> bool {
        self.state.is_exact = goal.epsilon.is_zero();
        while !self.state.meets(goal) {
            if self.state.tally.work >= work_limit {
                return false;
            } else if self.progress.effort.calls_for_levelling(&self.state) {
                let has_levelled = self.try_levelling(graph, goal.epsilon);
                self.progress.effort.note_levelling(&self.state, graph, has_levelled);
            } else if self.state.tree_count == 0 {
                self.take_turn(graph, goal.epsilon, work_limit);
            } else if self.trees.is_cut {
                self.stop(graph);
            } else if self.progress.root().is_some() {
                self.local(graph).run(work_limit);
            } else {
                self.forest(graph).run(goal, work_limit);
            }
        }
        self.progress.effort.note_goal_met();
        true
    }

    /// Deals with the next vertex: finds its entry stale, puts its pair off or breaks it up, or starts a search.
    fn take_turn(&mut self, graph: &Graph, epsilon: Share, work_limit: u64) {
        let latest = self.take_latest(graph);
        let (v, listed) = self.upcoming.next(latest, &mut self.state, graph);
        let rank = listed.unwrap_or(0);
        let (state, effort) = (&mut self.state, &mut self.progress.effort);
        let mate = state.mate(v);
        let (gap, steps) = mate.map_or_else(|| (state.dual(v), 0), |mate| state.pair_slack(v, mate));
        state.tally.work += 1 + steps;
        let later = ledger::rank(gap.max(1)).saturating_sub(RANKS_LOST);
        if gap == 0 || ledger::rank(gap) < rank || listed.is_none() && mate.is_some() {
            state.ledger.list(v, gap);
        } else if mate.is_some() && steps == 0 && gap < slight_slack(state, epsilon) && rank > later {
            // A pair inside a blossom is not put off, since each look at it walks through the nest.
            state.ledger.list_at(v, later);
        } else if let Some(mate) = mate {
            effort.note_slack_refused(gap);
            state.dissolve_around(graph, v, mate);
        } else if effort.calls_for_forest(state, graph) {
            state.ledger.list(v, gap);
            self.plant_forest(graph, epsilon);
        } else {
            self.local(graph).begin(v, epsilon, listed.is_none(), work_limit);
        }
    }

    /// Starts a forest search. No other may be running.
    ///
    /// It first breaks up all pairs with more slack than a new one may have. One by one, each could cost a long search.
    #[cold]
    pub(crate) fn plant_forest(&mut self, graph: &Graph, epsilon: Share) {
        for (v, rank) in core::mem::replace(&mut self.upcoming, Upcoming::NONE).iter() {
            self.state.ledger.list_at(v, rank.unwrap_or(0));
        }
        let state = &mut self.state;
        let cap = self.progress.effort.note_forest(slight_slack(state, epsilon));
        if state.may_have_slack && cap < Scaled::MAX {
            state.tally.work += u64::from(graph.vertex_count());
            for v in VertexId::all(graph.vertex_count()) {
                let mate = state.mate(v).filter(|&mate| v < mate && !state.share_blossom(v, mate));
                if mate.is_some_and(|mate| state.slack(v, mate, state.mate_weight(v)) > cap) {
                    state.unpair(v);
                }
            }
        }
        self.forest(graph).plant();
    }

    /// The vertex that was freed last goes first, unless its dual is small: its row is in the cache, and its old mate is
    /// still free and near.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn take_latest(&mut self, graph: &Graph) -> Option<Turn> {
        let state = &mut self.state;
        let v = core::mem::replace(&mut state.latest, VertexId::NONE).some()?;
        (state.mate(v).is_none() && graph.degree(v) <= TRIAL_DEGREE && state.dual(v) > state.mean_dual() / 2)
            .then(|| {
                state.ledger.unlist(v);
                (v, None)
            })
    }
}
