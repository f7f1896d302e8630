//! The lower-bound adversary.

use std::collections::HashSet;

use entromatch::adversary::{Adversary, BuildError, Config, MAX_SIDE};
use entromatch::{Bump, Edge, sealed_arena};
use entromatch_tests::random::Random;
use entromatch_tests::rebuilds::{Deletions, Game, Rebuilds};

fn offset(side: u32, edge: Edge) -> u32 {
    edge.u.get() + side - edge.v.get()
}

#[test]
fn the_graph_is_triangular_and_only_live_edges_are_named() {
    for (side, epsilon) in [(65, 0.25), (200, 0.25), (101, 0.2), (333, 0.15), (700, 0.1)] {
        let config = Config::new(side, epsilon);
        let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
        let mut adversary = Adversary::new(&arena, &config).unwrap();
        let edges: Vec<Edge> = adversary.edges().collect();
        let triangle: HashSet<Edge> =
            (0..side).flat_map(|i| (0..=i).map(move |j| Edge::new(i, side + j, 1))).collect();
        assert!(edges.len() == triangle.len() && triangle == edges.iter().copied().collect());

        let (mut live, mut random) = (vec![true; edges.len()], Random::new(u64::from(side)));
        while let Some(target) = adversary.next_deletion(|asked| {
            assert!(live[asked.index as usize]);
            if random.below(1000) == 0 { f64::NAN } else { random.unit() }
        }) {
            assert_eq!(edges[target.index as usize], target.edge);
            assert!(std::mem::take(&mut live[target.index as usize]));
        }
        assert!(adversary.rounds() > 0);
        assert_eq!(adversary.next_deletion(|_| 0.0), None);
    }
}

#[test]
fn a_round_takes_the_heaviest_diagonals_of_the_band() {
    // The band is diagonals 0 to 20, and a round takes 9 of them.
    let arena = Bump::new();
    let mut adversary = Adversary::new(&arena, &Config::new(200, 0.2)).unwrap();
    let mut by_round = vec![HashSet::new(); 4];
    while let Some(target) = adversary.next_deletion(|asked| f64::from(offset(200, asked.edge) % 2)) {
        by_round[adversary.rounds() as usize].insert(offset(200, target.edge));
    }
    assert_eq!(by_round[0], (21..160).collect());
    assert_eq!(by_round[1], (1..18).step_by(2).collect());
    assert!(by_round[2].contains(&19));
}

#[test]
fn sizes_outside_the_theorem_are_refused() {
    let refusal = |side, epsilon| Adversary::new(&Bump::new(), &Config::new(side, epsilon)).err();
    for epsilon in [0.0, 0.26, f64::NAN] {
        assert_eq!(refusal(1000, epsilon), Some(BuildError::BadEpsilon));
    }
    assert_eq!(refusal(400, 0.1), Some(BuildError::SideTooSmall { needed: 401 }));
    assert_eq!(refusal(400, 1e-300), Some(BuildError::SideTooSmall { needed: u32::MAX }));
    assert_eq!(refusal(MAX_SIDE + 1, 0.1), Some(BuildError::SideTooLarge { side: MAX_SIDE + 1 }));
    assert_eq!(refusal(MAX_SIDE, 0.25), None);
}

#[test]
fn neither_kind_of_rebuild_escapes_the_rounds() {
    for rebuilds in [Rebuilds::Entropy, Rebuilds::Plain] {
        let score =
            Game { deletions: Deletions::LowerBound, side: 256, epsilon: 0.15 }.play(rebuilds).unwrap();
        // The band of 20 diagonals shrinks to 14, 9 and 6.
        assert_eq!(score.rounds, 3);
        assert!(score.rebuilds >= 3);
    }
}

#[test]
fn entropy_rebuilds_barely_grow_with_the_graph() {
    let growth = |rebuilds| {
        let count = |side| {
            Game { deletions: Deletions::Heaviest, side, epsilon: 0.1 }.play(rebuilds).unwrap().rebuilds
        };
        count(128) as f64 / count(32) as f64
    };
    // ln^2 n grows by 1.96, and n by 4.
    assert!(growth(Rebuilds::Entropy) < 2.5);
    assert!(growth(Rebuilds::Plain) > 4.0);
}
