//! The entropy engine and auto, on graphs large enough for draws, rebuilds and changes of engine.

mod auto;
mod exact;
mod stale;

use entromatch::{Config, Counters, Edge, Engine, Matcher, Rounding, sealed_arena};
use entromatch_tests::adversaries::Adversary;
use entromatch_tests::families::Family;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::check_proof;
use entromatch_tests::random::Random;

const ROUNDINGS: [Rounding; 2] = [Rounding::Sampled, Rounding::Bitwise];

fn entropy(vertices: u32, edges: &[Edge], rounding: Rounding) -> Config {
    Config::for_edges(vertices, edges).with_engine(Engine::Entropy).with_rounding(rounding)
}

fn check(matcher: &Matcher) {
    matcher.check_invariants();
    check_proof(matcher, &matcher.edges().collect::<Vec<_>>());
}

#[track_caller]
fn assert_served_all(counters: Counters) {
    let Counters { engine, direct_updates, fallbacks, rebuilds, .. } = counters;
    assert!((engine, direct_updates, fallbacks) == (Engine::Entropy, 0, 0) && rebuilds > 0, "{counters:?}");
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
        let run = delete_matched(&config, &edges, 1000);
        assert!((2..200).contains(&run.0.rebuilds) && run.0.sweeps >= run.0.rebuilds, "{:?}", run.0);
        assert_served_all(run.0);
        assert_eq!(run, delete_matched(&config, &edges, 1000));
        let other_seed = delete_matched(&config.with_seed(7), &edges, 1000);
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
            if epsilon >= 0.002 {
                assert_served_all(counters);
            } else {
                // It makes the first solve, and leaves the updates to the direct engine.
                assert!(counters.sweeps > 0 && counters.fallbacks == 0, "{counters:?}");
            }
        }
    }
}

#[test]
fn it_serves_hard_families_at_one_percent() {
    let families = [
        (400, Family::Geometric { degree: 60 }),
        (330, Family::Cliques { size: 45, weights: Weights::Unit }),
        (330, Family::Cliques { size: 45, weights: Weights::Uniform }),
        (240, Family::Triangular),
        (1000, Family::Hubs { degree: 10, weights: Weights::Wide }),
    ];
    for (vertices, family) in families {
        let edges = family.generate(vertices, &mut Random::new(4));
        let config = entropy(vertices, &edges, Rounding::Sampled).with_epsilon(0.01);
        assert_served_all(delete_matched(&config, &edges, edges.len() as u32 / 8).0);
    }
}

#[test]
fn it_serves_every_kind_of_update() {
    let edges = Family::Product { degree: 80 }.generate(200, &mut Random::new(5));
    for (adversary, maximal) in
        Adversary::ALL.into_iter().flat_map(|adversary| [(adversary, false), (adversary, true)])
    {
        let mut config = entropy(200, &edges, Rounding::Sampled).with_maximal(maximal);
        config.max_weight *= 4;
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut matcher = Matcher::new(&arena, &config, &adversary.initial(200, &edges)).unwrap();
        adversary.play(200, &edges, &mut matcher, &mut Random::new(6));
        check(&matcher);
        assert_served_all(matcher.counters());
    }
}

#[test]
fn a_renewal_before_x_has_lost_its_share_counts_as_an_escalation() {
    // `x` is a half on every edge of a triangle, so no matching comes near its bound. Nothing is deleted.
    let triangles = (0..90).step_by(3).flat_map(|v| [(v, v + 1), (v + 1, v + 2), (v, v + 2)]);
    let edges: Vec<_> = triangles.map(|(u, v)| Edge::new(u, v, 1000)).collect();
    let (counters, _) = delete_matched(&entropy(90, &edges, Rounding::Sampled), &edges, 90);
    assert_eq!((counters.rebuilds, counters.escalations, counters.engine), (1, 1, Engine::Entropy));
}

#[test]
fn a_new_epsilon_is_met_from_any_point_of_a_rebuild() {
    let edges = Family::Product { degree: 60 }.generate(100, &mut Random::new(7));
    for (steps, epsilon) in (0..60).zip([0.0, 0.01, 0.3].into_iter().cycle()) {
        let config = entropy(100, &edges, Rounding::Sampled)
            .with_epsilon([0.05, 0.0][steps / 3 % 2])
            .with_deferred(true);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        matcher.improve(3000 * steps as u64);
        matcher.set_epsilon(epsilon).unwrap();
        matcher.set_deferred(false);
        assert!(matcher.is_guaranteed());
        check(&matcher);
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
        let (budget, one_step) = (300, 16 * u64::from(VERTICES));
        for round in 0..1500 {
            // The first rebuild must end, so that the entropy engine gets the later updates.
            while round == 500 && !matcher.improve(budget).guaranteed {}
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
        let counters = matcher.counters();
        assert!(counters.entropy_updates > 20 && counters.fallbacks == 0, "seed {seed}: {counters:?}");
    }
}

#[test]
fn long_rows_are_priced_in_parts_while_the_bound_is_tight() {
    let edges = Family::Product { degree: 950 }.generate(1000, &mut Random::new(8));
    let config = entropy(1000, &edges, Rounding::Sampled);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
    for u in (0..1000).cycle().map(Into::into).take(120_000) {
        matcher.mate(u).inspect(|&v| matcher.delete(u, v).unwrap());
    }
    check(&matcher);
    let counters = matcher.counters();
    assert_served_all(counters);
    let work = counters.work / counters.entropy_updates;
    assert!(work < 560, "{work} units of work an update");
}

#[test]
fn any_update_may_come_in_the_middle_of_a_partial_pass() {
    [false, true].into_iter().for_each(update_during_partial_passes);
}

fn update_during_partial_passes(maximal: bool) {
    let mut random = Random::new(9);
    let edges = Family::Product { degree: 680 }.generate(700, &mut random);
    let config = entropy(700, &edges, Rounding::Sampled).with_maximal(maximal);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
    matcher.set_deferred(true);
    for round in 0..30_000 {
        let Edge { u, v, weight, .. } = edges[random.index(edges.len())];
        match (round % 16, matcher.mate(u), matcher.edge_weight(u, v)) {
            (0, _, None) => matcher.insert(u, v, weight).unwrap(),
            (0, ..) => matcher.set_weight(u, v, weight.div_ceil(2)).unwrap(),
            (_, Some(mate), _) => matcher.delete(u, mate).unwrap(),
            _ => {}
        }
        while !matcher.improve(2000).guaranteed && random.below(8) > 0 {}
        if round % 5000 == 4999 {
            check(&matcher);
        }
    }
    matcher.set_deferred(false);
    check(&matcher);
    assert_served_all(matcher.counters());
}
