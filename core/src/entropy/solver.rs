//! The solver's state, and what callers read from it.
//!
//! By Lemma 6.23 the optimum of Problem 3.8 is `x_e = (gamma / w_e) exp((1 - s_e / w_e) / mu - 1)`,
//! where the cover `s_e` sums the duals of the edge's ends and of the odd sets that hold both. Only the
//! duals are stored. They outlive a change of graph, of sets and of `mu`, so every solve starts warm.
//!
//! Duals are `f32`, so `x` carries a relative error near `2e-7 / mu`.

use core::ops::Range;

use super::kernels::{Response, Row};
use super::rows::Rows;
use super::steps::Cursor;
use super::tuning::WARM_MU;
use crate::base::arch::lanes::Backend;
use crate::base::arena::Arena;
use crate::base::ids::{Edge, Id, PerVertex, VertexId};
use crate::base::laminar::{Laminar, SetId};

/// What one sweep saw. Each vertex and set is measured just before its own step.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sweep {
    /// `w.x`.
    pub(crate) value: f64,
    /// `w.x` if every vertex with a dual carried exactly 1: a guess at where it is heading.
    pub(crate) projected_value: f64,
    /// The most by which a constraint was violated, or was slack under a positive dual.
    pub(crate) worst: f32,
    /// The sum of those residuals, each times the weights near it: compare it with `value`.
    pub(crate) error: f64,
}

/// Solves Problem 3.8 over the degree constraints and a laminar family of odd sets.
pub(crate) struct Solver<'a> {
    pub(crate) backend: Backend,
    /// Asking the processor is slow under a hypervisor, so it waits for the first graph.
    has_backend: bool,
    /// The `mu` that the duals belong to. Before the first stage, twice the one to start from.
    pub(crate) mu: f64,
    pub(crate) response: Response,
    /// Whether vertices step a little too far. That suits a few rough sweeps without odd sets.
    pub(crate) overshoots: bool,
    pub(crate) rows: Rows<'a>,
    pub(crate) duals: PerVertex<'a, f32>,
    /// The odd sets, with their duals.
    pub(crate) family: Laminar<'a, f32>,
    /// Whether a vertex's row is in the order of the sets around it, innermost first.
    pub(crate) grouped: PerVertex<'a, bool>,
    /// Whether a vertex's dual moves against that of the set being stepped.
    pub(crate) follows: PerVertex<'a, bool>,
    pub(crate) cursor: Cursor,
    /// Row entries, vertices and set members visited so far.
    pub(crate) work: u64,
    pub(crate) sweeps: u64,
    pub(super) stage_sweeps: u32,
}

impl<'a> Solver<'a> {
    /// The coldest `mu` that `f32` duals can serve.
    pub(crate) const MIN_MU: f64 = 1e-5;

    /// A solver with no edges. It takes 16 bytes an edge, untouched until loaded, and 36 a vertex.
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        Self {
            backend: Backend::SCALAR,
            has_backend: false,
            mu: 2.0 * WARM_MU,
            response: Response::new(1.0, 1.0),
            overshoots: false,
            rows: Rows::carve(arena, vertices, max_edges),
            duals: arena.table(vertices as usize, 0.0),
            family: Laminar::carve(arena, vertices),
            grouped: arena.table(vertices as usize, false),
            follows: arena.table(vertices as usize, false),
            cursor: Cursor::COLD,
            work: 0,
            sweeps: 0,
            stage_sweeps: 0,
        }
    }

    fn choose_backend(&mut self) {
        if !core::mem::replace(&mut self.has_backend, true) {
            self.backend = Backend::detect();
        }
    }

    /// Replaces the graph and keeps the duals. The edges are valid, and no more than the capacity.
    pub(crate) fn load(&mut self, edges: impl Iterator<Item = Edge> + Clone) {
        self.choose_backend();
        self.rows.load(edges);
        self.grouped.fill(false);
        self.cursor.rewind();
        self.work += (self.rows.targets.len() + self.duals.len()) as u64;
    }

    /// [`Self::load`] a row at a time: call it for every vertex in order, with no step in between.
    pub(crate) fn begin_row(&mut self, v: VertexId) {
        self.choose_backend();
        self.rows.begin(v);
        self.grouped[v] = false;
        self.cursor.rewind();
    }

    /// Appends arcs to the row just begun, and returns their values to be written. Those past the capacity are left out.
    #[inline]
    pub(crate) fn extend_row(&mut self, v: VertexId, targets: &[u32]) -> &mut [f32] {
        self.work += 1 + targets.len() as u64;
        self.rows.extend(v, targets)
    }

    /// Sets `mu`, clamped to `[MIN_MU, 1]`, and `gamma >= 1`. The next sweep first rescales the duals.
    pub(crate) fn set_parameters(&mut self, mu: f64, gamma: f64) {
        self.cursor.rescale_from(self.response);
        (self.mu, self.stage_sweeps) = (mu, 0);
        self.response = Response::new(mu.clamp(Self::MIN_MU, 1.0), gamma.max(1.0));
    }

    /// Makes the next sweep discard the duals and guess new ones from the weights.
    pub(crate) fn restart(&mut self) {
        (self.cursor, self.mu) = (Cursor::COLD, WARM_MU);
    }

    /// The odd sets, to be replaced and arranged before the next step.
    pub(crate) fn change_sets(&mut self) -> &mut Laminar<'a, f32> {
        self.grouped.fill(false);
        self.cursor.rewind();
        &mut self.family
    }

    /// Removes every set, and hands its dual in halves to its members.
    pub(crate) fn clear_sets(&mut self) {
        for v in VertexId::all(self.duals.len() as u32) {
            self.duals[v] += self.set_cover(self.family.innermost[v]) / 2.0;
        }
        self.change_sets().sets.clear();
        self.family.innermost.fill(SetId::NONE);
    }

    /// Finishes the current sweep.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn sweep(&mut self) -> Sweep {
        loop {
            if let Some(sweep) = self.step() {
                return sweep;
            }
        }
    }

    /// `x` of an edge under the present duals. It may break a constraint by about [`Sweep::worst`].
    #[cfg(test)]
    pub(crate) fn x(&self, edge: Edge) -> f32 {
        let cover =
            self.duals[edge.u] + self.duals[edge.v] + self.set_cover(self.family.common(edge.u, edge.v));
        self.response.x(cover, super::rows::inverse(edge.weight))
    }

    /// `w.x` over the loaded edges, in one pass.
    #[cfg(test)]
    pub(crate) fn value(&mut self) -> f64 {
        VertexId::all(self.duals.len() as u32)
            .map(|v| f64::from(self.weigh(v, SetId::NONE).1.value))
            .sum::<f64>()
            / 2.0
    }

    /// The duals' share of the dual objective. With `mu * w.x` it bounds Problem 3.8 from above.
    pub(crate) fn dual_sum(&self) -> f64 {
        let sets = self.family.sets.iter().map(|set| f64::from(set.value) * f64::from(set.size / 2));
        self.duals.iter().map(|&dual| f64::from(dual)).chain(sets).sum()
    }

    /// The sum of the duals of `set` and of the sets around it.
    #[inline]
    pub(crate) fn set_cover(&self, set: SetId) -> f32 {
        self.family.outward(set).map(|set| self.family.sets[set.index()].value).sum()
    }

    /// Calls `visit` with each run of `v`'s row whose edges have the same innermost set, and that set.
    #[inline]
    pub(crate) fn for_each_run(&mut self, v: VertexId, mut visit: impl FnMut(&Self, Range<usize>, SetId)) {
        let mut rest = self.rows.span(v);
        self.work += 1 + rest.len() as u64;
        for set in self.family.outward(self.family.innermost[v]) {
            let inside = |target| self.family.contains(set, target);
            let end = if self.grouped[v] {
                rest.start + self.rows.targets[rest.clone()].partition_point(|&at| inside(VertexId::new(at)))
            } else {
                self.rows.partition(rest.clone(), inside)
            };
            self.work += 1;
            visit(self, rest.start..end, set);
            rest.start = end;
        }
        self.grouped[v] = true;
        visit(self, rest, SetId::NONE);
    }

    #[inline]
    pub(crate) fn row<'r>(&'r self, run: Range<usize>, duals: &'r [f32], shared_cover: f32) -> Row<'r> {
        let values = &self.rows.values[run.clone()];
        Row { targets: &self.rows.targets[run], values, duals, shared_cover }
    }
}
