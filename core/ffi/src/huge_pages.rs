//! Asks Linux for transparent huge pages, which many systems give only on request.
//!
//! Updates touch a large arena at random, so small pages cost a fault each at first and TLB misses after.

use core::alloc::Layout;

use entromatch::Bump;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// Advises the whole huge pages in the unused part of `arena`. Call it before they are touched.
pub(crate) fn advise(arena: &Bump) {
    // bumpalo hands out memory downward, so an empty block marks the end of the unused part.
    let Ok(end) = arena.try_alloc_layout(Layout::new::<()>()) else { return };
    let first = (end.addr().get() - arena.chunk_capacity()).next_multiple_of(HUGE_PAGE_BYTES);
    let bytes = end.addr().get().saturating_sub(first) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
    if bytes > 0 {
        // SAFETY: the range lies in the arena, and this advice changes no contents. A refusal is harmless.
        unsafe { libc::madvise(end.as_ptr().with_addr(first).cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}
