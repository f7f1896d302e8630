//! The sampler's chances, against the binomial law.

use entromatch::rounding::inspect::Probe;
use entromatch::{Bump, Edge};
use entromatch_tests::random::Random;

const DRAWS: u32 = 20_000;

fn assert_frequency(hits: u32, chance: f64) {
    let mean = f64::from(DRAWS) * chance;
    let allowed = 5.0 * (mean * (1.0 - chance)).sqrt() + 2.0;
    assert!((f64::from(hits) - mean).abs() <= allowed, "{hits} hits where {mean} were expected");
}

#[test]
fn edges_are_drawn_independently_with_their_chance() {
    const SLOTS: usize = 100;
    let arena = Bump::new();
    let mut probe = Probe::sampled(&arena, SLOTS as u32, None, 1).unwrap();
    probe.set_depth(2);
    let random = &mut Random::new(2);
    let mut chances = [0.0; SLOTS];
    for _ in 0..5_000 {
        let slot = random.index(SLOTS);
        let value = if random.below(8) == 0 { 0.0 } else { (-12.0 * random.unit()).exp2() };
        probe.set(slot, Edge::new(0, 1, 1), value);
        chances[slot] = f64::min(1.0, 4.0 * value);
    }
    let mut together = vec![[0; SLOTS]; SLOTS];
    for _ in 0..DRAWS {
        let drawn: Vec<usize> = probe.draw().collect();
        drawn.iter().for_each(|&a| drawn.iter().for_each(|&b| together[a][b] += 1));
    }
    for a in 0..SLOTS {
        assert_frequency(together[a][a], chances[a]);
        (0..a).for_each(|b| assert_frequency(together[a][b], chances[a] * chances[b]));
    }
}

#[test]
fn both_sparsifiers_keep_a_heavy_edge_of_small_value() {
    let arena = Bump::new();
    let sampled = Probe::sampled(&arena, 1000, Some(1 << 40), 3).unwrap();
    for mut probe in [sampled, Probe::bitwise(&arena, 1001, 1000, 0.1).unwrap()] {
        probe.set_depth(2);
        for slot in 0..1000 {
            let weight = if slot == 617 { 1 << 40 } else { 1 };
            probe.set(slot, Edge::new(1000, slot as u32, weight), 0.001);
        }
        assert!(probe.catch_up(&mut { u64::MAX }));
        for _ in 0..50 {
            let drawn: Vec<usize> = probe.draw().collect();
            assert!(drawn.contains(&617) && drawn.len() < 30, "{drawn:?}");
        }
    }
}
