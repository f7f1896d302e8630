//! The concave solver against the entropy solver, which shares only the separation with it.

use entromatch::concave::Status;
use entromatch::fractional::{EntropyConfig, solve_entropy};
use entromatch::framework::Request;
use entromatch::separation::Separator;
use entromatch::{Bump, Edge};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

use crate::terms::{Entropy, config, entries, weights, with_solver};

const VERTICES: u32 = 200;

/// Cliques of this size, each joined to the last by one light edge.
fn linked_cliques(size: u32) -> Vec<Edge> {
    let inner = (0..VERTICES).flat_map(|v| (v - v % size..v).map(move |u| Edge::new(u, v, 10)));
    inner.chain((size..VERTICES).step_by(size as usize).map(|v| Edge::new(v - 1, v, 3))).collect()
}

#[test]
fn both_solvers_find_the_same_entropy_objective() {
    let mut random = Random::new(7);
    let mut graphs = Weights::ALL.map(|law| random_graph(VERTICES, 1000, law, &mut random)).to_vec();
    graphs.extend([
        random_graph(VERTICES, 5000, Weights::Uniform, &mut random),
        linked_cliques(3),
        linked_cliques(5),
    ]);
    for (edges, mu) in graphs.iter().flat_map(|edges| [(edges, 0.2), (edges, 0.02)]) {
        let (arena, weights) = (Bump::new(), weights(edges));
        let peer =
            solve_entropy(&arena, &EntropyConfig::new(VERTICES, mu).with_accuracy(0.005), edges).unwrap();
        let objective = Entropy(Request::new(&weights, mu, peer.gamma, 0.0));
        let mut separator = Separator::new(&arena, VERTICES, edges.len() as u32).unwrap();
        with_solver(&config(VERTICES, edges, 0.005), edges, |solver| {
            for piecewise in [false, true].into_iter().filter(|&piecewise| !piecewise || edges.len() < 1000) {
                let ours =
                    if piecewise { solver.solve_piecewise(&objective) } else { solver.solve(&objective) };
                let ours = ours.unwrap();
                println!("{} edges, mu {mu}: ratio {:.4}", edges.len(), ours.value / peer.objective);
                assert_eq!(ours.status, Status::Converged);
                assert_eq!(separator.check(entries(edges, ours.x), 1e-9), Ok(None));
                assert!((ours.value / peer.objective - 1.0).abs() < 0.01);
                assert!(ours.value <= peer.objective_bound && peer.objective <= ours.upper_bound);
            }
        });
    }
}
