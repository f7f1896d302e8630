//! Numbered lines of bounded length, ended by LF, CRLF or CR.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use anyhow::{Result, bail};

/// The longest line, unless a format raises the limit.
pub(crate) const MAX_LINE_BYTES: usize = 1 << 20;
const BLOCK_BYTES: usize = 1 << 16;

/// A cursor over the lines of a text. It reads only when it holds no whole line, so it can follow a pipe.
pub(crate) struct Lines {
    text: Box<dyn Read>,
    buffer: Vec<u8>,
    /// The part of `buffer` that is not yet handed out.
    unread: Range<usize>,
    line: Range<usize>,
    number: u64,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
    ended: bool,
    pub(crate) max_line_bytes: usize,
}

impl Lines {
    pub(crate) fn new(text: Box<dyn Read>) -> Self {
        Self {
            text,
            buffer: vec![0; BLOCK_BYTES],
            unread: 0..0,
            line: 0..0,
            number: 0,
            after_cr: false,
            ended: false,
            max_line_bytes: MAX_LINE_BYTES,
        }
    }

    /// The current line, without its end.
    #[inline]
    pub(crate) fn line(&self) -> &[u8] {
        &self.buffer[self.line.clone()]
    }

    /// The current line's number, from 1.
    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Moves to the next line; `false` at the end.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool> {
        self.number += 1;
        let mut searched = 0;
        loop {
            if self.after_cr && !self.unread.is_empty() {
                self.after_cr = false;
                self.unread.start += usize::from(self.buffer[self.unread.start] == b'\n');
            }
            let Range { start, end } = self.unread;
            let found = memchr::memchr2(b'\n', b'\r', &self.buffer[start + searched..end]);
            let length = found.map_or(end - start, |at| searched + at);
            if length > self.max_line_bytes {
                bail!(
                    "the line is longer than the limit of {} bytes; is this a text file?",
                    self.max_line_bytes
                );
            }
            self.line = start..start + length;
            if found.is_some() {
                self.after_cr = self.buffer[self.line.end] == b'\r';
                self.unread.start = self.line.end + 1;
                return Ok(true);
            }
            if self.ended {
                self.unread.start = end;
                self.number -= u64::from(length == 0);
                return Ok(length > 0);
            }
            searched = length;
            self.read_more()?;
        }
    }

    /// Moves to the next line that is neither blank nor starts with one of `marks`; `false` at the end.
    #[inline]
    pub(crate) fn advance_past(&mut self, marks: &[u8]) -> Result<bool> {
        while self.advance()? {
            if !super::row::is_remark(self.line(), marks) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The bytes in hand after the current line, for a reader that finds the line ends itself.
    #[inline]
    pub(crate) fn in_hand(&self) -> &[u8] {
        let unread = &self.buffer[self.unread.clone()];
        &unread[usize::from(self.after_cr && unread.first() == Some(&b'\n'))..]
    }

    /// Passes over `count` lines that are the first `bytes` of [`Self::in_hand`] and end in LF.
    #[inline]
    pub(crate) fn pass(&mut self, bytes: usize, count: usize) {
        self.unread.start = self.unread.end - self.in_hand().len() + bytes;
        self.after_cr = false;
        self.number += count as u64;
    }

    /// Waits for more text, and returns whether there was any. The current line is lost.
    pub(crate) fn read_more(&mut self) -> Result<bool> {
        self.buffer.copy_within(self.unread.clone(), 0);
        self.unread = 0..self.unread.len();
        self.line = 0..0;
        if self.unread.end == self.buffer.len() {
            self.buffer.resize(2 * self.unread.end, 0);
        }
        while !self.ended {
            match self.text.read(&mut self.buffer[self.unread.end..]) {
                Ok(0) => self.ended = true,
                Ok(read) => {
                    self.unread.end += read;
                    break;
                }
                Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
                Err(cause) => return Err(cause.into()),
            }
        }
        Ok(!self.ended)
    }

    /// Reads on until [`Self::sample`] holds enough to tell the format by, or `limit` bytes, or all
    /// there is.
    pub(crate) fn fill_sample(&mut self, limit: usize, enough: impl Fn(&[u8]) -> bool) -> Result<()> {
        while self.unread.len() < limit && !enough(self.sample()) && self.read_more()? {}
        Ok(())
    }

    /// All the text that is left, for a format that is not made of lines.
    pub(crate) fn rest(&mut self) -> Result<Vec<u8>> {
        let mut rest = self.in_hand().to_vec();
        if !self.ended {
            self.text.read_to_end(&mut rest)?;
        }
        (self.unread, self.ended) = (0..0, true);
        Ok(rest)
    }

    /// Ends the count of lines, so that what goes wrong from now on is blamed on none.
    pub(crate) fn leave(&mut self) {
        self.number = 0;
    }

    /// The whole lines in hand.
    pub(crate) fn sample(&self) -> &[u8] {
        let text = self.in_hand();
        if self.ended { text } else { &text[..memchr::memrchr2(b'\n', b'\r', text).map_or(0, |at| at + 1)] }
    }

    /// Whether [`Self::sample`] is all that is left.
    pub(crate) fn is_ended(&self) -> bool {
        self.ended
    }
}

/// The lines of a sample, counted as [`Lines`] counts them.
pub(crate) fn split(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let (line, rest) = text.split_at(memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len()));
        let any = !text.is_empty();
        text = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or(rest);
        any.then_some(line)
    })
}
