//! Serving updates within a positive epsilon: searches on `H`, draws that top it up, and renewals of the bound.
//!
//! Draws and renewals are begun before they are needed, and get a slice of work with each repair. Only a search
//! that cannot reach the guarantee on `H` has to wait for one.

use super::partial::price_part;
use super::tuning::*;
use super::{Entropy, Mode, Task};
use crate::base::ids::{Id, VertexId};
use crate::base::log::log;
use crate::blossom::{BlossomSolver, Goal};
use crate::graph::Graph;

impl Entropy<'_> {
    /// Searches `H` for about `left` work, and begins the next task if there is none.
    pub(super) fn serve(&mut self, graph: &Graph, search: &mut BlossomSolver, left: u64) {
        let bound = self.bound.value();
        let goal = Goal { epsilon: self.aims[self.aim], enough_weight: bound - self.epsilon.of(bound) };
        let is_short = self.search_sparse(search, goal, left) && search.weight() < goal.enough_weight;
        self.must_wait = is_short && self.aim + 1 == AIMS.len();
        self.aim += usize::from(is_short && !self.must_wait);
        if self.task != Task::None {
            return;
        }
        let wants_draw = self.sparse.graph.edge_count() < self.draw_at;
        if wants_draw
            || self.must_wait
            || self.aim >= RENEWING_AIM && self.pace.may_end_early(self.reading(search).cost)
        {
            self.begin_task(graph, search, wants_draw);
        }
    }

    #[cold]
    fn begin_task(&mut self, graph: &Graph, search: &mut BlossomSolver, wants_draw: bool) {
        let now = self.reading(search);
        // Auto does not keep an update waiting for a whole rebuild.
        let would_pause = self.must_wait && self.choice.compares;
        let has_failed = self.pace.renewals >= MOST_RENEWALS;
        if has_failed {
            self.counters.fallbacks += 1;
            self.begin_leaving(search);
        } else if !self.choice.stays(now, graph) {
            self.pace.begin_renewal(now.cost);
            self.begin_pricing(search);
        } else if wants_draw {
            self.task = Task::Weeding(0);
        } else if self.pace.allows_rebuild() && self.rebuilder.is_due() && !would_pause {
            self.begin_rebuild(search);
        } else {
            self.counters.escalations += 1;
            let is_partial = self.pace.takes_partial_pass(graph);
            self.pace.begin_renewal(now.cost);
            if is_partial { self.task = Task::PricingParts(0) } else { self.begin_pricing(search) }
        }
    }

    /// Begins the pricing pass that gives the direct engine duals for the whole graph.
    pub(super) fn begin_leaving(&mut self, search: &mut BlossomSolver) {
        self.is_leaving = true;
        self.begin_pricing(search);
    }

    pub(super) fn begin_rebuild(&mut self, search: &BlossomSolver) {
        self.pace.begin_renewal(self.reading(search).cost);
        let bound = self.upper_bound(search);
        match self.rebuilder.begin(bound) {
            true => self.counters.rebuilds += 1,
            false => self.counters.escalations += 1,
        }
        self.task = Task::Rebuilding;
    }

    /// After a rebuild or a pricing pass.
    pub(super) fn end_renewal(&mut self, search: &mut BlossomSolver) {
        // Auto waits for duals that leave the direct engine nothing to catch up on.
        if self.is_leaving
            || self.task == Task::Pricing
                && self.choice.leaves(self.next_bound.flat_total() <= self.bound.total)
        {
            return self.leave(search, true);
        }
        if HAS_LARGE_GRAPHS && self.task == Task::Pricing {
            let bound = self.bound.value();
            self.pace.note_priced(bound.saturating_sub(self.next_bound.value()), self.epsilon.of(bound));
        }
        self.keep_better_bound();
        self.begin_cycle(search);
    }

    pub(super) fn partial_step(&mut self, graph: &Graph, search: &mut BlossomSolver, index: usize) {
        if index == graph.vertex_count() as usize {
            return self.begin_cycle(search);
        }
        let turn = (VertexId::at(index), self.counters.escalations);
        self.work += price_part((graph, &self.stale), &mut self.sparse, search, turn, self.epsilon);
        self.task = Task::PricingParts(index + 1);
    }

    fn begin_cycle(&mut self, search: &BlossomSolver) {
        self.pace.end_renewal(self.reading(search).cost, self.task == Task::Rebuilding);
        (self.aim, self.task) = (0, Task::Weeding(0));
    }

    /// The first half of a draw: a crowded `H` loses its worst edges, and the sparsifier gets ready.
    pub(super) fn weed_step(&mut self, search: &mut BlossomSolver, index: usize, left: u64) {
        if index < self.sparse.graph.vertex_count() as usize && self.sparse.is_crowded() {
            self.work += self.sparse.weed(search, &self.bound, VertexId::at(index));
            self.task = Task::Weeding(index + 1);
        } else {
            let mut budget = left;
            if self.rebuilder.candidates.begin_draw(&mut budget) {
                self.task = Task::Drawing;
            }
            self.work += 1 + (left - budget);
        }
    }

    /// The second half: `H` takes the sparsifier's edges where it has room. Deeper draws follow until it has enough.
    #[inline(never)]
    pub(super) fn draw_step(&mut self, graph: &Graph, search: &mut BlossomSolver, left: u64) {
        let (candidates, sparse) = (&mut self.rebuilder.candidates, &mut self.sparse);
        let count = (left / EDGE_WORK).clamp(1, DRAW_BATCH as u64);
        let has_more = candidates.offer(count as usize, sparse, search);
        self.work += count * EDGE_WORK;
        self.surcharge += count * DRAW_SURCHARGE;
        if has_more {
            return;
        }
        let (vertices, edges) = (graph.vertex_count(), sparse.graph.edge_count());
        let lack = |v| {
            let wanted = WANTED_DEGREE.min(self.stale.rough_degree(graph, v).div_ceil(WANTED_SHARE));
            i32::from(wanted > 0) * if sparse.degree(v) < wanted { 1 } else { -1 }
        };
        self.work += u64::from(vertices);
        self.pace.is_starved = VertexId::all(vertices).map(lack).sum::<i32>() > 0;
        if self.pace.is_starved && candidates.deepen() {
            return self.task = Task::Weeding(vertices as usize);
        }
        (self.draw_at, self.task, self.must_wait) = (edges - edges / WEAR, Task::None, false);
        if self.mode == Mode::Direct {
            log!(debug, "the entropy engine takes over after {} updates", self.updates);
            self.take_search(graph, search);
            self.mode = Mode::Serving;
            self.keep_better_bound();
        }
    }
}
