//! The change feed: the difference between the matching and what the caller has been told of it.
//!
//! It costs nothing until it is read. From then on `stale` holds every vertex whose partner is not the reported one,
//! and some that have got theirs back. Reading takes constant time for each of them.

use super::State;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::VertexId;

/// Whether a pair has joined the matching or left it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum ChangeKind {
    /// The two vertices are now mates.
    Made,
    /// The two vertices are mates no longer.
    Broken,
}

/// A pair that has joined the matching or left it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Change {
    /// What happened.
    pub kind: ChangeKind,
    /// The smaller vertex.
    pub u: VertexId,
    /// The larger vertex.
    pub v: VertexId,
}

/// A vertex's reported partner, under a bit that says whether the vertex is in `stale`.
#[derive(Clone, Copy)]
struct Reported(u32);

impl Reported {
    const IS_STALE: u32 = 1 << 31;
    const NONE: Self = Self(Self::IS_STALE - 1);

    fn partner(self) -> Option<VertexId> {
        Some(self.0 & !Self::IS_STALE).filter(|&number| number != Self::NONE.0).map(VertexId::new)
    }

    fn set_partner(&mut self, partner: Option<VertexId>) {
        self.0 = self.0 & Self::IS_STALE | partner.map_or(Self::NONE.0, VertexId::get);
    }
}

pub(crate) struct Feed<'a> {
    /// Empty until the feed is read.
    reported: ArenaVec<'a, Reported>,
    stale: ArenaVec<'a, VertexId>,
}

impl<'a> Feed<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self { reported: arena.vec(vertices as usize), stale: arena.vec(vertices as usize) }
    }

    /// Notes that `v` may have a new partner.
    pub(crate) fn note(&mut self, v: VertexId) {
        if let Some(Reported(word)) = self.reported.get_mut(v.index())
            && *word < Reported::IS_STALE
        {
            *word |= Reported::IS_STALE;
            self.stale.push(v);
        }
    }
}

impl State<'_> {
    /// One unreported change. A pair is made only after the old pairs of both its ends have been broken.
    pub(crate) fn next_change(&mut self) -> Option<Change> {
        if self.feed.reported.is_empty() {
            self.feed.reported.resize(self.vertices.len(), Reported::NONE);
            VertexId::all(self.vertices.len() as u32).rev().for_each(|v| self.feed.note(v));
        }
        let (stale, partner) = loop {
            let v = *self.feed.stale.last()?;
            if self.feed.reported[v.index()].partner() != self.partner(v) {
                break (v, self.partner(v));
            }
            self.feed.reported[v.index()].0 &= !Reported::IS_STALE;
            self.feed.stale.pop();
        };
        let old_pair = |v: VertexId| self.feed.reported[v.index()].partner().map(|partner| (v, partner));
        let (kind, (u, v)) = match old_pair(stale).or_else(|| old_pair(partner?)) {
            Some(pair) => (ChangeKind::Broken, pair),
            None => (ChangeKind::Made, (stale, partner?)),
        };
        // Both ends are in `stale`, since their reported partners were wrong.
        for (end, other) in [(u, v), (v, u)] {
            self.feed.reported[end.index()].set_partner((kind == ChangeKind::Made).then_some(other));
        }
        Some(Change { kind, u: u.min(v), v: u.max(v) })
    }
}
