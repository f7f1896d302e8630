//! The user's names for vertices, and the dense numbers that stand for them.

use std::borrow::Cow;
use std::hash::BuildHasher;

use anyhow::{Result, bail, ensure};
use entromatch::MAX_VERTICES;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use unicode_normalization::UnicodeNormalization;

use super::number::whole;
use super::row::shown;

/// Numbers below this index a table; its pages cost memory only once they are used.
const DIRECT_NUMBERS: u64 = 1 << 25;

/// A map from numbers to vertices.
#[derive(Default)]
pub(super) struct NumberMap {
    /// The vertex plus one, or zero.
    direct: Vec<u32>,
    sparse: HashMap<u64, u32>,
}

impl NumberMap {
    #[inline]
    pub(super) fn get(&self, number: u64) -> Option<u32> {
        if number < DIRECT_NUMBERS {
            self.direct.get(number as usize)?.checked_sub(1)
        } else {
            self.sparse.get(&number).copied()
        }
    }

    pub(super) fn insert(&mut self, number: u64, vertex: u32) {
        if number >= DIRECT_NUMBERS {
            self.sparse.insert(number, vertex);
            return;
        }
        let index = number as usize;
        if index >= self.direct.len() {
            let mut larger = vec![0; (index + 1).next_power_of_two()];
            larger[..self.direct.len()].copy_from_slice(&self.direct);
            self.direct = larger;
        }
        self.direct[index] = vertex + 1;
    }
}

/// Numbers vertices in the order in which they first appear.
#[derive(Default)]
pub(crate) struct Names {
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<usize>,
    numbers: NumberMap,
    words: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// Other spellings of a name: its composed form, or that with other spaces and accents.
    spellings: HashMap<String, u32>,
    /// Names such as `12.0`, by their value.
    pointed: HashMap<u64, u32>,
}

/// The value of a name that is a number in its one plain spelling. `007` is text.
#[inline]
fn plain_number(name: &[u8]) -> Option<u64> {
    whole(name).filter(|_| name[0] != b'0' || name.len() == 1)
}

/// The value of a whole number that a spreadsheet or NumPy wrote as `12.0` or `1.2e+01`.
fn pointed_number(name: &str) -> Option<u64> {
    let value: f64 = name.parse().ok().filter(|_| name.contains(['.', '+']))?;
    ((0.0..1e15).contains(&value) && value.fract() == 0.0).then_some(value as u64)
}

/// One spelling for names that look the same: composed accents and plain spaces.
fn folded(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    name.nfc().map(|c| if c.is_whitespace() && !c.is_ascii() { ' ' } else { c }).collect()
}

fn name_in<'a>(text: &'a str, ends: &[usize], vertex: u32) -> &'a str {
    let index = vertex as usize;
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

impl Names {
    pub(crate) fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    /// The name as it was first spelled.
    pub(crate) fn name(&self, vertex: u32) -> &str {
        name_in(&self.text, &self.ends, vertex)
    }

    /// The vertex of this name, if there is one.
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.find_as_spelled(name.as_bytes()).or_else(|| {
            let folded = folded(name);
            self.find_as_spelled(folded.as_bytes()).or_else(|| self.spellings.get(&*folded).copied())
        })
    }

    #[inline]
    fn find_as_spelled(&self, name: &[u8]) -> Option<u32> {
        match plain_number(name) {
            Some(number) => self.numbers.get(number),
            None => {
                self.words.find(self.hasher.hash_one(name), |&v| self.name(v).as_bytes() == name).copied()
            }
        }
    }

    /// The vertex of this name, which is added if it is new.
    #[inline]
    pub(crate) fn vertex(&mut self, name: &[u8]) -> Result<u32> {
        self.find_as_spelled(name).map_or_else(|| self.add(name), Ok)
    }

    /// The vertex whose name is this number.
    #[inline]
    pub(crate) fn numbered(&mut self, number: u64) -> Result<u32> {
        self.numbers.get(number).map_or_else(|| self.add(number.to_string().as_bytes()), Ok)
    }

    #[inline(never)]
    fn add(&mut self, bytes: &[u8]) -> Result<u32> {
        let Some(name) = str::from_utf8(bytes).ok().filter(|name| !name.contains('\u{fffd}')) else {
            bail!(
                "the name {} is not valid text; save the file as UTF-8, or give its encoding, as in \
                 --encoding windows-1252",
                shown(bytes)
            );
        };
        let name = name.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        ensure!(!name.is_empty(), "a vertex has no name; fill it in or remove the line");
        ensure!(!name.contains('\0'), "the name {} holds a NUL byte; is this a text file?", shown(name));
        if (name.len() < bytes.len() || !name.is_ascii() || !self.spellings.is_empty())
            && let Some(vertex) = self.find(name)
        {
            return Ok(vertex);
        }
        let vertex = self.len();
        ensure!(vertex < MAX_VERTICES, "there are more vertices than the limit of {MAX_VERTICES}");
        let number = plain_number(name.as_bytes());
        let pointed = if number.is_none() { pointed_number(name) } else { None };
        let twin = number.and_then(|n| self.pointed.get(&n).copied()).or_else(|| self.numbers.get(pointed?));
        if let Some(twin) = twin {
            let (name, twin) = (shown(name), shown(self.name(twin)));
            bail!("{name} and {twin} may be one vertex or two; spell them alike, or rename one");
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
        if let Some(number) = number {
            self.numbers.insert(number, vertex);
            return Ok(vertex);
        }
        self.pointed.extend(pointed.map(|value| (value, vertex)));
        let hash = |&v: &u32| self.hasher.hash_one(name_in(&self.text, &self.ends, v).as_bytes());
        self.words.insert_unique(hash(&vertex), vertex, hash);
        let folded = folded(name);
        if folded != name {
            self.spellings.insert(folded.into_owned(), vertex);
        }
        Ok(vertex)
    }
}
