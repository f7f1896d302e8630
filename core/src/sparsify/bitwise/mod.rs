//! The deterministic bit-by-bit sparsifier (Algorithm 4).
//!
//! `E_i` is the set of edges whose value has the bit at level `i`. From the last level down, `degree-split`
//! halves `E_i` and `F_i` together, and the heavier half is carried into `F_(i-1)`, where an edge is worth
//! twice as much. This stops at the lowest level, `depth`. The vector `x^(i)` is `x` cut off after level `i`,
//! plus `2^-i` on `F_i`; the sparsifier is the support of `x^(depth)`.
//!
//! Once up to date, for every level `i >= depth`:
//! - B1 (Lemma 6.10): `x^(i)` is 0 wherever `x` is.
//! - B2 (Lemma 6.9): `x^(i)(v) <= x(v) + 2 * 2^-i` at every vertex.
//! - B3 (Lemma 6.11): `w.x^(depth) >= (1 - epsilon) w.x`.
//! - B4 (Lemma 6.6): `x^(i)` and `x` differ by at most `2^-i` on every edge.
//! - B5: the sparsifier has at most `1.5 * 2^depth |x| + 1` edges.
//!
//! Half of `epsilon` pays for using only each value's leading bits in the `E_i`, which bounds the memory.
//! The other half is the allowance of the counters, which hold the weight really lost (see `counters`).
//!
//! No set is stored as a list. Each edge has a mask of its levels, and is classed by the lowest. The classes
//! up to `i` then hold `O(2^i |x|)` edges, the paper's cost for `Rebuild(i)`.

mod counters;
mod rebuild;
mod runs;

use rand_core::Rng;

use self::counters::Counters;
use self::rebuild::Phase;
use self::runs::Runs;
use super::classes::{Classes, Cursor};
use super::fixed::{Fixed, LAST_LEVEL, leading_level, levels_of, tail, unit};
use super::sparsifier::{Draw, Slot, Sparsifier};
use super::split::DegreeSplit;
use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaBox, ArenaVec};
use crate::base::ids::{Edge, Id, VertexId};

#[derive(Clone, Copy)]
struct Entry {
    edge: Edge,
    value: u64,
    /// Has the bit at level `i` if the edge is in `F_i`.
    carried: u64,
}

impl Entry {
    const VACANT: Self = Self { edge: Edge::new(0, 0, 0), value: 0, carried: 0 };
}

pub(crate) struct Bitwise<'a> {
    entries: ArenaVec<'a, Entry>,
    /// The support, by the leading level of `value | carried`.
    classes: Classes<'a, ()>,
    /// False while a rebuild has emptied `classes` and not yet filled it.
    is_classed: bool,
    counters: ArenaBox<'a, Counters>,
    runs: ArenaBox<'a, Runs<'a>>,
    split: DegreeSplit<'a>,
    /// The slot of each edge in `split`.
    splitting: ArenaVec<'a, Slot>,
    /// How many of a value's bits count, from its leading one.
    precision: u32,
    depth: u32,
    phase: Phase,
}

impl<'a> Bitwise<'a> {
    /// An empty sparsifier at depth 0. Its memory grows with `log(1 / epsilon)`.
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, slots: u32, epsilon: f64) -> Self {
        let precision = Self::precision(epsilon);
        // Each split rounds up by at most one edge, so the `F_i` hold no more than the `E_i` and one a level.
        let carried = u64::from(slots) * u64::from(precision) + u64::from(LAST_LEVEL);
        Self {
            entries: arena.vec(slots as usize),
            classes: Classes::carve(arena, LAST_LEVEL as u8 + 1, slots),
            is_classed: true,
            counters: ArenaBox::carve(arena, |_| Counters::new(epsilon / 2.0)),
            runs: ArenaBox::carve(arena, |arena| Runs::carve(arena, vertices, carried)),
            split: DegreeSplit::carve(arena, vertices, slots),
            splitting: arena.vec(slots as usize),
            precision,
            depth: 0,
            phase: Phase::UpToDate,
        }
    }

    fn precision(epsilon: f64) -> u32 {
        (2..LAST_LEVEL).find(|&bits| epsilon * (1u64 << bits) as f64 >= 4.0).unwrap_or(LAST_LEVEL)
    }

    /// The most slots: both ends of every carried edge have a place with a 32-bit number.
    pub(crate) fn most_slots(epsilon: f64) -> u32 {
        (u32::MAX / 2 - LAST_LEVEL) / Self::precision(epsilon)
    }

    /// Whether `F_level` has been built, however long ago.
    pub(crate) fn is_built_to(&self, level: u32) -> bool {
        self.counters.lowest_built() <= level.min(LAST_LEVEL - 1)
    }

    /// Whether it could be drawn from at `depth` without a rebuild.
    pub(crate) fn is_sound_at(&self, depth: u32) -> bool {
        self.counters.lowest_sound(depth) == depth
    }

    /// Catches up, but lets the counters lose the share `loss` of `w.x` if that is more than `epsilon` gives them.
    /// B3 is weaker by the difference until the next `catch_up`, and rebuilds are rarer in proportion.
    pub(crate) fn catch_up_loosely(&mut self, loss: f64, budget: &mut u64) {
        let strict = self.counters.weight_allowance;
        self.counters.weight_allowance = strict.max(loss);
        if self.rebuild(budget) {
            self.phase = Phase::Due;
        }
        self.counters.weight_allowance = strict;
    }

    /// Starts to load what a `set` of an edge between these vertices needs. Any vertices will do.
    #[inline]
    pub(crate) fn prefetch_ends(&self, u: VertexId, v: VertexId) {
        self.runs.prefetch(u);
        self.runs.prefetch(v);
    }

    /// All that [`Self::rounded`] reads for this slot.
    #[cfg(feature = "inspect")]
    pub(crate) fn state(&self, slot: Slot) -> [u64; 2] {
        self.entries.get(slot.index()).map_or([0; 2], |entry| [entry.value, entry.carried])
    }

    /// The slot's entry in `x^(level)`, in [`Fixed::raw`] units.
    #[cfg(feature = "inspect")]
    pub(crate) fn rounded(&self, slot: Slot, level: u32) -> u64 {
        let entry = self.entries.get(slot.index()).unwrap_or(&Entry::VACANT);
        entry.value - tail(entry.value, level) + (entry.carried & unit(level))
    }

    /// The levels at which an edge of this value can be in an `E_i` or an `F_i`.
    #[inline]
    fn reach(&self, value: u64) -> u64 {
        value.checked_ilog2().map_or(0, |top| u64::MAX << (top + 1).saturating_sub(self.precision))
    }

    /// The levels `i` at which an edge of this value is in `E_i`.
    #[inline]
    fn significant(&self, value: u64) -> u64 {
        value & self.reach(value)
    }

    /// Starts to load what a change to the slot needs.
    #[inline]
    fn prefetch(&self, slot: Slot) {
        prefetch(&self.entries, slot.index());
        self.classes.prefetch(slot);
    }

    #[inline]
    fn reclass(&mut self, slot: Slot) {
        let entry = &self.entries[slot.index()];
        match entry.value | entry.carried {
            0 => self.classes.remove(slot),
            levels => self.classes.put(slot, leading_level(levels), ()),
        }
    }

    /// Line 16 of Algorithm 4: keeps B2 at `v`, one of whose edges has gone from the significant bits `old`
    /// to `new` and has left the `F_i` in `dropped`.
    fn shed_at(&mut self, v: VertexId, old: u64, new: u64, dropped: u64) {
        let mut next = self.runs.first_at(v);
        while let Some(run) = next {
            let level = self.runs.level(run);
            let gain = (tail(new, level) + (dropped & unit(level))) as i64 - tail(old, level) as i64;
            self.runs.credit(run, gain);
            while let Some(slot) = self.runs.next_to_shed(run) {
                let entry = &mut self.entries[slot.index()];
                if entry.carried & unit(level) != 0 {
                    entry.carried -= unit(level);
                    self.counters.drop_carried(level, entry.edge.weight);
                    self.runs.credit(run, unit(level) as i64);
                    self.reclass(slot);
                }
            }
            next = self.runs.deeper(run);
        }
    }
}

impl Sparsifier for Bitwise<'_> {
    fn clear(&mut self) {
        self.entries.clear();
        self.classes.clear();
        self.is_classed = true;
        self.counters.clear();
        self.runs.clear();
        self.phase = Phase::Due;
    }

    fn set(&mut self, slot: Slot, edge: Edge, value: Fixed) {
        if value == Fixed::ZERO && slot.index() >= self.entries.len() {
            return;
        }
        self.prefetch(slot);
        self.prefetch_ends(edge.u, edge.v);
        self.entries.grow_to(slot.index() + 1, Entry::VACANT);
        let old = self.entries[slot.index()];
        let (old_bits, new_bits) = (self.significant(old.value), self.significant(value.raw()));
        self.counters.remove_bits(old_bits, old.edge.weight);
        self.counters.add_bits(new_bits, edge.weight);

        let intact = matches!(self.phase, Phase::UpToDate | Phase::Due);
        let stays = intact && edge.weight == old.edge.weight;
        let carried = if stays { old.carried & self.reach(value.raw()) } else { 0 };
        self.entries[slot.index()] = Entry { edge, value: value.raw(), carried };
        self.reclass(slot);
        if !intact {
            return self.start_rebuild(LAST_LEVEL);
        }
        self.phase = Phase::Due;
        let dropped = old.carried - carried;
        for level in levels_of(dropped) {
            self.counters.drop_carried(level, old.edge.weight);
        }
        let ends = if old.value == 0 { edge } else { old.edge };
        self.shed_at(ends.u, old_bits, new_bits, dropped);
        self.shed_at(ends.v, old_bits, new_bits, dropped);
    }

    fn set_depth(&mut self, depth: u32) {
        let depth = depth.min(LAST_LEVEL);
        if core::mem::replace(&mut self.depth, depth) != depth {
            match self.phase {
                Phase::UpToDate | Phase::Due => self.phase = Phase::Due,
                _ => self.start_rebuild(LAST_LEVEL),
            }
        }
    }

    fn catch_up(&mut self, budget: &mut u64) -> bool {
        self.rebuild(budget)
    }

    fn start_draw(&self) -> Draw {
        Draw { cursor: Cursor::before(self.depth), weight_rate: None }
    }

    #[inline]
    fn next_drawn<R: Rng>(&self, draw: &mut Draw, _rng: &mut R) -> Option<Slot> {
        self.classes.next(&mut draw.cursor, 0)
    }
}
