//! The weights that the core does not hold exactly.

use std::collections::BTreeMap;

use entromatch::Edge;
use entromatch::quantise::{Grid, Placed};
use hashbrown::HashMap;

use crate::scale::RealEdge;

fn key(u: u32, v: u32) -> u64 {
    u64::from(u.min(v)) << 32 | u64::from(u.max(v))
}

/// The caller's weights, where the grid cannot give them back.
///
/// A graph that is only solved keeps the list that it came as, which costs nothing to set up. The first update
/// turns that into a map.
#[derive(Default)]
pub(super) struct Weights {
    /// Every edge, or none.
    listed: Vec<RealEdge>,
    /// While there is no list: the edges that are not placed exactly.
    mapped: HashMap<u64, f64>,
}

impl Weights {
    pub(super) fn listed(edges: Vec<RealEdge>) -> Self {
        Self { listed: edges, mapped: HashMap::new() }
    }

    /// All edges, if they are still a list.
    pub(super) fn list(&self) -> Option<&[RealEdge]> {
        (!self.listed.is_empty()).then_some(&self.listed)
    }

    /// Turns the list into a map.
    #[inline]
    pub(super) fn index(&mut self, grid: &Grid) {
        if !self.listed.is_empty() {
            self.index_list(grid);
        }
    }

    #[cold]
    fn index_list(&mut self, grid: &Grid) {
        let mut rounded = std::mem::take(&mut self.listed);
        rounded.retain(|edge| !grid.place(edge.weight).is_exact());
        self.mapped.extend(rounded.iter().map(|edge| (key(edge.u, edge.v), edge.weight)));
    }

    /// Whether the grid gives back every weight.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.listed.is_empty() && self.mapped.is_empty()
    }

    /// Notes an edge's new weight, and returns the one noted before.
    #[inline]
    pub(super) fn set(&mut self, RealEdge { u, v, weight }: RealEdge, placed: Placed) -> Option<f64> {
        if placed.is_exact() { self.remove(u, v) } else { self.mapped.insert(key(u, v), weight) }
    }

    #[inline]
    pub(super) fn remove(&mut self, u: u32, v: u32) -> Option<f64> {
        if self.mapped.is_empty() { None } else { self.mapped.remove(&key(u, v)) }
    }

    /// The weight noted for an edge. In a list it is searched for.
    #[inline]
    pub(super) fn get(&self, u: u32, v: u32) -> Option<f64> {
        if self.mapped.is_empty() {
            self.listed.iter().find(|edge| key(edge.u, edge.v) == key(u, v)).map(|edge| edge.weight)
        } else {
            self.mapped.get(&key(u, v)).copied()
        }
    }

    /// The caller's edge for the core's.
    #[inline]
    pub(super) fn real(&self, grid: &Grid, edge: Edge) -> RealEdge {
        let (u, v) = (edge.u.get(), edge.v.get());
        RealEdge { u, v, weight: self.get(u, v).unwrap_or_else(|| grid.weight(edge.weight)) }
    }
}

/// The pairs whose weights forbid them. Each is there in both directions, so that a vertex finds its own.
#[derive(Default)]
pub(super) struct Forbidden(BTreeMap<(u32, u32), f64>);

impl Forbidden {
    #[inline]
    pub(super) fn get(&self, u: u32, v: u32) -> Option<f64> {
        self.0.get(&(u, v)).copied()
    }

    pub(super) fn insert(&mut self, RealEdge { u, v, weight }: RealEdge) {
        self.0.extend([((u, v), weight), ((v, u), weight)]);
    }

    /// Returns whether the pair was there.
    pub(super) fn remove(&mut self, u: u32, v: u32) -> bool {
        self.0.remove(&(u, v)).and(self.0.remove(&(v, u))).is_some()
    }

    pub(super) fn isolate(&mut self, u: u32) {
        while let Some((&(_, v), _)) = self.0.range((u, 0)..=(u, u32::MAX)).next() {
            self.remove(u, v);
        }
    }
}
