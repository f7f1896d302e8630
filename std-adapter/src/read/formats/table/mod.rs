//! Edge lists, CSV and TSV: one record a row.

mod attributes;
mod columns;
mod counts;
mod header;
mod layout;
mod plain;

use anyhow::{Result, ensure};

use self::layout::Layout;
use self::plain::PlainRows;
use super::sample::is_comment;
use crate::read::graph::Graph;
use crate::read::names::{Names, Side};
use crate::read::text::lines::{self, Lines};
use crate::read::text::number::{real, whole};
use crate::read::text::row::{Row, is_remark, words};
use crate::read::{Format, ReadOptions};
use crate::scale::RealEdge;

/// A cursor over the records of a table.
pub(crate) struct Table {
    layout: Layout,
    row: Row,
}

impl Table {
    /// Finds the layout in the lines in hand, and moves past the header.
    pub(crate) fn open(
        lines: &mut Lines,
        format: Option<Format>,
        options: &ReadOptions,
        timed: bool,
    ) -> Result<Self> {
        let layout = Layout::of(lines.sample(), format, options, timed)?;
        for _ in 0..layout.skipped_lines {
            lines.advance()?;
        }
        Ok(Self { layout, row: Row::default() })
    }

    /// Tells `graph` how the table is read.
    pub(crate) fn describe(&mut self, graph: &mut Graph) {
        graph.read_as = std::mem::take(&mut self.layout.read_as);
        graph.notes.append(&mut self.layout.notes);
    }

    /// The record that starts on the current line, unless that is blank or a comment.
    #[inline]
    pub(crate) fn record(
        &mut self,
        lines: &mut Lines,
        names: &mut Names,
        options: &ReadOptions,
    ) -> Result<Option<RealEdge>> {
        let Self { layout, row } = self;
        if is_comment(lines.line(), layout.separator, layout.width, options) {
            return Ok(None);
        }
        row.take(lines, layout.separator)?;
        if row.is_empty() {
            return Ok(None);
        }
        ensure!(
            row.len() <= layout.width,
            "the line has {} fields, but the first has {}; quote a name or number that holds the separator, \
             start a title with #, or see --format",
            row.len(),
            layout.width
        );
        ensure!(
            row.len() > layout.columns.source.max(layout.columns.target),
            "the line lacks a vertex; complete it, or start it with # to leave it out"
        );
        let weight = match layout.columns.weight.map(|column| row.get(column)) {
            Some(field) if field.starts_with(b"{") => options.read_weight(
                attributes::weight(field, layout.columns.attribute.as_deref())?,
                layout.decimal,
            )?,
            Some(field) => {
                options.read_weight(field, layout.decimal).map_err(|cause| match &layout.weight_name {
                    Some(name) => cause.context(format!("column {name}")),
                    None => cause,
                })?
            }
            None => 1.0,
        };
        ensure!(
            row.written_len() >= layout.least_width,
            "the line has {} fields, but the first has {}; complete it, or remove any separators between thousands",
            row.len(),
            layout.width
        );
        Ok(Some(RealEdge {
            u: names.vertex(row.get(layout.columns.source))?,
            v: names.vertex_on(Side::Second, row.get(layout.columns.target))?,
            weight,
        }))
    }

    /// The time of the last record.
    pub(crate) fn time(&self) -> Result<f64> {
        real(self.layout.columns.time.map_or(&[], |column| self.row.get(column)), self.layout.decimal, "time")
    }
}

/// `--columns` for the ends and, if the rows have one, the weight in their usual places.
pub(super) fn first_columns(sample: &[u8]) -> Vec<String> {
    let width =
        lines::split(sample).find(|line| !is_remark(line, b"#%")).map_or(0, |line| words(line).count());
    (1..=width.min(3)).filter(|_| width > 1).map(|number| number.to_string()).collect()
}

/// The edges that SNAP's comment `# Nodes: 7115 Edges: 103689` declares.
fn snap_count(sample: &[u8]) -> Option<u64> {
    lines::split(sample).take(10).find_map(|line| match words(line).take(6).collect::<Vec<_>>()[..] {
        [b"#", b"Nodes:", _, b"Edges:", count] => whole(count),
        _ => None,
    })
}

pub(crate) fn read(
    lines: &mut Lines,
    format: Option<Format>,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    let declared = snap_count(lines.sample());
    let mut table = Table::open(lines, format, options, false)?;
    table.describe(graph);
    let mut plain = PlainRows::of(&table.layout);
    loop {
        if let Some(plain) = &mut plain {
            plain.read(lines, options, graph)?;
        }
        if !lines.advance()? {
            break;
        }
        if let Some(RealEdge { u, v, weight }) = table.record(lines, &mut graph.names, options)? {
            graph.record(u, v, weight, options)?;
        }
    }
    lines.leave();
    if let Some(counts) = &table.layout.counts {
        counts.check(graph, options)?;
    }
    // The comment outlives many a filter of the rows, so it is no ground for a refusal.
    if let Some(declared) = declared.filter(|&declared| graph.record_count() < declared) {
        graph.notes.push(format!(
            "a comment declares {declared} edges, but {} are listed; is the file cut short?",
            graph.record_count()
        ));
    }
    if table.layout.two_kinds && graph.left_out.self_loops > 0 {
        graph.notes.push(
            "a name is one vertex in both columns; if the columns are separate sets, pass --bipartite".into(),
        );
    }
    Ok(())
}
