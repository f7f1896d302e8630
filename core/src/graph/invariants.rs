//! Checks of the graph's invariants, for tests and fuzz targets.

use super::pool::Block;
use super::rows::Holder;
use super::{Graph, Scaled};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;

impl Graph<'_> {
    /// Panics unless G1 to G3 hold.
    pub(crate) fn check_invariants(&self, is_stale: impl Fn(VertexId, VertexId) -> bool) {
        let mut stored = 0;
        for block in self.pool.blocks() {
            let (segment, Block { len, capacity, .. }) = (self.pool.segment(block), self.pool.block(block));
            assert!(self.block_of(segment) == block && len <= capacity, "G2 at {segment:?}");
            if let Holder::Leaf(leaf) = segment.holder() {
                self.check_leaf(leaf);
            }
            stored += len;
        }
        let filled = self.pool.blocks().filter(|&block| self.pool.block(block).len > 0).count();
        assert!(!HAS_CACHE || filled == self.pool.filled as usize, "the blocks with arcs are miscounted");
        let (mut reached, mut live) = (0, 0);
        for u in VertexId::all(self.vertex_count()) {
            let segments =
                core::iter::successors(Some(self.first_segment(u)), |&at| self.next_segment(at, Scaled::MIN));
            let arcs = segments.map(|segment| self.row(segment).targets.len()).sum::<usize>();
            assert_eq!(arcs, self.degree(u) as usize, "G3 at {u}");
            self.neighbours(u).for_each(|(v, weight)| {
                let twin = self.weight_from(v, u).filter(|_| !is_stale(v, u));
                let expected = [Some(weight), Some(weight).filter(|_| !is_stale(u, v))];
                assert_eq!([self.weight_from(u, v), twin], expected, "G1 at {u}");
                (reached, live) = (reached + 1, live + u32::from(twin.is_some()));
            });
        }
        assert_eq!((reached, live), (stored, 2 * self.edge_count), "G2");
    }
}
