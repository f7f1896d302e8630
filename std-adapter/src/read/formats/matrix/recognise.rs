//! Whether a table of numbers is a matrix or an edge list.
//!
//! An edge list may have any number of columns, so a table is a matrix only on evidence that an edge list
//! would hardly give. Where both readings are likely, the file is refused.

use anyhow::{Result, bail};
use hashbrown::HashSet;

use super::frame::Frame;
use super::grid::{Grid, Half};
use super::sheet::{all_distinct, is_word, run_start};
use super::{cells, label_key};
use crate::read::formats::sample::Sample;
use crate::read::formats::vocabulary::{SOURCES, TARGETS, TIMES, are_twins, is_among, likeness};
use crate::read::text::lines::Lines;
use crate::read::text::number::{is_number, value, whole};
use crate::read::{Format, ReadOptions, Rule};

/// Edge lists whose columns are all alike are narrower than this.
const WIDE: usize = 8;
/// Hardly any edge list of numbers alone is as wide as this.
const VERY_WIDE: usize = 32;

enum Verdict {
    Matrix,
    Either,
    /// Rows of coordinates, which are neither.
    Points,
    /// An edge list, with a note.
    LikelyEdges,
    Edges,
}

/// Whether the text in hand is a matrix.
pub(crate) fn recognises(
    lines: &Lines,
    format: Option<Format>,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<bool> {
    let mut sample = Sample::of(lines.sample(), format, options, true);
    sample.complete &= lines.is_ended();
    match by_labels(&sample, &Frame::of(&sample, options)?, options) {
        Verdict::Matrix => return Ok(true),
        Verdict::Either => bail!(
            "this may be a matrix or an edge list; pass --format matrix, or say which columns to read, as in \
             --columns 1,2,3"
        ),
        Verdict::Points => bail!(
            "the rows seem to be points; give the distance of each pair, as a list or a matrix, or the points in \
             TSPLIB's format"
        ),
        Verdict::LikelyEdges => {
            notes.push("each row is read as an edge; if this is a matrix, pass --format matrix".into())
        }
        Verdict::Edges => {}
    }
    Ok(false)
}

/// The verdict on a sample, by its labels if they tell, and else by its cells.
fn by_labels(sample: &Sample, frame: &Frame, options: &ReadOptions) -> Verdict {
    let rows = || sample.rows[frame.skipped_rows..].iter().map(|placed| &placed.row);
    let fields = || rows().flat_map(|row| row.iter().skip(frame.first_field));
    let words = fields().filter(|field| is_word(field)).count();
    let first_words = rows().filter(|row| is_word(row.get(frame.first_field))).count();
    let side: Vec<_> = frame
        .label_field
        .map_or(Vec::new(), |at| rows().filter(|row| !row.is_empty()).map(|row| row.get(at)).collect());
    let top: Vec<_> = frame.column_labels.iter().flatten().map(Vec::as_slice).collect();
    let keys: HashSet<_> = top.iter().map(|label| label_key(label)).collect();
    let shared = side
        .iter()
        .map(|label| label_key(label))
        .filter(|key| keys.contains(key))
        .collect::<HashSet<_>>()
        .len();
    // A few bad cells, or words on the diagonal, make a matrix no edge list.
    if 4 * words.saturating_sub(shared) > fields().count() || 2 * first_words > rows().count() {
        return Verdict::Edges;
    }
    let top_numbers: Option<Vec<_>> = top.iter().map(|label| whole(label)).collect();
    let from_zero = top_numbers.as_deref().and_then(run_start) == Some(0);
    // pandas and R give such names to the columns of an edge list too.
    let is_default = from_zero || top.iter().all(|label| matches!(label, [b'V' | b'X', b'0'..=b'9']));
    if shared > 1 && shared + 1 >= side.len() && !is_default {
        return Verdict::Matrix;
    }
    let is_role = |label: &&[u8]| {
        likeness(label).is_some() || [SOURCES, TARGETS, TIMES].iter().any(|words| is_among(label, words))
    };
    let is_series =
        top.len() > 2 && top.iter().all(|label| stem(label).is_some() && stem(label) == stem(top[0]));
    let has_twins = top.len() > 1
        && are_twins(top[0], top[1])
        && top.len() < 5
        && !side.iter().any(|label| is_word(label));
    let has_roles = top.iter().any(is_role)
        && (top.len() < WIDE || top.iter().filter(|label| is_role(label)).count() > 1);
    if has_roles && !is_series || !all_distinct(&side) {
        return Verdict::Edges;
    }
    let mut grid = Grid::default();
    for row in rows().filter(|row| !row.is_empty() || frame.label_field.is_none()) {
        let lenient = |field: &[u8]| Ok(value(field).filter(|cell| cell.is_finite()).unwrap_or(f64::NAN));
        grid.rows.extend(cells(row, frame, 0, lenient));
    }
    let filled = grid.rows.iter().rposition(|row| !row.values.is_empty()).map_or(0, |last| last + 1);
    grid.width = grid.rows.iter().map(|row| row.values.len()).max().unwrap_or(0).max(top.len());
    let has_tip = !sample.complete || grid.rows.iter().any(|row| row.values.len() < 2);
    let is_triangle = grid.stair().is_some() && has_tip && (grid.rows.len() > 2 || !top.is_empty());
    grid.rows.truncate(filled.max(side.len()));
    let named_rows = !side.is_empty() && side.iter().all(|label| !is_number(label));
    let numbered_top = top_numbers.is_some() && !top.is_empty();
    if top.len() > 1 && !side.is_empty() {
        // Only a matrix has labels of its own on both sides, unless the row labels are an edge's first end.
        let has_fractions = column(&grid, 0).any(|cell| cell.fract().abs() > 0.0);
        let is_framed = if named_rows {
            !frame.has_corner || has_fractions || top.len() > 2 && (is_series || is_alike(&grid))
        } else {
            numbered_top && !from_zero && !frame.has_corner
        };
        let is_axis =
            |label: &&[u8]| is_among(label, &["x", "y", "z", "lat", "lon", "lng", "latitude", "longitude"]);
        if frame.has_corner && has_fractions && top.iter().all(is_axis) {
            return Verdict::Points;
        }
        if is_framed {
            return Verdict::Matrix;
        }
        if named_rows && words == 0 && column(&grid, 0).any(f64::is_nan) {
            return Verdict::Either;
        }
    }
    if words > 0 {
        // The reader of matrices will point at the damage.
        let order = grid.rows.len().min(grid.width);
        let mut pairs = (0..order).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_mirrored = |(row, column)| {
            let cells = [grid.at(row, column), grid.at(column, row)];
            cells[0] == cells[1] || cells.iter().any(|cell| cell.is_nan())
        };
        let is_damaged = order > 3 && pairs.all(is_mirrored) || grid.width >= WIDE && is_alike(&grid);
        return if is_damaged { Verdict::Matrix } else { Verdict::Edges };
    }
    if is_triangle {
        return Verdict::Matrix;
    }
    // Two rows of a triangle read as a count and an edge, too.
    if grid.stair() == Some(Half::Lower) && side.is_empty() && grid.rows[0].values.len() == 1 {
        return Verdict::Either;
    }
    match by_cells(&grid, sample.complete, options) {
        Verdict::Either | Verdict::LikelyEdges if has_twins && !is_series => Verdict::Edges,
        Verdict::Edges if named_rows && top.len() > 1 => Verdict::LikelyEdges,
        verdict => verdict,
    }
}

/// What comes before the number in a label such as `job7`.
fn stem(label: &[u8]) -> Option<&[u8]> {
    let length = label.iter().rposition(|byte| !byte.is_ascii_digit())? + 1;
    (length < label.len()).then(|| &label[..length])
}

fn column(grid: &Grid, at: usize) -> impl Iterator<Item = f64> {
    (0..grid.rows.len()).map(move |row| grid.at(row, at))
}

/// Whether the later columns hold numbers of the size and kind of those in the first two.
fn is_alike(grid: &Grid) -> bool {
    let median = |columns: std::ops::Range<usize>| {
        let mut sizes: Vec<_> =
            columns.flat_map(|at| column(grid, at)).map(f64::abs).filter(|&size| size > 0.0).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        sizes.get(sizes.len() / 2).copied()
    };
    let Some(ends) = median(0..2) else { return true };
    let is_near =
        |&at: &usize| median(at..at + 1).is_none_or(|size| size <= 8.0 * ends && ends <= 8.0 * size);
    let fractions = |at: usize| column(grid, at).filter(|cell| cell.fract().abs() > 0.0).count();
    let (few, many) = (
        fractions(0) + fractions(1) == 0,
        (2..grid.width).any(|at| fractions(at) > 1 && 2 * fractions(at) > grid.rows.len()),
    );
    4 * (2..grid.width).filter(is_near).count() > 3 * (grid.width - 2)
        && !(few && many && grid.rows.len() > 2)
}

/// Whether the cells mirror each other or leave the diagonal out, as those of one set of vertices do.
fn is_patterned(grid: &Grid, is_square: bool) -> bool {
    let (height, width) = (grid.rows.len(), grid.width);
    let (is_symmetric, void) = (grid.is_symmetric(), grid.void_half());
    let is_even = height > 2 && grid.has_even_diagonal();
    let is_hollow = is_even && (grid.at(0, 0).is_nan() || grid.at(0, 0) == 0.0);
    let has_gaps = column(grid, 0).chain(column(grid, 1)).filter(|cell| cell.is_nan()).count() > 1;
    [
        is_hollow && is_symmetric,
        is_hollow && is_square && (void.is_some() || width > 3 || has_gaps),
        // A short path, such as `1 2 3`, `2 3 4`, `3 4 5`, is symmetric.
        is_square && is_symmetric && (is_even || height > 4),
        // An upper triangle whose last row is empty.
        void == Some(Half::Lower) && column(grid, 0).all(f64::is_nan) && height < width,
    ]
    .contains(&true)
}

/// Whether a column holds each number from 0 or 1 up to its highest, as the ends of an edge list tend to.
fn is_numbering(grid: &Grid, at: usize) -> bool {
    let mut numbers: Vec<_> = column(grid, at).map(|cell| cell as u64).collect();
    numbers.sort_unstable();
    numbers.dedup();
    run_start(&numbers).is_some()
}

/// The verdict on cells whose labels, if they have any, say nothing.
fn by_cells(grid: &Grid, complete: bool, options: &ReadOptions) -> Verdict {
    let (height, width) = (grid.rows.len(), grid.width);
    if width < 3 || height < 2 && (complete || width < VERY_WIDE) {
        return Verdict::Edges;
    }
    let (is_flat, is_short) = (height <= width, height <= 2 * width);
    let is_square = if complete { height == width } else { is_flat };
    // What the first two columns would be as the ends of edges.
    let ends = || column(grid, 0).chain(column(grid, 1));
    let (gaps, never_recur) =
        (ends().filter(|cell| cell.is_nan()).count(), all_distinct(ends().map(f64::to_bits)));
    let is_real = (0..width.min(WIDE)).all(|at| column(grid, at).any(|cell| cell.fract().abs() > 0.0));
    // Edge lists tend to be sorted by their first end, or by a time at the last.
    let is_sorted = |at: usize| column(grid, at).is_sorted();
    let is_alike = is_alike(grid);
    let is_jumble = is_alike && !is_sorted(0);
    let is_assignment = if options.bipartite {
        !(is_numbering(grid, 0) && is_numbering(grid, 1))
    } else {
        options.rule != Rule::Gains && width > 3 && !is_sorted(width - 1)
    };
    let evidence = [
        (is_patterned(grid, is_square), Verdict::Matrix),
        (is_real && (width > 3 || is_square && never_recur), Verdict::Matrix),
        (is_alike && width >= WIDE, Verdict::Matrix),
        (is_alike && is_short && width > 3 && gaps > 1, Verdict::Matrix),
        (is_jumble && is_square && width > 4 && options.bipartite, Verdict::Matrix),
        (is_real && never_recur || width >= VERY_WIDE, Verdict::Either),
        (is_alike && is_flat && gaps > 0, Verdict::Either),
        (is_jumble && is_flat && is_assignment, Verdict::Either),
        (is_jumble && (is_square && width > 4 || is_short && width > 5), Verdict::Either),
        (is_jumble && (is_flat || is_short && never_recur), Verdict::LikelyEdges),
        (is_alike && is_flat && width > 3 || width >= WIDE, Verdict::LikelyEdges),
    ];
    evidence.into_iter().find_map(|(holds, verdict)| holds.then_some(verdict)).unwrap_or(Verdict::Edges)
}
