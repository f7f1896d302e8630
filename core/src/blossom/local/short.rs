//! The local search for as long as it is short and meets no blossom, which most are.
//!
//! The tree lies on the stack, and in place of a heap of events each outer vertex keeps its two soonest edges. An inner
//! vertex has a dual so high that no scan picks it. Where this does not suffice, the duals keep the progress made, and
//! the full search starts from the same root.

use core::hint::select_unpredictable as select;

use super::LocalSearch;
use super::effort::Terms;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arch::soonest::{MOST_EDGES, WEIGHT_LIMIT, soonest};
use crate::base::ids::VertexId;
use crate::blossom::state::State;
use crate::blossom::state::vertex::Tag;
use crate::blossom::tuning::{
    HIGH_DEGREE, PREFETCHED_NEIGHBOURS, SHORT_ROW, SHORT_TREE, SHORT_WORK, TIED_ROWS,
};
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

/// The soonest edge of `u` in a part of its row, the next, and the soonest to a free vertex.
#[inline(always)]
fn scan_part(state: &State, graph: &Graph, u: VertexId, part: Row) -> [Edge; 3] {
    let vertices: &[_] = &state.vertices;
    soonest(graph.vectors(), state.edges(u, part), move |v| vertices[v as usize].as_neighbour())
        .map(|(time, place)| Edge { time, to: part.targets.get(place).map_or(u, |&v| v.into()) })
}

/// As [`scan_part`] for a whole row, and the edges read. It may stop once it has a free vertex by the time `enough`,
/// and then gives no time for the first edge.
#[inline(always)]
fn scan(state: &State, graph: &Graph, u: VertexId, row: Row, enough: Scaled) -> ([Edge; 3], usize) {
    if row.targets.len() <= MOST_EDGES {
        (scan_part(state, graph, u, row), row.targets.len())
    } else {
        scan_long(state, graph, u, row, enough)
    }
}

#[inline(never)]
fn scan_long(state: &State, graph: &Graph, u: VertexId, row: Row, enough: Scaled) -> ([Edge; 3], usize) {
    let sooner = |a: Edge, b: Edge| if b.time < a.time { [b, a] } else { [a, b] };
    let mut read = MOST_EDGES;
    let [mut first, mut second, mut free] = scan_part(state, graph, u, row.part(0, read));
    while read < row.targets.len() {
        if free.time <= enough {
            first.time = Scaled::MIN;
            break;
        }
        let part = row.part(read, MOST_EDGES);
        let [a, b, c] = scan_part(state, graph, u, part);
        let [best, other] = sooner(first, a);
        (first, second, free) = (best, sooner(sooner(second, b)[0], other)[0], sooner(free, c)[0]);
        read += part.targets.len();
    }
    ([first, second, free], read)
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
    let [first, second, free] = scan_part(state, graph, u, row);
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

/// Why a tree has stopped growing.
enum Stop {
    /// Its ending is good enough, and time may pass up to this.
    Ends(Scaled),
    OverBudget,
    /// It has come to an odd cycle or a blossom.
    AtBlossom,
    /// It has come to a very long row or to ties, has grown too large, or must pause.
    Outgrown,
}

impl Tree<'_> {
    /// Grows the tree from `root`, and stops at the latest when the tally of work would reach `work_limit`.
    #[inline(always)]
    fn grow(
        &mut self,
        state: &mut State,
        graph: &Graph,
        root: VertexId,
        terms: &mut Terms,
        work_limit: u64,
    ) -> Stop {
        let (mut pair, mut parent) = ((root, root), 0);
        loop {
            let index = self.nodes.len();
            self.add(state, pair, parent);
            if self.now >= self.ending.0.time - terms.tolerance {
                return Stop::Ends(self.now);
            } else if self.work >= terms.budget {
                return Stop::OverBudget;
            }
            let Some(row) = graph.plain_row(pair.1).filter(|row| {
                row.targets.len() <= SHORT_ROW && self.work < SHORT_WORK && !self.nodes.is_full()
            }) else {
                return Stop::Outgrown;
            };
            let ([first, second, free], read) = scan(state, graph, pair.1, row, self.now + terms.tolerance);
            state.prefetch_pairing(free.to);
            self.nodes[index].next = [first, second];
            self.work += 1 + read as u64;
            self.offer(free, index);
            terms.relax();
            let edge = loop {
                let time;
                (time, parent) = self.soonest();
                if time.max(self.now) >= self.ending.0.time - terms.tolerance {
                    return Stop::Ends(time.max(self.now));
                } else if state.tally.work + self.work >= work_limit {
                    return Stop::Outgrown;
                } else if let Some(edge) = self.take_edge(state, graph, parent) {
                    break edge;
                }
            };
            if index >= TIED_ROWS && read >= HIGH_DEGREE as usize && first.time == second.time {
                return Stop::Outgrown;
            }
            self.now = self.now.max(edge.time);
            let is_plain = |v: VertexId| state.vertices[v].tag.is_plain();
            let Some(mate) = state.mate(edge.to).filter(|_| is_plain(edge.to)) else {
                return Stop::AtBlossom;
            };
            graph.prefetch_row(mate);
            if !is_plain(mate) {
                return Stop::AtBlossom;
            }
            let runner_up = state.mate(self.nodes[parent].next[0].to).unwrap_or(mate);
            state.prefetch_vertex(graph, runner_up);
            state.prefetch_gain(edge.to);
            state.prefetch_pairing(mate);
            pair = (edge.to, mate);
        }
    }

    /// The time of the soonest edge, and its node.
    #[inline(always)]
    fn soonest(&self) -> (Scaled, usize) {
        self.nodes.iter().enumerate().fold((Scaled::MAX, 0), |best, (index, node)| {
            select(node.next[0].time < best.0, (node.next[0].time, index), best)
        })
    }

    /// Takes the soonest edge of a node. If that leads to an inner vertex, it scans the row again instead.
    #[inline(always)]
    fn take_edge(&mut self, state: &State, graph: &Graph, index: usize) -> Option<Edge> {
        let node = &mut self.nodes[index];
        let edge = node.next[0];
        node.next[0] = node.next[1];
        if state.vertices[edge.to].dual != INNER_DUAL {
            return Some(edge);
        }
        let row = graph.row(graph.first_segment(node.outer));
        let ([first, second, _], read) = scan(state, graph, node.outer, row, Scaled::MIN);
        node.next = [first, second];
        self.work += read as u64;
        None
    }

    /// The least stored dual of an outer vertex, and of the nodes that have it, one with the most edges.
    #[inline(always)]
    fn least(&self, state: &State, graph: &Graph) -> (Scaled, usize) {
        let degree = |index: usize| graph.degree(self.nodes[index].outer);
        self.nodes.iter().enumerate().fold((Scaled::MAX, 0), |(least, best), (index, node)| {
            let dual = state.vertices[node.outer].dual;
            if dual < least || dual == least && degree(index) > degree(best) {
                (dual, index)
            } else {
                (least, best)
            }
        })
    }
}

impl LocalSearch<'_, '_> {
    /// Searches from a free vertex in no blossom, on the terms that are set, and tells whether that is done.
    #[inline(always)]
    pub(super) fn run_short(&mut self, root: VertexId, work_limit: u64) -> bool {
        let Self { state, graph, progress, .. } = self;
        let ending = (Edge { time: Scaled::MAX, to: VertexId::NONE }, 0);
        let mut tree = Tree { nodes: &mut heapless::Vec::new(), now: 0, ending, work: 0 };
        let stop = tree.grow(state, graph, root, &mut progress.terms, work_limit);
        if let Stop::Ends(safe) = stop {
            tree.end(state, safe);
            return true;
        }
        let (least, last) = tree.least(state, graph);
        let gain = state.vertices[root].dual - least + tree.now;
        if matches!(stop, Stop::OverBudget)
            || matches!(stop, Stop::AtBlossom) && gain > progress.terms.gain_enough
        {
            progress.note_giving_up(state, tree.work, gain);
            tree.ending = (Edge { time: least, to: VertexId::NONE }, last);
            tree.end(state, tree.now);
            self.demote(tree.nodes[last].outer);
            return true;
        }
        tree.take_down(state);
        false
    }
}
