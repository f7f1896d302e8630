//! The test's own record of the live edges, against which certificates are checked.

use entromatch::{Edge, VertexId};
use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

pub const VERTICES: u32 = 256;
pub const MAX_EDGES: u32 = 2048;
pub const MAX_WEIGHT: u32 = 1_000_000;

pub struct Graph {
    pub edges: heapless::Vec<Edge, { MAX_EDGES as usize }>,
    rng: XorShiftRng,
}

impl Graph {
    pub fn empty() -> Self {
        Self { edges: heapless::Vec::new(), rng: XorShiftRng::seed_from_u64(1) }
    }

    /// Random edges, as many as fit.
    pub fn random() -> Self {
        let mut graph = Self::empty();
        while !graph.edges.is_full() {
            graph.add_random();
        }
        graph
    }

    /// Blossoms nested as deep as the vertices allow: each layer closes an odd cycle around the last, with
    /// lighter edges.
    pub fn onion() -> Self {
        let mut graph = Self::empty();
        for layer in 1..VERTICES / 2 {
            let (a, b, weight) = (2 * layer - 1, 2 * layer, u64::from(MAX_WEIGHT - 1000 * layer));
            let (left, right) = (graph.below(a), graph.below(a));
            graph.edges.extend([(a, b), (a, left), (b, right)].map(|(u, v)| Edge::new(u, v, weight)));
        }
        graph
    }

    pub fn below(&mut self, bound: u32) -> u32 {
        self.rng.next_u32() % bound
    }

    pub fn position(&self, u: VertexId, v: VertexId) -> Option<usize> {
        self.edges.iter().position(|edge| (edge.u, edge.v) == (u, v) || (edge.u, edge.v) == (v, u))
    }

    pub fn add_random(&mut self) -> Edge {
        loop {
            let edge =
                Edge::new(self.below(VERTICES), self.below(VERTICES), (1 + self.below(MAX_WEIGHT)).into());
            if edge.u != edge.v && self.position(edge.u, edge.v).is_none() {
                self.edges.push(edge).unwrap();
                return edge;
            }
        }
    }
}
