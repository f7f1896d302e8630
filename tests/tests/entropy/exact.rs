//! Exact solves of dense graphs, against the certificate checker and the direct engine.

use entromatch::objective::Objective;
use entromatch::{Config, Counters, Edge, Engine, Matcher, sealed_arena};
use entromatch_tests::families::Family;
use entromatch_tests::graphs::Weights;
use entromatch_tests::random::Random;

use crate::check;

const OBJECTIVES: [Objective; 3] = [Objective::MaxWeight, Objective::MostPairs, Objective::MinCost];

fn matrix(rows: u32, columns: u32, mut weight: impl FnMut(u64, u64) -> Option<u64>) -> (u32, Vec<Edge>) {
    let cells = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
    let edges =
        cells.filter_map(|(i, j)| Some(Edge::new(i, rows + j, weight(u64::from(i) + 1, u64::from(j) + 1)?)));
    (rows + columns, edges.collect())
}

fn ratings(players: u32, random: &mut Random) -> (u32, Vec<Edge>) {
    let ratings: Vec<u64> = (0..players).map(|_| random.index(40) as u64).collect();
    let pairs = (0..players).flat_map(|u| (0..u).map(move |v| (u, v)));
    (
        players,
        pairs.map(|(u, v)| Edge::new(u, v, 1 + ratings[u as usize].abs_diff(ratings[v as usize]))).collect(),
    )
}

fn exact(vertices: u32, edges: &[Edge], objective: Objective) -> Config {
    Config::for_edges(vertices, edges).with_epsilon(0.0).with_objective(objective)
}

fn solve(config: &Config, edges: &[Edge]) -> ((u32, u64), Counters) {
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let matcher = Matcher::new(&arena, config, edges).unwrap();
    check(&matcher);
    let pairs = if config.objective == Objective::MaxWeight { 0 } else { matcher.pair_count() };
    ((pairs, matcher.weight()), matcher.counters())
}

#[test]
fn square_oblong_odd_and_unmatchable_graphs_are_solved_without_a_fallback() {
    let random = &mut Random::new(1);
    let graphs = [
        matrix(70, 70, |i, j| Some(i * j)),
        matrix(50, 90, |i, j| Some(i * j)),
        matrix(71, 70, |i, j| Some((i * j) << 36)),
        matrix(70, 70, |i, j| (i > 30 || j <= 20).then(|| 1 + (3 * i).abs_diff(2 * j).pow(2))),
        matrix(70, 70, |i, j| Some(if (i + 2 * j) % 5 == 0 { 1 << 40 } else { i * j })),
        ratings(120, random),
        ratings(121, random),
        (151, Family::Product { degree: 120 }.generate(151, random)),
        (200, Family::Cliques { size: 49, weights: Weights::Ties }.generate(200, random)),
    ];
    for (index, (vertices, edges)) in graphs.iter().enumerate() {
        for objective in OBJECTIVES {
            let config = exact(*vertices, edges, objective);
            let (best, counters) = solve(&config.with_engine(Engine::Entropy), edges);
            assert_eq!(best, solve(&config.with_engine(Engine::Direct), edges).0, "{index} {objective:?}");
            assert!(counters.sweeps > 0 && counters.fallbacks == 0, "{index} {objective:?}: {counters:?}");
        }
    }
}

#[test]
fn auto_sweeps_where_all_want_the_same_partners_and_nowhere_else() {
    let (vertices, products) = matrix(300, 300, |i, j| Some(i * j));
    let random = &mut Random::new(2);
    let (_, uniform) = matrix(300, 300, |_, _| Some(Weights::Uniform.draw(random)));
    for objective in OBJECTIVES {
        let config = exact(vertices, &products, objective);
        let (auto, direct) =
            (solve(&config, &products), solve(&config.with_engine(Engine::Direct), &products));
        assert_eq!(auto.0, direct.0);
        assert!(auto.1.sweeps > 0 && auto.1.fallbacks == 0, "{auto:?}");
        assert!(
            objective != Objective::MinCost || 2 * auto.1.work < direct.1.work,
            "{auto:?} against {direct:?}"
        );
        assert_eq!(solve(&exact(vertices, &uniform, objective), &uniform).1.sweeps, 0);
    }
}

#[test]
fn a_graph_that_arrives_as_one_batch_gets_the_same_start() {
    let (vertices, edges) = matrix(300, 300, |i, j| Some(i * j));
    let config = exact(vertices, &edges, Objective::MinCost).with_deferred(true);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &[]).unwrap();
    edges.iter().for_each(|edge| matcher.insert(edge.u, edge.v, edge.weight).unwrap());
    while !matcher.improve(1 << 15).guaranteed {}
    check(&matcher);
    // The least sum of products pairs the factors in opposite orders.
    assert_eq!(matcher.weight(), (1..=300).map(|i| i * (301 - i)).sum::<u64>());
    assert!(matcher.counters().sweeps > 0);
}

#[test]
fn a_solve_keeps_to_its_budget_and_takes_updates_at_every_stage() {
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let (vertices, mut edges) =
            if seed % 2 == 0 { matrix(40, 44, |i, j| Some(i * j)) } else { ratings(83, random) };
        let config = exact(vertices, &edges, OBJECTIVES[seed as usize % 3]).with_maximal(seed % 4 < 2);
        let deferred = config.with_engine(Engine::Entropy).with_deferred(true);
        let arena = sealed_arena(deferred.arena_bytes().unwrap()).unwrap();
        let mut matcher = Matcher::new(&arena, &deferred, &edges).unwrap();
        let (budget, one_step) = (500, 16 * u64::from(vertices));
        for round in 0.. {
            let progress = matcher.improve(budget);
            assert!(progress.work <= budget + one_step, "seed {seed}: {progress:?}");
            matcher.check_invariants();
            if progress.guaranteed {
                break;
            } else if config.objective == Objective::MaxWeight && round % 16 == 0 {
                check(&matcher);
            }
            let index = random.index(edges.len());
            let Edge { u, v, .. } = edges[index];
            let weight = 1 + random.index(config.max_weight as usize) as u64;
            match round % 16 {
                3 if round < 1000 => matcher.set_weight(u, v, weight).unwrap(),
                9 if round < 1000 => {
                    matcher.delete(u, v).and_then(|()| matcher.insert(u, v, weight)).unwrap()
                }
                _ => continue,
            }
            edges[index].weight = weight;
        }
        check(&matcher);
        assert_eq!(matcher.weight(), solve(&config.with_engine(Engine::Direct), &edges).0.1, "seed {seed}");
    }
}
