//! Which format a file is in: by content that is unmistakable, then by name, then by content that is likely.

use std::path::Path;

use anyhow::{Result, bail};

use super::formats::{dimacs, gml, konect, matrix, matrix_market, metis, tsplib};
use super::text::lines::{self, Lines};
use super::text::row::{is_remark, words};
use super::{Format, ReadOptions};

/// The format is told from this much of a file, and at least so many rows if they fit the limit.
const SAMPLE_BYTES: usize = 1 << 16;
const SAMPLE_ROWS: usize = 8;
const SAMPLE_LIMIT: usize = 4 << 20;
const STREAM: &str = "this looks like a stream of updates; use `entromatch replay`, or pass --format edges";

/// Formats that are not read, by how they start, in lower case.
const FOREIGN_STARTS: &[(&str, &str)] = &[
    ("*vertices", "Pajek"),
    ("*network", "Pajek"),
    ("*node data", "Netdraw VNA"),
    ("graph {", "Graphviz DOT"),
    ("graph{", "Graphviz DOT"),
    ("digraph ", "Graphviz DOT"),
    ("digraph{", "Graphviz DOT"),
    ("strict graph", "Graphviz DOT"),
    ("strict digraph", "Graphviz DOT"),
    ("leda.graph", "LEDA"),
    ("dl n=", "UCINET DL"),
    ("dl n =", "UCINET DL"),
    ("nodedef>", "GUESS GDF"),
    ("(tlp ", "Tulip"),
    (">>graph6<<", "graph6"),
    (">>sparse6<<", "sparse6"),
    ("33d32945 stp", "SteinLib STP"),
    ("adjacencygraph", "Ligra's adjacency graph"),
    ("weightedadjacencygraph", "Ligra's adjacency graph"),
    ("@relation ", "ARFF"),
];

/// Formats that are not read and would pass for edge lists, by their extension.
const FOREIGN_ENDINGS: &[(&[&str], &str)] = &[
    (&["adjlist"], "NetworkX's adjacency list"),
    (&["sif"], "Cytoscape SIF"),
    (&["lgl"], "LGL"),
    (&["tgf"], "the Trivial Graph Format"),
    (&["g6", "s6", "d6"], "graph6 or sparse6"),
    (&["hb", "rb", "rua", "rsa"], "Harwell-Boeing or Rutherford-Boeing"),
    (&["hgr"], "an hMETIS hypergraph"),
    (&["dot", "gv"], "Graphviz DOT"),
    (&["dl"], "UCINET DL"),
    (&["yaml", "yml"], "YAML"),
];

/// XML that is not read, by a tag near its start.
const FOREIGN_TAGS: &[(&str, &str)] = &[
    ("<gexf", "GEXF"),
    ("<gxl", "GXL"),
    ("xgmml", "XGMML"),
    ("<html", "HTML"),
    ("<svg", "SVG"),
    ("<?xml", "XML other than GraphML"),
    ("<!doctype", "HTML or XML"),
];

fn refuse(clue: &str, what: &str) -> Result<()> {
    bail!(
        "{clue} shows that this is {what}, which is not read; export an edge list, CSV or GraphML, or pass --format"
    )
}

fn extension(name: &str) -> String {
    let lower = name.to_lowercase();
    Path::new(lower.trim_end_matches(".gz"))
        .extension()
        .map_or(String::new(), |end| end.to_string_lossy().into())
}

/// The format that a file's `name` stands for.
pub(super) fn named(name: &str, options: &ReadOptions) -> Option<Format> {
    match &*extension(name) {
        "csv" => Some(Format::Csv),
        "tsv" | "tab" => Some(Format::Tsv),
        "mtx" => Some(Format::Mtx),
        "graph" | "mgraph" | "metis" => Some(Format::Metis),
        "col" | "gr" | "clq" | "dimacs" => Some(Format::Dimacs),
        _ if !options.guesses() => None,
        "asn" => Some(Format::Dimacs),
        "tsp" | "atsp" => Some(Format::Tsplib),
        "graphml" => Some(Format::Graphml),
        "gml" => Some(Format::Gml),
        "json" => Some(Format::Json),
        _ => None,
    }
}

/// The format that the first bytes leave no doubt about.
fn marked(lines: &Lines, options: &ReadOptions) -> Option<Format> {
    let (sample, start) = (lines.sample(), lines.in_hand().trim_ascii_start());
    let first = lines::split(sample).find(|line| !is_remark(line, b"")).unwrap_or_default();
    let after = |bracket: &[u8]| start.strip_prefix(bracket).and_then(|rest| rest.trim_ascii_start().first());
    let marks = [
        (matrix_market::is_banner(first), Format::Mtx),
        (dimacs::recognises(sample, options), Format::Dimacs),
        (konect::banner(sample).is_some(), Format::Konect),
        (tsplib::recognises(sample), Format::Tsplib),
        (gml::recognises(start), Format::Gml),
        (start.starts_with(b"<") && memchr::memmem::find(start, b"<graphml").is_some(), Format::Graphml),
        (matches!(after(b"{"), Some(b'"' | b'}')) || after(b"[") == Some(&b'{'), Format::Json),
    ];
    let is_known = |format: &Format| options.guesses() || matches!(format, Format::Mtx | Format::Dimacs);
    marks.into_iter().find_map(|(found, format)| found.then_some(format)).filter(is_known)
}

/// Fails if the text is in a format that is known and not read.
fn refuse_foreign(lines: &Lines, name: &str, options: &ReadOptions) -> Result<()> {
    let mut rows =
        lines::split(lines.in_hand()).filter(|line| !is_remark(line, b"#%") && !line.starts_with(b"//"));
    let first = rows.next().unwrap_or_default().trim_ascii().to_ascii_lowercase();
    if first.starts_with(b"<") {
        let start = lines.in_hand().to_ascii_lowercase();
        if let Some((_, what)) =
            FOREIGN_TAGS.iter().find(|(tag, _)| memchr::memmem::find(&start, tag.as_bytes()).is_some())
        {
            return refuse("line 1", what);
        }
    }
    if !options.guesses() {
        return Ok(());
    }
    let by_start = FOREIGN_STARTS.iter().find(|(start, _)| first.starts_with(start.as_bytes()));
    let by_name = FOREIGN_ENDINGS.iter().find(|(endings, _)| endings.contains(&&*extension(name)));
    let nested = first.strip_prefix(b"array(").unwrap_or(&first).strip_prefix(b"[");
    let is_nested = nested
        .is_some_and(|rest| rest.is_empty() || matches!(rest, [b'[', b' ' | b'-' | b'"' | b'0'..=b'9', ..]));
    // NetworkX heads both of its adjacency lists with the command, the time and the graph's name.
    let is_adjacency = lines::split(lines.sample()).nth(1).is_some_and(|line| line.starts_with(b"# GMT "));
    let by_shape = [
        (first.starts_with(b"graph ") && first.ends_with(b"{"), "Graphviz DOT"),
        (first == b"dl", "UCINET DL"),
        (first == b"@nodes", "LEMON's LGF"),
        (is_nested, "a nested list, as Python prints it or JSON holds it"),
        (is_adjacency, "NetworkX's adjacency list"),
    ];
    let by_shape = by_shape.into_iter().find_map(|(found, what)| found.then_some(what));
    match (by_start.map(|found| found.1).or(by_shape), by_name) {
        (Some(what), _) => refuse("its start", what),
        (None, Some((_, what))) => refuse("its name", what),
        (None, None) => Ok(()),
    }
}

fn is_stream(sample: &[u8]) -> bool {
    let mut rows = lines::split(sample).filter(|line| !is_remark(line, b"#%")).take(100).peekable();
    rows.peek().is_some() && rows.all(|line| matches!(words(line).next(), Some(b"+" | b"-" | b"=")))
}

/// The format of the file of this `name`, or `None` for a table whose separator is yet to be found.
pub(super) fn format(
    lines: &mut Lines,
    name: &str,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<Format>> {
    lines.fill_sample(SAMPLE_LIMIT, |sample| {
        sample.len() >= SAMPLE_BYTES
            && lines::split(sample).filter(|line| !is_remark(line, b"#%c")).nth(SAMPLE_ROWS).is_some()
    })?;
    let mut format = options.format;
    if format.is_none() {
        if extension(name) == "seq" {
            bail!(STREAM);
        }
        format = marked(lines, options);
    }
    if format.is_none() {
        format = named(name, options);
        if format.is_none() || options.guesses() {
            refuse_foreign(lines, name, options)?;
        }
    }
    if format.is_none() && is_stream(lines.sample()) {
        bail!(STREAM);
    }
    if format.is_none() && metis::recognises(lines, options)? {
        return Ok(Some(Format::Metis));
    }
    let is_open = matches!(format, None | Some(Format::Csv | Format::Tsv))
        && options.columns.is_empty()
        && options.guesses();
    Ok(if is_open && matrix::recognises(lines, format, options, notes)? {
        Some(Format::Matrix)
    } else {
        format
    })
}
