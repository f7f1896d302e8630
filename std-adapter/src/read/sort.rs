//! Sorting edges by their ends in place, one cache-sized part at a time.

use crate::pages::prefetch;
use crate::scale::RealEdge;

/// An edge's lower and higher end.
#[inline(always)]
pub(super) fn pair(edge: &RealEdge) -> (u32, u32) {
    (edge.u.min(edge.v), edge.u.max(edge.v))
}

/// Sorts `edges`, whose ends are below `vertices`, by [`pair`].
pub(super) fn by_ends(edges: &mut [RealEdge], vertices: u32) {
    if edges.is_sorted_by_key(pair) {
        return;
    }
    // A digit is half the bits of an end, so that a pass writes to few places at once.
    let bits = (u32::BITS - vertices.leading_zeros()).div_ceil(2);
    let (digits, low) = (1 << bits, |end: u32| end as usize & ((1 << bits) - 1));
    let mut spare = Vec::new();
    let mut start = 0;
    for end in partition(edges, digits, |edge| pair(edge).0 as usize >> bits) {
        let part = &mut edges[start..end];
        start = end;
        if part.len() < digits {
            part.sort_unstable_by_key(pair);
            continue;
        }
        spare.clear();
        spare.extend_from_slice(part);
        spread(&spare, part, digits, |edge| low(pair(edge).1));
        spread(part, &mut spare, digits, |edge| pair(edge).1 as usize >> bits);
        spread(&spare, part, digits, |edge| low(pair(edge).0));
    }
}

/// Where each group starts once `edges` are in the order of their groups.
fn starts(edges: &[RealEdge], groups: usize, group: impl Fn(&RealEdge) -> usize) -> Vec<usize> {
    let mut starts = vec![0; groups];
    edges.iter().for_each(|edge| starts[group(edge)] += 1);
    starts.iter_mut().fold(0, |sum, count| sum + std::mem::replace(count, sum));
    starts
}

/// A stable counting sort of `edges` into `sorted`.
fn spread(edges: &[RealEdge], sorted: &mut [RealEdge], groups: usize, group: impl Fn(&RealEdge) -> usize) {
    let mut next = starts(edges, groups, &group);
    for edge in edges {
        let place = &mut next[group(edge)];
        sorted[*place] = *edge;
        *place += 1;
    }
}

/// Puts `edges` in the order of their groups, and returns where each group ends.
fn partition(edges: &mut [RealEdge], groups: usize, group: impl Fn(&RealEdge) -> usize) -> Vec<usize> {
    let mut next = starts(edges, groups, &group);
    let ends: Vec<_> = next[1..].iter().copied().chain([edges.len()]).collect();
    // Each swap settles one edge. The one that it displaces waits for the next round, so swaps overlap.
    while next != ends {
        for (own, &end) in ends.iter().enumerate() {
            for at in next[own]..end {
                let place = &mut next[group(&edges[at])];
                prefetch(edges, *place + 8);
                edges.swap(at, *place);
                *place += 1;
            }
        }
    }
    ends
}
