//! Drives the bit-by-bit rounder through deletions and insertions, and checks its promise.

use entromatch::rounding::{Entry, Rounder, RounderConfig};
use entromatch::{Rounding, sealed_arena};

use crate::graph::{Graph, MAX_EDGES, MAX_WEIGHT, VERTICES};
use crate::stack::PeakStack;

const EPSILON: f64 = 0.1;
/// Every edge's x. It is feasible while no degree reaches 48, which takes three times the mean.
const VALUE: f64 = 1.0 / 48.0;

pub fn check_rounder() {
    let mut graph = Graph::random();
    let config = RounderConfig::new(VERTICES, MAX_EDGES, MAX_WEIGHT.into())
        .with_epsilon(EPSILON)
        .with_rounding(Rounding::Bitwise);
    let arena_bytes = config.arena_bytes().unwrap();
    let arena = sealed_arena(arena_bytes).unwrap();
    let entries: heapless::Vec<Entry, { MAX_EDGES as usize }> =
        graph.edges.iter().map(|edge| Entry::new(edge.u.get(), edge.v.get(), edge.weight, VALUE)).collect();
    let (mut build, mut update) = (PeakStack::default(), PeakStack::default());
    let mut rounder = build.watch(|| Rounder::new(&arena, &config, &entries)).unwrap();
    for _ in 0..400 {
        let pair = rounder.pairs().nth(graph.below(rounder.pair_count()) as usize).unwrap();
        graph.edges.swap_remove(graph.position(pair.u, pair.v).unwrap());
        update.watch(|| rounder.set(pair.u, pair.v, 0, 0.0)).unwrap();
        check(&rounder, &graph);
        let edge = graph.add_random();
        update.watch(|| rounder.set(edge.u, edge.v, edge.weight, VALUE)).unwrap();
        check(&rounder, &graph);
    }
    let counters = rounder.counters();
    assert!(
        counters.repairs > 1 && counters.subgraph_edges < MAX_EDGES / 2,
        "the sparsifier was not at work"
    );
    defmt::println!(
        "rounder-bitwise: arena={} object={} build_stack={} update_stack={}",
        arena_bytes,
        size_of::<Rounder<'_>>(),
        build.bytes,
        update.bytes
    );
}

fn check(rounder: &Rounder<'_>, graph: &Graph) {
    let (mut total, mut weight, mut pairs) = (0, 0, 0);
    for edge in &graph.edges {
        total += edge.weight;
        if rounder.mate(edge.u) == Some(edge.v) {
            assert!(rounder.mate(edge.v) == Some(edge.u));
            (weight, pairs) = (weight + edge.weight, pairs + 1);
        }
    }
    assert!(weight == rounder.weight() && pairs == rounder.pair_count());
    assert!(weight as f64 >= (1.0 - EPSILON) * VALUE * total as f64);
}
