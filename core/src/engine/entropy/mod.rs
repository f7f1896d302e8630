//! The entropy engine: the blossom search on a sparse subgraph `H` that the entropy solver has chosen.
//!
//! With a positive epsilon it serves updates (`serve`): lazy rebuilds of a fractional matching `x`, on the schedule
//! of Algorithms 1 and 2, give a bound (`rebuild`), and a sparsifier draws `H` from `x`. With none it makes one exact
//! solve (`exact`), and then leaves the graph to the direct engine. Both find what `H` lacks by `pricing`.
//!
//! The search holds the matching at all times, and works either on `H` or on the whole graph. Between calls:
//! - E1: while the engine is active, every edge of `H` is in the graph. While the search is on `H`, so is the matching.
//! - E2: while [`Entropy::bound`] is `Some`, those duals cover every edge of the graph. At other times the
//!   search is on the whole graph, and its own duals do.
//! - E3: the graph has stale arcs only while the engine serves updates. None is made once it may be about to leave, and
//!   it leaves after a pricing pass, which purges every row.
//!
//! Nothing else matters for correctness: `x` and the candidates may be as stale as updates make them.

mod bound;
mod candidates;
mod choice;
mod exact;
mod pace;
mod partial;
mod pricing;
mod rebuild;
mod rows;
mod serve;
mod sides;
mod start;
mod subgraph;
mod tasks;
mod tighten;
mod tuning;
mod updates;

use crate::base::arena::{Arena, ArenaBox};
use crate::base::config::{Config, Engine};
use crate::base::ids::VertexId;
use crate::blossom::{BlossomSolver, Share};
use crate::engine::Counters;
use crate::graph::{Graph, Scale, StaleArcs};
use bound::Bound;
use choice::{Choice, Reading};
use pace::Pace;
use pricing::Pricing;
use rebuild::Rebuilder;
use start::Start;
use subgraph::Subgraph;
use tuning::*;

/// Who is in charge. The search is on the whole graph in the first mode, and on `H` in the others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Direct,
    Serving,
    Exact,
}

/// The one long job under way. It can stop after any row, and go on after any update.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    None,
    Rebuilding,
    Pricing,
    /// The number is the next vertex.
    PricingParts(usize),
    /// The halves of a draw. The number is the next vertex.
    Weeding(usize),
    Drawing,
    /// The start of an exact solve.
    Starting,
}

pub(crate) struct Entropy<'a> {
    mode: Mode,
    task: Task,
    /// Whether the search cannot go on until the task is done.
    must_wait: bool,
    /// Whether the direct engine is to take over after the task.
    is_leaving: bool,
    bound: Bound<'a>,
    /// The bound that a rebuild or a pricing pass is making.
    next_bound: Bound<'a>,
    sparse: ArenaBox<'a, Subgraph<'a>>,
    rebuilder: ArenaBox<'a, Rebuilder<'a>>,
    pricing: ArenaBox<'a, Pricing<'a>>,
    start: ArenaBox<'a, Start<'a>>,
    /// Those of the whole graph.
    stale: StaleArcs<'a>,
    pace: Pace,
    choice: Choice,
    scale: Scale,
    epsilon: Share,
    /// The gaps within which the search on `H` ends, and the one that it has come to in this cycle.
    aims: [Share; AIMS.len()],
    aim: usize,
    /// With fewer edges than this, `H` is topped up.
    draw_at: u32,
    /// Beside that of the rebuilder and of the search.
    work: u64,
    /// What all work has cost beyond its count.
    surcharge: u64,
    counters: Counters,
    /// As of the last call to `improve`.
    updates: u64,
}

impl<'a> Entropy<'a> {
    /// An idle engine, if the configuration asks for one.
    pub(crate) fn carve_if_wanted(
        arena: &mut Arena<'a>,
        config: &Config,
        scale: Scale,
    ) -> Option<&'a mut Self> {
        let is_wanted = match config.engine {
            Engine::Auto => Self::suits_auto(config, scale),
            engine => engine == Engine::Entropy,
        };
        if is_wanted { Self::carve(arena, config, scale) } else { None }
    }

    /// Whether the graph is dense, and the whole matcher stays small with this engine.
    #[inline(never)]
    fn suits_auto(config: &Config, scale: Scale) -> bool {
        let carve_all = |arena: &mut Arena<'a>| {
            Graph::carve(arena, config.vertices, config.max_edges, scale);
            BlossomSolver::carve(arena, config);
            Self::carve(arena, config, scale)
        };
        let edges = u64::from(config.max_edges);
        edges >= DENSE_EDGES_PER_VERTEX * u64::from(config.vertices)
            && Arena::measure(carve_all).is_ok_and(|bytes| bytes as u64 <= AUTO_BYTES_PER_EDGE * edges)
    }

    /// Touches none of the tables whose size follows the number of edges.
    fn carve(arena: &mut Arena<'a>, config: &Config, scale: Scale) -> Option<&'a mut Self> {
        let rebuilder = ArenaBox::carve(arena, |arena| Rebuilder::carve(arena, config, scale));
        Self::carve_around(arena, config, scale, rebuilder)
    }

    #[inline(never)]
    fn carve_around(
        arena: &mut Arena<'a>,
        config: &Config,
        scale: Scale,
        rebuilder: ArenaBox<'a, Rebuilder<'a>>,
    ) -> Option<&'a mut Self> {
        let Config { vertices, max_weight, .. } = *config;
        let zero = Share::new(0.0);
        let entropy = Self {
            mode: Mode::Direct,
            task: Task::None,
            must_wait: false,
            is_leaving: false,
            bound: Bound::carve(arena, vertices, scale, max_weight),
            next_bound: Bound::carve(arena, vertices, scale, max_weight),
            sparse: ArenaBox::carve(arena, |arena| Subgraph::carve(arena, config, scale)),
            rebuilder,
            pricing: ArenaBox::carve(arena, |arena| Pricing::carve(arena, vertices)),
            start: if HAS_LARGE_GRAPHS {
                ArenaBox::carve(arena, |arena| Start::carve(arena, vertices))
            } else {
                ArenaBox::empty()
            },
            // Fillers are found in the rows of the ends that a deletion frees, so those are read in any case.
            stale: StaleArcs::carve(arena, vertices, if config.maximal { 0 } else { config.max_edges }),
            pace: Pace::default(),
            choice: Choice::new(config.engine == Engine::Auto),
            scale,
            epsilon: zero,
            aims: [zero; AIMS.len()],
            aim: 0,
            draw_at: 0,
            work: 0,
            surcharge: 0,
            counters: Counters::default(),
            updates: 0,
        };
        arena.boxed(entropy)
    }

    /// Goes idle, beside a search that has just been restarted on the graph.
    pub(crate) fn restart(&mut self, search: &BlossomSolver, updates: u64) {
        self.go_idle();
        self.stale.clear();
        self.updates = updates;
        let epsilon = self.epsilon_value();
        self.rebuilder.restart(epsilon);
        self.choice.restart(self.reading(search));
    }

    /// Goes idle as after a failure, so that it waits longer for its next turn. The search must then be restarted.
    pub(crate) fn stand_down(&mut self, graph: &mut Graph) {
        VertexId::all(graph.vertex_count()).for_each(|v| self.purge(graph, v));
        self.counters.fallbacks += 1;
        self.go_idle();
    }

    fn go_idle(&mut self) {
        (self.mode, self.task, self.pace) = (Mode::Direct, Task::None, Pace::default());
        (self.sparse.is_searched, self.must_wait, self.is_leaving) = (false, false, false);
        self.rebuilder.abandon();
        self.choice.leave();
    }

    /// `H`, while the search knows of it alone.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn searched_subgraph(&self) -> Option<&Graph<'_>> {
        self.sparse.is_searched.then_some(&self.sparse.graph)
    }

    /// Whether the row of `u` has a stale arc to `v`, and E3 allows that.
    #[cfg(any(test, feature = "inspect"))]
    pub(crate) fn may_hide(&self, u: VertexId, v: VertexId) -> bool {
        self.mode == Mode::Serving && self.stale.holds(u, v)
    }

    /// The upper bound, unless the search holds it. With a bonus its value means nothing.
    pub(crate) fn bound(&self) -> Option<u64> {
        self.sparse.is_searched.then(|| self.bound.value())
    }

    /// The scaled value of the duals, unless the search holds them.
    pub(crate) fn scaled_bound(&self) -> Option<u128> {
        self.sparse.is_searched.then_some(self.bound.total)
    }

    /// Whether updates must be reported here.
    pub(crate) fn is_active(&self) -> bool {
        self.mode != Mode::Direct || self.task != Task::None
    }

    /// While the engine is idle: the search's tally of work up to which `improve` would only run the search.
    pub(crate) fn idle_until(&self) -> u64 {
        let review_at = self.choice.review_at.filter(|_| !self.is_active());
        review_at.map_or(0, |review_at| review_at.saturating_sub(self.work()))
    }

    pub(crate) fn node_count(&self) -> usize {
        self.bound.node_count()
    }

    pub(crate) fn export(&self, parent: &mut [u32], dual: &mut [u64]) {
        self.bound.export(parent, dual);
    }

    /// What has been done, beside the search's part.
    pub(crate) fn counters(&self) -> Counters {
        let engine = if self.sparse.is_searched { Engine::Entropy } else { Engine::Direct };
        Counters { sweeps: self.rebuilder.solver.sweeps, engine, ..self.counters }
    }

    fn epsilon_value(&self) -> f64 {
        self.epsilon.of(u64::MAX) as f64 / u64::MAX as f64
    }

    fn upper_bound(&self, search: &BlossomSolver) -> u64 {
        self.bound().unwrap_or_else(|| search.upper_bound())
    }

    /// The work done, beside that of the search.
    pub(crate) fn work(&self) -> u64 {
        self.work + self.rebuilder.work + self.rebuilder.solver.work
    }

    fn spent(&self, search: &BlossomSolver) -> u64 {
        self.work() + search.tally.work
    }

    fn reading(&self, search: &BlossomSolver) -> Reading {
        let work = self.spent(search);
        Reading { work, cost: work + self.surcharge, updates: self.updates }
    }
}
