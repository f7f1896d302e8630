//! The scenario of the `matcher_updates` fuzz target: one script of operations, run on every engine.

use entromatch::{Config, Edge, MAX_WEIGHT, VertexId, sealed_arena};

use crate::graphs::{Weights, random_graph};
use crate::model::{ENGINES, Model, OBJECTIVES, Operation};
use crate::tape::Tape;

/// Brute force takes `2^vertices` steps after every operation.
const MAX_VERTICES: u64 = 12;

/// A script stops after this many operations, which keeps a fuzzer's runs short.
const MAX_OPERATIONS: usize = 120;

/// Below this epsilon a scaling solve takes too many passes for a fuzzer.
const FINEST_SCALED_EPSILON: f64 = 0.05;

const EPSILONS: [f64; 7] = [0.0, 0.05, 1e-9, 0.01, 0.2, 0.5, 0.999];

/// Runs the script in `bytes` on every engine and rounding. After each operation, valid or not, the matcher
/// is compared with a model and with brute force, and its certificate is checked. Returns their number.
///
/// # Panics
/// If a check fails.
pub fn run(bytes: &[u8]) -> usize {
    let mut operations = 0;
    for &(engine, rounding) in ENGINES {
        let tape = &mut Tape::new(bytes);
        let (config, edges) = start(tape);
        let config = config.with_engine(engine).with_rounding(rounding);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut model = Model::new(&arena, &config, &edges);
        for _ in 0..MAX_OPERATIONS {
            if tape.is_empty() {
                break;
            }
            model.apply(operation(tape, &model));
            operations += 1;
        }
        model.apply(Operation::SetDeferred(false));
    }
    operations
}

fn start(tape: &mut Tape) -> (Config, Vec<Edge>) {
    let vertices = tape.below(MAX_VERTICES + 1) as u32;
    let weights = tape.pick(&Weights::ALL);
    let mut edges = random_graph(vertices, tape.index(67), weights, &mut tape.random());
    let factor = tape.pick(&[1, 1, MAX_WEIGHT / weights.heaviest()]);
    edges.iter_mut().for_each(|edge| edge.weight *= factor);
    // With the most room the graph counts as dense, and the entropy engine leaves deleted edges in its rows.
    let max_edges = edges.len() as u32 + tape.pick(&[66, 128 * vertices, 3, 0]);
    let config = Config::new(vertices, max_edges, weights.heaviest() * factor)
        .with_epsilon(tape.pick(&EPSILONS))
        .with_deferred(tape.below(4) == 3)
        .with_maximal(tape.below(2) == 1)
        .with_objective(tape.pick(&OBJECTIVES))
        .with_seed(tape.below(256));
    (config, edges)
}

fn operation(tape: &mut Tape, model: &Model) -> Operation {
    let config = model.matcher.config();
    let kind = tape.below(32);
    let among = match kind {
        12..=16 | 21 => model.matcher.pairs().collect(),
        17..=19 | 22..=23 => model.edges(),
        _ => Vec::new(),
    };
    let mut edge = match among.is_empty() {
        true => Edge::new(vertex(tape, config).get(), vertex(tape, config).get(), 0),
        false => tape.pick(&among),
    };
    match kind {
        0..=11 | 21..=24 => {
            edge.weight = weight(tape, config.max_weight);
            if kind <= 11 { Operation::Insert(edge) } else { Operation::SetWeight(edge) }
        }
        12..=20 => Operation::Delete(edge.v, edge.u),
        25 => Operation::RemoveVertex(edge.u),
        26 => Operation::SetDeferred(!config.deferred),
        27 if tape.below(4) == 0 => Operation::SetEpsilon(tape.pick(&[1.0, -0.1, f64::NAN, f64::INFINITY])),
        27 => Operation::SetEpsilon(tape.pick(&EPSILONS)),
        28 if config.epsilon >= FINEST_SCALED_EPSILON && tape.below(2) == 0 => Operation::SolveByScaling,
        29 => Operation::PlantForest,
        _ => Operation::Improve(tape.below(16).pow(3) / 8),
    }
}

/// Now and then an unknown one.
fn vertex(tape: &mut Tape, config: &Config) -> VertexId {
    match tape.below(256) as u32 {
        255 => u32::MAX.into(),
        254 => config.vertices.into(),
        number => (number % config.vertices.max(1)).into(),
    }
}

/// Small ones, the largest ones, any between, and now and then one out of range.
fn weight(tape: &mut Tape, limit: u64) -> u64 {
    match tape.below(32) {
        0..=7 => 1 + tape.below(limit.min(8)),
        8..=15 => limit - tape.below(limit.min(8)),
        16..=23 => (limit / 256 * tape.below(256)).max(1),
        24..=30 => (limit >> tape.below(54)).max(1),
        _ => tape.pick(&[0, limit + 1, u64::MAX]),
    }
}
