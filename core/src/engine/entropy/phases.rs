//! A rebuild and a draw, as phases that can stop after any row and go on after any update.

use super::Entropy;
use super::tighten::Place;
use super::tuning::{DRAW_WORK, GAMMA_RANGE, SEARCHES_PER_DRAW};
use crate::base::ids::{Id, VertexId};
use crate::blossom::BlossomSolver;
use crate::graph::Graph;
use crate::sparsify::Draw;

/// What the engine does next, in the order of a rebuild. A bare number is the next vertex.
#[derive(Clone, Copy)]
pub(super) enum Phase {
    /// The search is on the whole graph.
    Idle,
    /// The solver's state is too old to start from.
    Entering,
    /// Copying the graph into the solver.
    Loading(usize),
    Solving,
    Wiping,
    /// Handing `x` to the sparsifier.
    Filling(usize),
    Tightening(Place),
    /// Making the next bound.
    Proving(usize),
    /// A redraw starts here, by taking deleted edges out of the sparsifier.
    Pruning,
    CatchingUp,
    Drawing(Draw),
    /// The search is on `H`.
    Searching,
    /// It cannot reach the guarantee there.
    Stalled,
    /// The last resort: raising the search's duals until they cover the whole graph.
    Covering(usize),
}

impl Entropy<'_> {
    /// Works on the present phase until it ends or the work reaches `limit`.
    pub(super) fn advance(&mut self, graph: &Graph, search: &mut BlossomSolver, limit: u64) {
        let kind = core::mem::discriminant(&self.phase);
        while self.spent(search) < limit && core::mem::discriminant(&self.phase) == kind {
            self.phase = self.step(graph, search, limit);
        }
    }

    #[inline]
    fn step(&mut self, graph: &Graph, search: &mut BlossomSolver, limit: u64) -> Phase {
        let vertices = graph.vertex_count() as usize;
        self.work += 1;
        match self.phase {
            Phase::Idle | Phase::Searching => self.phase,
            Phase::Entering => {
                self.solver.restart();
                self.solver.clear_sets();
                Phase::Loading(0)
            }
            Phase::Loading(index) if index < vertices => {
                let (v, scale) = (VertexId::at(index), self.scale);
                self.solver.load_row(v, graph.neighbours(v).map(|(u, weight)| (u, scale.down(weight))));
                Phase::Loading(index + 1)
            }
            Phase::Loading(_) => self.begin_solving(self.upper_bound(search)),
            Phase::Solving => self.solve(graph.edge_count()),
            Phase::Wiping if self.candidates.wipe_step() => Phase::Filling(0),
            Phase::Wiping => Phase::Wiping,
            Phase::Filling(index) if index < vertices => {
                self.work += self.candidates.fill_row(graph, self.scale, &self.solver, VertexId::at(index));
                Phase::Filling(index + 1)
            }
            Phase::Filling(_) => Phase::Tightening(Place::START),
            Phase::Tightening(place) => self.tightener.step(&mut self.solver, place).map_or_else(
                || {
                    self.next_bound.load(&self.solver.family, self.tightener.duals);
                    Phase::Proving(0)
                },
                Phase::Tightening,
            ),
            Phase::Proving(index) if index < vertices => {
                self.work += self.next_bound.tighten(graph, VertexId::at(index));
                Phase::Proving(index + 1)
            }
            Phase::Proving(_) => self.prove(search),
            Phase::Pruning => self.candidates.prune_step().map_or(Phase::CatchingUp, |work| {
                self.work += work;
                Phase::Pruning
            }),
            Phase::CatchingUp => self.catch_up(search, limit),
            Phase::Drawing(draw) => self.draw(draw, search, limit),
            Phase::Stalled => {
                self.escalate(graph, search);
                self.phase
            }
            Phase::Covering(vertex) if vertex < vertices => {
                self.cover_row(graph, search, VertexId::at(vertex))
            }
            Phase::Covering { .. } => {
                self.proves = false;
                self.choice.leave();
                Phase::Idle
            }
        }
    }

    fn begin_solving(&mut self, bound: u64) -> Phase {
        // With `gamma` above every weight, the duals cover an edge even where its `x` is 1.
        let least = 2.0 * bound as f64;
        if !(least..GAMMA_RANGE * least).contains(&self.gamma) {
            self.gamma = libm::sqrt(GAMMA_RANGE) * least;
        }
        self.solver.cool(&self.ladder.target(self.gamma));
        Phase::Solving
    }

    #[inline]
    fn solve(&mut self, edge_count: u32) -> Phase {
        let target = self.ladder.target(self.gamma);
        let Some((sweep, _)) = self.solver.step_stage(&target) else { return self.phase };
        if self.solver.mu > target.mu {
            self.solver.cool(&target);
            return self.phase;
        }
        self.value = sweep.projected_value;
        self.candidates.reset(sweep.mass * (1.0 + (sweep.error / sweep.value).min(1.0)), edge_count);
        Phase::Wiping
    }

    fn prove(&mut self, search: &mut BlossomSolver) -> Phase {
        self.work += 2 * self.next_bound.node_count() as u64;
        if self.bound().is_none_or(|old| self.next_bound.value() <= old) {
            core::mem::swap(&mut self.bound, &mut self.next_bound);
        }
        self.ladder.tune(self.value, self.bound.value());
        self.ladder.drawn = self.mark(search);
        self.ladder.rebuilt.damage = self.damage;
        if !core::mem::replace(&mut self.proves, true) {
            self.empty_sparse(search);
        }
        Phase::CatchingUp
    }

    fn catch_up(&mut self, search: &mut BlossomSolver, limit: u64) -> Phase {
        let granted = limit.saturating_sub(self.spent(search)).max(1);
        let mut budget = granted;
        let draw = self.candidates.catch_up(self.ladder.depth.now, &mut budget);
        self.work += granted - budget;
        let Some(draw) = draw else { return Phase::CatchingUp };
        self.empty_sparse(search);
        Phase::Drawing(draw)
    }

    /// Cuts `H` down to the matching, and restarts the search from the bound's duals. Those cover the whole
    /// graph, so the edges of the draw will disturb nothing.
    fn empty_sparse(&mut self, search: &mut BlossomSolver) {
        search.adopt_duals(|v| self.bound.flat_dual(v));
        self.sparse.clear();
        for u in VertexId::all(self.sparse.vertex_count()) {
            if let Some(v) = search.mate(u).filter(|&v| u < v) {
                self.sparse.add(u, v, search.mate_weight(u));
            }
        }
        self.work += 2 * u64::from(self.sparse.vertex_count());
    }

    fn draw(&mut self, mut draw: Draw, search: &mut BlossomSolver, limit: u64) -> Phase {
        while let Some((edge, is_live)) = self.candidates.next(&mut draw) {
            self.work += DRAW_WORK;
            if is_live {
                self.add_sparse(search, edge.u, edge.v, self.scale.up(edge.weight));
            }
            if self.spent(search) >= limit {
                return Phase::Drawing(draw);
            }
        }
        let now = self.spent(search);
        self.aim = 0;
        self.stall_at = now + SEARCHES_PER_DRAW * (now - self.ladder.drawn.work);
        Phase::Searching
    }

    /// Raises the search's duals until they cover the edges from `u` to larger vertices.
    fn cover_row(&mut self, graph: &Graph, search: &mut BlossomSolver, u: VertexId) -> Phase {
        self.work += u64::from(graph.degree(u));
        for (v, weight) in graph.neighbours(u).filter(|&(v, _)| u < v) {
            search.edge_added(graph, u, v, weight);
        }
        Phase::Covering(u.index() + 1)
    }
}
