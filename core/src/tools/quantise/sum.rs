//! A running sum of `f64` terms that does not drift, whatever comes and goes.

/// A limb takes the terms of this many exponents.
const LIMB_BITS: u32 = 32;
const LIMBS: usize = 2048 / LIMB_BITS as usize;
/// Bits below each limb's last place, which keep what lower limbs carry in. A limb then has room for 2^27 terms:
/// 53 bits of mantissa, a shift of up to 31, and these make 99.
const GUARD_BITS: u32 = 15;

/// Each term is added, as an integer, to the limb of its exponent. So taking it out again leaves no trace.
#[derive(Clone, Debug)]
pub(super) struct Sum {
    limbs: [i128; LIMBS],
    /// A bit for each limb that is not 0.
    used: u64,
}

impl Sum {
    pub(super) const ZERO: Self = Self { limbs: [0; LIMBS], used: 0 };

    #[inline]
    pub(super) fn add(&mut self, term: f64) {
        let bits = term.to_bits();
        let exponent = (bits >> 52) as u32 & 0x7ff;
        let mantissa = bits & ((1 << 52) - 1) | u64::from(exponent > 0) << 52;
        let (limb, shift) = (exponent.max(1) / LIMB_BITS, exponent.max(1) % LIMB_BITS);
        let size = i128::from(mantissa) << (shift + GUARD_BITS);
        let total = &mut self.limbs[limb as usize];
        *total = total.wrapping_add(if term < 0.0 { -size } else { size });
        self.used = self.used & !(1 << limb) | u64::from(*total != 0) << limb;
    }

    /// The sum, to within a unit in the last place of its largest term.
    pub(super) fn value(&self) -> f64 {
        let (mut total, mut place, mut left) = (0_i128, 0, self.used);
        while left != 0 {
            let limb = left.trailing_zeros();
            let carried = total >> ((limb - place) * LIMB_BITS).min(127);
            (total, place, left) = (self.limbs[limb as usize].wrapping_add(carried), limb, left & (left - 1));
        }
        // The last place of a mantissa is 2^(exponent - 1075).
        libm::scalbn(total as f64, (place * LIMB_BITS) as i32 - GUARD_BITS as i32 - 1075)
    }
}
