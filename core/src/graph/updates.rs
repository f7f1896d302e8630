//! Adding, removing and reweighing edges.

use super::hubs::LONGEST_ROW;
use super::pool::Block;
use super::rows::Holder;
use super::{Found, Graph, Scaled, pass_work};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;

/// While a vertex is removed, the rows of its neighbours are loaded so many edges ahead.
const REMOVAL_LOOKAHEAD: usize = 6;

impl Graph<'_> {
    /// Adds an edge to a graph that is not full, unless it is there. Tells whether it was added.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn insert(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> bool {
        if let Some([of_u, of_v]) = self.plain_blocks(u, v)
            && self.pool.is_ready(of_u) & self.pool.is_ready(of_v)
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
            self.hubs.note_added(self.root(u), leaf, gain);
        }
        self.split_if_long(u, v, segment, block.len + 1);
    }

    /// The blocks of two vertices, if each has one that may stay whole. Firmware has only the general way.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn plain_blocks(&self, u: VertexId, v: VertexId) -> Option<[Block; 2]> {
        let places = [self.places[u], self.places[v]];
        places.iter().for_each(|place| self.pool.prefetch(place.block()));
        if !HAS_CACHE || places.iter().any(|place| place.hub().is_some()) {
            return None;
        }
        let blocks = places.map(|place| self.pool.block(place.block()));
        (blocks[0].len.max(blocks[1].len) < LONGEST_ROW).then_some(blocks)
    }

    /// Removes the edge between `u` and `v`, if it is there, and tells whether an end may have no other.
    /// It does not read the weight, for which a long row would wait on memory once more.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn remove(&mut self, u: VertexId, v: VertexId) -> Option<bool> {
        let Some([of_u, of_v]) = self.plain_blocks(u, v) else {
            return self.remove_with_care(u, v).map(|()| true);
        };
        self.pool.prefetch_last(of_u);
        self.pool.prefetch_last(of_v);
        let (at_u, at_v) = (self.pool.position(of_u, v)?, self.pool.position(of_v, u)?);
        Some(self.remove_plain([(of_u, at_u), (of_v, at_v)], pass_work(at_u) + pass_work(at_v)))
    }

    /// Removes one edge at `v`, if it has any. Returns its other end, its weight, and what [`Self::remove`] tells.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn remove_any(&mut self, v: VertexId) -> Option<(VertexId, Scaled, bool)> {
        let segment = self.first_segment(v);
        let block = self.pool.block(self.block_of(segment));
        let index = block.len.checked_sub(1)?;
        self.prefetch_row(self.pool.arc(block, index.saturating_sub(REMOVAL_LOOKAHEAD)).0);
        let (u, gain) = self.pool.arc(block, index);
        let isolates = if HAS_CACHE
            && self.places[u].hub().or(self.places[v].hub()).is_none()
            && let other @ Block { len: ..LONGEST_ROW, .. } = self.pool.block(self.places[u].block())
            && let Some(at_u) = self.pool.position(other, v)
        {
            self.remove_plain([(block, index), (other, at_u)], 1 + pass_work(at_u))
        } else {
            self.remove_found(v, u, Found { segment, block, index });
            true
        };
        Some((u, self.scale.lift(gain), isolates))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn remove_plain(&mut self, arcs: [(Block, usize); 2], work: u64) -> bool {
        arcs.iter().for_each(|&(block, index)| self.pool.swap_remove(block, index));
        self.work += work;
        self.edge_count -= 1;
        arcs.iter().any(|(block, _)| block.len == 1)
    }

    #[inline(never)]
    fn remove_with_care(&mut self, u: VertexId, v: VertexId) -> Option<()> {
        self.find(u, v).map(|found| self.remove_found(u, v, found))
    }

    fn remove_found(&mut self, u: VertexId, v: VertexId, found: Found) {
        self.remove_arc(u, v, found);
        self.remove_arc(v, u, self.find(v, u).expect("G1: an edge has two arcs"));
        self.edge_count -= 1;
    }

    pub(super) fn remove_arc(&mut self, u: VertexId, v: VertexId, Found { segment, block, index }: Found) {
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
