//! A near-maximum fractional matching in a changing graph (Problem 3.7).
//!
//! Between public calls:
//! - F1: the integral matcher, the slots and the framework have the same edges and weights.
//! - F2: x is in the matching polytope. Zeroing an entry keeps it there, a new edge starts at 0, and the
//!   polytope does not depend on the weights.
//! - F3: `value >= (1 - epsilon) upper_bound`.
//!
//! The integral matcher sees each update first, so one that it refuses changes nothing.

use bumpalo::Bump;

use super::polytope::{Counters, MatchingPolytope};
use crate::base::arena::{Arena, ArenaError};
use crate::base::config::Config;
use crate::base::error::{BuildError, UpdateError};
use crate::base::ids::{Edge, Id, VertexId};
use crate::framework::{self, Decremental};
use crate::matcher::Matcher;

/// Keeps a point x of the matching polytope whose value `w . x` is at least `1 - epsilon` times a true upper
/// bound on the optimum. Nothing is allocated after construction.
///
/// It takes the [`Matcher`]'s configuration, in which `deferred` has no effect.
pub struct FractionalMatcher<'a> {
    lazy: Decremental<'a, MatchingPolytope<'a>>,
    config: Config,
}

impl<'a> FractionalMatcher<'a> {
    /// The bytes that [`Self::new`] takes from its arena.
    ///
    /// # Errors
    /// As for [`Config::arena_bytes`].
    pub fn arena_bytes(config: &Config) -> Result<usize, BuildError> {
        let polytope = MatchingPolytope::arena_bytes(config)?;
        let point = framework::Config::new(config.max_edges).arena_bytes().ok();
        Ok(point.and_then(|point| point.checked_add(polytope)).ok_or(ArenaError::SizeOverflow)?)
    }

    /// Loads `edges` and finds the first x.
    ///
    /// # Errors
    /// As for [`Matcher::new`].
    pub fn new(arena: &'a Bump, config: &Config, edges: &[Edge]) -> Result<Self, BuildError> {
        let mut own = Arena::over(arena, Self::arena_bytes(config)?)?;
        let mut polytope = MatchingPolytope::new(arena, config, edges)?;
        polytope.skips_failures = true;
        let settings = framework::Config::new(config.max_edges).with_epsilon(config.epsilon);
        let mut new = Self { lazy: Decremental::vacant(&mut own, &settings, polytope), config: *config };
        for (edge, coordinate) in edges.iter().zip(0..) {
            new.lazy.reweigh(coordinate, edge.weight as f64);
        }
        new.restore();
        Ok(new)
    }

    /// Adds an edge. Its x is 0 until the next rebuild.
    ///
    /// # Errors
    /// As for [`Matcher::insert`].
    pub fn insert(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        let polytope = self.lazy.oracle_mut();
        polytope.matcher.insert(u, v, weight)?;
        let slot = polytope.slots.insert(Edge { u, v, weight });
        self.lazy.reweigh(slot.index() as u32, weight as f64);
        self.restore();
        Ok(())
    }

    /// Removes an edge.
    ///
    /// # Errors
    /// As for [`Matcher::delete`].
    pub fn delete(&mut self, u: VertexId, v: VertexId) -> Result<(), UpdateError> {
        self.lazy.oracle_mut().matcher.delete(u, v)?;
        reweigh(&mut self.lazy, u, v, 0);
        self.restore();
        Ok(())
    }

    /// Changes the weight of an edge.
    ///
    /// # Errors
    /// As for [`Matcher::set_weight`].
    pub fn set_weight(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        self.lazy.oracle_mut().matcher.set_weight(u, v, weight)?;
        reweigh(&mut self.lazy, u, v, weight);
        self.restore();
        Ok(())
    }

    /// Removes every edge at `v`, with at most one rebuild.
    ///
    /// # Errors
    /// As for [`Matcher::remove_vertex`].
    pub fn remove_vertex(&mut self, v: VertexId) -> Result<(), UpdateError> {
        loop {
            let Some(edge) = self.matcher().edges_at(v).next() else { break };
            self.lazy.oracle_mut().matcher.delete(edge.u, edge.v)?;
            reweigh(&mut self.lazy, edge.u, edge.v, 0);
        }
        self.lazy.oracle_mut().matcher.remove_vertex(v)?;
        self.restore();
        Ok(())
    }

    /// Rebuilds if the value is too far under the matcher's present bound.
    fn restore(&mut self) {
        self.lazy.rebound(self.lazy.oracle().bound());
    }

    /// `w . x`.
    pub fn value(&self) -> f64 {
        self.lazy.value()
    }

    /// No matching, integral or fractional, weighs more. [`Self::matcher`] has its certificate.
    pub fn upper_bound(&self) -> u64 {
        self.matcher().upper_bound()
    }

    /// The x of the edge between `u` and `v`, if there is such an edge.
    pub fn x(&self, u: VertexId, v: VertexId) -> Option<f64> {
        self.lazy.oracle().slots.find(u, v).map(|slot| self.lazy.x()[slot.index()])
    }

    /// The edges whose x is positive, each with its x.
    pub fn support(&self) -> impl Iterator<Item = (Edge, f64)> + Clone {
        let edges = self.lazy.oracle().slots.items.iter().copied();
        edges.zip(self.lazy.x().iter().copied()).filter(|&(_, x)| x > 0.0)
    }

    /// The integral matcher that proves the bound. It has the same edges, and an eighth of the epsilon.
    pub fn matcher(&self) -> &Matcher<'a> {
        &self.lazy.oracle().matcher
    }

    /// The settings.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        let MatchingPolytope { planes, blends, .. } = self.lazy.oracle();
        let rebuilds = self.lazy.counters().rebuilds;
        Counters { rebuilds, sweeps: planes.sweeps(), separations: planes.separations(), blends: *blends }
    }
}

/// Follows a change of weight that the matcher has accepted; 0 deletes.
fn reweigh(lazy: &mut Decremental<'_, MatchingPolytope<'_>>, u: VertexId, v: VertexId, weight: u64) {
    if let Some(slot) = lazy.oracle().slots.find(u, v) {
        lazy.oracle_mut().set_weight(slot, weight);
        lazy.reweigh(slot.index() as u32, weight as f64);
    }
}
