//! The one-shot solve against closed forms, enumeration and the Frank-Wolfe method.

use entromatch::fractional::{EntropyConfig, EntropyError, EntropySolution, EntropyStatus, solve_entropy};
use entromatch::separation::Separator;
use entromatch::{BuildError, Bump, Edge, UpdateError, sealed_arena};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::polytope::{Entry, gauge};
use entromatch_tests::random::Random;

use crate::cliques;

fn entries(edges: &[Edge], x: &[f64]) -> Vec<Entry> {
    edges.iter().zip(x).map(|(edge, &x)| (edge.u, edge.v, x)).collect()
}

fn objective(edges: &[Edge], x: &[f64], mu: f64, gamma: f64) -> f64 {
    let masses = edges.iter().zip(x).map(|(edge, x)| edge.weight as f64 * x).filter(|&mass| mass > 0.0);
    masses.map(|mass| mass * (1.0 + mu * (gamma / mass).ln())).sum()
}

/// Every matching of the graph, as a list of edge indices.
fn matchings(edges: &[Edge]) -> Vec<Vec<usize>> {
    let mut all = vec![(0u32, Vec::new())];
    for (index, edge) in edges.iter().enumerate() {
        let ends = (1 << edge.u.get()) | (1 << edge.v.get());
        let open = all.iter().filter(|(used, _)| used & ends == 0);
        let grown: Vec<_> = open.map(|(used, list)| (used | ends, [&list[..], &[index]].concat())).collect();
        all.extend(grown);
    }
    all.into_iter().map(|(_, list)| list).collect()
}

/// The objective of a near-optimal mixture of matchings, found without duals or odd sets.
fn frank_wolfe(edges: &[Edge], mu: f64, gamma: f64) -> f64 {
    let all = matchings(edges);
    let mut x = vec![1.0 / edges.len() as f64; edges.len()];
    for step in 0..1500 {
        let slope =
            |(e, x): (&Edge, &f64)| e.weight as f64 * (1.0 + mu * (gamma / e.weight as f64 / x).ln() - mu);
        let slopes: Vec<f64> = edges.iter().zip(&x).map(slope).collect();
        let gains = all.iter().map(|list| (list.iter().map(|&index| slopes[index]).sum::<f64>(), list));
        let best = gains.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1;
        let share = 2.0 / f64::from(step + 3);
        x.iter_mut().for_each(|x| *x *= 1.0 - share);
        best.iter().for_each(|&index| x[index] += share);
    }
    objective(edges, &x, mu, gamma)
}

fn solve<'a>(arena: &'a Bump, config: &EntropyConfig, edges: &[Edge]) -> EntropySolution<'a> {
    let solution = solve_entropy(arena, config, edges).unwrap();
    let recomputed = objective(edges, solution.x, config.mu, solution.gamma);
    assert!((solution.objective - recomputed).abs() <= 1e-9 * recomputed.abs());
    assert!(solution.objective <= solution.objective_bound && solution.sweeps <= config.max_sweeps.into());
    assert_eq!(solution.status == EntropyStatus::Converged, solution.gap <= config.accuracy);
    solution
}

#[test]
fn converges_inside_the_polytope_and_bounds_every_mixture() {
    let mut unconverged = 0;
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let vertices = 2 + random.below(11) as u32;
        let count = 1 + random.index(3 * vertices as usize);
        let edges = random_graph(vertices, count, Weights::ALL[random.index(4)], &mut random);
        let mu = [1.0, 0.2, 0.05, 0.01][random.index(4)];
        let config = EntropyConfig::new(vertices, mu).with_accuracy([0.05, 0.01, 0.002][random.index(3)]);
        let arena = sealed_arena(config.arena_bytes(edges.len()).unwrap()).unwrap();
        let solution = solve(&arena, &config, &edges);
        unconverged += u32::from(solution.status != EntropyStatus::Converged);
        assert!(gauge(vertices, &entries(&edges, solution.x)) <= 1.0, "seed {seed}");
        if vertices <= 8 && seed % 4 == 0 {
            let reference = frank_wolfe(&edges, mu, solution.gamma);
            assert!(reference <= solution.objective_bound, "seed {seed}");
            assert!(reference >= 0.99 * solution.objective, "seed {seed}");
        }
    }
    assert!(unconverged <= 1, "{unconverged} solves ran out of sweeps");
}

#[test]
fn an_odd_clique_is_filled_evenly_to_its_limit() {
    for size in [3, 5, 9, 21] {
        let edges = cliques(4, size, 7, None);
        let config = EntropyConfig::new(4 * size, 0.1).with_gamma(1000.0).with_accuracy(1e-4);
        let arena = Bump::new();
        let solution = solve(&arena, &config, &edges);
        assert_eq!(solution.status, EntropyStatus::Converged);
        assert!(solution.x.iter().all(|x| (x * f64::from(size) - 1.0).abs() < 1e-3), "{solution:?}");
    }
}

#[test]
fn stays_feasible_when_the_sweeps_run_out() {
    let edges = random_graph(300, 700, Weights::Ties, &mut Random::new(1));
    let arena = Bump::new();
    let mut separator = Separator::new(&arena, 300, 700).unwrap();
    let best = solve(&arena, &EntropyConfig::new(300, 0.01), &edges).objective;
    for (mu, sweeps) in [(0.01, 0), (0.01, 1), (0.01, 30), (1e-5, 200)] {
        let config = EntropyConfig::new(300, mu).with_accuracy(1e-12).with_max_sweeps(sweeps);
        let solution = solve(&arena, &config, &edges);
        assert_eq!(solution.status, EntropyStatus::SweepLimit);
        assert_eq!(separator.check(entries(&edges, solution.x), 0.0), Ok(None));
        assert!(mu != 0.01 || solution.objective_bound >= best);
    }
}

#[test]
fn refuses_bad_input_and_accepts_the_extremes() {
    let (arena, good) = (Bump::new(), EntropyConfig::new(3, 0.1));
    let error = |config: EntropyConfig, edges: &[Edge]| solve_entropy(&arena, &config, edges).unwrap_err();
    for bad in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(error(EntropyConfig::new(3, bad), &[]), EntropyError::BadMu);
        assert_eq!(error(good.with_gamma(bad), &[]), EntropyError::BadGamma);
        assert_eq!(error(good.with_accuracy(bad), &[]), EntropyError::BadAccuracy);
    }
    let (u, v) = (1.into(), 0.into());
    for (edge, cause) in [
        (Edge::new(1, 3, 1), UpdateError::UnknownVertex { vertex: 3.into() }),
        (Edge::new(1, 1, 1), UpdateError::SelfLoop { vertex: u }),
        (Edge::new(1, 0, 0), UpdateError::ZeroWeight { u, v }),
        (Edge::new(1, 0, 2), UpdateError::RepeatedEdge { u, v }),
    ] {
        assert_eq!(error(good, &[Edge::new(0, 1, 1), edge]), BuildError::Edge { index: 1, cause }.into());
    }
    assert!(solve_entropy(&sealed_arena(64).unwrap(), &EntropyConfig::new(999, 0.1), &[]).is_err());
    assert_eq!(solve(&arena, &EntropyConfig::new(0, 0.1), &[]).status, EntropyStatus::Converged);

    let edges = [Edge::new(0, 1, 1 << 53), Edge::new(1, 2, 1 << 53), Edge::new(0, 2, 1)];
    for (mu, gamma) in [(1e-5, 1.0), (1.0, 1.0), (1e-5, 1e50), (1.0, 1e50)] {
        let solution = solve(&arena, &EntropyConfig::new(3, mu).with_gamma(gamma), &edges);
        assert!(gauge(3, &entries(&edges, solution.x)) <= 1.0 && solution.objective_bound.is_finite());
    }
}
