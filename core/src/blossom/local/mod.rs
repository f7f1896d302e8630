//! The local search: one alternating tree, from one free vertex. It is Dijkstra's algorithm over alternating paths.
//!
//! The search ends as soon as it can pass the root's part of the gap on for no more than its *tolerance*: as the
//! slack of an edge to another free vertex, or as the dual of an outer vertex that is left free instead. With no
//! tolerance it is Edmonds' search. It can pause after any row or event. `short` tries first to do without the heap.

mod effort;
mod scan;
pub(super) mod short;
mod swap;

pub(super) use effort::Effort;

use super::state::vertex::Tag;
use super::state::{State, ledger};
use super::trees::Trees;
use super::trees::events::Event;
use super::tuning::{FAIR_GAIN_PARTS, HUB_DEGREES, LONG_ROW, RANKS_LOST};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};
use effort::Terms;

/// A way to end the search: flip the path from the root to `outer`, and give that vertex `mate`.
#[derive(Clone, Copy)]
struct Ending {
    /// When the edge to `mate` is tight or, without a mate, when the dual of `outer` is 0.
    time: Scaled,
    outer: VertexId,
    /// A vertex in a free node outside the tree, or none.
    mate: VertexId,
    weight: Scaled,
}

impl Ending {
    const fn leave_free(outer: VertexId, time: Scaled) -> Self {
        Self { time, outer, mate: VertexId::NONE, weight: 0 }
    }
}

/// Where a local search stands. It lasts from call to call.
pub(super) struct Progress {
    /// None while no search runs.
    root: VertexId,
    terms: Terms,
    /// The tally of work at which it began.
    began: u64,
    /// The soonest ending found.
    ending: Ending,
    /// The soonest event that was left out of the heap, for being past the horizon or the scan limit.
    soonest_skipped: Scaled,
    /// How many of the rows that wait were scanned before the scan limit was raised.
    rescans: u32,
    longest_row: u32,
    /// The highest degree of a mate that the search has seen since it came to a vertex of high degree.
    record_degree: u32,
    pub(super) effort: Effort,
}

impl Progress {
    pub(super) fn new() -> Self {
        Self {
            root: VertexId::NONE,
            terms: Terms::default(),
            began: 0,
            ending: Ending::leave_free(VertexId::NONE, Scaled::MAX),
            soonest_skipped: Scaled::MAX,
            rescans: 0,
            longest_row: 0,
            record_degree: 0,
            effort: Effort::new(),
        }
    }

    pub(super) fn root(&self) -> Option<VertexId> {
        self.root.some()
    }

    /// Whether the search means to match `v`, which may bear no other trace of it.
    pub(super) fn ends_at(&self, v: VertexId) -> bool {
        self.ending.mate == v
    }

    pub(super) fn abandon(&mut self) {
        self.root = VertexId::NONE;
    }

    /// The search has taken `gain` off the gap.
    fn note_giving_up(&mut self, state: &State, work: u64, gain: Scaled) {
        self.effort.note_giving_up(&self.terms, work, gain > state.mean_dual() / FAIR_GAIN_PARTS);
    }

    /// The time from which `ending` is good enough.
    fn horizon(&self) -> Scaled {
        self.ending.time - self.terms.tolerance
    }

    /// How far an event jumps the queue of its time, if its vertex has a mate of this degree. Among ties in a dense
    /// graph, a mate of high degree is the likeliest to see a free vertex. Only a new record jumps, or the search
    /// would exhaust a dense core before all else.
    fn promise(&mut self, degree: u32) -> u32 {
        let is_record = degree > self.record_degree;
        self.record_degree = self.record_degree.max(degree);
        if is_record { degree } else { 0 }
    }

    /// Whether an event at `time` must be handled. If not, it still limits how far time may pass.
    fn is_needed(&mut self, time: Scaled) -> bool {
        let needed = time < self.horizon();
        if !needed {
            self.soonest_skipped = self.soonest_skipped.min(time);
        }
        needed
    }
}

pub(super) struct LocalSearch<'s, 'a> {
    pub(super) state: &'s mut State<'a>,
    pub(super) trees: &'s mut Trees<'a>,
    pub(super) graph: &'s Graph<'s>,
    pub(super) progress: &'s mut Progress,
}

impl LocalSearch<'_, '_> {
    /// Starts a search from a free vertex, and ends it if it is short and the tally of work stays under `work_limit`.
    pub(super) fn begin(
        &mut self,
        root: VertexId,
        epsilon: super::Share,
        is_out_of_turn: bool,
        work_limit: u64,
    ) {
        let Self { state, graph, progress, .. } = self;
        progress.terms =
            progress.effort.terms(state, state.dual(root), graph.degree(root), epsilon, is_out_of_turn);
        if short::is_possible(state) && !state.is_nested(root) && self.run_short(root, work_limit) {
            return;
        }
        if HAS_CACHE && self.state.tally.work < work_limit && self.try_swap(root) {
            return;
        }
        let Self { state, trees, progress, .. } = self;
        (progress.root, progress.began) = (root, state.tally.work);
        (progress.soonest_skipped, progress.rescans) = (Scaled::MAX, 0);
        (progress.longest_row, progress.record_degree) = (0, 0);
        trees.least_dual = Scaled::MAX;
        trees.start_ring(state, root);
        progress.ending = Ending::leave_free(trees.least_outer, trees.least_dual);
    }

    /// Runs the search until it ends or the tally of work reaches `work_limit`.
    pub(super) fn run(&mut self, work_limit: u64) {
        let deadline = self.progress.began.saturating_add(self.progress.terms.budget);
        while self.state.now < self.progress.horizon() {
            let Self { state, trees, progress, .. } = self;
            if state.tally.work >= deadline {
                return self.give_up();
            } else if state.tally.work >= work_limit {
                return;
            } else if let Some(outer) = trees.take_unscanned() {
                if progress.rescans > 0 {
                    progress.rescans -= 1;
                    state.tally.work += 1;
                    if self.is_long(outer) {
                        self.scan_apart(outer);
                    }
                } else {
                    trees.events.cancel(&mut state.vertices, outer);
                    self.prefetch_runner_up();
                    self.scan(outer);
                    self.progress.terms.relax();
                }
            } else if let Some(v) = trees.take_unpulled() {
                trees.pull(state, self.graph, v);
            } else if trees.events.next_time().min(progress.soonest_skipped) >= progress.horizon() {
                break;
            } else if progress.soonest_skipped < trees.events.next_time() {
                let (vertices, edges) =
                    (u64::from(self.graph.vertex_count()), u64::from(self.graph.edge_count()));
                let has_hub = u64::from(progress.longest_row) * vertices > HUB_DEGREES * 2 * edges;
                progress.effort.raise_scan_limit(&mut progress.terms, progress.soonest_skipped, has_hub);
                (progress.soonest_skipped, progress.rescans) = (progress.horizon(), trees.rewind());
            } else if HAS_CACHE && self.can_skip_blossom() {
                return self.give_up();
            } else if let Some(event) = self.trees.events.pop(&mut self.state.vertices) {
                self.handle(event);
            }
        }
        if self.progress.longest_row > LONG_ROW {
            self.progress.effort.note_scan_limit_sufficed();
        }
        self.progress.effort.note_success(&self.progress.terms, self.state.tally.work - self.progress.began);
        self.end(self.progress.ending);
    }

    /// Out of line, for the scans that are rare.
    #[inline(never)]
    fn scan_apart(&mut self, u: VertexId) {
        self.scan(u);
    }

    /// Starts to load the row that is scanned next unless the present one brings a sooner event.
    fn prefetch_runner_up(&self) {
        if let Some(mate) = self.trees.events.heap.first().and_then(|event| self.state.mate(event.vertex)) {
            self.graph.prefetch_row(mate);
        }
    }

    /// The ending that leaves the least of the gap without a new pair.
    fn fallback(&self) -> Ending {
        Ending::leave_free(self.trees.least_outer, self.trees.least_dual)
    }

    /// What the search takes off the gap if it gives up at `time`.
    fn gain(&self, time: Scaled) -> Scaled {
        self.state.vertices[self.progress.root].dual - self.trees.least_dual + time
    }

    /// Whether the next event closes an odd cycle, and the search has gained enough by then.
    fn can_skip_blossom(&self) -> bool {
        self.trees.events.heap.first().is_some_and(|event| {
            self.state.vertices[event.vertex].tag.has(Tag::OUTER)
                && self.gain(event.time) > self.progress.terms.gain_enough
        })
    }

    /// Of the outer vertices of least dual, a search that gives up leaves free one with the most edges. Others find that
    /// one easily, and two free vertices behind one bottleneck would each have to search all that lies beyond it.
    #[cold]
    fn giving_up(&mut self) -> Ending {
        let gain = self.gain(self.state.now);
        let Self { state, trees, graph, progress } = self;
        progress.note_giving_up(state, state.tally.work - progress.began, gain);
        let least = trees.ring().filter(|&v| state.vertices[v].dual == trees.least_dual);
        let left_free = least
            .fold(trees.least_outer, |best, v| if graph.degree(v) > graph.degree(best) { v } else { best });
        Ending::leave_free(left_free, trees.least_dual)
    }

    /// Inlined, since firmware has no stack for one more frame over `end`.
    #[inline(always)]
    fn give_up(&mut self) {
        let ending = self.giving_up();
        self.end(ending);
        self.demote(ending.outer);
    }

    /// Has the vertex that such a search left free let cheaper ones go first.
    fn demote(&mut self, v: VertexId) {
        if !self.progress.terms.is_trial {
            let rank = ledger::rank(self.state.dual(v).max(1)).saturating_sub(RANKS_LOST);
            self.state.ledger.list_at(v, if self.state.is_exact { 0 } else { rank });
        }
    }

    /// Ends the search where it stands, and changes no pair. The duals keep its progress.
    pub(super) fn stop(&mut self) {
        let Self { state, trees, progress, .. } = self;
        let root = core::mem::replace(&mut progress.root, VertexId::NONE);
        state.ledger.list(root, state.dual(root));
        trees.take_down(state, root, false);
        trees.finish(state);
    }

    /// Lets as much time pass as is known to be safe, and takes `ending`.
    fn end(&mut self, Ending { time, outer, mate, weight }: Ending) {
        let Self { state, trees, graph, progress } = self;
        let earliest = state.now;
        if trees.is_all_scanned() {
            state.now = progress
                .ending
                .time
                .min(progress.soonest_skipped)
                .min(trees.events.next_time())
                .max(earliest);
        }
        let mut rest = time - state.now;
        trees.flip_path(state, graph, outer);
        if mate == VertexId::NONE {
            state.free(outer);
            state.ledger.list(outer, rest);
        } else {
            if rest % 2 == 1 {
                // Slack must be even. An ending in a blossom was even at `earliest`, so time can step back for it.
                if state.now > earliest {
                    state.now -= 1
                } else {
                    state.shift_dual(mate, 1)
                }
                rest += 1;
            }
            state.take_base(graph, mate);
            state.ledger.unlist(mate);
            state.pair(outer, mate, weight, rest);
        }
        trees.take_down(state, outer, false);
        trees.finish(state);
        progress.root = VertexId::NONE;
    }

    fn handle(&mut self, Event { time, vertex: v, from, .. }: Event) {
        let Self { state, trees, graph, .. } = self;
        debug_assert!(time >= state.now);
        state.now = time;
        state.tally.work += 1;
        let tag = state.vertices[v].tag;
        if tag.has(Tag::OUTER) {
            if trees.is_due(state, graph, v, from) {
                let fork = Trees::fork(state, v, from).expect("there is one tree");
                trees.shrink(state, graph, [v, from], fork);
            }
            self.scan_apart(v);
        } else if tag.has(Tag::NESTED) && state.blossoms.top(v).is_inner() {
            trees.handle_inner(state, v);
        } else if trees.is_due(state, graph, v, from) {
            self.grow(v, from);
        } else {
            trees.pull(state, graph, v);
        }
        if self.trees.least_dual < self.progress.ending.time {
            self.progress.ending = self.fallback();
        }
    }

    /// Follows the tight edge from the outer vertex `from` to the unlabelled vertex `v`.
    fn grow(&mut self, v: VertexId, from: VertexId) {
        let Self { state, trees, graph, progress } = self;
        let Some(mate) = state.mate(state.base(v)) else {
            progress.ending =
                Ending { time: state.now, outer: from, mate: v, weight: state.dual(v) + state.dual(from) };
            return;
        };
        graph.prefetch_row(mate);
        state.prefetch_pairing(v);
        state.prefetch_pairing(mate);
        trees.enter(state, v, from);
        trees.label_outer(state, mate);
    }
}
