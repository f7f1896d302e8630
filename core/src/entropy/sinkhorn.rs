//! Problem 3.8 with one temperature `T` on all edges in place of `mu w_e`, for the start of an exact solve.
//!
//! Then `x_e = 2^(-slack_e / T)`, so a vertex's step is exact (Sinkhorn's iteration), and a constant added to every
//! weight changes nothing. The solver's rows hold slacks under the caller's duals, and its duals are the changes
//! to those. `T` falls in stages, and arcs are dropped as their `x` vanishes, so cold stages are cheap.

use super::kernels::Spread;
use super::solver::Solver;
use super::tuning::*;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId};

/// What a step has come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reached {
    NextRow,
    NextStage,
    End,
}

/// Where a cooling stands.
#[derive(Clone, Copy, Default)]
struct Progress {
    stage: u32,
    /// Sweeps left in this stage. At 0 arcs are being dropped.
    sweeps: u32,
    next: usize,
    /// How far the sweep has moved the duals, in temperatures.
    moved: f32,
    /// The arcs that the pass that drops them has kept, and read.
    kept: (usize, usize),
    /// The arcs at the start, and the temperature and the solver's work at which to end in any case.
    arcs: usize,
    coldest: f32,
    last_work: u64,
}

pub(crate) struct Sinkhorn<'a> {
    pub(crate) temperature: f32,
    /// The duals at the end of the stage before.
    before: ArenaVec<'a, f32>,
    progress: Progress,
}

impl<'a> Sinkhorn<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        Self { temperature: 0.0, before: arena.vec(vertices as usize), progress: Progress::default() }
    }

    /// Begins on rows that hold slacks, each at least 1. Those that differ by less than `unit` are as good as equal.
    pub(crate) fn begin(&mut self, solver: &mut Solver, unit: f32) {
        let (arcs, vertices) = (solver.rows.targets.len(), solver.duals.len());
        // The geometric mean, which a few forbidding costs cannot spoil.
        let slacks = solver.rows.sample(SAMPLED_ARCS).map(|(_, _, slack)| slack).filter(|&slack| slack > 1.0);
        let (sum, count) =
            slacks.fold((0.0, 0u16), |(sum, count), slack| (sum + libm::log2f(slack), count + 1));
        let typical = libm::exp2f(sum / f32::from(count.max(1))).max(unit);
        self.temperature = FIRST_TEMPERATURE * typical;
        self.progress = Progress {
            sweeps: STAGE_SWEEPS as u32,
            arcs,
            coldest: (typical * FINEST_TEMPERATURE).max(unit * FINEST_IN_UNITS),
            last_work: solver.work + MOST_PASSES * arcs as u64,
            ..Progress::default()
        };
        self.before.resize(vertices, 0.0);
        solver.duals.fill(0.0);
    }

    /// Handles one row. No dual falls by more than `room` allows its vertex.
    pub(crate) fn step(&mut self, solver: &mut Solver, room: impl Fn(VertexId) -> f32) -> Reached {
        let (vertices, now) = (solver.duals.len(), &mut self.progress);
        let limit = NEGLIGIBLE_HALVINGS * self.temperature;
        if now.next < vertices {
            let v = VertexId::at(now.next);
            now.next += 1;
            match now.sweeps {
                0 => now.kept = solver.drop_arcs(v, now.kept, limit),
                _ => now.moved += solver.balance(v, self.temperature, -room(v)),
            }
            return Reached::NextRow;
        }
        now.next = 0;
        if now.sweeps > 0 {
            solver.sweeps += 1;
            let is_balanced = core::mem::take(&mut now.moved) <= BALANCED * vertices as f32;
            now.sweeps = if is_balanced { 0 } else { now.sweeps - 1 };
            if now.sweeps > 0 || solver.would_drop_many(limit) {
                return Reached::NextRow;
            }
        } else {
            solver.rows.resize(core::mem::take(&mut now.kept).0);
        }
        let arcs = solver.rows.targets.len();
        if arcs <= LAST_ARCS * vertices || self.temperature <= now.coldest || solver.work >= now.last_work {
            return Reached::End;
        }
        self.temperature *= COOLING;
        now.sweeps = (STAGE_SWEEPS * libm::sqrtf(now.arcs as f32 / arcs as f32)) as u32;
        // The duals are nearly linear in the temperature, so the last two stages foretell the next.
        let rate = if now.stage == 0 { 0.0 } else { COOLING };
        for (dual, before) in solver.duals.iter_mut().zip(self.before.iter_mut()) {
            *dual += rate * (*dual - core::mem::replace(before, *dual));
        }
        now.stage += 1;
        Reached::NextStage
    }

    /// Moves the dual of `v` in a way that is no part of the cooling.
    pub(crate) fn shift(&mut self, solver: &mut Solver, v: VertexId, amount: f32) {
        solver.duals[v] += amount;
        self.before[v.index()] += amount;
    }
}

impl Solver<'_> {
    /// Moves the dual of `v` until its edges carry 1, but not under `least`. Returns how far, in temperatures.
    #[inline]
    fn balance(&mut self, v: VertexId, temperature: f32, least: f32) -> f32 {
        let (span, dual) = (self.rows.span(v), self.duals[v]);
        self.work += 1 + span.len() as u64;
        if span.is_empty() {
            return 0.0;
        }
        let excess = libm::log2f(self.backend.run(Spread(self.row(span, &self.duals, dual), temperature)));
        self.duals[v] = (dual + temperature * overshot(excess)).max(least);
        ((self.duals[v] - dual) / temperature).abs()
    }

    /// Whether, by a sample, a pass to drop the arcs with a slack over `limit` would pay.
    fn would_drop_many(&mut self, limit: f32) -> bool {
        let (mut seen, mut dropped) = (0, 0);
        for (u, v, slack) in self.rows.sample(SAMPLED_ARCS) {
            (seen, dropped) = (seen + 1, dropped + u64::from(slack + self.duals[u] + self.duals[v] > limit));
        }
        self.work += self.duals.len() as u64;
        dropped as f32 > WORTH_DROPPING * seen as f32
    }

    fn drop_arcs(&mut self, v: VertexId, kept: (usize, usize), limit: f32) -> (usize, usize) {
        let (own, duals) = (self.duals[v], &*self.duals);
        let after =
            self.rows.retain(v, kept, |target, slack| slack + (own + duals[target as usize]) <= limit);
        self.work += 1 + (after.1 - kept.1) as u64;
        after
    }
}
