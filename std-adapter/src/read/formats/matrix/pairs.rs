//! From the cells of a matrix to records: which vertex each row and column is, and which cells count.

use anyhow::{Context, Result, bail, ensure};
use hashbrown::{HashMap, HashSet};

use super::grid::{Grid, Half, agree};
use super::{Labels, label_key, only_count};
use crate::read::graph::Graph;
use crate::read::text::row::shown;
use crate::read::{Format, ReadOptions, Side};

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
pub(super) fn read_one_set(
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

/// Puts the columns in the order of the rows, if they have the same labels in another.
pub(super) fn align_columns(grid: &mut Grid, side: &Labels, top: &mut Labels) -> Result<()> {
    let mut places: HashMap<_, _> = top.iter().map(|label| label_key(label)).zip(0..).collect();
    let order: Option<Vec<usize>> = side.iter().map(|label| places.remove(&label_key(label))).collect();
    let Some(order) = order.filter(|order| order.len() == top.len() && !order.is_sorted()) else {
        return Ok(());
    };
    let was_symmetric = starts_as_one_set(grid);
    for row in 0..grid.rows.len() {
        grid.rows[row].values = order.iter().map(|&column| grid.at(row, column)).collect();
        grid.rows[row].shift = 0;
    }
    ensure!(
        !was_symmetric || grid.is_symmetric(),
        "the matrix is symmetric as it stands, but not by its labels, whose order differs between rows and \
         columns; correct them, or pass --bipartite"
    );
    top.clone_from(side);
    Ok(())
}

/// Reads a matrix whose rows and columns are vertices by their own labels.
pub(super) fn read_by_labels(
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
