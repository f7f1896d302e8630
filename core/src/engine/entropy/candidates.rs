//! The candidates: the part of `x` that the sparsifier draws from.
//!
//! A sparsifier over every edge would take more memory than the graph. So an edge with a value under a threshold is
//! kept, at the threshold, only if it passes the next of a fixed cycle of evenly spread marks. That keeps its value
//! in the mean, down to 1/128 of the threshold, and uses no randomness.
//!
//! A deletion only sets a bit in a hashed filter, and edges are checked against it when they are drawn.
//! A collision hides a live edge until the next rebuild, which can cost time but nothing else.

use rand_core::SeedableRng;
use rand_xorshift::XorShiftRng;

use super::rows::{fold, segments};
use super::subgraph::Subgraph;
use super::tuning::*;
use crate::base::arch::prefetch::{HAS_CACHE, prefetch};
use crate::base::arena::{Arena, ArenaVec};
use crate::base::config::{Config, Rounding};
use crate::base::ids::{Edge, Id, VertexId};
use crate::base::pairs;
use crate::blossom::BlossomSolver;
use crate::entropy::Solver;
use crate::entropy::kernels::rough_log2;
use crate::entropy::rows::inverse;
use crate::graph::Graph;
use crate::sparsify::{AnySparsifier, Bitwise, Depth, Draw, Fixed, Sampled, Slot, Sparsifier};

const PIECE: usize = 64;
/// By how many halvings each mark lies under the threshold, in bit-reversed order.
const MARKS: [f32; PIECE] = {
    let (mut marks, mut index) = ([0.0; PIECE], 0);
    while index < PIECE {
        marks[index] = -rough_log2(((index as u8).reverse_bits() as f32 + 2.0) / 256.0);
        index += 1;
    }
    marks
};

pub(super) struct Candidates<'a> {
    /// By slot.
    edges: ArenaVec<'a, Edge>,
    sparsifier: AnySparsifier<'a>,
    /// How many of them the sparsifier still has.
    left: usize,
    depth: Depth,
    draw: Option<Draw>,
    /// A bit for each hash of a pair, set if such an edge has been deleted.
    deleted: ArenaVec<'a, u64>,
    /// The word and the bit of the last deletion, which wait until that word is in the cache.
    unmarked: (usize, u64),
    random: XorShiftRng,
    threshold: f32,
    next_mark: usize,
}

impl<'a> Candidates<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let room = |(thinning, per_vertex): (u32, u32)| {
            config.vertices.saturating_mul(per_vertex).clamp(config.max_edges / thinning, config.max_edges)
        };
        let (slots, sparsifier) = match config.rounding {
            Rounding::Sampled => {
                (room(SAMPLED_ROOM), AnySparsifier::Sampled(Sampled::carve(arena, room(SAMPLED_ROOM))))
            }
            Rounding::Bitwise => {
                let slots = room(BITWISE_ROOM).min(Bitwise::most_slots(BITWISE_LOSS));
                (slots, AnySparsifier::Bitwise(Bitwise::carve(arena, config.vertices, slots, BITWISE_LOSS)))
            }
        };
        Self {
            edges: arena.vec(slots as usize),
            sparsifier,
            left: 0,
            depth: Depth { now: LEANEST, leanest: LEANEST, deepest: LEANEST },
            draw: None,
            deleted: arena.vec(slots as usize / 4 + 1),
            random: XorShiftRng::seed_from_u64(config.seed),
            unmarked: (0, 0),
            threshold: 1.0,
            next_mark: 0,
        }
    }

    /// Empties the candidates for the solver's `x`, and returns the work.
    pub(super) fn reset(&mut self, solver: &Solver) -> u64 {
        let (vertices, edges) = (solver.duals.len(), solver.rows.targets.len() / 2);
        let taken = self.edges.len() - self.left;
        let wanted = if self.edges.is_empty() { edges / FIRST_CANDIDATES } else { 2 * taken };
        let wanted = wanted.max(LEAST_CANDIDATES.saturating_mul(vertices));
        // The count is an estimate, so some room is left over.
        let room = self.edges.capacity();
        let depth = deepest_within(solver, wanted.min(if edges <= room { room } else { room - room / 4 }));
        self.threshold = libm::exp2f(-(depth as f32));
        (self.depth.now, self.depth.deepest, self.draw, self.left) = (LEANEST, depth + 1, None, 0);
        self.edges.clear();
        self.deleted.clear();
        self.sparsifier.clear();
        4 * vertices as u64
    }

    /// Wipes a little more of the filter, and says whether it is ready for [`Self::fill_row`].
    pub(super) fn wipe_step(&mut self) -> bool {
        self.deleted.resize(self.deleted.capacity().min(self.deleted.len() + 32), 0);
        self.deleted.len() == self.deleted.capacity()
    }

    /// Takes its share of the live edges from `u` to larger vertices, and returns the work.
    pub(super) fn fill_row(&mut self, graph: &Graph, solver: &Solver, u: VertexId) -> u64 {
        let (duals, own) = (&*solver.duals, solver.duals[u]);
        let reaches = solver.response.reaches(self.threshold);
        for row in segments(graph, u) {
            for piece in (0..row.targets.len()).step_by(PIECE).map(|start| row.part(start, PIECE)) {
                // No branch: half of a row is left out, in no order.
                let (mut kept, first_mark) = ([0u8; PIECE], self.next_mark);
                let (count, _) = fold(piece, (0, 0), |(count, index), v, gain| {
                    kept[count % PIECE] = index as u8;
                    let passes =
                        reaches(own + duals[v], gain as i64 as f32, MARKS[(first_mark + index) % PIECE]);
                    (count + usize::from((v > u.index()) & passes), index + 1)
                });
                self.next_mark = (first_mark + piece.targets.len() + 1) % PIECE;
                for index in kept[..count].iter().map(|&index| usize::from(index)) {
                    let edge = Edge { u, v: piece.targets[index].into(), weight: piece.gain(index) };
                    self.add(edge, solver.response.rough_x(own + solver.duals[edge.v], inverse(edge.weight)));
                }
            }
        }
        1 + u64::from(graph.degree(u))
    }

    fn add(&mut self, edge: Edge, x: f32) {
        if self.edges.len() < self.edges.capacity() {
            self.sparsifier.set(Slot::at(self.edges.len()), edge, Fixed::ceil(x.max(self.threshold).into()));
            self.edges.push(edge);
            self.left += 1;
        }
    }

    pub(super) fn note_deletion(&mut self, u: VertexId, v: VertexId) {
        let place = self.place(u, v);
        prefetch(&self.deleted, place.0);
        let due = if HAS_CACHE { core::mem::replace(&mut self.unmarked, place) } else { place };
        self.mark(due);
    }

    fn mark(&mut self, (word, bit): (usize, u64)) {
        if let Some(word) = self.deleted.get_mut(word) {
            *word |= bit;
        }
    }

    fn place(&self, u: VertexId, v: VertexId) -> (usize, u64) {
        let hash = pairs::hash(0, u, v);
        ((((hash >> 32) * self.deleted.capacity() as u64) >> 32) as usize, 1 << (hash >> 26 & 63))
    }

    /// Readies a draw out of `budget`, and tells whether it is ready.
    pub(super) fn begin_draw(&mut self, budget: &mut u64) -> bool {
        self.sparsifier.set_depth(self.depth.now);
        self.draw = self.sparsifier.catch_up(budget).then(|| self.sparsifier.start_draw());
        self.draw.is_some()
    }

    /// Offers `H` those of the draw's next `count` edges that are sure to be in the graph, and tells whether there
    /// were so many. An edge is drawn again only if `H` had no room for it.
    pub(super) fn offer(&mut self, count: usize, sparse: &mut Subgraph, search: &mut BlossomSolver) -> bool {
        if HAS_CACHE {
            self.mark(self.unmarked);
        }
        // Each edge is several cache misses, which overlap within a batch.
        let mut slots = heapless::Vec::<Slot, DRAW_BATCH>::new();
        while slots.len() < count
            && let Some(slot) =
                self.draw.as_mut().and_then(|draw| self.sparsifier.next_drawn(draw, &mut self.random))
            && slots.push(slot).is_ok()
        {
            prefetch(&self.edges, slot.index());
            if let AnySparsifier::Sampled(sampled) = &self.sparsifier {
                sampled.prefetch(slot);
            }
        }
        for edge in slots
            .iter()
            .map(|slot| self.edges[slot.index()])
            .filter(|&edge| HAS_CACHE && sparse.has_room(edge))
        {
            prefetch(&self.deleted, self.place(edge.u, edge.v).0);
            sparse.graph.prefetch_row(edge.u);
            sparse.graph.prefetch_row(edge.v);
        }
        for &slot in &slots {
            let edge @ Edge { u, v, weight } = self.edges[slot.index()];
            if sparse.has_room(edge) {
                let (word, bit) = self.place(u, v);
                if self.deleted[word] & bit == 0 {
                    sparse.add(search, u, v, sparse.scale.lift(weight));
                }
                self.sparsifier.set(slot, edge, Fixed::ZERO);
                self.left -= 1;
            }
        }
        slots.len() == count
    }

    /// Doubles the draws to come. False if they could hold nothing more.
    pub(super) fn deepen(&mut self) -> bool {
        self.left > 0 && self.depth.deepen()
    }
}

/// By a sample of `x`, the greatest depth at which a threshold of `2^-depth` keeps at most `wanted` edges.
fn deepest_within(solver: &Solver, wanted: usize) -> u32 {
    // The sampled values from `2^-level` up to twice that.
    let mut counts = [0u16; DEEPEST as usize + 1];
    for (u, v, inverse) in solver.rows.sample(THRESHOLD_SAMPLE.min(2 * solver.duals.len())) {
        let level = 1.0 - rough_log2(solver.response.rough_x(solver.duals[u] + solver.duals[v], inverse));
        counts[(level as usize).min(DEEPEST as usize)] += 1;
    }
    let share = wanted as f32 / (solver.rows.targets.len() / 2) as f32;
    let allowed = share * f32::from(counts.iter().sum::<u16>());
    let kept = |depth: u32| {
        let chance = |level: u32| libm::exp2f((depth as f32 + 0.5 - level as f32).min(0.0));
        (0..).zip(counts).map(|(level, count)| f32::from(count) * chance(level)).sum::<f32>()
    };
    (LEANEST..=DEEPEST).take_while(|&depth| kept(depth) <= allowed).last().unwrap_or(LEANEST - 1)
}
