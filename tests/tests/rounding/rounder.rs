//! A `Rounder` on vectors too large for the scenarios: how lean it stays, and what its repairs cost.

use std::convert::Infallible;

use entromatch::rounding::{Entry, Rounder, RounderConfig};
use entromatch::{Bump, Edge, Rounding, sealed_arena};
use entromatch_tests::graphs::Weights;
use entromatch_tests::random::Random;
use entromatch_tests::rounding::even::even_vector;

use crate::ROUNDINGS;

fn assert_promise<R>(rounder: &Rounder<R>) {
    let promised = (1.0 - rounder.config().epsilon) * rounder.fractional_weight();
    assert!(rounder.weight() as f64 >= promised * (1.0 - 1e-12), "{rounder:?} lacks {promised}");
}

#[test]
fn it_stays_lean_while_matched_edges_are_deleted() {
    for rounding in ROUNDINGS {
        for weights in [Weights::Unit, Weights::Wide] {
            let entries = even_vector(400, 200, weights, &mut Random::new(1));
            let config =
                RounderConfig::new(400, 40_000, weights.heaviest()).with_rounding(rounding).with_epsilon(0.1);
            let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
            let mut rounder = Rounder::new(&arena, &config, &entries).unwrap();
            for _ in 0..5_000 {
                let Edge { u, v, .. } = rounder.pairs().max_by_key(|edge| edge.weight).unwrap();
                rounder.set(u, v, 0, 0.0).unwrap();
                assert_promise(&rounder);
                assert!(rounder.counters().subgraph_edges < 4_000, "{:?}", rounder.counters());
            }
        }
    }
}

#[test]
fn matched_deletions_seldom_rebuild_the_bitwise_sparsifier() {
    let entries = even_vector(400, 200, Weights::Unit, &mut Random::new(1));
    let config = RounderConfig::new(400, 40_000, 1).with_rounding(Rounding::Bitwise).with_epsilon(0.1);
    let arena = Bump::new();
    let mut rounder = Rounder::new(&arena, &config, &entries).unwrap();
    let (built, random) = (rounder.counters().rebuild_work, &mut Random::new(7));
    for _ in 0..10_000 {
        let Edge { u, v, .. } = rounder.pairs().nth(random.index(rounder.pair_count() as usize)).unwrap();
        rounder.set(u, v, 0, 0.0).unwrap();
        assert_promise(&rounder);
    }
    let counters = rounder.counters();
    assert!(counters.draws > 3 && counters.rebuild_work < 4 * built, "{counters:?} after {built}");
}

#[test]
fn it_deepens_only_as_far_as_it_must() {
    for rounding in ROUNDINGS {
        let entries = even_vector(400, 200, Weights::Unit, &mut Random::new(2));
        let config =
            RounderConfig::new(400, 40_000, 1).with_rounding(rounding).with_epsilon(0.002).with_depth(0);
        let counters = Rounder::new(&Bump::new(), &config, &entries).unwrap().counters();
        assert!((1..=4).contains(&counters.depth) && counters.subgraph_edges < 8_000, "{counters:?}");
    }
}

#[test]
fn the_papers_depth_keeps_every_edge() {
    // By hand: 2000 * 40 / 0.0125^2 and 320 * ln(400) / 0.0125^2 are 2^28.9 and 2^23.5.
    for (rounding, depth) in ROUNDINGS.into_iter().zip([24, 29]) {
        let config = RounderConfig::new(400, 4_000, 1 << 14).with_rounding(rounding).with_epsilon(0.1);
        assert_eq!(config.proven_depth(), depth);
        let entries = even_vector(400, 20, Weights::Unit, &mut Random::new(3));
        let counters = Rounder::new(&Bump::new(), &config.with_depth(depth), &entries).unwrap().counters();
        assert_eq!(counters.subgraph_edges, 4_000);
    }
}

#[test]
fn a_heavy_edge_that_comes_and_goes_forces_no_draws() {
    for rounding in ROUNDINGS {
        let entries = even_vector(400, 100, Weights::Unit, &mut Random::new(4));
        let config = RounderConfig::new(402, 20_001, 1 << 50).with_rounding(rounding);
        let arena = Bump::new();
        let mut rounder = Rounder::new(&arena, &config, &entries).unwrap();
        let draws = rounder.counters().draws;
        for _ in 0..500 {
            rounder.set(400.into(), 401.into(), 1 << 50, 1e-9).unwrap();
            assert_eq!(rounder.mate(400.into()), Some(401.into()));
            rounder.set(400.into(), 401.into(), 0, 0.0).unwrap();
            assert_promise(&rounder);
        }
        assert_eq!(rounder.counters().draws, draws);
    }
}

#[test]
fn a_full_table_survives_endless_churn() {
    for rounding in ROUNDINGS {
        for capacity in [0, 1, 7, 13, 27, 55, 111, 112] {
            let config = RounderConfig::new(1000, capacity, 1).with_rounding(rounding);
            let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
            let mut rounder = Rounder::new(&arena, &config, &[]).unwrap();
            let random = &mut Random::new(capacity.into());
            for _ in 0..5_000 * capacity.min(1) {
                if rounder.entry_count() == capacity {
                    let gone = rounder.entries().nth(random.index(capacity as usize)).unwrap();
                    rounder.set(gone.u, gone.v, 0, 0.0).unwrap();
                }
                let (u, v) = (random.below(500) as u32, 500 + random.below(500) as u32);
                rounder.set(u.into(), v.into(), 1, 1.0 / 128.0).unwrap();
            }
            assert_promise(&rounder);
            assert_eq!(rounder.entry_count(), capacity);
        }
    }
}

#[test]
fn the_smallest_value_is_in_the_support() {
    for rounding in ROUNDINGS {
        let (arena, config) = (Bump::new(), RounderConfig::new(2, 1, 5).with_rounding(rounding));
        assert_eq!(Rounder::new(&arena, &config, &[Entry::new(0, 1, 5, 5e-324)]).unwrap().weight(), 5);
    }
}

/// The worst generator there is.
struct Stuck(u8);

impl rand_core::TryRng for Stuck {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(u32::from_ne_bytes([self.0; 4]))
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(u64::from_ne_bytes([self.0; 8]))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill(self.0);
        Ok(())
    }
}

#[test]
fn the_promise_does_not_rest_on_the_generator() {
    let entries = even_vector(100, 50, Weights::Uniform, &mut Random::new(5));
    let config = RounderConfig::new(100, 2_500, Weights::Uniform.heaviest());
    for byte in [0, 0x80, 0xff] {
        assert_promise(&Rounder::with_rng(&Bump::new(), &config, &entries, Stuck(byte)).unwrap());
    }
}

#[test]
fn only_the_sampled_matching_depends_on_the_seed() {
    let entries = even_vector(100, 50, Weights::Unit, &mut Random::new(6));
    let [sampled, bitwise] = ROUNDINGS.map(|rounding| {
        [1, 1, 2].map(|seed| {
            let (arena, config) = (Bump::new(), RounderConfig::new(100, 2_500, 1));
            let rounder =
                Rounder::new(&arena, &config.with_rounding(rounding).with_seed(seed), &entries).unwrap();
            // A rounder can be handed to another thread.
            std::thread::scope(|scope| {
                scope.spawn(move || rounder.pairs().collect::<Vec<_>>()).join().unwrap()
            })
        })
    });
    assert!(sampled[0] == sampled[1] && sampled[1] != sampled[2]);
    assert!(bitwise[0] == bitwise[1] && bitwise[1] == bitwise[2]);
}
