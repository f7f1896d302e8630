//! The best matching by dynamic programming over subsets of the vertices.

use entromatch::Edge;

/// The maximum weight of a matching. Memory grows as `2^vertices`, and time as the Fibonacci numbers.
pub fn optimum(vertices: u32, edges: &[Edge]) -> u64 {
    best(vertices, edges, |weight| (0, weight as i64)).1 as u64
}

/// The most pairs of a matching, and among such matchings the greatest weight, or with `cheapest` the least.
pub fn most_pairs(vertices: u32, edges: &[Edge], cheapest: bool) -> (u32, u64) {
    let (pairs, weight) = best(vertices, edges, |weight| (1, if cheapest { -1 } else { 1 } * weight as i64));
    (pairs, weight.unsigned_abs())
}

/// What an edge or a matching is worth. Worths add up part by part, and the first part decides.
type Worth = (u32, i64);

fn best(vertices: u32, edges: &[Edge], worth: impl Fn(u64) -> Worth) -> Worth {
    let mut upward = vec![Vec::new(); vertices as usize];
    for edge in edges {
        upward[edge.u.min(edge.v).index()].push((1usize << edge.u.max(edge.v).get(), worth(edge.weight)));
    }
    let mut known = vec![None; 1 << vertices];
    known[0] = Some((0, 0));
    best_within(known.len() - 1, &upward, &mut known)
}

/// The lowest vertex of `set` stays free, or takes one of the others.
fn best_within(set: usize, upward: &[Vec<(usize, Worth)>], known: &mut [Option<Worth>]) -> Worth {
    if let Some(best) = known[set] {
        return best;
    }
    let rest = set & (set - 1);
    let mut best = best_within(rest, upward, known);
    for &(mate, worth) in upward[set.trailing_zeros() as usize].iter().filter(|&&(mate, _)| rest & mate != 0)
    {
        let others = best_within(rest ^ mate, upward, known);
        best = best.max((worth.0 + others.0, worth.1 + others.1));
    }
    known[set] = Some(best);
    best
}
