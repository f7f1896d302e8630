//! The sparsifiers and `degree-split`, opened up for this project's tests, benchmarks and fuzz targets.
//!
//! Nothing here checks its input, and nothing here is part of the API.

use bumpalo::Bump;
use rand_core::SeedableRng;
use rand_xorshift::XorShiftRng;

use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::{Edge, Id};
use crate::sparsify::split::{DegreeSplit, Half};
use crate::sparsify::{AnySparsifier, Bitwise, Fixed, Sampled, Slot, Sparsifier};

/// The level of a value's last bit.
pub const LAST_LEVEL: u32 = crate::sparsify::LAST_LEVEL;

/// One sparsifier. Edges are named by slots below its capacity.
pub struct Probe<'a> {
    sparsifier: AnySparsifier<'a>,
    rng: XorShiftRng,
}

impl<'a> Probe<'a> {
    /// A sampled sparsifier, which also samples by weight if it is given the largest.
    pub fn sampled(
        bump: &'a Bump,
        slots: u32,
        max_weight: Option<u64>,
        seed: u64,
    ) -> Result<Self, ArenaError> {
        let arena = &mut Arena::over(bump, 0)?;
        let sampled = match max_weight {
            Some(max_weight) => Sampled::carve_weighted(arena, slots, max_weight),
            None => Sampled::carve(arena, slots),
        };
        Ok(Self { sparsifier: AnySparsifier::Sampled(sampled), rng: XorShiftRng::seed_from_u64(seed) })
    }

    /// A bit-by-bit sparsifier.
    pub fn bitwise(bump: &'a Bump, vertices: u32, slots: u32, epsilon: f64) -> Result<Self, ArenaError> {
        let bitwise = Bitwise::carve(&mut Arena::over(bump, 0)?, vertices, slots, epsilon);
        Ok(Self { sparsifier: AnySparsifier::Bitwise(bitwise), rng: XorShiftRng::seed_from_u64(0) })
    }

    /// Sets every entry to 0.
    pub fn clear(&mut self) {
        self.sparsifier.clear();
    }

    /// Sets one entry.
    pub fn set(&mut self, slot: usize, edge: Edge, value: f64) {
        self.sparsifier.set(Slot::at(slot), edge, Fixed::ceil(value));
    }

    /// Aims at about `2^depth |x|` edges.
    pub fn set_depth(&mut self, depth: u32) {
        self.sparsifier.set_depth(depth);
    }

    /// Does the rebuilding that is due, out of `budget`. True if it finished.
    pub fn catch_up(&mut self, budget: &mut u64) -> bool {
        self.sparsifier.catch_up(budget)
    }

    /// The slots of one draw.
    pub fn draw(&mut self) -> impl Iterator<Item = usize> {
        let mut draw = self.sparsifier.start_draw();
        core::iter::from_fn(move || self.sparsifier.next_drawn(&mut draw, &mut self.rng).map(Slot::index))
    }

    /// While this stays the same, so does [`Self::rounded`] for the slot at every level.
    pub fn state(&self, slot: usize) -> Option<[u64; 2]> {
        match &self.sparsifier {
            AnySparsifier::Bitwise(bitwise) => Some(bitwise.state(Slot::at(slot))),
            AnySparsifier::Sampled(_) => None,
        }
    }

    /// The slot's entry in `x^(level)` of Algorithm 4, times `2^LAST_LEVEL`. `None` for a sampled sparsifier.
    pub fn rounded(&self, slot: usize, level: u32) -> Option<u64> {
        match &self.sparsifier {
            AnySparsifier::Bitwise(bitwise) => Some(bitwise.rounded(Slot::at(slot), level)),
            AnySparsifier::Sampled(_) => None,
        }
    }
}

/// Splits `edges`, each marked if it is doubled, and tells `each` whether it is in either half, in order.
/// Returns the steps taken.
pub fn degree_split(
    bump: &Bump,
    vertices: u32,
    edges: &[(Edge, bool)],
    mut each: impl FnMut([bool; 2]),
) -> Result<u64, ArenaError> {
    let mut split = DegreeSplit::carve(&mut Arena::over(bump, 0)?, vertices, edges.len() as u32);
    for &(edge, doubled) in edges {
        split.add(edge, doubled);
    }
    let mut budget = u64::MAX;
    split.run(&mut budget);
    for item in 0..edges.len() {
        each([Half::First, Half::Second].map(|half| split.is_in(item, half)));
    }
    Ok(u64::MAX - budget)
}
