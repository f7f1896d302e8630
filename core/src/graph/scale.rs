//! From the caller's weights to the ones that the searches maximise.
//!
//! A weight becomes a *gain*: itself, or where lighter is better, what it saves on the heaviest. The objective's
//! bonus is added to that, and the sum is multiplied by a power of two, so that duals can be fractions.

use crate::base::arch::soonest::WEIGHT_LIMIT;
use crate::base::config::Config;

/// A weight or a dual in the searches' fixed-point unit.
pub(crate) type Scaled = i64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    bonus: Scaled,
    max_weight: u64,
    shift: u8,
    is_cost: bool,
}

impl Scale {
    /// Scaled weights stay under 2^58 where they can, so that a sum of 32 of them fits. With a bonus they reach
    /// 2^60, but then no dual passes the heaviest by more than the range of the gains.
    const WEIGHT_BITS: u32 = 58;
    const FINEST_SHIFT: u32 = 20;
    /// The scale goes down to this shift, if weights then stay under the limit of short searches. It lets the
    /// scaling search reach the default epsilon on weights of 1.
    const FINE_ENOUGH: u32 = 11;

    /// The finest scale for a configuration that has been checked.
    pub(crate) fn new(config: &Config) -> Self {
        let bonus = config.objective.bonus(config.vertices, config.max_weight);
        let bits = u64::BITS - (bonus + config.max_weight).leading_zeros();
        let room = if bits + Self::FINE_ENOUGH <= WEIGHT_LIMIT.ilog2() {
            WEIGHT_LIMIT.ilog2()
        } else {
            Self::WEIGHT_BITS
        };
        let shift = room.saturating_sub(bits).clamp(1, Self::FINEST_SHIFT) as u8;
        let is_cost = config.objective.is_cost();
        Self { bonus: (bonus << shift) as Scaled, max_weight: config.max_weight, shift, is_cost }
    }

    pub(crate) fn shift(self) -> u32 {
        // This tells the compiler that it is small, which halves a 64-bit shift on a 32-bit processor.
        u32::from(self.shift) % 32
    }

    /// The scaled bonus: 0 for the greatest weight, and positive for the other objectives.
    pub(crate) fn bonus(self) -> Scaled {
        self.bonus
    }

    /// Whether gains may need more than 32 bits.
    pub(crate) fn is_wide(self) -> bool {
        self.max_weight > u32::MAX.into()
    }

    /// The greatest gain, scaled.
    pub(crate) fn range(self) -> Scaled {
        (self.max_weight << self.shift()) as Scaled
    }

    /// The gain of a weight, and also the weight of a gain.
    pub(crate) fn gain(self, weight: u64) -> u64 {
        if self.is_cost { self.max_weight - weight } else { weight }
    }

    /// The weight of so many `pairs` whose gains add up to `gain`.
    pub(crate) fn total_weight(self, gain: u64, pairs: u32) -> u64 {
        if self.is_cost { self.max_weight * u64::from(pairs) - gain } else { gain }
    }

    /// The scaled weight of a gain.
    pub(crate) fn lift(self, gain: u64) -> Scaled {
        self.bonus + (gain << self.shift()) as Scaled
    }

    /// The inverse of [`Self::lift`].
    pub(crate) fn lower(self, scaled: Scaled) -> u64 {
        (scaled - self.bonus) as u64 >> self.shift()
    }

    /// The scaled weight for the caller's.
    pub(crate) fn up(self, weight: u64) -> Scaled {
        self.lift(self.gain(weight))
    }

    /// The inverse of [`Self::up`].
    pub(crate) fn down(self, scaled: Scaled) -> u64 {
        self.gain(self.lower(scaled))
    }
}
