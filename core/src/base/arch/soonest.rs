//! The innermost loop of a short search: picking the edges of a row that become tight first, without branches.

use core::hint::select_unpredictable as select;

use super::Vectors;
use super::sift::{Edges, IS_FREE_BIT, IS_OUTER_BIT, Neighbour};

/// A time and a place in the row are compared as one number, a *key*.
const PLACE_BITS: u32 = 8;
/// The most edges in one call.
pub(crate) const MOST_EDGES: usize = 1 << PLACE_BITS;
/// Weights must be under this, and slacks under 12 times this.
pub(crate) const WEIGHT_LIMIT: i64 = 1 << 51;
/// With this added, keys have the bits of positive, normal doubles, and so their order.
const BIAS: i64 = 1 << 60;
const NO_KEY: i64 = f64::MAX.to_bits() as i64;

/// When an edge is tight, and its place in the row. If there is no such edge, the time is later than any.
pub(crate) type Tight = (i64, usize);

/// The soonest edge, the next, and the soonest to a free vertex that has no flags. An edge to an outer vertex closes
/// twice as fast, and has no negative slack. The result is the same with or without `vectors`.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn soonest(vectors: Vectors, edges: Edges, neighbour: impl Fn(u32) -> Neighbour) -> [Tight; 3] {
    let keys = match vectors {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
        // SAFETY: the token proves AVX2.
        Vectors(Some(_)) if !edges.targets.is_empty() => unsafe {
            if edges.high.is_empty() {
                keys_avx2::<false>(&edges, neighbour)
            } else {
                keys_avx2::<true>(&edges, neighbour)
            }
        },
        _ => keys(&edges, neighbour),
    };
    keys.map(|key| ((key - BIAS) >> PLACE_BITS, key as usize % MOST_EDGES))
}

#[inline(never)]
fn keys(edges: &Edges, neighbour: impl Fn(u32) -> Neighbour) -> [i64; 3] {
    edges.targets.iter().enumerate().fold([NO_KEY; 3], |[first, second, free], (place, &v)| {
        let (dual, bits) = neighbour(v);
        let slack = edges.dual - edges.scaled_gain(place) + dual;
        let key = (slack >> (bits >> IS_OUTER_BIT & 1) << PLACE_BITS) + BIAS + place as i64;
        [first.min(key), second.min(first.max(key)), free.min(select(bits >> IS_FREE_BIT == 1, key, NO_KEY))]
    })
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
fn keys_avx2<const IS_WIDE: bool>(edges: &Edges, neighbour: impl Fn(u32) -> Neighbour) -> [i64; 3] {
    use core::arch::x86_64::*;

    use super::fours::{Four, fold};

    let all = |value| _mm256_set1_epi64x(value);
    let real = |lanes| _mm256_castsi256_pd(lanes);
    let none = real(all(NO_KEY));
    // The keys of four edges, and those of the ones to free vertices.
    let keys = |Four { times, bits }, places| {
        let keys = real(_mm256_add_epi64(_mm256_slli_epi64::<{ PLACE_BITS as i32 }>(times), places));
        let is_free = _mm256_cmpeq_epi64(_mm256_srli_epi64::<IS_FREE_BIT>(bits), all(1));
        (keys, _mm256_blendv_pd(none, keys, real(is_free)))
    };
    let start = |four, place: usize| {
        let places = _mm256_add_epi64(all(BIAS + place as i64), _mm256_setr_epi64x(0, 1, 2, 3));
        let (first, free) = keys(four, places);
        let is_copy = _mm256_cmpgt_epi64(places, all(BIAS + edges.targets.len() as i64 - 1));
        ([_mm256_blendv_pd(first, none, real(is_copy)), none, free], places)
    };
    let take = |([first, second, free], places): ([__m256d; 3], _), four| {
        let places = _mm256_sub_epi64(places, all(4));
        let (keys, free_keys) = keys(four, places);
        let second = _mm256_min_pd(second, _mm256_max_pd(first, keys));
        ([_mm256_min_pd(first, keys), second, _mm256_min_pd(free, free_keys)], places)
    };
    let ([first, second, free], _) = fold::<IS_WIDE, _>(edges, neighbour, start, take);
    let merge = |[first, second, free]: [__m256d; 3], [a, b, c]: [__m256d; 3]| {
        let second = _mm256_min_pd(_mm256_min_pd(second, b), _mm256_max_pd(first, a));
        [_mm256_min_pd(first, a), second, _mm256_min_pd(free, c)]
    };
    let (halves, pairs) =
        (|lanes| _mm256_permute4x64_pd::<0b0100_1110>(lanes), |lanes| _mm256_permute_pd::<0b0101>(lanes));
    let [first, second, free] = merge([first, second, free], [halves(first), halves(second), halves(free)]);
    let [first, second, free] = merge([first, second, free], [pairs(first), pairs(second), pairs(free)]);
    let key = |lanes| _mm256_cvtsd_f64(lanes).to_bits() as i64;
    [key(first), key(second), key(free)]
}

#[test]
fn both_paths_equal_a_sort_at_every_length() {
    use rand_core::{Rng, SeedableRng};
    use std::vec::Vec;

    let mut rng = rand_xorshift::XorShiftRng::seed_from_u64(1);
    for round in 0..if cfg!(miri) { 20 } else { 20 * (MOST_EDGES + 1) } {
        let (len, bits, shift) = (round % (MOST_EDGES + 1), round as u32 % 46, round as u32 % 4);
        let mut below = |bound: u64| rng.next_u64() % bound;
        let gains: Vec<_> = (0..len).map(|_| below(16) << bits).collect();
        let low: Vec<_> = gains.iter().map(|&gain| gain as u32).collect();
        let high: Vec<_> = gains.iter().filter(|_| bits > 28).map(|&gain| (gain >> 32) as u32).collect();
        let (unit, targets): (i64, Vec<_>) = (1 << (bits + shift), (0..len as u32).collect());
        let others: Vec<_> = (0..len)
            .map(|_| below(16) << IS_FREE_BIT)
            .map(|flags| (unit * if flags >> IS_OUTER_BIT & 1 == 1 { 16 } else { flags as i64 >> 29 }, flags))
            .collect();
        let edges = Edges { targets: &targets, low: &low, high: &high, shift, dual: unit * below(4) as i64 };
        let tight = |place: usize| {
            let (slack, flags) =
                (edges.dual + others[place].0 - (gains[place] << shift) as i64, others[place].1);
            (slack >> (flags >> IS_OUTER_BIT & 1), place)
        };
        let mut sorted: Vec<_> = (0..len).map(tight).collect();
        sorted.sort_unstable();
        let free = sorted.iter().find(|&&(_, place)| others[place].1 == 1 << IS_FREE_BIT);
        for vectors in [Vectors::detect(), Vectors::default()] {
            let found = soonest(vectors, edges, |v| others[v as usize]);
            let found = found.each_ref().map(|edge| (edge.0 < 12 * WEIGHT_LIMIT).then_some(edge));
            assert_eq!(found, [sorted.first(), sorted.get(1), free], "{round}");
        }
    }
}
