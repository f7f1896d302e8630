//! Numbers and names as results spell them.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

/// A number in the fewest digits that read back as it, and whole where it is whole.
#[derive(Clone, Copy)]
pub(super) struct Number(pub(super) f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs()) {
            self.0.fmt(f)
        } else {
            fmt::LowerExp::fmt(&self.0, f)
        }
    }
}

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && (0.0..1e19).contains(&self.0) {
            serializer.serialize_u64(self.0 as u64)
        } else if self.0.fract() == 0.0 && (-9e18..0.0).contains(&self.0) {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

/// `part / whole`, where nothing of nothing is all of it.
pub(super) fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { (part / whole).min(1.0) } else { 1.0 }
}

/// A share as a percentage, rounded down so that it claims no more than is proven.
pub(super) fn percent(share: f64) -> String {
    format!("{:.2}%", (share * 1e4).floor() / 1e2)
}

/// A count with commas between thousands.
pub(super) fn grouped(count: impl Into<u64>) -> String {
    indicatif::HumanCount(count.into()).to_string()
}

/// A count and its noun.
pub(super) fn counted(count: impl Into<u64>, one: &str, many: &str) -> String {
    let count = count.into();
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub(super) fn duration(time: Duration) -> String {
    format!("{time:.1?}")
}

/// A name as a field of an edge list or update, quoted if need be.
pub(super) fn field(name: &str) -> Cow<'_, str> {
    let plain = !name.starts_with(['#', '%', '{'])
        && !name.contains(|c: char| c.is_whitespace() || "\",;".contains(c));
    if plain { name.into() } else { format!("\"{}\"", name.replace('"', "\"\"")).into() }
}

/// Whether a terminal would act on `c`, or turn the text after it around.
fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape_where(text: &str, test: impl Fn(char) -> bool) -> String {
    text.chars().map(|c| if test(c) { c.escape_default().to_string() } else { c.into() }).collect()
}

/// `text` on one line, with nothing that can steer a terminal.
pub(super) fn escaped(text: &str) -> String {
    escape_where(text, steers)
}

/// `text` with nothing that can steer a terminal, but with its lines and tabs.
pub(super) fn tamed(text: &str) -> String {
    escape_where(text, |c| steers(c) && !matches!(c, '\n' | '\t'))
}

/// A name as a field that stays on its line and cannot steer a terminal.
pub(super) fn printable(name: &str) -> Cow<'_, str> {
    if name.contains(steers) { field(&escaped(name)).into_owned().into() } else { field(name) }
}

/// A name as a cell that a spreadsheet will neither run as a formula nor turn into another number.
pub(super) fn cell(name: &str) -> Cow<'_, str> {
    let rewritten = name
        .parse()
        .is_ok_and(|number: f64| number.is_finite() && (name.len() > 15 || number.to_string() != name));
    let formula = name.starts_with(['=', '+', '-', '@']) && name.parse::<i32>().is_err();
    if rewritten || formula { format!("'{name}").into() } else { name.into() }
}

/// Compact JSON that also escapes the control characters that JSON allows raw.
struct TameJson;

impl Formatter for TameJson {
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| steers(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(c))?;
            text = &text[at + c.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}

/// Writes `value` as one line of JSON.
pub(super) fn json_line(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, TameJson))?;
    writeln!(out)
}
