//! Slots sorted into a few classes, with constant-time moves and access by rank within a class.
//!
//! A class is a list of pages from one shared pool, so any class can hold every slot while the pool has
//! only one spare page a class. Only a class's last page is partly full. A slot costs 8 bytes and its payload.

use super::sparsifier::Slot;
use crate::base::arch::prefetch::prefetch;
use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::Id;

const ABSENT: u32 = u32::MAX;

/// A place in a walk from a class down to class 0, and within each class from its last member to its first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    pub(super) class: u32,
    /// At most this many members of `class` are still to come.
    pub(super) left: u32,
}

impl Cursor {
    pub(super) const fn before(class: u32) -> Self {
        Self { class, left: u32::MAX }
    }
}

pub(super) struct Classes<'a, T> {
    page_bits: u32,
    lens: &'a mut [u32],
    /// The `k`th page of class `c` is at `k * classes + c`.
    directory: ArenaVec<'a, u32>,
    class_of_page: ArenaVec<'a, u8>,
    free_pages: ArenaVec<'a, u32>,
    members: ArenaVec<'a, (Slot, T)>,
    /// For each slot, its index in `members`.
    places: ArenaVec<'a, u32>,
}

impl<'a, T: Copy> Classes<'a, T> {
    pub(super) fn carve(arena: &mut Arena<'a>, classes: u8, slots: u32) -> Self {
        // Pages of about the root of `slots` balance the directory against the spare pages.
        let page_bits = slots.max(1).ilog2() / 2;
        let full_pages = slots >> page_bits;
        let pages = full_pages + u32::from(classes).min(slots);
        Self {
            page_bits,
            lens: arena.slice(classes.into(), 0),
            directory: arena.vec(scaled_len(full_pages + 1, classes.into(), 0)),
            class_of_page: arena.vec(pages as usize),
            free_pages: arena.vec(pages as usize),
            members: arena.vec(scaled_len(pages, 1 << page_bits, 0)),
            places: arena.vec(slots as usize),
        }
    }

    pub(super) fn clear(&mut self) {
        self.lens.fill(0);
        self.class_of_page.clear();
        self.free_pages.clear();
        self.places.clear();
    }

    /// The size of each class.
    #[inline]
    pub(super) fn lens(&self) -> &[u32] {
        self.lens
    }

    #[inline]
    pub(super) fn member(&self, class: u32, rank: u32) -> (Slot, T) {
        self.members[self.place(class, rank)]
    }

    /// The next member of a class no lower than `lowest`. The one just returned may move to a higher class.
    #[inline]
    pub(super) fn next(&self, cursor: &mut Cursor, lowest: u32) -> Option<Slot> {
        loop {
            if let Some(rank) = cursor.left.min(self.lens[cursor.class as usize]).checked_sub(1) {
                cursor.left = rank;
                return Some(self.member(cursor.class, rank).0);
            }
            if cursor.class <= lowest {
                return None;
            }
            *cursor = Cursor::before(cursor.class - 1);
        }
    }

    /// The member that comes `steps` after the one just returned, if that is in the same class.
    #[inline]
    pub(super) fn ahead(&self, cursor: Cursor, steps: u32) -> Option<Slot> {
        Some(self.member(cursor.class, cursor.left.checked_sub(steps)?).0)
    }

    /// Starts to load the slot's place.
    #[inline]
    pub(super) fn prefetch(&self, slot: Slot) {
        prefetch(&self.places, slot.index());
    }

    /// Puts `slot` in `class`, wherever it was before.
    #[inline]
    pub(super) fn put(&mut self, slot: Slot, class: u32, payload: T) {
        if let Some((place, old_class)) = self.find(slot) {
            if old_class == class {
                self.members[place].1 = payload;
                return;
            }
            self.remove(slot);
        }
        let rank = self.lens[class as usize];
        if self.offset(rank) == 0 {
            self.add_page(class, rank, (slot, payload));
        }
        let place = self.place(class, rank);
        self.members[place] = (slot, payload);
        self.lens[class as usize] = rank + 1;
        if slot.index() >= self.places.len() {
            self.places.resize(slot.index(), ABSENT);
            self.places.push(place as u32);
        } else {
            self.places[slot.index()] = place as u32;
        }
    }

    /// Takes `slot` out of its class, if it has one. The class's last member takes its rank.
    #[inline]
    pub(super) fn remove(&mut self, slot: Slot) {
        let Some((place, class)) = self.find(slot) else { return };
        self.lens[class as usize] -= 1;
        let last_rank = self.lens[class as usize];
        let last_place = self.place(class, last_rank);
        let last = self.members[last_place];
        self.members[place] = last;
        self.places[last.0.index()] = place as u32;
        self.places[slot.index()] = ABSENT;
        if self.offset(last_rank) == 0 {
            self.free_pages.push((last_place >> self.page_bits) as u32);
        }
    }

    #[inline]
    fn find(&self, slot: Slot) -> Option<(usize, u32)> {
        let place = *self.places.get(slot.index()).filter(|&&place| place != ABSENT)? as usize;
        Some((place, self.class_of_page[place >> self.page_bits].into()))
    }

    #[inline]
    fn offset(&self, rank: u32) -> usize {
        (rank & ((1 << self.page_bits) - 1)) as usize
    }

    #[inline]
    fn directory_index(&self, class: u32, rank: u32) -> usize {
        (rank >> self.page_bits) as usize * self.lens.len() + class as usize
    }

    #[inline]
    fn place(&self, class: u32, rank: u32) -> usize {
        ((self.directory[self.directory_index(class, rank)] as usize) << self.page_bits) + self.offset(rank)
    }

    #[cold]
    fn add_page(&mut self, class: u32, rank: u32, filler: (Slot, T)) {
        let page = self.free_pages.pop().unwrap_or_else(|| {
            self.class_of_page.push(0);
            self.class_of_page.len() as u32 - 1
        });
        self.class_of_page[page as usize] = class as u8;
        self.members.grow_to((page as usize + 1) << self.page_bits, filler);
        let index = self.directory_index(class, rank);
        self.directory.grow_to(index + 1, ABSENT);
        self.directory[index] = page;
    }
}
