//! DIMACS: `p edge n m` with `e u v [w]` lines, and `p sp n m` with `a u v w` lines.

use anyhow::{Result, bail, ensure};
use entromatch::MAX_EDGES;

use crate::read::graph::Graph;
use crate::read::text::lines::{self, Lines};
use crate::read::text::number::{count, index, vertex_count};
use crate::read::text::row::{is_remark, shown, words};
use crate::read::{Decimal, ReadOptions, Side};

const PROBLEMS: [&[u8]; 5] = [b"edge", b"edges", b"col", b"sp", b"mat"];
const REMARKS: &[u8] = b"c#%";

/// Whether the first line that is no comment is a problem line.
pub(crate) fn recognises(sample: &[u8]) -> bool {
    lines::split(sample).find(|line| !is_remark(line, REMARKS)).is_some_and(|line| {
        matches!(words(line).collect::<Vec<_>>()[..], [b"p", problem, _, _] if PROBLEMS.contains(&problem))
    })
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    lines.advance_past(REMARKS)?;
    let problem: Vec<_> = words(lines.line()).take(5).collect();
    ensure!(
        matches!(problem[..], [b"p", kind, _, _] if PROBLEMS.contains(&kind)),
        "expected `p edge VERTICES EDGES` or `p sp VERTICES ARCS`; add that line or see --format"
    );
    let vertices = vertex_count(Some(problem[2]), "vertices")?;
    let declared = count(Some(problem[3]), "edges", MAX_EDGES.into())?;
    let needs_weights = problem[1] == b"sp";
    graph.declare(vertices);
    let mut records = 0;
    while lines.advance_past(REMARKS)? {
        let mut fields = words(lines.line());
        match fields.next().unwrap_or_default() {
            b"e" | b"a" => {}
            // A vertex's own weight or label.
            b"n" | b"v" => continue,
            kind => bail!("a line starts with e, a, n or c, not {}; correct or remove it", shown(kind)),
        }
        let u = graph.names.numbered(Side::First, index(fields.next(), "vertex", vertices)?)?;
        let v = graph.names.numbered(Side::Second, index(fields.next(), "vertex", vertices)?)?;
        let weight = fields.next().unwrap_or(if needs_weights { b"" } else { b"1" });
        let weight = options.read_weight(weight, Decimal::Point)?;
        ensure!(fields.next().is_none(), "the line has more than two vertices and a weight; remove the rest");
        graph.record(u, v, weight, options)?;
        records += 1;
    }
    // Some published files count both directions of an edge that they list once, or the other way round.
    ensure!(
        records >= declared || 2 * records == declared,
        "the file ends after {records} of {declared} edges; is it cut short? If not, correct the `p` line"
    );
    if records != declared {
        graph.notes.push(format!("the `p` line declares {declared} edges, but {records} are listed"));
    }
    Ok(())
}
