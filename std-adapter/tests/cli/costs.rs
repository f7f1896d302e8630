//! Costs and weights of any sign and range against brute force, solved once and under updates.

use crate::random::Random;
use entromatch::{Bump, Edge};
use entromatch_std::{Certificate, Error, Grid, Matcher, Objective, Options, RealEdge, Solver, Step};

use crate::owning::{MODEST, best_by_pairs, check_answer, play, ring};

const PAIRS_FIRST: [Objective; 3] = [Objective::MostPairs, Objective::MinCost, Objective::MinCostPerfect];

/// A number under 1, or one time in three the `outlier`.
fn beside(random: &mut Random, outlier: f64) -> f64 {
    if random.below(3) == 0 { outlier } else { random.unit() }
}

const KINDS: [fn(&mut Random) -> f64; 14] = [
    |random| random.below(5) as f64 - 2.0,
    |random| (random.below(2000) as f64 - 1000.0) / 100.0,
    |random| random.unit() - 0.5,
    |random| -random.unit(),
    |random| 1e9 + random.unit(),
    |random| [0.0, random.unit()][random.index(2)],
    |random| beside(random, 1e3),
    |random| beside(random, 1e9),
    |random| beside(random, 1e30),
    |random| beside(random, -1e30),
    |random| beside(random, 1e30) - 0.5,
    |random| beside(random, f64::INFINITY),
    |random| [0.1, 0.25, 7.0, 1e20, 1e30][random.index(5)],
    |random| 10f64.powf(590.0 * random.unit() - 300.0),
];

fn real(edges: &[(u64, u64, f64)]) -> Vec<RealEdge> {
    edges.iter().map(|&(u, v, weight)| RealEdge { u: u as u32, v: v as u32, weight }).collect()
}

/// Solves in steps of `budget`, and checks the certificate.
fn solved(vertices: u32, edges: &[RealEdge], options: Options, budget: u64) -> Solver {
    let mut solver = Solver::new(vertices, edges.to_vec(), options).unwrap();
    while !solver.improve(budget).unwrap().guaranteed {
        assert!(solver.lower_bound() <= solver.upper_bound());
    }
    let verdict =
        solver.certificate().verify(edges.to_vec(), solver.pairs().map(|pair| (pair.u, pair.v))).unwrap();
    assert_eq!((verdict.lower_bound, verdict.upper_bound), (solver.lower_bound(), solver.upper_bound()));
    solver
}

fn small_graph(random: &mut Random, draw: impl Fn(&mut Random) -> f64) -> Vec<(u64, u64, f64)> {
    let (vertices, sparsity) = (2 + random.below(9), 1 + random.below(4));
    let all = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v)));
    let chosen: Vec<_> = all.filter(|_| random.below(sparsity) == 0).collect();
    chosen.into_iter().map(|(u, v)| (u, v, draw(random))).collect()
}

#[test]
fn every_kind_is_solved_closely() {
    for (kind, draw) in KINDS.into_iter().chain(MODEST).enumerate() {
        for seed in 0..160 {
            let objective = PAIRS_FIRST.get(seed as usize % 4).copied().unwrap_or_default();
            let options = Options::default().with_objective(objective).with_epsilon(0.0);
            let mut edges = small_graph(&mut Random::new(seed), draw);
            edges.retain(|edge| edge.2.is_finite() || objective != Objective::MaxWeight);
            let solver = solved(10, &real(&edges), options, [7, u64::MAX][seed as usize / 4 % 2]);
            edges.retain(|edge| edge.2.is_finite());
            let pairs: Vec<_> = solver.pairs().map(|pair| pair.weight).collect();
            let bounds = (solver.lower_bound(), solver.upper_bound());
            check_answer(&options, &edges, &pairs, bounds, &format!("kind {kind}, seed {seed}"));
        }
    }
}

#[test]
fn every_kind_stays_close_under_updates() {
    for draw in KINDS.into_iter().chain(MODEST) {
        for (seed, objective) in (0..6).zip(PAIRS_FIRST.into_iter().cycle()) {
            play(Options::default().with_objective(objective).with_seed(seed), draw);
        }
    }
}

/// A certificate's grid is not to be trusted, so one that fits the weights badly must prove nothing false.
#[test]
fn any_grid_gives_a_true_bound() {
    for seed in 0..6000 {
        let random = &mut Random::new(seed);
        let objective = PAIRS_FIRST.get(random.index(4)).copied().unwrap_or_default();
        let mut edges = small_graph(random, KINDS[seed as usize % KINDS.len()]);
        edges.retain(|edge| edge.2.is_finite() && (edge.2 > 0.0 || objective != Objective::MaxWeight));
        let step = [Step::Decimal(random.below(4) as u8), Step::Binary(random.below(24) as i16 - 16)]
            [random.index(2)];
        let max_steps = 1 + random.below(5) * 7_u64.pow(random.below(8) as u32);
        let origin =
            if objective == Objective::MaxWeight { 0 } else { 3 - random.below(max_steps + 6) as i64 };
        let grid = Grid::new(objective, 10, step, origin, max_steps).unwrap();

        let steps: Vec<_> =
            real(&edges).iter().map(|e| Edge::new(e.u, e.v, grid.place(e.weight).steps)).collect();
        let (arena, mut parent, mut dual) = (Bump::new(), [0; 20], [0; 20]);
        let core = entromatch::Matcher::new(&arena, &grid.config(45), &steps).unwrap();
        let proof = core.certificate(&mut parent, &mut dual).unwrap();
        let proof = Certificate::new(grid, proof.parent().into(), proof.dual().into(), proof.scale());
        let verdict =
            proof.verify(real(&edges), core.pairs().map(|pair| (pair.u.get(), pair.v.get()))).unwrap();

        let (cheapest, heaviest) = (best_by_pairs(&edges, f64::min), best_by_pairs(&edges, f64::max));
        let optimum = match objective {
            Objective::MaxWeight => heaviest.into_iter().fold(0.0, f64::max),
            Objective::MostPairs => heaviest[heaviest.len() - 1],
            _ => cheapest[cheapest.len() - 1],
        };
        let noise = 1e-14 * optimum.abs().max(1.0);
        let holds = verdict.lower_bound - noise <= optimum && optimum <= verdict.upper_bound + noise;
        assert!(holds, "seed {seed}: {verdict:?} against {optimum} on {grid:?}");
    }
}

/// In a sum with 1e30 the other weights vanish, so the answer is compared on a copy with small outliers.
#[test]
fn the_other_pairs_are_best_beside_outliers_that_must_be_used() {
    for outlier in [1e30, -1e30, 1e18] {
        for seed in 0..200 {
            let draw = |random: &mut Random| beside(random, outlier);
            let edges = small_graph(&mut Random::new(seed), draw);
            let solver =
                solved(10, &real(&edges), Options::default().with_objective(Objective::MinCost), u64::MAX);
            let tamed: Vec<_> = edges.iter().map(|&(u, v, cost)| (u, v, cost.clamp(-100.0, 100.0))).collect();
            let found: f64 = solver.pairs().map(|pair| pair.weight.clamp(-100.0, 100.0)).sum();
            let best = best_by_pairs(&tamed, f64::min).pop().unwrap();
            assert!((found - best).abs() < 1e-9, "{outlier}, seed {seed}: {found} against {best}");
        }
    }
}

#[test]
fn short_decimals_stay_exact_beside_penalties() {
    let costs = real(&[(0, 1, 0.1), (2, 3, 0.2), (0, 2, 1e30), (1, 3, -7.0), (0, 3, 1e300)]);
    let solver = solved(4, &costs, Options::default().with_objective(Objective::MinCost), u64::MAX);
    assert_eq!((solver.lower_bound(), solver.upper_bound(), solver.edge_count()), (0.3, 0.3, 4));
}

/// With this many vertices a weight has only 2^42 steps.
#[test]
fn a_large_graph_is_solved_as_closely() {
    const VERTICES: u32 = 200_000;
    for (penalty, forced) in [(1e3, false), (1e3, true), (1e30, false), (1e30, true)] {
        let mut random = Random::new(1);
        // Squares, each with one penalty, and an edge apart.
        let squares = (2..VERTICES - 2).step_by(4).flat_map(|at| [0, 1, 2, 3].map(|side| (at, side)));
        let mut edges: Vec<_> = squares
            .map(|(at, side)| {
                let weight = if side == 0 { penalty } else { random.unit() };
                RealEdge { u: at + side, v: at + (side + 1) % 4, weight }
            })
            .collect();
        edges.push(RealEdge { u: 0, v: 1, weight: if forced { penalty } else { 0.5 } });
        let least: f64 =
            edges.chunks(4).map(|sides| sides.iter().rev().step_by(2).map(|e| e.weight).sum::<f64>()).sum();
        let solver =
            solved(VERTICES, &edges, Options::default().with_objective(Objective::MinCost), u64::MAX);
        assert!((solver.weight() - least).abs() <= 1e-12 * least, "{penalty}: {solver:?} against {least}");
        assert!(solver.lower_bound() >= (1.0 - 1e-9) * least, "{penalty}: {solver:?}");
    }
}

#[test]
fn of_repeated_pairs_the_best_stays() {
    let edges = [(0, 1, 4.0), (1, 0, -1.0), (0, 1, f64::INFINITY), (0, 1, 1.0 / 3.0)];
    for (objective, best) in [(Objective::MinCost, -1.0), (Objective::MostPairs, 4.0)] {
        let options = Options::default().with_objective(objective);
        assert_eq!(solved(2, &real(&edges), options, 1).weight(), best);
        assert_eq!(Matcher::from_edges(edges, options).unwrap().edge_weight(&0, &1), Some(best));
    }
}

#[test]
fn steps_are_short_and_a_certificate_can_be_stored() {
    let mut random = Random::new(3);
    let edges = ring(2000, || random.unit()).into_iter().map(|(u, v, weight)| RealEdge { u, v, weight });
    let edges: Vec<_> = edges.collect();
    let options = Options::default().with_objective(Objective::MinCost);
    let mut solver = Solver::new(2000, edges.clone(), options).unwrap();
    assert!(!solver.improve(100).unwrap().guaranteed);
    assert_eq!((solver.pair_count(), solver.lower_bound()), (0, f64::NEG_INFINITY));
    while !solver.improve(1000).unwrap().guaranteed {}
    assert_eq!(solver.weight(), solved(2000, &edges, options, u64::MAX).weight());

    let (proof, pairs) = (solver.certificate(), || solver.pairs().map(|pair| (pair.u, pair.v)));
    let copy = Certificate::new(*proof.grid(), proof.parent().into(), proof.dual().into(), proof.scale());
    assert_eq!(copy.verify(edges.clone(), pairs()).unwrap().weight, solver.weight());
    assert!(matches!(copy.verify(edges.clone(), pairs().skip(1)), Err(Error::Unproven(_))));
    assert!(matches!(copy.verify(edges, pairs().chain([(0, u32::MAX)])), Err(Error::Unproven(_))));
}

#[test]
fn a_solver_refuses_what_has_no_meaning() {
    let refusal =
        |edge, objective| Solver::new(2, real(&[edge]), Options::default().with_objective(objective)).err();
    assert_eq!(refusal((0, 2, 1.0), Objective::MaxWeight), Some(Error::UnknownVertex));
    assert_eq!(refusal((1, 1, 1.0), Objective::MaxWeight), None);
    assert!(matches!(refusal((0, 1, f64::NAN), Objective::MinCost), Some(Error::BadWeight { .. })));
    assert!(matches!(refusal((0, 1, -1e296), Objective::MinCost), Some(Error::BadWeight { .. })));
    assert!(matches!(refusal((0, 1, f64::INFINITY), Objective::MaxWeight), Some(Error::BadWeight { .. })));
    assert!(matches!(Solver::new(u32::MAX, Vec::new(), Options::default()), Err(Error::Build(_))));
}
