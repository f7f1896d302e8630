//! Streams of updates, windows and the feed of changes.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::random::Random;
use serde_json::json;

use crate::owning::best_by_pairs;
use crate::run::{Folder, pairs};

#[test]
fn every_kind_of_update() {
    let updates = "+ b c 5\n+ c b 2\n+ \"d d\" e\n+ e e\n- e e\n= p q 0.5\n- y z\n= a b 7,25\n= b c 0\n= b c 1\n+ f g\nx f\n";
    let report = Folder::with("g", "a b 1\np q -1\ny z 0\n").and("u", updates).json("replay g u --epsilon 0");
    assert_eq!(pairs(&report), "a-b d d-e p-q");
    assert_eq!(
        [&report["updates"], &report["vertices"], &report["edges"], &report["weight"]],
        [&json!(12), &json!(10), &json!(4), &json!(8.75)]
    );
}

#[test]
fn a_sequence_outruns_its_header() {
    let report = Folder::with("u.seq", "# 9 1\n1 0 1\n1 1 2\n1 2 3\n0 1 0\n0 2 1\n").json("replay u.seq");
    assert_eq!((pairs(&report), &report["vertices"]), ("2-3".into(), &json!(9)));
}

#[test]
fn a_bad_line_says_what_came_before() {
    for (line, cause) in [
        ("- a c", "no edge"),
        ("= a c 1", "no edge"),
        ("x z", "no vertex"),
        ("+ a", "expected"),
        ("+ a c nan", "finite"),
    ] {
        let folder = Folder::with("u", format!("+ a b 2\n\n+ c d 3\n{line}\n+ e f\n")).and("out", "kept");
        folder.fails("replay u --output out", 1, &["u, line 4", cause, "2 updates", "weight 5"]);
        assert_eq!((folder.read("out"), folder.file_count()), ("kept".into(), 2));
    }
}

#[test]
fn changes_come_while_the_pipe_is_open() {
    let streams = [
        ("", [("+ a b 1\n", &["1 + a b"][..]), ("+ b c 9\r", &["2 - a b", "2 + b c"])]),
        ("--window 5", [("a b 0\n", &["1 + a b"][..]), ("b c 5\n", &["2 - a b", "2 + b c"])]),
    ];
    for (flags, stream) in streams {
        let folder = Folder::with("unused", "");
        let mut command = folder.command(&format!("replay - --changes {flags}"));
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        let (sender, lines) = std::sync::mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        for (update, changes) in stream {
            input.write_all(update.as_bytes()).unwrap();
            for change in changes {
                assert_eq!(lines.recv_timeout(std::time::Duration::from_secs(60)).unwrap(), *change);
            }
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_window_holds_the_heaviest_recent_record_of_each_pair() {
    for seed in 0..20 {
        let mut random = Random::new(seed);
        let records: Vec<_> =
            (0..90).map(|at| [random.below(6), random.below(6), random.below(9), at / 3 * 10]).collect();
        let mut live = BTreeMap::new();
        for &[u, v, weight, _] in
            records.iter().filter(|[u, v, weight, time]| u != v && *weight > 0 && 290 - time < 60)
        {
            live.entry((u.min(v), u.max(v))).and_modify(|old| *old = weight.max(*old)).or_insert(weight);
        }
        let edges: Vec<_> = live.iter().map(|(&(u, v), &weight)| (u, v, weight as f64)).collect();
        let optimum = best_by_pairs(&edges, f64::max).into_iter().reduce(f64::max);
        let content: String =
            records.iter().map(|[u, v, weight, time]| format!("{u} {v} {weight} {time}\n")).collect();
        let report = Folder::with("log", content).json("replay log --window 1m --epsilon 0");
        assert_eq!(
            (&report["edges"], report["weight"].as_f64()),
            (&json!(edges.len()), optimum),
            "seed {seed}"
        );
    }
    let folder = Folder::with("log.csv", "when,from,to\n5,a,b\n7,c,d\n").and("unsorted", "a b 5\nc d 4\n");
    assert_eq!(pairs(&folder.json("replay log.csv --window 2 --time-column when")), "c-d");
    folder.fails("replay log.csv --window 2", 1, &["--time-column"]);
    folder.fails("replay unsorted --window 2", 1, &["line 2", "sort"]);
}

#[test]
fn a_plot_stays_small_and_escapes_its_title() {
    let folder = Folder::with("a&b", "+ a b 2\n- a b\n".repeat(5000));
    folder.ok("replay a&b --plot p.svg");
    let plot = folder.read("p.svg");
    assert!(
        plot.contains(">a&amp;b<")
            && plot.ends_with("</svg>\n")
            && plot.len() < 25_000
            && !plot.contains("NaN")
    );
}

#[test]
fn the_report_says_which_engine_served() {
    let edges: String =
        (0..40).flat_map(|u| (0..u).map(move |v| format!("v{u} v{v} {}\n", 100 + u * v % 7))).collect();
    let updates: String = (1..6).map(|v| format!("- v0 v{v}\n")).collect();
    let folder = Folder::with("g", edges).and("u", updates);
    for (engine, served) in [("direct", [5, 0]), ("entropy", [0, 5])] {
        let line = format!("replay g u --engine {engine} --epsilon 0.2");
        let [direct, entropy] = served;
        let expected = json!({"in_charge": engine, "direct_updates": direct, "entropy_updates": entropy, "fallbacks": 0});
        assert_eq!(folder.json(&line)["engine"], expected);
        let said = format!(
            "engine       {engine}; edge changes served: {direct} direct, {entropy} entropy; 0 fallbacks\n"
        );
        assert!(folder.ok(&line).contains(&said));
    }
}
