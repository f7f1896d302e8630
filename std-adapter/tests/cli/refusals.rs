//! Bad input gets a message with the file, the line and the cause.

use crate::random::Random;
use entromatch_std::cli::check_readers;

use crate::documents::{DYNAMIC, GML, GRAPHML, JSON, TSPLIB};
use crate::run::{Folder, gzip};

const REFUSED: &[(&str, &[u8], &str, &str)] = &[
    ("g", b"1 2 3\n\n2 3 nan\n", "line 3", "not finite"),
    ("g", b"1 2 -inf\n", "line 1", "not finite"),
    ("g", b"1 2 1e999\n", "line 1", "past the limit"),
    ("g", b"1 2 1e-999\n", "line 1", "too small"),
    ("g", b"1 2 3\n2 3\n", "line 2", "weight is missing"),
    ("g", b"a b\n1 2 3\n", "line 2", "3 fields"),
    ("g", b"5 3\n1 2 3\n2 3 4\n", "line 1", "cut short"),
    ("g", b"1 2\n1 3 3\n2 3 4\n", "line 1", "as many fields"),
    ("g", b"1 2\n3\n", "line 2", "lacks a vertex"),
    ("g", b"My graph\n1 2\n2 3\n3 4\n", "line 1", "--header"),
    ("g", b"Flights in 2020\n1 2 3\n2 3 4\n3 4 5\n", "line 1", "--header"),
    ("g", b"1 2.0\n3 4\n2 3\n", "line 3", "one vertex or two"),
    ("g", b"a b 1 234\nb c 5\n", "line 2", "thousands"),
    ("g.csv", b"a,b,1,234.5\nb,c,5\n", "line 2", "thousands"),
    ("g", b"1 2\n2.0 3\n", "line 2", "one vertex or two"),
    ("g", b"a b\nZo\xeb b\n", "line 2", "--encoding"),
    ("g", b"+ 1 2\n- 1 2\n", "g", "replay"),
    ("g", b"PK\x03\x04", "g", "CSV"),
    ("g", b"<?xml version?>\n", "line 1", "not read"),
    ("g.csv", b"a,b,1\nb,c,1,234.5\n", "line 2", "4 fields"),
    ("g.csv", b"a;b;1,234\n", "line 1", "--decimal comma"),
    ("g.csv", b"a;b;1,5\nb;c;1.234\n", "line 2", "thousands"),
    ("g.csv", b"a,b,n/a\nb,c,1\n", "line 1", "not a number"),
    ("g.csv", b"source,target,weight\na,b,1\nTotal,,1\n", "line 3", "no name"),
    ("g.csv", b"target,weight\na,1\n", "line 1", "no source"),
    ("g.csv", b"a,b\nfrom,to\nc,d\n", "line 2", "--header"),
    ("g.csv", b"a,b\n\"c,d\ne,f\n", "line 2", "never closed"),
    ("g.mtx", b"3 3 1\n1 2 1\n", "line 1", "banner"),
    ("g", b"%%MatrixMarket matrix coordinate real general\n4000000000 4000000000 1\n", "line 2", "limit"),
    ("g", b"%%MatrixMarket matrix array real general\n200000000 200000000\n1\n", "line 3", "cut short"),
    ("g", b"%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1\n", "line 3", "from 1 to 2"),
    ("g", b"%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 1\n1 2 1\n", "line 4", "more than"),
    ("g.graph", b"4000000000 1\n2\n1\n", "line 1", "limit"),
    ("g.graph", b"3 2\n2\n1 3\n", "line 3", "cut short"),
    ("g", b"p edge 4000000000 1\n", "line 1", "limit"),
    ("g", b"p edge 4 3\ne 1 2\n", "line 2", "cut short"),
];

#[test]
fn bad_files() {
    for &(name, content, line, cause) in REFUSED {
        Folder::with(name, content).fails(&format!("solve {name}"), 1, &[name, line, cause]);
    }
    Folder::with("g", "").fails("solve absent", 1, &["cannot open absent"]);
}

#[test]
fn files_past_the_limits() {
    Folder::with("g", "7".repeat(3 << 20)).fails("solve g", 1, &["line 1", "longer than the limit"]);
    let member = gzip(format!("#{}\n", " ".repeat(999)).repeat(1000).as_bytes());
    Folder::with("g", member.repeat(100)).fails("solve g", 1, &["unpacks to over"]);
    Folder::with("g", &member[..member.len() / 2]).fails("solve g", 1, &["cut short"]);
}

#[test]
fn wrong_usage() {
    let folder = Folder::with("g", "1 2\n");
    for (line, part) in [
        ("solve g --epsilon 1", "--epsilon"),
        ("solve g --epsilon nan", "--epsilon"),
        ("solve g --epsilon -0.1", "--epsilon"),
        ("solve g --columns 1", "--columns"),
        ("solve g --fractional --objective most-pairs", "--fractional"),
        ("replay - -", "standard input"),
        ("replay g g --window 5", "--window"),
        ("replay g --changes --output -", "standard output"),
    ] {
        folder.fails(line, 2, &[part]);
    }
}

#[test]
fn damaged_files_never_panic() {
    let mut random = Random::new(7);
    let mut graphs = 0;
    let documents =
        [GRAPHML, GML, JSON, TSPLIB, DYNAMIC, "p asn 4 1\nn 1\na 1 3 2\n", "4 2\n0 1 5\n2 3 {'cost': 9}\n"];
    let matrices = [
        ",a,b,c\na,0,5,\nb,5,0,9\nc,,9,0\n",
        "3\na\nb 5\nc 3 9\n",
        "5 3 1\n9 2\n6\n",
        "x,y,Total\n,5,\n,,\n",
    ];
    let others = documents.into_iter().chain(matrices).map(str::as_bytes);
    let seeds: Vec<_> =
        REFUSED.iter().map(|refused| refused.1).chain(others.cycle().take(REFUSED.len())).collect();
    for _ in 0..20_000 {
        let mut bytes = seeds[random.index(seeds.len())].to_vec();
        for _ in 0..random.below(4) {
            let (at, marks) = (random.index(bytes.len()), b"019 \t\r\n,;\"#%.-e\xff");
            bytes[at] = marks[random.index(marks.len())];
        }
        graphs += usize::from(check_readers(&bytes, random.below(256) as u8).is_some());
    }
    assert!(graphs > 100, "only {graphs} inputs reached the checks");
}
