//! Chooses between small pages and Linux's transparent huge pages for an arena. Elsewhere it does nothing.
//!
//! Updates touch a large graph at random, so small pages cost a fault each at first and TLB misses after. But
//! one byte of a huge page makes all 2 MiB resident, and a nearly empty object touches the start of every
//! table. So an arena is kept on small pages until what is in use outweighs that.

use core::ops::Range;

use entromatch::Bump;

const HUGE_PAGE_BYTES: usize = 2 << 20;
/// So many vertices, or so many edges, fill several huge pages by themselves.
const MANY_VERTICES: u32 = 1 << 16;
const MANY_EDGES: u32 = 1 << 17;
/// With one in so many of its edges there, an object has earned the rest of its arena.
const FULL_ENOUGH: u32 = 4;

/// How much of an arena is in use at first.
#[derive(Clone, Copy)]
pub(crate) struct Load {
    pub(crate) vertices: u32,
    pub(crate) edges: u32,
    pub(crate) max_edges: u32,
}

impl Load {
    /// All of it.
    pub(crate) const FULL: Self = Self { vertices: 0, edges: 0, max_edges: 0 };
}

/// The part of an arena that is still on small pages.
pub(crate) struct Pages {
    addresses: Range<usize>,
    /// The number of edges at which it goes to huge ones.
    huge_from: u32,
}

impl Pages {
    /// Call this before the arena is touched.
    pub(crate) fn choose(arena: &mut Bump, load: Load) -> Self {
        let enough = MANY_EDGES.min(load.max_edges / FULL_ENOUGH);
        let huge_from = if load.vertices >= MANY_VERTICES { 0 } else { enough };
        let mut pages = Self { addresses: unused_pages(arena), huge_from };
        if load.edges < huge_from {
            // Some systems give huge pages unasked, and the allocator may reuse a block that was advised.
            advise(&pages.addresses, false);
        }
        pages.follow(load.edges);
        pages
    }

    /// Takes note that there are so many `edges` now. It calls the system once at most.
    #[inline]
    pub(crate) fn follow(&mut self, edges: u32) {
        if cfg!(target_os = "linux") && edges >= self.huge_from {
            advise(&self.addresses, true);
            self.huge_from = u32::MAX;
        }
    }
}

/// Puts an untouched arena that will be used in full on huge pages.
pub(crate) fn advised(mut arena: Bump) -> Bump {
    Pages::choose(&mut arena, Load::FULL);
    arena
}

/// The addresses of the whole huge pages in the unused part of `arena`.
fn unused_pages(arena: &mut Bump) -> Range<usize> {
    // bumpalo hands out memory downward, so the unused part ends where the used part starts.
    let end = arena.iter_allocated_chunks().next().map_or(0, |used| used.as_ptr().addr());
    let start = (end - arena.chunk_capacity()).checked_next_multiple_of(HUGE_PAGE_BYTES).unwrap_or(end);
    start..end - end % HUGE_PAGE_BYTES
}

#[cfg(target_os = "linux")]
#[cold]
fn advise(addresses: &Range<usize>, huge: bool) {
    if !addresses.is_empty() {
        let advice = if huge { libc::MADV_HUGEPAGE } else { libc::MADV_NOHUGEPAGE };
        // SAFETY: the range lies in the arena, and this advice changes no contents. A refusal is harmless.
        unsafe { libc::madvise(core::ptr::without_provenance_mut(addresses.start), addresses.len(), advice) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise(_: &Range<usize>, _: bool) {}

#[test]
fn the_advised_pages_are_those_that_the_arena_hands_out() {
    let mut arena = entromatch::sealed_arena(5 * HUGE_PAGE_BYTES).unwrap();
    let pages = unused_pages(&mut arena);
    let all = core::alloc::Layout::array::<u8>(arena.chunk_capacity()).unwrap();
    let start = arena.alloc_layout(all).addr().get();
    assert!(pages.len() >= 4 * HUGE_PAGE_BYTES);
    assert!(start <= pages.start && pages.end <= start + all.size());
    assert!(unused_pages(&mut Bump::new()).is_empty());
}
