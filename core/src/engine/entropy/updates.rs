//! Bookkeeping for changes of the graph, in any phase.

use super::tuning::{FEW, GLANCE};
use super::{Entropy, Phase};
use crate::base::ids::VertexId;
use crate::blossom::BlossomSolver;
use crate::graph::{Graph, Scaled};

impl Entropy<'_> {
    /// Whether the search knows of `H` alone.
    #[inline]
    fn searches_sparse(&self) -> bool {
        self.proves && !matches!(self.phase, Phase::Covering { .. })
    }

    /// `H`, while the search knows of it alone.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn searched_subgraph(&self) -> Option<&Graph<'_>> {
        self.searches_sparse().then_some(&self.sparse)
    }

    pub(crate) fn edge_added(
        &mut self,
        graph: &Graph,
        search: &mut BlossomSolver,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
    ) {
        self.counters.entropy_updates += 1;
        let (raised, other) = if search.mate(v).is_none() { (v, u) } else { (u, v) };
        if matches!(self.phase, Phase::Proving(_)) {
            self.next_bound.cover(raised, other, weight);
        }
        if self.proves {
            let before = self.bound.value();
            self.bound.cover(raised, other, weight);
            self.damage += u128::from(self.bound.value() - before);
        }
        if !self.searches_sparse() {
            search.edge_added(graph, u, v, weight);
        } else if self.bound.slack(u, v, weight) <= weight / 4 {
            self.add_sparse(search, u, v, weight);
        }
    }

    pub(crate) fn edge_removed(
        &mut self,
        graph: &Graph,
        search: &mut BlossomSolver,
        u: VertexId,
        v: VertexId,
    ) {
        self.counters.entropy_updates += 1;
        self.candidates.note_deletion(u, v);
        if !self.searches_sparse() {
            return search.edge_removed(graph, u, v);
        }
        let was_matched = search.mate(u) == Some(v);
        if was_matched {
            self.damage += u128::from(self.scale.down(search.mate_weight(u)));
        }
        if self.sparse.remove(u, v) {
            search.edge_removed(&self.sparse, u, v);
        }
        if was_matched {
            self.refresh(graph, search, u);
            self.refresh(graph, search, v);
        }
    }

    /// Gives a vertex that has just been freed the tightest of a few of its edges that `H` lacks.
    #[inline]
    fn refresh(&mut self, graph: &Graph, search: &mut BlossomSolver, u: VertexId) {
        let degree = graph.degree(u) as usize;
        if degree <= GLANCE {
            self.work += self.bound.tighten(graph, u);
        }
        if self.sparse.degree(u) as usize >= degree.min(FEW) {
            return;
        }
        // The work so far is as good as a random number here, and keeps the run repeatable.
        let glance = graph.some_neighbours(u, GLANCE, self.spent(search));
        self.work += degree.min(GLANCE) as u64;
        if let Some((v, weight)) = glance.min_by_key(|&(v, weight)| self.bound.slack(u, v, weight)) {
            self.add_sparse(search, u, v, weight);
        }
    }

    /// Adds an edge of the graph to `H`, unless it is there or `H` is full.
    #[inline]
    pub(super) fn add_sparse(
        &mut self,
        search: &mut BlossomSolver,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
    ) {
        if !self.sparse.is_full() && self.sparse.weight(u, v).is_none() {
            self.sparse.add(u, v, weight);
            search.edge_added(&self.sparse, u, v, weight);
        }
    }
}
