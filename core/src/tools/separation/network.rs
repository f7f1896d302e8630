//! An undirected flow network with integer capacities, whose maximum flows touch only what they need.
//!
//! The vertices are split into pieces. Each piece has a hub: one node that stands for the sink and for
//! everything outside the piece. The arcs at a vertex always add up to [`UNIT`].
//!
//! Flows are Dinic's, with two changes: a phase delivers to every sink that it has reached, not only the
//! nearest, and each phase looks a little further than the one before.

use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Id, PerVertex, Table, VertexId, typed_id};

typed_id! {
    /// A vertex, under its own number, or a hub, numbered after the vertices.
    NodeId
}

/// The capacity that stands for 1.
pub(super) const UNIT: u64 = 1 << 60;
const UNREACHED: u32 = u32::MAX;

/// An edge with a positive value.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) u: VertexId,
    pub(super) v: VertexId,
    pub(super) x: f64,
}

#[derive(Clone, Copy)]
struct Arc {
    head: NodeId,
    twin: u32,
    residual: u64,
}

#[derive(Clone, Copy)]
struct Node {
    start: u32,
    end: u32,
    /// The first arc that this phase has not used up.
    cursor: u32,
    depth: u32,
    /// The node that this one has been merged with, or itself.
    class: NodeId,
}

/// A node on the path of the depth-first search: what it was given to pass on, and what is left of that.
#[derive(Clone, Copy)]
struct Step {
    node: NodeId,
    given: u64,
    left: u64,
}

pub(super) struct Network<'a> {
    nodes: Table<'a, NodeId, Node>,
    arcs: ArenaVec<'a, Arc>,
    /// The arcs that carry flow, each listed under the lower index of its pair, and a flag for each.
    used: ArenaVec<'a, u32>,
    is_used: ArenaVec<'a, bool>,
    reached: ArenaVec<'a, NodeId>,
    path: ArenaVec<'a, Step>,
}

/// The most nodes for this many vertices: a piece that matters has at least three.
pub(super) fn node_count(vertices: u32) -> usize {
    scaled_len(vertices, 1, vertices / 3 + 1)
}

impl<'a> Network<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        let nodes = node_count(vertices);
        let arcs = arena.narrow(2 * (u64::from(vertices) + u64::from(max_edges))) as usize;
        let blank = Node { start: 0, end: 0, cursor: 0, depth: UNREACHED, class: NodeId::NONE };
        Self {
            nodes: arena.table(nodes, blank),
            arcs: arena.vec(arcs),
            used: arena.vec(arcs / 2),
            is_used: arena.vec(arcs),
            reached: arena.vec(nodes),
            path: arena.vec(nodes),
        }
    }

    /// Builds the network of `x / level`. A vertex whose hub is `NONE` is left out.
    pub(super) fn load(&mut self, entries: &[Entry], level: f64, hub: &PerVertex<'_, NodeId>) {
        let inner = entries.iter().filter(|e| hub[e.u] == hub[e.v] && hub[e.u] != NodeId::NONE);
        let inner = inner.map(|e| (NodeId::at(e.u.index()), NodeId::at(e.v.index()), e.x));
        let spokes = hub.iter().enumerate().filter_map(|(v, hub)| Some((NodeId::at(v), hub.some()?)));
        self.reached.clear();
        self.nodes.iter_mut().for_each(|node| node.end = 0);
        for (a, b) in spokes.clone().chain(inner.clone().map(|(a, b, _)| (a, b))) {
            self.nodes[a].end += 1;
            self.nodes[b].end += 1;
        }
        let mut start = 0;
        for (index, node) in self.nodes.iter_mut().enumerate() {
            let degree = node.end;
            *node = Node { start, end: start, cursor: start, depth: UNREACHED, class: NodeId::at(index) };
            start += degree;
        }
        self.arcs.resize(start as usize, Arc { head: NodeId::NONE, twin: 0, residual: 0 });
        self.is_used.resize(start as usize, false);
        // The arc to the hub comes first in each row, so that searches try it first.
        for (v, hub) in spokes.clone() {
            self.link(v, hub, 0);
        }
        for (a, b, x) in inner {
            self.link(a, b, (x / level * UNIT as f64) as u64);
        }
        for (v, _) in spokes {
            let Node { start, end, .. } = self.nodes[v];
            let row = &mut self.arcs[start as usize..end as usize];
            row[0].residual = row.iter().fold(UNIT, |rest, arc| rest.saturating_sub(arc.residual));
            let spoke = row[0];
            self.arcs[spoke.twin as usize].residual = spoke.residual;
        }
    }

    fn link(&mut self, a: NodeId, b: NodeId, residual: u64) {
        let (from_a, from_b) = (self.nodes[a].end, self.nodes[b].end);
        self.arcs[from_a as usize] = Arc { head: b, twin: from_b, residual };
        self.arcs[from_b as usize] = Arc { head: a, twin: from_a, residual };
        self.nodes[a].end += 1;
        self.nodes[b].end += 1;
    }

    /// Whether some cut lighter than [`UNIT`] separates `source` from `sink`.
    ///
    /// If so, [`Self::side`] is the source's side of the minimum cut nearest to it. If not, the source is
    /// merged into the sink, which shortens later flows and changes no light cut.
    pub(super) fn separate(&mut self, source: NodeId, sink: NodeId) -> bool {
        let (mut need, mut scanned) = (UNIT, 0);
        while need > 0 && self.layer(source, sink, &mut scanned) {
            need = self.push(source, sink, need);
        }
        while let Some(index) = self.used.pop() {
            let arc = self.arcs[index as usize];
            let capacity = (arc.residual + self.arcs[arc.twin as usize].residual) / 2;
            self.arcs[index as usize].residual = capacity;
            self.arcs[arc.twin as usize].residual = capacity;
            self.is_used[index as usize] = false;
        }
        if need == 0 {
            self.nodes[source].class = sink;
        }
        need > 0
    }

    /// The source's side of the cut that [`Self::separate`] has just found.
    pub(super) fn side(&self) -> &[NodeId] {
        &self.reached
    }

    pub(super) fn is_on_side(&self, node: NodeId) -> bool {
        self.nodes[node].depth != UNREACHED
    }

    /// Labels nodes by their distance from `source`, and tells whether the sink can be reached.
    fn layer(&mut self, source: NodeId, sink: NodeId, scanned: &mut u64) -> bool {
        while let Some(node) = self.reached.pop() {
            self.nodes[node].depth = UNREACHED;
        }
        let start = &mut self.nodes[source];
        (start.depth, start.cursor) = (0, start.start);
        self.reached.push(source);
        // Growing geometrically keeps the phases few where a long path leaks a little at every vertex.
        let enough = *scanned + *scanned / 4;
        let (mut next, mut found) = (0, false);
        while next < self.reached.len() && !(found && *scanned >= enough) {
            let Node { start, end, depth, .. } = self.nodes[self.reached[next]];
            for arc in self.arcs[start as usize..end as usize].iter().filter(|arc| arc.residual > 0) {
                let head = &mut self.nodes[arc.head];
                if head.class == sink {
                    found = true;
                } else if head.depth == UNREACHED {
                    (head.depth, head.cursor) = (depth + 1, head.start);
                    self.reached.push(arc.head);
                }
            }
            *scanned += u64::from(end - start);
            next += 1;
        }
        found
    }

    /// Sends a blocking flow of at most `need` down the layers, and returns what is still needed.
    fn push(&mut self, source: NodeId, sink: NodeId, need: u64) -> u64 {
        let mut step = Step { node: source, given: need, left: need };
        loop {
            let Node { cursor, end, depth, .. } = self.nodes[step.node];
            if step.left > 0 && cursor < end {
                let arc = self.arcs[cursor as usize];
                let (head, amount) = (self.nodes[arc.head], arc.residual.min(step.left));
                if amount > 0 && head.class == sink {
                    self.send(cursor, amount);
                    step.left -= amount;
                } else if amount > 0 && head.depth == depth + 1 && head.cursor < head.end {
                    self.path.push(step);
                    step = Step { node: arc.head, given: amount, left: amount };
                } else {
                    self.nodes[step.node].cursor += 1;
                }
                continue;
            }
            let Some(parent) = self.path.pop() else { return step.left };
            let sent = step.given - step.left;
            step = Step { left: parent.left - sent, ..parent };
            if sent > 0 {
                self.send(self.nodes[step.node].cursor, sent);
            }
        }
    }

    fn send(&mut self, index: u32, amount: u64) {
        let twin = self.arcs[index as usize].twin;
        self.arcs[index as usize].residual -= amount;
        self.arcs[twin as usize].residual += amount;
        let lower = index.min(twin);
        if !core::mem::replace(&mut self.is_used[lower as usize], true) {
            self.used.push(lower);
        }
    }
}
