//! `Rebuild(i)` of Algorithm 4, in steps that each handle one edge or one vertex, so that it can be resumed.

use super::Bitwise;
use super::counters::Tally;
use crate::ids::Id;
use crate::rounding::classes::Cursor;
use crate::rounding::fixed::{LAST_LEVEL, unit};
use crate::rounding::sparsifier::Slot;

/// A rebuild that concerns one slot in this many goes through all of them in order.
const SWEEP_SHARE: usize = 4;

/// What comes next. During a rebuild, the level being split is always the lowest built.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// The invariants hold.
    Settled,
    /// The counters have changed, and may call for a rebuild.
    Due,
    /// Forgetting the runs of the levels to be rebuilt.
    Unlink,
    /// Taking their edges out of those levels.
    Strip(Cursor),
    /// The same for every slot, classing them anew in order, so that the passes to come read memory in order.
    Sweep { slot: usize },
    /// Emptying `degree-split` for the next level.
    Reset,
    /// Handing it `E_i` and `F_i`.
    Gather(Cursor),
    /// Running it.
    Split,
    /// Opening a run for each vertex's edges in the heavier half.
    Link { vertex: usize },
    /// Making that half `F_(i-1)`.
    Carry { item: usize, carried: Tally },
}

impl Bitwise<'_> {
    /// Gives up the levels below `level`, to be built again.
    pub(super) fn start_rebuild(&mut self, level: u32) {
        self.counters.forget_below(level);
        self.phase = Phase::Unlink;
    }

    pub(super) fn rebuild(&mut self, budget: &mut u64) -> bool {
        while *budget > 0 && !matches!(self.phase, Phase::Settled) {
            let level = self.counters.lowest_built();
            self.phase = match self.phase {
                Phase::Settled | Phase::Due => self.consult_counters(level),
                Phase::Unlink if self.runs.pop_below(level) => Phase::Unlink,
                Phase::Unlink => self.start_stripping(level),
                Phase::Sweep { slot } => self.sweep(level, slot),
                Phase::Strip(cursor) => self.strip(level, cursor),
                Phase::Reset if self.split.reset_step() => self.open_level(level),
                Phase::Reset => Phase::Reset,
                Phase::Gather(cursor) => self.gather(level, cursor),
                Phase::Split if self.split.run(budget) => Phase::Link { vertex: 0 },
                Phase::Split => Phase::Split,
                Phase::Link { vertex } => self.link(level, vertex),
                Phase::Carry { item, carried } => self.carry(level, item, carried),
            };
            *budget = budget.saturating_sub(1);
        }
        matches!(self.phase, Phase::Settled)
    }

    fn consult_counters(&mut self, built: u32) -> Phase {
        let sound = self.counters.lowest_sound(self.depth);
        if sound == built {
            return self.next_level();
        }
        self.start_rebuild(sound);
        self.phase
    }

    fn next_level(&self) -> Phase {
        if self.counters.lowest_built() == self.depth { Phase::Settled } else { Phase::Reset }
    }

    fn start_stripping(&mut self, level: u32) -> Phase {
        let concerned: usize = self.classes.lens()[..=level as usize].iter().map(|&len| len as usize).sum();
        if self.is_classed && concerned < self.entries.len() / SWEEP_SHARE {
            return Phase::Strip(Cursor::before(level));
        }
        self.classes.clear();
        self.is_classed = false;
        Phase::Sweep { slot: 0 }
    }

    #[inline]
    fn strip(&mut self, level: u32, mut cursor: Cursor) -> Phase {
        let Some(slot) = self.classes.next(&mut cursor, 0) else { return self.next_level() };
        self.strip_entry(level, slot);
        Phase::Strip(cursor)
    }

    #[inline]
    fn sweep(&mut self, level: u32, slot: usize) -> Phase {
        if slot == self.entries.len() {
            self.is_classed = true;
            return self.next_level();
        }
        self.strip_entry(level, Slot::at(slot));
        Phase::Sweep { slot: slot + 1 }
    }

    #[inline]
    fn strip_entry(&mut self, level: u32, slot: Slot) {
        self.entries[slot.index()].carried &= 2 * unit(level) - 1;
        self.reclass(slot);
    }

    fn open_level(&mut self, level: u32) -> Phase {
        let edges = self.counters.edges_to_split(level);
        if edges == 0 {
            self.counters.push_level(Tally::default());
            return self.next_level();
        }
        if !self.runs.has_room_for(edges.div_ceil(2)) {
            // Deeper levels still hold room for edges that are gone. A full rebuild always fits.
            self.start_rebuild(LAST_LEVEL);
            return self.phase;
        }
        self.splitting.clear();
        Phase::Gather(Cursor::before(level))
    }

    #[inline]
    fn gather(&mut self, level: u32, mut cursor: Cursor) -> Phase {
        // The bits of an edge in a lower class end before this level.
        let lowest = (level + 1).saturating_sub(self.precision);
        let Some(slot) = self.classes.next(&mut cursor, lowest) else { return Phase::Split };
        let entry = self.entries[slot.index()];
        let has_bit = self.significant(entry.value) & unit(level) != 0;
        let is_carried = entry.carried & unit(level) != 0;
        if has_bit || is_carried {
            self.split.add(entry.edge, has_bit && is_carried);
            self.splitting.push(slot);
        }
        Phase::Gather(cursor)
    }

    #[inline]
    fn link(&mut self, level: u32, vertex: usize) -> Phase {
        let Some(&v) = self.split.vertices().get(vertex) else {
            return Phase::Carry { item: 0, carried: Tally::default() };
        };
        let (degree, kept) = self.split.degrees(v, self.split.heavier_half());
        self.runs.open(v, level - 1, degree, kept);
        Phase::Link { vertex: vertex + 1 }
    }

    #[inline]
    fn carry(&mut self, level: u32, item: usize, mut carried: Tally) -> Phase {
        let Some(&edge) = self.split.edges().get(item) else {
            self.counters.push_level(carried);
            return self.next_level();
        };
        if self.split.is_in(item, self.split.heavier_half()) {
            let slot = self.splitting[item];
            carried.add(edge.weight);
            self.runs.list(edge.u, level - 1, slot);
            self.runs.list(edge.v, level - 1, slot);
            self.entries[slot.index()].carried |= unit(level - 1);
            self.reclass(slot);
        }
        Phase::Carry { item: item + 1, carried }
    }
}
