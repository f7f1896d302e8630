//! The part of `x` that the sparsifier draws from.
//!
//! A sparsifier over every edge would take more memory than the graph. So values under a threshold are
//! summed along the rows, and one edge is kept, at the threshold, each time the sum passes it. That keeps
//! every edge's expected value and uses no randomness.
//!
//! A deletion only sets a bit in a hashed filter, and edges are checked against it when they are drawn.
//! A collision hides a live edge until the next rebuild, which can cost time but nothing else.

use super::tuning::{BITWISE_LOSS, FINE_THRESHOLD, SLOT_WORK};
use rand_core::SeedableRng;
use rand_xorshift::XorShiftRng;

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::config::{Config, Rounding};
use crate::base::ids::{Edge, Id, VertexId};
use crate::base::pairs;
use crate::entropy::Solver;
use crate::entropy::rows::inverse;
use crate::graph::{Graph, Scale};
use crate::sparsify::{AnySparsifier, Bitwise, Draw, Fixed, Sampled, Slot, Sparsifier};

pub(super) struct Candidates<'a> {
    /// By slot.
    edges: ArenaVec<'a, Edge>,
    sparsifier: AnySparsifier<'a>,
    /// The slots of the last draw.
    drawn: ArenaVec<'a, Slot>,
    /// A bit for each hash of a pair, set if such an edge has been deleted.
    deleted: ArenaVec<'a, u64>,
    random: XorShiftRng,
    /// One edge in this many is kept, on a dense graph.
    thinning: u32,
    threshold: f32,
    carried: f32,
}

impl<'a> Candidates<'a> {
    /// A draw yields at most `drawn` edges.
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config, drawn: u32) -> Result<Self, ArenaError> {
        let (thinning, per_vertex) = match config.rounding {
            Rounding::Sampled => (8, 24),
            Rounding::Bitwise => (24, 12),
        };
        let slots = config.max_edges.min(config.vertices.saturating_mul(per_vertex));
        let slots = slots.max(config.max_edges / thinning);
        Ok(Self {
            edges: arena.vec(slots as usize)?,
            sparsifier: match config.rounding {
                Rounding::Sampled => AnySparsifier::Sampled(Sampled::carve(arena, slots)?),
                Rounding::Bitwise => {
                    AnySparsifier::Bitwise(Bitwise::carve(arena, config.vertices, slots, BITWISE_LOSS)?)
                }
            },
            drawn: arena.vec(drawn as usize)?,
            deleted: arena.vec(slots as usize / 4 + 1)?,
            random: XorShiftRng::seed_from_u64(config.seed),
            thinning,
            threshold: 1.0,
            carried: 0.0,
        })
    }

    /// Empties the candidates for an `x` that sums to `mass` over `edge_count` edges.
    pub(super) fn reset(&mut self, mass: f64, edge_count: u32) {
        let capacity = self.edges.capacity() as f64;
        let wanted = FINE_THRESHOLD.min(mass / f64::from(edge_count / self.thinning + 1));
        let fitting = if f64::from(edge_count) > capacity { 1.05 * mass / capacity } else { 0.0 };
        (self.threshold, self.carried) = (wanted.max(fitting).max(1e-12) as f32, 0.0);
        self.edges.clear();
        self.drawn.clear();
        self.deleted.clear();
        self.sparsifier.clear();
    }

    /// Wipes a little more of the filter, and says whether it is ready for [`Self::fill_row`].
    pub(super) fn wipe_step(&mut self) -> bool {
        self.deleted.resize(self.deleted.capacity().min(self.deleted.len() + 8), 0);
        self.deleted.len() == self.deleted.capacity()
    }

    /// Takes its share of the live edges from `u` to larger vertices, and returns the work.
    pub(super) fn fill_row(&mut self, graph: &Graph, scale: Scale, solver: &Solver, u: VertexId) -> u64 {
        let (threshold, mut carried) = (self.threshold, self.carried);
        let (own, in_set) = (solver.duals[u], solver.family.innermost[u].some().is_some());
        for (v, weight) in graph.neighbours(u) {
            let weight = scale.down(weight);
            let cover = if in_set { solver.cover(u, v) } else { own + solver.duals[v] };
            let x = solver.response.rough_x(cover, inverse(weight));
            // No branch: half of a row is left out, in no order.
            carried += f32::from(u8::from(u < v)) * if x < threshold { x } else { threshold };
            if carried >= threshold {
                carried = (carried - threshold).min(0.999 * threshold);
                self.add(Edge { u, v, weight }, x.max(threshold));
            }
        }
        self.carried = carried;
        1 + u64::from(graph.degree(u))
    }

    fn add(&mut self, edge: Edge, x: f32) {
        if self.edges.len() < self.edges.capacity() {
            self.sparsifier.set(Slot::at(self.edges.len()), edge, Fixed::ceil(x.into()));
            self.edges.push(edge);
        }
    }

    #[inline]
    pub(super) fn note_deletion(&mut self, u: VertexId, v: VertexId) {
        let (word, bit) = self.place(u, v);
        if let Some(word) = self.deleted.get_mut(word) {
            *word |= bit;
        }
    }

    #[inline]
    fn is_deleted(&self, edge: Edge) -> bool {
        let (word, bit) = self.place(edge.u, edge.v);
        self.deleted[word] & bit != 0
    }

    #[inline]
    fn place(&self, u: VertexId, v: VertexId) -> (usize, u64) {
        let hash = pairs::hash(0, u, v);
        ((((hash >> 32) * self.deleted.capacity() as u64) >> 32) as usize, 1 << (hash >> 26 & 63))
    }

    /// Takes one edge of the last draw out of the sparsifier if it is gone. Returns the work, if any is left.
    #[inline]
    pub(super) fn prune_step(&mut self) -> Option<u64> {
        let slot = self.drawn.pop()?;
        let edge = self.edges[slot.index()];
        if !self.is_deleted(edge) {
            return Some(1);
        }
        self.sparsifier.set(slot, edge, Fixed::ZERO);
        Some(SLOT_WORK)
    }

    /// Readies a draw of about `2^depth |x|` edges, out of `budget`.
    pub(super) fn catch_up(&mut self, depth: u32, budget: &mut u64) -> Option<Draw> {
        self.sparsifier.set_depth(depth);
        self.sparsifier.catch_up(budget).then(|| self.sparsifier.start_draw())
    }

    /// The draw's next edge, and whether it is sure to be in the graph.
    #[inline]
    pub(super) fn next(&mut self, draw: &mut Draw) -> Option<(Edge, bool)> {
        if self.drawn.len() == self.drawn.capacity() {
            return None;
        }
        let slot = self.sparsifier.next_drawn(draw, &mut self.random)?;
        self.drawn.push(slot);
        let edge = self.edges[slot.index()];
        Some((edge, !self.is_deleted(edge)))
    }

    /// Whether another draw could be much different from the last.
    pub(super) fn has_more(&self) -> bool {
        3 * self.drawn.len() < 2 * self.edges.len()
    }
}
