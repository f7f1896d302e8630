//! METIS: a header `n m [fmt [ncon]]`, then a line of neighbours for each vertex.

use std::io::Cursor;

use anyhow::{Result, bail, ensure};
use entromatch::MAX_EDGES;

use crate::read::graph::Graph;
use crate::read::text::lines::{self, Lines, MAX_LINE_BYTES};
use crate::read::text::number::{count, index, is_number, vertex_count, whole};
use crate::read::text::row::{is_remark, shown, words};
use crate::read::{Decimal, ReadOptions, Rule, Side};

/// A vertex's line may take this much for each possible neighbour, up to [`MAX_ROW_BYTES`].
const NEIGHBOUR_BYTES: u64 = 40;
const MAX_ROW_BYTES: u64 = 64 << 20;

/// So many edges that both their ends list show that a long file is METIS, and so many that a whole one is.
const TELLING_EDGES: usize = 16;
const TELLING_EDGES_OF_ALL: usize = 3;
/// A text that has fitted its header for this long is taken for METIS.
const MAX_SAMPLE_BYTES: usize = 32 << 20;

struct Header {
    vertices: u64,
    edges: u64,
    /// The numbers before a vertex's neighbours: its size and its weights.
    leading: usize,
    weighted: bool,
}

fn header(line: &[u8]) -> Result<Header> {
    let mut fields = words(line);
    let vertices = vertex_count(fields.next(), "vertices")?;
    let edges = count(fields.next(), "edges", MAX_EDGES.into())?;
    let code = fields.next().unwrap_or(b"0");
    let Some(fmt @ (0 | 1 | 10 | 11 | 100 | 101 | 110 | 111)) = whole(code) else {
        bail!("the METIS fmt {} is not up to three digits 0 or 1; correct it or see --format", shown(code));
    };
    let constraints = count(fields.next().or(Some(b"1")), "vertex weights", 1 << 16)?.max(1);
    ensure!(fields.next().is_none(), "a METIS header has at most four numbers; correct it or see --format");
    Ok(Header {
        vertices,
        edges,
        leading: (fmt / 100 + fmt / 10 % 10 * constraints) as usize,
        weighted: fmt % 10 == 1,
    })
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    ensure!(lines.advance_past(b"%#")?, "the file ends before its METIS header");
    let Header { vertices, edges, leading, weighted } = header(lines.line())?;
    graph.declare(vertices);
    lines.max_line_bytes = MAX_LINE_BYTES + (NEIGHBOUR_BYTES * vertices).min(MAX_ROW_BYTES) as usize;
    graph.read_as =
        format!("METIS, {}", if weighted && !options.unweighted { "with weights" } else { "every weight 1" });
    let (mut vertex, mut listed, mut loops, mut highest) = (0, 0, 0, 0);
    while vertex < vertices && lines.advance()? {
        if lines.line().trim_ascii_start().starts_with(b"%") {
            continue;
        }
        vertex += 1;
        let mut fields = words(lines.line());
        let numbers = fields.by_ref().take(leading).filter(|field| is_number(field)).count();
        ensure!(
            numbers == leading,
            "the vertex lacks the size or weights that fmt announces; correct either"
        );
        while let Some(field) = fields.next() {
            let neighbour = index(Some(field), "neighbour", vertices)?;
            let weight = if weighted { fields.next().unwrap_or_default() } else { b"1" };
            let weight = options.read_weight(weight, Decimal::Point)?;
            let (u, v) =
                (graph.names.numbered(Side::First, vertex)?, graph.names.numbered(Side::Second, neighbour)?);
            graph.record(u, v, weight, options)?;
            (listed, highest) = (listed + 1, highest.max(neighbour));
            loops += u64::from(vertex == neighbour);
        }
    }
    ensure!(
        !lines.advance_past(b"%")?,
        "there are more lines than the METIS header's {vertices} vertices; correct it or see --format"
    );
    // A last row that is empty has no line of its own where the writer puts line ends only between rows.
    ensure!(
        vertex == vertices
            || vertex + 1 == vertices && highest <= vertex && leading == 0
            || !options.guesses(),
        "the file ends after {vertex} of the METIS header's {vertices} rows; is it cut short? A vertex without \
         neighbours needs an empty row"
    );
    // Writers differ on whether a self-loop is listed twice, once, or not counted at all.
    ensure!(
        [listed, listed + loops, listed - loops].contains(&(2 * edges)),
        "the METIS header's {edges} edges need {} neighbours, but {listed} are listed; is the file cut \
         short? Correct the header or see --format",
        2 * edges
    );
    Ok(())
}

/// How many edges both their ends list in `sample`, unless it cannot be the start of a METIS file.
fn mutual_edges(sample: &[u8]) -> Option<usize> {
    let mut rows = lines::split(sample).filter(|line| !line.trim_ascii_start().starts_with(b"%"));
    let Header { vertices, edges, leading, weighted } =
        header(rows.find(|line| !is_remark(line, b"#"))?).ok()?;
    let (mut arcs, mut last) = (Vec::new(), 0);
    for (vertex, row) in (1..).zip(rows) {
        let mut fields = words(row).skip(leading);
        while let Some(field) = fields.next() {
            let neighbour =
                whole(field).filter(|neighbour| (1..=vertices).contains(neighbour) && vertex <= vertices)?;
            // METIS allows no self-loop, and a path listed backwards fits in all else.
            if neighbour == vertex || weighted && !fields.next().is_some_and(is_number) {
                return None;
            }
            arcs.push((vertex, neighbour));
        }
        last = vertex;
    }
    let listed = arcs.len() as u64;
    arcs.retain(|&(_, neighbour)| neighbour <= last);
    arcs.sort_unstable();
    let is_mutual = arcs.iter().all(|&(u, v)| arcs.binary_search(&(v, u)).is_ok());
    arcs.dedup();
    (is_mutual && listed <= 2 * edges).then_some(arcs.len() / 2)
}

/// Whether all of `text` is a METIS file that lists each edge at both ends.
fn is_whole(text: &[u8], edges: u64, options: &ReadOptions) -> bool {
    let (mut graph, mut lines) = (Graph::default(), Lines::new(Box::new(Cursor::new(text.to_vec()))));
    let rule = if options.guesses() { Rule::Gains } else { Rule::Released };
    let options = ReadOptions { unweighted: true, rule, ..ReadOptions::default() };
    let parses = read(&mut lines, &options, &mut graph).and_then(|()| graph.settle(rule)).is_ok();
    parses && edges > 0 && [graph.edges.len() as u64, graph.left_out.repeated] == [edges; 2]
}

/// Whether a file whose name does not say so is METIS. It reads on for as long as that is open.
pub(crate) fn recognises(lines: &mut Lines, options: &ReadOptions) -> Result<bool> {
    let sample = lines.sample();
    let mut rows = lines::split(sample).filter(|line| !is_remark(line, b"%"));
    let Some(Ok(Header { edges, .. })) = rows.next().map(header) else { return Ok(false) };
    // An edge list has one width, or two where weights are missing.
    let mut widths: Vec<_> = rows.take(1000).map(|row| words(row).count()).collect();
    widths.sort_unstable();
    widths.dedup();
    if !lines.is_ended() && widths.len() > 2 && widths.last() > Some(&4) && !sample.contains(&b'#') {
        return Ok(true);
    }
    let open = options.guesses() && options.columns.is_empty();
    while !lines.is_ended() {
        match mutual_edges(lines.sample()).filter(|_| open) {
            None => return Ok(false),
            Some(mutual) if mutual >= TELLING_EDGES || lines.in_hand().len() >= MAX_SAMPLE_BYTES => {
                return Ok(true);
            }
            Some(_) => lines.fill_sample(2 * lines.in_hand().len(), |_| false)?,
        }
    }
    // A file that is cut short is METIS too, so that it is refused.
    let is_telling = |mutual| mutual >= TELLING_EDGES_OF_ALL || mutual > 0 && widths.len() > 1;
    Ok(is_whole(lines.sample(), edges, options)
        || open && mutual_edges(lines.sample()).is_some_and(is_telling))
}
