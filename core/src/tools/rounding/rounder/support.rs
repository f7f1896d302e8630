//! The vector `x`: its nonzero entries, found by their ends, and `w.x` exactly.

use crate::base::ids::{Edge, Id};
use crate::base::pairs::{Pairs, Slot};
use crate::sparsify::Fixed;
use crate::tools::rounding::Entry;

#[derive(Clone, Copy)]
pub(super) struct Record {
    /// Its value is 0 while the slot is free.
    pub(super) entry: Entry,
    /// The number of the last subgraph to take the edge, or 0.
    pub(super) held_by: u64,
}

impl From<Record> for Edge {
    fn from(record: Record) -> Self {
        record.entry.edge()
    }
}

pub(super) struct Support<'a> {
    pub(super) pairs: Pairs<'a, Record>,
    /// `w.x` in [`Fixed::raw`] units.
    pub(super) weighted_sum: u128,
}

impl Support<'_> {
    #[inline]
    pub(super) fn entry(&self, slot: Slot) -> Entry {
        self.pairs.items[slot.index()].entry
    }

    /// Writes an entry to its pair's slot, or to a new one, for which there is room. A value of 0 frees it.
    #[inline]
    pub(super) fn write(&mut self, slot: Option<Slot>, entry: Entry) -> Slot {
        let weighted = |entry: Entry| u128::from(entry.weight) * u128::from(Fixed::ceil(entry.value).raw());
        self.weighted_sum += weighted(entry);
        let Some(slot) = slot else { return self.pairs.insert(Record { entry, held_by: 0 }) };
        self.weighted_sum -= weighted(core::mem::replace(&mut self.pairs.items[slot.index()].entry, entry));
        if entry.value == 0.0 {
            self.pairs.remove(slot);
        }
        slot
    }
}
