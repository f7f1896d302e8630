//! Bad input to the concave solver.

use entromatch::concave::{BuildError, Config, Objective, Oracle, SolveError, Solver, Status};
use entromatch::{ArenaError, Bump, Edge, VertexId, sealed_arena};

use crate::terms::{config, with_solver};

const PATH: [Edge; 2] = [Edge::new(0, 1, 1), Edge::new(1, 2, 1)];

/// `x`, with a fixed response.
struct Stubborn(f64);

impl Objective for Stubborn {
    fn value(&self, _: usize, x: f64) -> f64 {
        x
    }
}

impl Oracle for Stubborn {
    fn response(&self, _: usize, _: f64) -> f64 {
        self.0
    }
}

#[test]
fn bad_graphs_and_settings_are_refused() {
    let arena = Bump::new();
    let refusal =
        |config: Config, u, v| Solver::new(&arena, &config, &[(VertexId::new(u), VertexId::new(v))]).err();
    for epsilon in [0.0, 1.0, -0.5, f64::NAN] {
        assert_eq!(refusal(Config::new(2, 1).with_epsilon(epsilon), 0, 1), Some(BuildError::BadEpsilon));
    }
    assert_eq!(refusal(Config::new(2, 0), 0, 1), Some(BuildError::TooManyEdges { capacity: 0 }));
    assert_eq!(refusal(Config::new(2, 1), 1, 1), Some(BuildError::SelfLoop { edge: 0 }));
    assert_eq!(
        refusal(Config::new(2, 1), 2, 1),
        Some(BuildError::UnknownVertex { edge: 0, vertex: 2.into() })
    );
    assert_eq!(refusal(Config::new(u32::MAX, u32::MAX), 0, 1), Some(ArenaError::SizeOverflow.into()));
    assert_eq!(arena.allocated_bytes(), 0);

    let config = Config::new(1000, 1000);
    let needed = config.arena_bytes().unwrap();
    let small = sealed_arena(needed / 2).unwrap();
    assert_eq!(Solver::new(&small, &config, &[]).err(), Some(ArenaError::TooSmall { needed }.into()));
}

#[test]
fn bad_objectives_are_refused_and_the_solver_goes_on() {
    with_solver(&config(3, &PATH, 0.01), &PATH, |solver| {
        let mut refusal =
            |weights: &[f64], capacities: &[f64]| solver.solve_capacitated(weights, capacities).err();
        assert_eq!(refusal(&[1.0], &[1.0; 2]), Some(SolveError::WrongLength { edges: 2 }));
        assert_eq!(refusal(&[1.0; 2], &[1.0; 3]), Some(SolveError::WrongLength { edges: 2 }));
        for bad in [-1.0, f64::NAN] {
            assert_eq!(refusal(&[1.0, bad], &[1.0; 2]), Some(SolveError::BadWeight { edge: 1 }));
            assert_eq!(refusal(&[1.0; 2], &[1.0, bad]), Some(SolveError::BadCapacity { edge: 1 }));
        }
        assert_eq!(solver.solve_piecewise(&|_: usize, x: f64| x.ln()), Err(SolveError::BadValue { edge: 0 }));
        assert_eq!(solver.solve(&Stubborn(f64::NAN)), Err(SolveError::BadResponse { edge: 0 }));
        assert_eq!(solver.solve(&Stubborn(1.0)), Err(SolveError::Inconsistent));
        assert!(solver.solve_capacitated(&[1.0, 2.0], &[1.0, 0.5]).unwrap().value >= 0.99 * 1.5);
    });
}

#[test]
fn nothing_to_gain_is_solved_at_once() {
    for (vertices, edges) in [(0, &[][..]), (5, &[]), (3, &PATH)] {
        with_solver(&config(vertices, edges, 0.01), edges, |solver| {
            for (weight, capacity) in [(0.0, 1.0), (1.0, 0.0)] {
                let (weights, capacities) = (vec![weight; edges.len()], vec![capacity; edges.len()]);
                let found = solver.solve_capacitated(&weights, &capacities).unwrap();
                assert_eq!((found.status, found.sweeps, found.upper_bound), (Status::Converged, 0, 0.0));
            }
        });
    }
}
