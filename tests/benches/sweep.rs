//! The entropy solver's sweep on rows of 500 edges: each vector path against the scalar one.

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
    let measure = |path| {
        let mut probe = SweepProbe::new(&bump, VERTICES, &edges, parameters, path).expect("memory");
        let (mut best, mut value) = (f64::INFINITY, 0.0);
        for _ in 0..40 {
            let start = Instant::now();
            value = probe.sweep();
            best = best.min(start.elapsed().as_secs_f64());
        }
        (path, best, value)
    };
    let results: Vec<_> = SweepProbe::paths().map(measure).collect();
    let &(_, scalar_time, scalar_value) = results.last().expect("the scalar path");
    for (path, time, value) in results {
        assert!((value / scalar_value - 1.0).abs() < 1e-4, "{value} against {scalar_value}");
        let each = time * 1e9 / edges.len() as f64;
        println!("{path:8}{each:6.2} ns an edge a sweep,{:5.1} times as fast as scalar", scalar_time / time);
    }
}
