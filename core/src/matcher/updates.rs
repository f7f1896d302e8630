//! Changing the graph. Each update is checked in full before anything is changed.

use super::Matcher;
use crate::base::error::UpdateError;
use crate::base::ids::{Edge, VertexId};
use crate::blossom::State;
use crate::graph::Scaled;

impl Matcher<'_> {
    /// Adds an edge.
    ///
    /// # Errors
    /// An end is unknown, the ends are the same, the weight is 0 or past the limit, the edge is there
    /// already, or the graph is full.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn insert(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        self.config.check_edge(Edge { u, v, weight })?;
        self.engines.search.prefetch_vertex(&self.graph, u);
        self.engines.search.prefetch_vertex(&self.graph, v);
        let weight = self.scale.up(weight);
        if self.engines.is_stale(u, v) && !self.graph.is_full() {
            self.engines.purge(&mut self.graph, &[u, v]);
        }
        if self.graph.is_full() || !self.graph.insert(u, v, weight) {
            let is_there = self.graph.weight(u, v).is_some() && !self.engines.is_stale(u, v);
            let full = UpdateError::Full { capacity: self.config.max_edges };
            return Err(if is_there { UpdateError::RepeatedEdge { u, v } } else { full });
        }
        if self.engines.plain_state().is_some_and(|state| state.is_slack(u, v, weight)) {
            self.engines.search.state.fill_edge(u, v, weight);
            self.engines.count_update();
        } else {
            self.note_insertion(u, v, weight);
        }
        Ok(())
    }

    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn note_insertion(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        self.engines.edge_added(&self.graph, u, v, weight);
        self.keep_guarantee();
    }

    /// Removes an edge.
    ///
    /// # Errors
    /// An end is unknown, the ends are the same, or the edge is not there.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn delete(&mut self, u: VertexId, v: VertexId) -> Result<(), UpdateError> {
        self.config.check_ends(u, v)?;
        self.engines.search.prefetch_vertex(&self.graph, v);
        self.graph.prefetch_place(u);
        if !self.engines.plain_state().is_some_and(|state| state.is_spare(u, v)) {
            return self.delete_with_care(u, v);
        }
        if self.graph.remove(u, v).ok_or(UpdateError::MissingEdge { u, v })? {
            self.engines.search.state.release_isolated(&self.graph, [u, v]);
        }
        self.engines.count_update();
        Ok(())
    }

    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn delete_with_care(&mut self, u: VertexId, v: VertexId) -> Result<(), UpdateError> {
        self.engines.search.prefetch_pairing(u);
        self.engines.search.prefetch_pairing(v);
        let (weight, isolates) =
            self.engines.take_edge(&mut self.graph, u, v).ok_or(UpdateError::MissingEdge { u, v })?;
        self.engines.edge_removed(&mut self.graph, u, v, weight, isolates);
        self.keep_guarantee();
        Ok(())
    }

    /// Changes the weight of an edge. That changes no pair unless the guarantee calls for it.
    ///
    /// # Errors
    /// An end is unknown, the ends are the same, the weight is 0 or past the limit, or the edge is not there.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn set_weight(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        self.config.check_edge(Edge { u, v, weight })?;
        self.engines.search.prefetch_vertex(&self.graph, u);
        self.engines.search.prefetch_vertex(&self.graph, v);
        let new = self.scale.up(weight);
        let old = if self.engines.is_stale(u, v) { None } else { self.graph.set_weight(u, v, new) };
        let old = old.ok_or(UpdateError::MissingEdge { u, v })?;
        let is_idle = |state: &State| state.is_slack(u, v, new) && state.is_spare(u, v);
        if new == old {
            return Ok(());
        } else if self.engines.plain_state().is_some_and(is_idle) {
            self.engines.count_update();
        } else {
            self.engines.weight_changed(&self.graph, u, v, [old, new]);
            self.keep_guarantee();
        }
        Ok(())
    }

    /// Removes every edge at `v`. The vertex stays, and can be given edges again.
    ///
    /// # Errors
    /// The vertex is unknown.
    pub fn remove_vertex(&mut self, v: VertexId) -> Result<(), UpdateError> {
        self.config.check_vertex(v)?;
        self.engines.purge(&mut self.graph, &[v]);
        while let Some((neighbour, weight, isolates)) = self.graph.remove_any(v) {
            if self.engines.plain_state().is_some_and(|state| state.is_spare(v, neighbour)) && !isolates {
                self.engines.count_update();
            } else {
                self.engines.edge_removed(&mut self.graph, v, neighbour, weight, isolates);
            }
        }
        self.keep_guarantee();
        Ok(())
    }
}
