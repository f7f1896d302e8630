use entromatch::objective::Objective;
use entromatch::{BuildError, Bump, Config, Edge, Matcher, VerifyError, verify};
use entromatch_tests::model::check_proof;

use crate::{arena_for, with_each_engine};

#[test]
fn equal_ratings_are_paired_at_no_cost() {
    let ratings = [1500u64, 1500, 1700, 1710];
    let cost = |u: u32, v: u32| Edge::new(u, v, ratings[u as usize].abs_diff(ratings[v as usize]));
    let edges: Vec<_> = (0..4).flat_map(|u| (0..u).map(move |v| cost(u, v))).collect();
    for config in with_each_engine(Config::for_edges(4, &edges).with_objective(Objective::MinCost)) {
        let arena = arena_for(&config);
        let matcher = Matcher::new(&arena, &config, &edges).unwrap();
        assert_eq!((matcher.pair_count(), matcher.weight(), matcher.upper_bound()), (2, 10, 10));
    }
}

#[test]
fn the_last_pair_is_made_whatever_it_costs_at_the_weight_limit() {
    for vertices in [2, 4, 129, 2000] {
        for objective in [Objective::MinCost, Objective::MostPairs] {
            // A path whose only perfect matching takes all the worst edges.
            let limit = objective.max_weight(vertices);
            let weight = |v: u32| if (v % 2 == 1) == (objective == Objective::MinCost) { limit } else { 0 };
            let edges: Vec<_> = (1..vertices / 2 * 2).map(|v| Edge::new(v - 1, v, weight(v))).collect();
            let config = Config::new(vertices, vertices, limit).with_objective(objective);
            let arena = arena_for(&config);
            let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
            assert_eq!(
                (matcher.pair_count(), matcher.weight()),
                (vertices / 2, u64::from(vertices / 2) * weight(1))
            );
            check_proof(&matcher, &edges);
            matcher.delete(edges[0].u, edges[0].v).unwrap();
            check_proof(&matcher, &edges[1..]);
            let refusal = Config::new(vertices, 1, limit + 1).with_objective(objective).arena_bytes();
            assert_eq!(refusal, Err(BuildError::WeightLimit { max_weight: limit + 1, limit }));
        }
    }
}

#[test]
fn a_proof_under_an_objective_fits_no_other_answer() {
    let edges = [Edge::new(0, 1, 2), Edge::new(2, 3, 2), Edge::new(0, 2, 1), Edge::new(1, 3, 4)];
    let (arena, config) = (Bump::new(), Config::for_edges(4, &edges).with_objective(Objective::MinCost));
    let (mut parent, mut dual) = ([0; 8], [0; 8]);
    let proof = Matcher::new(&arena, &config, &edges).unwrap().certificate(&mut parent, &mut dual).unwrap();
    let check = |proof, pairs: &[(u32, u32)]| {
        let pairs = pairs.iter().map(|&(u, v)| (u.into(), v.into()));
        verify(proof, edges, pairs, &arena).map(|verdict| verdict.weight)
    };
    assert_eq!(check(proof, &[(0, 1), (2, 3)]), Ok(4));
    assert_eq!(check(proof, &[(0, 2), (1, 3)]), Err(VerifyError::NotOptimal));
    assert_eq!(check(proof, &[(0, 2)]), Err(VerifyError::NotOptimal));
    assert!(check(proof.with_objective(Objective::MostPairs, 4), &[(0, 1), (2, 3)]).is_err());
    let narrow = proof.with_objective(Objective::MinCost, 3);
    assert!(matches!(check(narrow, &[(0, 1), (2, 3)]), Err(VerifyError::WeightTooLarge { .. })));
    assert_eq!(
        check(proof.with_objective(Objective::MinCost, u64::MAX), &[]),
        Err(VerifyError::BoundTooLarge)
    );
}

#[test]
fn no_pair_is_left_lying_after_the_first_solve_and_with_maximal_ever() {
    let edges: Vec<_> = (0..20).map(|pair| Edge::new(2 * pair, 2 * pair + 1, 7)).collect();
    for config in with_each_engine(Config::for_edges(40, &edges).with_epsilon(0.3)) {
        let arena = Bump::new();
        assert_eq!(Matcher::new(&arena, &config, &edges).unwrap().pair_count(), 20);
        let mut matcher = Matcher::new(&arena, &config.with_maximal(true), &edges).unwrap();
        for edge in &edges {
            matcher.delete(edge.u, edge.v).unwrap();
            matcher.insert(edge.u, edge.v, 1).unwrap();
            assert_eq!(matcher.pair_count(), 20);
        }
    }
}
