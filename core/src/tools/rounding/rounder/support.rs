//! The vector `x`: its nonzero entries in dense slots, found by their ends, and `w.x` exactly.

use hashbrown::HashTable;

use super::block::Block;
use crate::base::arena::{Arena, ArenaError, ArenaVec, scaled_len};
use crate::base::ids::{Id, VertexId};
use crate::sparsify::{Fixed, Slot};
use crate::tools::rounding::Entry;

#[derive(Clone, Copy)]
pub(super) struct Record {
    /// Its value is 0 while the slot is free.
    pub(super) entry: Entry,
    /// The number of the last subgraph to take the edge, or 0.
    pub(super) held_by: u64,
}

pub(super) struct Support<'a> {
    records: ArenaVec<'a, Record>,
    free: ArenaVec<'a, Slot>,
    slots: HashTable<Slot, Block<'a>>,
    hash_key: u64,
    /// `w.x` in [`Fixed::raw`] units.
    weighted_sum: u128,
}

impl<'a> Support<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, capacity: u32, seed: u64) -> Result<Self, ArenaError> {
        // At most half full, the table clears its tombstones in place and never asks to grow.
        let reserved = scaled_len(capacity.max(7), 2, 2)?;
        let bytes = table_bytes(reserved).ok_or(ArenaError::SizeOverflow)?;
        let slots = match Block::carve(arena, bytes)? {
            Some(block) => {
                let mut slots = HashTable::new_in(block);
                slots.try_reserve(reserved, |_| 0).map_err(|_| ArenaError::TooSmall { needed: bytes })?;
                slots
            }
            None => HashTable::new_in(Block::empty()),
        };
        Ok(Self {
            records: arena.vec(capacity as usize)?,
            free: arena.vec(capacity as usize)?,
            slots,
            hash_key: fold(!seed),
            weighted_sum: 0,
        })
    }

    pub(super) fn clear(&mut self) {
        self.records.clear();
        self.free.clear();
        self.slots.clear();
        self.weighted_sum = 0;
    }

    pub(super) fn len(&self) -> u32 {
        self.slots.len() as u32
    }

    pub(super) fn weighted_sum(&self) -> u128 {
        self.weighted_sum
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.records.iter().map(|record| record.entry).filter(|entry| entry.value > 0.0)
    }

    #[inline]
    pub(super) fn find(&self, u: VertexId, v: VertexId) -> Option<Slot> {
        let is_pair = |slot: &Slot| {
            let entry = &self.records[slot.index()].entry;
            (entry.u, entry.v) == (u, v) || (entry.u, entry.v) == (v, u)
        };
        self.slots.find(hash(self.hash_key, u, v), is_pair).copied()
    }

    #[inline]
    pub(super) fn entry(&self, slot: Slot) -> Entry {
        self.records[slot.index()].entry
    }

    #[inline]
    pub(super) fn record_mut(&mut self, slot: Slot) -> &mut Record {
        &mut self.records[slot.index()]
    }

    /// Adds an entry above 0, for a pair that has none. There is room.
    pub(super) fn insert(&mut self, entry: Entry) -> Slot {
        let record = Record { entry, held_by: 0 };
        let slot = self.free.pop().unwrap_or(Slot::at(self.records.len()));
        self.records.grow_to(slot.index() + 1, record);
        self.records[slot.index()] = record;
        let (key, records) = (self.hash_key, &self.records);
        self.slots.insert_unique(hash(key, entry.u, entry.v), slot, |slot| {
            let entry = &records[slot.index()].entry;
            hash(key, entry.u, entry.v)
        });
        self.weighted_sum += weighted(entry);
        slot
    }

    /// Gives the pair in `slot` a new weight and value. A value of 0 frees the slot.
    #[inline]
    pub(super) fn replace(&mut self, slot: Slot, entry: Entry) {
        let old = core::mem::replace(&mut self.records[slot.index()].entry, entry);
        self.weighted_sum = self.weighted_sum - weighted(old) + weighted(entry);
        if entry.value == 0.0 {
            if let Ok(found) =
                self.slots.find_entry(hash(self.hash_key, old.u, old.v), |&other| other == slot)
            {
                found.remove();
            }
            self.free.push(slot);
        }
    }
}

#[inline]
fn weighted(entry: Entry) -> u128 {
    u128::from(entry.weight) * u128::from(Fixed::ceil(entry.value).raw())
}

/// hashbrown fills 7/8 of a power of two of buckets, each with a control byte, and pads by under 64 bytes.
fn table_bytes(capacity: usize) -> Option<usize> {
    let buckets = (capacity.checked_mul(8)? / 7).checked_next_power_of_two()?;
    buckets.checked_mul(size_of::<Slot>() + 1)?.checked_add(64)
}

#[inline]
fn hash(key: u64, u: VertexId, v: VertexId) -> u64 {
    fold(fold(key ^ (u64::from(u.min(v).get()) << 32 | u64::from(u.max(v).get()))))
}

/// Multiplies by the golden ratio and folds the two halves of the product together.
#[inline]
fn fold(word: u64) -> u64 {
    let product = u128::from(word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}
