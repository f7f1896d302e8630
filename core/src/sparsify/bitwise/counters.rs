//! The counters of Algorithm 4, weighted.
//!
//! The paper charges every update the largest weight. These hold the exact size and weight of each `E_i` and
//! `F_i`, which give how much weight `x^(i)` has lost and how many edges too many it has. A rebuild from level
//! `i` leaves every lower level no worse than level `i` in both. Nothing is rebuilt while the lowest level is
//! within its allowance. Allowances shrink from there to the deepest level in use, so each level must lose
//! its own share again before it forces a deeper rebuild.

use crate::sparsify::fixed::{LAST_LEVEL, levels_of, tail, unit};

const LEVELS: usize = LAST_LEVEL as usize + 1;

/// The share of `|x|` by which the lowest level may grow too large.
const SIZE_ALLOWANCE: f64 = 0.499;

/// The size and weight of a set of edges, or of a vector in fixed-point units.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    size: u128,
    weight: u128,
}

impl Tally {
    #[inline]
    pub(super) fn add(&mut self, weight: u64) {
        self.size += 1;
        self.weight += u128::from(weight);
    }

    #[inline]
    fn remove(&mut self, weight: u64) {
        self.size -= 1;
        self.weight -= u128::from(weight);
    }

    /// `self` plus `2^-level` on each edge of `set`. Only a vector far outside the polytope saturates.
    fn plus(self, set: Self, level: u32) -> Self {
        let worth = u128::from(unit(level));
        Self {
            size: self.size + set.size * worth,
            weight: self.weight.saturating_add(set.weight.saturating_mul(worth)),
        }
    }
}

pub(super) struct Counters {
    /// `E_i`, by level.
    bits: [Tally; LEVELS],
    /// Has the bit at level `i` if `E_i` has an edge.
    occupied: u64,
    /// `F_i` for the levels built, from the last level down. `F` of the last level is always empty.
    carried: heapless::Vec<Tally, LEVELS>,
    /// The share of `w.x` that the lowest level may lose.
    pub(super) weight_allowance: f64,
}

impl Counters {
    pub(super) fn new(weight_allowance: f64) -> Self {
        let carried = heapless::Vec::from_array([Tally::default()]);
        Self { bits: [Tally::default(); LEVELS], occupied: 0, carried, weight_allowance }
    }

    pub(super) fn clear(&mut self) {
        self.bits.fill(Tally::default());
        self.occupied = 0;
        self.forget_below(LAST_LEVEL);
    }

    #[inline]
    pub(super) fn add_bits(&mut self, bits: u64, weight: u64) {
        self.occupied |= bits;
        for level in levels_of(bits) {
            self.bits[level as usize].add(weight);
        }
    }

    #[inline]
    pub(super) fn remove_bits(&mut self, bits: u64, weight: u64) {
        for level in levels_of(bits) {
            let set = &mut self.bits[level as usize];
            set.remove(weight);
            if set.size == 0 {
                self.occupied -= unit(level);
            }
        }
    }

    #[inline]
    pub(super) fn drop_carried(&mut self, level: u32, weight: u64) {
        self.carried[(LAST_LEVEL - level) as usize].remove(weight);
    }

    /// The lowest level whose `F_i` has been built.
    #[inline]
    pub(super) fn lowest_built(&self) -> u32 {
        (LEVELS - self.carried.len()) as u32
    }

    pub(super) fn forget_below(&mut self, level: u32) {
        self.carried.truncate(LEVELS - level as usize);
    }

    /// Records `F_i` for the level below the lowest built, which is above 0.
    pub(super) fn push_level(&mut self, carried: Tally) {
        let pushed = self.carried.push(carried);
        debug_assert!(pushed.is_ok());
    }

    /// `|E_i| + |F_i|` at a built level.
    pub(super) fn edges_to_split(&self, level: u32) -> u64 {
        (self.bits[level as usize].size + self.carried[(LAST_LEVEL - level) as usize].size) as u64
    }

    /// The lowest built level, `depth` or above, that is within its allowances.
    pub(super) fn lowest_sound(&self, depth: u32) -> u32 {
        let whole = self.sum(self.occupied);
        let deepest = levels_of(self.occupied).next().unwrap_or(0).max(depth + 1);
        let is_sound = |&level: &u32| {
            let share = share(deepest.saturating_sub(level), deepest - depth);
            let cut_off = self.sum(tail(self.occupied, level));
            let carried = Tally::default().plus(self.carried[(LAST_LEVEL - level) as usize], level);
            let lost = cut_off.weight.saturating_sub(carried.weight);
            let surplus = carried.size.saturating_sub(cut_off.size + u128::from(unit(level)));
            lost as f64 <= share * self.weight_allowance * whole.weight as f64
                && surplus as f64 <= share * SIZE_ALLOWANCE * whole.size as f64
        };
        (depth.max(self.lowest_built())..LAST_LEVEL).find(is_sound).unwrap_or(LAST_LEVEL)
    }

    /// The part of `x` at these levels.
    fn sum(&self, levels: u64) -> Tally {
        levels_of(levels).fold(Tally::default(), |sum, level| sum.plus(self.bits[level as usize], level))
    }
}

/// The share of the allowances that a level gets, `steps` from the deepest in use; the lowest is `span` from it.
/// Half is dealt evenly. Half goes mostly to the deep levels, which cost the most to rebuild.
#[inline]
fn share(steps: u32, span: u32) -> f64 {
    let halving = |steps: u32| 1.0 - 1.0 / (1u64 << steps) as f64;
    (f64::from(steps) / f64::from(span) + halving(steps) / halving(span)) / 2.0
}
