//! How far the gap is to be closed.

/// A number in `[0, 1)` in 64-bit fixed point, rounded down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Share(u64);

impl Share {
    /// It works on the bits, so that a part without doubles links no arithmetic for them.
    pub(crate) const fn new(share: f64) -> Self {
        let (significand, exponent) =
            (share.to_bits() << 11 | 1 << 63, (share.to_bits() >> 52) as u32 & 0x7ff);
        Self(significand.unbounded_shr(1022u32.saturating_sub(exponent)))
    }

    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// This share of `whole`, rounded down.
    pub(crate) fn of(self, whole: u64) -> u64 {
        ((u128::from(whole) * u128::from(self.0)) >> 64) as u64
    }

    /// Whether `weight` falls short of `bound` by at most this share of it.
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

#[test]
fn a_share_is_its_double_rounded_down() {
    for share in [0.0, -0.0, 1e-320, 5e-20, 6e-20, 1e-9, 0.05, 0.5, 1.0_f64.next_down()] {
        assert_eq!(Share::new(share).0, (share * 2.0_f64.powi(64)) as u64, "{share}");
    }
}
