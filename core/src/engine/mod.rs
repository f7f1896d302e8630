//! The seam between the matcher and its engines.
//!
//! The matcher checks each update, applies it to the graph, and then reports it here. The engines share one
//! blossom search, which holds the matching. While the entropy engine is absent or idle, that search is the
//! direct engine, and calls go straight to it.

#[cfg(not(feature = "entropy"))]
mod absent;
mod counters;
#[cfg(feature = "entropy")]
mod entropy;

pub use counters::Counters;

use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arena::Arena;
use crate::base::config::{Config, Engine};
use crate::base::error::BufferTooSmall;
use crate::base::ids::VertexId;
use crate::blossom::{BlossomSolver, Goal, Share, State};
use crate::graph::{Graph, Scale, Scaled};
#[cfg(not(feature = "entropy"))]
use absent::Entropy;
#[cfg(feature = "entropy")]
use entropy::Entropy;

pub(crate) struct Engines<'a> {
    pub(crate) search: BlossomSolver<'a>,
    /// The entropy engine is in at most one of these two places.
    active: Option<&'a mut Entropy<'a>>,
    idle: Option<&'a mut Entropy<'a>>,
    /// The search's tally of work at which the entropy engine wants to be consulted.
    direct_until: u64,
    updates: u64,
}

impl<'a> Engines<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config, scale: Scale) -> Self {
        Self {
            search: BlossomSolver::carve(arena, config),
            active: None,
            idle: Entropy::carve_if_wanted(arena, config, scale),
            direct_until: u64::MAX,
            updates: 0,
        }
    }

    /// Starts afresh on a graph whose edges have all been replaced.
    pub(crate) fn restart(&mut self, graph: &Graph) {
        self.search.restart(graph);
        self.consult(|entropy, search, updates| entropy.restart(search, updates));
    }

    /// If the entropy engine is active, leaves the graph to a fresh start of the direct one. Tells whether it was.
    pub(crate) fn fall_back_to_direct(&mut self, graph: &mut Graph) -> bool {
        let was_active = self.active.is_some();
        if was_active {
            self.consult(|entropy, _, _| entropy.stand_down(graph));
            self.search.restart(graph);
        }
        was_active
    }

    /// The state, if an update that changes nothing in it need only be counted.
    pub(crate) fn plain_state(&self) -> Option<&State<'a>> {
        (HAS_CACHE && self.active.is_none()).then_some(&self.search.state)
    }

    pub(crate) fn count_update(&mut self) {
        self.updates += 1;
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn edge_added(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        self.updates += 1;
        if !self.active.as_mut().is_some_and(|entropy| entropy.edge_added(&mut self.search, u, v, weight)) {
            self.search.edge_added(graph, u, v, weight);
        }
        self.search.state.fill_edge(u, v, weight);
    }

    /// Whether the edge between `u` and `v` has been deleted, and a row still has it.
    #[inline]
    pub(crate) fn is_stale(&self, u: VertexId, v: VertexId) -> bool {
        HAS_CACHE && self.active.as_ref().is_some_and(|entropy| entropy.is_stale(u, v))
    }

    /// Leaves only live edges in the rows of these vertices.
    #[inline]
    pub(crate) fn purge(&mut self, graph: &mut Graph, vertices: &[VertexId]) {
        if HAS_CACHE && let Some(entropy) = &mut self.active {
            vertices.iter().for_each(|&v| entropy.purge(graph, v));
        }
    }

    /// Takes an edge out of the graph, if it is there, and returns what [`Self::edge_removed`] must be told.
    /// Only the entropy engine needs the weight.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn take_edge(
        &mut self,
        graph: &mut Graph,
        u: VertexId,
        v: VertexId,
    ) -> Option<(Scaled, bool)> {
        let Some(entropy) = &mut self.active else { return Some((0, graph.remove(u, v)?)) };
        Some((entropy.take_edge(graph, &self.search, u, v)?, true))
    }

    /// Unless the removal `isolates`, both ends have edges left.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn edge_removed(
        &mut self,
        graph: &mut Graph,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
        isolates: bool,
    ) {
        self.updates += 1;
        self.search.state.unfill_edge(u, v);
        if !self
            .active
            .as_mut()
            .is_some_and(|entropy| entropy.edge_removed(graph, &mut self.search, (u, v), weight))
        {
            self.search.edge_removed(graph, u, v);
            if isolates {
                self.search.state.release_isolated(graph, [u, v]);
            }
        }
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn weight_changed(
        &mut self,
        graph: &Graph,
        u: VertexId,
        v: VertexId,
        [old, new]: [Scaled; 2],
    ) {
        self.updates += 1;
        if !self
            .active
            .as_mut()
            .is_some_and(|entropy| entropy.weight_changed(&mut self.search, (u, v), [old, new]))
        {
            self.search.weight_changed(graph, u, v, [old, new]);
        }
    }

    /// Works until the guarantee holds, or about `budget` work is done.
    pub(crate) fn improve(&mut self, graph: &mut Graph, epsilon: Share, budget: u64) {
        let limit = self.search.tally.work.saturating_add(budget);
        if self.active.is_none()
            && self.search.repair(graph, Goal::within(epsilon), limit.min(self.direct_until))
        {
            return;
        }
        let left = limit.saturating_sub(self.search.tally.work);
        self.consult(move |entropy, search, updates| {
            entropy.improve(graph, search, (epsilon, left), updates)
        });
    }

    /// Calls the entropy engine, if there is one, and notes whether it is active afterwards.
    #[inline(never)]
    fn consult(&mut self, call: impl FnOnce(&mut Entropy<'a>, &mut BlossomSolver<'a>, u64)) {
        if let Some(entropy) = self.active.take().or(self.idle.take()) {
            call(entropy, &mut self.search, self.updates);
            self.direct_until = entropy.idle_until();
            let place = if entropy.is_active() { &mut self.active } else { &mut self.idle };
            *place = Some(entropy);
        }
    }

    pub(crate) fn upper_bound(&self) -> u64 {
        self.active.as_ref().and_then(|entropy| entropy.bound()).unwrap_or_else(|| self.search.upper_bound())
    }

    /// Whether the duals that [`Self::export`] writes prove the pairs best.
    pub(crate) fn is_optimal(&self) -> bool {
        let value = self.active.as_ref().and_then(|entropy| entropy.scaled_bound());
        value.map_or_else(|| self.search.is_optimal(), |value| self.search.is_proven_by(value))
    }

    /// Writes the scaled duals behind [`Self::upper_bound`], and returns the number of nodes.
    pub(crate) fn export(&self, parent: &mut [u32], dual: &mut [u64]) -> Result<usize, BufferTooSmall> {
        let prover = self.active.as_ref().filter(|entropy| entropy.bound().is_some());
        let needed = prover.map_or(self.search.node_count(), |entropy| entropy.node_count());
        if parent.len().min(dual.len()) < needed {
            return Err(BufferTooSmall { needed });
        }
        match prover {
            Some(entropy) => entropy.export(parent, dual),
            None => self.search.export(parent, dual),
        }
        Ok(needed)
    }

    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn check_invariants(&self, graph: &Graph) {
        graph.check_invariants(|u, v| self.active.as_ref().is_some_and(|entropy| entropy.may_hide(u, v)));
        let searched = self.active.as_ref().and_then(|entropy| entropy.searched_subgraph());
        searched.inspect(|subgraph| subgraph.check_invariants(|_, _| false));
        self.search.check_invariants(searched.unwrap_or(graph));
    }

    fn entropy(&self) -> Option<&Entropy<'a>> {
        self.active.as_deref().or(self.idle.as_deref())
    }

    pub(crate) fn work(&self) -> u64 {
        self.search.tally.work + self.entropy().map_or(0, Entropy::work)
    }

    /// All counters but [`Self::work`].
    pub(crate) fn counters(&self) -> Counters {
        let (tally, own) = (self.search.tally, self.entropy().map(Entropy::counters).unwrap_or_default());
        let engine = if own.engine == Engine::Entropy { own.engine } else { Engine::Direct };
        Counters {
            engine,
            direct_updates: self.updates - own.entropy_updates,
            searches: tally.searches,
            blossoms: tally.blossoms,
            ..own
        }
    }
}
