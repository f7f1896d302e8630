//! Every engine on dense graphs: exact solves, and an adversary that deletes matched edges until none is left.
//!
//! `cargo bench --bench engines -- [WEIGHTS VERTICES DEGREE [EPSILON]]`, where the weights are `unit`,
//! `uniform`, `product` or `geometric`. The time includes set-up and the adversary's own little work.
//! `cargo bench --bench engines -- growth` shows how that time follows the size and the degree.

use std::time::Instant;

use entromatch::objective::Objective;
use entromatch::{Config, Counters, Edge, Engine, Matcher, sealed_arena};
use entromatch_tests::adversaries::Adversary;
use entromatch_tests::families::Family;
use entromatch_tests::graphs::Weights;
use entromatch_tests::model::{ENGINES, check_proof};
use entromatch_tests::random::Random;

/// The nanoseconds for each edge, and the counters, of a run that deletes them all.
fn empty(config: &Config, vertices: u32, edges: &[Edge]) -> (f64, Counters) {
    let arena = sealed_arena(config.arena_bytes().expect("a valid configuration")).expect("memory");
    let start = Instant::now();
    let mut matcher = Matcher::new(&arena, config, edges).expect("a valid graph");
    let setup = start.elapsed();
    check_proof(&matcher, edges);
    let start = Instant::now();
    Adversary::Matched.play(vertices, edges, &mut matcher, &mut Random::new(2));
    let seconds = (setup + start.elapsed()).as_secs_f64();
    check_proof(&matcher, &[]);
    (seconds * 1e9 / edges.len() as f64, matcher.counters())
}

fn compare(law: &str, vertices: u32, degree: u32, epsilon: f64) {
    let family = match law {
        "unit" => Family::Random { degree, weights: Weights::Unit },
        "uniform" => Family::Random { degree, weights: Weights::Uniform },
        "product" => Family::Product { degree },
        "geometric" => Family::Geometric { degree },
        _ => panic!("unknown weights {law}"),
    };
    let edges = family.generate(vertices, &mut Random::new(1));
    for &(engine, rounding) in ENGINES {
        let config = Config::for_edges(vertices, &edges).with_epsilon(epsilon);
        let config = config.with_engine(engine).with_rounding(rounding);
        let ((nanoseconds, counters), updates) = (empty(&config, vertices, &edges), edges.len() as f64);
        println!(
            "{law:10}{vertices:6} x{degree:5}  {:16}{nanoseconds:7.0} ns{:7.0} work an update{:5} rebuilds{:5} escalations{:4.0}% by entropy{:4} B an edge",
            format!("{engine:?} {rounding:?}"),
            counters.work as f64 / updates,
            counters.rebuilds,
            counters.escalations,
            100.0 * counters.entropy_updates as f64 / updates,
            config.arena_bytes().expect("a valid configuration") / edges.len(),
        );
    }
}

/// Product weights at five sizes. Each round times every cell, so that a slow spell of the machine moves no median.
fn show_growth() {
    const ROUNDS: usize = 5;
    let graphs =
        [(1000, 400), (2000, 400), (2000, 1600), (4000, 400), (4000, 1600)].map(|(vertices, degree)| {
            (vertices, degree, Family::Product { degree }.generate(vertices, &mut Random::new(1)))
        });
    let rounds = [(); ROUNDS].map(|()| {
        graphs.each_ref().map(|(vertices, _, edges)| {
            let config = Config::for_edges(*vertices, edges).with_epsilon(0.05);
            [Engine::Direct, Engine::Entropy, Engine::Auto]
                .map(|engine| empty(&config.with_engine(engine), *vertices, edges).0)
        })
    });
    for (row, (vertices, degree, _)) in graphs.iter().enumerate() {
        let [direct, entropy, auto] = [0, 1, 2].map(|engine| {
            let mut times = rounds.map(|round| round[row][engine]);
            times.sort_by(f64::total_cmp);
            times[ROUNDS / 2]
        });
        println!(
            "{vertices:5} x{degree:5}   Direct{direct:6.0} ns   Entropy{entropy:6.0} ns   Auto{auto:6.0} ns"
        );
    }
}

fn solve_exactly(name: &str, family: Family, vertices: u32) {
    let edges = family.generate(vertices, &mut Random::new(1));
    for objective in [Objective::MaxWeight, Objective::MinCost] {
        let [(auto, sweeps), (direct, _)] = [Engine::Auto, Engine::Direct].map(|engine| {
            let config = Config::for_edges(vertices, &edges)
                .with_epsilon(0.0)
                .with_objective(objective)
                .with_engine(engine);
            let start = Instant::now();
            let arena = sealed_arena(config.arena_bytes().expect("a valid configuration")).expect("memory");
            let matcher = Matcher::new(&arena, &config, &edges).expect("a valid graph");
            let milliseconds = start.elapsed().as_secs_f64() * 1e3;
            check_proof(&matcher, &edges);
            (milliseconds, matcher.counters().sweeps)
        });
        let objective = format!("{objective:?}");
        println!("{name:22}{objective:10} Auto{auto:6.0} ms{sweeps:4} sweeps   Direct{direct:6.0} ms");
    }
}

fn main() {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    if words == ["growth"] {
        return show_growth();
    } else if let [law, vertices, degree, rest @ ..] = &words[..] {
        let epsilon = rest.first().map_or(0.05, |word| word.parse().expect("an epsilon"));
        return compare(law, vertices.parse().expect("a count"), degree.parse().expect("a degree"), epsilon);
    }
    solve_exactly("assignment, uniform", Family::Assignment { geometric: false }, 2000);
    solve_exactly("assignment, distances", Family::Assignment { geometric: true }, 2000);
    solve_exactly("products", Family::Product { degree: 800 }, 1000);
    for law in ["unit", "uniform", "product", "geometric"] {
        compare(law, 1000, 500, 0.05);
    }
}
