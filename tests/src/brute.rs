//! The best matching by dynamic programming over all subsets of the vertices.

use entromatch::Edge;

/// The maximum weight of a matching. Time and memory grow as `2^vertices`.
pub fn optimum(vertices: u32, edges: &[Edge]) -> u64 {
    let mut upward = vec![Vec::new(); vertices as usize];
    for edge in edges {
        upward[edge.u.min(edge.v).index()].push((1usize << edge.u.max(edge.v).get(), edge.weight));
    }
    let mut best = vec![0u64; 1 << vertices];
    for set in 1..best.len() {
        let rest = set & (set - 1);
        let choices = upward[set.trailing_zeros() as usize].iter().filter(|&&(mate, _)| rest & mate != 0);
        best[set] = choices.map(|&(mate, weight)| weight + best[rest ^ mate]).fold(best[rest], u64::max);
    }
    best[best.len() - 1]
}
