//! Sorting edges by their ends, one cache-sized part at a time.

use crate::scale::RealEdge;

/// Sorts `edges`, whose ends are below `vertices`, by `(u, v)`.
pub(super) fn by_ends(edges: &mut Vec<RealEdge>, vertices: u32) {
    let key = |edge: &RealEdge| u64::from(edge.u) << 32 | u64::from(edge.v);
    if edges.is_sorted_by_key(key) {
        return;
    }
    // The first pass takes the high half of the bits of `u`, so that it writes to few places at once.
    let low_bits = (u32::BITS - vertices.leading_zeros()).div_ceil(2);
    let mut coarse = Vec::new();
    let parts = spread(edges, &mut coarse, (vertices >> low_bits) + 1, |edge| edge.u >> low_bits);
    edges.clear();
    let mut fine = Vec::new();
    for part in parts.windows(2) {
        let rows =
            spread(&coarse[part[0]..part[1]], &mut fine, 1 << low_bits, |e| e.u & ((1 << low_bits) - 1));
        for row in rows.windows(2) {
            fine[row[0]..row[1]].sort_unstable_by_key(|edge| edge.v);
        }
        edges.extend_from_slice(&fine);
    }
}

/// A counting sort of `edges` into `sorted`. Returns the bounds of the groups.
fn spread(
    edges: &[RealEdge],
    sorted: &mut Vec<RealEdge>,
    groups: u32,
    group: impl Fn(&RealEdge) -> u32,
) -> Vec<usize> {
    let mut bounds = vec![0; groups as usize + 2];
    for edge in edges {
        bounds[group(edge) as usize + 2] += 1;
    }
    for index in 2..bounds.len() {
        bounds[index] += bounds[index - 1];
    }
    sorted.resize(edges.len(), RealEdge { u: 0, v: 0, weight: 0.0 });
    for edge in edges {
        let next = &mut bounds[group(edge) as usize + 1];
        sorted[*next] = *edge;
        *next += 1;
    }
    bounds.pop();
    bounds
}
