//! The matching that the caller sees.
//!
//! It follows the inner matcher's change feed whenever a repair succeeds. So a repair that fails, whatever it
//! tried, leaves no trace here.

use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{PerVertex, VertexId};
use crate::blossom::ChangeKind;
use crate::matcher::Matcher;
use crate::tools::rounding::Entry;

pub(super) struct Published<'a> {
    mates: PerVertex<'a, VertexId>,
    /// The vertices freed here since the last copy. The matcher's feed is silent on a pair that comes back.
    freed: ArenaVec<'a, VertexId>,
    pub(super) weight: u64,
    pub(super) pair_count: u32,
}

impl<'a> Published<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self {
            mates: arena.table(vertices as usize, VertexId::NONE),
            freed: arena.vec(vertices as usize),
            weight: 0,
            pair_count: 0,
        }
    }

    #[inline]
    pub(super) fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.mates.get(v.index())?.some()
    }

    /// The weight that the matching will have once `old` has become `new`.
    #[inline]
    pub(super) fn weight_after(&self, old: Entry, new: Entry) -> u64 {
        match self.mates[old.u] == old.v {
            false => self.weight,
            true if new.value == 0.0 => self.weight - old.weight,
            true => self.weight - old.weight + new.weight,
        }
    }

    /// Follows the change of one entry that needs no repair.
    #[inline]
    pub(super) fn follow(&mut self, old: Entry, new: Entry) {
        self.weight = self.weight_after(old, new);
        if new.value == 0.0 && self.mates[old.u] == old.v {
            self.pair_count -= 1;
            for v in [old.u, old.v] {
                self.mates[v] = VertexId::NONE;
                self.freed.push(v);
            }
        }
    }

    /// Becomes the matcher's matching, in time proportional to the changes since last time.
    pub(super) fn copy(&mut self, matcher: &mut Matcher) {
        for change in matcher.drain_changes() {
            let mates =
                if change.kind == ChangeKind::Made { [change.v, change.u] } else { [VertexId::NONE; 2] };
            [self.mates[change.u], self.mates[change.v]] = mates;
        }
        while let Some(v) = self.freed.pop() {
            self.mates[v] = matcher.mate(v).unwrap_or(VertexId::NONE);
        }
        (self.weight, self.pair_count) = (matcher.weight(), matcher.pair_count());
    }
}
