//! Reading the matching, its proof and the graph.

use super::Matcher;
use crate::base::config::Config;
use crate::base::error::BufferTooSmall;
use crate::base::ids::{Edge, VertexId};
use crate::blossom::Change;
use crate::certificate::Certificate;
use crate::engine::Counters;
use crate::graph::Scaled;

impl Matcher<'_> {
    /// The vertex that `v` is matched to. An unknown vertex has none.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.engines.search.partner(v)
    }

    /// The weight of the matching.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn weight(&self) -> u64 {
        self.engines.search.weight()
    }

    /// No matching of the present graph weighs more than this.
    ///
    /// Under another [objective](Config::objective), the best matching weighs no more than this, and once the
    /// guarantee holds it is the weight.
    pub fn upper_bound(&self) -> u64 {
        match self.scale.bonus() {
            0 => self.engines.upper_bound(),
            _ if self.is_within_epsilon() => self.weight(),
            _ => u64::from(self.config.vertices / 2) * self.config.max_weight,
        }
    }

    /// Whether `weight >= (1 - epsilon) * upper_bound`, or under another objective the matching is best;
    /// and whether it is [maximal](Config::maximal), if it should be. It can be false only in deferred mode.
    pub fn is_guaranteed(&self) -> bool {
        self.is_within_epsilon() && self.engines.search.is_filled()
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn is_within_epsilon(&self) -> bool {
        match self.scale.bonus() {
            0 => self.epsilon.allows(self.weight(), self.engines.upper_bound()),
            _ => self.engines.is_optimal(),
        }
    }

    /// The matched edges, each with its smaller end first, in the order of those ends.
    pub fn pairs(&self) -> impl Iterator<Item = Edge> {
        VertexId::all(self.config.vertices).filter_map(|u| {
            let v = self.mate(u).filter(|&v| u < v)?;
            Some(Edge { u, v, weight: self.scale.down(self.engines.search.mate_weight(u)) })
        })
    }

    /// The number of matched edges.
    pub fn pair_count(&self) -> u32 {
        self.engines.search.pair_count()
    }

    /// The pairs made and broken since the last call, or on the first call since the empty matching.
    ///
    /// These are net changes: a pair that came and went in between is not reported. Applied in order, they
    /// lead through valid matchings to the present one. Those that the iterator has not yielded when it is
    /// dropped are kept for the next call.
    ///
    /// It takes constant time for each vertex whose mate has changed in between. The first call also passes over the vertices once, since updates keep
    /// no record until somebody has asked for it.
    pub fn drain_changes(&mut self) -> impl Iterator<Item = Change> {
        core::iter::from_fn(|| self.engines.search.state.next_change())
    }

    /// Writes the proof of [`Self::upper_bound`] to two buffers. Twice the number of vertices is always enough.
    ///
    /// # Errors
    /// A buffer is too short.
    pub fn certificate<'b>(
        &self,
        parent: &'b mut [u32],
        dual: &'b mut [u64],
    ) -> Result<Certificate<'b>, BufferTooSmall> {
        let nodes = self.engines.export(parent, dual)?;
        let (parent, dual) = (&parent[..nodes], &mut dual[..nodes]);
        let scale = 1u64 << self.scale.shift();
        let common_zeros = dual.iter().fold(scale, |bits, value| bits | value).trailing_zeros();
        dual.iter_mut().for_each(|value| *value >>= common_zeros);
        let Config { vertices, objective, max_weight, .. } = self.config;
        Ok(Certificate::new(vertices, parent, dual, scale >> common_zeros)
            .with_objective(objective, max_weight))
    }

    /// Every edge of the graph, each with its smaller end first.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.graph.edges().filter_map(|(u, v, weight)| self.live_edge(u, v, weight))
    }

    /// The edges at `u`, each with `u` first. An unknown vertex has none.
    pub fn edges_at(&self, u: VertexId) -> impl Iterator<Item = Edge> {
        let row = self.config.check_vertex(u).map(|()| self.graph.neighbours(u));
        row.into_iter().flatten().filter_map(move |(v, weight)| self.live_edge(u, v, weight))
    }

    /// What a row holds, unless that has been deleted.
    fn live_edge(&self, u: VertexId, v: VertexId, weight: Scaled) -> Option<Edge> {
        (!self.engines.is_stale(u, v)).then(|| Edge { u, v, weight: self.scale.down(weight) })
    }

    /// The number of edges in the graph.
    pub fn edge_count(&self) -> u32 {
        self.graph.edge_count()
    }

    /// The weight of the edge between `u` and `v`, if there is one.
    pub fn edge_weight(&self, u: VertexId, v: VertexId) -> Option<u64> {
        self.config.check_ends(u, v).ok()?;
        Some(self.live_edge(u, v, self.graph.weight(u, v)?)?.weight)
    }

    /// The present settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// Panics unless the invariants of the graph and of the blossom state hold. For this project's tests.
    #[cfg(any(test, feature = "inspect"))]
    #[doc(hidden)]
    pub fn check_invariants(&self) {
        self.engines.check_invariants(&self.graph);
    }

    /// In deferred mode, has the direct engine go on with a forest search. For this project's tests.
    #[cfg(feature = "inspect")]
    #[doc(hidden)]
    pub fn plant_forest(&mut self) {
        if self.config.deferred {
            self.engines.fall_back_to_direct(&mut self.graph);
            self.engines.search.stop(&self.graph);
            self.engines.search.plant_forest(&self.graph, self.epsilon);
        }
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        Counters { work: self.work(), ..self.engines.counters() }
    }

    pub(super) fn work(&self) -> u64 {
        self.engines.work() + self.graph.work()
    }
}
