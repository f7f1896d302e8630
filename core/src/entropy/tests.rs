//! The solver against the optimality conditions of Problem 3.8, checked in `f64`.

use std::vec::Vec;

use bumpalo::Bump;
use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::Solver;
use crate::base::arena::Arena;
use crate::base::ids::{Edge, Id, VertexId};
use crate::base::laminar::SetId;

fn solver_on<'a>(bump: &'a Bump, vertices: u32, edges: &[Edge]) -> Solver<'a> {
    let mut solver = Solver::carve(&mut Arena::over(bump, 0).unwrap(), vertices, edges.len() as u32);
    solver.load(edges.iter().copied());
    solver
}

/// Gives the solver sets with these parents, and puts each of the first vertices in the one named.
fn nest(solver: &mut Solver<'_>, parents: &[Option<usize>], innermost: &[usize]) {
    let family = solver.change_sets();
    for parent in parents {
        family.push(parent.map_or(SetId::NONE, SetId::at), 0.0);
    }
    family.innermost.iter_mut().zip(innermost).for_each(|(own, &set)| *own = SetId::at(set));
    family.arrange();
}

/// Every constraint holds, and is tight if its dual is positive.
fn assert_optimal(solver: &Solver<'_>, edges: &[Edge], seed: u64) {
    let check = |room: u32, dual: f32, counts: &dyn Fn(&Edge) -> bool| {
        let mass: f64 = edges.iter().filter(|e| counts(e)).map(|&e| f64::from(solver.x(e))).sum();
        let excess = mass - f64::from(room);
        assert!(excess < 0.02 && (dual == 0.0 || excess > -0.02), "seed {seed}: {mass} of {room}");
    };
    for v in VertexId::all(solver.duals.len() as u32) {
        check(1, solver.duals[v], &|e| e.u == v || e.v == v);
    }
    for set in solver.family.ids() {
        let members = solver.family.members(set);
        let inside = |e: &Edge| members.contains(&e.u) && members.contains(&e.v);
        check(members.len() as u32 / 2, solver.family.sets[set.index()].value, &inside);
    }
}

#[test]
fn sweeps_reach_the_optimum_with_nested_sets_at_every_spread_of_weights() {
    for seed in 0..400 {
        let mut random = XorShiftRng::seed_from_u64(seed);
        let (vertices, bits) = (11 + random.next_u32() % 6, [0, 2, 20, 53][seed as usize % 4]);
        let mut edges = Vec::new();
        for (u, v) in (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v))) {
            if random.next_u32() % 8 < if (u < 5) == (v < 5) { 5 } else { 1 } {
                let exponent = f64::from(bits) * f64::from(random.next_u32()) / f64::from(u32::MAX);
                edges.push(Edge::new(u, v, exponent.exp2() as u64));
            }
        }
        let bump = Bump::new();
        let mut solver = solver_on(&bump, vertices, &edges);
        nest(&mut solver, &[None, Some(0), None, None], &[1, 1, 1, 0, 0, 2, 2, 2, 3, 3, 3]);
        for mu in [0.2, 0.1, 0.05, 0.02] {
            solver.set_parameters(mu, edges.iter().map(|e| e.weight as f64).sum());
            let converged = (0..5000).any(|_| (0..2).all(|_| solver.sweep().worst < 5e-3));
            assert!(converged, "seed {seed}, mu {mu}: {:?}", solver.sweep());
            assert_optimal(&solver, &edges, seed);
        }
    }
}

#[test]
fn a_triangle_carries_one_and_a_half_without_its_set_and_one_with_it() {
    let edges = [Edge::new(0, 1, 10), Edge::new(1, 2, 10), Edge::new(0, 2, 10)];
    let bump = Bump::new();
    let mut solver = solver_on(&bump, 3, &edges);
    solver.set_parameters(0.05, 30.0);
    let projected_value = |solver: &mut Solver<'_>| {
        assert!((0..50).any(|_| solver.sweep().worst < 1e-4));
        solver.value()
    };
    assert!((projected_value(&mut solver) - 15.0).abs() < 0.01);
    nest(&mut solver, &[None], &[0; 3]);
    assert!((projected_value(&mut solver) - 10.0).abs() < 0.01);
    solver.clear_sets();
    assert!((solver.value() - 10.0).abs() < 0.01);
    assert!((projected_value(&mut solver) - 15.0).abs() < 0.01);
}
