//! The matching polytope as an instance of the lazy framework (Theorem 3.10).
//!
//! The point comes from the cutting planes, and the bound from the certificate of an integral matcher that
//! runs at an eighth of epsilon. That matcher's matching is also the last resort: the polytope is convex, so
//! mixing it into a point that falls short always gives one that passes.

use bumpalo::Bump;

use super::planes::{CuttingPlanes, Problem, value};
use crate::base::arena::{Arena, ArenaError};
use crate::base::config::Config;
use crate::base::error::BuildError;
use crate::base::ids::{Edge, Id};
use crate::base::pairs::{Pairs, Slot};
use crate::entropy::Solver;
use crate::framework::{EntropyOracle, Request};
use crate::matcher::Matcher;

// A rebuild may lose half of epsilon. These are shares of epsilon.
/// What the integral matcher may lose.
const MATCHER_SHARE: f64 = 0.125;
/// The accuracy of the cutting planes.
const ACCURACY_SHARE: f64 = 0.25;
/// What a mixed point loses.
const BLEND_SHARE: f64 = 0.45;
/// The `mu` at which cooling gives way to mixing.
const COLDEST_SHARE: f64 = 0.125;

/// Under this epsilon, sweeps cannot come near enough to be worth making.
const LEAST_SMOOTH_EPSILON: f64 = 0.002;
const MAX_SWEEPS: u32 = 300;

/// The work done so far, construction included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Counters {
    /// The times that x was computed anew.
    pub rebuilds: u64,
    /// The solver's passes over the graph.
    pub sweeps: u64,
    /// Searches for violated odd sets. A bipartite graph needs none.
    pub separations: u64,
    /// The rebuilds that had to mix an integral matching into x.
    pub blends: u64,
}

/// The matching polytope of a graph, as a set for [`framework::Decremental`](crate::framework::Decremental).
///
/// Coordinate `i` is edge `i`, and its weight must be that edge's. The accuracy of each solve is a quarter of
/// the configured epsilon, which should be the framework's too.
/// [`FractionalMatcher`](super::FractionalMatcher) joins the two, and adds insertions.
pub struct MatchingPolytope<'a> {
    pub(super) matcher: Matcher<'a>,
    /// A free slot holds an edge of weight 0.
    pub(super) slots: Pairs<'a, Edge>,
    pub(super) planes: CuttingPlanes<'a>,
    pub(super) blends: u64,
    /// Whether a solve may be cut short once it is clear that a framework with this epsilon will reject it.
    pub(super) skips_failures: bool,
    epsilon: f64,
}

impl<'a> MatchingPolytope<'a> {
    /// The bytes that [`Self::new`] takes from its arena.
    ///
    /// # Errors
    /// As for [`Config::arena_bytes`].
    pub fn arena_bytes(config: &Config) -> Result<usize, BuildError> {
        config.arena_bytes()?;
        if config.objective != crate::base::objective::Objective::MaxWeight {
            return Err(BuildError::ObjectiveUnavailable);
        }
        let own = Arena::measure(|arena| Self::carve(arena, config))?;
        Ok(own.checked_add(matcher_config(config).arena_bytes()?).ok_or(ArenaError::SizeOverflow)?)
    }

    /// The polytope of the graph with these edges.
    ///
    /// # Errors
    /// As for [`Matcher::new`].
    pub fn new(arena: &'a Bump, config: &Config, edges: &[Edge]) -> Result<Self, BuildError> {
        let mut own = Arena::over(arena, Self::arena_bytes(config)?)?;
        let matcher = Matcher::new(arena, &matcher_config(config), edges)?;
        let (mut slots, planes) = Self::carve(&mut own, config);
        for &edge in edges {
            slots.insert(edge);
        }
        Ok(Self { matcher, slots, planes, blends: 0, skips_failures: false, epsilon: config.epsilon })
    }

    fn carve(arena: &mut Arena<'a>, config: &Config) -> (Pairs<'a, Edge>, CuttingPlanes<'a>) {
        let planes = CuttingPlanes::carve(arena, config.vertices, config.max_edges);
        (Pairs::carve(arena, config.max_edges, config.seed), planes)
    }

    /// The matcher's bound, rounded up.
    pub(super) fn bound(&self) -> f64 {
        let exact = self.matcher.upper_bound();
        let nearest = exact as f64;
        if (nearest as u64) < exact { nearest.next_up() } else { nearest }
    }

    /// Changes the weight in a slot. A weight of 0 frees it.
    pub(super) fn set_weight(&mut self, slot: Slot, weight: u64) {
        self.slots.items[slot.index()].weight = weight;
        if weight == 0 {
            self.slots.remove(slot);
        }
    }

    /// Whether these are the edges' weights, followed by zeros only.
    fn has_weights(&self, weights: &[f64]) -> bool {
        weights.split_at_checked(self.slots.items.len()).is_some_and(|(used, spare)| {
            self.slots.items.iter().zip(used).all(|(edge, &weight)| edge.weight as f64 == weight)
                && spare.iter().all(|&weight| weight == 0.0)
        })
    }

    /// Replaces this share of `x` by the integral matching.
    fn blend(&mut self, share: f64, x: &mut [f64]) {
        self.blends += 1;
        for (edge, x) in self.slots.items.iter().zip(x) {
            let matched = edge.weight > 0 && self.matcher.mate(edge.u) == Some(edge.v);
            *x = (1.0 - share) * *x + if matched { share } else { 0.0 };
        }
    }
}

fn matcher_config(config: &Config) -> Config {
    config.with_epsilon(MATCHER_SHARE * config.epsilon).with_deferred(false)
}

impl EntropyOracle for MatchingPolytope<'_> {
    /// NaN, which the framework refuses, if the weights are not the edges'.
    fn first_bound(&mut self, weights: &[f64]) -> f64 {
        if self.has_weights(weights) { self.bound() } else { f64::NAN }
    }

    fn solve(&mut self, request: &Request<'_>, x: &mut [f64]) -> f64 {
        x.fill(0.0);
        let valid = request.mu >= 0.0 && request.gamma.is_finite() && x.len() == request.weights.len();
        if !(valid && self.has_weights(request.weights)) {
            return f64::NAN;
        }
        if self.epsilon < LEAST_SMOOTH_EPSILON {
            self.blend(1.0, x);
            return self.bound();
        }
        let edges = &*self.slots.items;
        let coldest = request.mu <= COLDEST_SHARE * self.epsilon;
        let passing = (1.0 - self.epsilon / 2.0) * self.bound();
        let problem = Problem {
            edges,
            mu: request.mu.clamp(Solver::MIN_MU, 1.0),
            gamma: request.gamma.max(1.0),
            accuracy: ACCURACY_SHARE * self.epsilon,
            max_sweeps: MAX_SWEEPS,
            least_value: if self.skips_failures && !coldest { passing } else { 0.0 },
        };
        let converged = self.planes.solve(&problem, &mut x[..edges.len()]).gap() <= problem.accuracy;
        let (value, wanted) = (value(edges, x), (1.0 - BLEND_SHARE * self.epsilon) * self.bound());
        // Otherwise the framework asks again with a colder `mu`, if the value is too low for it.
        if value < wanted && (coldest || !converged) {
            self.blend(((wanted - value) / (self.matcher.weight() as f64 - value)).clamp(0.0, 1.0), x);
        }
        self.bound()
    }

    fn delete(&mut self, coordinate: u32) {
        if let Some(&edge) = self.slots.items.get(coordinate as usize).filter(|edge| edge.weight > 0)
            && self.matcher.delete(edge.u, edge.v).is_ok()
        {
            self.set_weight(Slot::at(coordinate as usize), 0);
        }
    }
}
