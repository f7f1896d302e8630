//! Edmonds' primal-dual method, made to repair a matching and its duals instead of starting afresh.
//!
//! [`State`] holds the matching and the duals. The searches borrow it: `local` grows one alternating tree at a
//! time, and `scaling` solves afresh within a worst-case bound. Both grow their trees with `tree` and `cycles`.

mod cycles;
mod events;
mod goal;
mod local;
mod scaling;
mod state;
mod tree;

pub(crate) use goal::{Goal, Share};
pub(crate) use scaling::scaling_work;
pub(crate) use state::State;
pub use state::feed::{Change, ChangeKind};

use crate::base::arena::{Arena, ArenaError};
use crate::base::config::Config;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};
use local::LocalSearch;

/// A state and its searches. The caller owns the graph, passes it in, and reports each change of it.
pub(crate) struct BlossomSolver<'a> {
    pub(crate) state: State<'a>,
    local: LocalSearch<'a>,
}

impl<'a> core::ops::Deref for BlossomSolver<'a> {
    type Target = State<'a>;

    fn deref(&self) -> &State<'a> {
        &self.state
    }
}

impl<'a> BlossomSolver<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config) -> Result<Self, ArenaError> {
        Ok(Self { state: State::carve(arena, config)?, local: LocalSearch::carve(arena, config.vertices)? })
    }

    /// Starts afresh on `graph`, with nothing matched.
    pub(crate) fn restart(&mut self, graph: &Graph) {
        self.local.restart();
        self.state.restart(graph);
    }

    /// See [`State::adopt_duals`].
    #[cfg(feature = "entropy")]
    pub(crate) fn adopt_duals(&mut self, dual_of: impl Fn(VertexId) -> Scaled) {
        self.local.abandon();
        self.state.adopt_duals(dual_of);
    }

    /// Notes an edge that `graph` has just gained, or that it has and the duals may not cover.
    #[inline]
    pub(crate) fn edge_added(&mut self, _graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        self.local.interrupt_if_touched(&mut self.state, u, v);
        self.state.edge_added(u, v, weight);
    }

    /// Notes an edge that `graph` has just lost.
    #[inline]
    pub(crate) fn edge_removed(&mut self, _graph: &Graph, u: VertexId, v: VertexId) {
        self.local.interrupt_if_touched(&mut self.state, u, v);
        self.state.edge_removed(u, v);
    }

    /// Works until `goal` is met or the tally of work reaches `work_limit`, and tells whether it is met.
    #[inline]
    pub(crate) fn repair(&mut self, graph: &Graph, goal: Goal, work_limit: u64) -> bool {
        self.local.repair(&mut self.state, graph, goal, work_limit)
    }

    /// Ends a search that `repair` has left running on `graph`, if any.
    #[cfg(feature = "entropy")]
    pub(crate) fn stop(&mut self, _graph: &Graph) {
        if self.local.tree.is_running() {
            self.local.interrupt(&mut self.state);
        }
    }

    /// Solves `graph` afresh to within `epsilon`, which is not 0, as far as the scale of the duals allows.
    #[cold]
    pub(crate) fn solve_by_scaling(&mut self, graph: &Graph, epsilon: Share) {
        self.local.restart();
        self.local.tree.solve_by_scaling(&mut self.state, graph, epsilon);
    }

    /// Panics unless the state's invariants hold on `graph`.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn check_invariants(&self, graph: &Graph) {
        self.state.check_invariants(graph, |v| v == self.local.tree.root);
    }
}
