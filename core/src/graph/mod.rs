//! A changing simple graph, stored as one contiguous row of arcs for each vertex.
//!
//! Between calls:
//! - G1: an edge is two arcs, one in the row of each end, of equal weight, and each names the other as its twin.
//! - G2: rows do not overlap, and those with any room are chained in the order of their addresses.
//!
//! Finding an edge scans the shorter of its two rows, 16 targets at a time. Removing one takes constant
//! time, and adding one constant amortised time (see `pool`). An edge takes 48 bytes, spare room included.

mod load;
mod pool;
mod scale;

pub(crate) use scale::{Scale, Scaled};

use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::base::ids::{Id, PerVertex, VertexId, typed_id};
use pool::Room;

typed_id! {
    /// An arc's place in the pool. Any change to the graph may move it.
    ArcId
}

/// What is stored of an arc beside its target.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(crate) struct Arc {
    pub(crate) weight: Scaled,
    twin: ArcId,
}

impl Arc {
    const VACANT: Self = Self { weight: 0, twin: ArcId::NONE };
}

#[derive(Clone, Copy)]
struct Row {
    start: u32,
    len: u32,
}

impl Row {
    const EMPTY: Self = Self { start: 0, len: 0 };

    #[inline]
    fn range(self) -> core::ops::Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

pub(crate) struct Graph<'a> {
    rows: PerVertex<'a, Row>,
    rooms: PerVertex<'a, Room>,
    /// The ends of the chain of rows.
    first: VertexId,
    last: VertexId,
    targets: ArenaVec<'a, VertexId>,
    arcs: ArenaVec<'a, Arc>,
    edge_count: u32,
    max_edges: u32,
}

impl<'a> Graph<'a> {
    pub(crate) fn carve(
        arena: &mut Arena<'a>,
        vertices: u32,
        max_edges: u32,
        _: Scale,
    ) -> Result<Self, ArenaError> {
        let pool = scaled_len(max_edges, 3, vertices.min(max_edges) + pool::RESERVE)?;
        Ok(Self {
            rows: arena.table(vertices as usize, Row::EMPTY)?,
            rooms: arena.table(vertices as usize, Room::NONE)?,
            first: VertexId::NONE,
            last: VertexId::NONE,
            targets: arena.vec(pool)?,
            arcs: arena.vec(pool)?,
            edge_count: 0,
            max_edges,
        })
    }

    #[inline]
    pub(crate) fn vertex_count(&self) -> u32 {
        self.rows.len() as u32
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
    pub(crate) fn degree(&self, v: VertexId) -> u32 {
        self.rows[v].len
    }

    /// The neighbours of `v`, and the arcs to them in the same order.
    #[inline]
    pub(crate) fn row(&self, v: VertexId) -> (&[VertexId], &[Arc]) {
        let row = self.rows[v];
        (&self.targets[row.range()], &self.arcs[row.range()])
    }

    /// Starts to load where the row of `v` lies.
    #[inline]
    pub(crate) fn prefetch_extent(&self, v: VertexId) {
        prefetch(&self.rows, v.index());
    }

    /// Starts to load the beginning of the row of `v`.
    #[inline]
    pub(crate) fn prefetch_row(&self, v: VertexId) {
        let Row { start, len } = self.rows[v];
        let (first, last) = (start as usize, start as usize + (len as usize).clamp(1, 11) - 1);
        for place in [first, last] {
            prefetch(&self.targets, place);
            prefetch(&self.arcs, place);
        }
        prefetch(&self.arcs, first.midpoint(last));
    }

    /// The neighbours of `v` with the weights of the edges to them.
    #[inline]
    pub(crate) fn neighbours(&self, v: VertexId) -> impl ExactSizeIterator<Item = (VertexId, Scaled)> {
        let (targets, arcs) = self.row(v);
        targets.iter().zip(arcs).map(|(&target, arc)| (target, arc.weight))
    }

    /// Every edge once, the smaller end first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (VertexId, VertexId, Scaled)> {
        VertexId::all(self.vertex_count())
            .flat_map(move |u| self.neighbours(u).filter(move |&(v, _)| u < v).map(move |(v, w)| (u, v, w)))
    }

    /// One of the two arcs between `u` and `v`.
    #[inline]
    fn find(&self, u: VertexId, v: VertexId) -> Option<ArcId> {
        self.prefetch_row(u);
        self.prefetch_row(v);
        let (of_u, of_v) = (self.rows[u], self.rows[v]);
        let (row, wanted) = if of_u.len <= of_v.len { (of_u, v) } else { (of_v, u) };
        position(&self.targets[row.range()], wanted).map(|offset| ArcId::at(row.start as usize + offset))
    }

    /// The weight of the edge between `u` and `v`, if there is one.
    #[inline]
    pub(crate) fn weight(&self, u: VertexId, v: VertexId) -> Option<Scaled> {
        self.find(u, v).map(|arc| self.arcs[arc.index()].weight)
    }

    /// Up to `count` neighbours of `v` that are stored side by side. `choice` is any number, and picks which.
    #[cfg(feature = "entropy")]
    pub(crate) fn some_neighbours(
        &self,
        v: VertexId,
        count: usize,
        choice: u64,
    ) -> impl Iterator<Item = (VertexId, Scaled)> {
        let starts = (self.degree(v) as usize).saturating_sub(count) + 1;
        self.neighbours(v).skip((choice % starts as u64) as usize).take(count)
    }

    /// Adds an edge that is not there, to a graph that is not full.
    pub(crate) fn add(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        debug_assert!(u != v && !self.is_full());
        self.make_room(u, v);
        self.append(u, v, weight);
        self.edge_count += 1;
    }

    /// Writes both arcs of an edge at the ends of their rows, which have room.
    #[inline]
    fn append(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        let (at_u, at_v) = (self.rows[u].range().end, self.rows[v].range().end);
        self.rows[u].len += 1;
        self.rows[v].len += 1;
        self.targets[at_u] = v;
        self.targets[at_v] = u;
        self.arcs[at_u] = Arc { weight, twin: ArcId::at(at_v) };
        self.arcs[at_v] = Arc { weight, twin: ArcId::at(at_u) };
    }

    /// Removes the edge between `u` and `v`, and tells whether it was there.
    #[inline]
    pub(crate) fn remove(&mut self, u: VertexId, v: VertexId) -> bool {
        let Some(arc) = self.find(u, v) else { return false };
        let twin = self.arcs[arc.index()].twin;
        let (at_u, at_v) = if self.targets[arc.index()] == v { (arc, twin) } else { (twin, arc) };
        self.close_gap(u, at_u);
        self.close_gap(v, at_v);
        self.edge_count -= 1;
        true
    }

    /// Shortens the row of `v` by moving its last arc over `gap`.
    #[inline]
    fn close_gap(&mut self, v: VertexId, gap: ArcId) {
        self.rows[v].len -= 1;
        let last = self.rows[v].range().end;
        if last != gap.index() {
            self.move_arc(last, gap.index());
        }
    }

    #[inline]
    fn move_arc(&mut self, from: usize, to: usize) {
        let arc = self.arcs[from];
        self.targets[to] = self.targets[from];
        self.arcs[to] = arc;
        self.arcs[arc.twin.index()].twin = ArcId::at(to);
    }

    /// Removes one edge at `v`, if it has any, and returns its other end.
    pub(crate) fn remove_any(&mut self, v: VertexId) -> Option<VertexId> {
        let at = self.rows[v].range().next_back()?;
        let other = self.targets[at];
        self.close_gap(other, self.arcs[at].twin);
        self.rows[v].len -= 1;
        self.edge_count -= 1;
        Some(other)
    }

    /// Panics unless G1 and G2 hold.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn check_invariants(&self) {
        let (mut end, mut arcs) = (0, 0);
        for v in core::iter::successors(self.first.some(), |&v| self.rooms[v].after.some()) {
            let row = self.rows[v];
            assert!(row.start >= end && row.len <= self.rooms[v].capacity, "G2 at {v}");
            (end, arcs) = (row.start + self.rooms[v].capacity, arcs + row.len);
            for at in row.range() {
                let (Arc { weight, twin }, back) = (self.arcs[at], self.arcs[self.arcs[at].twin.index()]);
                assert!(self.rows[self.targets[at]].range().contains(&twin.index()), "G1 at {v}");
                assert_eq!((self.targets[twin.index()], back.weight, back.twin), (v, weight, ArcId::at(at)));
            }
        }
        assert_eq!(arcs, 2 * self.edge_count);
    }

    /// Removes every edge, in time proportional to the number of vertices.
    pub(crate) fn clear(&mut self) {
        self.rows.fill(Row::EMPTY);
        self.rooms.fill(Room::NONE);
        (self.first, self.last) = (VertexId::NONE, VertexId::NONE);
        self.resize_pool(0);
        self.edge_count = 0;
    }
}

/// Starts to load those of `places` that a row has.
#[inline]
pub(crate) fn prefetch_arcs(targets: &[VertexId], arcs: &[Arc], places: core::ops::Range<usize>) {
    const LINE_BYTES: usize = 64;
    let places = places.start..places.end.min(targets.len());
    places.clone().step_by(LINE_BYTES / size_of::<VertexId>()).for_each(|place| prefetch(targets, place));
    places.step_by(LINE_BYTES / size_of::<Arc>()).for_each(|place| prefetch(arcs, place));
}

/// Where `wanted` stands in `targets`. The test of a whole chunk compiles to vector compares.
#[inline]
fn position(targets: &[VertexId], wanted: VertexId) -> Option<usize> {
    const CHUNK: usize = 16;
    let mut skipped = 0;
    for chunk in targets.as_chunks::<CHUNK>().0 {
        if chunk.iter().fold(false, |seen, &target| seen | (target == wanted)) {
            break;
        }
        skipped += CHUNK;
    }
    targets[skipped..].iter().position(|&target| target == wanted).map(|offset| skipped + offset)
}
