//! The objectives' transforms on the core's own matcher, and on the command line.

use crate::random::Random;
use entromatch::objective::{Objective, ObjectiveError, Transform};
use entromatch::{Bump, Edge, Matcher};

use crate::owning::best_by_pairs;
use crate::run::{Folder, pairs};

#[test]
fn transforms_agree_with_brute_force() {
    for seed in 0..300 {
        let mut random = Random::new(seed);
        let vertices = 2 + random.below(8);
        let mut edges: Vec<_> = (0..vertices).flat_map(|u| (0..u).map(move |v| (u, v, 0.0))).collect();
        edges.retain_mut(|edge| {
            edge.2 = [0.0, 1.0, 4.0, 9.0][random.index(4)];
            random.below(3) == 0
        });
        for (objective, better) in
            [(Objective::MostPairs, f64::max as fn(_, _) -> _), (Objective::MinCostPerfect, f64::min)]
        {
            let transform = Transform::new(objective, vertices as u32, 9).unwrap();
            let encode = |&(u, v, w): &(u64, u64, f64)| {
                Edge::new(u as u32, v as u32, transform.encode(w as u64).unwrap())
            };
            let (arena, encoded) = (Bump::new(), edges.iter().map(encode).collect::<Vec<_>>());
            let matcher = Matcher::new(&arena, &transform.config(36), &encoded).unwrap();
            let best = best_by_pairs(&edges, better);
            let expected = match vertices as u32 - 2 * (best.len() as u32 - 1) {
                unmatched @ 1.. if objective == Objective::MinCostPerfect => {
                    Err(ObjectiveError::NoPerfectMatching { unmatched })
                }
                _ => Ok(best[best.len() - 1] as u64),
            };
            assert_eq!(
                (matcher.pair_count() as usize, transform.value(&matcher)),
                (best.len() - 1, expected),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_limit_is_the_matchers_own() {
    for vertices in [0, 1, 2, 7, 1000, 1 << 20] {
        let limit = Objective::MostPairs.weight_limit(vertices);
        let transform = Transform::new(Objective::MostPairs, vertices, limit).unwrap();
        assert!(transform.config(1).arena_bytes().is_ok());
        let weight = limit + 1;
        assert_eq!(transform.encode(weight), Err(ObjectiveError::WeightTooLarge { weight, limit }));
        assert_eq!(
            Transform::new(Objective::MostPairs, vertices, weight),
            Err(ObjectiveError::WeightLimit { weight, limit })
        );
    }
}

#[test]
fn on_the_command_line() {
    let folder =
        Folder::with("path", "a b 0.1\nb c 9\nc d 0.2\n").and("square", "a b 2\nc d 2\na c 1\nd b 4\n");
    let most = folder.json("solve path --objective most-pairs --epsilon 0.5");
    assert_eq!((pairs(&most), most["weight"].as_f64()), ("a-b c-d".into(), Some(0.3)));
    let cheapest = folder.json("solve square --objective min-cost-perfect");
    assert_eq!((pairs(&cheapest), cheapest["lower_bound"].as_f64()), ("a-b c-d".into(), Some(4.0)));

    let folder = folder.and("isolated", "p edge 4 1\ne 1 2\n").and("wide", "a b 1e-70\nc d 1\n");
    folder.fails("solve isolated --objective min-cost-perfect", 1, &["no perfect matching", "at least 2"]);
    assert_eq!(folder.json("solve wide --objective most-pairs")["pairs"], 2);
}
