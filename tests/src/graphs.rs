//! Seeded graphs.

use std::collections::HashSet;

use entromatch::Edge;

use crate::random::Random;

/// How edge weights are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weights {
    /// All 1.
    Unit,
    /// 1 to 4, so that ties abound.
    Ties,
    /// 1 to a million.
    Uniform,
    /// Spread evenly over 36 powers of two.
    Wide,
}

impl Weights {
    /// Every law.
    pub const ALL: [Self; 4] = [Self::Unit, Self::Ties, Self::Uniform, Self::Wide];

    /// No weight of this law is larger.
    pub fn heaviest(self) -> u64 {
        match self {
            Self::Unit => 1,
            Self::Ties => 4,
            Self::Uniform => 1_000_000,
            Self::Wide => 1 << 36,
        }
    }

    /// One weight.
    pub fn draw(self, random: &mut Random) -> u64 {
        match self {
            Self::Wide => (36.0 * random.unit()).exp2() as u64,
            _ => 1 + random.below(self.heaviest()),
        }
    }
}

/// `count` distinct random edges, or all pairs if there are fewer.
pub fn random_graph(vertices: u32, count: usize, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let n = u64::from(vertices);
    let count = count.min((n * n.saturating_sub(1) / 2) as usize);
    let mut seen = HashSet::with_capacity(count);
    let mut edges = Vec::with_capacity(count);
    while edges.len() < count {
        let (u, v) = (random.below(n) as u32, random.below(n) as u32);
        if u != v && seen.insert((u.min(v), u.max(v))) {
            edges.push(Edge::new(u, v, weights.draw(random)));
        }
    }
    edges
}

/// Triangles laid round each other with falling weights, whose optimum needs a blossom nested `vertices / 2` deep.
pub fn onion(vertices: u32) -> Vec<Edge> {
    let layer = |v: u32| {
        let weight = u64::from(2 * vertices - v);
        [
            Edge::new(v, v + 1, weight),
            Edge::new(v - 1, v, weight),
            Edge::new(v.saturating_sub(2), v + 1, weight),
        ]
    };
    (1..vertices.saturating_sub(1)).step_by(2).flat_map(layer).collect()
}

/// A path of slowly rising weights, along which duals have to travel far.
pub fn ramp(vertices: u32) -> Vec<Edge> {
    (1..vertices).map(|v| Edge::new(v - 1, v, u64::from(vertices + v))).collect()
}

/// A bipartite staircase of unit weights, with one perfect matching and long augmenting paths.
pub fn triangular(vertices: u32) -> Vec<Edge> {
    let half = vertices / 2;
    (0..half).flat_map(|row| (0..=row).map(move |column| Edge::new(row, half + column, 1))).collect()
}
