//! Each vertex's edges in each `F_i`, so that an update can shed one in constant amortised time.
//!
//! A run lists the edges of one vertex at one level, and holds the vertex's credit there: how much more its
//! values can fall before B2 needs an edge to go. B2 allows any vertex two edges, so those with no more have no
//! run. Levels are built from the deepest down and forgotten in the opposite order, so runs live on a stack.

use crate::arena::{Arena, ArenaError, ArenaVec};
use crate::ids::{Id, VertexId, typed_id};
use crate::rounding::fixed::{LAST_LEVEL, unit};
use crate::rounding::sparsifier::Slot;

typed_id! {
    /// A run's place on the stack.
    RunId
}

const SHORTEST_RUN: u32 = 3;

#[derive(Clone, Copy)]
struct Run {
    credit: i64,
    vertex: VertexId,
    level: u32,
    /// The same vertex's run at the next deeper level that has one.
    deeper: RunId,
    /// `slots[next..end]` have not been shed here, though they may have left the level otherwise.
    next: u32,
    end: u32,
}

pub(super) struct Runs<'a> {
    runs: ArenaVec<'a, Run>,
    slots: ArenaVec<'a, Slot>,
    /// Each vertex's run at the lowest level.
    first: ArenaVec<'a, RunId>,
}

impl<'a> Runs<'a> {
    /// With room for `carried` edges over all levels.
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, carried: u64) -> Result<Self, ArenaError> {
        let ends = u32::try_from(2 * carried).map_err(|_| ArenaError::SizeOverflow)? as usize;
        let runs =
            (ends / SHORTEST_RUN as usize).min((vertices as usize).saturating_mul(LAST_LEVEL as usize));
        Ok(Self { runs: arena.vec(runs)?, slots: arena.vec(ends)?, first: arena.vec(vertices as usize)? })
    }

    pub(super) fn clear(&mut self) {
        self.runs.clear();
        self.slots.clear();
        self.first.clear();
    }

    pub(super) fn has_room_for(&self, edges: u64) -> bool {
        2 * edges <= (self.slots.capacity() - self.slots.len()) as u64
    }

    /// Makes room for the `kept` edges of `vertex` at `level`, out of `degree` that were split a level deeper.
    #[inline]
    pub(super) fn open(&mut self, vertex: VertexId, level: u32, degree: u32, kept: u32) {
        if kept < SHORTEST_RUN {
            return;
        }
        // B2 at the deeper level leaves room for `degree / 2 + 1` edges here.
        let credit = i64::from(degree + 2 - 2 * kept) * unit(level + 1) as i64;
        let end = self.slots.len() as u32 + kept;
        self.slots.resize(end as usize, Slot::NONE);
        self.first.grow_to(vertex.index() + 1, RunId::NONE);
        let deeper = core::mem::replace(&mut self.first[vertex.index()], RunId::at(self.runs.len()));
        self.runs.push(Run { credit, vertex, level, deeper, next: end, end });
    }

    /// Lists one of the edges for which [`Self::open`] has just been called.
    #[inline]
    pub(super) fn list(&mut self, vertex: VertexId, level: u32, slot: Slot) {
        let Some(run) = self.first_at(vertex) else { return };
        let run = &mut self.runs[run.index()];
        if run.level == level {
            run.next -= 1;
            self.slots[run.next as usize] = slot;
        }
    }

    /// Forgets one run below `level`. False if there is none.
    #[inline]
    pub(super) fn pop_below(&mut self, level: u32) -> bool {
        let Some(&run) = self.runs.last().filter(|run| run.level < level) else { return false };
        self.runs.pop();
        self.first[run.vertex.index()] = run.deeper;
        self.slots.resize(self.runs.last().map_or(0, |run| run.end as usize), Slot::NONE);
        true
    }

    #[inline]
    pub(super) fn first_at(&self, v: VertexId) -> Option<RunId> {
        self.first.get(v.index())?.some()
    }

    #[inline]
    pub(super) fn deeper(&self, run: RunId) -> Option<RunId> {
        self.runs[run.index()].deeper.some()
    }

    #[inline]
    pub(super) fn level(&self, run: RunId) -> u32 {
        self.runs[run.index()].level
    }

    #[inline]
    pub(super) fn credit(&mut self, run: RunId, gain: i64) {
        let credit = &mut self.runs[run.index()].credit;
        *credit = credit.saturating_add(gain);
    }

    /// While the run is in debt, the next of its edges.
    #[inline]
    pub(super) fn next_to_shed(&mut self, run: RunId) -> Option<Slot> {
        let run = &mut self.runs[run.index()];
        (run.credit < 0 && run.next < run.end).then(|| {
            run.next += 1;
            self.slots[run.next as usize - 1]
        })
    }
}
