//! The entropy engine and auto, on graphs large enough for draws, rebuilds and changes of engine.

use entromatch::{Config, Counters, Edge, Engine, Matcher, Rounding, sealed_arena};
use entromatch_tests::families::Family;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::check_proof;
use entromatch_tests::random::Random;

const ROUNDINGS: [Rounding; 2] = [Rounding::Sampled, Rounding::Bitwise];

fn entropy(vertices: u32, edges: &[Edge], rounding: Rounding) -> Config {
    Config::for_edges(vertices, edges).with_engine(Engine::Entropy).with_rounding(rounding)
}

fn check(matcher: &Matcher) {
    check_proof(matcher, &matcher.edges().collect::<Vec<_>>());
}

/// Deletes matched edges until `left` edges remain. Returns the counters and the weight after each round.
fn delete_matched(config: &Config, edges: &[Edge], left: u32) -> (Counters, Vec<u64>) {
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, config, edges).unwrap();
    let mut weights = Vec::new();
    while matcher.edge_count() > left {
        for u in (0..config.vertices).map(Into::into) {
            if let Some(v) = matcher.mate(u) {
                matcher.delete(u, v).unwrap();
                assert!(matcher.is_guaranteed());
            }
        }
        weights.push(matcher.weight());
        if weights.len() % 4 == 1 {
            check(&matcher);
        }
    }
    (matcher.counters(), weights)
}

#[test]
fn rebuilds_are_few_and_a_seed_repeats_its_run() {
    for rounding in ROUNDINGS {
        let edges = random_graph(200, 10_000, Weights::Uniform, &mut Random::new(1));
        let config = entropy(200, &edges, rounding).with_epsilon(0.1);
        let run = delete_matched(&config, &edges, 5000);
        assert!((2..200).contains(&run.0.rebuilds) && run.0.sweeps >= run.0.rebuilds, "{:?}", run.0);
        assert_eq!(run, delete_matched(&config, &edges, 5000));
        let other_seed = delete_matched(&config.with_seed(7), &edges, 5000);
        assert_eq!(run == other_seed, rounding == Rounding::Bitwise);
    }
}

#[test]
fn every_epsilon_is_reached_where_odd_sets_decide_the_bound() {
    let mut edges = Vec::new();
    for base in (0..100).step_by(5) {
        edges.extend((0..5).flat_map(|i| (0..i).map(move |j| Edge::new(base + i, base + j, 1000))));
    }
    for rounding in ROUNDINGS {
        for epsilon in [0.0, 1e-9, 0.003, 0.05, 0.999] {
            let (counters, _) =
                delete_matched(&entropy(100, &edges, rounding).with_epsilon(epsilon), &edges, 0);
            assert!(counters.sweeps > 0, "{rounding:?} at {epsilon}");
        }
    }
}

#[test]
fn a_rebuild_resumes_between_updates_and_keeps_to_its_budget() {
    const VERTICES: u32 = 120;
    for seed in 0..16 {
        let mut random = Random::new(seed);
        let weights = Weights::ALL[seed as usize % 4];
        let mut spare = random_graph(VERTICES, if seed < 8 { 5000 } else { 500 }, weights, &mut random);
        let config = entropy(VERTICES, &spare, ROUNDINGS[seed as usize / 4 % 2]).with_deferred(true);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut matcher = Matcher::new(&arena, &config, &spare.split_off(100)).unwrap();
        let (budget, one_step) = (300, 9 * u64::from(VERTICES));
        for round in 0..1500 {
            let progress = matcher.improve(budget);
            assert!(progress.work <= budget + one_step, "seed {seed}: {progress:?}");
            let victim =
                matcher.pairs().nth(random.index(60)).filter(|_| progress.guaranteed || round % 8 == 0);
            if let Some(edge) = victim {
                matcher.delete(edge.u, edge.v).unwrap();
                spare.push(edge);
            }
            if round % 8 == 4 && !spare.is_empty() {
                let edge = spare.swap_remove(random.index(spare.len()));
                matcher.insert(edge.u, edge.v, edge.weight).unwrap();
            }
            if round % 23 == 0 {
                check(&matcher);
            }
        }
        assert!((0..100_000).any(|_| matcher.improve(budget).guaranteed), "seed {seed}");
        check(&matcher);
        assert!(matcher.counters().rebuilds > 0, "seed {seed}");
    }
}

#[test]
fn auto_takes_entropy_tables_only_on_dense_graphs_and_within_80_bytes_an_edge() {
    let bytes = |vertices, edges, engine| {
        Config::new(vertices, edges, 1000).with_engine(engine).arena_bytes().unwrap()
    };
    assert_eq!(bytes(100_000, 1_000_000, Engine::Auto), bytes(100_000, 1_000_000, Engine::Direct));
    assert_eq!(bytes(2000, 500_000, Engine::Auto), bytes(2000, 500_000, Engine::Entropy));
    for edges in (60_000..500_000).step_by(10_000) {
        assert!(bytes(1000, edges, Engine::Auto) <= 80 * edges as usize, "{edges} edges");
    }
}

#[test]
fn auto_stays_direct_where_searches_are_short() {
    let edges = random_graph(400, 60_000, Weights::Unit, &mut Random::new(2));
    let config = Config::for_edges(400, &edges);
    assert_eq!(
        delete_matched(&config, &edges, 50_000),
        delete_matched(&config.with_engine(Engine::Direct), &edges, 50_000)
    );
}

#[test]
fn auto_tries_the_entropy_engine_where_searches_are_long_and_pays_little_for_it() {
    let edges = Family::Product { degree: 300 }.generate(400, &mut Random::new(3));
    let config = Config::for_edges(400, &edges).with_epsilon(0.002);
    let (auto, _) = delete_matched(&config, &edges, 30_000);
    let (direct, _) = delete_matched(&config.with_engine(Engine::Direct), &edges, 30_000);
    assert!(auto.rebuilds > 0 && direct.rebuilds == 0, "{auto:?}");
    assert!(2 * auto.work <= 3 * direct.work, "{auto:?} against {direct:?}");
}
