//! Problem 3.8 over the whole matching polytope, by cutting planes.
//!
//! A round sweeps the duals, reads x from them (Lemma 6.23), and lowers x until the separation finds no
//! violated set. If that costs more than the accuracy allows, the sets that it found join the solver's, and
//! another round follows. The duals are `f32`, but any duals give a bound and any x can be lowered, so the
//! point and the bound are worked out afresh in `f64` and do not depend on how well the sweeps converge.

use super::incidence::Incidence;
use super::uncross::{Point, Uncrosser};
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Edge, PerVertex, VertexId};
use crate::entropy::Solver;
use crate::entropy::cooling::Target;
use crate::tools::separation::{OddSets, Separator};

/// The rounds aim no closer than this, which is about the noise of `f32` duals.
const FINEST_ACCURACY: f64 = 1e-5;
/// After this many passes of lowering single sets, all of x is lowered at once.
const MAX_REPAIRS: u32 = 12;
/// Keeps the rounding of sums on the safe side.
const MARGIN: f64 = 1.0 + 1e-9;

/// One instance of Problem 3.8, and when to give up on it.
#[derive(Clone, Copy)]
pub(super) struct Problem<'p> {
    /// Edges of weight 0 are absent.
    pub(super) edges: &'p [Edge],
    pub(super) mu: f64,
    pub(super) gamma: f64,
    pub(super) accuracy: f64,
    pub(super) max_sweeps: u32,
    /// If the optimum's `w . x` is under this, the caller has no use for it, and any feasible point will do.
    pub(super) least_value: f64,
}

impl Problem<'_> {
    /// One edge's term of the objective, from its `w x`.
    fn term(&self, mass: f64) -> f64 {
        if mass > 0.0 { mass * (1.0 + self.mu * libm::log(self.gamma / mass)) } else { 0.0 }
    }

    fn objective(&self, x: &[f64], scale: f64) -> f64 {
        self.edges.iter().zip(x).map(|(edge, x)| self.term(edge.weight as f64 * x * scale)).sum()
    }
}

/// `w . x`.
pub(super) fn value(edges: &[Edge], x: &[f64]) -> f64 {
    edges.iter().zip(x).fold(0.0, |sum, (edge, x)| sum + edge.weight as f64 * x)
}

/// The objective of the point found, and an upper bound on that of every point.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub(super) objective: f64,
    pub(super) bound: f64,
}

impl Outcome {
    pub(super) fn gap(self) -> f64 {
        if self.bound > 0.0 { (1.0 - self.objective / self.bound).max(0.0) } else { 0.0 }
    }
}

/// The solver and what surrounds it. Duals and odd sets carry over from one solve to the next.
pub(super) struct CuttingPlanes<'a> {
    solver: Solver<'a>,
    separator: Separator<'a>,
    uncrosser: Uncrosser<'a>,
    incidence: Incidence<'a>,
    loads: PerVertex<'a, f64>,
    factors: ArenaVec<'a, f64>,
    separations: u64,
}

impl<'a> CuttingPlanes<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        Self {
            separator: Separator::carve(arena, vertices, max_edges),
            solver: Solver::carve(arena, vertices, max_edges),
            uncrosser: Uncrosser::carve(arena, vertices),
            incidence: Incidence::carve(arena, vertices, max_edges),
            loads: arena.table(vertices as usize, 0.0),
            factors: arena.vec(vertices as usize / 2),
            separations: 0,
        }
    }

    pub(super) fn sweeps(&self) -> u64 {
        self.solver.sweeps
    }

    pub(super) fn separations(&self) -> u64 {
        self.separations
    }

    /// Writes a point of the matching polytope to `x`, which has an entry for each edge.
    pub(super) fn solve(&mut self, problem: &Problem<'_>, x: &mut [f64]) -> Outcome {
        let first_sweep = self.sweeps();
        let last_sweep = first_sweep + u64::from(problem.max_sweeps);
        self.solver.load(problem.edges.iter().copied().filter(|edge| edge.weight > 0));
        self.incidence.load(problem.edges);
        let bipartite = self.incidence.is_bipartite(problem.edges);
        if bipartite {
            self.solver.clear_sets();
        }
        let target = Target { mu: problem.mu, gamma: problem.gamma, residual: 0.01, sweeps: 12 };
        self.solver.cool(&target);
        while self.solver.mu > problem.mu {
            self.converge(target, last_sweep);
            self.solver.cool(&target);
        }

        let accuracy = problem.accuracy.max(FINEST_ACCURACY);
        // Every constraint may be exceeded by this share, which the final scaling takes back.
        let tolerance = if bipartite { 0.0 } else { accuracy / 2.0 };
        let scale = 1.0 / ((1.0 + tolerance) * MARGIN);
        let (mut residual, mut bound) = (accuracy / 2.0, f64::INFINITY);
        loop {
            let sweeps = 8 + (self.sweeps() - first_sweep) as u32 / 2;
            let converged = self.converge(Target { residual, sweeps, ..target }, last_sweep);
            let last_round = self.sweeps() >= last_sweep;
            self.uncrosser.adopt(&self.solver);
            bound = bound.min(self.respond(problem, x));
            self.fit_vertices(problem.edges, x, accuracy);
            let judge = |x: &[f64]| Outcome { objective: problem.objective(x, scale), bound };
            let mut outcome = judge(x);
            if converged && !last_round && outcome.gap() > 0.8 * accuracy {
                residual /= 2.0;
                continue;
            }
            for pass in (0..=MAX_REPAIRS).take_while(|_| !bipartite) {
                if outcome.gap() <= problem.accuracy && scale * value(problem.edges, x) < problem.least_value
                {
                    // Two thirds of a vector that fits the vertices fit every odd set.
                    x.iter_mut().for_each(|x| *x *= 2.0 / 3.0);
                    break;
                }
                if !self.repair(problem.edges, x, tolerance, pass == MAX_REPAIRS) {
                    break;
                }
                outcome = judge(x);
                if outcome.gap() > problem.accuracy && !last_round {
                    break;
                }
            }
            self.uncrosser.install(&mut self.solver);
            if last_round || outcome.gap() <= problem.accuracy {
                x.iter_mut().for_each(|x| *x *= scale);
                return outcome;
            }
            if converged {
                residual *= 0.75;
            }
        }
    }

    /// Runs a stage, up to sweep number `last_sweep` at most, and tells whether it converged.
    fn converge(&mut self, mut target: Target, last_sweep: u64) -> bool {
        target.sweeps = target.sweeps.min((last_sweep - self.sweeps()) as u32);
        target.sweeps > 0
            && core::iter::repeat_with(|| self.solver.step_stage(&target))
                .flatten()
                .next()
                .is_some_and(|end| end.1)
    }

    /// Writes the x in [0, 1] that maximises the Lagrangian at the present duals, and returns that maximum.
    fn respond(&self, problem: &Problem<'_>, x: &mut [f64]) -> f64 {
        let dual = |v| f64::from(self.solver.duals[v]);
        let mut bound = self.solver.dual_sum();
        for (edge, x) in problem.edges.iter().zip(x) {
            *x = 0.0;
            if edge.weight > 0 {
                let weight = edge.weight as f64;
                let cover = dual(edge.u) + dual(edge.v) + self.uncrosser.cover(edge.u, edge.v);
                let mass = problem.gamma * libm::exp((1.0 - cover / weight) / problem.mu - 1.0);
                *x = (mass / weight).min(1.0);
                bound += if mass <= weight { problem.mu * mass } else { problem.term(weight) - cover };
            }
        }
        bound * MARGIN
    }

    /// Lowers the edges of overfull vertices, and zeroes entries that together are worth next to nothing.
    fn fit_vertices(&mut self, edges: &[Edge], x: &mut [f64], accuracy: f64) {
        self.loads.fill(0.0);
        for (edge, x) in edges.iter().zip(x.iter()) {
            self.loads[edge.u] += x;
            self.loads[edge.v] += x;
        }
        let mut total_weight = 0.0;
        for (edge, x) in edges.iter().zip(x.iter_mut()) {
            *x /= self.loads[edge.u].max(self.loads[edge.v]).max(1.0);
            total_weight += edge.weight as f64;
        }
        let negligible = (accuracy / 64.0 * value(edges, x) / total_weight).max(1e-100);
        x.iter_mut().filter(|x| **x < negligible).for_each(|x| *x = 0.0);
    }

    /// Offers the violated sets to the uncrosser and lowers x inside them. False if there are none.
    /// With `at_once`, it lowers all of x so that none remain.
    fn repair(&mut self, edges: &[Edge], x: &mut [f64], tolerance: f64, at_once: bool) -> bool {
        self.separations += 1;
        // The entries are valid, so the separator has no errors to give. The zero vector would be safe.
        if at_once {
            let gauge = self.separator.gauge(entries(edges, x), tolerance).unwrap_or(f64::INFINITY);
            let factor = ((1.0 + tolerance) / gauge).min(1.0);
            x.iter_mut().for_each(|x| *x *= factor);
            return true;
        }
        let Ok(sets) = self.separator.violated_sets(entries(edges, x), tolerance) else {
            x.fill(0.0);
            return true;
        };
        for set in sets.iter().rev() {
            self.uncrosser.offer(set.vertices, Point { edges, incidence: &self.incidence, x });
        }
        if sets.is_empty() {
            return false;
        }
        lowering_factors(sets, 1.0 + tolerance / 2.0, &mut self.factors);
        for (edge, x) in edges.iter().zip(x).filter(|(_, x)| **x > 0.0) {
            *x *= sets.innermost(edge.u, edge.v).map_or(1.0, |index| self.factors[index]);
        }
        true
    }
}

fn entries<'e>(edges: &'e [Edge], x: &'e [f64]) -> impl Iterator<Item = (VertexId, VertexId, f64)> {
    edges.iter().zip(x).map(|(edge, &x)| (edge.u, edge.v, x))
}

/// For each set, what to multiply the edges by whose innermost set it is, so that no set holds more than
/// `level` times its limit. Inner sets are lowered first, and an outer one only by what is still too much.
fn lowering_factors(sets: &OddSets<'_>, level: f64, factors: &mut ArenaVec<'_, f64>) {
    factors.clear();
    // Until its set is reached, an entry holds the mass that inner sets have given up.
    factors.resize(sets.len(), 0.0);
    for (index, set) in sets.iter().enumerate().rev() {
        let sum = set.sum - factors[index];
        factors[index] = (level * set.limit() / sum).min(1.0);
        if let Some(parent) = set.parent {
            factors[parent] += set.sum - sum * factors[index];
        }
    }
    for (index, set) in sets.iter().enumerate() {
        factors[index] *= set.parent.map_or(1.0, |parent| factors[parent]);
    }
}
