//! Streams of updates: `+ u v [w]`, `- u v`, `= u v w` and `x v`; DynMatch's `1 u v` and `0 u v`; KONECT's
//! dynamic files; and timestamped edge lists.

use anyhow::{Result, bail, ensure};

use super::formats::konect::{self, Banner, Event};
use super::formats::table::Table;
use super::graph::Graph;
use super::text::lines::{self, Lines, MAX_LINE_BYTES};
use super::text::number::{has_decimal_comma, is_number, vertex_count, whole};
use super::text::row::{Row, Separator, is_remark, shown, words};
use super::{Decimal, Format, Input, ReadOptions, Side, detect};
use crate::scale::RealEdge;

/// One line of a stream. Weights have had `--abs` and `--unweighted` applied.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Update {
    Insert(RealEdge),
    Delete(u32, u32),
    SetWeight(RealEdge),
    RemoveVertex(u32),
    /// A record of a timestamped edge list, and its time.
    Timed(RealEdge, f64),
}

/// What a line held.
pub(crate) enum Step {
    Update(Update),
    /// A comment or a blank.
    Nothing,
    End,
}

/// A cursor over a stream that never waits for more than one line.
pub(crate) struct Updates {
    pub(crate) input: Input,
    table: Option<Table>,
    row: Row,
    /// The numbers of a DynMatch header, until the first update shows whether it is one.
    header: Option<Vec<u8>>,
    /// What is left of a KONECT file, which is read whole to be put in order of time.
    events: std::vec::IntoIter<Event>,
}

impl Updates {
    pub(crate) fn new(input: Input) -> Self {
        Self { input, table: None, row: Row::default(), header: None, events: Vec::new().into_iter() }
    }

    /// A stream of the records of a timestamped table. `graph` is told how it is read.
    pub(crate) fn timed(mut input: Input, options: &ReadOptions, graph: &mut Graph) -> Result<Self> {
        let format = options.format.or(detect::named(&input.name, options));
        let has_record = |sample: &[u8]| {
            lines::split(sample).any(|line| !is_remark(line, b"#%") && line.iter().any(u8::is_ascii_digit))
        };
        let mut open = |lines: &mut Lines| {
            ensure!(
                matches!(format, None | Some(Format::Edges | Format::Csv | Format::Tsv)),
                "a window slides over an edge list, CSV or TSV; see --format"
            );
            lines.fill_sample(MAX_LINE_BYTES, has_record)?;
            if let Some(banner) = konect::banner(lines.sample()) {
                ensure!(!banner.dynamic, "this file says when its edges go; drop --window");
                if banner.bipartite {
                    graph.names.part_sides();
                }
            }
            Table::open(lines, format, options, true)
        };
        let mut table = open(&mut input.lines).map_err(|cause| input.locate(cause))?;
        table.describe(graph);
        Ok(Self { table: Some(table), ..Self::new(input) })
    }

    /// Whether the next step may have to wait for its line.
    pub(crate) fn may_wait(&self) -> bool {
        memchr::memchr2(b'\n', b'\r', self.input.lines.in_hand()).is_none()
    }

    /// Reads a line. New names are added to `graph`.
    pub(crate) fn step(&mut self, graph: &mut Graph, options: &ReadOptions) -> Result<Step> {
        let lines = &mut self.input.lines;
        if let Some(Event { u, v, comes }) = self.events.next() {
            return Ok(Step::Update(if comes {
                Update::Insert(RealEdge { u, v, weight: 1.0 })
            } else {
                Update::Delete(u, v)
            }));
        }
        if !lines.advance()? {
            return Ok(Step::End);
        }
        if let Some(table) = &mut self.table {
            let Some(edge) = table.record(lines, &mut graph.names, options)? else {
                return Ok(Step::Nothing);
            };
            let edge = RealEdge { weight: options.weight(edge.weight), ..edge };
            return Ok(Step::Update(Update::Timed(edge, table.time()?)));
        }
        let line = lines.line().trim_ascii_start();
        if is_remark(line, b"#%") {
            if let Some(banner) = Banner::of(line).filter(|banner| banner.dynamic && lines.number() == 1) {
                self.events = banner.events(lines, graph)?.into_iter();
            } else if lines.number() == 1
                && let [b"#", vertices, count] = words(line).take(4).collect::<Vec<_>>()[..]
                && whole(vertices).and(whole(count)).is_some()
            {
                self.header = Some(vertices.to_vec());
            }
            return Ok(Step::Nothing);
        }
        let separator = match line {
            [_, mark @ (b',' | b';'), ..]
            | [b'"', _, b'"', mark @ (b',' | b';'), ..]
            | [mark @ (b',' | b';'), ..] => Separator::Byte(*mark),
            _ => Separator::Blank,
        };
        self.row.take(lines, separator)?;
        if self.row.is_empty() {
            return Ok(Step::Nothing);
        }
        if let Some(vertices) = self.header.take()
            && whole(self.row.get(0)).is_some()
        {
            let count = vertex_count(Some(&vertices), "vertices")?;
            if count > graph.declared_count() {
                graph.declare(count);
            }
        }
        parse(&self.row, graph, options).map(Step::Update)
    }
}

/// The vertex of a bipartite graph that `x v`, `x v *` or `x * v` removes.
fn sided_vertex(row: &Row, graph: &Graph) -> Result<u32> {
    let (name, sides): (_, &[_]) = match (row.get(1), row.get(2)) {
        (name, b"") => (name, &[Side::First, Side::Second]),
        (name, b"*") => (name, &[Side::First]),
        (b"*", name) => (name, &[Side::Second]),
        _ => bail!("expected `x v`, or `x v *` for the first side, or `x * v` for the second"),
    };
    let mut found =
        sides.iter().filter_map(|&side| graph.names.find_on(side, &String::from_utf8_lossy(name)));
    match (found.next(), found.next()) {
        (Some(vertex), None) => Ok(vertex),
        (None, _) => bail!("there is no vertex {}; correct or remove the line", shown(name)),
        _ => bail!(
            "both sides have a vertex {}; write `x v *` for the first, or `x * v` for the second",
            shown(name)
        ),
    }
}

fn parse(row: &Row, graph: &mut Graph, options: &ReadOptions) -> Result<Update> {
    let mut edge = |weight: &[u8]| -> Result<RealEdge> {
        let guess = if has_decimal_comma(weight) { Decimal::Comma } else { Decimal::Point };
        let weight = options.weight(options.read_weight(weight, options.decimal.unwrap_or(guess))?);
        Ok(RealEdge {
            u: graph.names.vertex(row.get(1))?,
            v: graph.names.vertex_on(Side::Second, row.get(2))?,
            weight,
        })
    };
    Ok(match (row.get(0), row.len()) {
        (b"+" | b"1", 3) => Update::Insert(edge(b"1")?),
        (b"+" | b"1", 4) => Update::Insert(edge(row.get(3))?),
        // Some streams repeat the weight of the edge that they delete.
        (b"-" | b"0", 3..=4) if row.len() == 3 || is_number(row.get(3)) => {
            edge(b"1").map(|edge| Update::Delete(edge.u, edge.v))?
        }
        (b"=", 4) => Update::SetWeight(edge(row.get(3))?),
        (b"x", 2..=3) if graph.names.is_bipartite() => Update::RemoveVertex(sided_vertex(row, graph)?),
        (b"x", 2) => {
            let (known, v) = (graph.names.len(), graph.names.vertex(row.get(1))?);
            let declared = whole(row.get(1)).is_some_and(|number| number <= graph.declared_count())
                && graph.declared_count() > known.into();
            ensure!(
                v < known || declared,
                "there is no vertex {}; correct or remove the line",
                shown(row.get(1))
            );
            Update::RemoveVertex(v)
        }
        (kind, fields) => bail!(
            "expected `+ u v [w]`, `- u v`, `= u v w` or `x v`, but found {} and {} more; quote a name that \
             holds spaces, start a title with #, or pass --window for a timestamped edge list",
            shown(kind),
            fields - 1
        ),
    })
}
