//! Choosing a grid, and another when the answer on it is too loose.
//!
//! Every grid gives a true bound, so the choice decides only how tight that is. In order of preference:
//!
//! 1. A decimal grid that holds every weight exactly.
//! 2. If a few magnitudes stand far above the rest, a grid for the rest that clamps them.
//! 3. The finest binary grid that clamps nothing.
//!
//! If clamping makes an answer loose, the next grid clamps less. If rounding does, the next is finer, and laid
//! around the weights that the answer uses. Should its clamping then do harm, even with the widest window
//! that is fine enough, the grid before it is final.

use super::grid::{Grid, Lie, Step, signed};
use super::ledger::Ledger;
use super::window::{Layout, Span, binade, decimal_step};
use crate::base::objective::Objective;

/// Rounding may take this share of epsilon.
const ROUNDING_SHARE: f64 = 1.0 / 64.0;
/// The gap, as a share of the answer's size, that passes for exact under [`Objective::MaxWeight`].
const EXACT_WEIGHT_GAP: f64 = 1e-10;
/// The same under the objectives that put pairs first, which have fewer steps to spend.
const EXACT_PAIRS_GAP: f64 = 0.99e-9;
/// Rounding adds fewer steps than this to a gain: one, and a unit in the last place of up to two.
const ROUNDING_STEPS: f64 = 3.0;
/// Magnitudes stand far above the rest if there is a jump of this many binades below them.
const JUMP_BINADES: usize = 16;
/// They are few if they lie in at most this many binades.
const OUTLYING_BINADES: usize = 8;
/// Below this many pairs, a grid has the steps to count outliers on both sides.
const FEW_PAIRS: u64 = 256;
/// A finer step is up to 2 to this power finer than the answer needs, so that it lasts as the graph changes.
const SPARE_BITS: i32 = 10;
/// Where no grid is fine enough, the search starts again once the answer has shrunk by this factor.
const RETRY_FACTOR: f64 = 4.0;

/// The search for a [`Grid`] on which the matcher's answer is close to its bound in the caller's numbers.
///
/// Close is within epsilon or `1e-10` of the bound under [`Objective::MaxWeight`]. Under the others it is within
/// `1e-9` of the answer's *size*, the sum of its weights without their signs. The search always ends. It can
/// end further off, as the bound then shows, if on tens of thousands of vertices a few pairs carry most of the
/// size, or if many different weights dwarf the answer and would improve it but cannot be used.
#[derive(Clone, Copy, Debug)]
pub struct Fitter {
    objective: Objective,
    epsilon: f64,
    spare: bool,
    clamps: bool,
    /// The last fresh grid holds the gains that are nearer to 0 than this.
    reach: f64,
    /// If the grid in use was made finer: one with a wider window that is just fine enough.
    wider: Option<Grid>,
    /// And the grid before, with the size of the answer on it.
    coarser: Option<(Grid, f64)>,
    /// No grid is fine enough for answers of about this size.
    hopeless_size: f64,
    /// Whether the graph has changed since the last grid was chosen.
    changed: bool,
}

impl Fitter {
    /// A search for weights that will not change. Only [`Objective::MaxWeight`] uses `epsilon`.
    pub const fn new(objective: Objective, epsilon: f64) -> Self {
        Self {
            objective,
            epsilon,
            spare: false,
            clamps: true,
            reach: 0.0,
            wider: None,
            coarser: None,
            hopeless_size: f64::INFINITY,
            changed: false,
        }
    }

    /// Sets whether grids leave room for weights beyond those that they are fitted to.
    #[must_use]
    pub const fn with_room(self, spare: bool) -> Self {
        Self { spare, ..self }
    }

    /// Sets whether [`Self::fit`] may clamp outlying weights, as it does by default.
    #[must_use]
    pub const fn with_clamping(self, clamps: bool) -> Self {
        Self { clamps, ..self }
    }

    /// Changes epsilon.
    pub const fn set_epsilon(&mut self, epsilon: f64) {
        self.epsilon = epsilon;
    }

    /// Notes that an edge has come, gone or changed.
    #[inline]
    pub const fn note_update(&mut self) {
        self.changed = true;
    }

    /// The gap that rounding may cause, as a share of the answer's size.
    #[inline]
    fn rounding_gap(&self) -> f64 {
        match self.objective {
            Objective::MaxWeight => (self.epsilon * ROUNDING_SHARE).max(EXACT_WEIGHT_GAP),
            _ => EXACT_PAIRS_GAP,
        }
    }

    /// The epsilon for the matcher: the caller's, less what rounding may take.
    pub fn matcher_epsilon(&self, grid: &Grid) -> f64 {
        if self.objective != Objective::MaxWeight {
            0.0
        } else if grid.is_decimal() {
            self.epsilon
        } else {
            // On a fresh grid the heaviest weight has over a sixteenth of the steps.
            let fresh_gap = 8.0 * ROUNDING_STEPS * f64::from(grid.vertices) / grid.max_steps as f64;
            (self.epsilon - self.rounding_gap().max(fresh_gap)).max(0.0)
        }
    }

    /// A lower epsilon, if there are edges above the window that the matcher may leave out at its own.
    ///
    /// Going there for a moment is far cheaper than another grid, and often enough.
    pub fn insisting_epsilon(&self, ledger: &Ledger) -> Option<f64> {
        let above = ledger.above_count();
        let epsilon = 0.25 / (above + 1) as f64;
        (above > 0 && epsilon < self.matcher_epsilon(&ledger.grid)).then_some(epsilon)
    }

    /// Whether a weight that `grid` cannot hold exactly is a short decimal, which a fresh grid could.
    pub fn prefers_fresh(&self, grid: &Grid, weight: f64) -> bool {
        grid.is_decimal()
            && decimal_step([weight].into_iter()).is_some_and(|own| {
                let steps = [own, grid.ruler].map(|ruler| ruler.measure(weight.abs()).0.unsigned_abs());
                steps[0].max(steps[1]) <= self.objective.max_weight(grid.vertices).min(own.exact_steps()) / 4
            })
    }

    /// Starts the search: a fresh grid for these `weights`, which are as [`Grid::place`] wants them.
    pub fn fit(&mut self, vertices: u32, weights: impl Iterator<Item = f64> + Clone) -> Grid {
        (self.reach, self.hopeless_size) = (0.0, f64::INFINITY);
        self.widen(vertices, weights)
    }

    /// A fresh grid that reaches further than the last.
    fn widen(&mut self, vertices: u32, weights: impl Iterator<Item = f64> + Clone) -> Grid {
        let objective = self.objective;
        let gains = weights.map(move |weight| signed(objective, weight));
        let mut occupied = [false; 2048];
        let all =
            Span::of(gains.clone().inspect(|gain| occupied[(gain.to_bits() >> 52) as usize & 0x7ff] = true));
        let layout = Layout { objective, vertices, spare: self.spare, all };
        let passed = core::mem::replace(&mut self.reach, f64::INFINITY);
        (self.wider, self.coarser, self.changed) = (None, None, false);
        if let Some(exact) = layout.decimal(gains.clone(), all) {
            return exact;
        }
        let coarsest = layout.finest_exponent(all, 1);
        let binades = (1..occupied.len()).rev().filter(|&binade| occupied[binade]);
        let jumps = binades.clone().zip(binades.skip(1)).take(OUTLYING_BINADES);
        let reaches = jumps
            .filter(|(over, under)| over - under >= JUMP_BINADES)
            .map(|(_, under)| f64::from_bits((under as u64 + 1) << 52));
        if let Some(reach) = reaches.filter(|&reach| self.clamps && reach > passed).last() {
            let rest = Span::of(gains.clone().filter(|gain| gain.abs() < reach));
            // One clamped edge then outweighs any choice among the rest, and one above any number below.
            let (pairs, both_sides) = (layout.pair_limit(), all.low < rest.low && rest.high < all.high);
            let room = if both_sides && pairs < FEW_PAIRS { 2 * pairs * pairs } else { pairs };
            let exponent = layout.finest_exponent(rest, room);
            if exponent < coarsest {
                self.reach = reach;
                return exact_if_possible(&layout, layout.binary(rest, exponent), gains);
            }
        }
        layout.binary(all, coarsest)
    }

    /// Whether to keep the ledger's grid, on which the matcher has `found` this weight and upper bound, in steps.
    ///
    /// It takes constant time. The matcher must be within [`Self::matcher_epsilon`].
    #[inline]
    pub fn accepts(&self, ledger: &Ledger, found: (u64, u64)) -> bool {
        let pairs = f64::from(ledger.pairs);
        let steps = || (found.0 as f64 + pairs * ledger.grid.origin as f64).abs();
        let plainly = ledger.misfits == 0
            && (ledger.grid.is_decimal() || 2.0 * ROUNDING_STEPS * pairs <= self.rounding_gap() * steps());
        plainly || self.fault(ledger, found).is_none()
    }

    #[inline(never)]
    fn fault(&self, ledger: &Ledger, (weight, bound): (u64, u64)) -> Option<Fault> {
        let (gain, gain_bound, size) = (ledger.gain(), ledger.gain_bound(bound), ledger.size());
        let close = match self.objective {
            Objective::MaxWeight => gain >= (1.0 - self.epsilon.max(EXACT_WEIGHT_GAP)) * gain_bound,
            _ => gain_bound - gain <= EXACT_PAIRS_GAP * size,
        };
        let explained = bound.saturating_sub(weight) as f64 + ROUNDING_STEPS * f64::from(ledger.pairs + 1);
        if ledger.is_crowded() {
            Some(Fault::Clamping)
        } else if close {
            None
        } else if ledger.misfits > 0
            && (ledger.grid.is_decimal() || gain_bound - gain > ledger.grid.ruler.real(explained))
        {
            Some(Fault::Clamping)
        } else {
            (!ledger.grid.is_decimal() && size < self.hopeless_size / RETRY_FACTOR).then_some(Fault::Rounding)
        }
    }

    /// The grid to solve on next, or `None` to keep the ledger's.
    ///
    /// `found` is as for [`Self::accepts`]. `weights` are those of all edges, and `used` those of the pairs.
    pub fn refit(
        &mut self,
        ledger: &Ledger,
        found: (u64, u64),
        weights: impl Iterator<Item = f64> + Clone,
        used: impl Iterator<Item = f64>,
    ) -> Option<Grid> {
        let grid = ledger.grid;
        if let Fault::Rounding = self.fault(ledger, found)? {
            return self.refine(ledger, weights, used);
        }
        if self.changed {
            let fresh = self.fit(grid.vertices, weights.clone());
            if fresh != grid {
                return Some(fresh);
            }
        }
        Some(self.wider.take().unwrap_or_else(|| match self.coarser.take() {
            Some((coarser, size)) => {
                self.hopeless_size = size;
                coarser
            }
            None => self.widen(grid.vertices, weights),
        }))
    }

    /// A finer grid around the weights `used`, if there is one.
    fn refine(
        &mut self,
        ledger: &Ledger,
        weights: impl Iterator<Item = f64> + Clone,
        used: impl Iterator<Item = f64>,
    ) -> Option<Grid> {
        let Grid { objective, vertices, .. } = ledger.grid;
        let gain = move |weight| signed(objective, weight);
        let (gains, mut used, size) = (weights.map(gain), Span::of(used.map(gain)), ledger.size());
        let layout = Layout { objective, vertices, spare: self.spare, all: Span::of(gains.clone()) };
        // Rounding may have hidden a better answer, but none that is better by more than this.
        let hidden = ledger.grid.ruler.real(ROUNDING_STEPS * f64::from(ledger.pairs));
        used.high = layout.all.high.min(used.high + hidden);
        // The step lies between the finest that holds the answer, and the coarsest that is close enough.
        let finest = layout.finest_exponent(used, 2);
        let choice = (binade(self.rounding_gap() * size / f64::from(ledger.pairs.max(1))) - finest).max(0);
        let exponent = finest + (choice / 2).max(choice - SPARE_BITS);
        let is_finer =
            |exponent| matches!(ledger.grid.step(), Step::Binary(now) if exponent < i32::from(now));
        if is_finer(exponent) {
            let widest = finest + choice - 1;
            self.wider = (widest > exponent && is_finer(widest)).then(|| layout.binary(used, widest));
            (self.coarser, self.changed) = (Some((ledger.grid, size)), false);
            Some(exact_if_possible(&layout, layout.binary(used, exponent), gains))
        } else {
            self.hopeless_size = size;
            None
        }
    }
}

/// Why an answer is too loose.
enum Fault {
    Clamping,
    Rounding,
}

/// A decimal grid for the gains that `binary` does not clamp, or else `binary`.
fn exact_if_possible(layout: &Layout, binary: Grid, gains: impl Iterator<Item = f64> + Clone) -> Grid {
    let inside = gains.filter(|&gain| binary.place(signed(layout.objective, gain)).lie == Lie::Rounded);
    layout.decimal(inside.clone(), Span::of(inside)).unwrap_or(binary)
}
