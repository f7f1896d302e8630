//! A fractional matching spread evenly over a regular graph.

use entromatch::rounding::Entry;

use crate::graphs::Weights;
use crate::random::Random;

/// `1 / degree` on each edge of a regular graph, in random order. `vertices` is even and above `degree`.
///
/// The graph is `degree` random rounds of a round-robin tournament. Each round is a perfect matching, so the
/// vector is feasible.
pub fn even_vector(vertices: u32, degree: u32, weights: Weights, random: &mut Random) -> Vec<Entry> {
    let last = vertices - 1;
    let mut names: Vec<u32> = (0..vertices).collect();
    let mut rounds: Vec<u32> = (0..last).collect();
    random.shuffle(&mut names);
    random.shuffle(&mut rounds);
    let mut entries = Vec::new();
    for &round in &rounds[..degree as usize] {
        for step in 0..vertices / 2 {
            let u = (round + step) % last;
            let v = if step == 0 { last } else { (round + last - step) % last };
            let (u, v) = (names[u as usize], names[v as usize]);
            entries.push(Entry::new(u, v, weights.draw(random), 1.0 / f64::from(degree)));
        }
    }
    random.shuffle(&mut entries);
    entries
}
