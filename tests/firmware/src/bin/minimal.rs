//! A program that makes every call of a control loop and nothing else. Its size is the flash figure.
//!
//! It is linked for a part with 128 KiB of RAM, which holds its heap and its stack.
//!
//! All inputs and outputs are opaque to the compiler, so that it can drop no part of the library.

#![no_std]
#![no_main]

use core::hint::black_box;

use entromatch::{Config, Edge, Matcher, VertexId, sealed_arena};
use entromatch_firmware::{exit, init_heap};

fn control() -> Option<()> {
    let config = black_box(Config::new(256, 2048, 1000));
    let arena = sealed_arena(config.arena_bytes().ok()?).ok()?;
    let mut matcher = Matcher::new(&arena, &config, black_box(&[Edge::new(0, 1, 5)])).ok()?;
    let [a, b, c] = black_box([0, 1, 2].map(VertexId::new));
    matcher.insert(b, c, black_box(7)).ok()?;
    matcher.set_deferred(black_box(true));
    matcher.set_weight(a, b, black_box(9)).ok()?;
    matcher.delete(b, c).ok()?;
    matcher.remove_vertex(c).ok()?;
    while !matcher.improve(black_box(100)).guaranteed {}
    for change in matcher.drain_changes() {
        black_box(change);
    }
    black_box((matcher.mate(a), matcher.upper_bound()));
    (matcher.weight() == 9).then_some(())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    init_heap!(96 << 10);
    exit(control().is_some())
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
