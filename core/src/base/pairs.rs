//! The table of pairs: it gives each edge a slot that it keeps while it lives, and finds that from its ends.

use core::panic::RefUnwindSafe;

use hashbrown::HashTable;

use super::arena::{Arena, ArenaVec, scaled_len};
use super::block::Block;
use super::ids::{Edge, Id, VertexId, typed_id};

typed_id! {
    /// An edge's number, below the capacity of the tables that it indexes.
    Slot
}

/// A hash of the unordered pair.
#[inline]
pub(crate) fn hash(key: u64, u: VertexId, v: VertexId) -> u64 {
    fold(fold(key ^ (u64::from(u.min(v).get()) << 32 | u64::from(u.max(v).get()))))
}

/// Multiplies by the golden ratio and folds the two halves of the product together.
#[inline]
fn fold(word: u64) -> u64 {
    let product = u128::from(word) * 0x9E37_79B9_7F4A_7C15;
    product as u64 ^ (product >> 64) as u64
}

pub(crate) struct Pairs<'a, T> {
    /// By slot. A freed slot keeps its last item.
    pub(crate) items: ArenaVec<'a, T>,
    free: ArenaVec<'a, Slot>,
    slots: HashTable<Slot, Block<'a>>,
    key: u64,
}

// SAFETY: only the table's allocator is not `Sync`. It is private, and nothing that takes `&self` allocates.
#[allow(unsafe_code)]
unsafe impl<T: Sync> Sync for Pairs<'_, T> {}

impl<T: RefUnwindSafe> RefUnwindSafe for Pairs<'_, T> {}

impl<'a, T: Copy + Into<Edge>> Pairs<'a, T> {
    pub(crate) fn carve(arena: &mut Arena<'a>, capacity: u32, seed: u64) -> Self {
        // At most half full, the table clears its tombstones in place and never asks to grow.
        let reserved = scaled_len(capacity.max(7), 2, 2);
        let bytes = table_bytes(reserved).unwrap_or(usize::MAX);
        let block = Block::carve(arena, bytes);
        let wanted = if block.is_some() { reserved } else { 0 };
        let mut slots = HashTable::new_in(block.unwrap_or_default());
        slots.try_reserve(wanted, |_| 0).expect("the block holds the table");
        let capacity = capacity as usize;
        Self { items: arena.vec(capacity), free: arena.vec(capacity), slots, key: fold(!seed) }
    }

    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.free.clear();
        self.slots.clear();
    }

    pub(crate) fn len(&self) -> u32 {
        self.slots.len() as u32
    }

    #[inline]
    pub(crate) fn find(&self, u: VertexId, v: VertexId) -> Option<Slot> {
        let is_pair = |slot: &Slot| {
            let edge: Edge = self.items[slot.index()].into();
            (edge.u, edge.v) == (u, v) || (edge.u, edge.v) == (v, u)
        };
        self.slots.find(hash(self.key, u, v), is_pair).copied()
    }

    /// Stores a new pair, for which there is room. Until one is freed, slots are given out in order.
    pub(crate) fn insert(&mut self, item: T) -> Slot {
        let slot = self.free.pop().unwrap_or(Slot::at(self.items.len()));
        self.items.grow_to(slot.index() + 1, item);
        self.items[slot.index()] = item;
        let hash_of = |slot: &Slot| hash_item(self.key, self.items[slot.index()].into());
        self.slots.insert_unique(hash_of(&slot), slot, hash_of);
        slot
    }

    /// Frees a slot that is in use.
    pub(crate) fn remove(&mut self, slot: Slot) {
        let hash = hash_item(self.key, self.items[slot.index()].into());
        if let Ok(found) = self.slots.find_entry(hash, |&other| other == slot) {
            self.free.push(found.remove().0);
        }
    }
}

fn hash_item(key: u64, edge: Edge) -> u64 {
    hash(key, edge.u, edge.v)
}

/// hashbrown fills 7/8 of a power of two of buckets, each with a control byte, and pads by under 64 bytes.
fn table_bytes(capacity: usize) -> Option<usize> {
    let buckets = (capacity.checked_mul(8)? / 7).checked_next_power_of_two()?;
    buckets.checked_mul(size_of::<Slot>() + 1)?.checked_add(64)
}
