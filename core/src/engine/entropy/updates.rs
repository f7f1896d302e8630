//! Bookkeeping for changes of the graph, during any task. Each report tells whether it has seen to the search.

use super::tuning::*;
use super::{Entropy, Mode, Task};
use crate::base::ids::VertexId;
use crate::blossom::BlossomSolver;
use crate::graph::{Graph, Scaled};

impl Entropy<'_> {
    pub(crate) fn edge_added(
        &mut self,
        search: &mut BlossomSolver,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
    ) -> bool {
        self.cover(search, u, v, weight);
        self.count_update()
    }

    pub(crate) fn is_stale(&self, u: VertexId, v: VertexId) -> bool {
        self.stale.holds(u, v) || self.stale.holds(v, u)
    }

    pub(crate) fn purge(&mut self, graph: &mut Graph, v: VertexId) {
        self.work += self.stale.purge(graph, v);
    }

    /// Takes an edge out of the graph, if it is there, and returns its weight. A matched one may need no row.
    pub(crate) fn take_edge(
        &mut self,
        graph: &mut Graph,
        search: &BlossomSolver,
        u: VertexId,
        v: VertexId,
    ) -> Option<Scaled> {
        for end in [u, v] {
            self.stale.prefetch(end);
            self.sparse.graph.prefetch_row(end);
        }
        let weight = match search.partner(u) == Some(v) {
            true => search.mate_weight(u),
            false => graph.weight(u, v).filter(|_| !self.is_stale(u, v))?,
        };
        let stays = self.mode == Mode::Serving && !self.is_leaving && !self.choice.is_parting();
        if stays && self.stale.is_kept() {
            self.work += self.stale.remove(graph, u, v);
        } else {
            graph.remove(u, v);
        }
        Some(weight)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn edge_removed(
        &mut self,
        graph: &mut Graph,
        search: &mut BlossomSolver,
        (u, v): (VertexId, VertexId),
        weight: Scaled,
    ) -> bool {
        let (gain, was_matched) = (self.scale.lower(weight), search.mate(u) == Some(v));
        self.rebuilder.delete(u, v, gain);
        self.sparse.remove(search, u, v);
        if was_matched && self.mode == Mode::Serving {
            // The edges that a renewal reads for each deletion like this one.
            let share =
                gain as f32 / (self.epsilon.of(self.bound.value()) + 1) as f32 * graph.edge_count() as f32;
            let longest = SHORT_ROW.max((share / ROW_DISCOUNT) as u32);
            for end in [u, v] {
                if self.stale.rough_degree(graph, end) <= longest {
                    self.purge(graph, end);
                    self.work += self.bound.tighten(graph, end);
                }
            }
        }
        self.count_update()
    }

    pub(crate) fn weight_changed(
        &mut self,
        search: &mut BlossomSolver,
        (u, v): (VertexId, VertexId),
        [old, new]: [Scaled; 2],
    ) -> bool {
        self.rebuilder.delete(u, v, self.scale.lower(old));
        let is_known = self.sparse.graph.set_weight(u, v, new).is_some() || search.partner(u) == Some(v);
        if is_known && self.sparse.is_searched {
            search.weight_changed(&self.sparse.graph, u, v, [old, new]);
            if HAS_LARGE_GRAPHS && self.task == Task::Starting {
                self.start.cover(u, v, new);
            }
        }
        self.cover(search, u, v, new);
        self.count_update()
    }

    /// Makes the bounds cover an edge, which joins `H` if it is nearly tight.
    fn cover(&mut self, search: &mut BlossomSolver, u: VertexId, v: VertexId, weight: Scaled) {
        let (raised, other) = if search.mate(v).is_none() { (v, u) } else { (u, v) };
        match self.task {
            Task::Rebuilding => _ = self.next_bound.cover(raised, other, weight),
            Task::Pricing => self.pricing.cover(&mut self.next_bound, raised, other, weight),
            _ => {}
        }
        let rise = self.bound.cover(raised, other, weight);
        self.rebuilder.fall_behind(rise);
        if self.mode == Mode::Serving
            && self.bound.slack(u, v, weight) <= self.epsilon.of(weight as u64) as Scaled
        {
            self.sparse.add(search, u, v, weight);
        }
    }

    fn count_update(&mut self) -> bool {
        self.counters.entropy_updates += u64::from(self.sparse.is_searched);
        self.sparse.is_searched
    }
}
