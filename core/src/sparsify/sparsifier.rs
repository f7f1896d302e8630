//! What both sparsifiers offer: the sparsifier-maintainer of Definition 6.3.

use rand_core::Rng;

use super::bitwise::Bitwise;
use super::classes::Cursor;
use super::fixed::Fixed;
use super::sampled::Sampled;
use crate::base::ids::Edge;
pub(crate) use crate::base::pairs::Slot;

/// How far a draw has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Draw {
    pub(super) cursor: Cursor,
    /// The sampled sparsifier's second pass, once it has begun: its chance per unit of `w x`.
    pub(super) weight_rate: Option<f64>,
}

/// Follows a changing vector `x`, and draws from its support a subgraph of about `2^depth |x|` edges.
pub(crate) trait Sparsifier {
    /// Sets `x` to 0, in time independent of the number of edges.
    fn clear(&mut self);

    /// Sets one entry, and does no rebuilding. A slot must be set to 0 before it names another pair.
    fn set(&mut self, slot: Slot, edge: Edge, value: Fixed);

    /// From 0 to `LAST_LEVEL`. Every edge with `x >= 2^-depth` is drawn.
    fn set_depth(&mut self, depth: u32);

    /// Does the rebuilding that is due, taking its work out of `budget`, and says whether it finished.
    /// A `set` before it has finished makes it start again from the beginning.
    fn catch_up(&mut self, budget: &mut u64) -> bool;

    /// Begins a draw from a sparsifier that has caught up.
    fn start_draw(&self) -> Draw;

    /// The draw's next edge. A slot may come twice; a `set` during the draw may make it miss some.
    fn next_drawn<R: Rng>(&self, draw: &mut Draw, rng: &mut R) -> Option<Slot>;
}

/// Either sparsifier, chosen at run time.
pub(crate) enum AnySparsifier<'a> {
    Sampled(Sampled<'a>),
    Bitwise(Bitwise<'a>),
}

macro_rules! either {
    ($any:expr, $inner:ident => $call:expr) => {
        match $any {
            AnySparsifier::Sampled($inner) => $call,
            AnySparsifier::Bitwise($inner) => $call,
        }
    };
}

impl Sparsifier for AnySparsifier<'_> {
    fn clear(&mut self) {
        either!(self, inner => inner.clear());
    }

    #[inline]
    fn set(&mut self, slot: Slot, edge: Edge, value: Fixed) {
        either!(self, inner => inner.set(slot, edge, value));
    }

    fn set_depth(&mut self, depth: u32) {
        either!(self, inner => inner.set_depth(depth));
    }

    fn catch_up(&mut self, budget: &mut u64) -> bool {
        either!(self, inner => inner.catch_up(budget))
    }

    fn start_draw(&self) -> Draw {
        either!(self, inner => inner.start_draw())
    }

    #[inline]
    fn next_drawn<R: Rng>(&self, draw: &mut Draw, rng: &mut R) -> Option<Slot> {
        either!(self, inner => inner.next_drawn(draw, rng))
    }
}
