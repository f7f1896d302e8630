//! A rebuild: a new `x`, its bound and its candidates, on the framework's schedule.
//!
//! It goes a row at a time, with any updates in between, and touches neither `H` nor the search. So it can be
//! spread over many updates while the last `H` and the last bound serve them.

use super::bound::Bound;
use super::candidates::Candidates;
use super::rows::{look_ahead, segments};
use super::tighten::tightened;
use super::tuning::*;
use crate::base::arena::{Arena, ArenaBox, ArenaVec};
use crate::base::config::Config;
use crate::base::ids::{Id, VertexId};
use crate::entropy::cooling::Target;
use crate::entropy::rows::inverse;
use crate::entropy::solver::{Solver, Sweep};
use crate::framework::schedule::Schedule;
use crate::graph::{Graph, Scale};

/// What a rebuild does next, in order. A bare number is the next vertex.
#[derive(Clone, Copy)]
enum Stage {
    /// Copying the graph into the solver.
    Loading(usize),
    Solving,
    Tightening,
    /// Making the duals exact.
    Proving(usize),
    Wiping,
    /// Handing `x` to the sparsifier.
    Filling(usize),
    Done,
}

pub(super) struct Rebuilder<'a> {
    stage: Stage,
    pub(super) solver: Solver<'a>,
    /// The tightened duals, as far as they are known.
    hints: ArenaVec<'a, f32>,
    pub(super) candidates: ArenaBox<'a, Candidates<'a>>,
    schedule: Schedule,
    epsilon: f64,
    dimension: u32,
    /// The last sweep of the solve, and whether that converged.
    outcome: (Sweep, bool),
    /// `w.x`, less what deletions have taken and insertions have added to the bound.
    value: f64,
    /// Whether the solver's duals are those of a recent `x`.
    is_warm: bool,
    /// Beside that of the solver.
    pub(super) work: u64,
}

impl<'a> Rebuilder<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config, scale: Scale) -> Self {
        // With a bonus every solve is exact, and nothing is drawn.
        let drawn = if scale.bonus() > 0 { Config { vertices: 0, max_edges: 0, ..*config } } else { *config };
        let candidates = ArenaBox::carve(arena, |arena| Candidates::carve(arena, &drawn));
        Self {
            stage: Stage::Done,
            solver: Solver::carve(arena, config.vertices, config.max_edges),
            hints: arena.vec(drawn.vertices as usize),
            candidates,
            schedule: Schedule::new(0.0, 0, 0.0),
            epsilon: 0.0,
            dimension: config.max_edges,
            outcome: Default::default(),
            value: 0.0,
            is_warm: false,
            work: 0,
        }
    }

    /// Starts the schedule afresh.
    pub(super) fn restart(&mut self, epsilon: f64) {
        (self.schedule, self.epsilon) = (Schedule::new(epsilon, self.dimension, 0.0), epsilon);
        self.abandon();
    }

    /// Forgets `x` and the rebuild under way, since updates will go unreported.
    pub(super) fn abandon(&mut self) {
        (self.stage, self.is_warm) = (Stage::Done, false);
    }

    fn is_running(&self) -> bool {
        !matches!(self.stage, Stage::Done)
    }

    /// Whether Algorithm 1 would have rebuilt by now.
    pub(super) fn is_due(&self) -> bool {
        self.schedule.is_due(self.value)
    }

    /// Takes a deleted edge out of `x`.
    pub(super) fn delete(&mut self, u: VertexId, v: VertexId, weight: u64) {
        self.candidates.note_deletion(u, v);
        if self.is_warm && !self.is_running() && !self.is_due() {
            let x =
                self.solver.response.rough_x(self.solver.duals[u] + self.solver.duals[v], inverse(weight));
            self.value -= f64::from(x.min(1.0)) * weight as f64;
        }
    }

    /// Notes that an insertion has raised the bound.
    pub(super) fn fall_behind(&mut self, rise: u64) {
        self.value -= rise as f64;
    }

    /// Begins a rebuild of a graph whose optimum is at most `bound`. Tells whether it is one of the schedule's.
    pub(super) fn begin(&mut self, bound: u64) -> bool {
        let is_due = self.is_due();
        self.schedule.rebound(bound as f64);
        self.schedule.begin_rebuild();
        if !core::mem::replace(&mut self.is_warm, true) {
            self.solver.restart();
            self.solver.overshoots = true;
        }
        self.stage = Stage::Loading(0);
        is_due && !self.is_too_cold()
    }

    /// Whether the schedule has come to a `mu` that the solver cannot follow.
    fn is_too_cold(&self) -> bool {
        self.schedule.mu() < COLDEST_SHARE * self.epsilon
    }

    fn target(&self) -> Target {
        let (mu, gamma) = (self.schedule.mu().max(COLDEST_SHARE * self.epsilon), self.schedule.gamma());
        Target { mu, gamma, residual: self.epsilon.min(LOOSEST_RESIDUAL), sweeps: STAGE_SWEEPS }
    }

    /// The row of the graph that the next step reads, if any.
    pub(super) fn next_row(&self, graph: &Graph) -> Option<VertexId> {
        let (Stage::Loading(index) | Stage::Proving(index) | Stage::Filling(index)) = self.stage else {
            return None;
        };
        (index < graph.vertex_count() as usize).then(|| VertexId::at(index))
    }

    /// Handles one row, and tells whether there is more to do. At the end, `bound` covers the graph if insertions
    /// have been reported to it. `known` is the bound in force.
    #[inline(never)]
    pub(super) fn step(&mut self, graph: &Graph, bound: &mut Bound, known: u64) -> bool {
        let vertices = graph.vertex_count() as usize;
        self.work += 1;
        if let Some(v) = self.next_row(graph) {
            look_ahead(graph, v, 1).inspect(|row| row.prefetch(0, row.targets.len().min(PREFETCHED_ARCS)));
        }
        self.stage = match self.stage {
            Stage::Loading(index) if index < vertices => {
                self.load_row(graph, VertexId::at(index));
                Stage::Loading(index + 1)
            }
            Stage::Loading(_) => self.cool(),
            Stage::Solving => match self.solver.step_stage(&self.target()) {
                None => Stage::Solving,
                Some(_) if self.solver.mu > self.target().mu => self.cool(),
                Some(outcome) => {
                    self.outcome = outcome;
                    self.hints.clear();
                    Stage::Tightening
                }
            },
            Stage::Tightening if self.hints.len() < vertices => {
                self.hints.push(tightened(&mut self.solver, VertexId::at(self.hints.len())));
                Stage::Tightening
            }
            Stage::Tightening => {
                bound.load(&self.hints);
                self.work += 2 * vertices as u64;
                Stage::Proving(0)
            }
            Stage::Proving(index) if index < vertices => {
                self.work += bound.tighten(graph, VertexId::at(index));
                Stage::Proving(index + 1)
            }
            Stage::Proving(_) => self.check(bound.value().min(known) as f64),
            Stage::Wiping if self.candidates.wipe_step() => Stage::Filling(0),
            Stage::Wiping => Stage::Wiping,
            Stage::Filling(index) if index < vertices => {
                self.work += self.candidates.fill_row(graph, &self.solver, VertexId::at(index));
                Stage::Filling(index + 1)
            }
            Stage::Filling(_) | Stage::Done => Stage::Done,
        };
        self.is_running()
    }

    fn load_row(&mut self, graph: &Graph, v: VertexId) {
        self.solver.begin_row(v);
        for row in segments(graph, v) {
            let values = self.solver.extend_row(v, row.targets).iter_mut();
            if row.high.is_empty() {
                // This loop runs on vectors.
                values.zip(row.low).for_each(|(value, &low)| *value = (low as f32).recip());
            } else {
                values.enumerate().for_each(|(index, value)| *value = inverse(row.gain(index)));
            }
        }
    }

    fn cool(&mut self) -> Stage {
        self.solver.cool(&self.target());
        Stage::Solving
    }

    fn check(&mut self, bound: f64) -> Stage {
        let (sweep, converged) = self.outcome;
        // A sweep measures each vertex before its step, so this is the better guess at what `x` is worth now.
        self.value = sweep.projected_value.min(bound);
        // A colder `mu` is no remedy for sweeps that did not converge.
        let judged = if converged && !self.is_too_cold() { self.value } else { bound };
        if self.schedule.rejects(judged, bound) {
            return self.cool();
        }
        self.schedule.end_rebuild(self.value, bound);
        self.work += self.candidates.reset(&self.solver);
        Stage::Wiping
    }
}
