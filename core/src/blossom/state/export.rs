//! Writing the duals out as a flat forest: the vertices, then the blossoms, each after the one around it.

use super::State;
use super::blossoms::NodeId;
use crate::base::ids::{Id, VertexId};
use crate::certificate::Certificate;

impl State<'_> {
    /// The entries that [`Self::export`] writes.
    pub(crate) fn node_count(&self) -> usize {
        self.vertices.len() + self.blossoms.count() as usize
    }

    /// Fills the first [`Self::node_count`] entries with each node's parent and scaled dual.
    pub(crate) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        let mut written = self.vertices.len();
        for v in VertexId::all(self.vertices.len() as u32) {
            dual[v.index()] = self.dual(v) as u64;
            if !self.is_nested(v) {
                parent[v.index()] = Certificate::NO_PARENT;
            } else if self.base(v) == v {
                self.export_blossom(self.top(v), parent, dual, &mut written);
            }
        }
    }

    /// Walks `top` depth first. The parents already written serve as the stack.
    fn export_blossom(&self, top: NodeId, parent: &mut [u32], dual: &mut [u64], written: &mut usize) {
        let (mut node, mut around) = (top, Certificate::NO_PARENT);
        loop {
            while self.blossoms.as_vertex(node).is_none() {
                let blossom = *self.blossoms.get(node);
                let rate = if node == top { self.blossoms.top(blossom.base).rate() } else { 0 };
                (parent[*written], dual[*written]) = (around, (blossom.dual - 2 * self.now * rate) as u64);
                (node, around) = (blossom.base_child, *written as u32);
                *written += 1;
            }
            parent[node.index()] = around;
            node = loop {
                if node == top {
                    return;
                }
                let blossom = self.blossoms.node(node).parent;
                match self.blossoms.next_before(node, self.blossoms.get(blossom).base_child) {
                    Some(next) => break next,
                    None => (node, around) = (blossom, parent[around as usize]),
                }
            };
        }
    }
}
