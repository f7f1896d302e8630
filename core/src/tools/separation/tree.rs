//! The Gomory-Hu tree of the cuts lighter than 1 (Appendix A.1).
//!
//! With each vertex's slack as an edge to a sink, an odd set is violated exactly when its cut is lighter
//! than 1, and if any is, one of the tree's cuts is too (Padberg and Rao).
//!
//! The tree grows from the sink. A vertex that can send a unit there lies in no light cut and joins the
//! sink. For any other, the flow stops at a minimum cut; these cuts are nested or disjoint, and the outermost
//! are the sink's subtrees. Gusfield's algorithm then runs in each such piece, with the rest contracted.

use super::network::{Entry, Network, NodeId, node_count};
use crate::base::arena::Arena;
use crate::base::ids::{Id, PerVertex, Table, VertexId};

/// A vertex's place in the tree.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// `NONE` below a hub, and for a vertex in no piece.
    pub(super) parent: VertexId,
    /// Whether the cut between the vertex's subtree and the rest is lighter than 1.
    pub(super) light: bool,
}

pub(super) struct CutTree<'a> {
    network: Network<'a>,
    /// The source whose cut holds the vertex, and later the hub of that piece.
    hub: PerVertex<'a, NodeId>,
    /// For a source, the size of its piece.
    size: Table<'a, NodeId, u32>,
    parent: Table<'a, NodeId, NodeId>,
    light: Table<'a, NodeId, bool>,
}

impl<'a> CutTree<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        Self {
            network: Network::carve(arena, vertices, max_edges),
            hub: arena.table(vertices as usize, NodeId::NONE),
            size: arena.table(vertices as usize, 0),
            parent: arena.table(node_count(vertices), NodeId::NONE),
            light: arena.table(vertices as usize, false),
        }
    }

    /// Builds the tree of `x / level`, which must load no vertex above 1.
    pub(super) fn build(&mut self, entries: &[Entry], level: f64) {
        self.hub.fill(NodeId::at(self.size.len()));
        self.network.load(entries, level, &self.hub);
        self.find_pieces();
        self.network.load(entries, level, &self.hub);
        self.parent.fill(NodeId::NONE);
        self.parent.iter_mut().zip(self.hub.iter()).for_each(|(parent, &hub)| *parent = hub);
        self.light.fill(false);
        for source in (0..self.hub.len()).map(NodeId::at) {
            if let Some(sink) = self.parent[source].some() {
                self.split(source, sink);
            }
        }
    }

    pub(super) fn link(&self, v: VertexId) -> Link {
        let node = NodeId::at(v.index());
        let parent = self.parent[node].index();
        let parent = if parent < self.hub.len() { VertexId::at(parent) } else { VertexId::NONE };
        Link { parent, light: self.light[node] }
    }

    /// Gives each piece that can hold an odd set a hub of its own, and every other vertex none.
    fn find_pieces(&mut self) {
        let vertices = self.hub.len();
        let sink = NodeId::at(vertices);
        for v in 0..vertices {
            if self.hub[VertexId::at(v)] == sink && self.network.separate(NodeId::at(v), sink) {
                for node in self.network.side() {
                    self.hub[VertexId::at(node.index())] = NodeId::at(v);
                }
            }
        }
        self.size.fill(0);
        for &source in self.hub.iter().filter(|&&source| source != sink) {
            self.size[source] += 1;
        }
        self.parent.fill(NodeId::NONE);
        for (hub, source) in (vertices..).zip((0..vertices).map(NodeId::at).filter(|&v| self.size[v] >= 3)) {
            self.parent[source] = NodeId::at(hub);
        }
        self.hub.iter_mut().for_each(|source| *source = self.parent[*source]);
    }

    /// One step of Gusfield's algorithm. Without a light cut, `source` stays a leaf of `sink`.
    fn split(&mut self, source: NodeId, sink: NodeId) {
        if !self.network.separate(source, sink) {
            return;
        }
        self.light[source] = true;
        for &node in self.network.side() {
            if node != source && self.parent[node] == sink {
                self.parent[node] = source;
            }
        }
        if let Some(above) = self.parent[sink].some().filter(|&above| self.network.is_on_side(above)) {
            self.parent[source] = above;
            self.parent[sink] = source;
        }
    }
}
