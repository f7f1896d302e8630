//! Two sets of names, and the order of a pair's ends.

use crate::random::Random;
use serde_json::json;

use crate::run::{Folder, edges, extremes, refused};

#[test]
fn equal_names_on_two_sides_agree_with_brute_force() {
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let known: Vec<_> = (0..6 + random.below(9))
            .map(|_| (random.index(4), 4 + random.index(4), random.below(9) as f64))
            .collect();
        let name = |v: usize| ["7", "ann", "a name too long for a key", "123456789012"][v % 4];
        let rows: String =
            known.iter().map(|&(u, v, cost)| format!("{},{},{cost}\n", name(u), name(v))).collect();
        let folder = Folder::with("g.csv", format!("worker,job,cost\n{rows}"));
        let (report, best) =
            (folder.json("solve g.csv --bipartite --objective min-cost --certificate c"), extremes(&known));
        assert_eq!(
            (&report["pairs"], report["weight"].as_f64()),
            (&json!(best.len() - 1), Some(best[best.len() - 1].0)),
            "{rows}"
        );
        for pair in report["matching"].as_array().unwrap() {
            let row = format!("{},{},{}", pair[0].as_str().unwrap(), pair[1].as_str().unwrap(), pair[2]);
            assert!(rows.lines().any(|line| line == row), "{row} in {rows}");
        }
        assert_eq!(folder.json("verify g.csv c --bipartite")["weight"], report["weight"]);
    }
}

#[test]
fn formats_that_have_two_sides() {
    assert_eq!(edges("g", "% bip posweighted\n% 3 2 2\n1 1 4\n2 1 5\n1 2 6\n", ""), "1-1:4 1-2:6 2-1:5");
    assert_eq!(edges("g", "p asn 5 2\nn 4\nn 5\na 4 1 3\na 2 5 7\n", ""), "4-1:3 5-2:7");
    let symmetric = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 4\n";
    assert_eq!(edges("g", symmetric, "--bipartite"), "r1-c1:3 r1-c2:4 r2-c1:4");
    refused("g", "p asn 4 1\nn 1\na 2 3 1\n", "", "`n` line");
    let report = Folder::with("g", "p asn 5 1\nn 1\nn 2\na 1 4 3\n").json("solve g --objective most-pairs");
    assert_eq!(
        (&report["unmatched"], &report["unmatched_on_first_side"]),
        (&json!(["2", "3", "5"]), &json!(1))
    );
}

#[test]
fn pairs_keep_the_order_of_their_file() {
    let folder = Folder::with("g", "9 1 5\n8 1 2\nb a 1\nc b 1\nd a 7\n").and("u", "+ e c 9\n+ 3 2\n- 9 1\n");
    assert_eq!(folder.ok("solve g --output -"), "source,target,weight\nc,b,1\nd,a,7\n9,1,5\n");
    let report = folder.json("replay g u --epsilon 0");
    assert_eq!(report["matching"], json!([["d", "a", 7], ["8", "1", 2], ["e", "c", 9], ["3", "2", 1]]));
    let changes = folder.ok("replay g u --epsilon 0 --changes");
    assert!(changes.contains("1 - c b\n") && changes.contains("3 - 9 1\n3 + 8 1\n"), "{changes}");
}

#[test]
fn updates_to_a_matrix_with_distinct_labels_may_give_either_end_first() {
    let report = Folder::with("m", ",north,east\nvan,4,1\nbike,2,6\n")
        .and("u", "- north van\n= east van 9\n")
        .json("replay m u --epsilon 0");
    assert_eq!(report["matching"], json!([["van", "east", 9], ["bike", "north", 2]]));
}

#[test]
fn a_stream_on_two_sides() {
    let start = "+ 1 1 5\n+ 2 2 4\n+ 3 1 1\n";
    let matching = |last: &str| {
        Folder::with("u", format!("{start}{last}\n")).json("replay u --bipartite --epsilon 0")["matching"]
            .clone()
    };
    assert_eq!(matching("x 1 *"), json!([["2", "2", 4], ["3", "1", 1]]));
    assert_eq!(matching("x * 1"), json!([["2", "2", 4]]));
    assert_eq!(matching("x 3"), json!([["1", "1", 5], ["2", "2", 4]]));
    Folder::with("u", format!("{start}x 1\n")).fails("replay u --bipartite", 1, &["both sides"]);
}
