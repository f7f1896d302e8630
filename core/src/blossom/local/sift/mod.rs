//! The innermost loop of the search: picking the edges of interest from a piece of a row, without branches.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
mod avx2;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub(crate) use avx2::LongSifter;

use crate::base::ids::VertexId;
use crate::blossom::state::vertex::VertexState;
use crate::graph::{Arc, Scaled};

/// The most arcs in a piece.
pub(crate) const PIECE: usize = u32::BITS as usize;

/// A piece of the row of an outer vertex, and the times that matter.
#[derive(Clone, Copy)]
pub(crate) struct Piece<'a> {
    pub(crate) targets: &'a [VertexId],
    pub(crate) arcs: &'a [Arc],
    /// The stored dual of the outer vertex.
    pub(crate) dual: Scaled,
    pub(crate) ending_time: Scaled,
    pub(crate) cutoff: Scaled,
}

/// The masks have one bit for each arc of the piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sifted {
    /// The arcs to a free vertex that are tight before the ending.
    pub(crate) free: u32,
    /// The arcs that are tight before the cutoff.
    pub(crate) near: u32,
    /// The soonest time of the others.
    pub(crate) soonest_far: Scaled,
}

/// The time at which an edge from an outer vertex is tight, or less if `record` lies in a set with an offset.
///
/// Between two outer vertices the sum is negative only inside a set. The logical shift makes that "never".
#[inline]
pub(crate) fn event_time(reach: Scaled, record: VertexState) -> Scaled {
    ((reach + record.dual) as u64 >> record.tag.closing_shift()) as Scaled
}

#[inline(always)]
pub(crate) fn sift(vertices: &[VertexState], piece: Piece) -> Sifted {
    let (mut free, mut near, mut soonest_far) = (0, 0, Scaled::MAX);
    for (v, arc) in piece.targets.iter().zip(piece.arcs).rev() {
        let record = vertices[v.index()];
        let time = event_time(piece.dual - arc.weight, record);
        free = 2 * free + u32::from(record.is_free() & (time < piece.ending_time));
        near = 2 * near + u32::from(time < piece.cutoff);
        soonest_far =
            soonest_far.min(core::hint::select_unpredictable(time < piece.cutoff, Scaled::MAX, time));
    }
    Sifted { free, near, soonest_far }
}

/// Sifts the pieces of long rows. This target has no vector path for them.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
#[derive(Default)]
pub(crate) struct LongSifter {}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
impl LongSifter {
    #[inline]
    pub(crate) fn sift(&mut self, vertices: &[VertexState], piece: Piece) -> Sifted {
        sift(vertices, piece)
    }
}
