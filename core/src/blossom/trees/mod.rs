//! Alternating trees: labelling their nodes, flipping a path in one, and taking one down. All searches share this.
//!
//! A tree grows from a free vertex, its root, along tight edges. A node is a vertex or an outermost blossom. Those
//! at an even distance from the root are *outer*, and their duals fall as time passes; the others are *inner*, and
//! their duals rise. A label shifts a stored dual back to time 0, so that time passes for all trees at no cost.
//!
//! The outer vertices of a tree form a ring, and its inner nodes are found as their mates. While a search runs:
//! - T1: each edge whose slack falls has an end that waits to be scanned, or that has an event no later than the
//!   time when the edge is tight. The local search may also leave such a time in its `soonest_skipped`.

mod cycles;
pub(crate) mod events;
mod postponed;

use super::state::State;
use super::state::blossoms::Top;
use super::state::vertex::Tag;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::arena::Arena;
use crate::base::ids::{PerVertex, VertexId};
use crate::graph::{Graph, Scaled};
use events::Events;

pub(crate) struct Trees<'a> {
    pub(crate) events: Events<'a>,
    /// For an outer vertex, the next in its ring; for a vertex that is postponed or waits to pull, the next such.
    pub(crate) next: PerVertex<'a, VertexId>,
    /// New outer vertices go after this one, or start a ring if it is none.
    pub(crate) last: VertexId,
    /// So many outer vertices, from `first_unscanned` on, wait to have their rows scanned.
    unscanned: u32,
    first_unscanned: VertexId,
    /// How many vertices became outer since `start_ring` or the forest's last event.
    pub(crate) outer_count: u32,
    /// The outer vertex of least stored dual, since the search began.
    pub(crate) least_outer: VertexId,
    pub(crate) least_dual: Scaled,
    /// Whether a forest gives each outer vertex an event for when its dual runs out.
    pub(crate) watches_duals: bool,
    /// Whether events can be out of date, and must be checked when they fire.
    pub(crate) has_stale_events: bool,
    /// Whether an edge by which a tree enters an inner node can have slack.
    pub(crate) has_loose_edges: bool,
    /// Whether an update has touched a tree. No tree may then grow, and time stands still until all are taken down.
    pub(crate) is_cut: bool,
    /// The first of the unlabelled vertices that wait for [`Self::pull`].
    unpulled: VertexId,
}

impl<'a> Trees<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self {
            events: Events::carve(arena, vertices),
            next: arena.table(vertices as usize, VertexId::NONE),
            last: VertexId::NONE,
            unscanned: 0,
            first_unscanned: VertexId::NONE,
            outer_count: 0,
            least_outer: VertexId::NONE,
            least_dual: Scaled::MAX,
            watches_duals: false,
            has_stale_events: false,
            has_loose_edges: false,
            is_cut: false,
            unpulled: VertexId::NONE,
        }
    }

    /// Forgets all trees without touching the vertices that they have labelled.
    pub(crate) fn abandon(&mut self) {
        self.events.abandon();
        (self.unscanned, self.unpulled) = (0, VertexId::NONE);
        (self.has_stale_events, self.has_loose_edges, self.is_cut) = (false, false, false);
    }

    /// Starts a tree at the free vertex `root`.
    pub(crate) fn start_ring(&mut self, state: &mut State, root: VertexId) {
        (self.last, self.outer_count) = (VertexId::NONE, 0);
        state.tree_count += 1;
        state.tally.searches += 1;
        self.label_outer(state, root);
    }

    pub(crate) fn is_all_scanned(&self) -> bool {
        self.unscanned == 0 && self.unpulled == VertexId::NONE
    }

    /// Has the edges of `v`, which is not outer, looked at before the next event.
    pub(crate) fn await_pull(&mut self, v: VertexId) {
        self.next[v] = core::mem::replace(&mut self.unpulled, v);
    }

    pub(crate) fn take_unpulled(&mut self) -> Option<VertexId> {
        let v = self.unpulled.some()?;
        self.unpulled = self.next[v];
        Some(v)
    }

    pub(crate) fn take_unscanned(&mut self) -> Option<VertexId> {
        self.unscanned = self.unscanned.checked_sub(1)?;
        let v = self.first_unscanned;
        // A search would wait for this load, which is mostly not needed.
        if self.unscanned > 0 || !HAS_CACHE {
            self.first_unscanned = self.next[v];
        }
        Some(v)
    }

    /// The outer vertices of the tree that `last` is in.
    pub(crate) fn ring(&self) -> impl Iterator<Item = VertexId> {
        core::iter::successors(Some(self.next[self.last]), |&v| (v != self.last).then(|| self.next[v]))
    }

    /// Has all outer vertices of the only tree scanned again, and returns their number.
    pub(crate) fn rewind(&mut self) -> u32 {
        (self.first_unscanned, self.unscanned) = (self.next[self.last], self.outer_count);
        self.outer_count
    }

    /// Labels the unlabelled node of `v` as outer.
    pub(crate) fn label_outer(&mut self, state: &mut State, v: VertexId) {
        if state.is_nested(v) {
            self.make_members_outer(state, v);
            label_blossom_outer(state, v);
        } else {
            self.make_outer(state, v, 0);
        }
    }

    /// Makes the members of the unlabelled blossom around `v` outer, and moves its offset into their duals.
    #[inline(never)]
    fn make_members_outer(&mut self, state: &mut State, v: VertexId) {
        let offset = core::mem::take(&mut state.blossoms.top_mut(v).offset);
        state.for_members(state.top(v), |state, member| self.make_outer(state, member, offset));
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn make_outer(&mut self, state: &mut State, v: VertexId, offset: Scaled) {
        let record = &mut state.vertices[v];
        record.dual += offset + state.now;
        record.tag.add(Tag::OUTER);
        if record.dual < self.least_dual {
            (self.least_outer, self.least_dual) = (v, record.dual);
        }
        self.next[v] = self.last.some().map_or(v, |last| core::mem::replace(&mut self.next[last], v));
        if self.unscanned == 0 {
            self.first_unscanned = v;
        }
        (self.last, self.unscanned, self.outer_count) =
            (v, self.unscanned + 1, self.outer_count.wrapping_add(1));
    }

    /// Labels the unlabelled node of `entry` as inner, entered by the edge from the outer vertex `from`.
    pub(crate) fn label_inner(&mut self, state: &mut State, entry: VertexId, from: VertexId) {
        let now = state.now;
        if state.is_nested(entry) {
            let top = state.blossoms.top_mut(entry);
            (top.entry, top.from) = (entry, from);
            top.offset -= now;
            state.blossoms.get_mut(state.top(entry)).dual += 2 * now;
        } else {
            let record = &mut state.vertices[entry];
            record.dual -= now;
            record.tag.add(Tag::INNER);
            record.tag.set_number(Some(from.get()));
        }
    }

    /// As [`Self::label_inner`], for a search that is driven by events.
    pub(crate) fn enter(&mut self, state: &mut State, entry: VertexId, from: VertexId) {
        if state.is_nested(entry) {
            self.resume(state, entry);
            self.label_inner(state, entry, from);
            self.has_stale_events = true;
            let time = state.blossoms.get(state.top(entry)).dual / 2;
            self.events.schedule(&mut state.vertices, entry, time, VertexId::NONE);
        } else {
            self.events.cancel(&mut state.vertices, entry);
            self.label_inner(state, entry, from);
        }
    }

    /// Takes any label off the blossom around `v`, and fixes its dual at the present time. The members of an outer
    /// one stay outer, and those of an inner one postponed.
    fn unlabel_blossom(state: &mut State, v: VertexId) {
        let (now, top) = (state.now, state.blossoms.top_mut(v));
        let (node, rate) = (top.node, top.rate());
        top.offset += now * rate.max(0);
        (top.entry, top.from) = (VertexId::NONE, VertexId::NONE);
        state.blossoms.get_mut(node).dual -= 2 * now * rate;
    }

    /// Takes the label off a vertex that is inner and in no blossom.
    pub(crate) fn unlabel_inner(state: &mut State, v: VertexId) {
        let record = &mut state.vertices[v];
        record.dual += state.now;
        record.tag = Tag::PLAIN;
    }

    /// The ends of the edge by which the tree enters the inner node of `v`: the inner one first.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn tree_edge(state: &State, v: VertexId) -> (VertexId, VertexId) {
        if state.is_nested(v) {
            (state.blossoms.top(v).entry, state.blossoms.top(v).from)
        } else {
            (v, state.vertices[v].tag.number().expect("an inner vertex has a parent").into())
        }
    }

    /// Flips the path from `outer` to its root, and leaves `outer` for the caller to pair or free.
    pub(crate) fn flip_path(&self, state: &mut State, graph: &Graph, outer: VertexId) {
        let mut above = state.take_base(graph, outer);
        while let Some(base) = above {
            let (entry, from) = Self::tree_edge(state, base);
            let duals = state.dual(entry) + state.dual(from);
            let weight =
                if self.has_loose_edges { graph.weight(from, entry).expect("it is an edge") } else { duals };
            state.take_base(graph, entry);
            above = state.take_base(graph, from);
            state.pair(entry, from, weight, duals - weight);
            state.tally.work += 1;
        }
    }

    /// Readies the node of `v` and its mate's for an update, in constant time, so that they can be taken down whatever
    /// becomes of their pair. An inner blossom stays within reach, since its entry joins the ring.
    #[cold]
    pub(crate) fn cut(&mut self, state: &mut State, v: VertexId) {
        self.is_cut = true;
        for v in [v, state.mate(state.base(v)).unwrap_or(v)] {
            if state.is_nested(v) {
                let Top { entry, from, .. } = *state.blossoms.top(v);
                Self::unlabel_blossom(state, v);
                if entry != VertexId::NONE {
                    self.last = from;
                    self.make_outer(state, entry, 0);
                }
            } else if state.vertices[v].tag.has(Tag::INNER) {
                Self::unlabel_inner(state, v);
            }
        }
    }

    /// Ends the tree of the outer vertex `start` at the present time: fixes its duals, and splits the blossoms that
    /// are left without one. With `revisits`, which other trees need, its inner vertices wait to pull.
    pub(crate) fn take_down(&mut self, state: &mut State, start: VertexId, revisits: bool) {
        let (now, mut next) = (state.now, Some(start));
        while let Some(v) = next {
            let record = &mut state.vertices[v];
            record.dual -= now;
            record.tag.remove(Tag::OUTER);
            let mate = record.mate.some();
            if record.tag.has(Tag::NESTED) {
                self.retire_blossom(state, v, revisits);
            }
            // A mate in another tree is outer.
            match mate.map(|mate| (mate, state.vertices[mate].tag)) {
                Some((mate, tag)) if tag.has(Tag::NESTED) && !tag.has(Tag::OUTER) => {
                    self.retire_blossom(state, mate, revisits);
                }
                Some((mate, tag)) if tag.has(Tag::INNER) => {
                    Self::unlabel_inner(state, mate);
                    if revisits {
                        self.await_pull(mate);
                    }
                }
                _ => {}
            }
            state.tally.work += 2;
            next = Some(self.next[v]).filter(|&next| next != start);
        }
        state.dual_total -= now as u128;
        state.tree_count -= 1;
        if !state.waiting.is_empty() {
            state.split_idle_blossoms();
        }
    }

    pub(crate) fn retire_blossom(&mut self, state: &mut State, v: VertexId, revisits: bool) {
        self.resume_all(state, v, revisits);
        if state.blossoms.top(v).is_labelled() {
            if let Some(entry) = state.blossoms.top(v).entry.some().filter(|_| revisits) {
                self.await_pull(entry);
            }
            Self::unlabel_blossom(state, v);
            state.waiting.push(state.top(v));
        }
    }

    /// Ends a search whose trees have all been taken down.
    pub(crate) fn finish(&mut self, state: &mut State) {
        state.tally.work += self.events.heap.len() as u64;
        self.events.clear(&mut state.vertices);
        state.now = 0;
        self.abandon();
    }

    /// Schedules the soonest edge from an outer vertex to the unlabelled vertex `v`.
    pub(crate) fn pull(&mut self, state: &mut State, graph: &Graph, v: VertexId) {
        let (reach, from) = graph.neighbours(v).fold((Scaled::MAX, VertexId::NONE), |best, (u, weight)| {
            let record = state.vertices[u];
            let is_better = record.tag.has(Tag::OUTER) & (record.dual - weight < best.0);
            core::hint::select_unpredictable(is_better, (record.dual - weight, u), best)
        });
        state.tally.work += u64::from(graph.degree(v));
        if from != VertexId::NONE {
            let time = reach + state.dual(v);
            self.events.schedule(&mut state.vertices, v, time, from);
        }
    }

    /// Whether the edge of an event is tight now. Its end `v` is not inner.
    pub(crate) fn is_due(&self, state: &State, graph: &Graph, v: VertexId, from: VertexId) -> bool {
        from != VertexId::NONE
            && !state.share_blossom(v, from)
            && (!self.has_stale_events
                || state.vertices[from].tag.has(Tag::OUTER)
                    && graph.weight(v, from).is_some_and(|weight| state.slack(v, from, weight) == 0))
    }
}

/// Labels the blossom around `v`, whose members are already outer.
fn label_blossom_outer(state: &mut State, v: VertexId) {
    state.blossoms.top_mut(v).from = v;
    state.blossoms.get_mut(state.top(v)).dual -= 2 * state.now;
}
