//! Is x in the matching polytope, and if not, which set does it violate? (Appendix A.1)
//!
//! The matching polytope holds the mixtures of matchings. By Edmonds's theorem these are the x ≥ 0 that sum
//! to at most 1 at each vertex, and to at most (|B| - 1) / 2 inside each set B of odd size. A [`Separator`]
//! checks all those sets exactly, by minimum odd cuts on a Gomory-Hu tree.
//!
//! ```
//! use entromatch::separation::{Separator, Violation};
//! use entromatch::{Bump, VertexId};
//!
//! let arena = Bump::new();
//! let mut separator = Separator::new(&arena, 3, 3)?;
//! let triangle = |x| [(0, 1), (1, 2), (2, 0)].map(|(u, v)| (VertexId::new(u), VertexId::new(v), x));
//!
//! assert_eq!(separator.check(triangle(1.0 / 3.0), 1e-9)?, None);
//! let Some(Violation::OddSet(set)) = separator.check(triangle(0.5), 1e-9)? else { unreachable!() };
//! assert_eq!((set.vertices.len(), set.sum, set.limit()), (3, 1.5, 1.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Cost
//! At most two maximum flows for each vertex. With a tolerance t every vertex has slack of about t, so a flow
//! is absorbed by about 1 / t vertices and the time is near-linear. With a tiny tolerance and an x that fills
//! every vertex, it can be quadratic in the largest connected component of the support.

mod family;
mod network;
mod tree;

use core::fmt;

use bumpalo::Bump;

pub use family::{OddSet, OddSets};
use network::Entry;
use tree::CutTree;

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{PerVertex, VertexId};

/// Smaller tolerances are raised to this one, which covers the rounding of `f64` sums.
const LEAST_TOLERANCE: f64 = 1e-12;
/// Keeps every sum finite.
const LARGEST_VALUE: f64 = 1e100;

/// Why a vector was refused. `index` counts its entries from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum SeparationError {
    /// The tolerance is negative, infinite or NaN.
    BadTolerance,
    /// A value is negative, NaN or above 1e100.
    BadValue {
        /// The entry.
        index: usize,
    },
    /// An entry names a vertex that the separator does not have.
    UnknownVertex {
        /// The entry.
        index: usize,
        /// The vertex.
        vertex: VertexId,
    },
    /// An entry joins a vertex to itself.
    SelfLoop {
        /// The entry.
        index: usize,
    },
    /// More entries are positive than the separator has room for.
    Full {
        /// The room.
        capacity: usize,
    },
}

impl fmt::Display for SeparationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadTolerance => f.write_str("the tolerance must be finite and at least 0"),
            Self::BadValue { index } => write!(f, "the value of entry {index} is not between 0 and 1e100"),
            Self::UnknownVertex { index, vertex } => write!(f, "entry {index} names unknown vertex {vertex}"),
            Self::SelfLoop { index } => write!(f, "entry {index} joins a vertex to itself"),
            Self::Full { capacity } => write!(f, "there is room for only {capacity} positive entries"),
        }
    }
}

impl core::error::Error for SeparationError {}

/// A constraint of the matching polytope that x breaks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum Violation<'s> {
    /// The edges at a vertex sum to more than 1.
    Vertex {
        /// The vertex with the largest sum.
        vertex: VertexId,
        /// That sum.
        sum: f64,
    },
    /// The edges inside an odd set sum to more than its limit.
    OddSet(OddSet<'s>),
}

/// Room to test vectors against the matching polytope, any number of times and without allocating.
///
/// A vector is a list of `(u, v, x)`. Entries for the same pair add up.
pub struct Separator<'a> {
    entries: ArenaVec<'a, Entry>,
    loads: PerVertex<'a, f64>,
    tree: CutTree<'a>,
    sets: OddSets<'a>,
}

impl<'a> Separator<'a> {
    /// The bytes that [`Self::new`] takes from its arena.
    ///
    /// # Errors
    /// [`ArenaError::SizeOverflow`] past the address space, or if `vertices + max_edges` reaches 2^31.
    pub fn arena_bytes(vertices: u32, max_edges: u32) -> Result<usize, ArenaError> {
        Arena::measure(|arena| Self::carve(arena, vertices, max_edges))
    }

    /// A separator for vectors with up to `max_edges` positive entries.
    ///
    /// # Errors
    /// If the arena cannot supply [`Self::arena_bytes`].
    pub fn new(arena: &'a Bump, vertices: u32, max_edges: u32) -> Result<Self, ArenaError> {
        Ok(Self::carve(
            &mut Arena::over(arena, Self::arena_bytes(vertices, max_edges)?)?,
            vertices,
            max_edges,
        ))
    }

    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        Self {
            tree: CutTree::carve(arena, vertices, max_edges),
            entries: arena.vec(max_edges as usize),
            loads: arena.table(vertices as usize, 0.0),
            sets: OddSets::carve(arena, vertices),
        }
    }

    /// `None` if `x / (1 + tolerance)` is in the matching polytope, or else a constraint that it breaks.
    ///
    /// That is the fullest vertex if any is overfull, and otherwise the odd set that `x / (1 + tolerance)`
    /// exceeds by most. Tolerances below 1e-12 count as 1e-12.
    ///
    /// # Errors
    /// For a bad entry or tolerance, or too many entries.
    pub fn check(
        &mut self,
        x: impl IntoIterator<Item = (VertexId, VertexId, f64)>,
        tolerance: f64,
    ) -> Result<Option<Violation<'_>>, SeparationError> {
        let level = allowance(tolerance)?;
        let (vertex, sum) = self.read(x)?;
        if sum > level {
            return Ok(Some(Violation::Vertex { vertex, sum }));
        }
        let excess = |set: &OddSet<'_>| set.sum - level * set.limit();
        Ok(self.cut(level).iter().max_by(|a, b| excess(a).total_cmp(&excess(b))).map(Violation::OddSet))
    }

    /// A laminar family of odd sets whose sums exceed `level` times their limits. It is empty only if no odd
    /// set's does, and it holds one that does so by most.
    ///
    /// The level is `1 + tolerance`, or the largest sum at a vertex if that is more.
    ///
    /// # Errors
    /// As for [`Self::check`].
    pub fn violated_sets(
        &mut self,
        x: impl IntoIterator<Item = (VertexId, VertexId, f64)>,
        tolerance: f64,
    ) -> Result<&OddSets<'a>, SeparationError> {
        let level = allowance(tolerance)?.max(self.read(x)?.1);
        Ok(self.cut(level))
    }

    /// A number λ such that `x / λ` is in the matching polytope, at most `1 + tolerance` times the least.
    /// It is 0 for the zero vector.
    ///
    /// # Errors
    /// As for [`Self::check`].
    pub fn gauge(
        &mut self,
        x: impl IntoIterator<Item = (VertexId, VertexId, f64)>,
        tolerance: f64,
    ) -> Result<f64, SeparationError> {
        let margin = allowance(tolerance)?;
        let mut level = self.read(x)?.1 * margin;
        // Dinkelbach's iteration: the worst ratio among the sets found is the next level.
        while level > 0.0 {
            let ratios = self.cut(level).iter().map(|set| set.sum / set.limit());
            let Some(worst) = ratios.reduce(f64::max) else { break };
            level = (worst.max(level) * margin).max(level.next_up());
        }
        Ok(level)
    }

    /// Stores the positive entries, and returns the fullest vertex with its sum.
    fn read(
        &mut self,
        x: impl IntoIterator<Item = (VertexId, VertexId, f64)>,
    ) -> Result<(VertexId, f64), SeparationError> {
        self.entries.clear();
        self.loads.fill(0.0);
        for (index, (u, v, x)) in x.into_iter().enumerate() {
            if u.max(v).index() >= self.loads.len() {
                return Err(SeparationError::UnknownVertex { index, vertex: u.max(v) });
            } else if u == v {
                return Err(SeparationError::SelfLoop { index });
            } else if !(0.0..=LARGEST_VALUE).contains(&x) {
                return Err(SeparationError::BadValue { index });
            } else if x == 0.0 {
                continue;
            } else if self.entries.len() == self.entries.capacity() {
                return Err(SeparationError::Full { capacity: self.entries.len() });
            }
            self.entries.push(Entry { u, v, x });
            self.loads[u] += x;
            self.loads[v] += x;
        }
        let loads = VertexId::all(self.loads.len() as u32).zip(self.loads.iter().copied());
        Ok(loads.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((VertexId::NONE, 0.0)))
    }

    fn cut(&mut self, level: f64) -> &OddSets<'a> {
        self.tree.build(&self.entries, level);
        self.sets.collect(&self.tree, &self.entries);
        &self.sets
    }
}

fn allowance(tolerance: f64) -> Result<f64, SeparationError> {
    if tolerance >= 0.0 && tolerance.is_finite() {
        Ok(1.0 + tolerance.max(LEAST_TOLERANCE))
    } else {
        Err(SeparationError::BadTolerance)
    }
}
