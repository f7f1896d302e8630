use entromatch::{Config, sealed_arena};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::{ENGINES, Model, OBJECTIVES, Operation};
use entromatch_tests::random::Random;

const EPSILONS: [f64; 5] = [0.0, 1e-6, 0.01, 0.05, 0.3];

/// Plays seeded updates on every engine, with `between` called after each.
fn play(
    seeds: std::ops::Range<u64>,
    most_vertices: u64,
    updates: usize,
    between: fn(&mut Model, &mut Random),
) {
    for seed in seeds {
        let mut random = Random::new(seed);
        let (engine, rounding) = ENGINES[random.index(ENGINES.len())];
        let (weights, epsilon) = (Weights::ALL[random.index(4)], EPSILONS[random.index(5)]);
        let vertices = 2 + random.below(most_vertices - 1) as u32;
        let max_edges = 1 + random.below(u64::from(vertices) * 5) as u32;
        println!("seed {seed}: {engine:?} {rounding:?} {weights:?}, epsilon {epsilon}, {vertices} vertices");
        let edges = random_graph(vertices, random.index(max_edges as usize + 1), weights, &mut random);
        let config = Config::new(vertices, max_edges, weights.heaviest())
            .with_epsilon(epsilon)
            .with_engine(engine)
            .with_rounding(rounding)
            .with_maximal(seed % 3 == 0)
            .with_objective(OBJECTIVES[seed as usize % 4])
            .with_seed(seed);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut model = Model::new(&arena, &config, &edges);
        for _ in 0..updates {
            model.apply(model.random_update(weights, &mut random));
            between(&mut model, &mut random);
        }
    }
}

#[test]
fn small_graphs_agree_with_brute_force() {
    play(0..1200, 11, 40, |_, _| {});
}

#[test]
fn larger_graphs_keep_a_valid_proof() {
    play(2000..2150, 90, 120, |_, _| {});
}

#[test]
fn updates_may_arrive_in_the_middle_of_deferred_work() {
    play(3000..3300, 40, 60, |model, random| match random.below(24) {
        0 => model.apply(Operation::SetDeferred(false)),
        1 => model.apply(Operation::SetEpsilon(EPSILONS[random.index(5)])),
        2..8 => model.apply(Operation::SetDeferred(true)),
        8..12 => model.apply(Operation::PlantForest),
        _ => model.apply(Operation::Improve(random.below(60))),
    });
}
