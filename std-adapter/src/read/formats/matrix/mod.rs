//! Matrices in CSV, TSV or text: with or without labels, full or one triangle, square or rectangular.
//!
//! What a matrix means depends on all of it, so its cells are held until the last is read.

mod frame;
mod grid;
mod recognise;

use anyhow::{Context, Result, bail, ensure};
use entromatch::MAX_EDGES;
use hashbrown::HashSet;
use unicode_normalization::UnicodeNormalization;

use self::frame::{Frame, run_start, truth};
use self::grid::{Cells, Grid, Half, agree};
pub(crate) use self::recognise::recognises;
use super::sample::{Sample, is_comment};
use super::vocabulary::is_among;
use crate::read::graph::Graph;
use crate::read::text::lines::Lines;
use crate::read::text::number::{is_gap, real_or, value, whole};
use crate::read::text::row::{Row, shown};
use crate::read::{Format, ReadOptions, Rule, Side};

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
        let cell = field.first().filter(|first| first.is_ascii_alphabetic()).and_then(|_| logical());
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

/// The vertices of the rows or of the columns.
fn vertices(
    graph: &mut Graph,
    side: Side,
    labels: Option<&Labels>,
    prefix: &str,
    count: usize,
) -> Result<Vec<u32>> {
    let axis = if side == Side::First { "row" } else { "column" };
    let mut seen = HashSet::new();
    let vertex = |at: usize| {
        let label =
            labels.map_or_else(|| format!("{prefix}{}", at + 1).into_bytes(), |labels| labels[at].clone());
        let vertex = graph.names.vertex_on(side, &label).with_context(|| format!("{axis} {}", at + 1))?;
        ensure!(
            seen.insert(vertex),
            "two {axis}s are labelled {}; rename one, or see --columns if this is an edge list",
            shown(&label)
        );
        Ok(vertex)
    };
    (0..count).map(vertex).collect()
}

fn record(graph: &mut Graph, u: u32, v: u32, cell: f64, options: &ReadOptions) -> Result<()> {
    // A matrix spells out its zeros, and they are no edges even where weights are ignored.
    if cell.is_nan() || u == v || cell == 0.0 && options.unweighted {
        Ok(())
    } else {
        graph.record(u, v, cell, options)
    }
}

/// Reads a matrix whose row `i` and column `i` are one vertex.
fn read_one_set(
    grid: &Grid,
    labels: Option<&Labels>,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    let (void, order) = (grid.void_half(), grid.width);
    let vertices = vertices(graph, Side::First, labels, "", order)?;
    let mut differing = 0;
    for row in 0..order {
        for column in row + 1..order {
            let (upper, lower) = (grid.at(row, column), grid.at(column, row));
            let cells = match void {
                Some(Half::Upper) => [lower, f64::NAN],
                None if !agree(upper, lower) => [upper, lower],
                _ => [upper, f64::NAN],
            };
            differing += usize::from(!cells[0].is_nan() && !cells[1].is_nan());
            cells
                .iter()
                .try_for_each(|&cell| record(graph, vertices[row], vertices[column], cell, options))?;
        }
    }
    if differing > 0 {
        ensure!(
            grid.has_even_diagonal() || options.format == Some(Format::Matrix),
            "this square matrix is not symmetric; pass --bipartite if its rows pair with its columns, or --format \
             matrix if row i and column i are one vertex"
        );
        graph.notes.push(
            "the matrix is not symmetric, so the better of a pair's two cells counts; if its rows and columns are \
             different things, pass --bipartite".into(),
        );
    }
    let part = match void {
        Some(Half::Lower) => "the upper triangle of ",
        Some(Half::Upper) => "the lower triangle of ",
        None => "",
    };
    graph.read_as = format!("{part}a {order} x {order} matrix whose rows and columns are the same vertices");
    Ok(())
}

/// Whether the square in the top left corner looks like that of a matrix of one set.
fn starts_as_one_set(grid: &Grid) -> bool {
    let least = if grid.at(0, 0) == 0.0 { 2 } else { 3 };
    let is_filled = |row: usize| (0..row).any(|column| !grid.at(row, column).is_nan());
    grid.rows.len().min(grid.width) >= least
        && (1..least).all(is_filled)
        && grid.has_even_diagonal()
        && grid.is_symmetric()
}

/// Reads a matrix whose rows and columns are vertices by their own labels.
fn read_by_labels(
    grid: &Grid,
    side: Option<&Labels>,
    top: Option<&Labels>,
    options: &ReadOptions,
    graph: &mut Graph,
) -> Result<()> {
    let (height, width) = (grid.rows.len(), grid.width);
    let keys: HashSet<_> = top.into_iter().flatten().collect();
    let shared = side.into_iter().flatten().filter(|label| keys.contains(label)).count();
    let are_named = side.zip(top).is_some_and(|(side, top)| !(only_count(side) && only_count(top)));
    let is_upper = height + 1 == width && grid.void_half() == Some(Half::Lower);
    if !options.bipartite && !is_upper && starts_as_one_set(grid) {
        let mut labels = side.into_iter().flatten().zip(top.into_iter().flatten());
        match labels.find(|(row, column)| are_named && label_key(row) != label_key(column)) {
            None => bail!(
                "the matrix is symmetric, but has {height} rows and {width} columns; is it cut short? If not, pass --bipartite"
            ),
            Some((row, column)) if 2 * shared >= height.min(width) => bail!(
                "the matrix is symmetric, but the row {} meets the column {} on its diagonal; spell them alike, or pass --bipartite",
                shown(row),
                shown(column)
            ),
            Some(_) => {}
        }
    }
    let one_set = !options.bipartite && shared > 0 && (are_named || is_upper && grid.at(0, 0).is_nan());
    // Labels that differ keep the sides apart by themselves, and an update may then give either end first.
    if !one_set && (shared > 0 || side.is_some() != top.is_some()) {
        graph.names.part_sides();
    } else if one_set && shared < height.max(width) && !is_upper && grid.stair().is_none() {
        graph.notes.push(
            "a label that a row and a column share is one vertex; if they are two, pass --bipartite".into(),
        );
    }
    let rows = vertices(graph, Side::First, side, "r", height)?;
    let columns = vertices(graph, Side::Second, top, "c", width)?;
    if one_set && shared < height.max(width) && options.format != Some(Format::Matrix) {
        let is_own = |row: usize| {
            columns.iter().zip(0..).any(|(&v, column)| v == rows[row] && grid.at(row, column).abs() > 0.0)
        };
        if let Some(row) = (0..height).find(|&row| is_own(row)) {
            let label = side.map_or(String::new(), |side| shown(&side[row]));
            bail!(
                "the row {label} has a cell in the column {label}; pass --bipartite if they are two vertices, or \
                 --format matrix if they are one"
            );
        }
    }
    for (cells, &u) in grid.rows.iter().zip(&rows) {
        cells
            .values
            .iter()
            .zip(&columns[cells.shift..])
            .try_for_each(|(&cell, &v)| record(graph, u, v, cell, options))?;
    }
    let relation = if one_set { "and columns are vertices by their labels" } else { "pair with its columns" };
    graph.read_as = format!("a {height} x {width} matrix whose rows {relation}");
    Ok(())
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
