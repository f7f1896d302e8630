//! Scanning the row of an outer vertex for the edges that can become tight before the search ends.
//!
//! A row is read in pieces. One pass without branches picks a piece's few edges of interest, so that the loads of all
//! its neighbours overlap. A *long* row is scanned only for events before the *scan limit*. That adapts to what
//! searches need, and is raised, with a new scan, when one of them reaches it.

use super::{Ending, LocalSearch};
use crate::base::arch::prefetch::{HAS_CACHE, prefetch};
use crate::base::arch::sift::{PIECE, Piece, Sifted, sift};
use crate::base::arch::words::{LANES, mask_above};
use crate::base::ids::VertexId;
use crate::blossom::state::vertex::Tag;
use crate::blossom::tuning::{HEAVY_PARTS, HIGH_DEGREE, LONG_ROW};
use crate::graph::{Row, Scaled};

/// The edges to matched vertices of this many pieces wait for the end of their segment, which the search may not
/// reach. Firmware has too little stack for that.
const POSTPONED_PIECES: usize = 16;

/// The set bits of a mask, from the lowest.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

/// A bit for each edge of a piece whose gain is above `floor`.
fn heavier_than(row: Row, floor: u64) -> u64 {
    match (row.low.last_chunk(), u32::try_from(floor)) {
        (Some(last), Ok(floor)) if row.high.is_empty() => {
            let last = u64::from(mask_above(last, floor)) << (row.low.len() - LANES);
            let whole = row.low.as_chunks().0.iter().rev();
            whole.fold(0, |mask, words| mask << LANES | u64::from(mask_above(words, floor))) | last
        }
        _ => (0..row.low.len()).rev().fold(0, |mask, index| 2 * mask + u64::from(row.gain(index) > floor)),
    }
}

impl LocalSearch<'_, '_> {
    /// Looks at every edge of the outer vertex `u`, or at enough of them to end the search.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn scan(&mut self, u: VertexId) {
        self.state.tally.work += 1;
        let Some(row) = self.graph.plain_row(u).filter(|row| HAS_CACHE && row.targets.len() <= 2 * PIECE)
        else {
            return self.scan_segments(u);
        };
        let is_long = row.targets.len() > LONG_ROW as usize;
        self.progress.longest_row = self.progress.longest_row.max(row.targets.len() as u32);
        let limit = if is_long { self.progress.terms.scan_limit } else { Scaled::MAX };
        let mut start = 0;
        loop {
            let part = row.part(start, PIECE);
            let others = self.book_free(u, part, self.sift(u, part, limit));
            self.book(u, part, others);
            start += PIECE;
            if start >= row.targets.len() {
                break;
            }
        }
    }

    /// Whether the row of `u` may have been scanned only up to the scan limit.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn is_long(&self, u: VertexId) -> bool {
        self.graph.degree(u) > LONG_ROW
    }

    #[inline(never)]
    fn scan_segments(&mut self, u: VertexId) {
        self.progress.longest_row = self.progress.longest_row.max(self.graph.degree(u));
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
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn scan_segment(&mut self, u: VertexId, row: Row) -> bool {
        let mut most_are_light = HAS_CACHE;
        let mut postponed = heapless::Vec::<u64, POSTPONED_PIECES>::new();
        for start in (0..row.targets.len()).step_by(PIECE) {
            row.prefetch(start + 2 * PIECE, PIECE);
            let part = row.part(start, PIECE);
            let heavy = if most_are_light { self.sift_by_weight(u, part) } else { None };
            most_are_light = heavy.is_some();
            let sifted = heavy.unwrap_or_else(|| self.sift(u, part, self.progress.terms.scan_limit));
            let others = self.book_free(u, part, sifted);
            if self.state.now >= self.progress.horizon() {
                return false;
            }
            if !HAS_CACHE || postponed.push(others).is_err() {
                self.book_apart(u, part, others);
            }
        }
        for (piece, &others) in postponed.iter().enumerate().filter(|&(_, &others)| others != 0) {
            self.book_apart(u, row.part(piece * PIECE, PIECE), others);
        }
        true
    }

    /// An edge matters only if it would be tight before this time with no dual at its other end. No outer vertex has
    /// a stored dual below the ending's time, so that holds for edges between two of them too.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn time_limit(&self) -> Scaled {
        let terms = &self.progress.terms;
        (self.progress.horizon() + terms.tolerance / 2)
            .min(terms.scan_limit.saturating_add(2 * terms.tolerance))
    }

    /// Sifts a piece in which most edges are too light to matter, and loads the duals of the others' ends only. Any
    /// other piece gives `None`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn sift_by_weight(&self, u: VertexId, part: Row) -> Option<Sifted> {
        let (limit, scale, vertices) = (self.time_limit(), self.state.scale, &self.state.vertices);
        let floor = u64::try_from(vertices[u].dual - limit - scale.bonus()).ok()? >> scale.shift();
        let heavy = heavier_than(part, floor);
        (heavy.count_ones() as usize <= PIECE / HEAVY_PARTS).then(|| {
            let is_free = |place: usize| vertices[VertexId::new(part.targets[place])].mate.some().is_none();
            let free = bits(heavy).fold(0, |free, place| free | u64::from(is_free(place)) << place);
            Sifted { free, near: heavy, soonest_far: limit }
        })
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn sift(&self, u: VertexId, part: Row, scan_limit: Scaled) -> Sifted {
        let vertices: &[_] = &self.state.vertices;
        let (ending_time, cutoff) = (self.progress.ending.time, self.progress.horizon().min(scan_limit));
        let piece = Piece { edges: self.state.edges(u, part), ending_time, cutoff };
        sift(self.graph.vectors(), piece, move |v| vertices[v as usize].as_neighbour())
    }

    /// Books the edges to free vertices, and returns the others of interest. These go first, since each brings the
    /// horizon nearer and may spare the others a place in the heap.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn book_free(&mut self, u: VertexId, part: Row, sifted: Sifted) -> u64 {
        let Self { state, progress, .. } = self;
        state.tally.work += part.targets.len() as u64;
        progress.soonest_skipped = progress.soonest_skipped.min(sifted.soonest_far);
        let mut others = sifted.near & !sifted.free;
        for place in bits(sifted.free) {
            let (v, weight) = (part.targets[place].into(), state.scale.lift(part.gain(place)));
            let record = state.vertices[v];
            let time = state.vertices[u].dual - weight + record.dual;
            if record.tag.has(Tag::OUTER | Tag::NESTED) {
                others |= 1 << place;
            } else if time < progress.ending.time {
                state.prefetch_pairing(v);
                progress.ending = Ending { time, outer: u, mate: v, weight };
            }
        }
        others
    }

    /// Out of line, since the main loop is faster with one copy of `book` in it.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn book_apart(&mut self, u: VertexId, part: Row, mask: u64) {
        self.book(u, part, mask);
    }

    /// Books edges from the outer vertex `u` that may become tight before the search ends.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn book(&mut self, u: VertexId, part: Row, mask: u64) {
        let Self { state, trees, graph, progress } = self;
        let (own, scale, horizon) = (state.vertices[u], state.scale, progress.horizon());
        let own_top = own.tag.has(Tag::NESTED).then(|| state.blossoms.top_id(u));
        // Of the edges to outer vertices only the soonest is booked. When that fires, the row is scanned again.
        let (mut cycle, mut skipped, mut nested) = ((Scaled::MAX, u), Scaled::MAX, 0);
        for place in bits(mask) {
            let v = part.targets[place].into();
            let record = state.vertices[v];
            let time = own.dual - scale.lift(part.gain(place)) + record.dual;
            if record.tag.has(Tag::OUTER) {
                let is_apart = own_top
                    .is_none_or(|top| (top != state.blossoms.top_id(v)) | !record.tag.has(Tag::NESTED));
                cycle =
                    core::hint::select_unpredictable(is_apart & (time / 2 < cycle.0), (time / 2, v), cycle);
            } else if record.tag.has(Tag::NESTED | Tag::INNER) {
                nested |= u64::from(!record.tag.has(Tag::INNER)) << place;
            } else if time >= horizon {
                skipped = skipped.min(time);
            } else {
                let mate = record.mate.some().unwrap_or(v);
                prefetch(&state.vertices, mate.index());
                graph.prefetch_place(mate);
                let promise = if progress.longest_row >= HIGH_DEGREE && time == state.now {
                    progress.promise(graph.degree(mate))
                } else {
                    0
                };
                trees.events.schedule_with_promise(&mut state.vertices, v, time, u, promise);
            }
        }
        progress.soonest_skipped = progress.soonest_skipped.min(skipped);
        if progress.is_needed(cycle.0) {
            trees.events.schedule(&mut state.vertices, u, cycle.0, cycle.1);
        }
        for place in bits(nested) {
            self.book_nested(u, part.targets[place].into(), scale.lift(part.gain(place)));
        }
    }

    /// Books an edge to a member of a blossom that is not outer.
    #[inline(never)]
    fn book_nested(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        let Self { state, trees, progress, .. } = self;
        let slack = state.slack(u, v, weight);
        let time = state.now + slack;
        let can_end =
            slack <= progress.terms.tolerance && slack % 2 == 0 && state.mate(state.base(v)).is_none();
        if can_end && time < progress.ending.time {
            progress.ending = Ending { time, outer: u, mate: v, weight };
        } else if progress.is_needed(time) {
            trees.events.schedule(&mut state.vertices, v, time, u);
        }
    }
}
