//! Sifting four arcs at a time with AVX2. The result is the scalar one, bit for bit.

#![allow(unsafe_code)]

use core::arch::x86_64::*;
use core::mem::offset_of;

use super::{Piece, Sifted, VertexState};
use crate::base::arch::cpu::Avx2;
use crate::graph::{Arc, Scaled};

const _: () = assert!(
    offset_of!(VertexState, dual) == 0
        && offset_of!(VertexState, mate) == 8
        && offset_of!(VertexState, tag) == 12
);
const _: () = assert!(offset_of!(Arc, weight) == 0 && size_of::<Arc>() == 12);

/// Sifts the pieces of long rows, and asks for AVX2 when it meets the first.
#[derive(Default)]
pub(crate) struct LongSifter(Option<Option<Avx2>>);

impl LongSifter {
    #[inline]
    pub(crate) fn sift(&mut self, vertices: &[VertexState], piece: Piece) -> Sifted {
        match self.0.get_or_insert_with(Avx2::detect) {
            // SAFETY: the token proves AVX2.
            Some(_) => unsafe { sift(vertices, piece) },
            None => super::sift(vertices, piece),
        }
    }
}

#[target_feature(enable = "avx2")]
fn sift(vertices: &[VertexState], piece: Piece) -> Sifted {
    let ((targets, last_targets), (arcs, last_arcs)) =
        (piece.targets.as_chunks::<4>(), piece.arcs.as_chunks::<4>());
    let Sifted { mut free, mut near, soonest_far } =
        super::sift(vertices, Piece { targets: last_targets, arcs: last_arcs, ..piece });
    let [dual, ending_time, cutoff, mut far, one] =
        [piece.dual, piece.ending_time, piece.cutoff, soonest_far, 1].map(|value| _mm256_set1_epi64x(value));
    let signs = |lanes| _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as u32;
    for (targets, arcs) in targets.iter().zip(arcs).rev() {
        let record = |lane: usize| core::ptr::from_ref(&vertices[targets[lane].index()]).cast::<__m128i>();
        let arc_bytes = |offset: usize| arcs.as_ptr().cast::<__m128i>().wrapping_byte_add(offset);
        // SAFETY: a record is 16 bytes without padding. The other loads end by byte 44 of the 48 in four arcs.
        let (even, odd, low_weights, high_weights) = unsafe {
            (
                _mm256_loadu2_m128i(record(2), record(0)),
                _mm256_loadu2_m128i(record(3), record(1)),
                _mm256_loadu2_m128i(arc_bytes(24), arc_bytes(0)),
                _mm256_loadu2_m128i(arc_bytes(28), arc_bytes(4)),
            )
        };
        let weights = _mm256_blend_epi32::<0b1100_1100>(low_weights, high_weights);
        let (duals, mates_and_tags) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
        let closing_shifts = _mm256_and_si256(_mm256_srli_epi64::<32>(mates_and_tags), one);
        let times =
            _mm256_srlv_epi64(_mm256_add_epi64(_mm256_sub_epi64(dual, weights), duals), closing_shifts);
        // Only the mate of a free vertex has its top bit set.
        let is_free = _mm256_slli_epi64::<32>(mates_and_tags);
        let is_near = _mm256_cmpgt_epi64(cutoff, times);
        free = free << 4 | signs(_mm256_and_si256(is_free, _mm256_cmpgt_epi64(ending_time, times)));
        near = near << 4 | signs(is_near);
        far = _mm256_blendv_epi8(far, times, _mm256_andnot_si256(is_near, _mm256_cmpgt_epi64(far, times)));
    }
    let lanes: [Scaled; 4] = [
        _mm256_extract_epi64::<0>(far),
        _mm256_extract_epi64::<1>(far),
        _mm256_extract_epi64::<2>(far),
        _mm256_extract_epi64::<3>(far),
    ];
    Sifted { free, near, soonest_far: lanes.into_iter().fold(Scaled::MAX, Scaled::min) }
}

#[cfg(test)]
mod tests {
    use rand_core::{Rng, SeedableRng};

    use super::super::PIECE;
    use super::*;
    use crate::base::arena::Arena;
    use crate::base::ids::VertexId;
    use crate::blossom::state::vertex::Tag;
    use crate::graph::Graph;

    #[test]
    fn the_vector_path_equals_the_scalar_one_at_every_length() {
        let mut rng = rand_xorshift::XorShiftRng::seed_from_u64(1);
        for round in 0..40 * (PIECE as u32 + 1) {
            let (len, unit) = (round % (PIECE as u32 + 1), 1 << (round % 54));
            let mut below = |bound: u64| (rng.next_u64() % bound) as Scaled;
            let bump = bumpalo::Bump::new();
            let mut graph = Graph::carve(
                &mut Arena::over(&bump, 0).unwrap(),
                len + 1,
                len,
                crate::graph::Scale::new(&crate::base::config::Config::new(0, 0, 1)),
            )
            .unwrap();
            let mut vertices = std::vec![VertexState::FREE; len as usize + 1];
            for v in VertexId::all(len + 1).skip(1) {
                graph.add(VertexId::new(0), v, unit * below(16));
                let record = &mut vertices[v.index()];
                record.dual = unit * (below(16) - 4);
                record.mate =
                    crate::blossom::state::vertex::Mate::new(if below(3) == 0 { VertexId::NONE } else { v });
                record.tag.add([0, Tag::OUTER, Tag::INNER, Tag::IN_SET | Tag::OUTER][below(4) as usize]);
            }
            let (targets, arcs) = graph.row(VertexId::new(0));
            let [dual, ending_time, cutoff] = [(); 3].map(|()| unit * below(10));
            let piece = Piece { targets, arcs, dual, ending_time, cutoff };
            assert_eq!(
                LongSifter::default().sift(&vertices, piece),
                super::super::sift(&vertices, piece),
                "{round}"
            );
        }
    }
}
