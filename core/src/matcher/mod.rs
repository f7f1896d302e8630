//! The matcher: a graph and the engines behind one checked interface.

pub mod objective;
mod queries;
mod updates;

use bumpalo::Bump;

use crate::base::arena::{Arena, ArenaBox};
use crate::base::config::{Config, Engine};
use crate::base::error::{BuildError, UpdateError};
use crate::base::ids::Edge;
use crate::base::log::log;
use crate::blossom::{Share, scaling_work};
use crate::engine::Engines;
use crate::graph::{Graph, Scale};

/// A matching in a changing graph, and a proven upper bound on the weight of every matching in it.
///
/// After construction and after every update, `weight() >= (1 - epsilon) * upper_bound()`. In
/// [deferred mode](Config::deferred) the matching is valid and the bound true at all times, and
/// [`improve`](Self::improve) restores that guarantee. Nothing is allocated after construction.
///
/// ```
/// use entromatch::{Config, Edge, Matcher, sealed_arena};
///
/// let edges = [Edge::new(0, 1, 5), Edge::new(1, 2, 8), Edge::new(2, 3, 5)];
/// let config = Config::for_edges(4, &edges).with_epsilon(0.05);
/// let arena = sealed_arena(config.arena_bytes()?)?;
/// let mut matcher = Matcher::new(&arena, &config, &edges)?;
/// assert_eq!(matcher.weight(), 10);
///
/// matcher.delete(0.into(), 1.into())?;
/// assert_eq!(matcher.mate(1.into()), Some(2.into()));
/// assert_eq!((matcher.weight(), matcher.upper_bound()), (8, 8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Matcher<'a> {
    graph: Graph<'a>,
    engines: Engines<'a>,
    config: Config,
    epsilon: Share,
    scale: Scale,
}

/// The outcome of one call to [`Matcher::improve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Progress {
    /// The work that the call did.
    pub work: u64,
    /// Whether [`Matcher::is_guaranteed`] now holds.
    pub guaranteed: bool,
}

impl Config {
    /// The bytes of arena that a [`Matcher`] of this configuration needs.
    ///
    /// # Errors
    /// The configuration is past a limit, or needs more than this target can address.
    pub fn arena_bytes(&self) -> Result<usize, BuildError> {
        self.check()?;
        if self.engine == Engine::Entropy && !cfg!(feature = "entropy") {
            return Err(BuildError::EngineUnavailable);
        }
        Ok(Arena::measure(|arena| Matcher::carve_parked(arena, self))?)
    }
}

impl<'a> Matcher<'a> {
    /// Builds a matcher in `arena`, and matches the starting `edges`.
    ///
    /// # Errors
    /// The configuration or an edge is invalid, or `arena` cannot supply [`Config::arena_bytes`]. A repeated
    /// edge is found only after the arena's room has been taken.
    pub fn new(arena: &'a Bump, config: &Config, edges: &[Edge]) -> Result<Self, BuildError> {
        let needed = config.arena_bytes()?;
        check_edges(config, edges)?;
        Self::build(&mut Arena::over(arena, needed)?, config, edges)
    }

    /// The first solve runs while the matcher lies in the arena, since a copy on the stack would double its use.
    /// Out of line, so that its frame and that of `arena_bytes` are not on the stack together.
    #[inline(never)]
    fn build(arena: &mut Arena<'a>, config: &Config, edges: &[Edge]) -> Result<Self, BuildError> {
        let mut parked = Self::carve_parked(arena, config);
        parked.iter_mut().try_for_each(|matcher| matcher.load(edges))?;
        Ok(parked.take().expect("it has just been parked"))
    }

    fn carve_parked(arena: &mut Arena<'a>, config: &Config) -> ArenaBox<'a, Option<Self>> {
        ArenaBox::carve(arena, |arena| Some(Self::carve(arena, config)))
    }

    /// A matcher without edges, for a configuration that has been checked.
    pub(crate) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let scale = Scale::new(config);
        Self {
            graph: Graph::carve(arena, config.vertices, config.max_edges, scale),
            engines: Engines::carve(arena, config, scale),
            config: *config,
            epsilon: Share::new(config.working_epsilon()),
            scale,
        }
    }

    /// Replaces all edges and matches them afresh. A repeated edge leaves the graph empty.
    pub(crate) fn reload(&mut self, edges: &[Edge]) -> Result<(), BuildError> {
        check_edges(&self.config, edges)?;
        self.load(edges)
    }

    fn load(&mut self, edges: &[Edge]) -> Result<(), BuildError> {
        let scale = self.scale;
        let scaled = edges.iter().map(move |edge| (edge.u, edge.v, scale.up(edge.weight)));
        if let Some((u, v)) = self.graph.load(scaled, self.engines.search.scratch()) {
            self.clear();
            let copies =
                edges.iter().enumerate().filter(|(_, e)| (e.u, e.v) == (u, v) || (e.u, e.v) == (v, u));
            let index = copies.map(|(index, _)| index).nth(1).unwrap_or_default();
            return Err(BuildError::Edge { index, cause: UpdateError::RepeatedEdge { u, v } });
        }
        self.engines.restart(&self.graph);
        self.keep_guarantee();
        if !self.config.deferred && !self.config.maximal && !self.epsilon.is_zero() {
            self.engines.search.state.expose_all();
            self.fill(u64::MAX);
        }
        Ok(())
    }

    /// Removes every edge, in time proportional to the number of vertices.
    pub fn clear(&mut self) {
        self.graph.clear();
        self.engines.restart(&self.graph);
        self.keep_guarantee();
    }

    /// Turns [deferred mode](Config::deferred) on or off. Turning it off restores the guarantee.
    ///
    /// A batch of updates between `set_deferred(true)` and `set_deferred(false)` is repaired once, at its end.
    pub fn set_deferred(&mut self, deferred: bool) {
        self.config.deferred = deferred;
        self.keep_guarantee();
    }

    /// Changes [`Config::epsilon`], and keeps the work done so far.
    ///
    /// # Errors
    /// [`BuildError::BadEpsilon`] unless it lies in `[0, 1)`.
    pub fn set_epsilon(&mut self, epsilon: f64) -> Result<(), BuildError> {
        self.config.with_epsilon(epsilon).check()?;
        self.config.epsilon = epsilon;
        self.epsilon = Share::new(self.config.working_epsilon());
        self.engines.search.state.is_exact = self.epsilon.is_zero();
        self.keep_guarantee();
        Ok(())
    }

    /// Works toward the guarantee, and stops when it holds or `budget` units of [work](crate::Counters::work) are done.
    ///
    /// The next call goes on from there, whatever updates come in between, and any budget above 0 gets there
    /// in the end. A call passes its budget by at most one step: the edges of one vertex, plus up to
    /// `n (8 + log2 n)` units, for `n` vertices, where the step handles a blossom or ends a search.
    pub fn improve(&mut self, budget: u64) -> Progress {
        let before = self.work();
        if !self.is_within_epsilon() {
            self.engines.improve(&mut self.graph, self.epsilon, budget);
        }
        if self.is_within_epsilon() {
            self.fill(budget.saturating_sub(self.work() - before));
        }
        Progress { work: self.work() - before, guaranteed: self.is_guaranteed() }
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    fn keep_guarantee(&mut self) {
        if self.config.deferred {
            return;
        }
        if !self.is_within_epsilon() {
            self.restore_guarantee(scaling_work(&self.graph, self.config.max_weight, self.epsilon));
        }
        self.fill(u64::MAX);
    }

    /// Pairs neighbours that are both unmatched, if that is due, for about `budget` work.
    #[cfg_attr(not(target_os = "none"), inline)]
    fn fill(&mut self, budget: u64) {
        let state = &mut self.engines.search.state;
        if !state.is_filled() {
            state.fill(&self.graph, state.tally.work.saturating_add(budget));
        }
    }

    /// Lets the engine in charge work until its `patience` is spent.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn restore_guarantee(&mut self, patience: u64) {
        self.engines.improve(&mut self.graph, self.epsilon, patience);
        if !self.is_within_epsilon() {
            self.hand_over(patience);
        }
    }

    /// Gives the direct engine its turn, unless it has had it, and then the scaling algorithm.
    #[cold]
    #[inline(never)]
    fn hand_over(&mut self, patience: u64) {
        if self.engines.fall_back_to_direct(&mut self.graph) {
            self.engines.improve(&mut self.graph, self.epsilon, patience);
        }
        if !self.is_within_epsilon() {
            log!(debug, "scaling takes over after {} units of work", patience);
            self.scale_to(self.epsilon);
        }
    }

    /// Drops the matching, and solves afresh by the scaling algorithm of Duan and Pettie, in deferred mode too.
    ///
    /// That takes `O(log(W) / epsilon)` near-linear passes over the graph whatever its shape, where `W` is the
    /// heaviest weight. It is nearly always much slower than the engines, and the matcher turns to it by itself
    /// when they have spent as much on one update. This call scales to an epsilon of 0.005 at the finest, and
    /// leaves the rest of a smaller one to the engines, as it does all of an objective that is solved exactly.
    pub fn solve_by_scaling(&mut self) {
        if self.scale.bonus() == 0 {
            self.scale_to(self.epsilon.max(Share::new(0.005)));
        } else {
            self.engines.restart(&self.graph);
        }
        self.improve(u64::MAX);
    }

    #[cold]
    fn scale_to(&mut self, epsilon: Share) {
        self.engines.fall_back_to_direct(&mut self.graph);
        self.engines.search.solve_by_scaling(&self.graph, epsilon);
        if !self.is_within_epsilon() {
            self.engines.improve(&mut self.graph, self.epsilon, u64::MAX);
        }
    }
}

impl core::fmt::Debug for Matcher<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Matcher")
            .field("config", &self.config)
            .field("edges", &self.edge_count())
            .field("weight", &self.weight())
            .field("upper_bound", &self.upper_bound())
            .finish_non_exhaustive()
    }
}

fn check_edges(config: &Config, edges: &[Edge]) -> Result<(), BuildError> {
    let capacity = config.max_edges;
    if edges.len() > capacity as usize {
        return Err(BuildError::Edge { index: capacity as usize, cause: UpdateError::Full { capacity } });
    }
    edges.iter().enumerate().try_for_each(|(index, &edge)| {
        config.check_edge(edge).map_err(|cause| BuildError::Edge { index, cause })
    })
}

#[cfg(test)]
mod tests;
