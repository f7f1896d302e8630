//! A static solve with a worst-case bound: Proposition 6.2, the scaling algorithm of Duan and Pettie.
//!
//! The duals move in steps that halve from scale to scale, and weights are rounded down to the step. In each
//! round one depth-first pass from all free vertices (Gabow and Tarjan) flips a maximal set of augmenting
//! paths of eligible edges, which makes their edges ineligible. The next finds none, and its labels tell which
//! duals move by half a step. A pass takes `O(m + n log n)` time and there are `O(log(W) / eps)` of them.
//!
//! Our duals are theirs plus one step. So they cover every edge exactly, need no change between scales, and
//! keep the invariants of the state. A pair ends with a slack of at
//! most two of the steps at which it was made, and a free blossom with one last step.

use super::Share;
use super::state::State;
use super::state::vertex::Tag;
use super::trees::Trees;
use super::trees::events::Event;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled, Segment};

/// The gap ends under this many times the precision, as a share of the matching's weight.
const GAP_PER_PRECISION: u64 = 5;
/// Half a step must be even.
const FINEST_STEP: Scaled = 4;

/// The first step is the heaviest weight halved this often.
fn precision_bits(epsilon: Share) -> u32 {
    (epsilon.of(u64::MAX) / GAP_PER_PRECISION).leading_zeros() + 1
}

/// About the work of [`ScalingSearch::solve`] with weights up to `max_weight`.
pub(crate) fn scaling_work(graph: &Graph, max_weight: u64, epsilon: Share) -> u64 {
    let size = u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    let scales = u64::from(u64::BITS - max_weight.leading_zeros());
    (size * (scales / 2 + 1)).saturating_mul(1 << precision_bits(epsilon).min(63))
}

/// It has no events. Their heap is its stack: `turn` and `time` are the segment and the place that a vertex has come
/// to in its row. The number in an outer vertex's tag is the order in which it became outer.
pub(super) struct ScalingSearch<'s, 'a> {
    pub(super) state: &'s mut State<'a>,
    pub(super) trees: &'s mut Trees<'a>,
    pub(super) graph: &'s Graph<'s>,
}

impl ScalingSearch<'_, '_> {
    /// Solves the graph afresh to within `epsilon`, which is not 0, as far as the scale of the duals allows.
    pub(super) fn solve(&mut self, epsilon: Share) {
        let graph = self.graph;
        let heaviest =
            VertexId::all(graph.vertex_count()).filter_map(|v| graph.heaviest(v)).fold(0, Scaled::max);
        if heaviest == 0 {
            return self.state.restart(graph);
        }
        let mut range = (heaviest as u64).next_power_of_two() as Scaled;
        let mut step = (range >> precision_bits(epsilon).min(63)).max(FINEST_STEP);
        let mut free_dual = (range + step) / 2;
        self.state.restart_with(graph, |v| if graph.degree(v) == 0 { 0 } else { free_dual });
        (self.state.may_have_slack, self.trees.has_loose_edges) = (true, true);
        let searches = self.state.tally.searches;
        loop {
            let is_last = range <= self.state.scale.up(1) || step == FINEST_STEP;
            while free_dual > if is_last { step } else { range / 4 + step / 2 } {
                while self.pass(step) {
                    self.take_down(0);
                }
                self.take_down(step / 2);
                free_dual -= step / 2;
            }
            if is_last {
                break;
            }
            (range, step) = (range / 2, step / 2);
        }
        self.trees.abandon();
        self.state.tally.searches = searches;
        self.draw_up_ledger();
    }

    /// Grows a tree from every free vertex, and tells whether any path was flipped.
    fn pass(&mut self, step: Scaled) -> bool {
        let (mut flipped, mut order) = (false, 0);
        for root in VertexId::all(self.graph.vertex_count()) {
            if self.state.mate(root).is_none() && self.graph.degree(root) > 0 && !self.is_labelled(root) {
                self.trees.start_ring(self.state, root);
                flipped |= self.search_depth_first(step, &mut order);
                self.trees.events.abandon();
            }
        }
        flipped
    }

    /// Works off the outer vertices as a stack, until one of them reaches a free vertex.
    fn search_depth_first(&mut self, step: Scaled, order: &mut u32) -> bool {
        loop {
            let Self { state, trees, graph } = self;
            while let Some(vertex) = trees.take_unscanned() {
                state.vertices[vertex].tag.set_number(Some(*order));
                *order += 1;
                trees.events.heap.push(Event {
                    time: 0,
                    vertex,
                    from: vertex,
                    turn: graph.first_segment(vertex).0,
                });
            }
            let Some(top) = trees.events.heap.last_mut() else { return false };
            let (u, segment, place) = (top.vertex, Segment(top.turn), top.time as usize);
            let row = graph.row(segment);
            if let Some(&v) = row.targets.get(place) {
                top.time += 1;
                state.tally.work += 1;
                let (v, weight) = (v.into(), state.scale.lift(row.gain(place)));
                let is_eligible = state.slack(u, v, weight & -step) == step && state.vertices[u].mate != v;
                if is_eligible && self.follow(u, v, weight, step) {
                    return true;
                }
            } else if let Some(Segment(next)) = graph.next_segment(segment, Scaled::MIN) {
                (top.turn, top.time) = (next, 0);
            } else {
                trees.events.heap.pop();
            }
        }
    }

    /// Follows an eligible edge from the outer vertex `u`, and tells whether it completed a path.
    fn follow(&mut self, u: VertexId, v: VertexId, weight: Scaled, step: Scaled) -> bool {
        let is_labelled = self.is_labelled(v);
        let Self { state, trees, graph } = self;
        let base = state.base(v);
        if is_labelled {
            // An outer node that was labelled after that of `u` lies below it in the tree.
            let (own_base, tag) = (state.base(u), state.vertices[base].tag);
            if tag.has(Tag::OUTER) && tag.number() > state.vertices[own_base].tag.number() {
                trees.shrink(state, graph, [u, v], own_base);
            }
            return false;
        }
        trees.label_inner(state, v, u);
        let Some(mate) = state.mate(base) else {
            trees.flip_path(state, graph, u);
            state.take_base(graph, v);
            state.pair(u, v, weight, state.slack(u, v, weight));
            return true;
        };
        let excess = state.slack(base, mate, state.mate_weight(base) & -step) - 2 * step;
        if excess >= 0 && excess & (step - 1) == 0 {
            trees.label_outer(state, mate);
        }
        false
    }

    fn is_labelled(&self, v: VertexId) -> bool {
        self.state.vertices[v].tag.has(Tag::OUTER | Tag::INNER)
            || self.state.is_nested(v) && self.state.blossoms.top(v).is_labelled()
    }

    /// Lets `time` pass, and takes every label off. Not every inner node has an outer mate here.
    fn take_down(&mut self, time: Scaled) {
        let Self { state, trees, graph } = self;
        state.now = time;
        for v in VertexId::all(graph.vertex_count()) {
            let tag = state.vertices[v].tag;
            state.vertices[v].tag.remove(!Tag::NESTED);
            let rate = Scaled::from(tag.has(Tag::INNER)) - Scaled::from(tag.has(Tag::OUTER));
            state.vertices[v].dual += time * rate;
            // The bound moves with each node as with one vertex.
            let rate = if state.is_nested(v) { state.blossoms.top(v).rate() } else { rate };
            state.dual_total = state.dual_total.wrapping_add_signed((time * rate).into());
            if state.is_nested(v) {
                trees.retire_blossom(state, v, false);
            }
        }
        (state.now, state.tree_count) = (0, 0);
        state.tally.work += u64::from(graph.vertex_count());
        state.split_idle_blossoms();
    }

    /// Lowers the free vertices as far as their edges allow, and lists the gap anew.
    fn draw_up_ledger(&mut self) {
        let Self { state, graph, .. } = self;
        state.ledger.clear();
        for v in VertexId::all(graph.vertex_count()) {
            let gap = match state.mate(v) {
                Some(mate) if v > mate => continue,
                Some(mate) if state.share_blossom(v, mate) => state.blossoms.top(v).link_slack,
                Some(mate) => state.slack(v, mate, state.mate_weight(v)),
                None if state.is_nested(v) => state.dual(v),
                None => {
                    let needed =
                        graph.neighbours(v).map(|(u, weight)| weight - state.dual(u)).fold(0, Scaled::max);
                    state.shift_dual(v, needed - state.dual(v));
                    needed
                }
            };
            state.ledger.list(v, gap);
        }
        state.tally.work += u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    }
}
