//! The fast path of tables: rows of short plain names and unsigned decimals, taken a batch at a time.
//!
//! It reads such a row as [`Table::record`](super::Table::record) would, and leaves all others to it.

use anyhow::Result;

use super::columns::Columns;
use super::layout::Layout;
use crate::read::graph::Graph;
use crate::read::names::keys::Key;
use crate::read::text::lines::Lines;
use crate::read::text::number::{leading_decimal, leading_digits, non_digit_places, word_value};
use crate::read::text::row::Separator;
use crate::read::{ReadOptions, Side};
use crate::scale::{POWERS_OF_TEN, RealEdge};

const BATCH_ROWS: usize = 64;

/// The bytes that need no quoting, trimming or decoding in any table.
const PLAIN: [bool; 256] = {
    let (mut plain, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        plain[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':' | b'/' | b'@');
        byte += 1;
    }
    plain
};

pub(super) struct PlainRows {
    /// The two bytes that may part fields.
    separators: [u8; 2],
    /// The decimal mark, if the third field is a weight.
    weight_mark: Option<u8>,
    /// The fields that follow and are not used.
    unused: usize,
    /// Two for each row of the batch.
    ends: Vec<Key>,
    /// Each row's weight and length.
    rows: Vec<(f64, usize)>,
}

#[inline(always)]
fn plain_length(text: &[u8]) -> usize {
    text.iter().take_while(|&&byte| PLAIN[usize::from(byte)]).count()
}

/// The name that `text` starts with, and what follows it.
#[inline(always)]
fn name(text: &[u8]) -> Option<(Key, &[u8])> {
    let (number, digits) = leading_digits(text);
    if !PLAIN[usize::from(*text.get(digits)?)] && (digits == 1 || digits > 1 && text[0] != b'0') {
        return Some((Key::number(number), &text[digits..]));
    }
    let length = plain_length(text);
    Some((Key::text(text, length)?, &text[length..]))
}

impl PlainRows {
    /// `None` if a table of this layout can have no plain rows.
    pub(super) fn of(layout: &Layout) -> Option<Self> {
        let Layout { separator, width, decimal, .. } = *layout;
        let Columns { source: 0, target: 1, weight: weight @ (None | Some(2)), .. } = layout.columns else {
            return None;
        };
        let separators = match separator {
            Separator::Blank => *b" \t",
            Separator::Byte(mark) if mark == decimal.mark() || PLAIN[usize::from(mark)] => return None,
            Separator::Byte(mark) => [mark; 2],
        };
        let unused = width.checked_sub(2 + usize::from(weight.is_some()))?;
        Some(Self {
            separators,
            weight_mark: weight.map(|_| decimal.mark()),
            unused,
            ends: Vec::new(),
            rows: Vec::new(),
        })
    }

    /// Adds the row that `line` starts with to the batch, and returns what follows it.
    #[inline(always)]
    fn parse<'a>(&mut self, line: &'a [u8]) -> Option<&'a [u8]> {
        let [one, other] = self.separators;
        let next = |text: &'a [u8]| {
            text.split_first().filter(|&(&byte, _)| (byte == one) | (byte == other)).map(|(_, rest)| rest)
        };
        let (u, text) = name(line)?;
        let (v, mut text) = name(next(text)?)?;
        let mut weight = 1.0;
        if let Some(mark) = self.weight_mark {
            let field = next(text)?;
            let (value, length) = leading_decimal(field, mark)?;
            (weight, text) = (value, &field[length..]);
        }
        for _ in 0..self.unused {
            let field = next(text)?;
            text = &field[Some(plain_length(field)).filter(|&length| length > 0)?..];
        }
        let ([b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..]) = text else { return None };
        self.ends.extend([u, v]);
        self.rows.push((weight, line.len() - rest.len()));
        Some(rest)
    }

    /// The commonest row, if `text` starts with one: two numbers of up to seven digits, and perhaps a weight
    /// with up to seven on either side of its mark. Returns those and the row's length.
    #[inline(always)]
    fn small_row(&self, text: &[u8; 40]) -> Option<(usize, usize, f64, usize)> {
        // With all the ends found at once, no number waits for the one before it.
        let mut ends = non_digit_places(text.first_chunk()?);
        // The next number, which starts at `at`, its digits, and the byte after them.
        let mut number = |at: usize| {
            let digits = (ends.trailing_zeros() as usize).wrapping_sub(at);
            ends &= ends.wrapping_sub(1);
            let bytes = *text[at..].first_chunk()?;
            (1..8).contains(&digits).then(|| (word_value(bytes, digits), digits, text[at + digits]))
        };
        let parts = |byte: u8| (byte == self.separators[0]) | (byte == self.separators[1]);
        let is_padded = |at: usize, digits: usize| (text[at] == b'0') & (digits > 1);
        let (u, first, after_u) = number(0)?;
        let (v, second, mut after) = number(first + 1)?;
        if !parts(after_u) | is_padded(0, first) | is_padded(first + 1, second) {
            return None;
        }
        let (mut weight, mut length) = (1.0, first + second + 2);
        if let Some(mark) = self.weight_mark {
            let (units, digits, next) = number(length).filter(|_| parts(after))?;
            (weight, length, after) = (units.into(), length + digits + 1, next);
            if after == mark {
                let (fraction, places, next) = number(length)?;
                let power = POWERS_OF_TEN[places];
                (weight, length, after) =
                    ((weight * power + f64::from(fraction)) / power, length + places + 1, next);
            }
        }
        if after == b'\r' {
            (length, after) = (length + 1, text[length]);
        }
        (after == b'\n').then_some((u as usize, v as usize, weight, length))
    }

    /// Reads small rows straight into `graph`, for as long as they come and need nothing but storing.
    #[inline(never)]
    fn read_small(&self, lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) {
        let Graph { names, edges, .. } = graph;
        let applies = self.unused == 0 && !names.is_bipartite();
        let Some(pending) = names.pending().filter(|_| applies) else { return };
        let (text, mut done, before) = (lines.in_hand(), 0, edges.len());
        while edges.len() + 1 < edges.capacity()
            && let Some((u, v, weight, length)) =
                text[done..].first_chunk().and_then(|text| self.small_row(text))
            && u != v
            && weight > 0.0
        {
            edges.push(RealEdge { u: pending.note(u), v: pending.note(v), weight: options.weight(weight) });
            done += length;
        }
        if done > 0 {
            lines.pass(done, edges.len() - before);
        }
    }

    /// Reads the plain rows that come next and are in hand.
    pub(super) fn read(&mut self, lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
        loop {
            self.read_small(lines, options, graph);
            self.ends.clear();
            self.rows.clear();
            let mut text = lines.in_hand();
            while self.rows.len() < BATCH_ROWS
                && let Some(rest) = self.parse(text)
            {
                text = rest;
            }
            graph.names.warm(&self.ends);
            for (ends, &(weight, length)) in self.ends.chunks_exact(2).zip(&self.rows) {
                lines.pass(length, 1);
                let (u, v) =
                    (graph.names.keyed(Side::First, ends[0])?, graph.names.keyed(Side::Second, ends[1])?);
                graph.record(u, v, weight, options)?;
            }
            if self.rows.len() < BATCH_ROWS {
                return Ok(());
            }
        }
    }
}
