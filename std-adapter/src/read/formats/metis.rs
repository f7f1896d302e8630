//! METIS: a header `n m [fmt [ncon]]`, then a line of neighbours for each vertex.

use std::io::Cursor;

use anyhow::{Result, bail, ensure};
use entromatch::MAX_EDGES;

use crate::read::graph::Graph;
use crate::read::text::lines::{self, Lines, MAX_LINE_BYTES};
use crate::read::text::number::{count, index, is_number, vertex_count, whole};
use crate::read::text::row::{is_remark, shown, words};
use crate::read::{Decimal, ReadOptions, Side};

/// A vertex's line may take this much for each possible neighbour, up to [`MAX_ROW_BYTES`].
const NEIGHBOUR_BYTES: u64 = 40;
const MAX_ROW_BYTES: u64 = 64 << 20;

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
    let (mut vertex, mut listed, mut loops) = (0, 0, 0);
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
            listed += 1;
            loops += u64::from(vertex == neighbour);
        }
    }
    ensure!(
        !lines.advance_past(b"%")?,
        "there are more lines than the METIS header's {vertices} vertices; correct it or see --format"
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

/// Whether a file whose name does not say so is METIS, going by its first lines or by `all` of it.
pub(crate) fn recognises(sample: &[u8], all: bool) -> bool {
    let mut rows = lines::split(sample).filter(|line| !is_remark(line, b"%"));
    let Some(Ok(header)) = rows.next().map(header) else { return false };
    if !all {
        // An edge list has one width, or two where weights are missing.
        let mut widths: Vec<_> = rows.take(1000).map(|row| words(row).count()).collect();
        widths.sort_unstable();
        widths.dedup();
        return widths.len() > 2 && widths.last() > Some(&4) && !sample.contains(&b'#');
    }
    let mut graph = Graph::default();
    let mut lines = Lines::new(Box::new(Cursor::new(sample.to_vec())));
    let options = ReadOptions { unweighted: true, ..ReadOptions::default() };
    let parses = read(&mut lines, &options, &mut graph).and_then(|()| graph.settle(options.rule)).is_ok();
    parses && header.edges > 0 && [graph.edges.len() as u64, graph.left_out.repeated] == [header.edges; 2]
}
