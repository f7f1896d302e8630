//! Typed ids, and slices that only those ids can index.
//!
//! Ids are validated once, where they enter the library. Casts and the "none" sentinel stay in here.

use core::fmt;
use core::ops::{Deref, DerefMut, Index, IndexMut};

/// A vertex: a number from 0 up to, but not including, the configured number of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[repr(transparent)]
pub struct VertexId(u32);

impl VertexId {
    /// Stands for "no vertex" in tables, where an `Option` would double the size.
    pub(crate) const NONE: Self = Self(u32::MAX);

    /// The vertex with this number.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// The vertex's number.
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The vertex's number, for indexing.
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` vertices.
    pub(crate) fn all(count: u32) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (0..count).map(Self)
    }

    /// `None` for [`Self::NONE`].
    #[inline]
    pub(crate) fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

impl From<u32> for VertexId {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

impl From<VertexId> for u32 {
    fn from(v: VertexId) -> Self {
        v.0
    }
}

impl fmt::Display for VertexId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An undirected edge and its weight. It has the layout of `em_edge` in the C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
#[repr(C)]
pub struct Edge {
    /// One end.
    pub u: VertexId,
    /// The other end.
    pub v: VertexId,
    /// The weight.
    pub weight: u64,
}

impl Edge {
    /// The edge between the vertices numbered `u` and `v`.
    pub const fn new(u: u32, v: u32, weight: u64) -> Self {
        Self { u: VertexId(u), v: VertexId(v), weight }
    }
}

/// Declares a crate-private id with a `NONE` sentinel, and lets it index a [`Table`].
macro_rules! typed_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[repr(transparent)]
        pub(crate) struct $name(u32);

        $crate::base::ids::typed_id!(impl Id for $name);
    };
    (impl Id for $name:ident) => {
        impl $crate::base::ids::Id for $name {
            const NONE: Self = Self(u32::MAX);

            #[inline]
            fn at(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use typed_id;

/// What a [`Table`] can be indexed by.
pub(crate) trait Id: Copy + Eq {
    /// Stands for "no id".
    const NONE: Self;

    fn at(index: usize) -> Self;

    fn index(self) -> usize;

    /// `None` for [`Self::NONE`].
    #[inline]
    fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

typed_id!(impl Id for VertexId);

/// One `T` for each id of type `I`. It derefs to a slice for iteration and `fill`.
pub(crate) struct Table<'a, I, T>(&'a mut [T], core::marker::PhantomData<I>);

/// One `T` for each vertex.
pub(crate) type PerVertex<'a, T> = Table<'a, VertexId, T>;

impl<'a, I, T> From<&'a mut [T]> for Table<'a, I, T> {
    fn from(items: &'a mut [T]) -> Self {
        Self(items, core::marker::PhantomData)
    }
}

impl<I: Id, T> Index<I> for Table<'_, I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<'_, I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

impl<I, T> Deref for Table<'_, I, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.0
    }
}

impl<I, T> DerefMut for Table<'_, I, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0
    }
}
