//! Objectives with known best responses, and a solver in an arena of exactly the stated size.

use entromatch::concave::{Config, Objective, Oracle, Solution, Solver};
use entromatch::framework::Request;
use entromatch::{Edge, VertexId, sealed_arena};
use entromatch_tests::polytope;

/// `ln(1 + c x)`, with one `c` for each edge.
pub struct Rates(pub Vec<f64>);

impl Objective for Rates {
    fn value(&self, edge: usize, x: f64) -> f64 {
        (self.0[edge] * x).ln_1p()
    }
}

impl Oracle for Rates {
    fn response(&self, edge: usize, price: f64) -> f64 {
        1.0 / price - 1.0 / self.0[edge]
    }
}

/// The entropy-regularised objective.
pub struct Entropy<'a>(pub Request<'a>);

impl Objective for Entropy<'_> {
    fn value(&self, edge: usize, x: f64) -> f64 {
        let mass = self.0.weights[edge] * x;
        if mass > 0.0 { mass * (1.0 + self.0.mu * (self.0.gamma / mass).ln()) } else { 0.0 }
    }
}

impl Oracle for Entropy<'_> {
    fn response(&self, edge: usize, price: f64) -> f64 {
        self.0.response(self.0.weights[edge], price)
    }
}

pub fn weights(edges: &[Edge]) -> Vec<f64> {
    edges.iter().map(|edge| edge.weight as f64).collect()
}

pub fn with_solver<T>(config: &Config, edges: &[Edge], run: impl FnOnce(&mut Solver<'_>) -> T) -> T {
    let ends: Vec<(VertexId, VertexId)> = edges.iter().map(|edge| (edge.u, edge.v)).collect();
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    run(&mut Solver::new(&arena, config, &ends).unwrap())
}

pub fn config(vertices: u32, edges: &[Edge], epsilon: f64) -> Config {
    Config::new(vertices, edges.len() as u32).with_epsilon(epsilon)
}

pub fn entries(edges: &[Edge], x: &[f64]) -> Vec<polytope::Entry> {
    edges.iter().zip(x).map(|(edge, &x)| (edge.u, edge.v, x)).collect()
}

/// Checks by enumeration that the point is in the polytope, and that it has the value reported.
pub fn check_point(vertices: u32, edges: &[Edge], objective: &impl Objective, solution: &Solution<'_>) {
    assert_eq!(solution.x.len(), edges.len());
    assert!(solution.x.iter().all(|&x| x >= 0.0));
    assert!(polytope::gauge(vertices, &entries(edges, solution.x)) <= 1.0 + 1e-12, "{edges:?}");
    let value: f64 = solution.x.iter().enumerate().map(|(edge, &x)| objective.value(edge, x)).sum();
    assert!((value - solution.value).abs() <= 1e-9 * value.abs(), "{value} {solution:?}");
}
