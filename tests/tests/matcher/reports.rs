//! Graphs on which other matching libraries were reported to fail.

use std::fs;
use std::path::Path;

use entromatch::{Config, Edge};
use entromatch_tests::model::{Model, Operation};

use crate::{arena_for, with_each_engine};

/// Weights become whole multiples of 2^-54, which every one of them is.
fn read(path: &Path) -> Vec<Edge> {
    let text = fs::read_to_string(path).unwrap();
    let scale = if text.contains('.') { 2f64.powi(54) } else { 1.0 };
    let edge = |line: &str| {
        let [u, v, weight] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        Edge::new(u.parse().unwrap(), v.parse().unwrap(), (weight.parse::<f64>().unwrap() * scale) as u64)
    };
    text.lines().map(edge).collect()
}

#[test]
fn reported_graphs_agree_with_brute_force_as_they_are_built_and_emptied() {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("data/reports")).unwrap();
    let paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "edges")
        .collect();
    assert_eq!(paths.len(), 16);
    for path in paths {
        let edges = read(&path);
        let valid: Vec<Edge> =
            edges.iter().copied().filter(|edge| edge.u != edge.v && edge.weight > 0).collect();
        for epsilon in [0.0, 0.05] {
            for config in with_each_engine(Config::for_edges(10, &edges).with_epsilon(epsilon)) {
                println!("{}: {config:?}", path.display());
                let arena = arena_for(&config);
                let mut model = Model::new(&arena, &config, &valid);
                edges.iter().for_each(|edge| model.apply(Operation::Delete(edge.u, edge.v)));
                edges.iter().for_each(|&edge| model.apply(Operation::Insert(edge)));
            }
        }
    }
}
