//! Matrices in CSV, TSV or text: with or without labels, full or one triangle, square or rectangular.
//!
//! What a matrix means depends on all of it, so its cells are held until the last is read.

mod frame;
mod grid;
mod pairs;
mod recognise;
mod sheet;

use anyhow::{Context, Result, ensure};
use entromatch::MAX_EDGES;
use unicode_normalization::UnicodeNormalization;

use self::frame::Frame;
use self::grid::{Cells, Grid};
use self::pairs::{align_columns, read_by_labels, read_one_set};
pub(crate) use self::recognise::recognises;
use self::sheet::{is_word, run_start, truth};
use super::sample::{Sample, is_comment};
use super::vocabulary::is_among;
use crate::read::graph::Graph;
use crate::read::text::lines::Lines;
use crate::read::text::number::{is_gap, real_or, value, whole};
use crate::read::text::row::{Row, shown};
use crate::read::{Format, ReadOptions, Rule};

type Labels = Vec<Vec<u8>>;

/// A label as it compares with R's spelling of it for a column: `X101` for `101`, `Ann.Lee` for `Ann Lee`.
fn label_key(label: &[u8]) -> String {
    let label = if matches!(label, [b'X', b'0'..=b'9', ..]) { &label[1..] } else { label };
    let composed: String = String::from_utf8_lossy(label).trim().nfc().collect();
    composed.to_lowercase().replace(|c: char| !c.is_alphanumeric(), ".")
}

/// Whether `labels` only count, as pandas' `0, 1, 2` and R's `V1, V2, V3` do.
fn only_count(labels: &Labels) -> bool {
    let number =
        |label: &Vec<u8>| whole(label.strip_prefix(b"V").or(label.strip_prefix(b"X")).unwrap_or(label));
    labels.iter().map(number).collect::<Option<Vec<_>>>().is_some_and(|numbers| run_start(&numbers).is_some())
}

fn cells(row: &Row, frame: &Frame, line: u64, read: impl Fn(&[u8]) -> Result<f64>) -> Result<Cells> {
    let mut values = Vec::with_capacity(row.len());
    for (at, field) in row.iter().enumerate().skip(frame.first_field) {
        let logical = || truth(field).map(|truth| if truth { 1.0 } else { f64::NAN });
        // Where a label meets itself, people write `X` or the like.
        let label = frame.column_labels.as_ref().and_then(|labels| labels.get(at - frame.first_field));
        let own = || (label? == row.get(frame.label_field?) && is_word(field)).then_some(f64::NAN);
        let cell =
            field.first().filter(|first| first.is_ascii_alphabetic()).and_then(|_| logical().or_else(own));
        values.push(cell.map_or_else(|| read(field), Ok).with_context(|| format!("field {}", at + 1))?);
    }
    Ok(Cells { values, written: row.written_len().saturating_sub(frame.first_field), shift: 0, line })
}

fn read_cells(lines: &mut Lines, frame: &Frame, options: &ReadOptions) -> Result<(Grid, Labels)> {
    let read = |field: &[u8]| {
        let is_endless =
            |cell: f64| cell == f64::INFINITY || cell.is_infinite() && options.rule != Rule::Costs;
        if !field.last().is_some_and(u8::is_ascii_digit)
            && (is_gap(field) || value(field).is_some_and(is_endless))
        {
            return Ok(f64::NAN);
        }
        real_or(field, frame.decimal, "cell", |cell| options.rule.forbids(cell))
    };
    let (mut grid, mut labels, mut row, mut count) = (Grid::default(), Labels::new(), Row::default(), 0);
    for _ in 0..frame.skipped_lines {
        lines.advance()?;
    }
    while lines.advance()? {
        if is_comment(lines.line(), frame.separator, frame.width, options) {
            continue;
        }
        row.take(lines, frame.separator)?;
        if row.is_empty() && (row.written_len() < 2 || frame.label_field.is_some()) {
            continue;
        }
        let margin = frame.label_field.unwrap_or(frame.first_field);
        ensure!(
            row.iter().take(margin).all(<[u8]>::is_empty),
            "the row starts to the left of the others; move or remove it"
        );
        if let Some(labels) = &frame.column_labels {
            let found = row.len().saturating_sub(frame.first_field);
            ensure!(
                found <= labels.len(),
                "the row has {found} cells, but there are {} column labels; correct either",
                labels.len()
            );
        }
        count += row.len() + 1;
        ensure!(
            count <= 2 * MAX_EDGES as usize,
            "there are more cells than the limit of {MAX_EDGES} edges allows"
        );
        labels.extend(frame.label_field.map(|at| row.get(at).to_vec()));
        grid.rows.push(cells(&row, frame, lines.number(), read)?);
    }
    Ok((grid, labels))
}

/// Drops the sums that a spreadsheet or a pivot table puts below and beside the cells.
fn drop_totals(
    grid: &mut Grid,
    side: &mut Option<Labels>,
    top: &mut Option<Labels>,
    notes: &mut Vec<String>,
) {
    let ends_in = |labels: &Option<Labels>, words: &[&str]| {
        labels.iter().flatten().skip(1).last().is_some_and(|last| is_among(last, words))
    };
    let margins = ends_in(side, &["all"]) && ends_in(top, &["all"]);
    let [row, column] =
        [&*side, &*top].map(|labels| margins || ends_in(labels, &["total", "totals", "grandtotal", "sum"]));
    if let Some(label) = side.as_mut().filter(|_| row).and_then(Vec::pop) {
        grid.rows.pop();
        notes.push(format!("the row {} is taken for sums, and skipped", shown(label)));
    }
    if let Some(labels) = top.as_mut().filter(|_| column) {
        notes.extend(
            labels.pop().map(|label| format!("the column {} is taken for sums, and skipped", shown(label))),
        );
        grid.rows.iter_mut().for_each(|row| row.values.truncate(labels.len()));
    }
}

pub(crate) fn read(
    lines: &mut Lines,
    format: Option<Format>,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    let mut sample = Sample::of(lines.sample(), format, options, true);
    sample.complete &= lines.is_ended();
    let frame = Frame::of(&sample, options)?;
    let (mut grid, labels) = read_cells(lines, &frame, options)?;
    lines.leave();
    if let Some(declared) = frame.declared_rows {
        let found = grid.rows.len() as u64;
        let is_strict = found + 1 == declared && frame.label_field.is_none() && grid.stair().is_some();
        ensure!(
            found == declared || is_strict,
            "the first line declares {declared} rows, but {found} follow; is the file cut short?"
        );
    }
    let (mut side, mut top) = (frame.label_field.map(|_| labels), frame.column_labels);
    drop_totals(&mut grid, &mut side, &mut top, &mut graph.notes);
    grid.arrange(top.as_ref().map(Vec::len), side.is_some())?;
    if let (Some(side), Some(top), false) = (&side, &mut top, options.bipartite) {
        align_columns(&mut grid, side, top)?;
    }
    let cells = || grid.rows.iter().flat_map(|row| &row.values).filter(|cell| !cell.is_nan());
    if options.rule == Rule::MostPairs
        && !options.unweighted
        && cells().all(|&cell| cell == 0.0 || cell == 1.0)
        && cells().any(|&cell| cell == 0.0)
    {
        graph.notes.push("a cell of 0 is an edge of weight 0; if it means no edge, pass --unweighted".into());
    }
    let are_same = side.as_ref().zip(top.as_ref()).is_none_or(|(side, top)| {
        only_count(side) && only_count(top)
            || side.iter().zip(top).all(|(row, column)| label_key(row) == label_key(column))
    });
    if grid.rows.len() == grid.width && are_same && !options.bipartite {
        read_one_set(&grid, side.as_ref().or(top.as_ref()), options, graph)?;
    } else {
        read_by_labels(&grid, side.as_ref(), top.as_ref(), options, graph)?;
    }
    graph.read_as += match (side, top) {
        (Some(_), Some(_)) => ", with labels",
        (Some(_), None) => ", with row labels",
        (None, Some(_)) => ", with column labels",
        (None, None) => "",
    };
    Ok(())
}
