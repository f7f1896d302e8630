//! Fixed-point values from 0 to 1. The bit at level `i` is worth `2^-i`.

/// The level of the last bit. At this depth a sparsifier keeps the whole support.
pub(crate) const LAST_LEVEL: u32 = 60;

/// The bit at `level`, which is also that bit's worth in [`Fixed::raw`] units.
#[inline]
pub(crate) const fn unit(level: u32) -> u64 {
    1 << (LAST_LEVEL - level)
}

/// The bits at the levels after `level`.
#[inline]
pub(crate) const fn tail(bits: u64, level: u32) -> u64 {
    bits & (unit(level) - 1)
}

/// The level of the largest bit set in `bits`, which is not 0.
#[inline]
pub(crate) const fn leading_level(bits: u64) -> u32 {
    LAST_LEVEL - bits.ilog2()
}

/// The levels of the bits set in `bits`, smallest bit first.
#[inline]
pub(crate) fn levels_of(mut bits: u64) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let level = LAST_LEVEL.checked_sub(bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(level)
    })
}

/// One entry of a fractional matching.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fixed(u64);

impl Fixed {
    pub(crate) const ZERO: Self = Self(0);

    /// Rounds up, so that the support is kept. Values above 1 become 1; negative ones and NaN become 0.
    #[inline]
    pub(crate) fn ceil(value: f64) -> Self {
        let scaled = value.clamp(0.0, 1.0) * unit(0) as f64;
        let floor = scaled as i64;
        Self(floor as u64 + u64::from((floor as f64) < scaled))
    }

    /// The value times `2^LAST_LEVEL`.
    #[inline]
    pub(crate) const fn raw(self) -> u64 {
        self.0
    }

    #[inline]
    pub(crate) fn to_f64(self) -> f64 {
        self.0 as i64 as f64 / unit(0) as f64
    }
}
