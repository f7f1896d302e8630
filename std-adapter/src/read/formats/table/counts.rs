//! A first line that counts the vertices and edges of an edge list: `n m`, `n1 n2 m`, or one number.

use anyhow::{Result, ensure};
use entromatch::MAX_VERTICES;

use crate::read::formats::sample::Sample;
use crate::read::graph::{Declared, Graph};
use crate::read::text::number::whole;
use crate::read::{Header, ReadOptions, Side};

/// A line that reads as an edge too is taken for counts only if they are right, and of at least so many edges
/// or with a vertex that no edge has.
const TELLING_EDGES: u64 = 4;

pub(super) struct Counts {
    numbers: Vec<u64>,
    line: usize,
    /// Whether the line is as wide as a record, and so is one unless the counts turn out right.
    may_be_edge: bool,
}

impl Counts {
    pub(super) fn find(sample: &Sample, options: &ReadOptions) -> Option<Self> {
        let [first, below @ ..] = &sample.rows[..] else { return None };
        let numbers = first.row.iter().map(whole).collect::<Option<Vec<_>>>()?;
        let width = below.first()?.row.len();
        let may_be_edge = width == numbers.len();
        let is_within = |column: usize, last: u64| {
            below.iter().all(|next| whole(next.row.get(column)).is_some_and(|number| number <= last))
        };
        let fits = match numbers[..] {
            _ if width < 2 || below.iter().any(|next| next.row.len() != width) => false,
            [_] | [_, _] if !may_be_edge => true,
            // A path that is listed backwards starts with its own counts.
            [n, m] if n == m + 1 && below[0].row.iter().map(whole).eq([Some(m), m.checked_sub(1)]) => false,
            [n, _] => is_within(0, n) && is_within(1, n),
            [n1, n2, _] => {
                (n1 == n2 || options.bipartite || !may_be_edge) && is_within(0, n1) && is_within(1, n2)
            }
            _ => false,
        };
        let open = options.guesses()
            && options.header == Header::Auto
            && (options.columns.is_empty() || !may_be_edge);
        (fits && open).then_some(Self { numbers, line: first.line, may_be_edge })
    }

    /// Checks the counts against `graph`, which has all the records below them.
    pub(super) fn check(&self, graph: &mut Graph, options: &ReadOptions) -> Result<()> {
        graph.settle(options.rule)?;
        let (records, named, line) = (graph.record_count(), u64::from(graph.names.len()), self.line);
        let sides = if graph.names.is_bipartite() { 2 } else { 1 };
        let (vertices, edges) = match self.numbers[..] {
            [n1, n2, m] => ([n1, n2], m),
            [m, n] if m == records && n != records && !self.may_be_edge => ([n, n], m),
            [n, m] => ([n, n], m),
            [m] if m == records => ([named; 2], m),
            _ => ([self.numbers[0]; 2], records),
        };
        let numbers =
            || (0..graph.names.len()).map(|v| (graph.names.side(v), whole(graph.names.name(v).as_bytes())));
        let from_zero = numbers().any(|(_, number)| number == Some(0));
        let most = vertices[0].max(vertices[1]);
        let last = |side| if sides == 2 { vertices[side as usize] } else { most };
        let within = numbers().all(|(side, number)| {
            number.is_some_and(|n| n < last(side).saturating_add(u64::from(!from_zero)))
        });
        if self.may_be_edge {
            if !(within && edges == records && (from_zero || edges >= TELLING_EDGES)) {
                if within && (edges == records || edges > records.max(most) && records >= TELLING_EDGES) {
                    graph.notes.push(format!(
                        "line {line} is read as an edge; if it counts the vertices and edges, there should be {edges} \
                         below it, and --header yes skips it"
                    ));
                }
                let u = graph.names.numbered(Side::First, self.numbers[0])?;
                let v = graph.names.numbered(Side::Second, self.numbers[1])?;
                return graph.record(u, v, self.numbers.get(2).map_or(1.0, |&weight| weight as f64), options);
            }
            graph.notes.push(format!(
                "line {line} is taken as the counts of vertices and edges; if it is an edge, pass --header no"
            ));
        }
        ensure!(
            records == edges,
            "line {line} declares {edges} edges, but {records} follow; is the file cut short? If that line is an \
             edge, give it as many fields as the others"
        );
        ensure!(
            named
                <= vertices[0].saturating_add(if sides == 2 || vertices[0] != vertices[1] {
                    vertices[1]
                } else {
                    0
                }),
            "line {line} declares {most} vertices, but {named} are named; if that line is an edge, give it as many \
             fields as the others"
        );
        graph.read_as += &format!(", counts on line {line}");
        if within && self.numbers.len() > sides && most <= u64::from(MAX_VERTICES) {
            let first = u64::from(!from_zero);
            let declared = |&side| Declared { side, prefix: "", numbers: first..first + last(side) };
            graph.declared = [Side::First, Side::Second][..sides].iter().map(declared).collect();
        }
        Ok(())
    }
}
