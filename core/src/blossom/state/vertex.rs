//! All that a row scan reads of a neighbour, in 16 bytes.

use crate::base::ids::{Id, VertexId, typed_id};
use crate::graph::Scaled;

typed_id! {
    /// A vertex's place among those that the running search has touched.
    VisitId
}

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct VertexState {
    /// The stored dual. See `State::dual` for what the tag adds to it.
    pub(crate) dual: Scaled,
    pub(crate) mate: Mate,
    pub(crate) tag: Tag,
}

impl VertexState {
    pub(crate) const FREE: Self = Self { dual: 0, mate: Mate::NONE, tag: Tag(0) };

    #[inline]
    pub(crate) fn is_free(self) -> bool {
        self.mate.some().is_none()
    }
}

/// A vertex's mate; or, with the top bit set, its filler; or neither.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Mate(u32);

impl Mate {
    pub(crate) const NONE: Self = Self(u32::MAX);
    const FREE: u32 = 1 << 31;

    /// `mate` may be none.
    #[inline]
    pub(crate) fn new(mate: VertexId) -> Self {
        Self(mate.get())
    }

    #[inline]
    pub(crate) fn filled_by(filler: VertexId) -> Self {
        Self(filler.get() | Self::FREE)
    }

    /// The mate that the searches know of.
    #[inline]
    pub(crate) fn some(self) -> Option<VertexId> {
        (self.0 < Self::FREE).then(|| self.0.into())
    }

    /// The mate or the filler.
    #[inline]
    pub(crate) fn partner(self) -> Option<VertexId> {
        (self != Self::NONE).then(|| (self.0 & !Self::FREE).into())
    }

    #[inline]
    pub(crate) fn filler(self) -> Option<VertexId> {
        self.partner().filter(|_| self.0 >= Self::FREE)
    }
}

impl PartialEq<VertexId> for Mate {
    #[inline]
    fn eq(&self, mate: &VertexId) -> bool {
        self.0 == mate.get()
    }
}

/// Three flags, and above them the vertex's [`VisitId`] plus one.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Tag(u32);

impl Tag {
    /// An outer vertex, alone or in a set.
    pub(crate) const OUTER: u32 = 1;
    /// An inner vertex that lies in no set. Members of an inner set carry no flag.
    pub(crate) const INNER: u32 = 2;
    pub(crate) const IN_SET: u32 = 4;
    const FLAG_BITS: u32 = 3;

    #[inline]
    pub(crate) fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    #[inline]
    pub(crate) fn add(&mut self, flags: u32) {
        self.0 |= flags;
    }

    #[inline]
    pub(crate) fn remove(&mut self, flags: u32) {
        self.0 &= !flags;
    }

    /// Whether the vertex lies in no set and the running search, if any, has not touched it.
    #[inline]
    pub(crate) fn is_plain(self) -> bool {
        self.0 == 0
    }

    /// 1 for an outer vertex, whose slack to another outer one closes twice as fast; else 0.
    #[inline]
    pub(crate) fn closing_shift(self) -> u32 {
        self.0 & Self::OUTER
    }

    #[inline]
    pub(crate) fn visit(self) -> Option<VisitId> {
        (self.0 >> Self::FLAG_BITS).checked_sub(1).map(|index| VisitId::at(index as usize))
    }

    #[inline]
    pub(crate) fn set_visit(&mut self, visit: VisitId) {
        self.0 |= (visit.index() as u32 + 1) << Self::FLAG_BITS;
    }

    /// Forgets all that a search has left.
    #[inline]
    pub(crate) fn leave_search(&mut self) {
        self.0 &= Self::IN_SET;
    }
}
