//! Closing the gap: searches from the ledger's best vertices, each with a budget, until a goal is met.
//!
//! A search that runs out of budget goes to the back of the ledger, and gets twice as much next time.
//!
//! It always ends. A search lowers the number of free vertices that have a dual, halves one such dual, or
//! raises a level. Breaking up a pair for its slack caps the tolerance at half of that, so only finitely many
//! pairs with slack are made before the tolerance is 0.

use super::LocalSearch;
use crate::base::arch::prefetch::prefetch;
use crate::blossom::Goal;
use crate::blossom::Share;
use crate::blossom::state::State;
use crate::blossom::state::ledger;
use crate::graph::Graph;

const PREFETCHED_NEIGHBOURS: usize = 12;

impl LocalSearch<'_> {
    /// Works until `goal` is met or the tally of work reaches `work_limit`, and tells whether it is met.
    ///
    /// The last step may pass the limit by one row, or by `O(n log n)` for `n` vertices where it
    /// handles a blossom or ends a search. A search that the limit stops goes on in the next call.
    pub(crate) fn repair(&mut self, state: &mut State, graph: &Graph, goal: Goal, work_limit: u64) -> bool {
        while !state.meets(goal) {
            if state.tally.work >= work_limit {
                return false;
            }
            if !self.tree.is_running() {
                self.take_from_ledger(state, graph, goal.epsilon);
            }
            if self.tree.is_running() {
                self.run_search(state, graph, work_limit);
            }
        }
        self.effort.note_goal_met();
        true
    }

    /// Starts a search from the ledger's best vertex, or breaks up its pair, or finds the entry stale.
    #[inline]
    fn take_from_ledger(&mut self, state: &mut State, graph: &Graph, epsilon: Share) {
        let (v, listed_rank, level) = state.ledger.take().expect("B4: the whole gap is in the ledger");
        state.tally.work += 1;
        self.prefetch_next_roots(state, graph, listed_rank);
        let mate = state.vertices[v].mate.some();
        let gap = mate.map_or_else(|| state.dual(v), |mate| state.pair_slack(v, mate));
        if gap == 0 || ledger::rank(gap) < listed_rank {
            state.ledger.list(v, gap, level);
        } else if let Some(mate) = mate {
            self.effort.note_slack_refused(gap);
            state.dissolve_around(v, mate);
        } else {
            let terms = self.effort.terms(gap, graph.degree(v), level, state.mean_dual(), epsilon);
            self.begin_search(state, v, level, terms);
        }
    }

    /// Moves the next three roots of this rank on by one load each, of the three that a search must wait for.
    #[inline]
    fn prefetch_next_roots(&self, state: &State, graph: &Graph, rank: u8) {
        let mut waiting = state.ledger.waiting(rank);
        let Some(first) = waiting.next() else { return };
        if state.vertices[first].is_free() {
            graph
                .row(first)
                .0
                .iter()
                .take(PREFETCHED_NEIGHBOURS)
                .for_each(|v| prefetch(&state.vertices, v.index()));
        }
        let Some(second) = waiting.next() else { return };
        if state.vertices[second].is_free() {
            graph.prefetch_row(second);
        }
        let Some(third) = waiting.next() else { return };
        state.prefetch_vertex(graph, third);
        state.prefetch_pairing(third);
    }
}
