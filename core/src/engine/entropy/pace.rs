//! When to renew the bound, and whether by a rebuild or by pricing. A *cycle* runs from one renewal to the next.

use super::tuning::*;

/// Times are readings of the cost so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// The start and the end of the last renewal, and whether it was a rebuild.
    began: u64,
    ended: u64,
    rebuilt: bool,
    /// Until then, a rebuild that is due is put off.
    rebuild_after: u64,
    /// The rebuilds in a row whose cycles were too short to pay.
    failures: usize,
    /// The cycles since the last that began by pricing.
    unpriced: u32,
    /// The damage that the latest cycles begun by pricing have taken, as a share of the allowance.
    priced_length: f32,
    /// The weight of the matched edges deleted in this cycle, plus what insertions have added to the bound.
    damage: u64,
    /// The renewals since the guarantee last held.
    pub(super) renewals: u32,
}

impl Pace {
    #[inline]
    pub(super) fn note_damage(&mut self, weight: u64) {
        self.damage = self.damage.saturating_add(weight);
    }

    pub(super) fn begin_renewal(&mut self, now: u64, rebuilds: bool) {
        (self.began, self.rebuilt, self.damage, self.renewals) = (now, rebuilds, 0, self.renewals + 1);
    }

    pub(super) fn end_renewal(&mut self, now: u64) {
        self.ended = now;
    }

    /// Whether the cycle has cost enough, beside its renewal, to end before the search stalls.
    #[inline]
    pub(super) fn may_end_early(&self, now: u64) -> bool {
        (now - self.ended) as f32 > (self.ended - self.began) as f32 * EARLY_END
    }

    /// At the end of a cycle: whether a rebuild that is due is worth making. It costs several pricing passes, so
    /// it waits longer if the last one's cycle was not clearly longer than theirs.
    pub(super) fn allows_rebuild(&mut self, now: u64, allowance: u64) -> bool {
        let length = self.damage as f32 / (allowance + 1) as f32;
        if self.rebuilt {
            let has_paid = length > SHORTEST_CYCLE.max(REBUILD_LEAD * self.priced_length);
            self.failures = if has_paid { 0 } else { (self.failures + 1).min(REBUILD_WAITS.len() - 1) };
            self.rebuild_after =
                self.ended + ((self.ended - self.began) as f32 * REBUILD_WAITS[self.failures]) as u64;
        } else {
            self.priced_length = self.priced_length.midpoint(length);
        }
        self.unpriced = if self.rebuilt { self.unpriced + 1 } else { 0 };
        now >= self.rebuild_after && self.unpriced + 1 < PRICING_PERIOD
    }
}
