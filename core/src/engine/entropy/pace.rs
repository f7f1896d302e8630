//! When to renew the bound, and whether by a rebuild or by pricing. A *cycle* runs from one renewal to the next.

use super::tuning::*;
use crate::graph::Graph;

/// Times are readings of the cost so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// The start and the end of the last renewal.
    began: u64,
    ended: u64,
    /// The time before which there is no rebuild.
    rests_until: u64,
    /// The partial passes that come before the next whole one.
    partial_passes: u32,
    /// Whether the last draw ran out of candidates.
    pub(super) is_starved: bool,
    /// The renewals since the guarantee last held.
    pub(super) renewals: u32,
}

impl Pace {
    pub(super) fn begin_renewal(&mut self, now: u64) {
        (self.began, self.renewals) = (now, self.renewals + 1);
    }

    pub(super) fn end_renewal(&mut self, now: u64, was_rebuild: bool) {
        self.ended = now;
        if was_rebuild {
            self.rests_until = now + REBUILD_REST * (now - self.began);
        }
    }

    /// Whether the cycle has cost enough, beside its renewal, to end before the search stalls.
    pub(super) fn may_end_early(&self, now: u64) -> bool {
        (now - self.ended) as f32 > (self.ended - self.began) as f32 * EARLY_END
    }

    /// Notes by how much a whole pass has lowered the bound. If that is little, it was needed only for its edges.
    pub(super) fn note_priced(&mut self, fall: u64, allowance: u64) {
        self.partial_passes = (allowance / WORTHWHILE_FALL / (fall + 1)).min(MOST_PARTIAL_PASSES) as u32;
    }

    /// Whether the next pass is a partial one. It is not while an update waits for the guarantee.
    pub(super) fn takes_partial_pass(&mut self, graph: &Graph) -> bool {
        let is_dense =
            u64::from(graph.edge_count()) > PARTIAL_EDGES_PER_VERTEX * u64::from(graph.vertex_count());
        let takes = HAS_LARGE_GRAPHS && is_dense && self.partial_passes > 0 && self.renewals == 0;
        self.partial_passes -= u32::from(takes);
        takes
    }

    /// Whether a rebuild that is due is worth making. Pricing gives as good a bound for a fifth of the work, so a
    /// rebuild is made for its candidates.
    pub(super) fn allows_rebuild(&self) -> bool {
        self.is_starved && self.ended > self.rests_until
    }
}
