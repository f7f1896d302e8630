//! One primal-dual search from a single free vertex: Dijkstra's algorithm over alternating paths.
//!
//! The search ends as soon as it can pass the root's part of the gap on for no more than its tolerance: as the
//! slack of an edge to another free vertex, or as the dual of an outer vertex that is left free instead. With
//! no tolerance it is Edmonds' search. It can stop after any row or event, and go on later.

use super::BlossomSearch;
use super::effort::Terms;
use super::events::Visit;
use super::forest::Label;
use super::ledger::Level;
use super::spot::{Tag, VisitId};
use super::tree::Ending;
use crate::base::arch::prefetch::prefetch;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

impl BlossomSearch<'_> {
    /// Starts a search from a free vertex.
    #[inline]
    pub(super) fn begin_search(&mut self, root: VertexId, level: Level, terms: Terms) {
        let tree = &mut self.tree;
        (tree.root, tree.level, tree.sight) = (root, level, terms.sight);
        (tree.tolerance, tree.tolerance_step, tree.most_tolerance) =
            (terms.tolerance, terms.tolerance_step, terms.most_tolerance);
        tree.deadline = self.tally.work.saturating_add(terms.budget);
        self.tally.searches += 1;
        self.label_outer(self.top(root));
    }

    /// Runs the search until it ends or the tally of work reaches `work_limit`.
    #[inline]
    pub(super) fn run_search(&mut self, graph: &Graph, work_limit: u64) {
        while self.tree.now < self.tree.horizon() {
            let tree = &mut self.tree;
            if self.tally.work >= tree.deadline {
                return self.give_up();
            } else if self.tally.work >= work_limit {
                return;
            } else if let Some(&outer) = tree.outers.get(tree.scanned) {
                tree.scanned += 1;
                if tree.scanned <= tree.scanned_before_widening {
                    self.rescan(graph, outer);
                } else {
                    self.prefetch_runner_up(graph);
                    self.scan(graph, outer);
                    self.tree.tolerance =
                        (self.tree.tolerance + self.tree.tolerance_step).min(self.tree.most_tolerance);
                }
            } else if tree.events.next_time().min(tree.soonest_skipped) >= tree.horizon() {
                break;
            } else if tree.soonest_skipped < tree.events.next_time() {
                tree.widen_sight();
                self.effort.note_sight_widened();
            } else if let Some(event) = tree.events.pop() {
                self.handle(graph, event.visit, event.time);
            }
        }
        if self.tree.has_long_rows {
            self.effort.note_sight_sufficed();
        }
        self.end_search(self.tree.ending, 0);
    }

    /// Starts to load the row that is scanned next unless the present one brings a sooner event.
    #[inline]
    fn prefetch_runner_up(&self, graph: &Graph) {
        if let Some(mate) = self.tree.events.next_vertex().and_then(|v| self.spots[v].mate.some()) {
            graph.prefetch_row(mate);
        }
    }

    /// Ends the search where it stands. The duals keep its progress.
    pub(super) fn interrupt(&mut self) {
        self.end_search(self.tree.fallback(), self.tree.level);
    }

    fn give_up(&mut self) {
        self.effort.note_giving_up();
        self.end_search(self.tree.fallback(), self.tree.level.saturating_add(1));
    }

    /// Lets as much time pass as is known to be safe, and takes `ending`. A vertex left free gets `level`.
    #[inline]
    fn end_search(&mut self, ending: Ending, level: Level) {
        let Ending { time, outer, mate, weight } = ending;
        self.prefetch_pairing(outer);
        self.prefetch_pairing(mate);
        let tree = &mut self.tree;
        let earliest = tree.now;
        if tree.scanned == tree.outers.len() {
            tree.now = tree.ending.time.min(tree.soonest_skipped).min(tree.events.next_time()).max(earliest);
        }
        let mut rest = time - tree.now;
        let Some(mate) = mate.some() else {
            self.flip_path(outer);
            self.set_mate(outer, VertexId::NONE, 0);
            self.take_down();
            return self.ledger.list(outer, rest, level);
        };
        if rest % 2 == 1 {
            // Slack must be even. An ending in a set was even at `earliest`, so time can step back for it.
            if self.tree.now > earliest {
                self.tree.now -= 1;
            } else {
                self.shift_dual(mate, 1);
            }
            rest += 1;
        }
        self.flip_path(outer);
        self.take_base(mate);
        self.ledger.unlist(mate);
        self.pair(outer, mate, weight, rest);
        self.take_down();
    }

    /// Fires the event of `id` if it is really due at `scheduled`; else drops it or puts it off.
    #[inline]
    fn handle(&mut self, graph: &Graph, id: VisitId, scheduled: Scaled) {
        let Visit { vertex: v, from, weight, reach, .. } = self.tree.events[id];
        let spot = self.spots[v];
        self.tally.work += 1;
        if reach == Visit::NO_EDGE || spot.tag.has(Tag::INNER) {
            return;
        }
        let top = self.top(v);
        if spot.tag.has(Tag::OUTER) {
            if top != self.top(from) {
                if !self.is_due(id, (reach + spot.dual) / 2, scheduled) {
                    return;
                }
                self.shrink_blossom(v, from, weight);
            }
            self.tree.events[id].reach = Visit::NO_EDGE;
            self.scan(graph, v);
        } else if spot.tag.has(Tag::IN_SET) && self.forest.set(top).label == Label::Inner {
            let set = self.forest.set(top);
            if set.entry == v && self.is_due(id, set.dual / 2, scheduled) {
                self.expand_blossom(top);
            }
        } else if self.is_due(id, reach + self.dual(v), scheduled) {
            self.grow(graph, v, from, weight);
        }
    }

    #[inline]
    fn is_due(&mut self, id: VisitId, time: Scaled, scheduled: Scaled) -> bool {
        debug_assert!(time >= scheduled && time >= self.tree.now);
        if time == scheduled {
            self.tree.now = time;
        } else if self.tree.is_needed(time) {
            self.tree.events.schedule(id, time);
        }
        time == scheduled
    }

    /// Follows the tight edge from the outer vertex `from` to the unlabelled vertex `v`.
    #[inline]
    fn grow(&mut self, graph: &Graph, v: VertexId, from: VertexId, weight: Scaled) {
        let (top, now) = (self.top(v), self.tree.now);
        let Some(mate) = self.spots[self.forest.base(top)].mate.some() else {
            self.tree.ending = Ending { time: now, outer: from, mate: v, weight };
            return;
        };
        graph.prefetch_row(mate);
        prefetch(&self.mate_weights, v.index());
        prefetch(&self.mate_weights, mate.index());
        self.label_inner(top, v, from, weight);
        if self.spots[mate].tag.has(Tag::IN_SET) && self.dual(mate) <= self.tree.tolerance {
            // The search can end at this base, without labelling a set that may be large.
            self.tree.ending = Ending::leave_free(mate, now + self.dual(mate));
            self.tree.soonest_skipped = now;
        } else {
            self.label_outer(self.top(mate));
        }
    }
}
