//! Checked conversions of the pointers that C passes.

use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::status::{EM_ERROR_NULL, EM_ERROR_SIZE, Status};

/// Where a result goes, if anywhere.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// Refuses a null pointer.
#[inline]
pub(crate) fn required<T>(pointer: Option<T>) -> Result<T, Status> {
    pointer.ok_or(EM_ERROR_NULL)
}

/// Writes a result that the caller may decline with a null pointer.
pub(crate) fn offer<T>(out: Out<'_, T>, value: T) {
    if let Some(out) = out {
        out.write(value);
    }
}

fn array<T>(first: *mut T, count: usize) -> Result<NonNull<[T]>, Status> {
    if count > isize::MAX as usize / size_of::<T>() {
        return Err(EM_ERROR_SIZE);
    }
    let first = if count == 0 { NonNull::dangling() } else { required(NonNull::new(first))? };
    Ok(NonNull::slice_from_raw_parts(first, count))
}

/// An array to read. It may be null if it is empty.
///
/// # Safety
/// `first` is null, or points to `count` values that nothing changes during `'a`.
pub(crate) unsafe fn input<'a, T>(first: *const T, count: usize) -> Result<&'a [T], Status> {
    // SAFETY: by the caller's promise.
    Ok(unsafe { array(first.cast_mut(), count)?.as_ref() })
}

/// An array to fill, which may be uninitialised. It may be null if it is empty.
///
/// # Safety
/// `first` is null, or points to room for `capacity` values that nothing else uses during `'a`.
pub(crate) unsafe fn output<'a, T>(
    first: *mut T,
    capacity: usize,
) -> Result<&'a mut [MaybeUninit<T>], Status> {
    // SAFETY: by the caller's promise.
    Ok(unsafe { array(first.cast(), capacity)?.as_mut() })
}

/// Fills `buffer` from `items`, takes none that does not fit, and returns how many it took.
pub(crate) fn fill<T>(buffer: &mut [MaybeUninit<T>], items: impl Iterator<Item = T>) -> usize {
    buffer.iter_mut().zip(items).fold(0, |count, (slot, item)| {
        slot.write(item);
        count + 1
    })
}

/// Initialises `buffer`, for a call that takes an ordinary slice.
pub(crate) fn initialised<T: Copy + Default>(buffer: &mut [MaybeUninit<T>]) -> &mut [T] {
    buffer.fill(MaybeUninit::new(T::default()));
    // SAFETY: every item has just been written.
    unsafe { core::slice::from_raw_parts_mut(buffer.as_mut_ptr().cast(), buffer.len()) }
}
