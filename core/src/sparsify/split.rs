//! `degree-split` (Proposition 6.7): halves a multigraph in which an edge stands once or twice.
//!
//! - S1: the first half has `ceil(|E| / 2)` edges, the second has the rest, and neither holds an edge twice.
//! - S2: a vertex of degree `d` has between `d / 2 - 1` and `d / 2 + 1` edges in each half.
//!
//! A doubled edge gives one copy to each half. The others are strung, as they arrive, into trails whose edges
//! alternate between the halves: a new edge joins the trails that end at its two ends. So at most one trail
//! ends at a vertex, and only those ends unbalance it, which gives S2. A trail that closes with even length is
//! finished; one that closes with odd length stays open, with both ends at one vertex. Last, the trails of odd
//! length take turns in giving their extra edge to each half, which gives S1.
//!
//! Joining may swap the halves along a whole trail. That is only noted at the trail's newest edge, and one
//! backward pass applies all the notes. The time is linear in the edges, whatever the number of vertices, and
//! there is no adjacency list to chase.

use core::hint::select_unpredictable;

use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Edge, Id, VertexId, typed_id};

typed_id! {
    /// An edge's rank in the order of [`DegreeSplit::add`]. A trail goes by that of its newest edge.
    Item
}

/// One of the two halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    First,
    Second,
}

#[derive(Clone, Copy)]
struct Link {
    /// The edge that took over the trail named after this one.
    parent: Item,
    /// Whether it is in another half than its parent. With no parent, or once resolved: whether it is in the second.
    flipped: bool,
    doubled: bool,
}

#[derive(Clone, Copy)]
struct TrailEnd {
    /// The trail that ends here, and where its other end is.
    trail: Item,
    far: VertexId,
    /// Whether the trail's edge at this end is in another half than its newest edge.
    flipped: bool,
    degree: u32,
    in_first: u32,
}

impl TrailEnd {
    const UNTOUCHED: Self =
        Self { trail: Item::NONE, far: VertexId::NONE, flipped: false, degree: 0, in_first: 0 };
}

pub(crate) struct DegreeSplit<'a> {
    edges: ArenaVec<'a, Edge>,
    links: ArenaVec<'a, Link>,
    ends: ArenaVec<'a, TrailEnd>,
    /// The vertices that have an edge.
    touched: ArenaVec<'a, VertexId>,
    /// How many of `touched` have had their trail oriented.
    oriented: usize,
    /// How many edges, from the last, have their final half.
    resolved: usize,
    /// Whether the next odd trail favours the second half.
    seconds_turn: bool,
    /// The first half's weight less the second's.
    lead: i128,
}

impl<'a> DegreeSplit<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, edges: u32) -> Self {
        Self {
            edges: arena.vec(edges as usize),
            links: arena.vec(edges as usize),
            ends: arena.vec(vertices as usize),
            touched: arena.vec(vertices.min(edges.saturating_mul(2)) as usize),
            oriented: 0,
            resolved: 0,
            seconds_turn: false,
            lead: 0,
        }
    }

    /// One step of forgetting the last graph. True once a new one can be added.
    #[inline]
    pub(crate) fn reset_step(&mut self) -> bool {
        if let Some(v) = self.touched.pop() {
            self.ends[v.index()] = TrailEnd::UNTOUCHED;
            return false;
        }
        self.edges.clear();
        self.links.clear();
        (self.oriented, self.resolved, self.seconds_turn, self.lead) = (0, 0, false, 0);
        true
    }

    #[inline]
    pub(crate) fn add(&mut self, edge: Edge, doubled: bool) {
        let item = Item::at(self.edges.len());
        self.edges.push(edge);
        let link = Link { parent: Item::NONE, flipped: false, doubled };
        self.links.push(link);
        self.ends.grow_to(edge.u.max(edge.v).index() + 1, TrailEnd::UNTOUCHED);
        for v in [edge.u, edge.v] {
            let record = &mut self.ends[v.index()];
            if record.degree == 0 {
                self.touched.push(v);
            }
            record.degree += 1 + u32::from(doubled);
        }
        if doubled {
            return;
        }
        let (a, b) = (self.extend(item, edge.u), self.extend(item, edge.v));
        self.links[item.index()] = link;
        let is_even_circuit = a.0 == b.0 && a.1 != b.1;
        if !is_even_circuit {
            for ((end, flipped), (far, _)) in [(a, b), (b, a)] {
                let record = &mut self.ends[end.index()];
                (record.trail, record.far, record.flipped) = (item, far, flipped);
            }
        }
    }

    /// Continues the edge `item` along the trail that ends at `v`, if any. Returns the vertex where that
    /// leads, and whether the last edge is in another half than `item`.
    ///
    /// A trail ends there half of the time, so this does not branch. With none, it overwrites the link of `item`.
    #[inline]
    fn extend(&mut self, item: Item, v: VertexId) -> (VertexId, bool) {
        let near = self.ends[v.index()];
        let has_trail = near.trail != Item::NONE;
        let (trail, end) =
            (select_unpredictable(has_trail, near.trail, item), select_unpredictable(has_trail, near.far, v));
        let flipped = !near.flipped;
        self.links[trail.index()] = Link { parent: item, flipped, doubled: false };
        self.ends[v.index()].trail = Item::NONE;
        let far = &mut self.ends[end.index()];
        far.trail = Item::NONE;
        (end, has_trail & (far.flipped != flipped))
    }

    /// Starts to load what [`Self::add`] needs for this edge.
    #[inline]
    pub(crate) fn prefetch(&self, edge: Edge) {
        prefetch(&self.ends, edge.u.index());
        prefetch(&self.ends, edge.v.index());
    }

    /// Splits the edges added, a unit of `budget` for each vertex and edge. True once all have their half.
    pub(crate) fn run(&mut self, budget: &mut u64) -> bool {
        while *budget > 0 {
            if let Some(&v) = self.touched.get(self.oriented) {
                self.orient(v);
                self.oriented += 1;
            } else if self.resolved < self.edges.len() {
                self.resolved += 1;
                self.resolve(self.edges.len() - self.resolved);
            } else {
                return true;
            }
            *budget -= 1;
        }
        false
    }

    #[inline]
    fn orient(&mut self, v: VertexId) {
        let near = self.ends[v.index()];
        let Some(trail) = near.trail.some().filter(|_| v <= near.far) else { return };
        let is_odd = near.flipped == self.ends[near.far.index()].flipped;
        if is_odd {
            self.links[trail.index()].flipped = near.flipped != self.seconds_turn;
            self.seconds_turn = !self.seconds_turn;
        }
    }

    #[inline]
    fn resolve(&mut self, item: usize) {
        let (edge, link) = (self.edges[item], self.links[item]);
        let is_second =
            link.flipped != link.parent.some().is_some_and(|parent| self.links[parent.index()].flipped);
        self.links[item].flipped = is_second;
        self.ends[edge.u.index()].in_first += u32::from(!is_second);
        self.ends[edge.v.index()].in_first += u32::from(!is_second);
        let sign = i64::from(!link.doubled) - 2 * i64::from(is_second);
        self.lead += i128::from(sign * edge.weight as i64);
    }

    #[inline]
    pub(crate) fn heavier_half(&self) -> Half {
        if self.lead >= 0 { Half::First } else { Half::Second }
    }

    /// The edges, in the order added.
    #[inline]
    pub(crate) fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Whether the edge of this rank is in `half`.
    #[inline]
    pub(crate) fn is_in(&self, item: usize, half: Half) -> bool {
        let link = self.links[item];
        link.doubled || link.flipped == (half == Half::Second)
    }

    /// The vertices that have an edge.
    #[inline]
    pub(crate) fn vertices(&self) -> &[VertexId] {
        &self.touched
    }

    /// The degree of one of [`Self::vertices`] in the whole multigraph, and in `half`.
    #[inline]
    pub(crate) fn degrees(&self, v: VertexId, half: Half) -> (u32, u32) {
        let TrailEnd { degree, in_first, .. } = self.ends[v.index()];
        (degree, if half == Half::First { in_first } else { degree - in_first })
    }
}
