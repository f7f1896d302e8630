//! Closing the gap: local searches from the ledger's best vertices, and a forest when those stop paying.
//!
//! A local search that runs out of budget goes to the back of the ledger, and gets twice as much next time. Once such
//! searches have wasted more than a forest takes to plant, all free vertices are searched from together.
//!
//! It always ends. A search lowers the number of free vertices that have a dual, halves one such dual, or raises a
//! level. Breaking up a pair for its slack caps the tolerance at half of that, so only finitely many pairs with slack
//! are made before the tolerance is 0.

use super::state::ledger;
use super::{BlossomSolver, Goal, Share};
use crate::base::arch::prefetch::prefetch;
use crate::graph::Graph;

const PREFETCHED_NEIGHBOURS: usize = 12;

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
            }
            if self.state.tree_count == 0 {
                if self.progress.effort.calls_for_forest(self.state.ledger.len()) {
                    self.forest(graph).plant();
                } else {
                    self.take_from_ledger(graph, goal.epsilon);
                }
            }
            if self.progress.root().is_some() {
                self.local(graph).run(work_limit);
            } else if self.state.tree_count > 0 {
                self.forest(graph).run(goal, work_limit);
            }
        }
        self.progress.effort.note_goal_met();
        true
    }

    /// Starts a search from the ledger's best vertex, or breaks up its pair, or finds the entry stale.
    #[inline]
    fn take_from_ledger(&mut self, graph: &Graph, epsilon: Share) {
        let (v, listed_rank, level) = self.state.ledger.take().expect("B4: the whole gap is in the ledger");
        self.prefetch_next_roots(graph, listed_rank);
        let state = &mut self.state;
        let mate = state.mate(v);
        let (gap, steps) = mate.map_or_else(|| (state.dual(v), 0), |mate| state.pair_slack(v, mate));
        state.tally.work += 1 + steps;
        if gap == 0 || ledger::rank(gap) < listed_rank {
            state.ledger.list(v, gap, level);
        } else if let Some(mate) = mate {
            self.progress.effort.note_slack_refused(gap);
            state.dissolve_around(graph, v, mate);
        } else {
            self.local(graph).begin(v, level, epsilon);
        }
    }

    /// Moves the next three roots of this rank on by one load each, of the three that a search must wait for.
    #[inline]
    fn prefetch_next_roots(&self, graph: &Graph, rank: u8) {
        let state = &self.state;
        let mut waiting = state.ledger.waiting(rank);
        let Some(first) = waiting.next() else { return };
        if let Some(row) = graph.plain_row(first) {
            row.targets
                .iter()
                .take(PREFETCHED_NEIGHBOURS)
                .for_each(|&v| prefetch(&state.vertices, v as usize));
        }
        let Some(second) = waiting.next() else { return };
        graph.prefetch_row(second);
        let Some(third) = waiting.next() else { return };
        state.prefetch_vertex(graph, third);
        state.prefetch_pairing(third);
    }
}
