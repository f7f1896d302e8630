//! The weight of a matching and the bound on all matchings, in the caller's own numbers.
//!
//! Let the matcher prove that no matching has more than `U` steps, where under an objective that puts pairs first
//! only those with the most pairs, `k`, count. Rounding is upward, so without clamping no gain is above
//! `U + k * origin` steps. Clamped edges correct that. With `H` for `max_steps`:
//!
//! - An edge above the window has `H` steps, so a matching has at most `U / H` of them. The best so many each add
//!   their excess over the window.
//! - An edge below the window has none. If every other has at least `s`, a matching has at least `k - U / s` of
//!   them, and each loses at least what the best of them lacks to reach the window.
//!
//! So a penalty of 1e30 beside distances near 1 costs no precision, whether or not the optimum must pay it.

use super::grid::{Grid, Lie, Placed, signed};
use super::sum::Sum;
use crate::base::objective::Objective;

/// So many different gains above the window are told apart. Any more count as the best among them.
const DISTINCT_ABOVE: usize = 32;

/// Some edges, none with more gain than `best`.
#[derive(Clone, Copy, Debug)]
struct Group {
    best: f64,
    edges: u64,
}

impl Group {
    const EMPTY: Self = Self { best: f64::NEG_INFINITY, edges: 0 };

    fn add(&mut self, gain: f64) {
        *self = Self { best: self.best.max(gain), edges: self.edges + 1 };
    }

    fn remove(&mut self) {
        *self = if self.edges > 1 { Self { edges: self.edges - 1, ..*self } } else { Self::EMPTY };
    }
}

/// The accounts of a graph on a [`Grid`]. Tell it of each edge and each pair that comes or goes, by its weight.
///
/// Every call takes constant time.
#[derive(Clone, Debug)]
pub struct Ledger {
    pub(super) grid: Grid,
    /// The edges above the window by their gain, best first, and those for which there was no room.
    above: heapless::Vec<Group, DISTINCT_ABOVE>,
    more_above: Group,
    below: Group,
    /// No edge that is not below the window has fewer steps.
    least_steps: u64,
    /// The edges that a decimal grid does not hold exactly, or that a binary one clamps.
    pub(super) misfits: u64,
    pub(super) pairs: u32,
    /// Over the pairs that the grid holds exactly: their steps from 0, and those without their signs.
    exact_steps: i128,
    exact_size: i128,
    /// Over the other pairs: their gains, and what the negative ones lose.
    gains: Sum,
    losses: Sum,
}

impl Ledger {
    /// The accounts of the empty graph.
    pub fn new(grid: Grid) -> Self {
        Self {
            grid,
            above: heapless::Vec::new(),
            more_above: Group::EMPTY,
            below: Group::EMPTY,
            least_steps: grid.max_steps,
            misfits: 0,
            pairs: 0,
            exact_steps: 0,
            exact_size: 0,
            gains: Sum::ZERO,
            losses: Sum::ZERO,
        }
    }

    /// The grid.
    pub const fn grid(&self) -> &Grid {
        &self.grid
    }

    #[inline]
    fn is_misfit(&self, placed: Placed) -> bool {
        placed.is_clamped() || placed.lie == Lie::Rounded && self.grid.is_decimal()
    }

    /// Books a new edge, and returns its [place](Grid::place).
    #[inline]
    pub fn add_edge(&mut self, weight: f64) -> Placed {
        let placed = self.grid.place(weight);
        self.misfits += u64::from(self.is_misfit(placed));
        match placed.lie {
            Lie::Below => self.below.add(signed(self.grid.objective, weight)),
            Lie::Above => self.add_above(signed(self.grid.objective, weight)),
            Lie::Exact | Lie::Rounded => self.least_steps = self.least_steps.min(placed.steps),
        }
        placed
    }

    fn find_above(&self, gain: f64) -> Result<usize, usize> {
        self.above.binary_search_by(|group| gain.total_cmp(&group.best))
    }

    #[inline(never)]
    fn add_above(&mut self, gain: f64) {
        match self.find_above(gain) {
            Ok(at) => self.above[at].edges += 1,
            Err(at) if self.above.insert(at, Group { best: gain, edges: 1 }).is_ok() => {}
            Err(_) => self.more_above.add(gain),
        }
    }

    /// Strikes out an edge. One that the grid holds exactly needs no call.
    #[inline]
    pub fn remove_edge(&mut self, weight: f64) {
        if self.misfits == 0 {
            return;
        }
        let placed = self.grid.place(weight);
        self.misfits -= u64::from(self.is_misfit(placed));
        match placed.lie {
            Lie::Below => self.below.remove(),
            Lie::Above => match self.find_above(signed(self.grid.objective, weight)) {
                Ok(at) if self.above[at].edges > 1 => self.above[at].edges -= 1,
                Ok(at) => _ = self.above.remove(at),
                Err(_) => self.more_above.remove(),
            },
            Lie::Exact | Lie::Rounded => {}
        }
    }

    /// Books a new pair.
    #[inline]
    pub fn add_pair(&mut self, weight: f64) {
        self.pairs += 1;
        self.book(weight, 1);
    }

    /// Strikes out a pair that was booked.
    #[inline]
    pub fn remove_pair(&mut self, weight: f64) {
        self.pairs = self.pairs.saturating_sub(1);
        self.book(weight, -1);
    }

    #[inline]
    fn book(&mut self, weight: f64, times: i8) {
        let gain = signed(self.grid.objective, weight);
        if self.grid.is_decimal()
            && let (steps, true) = self.grid.ruler.measure(gain)
        {
            self.exact_steps += i128::from(steps * i64::from(times));
            self.exact_size += i128::from(steps.abs() * i64::from(times));
        } else {
            self.gains.add(gain * f64::from(times));
            if gain < 0.0 {
                self.losses.add(-gain * f64::from(times));
            }
        }
    }

    /// The number of pairs.
    pub const fn pair_count(&self) -> u32 {
        self.pairs
    }

    pub(super) fn gain(&self) -> f64 {
        self.grid.ruler.real(self.exact_steps as f64) + self.gains.value()
    }

    /// The sum over the pairs of their weights without their signs.
    pub(super) fn size(&self) -> f64 {
        self.grid.ruler.real(self.exact_size as f64) + self.gains.value() + 2.0 * self.losses.value()
    }

    /// The sum of the pairs' weights. It does not drift as pairs come and go.
    pub fn weight(&self) -> f64 {
        signed(self.grid.objective, self.gain())
    }

    /// The bound on the optimum for the matcher's bound on its steps: an upper one, or for costs a lower one.
    ///
    /// Under an objective that puts pairs first, the pairs booked must be as many as there can be.
    pub fn bound(&self, steps_bound: u64) -> f64 {
        signed(self.grid.objective, self.gain_bound(steps_bound))
    }

    pub(super) fn gain_bound(&self, steps_bound: u64) -> f64 {
        let Grid { objective, ruler, origin, max_steps, .. } = self.grid;
        let (origin, top) = (i128::from(origin), i128::from(origin) + i128::from(max_steps));
        let mut steps = i128::from(steps_bound) + i128::from(self.pairs) * origin;
        let mut clamped = None;
        // Puts the gain of so many edges in place of the steps that they count for.
        let mut correct = |edges: u64, gain: f64, counted: i128| {
            if edges > 0 {
                steps -= i128::from(edges) * counted;
                let term = (edges as f64 * gain.next_up()).next_up();
                clamped = Some(clamped.map_or(term, |sum: f64| (sum + term).next_up()));
            }
        };
        if self.misfits > 0 {
            let mut left = steps_bound / max_steps;
            let (better, worse) =
                self.above.split_at(self.find_above(self.more_above.best).unwrap_or_else(|at| at));
            for group in better.iter().chain([&self.more_above]).chain(worse) {
                correct(group.edges.min(left), group.best.max(ruler.real_at_least(top)), top);
                left -= group.edges.min(left);
            }
            if objective != Objective::MaxWeight
                && let Some(others) = steps_bound.checked_div(self.least_steps)
            {
                correct(
                    u64::from(self.pairs).saturating_sub(others).min(self.below.edges),
                    self.below.best,
                    origin,
                );
            }
        }
        let inside = ruler.real_at_least(steps);
        clamped.map_or(inside, |sum| (sum + inside).next_up()).max(self.gain())
    }

    /// Whether the gains above the window are too many to tell apart.
    pub(super) fn is_crowded(&self) -> bool {
        self.more_above.edges > 0
    }

    /// The number of edges above the window.
    pub(super) fn above_count(&self) -> u64 {
        self.above.iter().fold(self.more_above.edges, |sum, group| sum + group.edges)
    }
}
