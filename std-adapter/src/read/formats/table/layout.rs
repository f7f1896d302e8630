//! What the first lines of a table say about the rest: separator, header, columns and decimal mark.

use anyhow::{Result, anyhow};

use super::columns::{Columns, Evidence};
use super::counts::Counts;
use super::header;
use crate::read::formats::sample::Sample;
use crate::read::text::number::has_decimal_comma;
use crate::read::text::row::{Row, Separator, shown};
use crate::read::{Decimal, Format, ReadOptions};

/// Where a table keeps what.
pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The lines before the first record.
    pub(super) skipped_lines: usize,
    /// The most fields that a record may have.
    pub(super) width: usize,
    /// The fewest. With no header, a short row may mean that a number in the first was cut in two.
    pub(super) least_width: usize,
    pub(super) columns: Columns,
    /// The name of the weight's column as messages show it, if a header gives one.
    pub(super) weight_name: Option<String>,
    pub(super) decimal: Decimal,
    pub(super) counts: Option<Counts>,
    /// Whether the header gives the ends names of two kinds, such as `worker` and `job`.
    pub(super) two_kinds: bool,
    pub(super) read_as: String,
    pub(super) notes: Vec<String>,
}

impl Layout {
    /// The layout of the table that starts with `text`. A `timed` table has a column of times.
    pub(super) fn of(
        text: &[u8],
        format: Option<Format>,
        options: &ReadOptions,
        timed: bool,
    ) -> Result<Self> {
        let sample = Sample::of(text, format, options, false);
        let mut notes = Vec::new();
        let (mut above, header) = header::find_in(&sample, options, &mut notes)?;
        let counts = Counts::find(&sample, options).filter(|_| above == 0 && !timed);
        above += usize::from(counts.is_some());
        let (skipped, records) = sample.rows.split_at(above);
        let first_width = records.first().map_or(2, |placed| placed.row.len());
        let width = header.as_ref().map_or(first_width, Row::len);

        let evidence = Evidence { header: header.as_ref(), records, width, options };
        let line = skipped.last().or(records.first()).map_or(1, |placed| placed.line);
        let columns = evidence.choose(timed, &mut notes).map_err(|cause| anyhow!("line {line}: {cause}"))?;
        let has_comma = |at: usize| records.iter().any(|placed| has_decimal_comma(placed.row.get(at)));
        let commas = sample.separator != Separator::Byte(b',')
            && [columns.weight, columns.time].into_iter().flatten().any(has_comma);
        Ok(Self {
            separator: sample.separator,
            skipped_lines: skipped.last().map_or(sample.hint_lines, |placed| placed.last_line),
            width,
            least_width: if header.is_some() && above > 0 || options.unweighted { 0 } else { first_width },
            decimal: options.decimal.unwrap_or(if commas { Decimal::Comma } else { Decimal::Point }),
            weight_name: header.as_ref().zip(columns.weight).map(|(names, at)| shown(names.get(at))),
            counts,
            two_kinds: evidence.has_two_kinds(&columns),
            read_as: evidence.describe(&columns, &mut notes),
            columns,
            notes,
        })
    }
}
