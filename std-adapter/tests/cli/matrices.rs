//! Matrices as programs save them, and the edge lists that must not be taken for one.

use crate::random::Random;

use crate::run::{Folder, edges, extremes, refused};

const NUMBERED: &str = "1-2:5 1-3:3 1-4:1 2-3:9 2-4:2 3-4:6";
const NAMED: &str = "a-b:5 a-c:3 a-d:1 b-c:9 b-d:2 c-d:6";

fn check(expected: &str, flags: &str, contents: &[&str]) {
    for content in contents {
        assert_eq!(edges("m", content, flags), expected, "{content:?}");
    }
}

#[test]
fn without_labels() {
    check(
        NUMBERED,
        "",
        &[
            "0,5,3,1\n5,0,9,2\n3,9,0,6\n1,2,6,0\n",
            "# made by savetxt\n0.0e+00 5.0e+00 3.0e+00 1.0e+00\n5 0 9 2\n3 9 0 6\n1 2 6 0\n",
            ",5,3,1\n5,,9,2\n3,9,,6\n1,2,6,\n",
            "\t5\t3\t1\n5\t\t9\t2\n3\t9\t\t6\n1\t2\t6\t\n",
            "# rating gaps round one\n0 5 3 1\n5 0 9 2\n3 9 0 6\n1 2 6 0\n",
            "inf 5 3 1\n5 inf 9 2\n3 9 inf 6\n1 2 6 inf\n",
            "4\n0 5 3 1\n5 0 9 2\n3 9 0 6\n1 2 6 0\n",
            "4 4\n0 5 3 1\n5 0 9 2\n3 9 0 6\n1 2 6 0\n",
            "\"\",\"V1\",\"V2\",\"V3\",\"V4\"\n\"1\",0,5,3,1\n\"2\",5,0,9,2\n\"3\",3,9,0,6\n\"4\",1,2,6,0\n",
        ],
    );
    let from_zero = "0-1:5 0-2:3 1-2:9";
    check(
        from_zero,
        "",
        &[",0,1,2\n0,0.0,5.0,3.0\n1,5.0,0.0,9.0\n2,3.0,9.0,0.0\n", "0,1,2\n0,5,3\n5,0,9\n3,9,0\n"],
    );
    check("1-2:1 1-3:2 1-4:3 2-3:1 2-4:2 3-4:1", "", &["0 1 2 3\n1 0 1 2\n2 1 0 1\n3 2 1 0\n"]);
}

#[test]
fn with_labels() {
    check(
        NAMED,
        "",
        &[
            ",a,b,c,d\na,0,5,3,1\nb,5,0,9,2\nc,3,9,0,6\nd,1,2,6,0\n",
            "from\\to;a;b;c;d\r\na;-;5,0;3;1\r\nb;5;-;9;2\r\nc;3;9;-;6\r\nd;1;2;6;-\r\n",
            "\"a\" \"b\" \"c\" \"d\"\n\"a\" NA 5 3 1\n\"b\" 5 NA 9 2\n\"c\" 3 9 NA 6\n\"d\" 1 2 6 NA\n",
            "a,b,c,d\n0,5,3,1\n5,0,9,2\n3,9,0,6\n1,2,6,0\n",
            "# a b c d\n0 5 3 1\n5 0 9 2\n3 9 0 6\n1 2 6 0\n",
            "a,0,5,3,1\nb,5,0,9,2\nc,3,9,0,6\nd,1,2,6,0\n",
            "Scores,,,,,\n,,,,,\n,,a,b,c,d\n,a,0,5,3,1\n,b,5,0,9,2\n,c,3,9,0,6\n,d,1,2,6,0\n,,,,,\n",
            ",a,b,c,d,Total\na,0,5,3,1,9\nb,5,0,9,2,16\nc,3,9,0,6,18\nd,1,2,6,0,9\nTotal,9,16,18,9,52\n",
            ",a,b,c,d\na,X,5,3,1\nb,5,X,9,2\nc,3,9,X,6\nd,1,2,6,X\n",
            ",d,c,b,a\na,1,3,5,0\nb,2,9,0,5\nc,6,0,9,3\nd,0,6,2,1\n",
        ],
    );
    check("7-Ann Lee:5", "", &["\"\",\"X7\",\"Ann.Lee\"\n\"7\",0,5\n\"Ann Lee\",5,0\n"]);
    check("Zo\u{eb}-b:5", "", &[",Zoe\u{308},b\nZo\u{eb},0,5\nb,5,0\n"]);
    check("a-b:1 b-c:1", "", &[",a,b,c\na,FALSE,TRUE,FALSE\nb,TRUE,FALSE,TRUE\nc,FALSE,TRUE,FALSE\n"]);
}

#[test]
fn one_triangle() {
    for flags in ["", "--objective min-cost"] {
        check(
            NUMBERED,
            flags,
            &[
                "0 5 3 1\n0 0 9 2\n0 0 0 6\n0 0 0 0\n",
                "0 0 0 0\n5 0 0 0\n3 9 0 0\n1 2 6 0\n",
                ",5,3,1\n,,9,2\n,,,6\n,,,\n",
                ",,,\n5,,,\n3,9,,\n1,2,6,\n",
                "0\n5 0\n3 9 0\n1 2 6 0\n",
                "5\n3 9\n1 2 6\n",
                "5 3 1\n9 2\n6\n",
                "0 5 3 1\n0 9 2\n0 6\n0\n",
            ],
        );
        check(
            NAMED,
            flags,
            &[
                ",a,b,c,d\na,,5,3,1\nb,,,9,2\nc,,,,6\nd,,,,\n",
                ",a,b,c,d\na\nb,5\nc,3,9\nd,1,2,6\n",
                "4\na\nb 5\nc 3 9\nd 1 2 6\n",
                "  a b c d\na 0 5 3 1\nb   0 9 2\nc     0 6\nd       0\n",
            ],
        );
    }
    check("b-a:5 c-a:3 c-b:9", "", &["  a b\nb 5\nc 3 9\n"]);
}

#[test]
fn two_sides() {
    check(
        "bike-east:6 bike-north:2 van-north:4",
        "",
        &[
            ",km,km\nplace,north,east\nvehicle,,\nvan,4,\nbike,2,6\n",
            ",north,east\nvan,4,\nbike,2,6\n",
            "\"north\" \"east\"\n\"van\" 4 Inf\n\"bike\" 2 6\n",
            "vehicle,north,east,south\nvan,4,NA,#N/A\nbike,2,6,nan\n",
        ],
    );
    check(
        "0-0:4.5 0-1:1.5 0-2:7.5 1-0:2.5 1-1:6.5 1-2:3.5",
        "--format matrix",
        &[",0,1,2\n0,4.5,1.5,7.5\n1,2.5,6.5,3.5\n"],
    );
    check("r1-c1:4 r1-c2:1 r2-c1:2 r2-c2:6", "--format matrix --bipartite", &["4 1\n2 6\n"]);
    let indexed = "0-c1:1.5 0-c2:2 1-c1:2.5 1-c2:3 2-c1:0.5 2-c2:1";
    check(indexed, "--format matrix", &["0,1.5,2\n1,2.5,3\n2,0.5,1\n"]);
    check("a-a:4 a-b:1 b-a:2 b-b:6", "--bipartite", &[",a,b\na,4,1\nb,2,6\n"]);
}

#[test]
fn edge_lists_stay_edge_lists() {
    check(
        "1-2:5 2-3:9 3-4:6 4-1:2",
        "",
        &[
            "1 2 5 100\n2 3 9 101\n3 4 6 102\n4 1 2 103\n",
            "1,2,5,1\n2,3,9,2\n3,4,6,3\n4,1,2,4\n",
            "a,b,c,d\n1,2,5,7\n2,3,9,1\n3,4,6,3\n4,1,2,4\n",
            ",0,1,2\n0,1,2,5\n1,2,3,9\n2,3,4,6\n3,4,1,2\n",
        ],
    );
    check("1-2:3 2-3:4 3-4:5", "", &["1 2 3\n2 3 4\n3 4 5\n"]);
    check("1-2:3 2-3:4 3-4:5 4-5:6", "", &["1 2 3 4\n2 3 4 5\n3 4 5 6\n4 5 6 7\n"]);
    check("ann-101:5 bob-102:3", "", &["ann,101,5\nbob,102,3\n", "driver,rider,fit\nann,101,5\nbob,102,3\n"]);
    check("1-2:5 2-3:9 bye-3:4", "", &["1 2 5\n2 3 9\nbye 3 4\n"]);
    check("1-1:4 1-2:8 2-1:6", "--bipartite", &["2 1 6\n1 1 4\n1 2 8\n"]);
}

#[test]
fn what_is_unsure_or_damaged_is_refused() {
    let assignment = "9 2 7 8\n6 4 3 7\n5 8 1 8\n7 6 9 4\n";
    refused("m", assignment, "--objective min-cost", "--format matrix");
    refused("m", "0,1,2\n5,3,9\n4,8,6\n", "--format matrix --bipartite", "--header");
    refused("m", assignment, "--bipartite", "--format matrix");
    for (content, cause) in [
        (",a,b,c\na,1,5,3\nb,2,7,9\nc,3,8,4\n", "--bipartite"),
        (",a,b,c,d\na,0,5,3,1\nb,5,0,9,2\n", "cut short"),
        (",a,b,c\na,0,5,3\nb,5,0,9\nc,3\n", "line 4"),
        (",a,b,c\na,0,5,3\nb,5,0,9,1\nc,3,9,0\n", "line 3"),
        (",a,b,c\na,0,5,3\nb,5,0,nine\nc,3,9,0\n", "line 3: field 4"),
        (",a,b,c\na,0,5,3\nbb,5,0,9\nc,3,9,0\n", "spell them alike"),
        ("#DIV/0!,5,3,1\n5,0,9,2\n3,9,0,6\n1,2,6,0\n", "field 1"),
        ("0,5,3,1 000\n5,0,9,2\n3,9,0,6\n1 000,2,6,0\n", "thousands"),
        ("0,5,3\n5,0,9\n3,9,0\n1,2,6\n", "cut short"),
        ("driver,rider,fit\nann,,5\nbob,102,3\n", "--columns"),
        ("worker,11,12,14\n11,4,1,7\n12,2,6,3\n", "--bipartite"),
        ("name,x,y\nann,1.5,2\nbob,3,4\n", "points"),
        (",x,y,x\na,1,5,3\nb,5,2,9\n", "two columns"),
        ("0,5,3,1\n5,0,9,2\n3,9,0,6\n", "cut short"),
        ("5\na\nb 5\nc 3 9\nd 1 2 6\n", "declares 5 rows"),
    ] {
        refused("m", content, "", cause);
    }
}

#[test]
fn assignments_agree_with_brute_force() {
    for seed in 0..60 {
        let mut random = Random::new(seed);
        let (height, width) = (2 + random.index(3), 2 + random.index(4));
        let (mut content, mut known) =
            ((0..width).map(|at| format!(",job {at}")).collect::<String>(), Vec::new());
        for row in 0..height {
            content += &format!("\nworker {row}");
            for column in 0..width {
                let cost = random.below(40) as f64 / 4.0 - 2.0;
                if random.below(4) == 0 {
                    content += [",", ",NA", ",inf", ",1e308"][random.index(4)];
                } else {
                    content += &format!(",{cost}");
                    known.push((row, height + column, cost));
                }
            }
        }
        let (report, best) =
            (Folder::with("m.csv", &content).json("solve m.csv --objective min-cost"), extremes(&known));
        let found = (report["pairs"].as_u64(), report["weight"].as_f64(), report["vertices"].as_u64());
        assert_eq!(
            found,
            (Some(best.len() as u64 - 1), Some(best[best.len() - 1].0), Some((height + width) as u64)),
            "{content}"
        );
    }
}

#[test]
fn columns_in_another_order_than_the_rows() {
    check(
        "a-b:1 a-c:2 a-d:3 b-c:3 b-d:2 c-d:1",
        "",
        &[",b,a,d,c\na,1,0,3,2\nb,0,1,2,3\nc,3,2,1,0\nd,2,3,0,1\n"],
    );
    check(
        NAMED,
        "--objective min-cost",
        &[
            ",C,A,D,B\na,3,0,1,5\nb,9,5,2,0\nc,0,3,6,9\nd,6,1,0,2\n",
            ",c,a,d,b\na,3,0,1,5\nb,9,0,2,0\nc,0,0,6,0\nd,0,0,0,0\n",
        ],
    );
    refused("m", ",b,a,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n", "", "not by its labels");
    refused("m", ",c,a,b\na,2,7,1\nb,4,8,3\nc,9,5,6\n", "", "--bipartite");
}

#[test]
fn a_matrix_longer_than_the_sample() {
    let order = 300_u64;
    let row = |i: u64| {
        (0..order).map(|j| (i.abs_diff(j) * (1 + (i + j) % 7)).to_string()).collect::<Vec<_>>().join(",")
    };
    let content: String = (0..order).map(|i| row(i) + "\n").collect();
    let report = Folder::with("m", &content).json("solve m --epsilon 0.5");
    assert_eq!(
        (report["vertices"].as_u64(), report["edges"].as_u64()),
        (Some(order), Some(order * (order - 1) / 2))
    );
    refused("m", &content[..content.len() / 2], "", "cut short");
}
