//! The calls as C makes them, with uninitialised outputs, for Miri. The tests in C check the answers at length.

#![allow(clippy::undocumented_unsafe_blocks, reason = "each call keeps the header's rules")]

use core::mem::MaybeUninit;

use entromatch::Edge;
use entromatch::rounding::Entry;

use crate::certificate::{Proof, em_certificate, em_verify};
use crate::config::MatcherConfig;
use crate::entropy::{SolveConfig, em_solve_entropy};
use crate::fractional::{em_fractional_create, em_fractional_destroy, em_fractional_support};
use crate::matcher::*;
use crate::pointers::Out;
use crate::rounder::{em_rounder_create, em_rounder_destroy, em_rounder_set, em_rounder_weight};
use crate::status::{EM_ERROR_REPEATED_EDGE, EM_ERROR_SHORT_BUFFER, EM_OK, Status};

/// A triangle with a tail.
const EDGES: [Edge; 4] = [Edge::new(0, 1, 8), Edge::new(1, 2, 8), Edge::new(0, 2, 8), Edge::new(2, 3, 1)];

/// The shortest `em_config` that a header has had: size, vertices, edges and engine, then weight, seed, epsilon.
#[repr(C)]
struct Config([u32; 4], [u64; 2], f64);
const CONFIG: *const MatcherConfig = core::ptr::from_ref(&Config([40, 5, 8, 0], [100, 0], 0.01)).cast();

/// The result that `call` writes.
fn result<T>(call: impl FnOnce(Out<'_, T>) -> Status) -> T {
    let mut out = MaybeUninit::uninit();
    assert_eq!(call(Some(&mut out)), EM_OK);
    unsafe { out.assume_init() }
}

fn room<T>() -> MaybeUninit<[T; 10]> {
    MaybeUninit::uninit()
}

#[test]
fn a_matcher_writes_into_uninitialised_arrays() {
    let matcher = result(|out| unsafe { em_create(CONFIG, EDGES.as_ptr(), 3, out) });
    assert_eq!(unsafe { em_insert(matcher.as_mut(), 2, 3, 1) }, EM_OK);

    let (mut parent, mut dual, mut pairs, mut changes) = (room::<u32>(), room::<u64>(), room(), room());
    let (parent, dual) = (parent.as_mut_ptr().cast(), dual.as_mut_ptr().cast());
    let (pairs, changes): (*mut [Edge; 10], *mut [PairChange; 10]) =
        (pairs.as_mut_ptr(), changes.as_mut_ptr());
    let mut scale = MaybeUninit::uninit();
    let mut export = |capacity, nodes: Out<'_, usize>| unsafe {
        em_certificate(matcher.as_ref(), parent, dual, capacity, nodes, Some(&mut scale))
    };
    assert_eq!(export(4, Some(&mut MaybeUninit::uninit())), EM_ERROR_SHORT_BUFFER);
    let nodes = result(|out| export(10, out));
    let pair_count = result(|out| unsafe { em_pairs(matcher.as_ref(), pairs.cast(), 10, out) });
    assert_eq!(result(|out| unsafe { em_drain_changes(matcher.as_mut(), changes.cast(), 10, out) }), 2);
    unsafe { em_destroy(matcher) };

    let scale = unsafe { scale.assume_init() };
    let proof = Proof { vertices: 5, parent, dual, nodes, scale, pairs: pairs.cast(), pair_count };
    assert_eq!(result(|out| unsafe { em_verify(Some(&proof), EDGES.as_ptr(), 4, None, out) }), 9);
}

#[test]
fn a_refused_matcher_frees_its_arena() {
    let status = unsafe { em_create(CONFIG, [EDGES[0]; 2].as_ptr(), 2, Some(&mut MaybeUninit::uninit())) };
    assert_eq!(status, EM_ERROR_REPEATED_EDGE);
}

#[test]
fn a_fractional_matching_is_read_and_rounded() {
    let mut entries = room::<Entry>();
    let entries = entries.as_mut_ptr().cast();
    let fractional = result(|out| unsafe { em_fractional_create(CONFIG, EDGES.as_ptr(), 1, out) });
    let count = result(|out| unsafe { em_fractional_support(fractional.as_ref(), entries, 10, out) });
    unsafe { em_fractional_destroy(fractional) };

    let rounder = result(|out| unsafe { em_rounder_create(CONFIG, EM_NONE, entries, count, out) });
    assert_eq!(unsafe { em_rounder_set(rounder.as_mut(), 2, 3, 5, 1.0) }, EM_OK);
    assert_eq!(unsafe { em_rounder_weight(rounder.as_ref()) }, 13);
    unsafe { em_rounder_destroy(rounder) };
}

#[test]
fn the_entropy_solve_writes_every_value() {
    let config = SolveConfig { size: 40, vertices: 4, mu: 0.5, gamma: 0.0, accuracy: 0.0, max_sweeps: 5 };
    let mut x = MaybeUninit::<[f64; 4]>::uninit();
    assert_eq!(unsafe { em_solve_entropy(&config, EDGES.as_ptr(), 4, x.as_mut_ptr().cast(), None) }, EM_OK);
    assert!(unsafe { x.assume_init() }.iter().all(|x| (0.0..=1.0).contains(x)));
}
