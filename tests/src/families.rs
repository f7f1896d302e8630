//! Graphs named by family, size and weights, for benchmarks.

use std::collections::{HashMap, HashSet};
use std::fmt;

use entromatch::Edge;

use crate::graphs::{Weights, onion, ramp, random_graph, triangular};
use crate::random::Random;

/// A kind of graph. A `degree` is the mean over all vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Family {
    /// Pairs drawn uniformly.
    Random { degree: u32, weights: Weights },
    /// Random pairs that weigh the product of their ends' scores, so that all prefer the same few.
    Product { degree: u32 },
    /// Points in a square, joined when near; nearer is heavier. The border lowers the degree.
    Geometric { degree: u32 },
    /// Pairs whose ends follow a power law.
    Hubs { degree: u32, weights: Weights },
    /// Cliques of `size` vertices, of which every second has a link to an earlier one.
    Cliques { size: u32, weights: Weights },
    /// See [`onion`].
    Onion,
    /// See [`ramp`].
    Ramp,
    /// See [`triangular`].
    Triangular,
}

impl Family {
    /// A graph of this family. Its vertex numbers and edge order are shuffled, so that they give no hint.
    pub fn generate(self, vertices: u32, random: &mut Random) -> Vec<Edge> {
        let count = |degree: u32| vertices as usize * degree as usize / 2;
        let mut edges = match self {
            Self::Random { degree, weights } => random_graph(vertices, count(degree), weights, random),
            Self::Product { degree } => product(vertices, count(degree), random),
            Self::Geometric { degree } => geometric(vertices, degree, random),
            Self::Hubs { degree, weights } => hubs(vertices, count(degree), weights, random),
            Self::Cliques { size, weights } => cliques(vertices, size, weights, random),
            Self::Onion => onion(vertices),
            Self::Ramp => ramp(vertices),
            Self::Triangular => triangular(vertices),
        };
        let mut numbers: Vec<u32> = (0..vertices).collect();
        random.shuffle(&mut numbers);
        random.shuffle(&mut edges);
        for edge in &mut edges {
            *edge = Edge::new(numbers[edge.u.index()], numbers[edge.v.index()], edge.weight);
        }
        edges
    }
}

impl fmt::Display for Family {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let law = |weights: &Weights| format!("{weights:?} weights").to_lowercase();
        match self {
            Self::Random { weights, .. } => write!(out, "random, {}", law(weights)),
            Self::Product { .. } => write!(out, "random, product weights"),
            Self::Geometric { .. } => write!(out, "geometric"),
            Self::Hubs { weights, .. } => write!(out, "hubs, {}", law(weights)),
            Self::Cliques { size, weights } => write!(out, "{size}-cliques, {}", law(weights)),
            Self::Onion => write!(out, "onion"),
            Self::Ramp => write!(out, "ramp"),
            Self::Triangular => write!(out, "triangular, unit weights"),
        }
    }
}

/// The weight, up to a million, of a `share` in `[0, 1)`.
fn millionths(share: f64) -> u64 {
    1 + (share * 1e6) as u64
}

fn product(vertices: u32, count: usize, random: &mut Random) -> Vec<Edge> {
    let scores: Vec<f64> = (0..vertices).map(|_| random.unit()).collect();
    let mut edges = random_graph(vertices, count, Weights::Unit, random);
    for edge in &mut edges {
        edge.weight = millionths(scores[edge.u.index()] * scores[edge.v.index()]);
    }
    edges
}

fn geometric(vertices: u32, degree: u32, random: &mut Random) -> Vec<Edge> {
    // Points are joined within distance 1, so a point's neighbours lie in the nine unit cells around it.
    let side = (f64::from(vertices) * std::f64::consts::PI / f64::from(degree)).sqrt();
    let mut cells: HashMap<(i64, i64), Vec<_>> = HashMap::new();
    let mut edges = Vec::new();
    for v in 0..vertices {
        let (x, y) = (side * random.unit(), side * random.unit());
        let (column, row) = (x as i64, y as i64);
        let around = (0..9).filter_map(|cell| cells.get(&(column + cell % 3 - 1, row + cell / 3 - 1)));
        for &(u, other_x, other_y) in around.flatten() {
            let distance = f64::hypot(x - other_x, y - other_y);
            if distance < 1.0 {
                edges.push(Edge::new(u, v, millionths(1.0 - distance)));
            }
        }
        cells.entry((column, row)).or_default().push((v, x, y));
    }
    edges
}

/// Up to `count` edges: a pair that is drawn twice is kept once.
fn hubs(vertices: u32, count: usize, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let mut seen = HashSet::new();
    let draw = |_| {
        let [u, v] = [(); 2].map(|()| (f64::from(vertices) * random.unit().powi(3)) as u32);
        (u != v && seen.insert((u.min(v), u.max(v)))).then(|| Edge::new(u, v, weights.draw(random)))
    };
    (0..count).filter_map(draw).collect()
}

fn cliques(vertices: u32, size: u32, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let mut edges = Vec::new();
    for clique in 0..vertices / size {
        let first = clique * size;
        for v in first..first + size {
            edges.extend((first..v).map(|u| Edge::new(u, v, weights.draw(random))));
        }
        if clique % 2 == 1 {
            edges.push(Edge::new(random.below(first.into()) as u32, first, weights.draw(random)));
        }
    }
    edges
}
