//! Checks of the graph's invariants, for tests and fuzz targets.

use super::pool::Block;
use super::rows::Holder;
use super::{Graph, Scaled};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;

impl Graph<'_> {
    /// Panics unless G1 to G3 hold.
    pub(crate) fn check_invariants(&self) {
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
        let mut reached = 0;
        for u in VertexId::all(self.vertex_count()) {
            let segments =
                core::iter::successors(Some(self.first_segment(u)), |&at| self.next_segment(at, Scaled::MIN));
            let arcs = segments.map(|segment| self.row(segment).targets.len()).sum::<usize>();
            assert_eq!(arcs, self.degree(u) as usize, "G3 at {u}");
            self.neighbours(u).for_each(|(v, weight)| {
                assert_eq!([self.weight_from(u, v), self.weight_from(v, u)], [Some(weight); 2], "G1 at {u}");
                reached += 1;
            });
        }
        assert_eq!([stored, reached], [2 * self.edge_count as usize; 2], "G2");
    }
}
