//! Asks Linux for transparent huge pages, which many systems give only on request.
//!
//! Updates touch a large arena at random, so small pages cost a fault each at first and TLB misses after.

use core::ops::Range;

use entromatch::Bump;

const HUGE_PAGE_BYTES: usize = 2 << 20;

/// The addresses of the whole huge pages in the unused part of `arena`.
fn unused_pages(arena: &mut Bump) -> Range<usize> {
    // bumpalo hands out memory downward, so the unused part ends where the used part starts.
    let end = arena.iter_allocated_chunks().next().map_or(0, |used| used.as_ptr().addr());
    (end - arena.chunk_capacity()).next_multiple_of(HUGE_PAGE_BYTES)..end - end % HUGE_PAGE_BYTES
}

/// Call this before the arena is touched.
pub(crate) fn advised(mut arena: Bump) -> Bump {
    let pages = unused_pages(&mut arena);
    if !pages.is_empty() {
        let first = core::ptr::without_provenance_mut(pages.start);
        // SAFETY: the range lies in the arena, and this advice changes no contents. A refusal is harmless.
        unsafe { libc::madvise(first, pages.len(), libc::MADV_HUGEPAGE) };
    }
    arena
}

#[test]
fn the_advised_pages_are_those_that_the_arena_hands_out() {
    let mut arena = entromatch::sealed_arena(5 * HUGE_PAGE_BYTES).unwrap();
    let pages = unused_pages(&mut arena);
    let all = arena.alloc_slice_fill_copy(arena.chunk_capacity(), 0u8).as_ptr_range();
    assert!(pages.len() >= 4 * HUGE_PAGE_BYTES);
    assert!(all.start.addr() <= pages.start && pages.end <= all.end.addr());
    assert!(unused_pages(&mut Bump::new()).is_empty());
}
