use entromatch::{Config, Edge, Matcher};
use entromatch_tests::graphs::{Weights, onion, random_graph, triangular};
use entromatch_tests::model::check_proof;
use entromatch_tests::random::Random;

use crate::{arena_for, with_each_engine};

/// `Matcher::improve` documents this, plus a logarithm that only a balanced forest of idle sets can reach.
const WORK_PER_VERTEX: u64 = 8;

/// Calls `improve` until the guarantee holds, and returns the number of calls.
fn improve_in_steps(matcher: &mut Matcher, budget: u64) -> u64 {
    let vertices = matcher.config().vertices;
    let degree = (0..vertices).map(|v| matcher.edges_at(v.into()).count()).max().unwrap() as u64;
    let edges: Vec<Edge> = matcher.edges().collect();
    let mut calls = 0u64;
    while !matcher.is_guaranteed() {
        let before = matcher.counters().work;
        let progress = matcher.improve(budget);
        assert_eq!(progress.work, matcher.counters().work - before);
        assert!(progress.work <= budget + degree + WORK_PER_VERTEX * u64::from(vertices), "{progress:?}");
        calls += 1;
        assert!(calls < 10_000_000, "no end in sight");
        if calls.is_power_of_two() || progress.guaranteed {
            check_proof(matcher, &edges);
        }
    }
    calls
}

#[test]
fn each_call_keeps_to_its_budget_and_enough_calls_reach_the_guarantee() {
    let mut random = Random::new(7);
    let graphs = [
        (120, random_graph(120, 5000, Weights::Uniform, &mut random)),
        (121, random_graph(121, 3000, Weights::Unit, &mut random)),
        (300, random_graph(300, 900, Weights::Ties, &mut random)),
        (201, onion(201)),
        (120, triangular(120)),
    ];
    for (vertices, edges) in graphs {
        for (epsilon, budget) in [(0.05, 1), (0.01, 300), (0.0, 40)] {
            let config = Config::for_edges(vertices, &edges).with_epsilon(epsilon).with_deferred(true);
            for config in with_each_engine(config) {
                println!("{config:?}");
                let arena = arena_for(&config);
                let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
                assert!(improve_in_steps(&mut matcher, budget) > 1, "construction must leave the work");
                for _ in 0..3 {
                    let searches = matcher.counters().searches;
                    for pair in matcher.pairs().collect::<Vec<_>>() {
                        matcher.delete(pair.u, pair.v).unwrap();
                    }
                    assert_eq!(matcher.counters().searches, searches, "updates must leave the work");
                    improve_in_steps(&mut matcher, budget);
                }
            }
        }
    }
}

#[test]
fn a_budget_of_zero_does_nothing_and_leaving_deferred_mode_does_all() {
    let edges = random_graph(50, 200, Weights::Uniform, &mut Random::new(3));
    for config in with_each_engine(Config::for_edges(50, &edges).with_deferred(true)) {
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        let progress = matcher.improve(0);
        assert_eq!((progress.work, progress.guaranteed), (0, false));
        matcher.set_deferred(false);
        assert!(matcher.is_guaranteed());
        check_proof(&matcher, &edges);
    }
}
