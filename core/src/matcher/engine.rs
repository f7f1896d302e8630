//! The seam between the matcher and its engines.
//!
//! The matcher checks each update, applies it to the graph, and then reports it here. The engines share one
//! blossom search, which holds the matching.

use super::Counters;
use crate::arena::Arena;
use crate::blossom::{BlossomSearch, Goal, Share};
use crate::config::{Config, Engine};
use crate::error::{BufferTooSmall, BuildError};
use crate::graph::{Graph, Scale, Scaled};
use crate::ids::VertexId;

pub(super) struct Engines<'a> {
    pub(super) search: BlossomSearch<'a>,
}

impl<'a> Engines<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config, scale: Scale) -> Result<Self, BuildError> {
        if config.engine == Engine::Entropy {
            return Err(BuildError::EngineUnavailable);
        }
        Ok(Self { search: BlossomSearch::carve(arena, config.vertices, scale)? })
    }

    /// Starts afresh on a graph whose edges have all been replaced.
    pub(super) fn restart(&mut self, graph: &Graph) {
        self.search.restart(graph);
    }

    #[inline]
    pub(super) fn edge_added(&mut self, _graph: &Graph, u: VertexId, v: VertexId, weight: Scaled) {
        self.search.edge_added(u, v, weight);
    }

    #[inline]
    pub(super) fn edge_removed(&mut self, _graph: &Graph, u: VertexId, v: VertexId, _weight: Scaled) {
        self.search.edge_removed(u, v);
    }

    /// Works until the guarantee holds, or about `budget` work is done.
    #[inline]
    pub(super) fn improve(&mut self, graph: &Graph, epsilon: Share, budget: u64) {
        self.search.repair(graph, Goal::within(epsilon), self.search.tally.work.saturating_add(budget));
    }

    #[inline]
    pub(super) fn upper_bound(&self) -> u64 {
        self.search.upper_bound()
    }

    /// Writes the scaled duals behind [`Self::upper_bound`], and returns the number of nodes.
    pub(super) fn export(&self, parent: &mut [u32], dual: &mut [u64]) -> Result<usize, BufferTooSmall> {
        let needed = self.search.node_count();
        if parent.len().min(dual.len()) < needed {
            return Err(BufferTooSmall { needed });
        }
        self.search.export(parent, dual);
        Ok(needed)
    }

    pub(super) fn counters(&self) -> Counters {
        let tally = self.search.tally;
        Counters {
            work: tally.work,
            searches: tally.searches,
            blossoms: tally.blossoms,
            ..Counters::default()
        }
    }
}
