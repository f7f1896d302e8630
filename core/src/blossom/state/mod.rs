//! The matching and its duals, which every search borrows.
//!
//! The state refers to a [`Graph`] that the caller owns, passes in, and reports each change of.
//! Between calls (see `check_invariants`):
//! - B1: the duals are not negative and cover every edge, so their total bounds every matching.
//! - B2: every set of the forest is a blossom: all its members but the base are matched inside it.
//! - B3: matched edges and blossom links may have slack, but only an even amount. So all duals in one search
//!   tree have the same parity, and halving the slack between two of them is exact.
//! - B4: by B2 the gap between the duals' total and the matching's weight is the duals of the free vertices
//!   plus the slack of the matched edges. Each such vertex, and one end of each such edge, is in the ledger
//!   or is the root of the running search.

mod export;
pub(crate) mod feed;
mod fillers;
pub(crate) mod forest;
#[cfg(feature = "entropy")]
mod handover;
#[cfg(any(test, feature = "inspect"))]
mod invariants;
pub(crate) mod ledger;
mod nesting;
mod updates;
pub(crate) mod vertex;

use super::Goal;
use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::config::Config;
use crate::base::ids::{PerVertex, VertexId};
use crate::graph::{Graph, Scale, Scaled};
use feed::Feed;
use fillers::Exposed;
use forest::{Forest, Label, NodeId};
use ledger::Ledger;
use vertex::{Mate, Tag, VertexState};

/// What the search has done so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// Arcs scanned, plus one for each other step that touches a vertex or a set.
    pub(crate) work: u64,
    pub(crate) searches: u64,
    pub(crate) blossoms: u64,
}

pub(crate) struct State<'a> {
    pub(super) vertices: PerVertex<'a, VertexState>,
    /// The weight of the edge to each vertex's partner, or 0.
    pub(super) mate_weights: PerVertex<'a, Scaled>,
    pub(super) scale: Scale,
    /// Twice the gain of the pairs, fillers included.
    gain_x2: u64,
    paired_vertices: u32,
    /// The scaled value of the duals, but for the progress of the running search.
    pub(super) dual_total: u128,
    pub(super) forest: Forest<'a>,
    pub(super) ledger: Ledger<'a>,
    /// The time of the running search, or 0.
    pub(super) now: Scaled,
    feed: Feed<'a>,
    exposed: Exposed<'a>,
    /// Sets that wait for a new base, or to be split.
    pub(super) waiting_sets: ArenaVec<'a, (NodeId, VertexId)>,
    /// The end whose dual was not raised when an inserted edge last had to be covered.
    spared: VertexId,
    pub(crate) tally: Tally,
}

impl<'a> State<'a> {
    /// The state for a graph without edges.
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config) -> Result<Self, ArenaError> {
        let vertices = config.vertices;
        Ok(Self {
            vertices: arena.table(vertices as usize, VertexState::FREE)?,
            mate_weights: arena.table(vertices as usize, 0)?,
            scale: Scale::new(config),
            gain_x2: 0,
            exposed: Exposed::carve(arena, config)?,
            paired_vertices: 0,
            dual_total: 0,
            forest: Forest::carve(arena, vertices)?,
            ledger: Ledger::carve(arena, vertices)?,
            now: 0,
            feed: Feed::carve(arena, vertices)?,
            waiting_sets: arena.vec(vertices as usize / 2)?,
            spared: VertexId::NONE,
            tally: Tally::default(),
        })
    }

    /// Starts afresh on `graph`: nothing is matched, and each vertex covers half of its heaviest edge.
    pub(crate) fn restart(&mut self, graph: &Graph) {
        self.restart_with(graph, |v| graph.neighbours(v).map(|(_, weight)| weight).max().unwrap_or(0) / 2);
    }

    /// Starts afresh on `graph`, with nothing matched and these duals, which cover it.
    pub(crate) fn restart_with(&mut self, graph: &Graph, dual_of: impl Fn(VertexId) -> Scaled) {
        self.forest.clear();
        self.ledger.clear();
        (self.dual_total, self.now) = (0, 0);
        for v in VertexId::all(graph.vertex_count()) {
            let dual = dual_of(v);
            self.set_partner(v, Mate::NONE, 0);
            self.vertices[v] = VertexState { dual, ..VertexState::FREE };
            self.dual_total += dual as u128;
        }
        self.exposed.restart(graph.vertex_count());
        // Vertices with few edges choose first, while they still have a choice.
        for degrees in [1..2, 2..4, 4..16, 16..u32::MAX] {
            for v in VertexId::all(graph.vertex_count()).filter(|&v| degrees.contains(&graph.degree(v))) {
                self.ledger.list(v, self.vertices[v].dual, 0);
            }
        }
        self.tally.work += u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    }

    #[inline]
    pub(crate) fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.vertices.get(v.index())?.mate.some()
    }

    #[inline]
    pub(crate) fn mate_weight(&self, v: VertexId) -> Scaled {
        self.mate_weights[v]
    }

    /// The vertex that callers see `v` paired with: its mate or its filler.
    #[inline]
    pub(crate) fn partner(&self, v: VertexId) -> Option<VertexId> {
        self.vertices.get(v.index())?.mate.partner()
    }

    /// The weight of the pairs, fillers included, in the caller's numbers.
    #[inline]
    pub(crate) fn weight(&self) -> u64 {
        self.scale.total_weight(self.gain_x2 / 2, self.pair_count())
    }

    #[inline]
    pub(crate) fn pair_count(&self) -> u32 {
        self.paired_vertices / 2
    }

    /// About the dual of a matched vertex, less the bonus.
    #[inline]
    pub(crate) fn mean_dual(&self) -> Scaled {
        ((self.gain_x2 / u64::from(self.paired_vertices.max(1))) << self.scale.shift()) as Scaled / 2
    }

    /// The scaled value of the duals.
    #[inline]
    fn dual_value(&self) -> u128 {
        self.dual_total - self.now as u128
    }

    /// The value of the duals, not scaled and rounded down. There must be no bonus.
    #[inline]
    pub(crate) fn upper_bound(&self) -> u64 {
        // No vertex dual exceeds twice the heaviest weight, so this fits.
        (self.dual_value() >> self.scale.shift()) as u64
    }

    /// Whether the pairs are proven best.
    pub(crate) fn is_optimal(&self) -> bool {
        let bonuses = u128::from(self.pair_count()) * self.scale.bonus() as u128;
        self.dual_value() < bonuses + (u128::from(self.gain_x2 / 2 + 1) << self.scale.shift())
    }

    /// The dual of `v`. While a search runs, stored duals are those that its tree would have had at time 0.
    #[inline]
    pub(crate) fn dual(&self, v: VertexId) -> Scaled {
        let VertexState { dual, tag, .. } = self.vertices[v];
        if tag.has(Tag::OUTER) {
            dual - self.now
        } else if tag.has(Tag::IN_SET) {
            let set = self.forest.set(self.forest.top(v));
            dual + set.offset + if set.label == Label::Inner { self.now } else { 0 }
        } else if tag.has(Tag::INNER) {
            dual + self.now
        } else {
            dual
        }
    }

    /// Starts to load what an update or a search at `v` reads first.
    #[inline]
    pub(crate) fn prefetch_vertex(&self, graph: &Graph, v: VertexId) {
        prefetch(&self.vertices, v.index());
        graph.prefetch_extent(v);
    }

    /// Starts to load what changing the mate of `v` reads.
    #[inline]
    pub(crate) fn prefetch_pairing(&self, v: VertexId) {
        prefetch(&self.mate_weights, v.index());
        self.ledger.prefetch(v);
    }

    /// The slack of an edge that lies in no set.
    #[inline]
    pub(crate) fn slack(&self, u: VertexId, v: VertexId, weight: Scaled) -> Scaled {
        self.dual(u) + self.dual(v) - weight
    }

    /// The outermost set around `v`, or `v` itself.
    #[inline]
    pub(crate) fn top(&self, v: VertexId) -> NodeId {
        if self.vertices[v].tag.has(Tag::IN_SET) { self.forest.top(v) } else { v.into() }
    }

    /// Changes one end of a pair; the caller sees to the other. A vertex that stays free keeps its filler.
    #[inline]
    pub(crate) fn set_mate(&mut self, v: VertexId, mate: VertexId, weight: Scaled) {
        if let Some(filler) = self.vertices[v].mate.filler() {
            if mate == VertexId::NONE {
                return;
            }
            self.set_partner(filler, Mate::NONE, 0);
        }
        self.set_partner(v, Mate::new(mate), weight);
    }

    #[inline]
    fn set_partner(&mut self, v: VertexId, mate: Mate, weight: Scaled) {
        let old_weight = core::mem::replace(&mut self.mate_weights[v], weight);
        if core::mem::replace(&mut self.vertices[v].mate, mate) != Mate::NONE {
            self.gain_x2 -= self.scale.lower(old_weight);
            self.paired_vertices -= 1;
        }
        if mate == Mate::NONE {
            self.exposed.note(v);
        } else {
            self.gain_x2 += self.scale.lower(weight);
            self.paired_vertices += 1;
        }
        self.feed.note(v, mate.partner().unwrap_or(VertexId::NONE));
    }

    /// Pairs `u` and `v`, and books the slack of their edge. The caller sees to their old mates.
    #[inline]
    pub(crate) fn pair(&mut self, u: VertexId, v: VertexId, weight: Scaled, slack: Scaled) {
        debug_assert!(slack >= 0 && slack % 2 == 0);
        self.set_mate(u, v, weight);
        self.set_mate(v, u, weight);
        self.ledger.list(u, slack, 0);
    }

    /// Frees `v`, the base of its top, and its mate if it has one.
    #[inline]
    pub(crate) fn unpair(&mut self, v: VertexId) {
        if let Some(mate) = self.vertices[v].mate.some() {
            for end in [mate, v] {
                self.set_mate(end, VertexId::NONE, 0);
                self.ledger.list(end, self.dual(end), 0);
            }
        }
    }

    /// Adds `amount`, which may be negative, to the dual of a vertex that is in no set and no search tree.
    #[inline]
    pub(crate) fn shift_dual(&mut self, v: VertexId, amount: Scaled) {
        self.vertices[v].dual += amount;
        self.dual_total = self.dual_total.wrapping_add_signed(amount.into());
    }

    #[inline]
    pub(crate) fn meets(&self, goal: Goal) -> bool {
        if self.scale.bonus() > 0 {
            return self.is_optimal();
        }
        self.weight() >= goal.enough_weight || goal.epsilon.allows(self.weight(), self.upper_bound())
    }

    pub(crate) fn pair_slack(&self, v: VertexId, mate: VertexId) -> Scaled {
        let inside = self.vertices[v].tag.has(Tag::IN_SET) && self.top(v) == self.top(mate);
        match inside.then(|| self.forest.link_between(v, mate)).flatten() {
            Some(child) => self.forest.node(child).link.slack,
            None => self.slack(v, mate, self.mate_weights[v]),
        }
    }
}
