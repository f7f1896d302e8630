//! Scanning the row of an outer vertex for the edges that can become tight before the search ends.
//!
//! A row is read in pieces. One pass without branches picks a piece's few edges of interest, so that the loads
//! of all its neighbours overlap. Long rows are scanned only for edges within scan limit: a span of time that adapts
//! to what searches need, and widens, with a new scan, when one of them reaches its end.

use super::LocalSearch;
use super::sift::{PIECE, Piece, Sifted, event_time, sift};
use crate::base::arch::prefetch::prefetch;
use crate::base::ids::VertexId;
use crate::blossom::state::State;
use crate::blossom::state::forest::Label;
use crate::blossom::state::vertex::{Tag, VertexState, VisitId};
use crate::blossom::tree::Ending;
use crate::graph::{self, Arc, Graph, Scaled};

/// How many arcs ahead of the scan a long row is prefetched.
const LOOKAHEAD: usize = 3 * PIECE;

/// The arcs to matched vertices of this many pieces wait for the end of their row, which the search may not reach.
/// Each takes 8 bytes of stack, which firmware has little of.
const POSTPONED_PIECES: usize = if cfg!(target_os = "none") { 4 } else { 32 };

/// The set bits of a mask, from the lowest.
#[inline]
fn bits(mut mask: u32) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

impl LocalSearch<'_> {
    /// Looks at every edge of the outer vertex `u`, or at enough of them to end the search.
    #[inline]
    pub(crate) fn scan(&mut self, state: &mut State, graph: &Graph, u: VertexId) {
        let (targets, arcs) = graph.row(u);
        state.tally.work += 1;
        if targets.len() > PIECE {
            return self.scan_long_row(state, graph, u);
        }
        let piece = self.piece(state, u, targets, arcs, Scaled::MAX);
        let others = self.book_free(state, graph, u, piece, sift(&state.vertices, piece));
        self.book(state, graph, u, piece, others);
    }

    /// Scans the long rows of the outer vertices once more, after the scan limit has widened.
    pub(crate) fn rescan(&mut self, state: &mut State, graph: &Graph, u: VertexId) {
        state.tally.work += 1;
        if graph.degree(u) as usize > PIECE {
            self.scan_long_row(state, graph, u);
        }
    }

    #[inline(never)]
    fn scan_long_row(&mut self, state: &mut State, graph: &Graph, u: VertexId) {
        let (targets, arcs) = graph.row(u);
        self.tree.has_long_rows = true;
        let mut most_are_light = true;
        let mut postponed = heapless::Vec::<(u32, u32), POSTPONED_PIECES>::new();
        let piece_at = |search: &Self, state: &State, start: usize| {
            let places = start..targets.len().min(start + PIECE);
            search.piece(state, u, &targets[places.clone()], &arcs[places], search.tree.scan_limit)
        };
        graph::prefetch_arcs(targets, arcs, 0..LOOKAHEAD);
        for start in (0..targets.len()).step_by(PIECE) {
            graph::prefetch_arcs(targets, arcs, start + LOOKAHEAD..start + LOOKAHEAD + PIECE);
            let piece = piece_at(self, state, start);
            let heavy = if most_are_light { self.sift_by_weight(state, piece) } else { None };
            most_are_light = heavy.is_some();
            let sifted = heavy.unwrap_or_else(|| self.long_sifter.sift(&state.vertices, piece));
            let others = self.book_free(state, graph, u, piece, sifted);
            if state.now >= self.tree.horizon() {
                self.tree.soonest_skipped = state.now;
                return;
            }
            if others != 0 && postponed.push((start as u32, others)).is_err() {
                self.book(state, graph, u, piece, others);
            }
        }
        for &(start, others) in &postponed {
            self.book(state, graph, u, piece_at(self, state, start as usize), others);
        }
    }

    /// Sifts a piece in which most edges are too light to matter whatever the duals of their other ends, without
    /// loading those. Any other piece gives `None`.
    #[inline]
    fn sift_by_weight(&self, state: &State, piece: Piece) -> Option<Sifted> {
        let tree = &self.tree;
        // No outer vertex has a stored dual below the ending's time, so this bounds edges between two of them too.
        let limit =
            (tree.horizon() + tree.tolerance / 2).min(tree.scan_limit.saturating_add(2 * tree.tolerance));
        let heavy = piece
            .arcs
            .iter()
            .rev()
            .fold(0, |heavy, arc| 2 * heavy + u32::from(arc.weight > piece.dual - limit));
        (heavy.count_ones() as usize <= PIECE / 2).then(|| {
            bits(heavy).for_each(|place| prefetch(&state.vertices, piece.targets[place].index()));
            // The duals are on their way, and `book` sorts these arcs out when they have arrived.
            Sifted { free: 0, near: heavy, soonest_far: limit }
        })
    }

    #[inline(always)]
    fn piece<'g>(
        &self,
        state: &State,
        u: VertexId,
        targets: &'g [VertexId],
        arcs: &'g [Arc],
        scan_limit: Scaled,
    ) -> Piece<'g> {
        let cutoff = self.tree.horizon().min(scan_limit);
        Piece { targets, arcs, dual: state.vertices[u].dual, ending_time: self.tree.ending.time, cutoff }
    }

    /// Books the arcs to free vertices, and returns the others of interest. These go first, since each brings the
    /// horizon nearer and may spare the others a place in the heap.
    #[inline(always)]
    fn book_free(
        &mut self,
        state: &mut State,
        graph: &Graph,
        u: VertexId,
        piece: Piece,
        sifted: Sifted,
    ) -> u32 {
        state.tally.work += piece.targets.len() as u64;
        self.tree.soonest_skipped = self.tree.soonest_skipped.min(sifted.soonest_far);
        self.book(state, graph, u, piece, sifted.free);
        sifted.near & !sifted.free
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn book(&mut self, state: &mut State, graph: &Graph, u: VertexId, piece: Piece, mask: u32) {
        for place in bits(mask) {
            self.consider(state, graph, u, piece.targets[place], piece.arcs[place].weight, piece.dual);
        }
    }

    /// Books an edge from the outer vertex `u` that may become tight before the search ends.
    #[inline(always)]
    fn consider(
        &mut self,
        state: &mut State,
        graph: &Graph,
        u: VertexId,
        v: VertexId,
        weight: Scaled,
        stored_dual: Scaled,
    ) {
        let (record, reach) = (state.vertices[v], stored_dual - weight);
        let edge = Ending { time: event_time(reach, record), outer: u, mate: v, weight };
        if record.tag.has(Tag::OUTER | Tag::INNER | Tag::IN_SET) {
            if !record.tag.has(Tag::INNER) {
                self.consider_labelled_or_set(state, edge, record, reach);
            }
        } else if record.is_free() {
            if edge.time < self.tree.ending.time {
                self.tree.ending = edge;
            }
        } else if self.tree.is_needed(edge.time) {
            let mate = record.mate.some().unwrap_or(v);
            prefetch(&state.vertices, mate.index());
            graph.prefetch_extent(mate);
            // Among ties in a dense graph, a mate of high degree is the likeliest to see a free vertex.
            // Only a new record jumps the queue, or the search would exhaust a dense core before all else.
            let degree = if self.tree.has_long_rows { graph.degree(mate) } else { 0 };
            let promise = if degree > self.tree.record_degree { degree } else { 0 };
            self.tree.record_degree = self.tree.record_degree.max(degree);
            if let Some(id) = self.keep_best(state, v, u, weight, reach) {
                self.tree.events.schedule_with_promise(id, edge.time, promise);
            }
        }
    }

    fn consider_labelled_or_set(
        &mut self,
        state: &mut State,
        edge: Ending,
        record: VertexState,
        reach: Scaled,
    ) {
        let Ending { time, outer: u, mate: v, weight } = edge;
        if record.tag.has(Tag::OUTER) {
            if state.top(u) != state.top(v) && self.tree.is_needed(time) {
                // The edge is booked with the end that is being scanned, which can scan again for its next.
                self.offer(state, u, v, weight, record.dual - weight, time);
            }
            return;
        }
        let set = state.forest.set(state.forest.top(v));
        if set.label == Label::Inner {
            self.keep_best(state, v, u, weight, reach);
            return;
        }
        let time = time + set.offset;
        let slack = time - state.now;
        let can_end = slack <= self.tree.tolerance && slack % 2 == 0 && state.vertices[set.base].is_free();
        if can_end && time < self.tree.ending.time {
            self.tree.ending = Ending { time, ..edge };
        } else if self.tree.is_needed(time) {
            self.offer(state, v, u, weight, reach, time);
        }
    }

    /// Keeps the edge from the outer vertex `from` if it is the best that `v` has seen, and schedules it.
    fn offer(
        &mut self,
        state: &mut State,
        v: VertexId,
        from: VertexId,
        weight: Scaled,
        reach: Scaled,
        time: Scaled,
    ) {
        if let Some(id) = self.keep_best(state, v, from, weight, reach) {
            self.tree.events.schedule(id, time);
        }
    }

    #[inline(always)]
    fn keep_best(
        &mut self,
        state: &mut State,
        v: VertexId,
        from: VertexId,
        weight: Scaled,
        reach: Scaled,
    ) -> Option<VisitId> {
        let id = self.tree.visit(state, v);
        let visit = &mut self.tree.events[id];
        (reach < visit.reach).then(|| {
            (visit.from, visit.weight, visit.reach) = (from, weight, reach);
            id
        })
    }
}
