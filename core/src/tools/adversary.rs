//! The deletions that force rebuilds on any lazy algorithm (Theorem 3.6, Algorithm 3).
//!
//! The graph is `G_n`: left vertex `i` is joined to right vertex `j` whenever `j <= i`. Its edges fall into
//! diagonals, one for each value of `i - j`, and the last `k` diagonals form a copy of `G_k`. A large
//! fractional matching of `G_k` must put much of its mass on the first few (Lemma 4.12). So each phase
//! deletes the diagonals just behind that band, and then, round after round, the heaviest within it.
//! The rounds number `Omega(log^2(epsilon^2 n) / epsilon^2)`.
//!
//! ```
//! use entromatch::adversary::{Adversary, Config};
//!
//! let config = Config::new(200, 0.2);
//! let arena = entromatch::sealed_arena(config.arena_bytes()?)?;
//! let mut adversary = Adversary::new(&arena, &config)?;
//! // The one perfect matching, which a real opponent would replace as its edges go.
//! let x: Vec<f64> = adversary.edges().map(|e| f64::from(e.v.get() - e.u.get() == 200)).collect();
//! let mut lost = 0.0;
//! while let Some(target) = adversary.next_deletion(|target| x[target.index as usize]) {
//!     lost += x[target.index as usize];
//! }
//! assert_eq!(lost, 200.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use core::fmt;
use core::ops::Range;

use bumpalo::Bump;

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::Edge;

/// The most vertices on a side. The graph then has just under 2^30 edges.
pub const MAX_SIDE: u32 = 46_340;

/// The size of the graph, and the accuracy of the algorithm that is played against.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The vertices on each side: more than `4 / epsilon^2`, and at most [`MAX_SIDE`].
    pub side: u32,
    /// Above 0 and at most 1/4.
    pub epsilon: f64,
}

impl Config {
    /// `G_side`, against an algorithm that keeps `1 - epsilon` of the optimum.
    pub const fn new(side: u32, epsilon: f64) -> Self {
        Self { side, epsilon }
    }

    /// The bytes that construction takes from the arena.
    ///
    /// # Errors
    /// If the side or epsilon is out of range.
    pub fn arena_bytes(&self) -> Result<usize, BuildError> {
        if !(self.epsilon > 0.0 && self.epsilon <= 0.25) {
            Err(BuildError::BadEpsilon)
        } else if self.side > MAX_SIDE {
            Err(BuildError::SideTooLarge { side: self.side })
        } else if self.side <= self.last_size() {
            Err(BuildError::SideTooSmall { needed: self.last_size().saturating_add(1) })
        } else {
            Ok(Arena::measure(|arena| Adversary::carve(arena, self))?)
        }
    }

    /// No phase starts on a `G_k` this small. The nudge keeps `4 / 0.1^2` at 400.
    fn last_size(&self) -> u32 {
        (4.0 / (self.epsilon * self.epsilon) + 1e-6) as u32
    }
}

/// Why construction failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum BuildError {
    /// Epsilon is not above 0 and at most 1/4.
    BadEpsilon,
    /// The side is not above `4 / epsilon^2`.
    SideTooSmall {
        /// The least side for this epsilon.
        needed: u32,
    },
    /// The side is above [`MAX_SIDE`].
    SideTooLarge {
        /// The side given.
        side: u32,
    },
    /// The memory could not be had.
    Arena(ArenaError),
}

impl From<ArenaError> for BuildError {
    fn from(cause: ArenaError) -> Self {
        Self::Arena(cause)
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::BadEpsilon => f.write_str("the adversary's epsilon must be above 0 and at most 0.25"),
            Self::SideTooSmall { needed } => {
                write!(f, "this epsilon needs at least {needed} vertices a side")
            }
            Self::SideTooLarge { side } => {
                write!(f, "{side} vertices a side is past the limit of {MAX_SIDE}")
            }
            Self::Arena(cause) => cause.fmt(f),
        }
    }
}

impl core::error::Error for BuildError {}

/// An edge of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Target {
    /// Its place in [`Adversary::edges`].
    pub index: u32,
    /// The edge itself.
    pub edge: Edge,
}

/// The edges with `i - j = offset`, and their mass when last looked at.
#[derive(Clone, Copy)]
struct Diagonal {
    offset: u32,
    mass: f64,
}

/// Chooses deletions from `G_n` after seeing the opponent's fractional matching.
pub struct Adversary<'a> {
    config: Config,
    /// The first diagonal that no phase has touched.
    untouched: u32,
    /// The diagonals of this phase's band that are still whole.
    band: ArenaVec<'a, Diagonal>,
    /// Diagonals chosen for deletion, the next one last.
    doomed: ArenaVec<'a, u32>,
    /// The diagonal being deleted, and its right vertices that are still to come.
    current: (u32, Range<u32>),
    rounds: u32,
}

impl<'a> Adversary<'a> {
    fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let side = config.side as usize;
        let (band, doomed) = (arena.vec(side / 8 + 1), arena.vec(side));
        Self { config: *config, untouched: 0, band, doomed, current: (0, 0..0), rounds: 0 }
    }

    /// Takes [`Config::arena_bytes`] from `arena`.
    ///
    /// # Errors
    /// See [`BuildError`].
    pub fn new(arena: &'a Bump, config: &Config) -> Result<Self, BuildError> {
        Ok(Self::carve(&mut Arena::over(arena, config.arena_bytes()?)?, config))
    }

    /// The edges of the first graph, each of weight 1. Left vertex `i` is numbered `i`, and right vertex
    /// `j` is numbered `side + j`.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + Clone + use<> {
        let side = self.config.side;
        (0..side).flat_map(move |offset| (0..side - offset).map(move |j| target(side, offset, j).edge))
    }

    /// The rounds begun so far. Each one forces Algorithm 1 to rebuild.
    pub fn rounds(&self) -> u32 {
        self.rounds
    }

    /// The next edge to delete, or `None` after the last phase, when some edges remain.
    ///
    /// `mass` gives the opponent's present `x` on a live edge. It is called only when a round begins.
    pub fn next_deletion(&mut self, mut mass: impl FnMut(Target) -> f64) -> Option<Target> {
        let side = self.config.side;
        loop {
            if let Some(j) = self.current.1.next() {
                return Some(target(side, self.current.0, j));
            } else if let Some(offset) = self.doomed.pop() {
                self.current = (offset, 0..side - offset);
            } else if self.band.len() as f64 * self.config.epsilon > 1.0 {
                self.begin_round(&mut mass);
            } else if side - self.untouched > self.config.last_size() {
                self.begin_phase();
            } else {
                return None;
            }
        }
    }

    /// Dooms what is left of the last band, and the diagonals between the new band and the next phase's.
    fn begin_phase(&mut self) {
        let reach = self.config.epsilon * f64::from(self.config.side - self.untouched);
        let band_end = self.untouched + (reach / 2.0) as u32 + 1;
        let next = (self.untouched + libm::ceil(4.0 * reach) as u32).min(self.config.side);
        (band_end..next).for_each(|offset| self.doomed.push(offset));
        while let Some(diagonal) = self.band.pop() {
            self.doomed.push(diagonal.offset);
        }
        (self.untouched..band_end).for_each(|offset| self.band.push(Diagonal { offset, mass: 0.0 }));
        self.untouched = next;
    }

    /// Dooms the heaviest `2 epsilon` share of the band.
    fn begin_round(&mut self, mass: &mut impl FnMut(Target) -> f64) {
        let side = self.config.side;
        for diagonal in self.band.iter_mut() {
            diagonal.mass = (0..side - diagonal.offset).map(|j| mass(target(side, diagonal.offset, j))).sum();
        }
        self.band.sort_unstable_by(|a, b| a.mass.total_cmp(&b.mass).then(a.offset.cmp(&b.offset)));
        let kept = self.band.len() - libm::ceil(2.0 * self.config.epsilon * self.band.len() as f64) as usize;
        self.band[kept..].iter().for_each(|diagonal| self.doomed.push(diagonal.offset));
        self.band.resize(kept, self.band[0]);
        self.rounds += 1;
    }
}

/// The edge from right vertex `j` along the diagonal `offset`. Edges are numbered diagonal by diagonal.
fn target(side: u32, offset: u32, j: u32) -> Target {
    let before = offset * side - offset * offset.saturating_sub(1) / 2;
    Target { index: before + j, edge: Edge::new(j + offset, side + j, 1) }
}
