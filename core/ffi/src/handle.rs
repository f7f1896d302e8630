//! An object that lives in its own arena, and the barrier that keeps panics away from C.

use core::alloc::Layout;
use core::ptr::NonNull;

use entromatch::{Bump, sealed_arena};

use crate::huge_pages::{Load, Pages, advised};
use crate::pointers::{Out, required};
use crate::status::{EM_ERROR_INTERNAL, EM_ERROR_NULL, EM_ERROR_SIZE, EM_OK, Status};

/// What a C handle points to. It lies in its arena, so an object is one block from the allocator.
pub struct Handle<T> {
    value: T,
    /// A call panicked, so `value` may be inconsistent.
    broken: bool,
    /// The arena lies in its own memory too, and `value` borrows from it.
    arena: NonNull<Bump>,
    pages: Pages,
}

impl<T> Handle<T> {
    const OWN_BYTES: usize = size_of::<Self>() + align_of::<Self>() + size_of::<Bump>() + align_of::<Bump>();

    /// The most that [`Self::create`] asks of the allocator.
    pub(crate) fn footprint(arena_bytes: usize) -> Result<usize, Status> {
        block_bytes(arena_bytes.saturating_add(Self::OWN_BYTES))
    }

    /// Builds a value in a new arena. Nothing but the value may keep the reference that `build` gets.
    fn create(
        arena_bytes: usize,
        load: Load,
        build: impl FnOnce(&'static Bump) -> Result<T, Status>,
    ) -> Result<*mut Self, Status> {
        let mut bump = new_arena(arena_bytes.saturating_add(Self::OWN_BYTES))?;
        let pages = Pages::choose(&mut bump, load);
        let (handle, arena) = (room_for::<Self>(&bump)?, room_for::<Bump>(&bump)?);
        // SAFETY: the room is fresh. The `Bump` stays there until `release`, which comes after the value's end.
        let borrowed = unsafe {
            arena.write(bump);
            arena.as_ref()
        };
        let built = contain(|| {
            // SAFETY: the room is fresh.
            build(borrowed).map(|value| unsafe { handle.write(Self { value, broken: false, arena, pages }) })
        });
        // SAFETY: no value exists that could borrow from the arena.
        built.inspect_err(|_| unsafe { release(arena) })?;
        Ok(handle.as_ptr())
    }

    /// As [`Self::create`], for a C caller.
    pub(crate) fn create_into(
        out: Out<'_, *mut Self>,
        arena_bytes: usize,
        load: Load,
        build: impl FnOnce(&'static Bump) -> Result<T, Status>,
    ) -> Result<(), Status> {
        required(out)?.write(Self::create(arena_bytes, load, build)?);
        Ok(())
    }

    /// Frees the object and its arena.
    ///
    /// # Safety
    /// `handle` is null, or came from [`Self::create`] and is not used again.
    pub(crate) unsafe fn destroy(handle: *mut Self) {
        if !handle.is_null() {
            // SAFETY: the handle is live, and its value is dropped before the memory that it borrows.
            unsafe {
                let arena = (*handle).arena;
                handle.drop_in_place();
                release(arena);
            }
        }
    }

    /// Runs a call that changes the value. If it panics, the handle refuses all later calls.
    #[inline(always)]
    pub(crate) fn update(
        handle: Option<&mut Self>,
        call: impl FnOnce(&mut T) -> Result<(), Status>,
    ) -> Status {
        let handle = match required(handle) {
            Ok(handle) if !handle.broken => handle,
            Ok(_) => return EM_ERROR_INTERNAL,
            Err(status) => return status,
        };
        let status = guarded(|| call(&mut handle.value));
        if status == EM_ERROR_INTERNAL {
            handle.broken = true;
        }
        status
    }

    /// As [`Self::update`], for a call that may add an edge. It returns how many edges there are then.
    #[inline(always)]
    pub(crate) fn grow(
        handle: Option<&mut Self>,
        call: impl FnOnce(&mut T) -> Result<u32, Status>,
    ) -> Status {
        let Some(handle) = handle else { return EM_ERROR_NULL };
        let mut edges = 0;
        let status = Self::update(Some(handle), |value| call(value).map(|count| edges = count));
        handle.pages.follow(edges);
        status
    }

    #[inline(always)]
    fn read<R>(handle: Option<&Self>, call: impl FnOnce(&T) -> Result<R, Status>) -> Result<R, Status> {
        match required(handle)? {
            handle if handle.broken => Err(EM_ERROR_INTERNAL),
            handle => contain(|| call(&handle.value)),
        }
    }

    /// Runs a call that only reads the value.
    pub(crate) fn inspect(handle: Option<&Self>, call: impl FnOnce(&T) -> Result<(), Status>) -> Status {
        Self::read(handle, call).err().unwrap_or(EM_OK)
    }

    /// The answer to a query that has no status, or `fallback` if the handle is null or broken.
    #[inline(always)]
    pub(crate) fn query<R>(handle: Option<&Self>, fallback: R, call: impl FnOnce(&T) -> R) -> R {
        Self::read(handle, |value| Ok(call(value))).unwrap_or(fallback)
    }
}

/// The most that bumpalo asks of the allocator for an arena: it adds a footer and rounds up to pages.
pub(crate) fn block_bytes(arena_bytes: usize) -> Result<usize, Status> {
    let rounded = arena_bytes.saturating_add(80).checked_next_multiple_of(4096);
    rounded.filter(|&bytes| bytes <= isize::MAX as usize).ok_or(EM_ERROR_SIZE)
}

fn new_arena(bytes: usize) -> Result<Bump, Status> {
    block_bytes(bytes)?;
    Ok(sealed_arena(bytes)?)
}

/// An arena that one call fills and frees.
pub(crate) fn scratch_arena(bytes: usize) -> Result<Bump, Status> {
    new_arena(bytes).map(advised)
}

fn room_for<T>(bump: &Bump) -> Result<NonNull<T>, Status> {
    bump.try_alloc_layout(Layout::new::<T>()).map(NonNull::cast).map_err(|_| EM_ERROR_INTERNAL)
}

/// Frees an arena that lies in its own memory.
///
/// # Safety
/// `arena` holds a `Bump`, and nothing uses that or its memory afterwards.
unsafe fn release(arena: NonNull<Bump>) {
    // SAFETY: the `Bump` is moved out before it frees the place where it lay.
    drop(unsafe { arena.read() });
}

/// Runs a call and turns its result, or its panic, into a status.
#[inline(always)]
pub(crate) fn guarded(call: impl FnOnce() -> Result<(), Status>) -> Status {
    contain(call).err().unwrap_or(EM_OK)
}

#[inline(always)]
fn contain<R>(call: impl FnOnce() -> Result<R, Status>) -> Result<R, Status> {
    #[cfg(target_os = "none")]
    return call();
    #[cfg(not(target_os = "none"))]
    std::panic::catch_unwind(core::panic::AssertUnwindSafe(call)).unwrap_or(Err(EM_ERROR_INTERNAL))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::status::EM_ERROR_FULL;

    #[test]
    fn a_panic_becomes_a_status_and_breaks_the_handle() {
        let pointer = Handle::create(0, Load::FULL, |_| Ok(7)).unwrap();
        // SAFETY: the handle has just been made.
        let handle = unsafe { &mut *pointer };
        assert_eq!(Handle::update(Some(handle), |_| Err(EM_ERROR_FULL)), EM_ERROR_FULL);
        assert_eq!(Handle::query(Some(handle), 0, |&value| value), 7);
        assert_eq!(Handle::update(Some(handle), |_| panic!("planted")), EM_ERROR_INTERNAL);
        assert_eq!(Handle::update(Some(handle), |_| Ok(())), EM_ERROR_INTERNAL);
        assert_eq!(Handle::query(Some(handle), 0, |&value| value), 0);
        // SAFETY: this is its last use.
        unsafe { Handle::destroy(pointer) };
        assert_eq!(Handle::<u8>::create(0, Load::FULL, |_| panic!("planted")), Err(EM_ERROR_INTERNAL));
    }

    #[test]
    fn the_footprint_covers_what_bumpalo_takes() {
        for bytes in (0..20_000).step_by(if cfg!(miri) { 997 } else { 1 }).chain([1 << 20]) {
            assert!(
                sealed_arena(bytes).unwrap().allocated_bytes_including_metadata()
                    <= block_bytes(bytes).unwrap()
            );
        }
        assert_eq!(Handle::<u8>::footprint(usize::MAX - 8), Err(EM_ERROR_SIZE));
    }
}
