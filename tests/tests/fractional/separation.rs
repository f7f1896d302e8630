//! The separator against the enumeration of all odd sets.

use entromatch::separation::{OddSets, SeparationError, Separator, Violation};
use entromatch::{ArenaError, Bump, VertexId, sealed_arena};
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::polytope::{Entry, gauge, heaviest_load, odd_sets};
use entromatch_tests::random::Random;

fn entry(u: u32, v: u32, x: f64) -> Entry {
    (VertexId::new(u), VertexId::new(v), x)
}

/// A vector that fills most vertices, so that odd sets decide.
fn nearly_full(vertices: u32, random: &mut Random) -> Vec<Entry> {
    let count = vertices as usize + random.index(2 * vertices as usize);
    let spread = [0.0, 3.0, 12.0][random.index(3)];
    let edges = random_graph(vertices, count, Weights::Unit, random);
    let mut x: Vec<Entry> = edges.iter().map(|e| (e.u, e.v, (spread * random.unit()).exp())).collect();
    for v in (0..20 * vertices).map(|step| VertexId::new(step % vertices)) {
        let load: f64 = x.iter().filter(|e| e.0 == v || e.1 == v).map(|e| e.2).sum();
        x.iter_mut().filter(|e| e.0 == v || e.1 == v).for_each(|e| e.2 /= load);
    }
    let load = heaviest_load(vertices, &x);
    x.iter().map(|&(u, v, x)| (u, v, x / load)).collect()
}

/// A mixture of covers by cycles and single edges: full vertices, and many ties between cuts.
fn mixed_cycles(vertices: u32, random: &mut Random) -> Vec<Entry> {
    let parts = 1 + random.index(3);
    let mut x = Vec::new();
    for _ in 0..parts {
        let mut order: Vec<u32> = (0..vertices).collect();
        random.shuffle(&mut order);
        for cycle in order.chunks(2 + random.index(4)).filter(|cycle| cycle.len() > 1) {
            let next = cycle.iter().cycle().skip(1);
            x.extend(cycle.iter().zip(next).map(|(&u, &v)| entry(u, v, 0.5 / parts as f64)));
        }
    }
    x
}

fn check_family(sets: &OddSets<'_>, x: &[Entry], level: f64) {
    let all: Vec<_> = sets.iter().collect();
    for (index, set) in all.iter().enumerate() {
        let inside = |e: &&Entry| set.vertices.contains(&e.0) && set.vertices.contains(&e.1);
        assert!((x.iter().filter(inside).map(|e| e.2).sum::<f64>() - set.sum).abs() < 1e-9);
        assert!(set.vertices.len() % 2 == 1 && set.sum > level * set.limit() - 1e-12);
        let shared = |other: usize| set.vertices.iter().filter(|v| all[other].vertices.contains(v)).count();
        assert!((0..index).all(|other| shared(other) == 0 || shared(other) == set.vertices.len()));
        assert_eq!(set.parent, (0..index).rfind(|&other| shared(other) > 0));
    }
    for &(u, v, _) in x {
        let smallest = all.iter().rposition(|set| set.vertices.contains(&u) && set.vertices.contains(&v));
        assert_eq!(sets.innermost(u, v), smallest);
    }
}

#[test]
fn agrees_with_enumeration() {
    let arena = sealed_arena(Separator::arena_bytes(12, 66).unwrap()).unwrap();
    let mut separator = Separator::new(&arena, 12, 66).unwrap();
    let (mut inside, mut outside) = (0, 0);
    for seed in 0..5000 {
        let mut random = Random::new(seed);
        let vertices = 3 + random.below(10) as u32;
        let x = [nearly_full, mixed_cycles][random.index(2)](vertices, &mut random);
        let tolerance = [1e-9, 1e-3, 0.03, 0.11][random.index(4)];
        let level = 1.0 + tolerance;
        let worst = odd_sets(vertices, &x).map(|(sum, limit)| sum - level * limit).fold(f64::MIN, f64::max);
        match separator.check(x.iter().copied(), tolerance).unwrap() {
            None => {
                assert!(worst < 1e-12, "seed {seed}");
                inside += 1;
            }
            Some(Violation::OddSet(set)) => {
                assert!((set.sum - level * set.limit() - worst).abs() < 1e-12, "seed {seed}");
                outside += 1;
            }
            Some(other) => panic!("seed {seed}: {other:?}"),
        }
        check_family(separator.violated_sets(x.iter().copied(), tolerance).unwrap(), &x, level);
        let ratio = separator.gauge(x.iter().copied(), tolerance).unwrap() / gauge(vertices, &x);
        assert!((1.0 - 1e-12..=level + 1e-12).contains(&ratio), "seed {seed}");
    }
    assert!(inside > 1000 && outside > 1000, "{inside} inside, {outside} outside");
}

#[test]
fn finds_one_long_odd_cycle_among_even_ones() {
    let cycle = |start: u32, len: u32| (0..len).map(move |i| entry(start + i, start + (i + 1) % len, 0.5));
    let x: Vec<Entry> = cycle(0, 500).chain(cycle(500, 501)).chain(cycle(1001, 400)).collect();
    let arena = Bump::new();
    let mut separator = Separator::new(&arena, 1401, 1401).unwrap();
    let sets = separator.violated_sets(x.iter().copied(), 0.0).unwrap();
    assert_eq!(sets.iter().map(|set| (set.vertices.len(), set.sum)).collect::<Vec<_>>(), [(501, 250.5)]);
    assert_eq!(separator.check(x, 1.0 / 499.0), Ok(None));
}

#[test]
fn sums_over_deeply_nested_sets() {
    // Each layer is a pair of vertices, tied to the one before it more loosely than that was to its own.
    let layers = 60;
    let tie = |layer: u32| 0.2 - 0.003 * f64::from(layer);
    let mut x = vec![entry(0, 1, 0.5), entry(0, 2, 0.5), entry(1, 2, 0.5 - tie(2))];
    for layer in 2..=layers {
        let (a, b) = (2 * layer - 1, 2 * layer);
        x.extend([entry(a - 2, a, tie(layer)), entry(b - 2, b, tie(layer))]);
        x.push(entry(a, b, 1.0 - tie(layer) - tie(layer + 1)));
    }
    let arena = Bump::new();
    let mut separator = Separator::new(&arena, 2 * layers + 1, 3 * layers).unwrap();
    let sets = separator.violated_sets(x.iter().copied(), 1e-9).unwrap();
    assert_eq!(sets.len(), layers as usize);
    check_family(sets, &x, 1.0);
}

#[test]
fn names_an_overfull_vertex_and_refuses_bad_input() {
    let arena = Bump::new();
    let mut separator = Separator::new(&arena, 3, 2).unwrap();
    let path = [entry(0, 1, 0.75), entry(1, 2, 0.5)];
    assert_eq!(separator.check(path, 0.1), Ok(Some(Violation::Vertex { vertex: 1.into(), sum: 1.25 })));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(separator.check(path, bad), Err(SeparationError::BadTolerance));
        assert_eq!(separator.check([entry(0, 1, bad)], 0.0), Err(SeparationError::BadValue { index: 0 }));
    }
    let unknown = SeparationError::UnknownVertex { index: 1, vertex: 3.into() };
    assert_eq!(separator.check([path[0], entry(3, 0, 0.1)], 0.0), Err(unknown));
    assert_eq!(separator.check([entry(2, 2, 0.1)], 0.0), Err(SeparationError::SelfLoop { index: 0 }));
    assert_eq!(separator.check([path[0]; 3], 0.0), Err(SeparationError::Full { capacity: 2 }));
    assert_eq!(separator.check(path, 0.25), Ok(None));
    assert_eq!(Separator::new(&arena, 0, 0).unwrap().gauge([], 0.0), Ok(0.0));
    assert_eq!(Separator::arena_bytes(u32::MAX, u32::MAX), Err(ArenaError::SizeOverflow));
    assert!(Separator::new(&sealed_arena(64).unwrap(), 100, 100).is_err());
}
