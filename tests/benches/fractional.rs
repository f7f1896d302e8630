//! A fractional matching at epsilon 0.05, and the test of its odd sets, beside an exact integral solve.

use std::time::Instant;

use entromatch::fractional::FractionalMatcher;
use entromatch::separation::Separator;
use entromatch::{Bump, Config, Edge, Matcher};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

/// Points in a square, each joined to about `degree` near ones, the nearer the heavier. Odd sets abound.
fn geometric(vertices: u32, degree: f64, random: &mut Random) -> Vec<Edge> {
    let radius = (degree / f64::from(vertices) / std::f64::consts::PI).sqrt();
    let points: Vec<_> = (0..vertices).map(|v| (v, random.unit(), random.unit())).collect();
    let pairs = points.iter().flat_map(|a| points[..a.0 as usize].iter().map(move |b| (a, b)));
    let near = pairs.filter(|(a, b)| (a.1 - b.1).abs() < radius).filter_map(|(a, b)| {
        let nearness = 1.0 - (a.1 - b.1).hypot(a.2 - b.2) / radius;
        (nearness > 0.0).then(|| Edge::new(a.0, b.0, 1 + (1e6 * nearness) as u64))
    });
    near.collect()
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn compare(name: &str, vertices: u32, edges: &[Edge]) {
    let (arena, config) = (Bump::new(), Config::for_edges(vertices, edges));
    let (exact, exact_seconds) = timed(|| Matcher::new(&arena, &config.with_epsilon(0.0), edges));
    let (fractional, seconds) = timed(|| FractionalMatcher::new(&arena, &config, edges));
    let (best, fractional) = (exact.expect("a valid graph").weight(), fractional.expect("a valid graph"));
    let share = fractional.value() / best as f64;
    assert!((0.95..=1.0).contains(&share) && fractional.upper_bound() >= best);

    let mut separator = Separator::new(&arena, vertices, edges.len() as u32).expect("memory");
    let x = fractional.support().map(|(edge, x)| (edge.u, edge.v, x));
    let (verdict, check_seconds) = timed(|| separator.check(x, 1e-9));
    assert_eq!(verdict, Ok(None));
    println!(
        "{name:18}{:7} edges {seconds:6.3} s ={:6.1} exact solves, {share:.3} of the optimum, \
         checked in {check_seconds:.3} s, {:?}",
        edges.len(),
        seconds / exact_seconds,
        fractional.counters()
    );
}

fn main() {
    let mut random = Random::new(1);
    compare("dense, uniform", 1000, &random_graph(1000, 250_000, Weights::Uniform, &mut random));
    compare("sparse, uniform", 20_000, &random_graph(20_000, 80_000, Weights::Uniform, &mut random));
    let mut bipartite = random_graph(20_000, 160_000, Weights::Uniform, &mut random);
    bipartite.retain(|edge| (edge.u.get() + edge.v.get()) % 2 == 1);
    compare("geometric", 20_000, &geometric(20_000, 8.0, &mut random));
    compare("sparse, bipartite", 20_000, &bipartite);
}
