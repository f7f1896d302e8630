//! A changing simple graph. An edge is two *arcs*, one in the *row* of each end.
//!
//! A row is one *segment* of contiguous arcs or, for a hub, a tree of them (see `hubs`). Each segment has a block
//! of a pool of fixed size (see `pool`). Between calls (see `check_invariants`):
//! - G1: the two arcs of an edge have equal weights, and no row has a target twice.
//! - G2: blocks do not overlap, and each names the segment that names it.
//! - G3: each part of a hub's tree knows the number of arcs below it, and the heaviest.
//!
//! An update scans one segment of each end, 16 targets at a time. Where weights fit 32 bits an arc takes 8 bytes,
//! and an edge 31 with all spare room; otherwise they take 12 and 45.

mod hubs;
#[cfg(any(test, feature = "inspect"))]
mod invariants;
mod load;
mod pool;
mod rows;
mod scale;

pub(crate) use rows::{Row, Segment};
pub(crate) use scale::{Scale, Scaled};

use crate::base::arch::Vectors;
use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::{PerVertex, VertexId};
use hubs::Hubs;
use pool::{BlockId, Pool};
use rows::{Holder, Place};

pub(crate) struct Graph<'a> {
    places: PerVertex<'a, Place>,
    pool: Pool<'a>,
    hubs: Hubs<'a>,
    scale: Scale,
    edge_count: u32,
    max_edges: u32,
    work: u64,
}

/// Where an arc lies. Any change to the graph may move it.
#[derive(Clone, Copy)]
struct Found {
    segment: Segment,
    block: BlockId,
    index: usize,
}

/// The work of one pass over so many arcs, which are compared or copied several at a time.
#[inline]
fn pass_work(arcs: usize) -> u64 {
    1 + arcs as u64 / 8
}

impl<'a> Graph<'a> {
    pub(crate) fn carve(
        arena: &mut Arena<'a>,
        vertices: u32,
        max_edges: u32,
        scale: Scale,
    ) -> Result<Self, ArenaError> {
        let leaves = hubs::most_leaves(vertices, max_edges);
        let segments = vertices.min(2 * max_edges) + leaves;
        Ok(Self {
            places: arena.table(vertices as usize, Place::EMPTY)?,
            pool: Pool::carve(arena, max_edges, segments, scale.is_wide())?,
            hubs: Hubs::carve(arena, leaves)?,
            scale,
            edge_count: 0,
            max_edges,
            work: 0,
        })
    }

    #[inline]
    pub(crate) fn vertex_count(&self) -> u32 {
        self.places.len() as u32
    }

    #[inline]
    pub(crate) fn edge_count(&self) -> u32 {
        self.edge_count
    }

    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.edge_count == self.max_edges
    }

    #[inline]
    pub(crate) fn vectors(&self) -> Vectors {
        self.pool.vectors
    }

    /// The work that updates have taken so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub(crate) fn degree(&self, v: VertexId) -> u32 {
        match self.places[v].hub() {
            None => self.pool.len(self.places[v].block()) as u32,
            Some(root) => self.hubs.len(root),
        }
    }

    /// Starts to load where the row of `v` lies.
    #[inline]
    pub(crate) fn prefetch_place(&self, v: VertexId) {
        prefetch(&self.places, v.index());
    }

    /// Starts to load the beginning of the row of `v`.
    #[inline]
    pub(crate) fn prefetch_row(&self, v: VertexId) {
        self.pool.prefetch(self.places[v].block());
    }

    /// The weight of the edge between `u` and `v`, if there is one. It looks in the shorter row.
    #[inline]
    pub(crate) fn weight(&self, u: VertexId, v: VertexId) -> Option<Scaled> {
        let (u, v) = core::hint::select_unpredictable(self.degree(u) <= self.degree(v), (u, v), (v, u));
        self.weight_from(u, v)
    }

    /// As [`Self::weight`], but it reads only the row of `u`.
    #[inline(always)]
    fn weight_from(&self, u: VertexId, v: VertexId) -> Option<Scaled> {
        self.find(u, v).map(|found| self.scale.lift(self.pool.row(found.block).gain(found.index)))
    }

    #[inline(always)]
    fn find(&self, u: VertexId, v: VertexId) -> Option<Found> {
        let (segment, block) = self.segment_for(u, v);
        self.pool.position(block, v).map(|index| Found { segment, block, index })
    }

    /// The segment of the row of `u` in which an arc to `v` belongs.
    #[inline(always)]
    fn segment_for(&self, u: VertexId, v: VertexId) -> (Segment, BlockId) {
        match self.places[u].hub() {
            None => (Holder::Vertex(u).into(), self.places[u].block()),
            Some(root) => self.hubs.leaf_for(root, v),
        }
    }

    /// Adds an edge that is not there, to a graph that is not full.
    #[inline]
    pub(crate) fn add(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        debug_assert!(u != v && !self.is_full());
        let gain = self.scale.lower(weight);
        self.add_arc(u, v, gain);
        self.add_arc(v, u, gain);
        self.edge_count += 1;
    }

    #[inline(always)]
    fn add_arc(&mut self, u: VertexId, v: VertexId, gain: u64) {
        let (segment, mut block) = self.segment_for(u, v);
        let len = self.pool.len(block);
        if self.pool.needs_care(block) {
            block = self.make_room(segment);
        }
        self.pool.push(block, v, gain);
        // The caller has looked through the shorter of the two rows.
        self.work += pass_work(len / 2);
        if let Holder::Leaf(leaf) = segment.holder() {
            self.hubs.note_added(leaf, gain);
        }
        self.split_if_long(u, v, segment, len + 1);
    }

    /// Removes the edge between `u` and `v`, if it is there, and returns its weight.
    #[inline]
    pub(crate) fn remove(&mut self, u: VertexId, v: VertexId) -> Option<Scaled> {
        self.prefetch_row(v);
        let found = self.find(u, v)?;
        let gain = self.pool.row(found.block).gain(found.index);
        self.take_arc(u, v, found);
        self.remove_arc(v, u);
        self.edge_count -= 1;
        Some(self.scale.lift(gain))
    }

    /// Removes one edge at `v`, if it has any, and returns its other end and its weight.
    #[inline]
    pub(crate) fn remove_any(&mut self, v: VertexId) -> Option<(VertexId, Scaled)> {
        const AHEAD: usize = 6;
        let segment = self.first_segment(v);
        let block = self.block_of(segment);
        let targets = self.pool.row(block).targets;
        let index = targets.len().checked_sub(1)?;
        let (other, gain) = (targets[index].into(), self.pool.row(block).gain(index));
        self.prefetch_row(targets[index.saturating_sub(AHEAD)].into());
        self.take_arc(v, other, Found { segment, block, index });
        self.remove_arc(other, v);
        self.edge_count -= 1;
        Some((other, self.scale.lift(gain)))
    }

    #[inline(always)]
    fn remove_arc(&mut self, u: VertexId, v: VertexId) -> bool {
        let Some(found) = self.find(u, v) else { return false };
        self.take_arc(u, v, found);
        true
    }

    #[inline(always)]
    fn take_arc(&mut self, u: VertexId, v: VertexId, Found { segment, block, index }: Found) {
        self.work += pass_work(index);
        match segment.holder() {
            Holder::Vertex(_) => self.pool.swap_remove(block, index),
            Holder::Leaf(leaf) => return self.remove_from_hub(u, v, leaf, index),
        }
        self.split_if_long(u, v, segment, self.pool.len(block));
    }

    /// Gives the edge between `u` and `v` a new weight, if it is there, and returns the old one.
    #[inline]
    pub(crate) fn set_weight(&mut self, u: VertexId, v: VertexId, weight: Scaled) -> Option<Scaled> {
        self.prefetch_row(v);
        let (gain, mut old) = (self.scale.lower(weight), 0);
        for (u, v) in [(u, v), (v, u)] {
            let Found { segment, block, index } = self.find(u, v)?;
            old = self.pool.row(block).gain(index);
            self.pool.write(block, index, v, gain);
            self.work += pass_work(index);
            if let Holder::Leaf(leaf) = segment.holder() {
                self.refresh(leaf);
            }
            self.split_if_long(u, v, segment, self.pool.len(block));
        }
        Some(self.scale.lift(old))
    }

    /// Removes every edge, in time proportional to the number of vertices.
    pub(crate) fn clear(&mut self) {
        self.places.fill(Place::EMPTY);
        self.pool.clear();
        self.hubs.clear();
        self.edge_count = 0;
    }
}
