//! Edge lists, CSV and TSV: one record a row.

mod layout;
mod plain;

use anyhow::{Result, ensure};

use self::layout::{Layout, is_comment};
use self::plain::PlainRows;
use crate::read::graph::Graph;
use crate::read::names::{Names, Side};
use crate::read::text::lines::Lines;
use crate::read::text::number::real;
use crate::read::text::row::Row;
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

    pub(crate) fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.layout.notes)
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
        if is_comment(lines.line(), layout.separator, layout.width) {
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
            row.len() > layout.source.max(layout.target),
            "the line lacks a vertex; complete it, or start it with # to leave it out"
        );
        let weight = match layout.weight.map(|column| row.get(column)) {
            Some(field) if field.starts_with(b"{") => {
                options.read_weight(attribute_weight(field), layout.decimal)?
            }
            Some(field) => options.read_weight(field, layout.decimal)?,
            None => 1.0,
        };
        ensure!(
            row.written_len() >= layout.least_width,
            "the line has {} fields, but the first has {}; complete it, or remove any separators between thousands",
            row.len(),
            layout.width
        );
        Ok(Some(RealEdge {
            u: names.vertex(row.get(layout.source))?,
            v: names.vertex_on(Side::Second, row.get(layout.target))?,
            weight,
        }))
    }

    /// The time of the last record.
    pub(crate) fn time(&self) -> Result<f64> {
        real(self.layout.time.map_or(&[], |column| self.row.get(column)), self.layout.decimal, "time")
    }
}

/// The weight among NetworkX's attributes, as in `{'weight': 2.5}`.
fn attribute_weight(field: &[u8]) -> &[u8] {
    let keys = [b"'weight':", b"\"weight\":"];
    let Some(at) = keys.iter().find_map(|key| memchr::memmem::find(field, *key)) else { return b"1" };
    let value = field[at + keys[0].len()..].split(|byte| b",}".contains(byte)).next().unwrap_or_default();
    // NumPy's scalars print as `np.float64(2.5)`.
    value.split(|byte| b"()".contains(byte)).nth(1).unwrap_or(value).trim_ascii()
}

pub(crate) fn read(
    lines: &mut Lines,
    format: Option<Format>,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    if lines.sample().starts_with(b"% bip ") {
        graph.notes.push("KONECT numbers the two sides of a bipartite graph apart, but here a number is one vertex in both columns; give one column a prefix to part them".into());
    }
    let mut table = Table::open(lines, format, options, false)?;
    graph.notes.extend(table.take_notes());
    let mut plain = PlainRows::of(&table.layout);
    loop {
        if let Some(plain) = &mut plain {
            plain.read(lines, options, graph)?;
        }
        if !lines.advance()? {
            return Ok(());
        }
        if let Some(RealEdge { u, v, weight }) = table.record(lines, &mut graph.names, options)? {
            graph.record(u, v, weight, options)?;
        }
    }
}
