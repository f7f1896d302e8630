//! Hints for large tables that are read at random: huge pages on Linux, and prefetching.

use std::ops::Range;

/// Advises on the whole huge pages within `addresses`, which should be untouched so far.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub(crate) fn advise(addresses: Range<usize>) {
    const HUGE_PAGE: usize = 2 << 20;
    let first = addresses.start.next_multiple_of(HUGE_PAGE);
    let length = addresses.end.saturating_sub(first) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: this advice changes no contents, wherever it points. A refusal is harmless.
        unsafe { libc::madvise(std::ptr::without_provenance_mut(first), length, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise(_: Range<usize>) {}

/// Advises on all the room that `items` has.
pub(crate) fn advised<T>(items: Vec<T>) -> Vec<T> {
    let start = items.as_ptr().addr();
    advise(start..start + items.capacity() * size_of::<T>());
    items
}

/// Starts to load `items[at]` into the cache, whether or not there is such an item.
#[cfg(feature = "cli")]
#[allow(unsafe_code, unused_unsafe, unused_variables)]
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], at: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch never faults.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(items.as_ptr().wrapping_add(at).cast());
    }
}
