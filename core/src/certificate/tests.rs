//! Right and wrong proofs.

use std::vec::Vec;

use rand_core::{Rng, SeedableRng};
use rand_xorshift::XorShiftRng;

use super::VerifyError::*;
use super::*;
use crate::{ArenaError, Bump, Edge, VertexId, sealed_arena};

const NONE: u32 = Certificate::NO_PARENT;

fn id(number: u32) -> VertexId {
    VertexId::new(number)
}

struct Case {
    vertices: u32,
    parent: Vec<u32>,
    dual: Vec<u64>,
    scale: u64,
    edges: Vec<Edge>,
    pairs: Vec<(u32, u32)>,
}

impl Case {
    /// A triangle (node 6) in a set of five (node 7), and vertex 5 outside both. Every edge is tight.
    fn nested() -> Self {
        let edges = [(0, 1, 9), (1, 2, 9), (2, 0, 9), (2, 3, 5), (3, 4, 5), (4, 0, 5), (4, 5, 2)];
        Self {
            vertices: 6,
            parent: [6, 6, 6, 7, 7, NONE, 7, NONE].into(),
            dual: [1, 1, 1, 1, 1, 3, 8, 8].into(),
            scale: 2,
            edges: edges.map(|(u, v, weight)| Edge::new(u, v, weight)).into(),
            pairs: [(1, 0), (2, 3), (4, 5)].into(),
        }
    }

    fn run_in(&self, scratch: &Bump) -> Result<(u64, u64), VerifyError> {
        let proof = Certificate::new(self.vertices, &self.parent, &self.dual, self.scale);
        let pairs = self.pairs.iter().map(|&(u, v)| (id(u), id(v)));
        verify(proof, self.edges.iter().copied(), pairs, scratch)
            .map(|found| (found.weight, found.upper_bound))
    }

    fn run(&self) -> Result<(u64, u64), VerifyError> {
        self.run_in(&sealed_arena(verify_scratch_bytes(self.vertices, self.parent.len())?)?)
    }

    fn sets_around(&self, v: u32) -> Vec<u32> {
        let up = |node: &u32| Some(self.parent[*node as usize]).filter(|&parent| parent != NONE);
        core::iter::successors(up(&v), up).collect()
    }
}

fn altered(change: impl FnOnce(&mut Case)) -> Result<(u64, u64), VerifyError> {
    let mut case = Case::nested();
    change(&mut case);
    case.run()
}

#[test]
fn right_proofs_pass() {
    assert_eq!(altered(|_| ()), Ok((16, 16)));
    assert_eq!(altered(|case| case.pairs.truncate(1)), Ok((9, 16)));
    assert_eq!(altered(|case| case.dual[0] += 1), Ok((16, 16)), "the bound is rounded down");
    assert_eq!(altered(|case| case.edges.push(Edge::new(1, 0, 3))), Ok((16, 16)), "the heavier twin counts");
    let empty = verify(Certificate::new(0, &[], &[], 1), [], [], &Bump::new());
    assert_eq!(empty, Ok(Verdict { weight: 0, upper_bound: 0 }));
}

#[test]
fn malformed_forests_fail() {
    assert_eq!(altered(|case| case.dual.truncate(7)), Err(BadLength));
    assert_eq!(altered(|case| case.vertices = 9), Err(BadLength));
    assert_eq!(altered(|case| case.scale = 0), Err(ZeroScale));
    assert_eq!(altered(|case| case.parent[3] = 5), Err(BadParent { node: 3 }));
    assert_eq!(altered(|case| case.parent[7] = 8), Err(BadParent { node: 7 }));
    assert_eq!(altered(|case| case.parent[7] = 6), Err(Cycle { node: 6 }));
    assert_eq!(altered(|case| case.parent[7] = 7), Err(Cycle { node: 7 }));
    assert_eq!(altered(|case| case.parent[5] = 7), Err(EvenSet { node: 7 }));
    assert_eq!(altered(|case| case.parent[..3].fill(7)), Err(EvenSet { node: 6 }));
}

#[test]
fn wrong_matchings_and_edges_fail() {
    assert_eq!(altered(|case| case.pairs.push((0, 1))), Err(MatchedTwice { vertex: id(0) }));
    assert_eq!(altered(|case| case.pairs[2] = (4, 3)), Err(MatchedTwice { vertex: id(3) }));
    assert_eq!(altered(|case| case.pairs[2] = (4, 4)), Err(SelfLoop { vertex: id(4) }));
    assert_eq!(altered(|case| case.pairs[2] = (NONE, 4)), Err(UnknownVertex { vertex: id(NONE) }));
    assert_eq!(altered(|case| case.edges.truncate(6)), Err(PairNotAnEdge { u: id(4), v: id(5) }));
    assert_eq!(altered(|case| case.edges.push(Edge::new(0, 6, 1))), Err(UnknownVertex { vertex: id(6) }));
    assert_eq!(altered(|case| case.edges.push(Edge::new(1, 1, 1))), Err(SelfLoop { vertex: id(1) }));
}

#[test]
fn any_lower_dual_or_heavier_edge_fails() {
    for node in 0..8 {
        assert!(matches!(altered(|case| case.dual[node] -= 1), Err(Uncovered { .. })), "node {node}");
    }
    for (index, Edge { u, v, .. }) in Case::nested().edges.into_iter().enumerate() {
        assert_eq!(altered(|case| case.edges[index].weight += 1), Err(Uncovered { u, v }));
    }
}

#[test]
fn huge_numbers_do_not_wrap() {
    assert_eq!(altered(|case| case.dual.fill(u64::MAX)), Err(BoundTooLarge));
    assert_eq!(altered(|case| case.edges[0].weight = 1 << 63), Err(Uncovered { u: id(0), v: id(1) }));
    assert_eq!(altered(|case| case.scale = u64::MAX), Err(Uncovered { u: id(0), v: id(1) }));
    assert_eq!(verify_scratch_bytes(0, usize::MAX), Err(ArenaError::SizeOverflow));
}

#[test]
fn a_small_scratch_arena_is_an_error() {
    assert!(matches!(Case::nested().run_in(&sealed_arena(0).unwrap()), Err(Arena(_))));
}

#[test]
fn covers_agree_with_walking_the_forest() {
    for seed in 0..200 {
        let mut rng = XorShiftRng::seed_from_u64(seed);
        let mut below = |bound: usize| rng.next_u32() as usize % bound;
        let mut case = Case { vertices: 81, parent: [NONE; 81].into(), scale: 1, ..Case::nested() };
        let mut roots: Vec<u32> = (0..81).collect();
        for set in 81..118 {
            // Taking the newest set most of the time makes long chains.
            let first = if below(5) == 0 { below(roots.len()) } else { roots.len() - 1 };
            case.parent[roots.swap_remove(first) as usize] = set;
            for _ in 0..2 {
                case.parent[roots.swap_remove(below(roots.len())) as usize] = set;
            }
            case.parent.push(NONE);
            roots.push(set);
        }
        case.dual = (0..118).map(|_| 1 + below(100) as u64).collect();
        case.pairs.clear();
        for _ in 0..20 {
            let (u, step) = (below(81) as u32, 1 + below(80) as u32);
            let v = (u + step) % 81;
            let around_v = case.sets_around(v);
            let both = case.sets_around(u).into_iter().filter(|set| around_v.contains(set));
            let cover = both.chain([u, v]).map(|node| case.dual[node as usize]).sum();
            case.edges = [Edge::new(u, v, cover)].into();
            assert!(case.run().is_ok(), "seed {seed}");
            case.edges[0].weight += 1;
            assert_eq!(case.run(), Err(Uncovered { u: id(u), v: id(v) }), "seed {seed}");
        }
    }
}

#[test]
fn deep_nesting_is_checked() {
    // Set k holds vertices 0..=2k+2. Walking up from vertex 0 for each edge would take 2 * 10^10 steps.
    let depth = 200_000;
    let n = 2 * depth + 1;
    let case = Case {
        vertices: n,
        parent: (0..n).map(|v| n + v.saturating_sub(1) / 2).chain(n + 1..n + depth).chain([NONE]).collect(),
        dual: (0..n + depth).map(|node| u64::from(node >= n)).collect(),
        scale: 1,
        edges: (0..depth).map(|k| Edge::new(0, 2 * k + 2, u64::from(depth - k))).collect(),
        pairs: [(0, 2)].into(),
    };
    let depth = u64::from(depth);
    assert_eq!(case.run(), Ok((depth, depth * (depth + 1) / 2)));
}

#[test]
fn arbitrary_input_never_panics_or_proves_too_little() {
    let mut rng = XorShiftRng::seed_from_u64(1);
    let mut accepted = 0;
    for _ in 0..20_000 {
        let mut case = Case::nested();
        for _ in 0..1 + rng.next_u32() % 3 {
            let (at, draw) = (rng.next_u32() as usize % 8, rng.next_u64());
            match rng.next_u32() % 3 {
                0 => case.parent[at] = (draw as u32 % 10).wrapping_sub(1),
                1 => case.dual[at] = draw >> (draw % 64),
                _ => case.scale = draw >> (draw % 64),
            }
        }
        if let Ok((weight, upper_bound)) = case.run() {
            assert!(weight == 16 && upper_bound >= 16);
            accepted += 1;
        }
    }
    assert!(accepted > 1000);
}
