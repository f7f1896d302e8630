use entromatch::{Config, Edge, Engine, Matcher};
use entromatch_tests::families::Family;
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

/// Returns the most work that one update took, of many that each meet a search which has been left running.
fn interrupt_searches(matcher: &mut Matcher, updates: u32, budget: u64, random: &mut Random) -> u64 {
    let (vertices, heaviest) = (matcher.config().vertices.into(), matcher.config().max_weight);
    let mut most = 0;
    for step in 0..updates {
        if step % 8 == 0 {
            if step % 24 == 0 {
                matcher.plant_forest();
            }
            matcher.improve(random.below(budget));
        }
        let [u, other] = [(); 2].map(|()| (random.below(vertices) as u32).into());
        let neighbours: Vec<_> = matcher.edges_at(u).map(|edge| edge.v).collect();
        let neighbour = neighbours.get(random.below(neighbours.len() as u64 + 1) as usize).copied();
        let (before, weight) = (matcher.counters().work, 1 + random.below(heaviest));
        // An insertion may be refused, as of an edge that is there.
        match (random.below(4), matcher.mate(u).filter(|_| step % 2 == 0).or(neighbour)) {
            (0, Some(v)) => matcher.delete(u, v).unwrap(),
            (1, Some(v)) => matcher.set_weight(u, v, weight).unwrap(),
            _ => _ = matcher.insert(u, other, weight),
        }
        most = most.max(matcher.counters().work - before);
        if vertices < 100 {
            matcher.check_invariants();
        }
    }
    matcher.improve(u64::MAX);
    matcher.check_invariants();
    check_proof(matcher, &matcher.edges().collect::<Vec<_>>());
    most
}

#[test]
fn an_update_leaves_the_end_of_a_paused_search_to_improve() {
    for (seed, vertices, epsilon) in [(0, 20_000, 0.0), (1, 10_000, 0.01), (2, 30_000, 0.05)] {
        let mut random = Random::new(seed);
        // A bipartite graph has no blossom to break, and the few edges that come here close none that is large.
        let edges = Family::Ramp.generate(vertices, &mut random);
        let config = Config::for_edges(vertices, &edges).with_epsilon(epsilon).with_deferred(true);
        for config in with_each_engine(config) {
            let arena = arena_for(&config);
            let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
            let most = interrupt_searches(&mut matcher, 100, 4000, &mut random);
            assert!(most < 300, "{most} units of work for {config:?}");
        }
    }
}

#[test]
fn searches_among_blossoms_survive_being_cut_anywhere() {
    for seed in 0..600 {
        println!("seed {seed}");
        let mut random = Random::new(seed);
        let (vertices, weights) = (15 + 2 * random.below(30) as u32, [Weights::Uniform, Weights::Ties]);
        let edges = match seed % 3 {
            2 => onion(vertices),
            kind => random_graph(vertices, 3 * vertices as usize, weights[kind as usize], &mut random),
        };
        let config = Config::for_edges(vertices, &edges).with_epsilon([0.0, 0.01][seed as usize % 2]);
        let config = config.with_deferred(true).with_maximal(seed % 5 == 0);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        matcher.improve(u64::MAX);
        interrupt_searches(&mut matcher, 200, 25 * u64::from(vertices), &mut random);
    }
}
