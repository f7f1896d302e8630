//! Scanning the row of an outer vertex for the edges that can become tight before the search ends.
//!
//! A row is read in pieces. One pass without branches picks a piece's few edges of interest, so that the loads
//! of all its neighbours overlap. Long rows are scanned only for edges within sight: a span of time that adapts
//! to what searches need, and widens, with a new scan, when one of them reaches its end.

use super::BlossomSearch;
use super::forest::Label;
use super::sift::{PIECE, Piece, Sifted, event_time, sift};
use super::spot::{Spot, Tag, VisitId};
use super::tree::Ending;
use crate::graph::{self, Arc, Graph, Scaled};
use crate::ids::VertexId;
use crate::prefetch::prefetch;

/// How many arcs ahead of the scan a long row is prefetched.
const LOOKAHEAD: usize = 3 * PIECE;

/// The set bits of a mask, from the lowest.
#[inline]
fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

impl BlossomSearch<'_> {
    /// Looks at every edge of the outer vertex `u`, or at enough of them to end the search.
    #[inline]
    pub(super) fn scan(&mut self, graph: &Graph, u: VertexId) {
        let (targets, arcs) = graph.row(u);
        self.tally.work += 1;
        if targets.len() <= PIECE {
            let piece = self.piece(u, targets, arcs, Scaled::MAX);
            self.book(graph, u, piece, sift(&self.spots, piece));
        } else {
            self.scan_long_row(graph, u, targets, arcs);
        }
    }

    fn scan_long_row(&mut self, graph: &Graph, u: VertexId, targets: &[VertexId], arcs: &[Arc]) {
        self.tree.has_long_rows = true;
        let mut most_are_light = true;
        graph::prefetch_arcs(targets, arcs, 0..LOOKAHEAD);
        for start in (0..targets.len()).step_by(PIECE) {
            if self.tree.now >= self.tree.horizon() {
                self.tree.soonest_skipped = self.tree.now;
                return;
            }
            graph::prefetch_arcs(targets, arcs, start + LOOKAHEAD..start + LOOKAHEAD + PIECE);
            let piece = start..targets.len().min(start + PIECE);
            let (targets, arcs) = (&targets[piece.clone()], &arcs[piece]);
            most_are_light = most_are_light && self.scan_heavy_arcs(graph, u, targets, arcs);
            if !most_are_light {
                let piece = self.piece(u, targets, arcs, self.tree.sight);
                let sifted = self.long_sifter.sift(&self.spots, piece);
                self.book(graph, u, piece, sifted);
            }
        }
    }

    /// Scans a piece in which most edges are too light to matter whatever the duals of their other ends, without
    /// loading those. Returns false, with nothing done, for any other piece.
    #[inline]
    fn scan_heavy_arcs(&mut self, graph: &Graph, u: VertexId, targets: &[VertexId], arcs: &[Arc]) -> bool {
        let stored_dual = self.spots[u].dual;
        // No outer vertex has a stored dual below the ending's time, so this bounds edges between two of them too.
        let limit = (self.tree.horizon() + self.tree.tolerance / 2)
            .min(self.tree.sight.saturating_add(2 * self.tree.tolerance));
        let heavy =
            arcs.iter().rev().fold(0, |heavy, arc| 2 * heavy + u32::from(arc.weight > stored_dual - limit));
        if heavy.count_ones() as usize > PIECE / 2 {
            return false;
        }
        self.tally.work += targets.len() as u64;
        self.tree.soonest_skipped = self.tree.soonest_skipped.min(limit);
        bits(heavy).for_each(|place| prefetch(&self.spots, targets[place].index()));
        for place in bits(heavy) {
            self.consider(graph, u, targets[place], arcs[place].weight, stored_dual);
        }
        true
    }

    /// Scans the long rows of the outer vertices once more, after the sight has widened.
    pub(super) fn rescan(&mut self, graph: &Graph, u: VertexId) {
        if graph.degree(u) as usize > PIECE {
            self.scan(graph, u);
        } else {
            self.tally.work += 1;
        }
    }

    #[inline(always)]
    fn piece<'g>(&self, u: VertexId, targets: &'g [VertexId], arcs: &'g [Arc], sight: Scaled) -> Piece<'g> {
        let cutoff = self.tree.horizon().min(sight);
        Piece { targets, arcs, dual: self.spots[u].dual, ending_time: self.tree.ending.time, cutoff }
    }

    #[inline(always)]
    fn book(&mut self, graph: &Graph, u: VertexId, piece: Piece, sifted: Sifted) {
        self.tally.work += piece.targets.len() as u64;
        self.tree.soonest_skipped = self.tree.soonest_skipped.min(sifted.soonest_far);
        // Free neighbours go first: each brings the horizon nearer, and spares the others a place in the heap.
        for mask in [sifted.free, sifted.near & !sifted.free] {
            for place in bits(mask) {
                self.consider(graph, u, piece.targets[place], piece.arcs[place].weight, piece.dual);
            }
        }
    }

    /// Books an edge from the outer vertex `u` that may become tight before the search ends.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn consider(&mut self, graph: &Graph, u: VertexId, v: VertexId, weight: Scaled, stored_dual: Scaled) {
        let (spot, reach) = (self.spots[v], stored_dual - weight);
        let edge = Ending { time: event_time(reach, spot), outer: u, mate: v, weight };
        if spot.tag.has(Tag::OUTER | Tag::INNER | Tag::IN_SET) {
            if !spot.tag.has(Tag::INNER) {
                self.consider_labelled_or_set(edge, spot, reach);
            }
        } else if spot.is_free() {
            if edge.time < self.tree.ending.time {
                self.tree.ending = edge;
            }
        } else if self.tree.is_needed(edge.time) {
            prefetch(&self.spots, spot.mate.index());
            graph.prefetch_extent(spot.mate);
            // Among ties in a dense graph, a mate of high degree is the likeliest to see a free vertex.
            // Only a new record jumps the queue, or the search would exhaust a dense core before all else.
            let degree = if self.tree.has_long_rows { graph.degree(spot.mate) } else { 0 };
            let promise = if degree > self.tree.record_degree { degree } else { 0 };
            self.tree.record_degree = self.tree.record_degree.max(degree);
            if let Some(id) = self.keep_best(v, u, weight, reach) {
                self.tree.events.schedule_with_promise(id, edge.time, promise);
            }
        }
    }

    fn consider_labelled_or_set(&mut self, edge: Ending, spot: Spot, reach: Scaled) {
        let Ending { time, outer: u, mate: v, weight } = edge;
        if spot.tag.has(Tag::OUTER) {
            if self.top(u) != self.top(v) && self.tree.is_needed(time) {
                // The edge is booked with the end that is being scanned, which can scan again for its next.
                self.offer(u, v, weight, spot.dual - weight, time);
            }
            return;
        }
        let set = self.forest.set(self.forest.top(v));
        if set.label == Label::Inner {
            self.keep_best(v, u, weight, reach);
            return;
        }
        let time = time + set.offset;
        let slack = time - self.tree.now;
        let can_end = slack <= self.tree.tolerance && slack % 2 == 0 && self.spots[set.base].is_free();
        if can_end && time < self.tree.ending.time {
            self.tree.ending = Ending { time, ..edge };
        } else if self.tree.is_needed(time) {
            self.offer(v, u, weight, reach, time);
        }
    }

    /// Keeps the edge from the outer vertex `from` if it is the best that `v` has seen, and schedules it.
    fn offer(&mut self, v: VertexId, from: VertexId, weight: Scaled, reach: Scaled, time: Scaled) {
        if let Some(id) = self.keep_best(v, from, weight, reach) {
            self.tree.events.schedule(id, time);
        }
    }

    #[inline(always)]
    fn keep_best(&mut self, v: VertexId, from: VertexId, weight: Scaled, reach: Scaled) -> Option<VisitId> {
        let id = self.visit(v);
        let visit = &mut self.tree.events[id];
        (reach < visit.reach).then(|| {
            (visit.from, visit.weight, visit.reach) = (from, weight, reach);
            id
        })
    }
}
