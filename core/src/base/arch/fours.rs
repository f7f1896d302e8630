//! Reading the edges of an outer vertex four at a time, with AVX2. Both scans build on it.

use core::arch::x86_64::*;

use super::sift::{Edges, IS_OUTER_BIT, Neighbour};

/// When four edges are tight, and the words with the flags of their other ends.
pub(super) struct Four {
    pub(super) times: __m256i,
    pub(super) bits: __m256i,
}

/// Folds the edges in fours, from the back. The last four are filled up with copies of the very last edge, and go to
/// `start` with the place of their first. There is at least one edge.
#[target_feature(enable = "avx2")]
#[inline]
pub(super) fn fold<const IS_WIDE: bool, B>(
    edges: &Edges,
    neighbour: impl Fn(u32) -> Neighbour,
    start: impl FnOnce(Four, usize) -> B,
    take: impl Fn(B, Four) -> B,
) -> B {
    let (dual, shift) = (_mm256_set1_epi64x(edges.dual), _mm256_set1_epi64x(edges.shift.into()));
    let widen = |[a, b, c, d]: [u32; 4]| {
        _mm256_cvtepu32_epi64(_mm_setr_epi32(a as i32, b as i32, c as i32, d as i32))
    };
    let load = |v| {
        let (dual, bits) = neighbour(v);
        _mm_set_epi64x(bits as i64, dual)
    };
    let four = |[a, b, c, d]: [u32; 4], low, high| {
        let (even, odd) = (_mm256_set_m128i(load(c), load(a)), _mm256_set_m128i(load(d), load(b)));
        let (duals, bits) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
        let gains = _mm256_or_si256(widen(low), _mm256_slli_epi64::<32>(widen(high)));
        let slacks = _mm256_add_epi64(_mm256_sub_epi64(dual, _mm256_sllv_epi64(gains, shift)), duals);
        let is_outer = _mm256_and_si256(_mm256_srli_epi64::<IS_OUTER_BIT>(bits), _mm256_set1_epi64x(1));
        Four { times: _mm256_srlv_epi64(slacks, is_outer), bits }
    };
    let len = edges.targets.len();
    let (targets, low, high) =
        (edges.targets, &edges.low[..len], &edges.high[..if IS_WIDE { len } else { 0 }]);
    let last = len.checked_sub(1).expect("there is an edge");
    let whole = last / 4;
    let tail = |words: &[u32]| [0, 1, 2, 3].map(|lane| words[last.min(4 * whole + lane)]);
    let mut folded =
        start(four(tail(targets), tail(low), if IS_WIDE { tail(high) } else { [0; 4] }), 4 * whole);
    let (targets, low) = (&targets.as_chunks().0[..whole], &low.as_chunks().0[..whole]);
    for index in (0..whole).rev() {
        folded = take(
            folded,
            four(targets[index], low[index], if IS_WIDE { high.as_chunks().0[index] } else { [0; 4] }),
        );
    }
    folded
}
