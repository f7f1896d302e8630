//! Building a core for a list of edges, at the start and whenever the room or the grid changes.

use entromatch::objective::Objective;
use entromatch::quantise::{Fitter, Grid, Ledger};
use entromatch::{BuildError, Counters, Edge, MAX_EDGES, MAX_VERTICES, UpdateError};

use super::weights::{Forbidden, Weights};
use super::{Scaled, Usage};
use crate::feed::Feed;
use crate::owned::Owned;
use crate::scale::{RealEdge, forbids, is_better, is_weight};
use crate::{Error, Options};

pub(super) const LEAST_ROOM: u32 = 16;

/// A core that has yet to search, and its accounts.
pub(super) struct Loaded {
    core: Owned,
    ledger: Box<Ledger>,
    /// Whether the grid gives back every weight.
    exact: bool,
}

impl Loaded {
    fn new(
        (options, usage): (&Options, Usage),
        fitter: &Fitter,
        grid: Grid,
        max_edges: u32,
        edges: &[RealEdge],
    ) -> Result<Self, Error> {
        let config = grid.config(max_edges).with_epsilon(fitter.matcher_epsilon(&grid));
        let config =
            config.with_engine(options.engine).with_rounding(options.rounding).with_seed(options.seed);
        let config =
            config.with_maximal(options.maximal && !usage.fractional).with_deferred(!usage.fractional);
        let (mut ledger, mut exact) = (Box::new(Ledger::new(grid)), true);
        let mut steps = crate::pages::advised(Vec::with_capacity(edges.len()));
        steps.extend(edges.iter().map(|edge| {
            let placed = ledger.add_edge(edge.weight);
            exact &= placed.is_exact();
            Edge::new(edge.u, edge.v, placed.steps)
        }));
        let core = Owned::build(&config, &steps, usage.fractional).map_err(|cause| match cause {
            BuildError::Edge { cause: UpdateError::RepeatedEdge { .. }, .. } => Error::RepeatedEdge,
            cause => Error::Build(cause),
        })?;
        Ok(Self { core, ledger, exact })
    }
}

/// Checks all of an edge but whether it is new. Returns whether it is one, and not a forbidden pair.
#[inline]
pub(super) fn check(objective: Objective, RealEdge { u, v, weight }: RealEdge) -> Result<bool, Error> {
    if u == v {
        Err(Error::SelfLoop)
    } else if is_weight(objective, weight) {
        Ok(true)
    } else if forbids(objective, weight) {
        Ok(false)
    } else {
        Err(Error::BadWeight { weight })
    }
}

/// Takes the forbidden pairs out of `edges`, and checks the others.
fn split_off_forbidden(objective: Objective, edges: &mut Vec<RealEdge>) -> Result<Vec<RealEdge>, Error> {
    let mut all_edges = true;
    for &edge in edges.iter() {
        all_edges &= check(objective, edge)?;
    }
    let forbidden = |edge: &mut RealEdge| forbids(objective, edge.weight);
    Ok(if all_edges { Vec::new() } else { edges.extract_if(.., forbidden).collect() })
}

/// Keeps the best edge of each pair.
fn merge_repeats(objective: Objective, edges: &mut Vec<RealEdge>) {
    let ends = |edge: &RealEdge| (edge.u.min(edge.v), edge.u.max(edge.v));
    edges.sort_unstable_by_key(ends);
    edges.dedup_by(|next, kept| {
        if ends(next) == ends(kept) && is_better(objective, next.weight, kept.weight) {
            kept.weight = next.weight;
        }
        ends(next) == ends(kept)
    });
}

pub(super) fn weights(edges: &[RealEdge]) -> impl Iterator<Item = f64> + Clone {
    edges.iter().map(|edge| edge.weight)
}

impl Scaled {
    /// Solves `edges`, whose ends are below `vertices`.
    #[cfg(feature = "cli")]
    pub(crate) fn new(
        options: Options,
        usage: Usage,
        vertices: u32,
        edges: &[RealEdge],
    ) -> Result<Self, Error> {
        let mut scaled = Self::unsolved(options, usage, vertices, edges.to_vec(), false)?;
        scaled.improve(u64::MAX).map(|_| scaled)
    }

    /// Loads `edges`, and leaves the search to [`Self::improve`] or to the first update. If it `merges`, the best of
    /// repeated pairs stays; otherwise they are an error.
    pub(crate) fn unsolved(
        options: Options,
        usage: Usage,
        vertices: u32,
        mut edges: Vec<RealEdge>,
        merges: bool,
    ) -> Result<Self, Error> {
        let forbidden = split_off_forbidden(options.objective, &mut edges)?;
        Self::start((options, usage), vertices, edges, &forbidden, merges)
    }

    /// Loads `edges` that have passed [`check`].
    pub(crate) fn start(
        (options, usage): (Options, Usage),
        vertices: u32,
        mut edges: Vec<RealEdge>,
        forbidden: &[RealEdge],
        merges: bool,
    ) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&options.epsilon) {
            return Err(BuildError::BadEpsilon.into());
        }
        let room = |count: u32, limit: u32| {
            count.max(if usage.grows { count.saturating_add(count / 8 + LEAST_ROOM).min(limit) } else { 2 })
        };
        let mut fitter = Fitter::new(options.objective, options.epsilon)
            .with_room(usage.grows)
            .with_clamping(!usage.fractional);
        let mut load = |edges: &[RealEdge]| {
            let grid = fitter.fit(room(vertices, MAX_VERTICES), weights(edges));
            let max_edges = room(edges.len().try_into().unwrap_or(u32::MAX), MAX_EDGES);
            Loaded::new((&options, usage), &fitter, grid, max_edges, edges)
        };
        let Loaded { core, ledger, exact } = match load(&edges) {
            Err(Error::RepeatedEdge) if merges => {
                merge_repeats(options.objective, &mut edges);
                load(&edges)?
            }
            loaded => loaded?,
        };
        let mut scaled = Self {
            options,
            usage,
            fitter,
            core,
            ledger,
            weights: Weights::default(),
            forbidden: Forbidden::default(),
            feed: Feed::default(),
            held: true,
            insisting: false,
            past: Counters::default(),
            changes: Vec::new(),
        };
        scaled.adopt(edges, exact);
        for &pair in forbidden {
            if scaled.core.read(|core| core.edge_weight(pair.u.into(), pair.v.into())).is_none() {
                scaled.forbidden.insert(pair);
            }
        }
        Ok(scaled)
    }

    /// Replaces the core by one for `edges`, which has yet to search. The feed's pairs must be among them.
    #[cold]
    pub(super) fn reload(
        &mut self,
        fitter: Fitter,
        grid: Grid,
        max_edges: u32,
        edges: Vec<RealEdge>,
    ) -> Result<(), Error> {
        let Loaded { core, ledger, exact } =
            Loaded::new((&self.options, self.usage), &fitter, grid, max_edges, &edges)?;
        self.past = self.counters();
        (self.fitter, self.core, self.ledger, self.insisting) = (fitter, core, ledger, false);
        self.feed.pairs().for_each(|pair| self.ledger.add_pair(pair.weight));
        self.adopt(edges, exact);
        Ok(())
    }

    /// Restores S2 and S4 for a new core of these `edges`.
    fn adopt(&mut self, edges: Vec<RealEdge>, exact: bool) {
        self.past.work += edges.len() as u64;
        self.feed.grow(self.grid().vertices());
        self.weights = if exact { Weights::default() } else { Weights::listed(edges) };
        if self.usage.grows || self.usage.fractional {
            self.weights.index(self.ledger.grid());
        }
        // With no matching to lose, a deferred matcher can show the search as it goes.
        self.held = !(self.options.deferred && self.usage.grows && self.pair_count() == 0);
    }
}
