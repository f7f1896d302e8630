//! Edges that the entropy engine has deleted and a row still holds. No call may see them.

use entromatch::{Config, Edge, Engine, Matcher, UpdateError, sealed_arena};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::{Model, Operation, check_proof};
use entromatch_tests::random::Random;

use crate::{ROUNDINGS, assert_served_all};

/// With room for so many edges, however few there are, arcs go stale.
fn dense(vertices: u32, max_weight: u64) -> Config {
    Config::new(vertices, 128 * vertices, max_weight).with_engine(Engine::Entropy)
}

fn check(matcher: &Matcher, live: &[Edge]) {
    matcher.check_invariants();
    check_proof(matcher, live);
    assert_eq!([matcher.edges().count(), matcher.edge_count() as usize], [live.len(); 2]);
    assert_served_all(matcher.counters());
}

#[test]
fn every_operation_agrees_with_the_model_after_recent_deletions() {
    let mut served = 0;
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let (vertices, weights) = (10 + random.below(40) as u32, Weights::ALL[random.index(4)]);
        println!("seed {seed}: {weights:?}, {vertices} vertices");
        let edges = random_graph(vertices, (vertices * vertices / 3) as usize, weights, random);
        let config = dense(vertices, weights.heaviest()).with_rounding(ROUNDINGS[random.index(2)]);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let (mut model, mut deleted) = (Model::new(&arena, &config, &edges), vec![edges[0]]);
        for _ in 0..250 {
            let Edge { u, v, .. } = deleted[deleted.len() - 1 - random.index(deleted.len().min(20))];
            let recent = Edge::new(v.get(), u.get(), weights.draw(random));
            let operation = match random.below(128) {
                0 => Operation::SetEpsilon([0.0, 0.01, 0.05, 0.3][random.index(4)]),
                1 if seed % 4 == 0 => Operation::SolveByScaling,
                2..6 => Operation::SetDeferred(random.below(2) == 0),
                6..16 => Operation::Improve(random.below(2000)),
                16..28 => Operation::Insert(recent),
                28..34 => Operation::SetWeight(recent),
                34..40 => Operation::Delete(v, u),
                40 => Operation::RemoveVertex(u),
                41..80 => Operation::Delete(u, model.matcher.mate(u).unwrap_or(v)),
                _ => model.random_update(weights, random),
            };
            if let Operation::Delete(u, v) = operation {
                deleted.push(Edge::new(u.get(), v.get(), 0));
            }
            model.apply(operation);
        }
        served += model.matcher.counters().entropy_updates;
    }
    assert!(served > 5000, "{served}");
}

#[test]
fn a_graph_stays_full_while_its_edges_are_replaced() {
    let (random, config) = (&mut Random::new(1), dense(300, Weights::Uniform.heaviest()));
    let mut live = random_graph(300, 44_000, Weights::Uniform, random);
    let mut spare = live.split_off(config.max_edges as usize);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &live).unwrap();
    for round in 1..=200_000 {
        let (leaving, coming) = (random.index(live.len()), random.index(spare.len()));
        let (old, new) = (live[leaving], spare[coming]);
        matcher.delete(old.u, old.v).unwrap();
        matcher.insert(new.u, new.v, new.weight).unwrap();
        assert_eq!(matcher.insert(old.u, old.v, 1), Err(UpdateError::Full { capacity: config.max_edges }));
        (live[leaving], spare[coming]) = (new, old);
        if round % 50_000 == 0 {
            check(&matcher, &live);
        }
    }
}

#[test]
fn the_rows_of_hubs_are_purged_too() {
    const VERTICES: u32 = 4300;
    let random = &mut Random::new(2);
    let spokes = (0..3).flat_map(|hub| (3..VERTICES).map(move |v| (hub, v)));
    let mut live: Vec<_> = spokes.map(|(hub, v)| Edge::new(hub, v, 1 + random.below(1000))).collect();
    let config = dense(VERTICES, 1000);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &live).unwrap();
    while !live.is_empty() {
        let Edge { u, v, .. } = live.swap_remove(random.index(live.len()));
        matcher.delete(u, v).unwrap();
        assert_eq!(matcher.delete(v, u), Err(UpdateError::MissingEdge { u: v, v: u }));
        if live.len() % 2000 == 0 {
            check(&matcher, &live);
        }
    }
}

#[test]
fn a_matched_deletion_leaves_the_rows_unread() {
    let edges = random_graph(1000, 400_000, Weights::Unit, &mut Random::new(3));
    let config = Config::for_edges(1000, &edges).with_engine(Engine::Entropy);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
    matcher.set_deferred(true);
    let (pairs, before) = (matcher.pairs().collect::<Vec<_>>(), matcher.counters().work);
    pairs.iter().for_each(|pair| matcher.delete(pair.u, pair.v).unwrap());
    let work = (matcher.counters().work - before) / pairs.len() as u64;
    assert!(work < 10, "{work} units of work a deletion, where finding both arcs takes about 100");
}
