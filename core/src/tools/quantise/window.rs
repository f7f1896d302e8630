//! Laying a grid's window over a range of gains.

use super::grid::{Grid, MAX_PLACES, Ruler, Step};
use crate::base::objective::Objective;

/// Where weights will change, a decimal grid has room for this many times their range, and a binary one for this.
const DECIMAL_ROOM: u64 = 256;
const BINARY_ROOM: u64 = 4;

/// The least and the greatest of some gains.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Span {
    /// The span of `gains`, or of 0 if there are none.
    #[inline]
    pub(super) fn of(gains: impl Iterator<Item = f64>) -> Self {
        let (low, high) = gains.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), gain| {
            (if gain < low { gain } else { low }, if gain > high { gain } else { high })
        });
        if low <= high { Self { low, high } } else { Self { low: 0.0, high: 0.0 } }
    }
}

/// The `b` with `2^b <= x < 2^(b + 1)`, where `x` is the next `f64` above `size`.
pub(super) fn binade(size: f64) -> i32 {
    libm::ilogb(size.next_up())
}

/// The decimal step with the fewest places of which each gain is a multiple, if there is one.
pub(super) fn decimal_step(gains: impl Iterator<Item = f64>) -> Option<Ruler> {
    let (mut places, mut ruler) = (0, Ruler::new(Step::Decimal(0)));
    for gain in gains {
        while !ruler.measure(gain).1 {
            places = Some(places + 1).filter(|&places| places <= MAX_PLACES)?;
            ruler = Ruler::new(Step::Decimal(places));
        }
    }
    Some(ruler)
}

/// What a window is laid for.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) objective: Objective,
    pub(super) vertices: u32,
    /// Whether weights will change.
    pub(super) spare: bool,
    /// The span of all gains.
    pub(super) all: Span,
}

impl Layout {
    fn limit(&self) -> u64 {
        self.objective.max_weight(self.vertices)
    }

    /// What a window must hold in order to serve `span`.
    fn needed(&self, span: Span) -> Span {
        let from_zero = self.spare || self.objective == Objective::MaxWeight;
        if from_zero { Span { low: span.low.min(0.0), high: span.high.max(0.0) } } else { span }
    }

    /// The exponent of the finest binary step with which a window is `room` times as wide as `span`.
    pub(super) fn finest_exponent(&self, span: Span, room: u64) -> i32 {
        let Span { low, high } = self.needed(span);
        let room = if self.spare { room * BINARY_ROOM } else { room };
        // The last factor leaves steps for the rounding of both ends.
        let width = (high.next_up() - low) * room as f64 * 1.000_001;
        let by_width = binade(width) + 1 - self.limit().ilog2() as i32;
        by_width.max(binade(high.max(-low)) - 52)
    }

    /// A grid that holds `span`, with an exponent no less than [`Self::finest_exponent`].
    pub(super) fn binary(&self, span: Span, exponent: i32) -> Grid {
        self.lay(Ruler::new(Step::Binary(exponent as i16)), span, self.limit())
    }

    /// A grid that holds `gains` exactly, if there is one. They have this `span`.
    pub(super) fn decimal(&self, gains: impl Iterator<Item = f64>, span: Span) -> Option<Grid> {
        let ruler = decimal_step(gains)?;
        let Span { low, high } = self.needed(span);
        let ((low, true), (high, true)) = (ruler.measure(low), ruler.measure(high)) else { return None };
        let (width, limit) = (high.abs_diff(low).max(1), self.limit().min(ruler.exact_steps()));
        let max_steps = if span != self.all {
            limit
        } else if self.spare && width > 1 {
            width.saturating_mul(DECIMAL_ROOM).min(limit)
        } else {
            width
        };
        (width <= limit).then(|| self.lay(ruler, span, max_steps))
    }

    /// More than the pairs of any matching.
    pub(super) fn pair_limit(&self) -> u64 {
        u64::from(self.vertices / 2) + 2
    }

    /// Places the window so that a bound can count the edges outside it. Gains left out on one side put `span`
    /// at the other end. Gains left out on both put it so low that no matching adds up to the top, if that
    /// leaves the bottom far enough below. Otherwise it is in the middle.
    fn lay(&self, ruler: Ruler, span: Span, max_steps: u64) -> Grid {
        let steps = |span: Span| [span.low, span.high].map(|gain| i128::from(ruler.measure(gain).0));
        let ([low, high], [lowest, highest]) = (steps(self.needed(span)), steps(self.needed(self.all)));
        let width = i128::from(max_steps);
        let free = width - (high - low);
        let margin = if self.spare { (high - low).min(free / 2) } else { 0 };
        let middle = low - free / 2;
        let origin = if self.objective == Objective::MaxWeight {
            0
        } else if lowest < middle && highest > middle + width {
            let pairs = i128::from(self.pair_limit());
            if free / pairs > pairs * (high - low) { low - free / pairs } else { middle }
        } else if lowest < middle {
            middle.min(highest + margin - width)
        } else if highest > middle + width {
            middle.max(lowest - margin)
        } else {
            middle
        };
        Grid { objective: self.objective, vertices: self.vertices, ruler, origin: origin as i64, max_steps }
    }
}
