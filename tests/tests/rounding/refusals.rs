//! What a `Rounder` refuses, and that a refusal changes nothing.

use entromatch::rounding::{Entry, EntryError, Rounder, RounderConfig, RounderError};
use entromatch::{ArenaError, BuildError, Bump, Edge, MAX_WEIGHT, UpdateError, VertexId, sealed_arena};
use entromatch_tests::brute;
use entromatch_tests::random::Random;
use entromatch_tests::rounding::checks::{check_rounder, is_within, weighted_sum};
use entromatch_tests::rounding::mix::{self, ONE};

use crate::ROUNDINGS;

fn state(rounder: &Rounder) -> (Vec<Entry>, Vec<Edge>, u64, f64) {
    (rounder.entries().collect(), rounder.pairs().collect(), rounder.weight(), rounder.fractional_weight())
}

#[test]
fn each_bad_entry_has_its_own_error() {
    let [a, b, c, unknown] = [0, 1, 2, 4].map(VertexId::new);
    let bad_value = EntryError::BadValue { u: a, v: b };
    let cases = [
        (Entry::new(0, 4, 1, 0.0), UpdateError::UnknownVertex { vertex: unknown }.into()),
        (Entry::new(2, 2, 1, 0.5), UpdateError::SelfLoop { vertex: c }.into()),
        (Entry::new(0, 1, 0, 0.5), UpdateError::ZeroWeight { u: a, v: b }.into()),
        (Entry::new(0, 1, 10, 0.5), UpdateError::WeightTooLarge { weight: 10, limit: 9 }.into()),
        (Entry::new(2, 3, 1, 0.5), UpdateError::Full { capacity: 2 }.into()),
        (Entry::new(0, 1, 1, f64::NAN), bad_value),
        (Entry::new(0, 1, 1, -1e-300), bad_value),
        (Entry::new(0, 1, 1, 1.0 + f64::EPSILON), bad_value),
        (Entry::new(0, 1, 1, f64::INFINITY), bad_value),
    ];
    let (arena, config) = (Bump::new(), RounderConfig::new(4, 2, 9));
    let good = [Entry::new(0, 1, 9, 0.5), Entry::new(1, 2, 3, 0.5)];
    let mut rounder = Rounder::new(&arena, &config, &good).unwrap();
    let before = state(&rounder);
    for (entry, cause) in cases {
        assert_eq!(rounder.set(entry.u, entry.v, entry.weight, entry.value), Err(cause));
        assert_eq!(state(&rounder), before);
        let built = Rounder::new(&arena, &config, &[good[0], good[1], entry]);
        assert_eq!(built.unwrap_err(), RounderError::Entry { index: 2, cause });
    }
    let twice = Rounder::new(&arena, &config, &[good[0], Entry::new(1, 0, 2, 0.1)]);
    let cause = UpdateError::RepeatedEdge { u: b, v: a }.into();
    assert_eq!(twice.unwrap_err(), RounderError::Entry { index: 1, cause });
    assert_eq!((rounder.mate(unknown), rounder.entry(a, unknown)), (None, None));
}

#[test]
fn bad_settings_and_small_arenas_are_refused() {
    for rounding in ROUNDINGS {
        let config = RounderConfig::new(100, 1000, 9).with_rounding(rounding);
        for epsilon in [-0.1, 1.0, 1.5, f64::NAN] {
            assert_eq!(config.with_epsilon(epsilon).arena_bytes(), Err(BuildError::BadEpsilon.into()));
        }
        let huge = RounderConfig::new(u32::MAX, u32::MAX, u64::MAX).with_rounding(rounding);
        assert!(matches!(huge.arena_bytes(), Err(RounderError::Config(_))));
        let needed = config.arena_bytes().unwrap();
        let arena = sealed_arena(needed / 2).unwrap();
        assert_eq!(Rounder::new(&arena, &config, &[]).unwrap_err(), ArenaError::TooSmall { needed }.into());
    }
}

#[test]
fn half_on_a_triangle_and_one_on_a_heavy_clique_are_outside_the_polytope() {
    let clique = |size: u32, weight, value| -> Vec<_> {
        (0..size).flat_map(|v| (0..v).map(move |u| Entry::new(u, v, weight, value))).collect()
    };
    for rounding in ROUNDINGS {
        let config = RounderConfig::new(300, 45_000, MAX_WEIGHT).with_rounding(rounding);
        let arena = Bump::new();
        for entries in [clique(3, 7, 0.5), clique(100, MAX_WEIGHT, 1.0), clique(300, MAX_WEIGHT, 1.0)] {
            assert_eq!(Rounder::new(&arena, &config, &entries).unwrap_err(), RounderError::OutsidePolytope);
        }
        assert_eq!(Rounder::new(&arena, &config.with_epsilon(0.34), &clique(3, 7, 0.5)).unwrap().weight(), 7);
    }
}

#[test]
fn any_update_is_refused_exactly_when_brute_force_finds_no_matching() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..60 {
        println!("seed {seed}");
        let random = &mut Random::new(seed);
        let config = RounderConfig::new(8, 28, 20)
            .with_rounding(ROUNDINGS[random.index(2)])
            .with_epsilon([0.0, 0.0625, 0.25][random.index(3)])
            .with_depth(random.below(3) as u32);
        let pairs = (0..8).flat_map(|v| (0..v).map(move |u| Edge::new(u, v, 1))).enumerate();
        let mut x: Vec<_> = pairs.map(|(slot, edge)| mix::Entry { slot, edge, raw: 0 }).collect();
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut rounder = Rounder::new(&arena, &config, &[]).unwrap();
        for _ in 0..300 {
            let (before, mut next) = (state(&rounder), x.clone());
            let entry = &mut next[random.index(28)];
            entry.edge.weight = 1 + random.below(20);
            entry.raw = random.below(3).min(1) * random.below(17) * (ONE / 16);
            let outcome = rounder.set(entry.edge.u, entry.edge.v, entry.edge.weight, entry.value());
            let support: Vec<_> = next.iter().filter(|entry| entry.raw > 0).map(|entry| entry.edge).collect();
            let best = u128::from(brute::optimum(8, &support)) * u128::from(ONE);
            if is_within(best, weighted_sum(&next), config.epsilon) {
                assert_eq!(outcome, Ok(()));
                (x, accepted) = (next, accepted + 1);
            } else {
                assert_eq!((outcome, state(&rounder)), (Err(EntryError::OutsidePolytope), before));
                refused += 1;
            }
            check_rounder(&rounder, &x);
        }
    }
    assert!(accepted > 2_000 && refused > 2_000, "{accepted} accepted, {refused} refused");
}

#[cfg(target_pointer_width = "64")]
#[test]
fn the_bitwise_rounder_names_its_own_limit_of_edges() {
    let config = |edges| RounderConfig::new(1 << 20, edges, 9).with_rounding(entromatch::Rounding::Bitwise);
    let Err(RounderError::Config(BuildError::TooManyEdges { edges: 310_000_000, limit })) =
        config(310_000_000).arena_bytes()
    else {
        panic!("the limit is not named");
    };
    assert!(limit > 306_000_000 && config(limit).arena_bytes().is_ok());
    assert!(config(178_000_000).with_epsilon(0.0).arena_bytes().is_ok());
    let matcher = entromatch::Config::new(entromatch::MAX_VERTICES, entromatch::MAX_EDGES, 9);
    assert!(
        matcher
            .with_engine(entromatch::Engine::Entropy)
            .with_rounding(entromatch::Rounding::Bitwise)
            .arena_bytes()
            .is_ok()
    );
}
