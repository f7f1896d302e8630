use entromatch::{Config, Edge, Engine, Matcher};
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

#[test]
fn every_deferred_update_costs_no_more_than_its_own_rows_and_the_blossoms_that_it_breaks() {
    // A sweep of the pool passes 16 slots for each that is taken, and a step through blossoms may be one of 256 more.
    let allowance = |degrees: usize| 40 * degrees as u64 + 1100;
    for (seed, vertices, count) in [(0, 4000, 12_000), (1, 300, 20_000), (2, 9000, 9000)] {
        let mut random = Random::new(seed);
        let mut edges = random_graph(vertices, 2 * count, Weights::Uniform, &mut random);
        if seed == 2 {
            edges.retain(|edge| edge.u.get() > 0 && edge.v.get() > 0);
            edges.extend((1..vertices).map(|v| Edge::new(0, v, Weights::Uniform.draw(&mut random))));
            random.shuffle(&mut edges);
        }
        let half = edges.len() / 2;
        let config =
            Config::new(vertices, half as u32, Weights::Uniform.heaviest()).with_engine(Engine::Direct);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges[..half]).unwrap();
        matcher.set_deferred(true);
        for step in 0..2 * edges.len() {
            let (old, new) = (edges[step % edges.len()], edges[(step + half) % edges.len()]);
            for (call, Edge { u, v, weight, .. }) in [old, new, new].into_iter().enumerate() {
                let (degrees, before) =
                    (matcher.edges_at(u).count() + matcher.edges_at(v).count(), matcher.counters().work);
                match call {
                    0 => matcher.delete(u, v),
                    1 => matcher.insert(u, v, weight),
                    _ => matcher.set_weight(u, v, weight.div_ceil(2)),
                }
                .unwrap();
                let work = matcher.counters().work - before;
                assert!(
                    (2..=allowance(degrees)).contains(&work),
                    "seed {seed}, step {step}: {work} for {degrees}"
                );
            }
            if step % 64 == 0 {
                matcher.improve(u64::MAX);
            }
        }
        matcher.check_invariants();
    }
}
