//! Edmonds' primal-dual method, made to repair a matching and its duals instead of starting afresh.
//!
//! [`State`] holds the matching and the duals. Three searches borrow it, and grow their alternating trees with
//! `trees`: `local` grows one at a time, `forest` grows many together, and `scaling` solves afresh within a
//! worst-case bound. `repair` chooses between the first two, and has `level` try a shortcut where they get long.
//! `upcoming` loads searches ahead of their turn.

mod forest;
mod goal;
mod level;
mod local;
mod repair;
mod scaling;
mod state;
mod trees;
mod tuning;
mod upcoming;

pub(crate) use goal::{Goal, Share};
pub(crate) use scaling::scaling_work;
pub(crate) use state::State;
pub use state::feed::{Change, ChangeKind};

use crate::base::arena::{Arena, ArenaBox};
use crate::base::config::Config;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};
use forest::ForestSearch;
use local::{Effort, LocalSearch, Progress};
use scaling::ScalingSearch;
use trees::Trees;
use upcoming::Upcoming;

/// A state and its searches. The caller owns the graph, passes it in, and reports each change of it.
pub(crate) struct BlossomSolver<'a> {
    pub(crate) state: State<'a>,
    trees: Trees<'a>,
    progress: ArenaBox<'a, Progress>,
    upcoming: Upcoming,
}

impl<'a> core::ops::Deref for BlossomSolver<'a> {
    type Target = State<'a>;

    fn deref(&self) -> &State<'a> {
        &self.state
    }
}

impl<'a> BlossomSolver<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        Self {
            state: State::carve(arena, config),
            trees: Trees::carve(arena, config.vertices),
            progress: ArenaBox::carve(arena, |_| Progress::new()),
            upcoming: Upcoming::NONE,
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn local<'s>(&'s mut self, graph: &'s Graph<'s>) -> LocalSearch<'s, 'a> {
        LocalSearch { state: &mut self.state, trees: &mut self.trees, graph, progress: &mut self.progress }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn forest<'s>(&'s mut self, graph: &'s Graph<'s>) -> ForestSearch<'s, 'a> {
        ForestSearch { state: &mut self.state, trees: &mut self.trees, graph }
    }

    /// Forgets any running search, since the state is about to get new duals.
    fn abandon(&mut self) {
        self.trees.abandon();
        self.progress.abandon();
        self.upcoming = Upcoming::NONE;
        self.progress.effort.note_goal_met();
    }

    /// A table with an entry for each vertex, which may be overwritten just before [`Self::restart`].
    pub(crate) fn scratch(&mut self) -> &mut [VertexId] {
        &mut self.trees.next
    }

    /// Starts afresh on `graph`, with nothing matched.
    pub(crate) fn restart(&mut self, graph: &Graph) {
        self.abandon();
        self.progress.effort = Effort::new();
        self.state.restart(graph);
    }

    /// See [`State::adopt_duals`].
    pub(crate) fn adopt_duals(&mut self, dual_of: impl Fn(VertexId) -> Scaled) {
        self.abandon();
        self.state.adopt_duals(dual_of);
    }

    /// Solves `graph` afresh to within `epsilon`, which is not 0, as far as the scale of the duals allows.
    #[cold]
    pub(crate) fn solve_by_scaling(&mut self, graph: &Graph, epsilon: Share) {
        self.abandon();
        ScalingSearch { state: &mut self.state, trees: &mut self.trees, graph }.solve(epsilon);
    }

    /// Ends a search that `repair` has left running on `graph`, if any. The duals keep its progress.
    #[cold]
    pub(crate) fn stop(&mut self, graph: &Graph) {
        if self.progress.root().is_some() {
            self.local(graph).stop();
        } else if self.state.tree_count > 0 {
            self.forest(graph).stop();
        }
    }

    /// A search that was left running goes on, unless a change between `u` and `v` could concern it.
    #[cfg_attr(not(target_os = "none"), inline)]
    fn cut_if_touched(&mut self, u: VertexId, v: VertexId) {
        let is_plain = |v: VertexId| self.state.vertices[v].tag.is_plain();
        let is_touched =
            |end| !is_plain(end) || !self.mate(end).is_none_or(is_plain) || self.progress.ends_at(end);
        if self.state.tree_count > 0 && (is_touched(u) || is_touched(v)) {
            self.trees.cut(&mut self.state, u);
            self.trees.cut(&mut self.state, v);
        }
    }

    /// Notes an edge that `graph` has just gained, or that it has and the duals may not cover.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn edge_added(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        self.cut_if_touched(u, v);
        self.state.edge_added(graph, u, v, weight);
    }

    /// Notes an edge that `graph` has just lost.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn edge_removed(&mut self, graph: &Graph, u: VertexId, v: VertexId) {
        self.cut_if_touched(u, v);
        self.state.edge_removed(graph, u, v);
    }

    /// Notes the old and the new weight of an edge of `graph`.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn weight_changed(&mut self, graph: &Graph, u: VertexId, v: VertexId, weights: [Scaled; 2]) {
        self.cut_if_touched(u, v);
        self.state.weight_changed(graph, u, v, weights);
    }

    /// Panics unless the state's invariants hold on `graph`.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn check_invariants(&self, graph: &Graph) {
        self.state.check_invariants(graph, |v| {
            self.progress.root() == Some(v) || self.upcoming.iter().any(|next| next.0 == v)
        });
    }
}
