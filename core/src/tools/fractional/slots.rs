//! Gives each edge a slot that it keeps while it lives, and finds the slot from the edge's ends.

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Edge, Id, VertexId, typed_id};

typed_id! {
    /// An edge's coordinate in x.
    Slot
}

/// A chained hash table. Free slots hold an edge of weight 0, and form a chain of their own.
pub(super) struct Slots<'a> {
    edges: ArenaVec<'a, Edge>,
    next: ArenaVec<'a, Slot>,
    chains: &'a mut [Slot],
    free: Slot,
}

impl<'a> Slots<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, max_edges: u32) -> Result<Self, ArenaError> {
        let len = max_edges as usize;
        Ok(Self {
            edges: arena.vec(len)?,
            next: arena.vec(len)?,
            chains: arena.slice(len.max(1), Slot::NONE)?,
            free: Slot::NONE,
        })
    }

    /// The edge in each slot that has ever been used.
    pub(super) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    fn chain(&self, u: VertexId, v: VertexId) -> usize {
        const MIX: u64 = 0x9e37_79b9_7f4a_7c15;
        let key = ((u64::from(u.min(v).get()) << 32) | u64::from(u.max(v).get())).wrapping_mul(MIX);
        let hash = (key ^ (key >> 32)).wrapping_mul(MIX) >> 32;
        ((hash * self.chains.len() as u64) >> 32) as usize
    }

    fn walk(&self, chain: usize) -> impl Iterator<Item = Slot> {
        core::iter::successors(self.chains[chain].some(), |slot| self.next[slot.index()].some())
    }

    pub(super) fn find(&self, u: VertexId, v: VertexId) -> Option<Slot> {
        self.walk(self.chain(u, v)).find(|slot| {
            let edge = self.edges[slot.index()];
            (edge.u, edge.v) == (u, v) || (edge.u, edge.v) == (v, u)
        })
    }

    /// Stores a new edge, for which there is room. Until one is freed, slots are given out in order.
    pub(super) fn insert(&mut self, edge: Edge) -> Slot {
        let slot = self.free.some().unwrap_or_else(|| {
            self.edges.push(edge);
            self.next.push(Slot::NONE);
            Slot::at(self.edges.len() - 1)
        });
        let chain = self.chain(edge.u, edge.v);
        self.edges[slot.index()] = edge;
        self.free = self.next[slot.index()];
        self.next[slot.index()] = core::mem::replace(&mut self.chains[chain], slot);
        slot
    }

    /// Changes the weight of a live edge. A weight of 0 frees its slot.
    pub(super) fn set_weight(&mut self, slot: Slot, weight: u64) {
        let edge = &mut self.edges[slot.index()];
        edge.weight = weight;
        if weight == 0 {
            let Edge { u, v, .. } = *edge;
            let (chain, after) = (self.chain(u, v), self.next[slot.index()]);
            let before = self.walk(chain).take_while(|&other| other != slot).last();
            *before.map_or(&mut self.chains[chain], |before| &mut self.next[before.index()]) = after;
            self.next[slot.index()] = core::mem::replace(&mut self.free, slot);
        }
    }
}
