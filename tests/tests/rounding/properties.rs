//! The fuzz targets' scenarios on seeded bytes.

use entromatch_tests::rounding;
use entromatch_tests::tape::Tape;

#[test]
fn invariants_hold_at_levels_that_drop_edges() {
    let (mut updates, mut bitwise, mut sampled) = (0, 0, 0);
    for seed in 0..120 {
        println!("seed {seed}");
        let reach = rounding::run(&Tape::seeded_bytes(seed, 400));
        updates += reach.updates;
        bitwise += reach.bitwise_dropped;
        sampled += reach.sampled_dropped;
    }
    assert!(bitwise > updates / 2 && sampled > updates / 2, "{bitwise} and {sampled} of {updates}");
}
