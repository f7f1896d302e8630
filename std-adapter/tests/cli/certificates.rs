//! `verify` accepts what `solve` and `replay` write, and nothing false.

use serde_json::{Value, json};

use crate::run::Folder;

const GRAPH: &str = include_str!("../fixtures/triangles.csv");

#[test]
fn version_1_files_still_open() {
    for (file, weight) in [
        (include_str!("../fixtures/v1-decimal.json"), 7.25),
        (include_str!("../fixtures/v1-min-cost.json"), 6.75),
    ] {
        let verdict = Folder::with("g.csv", GRAPH).and("c", file).json("verify g.csv c --epsilon 0");
        assert_eq!(
            (verdict["weight"].as_f64(), verdict["upper_bound"].as_f64()),
            (Some(weight), Some(weight))
        );
    }
    let folder = Folder::with("g", include_str!("../fixtures/wide.txt"))
        .and("c", include_str!("../fixtures/v1-binary.json"));
    assert_eq!(folder.json("verify g c --epsilon 1e-12")["weight"], 12345.678901234567);
}

#[test]
fn version_1_files_are_checked_by_the_rule_of_their_day() {
    // Weights of 0 or less were no edges then, and the dearest of repeated costs stayed.
    let graph = include_str!("../fixtures/signed.txt");
    for (file, weight) in [
        (include_str!("../fixtures/v1-signed-min-cost.json"), 9.0 + 1.0 / 3.0),
        (include_str!("../fixtures/v1-signed-most-pairs.json"), 12.0),
    ] {
        assert_eq!(
            Folder::with("g", graph).and("c", file).json("verify g c --epsilon 1e-12")["weight"],
            weight
        );
    }
}

#[test]
fn version_2_files_still_open() {
    let folder = Folder::with("g", include_str!("../fixtures/signed.txt"))
        .and("c", include_str!("../fixtures/v2-signed-min-cost.json"));
    assert_eq!(folder.json("verify g c --epsilon 1e-12")["weight"], -2.0);
}

#[test]
fn the_sides_of_a_graph_are_in_its_certificate() {
    let folder = Folder::with("g", "1 1 4\n1 2 1\n2 1 2\n2 2 4\n3 2 0.5\n");
    let report = folder.json("solve g --bipartite --objective most-pairs --certificate c");
    let verdict = folder.json("verify g c");
    assert_eq!((&verdict["weight"], &verdict["vertices"]), (&report["weight"], &json!(5)));
}

#[test]
fn false_claims_about_costs_are_refused() {
    const COSTS: &str = "a b -3\nc d 1\na c 5\nb d 0\na d 1e30\n";
    let folder = Folder::with("g", COSTS);
    folder.ok("solve g --objective min-cost-perfect --certificate c");
    let sound: Value = serde_json::from_str(&folder.read("c")).unwrap();
    for (key, value, cause) in [
        ("weight", json!(2), "claims the weight"),
        ("lower_bound", json!(-1.5), "claims the bound"),
        ("lower_bound", json!(null), "no lower_bound"),
        ("upper_bound", json!(-3), "claims the bound"),
        ("matching", json!([["a", "c"], ["b", "d"]]), "the best"),
        ("matching", json!([["a", "b"]]), "the best"),
        ("origin", json!(i64::MAX), "past the limit"),
        ("origin", json!(null), "no origin"),
        ("max_steps", json!(0), "past the limit"),
        ("step", json!({"base": 2, "exponent": -32768}), "past the limit"),
        ("second_side", json!([9]), "no name"),
        ("objective", json!("most-pairs"), "do not cover"),
        ("objective", json!("cheap"), "no known objective"),
    ] {
        let mut forged = sound.clone();
        forged[key] = value;
        Folder::with("g", COSTS).and("c", forged.to_string()).fails("verify g c", 1, &[cause]);
    }
    // A better edge than the certificate knows of shows, however far it is from the other costs.
    for better in ["b c -1e40", "a c -9"] {
        Folder::with("g", format!("{COSTS}{better}\n")).and("c", sound.to_string()).fails(
            "verify g c",
            1,
            &["not hold"],
        );
    }
}

#[test]
fn what_is_written_verifies() {
    let thirds = "a b 0.3333333333333333\nb c 0.6666666666666666\nc d 0.1\nd a 0.7\na c 1\n";
    let signed = "a b -0.3333333333333333\nb c 0\nc d 1e30\nd a 1e30\nb a 7\n";
    let wide = "a b 1e-70\nb c 5e-324\nd e 1e290\n";
    for (graph, objectives) in [(GRAPH, 3), (thirds, 3), (signed, 3), (wide, 2), ("", 3)] {
        for objective in &["max-weight", "most-pairs", "min-cost-perfect"][..objectives] {
            let folder = Folder::with("g", graph);
            let report = folder.json(&format!("solve g --certificate c --objective {objective}"));
            let verdict = folder.json("verify g c --epsilon 0.05");
            for key in ["weight", "lower_bound", "upper_bound", "pairs"] {
                assert_eq!(report[key], verdict[key], "{key} of {graph} under {objective}");
            }
        }
    }
    let folder = Folder::with("g.csv", GRAPH).and("u", "x Ann\n+ \"#x, y\" Bob 0.001\n= Dee Eve 70\n");
    let report = folder.json("replay g.csv u --certificate c --save-graph final");
    assert_eq!(folder.json("verify final c")["upper_bound"], report["upper_bound"]);
}

#[test]
fn false_claims_of_version_1_are_refused() {
    let sound: Value = serde_json::from_str(include_str!("../fixtures/v1-decimal.json")).unwrap();
    let nodes = sound["dual"].as_array().unwrap().len();
    for (key, value, cause) in [
        ("version", json!(3), "version 3"),
        ("format", json!("other"), "not a certificate"),
        ("weight", json!(8), "claims the weight"),
        ("upper_bound", json!(7), "claims the bound"),
        ("dual", json!(vec![0; nodes]), "do not cover"),
        ("dual", json!([1]), "one dual for each"),
        ("scale", json!(0), "scale is 0"),
        ("vertices", json!(4_000_000_000_u32), "one dual for each"),
        ("step", json!({"base": 10, "exponent": 0}), "not made for the weight"),
        ("step", json!({"base": 2, "exponent": 32767}), "claims the bound"),
        ("names", json!(["Ann", "Ann"]), "twice"),
        ("matching", json!([["Ann", "Eve"]]), "not an edge"),
        ("matching", json!([["Ann", "Bob"], ["Bob", "Cy"]]), "two pairs"),
        ("objective", json!("most-pairs"), "do not cover"),
    ] {
        let mut forged = sound.clone();
        forged[key] = value;
        Folder::with("g.csv", GRAPH).and("c", forged.to_string()).fails("verify g.csv c", 1, &[cause]);
    }
    let with = |graph: String| Folder::with("g.csv", graph).and("c", sound.to_string());
    with(format!("{GRAPH}Ann,Gus,1\n")).fails("verify g.csv c", 1, &["lacks the vertex \"Gus\""]);
    with(GRAPH.into()).fails("verify g.csv g.csv", 1, &["not a certificate"]);

    let mut weaker = sound.clone();
    (weaker["matching"], weaker["weight"]) = (json!([["Ann", "Bob"]]), json!(3));
    let folder = with(GRAPH.into()).and("c", weaker.to_string());
    assert!(folder.ok("verify g.csv c").contains("41.37%"));
    folder.fails("verify g.csv c --epsilon 0.05", 1, &["proves only"]);
}
