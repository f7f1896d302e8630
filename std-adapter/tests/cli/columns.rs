//! Which columns are read as what.

use crate::run::{Folder, edges, refused};

fn check(expected: &str, flags: &str, contents: &[&str]) {
    for content in contents {
        assert_eq!(edges("g", content, flags), expected, "{content:?}");
    }
}

const PATH: &str = "1-2:5 2-3:9 3-4:6";

#[test]
fn the_weight_by_its_name() {
    check(
        PATH,
        "",
        &[
            "source,target,cost\n1,2,5\n2,3,9\n3,4,6\n",
            "from;to;year;Distance (km)\n1;2;2020;5\n2;3;2021;9\n3;4;2020;6\n",
            "source,target,value,matchScore\n1,2,x,5\n2,3,y,9\n3,4,z,6\n",
            "driver,rider,age,total_saving\n1,2,30,5\n2,3,41,9\n3,4,25,6\n",
            "score,mentor,mentee\n5,1,2\n9,2,3\n6,3,4\n",
            "cost u v\n5 1 2\n9 2 3\n6 3 4\n",
            "source,target,cost,weight\n1,2,0,5\n2,3,0,9\n3,4,0,6\n",
        ],
    );
    check("1-2:1", "", &["source,target,year\n1,2,2020\n", "source,target,value\n1,2,friend\n"]);
    refused("g", "source,target,cost,distance\n1,2,3,4\n", "", "--columns");
    refused("g", "source,target,fit\n1,2,3\n", "--objective min-cost", "--columns");
}

#[test]
fn a_weight_that_is_no_number_is_refused() {
    let check = |content: &str, flags: &str, column: &str, cell: &str| {
        let parts = [&format!("line 2: column \"{column}\": ")[..], &format!("\"{cell}\"")];
        Folder::with("g", content).fails(&format!("solve g {flags}"), 1, &parts);
    };
    let amounts = ["$5", "5 €", "12 km", "5%", "(5)", "1:30", "USD 5", "-$1,200.50", "1 200"];
    for cell in amounts.into_iter().chain(["1,200", "N/A", "4/5", "1h30"]) {
        for name in ["cost", "Weight", "Total Price (EUR)", "distance_km", "value", "duration"] {
            check(&format!("from,to,{name}\na,b,\"{cell}\"\nb,c,\"{cell}\"\n"), "", name, cell);
        }
        check(&format!("cost;to;from\n{cell};a;b\n7;b;c\n"), "--objective min-cost", "cost", cell);
        check(&format!("from\tto\tcount\tcost\na\tb\t3\t{cell}\n"), "--bipartite", "cost", cell);
        check(&format!("cost;u;v\n{cell};1;2\n{cell};2;3\n"), "", "cost", cell);
    }
    for cell in amounts {
        check(&format!("worker;job;price\na;b;{cell}\n"), "", "price", cell);
    }
    check("from,to,cost_per_km\na,b,TBD\n", "", "cost_per_km", "TBD");
    refused("g", "from,to,cost\na,b,\n", "", "line 2: column \"cost\": the weight is missing");
    refused("g", "from,to,cost,distance\na,b,$5,7\n", "", "could be the weight");
    refused("g", "a b {'cost': '$5'}\n", "", "$5");
    refused("g", "c d {'weight': 1}\na b {'weight': '(5)'}\n", "", "(5)");
    refused("g", "c d {'weight': 1}\na b {'weight': '7 (est. 5)'}\n", "", "7 (est. 5)");
    refused("g.json", r#"{"nodes": [], "links": [{"source": 1, "target": 2, "cost": "$5"}]}"#, "", "$5");
}

#[test]
fn columns_that_are_no_weights_are_passed_over() {
    for (name, cell) in [
        ("colour", "red"),
        ("fare", "$5"),
        ("colour", "#123456"),
        ("note", "2 kids"),
        ("note", "N/A"),
        ("road", "M25"),
        ("seat", "12A"),
        ("since", "2024-01-05"),
        ("since", "05.01.2024"),
        ("departure", "09:30"),
        ("rating", "PG-13"),
        ("cost_centre", "10-A"),
        ("score_note", ""),
    ] {
        check("a-b:1", "", &[&format!("from,to,{name}\na,b,{cell}\n")]);
        check("a-b:5", "", &[&format!("from,to,{name},cost\na,b,{cell},5\n")]);
    }
    for flags in ["--unweighted", "--columns from,to"] {
        check("a-b:1", flags, &["from,to,cost\na,b,$5\n", "from,to,fare\na,b,$5\n"]);
    }
    check("a-b:1", "--unweighted", &["cost,u,v\n5,a,b\n", "score,mentor,mentee\n$5,a,b\n"]);
    check("a-b:2", "", &["from,to,cost,weight\na,b,$5,2\n", "from,to,fare,score\na,b,$5,2\n"]);
}

#[test]
fn indices_and_headers_as_programs_write_them() {
    check(
        PATH,
        "",
        &[
            "Unnamed: 0,Unnamed: 0.1,x,y,z\n0,0,1,2,5\n1,1,2,3,9\n2,2,3,4,6\n",
            ",0,1,2\n7,1,2,5\n3,2,3,9\n9,3,4,6\n",
            "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 5\n\"2\" 2 3 9\n\"5\" 3 4 6\n",
            "from\tto\tweight\n1\t1\t2\t5\n2\t2\t3\t9\n3\t3\t4\t6\n",
            "id,player1,player2,fit\n10,1,2,5\n20,2,3,9\n30,3,4,6\n",
            ",,0\n1,2,5\n2,3,9\n3,4,6\n",
            "from,to,0\n1,2,5\n2,3,9\n3,4,6\n",
            "  source target weight\n0 1 2 5\n1 2 3 9\n2 3 4 6\n",
            "# cost u v\n5 1 2\n9 2 3\n6 3 4\n",
            "# weight, target, source\n5,2,1\n9,3,2\n6,4,3\n",
            "# source to target\n1 2 5\n2 3 9\n3 4 6\n",
            "source,target,weight,\"a\r\nnote\"\r\n1,2,5,\"b\r\n\r\nc\"\r\n2,3,9,\r\n3,4,6,\r\n",
        ],
    );
    check(
        "ann-bob:5 cy-dee:6",
        "",
        &[
            "0,1,2\nann,bob,5\ncy,dee,6\n",
            "mentor mentee fit\nann bob 5\ncy dee 6\n",
            "Spring term\n\nmentor,mentee,fit\nann,bob,5\ncy,dee,6\n",
            "no,mentor,mentee,fit\n1,ann,bob,5\n2,cy,dee,6\n",
        ],
    );
    check("0-1:2 1-2:5", "", &["0,1,2\n1,2,5\n"]);
    check("#a-b:2 c-d:3", "", &["source,target,weight,note\n#a,b,2,\n# remark\nc,d,3,x\n"]);
}

#[test]
fn networkx_dictionaries() {
    check(
        PATH,
        "",
        &[
            "1 2 {'cost': 5}\n2 3 {'kind': 'a, b', 'cost': 9}\n3 4 {'at': (1, 2), 'cost': np.int64(6)}\n",
            "1,2,{'x': 1, 'weight': 5}\n2,3,{'weight': 9}\n3,4,{'y': {'weight': 0}, 'weight': 6}\n",
        ],
    );
    check("1-2:7", "--columns 1,2,fit", &["1 2 {'weight': 5, 'fit': 7}\n"]);
    check("1-2:1 2-3:4", "", &["1 2 {}\n2 3 {'weight': 4}\n"]);
    refused("g", "1 2 {'cost': 5}\n2 3 {}\n", "", "line 2");
}

#[test]
fn a_first_line_of_counts() {
    check(
        PATH,
        "",
        &["4 3\n1 2 5\n2 3 9\n3 4 6\n", "3\n1 2 5\n2 3 9\n3 4 6\n", "4 4 3\n1 2 5\n2 3 9\n3 4 6\n"],
    );
    check("0-1:1 2-3:1", "", &["4 2\n0 1\n2 3\n"]);
    check("1-2:1 1-3:1 3-2:1", "--format edges", &["3 2\n1 2\n1 3\n"]);
    check("1-0:1 2-1:1 3-2:1", "", &["3 2\n2 1\n1 0\n"]);
    check("1-2:1 9-4:1", "", &["9 4\n1 2\n"]);
    let report = Folder::with("g", "6 2\n0 1 5\n2 3 9\n").json("solve g --objective most-pairs");
    assert_eq!(report["unmatched"], serde_json::json!(["4", "5"]));
    refused("g", "6 3\n0 1 5\n2 3 9\n", "", "cut short");
}

#[test]
fn implausible_first_columns_are_refused() {
    let contacts: String =
        (1..20).map(|at| format!("{} {} {}\n", 20 * at, 1001 + at % 5, 1001 + (at + 2) % 5)).collect();
    for content in [
        "id,driver,rider,fit\n1,7,9,5\n2,8,6,9\n",
        "1 101 102 5\n2 102 103 9\n3 103 104 6\n",
        "1,7,21,3\n2,8,22,4\n3,7,23,5\n4,9,21,5\n",
        "1500000020000,1,2\n1500000040000,3,4\n",
        "2024-01-05,1,2\n2024-01-06,3,4\n",
        "0.5 1 2\n0.25 2 3\n0.75 3 4\n",
        &contacts,
    ] {
        refused("g", content, "", "--columns 2,3");
        assert!(!edges("g", content, "--columns 2,3").is_empty());
    }
    check("1-2:5 3-4:6", "", &["id,partner,score,year\n1,2,5,2020\n2,1,5,2021\n3,4,6,2020\n"]);
}

#[test]
fn likely_mistakes_get_a_note() {
    for (content, note) in [
        ("Ann Bob 1\nANN Cy 2\n", "spell them alike"),
        ("source,target,distance\na,b,1\n", "--objective min-cost"),
        ("worker,job,fit\n1,1,5\n1,2,6\n", "--bipartite"),
        ("1 2 1500000000\n2 3 1500000001\n3 4 1500000009\n", "timestamps"),
        ("0,1,2\n1,2,5\n", "--header yes"),
        ("4 1 7 9\n2 6 3 8\n", "--format matrix"),
        ("# Nodes: 3 Edges: 2\n1 2\n", "cut short"),
    ] {
        let output = Folder::with("g", content).command("solve g").output().unwrap();
        assert!(
            output.status.success() && String::from_utf8_lossy(&output.stderr).contains(note),
            "{output:?}"
        );
    }
}

#[test]
fn the_summary_says_what_was_read() {
    for (content, said) in [
        ("rider,age,driver,cost\nann,30,bob,5\n", "ends in \"rider\" and \"age\", weight in \"cost\""),
        ("a b 5\n", "ends in column 1 and column 2, weight in column 3"),
        ("to,from\na,b\n", "ends in \"from\" and \"to\", every weight 1"),
        (",x,y\na,1,2\nb,3,4\n", "a 2 x 2 matrix whose rows pair with its columns, with labels"),
    ] {
        let folder = Folder::with("g", content);
        assert!(
            folder.ok("solve g").starts_with(&format!("read as      {said}\n")),
            "{}",
            folder.ok("solve g")
        );
        assert_eq!(folder.json("solve g")["read_as"], said);
    }
}
