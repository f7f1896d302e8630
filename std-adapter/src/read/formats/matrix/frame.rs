//! What surrounds the cells of a matrix: titles, a row of labels and a column of them.

use anyhow::{Result, bail};

use crate::read::formats::sample::{Placed, Sample, TITLE_ROWS};
use crate::read::formats::vocabulary::is_among;
use crate::read::text::number::{has_decimal_comma, is_fraction, is_gap, is_number, value, whole};
use crate::read::text::row::{Row, Separator};
use crate::read::{Decimal, Header, ReadOptions};

/// A first column that counts so many rows, each of as many cells, is their index.
const TELLING_ROWS: usize = 8;

pub(super) struct Frame {
    pub(super) separator: Separator,
    pub(super) decimal: Decimal,
    /// The fields of a full row.
    pub(super) width: usize,
    /// How many of the sample's rows stand above the cells, and how many lines.
    pub(super) skipped_rows: usize,
    pub(super) skipped_lines: usize,
    /// The rows that a first line of counts declares.
    pub(super) declared_rows: Option<u64>,
    pub(super) column_labels: Option<Vec<Vec<u8>>>,
    /// Whether a word stands above the row labels.
    pub(super) has_corner: bool,
    /// The field that holds a row's label.
    pub(super) label_field: Option<usize>,
    /// The field that holds a row's first cell.
    pub(super) first_field: usize,
}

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
struct Sheet<'a> {
    first: Vec<&'a [u8]>,
    below: Vec<Vec<&'a [u8]>>,
    complete: bool,
}

impl Sheet<'_> {
    fn cell(&self, row: usize, column: usize) -> &[u8] {
        self.below[row].get(column).copied().unwrap_or_default()
    }

    fn side(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.below.len()).map(|row| self.cell(row, 0))
    }

    fn width(&self) -> usize {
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
    fn has_header(&self) -> Result<bool> {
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
        let is_pointed = self.below.iter().flatten().all(|cell| whole(cell).is_none());
        let is_first_row =
            if self.complete { self.below.len() + 1 == top.len() } else { self.below.len() < top.len() }
                && (0..self.below.len()).all(|at| whole(self.cell(at, at + 1)) == Some(0));
        Ok(run_start(&top) == Some(0)
            && !self.below.is_empty()
            && (is_pointed || !is_first_row && (top.len() > 2 || self.below.len() == 2)))
    }

    /// Whether the first column holds labels.
    fn has_side(&self, header: bool) -> bool {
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

/// Whether a comment lists names, as far as that can be told from a sentence.
fn is_list(comment: &Row) -> bool {
    let is_small_word = |word: &[u8]| {
        is_among(word, &["the", "of", "for", "in", "by", "between", "and", "matrix", "with", "from"])
    };
    all_distinct(comment.iter())
        && comment.iter().all(|name| !name.is_empty() && !name.ends_with(b":") && !is_small_word(name))
}

/// How many of `rows` are titles.
fn titles(rows: &[Placed]) -> usize {
    let filled = |row: &Row| row.iter().filter(|field| !field.is_empty()).count();
    let is_wordy =
        |row: &Row| row.iter().filter(|field| is_word(field)).count() > 1 && !row.iter().any(is_number);
    let widest = rows.iter().map(|placed| filled(&placed.row)).max().unwrap_or(0);
    let mut count = 0;
    for (at, Placed { row, .. }) in rows.iter().enumerate().take(TITLE_ROWS) {
        let Some(next) = rows[at + 1..].iter().map(|next| &next.row).find(|next| !next.is_empty()) else {
            break;
        };
        // A lone word may be the label of a triangle's first row.
        let is_lone = filled(row) == 1
            && row.iter().any(is_word)
            && !(filled(next) == 2 && is_word(next.get(0)) && !is_word(next.get(1)));
        let is_above_header =
            row.iter().any(is_word) && (filled(row) + 1 < widest || is_wordy(row)) && is_wordy(next);
        // An empty row may be a bare triangle's first, or a vertex without edges.
        let is_spacing = row.is_empty()
            && (count > 0 || next.iter().any(is_word) || filled(next) == next.len() && next.len() > 1);
        if !(is_lone || is_above_header || is_spacing) {
            break;
        }
        count = at + 1;
    }
    count
}

/// The rows that the first of `rows` declares, if it holds only `n` or `m n`, as PHYLIP's and others' do.
fn declared_rows(rows: &[Placed]) -> Option<u64> {
    let [first, second, below @ ..] = rows else { return None };
    let counts = first.row.iter().map(whole).collect::<Option<Vec<_>>>()?;
    let labelled = is_word(second.row.get(0));
    let cells = (second.row.len() - usize::from(labelled)) as u64;
    match counts[..] {
        [n] if labelled || cells == n && n > 2 || cells == 1 && !below.is_empty() => Some(n),
        [m, n] if cells == n && (n > 3 || m == below.len() as u64 + 1 && n > 2) => Some(m),
        _ => None,
    }
}

impl Frame {
    pub(super) fn of(sample: &Sample, options: &ReadOptions) -> Result<Self> {
        let mut skipped_rows = titles(&sample.rows);
        let below_titles = skipped_rows > 0 && sample.rows[skipped_rows - 1].row.len() > 1;
        let declared_rows =
            declared_rows(&sample.rows[skipped_rows..]).filter(|_| options.header == Header::Auto);
        skipped_rows += usize::from(declared_rows.is_some());
        let rows = &sample.rows[skipped_rows..];
        let filled = || rows.iter().map(|placed| &placed.row).filter(|row| !row.is_empty());
        let start = |row: &Row| row.iter().take_while(|field| field.is_empty()).count();
        // The first column of an upper triangle is empty too, but then each row starts later than the last.
        let margin = filled()
            .map(start)
            .min()
            .filter(|&margin| filled().skip(1).any(|row| start(row) == margin))
            .unwrap_or(0);
        let mut fields = filled().map(|row| row.iter().skip(margin).collect::<Vec<_>>());
        let sheet = Sheet {
            first: fields.next().unwrap_or_default(),
            below: fields.collect(),
            complete: sample.complete,
        };

        let header = match options.header {
            Header::Auto => rows.first().is_some_and(|first| !first.row.is_empty()) && sheet.has_header()?,
            given => given == Header::Yes && !sheet.first.is_empty(),
        };
        let labelled = sheet.has_side(header);
        // R and printed tables have no field above the row labels.
        let is_flush =
            sheet.first.len() < sheet.width() || sheet.side().next() == sheet.first.first().copied();
        let corner =
            usize::from(labelled && (!is_flush || sheet.first.first().is_some_and(|field| field.is_empty())));
        let column_labels = if header {
            skipped_rows += rows.iter().take_while(|placed| placed.row.is_empty()).count() + 1;
            // Where both axes have a name, pandas gives the rows' a line of its own.
            let is_axis_name = |row: &Vec<&[u8]>| row.len() == 1 && !sheet.first.contains(&row[0]);
            let is_stacked = below_titles || sample.separator == Separator::Blank;
            if corner == 1
                && is_stacked
                && is_word(sheet.first[0])
                && sheet.below.first().is_some_and(is_axis_name)
            {
                skipped_rows += 1;
            }
            Some(sheet.first[corner..].iter().map(|label| label.to_vec()).collect())
        } else {
            let width = sheet.width().max(sheet.first.len()) - usize::from(labelled);
            let is_square = !sample.complete || sheet.below.len() + 1 == width;
            let names = sample
                .comment_of(width)
                .filter(|names| is_square && !labelled && width > 3 && is_list(names));
            names.map(|names| names.iter().map(<[u8]>::to_vec).collect())
        };
        let commas =
            sample.separator != Separator::Byte(b',') && filled().flat_map(Row::iter).any(has_decimal_comma);
        Ok(Self {
            separator: sample.separator,
            decimal: options.decimal.unwrap_or(if commas { Decimal::Comma } else { Decimal::Point }),
            width: sample.width,
            skipped_rows,
            skipped_lines: sample.rows[..skipped_rows]
                .last()
                .map_or(sample.hint_lines, |placed| placed.last_line),
            declared_rows,
            column_labels,
            has_corner: header && corner == 1 && !sheet.first[0].is_empty(),
            label_field: labelled.then_some(margin),
            first_field: margin + usize::from(labelled),
        })
    }
}
