//! One primal-dual search from a single free vertex: Dijkstra's algorithm over alternating paths.
//!
//! The search ends as soon as it can pass the root's part of the gap on for no more than its tolerance: as the
//! slack of an edge to another free vertex, or as the dual of an outer vertex that is left free instead. With
//! no tolerance it is Edmonds' search. It can stop after any row or event, and go on later.

use super::LocalSearch;
use super::effort::Terms;
use crate::base::arch::prefetch::prefetch;
use crate::base::ids::VertexId;
use crate::blossom::events::Visit;
use crate::blossom::state::State;
use crate::blossom::state::forest::Label;
use crate::blossom::state::ledger::Level;
use crate::blossom::state::vertex::{Tag, VisitId};
use crate::blossom::tree::Ending;
use crate::graph::{Graph, Scaled};

impl LocalSearch<'_> {
    /// Starts a search from a free vertex.
    #[inline]
    pub(crate) fn begin_search(&mut self, state: &mut State, root: VertexId, level: Level, terms: Terms) {
        let tree = &mut self.tree;
        (tree.root, tree.level, tree.scan_limit) = (root, level, terms.scan_limit);
        (tree.tolerance, tree.tolerance_step, tree.most_tolerance) =
            (terms.tolerance, terms.tolerance_step, terms.most_tolerance);
        tree.deadline = state.tally.work.saturating_add(terms.budget);
        state.tally.searches += 1;
        self.tree.label_outer(state, state.top(root));
    }

    /// Runs the search until it ends or the tally of work reaches `work_limit`.
    #[inline]
    pub(crate) fn run_search(&mut self, state: &mut State, graph: &Graph, work_limit: u64) {
        while state.now < self.tree.horizon() {
            let tree = &mut self.tree;
            if state.tally.work >= tree.deadline {
                return self.give_up(state);
            } else if state.tally.work >= work_limit {
                return;
            } else if let Some(&outer) = tree.outers.get(tree.scanned) {
                tree.scanned += 1;
                if tree.scanned <= tree.scanned_before_widening {
                    self.rescan(state, graph, outer);
                } else {
                    self.prefetch_runner_up(state, graph);
                    self.scan(state, graph, outer);
                    self.tree.tolerance =
                        (self.tree.tolerance + self.tree.tolerance_step).min(self.tree.most_tolerance);
                }
            } else if tree.events.next_time().min(tree.soonest_skipped) >= tree.horizon() {
                break;
            } else if tree.soonest_skipped < tree.events.next_time() {
                tree.widen_scan_limit();
                self.effort.note_scan_limit_widened();
            } else if let Some(event) = tree.events.pop() {
                self.handle(state, graph, event.visit, event.time);
            }
        }
        if self.tree.has_long_rows {
            self.effort.note_scan_limit_sufficed();
        }
        self.end_search(state, self.tree.ending, 0);
    }

    /// Starts to load the row that is scanned next unless the present one brings a sooner event.
    #[inline]
    fn prefetch_runner_up(&self, state: &State, graph: &Graph) {
        if let Some(mate) = self.tree.events.next_vertex().and_then(|v| state.vertices[v].mate.some()) {
            graph.prefetch_row(mate);
        }
    }

    /// Ends the search where it stands. The duals keep its progress.
    pub(crate) fn interrupt(&mut self, state: &mut State) {
        self.end_search(state, self.tree.fallback(), self.tree.level);
    }

    fn give_up(&mut self, state: &mut State) {
        self.effort.note_giving_up();
        self.end_search(state, self.tree.fallback(), self.tree.level.saturating_add(1));
    }

    /// Lets as much time pass as is known to be safe, and takes `ending`. A vertex left free gets `level`.
    #[inline]
    fn end_search(&mut self, state: &mut State, ending: Ending, level: Level) {
        let Ending { time, outer, mate, weight } = ending;
        state.prefetch_pairing(outer);
        state.prefetch_pairing(mate);
        let tree = &mut self.tree;
        let earliest = state.now;
        if tree.scanned == tree.outers.len() {
            state.now = tree.ending.time.min(tree.soonest_skipped).min(tree.events.next_time()).max(earliest);
        }
        let mut rest = time - state.now;
        let Some(mate) = mate.some() else {
            self.tree.flip_path(state, outer);
            state.set_mate(outer, VertexId::NONE, 0);
            self.tree.take_down(state);
            return state.ledger.list(outer, rest, level);
        };
        if rest % 2 == 1 {
            // Slack must be even. An ending in a set was even at `earliest`, so time can step back for it.
            if state.now > earliest {
                state.now -= 1;
            } else {
                state.shift_dual(mate, 1);
            }
            rest += 1;
        }
        self.tree.flip_path(state, outer);
        state.take_base(mate);
        state.ledger.unlist(mate);
        state.pair(outer, mate, weight, rest);
        self.tree.take_down(state);
    }

    /// Fires the event of `id` if it is really due at `scheduled`; else drops it or puts it off.
    #[inline]
    fn handle(&mut self, state: &mut State, graph: &Graph, id: VisitId, scheduled: Scaled) {
        let Visit { vertex: v, from, weight, reach, .. } = self.tree.events[id];
        let record = state.vertices[v];
        state.tally.work += 1;
        if reach == Visit::NO_EDGE || record.tag.has(Tag::INNER) {
            return;
        }
        let top = state.top(v);
        if record.tag.has(Tag::OUTER) {
            if top != state.top(from) {
                if !self.is_due(state, id, (reach + record.dual) / 2, scheduled) {
                    return;
                }
                self.tree.shrink_blossom(state, v, from, weight);
            }
            self.tree.events[id].reach = Visit::NO_EDGE;
            self.scan(state, graph, v);
        } else if record.tag.has(Tag::IN_SET) && state.forest.set(top).label == Label::Inner {
            let set = state.forest.set(top);
            if set.entry == v && self.is_due(state, id, set.dual / 2, scheduled) {
                self.tree.expand_blossom(state, top);
            }
        } else if self.is_due(state, id, reach + state.dual(v), scheduled) {
            self.grow(state, graph, v, from, weight);
        }
    }

    #[inline]
    fn is_due(&mut self, state: &mut State, id: VisitId, time: Scaled, scheduled: Scaled) -> bool {
        debug_assert!(time >= scheduled && time >= state.now);
        if time == scheduled {
            state.now = time;
        } else if self.tree.is_needed(time) {
            self.tree.events.schedule(id, time);
        }
        time == scheduled
    }

    /// Follows the tight edge from the outer vertex `from` to the unlabelled vertex `v`.
    #[inline]
    fn grow(&mut self, state: &mut State, graph: &Graph, v: VertexId, from: VertexId, weight: Scaled) {
        let (top, now) = (state.top(v), state.now);
        let Some(mate) = state.vertices[state.forest.base(top)].mate.some() else {
            self.tree.ending = Ending { time: now, outer: from, mate: v, weight };
            return;
        };
        graph.prefetch_row(mate);
        prefetch(&state.mate_weights, v.index());
        prefetch(&state.mate_weights, mate.index());
        self.tree.label_inner(state, top, v, from, weight);
        if state.vertices[mate].tag.has(Tag::IN_SET) && state.dual(mate) <= self.tree.tolerance {
            // The search can end at this base, without labelling a set that may be large.
            self.tree.ending = Ending::leave_free(mate, now + state.dual(mate));
            self.tree.soonest_skipped = now;
        } else {
            self.tree.label_outer(state, state.top(mate));
        }
    }
}
