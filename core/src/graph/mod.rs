//! A changing simple graph. An edge is two *arcs*, one in the *row* of each end.
//!
//! A row is one *segment* of contiguous arcs or, for a hub, a tree of them (see `hubs`). Each segment has a block
//! of a pool of fixed size (see `pool`). Between calls (see `check_invariants`):
//! - G1: the two arcs of an edge have equal weights, and no row has a target twice. Any other arc is stale (see `stale`).
//! - G2: blocks do not overlap, and each names the segment that names it.
//! - G3: each part of a hub's tree knows the heaviest arc below it, and the root knows their number.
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
#[cfg(feature = "entropy")]
mod stale;
mod updates;

pub(crate) use rows::{Row, Segment};
pub(crate) use scale::{Scale, Scaled};
#[cfg(feature = "entropy")]
pub(crate) use stale::StaleArcs;

use crate::base::arch::Vectors;
use crate::base::arch::prefetch::{HAS_CACHE, prefetch};
use crate::base::arena::Arena;
use crate::base::ids::{PerVertex, VertexId};
use hubs::Hubs;
use pool::{Block, BlockId, Pool};
use rows::{Holder, Place};

pub(crate) struct Graph<'a> {
    places: PerVertex<'a, Place>,
    pool: Pool<'a>,
    hubs: Hubs<'a>,
    scale: Scale,
    edge_count: u32,
    max_edges: u32,
    work: u64,
    heaviest_ever: Scaled,
}

/// Where an arc lies. Any change to the graph may move it.
#[derive(Clone, Copy)]
struct Found {
    segment: Segment,
    block: Block,
    index: usize,
}

/// The work of one pass over so many arcs, which are compared or copied several at a time.
fn pass_work(arcs: usize) -> u64 {
    1 + arcs as u64 / 8
}

impl<'a> Graph<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32, scale: Scale) -> Self {
        let leaves = hubs::most_leaves(vertices, max_edges);
        let segments = vertices.min(2 * max_edges) + leaves;
        Self {
            places: arena.table(vertices as usize, Place::EMPTY),
            pool: Pool::carve(arena, max_edges, segments, scale.is_wide()),
            hubs: Hubs::carve(arena, leaves),
            scale,
            edge_count: 0,
            max_edges,
            work: 0,
            heaviest_ever: 0,
        }
    }

    pub(crate) fn vertex_count(&self) -> u32 {
        self.places.len() as u32
    }

    pub(crate) fn edge_count(&self) -> u32 {
        self.edge_count
    }

    pub(crate) fn is_full(&self) -> bool {
        self.edge_count == self.max_edges
    }

    pub(crate) fn vectors(&self) -> Vectors {
        self.pool.vectors
    }

    /// No edge since the graph was last cleared has been heavier. Kept only where [`HAS_CACHE`].
    pub(crate) fn heaviest_ever(&self) -> Scaled {
        self.heaviest_ever
    }

    /// At least the number of vertices that have an edge, and more only where there are hubs. Kept only where [`HAS_CACHE`].
    pub(crate) fn most_vertices_with_edges(&self) -> u32 {
        self.pool.filled
    }

    fn note_weight(&mut self, weight: Scaled) {
        if HAS_CACHE {
            self.heaviest_ever = self.heaviest_ever.max(weight);
        }
    }

    /// The work that updates have taken so far.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn degree(&self, v: VertexId) -> u32 {
        match self.places[v].hub() {
            None => self.pool.block(self.places[v].block()).len as u32,
            Some(root) => self.hubs.len(root),
        }
    }

    /// Starts to load where the row of `v` lies.
    pub(crate) fn prefetch_place(&self, v: VertexId) {
        prefetch(&self.places, v.index());
    }

    /// Starts to load the beginning of the row of `v`.
    pub(crate) fn prefetch_row(&self, v: VertexId) {
        if HAS_CACHE {
            self.pool.prefetch(self.places[v].block());
        }
    }

    /// Starts to load what says how long the row of `v` is.
    #[cfg(feature = "entropy")]
    pub(crate) fn prefetch_degree(&self, v: VertexId) {
        self.pool.prefetch_lines(self.places[v].block(), 0..1);
    }

    /// The weight of the edge between `u` and `v`, if there is one. It looks in the shorter row.
    pub(crate) fn weight(&self, u: VertexId, v: VertexId) -> Option<Scaled> {
        let (u, v) = core::hint::select_unpredictable(self.degree(u) <= self.degree(v), (u, v), (v, u));
        self.weight_from(u, v)
    }

    /// As [`Self::weight`], but it reads only the row of `u`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn weight_from(&self, u: VertexId, v: VertexId) -> Option<Scaled> {
        self.find(u, v).map(|found| self.scale.lift(self.pool.arc(found.block, found.index).1))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn find(&self, u: VertexId, v: VertexId) -> Option<Found> {
        let (segment, block) = self.segment_for(u, v);
        let block = self.pool.block(block);
        self.pool.position(block, v).map(|index| Found { segment, block, index })
    }

    /// The segment of the row of `u` in which an arc to `v` belongs.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn segment_for(&self, u: VertexId, v: VertexId) -> (Segment, BlockId) {
        match self.places[u].hub() {
            None => (Holder::Vertex(u).into(), self.places[u].block()),
            Some(root) => self.hubs.leaf_for(root, v),
        }
    }

    /// Removes every edge, in time proportional to the number of vertices.
    pub(crate) fn clear(&mut self) {
        self.places.fill(Place::EMPTY);
        self.pool.clear();
        self.hubs.clear();
        (self.edge_count, self.heaviest_ever) = (0, 0);
    }
}
