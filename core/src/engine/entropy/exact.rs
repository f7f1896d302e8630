//! An exact solve of a dense graph: solve `H` exactly, price the other edges, and repeat until all are covered.

use super::tuning::*;
use super::{Entropy, Mode, Task};
use crate::blossom::{BlossomSolver, Goal, Share};
use crate::graph::Graph;

impl Entropy<'_> {
    pub(super) fn begin_exact(&mut self, graph: &Graph, search: &mut BlossomSolver) {
        self.sparse.clear();
        self.take_search(graph, search);
        core::mem::swap(&mut self.bound, &mut self.next_bound);
        self.start.begin(graph, &self.bound, !self.choice.compares);
        (self.mode, self.task) = (Mode::Exact, Task::Starting);
    }

    pub(super) fn solve_sparse(&mut self, graph: &Graph, search: &mut BlossomSolver, left: u64) {
        let patience = self.patience(graph, search) / SPARSE_COST;
        if self.search_sparse(search, Goal::within(Share::new(0.0)), left.min(patience)) {
            self.begin_pricing(search);
        } else if patience == 0 {
            self.turn_to_sweeps(search);
        }
    }

    /// After a pricing pass.
    pub(super) fn end_round(&mut self, graph: &Graph, search: &mut BlossomSolver) {
        self.pace.renewals += 1;
        let is_stuck = self.pace.renewals >= MOST_RENEWALS || self.pricing.added == 0;
        if self.pricing.uncovered == 0 {
            self.choice.forgive();
            self.leave(search, false);
        } else if is_stuck && self.start.sweeps {
            self.counters.fallbacks += 1;
            self.leave(search, true);
        } else {
            self.keep_better_bound();
            self.task = Task::None;
            if is_stuck || self.patience(graph, search) == 0 {
                self.turn_to_sweeps(search);
            }
        }
    }

    /// The cost that the solve may still have before it turns to the solver, which would have cost as much.
    fn patience(&self, graph: &Graph, search: &BlossomSolver) -> u64 {
        let allowed = PATIENCE * u64::from(graph.edge_count());
        let spent = self.reading(search).cost - self.choice.start.cost;
        if self.start.sweeps { u64::MAX } else { allowed.saturating_sub(spent) }
    }

    fn turn_to_sweeps(&mut self, search: &mut BlossomSolver) {
        self.start.turn_to_sweeps(&mut self.sparse, search, &self.bound);
        (self.task, self.pace.renewals) = (Task::Starting, 0);
    }
}
