//! Which row of a table is its header, if any is.

use anyhow::{Result, ensure};

use crate::read::formats::sample::{Placed, Sample, TITLE_ROWS};
use crate::read::formats::vocabulary::{
    BOOKKEEPING, SOURCES, TARGETS, WEIGHTS, are_twins, find, is_among, is_decorated, is_named_header,
    likeness,
};
use crate::read::text::number::{is_gap, is_number, whole};
use crate::read::text::row::{Row, Separator, words};
use crate::read::{Header, ReadOptions};

/// Words that mark a header when they stand where a weight would.
const MARKS: &[&str] =
    &["weight", "w", "cost", "value", "score", "count", "distance", "length", "rating", "amount", "time"];

/// How many rows stand above the records, and the columns' names if one of them or a comment gives those.
pub(super) fn find_in(
    sample: &Sample,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<(usize, Option<Row>)> {
    let Some(at) = position(sample, options, notes)? else { return Ok((0, commented(sample, options))) };
    let mut names = sample.rows[at].row.clone();
    let next_width = sample.rows.get(at + 1).map(|next| next.row.len());
    if options.guesses() && has_row_names(&sample.rows[at..], sample.separator) {
        names.prepend_empty();
    } else if sample.separator == Separator::Blank && !is_named_header(&names, options) {
        // Between blanks, the words may be a title's, and say nothing about the columns.
        let is_title =
            next_width != Some(names.len()) || find(&names, SOURCES).or(find(&names, TARGETS)).is_some();
        if is_title || !options.guesses() {
            return Ok((at + 1, None));
        }
    }
    Ok((at + 1, Some(names).filter(|names| names.len() > 1)))
}

/// Whether the rows below the first start with a name that it has no field for, as R's `write.table` and
/// pandas' `to_string` have it.
fn has_row_names(rows: &[Placed], separator: Separator) -> bool {
    let [header, below @ ..] = rows else { return false };
    let counts = || {
        [0, 1]
            .into_iter()
            .any(|first| (first..).zip(below).all(|(number, next)| whole(next.row.get(0)) == Some(number)))
    };
    header.row.len() > 1
        && !below.is_empty()
        && !header.row.iter().any(is_number)
        && below.iter().all(|next| next.row.written_len() == header.row.len() + 1 && next.row.len() > 2)
        && below.iter().any(|next| next.row.len() > header.row.len())
        && if header.starts_quoted {
            below.iter().all(|next| next.starts_quoted) && distinct(below)
        } else {
            separator != Separator::Byte(b',') && find(&header.row, TARGETS).is_some() && counts()
        }
}

fn distinct(rows: &[Placed]) -> bool {
    rows.iter().enumerate().all(|(at, one)| rows[..at].iter().all(|other| one.row.get(0) != other.row.get(0)))
}

/// The names in a comment above the first row, where they are plainly those of its columns.
fn commented(sample: &Sample, options: &ReadOptions) -> Option<Row> {
    let names = sample.comment_of(sample.rows.first()?.row.len())?;
    let is_known = |at: usize| {
        let name = names.get(at);
        [SOURCES, TARGETS, BOOKKEEPING].iter().any(|words| is_among(name, words))
            || likeness(name).is_some()
            || are_twins(name, names.get(at + 1))
            || at > 0 && are_twins(names.get(at - 1), name)
    };
    let known = (0..names.len()).filter(|&at| is_known(at)).count();
    let is_header = if options.columns.iter().any(|column| whole(column.as_bytes()).is_none()) {
        is_named_header(&names, options)
    } else {
        let ends = [SOURCES, TARGETS].map(|words| names.iter().filter(|name| is_among(name, words)).count());
        matches!(ends, [0, 0] | [1, 1])
            && names.iter().all(|name| words(name).count() == 1 && !is_number(name))
            && (known == names.len() || known > 0 && sample.separator != Separator::Blank)
    };
    (is_header && options.guesses() && options.header == Header::Auto).then_some(names)
}

fn counts_from_zero(row: &Row, skipped: usize) -> bool {
    row.len() > skipped + 1
        && (0..).zip(row.iter().skip(skipped)).all(|(number, field)| whole(field) == Some(number))
}

/// Whether `first` is the `0,1,2` that pandas writes for columns without names, and cannot be an edge.
fn is_numbering(first: &Row, below: &[Placed]) -> bool {
    let indexed = usize::from(first.get(0).is_empty());
    let all_below = |column: usize, test: fn(&[u8]) -> bool| {
        below.len() > 1 && below.iter().all(|next| test(next.row.get(column)))
    };
    counts_from_zero(first, indexed)
        && (indexed == 1 || (0..2).any(|column| all_below(column, |name| whole(name).is_none())))
}

/// Whether `first` is what pandas writes above a stacked matrix: `,,0`, or with names for some of the three.
pub(super) fn is_stacked(first: &Row) -> bool {
    let are_named = is_among(first.get(0), SOURCES) && is_among(first.get(1), TARGETS);
    first.len() == 3
        && (first.get(0).is_empty() && first.get(1).is_empty() || are_named && first.get(2) == b"0")
}

fn position(sample: &Sample, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Option<usize>> {
    let Sample { rows, separator, .. } = sample;
    let Some((Placed { row: first, line, .. }, below)) =
        rows.split_first().filter(|_| options.header != Header::No)
    else {
        return Ok(None);
    };
    if let Some(at) = rows.iter().take(TITLE_ROWS).position(|placed| is_named_header(&placed.row, options)) {
        let Placed { row: header, line, .. } = &rows[at];
        let weight = find(header, WEIGHTS);
        let is_edge = |Placed { row, .. }: &Placed| {
            row.len() == header.len()
                && weight.map_or(!row.iter().any(<[u8]>::is_empty), |column| is_number(row.get(column)))
        };
        ensure!(
            options.header == Header::Yes || !rows[..at].iter().any(is_edge),
            "line {line} looks like a header, but rows above it look like edges; pass --header yes to skip \
             them, or --header no to read every line"
        );
        return Ok(Some(at));
    }
    if options.header == Header::Yes
        || options.guesses() && (has_row_names(rows, *separator) || is_stacked(first))
    {
        return Ok(Some(0));
    }
    let mut taken = |at: usize| {
        notes
            .push(format!("line {} is taken as a header; if it is an edge, pass --header no", rows[at].line));
        Ok(Some(at))
    };
    if options.guesses() && is_numbering(first, below) {
        return taken(0);
    }
    if options.guesses()
        && let Some(at) = above_numbers(rows, options)
    {
        return if at == 0 && first.iter().skip(2).any(|name| likeness(name).is_some()) {
            Ok(Some(0))
        } else {
            taken(at)
        };
    }
    let unsure = || format!("line {line} is read as an edge; if it is a header, pass --header yes");
    if first.len() < 2 || first.iter().take(2).any(is_number) {
        let may_number = first.len() > 2 && counts_from_zero(first, 0) && *separator != Separator::Blank;
        notes.extend(may_number.then(unsure));
        return Ok(None);
    }
    let wordy = !first.iter().any(is_number);
    let numbered = !below.is_empty()
        && below.iter().all(|next| is_number(next.row.get(0)) && is_number(next.row.get(1)));
    let marked = first.iter().skip(2).any(|field| is_among(field, MARKS));
    let fits = below.first().is_none_or(|next| next.row.len() == first.len());
    let heads_amount = |at: usize| {
        likeness(first.get(at)).is_some() && below.iter().any(|next| is_decorated(next.row.get(at)))
    };
    let priced = options.guesses() && first.len() > 2 && (0..first.len()).any(heads_amount);
    let weighted = marked || priced || find(first, WEIGHTS).is_some() && first.len() > 2;
    if wordy && (weighted || numbered && fits && *separator != Separator::Blank) {
        return taken(0);
    }
    ensure!(
        !(numbered && below.len() > 2),
        "line {line} has words where the other lines have numbers; pass --header yes if it is a title or a \
         header, or --header no if it is an edge"
    );
    if wordy && *separator != Separator::Blank && (first.len() == 2 || options.unweighted) {
        notes.push(unsure());
    }
    Ok(None)
}

/// The row of words, perhaps below titles, that has one above a column of numbers and names no vertex.
fn above_numbers(rows: &[Placed], options: &ReadOptions) -> Option<usize> {
    let at = rows.iter().take(TITLE_ROWS + 2).position(|placed| {
        placed.row.len() > 2
            && placed.row.iter().any(is_number)
            && placed.row.len() >= rows[rows.len() / 2].row.len().min(3)
    });
    let at = at?.checked_sub(1)?;
    let (names, below) = (&rows[at].row, &rows[at + 1..]);
    let heads_numbers = |column: usize| {
        let name = names.get(column);
        let is_word =
            name.first().is_some_and(|first| !first.is_ascii_digit() && *first != b'{') && !is_gap(name);
        is_word
            && below.iter().all(|next| is_number(next.row.get(column)) || is_gap(next.row.get(column)))
            && is_number(below[0].row.get(column))
    };
    let recurs =
        |name: &[u8]| !name.is_empty() && below.iter().any(|next| next.row.iter().any(|field| field == name));
    let is_said = |column: usize| likeness(names.get(column)).is_some();
    let is_header = names.len() > 2
        && names.len() >= below[0].row.len()
        && !names.iter().any(is_number)
        && rows[..at].iter().all(|title| title.row.len() < names.len())
        && (0..names.len()).any(|column| {
            heads_numbers(column)
                && (is_said(column) || !names.iter().any(recurs) && (column >= 2 || !options.unweighted))
        });
    is_header.then_some(at)
}
