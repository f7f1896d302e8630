//! Every engine on dense graphs, against an adversary that deletes matched edges until none is left.
//!
//! `cargo bench --bench engines -- [WEIGHTS VERTICES DEGREE [EPSILON]]`, where the weights are `unit`,
//! `uniform`, `product` or `plane`.

use std::time::Instant;

use entromatch::{Config, Edge, Matcher, VertexId, sealed_arena};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::model::{ENGINES, check_proof};
use entromatch_tests::random::Random;

fn graph(law: &str, vertices: u32, degree: usize, random: &mut Random) -> Vec<Edge> {
    let mut edges = random_graph(vertices, vertices as usize * degree / 2, Weights::Uniform, random);
    let points: Vec<_> = (0..vertices).map(|_| (random.unit(), random.unit())).collect();
    for edge in &mut edges {
        let (a, b) = (points[edge.u.index()], points[edge.v.index()]);
        edge.weight = match law {
            "unit" => 1,
            "uniform" => edge.weight,
            "product" => 1 + (1e6 * a.0 * b.0) as u64,
            "plane" => 1 + (1e6 * (2f64.sqrt() - (a.0 - b.0).hypot(a.1 - b.1))) as u64,
            _ => panic!("unknown weights {law}"),
        };
    }
    edges
}

fn compare(law: &str, vertices: u32, degree: usize, epsilon: f64) {
    let mut random = Random::new(1);
    let edges = graph(law, vertices, degree, &mut random);
    let mut order: Vec<VertexId> = (0..vertices).map(VertexId::new).collect();
    for &(engine, rounding) in ENGINES {
        let config = Config::for_edges(vertices, &edges)
            .with_engine(engine)
            .with_rounding(rounding)
            .with_epsilon(epsilon);
        let bytes = config.arena_bytes().expect("a valid configuration");
        let arena = sealed_arena(bytes).expect("memory");
        let start = Instant::now();
        let mut matcher = Matcher::new(&arena, &config, &edges).expect("a valid graph");
        let (mut seconds, mut checked) = (start.elapsed().as_secs_f64(), false);
        while matcher.edge_count() > 0 {
            random.shuffle(&mut order);
            let start = Instant::now();
            for &u in &order {
                if let Some(v) = matcher.mate(u) {
                    matcher.delete(u, v).expect("a live edge");
                }
            }
            seconds += start.elapsed().as_secs_f64();
            if !checked && 2 * (matcher.edge_count() as usize) < edges.len() {
                check_proof(&matcher, &matcher.edges().collect::<Vec<_>>());
                checked = true;
            }
        }
        let (counters, updates) = (matcher.counters(), edges.len() as f64);
        println!(
            "{law:8}{vertices:6} x{degree:5}  {:16}{:7.0} ns{:7.0} work an update{:5} rebuilds{:6} sweeps{:4} B an edge",
            format!("{engine:?} {rounding:?}"),
            seconds * 1e9 / updates,
            counters.work as f64 / updates,
            counters.rebuilds,
            counters.sweeps,
            bytes / edges.len(),
        );
    }
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if let [law, vertices, degree, rest @ ..] = &words[..] {
        let epsilon = rest.first().map_or(0.05, |word| word.parse().expect("an epsilon"));
        return compare(law, vertices.parse().expect("a count"), degree.parse().expect("a degree"), epsilon);
    }
    for law in ["unit", "uniform", "product", "plane"] {
        compare(law, 1000, 500, 0.05);
    }
}
