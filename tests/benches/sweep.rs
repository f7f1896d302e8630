//! The entropy solver's sweep on rows of 500 edges: the vector path against the scalar one.

use std::time::Instant;

use entromatch::{Bump, SweepProbe};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

const VERTICES: u32 = 2000;
const DEGREE: usize = 500;

fn main() {
    let edges = random_graph(VERTICES, VERTICES as usize * DEGREE / 2, Weights::Uniform, &mut Random::new(1));
    let parameters = (0.1, f64::from(VERTICES / 2) * Weights::Uniform.heaviest() as f64);
    let bump = Bump::new();
    let [(scalar_time, scalar_value), (vector_time, vector_value)] = [true, false].map(|scalar| {
        let mut probe = SweepProbe::new(&bump, VERTICES, &edges, parameters, scalar).expect("memory");
        let (mut best, mut value) = (f64::INFINITY, 0.0);
        for _ in 0..40 {
            let start = Instant::now();
            value = probe.sweep();
            best = best.min(start.elapsed().as_secs_f64());
        }
        println!("{:8}{:6.2} ns an edge a sweep", probe.path(), best * 1e9 / edges.len() as f64);
        (best, value)
    });
    assert!((vector_value / scalar_value - 1.0).abs() < 1e-4, "{vector_value} against {scalar_value}");
    println!("speed-up{:6.2}", scalar_time / vector_time);
}
