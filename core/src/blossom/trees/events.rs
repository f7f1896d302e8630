//! A heap of what happens next at each vertex.
//!
//! Events of equal time fire in the order in which they were scheduled, which makes a search breadth-first where
//! weights are equal. A vertex's tag holds its place in the heap.

use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{PerVertex, VertexId};
use crate::blossom::state::vertex::VertexState;
use crate::graph::Scaled;

const CHILDREN: usize = 4;
/// The turns below this are for events that jump the queue.
const FIRST_TURN: u32 = 1 << 30;

type Vertices<'v, 'a> = &'v mut PerVertex<'a, VertexState>;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(crate) struct Event {
    /// No later than the vertex's true next event.
    pub(crate) time: Scaled,
    pub(crate) vertex: VertexId,
    /// The outer end of the edge that is then expected to be tight; or none, if the vertex is only to be looked at.
    pub(crate) from: VertexId,
    /// Of events at one time, the lowest turn comes first.
    pub(crate) turn: u32,
}

impl Event {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn precedes(&self, other: &Self) -> bool {
        self.time < other.time + Scaled::from(self.turn < other.turn)
    }
}

pub(crate) struct Events<'a> {
    pub(crate) heap: ArenaVec<'a, Event>,
    /// It may wrap, since turns only steer.
    turn: u32,
}

impl<'a> Events<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self { heap: arena.vec(vertices as usize), turn: FIRST_TURN }
    }

    /// Forgets every event without touching the tags.
    pub(crate) fn abandon(&mut self) {
        self.heap.clear();
        self.turn = FIRST_TURN;
    }

    pub(crate) fn clear(&mut self, vertices: Vertices) {
        self.heap.iter().for_each(|event| vertices[event.vertex].tag.set_number(None));
        self.abandon();
    }

    pub(crate) fn next_time(&self) -> Scaled {
        self.heap.first().map_or(Scaled::MAX, |event| event.time)
    }

    pub(crate) fn time_of(&self, vertices: &PerVertex<VertexState>, vertex: VertexId) -> Option<Scaled> {
        vertices[vertex].tag.number().map(|place| self.heap[place as usize].time)
    }

    /// Makes sure that `vertex` comes up no later than `time`. It must not be an inner vertex.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn schedule(&mut self, vertices: Vertices, vertex: VertexId, time: Scaled, from: VertexId) {
        self.schedule_with_promise(vertices, vertex, time, from, 0);
    }

    /// As [`Self::schedule`], but ahead of less promising events at the same time.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn schedule_with_promise(
        &mut self,
        vertices: Vertices,
        vertex: VertexId,
        time: Scaled,
        from: VertexId,
        promise: u32,
    ) {
        let place = vertices[vertex].tag.number().map(|place| place as usize);
        if place.is_some_and(|place| self.heap[place].time <= time) {
            return;
        }
        self.turn = self.turn.wrapping_add(1);
        let event =
            Event { time, vertex, from, turn: if promise == 0 { self.turn } else { FIRST_TURN - promise } };
        let place = place.unwrap_or_else(|| {
            self.heap.push(event);
            self.heap.len() - 1
        });
        rise(&mut self.heap, vertices, place, event);
    }

    pub(crate) fn pop(&mut self, vertices: Vertices) -> Option<Event> {
        let first = *self.heap.first()?;
        self.remove_at(vertices, 0);
        Some(first)
    }

    /// Drops the event of `vertex`, if it has one.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn cancel(&mut self, vertices: Vertices, vertex: VertexId) {
        if let Some(place) = vertices[vertex].tag.number() {
            self.remove_at(vertices, place as usize);
        }
    }

    fn remove_at(&mut self, vertices: Vertices, mut place: usize) {
        vertices[self.heap[place].vertex].tag.set_number(None);
        let Some(last) = self.heap.pop().filter(|_| place < self.heap.len()) else { return };
        let heap = &mut *self.heap;
        // The gap sinks to a leaf without a branch that depends on the times; `last` rarely rises far.
        while let first = CHILDREN * place + 1
            && first < heap.len()
        {
            let sooner =
                |a: usize, b: usize| core::hint::select_unpredictable(heap[b].precedes(&heap[a]), b, a);
            let child = |offset: usize| (first + offset).min(heap.len() - 1);
            let child = sooner(sooner(first, child(1)), sooner(child(2), child(3)));
            put(heap, vertices, place, heap[child]);
            place = child;
        }
        rise(heap, vertices, place, last);
    }
}

#[cfg_attr(not(target_os = "none"), inline(always))]
fn rise(heap: &mut [Event], vertices: Vertices, mut place: usize, event: Event) {
    while place > 0 && event.precedes(&heap[(place - 1) / CHILDREN]) {
        put(heap, vertices, place, heap[(place - 1) / CHILDREN]);
        place = (place - 1) / CHILDREN;
    }
    put(heap, vertices, place, event);
}

#[inline(always)]
fn put(heap: &mut [Event], vertices: Vertices, place: usize, event: Event) {
    heap[place] = event;
    vertices[event.vertex].tag.set_number(Some(place as u32));
}
