//! The matching polytope's constraints, by enumerating all odd sets of a small graph.

use entromatch::VertexId;

/// An edge and its value.
pub type Entry = (VertexId, VertexId, f64);

/// The sum of x inside every set of vertices, indexed by the set's bit mask.
fn sums(vertices: u32, x: &[Entry]) -> Vec<f64> {
    let mut sums = vec![0.0; 1 << vertices];
    for &(u, v, value) in x {
        sums[(1 << u.get()) | (1 << v.get())] += value;
    }
    for bit in (0..vertices).map(|v| 1 << v) {
        for set in (0..sums.len()).filter(|set| set & bit != 0) {
            sums[set] += sums[set ^ bit];
        }
    }
    sums
}

/// The sum and the limit of every odd set of three or more vertices.
pub fn odd_sets(vertices: u32, x: &[Entry]) -> impl Iterator<Item = (f64, f64)> {
    let sized = sums(vertices, x).into_iter().enumerate().map(|(set, sum)| (sum, set.count_ones()));
    sized.filter(|&(_, size)| size >= 3 && size % 2 == 1).map(|(sum, size)| (sum, f64::from(size / 2)))
}

/// The largest sum of x at a vertex.
pub fn heaviest_load(vertices: u32, x: &[Entry]) -> f64 {
    let mut loads = vec![0.0; vertices as usize];
    for &(u, v, value) in x {
        loads[u.index()] += value;
        loads[v.index()] += value;
    }
    loads.into_iter().fold(0.0, f64::max)
}

/// The least λ for which `x / λ` is in the matching polytope.
pub fn gauge(vertices: u32, x: &[Entry]) -> f64 {
    odd_sets(vertices, x).map(|(sum, limit)| sum / limit).fold(heaviest_load(vertices, x), f64::max)
}
