//! The gap ledger: the vertices that may hold a part of the gap, the most rewarding to work on first.
//!
//! A vertex's rank is the binary logarithm of its part of the gap, less the number of times that its search
//! budget has doubled. Entries go stale as the matching changes, and are checked when they are taken.
//! Within a rank the latest comes first, while its row is still in the cache. All steps take constant time.

use crate::arena::{Arena, ArenaError};
use crate::graph::Scaled;
use crate::ids::{PerVertex, Table, VertexId};

/// How often a search budget has doubled.
pub(super) type Level = u8;

/// A search at this level has no budget.
pub(super) const TOP_LEVEL: Level = 32;

const RANKS: usize = 64 + TOP_LEVEL as usize;
const UNLISTED: u8 = u8::MAX;

#[derive(Clone, Copy)]
struct Entry {
    before: VertexId,
    after: VertexId,
    rank: u8,
    level: Level,
}

impl Entry {
    const UNLISTED: Self = Self { before: VertexId::NONE, after: VertexId::NONE, rank: UNLISTED, level: 0 };
}

pub(super) struct Ledger<'a> {
    entries: PerVertex<'a, Entry>,
    heads: &'a mut [VertexId],
    /// One bit for each rank that has entries.
    occupied: u128,
}

/// The rank of a positive part of the gap.
#[inline]
pub(super) fn rank(gap: Scaled, level: Level) -> u8 {
    gap.ilog2() as u8 + TOP_LEVEL - level
}

impl<'a> Ledger<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let entries: Table<_, _> = arena.table(vertices as usize, Entry::UNLISTED)?;
        Ok(Self { entries, heads: arena.slice(RANKS, VertexId::NONE)?, occupied: 0 })
    }

    pub(super) fn clear(&mut self) {
        self.entries.fill(Entry::UNLISTED);
        self.heads.fill(VertexId::NONE);
        self.occupied = 0;
    }

    /// Lists `v` anew with this part of the gap, unless that is nothing.
    #[inline]
    pub(super) fn list(&mut self, v: VertexId, gap: Scaled, level: Level) {
        if gap <= 0 {
            return;
        }
        if self.entries[v].rank != UNLISTED {
            self.unlist(v);
        }
        let rank = rank(gap, level);
        let after = core::mem::replace(&mut self.heads[usize::from(rank)], v);
        if let Some(after) = after.some() {
            self.entries[after].before = v;
        }
        self.entries[v] = Entry { before: VertexId::NONE, after, rank, level };
        self.occupied |= 1 << rank;
    }

    /// Takes the vertex of the highest rank, with the rank and level at which it was listed.
    #[inline]
    pub(super) fn take(&mut self) -> Option<(VertexId, u8, Level)> {
        let v = self.heads[self.occupied.checked_ilog2()? as usize];
        let Entry { rank, level, .. } = self.entries[v];
        self.unlist(v);
        Some((v, rank, level))
    }

    #[inline]
    fn unlist(&mut self, v: VertexId) {
        let Entry { before, after, rank, .. } = core::mem::replace(&mut self.entries[v], Entry::UNLISTED);
        if let Some(after) = after.some() {
            self.entries[after].before = before;
        }
        if let Some(before) = before.some() {
            self.entries[before].after = after;
        } else {
            self.heads[usize::from(rank)] = after;
            self.occupied &= !(u128::from(after == VertexId::NONE) << rank);
        }
    }
}
