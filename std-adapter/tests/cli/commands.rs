//! What the commands print and write.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::run::Folder;

#[test]
fn decimals_add_up_exactly() {
    let folder = Folder::with("g", "a b 0.1\nc d 0.2\n");
    for flags in [
        "--engine direct",
        "--engine entropy --rounding bitwise",
        "--engine entropy --rounding sampled --seed 3",
    ] {
        let summary = folder.ok(&format!("solve g --epsilon 0 {flags}"));
        assert!(
            summary.contains("weight       0.3\nupper bound  0.3 ")
                && summary.ends_with("a b 0.1\nc d 0.2\n"),
            "{summary}"
        );
    }
}

#[test]
fn names_stay_text() {
    let folder = Folder::with("g.csv", "source,target,weight\n=SUM(A1),007,2\n\"a,\"\"b\u{1b}\",12,1.5\n");
    assert!(!folder.ok("solve g.csv").contains('\u{1b}'));
    folder.ok("solve g.csv --output out.csv");
    assert_eq!(folder.read("out.csv"), "source,target,weight\n'=SUM(A1),'007,2\n\"a,\"\"b\u{1b}\",12,1.5\n");
    folder.ok("solve g.csv --output out.json");
    let report: Value = serde_json::from_str(&folder.read("out.json")).unwrap();
    assert_eq!(report["matching"], json!([["=SUM(A1)", "007", 2], ["a,\"b\u{1b}", "12", 1.5]]));
}

#[test]
fn a_failed_run_leaves_files_whole() {
    let folder = Folder::with("g", "a b 1\n").and("bad", "a b nan\n").and("out", "kept");
    folder.fails("solve bad --output out", 1, &["line 1"]);
    folder.fails("solve g --output out --certificate absent/c", 1, &["cannot write absent/c"]);
    folder.fails("solve g --output ./g", 1, &["already uses"]);
    assert_eq!((&*folder.read("out"), &*folder.read("g"), folder.file_count()), ("kept", "a b 1\n", 3));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::with("unused", "");
    for (line, input) in
        [("solve - --json", "a b\n"), ("solve -", "a b\n"), ("replay - --changes", "+ a b\n")]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut child =
            folder.command(line).stdin(Stdio::piped()).stdout(writer).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(
            output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"),
            "{line}: {output:?}"
        );
    }
}

#[test]
fn a_fractional_matching_respects_odd_sets() {
    let folder = Folder::with("g", "a b 0.5\nb c 0.5\nc a 0.5\n")
        .and("u", "+ d e 1e3\n+ e f 0.1234567890123456789\n- d e\n");
    for (line, optimum) in [("solve g", 0.5), ("replay g u", 0.623_456_789_012_345_6)] {
        let report = folder.json(&format!("{line} --fractional"));
        let triangle =
            report["fractional"].as_array().unwrap().iter().filter(|entry| entry[0].as_str() < Some("d"));
        assert!(triangle.map(|entry| entry[2].as_f64().unwrap()).sum::<f64>() <= 1.0 + 1e-9, "{report}");
        let (weight, bound) = (report["weight"].as_f64().unwrap(), report["upper_bound"].as_f64().unwrap());
        assert!(report.get("matching").is_none() && bound >= optimum && weight >= 0.95 * bound, "{report}");
    }
}

#[test]
fn the_demo_empties_its_graph() {
    let folder = Folder::with("unused", "");
    assert!(folder.ok("demo --vertices 200 --degree 6 --epsilon 0").contains("600 deletions"));
    assert!(folder.ok("demo --vertices 2").contains("at least 100.00%"));
}
