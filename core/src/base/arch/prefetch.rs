//! Asking for memory before it is needed. On large graphs a search waits for little else.

#![allow(unsafe_code)]

/// Whether loads are slow enough to plan for. Bare-metal parts have little flash and stack, and most no cache.
pub(crate) const HAS_CACHE: bool = !cfg!(target_os = "none");
/// The 32-bit words in a cache line.
pub(crate) const LINE_WORDS: usize = 16;

/// Starts to load `items[index]` into the cache. Any index will do, and nothing else happens.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let address = items.as_ptr().wrapping_add(index);
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    // SAFETY: the target has SSE, and a prefetch of any address has no effect that a program can see.
    unsafe {
        core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse")))]
    let _ = address;
}
