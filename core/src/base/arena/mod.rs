//! Carving fixed-size tables out of the caller's bumpalo arena, and measuring them beforehand.
//!
//! Every structure has a `carve` function that takes its tables from an [`Arena`] and indexes none of
//! them. Run on a measuring arena, the same function yields the footprint, so the two cannot disagree.

#![allow(unsafe_code)]

use core::alloc::Layout;
use core::fmt;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::NonNull;

use allocator_api2::alloc::Allocator;
use bumpalo::Bump;

use crate::base::ids::Table;
use crate::base::log::log;

/// bumpalo adds at most this much to a chunk, and then rounds it up to at most whole units.
const CHUNK_OVERHEAD: usize = 64;
const CHUNK_UNIT: usize = 4096;

/// Why memory could not be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub enum ArenaError {
    /// The arena, or the allocator behind it, cannot supply this many bytes.
    TooSmall {
        /// The bytes asked for. Where a `Bump` could not grow, they include its rounding: an allocation limit
        /// with this many to spare is enough.
        needed: usize,
    },
    /// The size does not fit this target's address space.
    SizeOverflow,
}

impl fmt::Display for ArenaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooSmall { needed } => write!(f, "the arena cannot supply the {needed} bytes needed"),
            Self::SizeOverflow => f.write_str("the memory needed does not fit this target's address space"),
        }
    }
}

impl core::error::Error for ArenaError {}

/// An arena of at least `bytes` that never grows. This is its one call to the global allocator.
///
/// # Errors
/// [`ArenaError::TooSmall`] if the allocator refuses.
pub fn sealed_arena(bytes: usize) -> Result<Bump, ArenaError> {
    let bump = Bump::try_with_capacity(bytes).map_err(|_| ArenaError::TooSmall { needed: bytes })?;
    // bumpalo ignores a limit below the rounded size of the chunk that it already has.
    bump.set_allocation_limit(Some(bump.allocated_bytes()));
    Ok(bump)
}

/// Makes `bump` take one chunk with `bytes` free. Left to grow table by table, it could hit its limit half way.
fn add_chunk(bump: &Bump, bytes: usize) -> Result<(), ArenaError> {
    let held = bump.allocated_bytes();
    if held > 0 && bump.allocation_limit().is_some_and(|limit| limit.saturating_sub(held) < bytes) {
        return Err(ArenaError::TooSmall { needed: bytes });
    }
    let layout = Layout::array::<u8>(bytes).map_err(|_| ArenaError::SizeOverflow)?;
    let block = bump.allocate(layout).map_err(|_| {
        // The limit must cover bumpalo's rounding, and a chunk after the first may be twice the size asked for.
        let chunk = (bytes + CHUNK_OVERHEAD).next_multiple_of(CHUNK_UNIT);
        ArenaError::TooSmall { needed: if held == 0 { chunk } else { chunk.saturating_mul(2) } }
    })?;
    // SAFETY: `bump` has just given the block for this layout. As it is the last, its room is free again.
    unsafe { bump.deallocate(block.cast(), layout) };
    Ok(())
}

/// Hands out tables from a `Bump` that has the room, or only counts their bytes and hands out empty ones.
pub(crate) struct Arena<'a> {
    bump: Option<&'a Bump>,
    /// It saturates.
    bytes: usize,
}

impl<'a> Arena<'a> {
    /// The bytes that `carve` takes, alignment included.
    pub(crate) fn measure<T>(carve: impl FnOnce(&mut Self) -> T) -> Result<usize, ArenaError> {
        let mut arena = Self { bump: None, bytes: 0 };
        carve(&mut arena);
        if arena.bytes <= isize::MAX as usize { Ok(arena.bytes) } else { Err(ArenaError::SizeOverflow) }
    }

    /// An arena over `bump`, if that has or can get the `needed` bytes that were measured. A refusal takes nothing.
    pub(crate) fn over(bump: &'a Bump, needed: usize) -> Result<Self, ArenaError> {
        if bump.chunk_capacity() < needed {
            add_chunk(bump, needed).inspect_err(|_| {
                log!(warn, "the arena has {} bytes left of the {} needed", bump.chunk_capacity(), needed);
            })?;
        }
        Ok(Self { bump: Some(bump), bytes: 0 })
    }

    /// `count` as a number for indexing tables. If it is too large, the measurement fails.
    pub(crate) fn narrow(&mut self, count: u64) -> u32 {
        u32::try_from(count).inspect_err(|_| self.bytes = usize::MAX).unwrap_or(0)
    }

    /// Room for `len` items of a layout, unless this arena only measures. One copy serves all types.
    #[inline(never)]
    fn room(&mut self, item: Layout, len: usize) -> Option<NonNull<u8>> {
        let size = item.size().saturating_mul(len);
        self.bytes = self.bytes.saturating_add(size).saturating_add(item.align());
        let (bump, layout) = (self.bump?, Layout::from_size_align(size, item.align()).ok());
        Some(layout.and_then(|layout| bump.try_alloc_layout(layout).ok()).expect("the room was measured"))
    }

    fn uninit<T>(&mut self, len: usize) -> &'a mut [MaybeUninit<T>] {
        let Some(block) = self.room(Layout::new::<T>(), len) else { return &mut [] };
        // SAFETY: the block is fresh, aligned and sized for `len` values, and lives as long as `bump`;
        // `MaybeUninit` needs no initialisation.
        unsafe { core::slice::from_raw_parts_mut(block.as_ptr().cast(), len) }
    }

    /// `len` copies of `value`.
    pub(crate) fn slice<T: Copy>(&mut self, len: usize, value: T) -> &'a mut [T] {
        let room = self.uninit(len);
        room.fill(MaybeUninit::new(value));
        // SAFETY: every item has just been written.
        unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), room.len()) }
    }

    /// `len` copies of `value`, indexed by a typed id.
    pub(crate) fn table<I, T: Copy>(&mut self, len: usize, value: T) -> Table<'a, I, T> {
        self.slice(len, value).into()
    }

    /// An empty vector with room for `capacity` items. Its memory is not touched until it is used.
    pub(crate) fn vec<T: Copy>(&mut self, capacity: usize) -> ArenaVec<'a, T> {
        ArenaVec { room: self.uninit(capacity), len: 0 }
    }

    /// Moves `value` into the arena, where it is never dropped. `None` when measuring.
    #[cfg(feature = "entropy")]
    pub(crate) fn boxed<T>(&mut self, value: T) -> Option<&'a mut T> {
        self.uninit(1).first_mut().map(|room| room.write(value))
    }
}

/// `count * factor + extra` as a table length. It saturates, so that the measurement fails.
pub(crate) fn scaled_len(count: u32, factor: u32, extra: u32) -> usize {
    usize::try_from(u64::from(count) * u64::from(factor) + u64::from(extra)).unwrap_or(usize::MAX)
}

/// A value that is too large to be moved about on a small stack. A measuring arena leaves it empty.
pub(crate) struct ArenaBox<'a, T>(Option<&'a mut T>);

impl<'a, T> ArenaBox<'a, T> {
    /// For a part that is never used.
    #[cfg(feature = "entropy")]
    pub(crate) fn empty() -> Self {
        Self(None)
    }

    /// Carves the value in a frame of its own.
    #[inline(never)]
    pub(crate) fn carve(arena: &mut Arena<'a>, carve: impl FnOnce(&mut Arena<'a>) -> T) -> Self {
        let value = carve(arena);
        Self(arena.uninit(1).first_mut().map(|room| room.write(value)))
    }
}

impl<T> Deref for ArenaBox<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_deref().expect("what was only measured is never used")
    }
}

impl<T> DerefMut for ArenaBox<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_deref_mut().expect("what was only measured is never used")
    }
}

/// A vector of fixed capacity. Its owner sizes it for the worst case: overfilling it is a bug, and panics.
pub(crate) struct ArenaVec<'a, T> {
    /// The first `len` items are initialised, and `len <= room.len()`.
    room: &'a mut [MaybeUninit<T>],
    len: usize,
}

impl<T: Copy> ArenaVec<'_, T> {
    pub(crate) fn capacity(&self) -> usize {
        self.room.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        self.room[self.len].write(item);
        self.len += 1;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    /// Lengthens the vector to at least `len` with copies of `value`.
    #[inline]
    pub(crate) fn grow_to(&mut self, len: usize, value: T) {
        if len > self.len {
            self.resize(len, value);
        }
    }

    /// Shortens the vector, or lengthens it with copies of `value`.
    pub(crate) fn resize(&mut self, len: usize, value: T) {
        if len > self.len {
            self.room[self.len..len].fill(MaybeUninit::new(value));
        }
        self.len = len;
    }
}

impl<T> Deref for ArenaVec<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items of `room` exist and are initialised.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }
}

impl<T> DerefMut for ArenaVec<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.len) }
    }
}

#[cfg(test)]
mod tests;
