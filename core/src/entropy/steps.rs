//! A sweep, as a sequence of steps that each pass over one row.
//!
//! A vertex takes Newton steps on `ln x(v)` toward `x(v) = 1`. A set moves its dual against those of
//! its members, so that the edges inside it keep their cover. A member stays put if its dual is zero, or
//! is held by much lighter edges that leave the set.

use super::kernels::{Need, Response, Sums, Weigh};
use super::solver::{Solver, Sweep};
use super::tuning::{FOLLOWER_SLOPE, MAX_PASSES, NEWTON_MASS, NOISE, TRUSTED, overshot};
use crate::base::ids::{Id, VertexId};
use crate::base::laminar::SetId;

/// What the duals need before the next sweep.
#[derive(Clone, Copy)]
enum Preparation {
    Guess,
    /// They belong to this earlier response.
    Rescale(Response),
}

/// Where a sweep stands. Vertices and sets are numbered together, vertices first and then the inner sets.
#[derive(Clone, Copy)]
pub(crate) struct Cursor {
    /// What is to be done to the nodes from this one on, before the sweep proper.
    preparation: Option<(Preparation, usize)>,
    node: usize,
    passes: u8,
    /// The vertex is too far off for Newton's method.
    lost: bool,
    set: SetStep,
    seen: Sweep,
}

/// A line search on one set's dual. At its root `inner = half the size + cut`, in halves of mass.
#[derive(Clone, Copy)]
struct SetStep {
    /// How many members this pass has weighed.
    weighed: usize,
    /// Edges inside the set, at members that stay put.
    inner: Sums,
    /// Edges that leave the set, at the other members.
    cut: Sums,
    value: f32,
    movers: u32,
    least_dual: f32,
    /// The root lies between these steps from the present dual.
    bracket: (f32, f32),
}

const NO_SUMS: Sums = Sums { mass: 0.0, slope: 0.0, value: 0.0 };

impl SetStep {
    const START: Self = Self {
        weighed: 0,
        inner: NO_SUMS,
        cut: NO_SUMS,
        value: 0.0,
        movers: 0,
        least_dual: f32::INFINITY,
        bracket: (f32::NEG_INFINITY, f32::INFINITY),
    };
}

impl Cursor {
    pub(crate) const COLD: Self = Self {
        preparation: Some((Preparation::Guess, 0)),
        node: 0,
        passes: 0,
        lost: false,
        set: SetStep::START,
        seen: Sweep { value: 0.0, projected_value: 0.0, worst: 0.0, error: 0.0 },
    };

    /// Abandons the sweep under way.
    pub(crate) fn rewind(&mut self) {
        *self = Self { preparation: self.preparation, ..Self::COLD };
    }

    pub(crate) fn rescale_from(&mut self, response: Response) {
        self.preparation.get_or_insert((Preparation::Rescale(response), 0));
        self.rewind();
    }

    fn record(&mut self, residual: f32, weight: f32) {
        self.seen.worst = self.seen.worst.max(residual);
        self.seen.error += f64::from(residual.min(1.0) * weight);
    }

    /// Counts a pass, and moves on if it was the node's last.
    fn end_pass(&mut self, is_done: bool) {
        self.passes += 1;
        if is_done || self.passes >= MAX_PASSES {
            (self.node, self.passes, self.lost, self.set) = (self.node + 1, 0, false, SetStep::START);
        }
    }
}

impl Solver<'_> {
    /// Passes over at most one row, and the members of one set. Reports when that ends a sweep.
    #[inline]
    pub(crate) fn step(&mut self) -> Option<Sweep> {
        let (vertices, node) = (self.duals.len(), self.cursor.node);
        let nodes = vertices + self.family.sets.len();
        if let Some((preparation, node)) = self.cursor.preparation {
            self.cursor.preparation = (node + 1 < nodes).then_some((preparation, node + 1));
            if node < nodes {
                self.prepare(preparation, node);
            }
        } else if node < vertices {
            self.step_vertex(VertexId::at(node));
        } else if node < nodes {
            self.step_set(SetId::at(nodes - 1 - node));
        } else {
            let seen = self.cursor.seen;
            self.cursor.rewind();
            self.sweeps += 1;
            return Some(seen);
        }
        None
    }

    fn prepare(&mut self, preparation: Preparation, node: usize) {
        let response = self.response;
        self.work += 1;
        let rescaled = |dual: f32, old: Response| {
            // The weights near a dual are not kept, but their logarithm is close to its own.
            let near = dual.max(1.0);
            dual * response.inflation(near).max(0.5) / old.inflation(near).max(0.5)
        };
        match (node.checked_sub(self.duals.len()), preparation) {
            (Some(set), Preparation::Guess) => self.family.sets[set].value = 0.0,
            (Some(set), Preparation::Rescale(old)) => {
                self.family.sets[set].value = rescaled(self.family.sets[set].value, old);
            }
            (None, Preparation::Guess) => {
                let row = &self.rows.values[self.rows.span(VertexId::at(node))];
                let heaviest = row.iter().copied().reduce(f32::min).map(f32::recip);
                self.work += row.len() as u64;
                self.duals[VertexId::at(node)] = heaviest.map_or(0.0, |w| w * response.inflation(w) / 2.0);
            }
            (None, Preparation::Rescale(old)) => {
                self.duals[VertexId::at(node)] = rescaled(self.duals[VertexId::at(node)], old);
            }
        }
    }

    /// Sums over the edges of `v` inside `set`, which holds `v`, and over the others.
    #[inline]
    pub(crate) fn weigh(&mut self, v: VertexId, set: SetId) -> (Sums, Sums) {
        let (mut inside, mut outside) = (NO_SUMS, NO_SUMS);
        self.for_each_run(v, |solver, run, innermost| {
            let row = solver.row(run, &solver.duals, solver.duals[v] + solver.set_cover(innermost));
            let within = innermost != SetId::NONE && innermost >= set;
            *(if within { &mut inside } else { &mut outside }) +=
                solver.backend.run(Weigh(row, solver.response));
        });
        (inside, outside)
    }

    fn step_vertex(&mut self, v: VertexId) {
        if self.cursor.lost {
            // The least dual that keeps every edge near or under 1. Newton's method rises safely from it.
            let mut need = 0.0f32;
            self.for_each_run(v, |solver, run, innermost| {
                let row = solver.row(run, &solver.duals, solver.set_cover(innermost));
                need = need.max(solver.backend.run(Need(row, solver.response)));
            });
            self.duals[v] = need;
            self.cursor.lost = false;
            return self.cursor.end_pass(false);
        }
        let (dual, (_, sums)) = (self.duals[v], self.weigh(v, SetId::NONE));
        let idle = dual == 0.0 && sums.mass <= 1.0;
        if self.cursor.passes == 0 {
            self.cursor.seen.value += f64::from(sums.value / sums.mass.max(1.0)) / 2.0;
            if idle {
                self.cursor.seen.projected_value += f64::from(sums.value) / 2.0;
            } else {
                let weight = if sums.mass >= NEWTON_MASS.start { sums.value / sums.mass } else { dual };
                self.cursor.seen.projected_value += f64::from(weight) / 2.0;
                self.cursor.record((sums.mass - 1.0).abs(), weight / 2.0);
            }
        }
        if idle {
            return self.cursor.end_pass(true);
        }
        if !NEWTON_MASS.contains(&sums.mass) {
            self.cursor.lost = true;
            return self.cursor.end_pass(false);
        }
        let excess = libm::logf(sums.mass);
        self.duals[v] = (dual
            + self.response.mu()
                * if self.overshoots && excess.abs() < TRUSTED { overshot(excess) } else { excess }
                * (sums.mass / sums.slope))
            .max(0.0);
        // A dual that falls far may uncover light edges that the slope did not show.
        self.cursor.end_pass(excess.abs() < TRUSTED && self.duals[v] >= dual / 2.0);
    }

    fn step_set(&mut self, set: SetId) {
        let v = self.family.members(set)[self.cursor.set.weighed];
        let (dual, (inside, outside)) = (self.duals[v], self.weigh(v, set));
        let step = &mut self.cursor.set;
        step.value += inside.value;
        self.follows[v] = dual > 0.0 && outside.slope <= FOLLOWER_SLOPE * inside.slope;
        if self.follows[v] {
            step.cut += outside;
            step.movers += 1;
            step.least_dual = step.least_dual.min(dual);
        } else {
            step.inner += inside;
        }
        step.weighed += 1;
        if step.weighed == self.family.members(set).len() {
            self.move_set(set);
        }
    }

    /// Takes one safeguarded Newton step, once every member has been weighed.
    fn move_set(&mut self, set: SetId) {
        let SetStep { inner, cut, value, movers, least_dual, bracket, .. } = self.cursor.set;
        let (size, dual) = (self.family.sets[set.index()].size, self.family.sets[set.index()].value);
        let room = (size - 1) as f32 - movers as f32;
        let (push, pull) = (inner.mass + (-room).max(0.0), cut.mass + room.max(0.0));
        if (push - pull).abs() < NOISE || (dual == 0.0 && push < pull) {
            return self.cursor.end_pass(true);
        }
        if self.cursor.passes == 0 {
            self.cursor.record((push - pull).abs() / 2.0, value / (size as f32).max(push));
        }
        let (push, pull) = (push.max(1e-9), pull.max(1e-9));
        let excess = libm::logf(push / pull);
        let newton = self.response.mu() * excess / (inner.slope / push + cut.slope / (2.0 * pull)).max(1e-30);
        let (low, high) = if excess > 0.0 { (0.0, bracket.1) } else { (bracket.0, 0.0) };
        let wanted = if low <= newton && newton <= high { newton } else { (low + high) / 2.0 };
        let step = wanted.clamp(-dual, 2.0 * least_dual);
        for &v in self.family.members(set).iter().filter(|&&v| self.follows[v]) {
            self.duals[v] = (self.duals[v] - step / 2.0).max(0.0);
        }
        self.family.sets[set.index()].value = dual + step;
        self.work += u64::from(size);
        // A member that reaches zero changes the direction, and with it the root.
        let turned = step == 2.0 * least_dual;
        self.cursor.set = SetStep::START;
        if !turned {
            self.cursor.set.bracket = (low - step, high - step);
        }
        let short = -dual / 2.0 <= step && step <= least_dual;
        self.cursor.end_pass(short && excess.abs() < TRUSTED / 4.0);
    }
}
