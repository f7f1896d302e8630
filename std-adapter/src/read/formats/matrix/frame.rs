//! What surrounds the cells of a matrix: titles, a row of labels and a column of them.

use anyhow::Result;

use super::sheet::{Sheet, all_distinct, is_word};
use crate::read::formats::sample::{Placed, Sample, TITLE_ROWS};
use crate::read::formats::vocabulary::{is_among, likeness};
use crate::read::text::number::{has_decimal_comma, is_number, whole};
use crate::read::text::row::{Row, Separator};
use crate::read::{Decimal, Header, ReadOptions};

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

/// Whether a comment lists names, as far as that can be told from a sentence.
fn is_list(comment: &Row) -> bool {
    let is_small_word = |word: &[u8]| {
        is_among(word, &["the", "of", "for", "in", "by", "between", "and", "matrix", "with", "from"])
    };
    all_distinct(comment.iter())
        && comment.iter().all(|name| {
            !name.is_empty() && !name.ends_with(b":") && !is_small_word(name) && likeness(name).is_none()
        })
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
        [n] if labelled
            || cells == n && n > 2
            || cells == 1 && below.first().is_some_and(|third| third.row.len() == 2) =>
        {
            Some(n)
        }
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
            Header::Auto => {
                rows.first().is_some_and(|first| !first.row.is_empty())
                    && sheet.has_header(sample.separator, options)?
            }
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
