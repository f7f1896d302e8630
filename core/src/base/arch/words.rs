//! Comparing 16 words at a time, without a branch for each.

use super::Vectors;
use super::prefetch::HAS_CACHE;

/// How many words one call compares.
pub(crate) const LANES: usize = 16;

/// How far past its last word [`position`] may read.
pub(crate) const OVERREAD: usize = if cfg!(target_arch = "x86_64") { 4 * LANES } else { LANES };

/// The place of `wanted` among the first `len` of `words`, which has [`OVERREAD`] more.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn position(vectors: Vectors, words: &[u32], len: usize, wanted: u32) -> Option<usize> {
    if !HAS_CACHE {
        return words[..len].iter().position(|&word| word == wanted);
    }
    let place = match words.first_chunk() {
        Some(first) if len <= LANES => (mask_equal(first, wanted) | 1 << LANES).trailing_zeros() as usize,
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
        // SAFETY: the token proves AVX2.
        _ if vectors.0.is_some() => unsafe { first_avx2(words, len, wanted) },
        _ => first(words, len, wanted),
    };
    let _ = vectors;
    (place < len).then_some(place)
}

/// The first place of `wanted`, or any number from `len` on.
#[inline(never)]
fn first(words: &[u32], len: usize, wanted: u32) -> usize {
    let masks = words.as_chunks().0.iter().take(len.div_ceil(LANES)).map(|chunk| mask_equal(chunk, wanted));
    masks
        .enumerate()
        .find(|&(_, mask)| mask != 0)
        .map_or(len, |(chunk, mask)| chunk * LANES + mask.trailing_zeros() as usize)
}

/// As [`first`], with one branch for 64 words.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
#[allow(unsafe_code)]
fn first_avx2(words: &[u32], len: usize, wanted: u32) -> usize {
    use core::arch::x86_64::*;

    let (wanted, order) = (_mm256_set1_epi32(wanted as i32), _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    let mask = |words: &[u32]| {
        let equal = |at: usize| {
            // SAFETY: the load is of the 32 bytes of a slice of 8 words.
            _mm256_cmpeq_epi32(unsafe { _mm256_loadu_si256(words[at..at + 8].as_ptr().cast()) }, wanted)
        };
        let bytes = _mm256_packs_epi16(
            _mm256_packs_epi32(equal(0), equal(8)),
            _mm256_packs_epi32(equal(16), equal(24)),
        );
        u64::from(_mm256_movemask_epi8(_mm256_permutevar8x32_epi32(bytes, order)) as u32)
    };
    let mut start = 0;
    loop {
        let chunk = &words[start..start + 64];
        let found = mask(chunk) | mask(&chunk[32..]) << 32;
        if (found != 0) | (start + 64 >= len) {
            return start + found.trailing_zeros() as usize;
        }
        start += 64;
    }
}

/// A bit for each word that equals `wanted`.
#[inline]
fn mask_equal(words: &[u32; LANES], wanted: u32) -> u32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return sse2::mask::<true>(words, wanted);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    words.iter().rev().fold(0, |mask, &word| 2 * mask + u32::from(word == wanted))
}

/// A bit for each word above `floor`.
#[inline]
pub(crate) fn mask_above(words: &[u32; LANES], floor: u32) -> u32 {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    return sse2::mask::<false>(words, floor);
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    words.iter().rev().fold(0, |mask, &word| 2 * mask + u32::from(word > floor))
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use core::arch::x86_64::*;

    #[inline(always)]
    pub(super) fn mask<const EQUAL: bool>(words: &[u32; super::LANES], other: u32) -> u32 {
        // SAFETY: the target has SSE2, and the four loads are the 64 bytes of `words`.
        unsafe {
            let (other, sign) = (_mm_set1_epi32(other as i32), _mm_set1_epi32(i32::MIN));
            let [a, b, c, d] = [0, 1, 2, 3].map(|quarter| {
                let four = _mm_loadu_si128(words.as_ptr().cast::<__m128i>().add(quarter));
                if EQUAL {
                    _mm_cmpeq_epi32(four, other)
                } else {
                    _mm_cmpgt_epi32(_mm_xor_si128(four, sign), _mm_xor_si128(other, sign))
                }
            });
            _mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d))) as u32
        }
    }
}

#[test]
fn each_lane_has_its_bit_and_words_compare_unsigned() {
    let words = core::array::from_fn(|lane| (lane as u32) << 28);
    for (lane, &word) in words.iter().enumerate() {
        assert_eq!(mask_equal(&words, word), 1 << lane);
        assert_eq!(mask_above(&words, word), 0xffff >> (lane + 1) << (lane + 1));
    }
}
