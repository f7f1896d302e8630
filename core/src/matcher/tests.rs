use super::*;
use std::vec::Vec;

fn ramp() -> Vec<Edge> {
    (1..400).map(|v| Edge::new(v - 1, v, u64::from(400 + v))).collect()
}

#[test]
fn scaling_takes_over_when_the_engines_run_out_of_patience() {
    let (arena, config) = (Bump::new(), Config::for_edges(400, &ramp()).with_deferred(true));
    let mut matcher = Matcher::new(&arena, &config, &ramp()).unwrap();
    matcher.restore_guarantee(50);
    assert!(matcher.is_guaranteed());
    assert!((1..=50).contains(&matcher.counters().searches), "the engines had only 50 units of work");
}

#[cfg(feature = "entropy")]
#[test]
fn an_entropy_engine_that_runs_out_of_patience_yields_to_the_direct_one_and_waits() {
    let (arena, config) = (Bump::new(), Config::for_edges(400, &ramp()));
    let patience = Matcher::new(&arena, &config, &ramp()).unwrap().counters().work;
    let config = config.with_engine(crate::Engine::Entropy).with_deferred(true);
    let mut matcher = Matcher::new(&arena, &config, &ramp()).unwrap();
    matcher.restore_guarantee(patience);
    assert!(matcher.is_guaranteed() && matcher.counters().work < 4 * patience, "scaling was not needed");
    matcher.set_deferred(false);
    for pair in matcher.pairs().take(30).collect::<Vec<_>>() {
        matcher.delete(pair.u, pair.v).unwrap();
    }
    assert_eq!(matcher.counters().rebuilds, 1);
}
