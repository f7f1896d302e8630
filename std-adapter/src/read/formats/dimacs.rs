//! DIMACS: `p edge n m` with `e u v [w]` lines, and `p sp n m` or `p asn n m` with `a u v w` lines.

use anyhow::{Result, bail, ensure};
use entromatch::MAX_EDGES;
use hashbrown::HashSet;

use crate::read::graph::{Declared, Graph};
use crate::read::text::lines::{self, Lines};
use crate::read::text::number::{count, index, vertex_count};
use crate::read::text::row::{is_remark, shown, words};
use crate::read::{Decimal, ReadOptions, Side};

const PROBLEMS: [&[u8]; 6] = [b"edge", b"edges", b"col", b"sp", b"mat", b"asn"];
/// Problems that are no graph to match.
const OTHER_PROBLEMS: [&[u8]; 4] = [b"max", b"min", b"cnf", b"wcnf"];
const REMARKS: &[u8] = b"c#%";

/// Whether the first line that is no comment is a problem line.
pub(crate) fn recognises(sample: &[u8], options: &ReadOptions) -> bool {
    let first = lines::split(sample).find(|line| !is_remark(line, REMARKS)).unwrap_or_default();
    let [b"p", problem, _, _] = words(first).take(5).collect::<Vec<_>>()[..] else { return false };
    if problem == b"asn" || OTHER_PROBLEMS.contains(&problem) {
        options.guesses()
    } else {
        PROBLEMS.contains(&problem)
    }
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    lines.advance_past(REMARKS)?;
    let problem: Vec<_> = words(lines.line()).take(5).collect();
    if let [b"p", kind, ..] = problem[..]
        && OTHER_PROBLEMS.contains(&kind)
    {
        bail!("the DIMACS problem {} is not read; export an edge list", shown(kind));
    }
    ensure!(
        matches!(problem[..], [b"p", kind, _, _] if PROBLEMS.contains(&kind)),
        "expected `p edge VERTICES EDGES`, or `p sp` or `p asn` likewise; add that line or see --format"
    );
    let vertices = vertex_count(Some(problem[2]), "vertices")?;
    let declared = count(Some(problem[3]), "edges", MAX_EDGES.into())?;
    let (assignment, needs_weights) = (problem[1] == b"asn", matches!(problem[1], b"sp" | b"asn"));
    graph.read_as = format!("DIMACS `p {}`", String::from_utf8_lossy(problem[1]));
    graph.declare(vertices);
    // The nodes that an assignment lists as its first side.
    let mut listed = HashSet::new();
    if assignment {
        graph.names.part_sides();
        graph.declared = vec![Declared { side: Side::Second, prefix: "", numbers: 1..vertices + 1 }];
    }
    let mut records = 0;
    while lines.advance_past(REMARKS)? {
        let mut fields = words(lines.line());
        match fields.next().unwrap_or_default() {
            b"e" | b"a" => {}
            b"n" if assignment => {
                let node = index(fields.next(), "vertex", vertices)?;
                graph.names.numbered(Side::First, node)?;
                listed.insert(node);
                continue;
            }
            // A vertex's own weight or label.
            b"n" | b"v" => continue,
            kind => bail!("a line starts with e, a, n or c, not {}; correct or remove it", shown(kind)),
        }
        let (mut u, mut v) =
            (index(fields.next(), "vertex", vertices)?, index(fields.next(), "vertex", vertices)?);
        if !listed.is_empty() && !listed.contains(&u) {
            ensure!(listed.contains(&v), "neither end of the arc has an `n` line; add one");
            (u, v) = (v, u);
        }
        let (u, v) = (graph.names.numbered(Side::First, u)?, graph.names.numbered(Side::Second, v)?);
        let weight = fields.next().unwrap_or(if needs_weights { b"" } else { b"1" });
        let weight = options.read_weight(weight, Decimal::Point)?;
        ensure!(fields.next().is_none(), "the line has more than two vertices and a weight; remove the rest");
        graph.record(u, v, weight, options)?;
        records += 1;
    }
    // Some published files count both directions of an edge that they list once, or the other way round.
    // One that is cut in half hardly ever names every vertex and lists no edge twice.
    graph.settle(options.rule)?;
    let is_whole = !needs_weights && graph.left_out.repeated == 0 && u64::from(graph.names.len()) >= vertices;
    ensure!(
        records >= declared || 2 * records == declared && (is_whole || !options.guesses()),
        "the file ends after {records} of {declared} edges; is it cut short? If not, correct the `p` line"
    );
    if records != declared {
        graph.notes.push(format!("the `p` line declares {declared} edges, but {records} are listed"));
    }
    Ok(())
}
