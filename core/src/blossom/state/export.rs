//! Writing the duals out as a flat forest: the vertices, then the sets, each after the set around it.

use super::State;
use super::forest::{Label, NodeId};
use super::vertex::Tag;
use crate::base::ids::{Id, VertexId};
use crate::certificate::Certificate;

impl State<'_> {
    /// The entries that [`Self::export`] writes.
    pub(crate) fn node_count(&self) -> usize {
        self.vertices.len() + self.forest.set_count() as usize
    }

    /// Fills the first [`Self::node_count`] entries with each node's parent and scaled dual.
    pub(crate) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        let mut written = self.vertices.len();
        for v in VertexId::all(self.vertices.len() as u32) {
            dual[v.index()] = self.dual(v) as u64;
            if !self.vertices[v].tag.has(Tag::IN_SET) {
                parent[v.index()] = Certificate::NO_PARENT;
            } else if self.forest.base(self.forest.top(v)) == v {
                self.export_set(self.forest.top(v), parent, dual, &mut written);
            }
        }
    }

    /// Walks `top` depth first. The parents already written serve as the stack.
    fn export_set(&self, top: NodeId, parent: &mut [u32], dual: &mut [u64], written: &mut usize) {
        let (mut node, mut around) = (top, Certificate::NO_PARENT);
        loop {
            while self.forest.as_vertex(node).is_none() {
                let set = self.forest.set(node);
                let progress = match set.label {
                    Label::Outer => 2 * self.now,
                    Label::Inner => -2 * self.now,
                    Label::None => 0,
                };
                (parent[*written], dual[*written]) = (around, (set.dual + progress) as u64);
                (node, around) = (set.base_child, *written as u32);
                *written += 1;
            }
            parent[node.index()] = around;
            node = loop {
                if node == top {
                    return;
                }
                let set = self.forest.node(node).parent;
                match self.forest.next_before(node, self.forest.set(set).base_child) {
                    Some(next) => break next,
                    None => (node, around) = (set, parent[around as usize]),
                }
            };
        }
    }
}
