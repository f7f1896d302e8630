//! One solve of a numbered graph, in steps.

use std::fmt;

use crate::scale::{RealEdge, is_useful, is_weight};
use crate::scaled::{Scaled, Usage};
use crate::{Certificate, Error, Options, Progress};

/// The matching of a graph that does not change, whose vertices are numbered from 0.
///
/// It hashes nothing, so it starts faster than a [`Matcher`](crate::Matcher) and takes less memory. The search
/// runs in steps, between which the caller can show progress or give up.
///
/// ```
/// use entromatch_std::{Objective, Options, RealEdge, Solver};
///
/// let costs = [(0, 1, 4.0), (0, 2, -1.5), (1, 2, 0.0), (1, 3, f64::INFINITY)];
/// let edges = costs.map(|(u, v, weight)| RealEdge { u, v, weight });
/// let mut solver = Solver::new(4, edges.to_vec(), Options::default().with_objective(Objective::MinCost))?;
/// while !solver.improve(1_000_000)?.guaranteed {}
/// assert_eq!((solver.mate(0), solver.weight()), (Some(2), -1.5));
///
/// let verdict = solver.certificate().verify(edges, solver.pairs().map(|pair| (pair.u, pair.v)))?;
/// assert_eq!(verdict.lower_bound, -1.5);
/// # Ok::<(), entromatch_std::Error>(())
/// ```
pub struct Solver(Scaled);

impl Solver {
    /// Loads a graph. It has no pairs until [`Self::improve`] has finished.
    ///
    /// Edges that no best matching needs are left out: self-loops, all but the best of repeated pairs,
    /// forbidden pairs, and under [`Objective::MaxWeight`](crate::Objective) weights of 0 or less.
    ///
    /// # Errors
    /// [`Error::BadWeight`], [`Error::UnknownVertex`] for an end that is not below `vertices`, or
    /// [`Error::Build`].
    pub fn new(vertices: u32, mut edges: Vec<RealEdge>, options: Options) -> Result<Self, Error> {
        let objective = options.objective;
        let stays = |edge: &RealEdge| edge.u != edge.v && is_weight(objective, edge.weight);
        let known = |edge: &RealEdge| edge.u.max(edge.v) < vertices;
        if !edges.iter().all(|edge| stays(edge) && known(edge)) {
            for edge in &edges {
                is_useful(objective, edge.weight)?;
                known(edge).then_some(()).ok_or(Error::UnknownVertex)?;
            }
            edges.retain(stays);
        }
        let usage = Usage { fractional: false, grows: false };
        Scaled::start((options, usage), vertices, edges, &[], true).map(Self)
    }

    /// Searches until the matching is as good as the options ask, or about `budget` units of work are done.
    ///
    /// A unit is about one look at an edge, and `u64::MAX` sets no limit. The next call goes on from there.
    ///
    /// # Errors
    /// [`Error::Build`] if the weights must be rounded anew, and memory has run out.
    pub fn improve(&mut self, budget: u64) -> Result<Progress, Error> {
        self.0.improve(budget)
    }

    /// The vertex that `v` is matched to.
    pub fn mate(&self, v: u32) -> Option<u32> {
        self.0.feed().mate(v)
    }

    /// The matched edges, each with its smaller end first, in the order of those ends.
    pub fn pairs(&self) -> impl Iterator<Item = RealEdge> {
        self.0.feed().pairs()
    }

    /// The number of matched edges.
    pub fn pair_count(&self) -> usize {
        self.0.pair_count() as usize
    }

    /// The number of edges, without those left out.
    pub fn edge_count(&self) -> usize {
        self.0.edge_count() as usize
    }

    /// The weight of the matching.
    pub fn weight(&self) -> f64 {
        self.0.weight()
    }

    /// The optimum is no lower than this.
    pub fn lower_bound(&self) -> f64 {
        self.0.bounds().0
    }

    /// The optimum is no higher than this.
    pub fn upper_bound(&self) -> f64 {
        self.0.bounds().1
    }

    /// The proof of the bounds, which can be checked without the solver.
    pub fn certificate(&self) -> Certificate {
        self.0.certificate()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("edges", &self.edge_count())
            .field("weight", &self.weight())
            .field("bounds", &self.0.bounds())
            .finish_non_exhaustive()
    }
}
