//! The fractional matcher against brute force, after every update.

use entromatch::fractional::{FractionalMatcher, MatchingPolytope};
use entromatch::framework::{self, Decremental};
use entromatch::separation::Separator;
use entromatch::{Bump, Config, Edge, UpdateError, sealed_arena};
use entromatch_tests::brute::optimum;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::polytope::{Entry, gauge};
use entromatch_tests::random::Random;

use crate::cliques;

fn entries(matcher: &FractionalMatcher<'_>) -> Vec<Entry> {
    matcher.support().map(|(edge, x)| (edge.u, edge.v, x)).collect()
}

/// Checks value and bound against the optimum `best` of the live `edges`.
fn check_value(matcher: &FractionalMatcher<'_>, edges: &[Edge], best: u64, seed: u64) {
    let x = |edge: &Edge| matcher.x(edge.v, edge.u).unwrap();
    assert_eq!(edges.iter().filter(|edge| x(edge) > 0.0).count(), matcher.support().count(), "seed {seed}");
    let value: f64 = edges.iter().map(|edge| edge.weight as f64 * x(edge)).sum();
    assert!((value - matcher.value()).abs() <= 1e-9 * value, "seed {seed}: {value} {}", matcher.value());
    assert!(value <= best as f64 * (1.0 + 1e-12) && best <= matcher.upper_bound(), "seed {seed}");
    let promised = (1.0 - matcher.config().epsilon) * matcher.upper_bound() as f64;
    assert!(value >= promised * (1.0 - 1e-12), "seed {seed}: {value} of {}", matcher.upper_bound());
}

fn check(matcher: &FractionalMatcher<'_>, edges: &[Edge], seed: u64) {
    let vertices = matcher.config().vertices;
    assert!(gauge(vertices, &entries(matcher)) <= 1.0 + 1e-12, "seed {seed}");
    check_value(matcher, edges, optimum(vertices, edges), seed);
}

#[test]
fn is_feasible_and_near_the_optimum_after_every_deletion() {
    let (mut rebuilds, mut blends) = (0, 0);
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let vertices = 2 + random.below(11) as u32;
        let count = random.index(3 * vertices as usize);
        let mut edges = random_graph(vertices, count, Weights::ALL[random.index(4)], &mut random);
        let config =
            Config::for_edges(vertices, &edges).with_epsilon([0.5, 0.1, 0.05, 0.02][random.index(4)]);
        let arena = sealed_arena(FractionalMatcher::arena_bytes(&config).unwrap()).unwrap();
        let mut matcher = FractionalMatcher::new(&arena, &config, &edges).unwrap();
        check(&matcher, &edges, seed);
        while !edges.is_empty() {
            let mass = |edge: &Edge| edge.weight as f64 * matcher.x(edge.u, edge.v).unwrap();
            if seed % 2 == 0 {
                edges.sort_by(|a, b| mass(a).total_cmp(&mass(b)));
            }
            let edge = edges.pop().unwrap();
            matcher.delete(edge.u, edge.v).unwrap();
            check(&matcher, &edges, seed);
        }
        rebuilds += matcher.counters().rebuilds;
        blends += matcher.counters().blends;
    }
    assert!(50 * blends < rebuilds, "the last resort served {blends} of {rebuilds} rebuilds");
}

#[test]
fn follows_insertions_weight_changes_and_vertex_removals() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let (vertices, weights) = (3 + random.below(8) as u32, Weights::ALL[random.index(4)]);
        let epsilon = [0.0, 1e-4, 0.003, 0.05, 0.3, 0.99][random.index(6)];
        let config = Config::new(vertices, 45, weights.heaviest()).with_epsilon(epsilon);
        let arena = sealed_arena(FractionalMatcher::arena_bytes(&config).unwrap()).unwrap();
        let mut matcher = FractionalMatcher::new(&arena, &config, &[]).unwrap();
        let mut edges: Vec<Edge> = Vec::new();
        for _ in 0..60 {
            let Edge { u, v, weight, .. } = random_graph(vertices, 1, weights, &mut random)[0];
            let index = edges.iter().position(|e| (e.u, e.v) == (u, v) || (e.u, e.v) == (v, u));
            match (random.below(30), index) {
                (0..3, _) => {
                    edges.retain(|edge| edge.u != v && edge.v != v);
                    matcher.remove_vertex(v).unwrap();
                }
                (_, None) => {
                    edges.push(Edge::new(u.get(), v.get(), weight));
                    matcher.insert(u, v, weight).unwrap();
                }
                (3..15, Some(index)) => {
                    edges[index].weight = weight;
                    matcher.set_weight(u, v, weight).unwrap();
                }
                (_, Some(index)) => {
                    edges.swap_remove(index);
                    matcher.delete(u, v).unwrap();
                }
            }
            check(&matcher, &edges, seed);
        }
    }
}

#[test]
fn odd_cliques_stay_at_or_under_the_integral_optimum() {
    // Without odd sets the first would reach 3/2 of the optimum, and the second 25/21.
    for (size, link, best) in [(3, None, 200 * 10), (5, Some(2), 200 * 20 + 100 * 2), (5, Some(10), 5000)] {
        let (vertices, edges) = (200 * size, cliques(200, size, 10, link));
        let config = Config::for_edges(vertices, &edges);
        let arena = Bump::new();
        let matcher = FractionalMatcher::new(&arena, &config, &edges).unwrap();
        check_value(&matcher, &edges, best, size.into());
        let mut separator = Separator::new(&arena, vertices, edges.len() as u32).unwrap();
        assert_eq!(separator.check(entries(&matcher), 0.0), Ok(None));
        assert_eq!(matcher.counters().blends, 0);
        assert!(matcher.support().count() > vertices as usize * 9 / 10);
    }
}

#[test]
fn bipartite_graphs_skip_the_odd_sets() {
    let mut edges = random_graph(60, 600, Weights::Uniform, &mut Random::new(1));
    edges.retain(|edge| (edge.u.get() + edge.v.get()) % 2 == 1);
    let arena = Bump::new();
    let mut matcher = FractionalMatcher::new(&arena, &Config::for_edges(60, &edges), &edges).unwrap();
    edges.iter().for_each(|edge| matcher.delete(edge.u, edge.v).unwrap());
    assert!(matcher.counters().rebuilds > 10);
    assert_eq!((matcher.counters().separations, matcher.value(), matcher.upper_bound()), (0, 0.0, 0));
}

#[test]
fn a_refused_update_changes_nothing() {
    let edges = cliques(1, 3, 5, None);
    let arena = Bump::new();
    let config = Config::new(4, 3, 9);
    let mut matcher = FractionalMatcher::new(&arena, &config, &edges).unwrap();
    let before = (entries(&matcher), matcher.value(), matcher.counters());
    let [a, b, c, unknown] = [0, 1, 3, 4].map(Into::into);
    assert!(matches!(matcher.insert(a, c, 1), Err(UpdateError::Full { .. })));
    assert!(matches!(matcher.delete(a, c), Err(UpdateError::MissingEdge { .. })));
    assert!(matches!(matcher.set_weight(a, b, 0), Err(UpdateError::ZeroWeight { .. })));
    assert!(matches!(matcher.set_weight(a, b, 10), Err(UpdateError::WeightTooLarge { .. })));
    assert!(matches!(matcher.remove_vertex(unknown), Err(UpdateError::UnknownVertex { .. })));
    assert_eq!(matcher.x(a, unknown), None);
    assert_eq!((entries(&matcher), matcher.value(), matcher.counters()), before);
    for epsilon in [-0.1, 1.0, f64::NAN] {
        assert!(FractionalMatcher::new(&arena, &config.with_epsilon(epsilon), &edges).is_err());
    }
    assert!(FractionalMatcher::new(&sealed_arena(64).unwrap(), &Config::new(999, 3, 9), &edges).is_err());
    fn is_send(_: impl Send) {}
    is_send(matcher);
}

#[test]
fn the_polytope_is_an_instance_of_the_framework() {
    let edges = random_graph(10, 30, Weights::Ties, &mut Random::new(2));
    let arena = Bump::new();
    let build = |scale: f64| {
        let polytope = MatchingPolytope::new(&arena, &Config::for_edges(10, &edges), &edges).unwrap();
        let weights = edges.iter().map(|edge| scale * edge.weight as f64);
        Decremental::new(&arena, &framework::Config::new(30), weights, polytope)
    };
    assert_eq!(build(2.0).err(), Some(framework::BuildError::BadBound));
    let mut lazy = build(1.0).unwrap();
    for deleted in 0..30 {
        assert_eq!(lazy.delete(deleted), Ok(framework::Status::Guaranteed));
        let x: Vec<Entry> = edges.iter().zip(lazy.x()).map(|(edge, &x)| (edge.u, edge.v, x)).collect();
        assert!(gauge(10, &x) <= 1.0 + 1e-12);
        assert!(lazy.value() >= 0.95 * optimum(10, &edges[deleted as usize + 1..]) as f64);
    }
}
