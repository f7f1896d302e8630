//! From numbers and short names to vertices, at one cache miss a look-up.
//!
//! On a large graph those misses are most of the cost of reading. Unlike a general map, this one lets a
//! batch of them overlap: see [`KeyMap::warm`].

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::pages::{advised, prefetch};

/// Numbers below this index a table.
const DIRECT_NUMBERS: u64 = 1 << 24;
const SHORT_BYTES: usize = 12;

/// A number, or a name of up to [`SHORT_BYTES`] padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    low: u64,
    /// All ones for a number, as no UTF-8 has it.
    high: u32,
}

impl Key {
    #[inline]
    pub(crate) fn number(number: u64) -> Self {
        Self { low: number, high: u32::MAX }
    }

    /// The key of the name that is the first `length` bytes of `text`, if it is short.
    #[inline]
    pub(crate) fn text(text: &[u8], length: usize) -> Option<Self> {
        if !(1..=SHORT_BYTES).contains(&length) || matches!(text[length - 1], 0 | 0xff) {
            return None;
        }
        let bytes = text.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 16];
            padded[..length].copy_from_slice(&text[..length]);
            padded
        });
        let bits = u128::from_le_bytes(bytes) & ((1 << (8 * length)) - 1);
        Some(Self { low: bits as u64, high: (bits >> 64) as u32 })
    }

    #[inline]
    pub(crate) fn as_number(self) -> Option<u64> {
        (self.high == u32::MAX).then_some(self.low)
    }

    /// The name that this is the key of.
    pub(crate) fn spelled(self, room: &mut [u8; 20]) -> &[u8] {
        let Some(mut number) = self.as_number() else {
            let bits = u128::from(self.high) << 64 | u128::from(self.low);
            room[..16].copy_from_slice(&bits.to_le_bytes());
            return &room[..16 - bits.leading_zeros() as usize / 8];
        };
        let digits = &mut room[..number.checked_ilog10().unwrap_or(0) as usize + 1];
        for digit in digits.iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        digits
    }

    #[inline]
    pub(crate) fn direct_index(self) -> Option<usize> {
        self.as_number().filter(|&number| number < DIRECT_NUMBERS).map(|number| number as usize)
    }
}

/// A key's two halves, and its vertex plus one. All zeros if empty.
type Slot = (u64, u32, u32);

#[derive(Default)]
pub(crate) struct KeyMap {
    /// The vertex plus one, or zero.
    direct: Vec<u32>,
    /// Open addressing with linear probing: a power of two long, and at most half full.
    slots: Vec<Slot>,
    filled: usize,
    hasher: DefaultHashBuilder,
}

impl KeyMap {
    #[inline]
    fn home(&self, key: Key) -> usize {
        self.hasher.hash_one(key) as usize & self.slots.len().wrapping_sub(1)
    }

    /// The slot that holds `key` or would, unless there are no slots.
    #[inline]
    fn place(&self, key: Key) -> Option<usize> {
        let mut at = self.home(key);
        loop {
            let &(low, high, vertex) = self.slots.get(at)?;
            if vertex == 0 || (Key { low, high }) == key {
                return Some(at);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[inline]
    pub(crate) fn get(&self, key: Key) -> Option<u32> {
        match key.direct_index() {
            Some(index) => self.direct.get(index)?.checked_sub(1),
            None => self.slots[self.place(key)?].2.checked_sub(1),
        }
    }

    /// Starts to bring the slots of `keys` into the cache, all at once.
    #[inline]
    pub(crate) fn warm(&self, keys: &[Key]) {
        if !self.slots.is_empty() {
            keys.iter().for_each(|&key| prefetch(&self.slots, self.home(key)));
        }
    }

    /// Adds a key that is not there.
    pub(crate) fn insert(&mut self, key: Key, vertex: u32) {
        if let Some(index) = key.direct_index() {
            if index >= self.direct.len() {
                let mut larger = vec![0; (index + 1).next_power_of_two()];
                larger[..self.direct.len()].copy_from_slice(&self.direct);
                self.direct = larger;
            }
            self.direct[index] = vertex + 1;
            return;
        }
        self.filled += 1;
        if 2 * self.filled > self.slots.len() {
            let larger = advised(vec![(0, 0, 0); (2 * self.slots.len()).max(16)]);
            let old = std::mem::replace(&mut self.slots, larger);
            old.into_iter().filter(|slot| slot.2 != 0).for_each(|slot| self.put(slot));
        }
        self.put((key.low, key.high, vertex + 1));
    }

    fn put(&mut self, slot @ (low, high, _): Slot) {
        if let Some(at) = self.place(Key { low, high }) {
            self.slots[at] = slot;
        }
    }
}
