//! The best matching by dynamic programming over subsets of the vertices.

use entromatch::Edge;

/// The maximum weight of a matching. Memory grows as `2^vertices`, and time as the Fibonacci numbers.
pub fn optimum(vertices: u32, edges: &[Edge]) -> u64 {
    let mut upward = vec![Vec::new(); vertices as usize];
    for edge in edges {
        upward[edge.u.min(edge.v).index()].push((1usize << edge.u.max(edge.v).get(), edge.weight));
    }
    let mut known = vec![None; 1 << vertices];
    known[0] = Some(0);
    best_within(known.len() - 1, &upward, &mut known)
}

/// The lowest vertex of `set` stays free, or takes one of the others.
fn best_within(set: usize, upward: &[Vec<(usize, u64)>], known: &mut [Option<u64>]) -> u64 {
    if let Some(best) = known[set] {
        return best;
    }
    let rest = set & (set - 1);
    let mut best = best_within(rest, upward, known);
    for &(mate, weight) in upward[set.trailing_zeros() as usize].iter().filter(|&&(mate, _)| rest & mate != 0)
    {
        best = best.max(weight + best_within(rest ^ mate, upward, known));
    }
    known[set] = Some(best);
    best
}
