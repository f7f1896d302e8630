//! The first rows of a table or a matrix, by which the rest is read.

use super::vocabulary::is_named_header;
use crate::read::text::lines::{self, MAX_LINE_BYTES};
use crate::read::text::number::is_number;
use crate::read::text::row::{Row, Separator, is_remark, words};
use crate::read::{Format, ReadOptions};

const SAMPLE_ROWS: usize = 200;
/// A header may stand below this many rows of titles.
pub(super) const TITLE_ROWS: usize = 20;

/// A row, and where it stands.
pub(super) struct Placed {
    pub(super) row: Row,
    pub(super) line: usize,
    /// A quoted field may hold line breaks.
    pub(super) last_line: usize,
    pub(super) starts_quoted: bool,
}

pub(super) struct Sample {
    pub(super) separator: Separator,
    /// 1 if the first line only names the separator.
    pub(super) hint_lines: usize,
    /// The fields of a full row, by which a comment is told from a row that starts like one.
    pub(super) width: usize,
    /// Without comments and empty lines, but with rows of empty fields.
    pub(super) rows: Vec<Placed>,
    /// The last comment above the first row, without its mark. NumPy writes a header so.
    comment: Vec<u8>,
    /// Whether `rows` are all that the text has.
    pub(super) complete: bool,
}

/// Whether a line that starts with `#` or `%` is a comment. In CSV, `#tag` may be a name, and
/// `#N/A` is a spreadsheet's cell.
#[inline]
pub(super) fn is_comment(line: &[u8], separator: Separator, width: usize, options: &ReadOptions) -> bool {
    let line = line.trim_ascii_start();
    let tagged = || line.get(1).is_some_and(|next| !b" \t#%".contains(next));
    let full = || {
        let row = Row::of(line, separator);
        row.len() == width || options.guesses() && row.len() > 1 && row.written_len() == width
    };
    let is_cell = || {
        options.guesses()
            && [&b"#N/A"[..], b"#DIV/0!", b"#VALUE!", b"#REF!"].iter().any(|error| line.starts_with(error))
    };
    matches!(line.first(), Some(b'#' | b'%'))
        && (separator == Separator::Blank || !tagged() || !full())
        && !is_cell()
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

/// The separator of a matrix, given that of a table. Cells may be empty, so a tab is no mere blank.
fn cell_separator(rows: &[&[u8]], usual: Separator) -> Separator {
    let parts_cells = |&separator: &Separator| {
        let split = rows.iter().filter(|row| Row::of(row, separator).written_len() > 1).count();
        let is_several =
            |cell: &[u8]| words(cell).skip(1).any(is_number) && words(cell).next().is_some_and(is_number);
        2 * split >= rows.len() && !rows.iter().any(|row| Row::of(row, separator).iter().any(is_several))
    };
    let is_spaced = rows.iter().any(|row| words(row).count() > 1);
    // Between blanks, a comma that ends no row may be a decimal mark.
    let is_likely = |&mark: &u8| mark == b'\t' || !is_spaced || rows.iter().any(|row| row.ends_with(&[mark]));
    let mut marks = b"\t;,".iter().copied().filter(is_likely).map(Separator::Byte);
    if usual == Separator::Blank { marks.find(parts_cells).unwrap_or(usual) } else { usual }
}

impl Sample {
    /// The rows that `text` starts with, cut as a table's or as a `matrix`'s.
    pub(super) fn of(text: &[u8], format: Option<Format>, options: &ReadOptions, matrix: bool) -> Self {
        let hint = lines::split(text).next().and_then(|line| match line {
            [b's', b'e', b'p', b'=', mark] | [b'"', b's', b'e', b'p', b'=', mark, b'"'] => Some(*mark),
            _ => None,
        });
        let hint_lines = usize::from(hint.is_some());
        let unhinted = || lines::split(text).skip(hint_lines).take_while(|line| line.len() <= MAX_LINE_BYTES);
        let mut plain: Vec<_> = unhinted().filter(|line| !is_remark(line, b"#%")).take(SAMPLE_ROWS).collect();
        if plain.is_empty() && format == Some(Format::Csv) {
            plain = unhinted().take(SAMPLE_ROWS).collect();
        }
        let separator = match hint {
            Some(mark) => Separator::Byte(mark),
            None if matrix => cell_separator(&plain, separator(&plain, format, options)),
            None => separator(&plain, format, options),
        };
        let width = plain.last().map_or(0, |line| Row::of(line, separator).len()).max(2);
        let mut sample =
            Self { separator, hint_lines, width, rows: Vec::new(), comment: Vec::new(), complete: false };
        let (mut rest, mut line, mut filled) = (unhinted(), hint_lines, 0);
        while filled < SAMPLE_ROWS {
            let Some(text) = rest.next() else {
                sample.complete = true;
                break;
            };
            line += 1;
            if is_comment(text, separator, width, options) {
                if sample.rows.is_empty() {
                    sample.comment = text.trim_ascii_start()[1..].to_vec();
                }
                continue;
            }
            let first = line;
            let row = Row::spanning(text, rest.by_ref().inspect(|_| line += 1), separator);
            filled += usize::from(!row.is_empty());
            if !row.is_empty() || matrix && row.written_len() > 1 {
                sample.rows.push(Placed {
                    row,
                    line: first,
                    last_line: line,
                    starts_quoted: text.starts_with(b"\""),
                });
            }
        }
        sample
    }

    /// The comment above the rows, if it can be cut into so many fields.
    pub(super) fn comment_of(&self, width: usize) -> Option<Row> {
        let cuts = [self.separator, Separator::Byte(b','), Separator::Blank];
        cuts.into_iter().map(|separator| Row::of(&self.comment, separator)).find(|row| row.len() == width)
    }
}
