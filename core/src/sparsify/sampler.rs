//! The dynamic set sampler of Lemma 6.20.
//!
//! Each slot has a key, and a draw at some rate takes it with chance `min(1, rate * key)`, independently of
//! all else. Slots are classed by the key's binary exponent. A draw jumps through each class by geometric
//! gaps at the chance of the class's ceiling, and accepts at least half of what it lands on.
//!
//! Setting a key takes constant time. A draw takes expected time proportional to its size, plus the fixed
//! number of classes. A slot costs 12 bytes.

use rand_core::Rng;

use super::classes::{Classes, Cursor};
use super::sparsifier::Slot;
use crate::base::arena::Arena;

pub(super) struct SetSampler<'a> {
    /// Class `c` holds the keys below `2^(ceiling_log - c)` and, but for the last, at least half of that.
    classes: Classes<'a, f32>,
    ceiling_log: i32,
}

impl<'a> SetSampler<'a> {
    /// For keys up to `2^largest_log`. Those below `2^smallest_log` share a class, which is slower to draw from.
    pub(super) fn carve(arena: &mut Arena<'a>, slots: u32, smallest_log: i32, largest_log: i32) -> Self {
        let classes = Classes::carve(arena, (largest_log - smallest_log + 1) as u8, slots);
        Self { classes, ceiling_log: largest_log + 1 }
    }

    pub(super) fn clear(&mut self) {
        self.classes.clear();
    }

    #[cfg(feature = "entropy")]
    pub(super) fn prefetch(&self, slot: Slot) {
        self.classes.prefetch(slot);
    }

    /// A key of 0 removes the slot.
    #[inline]
    pub(super) fn set(&mut self, slot: Slot, key: f32) {
        if key > 0.0 {
            let exponent = (key.to_bits() >> 23) as i32 - 127;
            let class = (self.ceiling_log - 1 - exponent).max(0) as u32;
            self.classes.put(slot, class.min(self.last_class()), key);
        } else {
            self.classes.remove(slot);
        }
    }

    /// At least the sum of the keys, and at most twice it unless the last class dominates.
    pub(super) fn rough_total(&self) -> f64 {
        (0..).zip(self.classes.lens()).map(|(class, &len)| f64::from(len) * self.ceiling(class)).sum()
    }

    pub(super) fn start(&self) -> Cursor {
        Cursor::before(self.last_class())
    }

    pub(super) fn next<R: Rng>(&self, cursor: &mut Cursor, rate: f64, rng: &mut R) -> Option<Slot> {
        loop {
            cursor.left = cursor.left.min(self.classes.lens()[cursor.class as usize]);
            let landing = (rate * self.ceiling(cursor.class)).min(1.0);
            while cursor.left > 0 {
                cursor.left = cursor.left.saturating_sub(gap(landing, rng));
                let Some(rank) = cursor.left.checked_sub(1) else { break };
                cursor.left = rank;
                let (slot, key) = self.classes.member(cursor.class, rank);
                if uniform(rng) * landing <= rate * f64::from(key) {
                    return Some(slot);
                }
            }
            *cursor = Cursor::before(cursor.class.checked_sub(1)?);
        }
    }

    #[inline]
    fn last_class(&self) -> u32 {
        self.classes.lens().len() as u32 - 1
    }

    #[inline]
    fn ceiling(&self, class: u32) -> f64 {
        f64::from_bits(((1023 + self.ceiling_log - class as i32) as u64) << 52)
    }
}

/// A number in `(0, 1]`.
#[inline]
fn uniform<R: Rng>(rng: &mut R) -> f64 {
    ((rng.next_u64() >> 11) + 1) as f64 / (1u64 << 53) as f64
}

/// The failures before the first success, when each trial succeeds with `chance`.
#[inline]
fn gap<R: Rng>(chance: f64, rng: &mut R) -> u32 {
    // A tiny chance is lost in `1 - chance`, but then the logarithm is `-chance`.
    if chance >= 1.0 { 0 } else { (libm::log(uniform(rng)) / libm::log(1.0 - chance).min(-chance)) as u32 }
}
