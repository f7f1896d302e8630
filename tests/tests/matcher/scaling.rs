use entromatch::{Config, Edge, Engine, Matcher};
use entromatch_tests::graphs::{Weights, onion, ramp, random_graph, triangular};
use entromatch_tests::model::{ENGINES, Model, Operation, check_proof};
use entromatch_tests::random::Random;

use crate::arena_for;

type Family = fn(u32) -> Vec<Edge>;

#[test]
fn scaling_alone_reaches_the_guarantee_and_updates_go_on_from_it() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let (weights, epsilon) = (Weights::ALL[random.index(4)], [0.9, 0.3, 0.1, 0.02][random.index(4)]);
        let (engine, rounding) = ENGINES[random.index(ENGINES.len())];
        let vertices = 2 + random.below(if seed % 6 == 0 { 60 } else { 10 }) as u32;
        let edges = random_graph(vertices, random.index(3 * vertices as usize), weights, &mut random);
        let config = Config::new(vertices, 4 * vertices, weights.heaviest());
        let config = config.with_epsilon(epsilon).with_engine(engine).with_rounding(rounding);
        println!("seed {seed}: {config:?}");
        let arena = arena_for(&config);
        let mut model = Model::new(&arena, &config, &edges);
        let before = model.matcher.counters();
        model.apply(Operation::SolveByScaling);
        let after = model.matcher.counters();
        assert_eq!(
            (after.searches, after.rebuilds),
            (before.searches, before.rebuilds),
            "an engine had to help"
        );
        for _ in 0..10 {
            model.apply(model.random_update(weights, &mut random));
        }
    }
}

/// The work of scaling, for each edge and each binary digit of the heaviest weight.
fn work_per_edge_and_scale(vertices: u32, edges: &[Edge]) -> u64 {
    let config = Config::for_edges(vertices, edges).with_epsilon(0.2).with_engine(Engine::Direct);
    let arena = arena_for(&config);
    let mut matcher = Matcher::new(&arena, &config.with_deferred(true), edges).unwrap();
    matcher.solve_by_scaling();
    check_proof(&matcher, edges);
    assert_eq!(matcher.counters().searches, 0);
    matcher.counters().work / edges.len() as u64 / u64::from(config.max_weight.ilog2() + 1)
}

#[test]
fn the_work_of_scaling_is_near_linear_on_hard_graphs() {
    let families: [(Family, u32, u32); 3] = [(onion, 501, 8001), (ramp, 500, 8000), (triangular, 100, 400)];
    for (family, small, large) in families {
        let [at_small, at_large] =
            [small, large].map(|vertices| work_per_edge_and_scale(vertices, &family(vertices)));
        assert!(2 * at_large <= 3 * at_small, "{at_small} at {small} vertices, {at_large} at {large}");
    }
}

#[test]
fn scaling_leaves_a_tiny_epsilon_to_the_engines() {
    let edges = random_graph(11, 30, Weights::Uniform, &mut Random::new(1));
    let config = Config::for_edges(11, &edges).with_epsilon(0.0);
    let arena = arena_for(&config);
    let mut model = Model::new(&arena, &config, &edges);
    model.apply(Operation::SolveByScaling);
    assert_eq!(model.matcher.weight(), model.matcher.upper_bound());
}
