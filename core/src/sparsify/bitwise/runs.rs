//! Each vertex's edges in each `F_i`, so that an update can shed one in constant amortised time.
//!
//! A run lists the edges of one vertex at one level, and holds the vertex's credit there: how much more its
//! values can fall before B2 needs an edge to go. B2 allows any vertex two edges, so those with no more have no
//! run. Levels are built from the deepest down and forgotten in the opposite order, so runs live on a stack.
//!
//! An update visits every run of both its ends. So a vertex takes its runs from the stack a block at a time,
//! with one for each level that its edges are likely to last, and they share a cache line or two.

use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId, typed_id};
use crate::sparsify::fixed::{LAST_LEVEL, unit};
use crate::sparsify::sparsifier::Slot;

typed_id! {
    /// A run's place on the stack.
    RunId
}

const SHORTEST_RUN: u32 = 3;
const RUNS_A_LINE: usize = 64 / size_of::<Run>();

#[derive(Clone, Copy)]
struct Run {
    credit: i64,
    /// The same vertex's run at the next deeper level that has one.
    deeper: RunId,
    level: u8,
    /// How many places of its block come after it.
    spare: u8,
}

impl Run {
    const UNUSED: Self = Self { credit: 0, deeper: RunId::NONE, level: 0, spare: 0 };
}

/// `slots[next..end]` have not been shed by the run, though they may have left its level otherwise.
#[derive(Clone, Copy, Default)]
struct List {
    next: u32,
    end: u32,
}

#[derive(Clone, Copy)]
struct Head {
    /// The vertex's run at the lowest level.
    first: RunId,
    /// While a level is built, the vertex's next edge goes before this place in `slots`. 0 if it has no run there.
    unfilled: u32,
}

pub(super) struct Runs<'a> {
    runs: ArenaVec<'a, Run>,
    /// Beside `runs`.
    lists: ArenaVec<'a, List>,
    /// The vertex of each run, in the order opened.
    opened: ArenaVec<'a, VertexId>,
    slots: ArenaVec<'a, Slot>,
    /// By vertex.
    heads: ArenaVec<'a, Head>,
}

impl<'a> Runs<'a> {
    /// With room for `carried` edges over all levels.
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, carried: u64) -> Self {
        let ends = arena.narrow(2 * carried) as usize;
        // A block has no more places than its first run has shortest runs' worth of edges, or levels left.
        let runs =
            (ends / SHORTEST_RUN as usize).min((vertices as usize).saturating_mul(LAST_LEVEL as usize));
        Self {
            runs: arena.vec(runs),
            lists: arena.vec(runs),
            opened: arena.vec(runs),
            slots: arena.vec(ends),
            heads: arena.vec(vertices as usize),
        }
    }

    pub(super) fn clear(&mut self) {
        self.runs.clear();
        self.lists.clear();
        self.opened.clear();
        self.slots.clear();
        self.heads.clear();
    }

    pub(super) fn has_room_for(&self, edges: u64) -> bool {
        2 * edges <= (self.slots.capacity() - self.slots.len()) as u64
    }

    /// Makes room for the `kept` edges of `vertex` at `level`, out of `degree` that were split a level deeper.
    #[inline]
    pub(super) fn open(&mut self, vertex: VertexId, level: u32, degree: u32, kept: u32) {
        self.heads.grow_to(vertex.index() + 1, Head { first: RunId::NONE, unfilled: 0 });
        if kept < SHORTEST_RUN {
            self.heads[vertex.index()].unfilled = 0;
            return;
        }
        let deeper = self.heads[vertex.index()].first;
        let (place, spare) = self.place_after(deeper).unwrap_or_else(|| {
            let (place, spare) = (self.runs.len(), (kept / SHORTEST_RUN).ilog2().min(level));
            self.runs.resize(place + 1 + spare as usize, Run::UNUSED);
            self.lists.resize(self.runs.len(), List::default());
            (place, spare as u8)
        });
        // B2 at the deeper level leaves room for `degree / 2 + 1` edges here.
        let credit = i64::from(degree + 2 - 2 * kept) * unit(level + 1) as i64;
        let next = self.slots.len() as u32;
        let end = next + kept;
        self.slots.resize(end as usize, Slot::NONE);
        self.runs[place] = Run { credit, deeper, level: level as u8, spare };
        self.lists[place] = List { next, end };
        self.heads[vertex.index()] = Head { first: RunId::at(place), unfilled: end };
        self.opened.push(vertex);
    }

    /// The next place in the run's block, if there is one, and how many come after that.
    #[inline]
    fn place_after(&self, run: RunId) -> Option<(usize, u8)> {
        let place = run.some()?.index();
        Some((place + 1, self.runs[place].spare.checked_sub(1)?))
    }

    /// Lists one of the edges for which [`Self::open`] has just been called.
    #[inline]
    pub(super) fn list(&mut self, vertex: VertexId, slot: Slot) {
        let head = &mut self.heads[vertex.index()];
        if let Some(place) = head.unfilled.checked_sub(1) {
            head.unfilled = place;
            self.slots[place as usize] = slot;
        }
    }

    /// Forgets one run below `level`. False if there is none.
    #[inline]
    pub(super) fn pop_below(&mut self, level: u32) -> bool {
        let Some(run) = self.newest().filter(|&run| self.level(run) < level) else { return false };
        let deeper = self.runs[run.index()].deeper;
        if let Some(vertex) = self.opened.pop() {
            self.heads[vertex.index()].first = deeper;
        }
        if self.place_after(deeper).is_none() {
            self.runs.resize(run.index(), Run::UNUSED);
        }
        self.slots.resize(self.newest().map_or(0, |run| self.lists[run.index()].end as usize), Slot::NONE);
        true
    }

    #[inline]
    fn newest(&self) -> Option<RunId> {
        self.first_at(*self.opened.last()?)
    }

    #[inline]
    pub(super) fn first_at(&self, v: VertexId) -> Option<RunId> {
        self.heads.get(v.index())?.first.some()
    }

    /// Starts to load the vertex's runs.
    #[inline]
    pub(super) fn prefetch(&self, v: VertexId) {
        let Some(first) = self.first_at(v) else { return };
        for back in [0, RUNS_A_LINE, 2 * RUNS_A_LINE] {
            prefetch(&self.runs, first.index().wrapping_sub(back));
        }
    }

    /// Starts to load the place where [`Self::list`] will put the vertex's next edge.
    #[inline]
    pub(super) fn prefetch_listing(&self, v: VertexId) {
        prefetch(&self.slots, (self.heads[v.index()].unfilled as usize).wrapping_sub(1));
    }

    #[inline]
    pub(super) fn deeper(&self, run: RunId) -> Option<RunId> {
        self.runs[run.index()].deeper.some()
    }

    #[inline]
    pub(super) fn level(&self, run: RunId) -> u32 {
        self.runs[run.index()].level.into()
    }

    #[inline]
    pub(super) fn credit(&mut self, run: RunId, gain: i64) {
        let credit = &mut self.runs[run.index()].credit;
        *credit = credit.saturating_add(gain);
    }

    /// While the run is in debt, the next of its edges.
    #[inline]
    pub(super) fn next_to_shed(&mut self, run: RunId) -> Option<Slot> {
        if self.runs[run.index()].credit >= 0 {
            return None;
        }
        let list = &mut self.lists[run.index()];
        (list.next < list.end).then(|| {
            list.next += 1;
            self.slots[list.next as usize - 1]
        })
    }
}
