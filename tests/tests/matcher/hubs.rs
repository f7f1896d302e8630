use std::collections::HashMap;

use entromatch::{BuildError, Bump, Config, Edge, Engine, Matcher, UpdateError};
use entromatch_tests::graphs::Weights;
use entromatch_tests::model::check_proof;
use entromatch_tests::random::Random;

use crate::arena_for;

/// The first `hubs` vertices, each joined to every later one.
fn stars(vertices: u32, hubs: u32, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let pairs = (0..hubs).flat_map(|hub| (hub + 1..vertices).map(move |v| (hub, v)));
    pairs.map(|(hub, v)| Edge::new(hub, v, weights.draw(random))).collect()
}

#[test]
fn hubs_grow_and_shrink_in_a_full_table() {
    for (seed, weights) in (0..).zip(Weights::ALL) {
        let mut random = Random::new(seed);
        let (vertices, hubs) = (4600, 1 + seed as u32 % 2);
        let mut edges = stars(vertices, hubs, weights, &mut random);
        let config = Config::new(vertices, edges.len() as u32, weights.heaviest()).with_maximal(seed > 1);
        let config = config.with_epsilon([0.05, 0.0][seed as usize % 2]);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        // Each edge in turn moves to the next hub, so that whole trees of segments are dissolved and grown.
        for round in 0..3 {
            random.shuffle(&mut edges);
            for index in 0..edges.len() {
                let Edge { u, v, .. } = edges[index];
                matcher.set_weight(v, u, weights.draw(&mut random)).unwrap();
                matcher.delete(u, v).unwrap();
                assert_eq!(matcher.delete(v, u), Err(UpdateError::MissingEdge { u: v, v: u }));
                let moved = Edge::new(u.get() + hubs, v.get(), weights.draw(&mut random));
                let fits = moved.u != v && matcher.edge_weight(moved.u, v).is_none();
                edges[index] = if fits { moved } else { Edge::new(u.get(), v.get(), moved.weight) };
                matcher.insert(edges[index].u, v, moved.weight).unwrap();
                if index % 2003 == round {
                    matcher.check_invariants();
                    check_proof(&matcher, &edges);
                }
            }
        }
        let held: HashMap<_, _> = matcher.edges().map(|edge| ((edge.u, edge.v), edge.weight)).collect();
        assert!(edges.iter().all(|edge| held[&(edge.u.min(edge.v), edge.u.max(edge.v))] == edge.weight));
        if config.epsilon > 0.0 {
            matcher.solve_by_scaling();
            check_proof(&matcher, &edges);
        }
        (0..vertices).for_each(|v| matcher.remove_vertex(v.into()).unwrap());
        matcher.check_invariants();
        assert_eq!((matcher.edge_count(), matcher.upper_bound()), (0, 0));
    }
}

fn work_per_deletion(vertices: u32, weights: Weights, epsilon: f64) -> u64 {
    let edges = stars(vertices, 3, weights, &mut Random::new(1));
    let config = Config::for_edges(vertices, &edges).with_epsilon(epsilon).with_engine(Engine::Direct);
    let arena = arena_for(&config);
    let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
    matcher.check_invariants();
    while matcher.edge_count() > 0 {
        for hub in (0..3).map(Into::into) {
            matcher.mate(hub).inspect(|&mate| matcher.delete(hub, mate).unwrap());
        }
    }
    matcher.counters().work / edges.len() as u64
}

#[test]
fn the_work_of_an_update_does_not_follow_a_hubs_degree() {
    for (weights, epsilon) in
        [(Weights::Uniform, 0.05), (Weights::Wide, 0.05), (Weights::Uniform, 0.0), (Weights::Unit, 0.0)]
    {
        let [small, large] = [5000, 40_000].map(|vertices| work_per_deletion(vertices, weights, epsilon));
        assert!(large < 2 * small, "{weights:?}, {epsilon}: {small} and {large}");
    }
}

#[test]
fn a_repeated_edge_is_found_between_hubs_and_among_many_copies() {
    let mut between_hubs = stars(40_000, 2, Weights::Unit, &mut Random::new(1));
    between_hubs.push(Edge::new(1, 0, 1));
    let copies = vec![Edge::new(0, 1, 1); 70_000];
    for (vertices, edges, index) in
        [(40_000, &between_hubs, between_hubs.len() - 1), (2, &copies, 1), (90_000, &copies, 1)]
    {
        let arena = Bump::new();
        let refusal = Matcher::new(&arena, &Config::for_edges(vertices, edges), edges).unwrap_err();
        assert!(
            matches!(refusal, BuildError::Edge { index: at, cause: UpdateError::RepeatedEdge { .. } } if at == index)
        );
    }
}
