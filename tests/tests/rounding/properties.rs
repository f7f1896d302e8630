//! The fuzz targets' scenarios on seeded bytes.

use entromatch_tests::tape::Tape;
use entromatch_tests::{rounding, scripted};

#[test]
fn invariants_hold_at_levels_that_drop_edges() {
    let (mut updates, mut dropped) = (0, [0; 3]);
    for seed in 0..120 {
        println!("seed {seed}");
        let reach = rounding::run(&Tape::seeded_bytes(seed, 400));
        updates += reach.updates;
        dropped[0] += reach.bitwise_dropped;
        dropped[1] += reach.sampled_dropped;
        dropped[2] += reach.rounder_dropped;
    }
    assert!(dropped.iter().all(|&count| count > updates / 2), "{dropped:?} of {updates}");
}

#[test]
fn every_engine_follows_scripted_operations() {
    let mut operations = 0;
    for seed in 0..60 {
        println!("seed {seed}");
        operations += scripted::run(&Tape::seeded_bytes(seed, 400));
    }
    assert!(operations > 3_000, "only {operations} operations");
}

/// In this script a paused exact solve holds duals that already prove its pairs best.
#[test]
fn the_guarantee_holds_as_soon_as_the_certificate_proves_it() {
    assert!(scripted::run(&Tape::padded_bytes(&[106, 106], 128)) > 0);
}

/// In these scripts an edge gains weight while an exact solve is paused in choosing its first duals.
#[test]
fn a_paused_exact_solve_covers_an_edge_that_gains_weight() {
    for seed in [13_179, 28_977] {
        assert!(scripted::run(&Tape::seeded_bytes(seed, 300)) > 0);
    }
}
