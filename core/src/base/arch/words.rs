//! Comparing 16 words at a time, without a branch for each.

use super::Vectors;

/// How many words one call compares.
pub(crate) const LANES: usize = 16;

/// The place of the first of `words` that equals `wanted`. Their number is a multiple of [`LANES`].
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn position(vectors: Vectors, words: &[u32], wanted: u32) -> Option<usize> {
    let mut start = 0;
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
    if words.len() > 4 * LANES && vectors.0.is_some() {
        // SAFETY: the token proves AVX2.
        start = unsafe { skip_avx2(words, wanted) };
    }
    let _ = vectors;
    for chunk in words[start..].as_chunks().0 {
        match mask_equal(chunk, wanted) {
            0 => start += LANES,
            mask => return Some(start + mask.trailing_zeros() as usize),
        }
    }
    None
}

/// How many words at the start can be passed over, in steps of 32.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[target_feature(enable = "avx2")]
fn skip_avx2(words: &[u32], wanted: u32) -> usize {
    let is_without = |chunk: &&[u32; 32]| !chunk.iter().fold(false, |seen, &word| seen | (word == wanted));
    32 * words.as_chunks().0.iter().take_while(is_without).count()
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
