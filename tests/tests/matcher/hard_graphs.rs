use entromatch::{Config, Edge, Engine, MAX_WEIGHT, Matcher};
use entromatch_tests::adversaries::Adversary;
use entromatch_tests::families::Family;
use entromatch_tests::graphs::{Weights, onion, ramp, random_graph, triangular};
use entromatch_tests::model::{Model, Operation, check_proof};
use entromatch_tests::random::Random;

use crate::{arena_for, with_each_engine};

/// Deletes matched edges until none is left, and returns every weight on the way.
fn delete_matched_edges(config: &Config, edges: &[Edge]) -> Vec<u64> {
    let arena = arena_for(config);
    let mut matcher = Matcher::new(&arena, config, edges).unwrap();
    let mut weights = Vec::new();
    while matcher.edge_count() > 0 {
        for v in (0..config.vertices).map(Into::into) {
            let Some(mate) = matcher.mate(v) else { continue };
            matcher.delete(v, mate).unwrap();
            assert!(matcher.is_guaranteed());
            weights.push(matcher.weight());
            if weights.len() % 199 == 0 {
                check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
            }
        }
    }
    assert_eq!(matcher.upper_bound(), 0);
    weights
}

#[test]
fn an_adaptive_adversary_never_breaks_the_proof() {
    let mut graphs = vec![(301, onion(301)), (400, ramp(400)), (100, triangular(100))];
    graphs.extend(Weights::ALL.map(|weights| (101, random_graph(101, 2500, weights, &mut Random::new(5)))));
    for (vertices, edges) in graphs {
        for epsilon in [0.0, 0.05] {
            for config in with_each_engine(Config::for_edges(vertices, &edges).with_epsilon(epsilon)) {
                println!("{config:?}");
                assert_eq!(delete_matched_edges(&config, &edges).len(), edges.len());
            }
        }
    }
}

#[test]
fn the_same_seed_gives_the_same_run() {
    let edges = random_graph(80, 2000, Weights::Uniform, &mut Random::new(2));
    for config in with_each_engine(Config::for_edges(80, &edges).with_seed(9)) {
        assert_eq!(delete_matched_edges(&config, &edges), delete_matched_edges(&config, &edges));
    }
}

#[test]
fn the_entropy_engine_really_runs_on_a_small_sparse_graph() {
    let edges = random_graph(12, 18, Weights::Uniform, &mut Random::new(4));
    let config = Config::for_edges(12, &edges).with_engine(Engine::Entropy);
    let arena = arena_for(&config);
    let counters = Matcher::new(&arena, &config, &edges).unwrap().counters();
    assert!(counters.rebuilds > 0 && counters.sweeps > 0, "{counters:?}");
}

#[test]
fn blossoms_nest_thousands_deep_on_a_small_stack() {
    let deep = || {
        let edges = onion(4001);
        let config = Config::for_edges(4001, &edges).with_epsilon(0.0);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        let (mut parent, mut dual) = (vec![0; 8002], vec![0; 8002]);
        let parents = matcher.certificate(&mut parent, &mut dual).unwrap().parent();
        let depth = std::iter::successors(Some(0), |&node| parents.get(node as usize).copied()).count();
        assert!(depth > 1000, "only {depth} deep");
        check_proof(&matcher, &edges);
        matcher.delete(edges[0].u, edges[0].v).unwrap();
        check_proof(&matcher, &edges[1..]);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(deep).unwrap().join().unwrap();
}

#[test]
fn weights_at_the_limit_mix_with_weights_of_one() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let epsilon = [0.0, 1e-15, 0.05, 0.999_999][seed as usize % 4];
        for config in with_each_engine(Config::new(9, 36, MAX_WEIGHT).with_epsilon(epsilon)) {
            println!("seed {seed}: {config:?}");
            let arena = arena_for(&config);
            let mut model = Model::new(&arena, &config, &[]);
            for _ in 0..60 {
                let mut operation = model.random_update(Weights::Ties, &mut random);
                if let Operation::Insert(edge) | Operation::SetWeight(edge) = &mut operation {
                    edge.weight = [edge.weight, MAX_WEIGHT + 1 - edge.weight][random.index(2)];
                }
                model.apply(operation);
            }
        }
    }
}

#[test]
fn rows_grow_and_shrink_in_a_full_table() {
    // Each vertex in turn becomes the hub of all edges, so that rows move and the pool is repacked often.
    let star =
        |hub: u32| (0..70).filter(move |&v| v != hub).map(move |v| Edge::new(hub, v, u64::from(1 + v % 7)));
    let config = Config::new(70, 69, 7);
    let arena = arena_for(&config);
    let mut model = Model::new(&arena, &config, &star(0).collect::<Vec<_>>());
    for hub in 1..12 {
        for (old, new) in star(hub - 1).zip(star(hub)) {
            model.apply(Operation::Delete(old.u, old.v));
            model.apply(Operation::Insert(new));
        }
        assert_eq!(model.matcher.edges_at(hub.into()).count(), 69);
    }
}

#[test]
fn a_window_over_a_grid_of_equal_weights_stays_cheap() {
    for (side, maximal) in [(200, true), (181, false), (300, false)] {
        let mut random = Random::new(side.into());
        let right = (0..side * side).filter(|v| v % side + 1 < side).map(|v| (v, v + 1));
        let mut ends: Vec<_> = right.chain((0..side * (side - 1)).map(|v| (v, v + side))).collect();
        ends.sort_unstable();
        let edges: Vec<_> = ends.iter().map(|&(u, v)| Edge::new(u, v, 1000)).collect();
        let mut config = Config::for_edges(side * side, &edges).with_maximal(maximal);
        config.max_weight *= 256;
        let arena = arena_for(&config);
        let mut matcher =
            Matcher::new(&arena, &config, &Adversary::Window.initial(side * side, &edges)).unwrap();
        Adversary::Window.play(side * side, &edges, &mut matcher, &mut random);
        matcher.check_invariants();
        check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
        let work = matcher.counters().work / (2 * edges.len() as u64);
        assert!(work < 14, "side {side}: {work} units of work an update");
    }
}

#[test]
fn no_update_solves_a_graph_of_product_weights_afresh() {
    for seed in 0..3 {
        let edges = Family::Product { degree: 400 }.generate(500, &mut Random::new(seed));
        let config = Config::for_edges(500, &edges).with_engine(Engine::Direct);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        for u in (0..500).cycle().map(Into::into).take(80_000) {
            let (Some(v), before) = (matcher.mate(u), matcher.counters().work) else { continue };
            matcher.delete(u, v).unwrap();
            let work = (matcher.counters().work - before) / edges.len() as u64;
            assert!(work < 12, "seed {seed}: {work} units of work an edge");
        }
    }
}

#[test]
fn a_window_over_a_complete_graph_in_order_changes_few_pairs() {
    for (vertices, maximal) in [(700, false), (800, true)] {
        let mut random = Random::new(vertices.into());
        let mut scores: Vec<_> = (0..vertices).map(|_| 1 + random.below(1000)).collect();
        scores.sort_unstable();
        let edge = |u: u32, v: u32| Edge::new(u, v, scores[u as usize] * scores[v as usize]);
        let edges: Vec<_> = (0..vertices).flat_map(|v| (0..v).map(move |u| edge(u, v))).collect();
        let config = Config::for_edges(vertices, &edges).with_maximal(maximal).with_engine(Engine::Direct);
        let arena = arena_for(&config);
        let half = edges.len() / 2;
        let mut matcher = Matcher::new(&arena, &config, &edges[..half]).unwrap();
        let mut changes = 0;
        for (index, old) in edges.iter().enumerate() {
            let new = edges[(index + half) % edges.len()];
            matcher.delete(old.u, old.v).unwrap();
            matcher.insert(new.u, new.v, new.weight).unwrap();
            changes += matcher.drain_changes().count();
            if index % 80_000 == 0 {
                matcher.check_invariants();
                check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
            }
        }
        assert!(4 * changes < edges.len(), "{vertices} vertices: {changes} changes");
    }
}

/// Short searches pack a time and a place into one number, up to a weight at which the scale changes.
#[test]
fn weights_at_every_power_of_two_keep_their_proof() {
    for bits in 28..=53 {
        let (mut random, most) = (Random::new(bits), (1u64 << bits) - bits % 2);
        let mut edges = random_graph(40, 400, Weights::Unit, &mut random);
        edges
            .iter_mut()
            .for_each(|edge| edge.weight = most - random.below(most) / (1 + 100 * random.below(2)));
        let config = Config::new(40, 1000, most).with_epsilon([0.05, 0.001, 0.0][bits as usize % 3]);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        while let Some(pair) = { matcher.pairs().next() } {
            matcher.delete(pair.u, pair.v).unwrap();
            matcher.check_invariants();
            check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
        }
    }
}

/// On a large graph, vertices wait outside the ledger for their turn, through any updates and pauses.
#[test]
fn searches_that_are_loaded_ahead_survive_updates() {
    for (seed, deferred) in [(1, false), (2, true)] {
        let mut random = Random::new(seed);
        let edges = random_graph(30_000, 60_000, Weights::Uniform, &mut random);
        let config = Config::for_edges(30_000, &edges).with_deferred(deferred);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        matcher.improve(u64::MAX);
        for step in 0..20_000 {
            let v = (random.below(30_000) as u32).into();
            match matcher.mate(v) {
                Some(mate) if step % 2 == 0 => matcher.delete(v, mate).unwrap(),
                Some(mate) => matcher.set_weight(v, mate, 1 + random.below(1000)).unwrap(),
                None => matcher.remove_vertex(v).unwrap(),
            }
            matcher.improve(random.below(100));
            if step % 5000 == 4999 {
                matcher.check_invariants();
            }
        }
        matcher.improve(u64::MAX);
        check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
    }
}

#[test]
fn ties_in_long_rows_keep_an_exact_solve_short() {
    for vertices in [600, 1000, 1400] {
        let edges = Family::Triangular.generate(vertices, &mut Random::new(vertices.into()));
        let config = Config::for_edges(vertices, &edges).with_epsilon(0.0);
        let arena = arena_for(&config);
        let matcher = Matcher::new(&arena, &config, &edges).unwrap();
        assert_eq!(matcher.pair_count(), vertices / 2);
        let work = matcher.counters().work / edges.len() as u64;
        assert!(work < 20, "{vertices} vertices: {work} units of work an edge");
    }
}

/// Players with few different scores make a complete graph in which nearly every edge is tied with thousands.
#[test]
fn ties_between_trees_keep_a_direct_exact_solve_short() {
    for (vertices, scores, is_sorted) in [(400, 6, true), (501, 11, true), (500, 8, false), (300, 3, false)] {
        let mut random = Random::new(vertices.into());
        let mut players: Vec<_> =
            (0..vertices).map(|_| (random.below(scores) + random.below(scores), random.below(3))).collect();
        if is_sorted {
            players.sort_by_key(|player| player.0);
        }
        let edge = &|u: u32, v: u32| {
            let (a, b) = (players[u as usize], players[v as usize]);
            Edge::new(u, v, 1 + 10 * a.0.abs_diff(b.0).pow(2) + u64::from(a.1 > 0 && a.1 == b.1))
        };
        let edges: Vec<_> = (0..vertices).flat_map(|u| (0..u).map(move |v| edge(u, v))).collect();
        let config = Config::for_edges(vertices, &edges).with_epsilon(0.0).with_engine(Engine::Direct);
        let arena = arena_for(&config);
        let matcher = Matcher::new(&arena, &config, &edges).unwrap();
        check_proof(&matcher, &edges);
        let work = matcher.counters().work / edges.len() as u64;
        assert!(work < 190, "{vertices} vertices: {work} units of work an edge");
    }
}
