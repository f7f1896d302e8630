//! The owning matcher against brute force, through growing and rescaling.

use std::collections::{BTreeMap, BTreeSet};

use crate::random::Random;
use entromatch_std::{ChangeKind, Engine, Error, Matcher, Objective, Options, RealEdge, Solver};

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

/// Asserts that a matching of so many `pairs`, and the `bounds` that come with it, are as `options` promise.
pub fn check_answer(
    options: &Options,
    edges: &[(u64, u64, f64)],
    pairs: &[f64],
    bounds: (f64, f64),
    context: &str,
) {
    let Options { objective, epsilon, .. } = *options;
    let is_cost = matches!(objective, Objective::MinCost | Objective::MinCostPerfect);
    let best = best_by_pairs(edges, if is_cost { f64::min } else { f64::max });
    let size: f64 = pairs.iter().map(|weight| weight.abs()).sum();
    let (optimum, gap) = match objective {
        Objective::MaxWeight => (best.iter().copied().fold(0.0, f64::max), epsilon.max(1e-10) * bounds.1),
        _ => (best[best.len() - 1], 1e-9 * size),
    };
    assert!(objective == Objective::MaxWeight || pairs.len() == best.len() - 1, "{context}");
    let ((lower, upper), noise) = (bounds, 1e-15 * size);
    assert!(lower - noise <= optimum && optimum <= upper + noise, "{context}: {bounds:?} against {optimum}");
    assert!(upper - lower <= gap + noise, "{context}: {bounds:?}");
    let own = if is_cost { upper } else { lower };
    assert!((own - pairs.iter().sum::<f64>()).abs() <= noise, "{context}: {bounds:?} for {pairs:?}");
}

fn check(matcher: &Matcher<u64>, edges: &Edges, context: &str) {
    assert!(edges.iter().all(|((u, v), &weight)| matcher.edge_weight(v, u) == Some(weight)), "{context}");
    let allowed: Edges = edges.clone().into_iter().filter(|edge| edge.1.is_finite()).collect();
    assert_eq!(
        matcher.edges().map(|(&u, &v, w)| ((u.min(v), u.max(v)), w)).collect::<Edges>(),
        allowed,
        "{context}"
    );
    let mutual = |(u, v, _)| matcher.mate(u) == Some(v) && matcher.mate(v) == Some(u);
    assert!(matcher.pairs().all(mutual), "{context}");
    assert!(matcher.pairs().all(|(&u, &v, weight)| allowed[&(u.min(v), u.max(v))] == weight), "{context}");
    let listed: Vec<_> = allowed.iter().map(|(&(u, v), &weight)| (u, v, weight)).collect();
    let bounds = (matcher.lower_bound(), matcher.upper_bound());
    if !matcher.is_guaranteed() {
        assert!(matcher.options().deferred, "{context}");
        let heaviest = best_by_pairs(&listed, f64::max).into_iter().fold(0.0, f64::max);
        let is_true =
            matcher.options().objective != Objective::MaxWeight || heaviest <= bounds.1 * (1.0 + 1e-15);
        return assert!(is_true, "{context}: {matcher:?} against {heaviest}");
    }
    let pairs: Vec<_> = matcher.pairs().map(|pair| pair.2).collect();
    check_answer(matcher.options(), &listed, &pairs, bounds, context);
    assert!(
        allowed.keys().all(|(u, v)| matcher.mate(u).or(matcher.mate(v)).is_some()),
        "{context}: not maximal"
    );
    let all = edges.iter().map(|((u, v), &weight)| (u, v, weight));
    let verdict = matcher.certificate().verify(all, matcher.pairs().map(|(u, v, _)| (u, v))).expect(context);
    assert_eq!(verdict.weight, matcher.weight(), "{context}");
    check_answer(matcher.options(), &listed, &pairs, (verdict.lower_bound, verdict.upper_bound), context);
}

/// Plays random updates. With an odd seed, some stretches of them are deferred.
pub fn play(options: Options, draw: fn(&mut Random) -> f64) {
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
        match random.below(8) {
            0 | 1 if options.seed % 2 == 1 => matcher.set_deferred(random.below(2) == 0).unwrap(),
            2 | 3 => {
                assert_eq!(matcher.improve(random.below(200)).unwrap().guaranteed, matcher.is_guaranteed())
            }
            _ => {}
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

pub const MODEST: [fn(&mut Random) -> f64; 3] = [
    |random| (1 + random.below(5)) as f64,
    |random| (1 + random.below(9999)) as f64 / 10f64.powi(random.below(5) as i32),
    |random| 0.01 + random.unit(),
];

#[test]
fn every_kind_of_weight_keeps_the_guarantee() {
    let wide: fn(&mut Random) -> f64 = |random| 10f64.powf(590.0 * random.unit() - 300.0);
    let mixed: fn(&mut Random) -> f64 = |random| [1.0, 0.25, 1e-70, 3e17][random.index(4)];
    let spiked: fn(&mut Random) -> f64 =
        |random| (1.0 + random.unit()) * [1.0, 1.0, 1.0, 1e30][random.index(4)];
    for draw in MODEST.into_iter().chain([wide, mixed, spiked]) {
        for (seed, epsilon) in (0..6).zip([0.0, 0.05, 0.3].into_iter().cycle()) {
            let engine = if seed < 3 { Engine::Direct } else { Engine::Auto };
            play(Options::default().with_epsilon(epsilon).with_seed(seed).with_engine(engine), draw);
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

/// A ring of so many vertices, with a chord at each.
pub fn ring(vertices: u32, mut weight: impl FnMut() -> f64) -> Vec<(u32, u32, f64)> {
    (0..vertices).flat_map(|u| [1, 7].map(|hop| (u, (u + hop) % vertices, weight()))).collect()
}

#[test]
fn very_heavy_edges_come_and_go_without_a_fresh_solve() {
    let settings = [0.0, 0.05, 0.3].map(|epsilon| (Options::default().with_epsilon(epsilon), 1.0));
    let others = [(Objective::MinCost, 1.0), (Objective::MinCost, -1.0), (Objective::MostPairs, 1.0)];
    let others = others.map(|(objective, sign)| (Options::default().with_objective(objective), sign));
    for (options, sign) in settings.into_iter().chain(others) {
        for (seed, draw) in (0..).zip(MODEST) {
            let mut random = Random::new(seed);
            let mut matcher = Matcher::from_edges(ring(1000, || draw(&mut random)), options).unwrap();
            let mut fresh_solves = 0;
            for round in 0..40 {
                // A fresh solve is the only thing that changes the grid.
                let before = *matcher.certificate().numbered().grid();
                let heavy = sign * (1.0 + random.unit()) * [1e3, 1e6, 1e9, 1e18, 1e30, 1e200][round % 6];
                let spots = (0..1 + round as u32 % 5).map(|at| 100 * at + random.below(50) as u32);
                let spots: Vec<_> = spots.collect();
                spots.iter().for_each(|&u| matcher.insert(u, u + 3, heavy).unwrap());
                let during = *matcher.certificate().numbered().grid();
                let allowed = if options.objective == Objective::MaxWeight { options.epsilon } else { 0.0 };
                let (lower, upper) = (matcher.lower_bound(), matcher.upper_bound());
                assert!(upper - lower <= allowed.max(1e-9) * upper.abs(), "{options:?}: {matcher:?}");
                spots.iter().for_each(|u| matcher.delete(u, &(u + 3)).unwrap());
                let after = *matcher.certificate().numbered().grid();
                fresh_solves += u32::from(before != during) + u32::from(during != after);
            }
            assert!(fresh_solves <= 4, "{options:?}, sign {sign}, seed {seed}: {fresh_solves}");
        }
    }
}

#[test]
fn no_pair_is_left_lying() {
    let options = Options::default().with_epsilon(0.5);
    let mut matcher = Matcher::from_edges((0..20).map(|at| (2 * at, 2 * at + 1, 100.0)), options).unwrap();
    matcher.insert(40, 41, 1.0).unwrap();
    assert_eq!(matcher.pair_count(), 21);
}

#[test]
fn a_batch_is_repaired_once_and_keeps_its_pairs_as_it_grows() {
    let mut matcher = Matcher::from_edges([(0, 1, 2.0)], Options::default().with_epsilon(0.0)).unwrap();
    let outcome = matcher.batch(|matcher| {
        (1..200).try_for_each(|at| matcher.insert(at, at + 1, 1.0))?;
        assert!(!matcher.is_guaranteed() && matcher.mate(&0) == Some(&1));
        matcher.delete(&0, &5)
    });
    assert_eq!((outcome, matcher.weight()), (Err(Error::MissingEdge), 101.0));
    assert!(matcher.is_guaranteed() && !matcher.options().deferred);
    assert_eq!((matcher.vertices().count(), matcher.edges_at(&7).count()), (201, 2));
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
    for weight in [-1e296, f64::NAN, f64::NEG_INFINITY] {
        assert!(matches!(matcher.insert('c', 'd', weight), Err(Error::BadWeight { .. })));
        assert!(matches!(matcher.set_weight(&'a', &'b', weight), Err(Error::BadWeight { .. })));
    }
    assert_eq!(matcher.insert('b', 'a', f64::INFINITY), Err(Error::RepeatedEdge));
    assert_eq!(matcher.set_weight(&'a', &'a', 1.0), Err(Error::SelfLoop));
    assert_eq!(matcher.perfect_pairs().unwrap().collect::<Vec<_>>(), [(&'a', &'b', 1.5)]);
    matcher.add_vertex('e');
    assert_eq!(matcher.perfect_pairs().err(), Some(Error::NoPerfectMatching { unmatched: 1 }));
    assert!(Matcher::<u8>::new(options.with_epsilon(f64::NAN)).is_err());

    let heaviest = |edges: &[(u8, u8, f64)]| Matcher::from_edges(edges.to_vec(), Options::default()).err();
    assert_eq!(heaviest(&[(1, 2, 1.0), (2, 1, 2.0)]), Some(Error::RepeatedEdge));
    for weight in [0.0, -1.0, f64::INFINITY] {
        assert_eq!(heaviest(&[(1, 2, weight)]), Some(Error::BadWeight { weight }));
    }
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

/// The least cost of the most pairs, and the bound on it.
fn least_cost(vertices: u32, edges: Vec<RealEdge>) -> (f64, f64) {
    let mut solver =
        Solver::new(vertices, edges, Options::default().with_objective(Objective::MinCost)).unwrap();
    assert!(solver.improve(u64::MAX).unwrap().guaranteed);
    (solver.weight(), solver.lower_bound())
}

#[test]
fn a_penalty_that_must_be_paid_leaves_the_answer_its_digits() {
    // The steps depend on the vertices, so these are the coarse ones of a large graph.
    const VERTICES: u32 = 1 << 20;
    const USED: u32 = 40_000;
    let mut random = Random::new(8);
    let ends = (0..USED).flat_map(|u| [1, 3, 7].map(|step| (u, u / 50 * 50 + (u + step) % 50)));
    let edges: Vec<_> = ends.map(|(u, v)| RealEdge { u, v, weight: random.unit() }).collect();
    let (rest, proven) = least_cost(USED, edges.clone());
    assert!(rest - proven <= 1e-12 * rest);
    for penalty in [1e3, 1e5, 1e7, 1e30] {
        let forced = RealEdge { u: USED, v: USED + 1, weight: penalty };
        let (cost, bound) = least_cost(VERTICES, [&edges[..], &[forced]].concat());
        let optimum = rest + penalty;
        assert!(bound <= optimum && (cost - optimum).abs() <= 1e-11 * optimum, "{penalty}: {bound}, {cost}");
    }
}
