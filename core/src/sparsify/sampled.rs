//! The sampled degree sparsifier of Lemmas 6.15 and 6.21.
//!
//! A draw holds each edge with chance `min(1, 2^depth x)`. That alone misses a heavy edge of small value,
//! however much of `w.x` it carries. So a second sampler can add each edge with a chance proportional to
//! `w x`, scaled to about as many edges again.

use rand_core::Rng;

use super::fixed::{Fixed, LAST_LEVEL};
use super::sampler::SetSampler;
use super::sparsifier::{Draw, Slot, Sparsifier};
use crate::base::arena::Arena;
use crate::base::ids::Edge;

pub(crate) struct Sampled<'a> {
    by_value: SetSampler<'a>,
    by_weight: Option<SetSampler<'a>>,
    rate: f64,
}

impl<'a> Sampled<'a> {
    /// Samples by value alone, at depth 0, in 12 bytes a slot. No slot comes twice in a draw.
    pub(crate) fn carve(arena: &mut Arena<'a>, slots: u32) -> Self {
        // Values below 1 / slots add up to at most 1, so they need no classes of their own.
        let smallest_log = -(slots.max(1).ilog2() as i32) - 2;
        Self { by_value: SetSampler::carve(arena, slots, smallest_log, 0), by_weight: None, rate: 1.0 }
    }

    /// Starts to load what setting `slot` reads.
    #[cfg(feature = "entropy")]
    pub(crate) fn prefetch(&self, slot: Slot) {
        self.by_value.prefetch(slot);
    }

    /// Samples by value and by `w x`, in 24 bytes a slot.
    pub(crate) fn carve_weighted(arena: &mut Arena<'a>, slots: u32, max_weight: u64) -> Self {
        let largest_log = max_weight.max(1).ilog2() as i32 + 1;
        let by_weight = SetSampler::carve(arena, slots, -(LAST_LEVEL as i32), largest_log);
        Self { by_weight: Some(by_weight), ..Self::carve(arena, slots) }
    }
}

impl Sparsifier for Sampled<'_> {
    fn clear(&mut self) {
        self.by_value.clear();
        if let Some(by_weight) = &mut self.by_weight {
            by_weight.clear();
        }
    }

    #[inline]
    fn set(&mut self, slot: Slot, edge: Edge, value: Fixed) {
        let value = value.to_f64() as f32;
        self.by_value.set(slot, value);
        if let Some(by_weight) = &mut self.by_weight {
            by_weight.set(slot, value * edge.weight as f32);
        }
    }

    fn set_depth(&mut self, depth: u32) {
        self.rate = (1u64 << depth.min(LAST_LEVEL)) as f64;
    }

    fn catch_up(&mut self, _budget: &mut u64) -> bool {
        true
    }

    fn start_draw(&self) -> Draw {
        Draw { cursor: self.by_value.start(), weight_rate: None }
    }

    fn next_drawn<R: Rng>(&self, draw: &mut Draw, rng: &mut R) -> Option<Slot> {
        if draw.weight_rate.is_none() {
            if let Some(slot) = self.by_value.next(&mut draw.cursor, self.rate, rng) {
                return Some(slot);
            }
            let by_weight = self.by_weight.as_ref()?;
            let rate = self.rate * self.by_value.rough_total() / by_weight.rough_total();
            *draw = Draw { cursor: by_weight.start(), weight_rate: Some(rate) };
        }
        self.by_weight.as_ref()?.next(&mut draw.cursor, draw.weight_rate?, rng)
    }
}
