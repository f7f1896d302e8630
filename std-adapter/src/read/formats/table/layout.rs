//! What the first lines of a table say about the rest: separator, header, columns and decimal mark.

use anyhow::{Result, bail, ensure};

use crate::read::text::lines;
use crate::read::text::number::{has_decimal_comma, is_number, whole};
use crate::read::text::row::{Row, Separator, is_remark, shown, words};
use crate::read::{Decimal, Format, Header, ReadOptions};

const SAMPLE_ROWS: usize = 200;
/// A header may stand below this many rows of titles.
const TITLE_ROWS: usize = 20;

const SOURCES: &[&str] = &["source", "src", "from", "node1", "fromnodeid", "sourceid"];
const TARGETS: &[&str] = &["target", "dst", "to", "destination", "node2", "tonodeid", "targetid"];
const WEIGHTS: &[&str] = &["weight", "weights"];
const TIMES: &[&str] = &["time", "timestamp"];
/// Words that mark a header when they stand where a weight would.
const AMOUNTS: &[&str] =
    &["weight", "w", "cost", "value", "score", "count", "distance", "length", "rating", "amount", "time"];

/// Where a table keeps what.
pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The lines before the first record.
    pub(super) skipped_lines: usize,
    /// The most fields that a record may have.
    pub(super) width: usize,
    /// The fewest. With no header, a short row may mean that a number in the first was cut in two.
    pub(super) least_width: usize,
    pub(super) source: usize,
    pub(super) target: usize,
    pub(super) weight: Option<usize>,
    pub(super) time: Option<usize>,
    pub(super) decimal: Decimal,
    pub(super) notes: Vec<String>,
}

/// A column's name without case, punctuation, or a unit in brackets.
fn key(field: &[u8]) -> String {
    let text = String::from_utf8_lossy(field).to_lowercase();
    text.chars().take_while(|c| !"([".contains(*c)).filter(|c| c.is_alphanumeric()).collect()
}

fn find(header: &Row, names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| header.iter().position(|field| key(field) == *name))
}

/// The column that the user means by a number from 1, or by a name in `header`.
fn chosen(column: &str, header: Option<&Row>) -> Option<usize> {
    match whole(column.as_bytes()) {
        Some(number) => usize::try_from(number).ok()?.checked_sub(1),
        None => {
            header?.iter().position(|f| String::from_utf8_lossy(f).to_lowercase() == column.to_lowercase())
        }
    }
}

/// Whether `row` holds the names that the user gave, or else the usual ones.
fn is_named_header(row: &Row, options: &ReadOptions) -> bool {
    let mut given = options.columns.iter().filter(|column| whole(column.as_bytes()).is_none()).peekable();
    if given.peek().is_some() {
        return given.all(|column| chosen(column, Some(row)).is_some());
    }
    let known = [SOURCES, TARGETS, WEIGHTS].iter().filter(|names| find(row, names).is_some()).count();
    known >= 2 && !row.iter().any(is_number)
}

/// Whether a line that starts with `#` or `%` is a comment. In CSV, `#tag` may be a name.
pub(super) fn is_comment(line: &[u8], separator: Separator, width: usize) -> bool {
    let line = line.trim_ascii_start();
    let tagged = || line.get(1).is_some_and(|next| !b" \t#%".contains(next));
    matches!(line.first(), Some(b'#' | b'%'))
        && (separator == Separator::Blank || !tagged() || Row::of(line, separator).len() != width)
}

fn separator(rows: &[&[u8]], format: Option<Format>, options: &ReadOptions) -> Separator {
    let [tab, semicolon, comma] = [b'\t', b';', b','].map(Separator::Byte);
    match options.format {
        Some(Format::Edges) => return Separator::Blank,
        Some(Format::Tsv) => return tab,
        _ => {}
    }
    let tabular = matches!(format, Some(Format::Csv | Format::Tsv));
    let most = |test: &dyn Fn(&[u8]) -> bool| 2 * rows.iter().filter(|row| test(row)).count() > rows.len();
    let splits = |separator| most(&|row| Row::of(row, separator).len() >= 2);
    let heads =
        |separator| rows.iter().take(TITLE_ROWS).any(|r| is_named_header(&Row::of(r, separator), options));
    if let Some(marked) = [tab, semicolon, comma, Separator::Byte(b'|')].into_iter().find(|&s| heads(s)) {
        return marked;
    }
    // In `a b 2,5` the comma belongs to the weight.
    let is_blank_edge = |row: &[u8]| {
        let row = Row::of(row, Separator::Blank);
        let plain = |end: &[u8]| !end.contains(&b',') && !end.contains(&b';');
        plain(row.get(0)) && plain(row.get(1)) && (is_number(row.get(2)) || row.get(2).starts_with(b"{"))
    };
    let has_spaced_name = |row: &&[u8]| {
        let tabbed = Row::of(row, tab);
        let spaced = |end: &[u8]| words(end).count() > 1 && !words(end).all(is_number);
        (spaced(tabbed.get(0)) || spaced(tabbed.get(1))) && (tabbed.len() > 2 || !is_blank_edge(row))
    };
    if splits(tab) {
        return if tabular || rows.iter().any(has_spaced_name) { tab } else { Separator::Blank };
    }
    if !tabular && most(&is_blank_edge) {
        return Separator::Blank;
    }
    [semicolon, comma].into_iter().find(|&separator| splits(separator)).unwrap_or(Separator::Blank)
}

/// Which of `rows` is the header, if any is.
fn header_row(
    rows: &[(usize, Row)],
    separator: Separator,
    options: &ReadOptions,
    notes: &mut Vec<String>,
) -> Result<Option<usize>> {
    let Some((line, first)) = rows.first().filter(|_| options.header != Header::No) else { return Ok(None) };
    if let Some(at) = rows.iter().take(TITLE_ROWS).position(|(_, row)| is_named_header(row, options)) {
        let (line, header) = &rows[at];
        let weight = find(header, WEIGHTS);
        let is_edge = |(_, row): &(usize, Row)| {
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
    if options.header == Header::Yes {
        return Ok(Some(0));
    }
    if first.len() < 2 || first.iter().take(2).any(is_number) {
        return Ok(None);
    }
    let wordy = !first.iter().any(is_number);
    let below = &rows[1..];
    let numbered = !below.is_empty() && below.iter().all(|(_, r)| is_number(r.get(0)) && is_number(r.get(1)));
    let amount = first.iter().skip(2).any(|field| AMOUNTS.contains(&&*key(field)));
    let fits = below.first().is_none_or(|(_, row)| row.len() == first.len());
    let weighted = amount || find(first, WEIGHTS).is_some() && first.len() > 2;
    if wordy && (weighted || numbered && fits && separator != Separator::Blank) {
        notes.push(format!("line {line} is taken as a header; if it is an edge, pass --header no"));
        return Ok(Some(0));
    }
    ensure!(
        !(numbered && below.len() > 2),
        "line {line} has words where the other lines have numbers; pass --header yes if it is a title or a \
         header, or --header no if it is an edge"
    );
    if wordy && separator != Separator::Blank && (first.len() == 2 || options.unweighted) {
        notes.push(format!("line {line} is read as an edge; if it is a header, pass --header yes"));
    }
    Ok(None)
}

impl Layout {
    /// The layout of the table that starts with `sample`. A `timed` table has a column of times.
    pub(super) fn of(
        sample: &[u8],
        format: Option<Format>,
        options: &ReadOptions,
        timed: bool,
    ) -> Result<Self> {
        let hint = lines::split(sample).next().and_then(|line| match line {
            [b's', b'e', b'p', b'=', mark] | [b'"', b's', b'e', b'p', b'=', mark, b'"'] => Some(*mark),
            _ => None,
        });
        let numbered = || (1..).zip(lines::split(sample)).skip(usize::from(hint.is_some()));
        let mut plain: Vec<_> =
            numbered().map(|(_, l)| l).filter(|l| !is_remark(l, b"#%")).take(SAMPLE_ROWS).collect();
        if plain.is_empty() && format == Some(Format::Csv) {
            plain = numbered().map(|(_, line)| line).take(SAMPLE_ROWS).collect();
        }
        let separator = hint.map_or_else(|| separator(&plain, format, options), Separator::Byte);
        let usual_width = plain.last().map_or(0, |line| Row::of(line, separator).len()).max(2);
        let rows: Vec<_> = numbered()
            .filter(|(_, line)| !is_comment(line, separator, usual_width))
            .map(|(number, line)| (number, Row::of(line, separator)))
            .filter(|(_, row)| !row.is_empty())
            .take(SAMPLE_ROWS)
            .collect();

        let mut notes = Vec::new();
        let at = header_row(&rows, separator, options, &mut notes)?;
        let (header, records) = (at.map(|at| &rows[at].1), &rows[at.map_or(0, |at| at + 1)..]);
        // Between blanks, a title's words say nothing about the columns.
        let header = header.filter(|row| separator != Separator::Blank || is_named_header(row, options));
        let header = header.filter(|row| row.len() > 1);
        let first_width = records.first().map_or(usual_width, |(_, row)| row.len());
        let mut layout = Self {
            separator,
            skipped_lines: at.map_or(usize::from(hint.is_some()), |at| rows[at].0),
            width: header.map_or(first_width, Row::len),
            least_width: if header.is_some() || options.unweighted { 0 } else { first_width },
            source: 0,
            target: 1,
            weight: None,
            time: None,
            decimal: Decimal::Point,
            notes,
        };
        let line = rows.get(at.unwrap_or(0)).map_or(1, |(line, _)| *line);
        if let Err(cause) = layout.choose_columns(header, options, timed) {
            bail!("line {line}: {cause}");
        }
        let is_fraction = |field: &[u8]| {
            is_number(field) && field.iter().any(|byte| b".,".contains(byte)) && !field.ends_with(b"0")
        };
        if let Some((line, row)) = records.iter().find(|(_, row)| is_fraction(row.get(layout.target))) {
            let name = shown(row.get(layout.target));
            layout.notes.push(format!(
                "{name} on line {line} is read as a vertex; if it is a weight, a column is missing"
            ));
        }
        let mut numbers =
            records.iter().flat_map(|(_, row)| [layout.weight, layout.time].map(|at| Some(row.get(at?))));
        let commas =
            separator != Separator::Byte(b',') && numbers.any(|field| field.is_some_and(has_decimal_comma));
        layout.decimal = options.decimal.unwrap_or(if commas { Decimal::Comma } else { Decimal::Point });
        Ok(layout)
    }

    fn choose_columns(&mut self, header: Option<&Row>, options: &ReadOptions, timed: bool) -> Result<()> {
        let width = self.width;
        let given = |column: &String| match chosen(column, header) {
            Some(index) if index < width => Ok(index),
            _ => bail!(
                "there is no column {}; give a name from the header, or a number from 1 to {width}",
                shown(column)
            ),
        };
        let named = |names| find(header?, names);
        if timed {
            let by_place =
                (width > 2 && header.is_none_or(|h| !is_named_header(h, options))).then(|| width.min(4) - 1);
            self.time = options.time_column.as_ref().map(given).transpose()?.or(named(TIMES)).or(by_place);
            ensure!(self.time.is_some(), "a window needs a column of times; name it with --time-column");
        }
        if let [source, target, weight @ ..] = &options.columns[..] {
            (self.source, self.target) = (given(source)?, given(target)?);
            self.weight = weight.first().map(given).transpose()?;
            ensure!(self.source != self.target, "--columns gives one column for both ends; give two");
            return Ok(());
        }
        self.weight = named(WEIGHTS);
        // Data frames write their index as a first column without a name.
        let is_free = |&at: &usize| {
            ![self.weight, self.time].contains(&Some(at)) && header.is_none_or(|row| !row.get(at).is_empty())
        };
        let mut free = (0..width).filter(is_free);
        match (named(SOURCES), named(TARGETS)) {
            (Some(source), Some(target)) => {
                let unused: Vec<_> = free.filter(|&at| at != source && at != target).take(8).collect();
                (self.source, self.target) = (source, target);
                if let (Some(header), None, [_, ..], false) =
                    (header, self.weight, &unused[..], options.unweighted)
                {
                    let names: Vec<_> = unused.iter().map(|&at| shown(header.get(at))).collect();
                    self.notes.push(format!(
                        "no column is named weight, so each edge weighs 1; --columns can choose from {}",
                        names.join(", ")
                    ));
                }
            }
            (None, None) => {
                let (Some(source), Some(target), weight) = (free.next(), free.next(), free.next()) else {
                    bail!("an edge needs two vertices; start a title with #, or see --format and --columns");
                };
                (self.source, self.target, self.weight) = (source, target, self.weight.or(weight));
            }
            (Some(_), None) => bail!("the header has no target column; add one, or pass --columns"),
            (None, Some(_)) => bail!("the header has no source column; add one, or pass --columns"),
        }
        Ok(())
    }
}
