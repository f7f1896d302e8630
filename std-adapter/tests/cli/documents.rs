//! GraphML, GML, node-link JSON, TSPLIB and KONECT; files that end early; and formats that are not read.

use serde_json::json;

use crate::run::{Folder, edges, gzip, refused};

pub const GRAPHML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!-- <edge source="x" target="y"/> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="k" for="node" attr.name="weight"><default>99</default></key>
  <key id="c" for="edge" attr.name="cost" attr.type="double"><default>2.5</default></key>
  <graph edgedefault="directed">
    <edge source="a&amp;b" target="c"><data key="c"> 4e0 </data><data key="y"><y:Line><y:edge/></y:Line></data></edge>
    <node id="a&amp;b"><data key="k">7</data></node><node id="c"/><node id="alone"/>
    <edge source="d" target="c"/>
  </graph>
</graphml>"#;

pub const GML: &str = r#"Creator "x [ y"
graph
[
  # node [ id 9 ]
  node [ id 0 label "a&#38;b" graphics [ id 5 inner [ x 1 ] ] ]
  node [ id 1 label "c" ] node [ id 2 label "d" ] node [ id 3 label "alone" ]
  edge [ value 4 source 0 target 1 ]
  edge [ source 2 target 1 value 2.5 label "]" ]
]"#;

pub const JSON: &str = r#"{"links": [{"source": "a&b", "target": "c", "score": 4, "note": "NaN \" Infinity"},
  {"source": "d", "target": "c", "score": 2.5, "spare": NaN}], "nodes": [{"id": "alone"}, {"id": "c"}]}"#;

pub const TSPLIB: &str = "NAME : t\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n3 1 1\n2 3 4\nEOF\n";
pub const DYNAMIC: &str =
    "% asym dynamic\n% 7 4 4\n1 2 -1 30\n1 2 +1 10\n3 4 +1 11\n4 3 +1 12\n3 4 -1 13\n2 3 -1 14\n2 2 +1 15\n";

#[test]
fn nodes_and_edges_with_attributes() {
    for content in [GRAPHML, GML, JSON] {
        assert_eq!(edges("g", content, ""), "a&b-c:4 d-c:2.5", "{content}");
        assert_eq!(edges("g", gzip(content.as_bytes()), "--unweighted --bipartite"), "a&b-c:1 d-c:1");
        let report = Folder::with("g", content).json("solve g");
        assert_eq!((&report["vertices"], &report["weight"]), (&json!(4), &json!(4)));
        refused("g", content.replace("2.5", "1e999"), "", "past the limit");
        refused("g", content, "--columns source,target,absent", "no edge has");
        for end in (content.len() / 2..content.len() - 1).step_by(23) {
            refused("g", &content[..end], "", "cut short");
        }
    }
}

#[test]
fn other_ways_to_name_nodes() {
    let igraph = r#"<graphml><key id="v" attr.name="name"/><graph><node id="n0"><data key="v">a</data></node>
        <node id="n1"><data key="v"><![CDATA[b]]></data></node><edge source="n0" target="n1"/></graph></graphml>"#;
    let by_place = r#"{"nodes": [{"name": "b"}, {"name": "a"}], "links": [{"source": 1, "target": 0}]}"#;
    for content in [igraph, by_place, r#"[{"from": "a", "to": "b"}]"#] {
        assert_eq!(edges("g", content, ""), "a-b:1");
    }
    assert_eq!(
        edges(
            "g",
            r#"graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]"#,
            ""
        ),
        "1-2:1"
    );
    let forbidden = r#"{"edges": [{"source": 1, "target": 2, "weight": Infinity}, {"source": 2, "target": 3, "weight": -1}]}"#;
    assert_eq!(edges("g", forbidden, "--objective min-cost"), "2-3:-1");
    refused("g", forbidden, "", "not finite");
    refused("g", forbidden, "--unweighted --bipartite", "a source and a target");
    refused("g", format!("graph [ {}", "a [ ".repeat(100_000)), "", "cut short");
}

#[test]
fn tsplib() {
    for (kind, expected) in [
        ("EUC_2D", "1-2:5 1-3:1 2-3:4"),
        ("CEIL_2D", "1-2:5 1-3:2 2-3:4"),
        ("MAN_2D", "1-2:7 1-3:2 2-3:5"),
        ("MAX_2D", "1-2:4 1-3:1 2-3:3"),
        ("ATT", "1-2:2 1-3:1 2-3:2"),
    ] {
        assert_eq!(edges("g", TSPLIB.replace("EUC_2D", kind), ""), expected);
    }
    // One degree of the equator is 111.3 km, and 0.30 is half a degree.
    let equator = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 0 1.00\n3 0 -0.30\n";
    assert_eq!(edges("g", equator, ""), "1-2:112 1-3:56 2-3:167");
    for (layout, numbers) in [
        ("FULL_MATRIX", "0 5 3 1 5 0\n9 2 3 9 0 6 1 2 6 0"),
        ("UPPER_ROW", "5 3 1\n9 2\n6"),
        ("LOWER_COL", "5 3 1 9 2 6"),
        ("LOWER_ROW", "5 3 9 1 2 6"),
        ("UPPER_DIAG_ROW", "0 5 3 1 0 9 2 0 6 0"),
        ("LOWER_DIAG_ROW", "0 5 0 3 9 0 1 2 6 0"),
    ] {
        let head = format!(
            "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n"
        );
        assert_eq!(
            edges("g", format!("{head}{numbers}\nDISPLAY_DATA_SECTION\n1 0 0\n"), ""),
            "1-2:5 1-3:3 1-4:1 2-3:9 2-4:2 3-4:6"
        );
        refused("g", format!("{head}{}\nEOF\n", &numbers[..numbers.len() - 2]), "", "cut short");
        refused("g", format!("{head}{numbers} 7\n"), "", "more");
    }
    refused("g", TSPLIB.replace("2 3 4\n", ""), "", "2 of 3 points");
    refused("g", TSPLIB.replace(": 3", ": 85900"), "", "limit");
}

#[test]
fn konect_edges_come_and_go_in_order_of_time() {
    let folder = Folder::with("g", DYNAMIC).and("both", "% bip dynamic\n1 1 +1\n2 1 +1\n1 1 -1\n");
    for command in ["solve", "replay"] {
        let report = folder.json(&format!("{command} g"));
        assert_eq!((&report["edges"], crate::run::pairs(&report)), (&json!(1), "3-4".into()));
        assert_eq!(folder.json(&format!("{command} both"))["matching"], json!([["2", "1", 1]]));
    }
}

#[test]
fn files_that_end_before_their_count() {
    for content in [
        "% sym unweighted\n% 3 4 4\n1 2\n3 4\n",
        &DYNAMIC.replace("% 7", "% 8"),
        "p edge 4 2\ne 1 2\n",
        "p edge 2 4\ne 1 2\ne 2 1\n",
        "p sp 2 2\na 1 2 3\n",
        "6 6\n2 6\n1 3\n2 4\n3 5\n",
    ] {
        refused("g", content, "", "cut short");
    }
    refused("g.graph", "4 2\n2 3\n4 1\n", "", "2 of the METIS header's 4 rows");
    refused("g.graph", "5 1\n2\n1\n", "", "cut short");
    assert_eq!(edges("g.graph", "3 1\n2\n1\n", ""), "1-2:1");
}

#[test]
fn long_metis_files_need_no_name() {
    let n = 20_000;
    // The second ring's neighbours lie half the file away.
    for step in [1, n / 2 - 1] {
        let rows: String =
            (0..n).map(|v| format!("{} {}\n", (v + step) % n + 1, (v + n - step) % n + 1)).collect();
        let report = Folder::with("g", format!("{n} {n}\n{rows}")).json("solve g --epsilon 0.5");
        assert_eq!(
            [&report["edges"], &report["left_out"]["repeated"], &report["read_as"]],
            [&json!(n), &json!(n), &json!("METIS, every weight 1")]
        );
        refused("g", format!("{n} {n}\n{}", &rows[..rows.len() * 3 / 4]), "", "cut short");
    }
    let descending: String = (1..n).rev().map(|v| format!("{} {v}\n", v + 1)).collect();
    assert_eq!(Folder::with("g", descending).json("solve g --epsilon 0.5")["edges"], n - 1);
}

#[test]
fn other_formats_are_refused_by_their_name() {
    for (name, content, format) in [
        ("g", &b"% remark\n*Vertices 2\n*Edges\n1 2\n"[..], "Pajek"),
        ("g", b"strict graph G {\na -- b\n}\n", "DOT"),
        ("g", b"<?xml version=\"1.0\"?>\n<gexf>\n", "GEXF"),
        ("g", b"LEDA.GRAPH\nvoid\n", "LEDA"),
        ("g", b"p max 2 1\na 1 2 3\n", "DIMACS problem \"max\""),
        ("g", b"[[0. 5.]\n [5. 0.]]\n", "nested list"),
        ("g", b"{\"elements\": {}}", "Cytoscape"),
        ("g.csv", b"\x93NUMPY\x01\0", "NumPy"),
        ("g.adjlist", b"1 2 3\n2 3 4\n", "adjacency list"),
        ("g.sif", b"a pp b\n", "SIF"),
    ] {
        refused(name, content, "", format);
    }
}
