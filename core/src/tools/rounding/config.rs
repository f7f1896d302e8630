//! What a [`Rounder`](super::Rounder) is built from.

use crate::base::config::{Config, Engine, Rounding};
use crate::base::ids::{Edge, VertexId};

/// An edge and its value in a fractional matching.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
#[repr(C)]
pub struct Entry {
    /// One end.
    pub u: VertexId,
    /// The other end.
    pub v: VertexId,
    /// The edge's weight.
    pub weight: u64,
    /// How much of the edge is taken, from 0 to 1.
    pub value: f64,
}

impl Entry {
    /// The entry between the vertices numbered `u` and `v`.
    pub const fn new(u: u32, v: u32, weight: u64, value: f64) -> Self {
        Self { u: VertexId::new(u), v: VertexId::new(v), weight, value }
    }

    pub(super) const fn edge(&self) -> Edge {
        Edge { u: self.u, v: self.v, weight: self.weight }
    }
}

/// The limits and settings of a [`Rounder`](super::Rounder). The limits allowed are those of [`Config`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct RounderConfig {
    /// The vertices are numbered from 0 up to this.
    pub vertices: u32,
    /// The most entries that are above 0 at once. [`Rounding::Bitwise`] takes about `2^31 / log2(4 / epsilon)`:
    /// 306 million at an epsilon of 0.05, and 178 million at any.
    pub max_edges: u32,
    /// The largest weight.
    pub max_weight: u64,
    /// The share of `w.x` that the matching may lack, in `[0, 1)`.
    pub epsilon: f64,
    /// Which sparsifier to use.
    pub rounding: Rounding,
    /// The leanest the sparsifier gets: it keeps about `2^depth |x|` edges. This is the lowest level of the
    /// bit-by-bit one. From 60 up, both keep every edge.
    pub depth: u32,
    /// Seeds the default generator and the table of edges.
    pub seed: u64,
}

impl RounderConfig {
    /// These limits, with epsilon 0.05, the sampled sparsifier, depth 2 and seed 0.
    pub const fn new(vertices: u32, max_edges: u32, max_weight: u64) -> Self {
        Self {
            vertices,
            max_edges,
            max_weight,
            epsilon: 0.05,
            rounding: Rounding::Sampled,
            depth: 2,
            seed: 0,
        }
    }

    /// Sets [`epsilon`](Self::epsilon).
    #[must_use]
    pub const fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets [`rounding`](Self::rounding).
    #[must_use]
    pub const fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Sets [`depth`](Self::depth).
    #[must_use]
    pub const fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The depth of the paper's proofs for this sparsifier and epsilon (Algorithm 4, line 3, or equation 24).
    /// A rounder that fails at this depth goes straight to the whole support.
    pub fn proven_depth(&self) -> u32 {
        let vertices = f64::from(self.vertices.max(2));
        // Lemma 6.4 gives the sparsifier a quarter of epsilon, and Lemmas 6.13 and 6.21 halve that.
        let epsilon = self.epsilon / 8.0;
        let factor = match self.rounding {
            Rounding::Sampled => 320.0 * libm::log(vertices),
            Rounding::Bitwise => {
                let span = 2.0 * vertices * vertices * self.max_weight.max(1) as f64 / epsilon;
                2000.0 * (1.0 + libm::ceil(libm::log2(span)))
            }
        };
        (libm::ceil(libm::log2(factor / (epsilon * epsilon))) as u32).min(crate::sparsify::LAST_LEVEL)
    }

    /// The matcher that works inside the sparsifier. It takes half of epsilon, and works only when asked.
    pub(super) fn inner(&self) -> Config {
        Config::new(self.vertices, self.max_edges, self.max_weight)
            .with_epsilon(self.epsilon / 2.0)
            .with_engine(Engine::Direct)
            .with_seed(self.seed)
            .with_deferred(true)
    }
}
