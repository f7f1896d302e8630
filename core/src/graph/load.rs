//! Filling a graph with many edges at once, in linear time.

use super::{Graph, Row, Scaled};
use crate::base::ids::VertexId;

impl Graph<'_> {
    /// Replaces all edges. They fit, and their ends are distinct vertices; `edges` is run twice.
    ///
    /// A pair that may stand twice must be looked for with [`Self::repeated_pair`] before any other use.
    pub(crate) fn load(&mut self, edges: impl Iterator<Item = (VertexId, VertexId, Scaled)> + Clone) {
        self.clear();
        for (u, v, _) in edges.clone() {
            self.rows[u].len += 1;
            self.rows[v].len += 1;
        }
        let mut start = 0;
        for v in VertexId::all(self.vertex_count()) {
            let degree = self.rows[v].len;
            if degree > 0 {
                self.rows[v] = Row { start, len: 0 };
                self.chain_last(v, degree);
                start += degree;
            }
        }
        self.edge_count = start / 2;
        debug_assert!(self.edge_count <= self.max_edges);
        self.resize_pool(start as usize);
        for (u, v, weight) in edges {
            self.append(u, v, weight);
        }
    }

    /// A pair of vertices that [`Self::load`] has just joined twice.
    pub(crate) fn repeated_pair(&mut self) -> Option<(VertexId, VertexId)> {
        // A fresh row is exactly full, so its capacity can hold a mark for a while and be restored.
        const MARK: u32 = 1 << 31;
        let mut repeated = None;
        'rows: for u in VertexId::all(self.vertex_count()) {
            for &v in &self.targets[self.rows[u].range()] {
                if core::mem::replace(&mut self.rooms[v].capacity, MARK | u.get()) == MARK | u.get() {
                    repeated = Some((u, v));
                    break 'rows;
                }
            }
        }
        for (room, row) in self.rooms.iter_mut().zip(self.rows.iter()) {
            room.capacity = row.len;
        }
        repeated
    }
}
