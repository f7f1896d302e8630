use entromatch::objective::Objective;
use entromatch::{Config, Edge, Engine, Matcher};
use entromatch_tests::graphs::{Weights, onion, random_graph};
use entromatch_tests::model::{Model, Operation, check_proof};
use entromatch_tests::random::Random;

use crate::arena_for;

const OBJECTIVES: [Objective; 3] = [Objective::MaxWeight, Objective::MostPairs, Objective::MinCost];

/// The graph as it is, with vertices and edges reversed, and with both shuffled.
fn orders(vertices: u32, edges: &[Edge], random: &mut Random) -> [Vec<Edge>; 3] {
    let mut shuffled_names: Vec<u32> = (0..vertices).collect();
    random.shuffle(&mut shuffled_names);
    let renamed = |name: &dyn Fn(u32) -> u32| -> Vec<Edge> {
        edges
            .iter()
            .rev()
            .map(|edge| Edge::new(name(edge.u.get()), name(edge.v.get()), edge.weight))
            .collect()
    };
    let mut shuffled = renamed(&|v| shuffled_names[v as usize]);
    random.shuffle(&mut shuffled);
    [edges.to_vec(), renamed(&|v| vertices - 1 - v), shuffled]
}

fn exact(vertices: u32, edges: &[Edge], objective: Objective) -> Config {
    Config::for_edges(vertices, edges).with_epsilon(0.0).with_objective(objective).with_engine(Engine::Direct)
}

fn path(vertices: u32, mut weight: impl FnMut(u32) -> u64) -> Vec<Edge> {
    (1..vertices).map(|v| Edge::new(v - 1, v, weight(v))).collect()
}

/// A triangulated square grid.
fn mesh(vertices: u32, weights: Weights, random: &mut Random) -> Vec<Edge> {
    let side = vertices.isqrt();
    let pairs = (0..vertices).flat_map(|v| [1, side, side + 1].map(|step| (v, v + step)));
    pairs.filter(|&(_, v)| v < vertices).map(|(u, v)| Edge::new(u, v, weights.draw(random))).collect()
}

/// Triangles that share one vertex.
fn windmill(vertices: u32) -> Vec<Edge> {
    (1..vertices - 1)
        .step_by(2)
        .flat_map(|v| [(0, v), (0, v + 1), (v, v + 1)])
        .map(|(u, v)| Edge::new(u, v, 9))
        .collect()
}

fn families(vertices: u32, random: &mut Random) -> Vec<(&'static str, Vec<Edge>)> {
    let count = vertices as usize;
    vec![
        ("random", random_graph(vertices, 5 * count, Weights::Uniform, random)),
        ("random ties", random_graph(vertices, 5 * count, Weights::Ties, random)),
        ("loose", random_graph(vertices, 5 * count / 2, Weights::Uniform, random)),
        ("mesh", mesh(vertices, Weights::Uniform, random)),
        ("mesh ties", mesh(vertices, Weights::Ties, random)),
        ("path", path(vertices, |_| 1 + random.below(1000))),
        ("alternating path", path(vertices, |v| u64::from(vertices + 1 - v % 2))),
        ("onion", onion(vertices - 1)),
        ("windmill", windmill(vertices)),
        (
            "wheel",
            path(vertices, |_| 9).into_iter().chain((2..vertices).map(|v| Edge::new(0, v, 9))).collect(),
        ),
        ("rising path", path(vertices, |v| u64::from(vertices + v))),
        (
            "stars",
            (3..vertices)
                .flat_map(|v| [0, 1, 2].map(|hub| Edge::new(hub, v, u64::from(v * (hub + 1)))))
                .collect(),
        ),
    ]
}

/// Solves in each order, checks the proofs, and returns the most work for an edge.
fn work_per_edge(
    vertices: u32,
    edges: &[Edge],
    (objective, epsilon): (Objective, f64),
    random: &mut Random,
) -> u64 {
    let answers = orders(vertices, edges, random).map(|edges| {
        let config = exact(vertices, &edges, objective).with_epsilon(epsilon);
        let arena = arena_for(&config);
        let matcher = Matcher::new(&arena, &config, &edges).unwrap();
        check_proof(&matcher, &edges);
        (matcher.weight(), matcher.counters().work / edges.len() as u64)
    });
    assert!(epsilon > 0.0 || answers.iter().all(|answer| answer.0 == answers[0].0), "{answers:?}");
    answers.iter().map(|answer| answer.1).max().unwrap()
}

#[test]
fn no_family_or_order_makes_a_solve_quadratic() {
    let mut random = Random::new(1);
    for (name, edges) in families(10_000, &mut random) {
        let exact_goals = OBJECTIVES.map(|objective| (objective, 0.0));
        for goal in exact_goals
            .into_iter()
            .chain([0.05, 1e-3, 4e-5, 1e-5].map(|epsilon| (Objective::MaxWeight, epsilon)))
        {
            let work = work_per_edge(10_000, &edges, goal, &mut random);
            assert!(work < 200, "{name}, {goal:?}: {work} units of work an edge");
        }
    }
}

#[test]
fn a_forest_agrees_with_brute_force_in_every_order() {
    for seed in 0..700 {
        let mut random = Random::new(seed);
        let (vertices, weights) = (2 + random.below(11) as u32, Weights::ALL[random.index(4)]);
        let edges = random_graph(vertices, random.index(4 * vertices as usize), weights, &mut random);
        for edges in orders(vertices, &edges, &mut random) {
            let config = exact(vertices, &edges, OBJECTIVES[seed as usize % 3]).with_deferred(true);
            println!("seed {seed}: {config:?}");
            let arena = arena_for(&config);
            let mut model = Model::new(&arena, &config, &edges);
            model.apply(Operation::PlantForest);
            let searches = model.matcher.counters().searches;
            while !model.matcher.is_guaranteed() {
                model.apply(Operation::Improve(random.below(200)));
            }
            assert_eq!(model.matcher.counters().searches, searches, "the forest needed help");
        }
    }
}

#[test]
fn an_exact_optimum_of_equal_weights_is_kept_without_passes_over_the_graph() {
    for seed in 0..3 {
        // A well-knit core, with pairs of twins that hang from it.
        let mut random = Random::new(seed);
        let mut edges = random_graph(2001, 16_000, Weights::Unit, &mut random);
        edges.extend((0..600).flat_map(|v| {
            let (a, b) = (2001 + 2 * v, 2002 + 2 * v);
            [Edge::new(v, a, 1), Edge::new(v, b, 1), Edge::new(a, b, 1)]
        }));
        random.shuffle(&mut edges);
        let config = exact(3201, &edges, Objective::MaxWeight);
        let arena = arena_for(&config);
        let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
        let (deleted, kept) = edges.split_at(6000);
        deleted.iter().for_each(|edge| matcher.delete(edge.u, edge.v).unwrap());
        check_proof(&matcher, kept);
        assert!(matcher.counters().work < 1000 * 6000, "seed {seed}: {:?}", matcher.counters());
    }
}
