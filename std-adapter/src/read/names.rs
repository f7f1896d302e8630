//! The user's names for vertices, and the dense numbers that stand for them.

use std::borrow::Cow;
use std::hash::BuildHasher;

use anyhow::{Result, bail, ensure};
use entromatch::MAX_VERTICES;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use unicode_normalization::UnicodeNormalization;

use super::keys::{Key, KeyMap};
use super::number::whole;
use super::pending::Pending;
use super::row::shown;

/// Numbers vertices in the order in which they first appear, or else once [`Names::settle`] is called.
#[derive(Default)]
pub(crate) struct Names {
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<usize>,
    keys: KeyMap,
    /// The names that are too long for a key.
    words: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// Other spellings of a name: its composed form, or that with other spaces and accents.
    spellings: HashMap<String, u32>,
    /// Names such as `12.0`, by their value.
    pointed: HashMap<u64, u32>,
    pending: Option<Pending>,
}

/// The key of a short name, or of a number in its one plain spelling. `007` is text.
#[inline]
fn key(name: &[u8]) -> Option<Key> {
    let number = whole(name).filter(|_| name[0] != b'0' || name.len() == 1);
    number.map(Key::number).or_else(|| Key::text(name, name.len()))
}

/// The value of a whole number that a spreadsheet or NumPy wrote as `12.0` or `1.2e+01`.
fn pointed_number(name: &str) -> Option<u64> {
    let value: f64 = name.contains(['.', '+']).then(|| name.parse().ok())??;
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
    /// Names that give provisional vertices for small numbers, until they are settled.
    pub(super) fn deferring() -> Self {
        Self { pending: Some(Pending::default()), ..Self::default() }
    }

    /// Adds the pending numbers, and returns the map from provisional vertices to theirs. It keeps order.
    pub(super) fn settle(&mut self) -> Result<Option<impl Fn(u32) -> u32 + use<>>> {
        let (first, Some(pending)) = (self.len(), self.pending.take()) else { return Ok(None) };
        ensure!(
            first + pending.len() <= MAX_VERTICES,
            "there are more vertices than the limit of {MAX_VERTICES}"
        );
        for (key, vertex) in pending.iter().map(Key::number).zip(first..) {
            self.text.extend(key.spelled(&mut [0; 20]).iter().map(|&digit| char::from(digit)));
            self.ends.push(self.text.len());
            self.keys.insert(key, vertex);
        }
        Ok(Some(pending.ranker(first)))
    }

    /// Where small numbers are noted, if they need no other check.
    #[inline(always)]
    pub(super) fn pending(&mut self) -> Option<&mut Pending> {
        self.pending.as_mut().filter(|_| self.pointed.is_empty())
    }

    pub(super) fn len_with_pending(&self) -> u32 {
        self.len() + self.pending.as_ref().map_or(0, Pending::len)
    }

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
        match key(name) {
            Some(key) => self.keys.get(key),
            None => {
                self.words.find(self.hasher.hash_one(name), |&v| self.name(v).as_bytes() == name).copied()
            }
        }
    }

    /// The vertex of this name, which is added if it is new.
    #[inline]
    pub(crate) fn vertex(&mut self, name: &[u8]) -> Result<u32> {
        match key(name) {
            Some(key) => self.keyed(key),
            None => self.find_as_spelled(name).map_or_else(|| self.add(name), Ok),
        }
    }

    /// The vertex whose name is this number.
    #[inline]
    pub(crate) fn numbered(&mut self, number: u64) -> Result<u32> {
        self.keyed(Key::number(number))
    }

    #[inline(always)]
    pub(super) fn keyed(&mut self, key: Key) -> Result<u32> {
        if let (Some(pending), Some(number)) = (self.pending(), key.direct_index()) {
            return Ok(pending.note(number));
        }
        match self.keys.get(key) {
            Some(vertex) => Ok(vertex),
            None => self.add(key.spelled(&mut [0; 20])),
        }
    }

    /// Makes the look-ups of `keys` quick.
    pub(super) fn warm(&self, keys: &[Key]) {
        self.keys.warm(keys);
    }

    #[inline(never)]
    fn add(&mut self, bytes: &[u8]) -> Result<u32> {
        let Some(name) =
            str::from_utf8(bytes).ok().filter(|name| name.is_ascii() || !name.contains('\u{fffd}'))
        else {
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
        let key = key(name.as_bytes());
        let number = key.and_then(Key::as_number);
        let pointed = if number.is_none() { pointed_number(name) } else { None };
        let is_known = |&number: &u64| {
            self.keys.get(Key::number(number)).is_some()
                || self.pending.as_ref().is_some_and(|pending| pending.contains(number))
        };
        let twin =
            number.and_then(|number| self.pointed.get(&number)).map(|&twin| self.name(twin).to_owned());
        if let Some(twin) = twin.or_else(|| pointed.filter(is_known).map(|number| number.to_string())) {
            bail!(
                "{} and {} may be one vertex or two; spell them alike, or rename one",
                shown(name),
                shown(twin)
            );
        }
        if let (Some(pending), Some(number)) = (&mut self.pending, key.and_then(Key::direct_index)) {
            return Ok(pending.note(number));
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.pointed.extend(pointed.map(|value| (value, vertex)));
        let hash = |&v: &u32| self.hasher.hash_one(name_in(&self.text, &self.ends, v).as_bytes());
        match key {
            Some(key) => self.keys.insert(key, vertex),
            None => _ = self.words.insert_unique(hash(&vertex), vertex, hash),
        }
        let folded = folded(name);
        if !name.is_ascii() && folded != name {
            self.spellings.insert(folded.into_owned(), vertex);
        }
        Ok(vertex)
    }
}
