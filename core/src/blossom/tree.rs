//! The alternating tree of the running search: labelling it, flipping a path in it, and taking it down.
//!
//! Time is the amount by which the root's dual has fallen. A label shifts a stored dual back to time 0, so
//! that time passes for the whole tree at no cost.

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::VertexId;
use crate::blossom::events::{Events, Visit};
use crate::blossom::state::State;
use crate::blossom::state::forest::{Label, NodeId};
use crate::blossom::state::ledger::Level;
use crate::blossom::state::vertex::{Tag, VisitId};
use crate::graph::Scaled;

/// A way to end the search: flip the path from the root to `outer`, and give that vertex `mate`.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    /// When the edge to `mate` is tight or, without a mate, when the dual of `outer` is 0.
    pub(crate) time: Scaled,
    pub(crate) outer: VertexId,
    /// A vertex in a free node outside the tree, or none.
    pub(crate) mate: VertexId,
    pub(crate) weight: Scaled,
}

impl Ending {
    pub(crate) const fn leave_free(outer: VertexId, time: Scaled) -> Self {
        Self { time, outer, mate: VertexId::NONE, weight: 0 }
    }
}

pub(crate) struct Tree<'a> {
    /// None while no search runs.
    pub(crate) root: VertexId,
    pub(crate) level: Level,
    /// The slack, or the free dual, that the search may leave.
    pub(crate) tolerance: Scaled,
    pub(crate) tolerance_step: Scaled,
    pub(crate) most_tolerance: Scaled,
    /// Events from this time on are skipped in long rows.
    pub(crate) scan_limit: Scaled,
    pub(crate) has_long_rows: bool,
    /// The highest degree of a mate that the search has seen in a long row or after one.
    pub(crate) record_degree: u32,
    /// The soonest ending found.
    pub(crate) ending: Ending,
    /// The outer vertex of least dual, to be left free if the budget runs out, and its stored dual.
    least_outer: VertexId,
    least_dual: Scaled,
    /// The soonest event that was left out of the heap for being past the horizon or out of scan limit.
    pub(crate) soonest_skipped: Scaled,
    /// The tally of work at which the search gives up.
    pub(crate) deadline: u64,
    pub(crate) walks: u32,
    pub(crate) events: Events<'a>,
    /// The outer vertices, of which the first `scanned` have had their rows scanned.
    pub(crate) outers: ArenaVec<'a, VertexId>,
    pub(crate) scanned: usize,
    pub(crate) scanned_before_widening: usize,
}

impl<'a> Tree<'a> {
    const NO_ENDING: Ending = Ending::leave_free(VertexId::NONE, Scaled::MAX);

    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self {
            root: VertexId::NONE,
            level: 0,
            tolerance: 0,
            tolerance_step: 0,
            most_tolerance: 0,
            scan_limit: 0,
            has_long_rows: false,
            record_degree: 0,
            ending: Self::NO_ENDING,
            least_outer: VertexId::NONE,
            least_dual: Scaled::MAX,
            soonest_skipped: Scaled::MAX,
            deadline: 0,
            walks: 0,
            events: Events::carve(arena, vertices)?,
            outers: arena.vec(vertices as usize)?,
            scanned: 0,
            scanned_before_widening: 0,
        })
    }

    #[inline]
    pub(crate) fn is_running(&self) -> bool {
        self.root != VertexId::NONE
    }

    /// Forgets the search without touching the vertices that it has labelled.
    #[inline]
    pub(crate) fn abandon(&mut self) {
        (self.root, self.walks, self.scanned) = (VertexId::NONE, 0, 0);
        (self.ending, self.least_dual, self.soonest_skipped) = (Self::NO_ENDING, Scaled::MAX, Scaled::MAX);
        (self.scanned_before_widening, self.has_long_rows, self.record_degree) = (0, false, 0);
        self.events.clear();
        self.outers.clear();
    }

    /// The ending that leaves the least of the gap without a new pair.
    #[inline]
    pub(crate) fn fallback(&self) -> Ending {
        Ending::leave_free(self.least_outer, self.least_dual)
    }

    /// The time from which `ending` is good enough.
    #[inline]
    pub(crate) fn horizon(&self) -> Scaled {
        self.ending.time - self.tolerance
    }

    /// Brings the soonest skipped event well into scan limit, and has the outer vertices scanned again.
    pub(crate) fn widen_scan_limit(&mut self) {
        self.scan_limit = self.soonest_skipped.max(self.scan_limit).saturating_mul(4);
        self.soonest_skipped = self.horizon();
        self.scanned_before_widening = core::mem::take(&mut self.scanned);
    }

    /// Whether an event at `time` must be handled. If not, it still limits how far time may pass.
    #[inline]
    pub(crate) fn is_needed(&mut self, time: Scaled) -> bool {
        let needed = time < self.horizon();
        if !needed {
            self.soonest_skipped = self.soonest_skipped.min(time);
        }
        needed
    }

    #[inline]
    pub(crate) fn visit(&mut self, state: &mut State, v: VertexId) -> VisitId {
        state.vertices[v].tag.visit().unwrap_or_else(|| {
            let visit = self.events.add_visit(v);
            state.vertices[v].tag.set_visit(visit);
            visit
        })
    }

    /// Labels an unlabelled node as outer.
    #[inline]
    pub(crate) fn label_outer(&mut self, state: &mut State, node: NodeId) {
        self.make_members_outer(state, node);
        if state.forest.as_vertex(node).is_none() {
            self.label_set_outer(state, node);
        }
    }

    /// Labels a set whose members are already outer.
    pub(crate) fn label_set_outer(&mut self, state: &mut State, set: NodeId) {
        let set = state.forest.set_mut(set);
        set.label = Label::Outer;
        set.dual -= 2 * state.now;
    }

    /// Makes the members of an unlabelled node outer, and moves its offset into their duals.
    #[inline]
    pub(crate) fn make_members_outer(&mut self, state: &mut State, node: NodeId) {
        if let Some(v) = state.forest.as_vertex(node) {
            return self.make_outer(state, v, 0);
        }
        let offset = core::mem::take(&mut state.forest.set_mut(node).offset);
        state.for_members(node, |state, v| self.make_outer(state, v, offset));
    }

    #[inline]
    fn make_outer(&mut self, state: &mut State, v: VertexId, offset: Scaled) {
        let visit = self.visit(state, v);
        self.events[visit].reach = Visit::NO_EDGE;
        let record = &mut state.vertices[v];
        record.dual += offset + state.now;
        record.tag.add(Tag::OUTER);
        if record.dual < self.least_dual {
            (self.least_outer, self.least_dual) = (v, record.dual);
            if record.dual < self.ending.time {
                self.ending = self.fallback();
            }
        }
        self.outers.push(v);
    }

    /// Labels an unlabelled node as inner, entered at its member `entry` by an edge from `from`.
    #[inline]
    pub(crate) fn label_inner(
        &mut self,
        state: &mut State,
        node: NodeId,
        entry: VertexId,
        from: VertexId,
        weight: Scaled,
    ) {
        let id = self.visit(state, entry);
        let visit = &mut self.events[id];
        (visit.from, visit.weight, visit.reach) = (from, weight, Visit::TREE_EDGE);
        let now = state.now;
        if state.forest.as_vertex(node).is_some() {
            state.vertices[entry].dual -= now;
            state.vertices[entry].tag.add(Tag::INNER);
            return;
        }
        let set = state.forest.set_mut(node);
        (set.label, set.entry) = (Label::Inner, entry);
        set.offset -= now;
        set.dual += 2 * now;
        if self.is_needed(set.dual / 2) {
            self.events.schedule(id, set.dual / 2);
        }
    }

    /// Takes the label off an inner vertex or any set, fixing its dual at the present time.
    /// The members of an outer set stay outer.
    #[inline]
    pub(crate) fn unlabel(&mut self, state: &mut State, node: NodeId) {
        let now = state.now;
        if let Some(v) = state.forest.as_vertex(node) {
            if state.vertices[v].tag.has(Tag::INNER) {
                state.vertices[v].tag.remove(Tag::INNER);
                state.vertices[v].dual += now;
            }
            return;
        }
        let set = state.forest.set_mut(node);
        match core::mem::replace(&mut set.label, Label::None) {
            Label::Outer => set.dual += 2 * now,
            Label::Inner => (set.dual, set.offset) = (set.dual - 2 * now, set.offset + now),
            Label::None => {}
        }
    }

    /// The inner node whose base is `base`, and the visit that holds its tree edge.
    #[inline]
    pub(crate) fn tree_edge(&mut self, state: &mut State, base: VertexId) -> (NodeId, Visit) {
        let node = state.top(base);
        let entry = state.forest.as_vertex(node).unwrap_or_else(|| state.forest.set(node).entry);
        let visit = self.visit(state, entry);
        (node, self.events[visit])
    }

    /// Flips the path from `outer` to the root, and leaves `outer` for the caller to pair or free.
    #[inline]
    pub(crate) fn flip_path(&mut self, state: &mut State, outer: VertexId) {
        let mut above = state.take_base(outer);
        while let Some(base) = above.some() {
            let (_, Visit { vertex: entry, from, weight, .. }) = self.tree_edge(state, base);
            state.take_base(entry);
            above = state.take_base(from);
            state.pair(entry, from, weight, state.slack(entry, from, weight));
            state.tally.work += 1;
        }
    }

    /// Ends the search at the present time: fixes all duals, and splits the sets that are left without one.
    #[inline]
    pub(crate) fn take_down(&mut self, state: &mut State) {
        let now = state.now;
        for place in 0..self.events.visits.len() {
            let v = self.events.visits[place].vertex;
            let record = &mut state.vertices[v];
            let tag = record.tag;
            record.dual += now * (Scaled::from(tag.has(Tag::INNER)) - Scaled::from(tag.has(Tag::OUTER)));
            record.tag.leave_search();
            if tag.has(Tag::IN_SET) {
                let set = state.forest.top(v);
                if state.forest.set(set).label != Label::None {
                    self.unlabel(state, set);
                    state.waiting_sets.push((set, v));
                }
            }
        }
        state.tally.work += self.events.visits.len() as u64;
        state.dual_total -= now as u128;
        state.now = 0;
        self.abandon();
        if !state.waiting_sets.is_empty() {
            state.split_idle_sets();
        }
    }
}
