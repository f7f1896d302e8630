//! The subgraph `H` of the support in which matchings are sought, and the ladder that a repair climbs.
//!
//! 1. Add the edges that have changed since `H` was drawn, and let the matcher mend its matching.
//! 2. Draw `H` afresh from the sparsifier. If the bit-by-bit one is due a rebuild, first try it worn.
//! 3. Deepen the sparsifier and draw again, up to the paper's depth.
//! 4. Take the whole support, and solve it exactly if need be. Failure here proves `x` infeasible.
//!
//! The first rung costs the matcher one insertion for each update at most, however heavy the edge. Without it,
//! one heavy edge coming and going would force a fresh draw every time: the factor `W` in Lemma 6.4. It is
//! skipped once `H` would grow by more than its size plus the vertices, which pays for the draw.

use rand_core::Rng;

use super::RounderCounters;
use super::support::Support;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::config::Rounding;
use crate::base::error::BuildError;
use crate::base::ids::{Edge, Id, VertexId};
use crate::base::log::log;
use crate::matcher::Matcher;
use crate::sparsify::{AnySparsifier, Bitwise, Depth, Fixed, LAST_LEVEL, Sampled, Slot, Sparsifier};
use crate::tools::rounding::{Entry, RounderConfig};

/// The bit-by-bit sparsifier's memory grows with `log(1 / epsilon)`. Past this, depth supplies the accuracy.
const FINEST_SPARSIFIER_EPSILON: f64 = 1.0 / 1024.0;

/// A quarter of this is the finest epsilon that the scaling solve reaches.
const FINEST_SCALED_EPSILON: f64 = 1.0 / 4096.0;

/// The share of `w.x` that a worn bit-by-bit sparsifier may have lost. Rebuilds cost the inverse of this.
const WORN_LOSS: f64 = 0.6;

/// A worn sparsifier is drawn this much deeper, which more than makes up the edges lost.
const WORN_LEVELS: u32 = 2;

pub(super) struct Subgraph<'a> {
    sparsifier: AnySparsifier<'a>,
    drawn: ArenaVec<'a, Edge>,
    /// Slots outside `H` that have changed. Some come twice, or have been freed since.
    waiting: ArenaVec<'a, Slot>,
    /// How many more changes may wait before a fresh draw is due. `None` once it is.
    patience: Option<usize>,
    /// Marks the edges of `H` in the support. Never 0.
    number: u64,
    /// That of the last draw that succeeded.
    pub(super) depth: Depth,
    pub(super) counters: RounderCounters,
}

impl<'a> Subgraph<'a> {
    /// Checks the sparsifier's own limit.
    pub(super) fn check(config: &RounderConfig) -> Result<(), BuildError> {
        let (edges, limit) =
            (config.max_edges, Bitwise::most_slots(config.epsilon.max(FINEST_SPARSIFIER_EPSILON)));
        let fits = config.rounding != Rounding::Bitwise || edges <= limit;
        if fits { Ok(()) } else { Err(BuildError::TooManyEdges { edges, limit }) }
    }

    pub(super) fn carve(arena: &mut Arena<'a>, config: &RounderConfig) -> Self {
        let RounderConfig { vertices, max_edges, max_weight, .. } = *config;
        let epsilon = config.epsilon.max(FINEST_SPARSIFIER_EPSILON);
        let sparsifier = match config.rounding {
            Rounding::Sampled => {
                AnySparsifier::Sampled(Sampled::carve_weighted(arena, max_edges, max_weight))
            }
            Rounding::Bitwise => AnySparsifier::Bitwise(Bitwise::carve(arena, vertices, max_edges, epsilon)),
        };
        let leanest = config.depth.min(LAST_LEVEL);
        Self {
            sparsifier,
            drawn: arena.vec(max_edges as usize),
            waiting: arena.vec(max_edges as usize),
            patience: None,
            number: 1,
            depth: Depth { now: leanest, leanest, deepest: config.proven_depth().max(leanest) },
            counters: RounderCounters::default(),
        }
    }

    pub(super) fn clear(&mut self, matcher: &mut Matcher) {
        matcher.clear();
        self.sparsifier.clear();
        self.waiting.clear();
        self.patience = None;
        self.depth.now = self.depth.leanest;
    }

    /// Starts to load what [`Self::follow`] needs for this pair, while the caller finds its slot.
    #[inline]
    pub(super) fn prefetch_ends(&self, u: VertexId, v: VertexId) {
        if let AnySparsifier::Bitwise(bitwise) = &self.sparsifier {
            bitwise.prefetch_ends(u, v);
        }
    }

    /// Takes note that `slot` has gone from `old` to what the support now holds.
    #[inline]
    pub(super) fn follow(&mut self, matcher: &mut Matcher, support: &mut Support, slot: Slot, old: Entry) {
        let record = &mut support.pairs.items[slot.index()];
        let Entry { u, v, weight, value } = record.entry;
        self.sparsifier.set(slot, record.entry.edge(), Fixed::ceil(value));
        if record.held_by != self.number {
            if value > 0.0 {
                self.enqueue(slot);
            }
        } else if value == 0.0 {
            accepted(matcher.delete(u, v));
        } else if weight != old.weight {
            accepted(matcher.set_weight(u, v, weight));
        }
    }

    #[inline]
    fn enqueue(&mut self, slot: Slot) {
        let has_room = self.waiting.len() < self.waiting.capacity();
        self.patience = self.patience.and_then(|left| left.checked_sub(1)).filter(|_| has_room);
        if self.patience.is_some() {
            self.waiting.push(slot);
        }
    }

    /// Brings the matcher's weight up to `goal`. False if no matching in the support weighs that much.
    pub(super) fn repair<R: Rng>(
        &mut self,
        matcher: &mut Matcher,
        support: &mut Support,
        rng: &mut R,
        goal: u64,
    ) -> bool {
        self.counters.repairs += 1;
        let mut depth = self.depth;
        if self.patience.is_some() {
            self.admit_waiting(matcher, support);
            if reaches(matcher, goal) {
                return true;
            }
        } else {
            depth.relax();
        }
        if self.catch_up_worn(depth.now) {
            self.draw(support, rng);
            self.adopt_draw(matcher);
            if reaches(matcher, goal) {
                self.depth = depth;
                return true;
            }
        }
        let mut too_few = 0;
        loop {
            self.catch_up(depth.now);
            self.draw(support, rng);
            let is_whole = self.drawn.len() == support.pairs.len() as usize;
            // A draw that is barely larger than one that failed is not worth a search.
            if is_whole || self.drawn.len() > too_few + too_few / 4 {
                self.adopt_draw(matcher);
                if reaches(matcher, goal) || (is_whole && reaches_exactly(matcher, goal)) {
                    self.depth.now = depth.now.min(depth.deepest);
                    return true;
                }
                if is_whole {
                    self.patience = None;
                    return false;
                }
                too_few = self.drawn.len();
                log!(debug, "rounder deepens: {} edges at depth {} were too few", too_few, depth.now);
            }
            if !depth.deepen() {
                depth.now = LAST_LEVEL;
            }
        }
    }

    fn catch_up(&mut self, depth: u32) {
        let mut budget = u64::MAX;
        self.sparsifier.set_depth(depth);
        self.sparsifier.catch_up(&mut budget);
        self.counters.rebuild_work += u64::MAX - budget;
    }

    /// Readies a draw that may spare the sparsifier a rebuild at `depth`. False if none is due.
    fn catch_up_worn(&mut self, depth: u32) -> bool {
        let AnySparsifier::Bitwise(bitwise) = &mut self.sparsifier else { return false };
        let is_worn = bitwise.is_built_to(depth + WORN_LEVELS) && !bitwise.is_sound_at(depth);
        if is_worn {
            let mut budget = u64::MAX;
            bitwise.set_depth(depth + WORN_LEVELS);
            bitwise.catch_up_loosely(WORN_LOSS, &mut budget);
            self.counters.rebuild_work += u64::MAX - budget;
        }
        is_worn
    }

    fn admit_waiting(&mut self, matcher: &mut Matcher, support: &mut Support) {
        while let Some(slot) = self.waiting.pop() {
            if let Some(edge) = self.hold(support, slot) {
                accepted(matcher.insert(edge.u, edge.v, edge.weight));
            }
        }
    }

    /// Marks the slot's edge as one of `H`, and returns it, unless it is marked already or is gone.
    #[inline]
    fn hold(&self, support: &mut Support, slot: Slot) -> Option<Edge> {
        let record = &mut support.pairs.items[slot.index()];
        let is_new =
            record.entry.value > 0.0 && core::mem::replace(&mut record.held_by, self.number) != self.number;
        is_new.then(|| record.entry.edge())
    }

    fn draw<R: Rng>(&mut self, support: &mut Support, rng: &mut R) {
        self.counters.draws += 1;
        self.number += 1;
        self.drawn.clear();
        let mut draw = self.sparsifier.start_draw();
        while let Some(slot) = self.sparsifier.next_drawn(&mut draw, rng) {
            if let Some(edge) = self.hold(support, slot) {
                self.drawn.push(edge);
            }
        }
    }

    fn adopt_draw(&mut self, matcher: &mut Matcher) {
        accepted(matcher.reload(&self.drawn));
        self.waiting.clear();
        self.patience = Some(self.drawn.len().saturating_add(matcher.config().vertices as usize));
    }
}

/// Lets the matcher restore its guarantee, and compares its weight with `goal`.
fn reaches(matcher: &mut Matcher, goal: u64) -> bool {
    // Unlike `improve`, this turns to the scaling solve when the searches have cost as much.
    matcher.set_deferred(false);
    matcher.set_deferred(true);
    matcher.weight() >= goal
}

/// Whether any matching of the matcher's graph weighs `goal`. If so, the matcher now holds one.
fn reaches_exactly(matcher: &mut Matcher, goal: u64) -> bool {
    let epsilon = matcher.config().epsilon;
    let mut finer = epsilon;
    // Only a goal very near the optimum needs an exact solve, which has no near-linear bound.
    while matcher.upper_bound() >= goal && matcher.weight() < goal {
        finer = if finer > FINEST_SCALED_EPSILON { finer / 4.0 } else { 0.0 };
        accepted(matcher.set_epsilon(finer));
        reaches(matcher, goal);
    }
    let reached = matcher.weight() >= goal;
    accepted(matcher.set_epsilon(epsilon));
    reached
}

/// The rounder has made the matcher's checks already.
#[inline]
fn accepted<E: core::fmt::Debug>(result: Result<(), E>) {
    debug_assert!(result.is_ok(), "{result:?}");
}
