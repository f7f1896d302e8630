//! A matcher over dense vertex numbers and `f64` weights, which grows and changes its grid as needed.
//!
//! Between calls:
//! - S1: the core holds every edge, with the steps that the ledger's grid gives it.
//! - S2: `weights` holds the own weight of every edge that the grid does not place exactly.
//! - S3: the ledger has booked those edges, and the feed's pairs.
//! - S4: the feed holds a valid matching. Unless it is `held`, that is the core's.
//! - S5: unless deferred or unsolved, the core is within its epsilon, and the fitter accepts its answer.
//!
//! Growing, or a change of grid, costs a fresh solve. Room doubles, so growth is rare.

mod load;
mod solving;
mod updates;
mod weights;

use entromatch::Counters;
use entromatch::objective::Objective;
use entromatch::quantise::{Fitter, Grid, Ledger, Step};

pub use self::solving::Progress;
use self::weights::{Forbidden, Weights};
use crate::feed::{Change, Feed};
use crate::owned::{Core, Owned};
use crate::scale::{self, RealEdge};
use crate::{Certificate, Error, Options};

/// How a matcher will be used.
#[derive(Clone, Copy)]
pub(crate) struct Usage {
    /// It keeps shares of edges, and has no pairs and no changes.
    pub(crate) fractional: bool,
    /// Edges will be inserted, so it starts with room to spare.
    pub(crate) grows: bool,
}

pub(crate) struct Scaled {
    options: Options,
    usage: Usage,
    fitter: Fitter,
    core: Owned,
    ledger: Box<Ledger>,
    weights: Weights,
    forbidden: Forbidden,
    feed: Feed,
    /// Whether the feed keeps an earlier matching until the core has finished a solve.
    held: bool,
    /// Whether the core works to a lower epsilon for the moment, so that it matches outlying edges.
    insisting: bool,
    /// The counts of earlier cores, and the work of loading each.
    past: Counters,
    changes: Vec<entromatch::Change>,
}

impl Scaled {
    pub(crate) fn options(&self) -> &Options {
        &self.options
    }

    pub(crate) fn feed(&self) -> &Feed {
        &self.feed
    }

    #[inline]
    fn grid(&self) -> &Grid {
        self.ledger.grid()
    }

    pub(crate) fn drain_changes(&mut self, report: impl FnMut(Change<u32>)) {
        self.feed.drain(report);
    }

    pub(crate) fn edge_count(&self) -> u32 {
        self.core.read(|matcher| matcher.edge_count())
    }

    pub(crate) fn pair_count(&self) -> u32 {
        self.ledger.pair_count()
    }

    /// The pairs of the search in progress, which the feed may not have yet.
    #[cfg(feature = "cli")]
    pub(crate) fn core_pair_count(&self) -> u32 {
        self.core.read(|matcher| matcher.pair_count())
    }

    /// The core's counters. Those of work, updates and fallbacks run on through a fresh solve.
    pub(crate) fn counters(&self) -> Counters {
        let mut counters = self.core.read(|matcher| matcher.counters());
        counters.work += self.past.work;
        counters.direct_updates += self.past.direct_updates;
        counters.entropy_updates += self.past.entropy_updates;
        counters.fallbacks += self.past.fallbacks;
        counters
    }

    pub(crate) fn work(&self) -> u64 {
        self.counters().work
    }

    pub(crate) fn edges(&self) -> Vec<RealEdge> {
        match self.weights.list() {
            Some(edges) => edges.to_vec(),
            None => {
                self.core.read(|core| core.edges().map(|edge| self.weights.real(self.grid(), edge)).collect())
            }
        }
    }

    pub(crate) fn edges_at(&self, v: u32) -> Vec<RealEdge> {
        self.core
            .read(|core| core.edges_at(v.into()).map(|edge| self.weights.real(self.grid(), edge)).collect())
    }

    /// The weight of an edge, or the one that forbids its pair.
    pub(crate) fn edge_weight(&self, u: u32, v: u32) -> Option<f64> {
        match self.core.read(|matcher| matcher.edge_weight(u.into(), v.into())) {
            Some(steps) => Some(self.weights.get(u, v).unwrap_or_else(|| self.grid().weight(steps))),
            None => self.forbidden.get(u, v),
        }
    }

    /// The weight of the matching. For a fractional one with rounded weights it is a little less.
    pub(crate) fn weight(&self) -> f64 {
        self.core.with_dependent(|_, core| {
            let Core::Fractional(fractional) = core else { return self.ledger.weight() };
            match self.grid().step() {
                Step::Decimal(places) => fractional.value() / 10_u128.pow(places.into()) as f64,
                Step::Binary(_) => {
                    let rounding = 2.0 * f64::from(self.grid().vertices().min(self.edge_count()));
                    self.grid().weight((fractional.value() - rounding) as u64)
                }
            }
        })
    }

    /// The core's bound, in steps.
    fn steps_bound(&self) -> u64 {
        self.core.with_dependent(|_, core| match core {
            Core::Integral(matcher) => matcher.upper_bound(),
            Core::Fractional(fractional) => fractional.upper_bound(),
        })
    }

    /// The lower and the upper bound on the optimum.
    pub(crate) fn bounds(&self) -> (f64, f64) {
        let objective = self.options.objective;
        // Until the pairs are known to be the most, the optimum may lie on either side of their weight.
        if objective != Objective::MaxWeight && (self.held || !self.core.read(|core| core.is_guaranteed())) {
            return (f64::NEG_INFINITY, f64::INFINITY);
        }
        scale::bounds(objective, self.weight(), self.ledger.bound(self.steps_bound()))
    }

    pub(crate) fn certificate(&self) -> Certificate {
        self.core.read(|matcher| Certificate::of(matcher, *self.grid()))
    }

    /// Whether the matching covers a graph of so many `vertices`.
    pub(crate) fn check_perfect(&self, vertices: u64) -> Result<(), Error> {
        match vertices.saturating_sub(2 * u64::from(self.pair_count())) {
            0 => Ok(()),
            unmatched => Err(Error::NoPerfectMatching { unmatched }),
        }
    }

    /// The edges of a fractional matching, each with its share.
    #[cfg(feature = "cli")]
    pub(crate) fn support(&self) -> Option<Vec<(RealEdge, f64)>> {
        self.core.with_dependent(|_, core| {
            let Core::Fractional(fractional) = core else { return None };
            Some(fractional.support().map(|(edge, x)| (self.weights.real(self.grid(), edge), x)).collect())
        })
    }
}
