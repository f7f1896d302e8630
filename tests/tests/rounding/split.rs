//! `degree-split` on the shapes that break simpler walks.

use entromatch::Edge;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;
use entromatch_tests::rounding::checks::check_split;

fn single(pairs: impl IntoIterator<Item = (u32, u32)>) -> Vec<(Edge, bool)> {
    pairs.into_iter().map(|(u, v)| (Edge::new(u, v, 1), false)).collect()
}

#[test]
fn every_multigraph_on_five_vertices() {
    let pairs = single((0..5).flat_map(|v| (0..v).map(move |u| (u, v))));
    for code in 0..3u32.pow(10) {
        let copies = (0..).map(|digit| code / 3u32.pow(digit) % 3);
        let present = pairs.iter().zip(copies).filter(|&(_, copies)| copies > 0);
        check_split(5, &present.map(|(&(edge, _), copies)| (edge, copies == 2)).collect::<Vec<_>>());
    }
}

#[test]
fn triangles_apart_and_around_one_vertex() {
    for count in 1..30 {
        let apart = (0..count).flat_map(|i| [(3 * i, 3 * i + 1), (3 * i + 1, 3 * i + 2), (3 * i + 2, 3 * i)]);
        check_split(3 * count, &single(apart));
        let windmill = (1..=count).flat_map(|i| [(0, 2 * i), (2 * i, 2 * i + 1), (2 * i + 1, 0)]);
        check_split(2 * count + 2, &single(windmill.clone()));
        check_split(2 * count + 2, &single(windmill.chain([(0, 1)])));
    }
}

#[test]
fn a_long_odd_cycle_needs_no_deep_stack() {
    let len = 200_001;
    check_split(len, &single((0..len).map(|v| (v, (v + 1) % len))));
}

#[test]
fn random_multigraphs() {
    for seed in 0..300 {
        println!("seed {seed}");
        let random = &mut Random::new(seed);
        let edges = random_graph(60, 2 * seed as usize, Weights::Unit, random);
        check_split(60, &edges.into_iter().map(|edge| (edge, random.below(4) == 0)).collect::<Vec<_>>());
    }
}
