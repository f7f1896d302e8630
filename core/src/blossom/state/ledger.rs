//! The gap ledger: the vertices that may hold a part of the gap, in the order in which to work on them.
//!
//! The allowance is a cache: what stays in it may mend itself, as other searches find it or its edge is
//! deleted. So the next vertex is the one with the largest part of the gap, squared, times its age. A free
//! vertex that is easy to reach is found before its turn, and searches start from those that are not.
//!
//! There is one queue for each binary order of the gap, its rank. Entries go stale as the matching changes,
//! and are checked when they are taken. All steps take constant time.

use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::{PerVertex, VertexId};
use crate::blossom::tuning::COMPETING_RANKS;
use crate::graph::Scaled;

/// How often a search from a vertex has run out of budget.
pub(crate) type Level = u8;

const RANKS: usize = 64;
const UNLISTED: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Entry {
    older: VertexId,
    newer: VertexId,
    listed_at: u16,
    rank: u8,
    level: Level,
}

impl Entry {
    const UNLISTED: Self =
        Self { older: VertexId::NONE, newer: VertexId::NONE, listed_at: 0, rank: UNLISTED, level: 0 };
}

#[derive(Clone, Copy)]
struct Queue {
    oldest: VertexId,
    newest: VertexId,
}

impl Queue {
    const EMPTY: Self = Self { oldest: VertexId::NONE, newest: VertexId::NONE };
}

pub(crate) struct Ledger<'a> {
    entries: PerVertex<'a, Entry>,
    queues: &'a mut [Queue],
    /// One bit for each rank that has entries.
    occupied: u64,
    /// The number of entries taken. It may wrap, since ages only steer.
    clock: u32,
    /// Ages are counted in ticks of 2 to this power, so that 16 bits span several turns of every vertex.
    tick_shift: u32,
    len: u32,
}

/// The rank of a positive part of the gap.
#[inline]
pub(crate) fn rank(gap: Scaled) -> u8 {
    gap.ilog2() as u8
}

impl<'a> Ledger<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let entries = arena.table(vertices as usize, Entry::UNLISTED)?;
        Ok(Self {
            entries,
            queues: arena.slice(RANKS, Queue::EMPTY)?,
            occupied: 0,
            clock: 0,
            tick_shift: (vertices >> 12).checked_ilog2().unwrap_or(0),
            len: 0,
        })
    }

    pub(crate) fn clear(&mut self) {
        self.entries.fill(Entry::UNLISTED);
        self.queues.fill(Queue::EMPTY);
        (self.occupied, self.len) = (0, 0);
    }

    #[inline]
    pub(crate) fn prefetch(&self, v: VertexId) {
        prefetch(&self.entries, v.index());
    }

    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn has(&self, v: VertexId) -> bool {
        self.entries[v].rank != UNLISTED
    }

    /// Lists `v` anew with this part of the gap, unless that is nothing.
    #[inline]
    pub(crate) fn list(&mut self, v: VertexId, gap: Scaled, level: Level) {
        if gap <= 0 {
            return;
        }
        self.unlist(v);
        let rank = rank(gap);
        let queue = &mut self.queues[usize::from(rank)];
        let older = core::mem::replace(&mut queue.newest, v);
        match older.some() {
            Some(older) => self.entries[older].newer = v,
            None => queue.oldest = v,
        }
        self.entries[v] = Entry { older, newer: VertexId::NONE, listed_at: self.ticks(), rank, level };
        self.occupied |= 1 << rank;
        self.len += 1;
    }

    /// Takes the next vertex, with the rank and level at which it was listed.
    #[inline]
    pub(crate) fn take(&mut self) -> Option<(VertexId, u8, Level)> {
        let lowest = (self.occupied.checked_ilog2()? + 1).saturating_sub(COMPETING_RANKS);
        self.clock = self.clock.wrapping_add(1);
        let (mut competing, mut best) = (self.occupied >> lowest, 0);
        while competing != 0 {
            let above_lowest = competing.trailing_zeros();
            let oldest = self.queues[(lowest + above_lowest) as usize].oldest;
            let age = u64::from(self.ticks().wrapping_sub(self.entries[oldest].listed_at)) + 1;
            // The low bits carry the rank through the comparison.
            best = best.max(age << (2 * above_lowest + 8) | u64::from(lowest + above_lowest));
            competing &= competing - 1;
        }
        let v = self.queues[usize::from(best as u8)].oldest;
        let Entry { rank, level, .. } = self.entries[v];
        self.unlist(v);
        Some((v, rank, level))
    }

    #[inline]
    fn ticks(&self) -> u16 {
        (self.clock >> self.tick_shift) as u16
    }

    #[inline]
    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    /// The first vertex of a walk through all that are listed.
    pub(crate) fn first(&self) -> Option<VertexId> {
        self.oldest_of(self.occupied)
    }

    pub(crate) fn after(&self, v: VertexId) -> Option<VertexId> {
        let Entry { newer, rank, .. } = self.entries[v];
        newer.some().or_else(|| self.oldest_of(self.occupied % (1 << rank)))
    }

    fn oldest_of(&self, ranks: u64) -> Option<VertexId> {
        ranks.checked_ilog2().map(|rank| self.queues[rank as usize].oldest)
    }

    /// The vertices that wait at this rank, the oldest first.
    #[inline]
    pub(crate) fn waiting(&self, rank: u8) -> impl Iterator<Item = VertexId> {
        let mut next = self.queues[usize::from(rank)].oldest;
        let mut previous = VertexId::NONE;
        // An entry is read only when the vertex after it is asked for.
        core::iter::from_fn(move || {
            if let Some(previous) = previous.some() {
                next = self.entries[previous].newer;
            }
            previous = next;
            next.some()
        })
    }

    #[inline]
    pub(crate) fn unlist(&mut self, v: VertexId) {
        let Entry { older, newer, rank, .. } = self.entries[v];
        if rank == UNLISTED {
            return;
        }
        self.entries[v].rank = UNLISTED;
        self.len -= 1;
        let queue = &mut self.queues[usize::from(rank)];
        match older.some() {
            Some(older) => self.entries[older].newer = newer,
            None => queue.oldest = newer,
        }
        match newer.some() {
            Some(newer) => self.entries[newer].older = older,
            None => queue.newest = older,
        }
        self.occupied &= !(u64::from(queue.oldest == VertexId::NONE) << rank);
    }
}
