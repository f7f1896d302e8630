//! Edge lists, CSV and TSV: one record a row.

use anyhow::{Result, ensure};

use super::graph::Graph;
use super::layout::{Layout, is_comment};
use super::lines::Lines;
use super::names::Names;
use super::number::{leading_decimal, leading_digits, real};
use super::row::{Row, Separator};
use super::{Format, ReadOptions};
use crate::scale::RealEdge;

/// Plain rows are parsed this many at a time, so that the look-ups of their names overlap.
const BATCH_ROWS: usize = 256;

/// A cursor over the records of a table.
pub(crate) struct Table {
    layout: Layout,
    row: Row,
}

impl Table {
    /// Finds the layout in the lines in hand, and moves past the header.
    pub(super) fn open(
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
    pub(super) fn record(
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
            v: names.vertex(row.get(layout.target))?,
            weight,
        }))
    }

    /// The time of the last record.
    pub(super) fn time(&self) -> Result<f64> {
        real(self.layout.time.map_or(&[], |column| self.row.get(column)), self.layout.decimal, "time")
    }

    /// The two bytes that may part the fields of a plain row, if this table can have such rows.
    fn plain_separators(&self) -> Option<[u8; 2]> {
        let Layout { separator, width, source: 0, target: 1, weight, decimal, .. } = self.layout else {
            return None;
        };
        let marks = match separator {
            Separator::Blank => *b" \t",
            Separator::Byte(mark) => [mark; 2],
        };
        (matches!((width, weight), (2, None) | (3, Some(2))) && !marks.contains(&decimal.mark()))
            .then_some(marks)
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

/// The row `NUMBER NUMBER [DECIMAL]` that `text` starts with, and its length with the line end.
#[inline]
fn plain_row(text: &[u8], marks: [u8; 2], weight_mark: Option<u8>) -> Option<((u64, u64, f64), usize)> {
    let name = |at: usize| {
        let (value, length) = leading_digits(&text[at..]);
        (length == 1 || length > 1 && text[at] != b'0').then_some((value, at + length))
    };
    let past_mark =
        |at: usize| text.get(at).filter(|&&byte| byte == marks[0] || byte == marks[1]).map(|_| at + 1);
    let (u, at) = name(0)?;
    let (v, mut at) = name(past_mark(at)?)?;
    let mut weight = 1.0;
    if let Some(mark) = weight_mark {
        let start = past_mark(at)?;
        let (value, length) = leading_decimal(&text[start..], mark)?;
        (weight, at) = (value, start + length);
    }
    match text[at..] {
        [b'\n', ..] => Some(((u, v, weight), at + 1)),
        [b'\r', b'\n', ..] => Some(((u, v, weight), at + 2)),
        _ => None,
    }
}

pub(super) fn read(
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
    let marks = table.plain_separators();
    let weight_mark = table.layout.weight.map(|_| table.layout.decimal.mark());
    let mut batch = Vec::with_capacity(BATCH_ROWS);
    loop {
        let mut text = lines.in_hand();
        while batch.len() < BATCH_ROWS
            && let Some((record, length)) = marks.and_then(|marks| plain_row(text, marks, weight_mark))
        {
            batch.push((record, length));
            text = &text[length..];
        }
        let full = batch.len() == BATCH_ROWS;
        for ((u, v, weight), length) in batch.drain(..) {
            lines.pass(length);
            let (u, v) = (graph.names.numbered(u)?, graph.names.numbered(v)?);
            graph.record(u, v, weight, options)?;
        }
        if full {
            continue;
        }
        if !lines.advance()? {
            return Ok(());
        }
        if let Some(RealEdge { u, v, weight }) = table.record(lines, &mut graph.names, options)? {
            graph.record(u, v, weight, options)?;
        }
    }
}
