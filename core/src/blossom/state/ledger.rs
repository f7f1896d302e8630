//! The gap ledger: the vertices that may hold a part of the gap, in the order in which to work on them.
//!
//! The gap that epsilon allows is a cache: what stays in it may mend itself, as other searches find it or its edge is
//! deleted. So the next vertex is the one with the largest part of the gap, squared, times its age. A free vertex
//! that is easy to reach is found before its turn, and searches start from those that are not.
//!
//! There is one queue for each binary order of the gap, its *rank*. Entries go stale as the matching changes, and are
//! checked when they are taken. All steps take constant time.

use crate::base::arch::prefetch::prefetch;
use crate::base::arena::Arena;
use crate::base::ids::{PerVertex, VertexId};
use crate::blossom::tuning::COMPETING_RANKS;
use crate::graph::Scaled;

const RANKS: u32 = 62;

/// Each queue is a ring through a head, which is numbered past the vertices. An unlisted vertex is a ring by itself.
#[derive(Clone, Copy)]
struct Entry {
    older: VertexId,
    newer: VertexId,
    listed_at: u32,
}

pub(crate) struct Ledger<'a> {
    entries: PerVertex<'a, Entry>,
    first_head: u32,
    /// A bit for each rank that may have entries.
    occupied: u64,
    /// The number of entries taken. It may wrap, since ages only steer.
    clock: u32,
    len: u32,
}

/// The rank of a positive part of the gap.
pub(crate) fn rank(gap: Scaled) -> u32 {
    gap.ilog2().min(RANKS - 1)
}

impl<'a> Ledger<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let blank = Entry { older: VertexId::NONE, newer: VertexId::NONE, listed_at: 0 };
        let entries = arena.table((vertices + RANKS) as usize, blank);
        let mut ledger = Self { entries, first_head: vertices, occupied: 0, clock: 0, len: 0 };
        ledger.clear();
        ledger
    }

    pub(crate) fn clear(&mut self) {
        for (v, entry) in VertexId::all(self.first_head + RANKS).zip(self.entries.iter_mut()) {
            (entry.older, entry.newer) = (v, v);
        }
        (self.occupied, self.len) = (0, 0);
    }

    pub(crate) fn prefetch(&self, v: VertexId) {
        prefetch(&self.entries, v.index());
    }

    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn has(&self, v: VertexId) -> bool {
        self.entries[v].newer != v
    }

    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    fn head(&self, rank: u32) -> VertexId {
        (self.first_head + rank).into()
    }

    /// Lists `v` anew with this part of the gap, unless that is nothing.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn list(&mut self, v: VertexId, gap: Scaled) {
        if gap > 0 {
            self.list_at(v, rank(gap));
        }
    }

    pub(crate) fn list_at(&mut self, v: VertexId, rank: u32) {
        self.unlist(v);
        let head = self.head(rank);
        let older = core::mem::replace(&mut self.entries[head].older, v);
        self.entries[older].newer = v;
        self.entries[v] = Entry { older, newer: head, listed_at: self.clock };
        self.occupied |= 1 << rank;
        self.len += 1;
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn unlist(&mut self, v: VertexId) {
        let entry = &mut self.entries[v];
        let (older, newer) =
            (core::mem::replace(&mut entry.older, v), core::mem::replace(&mut entry.newer, v));
        self.entries[older].newer = newer;
        self.entries[newer].older = older;
        self.len -= u32::from(newer != v);
    }

    /// Takes the next vertex, with the rank at which it was listed.
    pub(crate) fn take(&mut self) -> Option<(VertexId, u32)> {
        self.clock = self.clock.wrapping_add(1);
        let highest = loop {
            let highest = self.occupied.checked_ilog2()?;
            if self.entries[self.head(highest)].newer != self.head(highest) {
                break highest;
            }
            self.occupied ^= 1 << highest;
        };
        let mut best = 0;
        for below in 0..COMPETING_RANKS {
            let rank = highest.saturating_sub(below);
            let oldest = self.entries[self.head(rank)].newer;
            let age = u64::from(self.clock.wrapping_sub(self.entries[oldest].listed_at)) + 1;
            // The low bits carry the rank through the comparison.
            let claim = age << (2 * (COMPETING_RANKS - below) + 8) | u64::from(rank);
            best = best.max(if oldest == self.head(rank) { 0 } else { claim });
        }
        let rank = u32::from(best as u8);
        let v = self.entries[self.head(rank)].newer;
        self.prefetch(self.entries[v].newer);
        self.unlist(v);
        Some((v, rank))
    }

    /// The vertex after `previous` in a walk through all that are listed.
    pub(crate) fn after(&self, previous: Option<VertexId>) -> Option<VertexId> {
        let mut next = self.entries[previous.unwrap_or(self.head(RANKS - 1))].newer;
        while let Some(rank) = next.get().checked_sub(self.first_head) {
            next = self.entries[self.head(rank.checked_sub(1)?)].newer;
        }
        Some(next)
    }
}
