//! The start of an exact solve on a dense graph: duals that are nearly optimal, and an `H` of their tightest edges.
//!
//! The first try takes the duals at hand. Where all vertices then want the same few neighbours, or where the first
//! `H` has cost too much work, the entropy solver finds better ones. The duals must cover `H`. Beyond that
//! they bear only on speed, since the solve ends with a pricing pass that finds every edge covered.

use super::bound::Bound;
use super::rows::{Picks, Quota, fold, need, segments, shortlist};
use super::sides::{Side, Sides};
use super::subgraph::Subgraph;
use super::tuning::*;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId};
use crate::blossom::BlossomSolver;
use crate::entropy::Solver;
use crate::entropy::sinkhorn::{Reached, Sinkhorn};
use crate::graph::{Graph, Scale, Scaled};

/// What is being done. All but `Siding` and `Cooling` are passes over the vertices.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Siding,
    /// Moving the duals of a larger side to the smaller one.
    Leaning,
    Loading,
    Cooling,
    Picking,
    /// Each vertex takes half of its least slack in `H`, and then all that is left.
    Halving,
    Tightening,
}

pub(super) struct Start<'a> {
    stage: Stage,
    next: usize,
    sides: Sides<'a>,
    /// The duals by which edges are picked, and those that the search is to get.
    guide: ArenaVec<'a, Scaled>,
    duals: ArenaVec<'a, Scaled>,
    sinkhorn: Sinkhorn<'a>,
    /// The greatest common divisor of the weights picked.
    grid: Scaled,
    /// The picks of a neighbour that had too many already.
    crowded: usize,
    /// Whether the solver is to run, or has.
    pub(super) sweeps: bool,
}

impl<'a> Start<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self {
            stage: Stage::Siding,
            next: 0,
            sides: Sides::carve(arena, vertices),
            guide: arena.vec(vertices as usize),
            duals: arena.vec(vertices as usize),
            sinkhorn: Sinkhorn::carve(arena, vertices),
            grid: 0,
            crowded: 0,
            sweeps: false,
        }
    }

    /// Begins from the duals of `bound`, with an `H` that holds only the matching.
    pub(super) fn begin(&mut self, graph: &Graph, bound: &Bound, sweeps: bool) {
        self.guide.clear();
        VertexId::all(graph.vertex_count()).for_each(|v| self.guide.push(bound.flat_dual(v)));
        self.duals.resize(self.guide.len(), 0);
        self.sides.begin(graph);
        (self.stage, self.next, self.grid, self.crowded) = (Stage::Siding, 0, 0, 0);
        (self.sweeps, self.sinkhorn.temperature) = (sweeps, 0.0);
    }

    /// Begins again, with the solver.
    pub(super) fn turn_to_sweeps(
        &mut self,
        sparse: &mut Subgraph,
        search: &mut BlossomSolver,
        bound: &Bound,
    ) {
        sparse.clear();
        sparse.take_search(search, bound);
        (self.stage, self.next, self.sweeps) = (Stage::Loading, 0, true);
    }

    /// Handles one row. Returns the work beside the solver's, or `None` once the search can run on `H`.
    #[inline(never)]
    pub(super) fn step(
        &mut self,
        graph: &Graph,
        (solver, bound): (&mut Solver, &Bound),
        sparse: &mut Subgraph,
        search: &mut BlossomSolver,
    ) -> Option<u64> {
        let work = match self.stage {
            Stage::Siding => self.sides.step(graph),
            Stage::Cooling => self.cool(solver, bound.scale),
            _ if self.next == self.guide.len() => None,
            Stage::Picking => {
                let work = self.pick(graph, bound, sparse);
                if !self.sweeps && 2 * self.crowded > self.guide.len() {
                    self.turn_to_sweeps(sparse, search, bound);
                }
                Some(work)
            }
            Stage::Loading => Some(self.load(graph, solver, bound.scale)),
            Stage::Leaning => Some(self.adjust(graph, bound.scale)),
            Stage::Halving | Stage::Tightening => Some(self.adjust(&sparse.graph, bound.scale)),
        };
        if work.is_none() && self.stage == Stage::Tightening {
            search.adopt_duals(|v| self.duals[v.index()]);
            return None;
        }
        work.or_else(|| Some(self.end_stage(solver, bound)))
    }

    /// Keeps an edge of `H` covered when its weight changes, since the last pass may have left both ends behind.
    pub(super) fn cover(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        let least = (weight - self.duals[v.index()] + 1) & !1;
        self.duals[u.index()] = self.duals[u.index()].max(least);
    }

    fn end_stage(&mut self, solver: &mut Solver, bound: &Bound) -> u64 {
        self.next = 0;
        self.stage = match self.stage {
            Stage::Siding => {
                let larger =
                    VertexId::all(self.guide.len() as u32).filter(|&v| self.sides.of(v) == Side::Larger);
                larger.for_each(|v| self.guide[v.index()] = 0);
                Stage::Leaning
            }
            Stage::Leaning if self.sweeps => Stage::Loading,
            Stage::Leaning => Stage::Picking,
            Stage::Loading => {
                self.sinkhorn.begin(solver, bound.unit() as f32);
                Stage::Cooling
            }
            Stage::Cooling => {
                for (dual, &change) in self.guide.iter_mut().zip(solver.duals.iter()) {
                    *dual = dual.saturating_add(change as Scaled).clamp(0, bound.heaviest);
                }
                Stage::Picking
            }
            Stage::Picking => Stage::Halving,
            Stage::Halving | Stage::Tightening => Stage::Tightening,
        };
        1 + self.guide.len() as u64
    }

    fn next_vertex(&mut self) -> VertexId {
        self.next += 1;
        VertexId::at(self.next - 1)
    }

    /// Sets the next vertex's dual from its edges in `graph`.
    fn adjust(&mut self, graph: &Graph, scale: Scale) -> u64 {
        let (u, guide, duals) = (self.next_vertex(), &mut *self.guide, &mut *self.duals);
        match self.stage {
            Stage::Leaning if self.sides.of(u) != Side::Smaller => return 1,
            Stage::Leaning => guide[u.index()] = need(graph, scale, u, |v| guide[v]),
            Stage::Halving => {
                // On a grid of half the weights', tied edges become tight together.
                let (half, step) =
                    (guide[u.index()].midpoint(need(graph, scale, u, |v| guide[v])), (self.grid / 2).max(1));
                duals[u.index()] = (half + step / 2) / step * step;
            }
            _ => duals[u.index()] = (need(graph, scale, u, |v| duals[v]) + 1) & !1,
        }
        1 + u64::from(graph.degree(u))
    }

    fn load(&mut self, graph: &Graph, solver: &mut Solver, scale: Scale) -> u64 {
        let (u, guide) = (self.next_vertex(), &*self.guide);
        let own = guide[u.index()];
        solver.begin_row(u);
        for row in segments(graph, u) {
            let slacks = solver.extend_row(u, row.targets);
            fold(row.part(0, slacks.len()), 0, |index, v, gain| {
                slacks[index] = (own + guide[v] - scale.lift(gain)).max(1) as f32;
                index + 1
            });
        }
        1
    }

    fn cool(&mut self, solver: &mut Solver, scale: Scale) -> Option<u64> {
        let room = |v: VertexId| self.guide[v.index()] as f32;
        match self.sinkhorn.step(solver, room) {
            Reached::NextRow => Some(1),
            Reached::NextStage => {
                // With a bonus no dual comes near 0 but a larger side's, and `f32` could not tell how near.
                let shifts = self.sides.level(scale.bonus() == 0, |v| room(v) + solver.duals[v]);
                for v in VertexId::all(self.guide.len() as u32) {
                    self.sinkhorn.shift(solver, v, shifts[self.sides.of(v) as usize]);
                }
                Some(3 * self.guide.len() as u64)
            }
            Reached::End => None,
        }
    }

    fn pick(&mut self, graph: &Graph, bound: &Bound, sparse: &mut Subgraph) -> u64 {
        let (u, guide) = (self.next_vertex(), &*self.guide);
        if guide[u.index()] == 0 && self.sides.of(u) == Side::Larger {
            return 1;
        }
        let count = if self.sweeps { SWEPT_PICKS } else { FIRST_PICKS };
        let noise =
            bound.noise().max(((PICK_NOISE * self.sinkhorn.temperature) as Scaled).min(bound.heaviest));
        let (quota, mut picks) = (Quota { count, noise, limit: Scaled::MAX }, Picks::new());
        let key = |v: usize, weight| guide[v] - weight;
        shortlist(&mut picks, segments(graph, u), bound.scale, u, quota, key, |_| true);
        for &(_, v, weight) in &picks {
            self.crowded += usize::from(sparse.graph.degree(v) as usize > CROWDED * count);
            sparse.add_unseen(u, v, weight);
            self.grid = if self.grid == bound.unit() { self.grid } else { common_divisor(self.grid, weight) };
        }
        1 + u64::from(graph.degree(u)) + EDGE_WORK * picks.len() as u64
    }
}

fn common_divisor(mut a: Scaled, mut b: Scaled) -> Scaled {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
