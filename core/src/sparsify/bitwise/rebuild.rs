//! `Rebuild(i)` of Algorithm 4, in steps that each handle one edge or one vertex, so that it can be resumed.
//!
//! A level's edges lie scattered among the slots, so each pass asks for their memory some steps ahead.

use super::Bitwise;
use super::counters::Tally;
use crate::base::arch::prefetch::prefetch;
use crate::base::ids::Id;
use crate::sparsify::classes::Cursor;
use crate::sparsify::fixed::{LAST_LEVEL, unit};
use crate::sparsify::sparsifier::Slot;

/// A rebuild that concerns one slot in this many goes through all of them in order.
const SWEEP_SHARE: usize = 4;

/// How many steps it takes for memory to arrive.
const LEAD: u32 = 12;

/// What comes next. During a rebuild, the level being split is always the lowest built.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// The invariants hold.
    UpToDate,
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
        while *budget > 0 && !matches!(self.phase, Phase::UpToDate) {
            let level = self.counters.lowest_built();
            self.phase = match self.phase {
                Phase::UpToDate | Phase::Due => self.consult_counters(level),
                Phase::Unlink if self.runs.pop_below(level) => Phase::Unlink,
                Phase::Unlink => self.start_stripping(level),
                Phase::Sweep { slot } => self.sweep(level, slot, budget),
                Phase::Strip(cursor) => self.strip(level, cursor, budget),
                Phase::Reset if self.split.reset_step() => self.open_level(level),
                Phase::Reset => Phase::Reset,
                Phase::Gather(cursor) => self.gather(level, cursor, budget),
                Phase::Split if self.split.run(budget) => Phase::Link { vertex: 0 },
                Phase::Split => Phase::Split,
                Phase::Link { vertex } => self.link(level, vertex),
                Phase::Carry { item, carried } => self.carry(level, item, carried, budget),
            };
            *budget = budget.saturating_sub(1);
        }
        matches!(self.phase, Phase::UpToDate)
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
        if self.counters.lowest_built() == self.depth { Phase::UpToDate } else { Phase::Reset }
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

    fn strip(&mut self, level: u32, mut cursor: Cursor, budget: &mut u64) -> Phase {
        while spend(budget) {
            let Some(slot) = self.classes.next(&mut cursor, 0) else { return self.next_level() };
            if let Some(coming) = self.classes.ahead(cursor, LEAD) {
                self.prefetch(coming);
            }
            self.strip_entry(level, slot);
        }
        Phase::Strip(cursor)
    }

    fn sweep(&mut self, level: u32, mut slot: usize, budget: &mut u64) -> Phase {
        while spend(budget) {
            if slot == self.entries.len() {
                self.is_classed = true;
                return self.next_level();
            }
            self.strip_entry(level, Slot::at(slot));
            slot += 1;
        }
        Phase::Sweep { slot }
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

    fn gather(&mut self, level: u32, mut cursor: Cursor, budget: &mut u64) -> Phase {
        // The bits of an edge in a lower class end before this level.
        let lowest = (level + 1).saturating_sub(self.precision);
        while spend(budget) {
            let Some(slot) = self.classes.next(&mut cursor, lowest) else { return Phase::Split };
            if let Some(coming) = self.classes.ahead(cursor, 2 * LEAD) {
                prefetch(&self.entries, coming.index());
            }
            if let Some(coming) = self.classes.ahead(cursor, LEAD / 2) {
                self.split.prefetch(self.entries[coming.index()].edge);
            }
            let entry = self.entries[slot.index()];
            let has_bit = self.significant(entry.value) & unit(level) != 0;
            let is_carried = entry.carried & unit(level) != 0;
            if has_bit || is_carried {
                self.split.add(entry.edge, has_bit && is_carried);
                self.splitting.push(slot);
            }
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

    fn carry(&mut self, level: u32, mut item: usize, mut carried: Tally, budget: &mut u64) -> Phase {
        let half = self.split.heavier_half();
        while spend(budget) {
            let Some(&edge) = self.split.edges().get(item) else {
                self.counters.push_level(carried);
                return self.next_level();
            };
            let coming = item + 2 * LEAD as usize;
            if let Some(edge) = self.split.edges().get(coming) {
                self.prefetch(self.splitting[coming]);
                self.runs.prefetch_listing(edge.u);
                self.runs.prefetch_listing(edge.v);
            }
            if self.split.is_in(item, half) {
                let slot = self.splitting[item];
                carried.add(edge.weight);
                self.runs.list(edge.u, slot);
                self.runs.list(edge.v, slot);
                self.entries[slot.index()].carried |= unit(level - 1);
                self.reclass(slot);
            }
            item += 1;
        }
        Phase::Carry { item, carried }
    }
}

/// Takes one step out of `budget`, if it has one.
#[inline]
fn spend(budget: &mut u64) -> bool {
    budget.checked_sub(1).map(|left| *budget = left).is_some()
}
