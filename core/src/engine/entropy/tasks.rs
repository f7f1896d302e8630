//! Sharing out a call's work between the search and the task under way, and moving the search to `H` and back.

use super::tuning::*;
use super::{Entropy, Mode, Task};
use crate::base::log::log;
use crate::blossom::{BlossomSolver, Goal, Share};
use crate::graph::{Graph, Scaled};

impl Entropy<'_> {
    /// Works until the guarantee holds, or about `budget` work is done. `updates` counts those so far.
    pub(crate) fn improve(
        &mut self,
        graph: &mut Graph,
        search: &mut BlossomSolver,
        (epsilon, budget): (Share, u64),
        updates: u64,
    ) {
        self.updates = updates;
        if epsilon != self.epsilon {
            self.set_epsilon(search, epsilon);
        }
        let limit = self.spent(search).saturating_add(budget);
        if self.task != Task::None {
            self.advance(graph, search, self.spent(search) + SLICE.min(budget / 2));
        }
        while !self.is_guaranteed(search) {
            let left = limit.saturating_sub(self.spent(search));
            match self.mode {
                _ if left == 0 => return,
                _ if self.task != Task::None && (self.must_wait || self.mode == Mode::Exact) => {
                    self.advance(graph, search, limit)
                }
                Mode::Direct => self.search_whole(graph, search, left),
                Mode::Serving => self.serve(graph, search, left),
                _ if !HAS_LARGE_GRAPHS => return,
                Mode::Exact => self.solve_sparse(graph, search, left),
            }
        }
        self.pace.renewals = 0;
    }

    #[cold]
    fn set_epsilon(&mut self, search: &mut BlossomSolver, epsilon: Share) {
        self.epsilon = epsilon;
        let value = self.epsilon_value();
        self.aims = AIMS.map(|part| Share::new(part * value));
        self.rebuilder.restart(value);
        if self.mode == Mode::Direct {
            self.go_idle();
            self.choice.restart(self.reading(search));
        } else {
            // What `H` holds was chosen for another epsilon.
            (self.mode, self.must_wait) = (Mode::Serving, true);
            self.choice.forgive();
            self.begin_leaving(search);
        }
    }

    fn is_guaranteed(&self, search: &BlossomSolver) -> bool {
        match self.scale.bonus() {
            0 => self.epsilon.allows(search.weight(), self.upper_bound(search)),
            _ => self.mode == Mode::Direct && search.is_optimal(),
        }
    }

    /// Works on the task, and on those that it leads to, until none is left or the work reaches `limit`.
    /// The steps are not inlined, so that their frames do not add up on a small stack.
    #[inline(never)]
    fn advance(&mut self, graph: &mut Graph, search: &mut BlossomSolver, limit: u64) {
        while let Some(left @ 1..) = limit.checked_sub(self.spent(search)) {
            match self.task {
                Task::None => return,
                Task::Rebuilding => {
                    self.rebuilder.next_row(graph).inspect(|&v| self.purge(graph, v));
                    let known = self.upper_bound(search);
                    if !self.rebuilder.step(graph, &mut self.next_bound, known) {
                        self.end_renewal(search);
                    }
                }
                Task::Pricing => {
                    self.pricing.coming(&self.next_bound, 0).inspect(|&v| self.purge(graph, v));
                    match self.pricing.step(graph, &mut self.next_bound, &mut self.sparse, search) {
                        Some(work) => self.work += work,
                        None if HAS_LARGE_GRAPHS && self.mode == Mode::Exact => self.end_round(graph, search),
                        None => self.end_renewal(search),
                    }
                }
                Task::Weeding(index) => self.weed_step(search, index, left),
                Task::Drawing => self.draw_step(graph, search, left),
                _ if !HAS_LARGE_GRAPHS => return,
                Task::PricingParts(index) => self.partial_step(graph, search, index),
                Task::Starting => {
                    match self.start.step(
                        graph,
                        (&mut self.rebuilder.solver, &self.bound),
                        &mut self.sparse,
                        search,
                    ) {
                        Some(work) => self.work += work,
                        None => self.task = Task::None,
                    }
                }
            }
        }
    }

    /// The direct engine's turn, which lasts until `choice` wants a review.
    fn search_whole(&mut self, graph: &Graph, search: &mut BlossomSolver, left: u64) {
        let (now, is_exact) = (self.reading(search), self.epsilon_value() < FINEST_EPSILON);
        let review_at =
            self.choice.review_at.filter(|_| self.task == Task::None && (HAS_LARGE_GRAPHS || !is_exact));
        let window = review_at.map_or(left, |review_at| review_at.saturating_sub(now.work));
        if window > 0 {
            let work_limit = search.tally.work.saturating_add(left.min(window));
            if search.repair(graph, Goal::within(self.epsilon), work_limit) {
                self.choice.recovered(self.reading(search), graph);
            }
        } else if HAS_LARGE_GRAPHS && is_exact && self.choice.starts_afresh(now, graph, search.pair_count()) {
            self.begin_exact(graph, search);
        } else if !is_exact && self.choice.enters(now, graph) {
            self.sparse.clear();
            self.must_wait = !self.choice.compares;
            self.begin_rebuild(search);
        }
    }

    /// Runs the search on `H` for about `left` work, and tells whether it has met `goal`.
    pub(super) fn search_sparse(&mut self, search: &mut BlossomSolver, goal: Goal, left: u64) -> bool {
        let before = search.tally.work;
        let ended = search.repair(&self.sparse.graph, goal, before.saturating_add(left));
        self.surcharge += (SPARSE_COST - 1) * (search.tally.work - before);
        ended
    }

    pub(super) fn begin_pricing(&mut self, search: &mut BlossomSolver) {
        search.stop(&self.sparse.graph);
        self.work += self.pricing.begin(search, &mut self.next_bound);
        if HAS_LARGE_GRAPHS && self.mode == Mode::Serving {
            let margin = self.epsilon.of(search.mean_dual() as u64) as Scaled;
            self.pricing.put_sunken_first(&self.bound, &self.next_bound, margin);
            self.work += u64::from(self.sparse.graph.vertex_count());
        }
        self.task = Task::Pricing;
    }

    pub(super) fn keep_better_bound(&mut self) {
        if self.mode == Mode::Direct || self.next_bound.total <= self.bound.total {
            core::mem::swap(&mut self.bound, &mut self.next_bound);
        }
    }

    /// Moves the search from the whole graph to `H`. It keeps its own duals, which are also left in `next_bound`:
    /// the solver's would hide the ties that make searches short.
    pub(super) fn take_search(&mut self, graph: &Graph, search: &mut BlossomSolver) {
        search.stop(graph);
        self.work += self.pricing.begin(search, &mut self.next_bound);
        self.sparse.take_search(search, &self.next_bound);
        self.choice.take_over(self.reading(search), graph);
    }

    /// Moves it back at the end of a pricing pass, with that pass's duals if its own do not cover the graph.
    pub(super) fn leave(&mut self, search: &mut BlossomSolver, needs_duals: bool) {
        log!(debug, "the search returns to the whole graph after {} updates", self.updates);
        if needs_duals {
            search.adopt_duals(|v| self.next_bound.flat_dual(v));
        }
        self.go_idle();
    }
}
