//! The innermost loop of the search: picking the edges of interest from a piece of a row, without branches.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
mod avx2;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub(super) use avx2::LongSifter;

use super::spot::Spot;
use crate::base::ids::VertexId;
use crate::graph::{Arc, Scaled};

/// The most arcs in a piece.
pub(super) const PIECE: usize = u32::BITS as usize;

/// A piece of the row of an outer vertex, and the times that matter.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) targets: &'a [VertexId],
    pub(super) arcs: &'a [Arc],
    /// The stored dual of the outer vertex.
    pub(super) dual: Scaled,
    pub(super) ending_time: Scaled,
    pub(super) cutoff: Scaled,
}

/// The masks have one bit for each arc of the piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Sifted {
    /// The arcs to a free vertex that are tight before the ending.
    pub(super) free: u32,
    /// The arcs that are tight before the cutoff.
    pub(super) near: u32,
    /// The soonest time of the others.
    pub(super) soonest_far: Scaled,
}

/// The time at which an edge from an outer vertex is tight, or less if `spot` lies in a set with an offset.
///
/// Between two outer vertices the sum is negative only inside a set. The logical shift makes that "never".
#[inline]
pub(super) fn event_time(reach: Scaled, spot: Spot) -> Scaled {
    ((reach + spot.dual) as u64 >> spot.tag.closing_shift()) as Scaled
}

#[inline(always)]
pub(super) fn sift(spots: &[Spot], piece: Piece) -> Sifted {
    let (mut free, mut near, mut soonest_far) = (0, 0, Scaled::MAX);
    for (v, arc) in piece.targets.iter().zip(piece.arcs).rev() {
        let spot = spots[v.index()];
        let time = event_time(piece.dual - arc.weight, spot);
        free = 2 * free + u32::from(spot.is_free() & (time < piece.ending_time));
        near = 2 * near + u32::from(time < piece.cutoff);
        soonest_far =
            soonest_far.min(core::hint::select_unpredictable(time < piece.cutoff, Scaled::MAX, time));
    }
    Sifted { free, near, soonest_far }
}

/// Sifts the pieces of long rows. This target has no vector path for them.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
#[derive(Default)]
pub(super) struct LongSifter {}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
impl LongSifter {
    #[inline]
    pub(super) fn sift(&mut self, spots: &[Spot], piece: Piece) -> Sifted {
        sift(spots, piece)
    }
}
