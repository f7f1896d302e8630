//! The user's names for vertices, and the dense numbers that stand for them.

pub(super) mod keys;
mod pending;

use std::borrow::Cow;
use std::hash::BuildHasher;

use anyhow::{Result, bail, ensure};
use entromatch::MAX_VERTICES;
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use unicode_normalization::UnicodeNormalization;

use self::keys::{Key, KeyMap};
use self::pending::Pending;
use crate::read::text::number::whole;
use crate::read::text::row::shown;

/// Up to so many names are compared for slips of the hand. A file with more was not typed.
const COMPARED_NAMES: u32 = 10_000;

/// Which end of a record a name stands at. Unless the graph is bipartite, it makes no difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    First,
    Second,
}

/// From the names of one side to their vertices.
#[derive(Default)]
struct Index {
    keys: KeyMap,
    /// The names that are too long for a key.
    words: HashTable<u32>,
    /// Other spellings of a name: its composed form, or that with other spaces and accents.
    spellings: HashMap<String, u32>,
    /// Names such as `12.0`, by their value.
    pointed: HashMap<u64, u32>,
}

/// Numbers vertices in the order in which they first appear, or else once [`Names::settle`] is called.
#[derive(Default)]
pub(crate) struct Names {
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<usize>,
    /// Each vertex's side, up to the last that is on the second.
    sides: Vec<Side>,
    bipartite: bool,
    indices: [Index; 2],
    hasher: DefaultHashBuilder,
    /// Small numbers of the first side.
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
    /// From now on, gives provisional vertices for small numbers, until they are settled.
    pub(super) fn defer(&mut self) {
        self.pending = Some(Pending::default());
    }

    /// Makes the two sides separate sets of names. The names so far are on the first.
    pub(super) fn part_sides(&mut self) {
        self.bipartite = true;
    }

    pub(crate) fn is_bipartite(&self) -> bool {
        self.bipartite
    }

    pub(crate) fn side(&self, vertex: u32) -> Side {
        self.sides.get(vertex as usize).copied().unwrap_or(Side::First)
    }

    /// Which of the indices holds the names of `side`.
    #[inline(always)]
    fn place(&self, side: Side) -> usize {
        usize::from(side == Side::Second && self.bipartite)
    }

    /// Adds the pending numbers, and returns the map from provisional vertices to theirs. It keeps order.
    pub(crate) fn settle(&mut self) -> Result<Option<impl Fn(u32) -> u32 + use<>>> {
        let (first, Some(pending)) = (self.len(), self.pending.take()) else { return Ok(None) };
        ensure!(
            first + pending.len() <= MAX_VERTICES,
            "there are more vertices than the limit of {MAX_VERTICES}"
        );
        for (key, vertex) in pending.iter().map(Key::number).zip(first..) {
            self.text.extend(key.spelled(&mut [0; 20]).iter().map(|&digit| char::from(digit)));
            self.ends.push(self.text.len());
            self.indices[0].keys.insert(key, vertex);
        }
        Ok(Some(pending.ranker(first)))
    }

    /// Where small numbers are noted, if they need no other check.
    #[inline(always)]
    pub(crate) fn pending(&mut self) -> Option<&mut Pending> {
        self.pending.as_mut().filter(|_| self.indices[0].pointed.is_empty())
    }

    pub(crate) fn len_with_pending(&self) -> u32 {
        self.len() + self.pending.as_ref().map_or(0, Pending::len)
    }

    pub(crate) fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    /// The name as it was first spelled.
    pub(crate) fn name(&self, vertex: u32) -> &str {
        name_in(&self.text, &self.ends, vertex)
    }

    /// The vertex of this name, if there is one, on the first side if there are two.
    pub(crate) fn find(&self, name: &str) -> Option<u32> {
        self.find_on(Side::First, name)
    }

    pub(crate) fn find_on(&self, side: Side, name: &str) -> Option<u32> {
        self.find_as_spelled(side, name.as_bytes()).or_else(|| {
            let (folded, spellings) = (folded(name), &self.indices[self.place(side)].spellings);
            self.find_as_spelled(side, folded.as_bytes()).or_else(|| spellings.get(&*folded).copied())
        })
    }

    #[inline]
    fn find_as_spelled(&self, side: Side, name: &[u8]) -> Option<u32> {
        let Index { keys, words, .. } = &self.indices[self.place(side)];
        match key(name) {
            Some(key) => keys.get(key),
            None => words.find(self.hasher.hash_one(name), |&v| self.name(v).as_bytes() == name).copied(),
        }
    }

    /// The vertex of this name, on the first side if there are two. It is added if it is new.
    #[inline]
    pub(super) fn vertex(&mut self, name: &[u8]) -> Result<u32> {
        self.vertex_on(Side::First, name)
    }

    #[inline]
    pub(super) fn vertex_on(&mut self, side: Side, name: &[u8]) -> Result<u32> {
        match key(name) {
            Some(key) => self.keyed(side, key),
            None => self.find_as_spelled(side, name).map_or_else(|| self.add(side, name), Ok),
        }
    }

    /// The vertex whose name is this number.
    #[inline]
    pub(super) fn numbered(&mut self, side: Side, number: u64) -> Result<u32> {
        self.keyed(side, Key::number(number))
    }

    #[inline(always)]
    pub(super) fn keyed(&mut self, side: Side, key: Key) -> Result<u32> {
        let place = self.place(side);
        if let (0, Some(pending), Some(number)) = (place, self.pending(), key.direct_index()) {
            return Ok(pending.note(number));
        }
        match self.indices[place].keys.get(key) {
            Some(vertex) => Ok(vertex),
            None => self.add(side, key.spelled(&mut [0; 20])),
        }
    }

    /// Two names of one side that differ only in case, width or a full stop, as one typed twice may.
    pub(super) fn near_twins(&self) -> Option<[&str; 2]> {
        let mut seen = HashMap::new();
        let count = Some(self.len()).filter(|&count| count <= COMPARED_NAMES)?;
        (0..count).find_map(|vertex| {
            let name = self.name(vertex);
            let loose = name.trim_end_matches('.').nfkc().flat_map(char::to_lowercase).collect::<String>();
            let is_word = loose.chars().filter(|c| c.is_alphabetic()).count() > 1;
            is_word
                .then(|| seen.insert((self.place(self.side(vertex)), loose), name))
                .flatten()
                .map(|other| [other, name])
        })
    }

    /// Makes the look-ups of `keys` quick.
    pub(super) fn warm(&self, keys: &[Key]) {
        self.indices.iter().for_each(|index| index.keys.warm(keys));
    }

    #[inline(never)]
    fn add(&mut self, side: Side, bytes: &[u8]) -> Result<u32> {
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
        let place = self.place(side);
        if (name.len() < bytes.len() || !name.is_ascii() || !self.indices[place].spellings.is_empty())
            && let Some(vertex) = self.find_on(side, name)
        {
            return Ok(vertex);
        }
        let vertex = self.len();
        ensure!(vertex < MAX_VERTICES, "there are more vertices than the limit of {MAX_VERTICES}");
        let key = key(name.as_bytes());
        let number = key.and_then(Key::as_number);
        let pointed = if number.is_none() { pointed_number(name) } else { None };
        let (index, pending) = (&mut self.indices[place], self.pending.as_mut().filter(|_| place == 0));
        let is_known = |&number: &u64| {
            index.keys.get(Key::number(number)).is_some()
                || pending.as_ref().is_some_and(|pending| pending.contains(number))
        };
        let twin = number
            .and_then(|number| index.pointed.get(&number))
            .map(|&twin| name_in(&self.text, &self.ends, twin).to_owned());
        if let Some(twin) = twin.or_else(|| pointed.filter(is_known).map(|number| number.to_string())) {
            bail!(
                "{} and {} may be one vertex or two; spell them alike, or rename one",
                shown(name),
                shown(twin)
            );
        }
        if let (Some(pending), Some(number)) = (pending, key.and_then(Key::direct_index)) {
            return Ok(pending.note(number));
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
        if place == 1 {
            self.sides.resize(vertex as usize, Side::First);
            self.sides.push(Side::Second);
        }
        index.pointed.extend(pointed.map(|value| (value, vertex)));
        let hash = |&v: &u32| self.hasher.hash_one(name_in(&self.text, &self.ends, v).as_bytes());
        match key {
            Some(key) => index.keys.insert(key, vertex),
            None => _ = index.words.insert_unique(hash(&vertex), vertex, hash),
        }
        let folded = folded(name);
        if !name.is_ascii() && folded != name {
            index.spellings.insert(folded.into_owned(), vertex);
        }
        Ok(vertex)
    }
}
