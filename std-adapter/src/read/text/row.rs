//! A line cut into fields, at a separator or at white space, with CSV's double quotes in either case.

use std::borrow::Cow;
use std::ops::Range;

use anyhow::{Result, bail};

use super::lines::{Lines, MAX_LINE_BYTES};

/// What stands between fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separator {
    /// Any run of white space.
    Blank,
    /// This byte. White space around a field does not count.
    Byte(u8),
}

/// The fields of one record, without the empty ones at its end.
#[derive(Clone, Default)]
pub(crate) struct Row {
    text: Vec<u8>,
    fields: Vec<Range<usize>>,
    /// How many there were with those.
    written: usize,
}

#[inline]
fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

impl Row {
    /// The fields of `line` alone. A quote that stays open takes the rest of it.
    pub(crate) fn of(line: &[u8], separator: Separator) -> Self {
        let mut row = Self::default();
        row.add(line, separator, false);
        row
    }

    /// The fields of `line`, and of as many lines of the `rest` as a quoted field of a CSV file spans.
    pub(crate) fn spanning<'a>(
        line: &[u8],
        mut rest: impl Iterator<Item = &'a [u8]>,
        separator: Separator,
    ) -> Self {
        let mut row = Self::default();
        let mut open = row.add(line, separator, false) && separator != Separator::Blank;
        while open && let Some(line) = rest.next() {
            open = row.add(line, separator, true);
        }
        row
    }

    pub(crate) fn prepend_empty(&mut self) {
        self.fields.insert(0, 0..0);
        self.written += 1;
    }

    /// Takes the current line, and the lines after it while a quoted field of a CSV file stays open.
    #[inline]
    pub(crate) fn take(&mut self, lines: &mut Lines, separator: Separator) -> Result<()> {
        self.text.clear();
        self.fields.clear();
        let first = lines.number();
        let mut open = self.add(lines.line(), separator, false);
        while open {
            if separator == Separator::Blank || self.text.len() > MAX_LINE_BYTES || !lines.advance()? {
                bail!("the quotation mark opened on line {first} is never closed; close or remove it");
            }
            open = self.add(lines.line(), separator, true);
        }
        Ok(())
    }

    /// Appends the fields of `line`, and returns whether it ends within quotes.
    #[inline]
    fn add(&mut self, line: &[u8], separator: Separator, mut quoted: bool) -> bool {
        let line = if separator == Separator::Blank { plain_spaces(line) } else { Cow::Borrowed(line) };
        let ends_field = |byte: u8| match separator {
            Separator::Blank => is_blank(byte),
            Separator::Byte(mark) => byte == mark,
        };
        let is_padding = |byte: u8| is_blank(byte) && separator != Separator::Byte(byte);
        let mut start = self.text.len();
        if quoted {
            start = self.fields.pop().map_or(start, |field| field.start);
            self.text.push(b'\n');
        }
        let mut rest = &line[..];
        loop {
            if !quoted {
                rest = &rest[rest.iter().take_while(|&&byte| is_padding(byte)).count()..];
                if let Some(inside) = rest.strip_prefix(b"\"") {
                    (rest, quoted) = (inside, true);
                }
            }
            while quoted {
                let Some(close) = memchr::memchr(b'"', rest) else {
                    self.text.extend_from_slice(rest);
                    self.fields.push(start..self.text.len());
                    return true;
                };
                quoted = rest.get(close + 1) == Some(&b'"');
                self.text.extend_from_slice(&rest[..close + usize::from(quoted)]);
                rest = &rest[close + 1 + usize::from(quoted)..];
            }
            let length = match rest.first() {
                // After an edge's two ends, a remark or NetworkX's attributes run to the end of the line.
                Some(b'#') if separator == Separator::Blank && self.fields.len() >= 3 => break,
                Some(b'{') if separator == Separator::Blank && self.fields.len() == 2 => rest.len(),
                Some(b'{') if self.fields.len() == 2 && rest.ends_with(b"}") && rest.contains(&b':') => {
                    rest.len()
                }
                _ => rest.iter().position(|&byte| ends_field(byte)).unwrap_or(rest.len()),
            };
            self.text.extend_from_slice(rest[..length].trim_ascii_end());
            self.fields.push(start..self.text.len());
            start = self.text.len();
            let Some(after) = rest.get(length + 1..) else { break };
            rest = after;
            if separator == Separator::Blank && self.fields.len() == 2 && rest.starts_with(b"# ") {
                break;
            }
        }
        self.written = self.fields.len();
        while self.fields.pop_if(|field| field.start == field.end).is_some() {}
        false
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.fields.len()
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.fields.is_empty()
    }

    /// The number of fields, with the empty ones at the end.
    pub(crate) fn written_len(&self) -> usize {
        self.written
    }

    /// The field at `index`; empty if there is none.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        self.fields.get(index).map_or(&[], |field| &self.text[field.clone()])
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.get(index))
    }
}

/// `line` with no-break and other Unicode spaces made plain ones.
#[inline]
fn plain_spaces(line: &[u8]) -> Cow<'_, [u8]> {
    if !line.is_ascii()
        && let Ok(text) = str::from_utf8(line)
    {
        return Cow::Owned(text.replace(|c: char| c.is_whitespace() || c == '\u{feff}', " ").into_bytes());
    }
    Cow::Borrowed(line)
}

/// The words of a line in a format that has no quotes.
pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(|&byte| is_blank(byte)).filter(|word| !word.is_empty())
}

/// Whether `line` is blank or starts with one of the `marks` of a comment.
#[inline]
pub(crate) fn is_remark(line: &[u8], marks: &[u8]) -> bool {
    line.trim_ascii_start().first().is_none_or(|first| marks.contains(first))
}

/// A field as messages quote it: short, and with no control characters.
pub(crate) fn shown(field: impl AsRef<[u8]>) -> String {
    let text = String::from_utf8_lossy(field.as_ref());
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
