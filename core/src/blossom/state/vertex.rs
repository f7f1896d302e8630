//! All that a row scan reads of a neighbour, in 16 bytes.

use crate::base::arch::sift::Neighbour;
use crate::base::ids::VertexId;
use crate::graph::Scaled;

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct VertexState {
    /// The stored dual. See `State::dual` for what the tag adds to it.
    pub(crate) dual: Scaled,
    pub(crate) mate: Mate,
    pub(crate) tag: Tag,
}

impl VertexState {
    pub(crate) const FREE: Self = Self { dual: 0, mate: Mate::NONE, tag: Tag::PLAIN };

    /// The sift finds the mate's top bit at bit 31, and the flags from bit 32 on.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn as_neighbour(&self) -> Neighbour {
        (self.dual, u64::from(self.mate.0) | u64::from(self.tag.0) << 32)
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
    pub(crate) fn new(mate: VertexId) -> Self {
        Self(mate.get())
    }

    pub(crate) fn filled_by(filler: VertexId) -> Self {
        Self(filler.get() | Self::FREE)
    }

    /// The mate that the searches know of.
    pub(crate) fn some(self) -> Option<VertexId> {
        (self.0 < Self::FREE).then(|| self.0.into())
    }

    /// The mate or the filler.
    pub(crate) fn partner(self) -> Option<VertexId> {
        (self != Self::NONE).then(|| (self.0 & !Self::FREE).into())
    }

    pub(crate) fn filler(self) -> Option<VertexId> {
        self.partner().filter(|_| self.0 >= Self::FREE)
    }
}

impl PartialEq<VertexId> for Mate {
    fn eq(&self, mate: &VertexId) -> bool {
        self.0 == mate.get()
    }
}

/// Three flags, and above them a number plus one: the parent of an inner vertex that lies in no blossom, the
/// member before a postponed one, or else the
/// place of the vertex's event.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Tag(u32);

impl Tag {
    /// The vertex lies in no blossom, and the running search, if any, has not touched it.
    pub(crate) const PLAIN: Self = Self(0);
    /// An outer vertex, alone or in a blossom.
    pub(crate) const OUTER: u32 = 1;
    /// An inner vertex that lies in no blossom, or a postponed member of an inner one. Scans pass over both.
    pub(crate) const INNER: u32 = 2;
    /// The vertex lies in a blossom.
    pub(crate) const NESTED: u32 = 4;
    const FLAG_BITS: u32 = 3;

    pub(crate) fn has(self, flags: u32) -> bool {
        self.0 & flags != 0
    }

    pub(crate) fn add(&mut self, flags: u32) {
        self.0 |= flags;
    }

    pub(crate) fn remove(&mut self, flags: u32) {
        self.0 &= !flags;
    }

    /// Makes a member of a blossom no longer postponed, if it was.
    pub(crate) fn resume(&mut self) {
        if self.has(Self::INNER) {
            self.0 = Self::NESTED;
        }
    }

    pub(crate) fn is_plain(self) -> bool {
        self.0 == Self::PLAIN.0
    }

    pub(crate) fn number(self) -> Option<u32> {
        (self.0 >> Self::FLAG_BITS).checked_sub(1)
    }

    pub(crate) fn set_number(&mut self, number: Option<u32>) {
        self.0 =
            (self.0 % (1 << Self::FLAG_BITS)) | number.map_or(0, |number| (number + 1) << Self::FLAG_BITS);
    }
}
