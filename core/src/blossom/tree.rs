//! The alternating tree of the running search: labelling it, flipping a path in it, and taking it down.
//!
//! Time is the amount by which the root's dual has fallen. A label shifts a stored dual back to time 0, so
//! that time passes for the whole tree at no cost.

use super::BlossomSearch;
use super::events::{Events, Visit};
use super::forest::{Label, NodeId};
use super::ledger::Level;
use super::spot::{Tag, VisitId};
use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::VertexId;
use crate::graph::Scaled;

/// A way to end the search: flip the path from the root to `outer`, and give that vertex `mate`.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    /// When the edge to `mate` is tight or, without a mate, when the dual of `outer` is 0.
    pub(super) time: Scaled,
    pub(super) outer: VertexId,
    /// A vertex in a free node outside the tree, or none.
    pub(super) mate: VertexId,
    pub(super) weight: Scaled,
}

impl Ending {
    pub(super) const fn leave_free(outer: VertexId, time: Scaled) -> Self {
        Self { time, outer, mate: VertexId::NONE, weight: 0 }
    }
}

pub(super) struct Tree<'a> {
    /// None while no search runs.
    pub(super) root: VertexId,
    pub(super) level: Level,
    /// 0 while no search runs.
    pub(super) now: Scaled,
    /// The slack, or the free dual, that the search may leave.
    pub(super) tolerance: Scaled,
    pub(super) tolerance_step: Scaled,
    pub(super) most_tolerance: Scaled,
    /// Events from this time on are skipped in long rows.
    pub(super) sight: Scaled,
    pub(super) has_long_rows: bool,
    /// The highest degree of a mate that the search has seen in a long row or after one.
    pub(super) record_degree: u32,
    /// The soonest ending found.
    pub(super) ending: Ending,
    /// The outer vertex of least dual, to be left free if the budget runs out, and its stored dual.
    least_outer: VertexId,
    least_dual: Scaled,
    /// The soonest event that was left out of the heap for being past the horizon or out of sight.
    pub(super) soonest_skipped: Scaled,
    /// The tally of work at which the search gives up.
    pub(super) deadline: u64,
    pub(super) walks: u32,
    pub(super) events: Events<'a>,
    /// The outer vertices, of which the first `scanned` have had their rows scanned.
    pub(super) outers: ArenaVec<'a, VertexId>,
    pub(super) scanned: usize,
    pub(super) scanned_before_widening: usize,
}

impl<'a> Tree<'a> {
    const NO_ENDING: Ending = Ending::leave_free(VertexId::NONE, Scaled::MAX);

    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self {
            root: VertexId::NONE,
            level: 0,
            now: 0,
            tolerance: 0,
            tolerance_step: 0,
            most_tolerance: 0,
            sight: 0,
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
    pub(super) fn is_running(&self) -> bool {
        self.root != VertexId::NONE
    }

    /// Forgets the search without touching the vertices that it has labelled.
    #[inline]
    pub(super) fn abandon(&mut self) {
        (self.root, self.now, self.walks, self.scanned) = (VertexId::NONE, 0, 0, 0);
        (self.ending, self.least_dual, self.soonest_skipped) = (Self::NO_ENDING, Scaled::MAX, Scaled::MAX);
        (self.scanned_before_widening, self.has_long_rows, self.record_degree) = (0, false, 0);
        self.events.clear();
        self.outers.clear();
    }

    /// The ending that leaves the least of the gap without a new pair.
    #[inline]
    pub(super) fn fallback(&self) -> Ending {
        Ending::leave_free(self.least_outer, self.least_dual)
    }

    /// The time from which `ending` is good enough.
    #[inline]
    pub(super) fn horizon(&self) -> Scaled {
        self.ending.time - self.tolerance
    }

    /// Brings the soonest skipped event well into sight, and has the outer vertices scanned again.
    pub(super) fn widen_sight(&mut self) {
        self.sight = self.soonest_skipped.max(self.sight).saturating_mul(4);
        self.soonest_skipped = self.horizon();
        self.scanned_before_widening = core::mem::take(&mut self.scanned);
    }

    /// Whether an event at `time` must be handled. If not, it still limits how far time may pass.
    #[inline]
    pub(super) fn is_needed(&mut self, time: Scaled) -> bool {
        let needed = time < self.horizon();
        if !needed {
            self.soonest_skipped = self.soonest_skipped.min(time);
        }
        needed
    }
}

impl BlossomSearch<'_> {
    #[inline]
    pub(super) fn visit(&mut self, v: VertexId) -> VisitId {
        self.spots[v].tag.visit().unwrap_or_else(|| {
            let visit = self.tree.events.add_visit(v);
            self.spots[v].tag.set_visit(visit);
            visit
        })
    }

    /// Labels an unlabelled node as outer.
    #[inline]
    pub(super) fn label_outer(&mut self, node: NodeId) {
        self.make_members_outer(node);
        if self.forest.as_vertex(node).is_none() {
            self.label_set_outer(node);
        }
    }

    /// Labels a set whose members are already outer.
    pub(super) fn label_set_outer(&mut self, set: NodeId) {
        let set = self.forest.set_mut(set);
        set.label = Label::Outer;
        set.dual -= 2 * self.tree.now;
    }

    /// Makes the members of an unlabelled node outer, and moves its offset into their duals.
    #[inline]
    pub(super) fn make_members_outer(&mut self, node: NodeId) {
        if let Some(v) = self.forest.as_vertex(node) {
            return self.make_outer(v, 0);
        }
        let offset = core::mem::take(&mut self.forest.set_mut(node).offset);
        self.for_members(node, |search, v| search.make_outer(v, offset));
    }

    #[inline]
    fn make_outer(&mut self, v: VertexId, offset: Scaled) {
        let visit = self.visit(v);
        self.tree.events[visit].reach = Visit::NO_EDGE;
        let spot = &mut self.spots[v];
        spot.dual += offset + self.tree.now;
        spot.tag.add(Tag::OUTER);
        if spot.dual < self.tree.least_dual {
            (self.tree.least_outer, self.tree.least_dual) = (v, spot.dual);
            if spot.dual < self.tree.ending.time {
                self.tree.ending = self.tree.fallback();
            }
        }
        self.tree.outers.push(v);
    }

    /// Labels an unlabelled node as inner, entered at its member `entry` by an edge from `from`.
    #[inline]
    pub(super) fn label_inner(&mut self, node: NodeId, entry: VertexId, from: VertexId, weight: Scaled) {
        let id = self.visit(entry);
        let visit = &mut self.tree.events[id];
        (visit.from, visit.weight, visit.reach) = (from, weight, Visit::TREE_EDGE);
        let now = self.tree.now;
        if self.forest.as_vertex(node).is_some() {
            self.spots[entry].dual -= now;
            self.spots[entry].tag.add(Tag::INNER);
            return;
        }
        let set = self.forest.set_mut(node);
        (set.label, set.entry) = (Label::Inner, entry);
        set.offset -= now;
        set.dual += 2 * now;
        if self.tree.is_needed(set.dual / 2) {
            self.tree.events.schedule(id, set.dual / 2);
        }
    }

    /// Takes the label off an inner vertex or any set, fixing its dual at the present time.
    /// The members of an outer set stay outer.
    #[inline]
    pub(super) fn unlabel(&mut self, node: NodeId) {
        let now = self.tree.now;
        if let Some(v) = self.forest.as_vertex(node) {
            if self.spots[v].tag.has(Tag::INNER) {
                self.spots[v].tag.remove(Tag::INNER);
                self.spots[v].dual += now;
            }
            return;
        }
        let set = self.forest.set_mut(node);
        match core::mem::replace(&mut set.label, Label::None) {
            Label::Outer => set.dual += 2 * now,
            Label::Inner => (set.dual, set.offset) = (set.dual - 2 * now, set.offset + now),
            Label::None => {}
        }
    }

    /// The inner node whose base is `base`, and the visit that holds its tree edge.
    #[inline]
    pub(super) fn tree_edge(&mut self, base: VertexId) -> (NodeId, Visit) {
        let node = self.top(base);
        let entry = self.forest.as_vertex(node).unwrap_or_else(|| self.forest.set(node).entry);
        let visit = self.visit(entry);
        (node, self.tree.events[visit])
    }

    /// Flips the path from `outer` to the root, and leaves `outer` for the caller to pair or free.
    #[inline]
    pub(super) fn flip_path(&mut self, outer: VertexId) {
        let mut above = self.take_base(outer);
        while let Some(base) = above.some() {
            let (_, Visit { vertex: entry, from, weight, .. }) = self.tree_edge(base);
            self.take_base(entry);
            above = self.take_base(from);
            self.pair(entry, from, weight, self.slack(entry, from, weight));
            self.tally.work += 1;
        }
    }

    /// Ends the search at the present time: fixes all duals, and splits the sets that are left without one.
    #[inline]
    pub(super) fn take_down(&mut self) {
        let now = self.tree.now;
        for place in 0..self.tree.events.visits.len() {
            let v = self.tree.events.visits[place].vertex;
            let spot = &mut self.spots[v];
            let tag = spot.tag;
            spot.dual += now * (Scaled::from(tag.has(Tag::INNER)) - Scaled::from(tag.has(Tag::OUTER)));
            spot.tag.leave_search();
            if tag.has(Tag::IN_SET) {
                let set = self.forest.top(v);
                if self.forest.set(set).label != Label::None {
                    self.unlabel(set);
                    self.waiting_sets.push((set, v));
                }
            }
        }
        self.tally.work += self.tree.events.visits.len() as u64;
        self.dual_total -= now as u128;
        self.tree.abandon();
        if !self.waiting_sets.is_empty() {
            self.split_idle_sets();
        }
    }
}
