//! What 0, negative numbers, repeats and infinity mean under each objective, in every command.

use std::collections::BTreeMap;

use crate::random::Random;
use serde_json::{Value, json};

use crate::run::{Folder, edges, extremes, refused};

const SPELLINGS: [&str; 10] = ["0", "-0", "-3", "-0.25", "1", "2.5", "7", "1500", "inf", "1e300"];

/// Asserts that `report` has the most pairs among the finite `known` edges, and the best weight for so many.
fn check(report: &Value, objective: &str, known: impl Iterator<Item = (usize, usize, f64)>, content: &str) {
    let best = extremes(&known.filter(|edge| edge.2 < 1e299).collect::<Vec<_>>());
    let (least, most) = best[best.len() - 1];
    let expected = (&json!(best.len() - 1), Some(if objective == "min-cost" { least } else { most }));
    assert_eq!((&report["pairs"], report["weight"].as_f64()), expected, "{objective}: {content}");
}

#[test]
fn solve_and_verify_agree_with_brute_force() {
    for seed in 0..60 {
        let (mut random, objective) = (Random::new(seed), ["min-cost", "most-pairs"][seed as usize % 2]);
        let records: Vec<_> = (0..2 + random.below(16))
            .map(|_| (random.index(7), random.index(7), SPELLINGS[random.index(10)]))
            .collect();
        let content: String = records.iter().map(|(u, v, weight)| format!("v{u} v{v} {weight}\n")).collect();
        let folder = Folder::with("g", &content);
        let known = || records.iter().map(|&(u, v, weight)| (u, v, weight.parse().unwrap()));
        let report = folder.json(&format!("solve g --objective {objective} --certificate c"));
        check(&report, objective, known(), &content);
        check(&folder.json("verify g c"), objective, known(), &content);
        let unmatched = report["unmatched"].as_array().unwrap();
        assert_eq!(json!(unmatched.len() as u64 + 2 * report["pairs"].as_u64().unwrap()), report["vertices"]);
        assert!(unmatched.iter().all(|name| !report["matching"].to_string().contains(&name.to_string())));
    }
}

#[test]
fn replay_agrees_with_brute_force() {
    for seed in 0..60 {
        let (mut random, objective) = (Random::new(seed), ["min-cost", "most-pairs"][seed as usize % 2]);
        let (mut live, mut content) = (BTreeMap::<_, f64>::new(), String::new());
        for _ in 0..40 {
            let (u, v, spelled) = (random.index(3), 3 + random.index(4), SPELLINGS[random.index(10)]);
            let weight: f64 = spelled.parse().unwrap();
            match (live.get(&(u, v)).copied(), random.below(3)) {
                (Some(_), 0) => {
                    live.remove(&(u, v));
                    content += &format!("- {v} {u}\n");
                }
                (Some(_), 1) => {
                    live.insert((u, v), weight);
                    content += &format!("= {u} {v} {spelled}\n");
                }
                (old, _) => {
                    let allowed = old.into_iter().chain([weight]).filter(|&weight| weight < 1e299);
                    live.insert(
                        (u, v),
                        allowed
                            .reduce(if objective == "min-cost" { f64::min } else { f64::max })
                            .unwrap_or(weight),
                    );
                    content += &format!("+ {u} {v} {spelled}\n");
                }
            }
        }
        let (folder, known) =
            (Folder::with("u", &content), || live.iter().map(|(&(u, v), &weight)| (u, v, weight)));
        check(
            &folder.json(&format!("replay u --objective {objective} --certificate c --save-graph g")),
            objective,
            known(),
            &content,
        );
        check(&folder.json("verify g c"), objective, known(), &content);
    }
}

#[test]
fn a_window_keeps_the_cheapest_recent_cost() {
    let folder = Folder::with("log", "a b 0 1\na b 7 2\na b 4 3\na b inf 4\n");
    for (length, cost) in [(9, 0), (3, 4)] {
        assert_eq!(
            folder.json(&format!("replay log --window {length} --objective min-cost"))["weight"],
            cost
        );
    }
}

#[test]
fn forbidden_pairs_in_every_format() {
    for content in [
        "1 2 0\n2 3 Inf\n",
        "p sp 3 2\na 1 2 0\na 2 3 1e999\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0\n2 3 inf\n",
        "graph [ edge [ source 1 target 2 cost 0 ] edge [ source 2 target 3 cost +INF ] ]",
        "1 2 {'cost': 0}\n2 3 {'cost': inf}\n",
    ] {
        assert_eq!(edges("g", content, "--objective min-cost"), "1-2:0", "{content}");
    }
    refused("g", "a b -inf\n", "--objective min-cost", "not finite");
    refused("g", "a b nan\n", "--objective min-cost", "not finite");
}

#[test]
fn the_summary_names_who_is_left_out() {
    let folder = Folder::with("g", "ann bob 1\nbob cy 2\nann cy 3\ncy dee inf\n");
    let summary = folder.ok("solve g --objective min-cost");
    assert!(
        summary.contains("1 forbidden pair\n") && summary.contains("unmatched    cy, dee\n"),
        "{summary}"
    );
    folder.fails("solve g --objective min-cost-perfect", 1, &["no perfect matching", "--objective min-cost"]);
}

#[test]
fn no_pair_is_left_lying() {
    let light: String = (0..20).map(|at| format!("p{at} q{at} 1\n")).collect();
    let inserts: String = light.lines().map(|line| format!("+ {line}\n")).collect();
    let folder = Folder::with("g", format!("a b 1000\n{light}")).and("start", "a b 1000\n").and("u", inserts);
    for line in ["solve g --epsilon 0.5", "replay start u --epsilon 0.5"] {
        assert_eq!(folder.json(line)["pairs"], 21, "{line}");
    }
    assert!(folder.json("replay start u --epsilon 0.5 --no-maximal")["pairs"].as_u64() < Some(21));
}

#[test]
fn without_epsilon_a_small_graph_gets_its_optimum() {
    let mut random = Random::new(3);
    let content: String = (0..3000)
        .map(|_| format!("v{} v{} {}\n", random.below(600), random.below(600), 1 + random.below(999)))
        .collect();
    let folder = Folder::with("g", content);
    let (report, exact) = (folder.json("solve g --certificate c"), folder.json("solve g --epsilon 0"));
    assert_eq!([&report["weight"], &report["upper_bound"]], [&exact["weight"]; 2]);
    assert_eq!(folder.json("verify g c --epsilon 0")["weight"], exact["weight"]);
    assert!(folder.json("solve g --epsilon 0.05")["upper_bound"].as_u64() > exact["weight"].as_u64());
}
