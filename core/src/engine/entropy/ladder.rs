//! What to do when the search on the sparsifier cannot reach the guarantee: check first, then escalate.
//!
//! Progress is measured in damage: the weight of the matched edges deleted, plus what insertions have added
//! to the bound. A draw or a rebuild that stalls before it has absorbed an eighth of the allowance has
//! failed. Each failed rebuild climbs one rung, and there are finitely many.

use super::tuning::{
    AIMS, COLDEST_MU, DEPTH, FINEST_EPSILON, MOST_HALVINGS, RELAX_AFTER, RUNGS, SHORTFALL, TYPICAL_LOG,
};
use crate::blossom::Share;
use crate::entropy::cooling::{Target, WARM_MU};
use crate::sparsify::Depth;

/// The work done and the damage taken so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) work: u64,
    pub(super) damage: u128,
}

impl Mark {
    fn work_per_damage(self, since: Self) -> f64 {
        (self.work - since.work) as f64 / (self.damage - since.damage) as f64
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Remedy {
    Redraw,
    Rebuild,
    /// A rebuild with the search's blossoms as the solver's odd sets.
    RebuildWithPlanes,
    WholeGraph,
}

#[derive(Clone, Copy)]
pub(super) struct Ladder {
    pub(super) epsilon: Share,
    epsilon_value: f64,
    pub(super) aims: [Share; AIMS.len()],
    pub(super) depth: Depth,
    mu: f64,
    /// Of `mu`, after failures.
    halvings: u32,
    failures: u32,
    successes: u32,
    /// The start of the last rebuild and of the last draw, each with the damage at its end.
    pub(super) rebuilt: Mark,
    pub(super) drawn: Mark,
}

impl Ladder {
    pub(super) fn new() -> Self {
        let zero = Share::new(0.0);
        Self {
            epsilon: zero,
            epsilon_value: 0.0,
            aims: [zero; AIMS.len()],
            depth: DEPTH,
            mu: WARM_MU,
            halvings: 0,
            failures: 0,
            successes: 0,
            rebuilt: Mark::default(),
            drawn: Mark::default(),
        }
    }

    #[inline]
    pub(super) fn set_epsilon(&mut self, epsilon: Share) {
        if epsilon != self.epsilon {
            let value = epsilon.of(u64::MAX) as f64 / u64::MAX as f64;
            (self.epsilon, self.epsilon_value) = (epsilon, value);
            self.aims = AIMS.map(|part| Share::new(part * value));
            self.mu = if value >= FINEST_EPSILON { WARM_MU.min(4.0 * value) } else { WARM_MU };
        }
    }

    pub(super) fn target(&self, gamma: f64) -> Target {
        let factor = f64::from(1 << self.halvings);
        let (mu, residual) =
            ((self.mu / factor).max(COLDEST_MU), self.epsilon_value.clamp(0.005, 0.1) / factor);
        Target { mu, gamma, residual, sweeps: (16 << self.halvings) + 1 }
    }

    /// Moves `mu` for the next rebuild, so that `w.x` falls short of the bound by its part of epsilon.
    pub(super) fn tune(&mut self, value: f64, bound: u64) {
        if self.epsilon_value >= FINEST_EPSILON && bound > 0 && self.halvings == 0 {
            let excess = (1.0 - value / bound as f64) / (SHORTFALL * self.epsilon_value);
            // The shortfall is about proportional to `1 / (1 / mu + ln(gamma / (w x)))`.
            let coldness = (1.0 / self.mu + TYPICAL_LOG) * excess.clamp(0.8, 2.0);
            self.mu = (1.0 / (coldness - TYPICAL_LOG).max(1.0 / WARM_MU))
                .max(WARM_MU.min(self.epsilon_value / 2.0));
        }
    }

    /// Whether what was built at `since` has absorbed enough damage to count as a success.
    #[inline]
    pub(super) fn has_served(&self, since: Mark, damage: u128, bound: u64) -> bool {
        damage - since.damage > u128::from(self.epsilon.of(bound) / 8)
    }

    /// Chooses the next step at a stall. `has_more` tells whether the candidates could give another sparsifier.
    pub(super) fn remedy(&mut self, now: Mark, bound: u64, has_more: bool) -> Remedy {
        if self.has_served(self.rebuilt, now.damage, bound) {
            // Draws get dearer as `x` ages. The average cost is least if `x` is renewed once they pass it.
            let draws_pay = self.has_served(self.drawn, now.damage, bound)
                && now.work_per_damage(self.drawn) <= now.work_per_damage(self.rebuilt);
            if has_more && draws_pay {
                return Remedy::Redraw;
            }
            self.relax();
            return Remedy::Rebuild;
        }
        self.successes = 0;
        if has_more && self.depth.deepen() {
            return Remedy::Redraw;
        }
        self.failures += 1;
        if self.failures == RUNGS || self.epsilon_value < FINEST_EPSILON {
            (self.failures, self.halvings) = (0, 0);
            return Remedy::WholeGraph;
        }
        if self.failures > 1 {
            self.halvings = MOST_HALVINGS.min(self.halvings + 1);
        }
        Remedy::RebuildWithPlanes
    }

    fn relax(&mut self) {
        (self.failures, self.successes) = (0, (self.successes + 1) % RELAX_AFTER);
        if self.successes == 0 {
            match self.halvings {
                0 => self.depth.relax(),
                _ => self.halvings -= 1,
            }
        }
    }
}
