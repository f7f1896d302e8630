//! The innermost loop of the blossom search: picking the edges of interest from a piece of a row, without branches.

use super::Vectors;

/// The most edges in a piece.
pub(crate) const PIECE: usize = u64::BITS as usize;

/// Edges of an outer vertex.
#[derive(Clone, Copy)]
pub(crate) struct Edges<'a> {
    pub(crate) targets: &'a [u32],
    /// The halves of each edge's gain. `high` is empty where gains fit 32 bits.
    pub(crate) low: &'a [u32],
    pub(crate) high: &'a [u32],
    /// Gains are scaled by 2 to this power.
    pub(crate) shift: u32,
    /// The stored dual of the outer vertex, less the bonus.
    pub(crate) dual: i64,
}

impl Edges<'_> {
    #[inline(always)]
    pub(super) fn scaled_gain(&self, place: usize) -> i64 {
        let gain = u64::from(self.low[place]) | self.high.get(place).map_or(0, |&high| u64::from(high) << 32);
        (gain << (self.shift % 32)) as i64
    }
}

/// A piece of a row, and the times that matter.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) edges: Edges<'a>,
    pub(crate) ending_time: i64,
    pub(crate) cutoff: i64,
}

/// The masks have one bit for each edge of the piece. Edges to inner vertices count for nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sifted {
    /// The edges to a free vertex that are tight before the ending.
    pub(crate) free: u64,
    /// The edges that are tight before the cutoff.
    pub(crate) near: u64,
    /// The soonest time of the others.
    pub(crate) soonest_far: i64,
}

/// What is read of an edge's other end: its stored dual, and a word with these three bits.
pub(crate) type Neighbour = (i64, u64);
pub(super) const IS_FREE_BIT: i32 = 31;
pub(super) const IS_OUTER_BIT: i32 = 32;
const IS_INNER_BIT: i32 = 33;

/// An edge between two outer vertices closes twice as fast. Its slack can seem negative only inside a blossom, and the
/// logical shift makes that "never". The result is the same with or without `vectors`.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn sift(vectors: Vectors, piece: Piece, neighbour: impl Fn(u32) -> Neighbour) -> Sifted {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
    if vectors.0.is_some() && piece.edges.targets.len() >= 4 {
        // SAFETY: the token proves AVX2.
        return unsafe {
            if piece.edges.high.is_empty() {
                sift_avx2::<false>(&piece, neighbour)
            } else {
                sift_avx2::<true>(&piece, neighbour)
            }
        };
    }
    let _ = vectors;
    let (mut free, mut near, mut soonest_far) = (0, 0, i64::MAX);
    for (place, &v) in piece.edges.targets.iter().enumerate().rev() {
        let (dual, bits) = neighbour(v);
        let slack = piece.edges.dual - piece.edges.scaled_gain(place) + dual;
        let time = (slack as u64 >> (bits >> IS_OUTER_BIT & 1)) as i64;
        let time = core::hint::select_unpredictable(bits >> IS_INNER_BIT & 1 == 1, i64::MAX, time);
        free = 2 * free + (bits >> IS_FREE_BIT & u64::from(time < piece.ending_time));
        near = 2 * near + u64::from(time < piece.cutoff);
        soonest_far = soonest_far.min(core::hint::select_unpredictable(time < piece.cutoff, i64::MAX, time));
    }
    Sifted { free, near, soonest_far }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
fn sift_avx2<const IS_WIDE: bool>(piece: &Piece, neighbour: impl Fn(u32) -> Neighbour) -> Sifted {
    use core::arch::x86_64::*;

    use super::fours::{Four, fold};

    let all = |value| _mm256_set1_epi64x(value);
    let (ending_time, cutoff, never) = (all(piece.ending_time), all(piece.cutoff), all(i64::MAX));
    let signs = |lanes| _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as u64;
    let by_sign = |clear, set, signs| {
        let [clear, set, signs] =
            [_mm256_castsi256_pd(clear), _mm256_castsi256_pd(set), _mm256_castsi256_pd(signs)];
        _mm256_castpd_si256(_mm256_blendv_pd(clear, set, signs))
    };
    let take = |(free, near, far): (u64, u64, __m256i), Four { times, bits }| {
        let times = by_sign(times, never, _mm256_slli_epi64::<{ 63 - IS_INNER_BIT }>(bits));
        let is_free = _mm256_slli_epi64::<{ 63 - IS_FREE_BIT }>(bits);
        let is_near = _mm256_cmpgt_epi64(cutoff, times);
        (
            free << 4 | signs(_mm256_and_si256(is_free, _mm256_cmpgt_epi64(ending_time, times))),
            near << 4 | signs(is_near),
            by_sign(far, times, _mm256_andnot_si256(is_near, _mm256_cmpgt_epi64(far, times))),
        )
    };
    let (free, near, far) =
        fold::<IS_WIDE, _>(&piece.edges, neighbour, |four, _| take((0, 0, never), four), take);
    let other = _mm256_permute4x64_epi64::<0b0100_1110>(far);
    let far = by_sign(far, other, _mm256_cmpgt_epi64(far, other));
    let places = u64::MAX >> (PIECE - piece.edges.targets.len());
    let soonest_far = _mm256_extract_epi64::<0>(far).min(_mm256_extract_epi64::<1>(far));
    Sifted { free: free & places, near: near & places, soonest_far }
}

#[test]
fn the_vector_path_equals_the_scalar_one_at_every_length() {
    use rand_core::{Rng, SeedableRng};
    use std::vec::Vec;

    let (mut rng, vectors) = (rand_xorshift::XorShiftRng::seed_from_u64(1), Vectors::detect());
    for round in 0..40 * (PIECE as u32 + 1) {
        let (len, bits, shift) = (round % (PIECE as u32 + 1), round % 49, round % 4);
        let mut below = |bound: u64| (rng.next_u64() % bound) as i64;
        let gains: Vec<_> = (0..len).map(|_| below(16) << bits).collect();
        let low: Vec<_> = gains.iter().map(|&gain| gain as u32).collect();
        let high: Vec<_> = gains.iter().filter(|_| bits > 28).map(|&gain| (gain >> 32) as u32).collect();
        let unit = 1 << (bits + shift);
        let others: Vec<_> = (0..len).map(|_| (unit * (below(16) - 4), below(1 << 40) as u64)).collect();
        let targets: Vec<_> = (0..len).rev().collect();
        let [dual, ending_time, cutoff] = [(); 3].map(|()| unit * below(10));
        let piece = Piece {
            edges: Edges { targets: &targets, low: &low, high: &high, shift, dual },
            ending_time,
            cutoff,
        };
        let neighbour = |v: u32| others[v as usize];
        assert_eq!(sift(vectors, piece, neighbour), sift(Vectors::default(), piece, neighbour), "{round}");
    }
}
