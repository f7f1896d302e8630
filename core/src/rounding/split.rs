//! `degree-split` (Proposition 6.7): halves a multigraph in which an edge stands once or twice.
//!
//! - S1: the first half has `ceil(|E| / 2)` edges, the second has the rest, and neither holds an edge twice.
//! - S2: a vertex of degree `d` has between `d / 2 - 1` and `d / 2 + 1` edges in each half.
//!
//! A doubled edge gives one copy to each half. The others are dealt out in turn along Euler circuits, once
//! every vertex of odd degree has been joined to an imaginary hub. Passing through a vertex gives it one edge
//! of each half, so only its edge to the hub, or the start of an odd circuit, can unbalance it. The turn
//! carries over from one circuit to the next, which gives S1.
//!
//! The time is linear in the edges, whatever the number of vertices, and is spent in constant-time steps.

use crate::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::ids::{Edge, Id, VertexId, typed_id};

typed_id! {
    /// An edge's rank in the order of [`DegreeSplit::add`].
    Item
}

/// The imaginary vertex.
const HUB: VertexId = VertexId::NONE;

/// Where an edge has gone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    First,
    Second,
    Both,
    Unwalked,
    Walked,
}

impl Side {
    #[inline]
    pub(super) fn is_in(self, half: Self) -> bool {
        self == half || self == Self::Both
    }
}

#[derive(Clone, Copy)]
struct Arc {
    to: VertexId,
    /// `NONE` to or from the hub, and at the start of a circuit.
    item: Item,
}

/// A vertex's arcs are `start..start + len`; the first `left` of them have not been tried.
#[derive(Clone, Copy, Default)]
struct Row {
    start: u32,
    len: u32,
    left: u32,
    /// Its edge to the hub exists and has not been walked.
    odd: bool,
}

#[derive(Clone, Copy)]
enum Phase {
    Place { vertex: usize },
    Fill { item: usize },
    Walk { next_start: usize },
    Done,
}

pub(super) struct DegreeSplit<'a> {
    edges: ArenaVec<'a, Edge>,
    sides: ArenaVec<'a, Side>,
    rows: ArenaVec<'a, Row>,
    /// The vertices that have an edge.
    touched: ArenaVec<'a, VertexId>,
    arcs: ArenaVec<'a, Arc>,
    trail: ArenaVec<'a, Arc>,
    /// How many of `touched` the hub has tried.
    hub_tried: usize,
    turn: Side,
    /// The first half's weight less the second's.
    lead: i128,
    phase: Phase,
}

impl<'a> DegreeSplit<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, edges: u32) -> Result<Self, ArenaError> {
        let touched = vertices.min(edges.saturating_mul(2));
        Ok(Self {
            edges: arena.vec(edges as usize)?,
            sides: arena.vec(edges as usize)?,
            rows: arena.vec(vertices as usize)?,
            touched: arena.vec(touched as usize)?,
            arcs: arena.vec(scaled_len(edges, 2, 0)?)?,
            trail: arena.vec(scaled_len(edges, 1, touched + 1)?)?,
            hub_tried: 0,
            turn: Side::First,
            lead: 0,
            phase: Phase::Place { vertex: 0 },
        })
    }

    /// One step of forgetting the last graph. True once a new one can be added.
    #[inline]
    pub(super) fn reset_step(&mut self) -> bool {
        if let Some(v) = self.touched.pop() {
            self.rows[v.index()] = Row::default();
            return false;
        }
        self.edges.clear();
        self.sides.clear();
        self.arcs.clear();
        self.trail.clear();
        (self.hub_tried, self.turn, self.lead) = (0, Side::First, 0);
        self.phase = Phase::Place { vertex: 0 };
        true
    }

    #[inline]
    pub(super) fn add(&mut self, edge: Edge, doubled: bool) {
        self.edges.push(edge);
        self.sides.push(if doubled { Side::Both } else { Side::Unwalked });
        self.rows.grow_to(edge.u.max(edge.v).index() + 1, Row::default());
        for v in [edge.u, edge.v] {
            let row = &mut self.rows[v.index()];
            if row.len == 0 {
                self.touched.push(v);
            }
            row.len += 1;
            row.odd ^= !doubled;
            self.arcs.push(Arc { to: HUB, item: Item::NONE });
        }
    }

    /// Splits the edges added, taking the steps out of `budget`. True once every edge has its side.
    pub(super) fn run(&mut self, budget: &mut u64) -> bool {
        while *budget > 0 {
            self.phase = match self.phase {
                Phase::Place { vertex } => self.place_row(vertex),
                Phase::Fill { item } => self.fill_rows(item),
                Phase::Walk { next_start } => self.walk(next_start),
                Phase::Done => return true,
            };
            *budget -= 1;
        }
        false
    }

    pub(super) fn heavier_half(&self) -> Side {
        if self.lead >= 0 { Side::First } else { Side::Second }
    }

    /// Each edge's side, in the order added.
    #[inline]
    pub(super) fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The vertices that have an edge.
    #[inline]
    pub(super) fn vertices(&self) -> &[VertexId] {
        &self.touched
    }

    /// The rank and side of each edge at `v`, one of [`Self::vertices`].
    #[inline]
    pub(super) fn edges_at(&self, v: VertexId) -> impl Iterator<Item = (usize, Side)> {
        let Row { start, len, .. } = self.rows[v.index()];
        let arcs = &self.arcs[start as usize..][..len as usize];
        arcs.iter().map(|arc| (arc.item.index(), self.sides[arc.item.index()]))
    }

    #[inline]
    fn place_row(&mut self, vertex: usize) -> Phase {
        let Some(v) = self.touched.get(vertex) else { return Phase::Fill { item: 0 } };
        let before = vertex.checked_sub(1).map(|before| self.rows[self.touched[before].index()]);
        self.rows[v.index()].start = before.map_or(0, |row| row.start + row.len);
        Phase::Place { vertex: vertex + 1 }
    }

    #[inline]
    fn fill_rows(&mut self, item: usize) -> Phase {
        let Some(&Edge { u, v, .. }) = self.edges.get(item) else {
            self.trail.push(Arc { to: HUB, item: Item::NONE });
            return Phase::Walk { next_start: 0 };
        };
        for (from, to) in [(u, v), (v, u)] {
            let row = &mut self.rows[from.index()];
            self.arcs[(row.start + row.left) as usize] = Arc { to, item: Item::at(item) };
            row.left += 1;
        }
        Phase::Fill { item: item + 1 }
    }

    /// One step of Hierholzer's method: edges leave the trail in the order of an Euler circuit.
    #[inline]
    fn walk(&mut self, next_start: usize) -> Phase {
        let Some(&tip) = self.trail.last() else {
            let Some(&to) = self.touched.get(next_start) else { return Phase::Done };
            self.trail.push(Arc { to, item: Item::NONE });
            return Phase::Walk { next_start: next_start + 1 };
        };
        let tried_an_arc = if tip.to == HUB { self.try_from_hub() } else { self.try_from(tip.to) };
        if !tried_an_arc {
            self.trail.pop();
            if let Some(item) = tip.item.some() {
                self.deal(item);
            }
        }
        Phase::Walk { next_start }
    }

    #[inline]
    fn try_from_hub(&mut self) -> bool {
        let Some(&to) = self.touched.get(self.hub_tried) else { return false };
        self.hub_tried += 1;
        if core::mem::take(&mut self.rows[to.index()].odd) {
            self.trail.push(Arc { to, item: Item::NONE });
        }
        true
    }

    #[inline]
    fn try_from(&mut self, v: VertexId) -> bool {
        let row = &mut self.rows[v.index()];
        if row.left > 0 {
            row.left -= 1;
            let arc = self.arcs[(row.start + row.left) as usize];
            let side = &mut self.sides[arc.item.index()];
            if *side == Side::Unwalked {
                *side = Side::Walked;
                self.trail.push(arc);
            }
        } else if core::mem::take(&mut row.odd) {
            self.trail.push(Arc { to: HUB, item: Item::NONE });
        } else {
            return false;
        }
        true
    }

    #[inline]
    fn deal(&mut self, item: Item) {
        let weight = i128::from(self.edges[item.index()].weight);
        self.sides[item.index()] = self.turn;
        (self.turn, self.lead) = match self.turn {
            Side::First => (Side::Second, self.lead + weight),
            _ => (Side::First, self.lead - weight),
        };
    }
}
