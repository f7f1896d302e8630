//! The local search for as long as it is short and meets no blossom, which most are.
//!
//! The tree lies on the stack, and in place of a heap of events each outer vertex keeps its two soonest edges. An inner
//! vertex has a dual so high that no scan picks it. Where this does not suffice, the duals keep the progress made, and
//! the full search starts from the same root.

use core::hint::select_unpredictable as select;

use super::LocalSearch;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arch::soonest::{MOST_EDGES, WEIGHT_LIMIT, soonest};
use crate::base::ids::VertexId;
use crate::blossom::state::State;
use crate::blossom::state::vertex::Tag;
use crate::blossom::tuning::{PREFETCHED_NEIGHBOURS, SHORT_TREE};
use crate::graph::{Graph, Row, Scaled};

/// By B3 no dual passes twice the limit, so no stored dual of an outer vertex passes four times.
const INNER_DUAL: Scaled = 8 * WEIGHT_LIMIT;

/// An edge from an outer vertex, and when it is tight. For an end in a blossom, that may be later.
#[derive(Clone, Copy)]
struct Edge {
    time: Scaled,
    to: VertexId,
}

/// An outer vertex and its mate, which is the root's own self.
#[derive(Clone, Copy)]
struct Node {
    outer: VertexId,
    inner: VertexId,
    /// The node from which `inner` was reached, and the dual that it would have had at time 0.
    parent: usize,
    inner_dual: Scaled,
    /// The second is the first again once that has been taken.
    next: [Edge; 2],
}

struct Tree<'t> {
    /// Apart from the rest, which can then stay in registers.
    nodes: &'t mut heapless::Vec<Node, SHORT_TREE>,
    now: Scaled,
    /// The soonest ending: this node's edge to a free vertex or, with none, the end of its dual.
    ending: (Edge, usize),
    work: u64,
}

/// The soonest edge of `u`, the next, and the soonest to a free vertex.
#[inline(always)]
fn scan(state: &State, graph: &Graph, u: VertexId, row: Row) -> [Edge; 3] {
    let vertices: &[_] = &state.vertices;
    soonest(graph.vectors(), state.edges(u, row), move |v| vertices[v as usize].as_neighbour())
        .map(|(time, place)| Edge { time, to: row.targets.get(place).map_or(u, |&v| v.into()) })
}

/// Whether there are short searches at this scale. Firmware spares the code.
pub(crate) fn is_possible(state: &State) -> bool {
    HAS_CACHE && state.scale.bonus() + state.scale.range() < WEIGHT_LIMIT
}

/// The vertex whose row a search is likely to read after that of `u`. It starts to load what else that step changes.
#[inline(always)]
pub(crate) fn likely_next(state: &State, graph: &Graph, u: VertexId) -> VertexId {
    let Some(row) =
        graph.plain_row(u).filter(|row| is_possible(state) && row.targets.len() <= 3 * PREFETCHED_NEIGHBOURS)
    else {
        return u;
    };
    let [first, second, free] = scan(state, graph, u, row);
    let to = select(state.vertices[u].mate == first.to, second.to, first.to);
    state.prefetch_gain(to);
    state.prefetch_pairing(free.to);
    state.vertices[to].mate.some().unwrap_or(u)
}

impl Tree<'_> {
    #[inline(always)]
    fn offer(&mut self, edge: Edge, node: usize) {
        let (best, at) = self.ending;
        let is_sooner = edge.time < best.time;
        let edge = Edge { time: edge.time.min(best.time), to: select(is_sooner, edge.to, best.to) };
        self.ending = (edge, select(is_sooner, node, at));
    }

    #[inline(always)]
    fn add(&mut self, state: &mut State, (inner, outer): (VertexId, VertexId), parent: usize) {
        let inner_dual = core::mem::replace(&mut state.vertices[inner].dual, INNER_DUAL) - self.now;
        let record = &mut state.vertices[outer];
        record.dual = self.now + if inner == outer { inner_dual } else { record.dual };
        record.tag.add(Tag::OUTER);
        let end = Edge { time: record.dual, to: VertexId::NONE };
        self.offer(end, self.nodes.len());
        let pushed = self.nodes.push(Node { outer, inner, parent, inner_dual, next: [end; 2] });
        debug_assert!(pushed.is_ok());
    }

    /// Takes the labels off, and fixes the duals at the present time.
    #[inline(always)]
    fn take_down(&self, state: &mut State) {
        for node in self.nodes.iter() {
            let dual = state.vertices[node.outer].dual - self.now;
            state.vertices[node.inner].dual = node.inner_dual + self.now;
            let record = &mut state.vertices[node.outer];
            (record.dual, record.tag) = (dual, Tag::PLAIN);
        }
        state.dual_total -= self.now as u128;
        state.tally.work += self.work + 2 * self.nodes.len() as u64;
    }

    /// Lets time pass up to `safe`, and takes the ending.
    #[inline(always)]
    fn end(&mut self, state: &mut State, safe: Scaled) {
        let (Edge { time, to: mate }, last) = self.ending;
        // The slack of a new pair must be even. So time steps back, or else the mate's dual goes up.
        let is_odd = mate != VertexId::NONE && (time - safe.min(time)) % 2 == 1;
        let now = safe.min(time) - Scaled::from(is_odd);
        let lift = (self.now - now).max(0);
        self.now = now + lift;
        self.take_down(state);
        state.tally.searches += 1;
        let weight =
            |state: &State, u: VertexId, v: VertexId| state.vertices[u].dual + state.vertices[v].dual;
        let (outer, mut node) = (self.nodes[last].outer, &self.nodes[last]);
        while node.inner != node.outer {
            let parent = &self.nodes[node.parent];
            state.pair(node.inner, parent.outer, weight(state, node.inner, parent.outer), 0);
            node = parent;
        }
        if mate == VertexId::NONE {
            state.free(outer);
            state.ledger.list(outer, time - now);
        } else {
            state.shift_dual(mate, lift);
            state.ledger.unlist(mate);
            state.pair(outer, mate, weight(state, outer, mate) - (time - now), time - now);
        }
    }
}

impl LocalSearch<'_, '_> {
    /// Searches from a free vertex in no blossom, on the terms that are set, and tells whether that is done.
    #[inline(always)]
    pub(super) fn run_short(&mut self, root: VertexId, work_limit: u64) -> bool {
        let (state, graph, terms) = (&mut *self.state, self.graph, &mut self.progress.terms);
        let ending = (Edge { time: Scaled::MAX, to: VertexId::NONE }, 0);
        let mut tree = Tree { nodes: &mut heapless::Vec::new(), now: 0, ending, work: 0 };
        let (mut pair, mut parent) = ((root, root), 0);
        let safe = 'search: loop {
            let index = tree.nodes.len();
            tree.add(state, pair, parent);
            if tree.now >= tree.ending.0.time - terms.tolerance {
                break Some(tree.now);
            } else if tree.work >= terms.budget {
                self.give_up_short(&mut tree, root);
                return true;
            }
            let Some(row) = graph
                .plain_row(pair.1)
                .filter(|row| row.targets.len() <= MOST_EDGES && !tree.nodes.is_full())
            else {
                break None;
            };
            let [first, second, free] = scan(state, graph, pair.1, row);
            state.prefetch_pairing(free.to);
            tree.nodes[index].next = [first, second];
            tree.work += 1 + row.targets.len() as u64;
            tree.offer(free, index);
            terms.relax();
            let edge = loop {
                let time;
                (time, parent) =
                    tree.nodes.iter().enumerate().fold((Scaled::MAX, 0), |best, (index, node)| {
                        select(node.next[0].time < best.0, (node.next[0].time, index), best)
                    });
                if time >= tree.ending.0.time - terms.tolerance {
                    break 'search Some(time.max(tree.now));
                }
                if state.tally.work + tree.work >= work_limit {
                    break 'search None;
                }
                let node = &mut tree.nodes[parent];
                let edge = node.next[0];
                node.next[0] = node.next[1];
                if state.vertices[edge.to].dual != INNER_DUAL {
                    break edge;
                }
                let row = graph.row(graph.first_segment(node.outer));
                let [first, second, _] = scan(state, graph, node.outer, row);
                node.next = [first, second];
                tree.work += row.targets.len() as u64;
            };
            let is_plain = |v: VertexId| state.vertices[v].tag.is_plain();
            let Some(mate) = state.mate(edge.to).filter(|_| is_plain(edge.to)) else { break None };
            graph.prefetch_row(mate);
            if !is_plain(mate) {
                break None;
            }
            let runner_up = state.mate(tree.nodes[parent].next[0].to).unwrap_or(mate);
            state.prefetch_vertex(graph, runner_up);
            state.prefetch_gain(edge.to);
            state.prefetch_pairing(mate);
            (pair, tree.now) = ((edge.to, mate), edge.time);
        };
        match safe {
            Some(safe) => tree.end(state, safe),
            None => tree.take_down(state),
        }
        safe.is_some()
    }

    /// Ends as the full search does when it gives up.
    #[inline(always)]
    fn give_up_short(&mut self, tree: &mut Tree, root: VertexId) {
        let Self { state, graph, progress, .. } = self;
        let (mut least, mut last) = (state.vertices[root].dual, 0);
        for (index, node) in tree.nodes.iter().enumerate() {
            let dual = state.vertices[node.outer].dual;
            if dual < least
                || dual == least && graph.degree(node.outer) > graph.degree(tree.nodes[last].outer)
            {
                (least, last) = (dual, index);
            }
        }
        progress.note_giving_up(state, tree.work, state.vertices[root].dual - least + tree.now);
        tree.ending = (Edge { time: least, to: VertexId::NONE }, last);
        tree.end(state, tree.now);
        self.demote(tree.nodes[last].outer);
    }
}
