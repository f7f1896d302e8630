//! The innermost loop of the blossom search: picking the edges of interest from a piece of a row, without branches.

/// The most edges in a piece.
pub(crate) const PIECE: usize = u32::BITS as usize;

/// A piece of the row of an outer vertex, and the times that matter.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) targets: &'a [u32],
    /// The halves of each edge's gain. `high` is empty where gains fit 32 bits.
    pub(crate) low: &'a [u32],
    pub(crate) high: &'a [u32],
    /// Gains are scaled by 2 to this power.
    pub(crate) shift: u32,
    /// The stored dual of the outer vertex, less the bonus.
    pub(crate) dual: i64,
    pub(crate) ending_time: i64,
    pub(crate) cutoff: i64,
}

/// The masks have one bit for each edge of the piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sifted {
    /// The edges to a free vertex that are tight before the ending.
    pub(crate) free: u32,
    /// The edges that are tight before the cutoff.
    pub(crate) near: u32,
    /// The soonest time of the others.
    pub(crate) soonest_far: i64,
}

/// What is read of an edge's other end: its stored dual, and a word with these two bits.
pub(crate) type Neighbour = (i64, u64);
const IS_FREE_BIT: u32 = 31;
const IS_OUTER_BIT: u32 = 32;

/// An edge between two outer vertices closes twice as fast. Its slack can seem negative only inside a blossom,
/// and the logical shift makes that "never".
#[inline(always)]
pub(crate) fn sift(piece: Piece, neighbour: impl Fn(u32) -> Neighbour) -> Sifted {
    let (mut free, mut near, mut soonest_far) = (0, 0, i64::MAX);
    for (place, (&v, &low)) in piece.targets.iter().zip(piece.low).enumerate().rev() {
        let gain = u64::from(low) | piece.high.get(place).map_or(0, |&high| u64::from(high) << 32);
        let (dual, bits) = neighbour(v);
        let slack = piece.dual - (gain << piece.shift) as i64 + dual;
        let time = (slack as u64 >> (bits >> IS_OUTER_BIT & 1)) as i64;
        free = 2 * free + ((bits as u32) >> IS_FREE_BIT & u32::from(time < piece.ending_time));
        near = 2 * near + u32::from(time < piece.cutoff);
        soonest_far = soonest_far.min(core::hint::select_unpredictable(time < piece.cutoff, i64::MAX, time));
    }
    Sifted { free, near, soonest_far }
}

/// Sifts the pieces of long rows, and asks for vector instructions when it meets the first.
#[derive(Default)]
pub(crate) struct LongSifter {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
    avx2: Option<Option<super::cpu::Avx2>>,
}

impl LongSifter {
    /// The same as [`sift`], bit for bit.
    #[inline]
    #[allow(unsafe_code)]
    pub(crate) fn sift(&mut self, piece: Piece, neighbour: impl Fn(u32) -> Neighbour) -> Sifted {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
        if self.avx2.get_or_insert_with(super::cpu::Avx2::detect).is_some() {
            // SAFETY: the token proves AVX2.
            return unsafe { sift_avx2(piece, neighbour) };
        }
        sift(piece, neighbour)
    }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
fn sift_avx2(piece: Piece, neighbour: impl Fn(u32) -> Neighbour) -> Sifted {
    use core::arch::x86_64::*;

    let ((targets, last_targets), (lows, last_lows), (highs, last_highs)) =
        (piece.targets.as_chunks::<4>(), piece.low.as_chunks::<4>(), piece.high.as_chunks::<4>());
    let Sifted { mut free, mut near, soonest_far } =
        sift(Piece { targets: last_targets, low: last_lows, high: last_highs, ..piece }, &neighbour);
    let [dual, ending_time, cutoff, mut far, one, shift] =
        [piece.dual, piece.ending_time, piece.cutoff, soonest_far, 1, piece.shift.into()]
            .map(|value| _mm256_set1_epi64x(value));
    let signs = |lanes| _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as u32;
    let widen = |&[a, b, c, d]: &[u32; 4]| {
        _mm256_cvtepu32_epi64(_mm_setr_epi32(a as i32, b as i32, c as i32, d as i32))
    };
    let load = |v| {
        let (dual, bits) = neighbour(v);
        _mm_set_epi64x(bits as i64, dual)
    };
    for (place, (&[a, b, c, d], low)) in targets.iter().zip(lows).enumerate().rev() {
        let (even, odd) = (_mm256_set_m128i(load(c), load(a)), _mm256_set_m128i(load(d), load(b)));
        let (duals, bits) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
        let mut gains = widen(low);
        if let Some(high) = highs.get(place) {
            gains = _mm256_or_si256(gains, _mm256_slli_epi64::<32>(widen(high)));
        }
        let slacks = _mm256_add_epi64(_mm256_sub_epi64(dual, _mm256_sllv_epi64(gains, shift)), duals);
        let is_outer = _mm256_and_si256(_mm256_srli_epi64::<{ IS_OUTER_BIT as i32 }>(bits), one);
        let times = _mm256_srlv_epi64(slacks, is_outer);
        let is_free = _mm256_slli_epi64::<{ 63 - IS_FREE_BIT as i32 }>(bits);
        let is_near = _mm256_cmpgt_epi64(cutoff, times);
        free = free << 4 | signs(_mm256_and_si256(is_free, _mm256_cmpgt_epi64(ending_time, times)));
        near = near << 4 | signs(is_near);
        far = _mm256_blendv_epi8(far, times, _mm256_andnot_si256(is_near, _mm256_cmpgt_epi64(far, times)));
    }
    let lanes = [
        _mm256_extract_epi64::<0>(far),
        _mm256_extract_epi64::<1>(far),
        _mm256_extract_epi64::<2>(far),
        _mm256_extract_epi64::<3>(far),
    ];
    Sifted { free, near, soonest_far: lanes.into_iter().fold(i64::MAX, i64::min) }
}

#[test]
fn the_vector_path_equals_the_scalar_one_at_every_length() {
    use rand_core::{Rng, SeedableRng};
    use std::vec::Vec;

    let mut rng = rand_xorshift::XorShiftRng::seed_from_u64(1);
    for round in 0..40 * (PIECE as u32 + 1) {
        let (len, bits, shift) = (round % (PIECE as u32 + 1), round % 50, round % 4);
        let mut below = |bound: u64| (rng.next_u64() % bound) as i64;
        let gains: Vec<_> = (0..len).map(|_| below(16) << bits).collect();
        let low: Vec<_> = gains.iter().map(|&gain| gain as u32).collect();
        let high: Vec<_> = gains.iter().filter(|_| bits > 28).map(|&gain| (gain >> 32) as u32).collect();
        let unit = 1 << (bits + shift);
        let others: Vec<_> = (0..len).map(|_| (unit * (below(16) - 4), below(1 << 40) as u64)).collect();
        let targets: Vec<_> = (0..len).rev().collect();
        let [dual, ending_time, cutoff] = [(); 3].map(|()| unit * below(10));
        let piece = Piece { targets: &targets, low: &low, high: &high, shift, dual, ending_time, cutoff };
        let neighbour = |v: u32| others[v as usize];
        assert_eq!(LongSifter::default().sift(piece, neighbour), sift(piece, neighbour), "{round}");
    }
}
