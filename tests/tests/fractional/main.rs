//! Odd-set separation and fractional matchings, against enumeration.

mod dynamic;
mod once;
mod separation;

use entromatch::Edge;

/// `count` cliques of `size` vertices. With `link`, an edge of that weight joins each to the next.
fn cliques(count: u32, size: u32, weight: u64, link: Option<u64>) -> Vec<Edge> {
    let pairs = || (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
    let inner =
        (0..count).flat_map(|c| pairs().map(move |(u, v)| Edge::new(c * size + u, c * size + v, weight)));
    inner.chain((1..count).filter_map(|c| Some(Edge::new(c * size - 1, c * size, link?)))).collect()
}
