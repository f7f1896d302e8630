//! The innermost loop of pricing: by how much the edges of a long row outweigh the duals at their other ends.

use super::Vectors;
#[cfg(any(test, all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
use super::prefetch::LINE_WORDS;
use super::sift::Edges;

/// The greatest scaled gain less the `cover` of its target, over the whole lines of `edges`. It calls `before_line` with
/// the start of each. Without `vectors`, or with gains past 32 bits, it does nothing.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn greatest_lack(
    vectors: Vectors,
    edges: Edges,
    cover: impl Fn(usize) -> i64,
    before_line: impl Fn(usize),
) -> Option<i64> {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
    if vectors.0.is_some() && edges.high.is_empty() && edges.targets.len() >= LINE_WORDS {
        // SAFETY: the token proves AVX2.
        return Some(unsafe { greatest_lack_avx2(&edges, cover, before_line) });
    }
    let _ = (vectors, edges, cover, before_line);
    None
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
fn greatest_lack_avx2(edges: &Edges, cover: impl Fn(usize) -> i64, before_line: impl Fn(usize)) -> i64 {
    use core::arch::x86_64::*;

    let max = |a, b| _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(b, a));
    let (shift, mut most) = (_mm256_set1_epi64x(edges.shift.into()), [_mm256_set1_epi64x(i64::MIN); 4]);
    let lines = edges.targets.as_chunks::<LINE_WORDS>().0.iter().zip(edges.low.as_chunks::<LINE_WORDS>().0);
    for (line, (targets, gains)) in lines.enumerate() {
        before_line(LINE_WORDS * line);
        for (quarter, most) in most.iter_mut().enumerate() {
            let gain = |lane: usize| gains[4 * quarter + lane] as i32;
            let cover = |lane: usize| cover(targets[4 * quarter + lane] as usize);
            let gains = _mm256_cvtepu32_epi64(_mm_setr_epi32(gain(0), gain(1), gain(2), gain(3)));
            let covers = _mm256_setr_epi64x(cover(0), cover(1), cover(2), cover(3));
            *most = max(*most, _mm256_sub_epi64(_mm256_sllv_epi64(gains, shift), covers));
        }
    }
    let most = max(max(most[0], most[1]), max(most[2], most[3]));
    let most = max(most, _mm256_permute4x64_epi64::<0b0100_1110>(most));
    _mm256_extract_epi64::<0>(most).max(_mm256_extract_epi64::<1>(most))
}

#[test]
fn the_vector_path_equals_a_plain_loop_at_every_length() {
    use rand_core::{Rng, SeedableRng};
    use std::vec::Vec;

    let (mut rng, vectors) = (rand_xorshift::XorShiftRng::seed_from_u64(1), Vectors::detect());
    let mut has_vectors = None;
    for round in 0..if cfg!(miri) { 40 } else { 4000 } {
        let (len, shift) = (round % (5 * LINE_WORDS), round as u32 % 23);
        let (targets, low): (Vec<_>, Vec<_>) = (0..len as u32).rev().map(|v| (v, rng.next_u32())).unzip();
        let covers: Vec<_> = (0..len).map(|_| (rng.next_u64() >> (30 - shift)) as i64).collect();
        let edges = Edges { targets: &targets, low: &low, high: &[], shift, dual: 0 };
        let lacks =
            (0..len / LINE_WORDS * LINE_WORDS).map(|at| edges.scaled_gain(at) - covers[targets[at] as usize]);
        let found = greatest_lack(vectors, edges, |v| covers[v], |start| assert!(start + LINE_WORDS <= len));
        let has_vectors = len >= LINE_WORDS && *has_vectors.get_or_insert(found.is_some());
        assert_eq!(found, lacks.max().filter(|_| has_vectors), "{round}");
    }
}
