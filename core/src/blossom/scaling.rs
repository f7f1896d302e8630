//! A static solve with a worst-case bound: Proposition 6.2, the scaling algorithm of Duan and Pettie.
//!
//! The duals move in steps that halve from scale to scale, and weights are rounded down to the step. In each
//! round one depth-first pass from all free vertices (Gabow and Tarjan) flips a maximal set of augmenting
//! paths of eligible edges, which makes their edges ineligible. The next finds none, and its labels tell which
//! duals move by half a step. A pass takes `O(m + n log n)` time and there are `O(log(W) / eps)` of them.
//!
//! Our duals are theirs plus one step. So they cover every edge exactly, need no change between scales, and
//! keep the invariants of the local search, whose forest and tree this uses. A pair ends with a slack of at
//! most two of the steps at which it was made, and a free blossom with one last step.

use super::Share;
use super::tree::Tree;
use crate::base::ids::VertexId;
use crate::blossom::events::Visit;
use crate::blossom::state::State;
use crate::blossom::state::forest::Label;
use crate::blossom::state::vertex::Tag;
use crate::graph::{Graph, Scaled};

/// The gap ends under this many times the precision, as a share of the matching's weight.
const GAP_PER_PRECISION: u64 = 5;
/// Half a step must be even.
const FINEST_STEP: Scaled = 4;

/// The first step is the heaviest weight halved this often.
#[inline]
fn precision_bits(epsilon: Share) -> u32 {
    (epsilon.of(u64::MAX) / GAP_PER_PRECISION).leading_zeros() + 1
}

/// About the work of [`Tree::solve_by_scaling`] with weights up to `max_weight`.
#[inline]
pub(crate) fn scaling_work(graph: &Graph, max_weight: u64, epsilon: Share) -> u64 {
    let size = u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    let scales = u64::from(u64::BITS - max_weight.leading_zeros());
    (size * (scales / 2 + 1)).saturating_mul(1 << precision_bits(epsilon).min(63))
}

impl Tree<'_> {
    /// Solves `graph` afresh to within `epsilon`, which is not 0, as far as the scale of the duals allows.
    #[cold]
    pub(crate) fn solve_by_scaling(&mut self, state: &mut State, graph: &Graph, epsilon: Share) {
        let Some(heaviest) = graph.edges().map(|(_, _, weight)| weight).max() else {
            return state.restart(graph);
        };
        let mut range = (heaviest as u64).next_power_of_two() as Scaled;
        let mut step = (range >> precision_bits(epsilon).min(63)).max(FINEST_STEP);
        let mut free_dual = (range + step) / 2;
        state.restart_with(graph, |v| if graph.degree(v) == 0 { 0 } else { free_dual });
        loop {
            let is_last = range <= state.scale.up(1) || step == FINEST_STEP;
            while free_dual > if is_last { step } else { range / 4 + step / 2 } {
                self.scaling_round(state, graph, step);
                free_dual -= step / 2;
            }
            if is_last {
                break;
            }
            (range, step) = (range / 2, step / 2);
        }
        self.recount(state, graph);
    }

    fn scaling_round(&mut self, state: &mut State, graph: &Graph, step: Scaled) {
        let mut passes = 1;
        while self.scaling_pass(state, graph, step) {
            self.take_down(state);
            passes += 1;
        }
        debug_assert!(passes <= 2, "the first pass flips a maximal set of paths");
        state.now = step / 2;
        self.take_down(state);
    }

    /// Grows a tree from every free vertex, and tells whether any path was flipped.
    fn scaling_pass(&mut self, state: &mut State, graph: &Graph, step: Scaled) -> bool {
        let mut flipped = false;
        state.tally.work += u64::from(graph.vertex_count());
        for root in VertexId::all(graph.vertex_count()) {
            if state.vertices[root].is_free() && graph.degree(root) > 0 && !self.is_labelled(state, root) {
                self.label_outer(state, state.top(root));
                flipped |= self.search_depth_first(state, graph, step);
                self.outers.clear();
            }
        }
        flipped
    }

    /// Works off the outer vertices as a stack, until one of them reaches a free vertex.
    fn search_depth_first(&mut self, state: &mut State, graph: &Graph, step: Scaled) -> bool {
        while let Some(&u) = self.outers.last() {
            // An outer vertex has no other use for `reach` here, so it counts the arcs scanned.
            let visit = self.visit(state, u);
            let reach = self.events[visit].reach;
            let scanned = if reach == Visit::NO_EDGE { 0 } else { reach as usize };
            let (targets, arcs) = graph.row(u);
            let Some(&v) = targets.get(scanned) else {
                self.outers.pop();
                continue;
            };
            self.events[visit].reach = scanned as Scaled + 1;
            state.tally.work += 1;
            let weight = arcs[scanned].weight;
            let is_eligible = state.slack(u, v, weight & -step) == step && state.vertices[u].mate != v;
            if is_eligible && self.follow(state, u, v, weight, step) {
                return true;
            }
        }
        false
    }

    /// Follows an eligible edge from the outer vertex `u`, and tells whether it completed a path.
    fn follow(&mut self, state: &mut State, u: VertexId, v: VertexId, weight: Scaled, step: Scaled) -> bool {
        let top = state.top(v);
        let base = state.forest.base(top);
        if self.is_labelled(state, v) {
            // An outer node that was labelled after that of `u` lies below it in the tree.
            let own_base = state.forest.base(state.top(u));
            if state.vertices[v].tag.has(Tag::OUTER) && self.visit(state, base) > self.visit(state, own_base)
            {
                self.shrink_blossom(state, u, v, weight);
            }
            return false;
        }
        self.label_inner(state, top, v, u, weight);
        let Some(mate) = state.vertices[base].mate.some() else {
            self.flip_path(state, u);
            state.take_base(v);
            state.pair(u, v, weight, state.slack(u, v, weight));
            return true;
        };
        let excess = state.slack(base, mate, state.mate_weights[base] & -step) - 2 * step;
        if excess >= 0 && excess & (step - 1) == 0 {
            self.label_outer(state, state.top(mate));
        }
        false
    }

    fn is_labelled(&self, state: &State, v: VertexId) -> bool {
        let tag = state.vertices[v].tag;
        tag.has(Tag::OUTER | Tag::INNER)
            || tag.has(Tag::IN_SET) && state.forest.set(state.forest.top(v)).label != Label::None
    }

    /// Lowers the free vertices as far as their edges allow, and draws up the ledger and the total anew.
    fn recount(&mut self, state: &mut State, graph: &Graph) {
        state.ledger.clear();
        state.dual_total = 0;
        for v in VertexId::all(graph.vertex_count()) {
            let (weight, gap) = match state.vertices[v].mate.some() {
                Some(mate) if v < mate => (state.mate_weights[v], state.pair_slack(v, mate)),
                Some(_) => continue,
                None => {
                    if !state.vertices[v].tag.has(Tag::IN_SET) {
                        let needs = graph.neighbours(v).map(|(other, weight)| weight - state.dual(other));
                        state.vertices[v].dual = needs.fold(0, Scaled::max);
                    }
                    (0, state.dual(v))
                }
            };
            state.dual_total += (weight + gap) as u128;
            state.ledger.list(v, gap, 0);
        }
        state.tally.work += u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    }
}
