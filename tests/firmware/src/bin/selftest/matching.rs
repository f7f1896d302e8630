//! Drives the matcher through deletions and insertions, and verifies its certificates.

use entromatch::{
    ArenaError, BuildError, Bump, Certificate, Config, Edge, Matcher, VertexId, sealed_arena, verify,
    verify_scratch_bytes,
};
use entromatch_firmware::HEAP;

use crate::graph::{Graph, MAX_EDGES, MAX_WEIGHT, VERTICES};
use crate::stack::PeakStack;

const NODES: usize = 2 * VERTICES as usize;
const ROUNDS: u32 = 192;

#[derive(Default)]
struct Costs {
    arena_bytes: usize,
    heap_bytes: usize,
    build: PeakStack,
    update: PeakStack,
    check: PeakStack,
    /// The most odd sets seen around one vertex.
    depth: usize,
}

/// Sizes past the 32-bit address space are refused, not wrapped.
pub fn check_size_limits() {
    for (vertices, max_edges) in [(1 << 28, 1), (1 << 16, 1 << 30), (1 << 26, 1 << 28)] {
        let bytes = Config::new(vertices, max_edges, 1).arena_bytes();
        assert!(bytes == Err(BuildError::Arena(ArenaError::SizeOverflow)));
    }
    assert!(Matcher::new(&sealed_arena(1000).unwrap(), &Config::new(VERTICES, MAX_EDGES, 1), &[]).is_err());
}

pub fn check_engine(name: &str, choose: fn(Config) -> Config) {
    let config = choose(Config::new(VERTICES, MAX_EDGES, MAX_WEIGHT.into()));
    let mut costs = Costs::default();
    run(&config, &mut Graph::random(), &mut costs);
    run(&config.with_deferred(true), &mut Graph::random(), &mut costs);
    run(&config.with_epsilon(0.0), &mut Graph::onion(), &mut costs);
    assert!(costs.depth >= VERTICES as usize / 4, "the blossoms were not deep");
    defmt::println!(
        "{=str}: arena={} heap={} object={} build_stack={} update_stack={} check_stack={} blossom_depth={}",
        name,
        costs.arena_bytes,
        costs.heap_bytes,
        size_of::<Matcher<'_>>(),
        costs.build.bytes,
        costs.update.bytes,
        costs.check.bytes,
        costs.depth
    );
}

/// Each round deletes a matched edge, and inserts a random edge or puts the same one back.
fn run(config: &Config, graph: &mut Graph, costs: &mut Costs) {
    let mut scratch = sealed_arena(verify_scratch_bytes(VERTICES, NODES).unwrap()).unwrap();
    let heap_before = HEAP.used();
    costs.arena_bytes = config.arena_bytes().unwrap();
    let arena = sealed_arena(costs.arena_bytes).unwrap();
    costs.heap_bytes = HEAP.used() - heap_before;
    let mut matcher = costs.build.watch(|| Matcher::new(&arena, config, &graph.edges)).unwrap();
    let room = arena.chunk_capacity();
    let mut settle = |matcher: &mut Matcher<'_>, graph: &Graph, costs: &mut Costs| {
        while !costs.update.watch(|| matcher.improve(2000)).guaranteed {
            check(matcher, graph, &mut scratch, costs);
        }
        check(matcher, graph, &mut scratch, costs);
        assert!(matcher.weight() as f64 >= (1.0 - config.epsilon) * matcher.upper_bound() as f64);
    };
    settle(&mut matcher, graph, costs);
    for round in 0..ROUNDS {
        let pair = matcher.pairs().nth(graph.below(matcher.pair_count()) as usize).unwrap();
        graph.edges.swap_remove(graph.position(pair.u, pair.v).unwrap());
        costs.update.watch(|| matcher.delete(pair.u, pair.v)).unwrap();
        settle(&mut matcher, graph, costs);
        let Edge { u, v, weight, .. } = if round < ROUNDS / 4 {
            graph.edges.push(pair).unwrap();
            pair
        } else {
            graph.add_random()
        };
        costs.update.watch(|| matcher.insert(u, v, weight)).unwrap();
        settle(&mut matcher, graph, costs);
    }
    assert!(
        arena.chunk_capacity() == room && HEAP.used() == heap_before + costs.heap_bytes,
        "an update allocated"
    );
    #[cfg(feature = "library-logs")]
    defmt::info!("{}: {}", config.engine, matcher.counters());
}

fn check(matcher: &Matcher<'_>, graph: &Graph, scratch: &mut Bump, costs: &mut Costs) {
    let (mut parent, mut dual) = ([0; NODES], [0; NODES]);
    let (nodes, scale) = costs.check.watch(|| {
        let certificate = matcher.certificate(&mut parent, &mut dual).unwrap();
        (certificate.nodes(), certificate.scale())
    });
    if cfg!(feature = "plant-wrong-certificate") {
        dual.iter_mut().for_each(|value| *value /= 2);
    }
    let certificate = Certificate::new(VERTICES, &parent[..nodes], &dual[..nodes], scale);
    scratch.reset();
    let pairs = || matcher.pairs().map(|pair| (pair.u, pair.v));
    match costs.check.watch(|| verify(certificate, graph.edges.iter().copied(), pairs(), scratch)) {
        Ok(verdict) => {
            assert!(verdict.weight == matcher.weight() && verdict.upper_bound <= matcher.upper_bound())
        }
        Err(error) => panic!("the certificate is wrong: {error}"),
    }
    costs.depth = costs.depth.max(depth_of(&certificate, VertexId::new(0)));
}

fn depth_of(certificate: &Certificate<'_>, v: VertexId) -> usize {
    let up =
        |node: &u32| Some(certificate.parent()[*node as usize]).filter(|&set| set != Certificate::NO_PARENT);
    core::iter::successors(up(&v.get()), up).count()
}
