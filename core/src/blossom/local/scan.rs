//! Scanning the row of an outer vertex for the edges that can become tight before the search ends.
//!
//! A row is read in pieces. One pass without branches picks a piece's few edges of interest, so that the loads of all
//! its neighbours overlap. A row of more than one piece is *long*, and is scanned only for events before the *scan
//! limit*. That adapts to what searches need, and is raised, with a new scan, when one of them reaches it.

use super::{Ending, LocalSearch};
use crate::base::arch::prefetch::prefetch;
use crate::base::arch::sift::{PIECE, Piece, Sifted, sift};
use crate::base::arch::words::{LANES, mask_above};
use crate::base::ids::VertexId;
use crate::blossom::state::vertex::Tag;
use crate::graph::{Row, Scaled};

/// The edges to matched vertices of this many pieces wait for the end of their segment, which the search may not
/// reach. Each takes 8 bytes of stack, which firmware has little of.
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

/// A bit for each edge of a piece whose gain is above `floor`.
#[inline]
fn heavier_than(row: Row, floor: u64) -> u32 {
    match (row.low.as_chunks::<LANES>(), u32::try_from(floor)) {
        (([first, second], _), Ok(floor)) if row.high.is_empty() => {
            mask_above(first, floor) | mask_above(second, floor) << LANES
        }
        _ => (0..row.low.len()).rev().fold(0, |mask, index| 2 * mask + u32::from(row.gain(index) > floor)),
    }
}

impl LocalSearch<'_, '_> {
    /// Looks at every edge of the outer vertex `u`, or at enough of them to end the search.
    #[inline]
    pub(super) fn scan(&mut self, u: VertexId) {
        self.state.tally.work += 1;
        let Some(row) = self.graph.plain_row(u).filter(|row| row.targets.len() <= PIECE) else {
            return self.scan_long_row(u);
        };
        let vertices = &self.state.vertices;
        let sifted = sift(self.piece(u, row, Scaled::MAX), |v| vertices[VertexId::new(v)].as_neighbour());
        let others = self.book_free(u, row, sifted);
        self.book(u, row, others);
    }

    /// Scans a row once more if it is long, after the scan limit has been raised.
    pub(super) fn rescan(&mut self, u: VertexId) {
        self.state.tally.work += 1;
        if self.graph.degree(u) as usize > PIECE {
            self.scan_long_row(u);
        }
    }

    #[inline(never)]
    fn scan_long_row(&mut self, u: VertexId) {
        self.progress.has_long_rows = true;
        let mut next = Some(self.graph.first_segment(u));
        while let Some(segment) = next {
            if !self.scan_segment(u, self.graph.row(segment)) {
                self.progress.soonest_skipped = self.state.now;
                return;
            }
            let limit = self.time_limit();
            next = self.graph.next_segment(segment, self.state.vertices[u].dual - limit);
            if self.graph.plain_row(u).is_none() {
                self.progress.soonest_skipped = self.progress.soonest_skipped.min(limit);
            }
        }
    }

    /// Tells whether it went through to the end, which it does unless the search can end.
    #[inline]
    fn scan_segment(&mut self, u: VertexId, row: Row) -> bool {
        let mut most_are_light = true;
        let mut postponed = heapless::Vec::<(u32, u32), POSTPONED_PIECES>::new();
        for start in (0..row.targets.len()).step_by(PIECE) {
            row.prefetch(start + 3 * PIECE);
            let part = row.part(start, PIECE);
            let heavy = if most_are_light { self.sift_by_weight(u, part) } else { None };
            most_are_light = heavy.is_some();
            let sifted = heavy.unwrap_or_else(|| {
                let (piece, vertices) =
                    (self.piece(u, part, self.progress.terms.scan_limit), &self.state.vertices);
                self.progress.sifter.sift(piece, |v| vertices[VertexId::new(v)].as_neighbour())
            });
            let others = self.book_free(u, part, sifted);
            if self.state.now >= self.progress.horizon() {
                return false;
            }
            if others != 0 && postponed.push((start as u32, others)).is_err() {
                self.book(u, part, others);
            }
        }
        for &(start, others) in &postponed {
            self.book(u, row.part(start as usize, PIECE), others);
        }
        true
    }

    /// An edge matters only if it would be tight before this time with no dual at its other end. No outer vertex has
    /// a stored dual below the ending's time, so that holds for edges between two of them too.
    #[inline]
    fn time_limit(&self) -> Scaled {
        let terms = &self.progress.terms;
        (self.progress.horizon() + terms.tolerance / 2)
            .min(terms.scan_limit.saturating_add(2 * terms.tolerance))
    }

    /// Sifts a piece in which most edges are too light to matter, without loading the duals of their other ends. Any
    /// other piece gives `None`.
    #[inline]
    fn sift_by_weight(&self, u: VertexId, part: Row) -> Option<Sifted> {
        let (limit, scale) = (self.time_limit(), self.state.scale);
        let floor = u64::try_from(self.state.vertices[u].dual - limit - scale.bonus()).ok()? >> scale.shift();
        let heavy = heavier_than(part, floor);
        (heavy.count_ones() as usize <= PIECE / 2).then(|| {
            bits(heavy).for_each(|place| prefetch(&self.state.vertices, part.targets[place] as usize));
            // The duals are on their way, and `book` sorts these edges out when they have arrived.
            Sifted { free: 0, near: heavy, soonest_far: limit }
        })
    }

    #[inline(always)]
    fn piece<'g>(&self, u: VertexId, Row { targets, low, high }: Row<'g>, scan_limit: Scaled) -> Piece<'g> {
        let (scale, cutoff) = (self.state.scale, self.progress.horizon().min(scan_limit));
        let dual = self.state.vertices[u].dual - scale.bonus();
        Piece {
            targets,
            low,
            high,
            shift: scale.shift(),
            dual,
            ending_time: self.progress.ending.time,
            cutoff,
        }
    }

    /// Books the edges to free vertices, and returns the others of interest. These go first, since each brings the
    /// horizon nearer and may spare the others a place in the heap.
    #[inline(always)]
    fn book_free(&mut self, u: VertexId, part: Row, sifted: Sifted) -> u32 {
        self.state.tally.work += part.targets.len() as u64;
        self.progress.soonest_skipped = self.progress.soonest_skipped.min(sifted.soonest_far);
        self.book(u, part, sifted.free);
        sifted.near & !sifted.free
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn book(&mut self, u: VertexId, part: Row, mask: u32) {
        for place in bits(mask) {
            self.consider(u, part.targets[place].into(), self.state.scale.lift(part.gain(place)));
        }
    }

    /// Books an edge from the outer vertex `u` that may become tight before the search ends.
    #[inline(always)]
    fn consider(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        let Self { state, trees, graph, progress } = self;
        let record = state.vertices[v];
        let edge = Ending { time: state.vertices[u].dual - weight + record.dual, outer: u, mate: v, weight };
        if record.tag.has(Tag::OUTER | Tag::INNER | Tag::NESTED) {
            if !record.tag.has(Tag::INNER) {
                self.consider_outer_or_nested(edge);
            }
        } else if let Some(mate) = record.mate.some() {
            if progress.is_needed(edge.time) {
                state.prefetch_vertex(graph, mate);
                // Among ties in a dense graph, a mate of high degree is the likeliest to see a free vertex.
                // Only a new record jumps the queue, or the search would exhaust a dense core before all else.
                let degree = if progress.has_long_rows { graph.degree(mate) } else { 0 };
                let promise = if degree > progress.record_degree { degree } else { 0 };
                progress.record_degree = progress.record_degree.max(degree);
                trees.events.schedule_with_promise(&mut state.vertices, v, edge.time, u, promise);
            }
        } else if edge.time < progress.ending.time {
            progress.ending = edge;
        }
    }

    fn consider_outer_or_nested(&mut self, edge: Ending) {
        let Self { state, trees, graph, progress } = self;
        let Ending { time, outer: u, mate: v, .. } = edge;
        if state.vertices[v].tag.has(Tag::OUTER) {
            if !state.share_blossom(u, v) && progress.is_needed(time / 2) {
                // The end that books an edge scans its row again when that fires.
                let (v, u) = if 2 * graph.degree(v) < graph.degree(u) { (v, u) } else { (u, v) };
                trees.events.schedule(&mut state.vertices, v, time / 2, u);
            }
            return;
        }
        let time = time - state.vertices[v].dual + state.dual(v);
        let slack = time - state.now;
        let can_end =
            slack <= progress.terms.tolerance && slack % 2 == 0 && state.mate(state.base(v)).is_none();
        if can_end && time < progress.ending.time {
            progress.ending = Ending { time, ..edge };
        } else if progress.is_needed(time) {
            trees.events.schedule(&mut state.vertices, v, time, u);
        }
    }
}
