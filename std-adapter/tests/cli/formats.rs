//! Each way to write a graph gives that graph.

use serde_json::json;

use crate::run::{Folder, gzip, pairs};

/// Asserts the edges, optimum and best pairs of a file.
fn check(name: &str, content: impl AsRef<[u8]>, flags: &str, edges: u64, weight: f64, best: &str) {
    let shown = String::from_utf8_lossy(content.as_ref()).chars().take(200).collect::<String>();
    let report = Folder::with(name, content).json(&format!("solve {name} --epsilon 0 {flags}"));
    let found = (report["edges"].as_u64(), report["weight"].as_f64(), pairs(&report));
    assert_eq!(found, (Some(edges), Some(weight), best.into()), "{name}: {shown:?}");
}

/// The path 1-2-3-4 with weights 2.5, 4 and 2.25.
fn check_path(name: &str, content: impl AsRef<[u8]>, flags: &str) {
    check(name, content, flags, 3, 4.75, "1-2 3-4");
}

const PATH: &str = "1 2 2.5\n2 3 4\n3 4 2.25\n";

#[test]
fn edge_lists() {
    for content in [
        PATH,
        "# SNAP\n% KONECT\n\n 1\t2  2.5 \r\n   \r2\t\t3 4e0\r3\u{a0}4 +2.25",
        "1 2\t2.5 99\n2 3\t4 100\n3 4\t2.25 101\n",
        "1 2 2.5 # first\n2 3 4\n3 4 225D-2 #last\n",
        "1 2 2,5\n2 3 4\n3 4 2,25\n",
        "u v w\n1 2 2.5\n2 3 4\n3 4 2.25\n",
        "My graph\n\nweight target source\n2.5 1 2\n4 2 3\n2.25 3 4\n",
        "1 2 {'a': 1, 'weight': 2.5}\n2 3 {'weight': np.float64(4.0), 'b': 2}\n3 4 {'weight': 2.25}\n",
        "1,2,2.5\n2,3,4\n3,4,2.25\n",
    ] {
        check_path("g.txt", content, "");
    }
    check(
        "g",
        "7 007\n007 18446744073709551616\n18446744073709551616 9000000000\n",
        "",
        3,
        2.0,
        "007-7 18446744073709551616-9000000000",
    );
    check("g", "\"a b\" \"c \"\"d\"\"\" 2\n", "", 1, 2.0, "a b-c \"d\"");
    check("g", "Ann Lee\tBob\t2\nBob\tCy\t1\n", "", 2, 2.0, "Ann Lee-Bob");
    check("g", "# nothing\n", "", 0, 0.0, "");
}

#[test]
fn tables() {
    for content in [
        "source,target,weight\n1,2,2.5\n2,3,4\n3,4,2.25\n",
        "\u{feff}\"WEIGHT\", Note ,Target , \"Source\",\n2.5,\"a, \"\"b\"\"\nc\",1,2,\n4,,2,3,\n\n2.25,d,3,4,\n,,,,\n",
        "Export,,\nMade on,Monday\n\nSource;Target;Weight (kg)\n1;2;2,5\n2;3;4\n3;4;2,25\n",
        "sep=;\n1;2;2.5\n2;3;4\n3;4;2.25\n",
        "1\t2\t2.5\n2\t3\t4\n3\t4\t2.25\n",
        ",a,b,weight\n0,1,2,2.5\n1,2,3,4\n2,3,4,2.25\n",
        "left,right,strength\n1,2,2.5\n2,3,4\n3,4,2.25\n",
    ] {
        check_path("g.CSV", content, "");
    }
    let wide = "id,km,a,b\n9,2.5,1,2\n8,4,2,3\n7,2.25,3,4\n";
    check_path("g.csv", wide, "--columns A,b,km");
    check_path("g.csv", wide, "--columns 3,4,2");
    check("g.csv", wide, "--columns a,b", 3, 2.0, "1-2 3-4");
    check("g.csv", "source,target\n#a,#b\n# remark\n#b,c\nc,d\n", "", 3, 2.0, "#a-#b c-d");
    check("g.csv", "who,whom\nAnn,Bob\n", "--header yes", 1, 1.0, "Ann-Bob");
    check("g.csv", "from,to\n", "--header no", 1, 1.0, "from-to");
    check("g.csv", "a;b;1,250\n", "--decimal comma", 1, 1.25, "a-b");
}

#[test]
fn matrix_market() {
    let matrix = |kind: &str, body: &str| format!("%%MatrixMarket matrix {kind}\n% remark\n\n{body}");
    check_path("g", matrix("coordinate real general", "4 4 3\n1 2 2.5\n3 2 4\n3 4 2.25\n"), "");
    check_path("g", matrix("coordinate real skew-symmetric", "4 4 3\n2 1 -2.5\n3 2 4\n4 3 -2.25\n"), "");
    check_path("g", matrix("coordinate complex hermitian", "4 4 3\n2 1 1.5 -2\n3 2 0 4\n4 3 -2.25 0\n"), "");
    check_path("g", matrix("array real symmetric", "4 4\n9\n2.5\n0\n0\n9\n4\n0\n9\n2.25\n9\n"), "");
    let skew = matrix("array real skew-symmetric", "4 4\n2.5\n0\n0\n-4\n0\n2.25\n");
    check_path("g", &skew, "");
    check("g", &skew, "--unweighted", 3, 2.0, "1-2 3-4");
    check("g", matrix("coordinate pattern symmetric", "4 4 2\n2 1\n4 3\n"), "", 2, 2.0, "1-2 3-4");
    check("g", matrix("array integer general", "2 3\n5\n1\n1\n0\n2\n4\n"), "", 5, 9.0, "c1-r1 c3-r2");
}

#[test]
fn metis_in_every_fmt() {
    let neighbours = [&[(2, 2.5)][..], &[(1, 2.5), (3, 4.0)], &[(2, 4.0), (4, 2.25)], &[(3, 2.25)], &[]];
    for (fmt, leading) in [
        ("", ""),
        ("1", ""),
        ("10", "7 "),
        ("011 2", "7 8 "),
        ("100", "7 "),
        ("101", "7 "),
        ("110", "7 8 "),
        ("111 2", "7 8 9 "),
    ] {
        let weighted = fmt.split(' ').next().unwrap().ends_with('1');
        let entry = |(v, w): &(u32, f64)| if weighted { format!("{v} {w} ") } else { format!("{v} ") };
        let rows = neighbours.map(|row| format!("{leading}{}\n", row.iter().map(entry).collect::<String>()));
        for name in ["g.graph", "unnamed"] {
            check(
                name,
                format!("% remark\n5 3 {fmt}\n{}", rows.concat()),
                "",
                3,
                if weighted { 4.75 } else { 2.0 },
                "1-2 3-4",
            );
        }
    }
}

#[test]
fn dimacs_and_the_override() {
    check_path("g", "c remark\np sp 4 3\na 1 2 2.5\na 2 3 4\na 4 3 2.25\n", "");
    check("g", "p edge 4 4\nn 1 5\ne 1 2\ne 3 4\n", "", 2, 2.0, "1-2 3-4");
    check_path("g.graph", PATH, "--format edges");
}

#[test]
fn encodings_and_gzip() {
    let text = "source,target,weight\r\nZo\u{eb},Bob,2\r\n";
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for content in
        [wide("\u{feff}", u16::to_le_bytes), wide("\u{feff}", u16::to_be_bytes), wide("", u16::to_le_bytes)]
    {
        check("g.csv.gz", gzip(&content), "", 1, 2.0, "Bob-Zo\u{eb}");
        check("g.csv", content, "", 1, 2.0, "Bob-Zo\u{eb}");
    }
    check("g", b"Zo\xeb Bob 2\n", "--encoding cp1252", 1, 2.0, "Bob-Zo\u{eb}");
    check("g", b"# by Zo\xeb\na b 2\n", "", 1, 2.0, "a-b");
    check("g", "Zoe\u{308} a 2\nZo\u{eb} b 1\n", "", 2, 2.0, "Zoe\u{308}-a");
    check_path("g", [gzip(b"1 2 2.5\n2 3"), gzip(b" 4\n3 4 2.25\n")].concat(), "");
}

#[test]
fn one_rule_for_all_records() {
    let content = "a b 1\nb a 3\na b 2\nc c 9\nc d 0\nd e -5\n";
    let report = Folder::with("g", content).json("solve g");
    assert_eq!(report["left_out"], json!({"repeated": 2, "self_loops": 1, "not_positive": 2}));
    assert_eq!((&report["vertices"], &report["matching"]), (&json!(5), &json!([["a", "b", 3]])));
    check("g", content, "--abs", 2, 8.0, "a-b d-e");
    check("g", "a b nan\nc d -1\n", "--unweighted", 2, 2.0, "a-b c-d");
}

#[test]
fn the_fast_paths_read_as_the_general_one() {
    let mut random = crate::random::Random::new(2);
    let mut digits = || (0..=random.below(8)).map(|_| random.below(10).to_string()).collect::<String>();
    let rows: Vec<_> = (0..3000)
        .map(|at| {
            [digits(), digits(), if at % 2 == 0 { digits() } else { format!("{}.{}", digits(), digits()) }]
        })
        .collect();
    for (columns, separator) in [(2, " "), (3, "\t"), (3, ",")] {
        let reports = ["\n", "\r\n", " \n"].map(|end| {
            let content: String = rows.iter().map(|row| row[..columns].join(separator) + end).collect();
            Folder::with("g", format!("{content}1")).fails("solve g", 1, &["line 3001:"]);
            Folder::with("g", content).json("solve g")
        });
        assert!(
            reports[0]["edges"].as_u64() > Some(2500) && reports.iter().all(|report| *report == reports[0])
        );
    }
}

#[test]
fn a_long_file_reads_alike_with_every_line_end() {
    let mut random = crate::random::Random::new(1);
    let rows: Vec<_> =
        (0..100_000).map(|_| [random.below(200), random.below(200), 1 + random.below(999)]).collect();
    let edges: std::collections::HashSet<_> =
        rows.iter().filter(|[u, v, _]| u != v).map(|&[u, v, _]| (u.min(v), u.max(v))).collect();
    let name = |v: u64| match v % 5 {
        0 => v.to_string(),
        1 => (v << 40).to_string(),
        2 => format!("0{v}"),
        3 => format!("{v}-a.b"),
        _ => format!("long-name-{v}"),
    };
    let reports = ["\n", "\r\n", "\r", " \n"].map(|end| {
        let content: String =
            rows.iter().map(|[u, v, w]| format!("{} {} {w}.5 {u}{end}", name(*u), name(*v))).collect();
        Folder::with("g", format!("{content}1 2 x 0")).fails("solve g", 1, &["line 100001:"]);
        Folder::with("g", content).json("solve g")
    });
    assert_eq!(reports[0]["edges"], edges.len());
    assert!(reports.iter().all(|report| *report == reports[0]));
}
