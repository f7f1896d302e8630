use entromatch::{Config, Engine, Matcher};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::check_proof;
use entromatch_tests::random::Random;

use crate::arena_for;

#[test]
fn a_change_of_weight_that_epsilon_allows_for_changes_no_pair() {
    for (seed, degree) in [(0, 3), (1, 8), (2, 60)] {
        let mut random = Random::new(seed);
        let mut edges = random_graph(501, 250 * degree, Weights::Uniform, &mut random);
        edges.iter_mut().for_each(|edge| edge.weight += 1000);
        let config = Config::new(501, edges.len() as u32, 2_000_000)
            .with_engine(Engine::Direct)
            .with_maximal(seed == 1);
        let arena = arena_for(&config);
        // A fine first solve leaves blossoms, and room in the gap.
        let mut matcher = Matcher::new(&arena, &config.with_epsilon(0.0), &edges).unwrap();
        matcher.set_epsilon(0.05).unwrap();
        matcher.drain_changes().for_each(drop);
        for change in [-1, 2, -500, 700] {
            for edge in &mut edges {
                edge.weight = edge.weight.checked_add_signed(change).unwrap();
                matcher.set_weight(edge.u, edge.v, edge.weight).unwrap();
            }
            assert_eq!(matcher.drain_changes().count(), 0, "seed {seed}, change {change}");
            matcher.check_invariants();
            check_proof(&matcher, &edges);
        }
    }
}
