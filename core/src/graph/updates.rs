//! Adding, removing and reweighing edges.

use super::hubs::LONGEST_ROW;
use super::rows::Holder;
use super::{Found, Graph, Scaled, pass_work};
use crate::base::ids::VertexId;

/// While a vertex is removed, the rows of its neighbours are loaded so many edges ahead.
const REMOVAL_LOOKAHEAD: usize = 6;

impl Graph<'_> {
    /// Adds an edge to a graph that is not full, unless it is there. Tells whether it was added.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn insert(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        let places = [self.places[u], self.places[v]];
        places.iter().for_each(|place| self.pool.prefetch(place.block()));
        if places.iter().all(|place| place.hub().is_none())
            && let [of_u, of_v] = places.map(|place| self.pool.block(place.block()))
            && self.pool.is_ready(of_u) & self.pool.is_ready(of_v) & (of_u.len.max(of_v.len) < LONGEST_ROW)
        {
            let (shorter, other) =
                core::hint::select_unpredictable(of_u.len <= of_v.len, (of_u, v), (of_v, u));
            if self.pool.position(shorter, other).is_some() {
                return false;
            }
            let gain = self.scale.lower(weight);
            self.pool.push(of_u, v, gain);
            self.pool.push(of_v, u, gain);
            self.note_weight(weight);
            self.work += 1 + pass_work(shorter.len);
            self.edge_count += 1;
            return true;
        }
        self.insert_with_care(u, v, weight)
    }

    #[inline(never)]
    fn insert_with_care(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        let is_new = self.weight(u, v).is_none();
        if is_new {
            self.add(u, v, weight);
        }
        is_new
    }

    /// Adds an edge that is not there, to a graph that is not full.
    pub(crate) fn add(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        debug_assert!(u != v && !self.is_full());
        for (u, v) in [(u, v), (v, u)] {
            self.add_arc(u, v, self.scale.lower(weight));
        }
        self.note_weight(weight);
        self.edge_count += 1;
    }

    pub(super) fn add_arc(&mut self, u: VertexId, v: VertexId, gain: u64) {
        let (segment, id) = self.segment_for(u, v);
        let id = if self.pool.is_ready(self.pool.block(id)) { id } else { self.make_room(segment) };
        let block = self.pool.block(id);
        self.pool.push(block, v, gain);
        // The caller has looked through the shorter of the two rows.
        self.work += pass_work(block.len / 2);
        if let Holder::Leaf(leaf) = segment.holder() {
            self.hubs.note_added(leaf, gain);
        }
        self.split_if_long(u, v, segment, block.len + 1);
    }

    /// Removes the edge between `u` and `v`, if it is there, and returns its weight.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn remove(&mut self, u: VertexId, v: VertexId) -> Option<Scaled> {
        self.prefetch_row(v);
        let found = self.find(u, v)?;
        Some(self.remove_found(u, found).1)
    }

    /// Removes one edge at `v`, if it has any, and returns its other end and its weight.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn remove_any(&mut self, v: VertexId) -> Option<(VertexId, Scaled)> {
        let segment = self.first_segment(v);
        let block = self.pool.block(self.block_of(segment));
        let index = block.len.checked_sub(1)?;
        self.prefetch_row(self.pool.arc(block, index.saturating_sub(REMOVAL_LOOKAHEAD)).0);
        Some(self.remove_found(v, Found { segment, block, index }))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn remove_found(&mut self, u: VertexId, found: Found) -> (VertexId, Scaled) {
        let (v, gain) = self.pool.arc(found.block, found.index);
        self.remove_arc(u, v, found);
        self.remove_arc(v, u, self.find(v, u).expect("G1: an edge has two arcs"));
        self.edge_count -= 1;
        (v, self.scale.lift(gain))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn remove_arc(&mut self, u: VertexId, v: VertexId, Found { segment, block, index }: Found) {
        self.work += pass_work(index);
        match segment.holder() {
            Holder::Vertex(_) => self.pool.swap_remove(block, index),
            Holder::Leaf(leaf) => return self.remove_from_hub(u, v, leaf, index),
        }
        self.split_if_long(u, v, segment, block.len - 1);
    }

    /// Gives the edge between `u` and `v` a new weight, if it is there, and returns the old one.
    pub(crate) fn set_weight(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> Option<Scaled> {
        self.prefetch_row(v);
        let (gain, mut old) = (self.scale.lower(weight), 0);
        for (u, v) in [(u, v), (v, u)] {
            let Found { segment, block, index } = self.find(u, v)?;
            old = self.pool.arc(block, index).1;
            self.pool.write(block, index, v, gain);
            self.work += pass_work(index);
            if let Holder::Leaf(leaf) = segment.holder() {
                self.refresh(leaf);
            }
            self.split_if_long(u, v, segment, block.len);
        }
        self.note_weight(weight);
        Some(self.scale.lift(old))
    }
}
