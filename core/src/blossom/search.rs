//! One primal-dual search from a single free vertex: Dijkstra's algorithm over alternating paths.
//!
//! The search ends as soon as it can pass the root's part of the gap on for no more than its tolerance: as the
//! slack of an edge to another free vertex, or as the dual of an outer vertex that is left free instead. With
//! no tolerance it is Edmonds' search. It can stop after any row or event, and go on later.

use super::BlossomSearch;
use super::events::Visit;
use super::forest::Label;
use super::ledger::{Level, TOP_LEVEL};
use super::spot::{Spot, Tag, VisitId};
use super::tree::Ending;
use crate::graph::{Graph, Scaled};
use crate::ids::VertexId;

/// A long row is scanned in pieces of this many arcs, and left as soon as the search can end.
const SCAN_PIECE: usize = 32;

impl BlossomSearch<'_> {
    /// Starts a search from a free vertex, to give up after `budget` work.
    #[inline]
    pub(super) fn begin_search(&mut self, root: VertexId, level: Level, tolerance: Scaled, budget: u64) {
        (self.tree.root, self.tree.level, self.tree.tolerance) = (root, level, tolerance);
        self.tree.deadline = self.tally.work.saturating_add(budget);
        self.tally.searches += 1;
        self.label_outer(self.top(root));
    }

    /// Runs the search until it ends or the tally of work reaches `work_limit`.
    #[inline]
    pub(super) fn run_search(&mut self, graph: &Graph, work_limit: u64) {
        while self.tree.now < self.tree.horizon() {
            if self.tally.work >= self.tree.deadline {
                return self.give_up();
            } else if self.tally.work >= work_limit {
                return;
            } else if let Some(&outer) = self.tree.outers.get(self.tree.scanned) {
                self.tree.scanned += 1;
                self.scan(graph, outer);
            } else if self.tree.events.next_time() >= self.tree.horizon() {
                break;
            } else if let Some(event) = self.tree.events.pop() {
                self.handle(graph, event.visit, event.time);
            }
        }
        self.end_search(self.tree.ending, 0);
    }

    /// Ends the search where it stands. The duals keep its progress.
    pub(super) fn interrupt(&mut self) {
        self.end_search(self.tree.fallback, self.tree.level);
    }

    fn give_up(&mut self) {
        self.end_search(self.tree.fallback, (self.tree.level + 1).min(TOP_LEVEL));
    }

    /// Lets as much time pass as is known to be safe, and takes `ending`. A vertex left free gets `level`.
    #[inline]
    fn end_search(&mut self, ending: Ending, level: Level) {
        let Ending { time, outer, mate, weight } = ending;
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
        self.pair(outer, mate, weight, rest);
        self.take_down();
    }

    /// Looks at every edge of the outer vertex `u`, or at enough of them to end the search.
    #[inline]
    fn scan(&mut self, graph: &Graph, u: VertexId) {
        let stored_dual = self.spots[u].dual;
        let (targets, arcs) = graph.row(u);
        self.tally.work += 1;
        for (targets, arcs) in targets.chunks(SCAN_PIECE).zip(arcs.chunks(SCAN_PIECE)) {
            if self.tree.now >= self.tree.horizon() {
                self.tree.soonest_skipped = self.tree.now;
                return;
            }
            self.tally.work += targets.len() as u64;
            for (&v, arc) in targets.iter().zip(arcs) {
                let (spot, reach) = (self.spots[v], stored_dual - arc.weight);
                // This is the edge's event time, or less where `v` lies in a set with an offset.
                let time = (reach + spot.dual) >> spot.tag.closing_shift();
                if time < self.tree.ending.time {
                    self.consider(Ending { time, outer: u, mate: v, weight: arc.weight }, spot, reach);
                }
            }
        }
    }

    /// Books an edge from an outer vertex that may become tight before the search ends.
    #[inline]
    fn consider(&mut self, edge: Ending, spot: Spot, reach: Scaled) {
        let Ending { time, outer: u, mate: v, weight } = edge;
        if !spot.tag.has(Tag::OUTER | Tag::INNER | Tag::IN_SET) {
            if spot.is_free() {
                self.tree.ending = edge;
            } else if self.tree.is_needed(time) {
                self.offer(v, u, weight, reach, Some(time));
            }
        } else if spot.tag.has(Tag::OUTER) {
            if self.top(u) != self.top(v) && self.tree.is_needed(time) {
                // The edge is booked with the end that is being scanned, which can scan again for its next.
                self.offer(u, v, weight, spot.dual - weight, Some(time));
            }
        } else if spot.tag.has(Tag::IN_SET) {
            self.consider_set(edge, reach);
        }
    }

    fn consider_set(&mut self, edge: Ending, reach: Scaled) {
        let set = self.forest.set(self.forest.top(edge.mate));
        if set.label == Label::Inner {
            return self.offer(edge.mate, edge.outer, edge.weight, reach, None);
        }
        let time = edge.time + set.offset;
        let slack = time - self.tree.now;
        if self.spots[set.base].is_free()
            && time < self.tree.ending.time
            && slack <= self.tree.tolerance
            && slack % 2 == 0
        {
            self.tree.ending = Ending { time, ..edge };
        } else if self.tree.is_needed(time) {
            self.offer(edge.mate, edge.outer, edge.weight, reach, Some(time));
        }
    }

    /// Keeps the edge from the outer vertex `from` if it is the best that `v` has seen.
    #[inline]
    fn offer(&mut self, v: VertexId, from: VertexId, weight: Scaled, reach: Scaled, time: Option<Scaled>) {
        let id = self.visit(v);
        let visit = &mut self.tree.events[id];
        if reach < visit.reach {
            (visit.from, visit.weight, visit.reach) = (from, weight, reach);
            if let Some(time) = time {
                self.tree.events.schedule(id, time);
            }
        }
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
            self.grow(v, from, weight);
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
    fn grow(&mut self, v: VertexId, from: VertexId, weight: Scaled) {
        let (top, now) = (self.top(v), self.tree.now);
        let Some(mate) = self.spots[self.forest.base(top)].mate.some() else {
            self.tree.ending = Ending { time: now, outer: from, mate: v, weight };
            return;
        };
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
