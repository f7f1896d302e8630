#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use entromatch::{Config, Matcher};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

use crate::{arena_for, with_each_engine};

thread_local! {
    static ALLOCATIONS: Cell<u64> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's contract.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn nothing_is_allocated_once_the_arena_exists() {
    let edges = random_graph(150, 3000, Weights::Ties, &mut Random::new(1));
    let window = edges.len() / 2;
    for config in with_each_engine(Config::new(150, window as u32, 4).with_epsilon(0.02)) {
        let (mut parent, mut dual) = (vec![0; 300], vec![0; 300]);
        let before_arena = ALLOCATIONS.get();
        let arena = arena_for(&config);
        assert_eq!(ALLOCATIONS.get(), before_arena + 1);

        let mut matcher = Matcher::new(&arena, &config, &edges[..window]).unwrap();
        let room_left = arena.chunk_capacity();
        for (old, new) in edges.iter().zip(edges.iter().cycle().skip(window)) {
            matcher.delete(old.u, old.v).unwrap();
            matcher.insert(new.u, new.v, new.weight).unwrap();
            matcher.drain_changes().for_each(drop);
        }
        matcher.solve_by_scaling();
        matcher.certificate(&mut parent, &mut dual).unwrap();
        (0..150).for_each(|v| matcher.remove_vertex(v.into()).unwrap());
        assert_eq!((ALLOCATIONS.get(), arena.chunk_capacity()), (before_arena + 1, room_left), "{config:?}");
        assert_eq!((matcher.edge_count(), matcher.upper_bound()), (0, 0));
    }
}
