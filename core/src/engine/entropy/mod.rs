//! The entropy engine: lazy rebuilds of `x` (Algorithms 1 and 2), a sparsifier `H` drawn from it, and the
//! blossom search on `H`.
//!
//! The search holds the matching at all times, and works either on `H` or on the whole graph. Between calls:
//! - E1: while the search is on `H`, every edge of `H` is in the graph, and every matched edge is in `H`.
//! - E2: while [`Entropy::bound`] is `Some`, those duals cover every edge of the graph. At other times the
//!   search is on the whole graph, and its own duals do.
//!
//! Nothing else matters for correctness: `x`, the candidates and the hints may be as stale as updates make them.

mod bound;
mod candidates;
mod choice;
mod ladder;
mod phases;
mod planes;
mod tighten;
mod tuning;
mod updates;

use crate::base::arena::{Arena, ArenaError};
use crate::base::config::{Config, Engine};
use crate::base::error::BuildError;
use crate::base::log::log;
use crate::blossom::{BlossomSolver, Goal, Share};
use crate::engine::Counters;
use crate::entropy::Solver;
use crate::graph::{Graph, Scale};
use bound::Bound;
use candidates::Candidates;
use choice::{Choice, Reading};
use ladder::{Ladder, Mark, Remedy};
use phases::Phase;
use planes::Planes;
use tighten::Tightener;
use tuning::{AIMS, AUTO_BYTES_PER_EDGE, AUTO_EDGES_PER_VERTEX, SPARSE_EDGES};

pub(crate) struct Entropy<'a> {
    phase: Phase,
    /// Whether `bound` is the proof.
    proves: bool,
    bound: Bound<'a>,
    /// The bound that a rebuild is making.
    next_bound: Bound<'a>,
    /// `H`.
    sparse: Graph<'a>,
    solver: Solver<'a>,
    tightener: Tightener<'a>,
    planes: Planes<'a>,
    candidates: Candidates<'a>,
    ladder: Ladder,
    choice: Choice,
    scale: Scale,
    gamma: f64,
    /// `w.x` when the solver last stopped.
    value: f64,
    /// The work at which the search on `H` stalls, if the draw has served.
    stall_at: u64,
    /// The ladder's aim that the search has come to since the draw.
    aim: usize,
    damage: u128,
    /// Beside that of the solver and of the search.
    work: u64,
    counters: Counters,
    /// As of the last call to `improve`.
    updates: u64,
}

impl<'a> Entropy<'a> {
    /// An idle engine, if the configuration asks for one. `Auto` does where the whole matcher stays small.
    pub(crate) fn carve_if_wanted(
        arena: &mut Arena<'a>,
        config: &Config,
        scale: Scale,
    ) -> Result<Option<&'a mut Self>, BuildError> {
        let carve_all = |arena: &mut Arena<'a>| {
            Graph::carve(arena, config.vertices, config.max_edges, scale)?;
            BlossomSolver::carve(arena, config)?;
            Self::carve(arena, config, scale)
        };
        let edges = u64::from(config.max_edges);
        let wanted = match config.engine {
            Engine::Auto if edges >= AUTO_EDGES_PER_VERTEX * u64::from(config.vertices) => {
                Arena::measure(carve_all).is_ok_and(|bytes| bytes as u64 <= AUTO_BYTES_PER_EDGE * edges)
            }
            engine => engine == Engine::Entropy,
        };
        if !wanted || scale.bonus() > 0 {
            return Ok(None);
        }
        Ok(Self::carve(arena, config, scale)?)
    }

    /// Touches none of the tables whose size follows the number of edges.
    #[inline(never)]
    fn carve(
        arena: &mut Arena<'a>,
        config: &Config,
        scale: Scale,
    ) -> Result<Option<&'a mut Self>, ArenaError> {
        let Config { vertices, max_edges, max_weight, .. } = *config;
        let sparse_edges = max_edges.min(vertices.saturating_mul(SPARSE_EDGES));
        let entropy = Self {
            phase: Phase::Idle,
            proves: false,
            bound: Bound::carve(arena, vertices, scale, max_weight)?,
            next_bound: Bound::carve(arena, vertices, scale, max_weight)?,
            sparse: Graph::carve(arena, vertices, sparse_edges, scale)?,
            solver: Solver::carve(arena, vertices, max_edges)?,
            tightener: Tightener::carve(arena, vertices)?,
            planes: Planes::carve(arena, vertices)?,
            candidates: Candidates::carve(arena, config, sparse_edges)?,
            ladder: Ladder::new(),
            choice: Choice::new(config.engine == Engine::Auto),
            scale,
            gamma: 1.0,
            value: 0.0,
            stall_at: 0,
            aim: 0,
            damage: 0,
            work: 0,
            counters: Counters::default(),
            updates: 0,
        };
        arena.boxed(entropy)
    }

    /// Goes idle, beside a search that has just been restarted on `graph`.
    pub(crate) fn restart(&mut self, graph: &Graph, search: &BlossomSolver, updates: u64) {
        (self.phase, self.proves, self.ladder, self.updates) = (Phase::Idle, false, Ladder::new(), updates);
        self.choice.restart(self.reading(search), graph);
    }

    /// Goes idle as after a failure, so that it waits longer for its next turn. The search has been restarted.
    pub(crate) fn stand_down(&mut self) {
        (self.phase, self.proves) = (Phase::Idle, false);
        self.counters.fallbacks += 1;
        self.choice.leave();
    }

    /// The upper bound, unless the search holds it. While it is `Some`, updates must come here.
    #[inline]
    pub(crate) fn bound(&self) -> Option<u64> {
        self.proves.then(|| self.bound.value())
    }

    /// Whether updates must be reported here, and not to the search.
    #[inline]
    pub(crate) fn is_active(&self) -> bool {
        !matches!(self.phase, Phase::Idle)
    }

    /// While the engine is idle: the search's tally of work up to which `improve` would only run the search.
    #[inline]
    pub(crate) fn idle_until(&self) -> u64 {
        match self.choice.review_at {
            Some(review_at) if !self.is_active() => review_at.saturating_sub(self.work()),
            _ => 0,
        }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.bound.node_count()
    }

    pub(crate) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        self.bound.export(parent, dual);
    }

    /// The work done, beside that of the search.
    #[inline]
    fn work(&self) -> u64 {
        self.work + self.solver.work
    }

    /// What has been done, beside the search's part.
    pub(crate) fn counters(&self) -> Counters {
        Counters {
            work: self.work(),
            engine: if self.is_active() { Engine::Entropy } else { Engine::Direct },
            sweeps: self.solver.sweeps,
            ..self.counters
        }
    }

    /// Works until the guarantee holds, or about `budget` work is done. `updates` counts those so far.
    pub(crate) fn improve(
        &mut self,
        graph: &Graph,
        search: &mut BlossomSolver,
        (epsilon, budget): (Share, u64),
        updates: u64,
    ) {
        self.ladder.set_epsilon(epsilon);
        self.updates = updates;
        let limit = self.spent(search).saturating_add(budget);
        while !epsilon.allows(search.weight(), self.upper_bound(search)) {
            let left = limit.saturating_sub(self.spent(search));
            match self.phase {
                _ if left == 0 => return,
                Phase::Idle => self.search_whole(graph, search, left),
                Phase::Searching => self.search_sparse(search, left),
                _ => self.advance(graph, search, limit),
            }
        }
    }

    #[inline]
    fn upper_bound(&self, search: &BlossomSolver) -> u64 {
        self.bound().unwrap_or_else(|| search.upper_bound())
    }

    #[inline]
    fn spent(&self, search: &BlossomSolver) -> u64 {
        self.work() + search.tally.work
    }

    fn reading(&self, search: &BlossomSolver) -> Reading {
        Reading { work: self.spent(search), updates: self.updates }
    }

    fn mark(&self, search: &BlossomSolver) -> Mark {
        Mark { work: self.spent(search), damage: self.damage }
    }

    fn search_whole(&mut self, graph: &Graph, search: &mut BlossomSolver, left: u64) {
        let now = self.reading(search);
        let window = self.choice.review_at.map(|review_at| review_at.saturating_sub(now.work));
        if window == Some(0) {
            if self.choice.enters(now, graph) {
                log!(debug, "the entropy engine takes over after {} updates", self.updates);
                self.begin_rebuild(search, Phase::Entering);
            }
            return;
        }
        let work_limit = search.tally.work.saturating_add(left.min(window.unwrap_or(left)));
        if search.repair(graph, Goal::within(self.ladder.epsilon), work_limit) && window.is_none() {
            self.choice.recovered(self.reading(search), graph);
        }
    }

    #[inline]
    fn search_sparse(&mut self, search: &mut BlossomSolver, mut left: u64) {
        let bound = self.bound.value();
        let served = self.ladder.has_served(self.ladder.drawn, self.damage, bound);
        let goal = Goal {
            epsilon: self.ladder.aims[self.aim],
            enough_weight: bound - self.ladder.epsilon.of(bound),
        };
        let stall_at = if served && self.candidates.has_more() { self.stall_at } else { u64::MAX };
        left = left.min(stall_at.saturating_sub(self.spent(search)));
        let ended = search.repair(&self.sparse, goal, search.tally.work.saturating_add(left));
        if search.weight() >= goal.enough_weight {
            return;
        }
        if ended && self.aim + 1 + usize::from(served) < AIMS.len() {
            self.aim += 1;
        } else if ended || self.spent(search) >= stall_at {
            self.phase = Phase::Stalled;
        }
    }

    /// Chooses what to do about a stall.
    fn escalate(&mut self, graph: &Graph, search: &mut BlossomSolver) {
        match self.ladder.remedy(self.mark(search), self.bound.value(), self.candidates.has_more()) {
            Remedy::Redraw => {
                self.ladder.drawn = self.mark(search);
                self.phase = Phase::Pruning;
            }
            Remedy::Rebuild if self.choice.stays(self.reading(search), graph) => {
                self.begin_rebuild(search, Phase::Loading(0));
            }
            Remedy::RebuildWithPlanes if self.choice.insists() => {
                self.begin_rebuild(search, Phase::Loading(0));
                self.counters.escalations += 1;
                self.planes.hand_over(search, &mut self.next_bound.family, &mut self.solver);
                self.work += 2 * search.node_count() as u64;
            }
            Remedy::Rebuild | Remedy::RebuildWithPlanes | Remedy::WholeGraph => {
                log!(debug, "the search returns to the whole graph after {} updates", self.updates);
                self.counters.fallbacks += 1;
                search.stop(&self.sparse);
                self.phase = Phase::Covering(0);
            }
        }
    }

    fn begin_rebuild(&mut self, search: &BlossomSolver, phase: Phase) {
        self.ladder.rebuilt = self.mark(search);
        self.counters.rebuilds += 1;
        self.phase = phase;
    }
}
