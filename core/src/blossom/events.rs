//! The vertices that a search has touched, and a heap of what happens to each of them next.
//!
//! Visits are stored in the order in which they are made, so a small search stays in a few cache lines. Events
//! of equal time and promise fire in that order too, which makes the search breadth-first where weights are equal.

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, VertexId};
use crate::blossom::state::vertex::VisitId;
use crate::graph::Scaled;

#[derive(Clone, Copy)]
pub(crate) struct Visit {
    pub(crate) vertex: VertexId,
    /// The outer end of the edge to `vertex` that becomes tight soonest, or of its tree edge.
    pub(crate) from: VertexId,
    /// That edge's weight.
    pub(crate) weight: Scaled,
    /// The stored dual of `from` less `weight`; [`Visit::NO_EDGE`] or [`Visit::TREE_EDGE`].
    pub(crate) reach: Scaled,
    /// The last walk toward the root that passed here.
    pub(crate) mark: u32,
    heap_place: u32,
}

impl Visit {
    pub(crate) const NO_EDGE: Scaled = Scaled::MAX;
    pub(crate) const TREE_EDGE: Scaled = Scaled::MIN;
}

const NOT_IN_HEAP: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Event {
    /// No later than the visit's true next event.
    pub(crate) time: Scaled,
    pub(crate) visit: VisitId,
    /// Of events at one time, the lowest turn comes first.
    turn: u32,
}

pub(crate) struct Events<'a> {
    pub(crate) visits: ArenaVec<'a, Visit>,
    heap: ArenaVec<'a, Event>,
}

impl core::ops::Index<VisitId> for Events<'_> {
    type Output = Visit;

    #[inline]
    fn index(&self, visit: VisitId) -> &Visit {
        &self.visits[visit.index()]
    }
}

impl core::ops::IndexMut<VisitId> for Events<'_> {
    #[inline]
    fn index_mut(&mut self, visit: VisitId) -> &mut Visit {
        &mut self.visits[visit.index()]
    }
}

impl<'a> Events<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self { visits: arena.vec(vertices as usize)?, heap: arena.vec(vertices as usize)? })
    }

    pub(crate) fn clear(&mut self) {
        self.visits.clear();
        self.heap.clear();
    }

    #[inline]
    pub(crate) fn add_visit(&mut self, vertex: VertexId) -> VisitId {
        let (from, reach) = (VertexId::NONE, Visit::NO_EDGE);
        self.visits.push(Visit { vertex, from, weight: 0, reach, mark: 0, heap_place: NOT_IN_HEAP });
        VisitId::at(self.visits.len() - 1)
    }

    #[inline]
    pub(crate) fn next_time(&self) -> Scaled {
        self.heap.first().map_or(Scaled::MAX, |event| event.time)
    }

    #[inline]
    pub(crate) fn next_vertex(&self) -> Option<VertexId> {
        self.heap.first().map(|event| self[event.visit].vertex)
    }

    /// Makes sure that `visit` comes up no later than `time`.
    #[inline]
    pub(crate) fn schedule(&mut self, visit: VisitId, time: Scaled) {
        self.schedule_with_promise(visit, time, 0);
    }

    /// As [`Self::schedule`], but ahead of less promising events at the same time.
    #[inline]
    pub(crate) fn schedule_with_promise(&mut self, visit: VisitId, time: Scaled, promise: u32) {
        const LEAST_PROMISING: u32 = 1 << 31;
        let turn =
            if promise == 0 { LEAST_PROMISING + visit.index() as u32 } else { LEAST_PROMISING - promise };
        let event = Event { time, visit, turn };
        let mut place = self[visit].heap_place as usize;
        if self[visit].heap_place == NOT_IN_HEAP {
            place = self.heap.len();
            self.heap.push(event);
        } else if self.heap[place].time <= time {
            return;
        }
        self.rise(place, event);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<Event> {
        let first = *self.heap.first()?;
        self[first.visit].heap_place = NOT_IN_HEAP;
        let last = self.heap.pop()?;
        if !self.heap.is_empty() {
            // The gap sinks to a leaf without a branch that depends on the times; `last` rarely rises far.
            let mut place = 0;
            while 2 * place + 1 < self.heap.len() {
                let (left, right) = (2 * place + 1, (2 * place + 2).min(self.heap.len() - 1));
                let child = left + usize::from(self.heap[right].precedes(self.heap[left]));
                self.put(place, self.heap[child]);
                place = child;
            }
            self.rise(place, last);
        }
        Some(first)
    }

    #[inline]
    fn rise(&mut self, mut place: usize, event: Event) {
        while place > 0 && event.precedes(self.heap[(place - 1) / 2]) {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, event);
    }

    #[inline]
    fn put(&mut self, place: usize, event: Event) {
        self.heap[place] = event;
        self[event.visit].heap_place = place as u32;
    }
}

impl Event {
    #[inline]
    fn precedes(self, other: Self) -> bool {
        self.time < other.time + Scaled::from(self.turn < other.turn)
    }
}
