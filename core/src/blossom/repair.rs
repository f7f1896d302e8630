//! Closing the gap: searches from the ledger's best vertices, each with a budget, until a goal is met.
//!
//! A search that runs out of budget goes to the back of the ledger, and gets twice as much next time.
//!
//! It always ends. A search lowers the number of free vertices that have a dual, halves one such dual, or
//! raises a level. Breaking up a pair for its slack caps the tolerance at half of that, so only finitely many
//! pairs with slack are made before the tolerance is 0.

use super::BlossomSearch;
use super::ledger;
use super::spot::Tag;
use crate::base::arch::prefetch::prefetch;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

const PREFETCHED_NEIGHBOURS: usize = 12;

/// A number in `[0, 1)` in 64-bit fixed point, rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Share(u64);

impl Share {
    pub(crate) fn new(share: f64) -> Self {
        const ONE: f64 = (1u128 << 64) as f64;
        Self((share * ONE) as u64)
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// This share of `whole`, rounded down.
    #[inline]
    pub(crate) fn of(self, whole: u64) -> u64 {
        ((u128::from(whole) * u128::from(self.0)) >> 64) as u64
    }

    /// Whether `weight` falls short of `bound` by at most this share of it.
    #[inline]
    pub(crate) fn allows(self, weight: u64, bound: u64) -> bool {
        bound - weight <= self.of(bound)
    }
}

/// When `repair` is done.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// It is done when the gap is at most this share of the search's own bound.
    pub(crate) epsilon: Share,
    /// It is also done when the matching weighs this much.
    pub(crate) enough_weight: u64,
}

impl Goal {
    pub(crate) fn within(epsilon: Share) -> Self {
        Self { epsilon, enough_weight: u64::MAX }
    }
}

impl BlossomSearch<'_> {
    #[inline]
    pub(crate) fn meets(&self, goal: Goal) -> bool {
        self.weight() >= goal.enough_weight || goal.epsilon.allows(self.weight(), self.upper_bound())
    }

    /// Works until `goal` is met or the tally of work reaches `work_limit`, and tells whether it is met.
    ///
    /// The last step may pass the limit by one row, or by `O(n log n)` for `n` vertices where it
    /// handles a blossom or ends a search. A search that the limit stops goes on in the next call.
    pub(crate) fn repair(&mut self, graph: &Graph, goal: Goal, work_limit: u64) -> bool {
        while !self.meets(goal) {
            if self.tally.work >= work_limit {
                return false;
            }
            if !self.tree.is_running() {
                self.take_from_ledger(graph, goal.epsilon);
            }
            if self.tree.is_running() {
                self.run_search(graph, work_limit);
            }
        }
        self.effort.note_goal_met();
        true
    }

    /// Starts a search from the ledger's best vertex, or breaks up its pair, or finds the entry stale.
    #[inline]
    fn take_from_ledger(&mut self, graph: &Graph, epsilon: Share) {
        let (v, listed_rank, level) = self.ledger.take().expect("B4: the whole gap is in the ledger");
        self.tally.work += 1;
        self.prefetch_next_roots(graph, listed_rank);
        let mate = self.spots[v].mate.some();
        let gap = mate.map_or_else(|| self.dual(v), |mate| self.pair_slack(v, mate));
        if gap == 0 || ledger::rank(gap) < listed_rank {
            self.ledger.list(v, gap, level);
        } else if let Some(mate) = mate {
            self.effort.note_slack_refused(gap);
            self.dissolve_around(v, mate);
        } else {
            let mean_dual = self.scale.up(self.weight_x2 / u64::from(self.matched_vertices.max(1))) / 2;
            let terms = self.effort.terms(gap, graph.degree(v), level, mean_dual, epsilon);
            self.begin_search(v, level, terms);
        }
    }

    /// Moves the next three roots of this rank on by one load each, of the three that a search must wait for.
    #[inline]
    fn prefetch_next_roots(&self, graph: &Graph, rank: u8) {
        let mut waiting = self.ledger.waiting(rank);
        let Some(first) = waiting.next() else { return };
        if self.spots[first].is_free() {
            graph
                .row(first)
                .0
                .iter()
                .take(PREFETCHED_NEIGHBOURS)
                .for_each(|v| prefetch(&self.spots, v.index()));
        }
        let Some(second) = waiting.next() else { return };
        if self.spots[second].is_free() {
            graph.prefetch_row(second);
        }
        let Some(third) = waiting.next() else { return };
        self.prefetch_vertex(graph, third);
        self.prefetch_pairing(third);
    }

    pub(super) fn pair_slack(&self, v: VertexId, mate: VertexId) -> Scaled {
        let inside = self.spots[v].tag.has(Tag::IN_SET) && self.top(v) == self.top(mate);
        match inside.then(|| self.forest.link_between(v, mate)).flatten() {
            Some(child) => self.forest.node(child).link.slack,
            None => self.slack(v, mate, self.mate_weights[v]),
        }
    }
}
