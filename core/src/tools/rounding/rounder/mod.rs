//! The dynamic rounding algorithm of Definition 3.11, by Lemma 6.4.
//!
//! Between public calls:
//! - R1: every matched pair has a value above 0.
//! - R2: `w(M) >= (1 - epsilon) w.x`, in exact integers, with each value rounded up to a multiple of `2^-60`.
//!
//! An update that keeps R2 only does bookkeeping. One that breaks it starts a repair (see `subgraph`), and is
//! undone if that fails.

mod published;
mod subgraph;
mod support;

use core::fmt;

use bumpalo::Bump;
use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use self::published::Published;
use self::subgraph::Subgraph;
use self::support::Support;
use super::{Entry, EntryError, RounderConfig, RounderError};
use crate::base::arena::Arena;
use crate::base::error::UpdateError;
use crate::base::ids::{Edge, VertexId};
use crate::base::pairs::{Pairs, Slot};
use crate::matcher::Matcher;
use crate::sparsify::LAST_LEVEL;

/// No fractional matching within the limits weighs a sixteenth of this, in fixed-point units.
const ABSURD_WEIGHT: u128 = 1 << 126;

/// What a [`Rounder`] has done, refused updates included, and how large its sparsifier is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct RounderCounters {
    /// How often the matching fell short and had to be repaired.
    pub repairs: u64,
    /// How often a subgraph was drawn from the sparsifier.
    pub draws: u64,
    /// The steps spent on rebuilding the bit-by-bit sparsifier, each for one edge or vertex.
    pub rebuild_work: u64,
    /// The depth of the last draw that succeeded.
    pub depth: u32,
    /// The edges of the subgraph in which matchings are now sought.
    pub subgraph_edges: u32,
}

/// Keeps a matching `M` in the support of a changing fractional matching `x`, with `w(M) >= (1 - epsilon) w.x`.
///
/// It takes all its memory from the arena when it is built. `R` is the sampled sparsifier's generator, which
/// affects the time taken and the choice of matching, never the promise.
pub struct Rounder<'a, R = XorShiftRng> {
    config: RounderConfig,
    /// `epsilon * 2^64`, rounded down.
    epsilon_bits: u64,
    support: Support<'a>,
    subgraph: Subgraph<'a>,
    matcher: Matcher<'a>,
    published: Published<'a>,
    rng: R,
}

type Parts<'a> = (Support<'a>, Subgraph<'a>, Matcher<'a>, Published<'a>);

fn carve<'a>(arena: &mut Arena<'a>, config: &RounderConfig) -> Parts<'a> {
    (
        Support { pairs: Pairs::carve(arena, config.max_edges, config.seed), weighted_sum: 0 },
        Subgraph::carve(arena, config),
        Matcher::carve(arena, &config.inner()),
        Published::carve(arena, config.vertices),
    )
}

impl RounderConfig {
    /// The size of the arena that a [`Rounder`] needs.
    ///
    /// # Errors
    /// [`RounderError::Config`] if a setting is out of range.
    pub fn arena_bytes(&self) -> Result<usize, RounderError> {
        self.inner().with_epsilon(self.epsilon).check()?;
        Subgraph::check(self)?;
        Ok(Arena::measure(|arena| carve(arena, self))?)
    }
}

impl<'a> Rounder<'a> {
    /// Rounds the vector with these entries, using xorshift seeded from `config`. Entries of value 0 are skipped.
    ///
    /// # Errors
    /// If the configuration or an entry is wrong, a pair comes twice, the arena has less room than
    /// [`RounderConfig::arena_bytes`], or the support holds no matching of the promised weight.
    pub fn new(arena: &'a Bump, config: &RounderConfig, entries: &[Entry]) -> Result<Self, RounderError> {
        Self::with_rng(arena, config, entries, XorShiftRng::seed_from_u64(config.seed))
    }
}

impl<'a, R: Rng> Rounder<'a, R> {
    /// As [`Rounder::new`], with any generator.
    ///
    /// # Errors
    /// As for [`Rounder::new`].
    pub fn with_rng(
        arena: &'a Bump,
        config: &RounderConfig,
        entries: &[Entry],
        rng: R,
    ) -> Result<Self, RounderError> {
        let arena = &mut Arena::over(arena, config.arena_bytes()?)?;
        let (support, subgraph, matcher, published) = carve(arena, config);
        let epsilon_bits = libm::ldexp(config.epsilon, 64) as u64;
        let mut rounder = Self { config: *config, epsilon_bits, support, subgraph, matcher, published, rng };
        for (index, &entry) in entries.iter().enumerate() {
            rounder.load(entry).map_err(|cause| RounderError::Entry { index, cause })?;
            if rounder.support.weighted_sum > ABSURD_WEIGHT {
                return Err(RounderError::OutsidePolytope);
            }
        }
        if rounder.goal() > 0 && !rounder.repair() {
            return Err(RounderError::OutsidePolytope);
        }
        Ok(rounder)
    }

    /// Sets the weight and value of the pair `u`-`v`. A value of 0 removes the edge, if it is there, and then
    /// `weight` is ignored.
    ///
    /// To move value from some edges to others, lower first and raise after, so that `x` stays feasible.
    ///
    /// # Errors
    /// If the ends, weight or value are wrong, the table is full, or the support would hold no matching of the
    /// promised weight. The vector and the matching are then unchanged.
    pub fn set(&mut self, u: VertexId, v: VertexId, weight: u64, value: f64) -> Result<(), EntryError> {
        let new = Entry { u, v, weight, value };
        self.subgraph.prefetch_ends(u, v);
        let slot = self.locate(new)?;
        let old = slot.map_or(Entry { value: 0.0, ..new }, |slot| self.support.entry(slot));
        if old.value == 0.0 && value == 0.0 {
            return Ok(());
        }
        self.write(slot, old, new);
        if self.published.weight_after(old, new) >= self.goal() {
            self.published.follow(old, new);
        } else if !self.repair() {
            self.write(self.support.pairs.find(u, v), new, old);
            return Err(EntryError::OutsidePolytope);
        }
        Ok(())
    }

    /// Sets every value to 0.
    pub fn clear(&mut self) {
        self.support.pairs.clear();
        self.support.weighted_sum = 0;
        self.subgraph.clear(&mut self.matcher);
        self.published.copy(&mut self.matcher);
    }

    /// Checks an entry, and finds its pair's slot.
    #[inline]
    fn locate(&self, entry: Entry) -> Result<Option<Slot>, EntryError> {
        let Entry { u, v, value, .. } = entry;
        let limits = self.matcher.config();
        limits.check_ends(u, v)?;
        if !(0.0..=1.0).contains(&value) {
            return Err(EntryError::BadValue { u, v });
        }
        let slot = self.support.pairs.find(u, v);
        if value > 0.0 {
            limits.check_edge(entry.edge())?;
            if slot.is_none() && self.support.pairs.len() == limits.max_edges {
                return Err(UpdateError::Full { capacity: limits.max_edges }.into());
            }
        }
        Ok(slot)
    }

    fn load(&mut self, entry: Entry) -> Result<(), EntryError> {
        match self.locate(entry)? {
            _ if entry.value == 0.0 => {}
            Some(_) => return Err(UpdateError::RepeatedEdge { u: entry.u, v: entry.v }.into()),
            None => self.write(None, entry, entry),
        }
        Ok(())
    }

    /// Changes `x`, and everything that follows it but the published matching.
    #[inline]
    fn write(&mut self, slot: Option<Slot>, old: Entry, new: Entry) {
        let slot = self.support.write(slot, new);
        self.subgraph.follow(&mut self.matcher, &mut self.support, slot, old);
    }

    /// The least weight that keeps R2.
    #[inline]
    fn goal(&self) -> u64 {
        let (total, epsilon) = (self.support.weighted_sum, u128::from(self.epsilon_bits));
        if total > ABSURD_WEIGHT {
            return u64::MAX;
        }
        let spare = (total >> 64) * epsilon + ((u128::from(total as u64) * epsilon) >> 64);
        u64::try_from((total - spare).div_ceil(1 << LAST_LEVEL)).unwrap_or(u64::MAX)
    }

    #[cold]
    fn repair(&mut self) -> bool {
        let goal = self.goal();
        let repaired = self.subgraph.repair(&mut self.matcher, &mut self.support, &mut self.rng, goal);
        if repaired {
            self.published.copy(&mut self.matcher);
        }
        repaired
    }
}

impl<R> Rounder<'_, R> {
    /// The vertex matched with `v`. `None` if `v` is free or unknown.
    pub fn mate(&self, v: VertexId) -> Option<VertexId> {
        self.published.mate(v)
    }

    /// The weight of the matching.
    pub fn weight(&self) -> u64 {
        self.published.weight
    }

    /// The matched edges, smaller end first, in the order of that end.
    pub fn pairs(&self) -> impl Iterator<Item = Edge> {
        VertexId::all(self.config.vertices).filter_map(|u| {
            let v = self.mate(u).filter(|&v| u < v)?;
            Some(Edge { u, v, weight: self.entry(u, v)?.weight })
        })
    }

    /// The number of matched edges.
    pub fn pair_count(&self) -> u32 {
        self.published.pair_count
    }

    /// `w.x`, to the nearest `f64`.
    pub fn fractional_weight(&self) -> f64 {
        self.support.weighted_sum as f64 / (1u64 << LAST_LEVEL) as f64
    }

    /// The entry of the pair `u`-`v` as it was last set. `None` if its value is 0.
    pub fn entry(&self, u: VertexId, v: VertexId) -> Option<Entry> {
        self.support.pairs.find(u, v).map(|slot| self.support.entry(slot))
    }

    /// The entries above 0, in no particular order.
    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.support.pairs.items.iter().map(|record| record.entry).filter(|entry| entry.value > 0.0)
    }

    /// The number of entries above 0.
    pub fn entry_count(&self) -> u32 {
        self.support.pairs.len()
    }

    /// The configuration it was built with.
    pub fn config(&self) -> &RounderConfig {
        &self.config
    }

    /// What it has done so far.
    pub fn counters(&self) -> RounderCounters {
        let (depth, subgraph_edges) = (self.subgraph.depth.now, self.matcher.edge_count());
        RounderCounters { depth, subgraph_edges, ..self.subgraph.counters }
    }
}

impl<R> fmt::Debug for Rounder<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rounder")
            .field("config", &self.config)
            .field("entries", &self.entry_count())
            .field("weight", &self.weight())
            .finish_non_exhaustive()
    }
}
