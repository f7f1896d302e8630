//! The owning matcher against brute force, through growing and rescaling.

use std::collections::{BTreeMap, BTreeSet};

use entromatch_std::{ChangeKind, Engine, Error, Matcher, Objective, Options};
use entromatch_tests::random::Random;

type Edges = BTreeMap<(u64, u64), f64>;

/// The best weight for each number of pairs that some matching has, where `better` picks of two.
pub fn best_by_pairs(edges: &[(u64, u64, f64)], better: fn(f64, f64) -> f64) -> Vec<f64> {
    let mut best = BTreeMap::from([(0u64, 0.0)]);
    for &(u, v, weight) in edges {
        let ends = 1 << u | 1 << v;
        for (used, sum) in best.clone().into_iter().filter(|(used, _)| used & ends == 0) {
            best.entry(used | ends)
                .and_modify(|old| *old = better(*old, sum + weight))
                .or_insert(sum + weight);
        }
    }
    let of_size = |pairs: u32| {
        best.iter().filter(|(used, _)| used.count_ones() == 2 * pairs).map(|(_, &sum)| sum).reduce(better)
    };
    (0..).map_while(of_size).collect()
}

fn check(matcher: &Matcher<u64>, edges: &Edges, context: &str) {
    let listed: Vec<_> = edges.iter().map(|(&(u, v), &weight)| (u, v, weight)).collect();
    assert_eq!(
        &matcher.edges().map(|(&u, &v, w)| ((u.min(v), u.max(v)), w)).collect::<Edges>(),
        edges,
        "{context}"
    );
    let sum: f64 = matcher.pairs().map(|(&u, &v, _)| edges[&(u.min(v), u.max(v))]).sum();
    assert!(
        matcher.pairs().all(|(u, v, _)| matcher.mate(u) == Some(v) && matcher.mate(v) == Some(u)),
        "{context}"
    );
    assert!((matcher.weight() - sum).abs() <= 1e-14 * sum, "{context}: {matcher:?} against {sum}");
    let Options { objective, epsilon, .. } = *matcher.options();
    let best =
        best_by_pairs(&listed, if objective == Objective::MinCostPerfect { f64::min } else { f64::max });
    let (optimum, gap) = match objective {
        Objective::MaxWeight => (best.iter().copied().fold(0.0, f64::max), epsilon.max(1e-10)),
        _ => (best[best.len() - 1], 2e-6),
    };
    assert!(objective == Objective::MaxWeight || matcher.pair_count() == best.len() - 1, "{context}");
    let (lower, upper, noise) = (matcher.lower_bound(), matcher.upper_bound(), 1.0 - 1e-15);
    assert!(lower * noise <= optimum && optimum * noise <= upper, "{context}: {matcher:?} against {optimum}");
    assert!(lower >= (1.0 - gap) * upper * noise, "{context}: {matcher:?}");
}

fn play(options: Options, draw: fn(&mut Random) -> f64) {
    let mut random = Random::new(options.seed);
    let mut matcher = Matcher::new(options).unwrap();
    let (mut edges, mut followed) = (Edges::new(), BTreeSet::new());
    for step in 0..150 {
        let u = random.below(8);
        let (v, weight) = (u + 1 + random.below(8 - u), draw(&mut random));
        match (random.below(10), edges.contains_key(&(u, v))) {
            (0, _) => {
                edges.retain(|&(a, b), _| a != u && b != u);
                assert!(matches!(matcher.remove_vertex(&u), Ok(()) | Err(Error::UnknownVertex)));
            }
            (1..7, true) => {
                edges.remove(&(u, v));
                matcher.delete(&v, &u).unwrap();
            }
            (_, present) => {
                edges.insert((u, v), weight);
                if present { matcher.set_weight(&v, &u, weight) } else { matcher.insert(v, u, weight) }
                    .unwrap();
            }
        }
        check(&matcher, &edges, &format!("{options:?}, step {step}"));
        if random.below(3) == 0 {
            for change in matcher.drain_changes() {
                let pair = (change.u.min(change.v), change.u.max(change.v));
                assert!(if change.kind == ChangeKind::Made {
                    followed.insert(pair)
                } else {
                    followed.remove(&pair)
                });
            }
            assert_eq!(followed, matcher.pairs().map(|(&u, &v, _)| (u.min(v), u.max(v))).collect());
        }
    }
}

const MODEST: [fn(&mut Random) -> f64; 3] = [
    |random| (1 + random.below(5)) as f64,
    |random| (1 + random.below(9999)) as f64 / 10f64.powi(random.below(5) as i32),
    |random| 0.01 + random.unit(),
];

#[test]
fn every_kind_of_weight_keeps_the_guarantee() {
    let wide: fn(&mut Random) -> f64 = |random| 10f64.powf(590.0 * random.unit() - 300.0);
    let mixed: fn(&mut Random) -> f64 = |random| [1.0, 0.25, 1e-70, 3e17][random.index(4)];
    for draw in MODEST.into_iter().chain([wide, mixed]) {
        for (seed, epsilon) in (0..6).zip([0.0, 0.05, 0.3].into_iter().cycle()) {
            let engine = if seed < 3 { Engine::Direct } else { Engine::Auto };
            play(Options::default().with_epsilon(epsilon).with_seed(seed).with_engine(engine), draw);
        }
    }
}

#[test]
fn exact_objectives_stay_exact() {
    for objective in [Objective::MostPairs, Objective::MinCostPerfect] {
        for (seed, draw) in (0..6).zip(MODEST.into_iter().cycle()) {
            play(Options::default().with_objective(objective).with_seed(seed), draw);
        }
    }
}

#[test]
fn the_guarantee_outlives_the_heavy_edges() {
    let weight = |at: i32| 10f64.powi(4 - at);
    let mut matcher =
        Matcher::from_edges((0..75).map(|at| (at, at + 1, weight(at))), Options::default()).unwrap();
    for at in 0..75 {
        assert!(
            matcher.upper_bound() >= weight(at) && matcher.weight() >= 0.95 * matcher.upper_bound(),
            "{at}"
        );
        matcher.delete(&at, &(at + 1)).unwrap();
    }
    assert_eq!((matcher.weight(), matcher.upper_bound()), (0.0, 0.0));
}

#[test]
fn it_grows_and_moves_between_threads() {
    let mut matcher = Matcher::new(Options::default().with_epsilon(0.0)).unwrap();
    (0..500).for_each(|at| matcher.insert(format!("a{at}"), format!("b{at}"), 0.1).unwrap());
    let matcher = std::thread::spawn(move || matcher).join().unwrap();
    assert_eq!((matcher.weight(), matcher.upper_bound()), (50.0, 50.0));
    assert_eq!(matcher.mate("a7").unwrap(), "b7");
}

#[test]
fn a_refusal_changes_nothing() {
    let options = Options::default().with_objective(Objective::MinCostPerfect);
    let mut matcher = Matcher::from_edges([('a', 'b', 1.5)], options).unwrap();
    assert_eq!(matcher.insert('c', 'c', 1.0), Err(Error::SelfLoop));
    assert_eq!(matcher.insert('b', 'a', 1.0), Err(Error::RepeatedEdge));
    assert_eq!(matcher.delete(&'a', &'c'), Err(Error::MissingEdge));
    assert_eq!(matcher.remove_vertex(&'c'), Err(Error::UnknownVertex));
    for weight in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(matcher.insert('c', 'd', weight), Err(Error::BadWeight { .. })));
        assert!(matches!(matcher.set_weight(&'a', &'b', weight), Err(Error::BadWeight { .. })));
    }
    assert!(matches!(matcher.insert('c', 'd', 1e-70), Err(Error::WeightsTooWide { .. })));
    assert_eq!(matcher.perfect_pairs().unwrap().collect::<Vec<_>>(), [(&'a', &'b', 1.5)]);
    matcher.add_vertex('e');
    assert_eq!(matcher.perfect_pairs().err(), Some(Error::NoPerfectMatching { unmatched: 1 }));
    assert!(Matcher::<u8>::new(options.with_epsilon(f64::NAN)).is_err());
    assert_eq!(Matcher::from_edges([(1, 2, 1.0), (2, 1, 2.0)], options).err(), Some(Error::RepeatedEdge));
}

#[cfg(feature = "petgraph")]
#[test]
fn petgraph_multigraphs_keep_their_best_edges() {
    let graph =
        petgraph::graph::DiGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 0, 3.0), (1, 1, 9.0), (0, 1, 2.0)]);
    for (objective, weight) in [(Objective::MaxWeight, 3.0), (Objective::MinCostPerfect, 1.0)] {
        let matcher = Matcher::from_petgraph(
            &graph,
            |edge| *edge.weight(),
            Options::default().with_objective(objective),
        )
        .unwrap();
        assert_eq!((matcher.edge_count(), matcher.weight()), (1, weight));
    }
}
