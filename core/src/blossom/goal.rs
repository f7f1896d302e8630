//! How far the gap is to be closed.

/// A number in `[0, 1)` in 64-bit fixed point, rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Share(u64);

impl Share {
    pub(crate) fn new(share: f64) -> Self {
        const ONE: f64 = (1u128 << 64) as f64;
        Self((share * ONE) as u64)
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// This share of `whole`, rounded down.
    #[inline]
    pub(crate) fn of(self, whole: u64) -> u64 {
        ((u128::from(whole) * u128::from(self.0)) >> 64) as u64
    }

    /// Whether `weight` falls short of `bound` by at most this share of it.
    #[inline]
    pub(crate) fn allows(self, weight: u64, bound: u64) -> bool {
        bound.saturating_sub(weight) <= self.of(bound)
    }
}

/// When `repair` is done.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// It is done when the gap is at most this share of the search's own bound.
    pub(crate) epsilon: Share,
    /// It is also done when the matching weighs this much.
    pub(crate) enough_weight: u64,
}

impl Goal {
    pub(crate) fn within(epsilon: Share) -> Self {
        Self { epsilon, enough_weight: u64::MAX }
    }
}
