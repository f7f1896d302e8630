//! The change feed: the difference between the matching and what the caller has been told of it.
//!
//! It costs nothing until it is read. From then on `stale` lists exactly the vertices whose mate is not the
//! reported one, so reading takes time proportional to the number of changes.

use super::State;
use crate::base::arena::{Arena, ArenaError, ArenaVec};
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

#[derive(Clone, Copy)]
struct Reported {
    mate: VertexId,
    /// Where the vertex stands in `stale`, if it does.
    place: u32,
}

const NOT_STALE: u32 = u32::MAX;

pub(crate) struct Feed<'a> {
    /// Empty until the feed is read.
    reported: ArenaVec<'a, Reported>,
    stale: ArenaVec<'a, VertexId>,
}

impl<'a> Feed<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self { reported: arena.vec(vertices as usize)?, stale: arena.vec(vertices as usize)? })
    }

    /// Notes that `v` now has this mate.
    #[inline]
    pub(crate) fn note(&mut self, v: VertexId, mate: VertexId) {
        if !self.reported.is_empty() {
            self.compare(v, mate);
        }
    }

    fn compare(&mut self, v: VertexId, mate: VertexId) {
        let Reported { mate: reported, place } = self.reported[v.index()];
        if reported != mate && place == NOT_STALE {
            self.reported[v.index()].place = self.stale.len() as u32;
            self.stale.push(v);
        } else if reported == mate && place != NOT_STALE {
            let last = self.stale[self.stale.len() - 1];
            self.stale[place as usize] = last;
            self.reported[last.index()].place = place;
            self.reported[v.index()].place = NOT_STALE;
            self.stale.pop();
        }
    }
}

impl State<'_> {
    /// One unreported change. A pair is made only after the old pairs of both its ends have been broken.
    pub(crate) fn next_change(&mut self) -> Option<Change> {
        if self.feed.reported.is_empty() {
            self.feed
                .reported
                .resize(self.vertices.len(), Reported { mate: VertexId::NONE, place: NOT_STALE });
            for v in VertexId::all(self.vertices.len() as u32).rev() {
                self.feed.compare(v, self.partner(v).unwrap_or(VertexId::NONE));
            }
        }
        let stale = *self.feed.stale.last()?;
        let old_pair = |v: VertexId| self.feed.reported[v.index()].mate.some().map(|mate| (v, mate));
        let mate = self.partner(stale).unwrap_or(VertexId::NONE);
        let (kind, (u, v)) = match old_pair(stale).or_else(|| old_pair(mate)) {
            Some(pair) => (ChangeKind::Broken, pair),
            None => (ChangeKind::Made, (stale, mate)),
        };
        for (end, other) in [(u, v), (v, u)] {
            self.feed.reported[end.index()].mate =
                if kind == ChangeKind::Made { other } else { VertexId::NONE };
            self.feed.compare(end, self.partner(end).unwrap_or(VertexId::NONE));
        }
        Some(Change { kind, u: u.min(v), v: u.max(v) })
    }
}
