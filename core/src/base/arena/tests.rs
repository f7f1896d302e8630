//! These also run under Miri, so they are small.

use super::*;

/// Tables of several alignments, each filled to its end.
fn carve(arena: &mut Arena<'_>, len: usize) {
    let (bytes, words) = (arena.slice(len, 1u8), arena.slice(len, 2u64));
    let mut stack = arena.vec::<u32>(len);
    stack.resize(stack.capacity(), 3);
    assert!(bytes.iter().all(|&byte| byte == 1) && words.iter().all(|&word| word == 2));
}

fn build(bump: &Bump, len: usize) -> Result<(), ArenaError> {
    Arena::over(bump, Arena::measure(|arena| carve(arena, len))?).map(|mut arena| carve(&mut arena, len))
}

#[test]
fn a_limited_bump_serves_all_or_nothing_and_says_what_it_needs() {
    for len in (0..1500).step_by(if cfg!(miri) { 311 } else { 1 }) {
        let bytes = Arena::measure(|arena| carve(arena, len)).unwrap();
        for (held, spare) in [(0, 0), (0, bytes - 1), (0, bytes), (100, bytes), (5000, bytes + 3000)] {
            let bump = Bump::with_capacity(held);
            let before = (bump.allocated_bytes(), bump.chunk_capacity());
            bump.set_allocation_limit(Some(before.0 + spare));
            if let Err(error) = build(&bump, len) {
                let ArenaError::TooSmall { needed } = error else { panic!("{error}") };
                assert!(needed > spare, "{len} items");
                assert_eq!((bump.allocated_bytes(), bump.chunk_capacity()), before);
                bump.set_allocation_limit(Some(before.0 + needed));
                assert_eq!(build(&bump, len), Ok(()), "{len} items");
            }
        }
    }
}

#[test]
fn a_sealed_arena_holds_what_was_measured_and_never_grows() {
    let bump = sealed_arena(Arena::measure(|arena| carve(arena, 700)).unwrap()).unwrap();
    let held = bump.allocated_bytes();
    assert_eq!(build(&bump, 700), Ok(()));
    assert!(matches!(build(&bump, 700), Err(ArenaError::TooSmall { .. })));
    assert_eq!(bump.allocated_bytes(), held);
}

#[test]
fn sizes_past_the_address_space_are_refused() {
    assert_eq!(Arena::measure(|arena| carve(arena, usize::MAX / 8)), Err(ArenaError::SizeOverflow));
}

#[test]
fn a_vector_shows_only_what_was_written() {
    let bump = Bump::new();
    let mut items = Arena::over(&bump, 0).unwrap().vec(4);
    assert_eq!(items.pop(), None);
    items.push(1u16);
    items.resize(4, 2);
    items[1] = 3;
    assert_eq!((items.pop(), &items[..]), (Some(2), &[1, 3, 2][..]));
    items.clear();
    assert!(items.is_empty());
}
