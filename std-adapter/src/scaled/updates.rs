//! Changing the graph. Each update is checked in full before anything is changed.

use entromatch::quantise::{Placed, Step};
use entromatch::{MAX_EDGES, MAX_VERTICES};

use super::Scaled;
use super::load::{LEAST_ROOM, check, weights};
use crate::Error;
use crate::scale::RealEdge;

/// Room for `needed`: as before if that will do, or else twice as much, up to `limit`.
fn grown(room: u32, needed: u32, limit: u32) -> u32 {
    if needed <= room { room } else { room.saturating_mul(2).clamp(LEAST_ROOM, limit).max(needed) }
}

impl Scaled {
    pub(crate) fn insert(&mut self, edge: RealEdge) -> Result<(), Error> {
        let allowed = check(self.options.objective, edge)?;
        if self.forbidden.get(edge.u, edge.v).is_some()
            || !allowed && self.edge_weight(edge.u, edge.v).is_some()
        {
            return Err(Error::RepeatedEdge);
        }
        if !allowed {
            self.forbidden.insert(edge);
            return Ok(());
        }
        self.add(edge)?;
        self.settle()
    }

    /// Adds an edge that has passed [`check`].
    #[inline]
    fn add(&mut self, edge @ RealEdge { u, v, weight }: RealEdge) -> Result<(), Error> {
        self.weights.index(self.ledger.grid());
        let placed = self.ledger.add_edge(weight);
        if !self.wants_fresh_grid(weight, placed)
            && self.core.write(|core| core.insert(u.into(), v.into(), placed.steps)).is_ok()
        {
            self.weights.set(edge, placed);
            return Ok(());
        }
        self.ledger.remove_edge(weight);
        if self.core.read(|core| core.edge_weight(u.into(), v.into())).is_some() {
            return Err(Error::RepeatedEdge);
        }
        self.reload_with(edge)
    }

    pub(crate) fn set_weight(&mut self, edge @ RealEdge { u, v, .. }: RealEdge) -> Result<(), Error> {
        match (self.forbidden.get(u, v).is_none(), check(self.options.objective, edge)?) {
            (true, true) => self.reweigh(edge)?,
            (false, true) => {
                self.add(edge)?;
                self.forbidden.remove(u, v);
            }
            (was_edge, false) => {
                if was_edge {
                    self.remove(u, v)?;
                }
                self.forbidden.insert(edge);
            }
        }
        self.settle()
    }

    #[inline]
    fn reweigh(&mut self, edge @ RealEdge { u, v, weight }: RealEdge) -> Result<(), Error> {
        self.weights.index(self.ledger.grid());
        let placed = self.grid().place(weight);
        if self.wants_fresh_grid(weight, placed) {
            self.edge_weight(u, v).ok_or(Error::MissingEdge)?;
            self.reload_with(edge)?;
        } else {
            self.core
                .write(|core| core.set_weight(u.into(), v.into(), placed.steps))
                .or(Err(Error::MissingEdge))?;
            if let Some(old) = self.weights.set(edge, placed) {
                self.ledger.remove_edge(old);
            }
            self.ledger.add_edge(weight);
        }
        if self.feed.mate(u) == Some(v) {
            self.feed.pair(edge, &mut self.ledger);
        }
        Ok(())
    }

    pub(crate) fn delete(&mut self, u: u32, v: u32) -> Result<(), Error> {
        match self.remove(u, v) {
            Ok(()) => self.settle(),
            Err(_) if self.forbidden.remove(u, v) => Ok(()),
            missing => missing,
        }
    }

    #[inline]
    fn remove(&mut self, u: u32, v: u32) -> Result<(), Error> {
        self.weights.index(self.ledger.grid());
        self.core.write(|core| core.delete(u.into(), v.into())).or(Err(Error::MissingEdge))?;
        if let Some(old) = self.weights.remove(u, v) {
            self.ledger.remove_edge(old);
        }
        if self.held && self.feed.mate(u) == Some(v) {
            self.feed.unpair(u, &mut self.ledger);
        }
        Ok(())
    }

    /// Deletes the edges and the forbidden pairs at `v`, if it has any.
    pub(crate) fn isolate(&mut self, v: u32) -> Result<(), Error> {
        self.forbidden.isolate(v);
        if v >= self.grid().vertices() {
            return Ok(());
        }
        self.weights.index(self.ledger.grid());
        if !self.weights.is_empty() {
            self.core.read(|core| {
                let rounded = core.edges_at(v.into()).filter_map(|edge| self.weights.remove(v, edge.v.get()));
                rounded.for_each(|old| self.ledger.remove_edge(old));
            });
        }
        self.core.write(|core| core.remove_vertex(v.into())).or(Err(Error::UnknownVertex))?;
        self.feed.unpair(v, &mut self.ledger);
        self.settle()
    }

    /// Whether to change the grid for a new weight at once. Otherwise the fitter judges the answer with it.
    #[inline]
    fn wants_fresh_grid(&self, weight: f64, placed: Placed) -> bool {
        let decimal = matches!(self.grid().step(), Step::Decimal(_));
        // A fractional matcher has no pairs for the fitter to judge.
        !placed.is_exact()
            && (self.usage.fractional && (decimal || placed.is_clamped())
                || decimal && self.fitter.prefers_fresh(self.grid(), weight))
    }

    /// Replaces the core by one that has `edge` too, or in place of the edge with the same ends.
    #[cold]
    fn reload_with(&mut self, edge: RealEdge) -> Result<(), Error> {
        let mut edges = self.edges();
        edges.retain(|old| (old.u, old.v) != (edge.u, edge.v) && (old.v, old.u) != (edge.u, edge.v));
        edges.push(edge);
        let vertices = grown(self.grid().vertices(), edge.u.max(edge.v).saturating_add(1), MAX_VERTICES);
        let max_edges = grown(self.max_edges(), edges.len() as u32, MAX_EDGES);
        let mut fitter = self.fitter.with_room(true);
        let grid = fitter.fit(vertices, weights(&edges));
        self.reload(fitter, grid, max_edges, edges)
    }

    pub(super) fn max_edges(&self) -> u32 {
        self.core.read(|core| core.config().max_edges)
    }
}
