//! Whether the first row and the first column of a matrix hold labels or cells.

use anyhow::{Result, bail};

use crate::read::formats::vocabulary::is_among;
use crate::read::text::number::{is_fraction, is_gap, is_number, value, whole};
use crate::read::text::row::Separator;
use crate::read::{Format, ReadOptions};

/// A first column that counts so many rows, each of as many cells, is their index.
const TELLING_ROWS: usize = 8;

/// Whether `field` can be no cell.
pub(super) fn is_word(field: &[u8]) -> bool {
    !is_number(field) && !is_gap(field) && truth(field).is_none()
}

/// Whether at least half of `fields` are words. Fewer are likelier to be damaged cells.
fn are_labels<'a>(fields: impl Iterator<Item = &'a [u8]>) -> bool {
    let (words, all) =
        fields.fold((0, 0), |(words, all), field| (words + usize::from(is_word(field)), all + 1));
    words > 0 && 2 * words >= all
}

/// Whether `field` is a word, and not what is left of a number, such as `#DIV/0!` or `about 5`.
fn is_heading(field: &[u8]) -> bool {
    let is_spoilt = field.starts_with(b"#") && field.len() > 1
        || String::from_utf8_lossy(field).contains(char::is_numeric);
    is_word(field) && (!is_spoilt || is_among(field, &["unnamed0"]))
}

/// The value of a logical cell, as R, pandas and spreadsheets write it.
pub(super) fn truth(field: &[u8]) -> Option<bool> {
    [true, false]
        .into_iter()
        .find(|&truth| field.eq_ignore_ascii_case(if truth { b"true" } else { b"false" }))
}

/// The first of `numbers`, if they go up by one from 0 or 1.
pub(super) fn run_start(numbers: &[u64]) -> Option<u64> {
    numbers.first().copied().filter(|&first| first <= 1 && numbers.is_sorted_by(|a, b| a + 1 == *b))
}

pub(super) fn all_distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort_unstable();
    items.is_sorted_by(|a, b| a < b)
}

/// The rows from the first that may be a header on, without the empty columns to their left.
pub(super) struct Sheet<'a> {
    pub(super) first: Vec<&'a [u8]>,
    pub(super) below: Vec<Vec<&'a [u8]>>,
    pub(super) complete: bool,
}

impl Sheet<'_> {
    fn cell(&self, row: usize, column: usize) -> &[u8] {
        self.below[row].get(column).copied().unwrap_or_default()
    }

    pub(super) fn side(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.below.len()).map(|row| self.cell(row, 0))
    }

    pub(super) fn width(&self) -> usize {
        self.below.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// Whether `numbers` are all over twice the cells that are neither in the first row nor in the first column.
    fn exceed_cells(&self, numbers: &[u64]) -> bool {
        let least = numbers.iter().min().map_or(0.0, |&least| least as f64);
        self.below
            .iter()
            .flat_map(|row| row.iter().skip(1))
            .filter_map(|cell| value(cell))
            .all(|cell| 2.0 * cell < least || cell.is_infinite())
    }

    /// Whether the first row holds labels.
    pub(super) fn has_header(&self, separator: Separator, options: &ReadOptions) -> Result<bool> {
        let Some((corner, rest)) = self.first.split_first().filter(|(_, rest)| !rest.is_empty()) else {
            return Ok(false);
        };
        let side_has_words = are_labels(self.side());
        if are_labels(rest.iter().copied()) || corner.is_empty() && side_has_words {
            return Ok(true);
        }
        if is_heading(corner) && !side_has_words {
            return Ok(rest.iter().all(|field| is_word(field) || whole(field).is_some()));
        }
        let labels = |fields: &[&[u8]]| {
            fields
                .iter()
                .map(|field| whole(field))
                .collect::<Option<Vec<_>>>()
                .filter(|labels| all_distinct(labels))
        };
        let side = labels(&self.side().collect::<Vec<_>>());
        if corner.is_empty() {
            let (Some(top), Some(side)) = (labels(rest), side) else { return Ok(false) };
            // A bare matrix with an empty diagonal starts with an empty cell too.
            let is_hollow = (0..side.len().min(top.len())).all(|at| self.cell(at, at + 1).is_empty());
            if !is_hollow
                || run_start(&top).is_some()
                || self.below.iter().flatten().any(|cell| is_fraction(cell))
                || top.len() > 2 && top.is_sorted() && self.exceed_cells(&top)
            {
                return Ok(true);
            }
            if top.is_sorted() && (top.len() > 2 || self.exceed_cells(&top)) {
                bail!("the first row and column may be labels or cells; pass --header yes or --header no");
            }
            return Ok(false);
        }
        let Some(top) = labels(&self.first) else { return Ok(false) };
        if top.len() + 1 == self.width() {
            // Two numbers are likelier to count an edge list's vertices and edges.
            let is_list = top.len() > 2 || run_start(&top).is_some() && side_has_words;
            return Ok(
                is_list && (side_has_words || top.is_sorted() && side.is_some_and(|side| side.is_sorted()))
            );
        }
        // pandas numbers its columns from 0, but the first row of a square matrix may read the same.
        if run_start(&top) != Some(0) || self.below.is_empty() {
            return Ok(false);
        }
        if self.below.iter().flatten().all(|cell| whole(cell).is_none()) {
            return Ok(true);
        }
        let fills_square =
            if self.complete { self.below.len() + 1 == top.len() } else { self.below.len() < top.len() };
        let is_hollow = (0..self.below.len()).all(|at| whole(self.cell(at, at + 1)) == Some(0));
        if fills_square && (is_hollow || separator == Separator::Blank)
            || top.len() == 2 && self.below.len() != 2
        {
            return Ok(false);
        }
        if fills_square && self.complete && options.format == Some(Format::Matrix) {
            bail!("the first row may number the columns or hold cells; pass --header yes or --header no");
        }
        Ok(true)
    }

    /// Whether the first column holds labels.
    pub(super) fn has_side(&self, header: bool) -> bool {
        let corner = self.first.first().copied().unwrap_or_default();
        if are_labels(self.side()) || !header && self.below.is_empty() && is_word(corner) {
            return true;
        }
        let side: Option<Vec<_>> =
            (!header).then_some(corner).into_iter().chain(self.side()).map(whole).collect();
        if !header {
            let is_hollow =
                |at: usize| self.cell(at, at + 2) == self.first.get(1).copied().unwrap_or_default();
            let fits = !self.complete || self.below.len() + 2 == self.first.len();
            let Some(side) = side.filter(|side| side.len() > 2 && run_start(side).is_some()) else {
                return false;
            };
            // In a matrix of `|i - j|` or `i * j`, the first row counts as the first column does.
            let is_mirrored = self.first.iter().zip(&side).all(|(cell, &number)| whole(cell) == Some(number));
            let is_index = side.len() >= TELLING_ROWS && self.first.len() >= TELLING_ROWS
                || (0..self.below.len()).all(|row| is_fraction(self.cell(row, 1)));
            return fits && (0..self.below.len()).all(is_hollow) || is_index && !is_mirrored;
        }
        let heads_ids = is_word(corner)
            && (!self.first[1..].iter().any(|label| is_word(label))
                || is_among(corner, &["id", "name", "index", "unnamed0"])
                || corner.iter().any(|byte| b"/\\".contains(byte)));
        let are_ids = side.is_some_and(|side| {
            let is_square = side.len() == self.first.len();
            is_word(corner)
                && side.len() > 1
                && side.is_sorted_by(|a, b| a < b)
                && (self.exceed_cells(&side) || side.len() > 2 && !is_square && run_start(&side).is_some())
        });
        corner.is_empty() || self.first.len() < self.width() || heads_ids || are_ids
    }
}
