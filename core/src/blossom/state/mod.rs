//! The matching and its duals, which every search borrows.
//!
//! The state refers to a [`Graph`] that the caller owns, passes in, and reports each change of.
//! Between calls (see `check_invariants`):
//! - B1: the duals are not negative and cover every edge, so their total bounds every matching.
//! - B2: all members of a blossom but its base are matched inside it.
//! - B3: matched edges and the links of blossoms may have slack, but only an even amount, and no more than the
//!   greatest gain. So all duals in one search tree have the same parity, and halving the slack between two of them
//!   is exact; and no dual exceeds the bonus and twice the greatest gain.
//! - B4: by B2 the *gap* between the duals' total and the matching's weight is the duals of the free vertices plus
//!   the slack of the matched edges. Each such vertex, and one end of each such edge, is in the ledger or is the root
//!   of the local search.
//! - B5: while no search runs, no stored dual is above the true one.

pub(crate) mod blossoms;
mod export;
pub(crate) mod feed;
mod fillers;
mod handover;
#[cfg(any(test, feature = "inspect"))]
mod invariants;
pub(crate) mod ledger;
mod nesting;
mod updates;
pub(crate) mod vertex;

use super::Goal;
use crate::base::arch::prefetch::prefetch;
use crate::base::arch::sift::Edges;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::config::Config;
use crate::base::ids::{PerVertex, VertexId};
use crate::graph::{Graph, Row, Scale, Scaled};
use blossoms::{Blossoms, NodeId};
use feed::Feed;
use fillers::Exposed;
use ledger::Ledger;
use vertex::{Mate, Tag, VertexState};

/// What the search has done so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// Arcs scanned, plus one for each other step that touches a vertex or a blossom.
    pub(crate) work: u64,
    pub(crate) searches: u64,
    pub(crate) blossoms: u64,
}

pub(crate) struct State<'a> {
    pub(super) vertices: PerVertex<'a, VertexState>,
    /// The halves of the gain of the edge to each vertex's partner. The second is empty where gains fit 32 bits.
    gains: [&'a mut [u32]; 2],
    pub(super) scale: Scale,
    /// Twice the gain of the pairs, fillers included.
    gain_x2: u64,
    paired_vertices: u32,
    /// The scaled value of the duals, but for the progress of the running search.
    pub(super) dual_total: u128,
    pub(super) blossoms: Blossoms<'a>,
    pub(super) ledger: Ledger<'a>,
    /// The time of the running search, or 0.
    pub(super) now: Scaled,
    /// The trees that the running search has.
    pub(super) tree_count: u32,
    /// Whether no gap is allowed. Updates then leave no slack in blossoms. It only steers.
    pub(crate) is_exact: bool,
    /// False while every pair and every link is sure to be tight.
    pub(super) may_have_slack: bool,
    feed: Feed<'a>,
    exposed: Exposed<'a>,
    /// Blossoms that wait for a new base, or to be split.
    pub(super) waiting: ArenaVec<'a, NodeId>,
    /// The end whose dual was not raised when an inserted edge last had to be covered.
    spared: VertexId,
    /// A vertex that has just been freed, or has had its free dual raised, or none.
    pub(super) latest: VertexId,
    pub(crate) tally: Tally,
}

impl<'a> State<'a> {
    /// The state for a graph without edges.
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let (vertices, scale) = (config.vertices, Scale::new(config));
        let blossoms = Blossoms::carve(arena, vertices, config.max_edges);
        Self {
            vertices: arena.table(vertices as usize, VertexState::FREE),
            gains: [
                arena.slice(vertices as usize, 0),
                arena.slice(if scale.is_wide() { vertices as usize } else { 0 }, 0),
            ],
            scale,
            gain_x2: 0,
            exposed: Exposed::carve(arena, config),
            paired_vertices: 0,
            dual_total: 0,
            ledger: Ledger::carve(arena, vertices),
            now: 0,
            tree_count: 0,
            is_exact: false,
            may_have_slack: false,
            feed: Feed::carve(arena, vertices),
            waiting: arena.vec((vertices.min(config.max_edges) / 3) as usize),
            blossoms,
            spared: VertexId::NONE,
            latest: VertexId::NONE,
            tally: Tally::default(),
        }
    }

    /// The caller gives every vertex a new dual and tag.
    fn drop_duals(&mut self) {
        self.blossoms.clear();
        self.ledger.clear();
        (self.dual_total, self.now, self.tree_count, self.may_have_slack) = (0, 0, 0, false);
    }

    /// Starts afresh on `graph`: nothing is matched, and each vertex covers half of its heaviest edge.
    pub(crate) fn restart(&mut self, graph: &Graph) {
        self.restart_with(graph, |v| graph.heaviest(v).unwrap_or(0) / 2);
    }

    /// Starts afresh on `graph`, with nothing matched and these duals, which cover it.
    pub(crate) fn restart_with(&mut self, graph: &Graph, dual_of: impl Fn(VertexId) -> Scaled) {
        self.drop_duals();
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
                self.ledger.list(v, self.vertices[v].dual);
            }
        }
        self.tally.work += u64::from(graph.vertex_count()) + 2 * u64::from(graph.edge_count());
    }

    pub(crate) fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.vertices.get(v.index())?.mate.some()
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn mate_weight(&self, v: VertexId) -> Scaled {
        self.scale.lift(self.gain(v))
    }

    fn gain(&self, v: VertexId) -> u64 {
        let [low, high] = &self.gains;
        u64::from(low[v.index()]) | high.get(v.index()).map_or(0, |&high| u64::from(high) << 32)
    }

    /// The vertex that callers see `v` paired with: its mate or its filler.
    pub(crate) fn partner(&self, v: VertexId) -> Option<VertexId> {
        self.vertices.get(v.index())?.mate.partner()
    }

    /// The weight of the pairs, fillers included, in the caller's numbers.
    pub(crate) fn weight(&self) -> u64 {
        self.scale.total_weight(self.gain_x2 / 2, self.pair_count())
    }

    pub(crate) fn pair_count(&self) -> u32 {
        self.paired_vertices / 2
    }

    /// About the dual of a matched vertex, less the bonus.
    pub(crate) fn mean_dual(&self) -> Scaled {
        ((self.gain_x2 / u64::from(self.paired_vertices.max(1))) << self.scale.shift()) as Scaled / 2
    }

    /// The scaled value of the duals.
    fn dual_value(&self) -> u128 {
        self.dual_total - u128::from(self.now as u64) * u128::from(self.tree_count)
    }

    /// The value of the duals, not scaled and rounded down. There must be no bonus.
    pub(crate) fn upper_bound(&self) -> u64 {
        // No vertex dual exceeds twice the heaviest weight, so this fits.
        (self.dual_value() >> self.scale.shift()) as u64
    }

    /// Whether the pairs are proven best.
    pub(crate) fn is_optimal(&self) -> bool {
        self.is_proven_by(self.dual_value())
    }

    /// Whether duals of this scaled value, which cover the graph, prove the pairs best.
    pub(crate) fn is_proven_by(&self, value: u128) -> bool {
        let bonuses = u128::from(self.pair_count()) * self.scale.bonus() as u128;
        value < bonuses + (u128::from(self.gain_x2 / 2 + 1) << self.scale.shift())
    }

    /// The dual of `v`. While a search runs, stored duals are those that its tree would have had at time 0.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn dual(&self, v: VertexId) -> Scaled {
        let VertexState { dual, tag, .. } = self.vertices[v];
        let dual = if tag.has(Tag::OUTER) { dual - self.now } else { dual };
        if tag.has(Tag::NESTED) {
            let top = self.blossoms.top(v);
            dual + top.offset + if top.is_inner() { self.now } else { 0 }
        } else if tag.has(Tag::INNER) {
            dual + self.now
        } else {
            dual
        }
    }

    /// A row of the outer vertex `u`, as the scans take it.
    #[inline(always)]
    pub(super) fn edges<'g>(&self, u: VertexId, Row { targets, low, high }: Row<'g>) -> Edges<'g> {
        Edges {
            targets,
            low,
            high,
            shift: self.scale.shift(),
            dual: self.vertices[u].dual - self.scale.bonus(),
        }
    }

    /// Starts to load what an update or a search at `v` reads first.
    pub(crate) fn prefetch_vertex(&self, graph: &Graph, v: VertexId) {
        prefetch(&self.vertices, v.index());
        graph.prefetch_place(v);
    }

    /// Starts to load what changing the mate of `v` reads.
    pub(crate) fn prefetch_pairing(&self, v: VertexId) {
        self.prefetch_gain(v);
        self.ledger.prefetch(v);
    }

    pub(crate) fn prefetch_gain(&self, v: VertexId) {
        prefetch(self.gains[0], v.index());
    }

    /// The slack of an edge that lies in no blossom.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn slack(&self, u: VertexId, v: VertexId, weight: Scaled) -> Scaled {
        self.dual(u) + self.dual(v) - weight
    }

    /// The outermost blossom around `v`, or `v` itself.
    pub(crate) fn top(&self, v: VertexId) -> NodeId {
        if self.is_nested(v) { self.blossoms.top(v).node } else { v.into() }
    }

    /// Whether `v` lies in a blossom.
    pub(crate) fn is_nested(&self, v: VertexId) -> bool {
        self.vertices[v].tag.has(Tag::NESTED)
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn share_blossom(&self, u: VertexId, v: VertexId) -> bool {
        self.is_nested(u) && self.is_nested(v) && self.blossoms.top_id(u) == self.blossoms.top_id(v)
    }

    /// The base of the outermost blossom around `v`, or `v` itself.
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn base(&self, v: VertexId) -> VertexId {
        if self.is_nested(v) { self.blossoms.get(self.blossoms.top(v).node).base } else { v }
    }

    /// Frees one end of a pair; the caller sees to the other. A vertex that is free already keeps its filler.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn free(&mut self, v: VertexId) {
        if self.vertices[v].mate.some().is_some() {
            self.set_partner(v, Mate::NONE, 0);
        }
    }

    #[cold]
    fn expose(&mut self, filler: VertexId) {
        self.set_partner(filler, Mate::NONE, 0);
    }

    /// The gain is 0 where there is no partner.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn set_partner(&mut self, v: VertexId, mate: Mate, gain: u64) {
        let had_partner = core::mem::replace(&mut self.vertices[v].mate, mate) != Mate::NONE;
        self.paired_vertices = self.paired_vertices + u32::from(mate != Mate::NONE) - u32::from(had_partner);
        self.gain_x2 = self.gain_x2 - self.gain(v) + gain;
        self.gains[0][v.index()] = gain as u32;
        if let Some(high) = self.gains[1].get_mut(v.index()) {
            *high = (gain >> 32) as u32;
        }
        if mate == Mate::NONE {
            self.exposed.note(v);
        }
        self.feed.note(v);
    }

    /// Pairs `u` and `v`, and books the slack of their edge, or a bound on it. The caller sees to their old mates.
    pub(crate) fn pair(&mut self, u: VertexId, v: VertexId, weight: Scaled, slack: Scaled) {
        debug_assert!(slack >= 0 && slack % 2 == 0);
        for (end, mate) in [(u, v), (v, u)] {
            if let Some(filler) = self.vertices[end].mate.filler() {
                self.expose(filler);
            }
            self.set_partner(end, Mate::new(mate), self.scale.lower(weight));
        }
        self.may_have_slack |= slack > 0;
        self.ledger.list(u, slack);
    }

    /// Frees `v`, the base of its top, and its mate if it has one.
    pub(crate) fn unpair(&mut self, v: VertexId) {
        if let Some(mate) = self.vertices[v].mate.some() {
            let ends = core::hint::select_unpredictable(self.dual(v) < self.dual(mate), [v, mate], [mate, v]);
            for end in ends {
                self.set_partner(end, Mate::NONE, 0);
                self.list_free(end);
            }
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn list_free(&mut self, v: VertexId) {
        self.ledger.list(v, self.dual(v));
        self.latest = v;
    }

    /// Adds `amount`, which may be negative, to the dual of a vertex that is in no search tree.
    pub(crate) fn shift_dual(&mut self, v: VertexId, amount: Scaled) {
        self.vertices[v].dual += amount;
        self.dual_total = self.dual_total.wrapping_add_signed(amount.into());
    }

    pub(crate) fn meets(&self, goal: Goal) -> bool {
        if self.scale.bonus() > 0 {
            return self.is_optimal();
        }
        self.weight() >= goal.enough_weight || goal.epsilon.allows(self.weight(), self.upper_bound())
    }

    /// The slack of a matched edge, and the steps that it took through blossoms.
    pub(crate) fn pair_slack(&self, v: VertexId, mate: VertexId) -> (Scaled, u64) {
        let slack = self.slack(v, mate, self.mate_weight(v));
        if !self.share_blossom(v, mate) {
            return (slack, 0);
        } else if self.blossoms.top(v).link_slack == 0 {
            return (0, 0);
        }
        let mut steps = u64::MAX;
        let around = self
            .blossoms
            .around_both(v, mate, &mut steps)
            .map(|(inner, _)| self.blossoms.duals_around(inner));
        let first = (slack - 2 * self.now * self.blossoms.top(v).rate(), u64::MAX - steps);
        around.into_iter().flatten().fold(first, |(slack, steps), dual| (slack + dual, steps + 1))
    }

    /// Raises the dual of a free vertex in no search tree by one unit if it is odd.
    pub(crate) fn make_dual_even(&mut self, v: VertexId) {
        while self.dual(v) % 2 == 1 {
            if !self.is_nested(v) {
                self.shift_dual(v, 1);
            } else if self.blossoms.get(self.top(v)).dual == 0 {
                self.split(self.top(v));
            } else {
                self.hand_down(v, 1);
            }
        }
    }
}
