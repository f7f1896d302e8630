//! Graphs named by family, size and weights, for benchmarks.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::f64::consts::{PI, SQRT_2, TAU};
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
    /// A few `hubs`, each joined to every other vertex.
    Stars { hubs: u32, weights: Weights },
    /// Players with ratings on a bell curve, joined when those are near; nearer is heavier.
    Ratings { degree: u32 },
    /// Random pairs over a hidden perfect matching.
    Planted { degree: u32, weights: Weights },
    /// Points in a square, each joined to its nearest `neighbours` at their distance, over a perfect matching.
    Nearest { neighbours: u32 },
    /// A square lattice with one diagonal a cell.
    Lattice { weights: Weights },
    /// All pairs between two halves, with uniform weights or with the distances of points in a square.
    Assignment { geometric: bool },
    /// A path.
    Path { weights: Weights },
    /// A path whose weights alternate between `n` and `n + 1`, so that the lighter edges make the optimum.
    AlternatingPath,
    /// See [`onion`].
    Onion,
    /// See [`ramp`].
    Ramp,
    /// See [`triangular`].
    Triangular,
}

impl Family {
    /// A graph of this family. Its vertex numbers and edge order are shuffled, so that they give no hint,
    /// but for [`Self::AlternatingPath`], which is hardest in order.
    pub fn generate(self, vertices: u32, random: &mut Random) -> Vec<Edge> {
        let count = |degree: u32| vertices as usize * degree as usize / 2;
        let mut edges = match self {
            Self::Random { degree, weights } => random_graph(vertices, count(degree), weights, random),
            Self::Product { degree } => product(vertices, count(degree), random),
            Self::Geometric { degree } => geometric(vertices, degree, random),
            Self::Hubs { degree, weights } => hubs(vertices, count(degree), weights, random),
            Self::Cliques { size, weights } => cliques(vertices, size, weights, random),
            Self::Stars { hubs, weights } => {
                let spokes = (0..hubs).flat_map(|hub| (hub + 1..vertices).map(move |v| (hub, v)));
                weighed(spokes, weights, random)
            }
            Self::Ratings { degree } => ratings(vertices, degree, random),
            Self::Planted { degree, weights } => planted(vertices, count(degree), weights, random),
            Self::Nearest { neighbours } => nearest(vertices, neighbours as usize, random),
            Self::Lattice { weights } => weighed(lattice(vertices), weights, random),
            Self::Assignment { geometric } => assignment(vertices, geometric, random),
            Self::Path { weights } => weighed((1..vertices).map(|v| (v - 1, v)), weights, random),
            Self::AlternatingPath => {
                return (1..vertices).map(|v| Edge::new(v - 1, v, u64::from(vertices + 1 - v % 2))).collect();
            }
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
        let law = |weights: &Weights| match weights {
            Weights::Ties => "weights 1 to 4".into(),
            _ => format!("{weights:?} weights").to_lowercase(),
        };
        match self {
            Self::Random { weights, .. } => write!(out, "random, {}", law(weights)),
            Self::Product { .. } => write!(out, "random, product weights"),
            Self::Geometric { .. } => write!(out, "geometric"),
            Self::Hubs { weights, .. } => write!(out, "hubs, {}", law(weights)),
            Self::Cliques { size, weights } => write!(out, "{size}-cliques, {}", law(weights)),
            Self::Stars { hubs, weights } => write!(out, "{hubs} stars, {}", law(weights)),
            Self::Ratings { .. } => write!(out, "ratings"),
            Self::Planted { weights, .. } => write!(out, "planted, {}", law(weights)),
            Self::Nearest { neighbours } => write!(out, "{neighbours} nearest neighbours"),
            Self::Lattice { weights } => write!(out, "lattice, {}", law(weights)),
            Self::Assignment { geometric: true } => write!(out, "assignment, distances"),
            Self::Assignment { geometric: false } => write!(out, "assignment, uniform weights"),
            Self::Path { weights } => write!(out, "path, {}", law(weights)),
            Self::AlternatingPath => write!(out, "alternating path, in order"),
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
    let side = (f64::from(vertices) * PI / f64::from(degree)).sqrt();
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

fn weighed(pairs: impl IntoIterator<Item = (u32, u32)>, weights: Weights, random: &mut Random) -> Vec<Edge> {
    pairs.into_iter().map(|(u, v)| Edge::new(u, v, weights.draw(random))).collect()
}

fn ratings(vertices: u32, degree: u32, random: &mut Random) -> Vec<Edge> {
    let bell = |_| (-2.0 * (1.0 - random.unit()).ln()).sqrt() * (TAU * random.unit()).cos();
    let mut ratings: Vec<f64> = (0..vertices).map(bell).collect();
    ratings.sort_by(f64::total_cmp);
    // Two ratings are within a small d of each other with probability d / sqrt(pi).
    let near = f64::from(degree) * PI.sqrt() / f64::from(vertices);
    let mut edges = Vec::new();
    for (u, own) in (0..).zip(&ratings) {
        let above = (u + 1..vertices).map(|v| (v, 1.0 - (ratings[v as usize] - own) / near));
        edges.extend(above.take_while(|pair| pair.1 > 0.0).map(|(v, fit)| Edge::new(u, v, millionths(fit))));
    }
    edges
}

fn planted(vertices: u32, count: usize, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let mut edges = random_graph(vertices, count.saturating_sub(vertices as usize / 2), weights, random);
    edges.retain(|edge| edge.u.get() / 2 != edge.v.get() / 2);
    edges.extend(weighed((0..vertices / 2).map(|pair| (2 * pair, 2 * pair + 1)), weights, random));
    edges
}

type Point = (f64, f64);

fn distance(a: Point, b: Point) -> f64 {
    f64::hypot(a.0 - b.0, a.1 - b.1)
}

fn nearest(vertices: u32, neighbours: usize, random: &mut Random) -> Vec<Edge> {
    // A unit cell holds as many points as are wanted, so the nearest nearly always lie in the nine around it.
    let side = (f64::from(vertices) / neighbours as f64).sqrt();
    let mut points: Vec<Point> =
        (0..vertices).map(|_| (side * random.unit(), side * random.unit())).collect();
    // In an order that snakes through the rows of cells, each point is near the next. Those make the matching.
    let along = |&(x, y): &Point| (y as u32, if y as u32 & 1 == 0 { x } else { -x });
    points.sort_by(|a, b| along(a).0.cmp(&along(b).0).then(along(a).1.total_cmp(&along(b).1)));
    let mut pairs: BTreeSet<_> = (0..vertices / 2).map(|pair| (2 * pair, 2 * pair + 1)).collect();
    let mut cells: HashMap<(i64, i64), Vec<u32>> = HashMap::new();
    (0..).zip(&points).for_each(|(v, &(x, y))| cells.entry((x as i64, y as i64)).or_default().push(v));
    let apart = |u: u32, v: u32| distance(points[u as usize], points[v as usize]);
    for (u, &(x, y)) in (0..).zip(&points) {
        let around = (0..9).filter_map(|cell| cells.get(&(x as i64 + cell % 3 - 1, y as i64 + cell / 3 - 1)));
        let mut others: Vec<_> = around.flatten().filter(|&&v| v != u).map(|&v| (apart(u, v), v)).collect();
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.extend(others.iter().take(neighbours).map(|&(_, v)| (u.min(v), u.max(v))));
    }
    pairs.into_iter().map(|(u, v)| Edge::new(u, v, 1 + (1e5 * apart(u, v)) as u64)).collect()
}

/// The rows have an even length, so an even number of vertices has a perfect matching.
fn lattice(vertices: u32) -> impl Iterator<Item = (u32, u32)> {
    let width = vertices.isqrt().next_multiple_of(2).max(2);
    let hops = move |u: u32| {
        [1, width, width + 1].into_iter().filter(move |&hop| hop == width || u % width < width - 1)
    };
    (0..vertices)
        .flat_map(move |u| hops(u).map(move |hop| (u, u + hop)))
        .filter(move |pair| pair.1 < vertices)
}

fn assignment(vertices: u32, geometric: bool, random: &mut Random) -> Vec<Edge> {
    let points: Vec<Point> = (0..vertices).map(|_| (random.unit(), random.unit())).collect();
    let pairs = (0..vertices / 2).flat_map(|u| (vertices / 2..vertices).map(move |v| (u, v)));
    let mut share = |u, v| {
        if geometric { distance(points[u as usize], points[v as usize]) / SQRT_2 } else { random.unit() }
    };
    pairs.map(|(u, v)| Edge::new(u, v, millionths(share(u, v)))).collect()
}
