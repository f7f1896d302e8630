//! The concave solver against an LP solver, brute force and closed forms.

use entromatch::Edge;
use entromatch::concave::{Objective, Solution, Status};
use entromatch::framework::Request;
use entromatch_tests::brute;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

use crate::terms::{Entropy, Rates, check_point, config, weights, with_solver};

/// The value and the bound lie either side of the optimum, within epsilon of each other.
#[track_caller]
fn assert_brackets(solution: &Solution<'_>, optimum: f64, epsilon: f64) {
    assert_eq!(solution.status, Status::Converged, "{optimum} {solution:?}");
    assert!(solution.value <= optimum * (1.0 + 1e-9), "{optimum} {solution:?}");
    assert!(solution.upper_bound >= optimum * (1.0 - 1e-9), "{optimum} {solution:?}");
    assert!(solution.value >= (1.0 - epsilon - 1e-12) * solution.upper_bound, "{solution:?}");
}

fn small_graph(seed: u64) -> (u32, Vec<Edge>) {
    let mut random = Random::new(seed);
    let vertices = 2 + random.below(10) as u32;
    let count = random.index(4 * vertices as usize);
    (vertices, random_graph(vertices, count, Weights::ALL[seed as usize % 4], &mut random))
}

fn cycle(vertices: u32) -> Vec<Edge> {
    (0..vertices).map(|v| Edge::new(v, (v + 1) % vertices, 1)).collect()
}

struct Capped<'a>(&'a [f64], &'a [f64]);

impl Objective for Capped<'_> {
    fn value(&self, edge: usize, x: f64) -> f64 {
        assert!(x <= self.1[edge], "asked past the capacity");
        self.0[edge] * x
    }

    fn capacity(&self, edge: usize) -> f64 {
        self.1[edge]
    }
}

#[test]
fn capacitated_answers_match_an_lp_solver() {
    let (mut problems, mut bound_by_odd_sets) = (0, 0);
    for line in include_str!("capacitated_lp.txt").lines().filter(|line| !line.starts_with('#')) {
        let numbers: Vec<f64> = line.replace(';', "").split(' ').map(|word| word.parse().unwrap()).collect();
        let (vertices, optimum, relaxed) = (numbers[0] as u32, numbers[1], numbers[2]);
        let rows = numbers[3..].chunks(4);
        let (edges, capacities): (Vec<_>, Vec<_>) =
            rows.map(|row| (Edge::new(row[0] as u32, row[1] as u32, row[2] as u64), row[3])).unzip();
        let weights = weights(&edges);
        let objective = Capped(&weights, &capacities);
        with_solver(&config(vertices, &edges, 1e-5), &edges, |solver| {
            let solution = solver.solve_capacitated(&weights, &capacities).unwrap();
            check_point(vertices, &edges, &objective, &solution);
            assert_brackets(&solution, optimum, 1e-5);
        });
        with_solver(&config(vertices, &edges, 1e-3), &edges, |solver| {
            let solution = solver.solve_piecewise(&objective).unwrap();
            check_point(vertices, &edges, &objective, &solution);
            assert_brackets(&solution, optimum, 1e-3);
        });
        problems += 1;
        bound_by_odd_sets += u32::from(relaxed > 1.001 * optimum);
    }
    assert_eq!(problems, 72);
    assert!(bound_by_odd_sets >= 20);
}

#[test]
fn without_capacities_the_optimum_is_the_best_matching() {
    for seed in 0..2000 {
        let (vertices, edges) = small_graph(seed);
        let (weights, epsilon) = (weights(&edges), [0.3, 0.01, 1e-4][seed as usize % 3]);
        with_solver(&config(vertices, &edges, epsilon), &edges, |solver| {
            let solution = solver.solve_capacitated(&weights, &vec![f64::INFINITY; edges.len()]).unwrap();
            check_point(vertices, &edges, &|edge: usize, x: f64| weights[edge] * x, &solution);
            assert_brackets(&solution, brute::optimum(vertices, &edges) as f64, epsilon);
        });
    }
}

#[test]
fn oracle_and_piecewise_solves_bracket_each_other() {
    for seed in 0..300 {
        let (vertices, edges) = small_graph(seed);
        let weights = weights(&edges);
        let rates = Rates(weights.clone());
        let entropy =
            Entropy(Request::new(&weights, [0.5, 0.1, 0.01][seed as usize % 3], weights.iter().sum(), 0.0));
        let oracle: &dyn entromatch::concave::Oracle = if seed % 8 < 4 { &rates } else { &entropy };
        let values = |edge: usize, x: f64| oracle.value(edge, x);
        let (value, bound) = with_solver(&config(vertices, &edges, 1e-4), &edges, |solver| {
            let solution = solver.solve(oracle).unwrap();
            check_point(vertices, &edges, &values, &solution);
            assert_brackets(&solution, solution.value, 1e-4);
            (solution.value, solution.upper_bound)
        });
        with_solver(&config(vertices, &edges, 0.01), &edges, |solver| {
            let solution = solver.solve_piecewise(&values).unwrap();
            check_point(vertices, &edges, &values, &solution);
            assert_brackets(&solution, solution.value.max(value).min(bound), 0.01);
        });
    }
}

#[test]
fn odd_cycles_share_their_limit_evenly() {
    for vertices in [3, 5, 9, 31] {
        let edges = cycle(vertices);
        let (n, share) = (f64::from(vertices), f64::from(vertices / 2) / f64::from(vertices));
        with_solver(&config(vertices, &edges, 1e-4), &edges, |solver| {
            let rates = Rates(vec![20.0; edges.len()]);
            assert_brackets(&solver.solve(&rates).unwrap(), n * (20.0 * share).ln_1p(), 1e-4);
            assert_brackets(
                &solver.solve_piecewise(&|_: usize, x: f64| x.sqrt()).unwrap(),
                n * share.sqrt(),
                1e-4,
            );
        });
    }
}

#[test]
fn nested_odd_sets_with_near_ties_converge() {
    for seed in 0..4 {
        let (mut random, mut edges) = (Random::new(seed), Vec::new());
        for a in (1..18).step_by(2) {
            let weight = 1000 - 2 * u64::from(a);
            let [x, y] = [(); 2].map(|()| random.below(u64::from(a)) as u32);
            edges.extend([(a, a + 1), (a, x), (a + 1, y)].map(|(u, v)| Edge::new(u, v, weight)));
        }
        with_solver(&config(19, &edges, 1e-4).with_max_sweeps(5000), &edges, |solver| {
            let solution = solver.solve_capacitated(&weights(&edges), &[1.0; 27]).unwrap();
            assert_brackets(&solution, brute::optimum(19, &edges) as f64, 1e-4);
        });
    }
}

#[test]
fn terms_may_peak_early_fall_or_have_any_scale() {
    let edges = cycle(4);
    with_solver(&config(4, &edges, 1e-3), &edges, |solver| {
        for peak in [0.3, 1e-3, 1e-20] {
            for height in [1e-200, 1.0, 1e50] {
                let hill = |_: usize, x: f64| height * (x / peak) * (2.0 - x / peak);
                assert_brackets(&solver.solve_piecewise(&hill).unwrap(), 4.0 * height, 1e-3);
            }
        }
        let falling = solver.solve_piecewise(&|_: usize, x: f64| 2.0 - x).unwrap();
        assert_eq!((falling.x, falling.value, falling.upper_bound), (&[0.0; 4][..], 8.0, 8.0));

        // Epsilon is a share of the gain over x = 0, whatever the value there.
        let shifted = solver.solve_piecewise(&|_: usize, x: f64| x - 1000.0).unwrap();
        assert!((-3998.002..=-3998.0).contains(&shifted.value) && shifted.upper_bound >= -3998.0);
    });
}

#[test]
fn an_early_stop_still_gives_a_point_and_a_bound() {
    let mut stopped = 0;
    for seed in 0..400 {
        let (vertices, edges) = small_graph(seed);
        let (weights, optimum) = (weights(&edges), brute::optimum(vertices, &edges) as f64);
        let limit = seed as u32 % 5;
        with_solver(&config(vertices, &edges, 1e-6).with_max_sweeps(limit), &edges, |solver| {
            let solution = solver.solve_capacitated(&weights, &vec![1.0; edges.len()]).unwrap();
            check_point(vertices, &edges, &|edge: usize, x: f64| weights[edge] * x, &solution);
            assert!(solution.sweeps <= limit && solution.upper_bound >= optimum * (1.0 - 1e-12));
            assert!(solution.value >= optimum / 4.0, "seed {seed}");
            stopped += u32::from(solution.status == Status::SweepLimit);
        });
    }
    assert!(stopped > 100);
}

#[test]
fn a_solve_does_not_depend_on_earlier_ones() {
    let edges = random_graph(30, 90, Weights::Uniform, &mut Random::new(1));
    let rates = Rates(weights(&edges));
    with_solver(&config(30, &edges, 1e-3), &edges, |solver| {
        let first = solver.solve(&rates).unwrap().x.to_vec();
        solver.solve_capacitated(&rates.0, &[0.4; 90]).unwrap();
        assert_eq!(solver.solve(&rates).unwrap().x, first);
    });
}
