use entromatch::{
    ArenaError, BuildError, Bump, Config, Edge, MAX_EDGES, MAX_VERTICES, MAX_WEIGHT, Matcher, UpdateError,
    sealed_arena,
};
use entromatch_tests::model::{Model, Operation};

use crate::{arena_for, with_each_engine};

const PATH: [Edge; 3] = [Edge::new(0, 1, 5), Edge::new(1, 2, 8), Edge::new(2, 3, 5)];

fn refusal(config: Config, edges: &[Edge]) -> BuildError {
    Matcher::new(&Bump::new(), &config, edges).unwrap_err()
}

#[test]
fn each_bad_update_has_its_own_error_and_changes_nothing() {
    let [a, b, c, d, stranger] = [0, 1, 2, 3, u32::MAX].map(Into::into);
    for config in with_each_engine(Config::new(4, 3, 10)) {
        let arena = arena_for(&config);
        let mut model = Model::new(&arena, &config, &PATH);
        for (edge, error) in [
            (Edge::new(0, u32::MAX, 1), UpdateError::UnknownVertex { vertex: stranger }),
            (Edge::new(2, 2, 1), UpdateError::SelfLoop { vertex: c }),
            (Edge::new(1, 0, 1), UpdateError::RepeatedEdge { u: b, v: a }),
            (Edge::new(0, 3, 0), UpdateError::ZeroWeight { u: a, v: d }),
            (Edge::new(0, 3, 11), UpdateError::WeightTooLarge { weight: 11, limit: 10 }),
            (Edge::new(0, 3, 1), UpdateError::Full { capacity: 3 }),
        ] {
            assert_eq!(model.matcher.insert(edge.u, edge.v, edge.weight), Err(error));
            model.apply(Operation::Insert(edge));
        }
        assert_eq!(model.matcher.delete(a, d), Err(UpdateError::MissingEdge { u: a, v: d }));
        model.apply(Operation::Delete(stranger, a));
        model.apply(Operation::SetWeight(Edge::new(0, 1, 0)));
        model.apply(Operation::SetWeight(Edge::new(0, 2, 1)));
        model.apply(Operation::RemoveVertex(stranger));
        model.apply(Operation::SetEpsilon(f64::NAN));
        let matcher = &model.matcher;
        assert_eq!((matcher.weight(), matcher.config().epsilon), (10, 0.05));
        assert_eq!((matcher.mate(stranger), matcher.edge_weight(a, stranger)), (None, None));
        assert_eq!(matcher.edges_at(stranger).count(), 0);
    }
}

#[test]
fn a_bad_configuration_is_refused_before_any_memory_is_taken() {
    for epsilon in [-0.1, 1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(refusal(Config::new(4, 3, 10).with_epsilon(epsilon), &PATH), BuildError::BadEpsilon);
    }
    let vertices = BuildError::TooManyVertices { vertices: u32::MAX, limit: MAX_VERTICES };
    assert_eq!(refusal(Config::new(u32::MAX, 3, 10), &PATH), vertices);
    let edges = BuildError::TooManyEdges { edges: u32::MAX, limit: MAX_EDGES };
    assert_eq!(refusal(Config::new(4, u32::MAX, 10), &PATH), edges);
    let weight = BuildError::WeightLimit { max_weight: MAX_WEIGHT + 1, limit: MAX_WEIGHT };
    assert_eq!(refusal(Config::new(4, 3, MAX_WEIGHT + 1), &PATH), weight);
    let product = BuildError::WeightLimit { max_weight: 1 << 48, limit: (1 << 48) - 1 };
    assert_eq!(refusal(Config::new(1 << 15, 3, 1 << 48), &PATH), product);
}

#[test]
fn a_bad_starting_edge_is_named_by_its_place() {
    let with = |edge| refusal(Config::new(4, 4, 10), &[PATH[0], PATH[1], edge, PATH[2]]);
    let at_two = |cause| BuildError::Edge { index: 2, cause };
    assert_eq!(with(Edge::new(1, 0, 9)), at_two(UpdateError::RepeatedEdge { u: 0.into(), v: 1.into() }));
    assert_eq!(with(Edge::new(3, 3, 9)), at_two(UpdateError::SelfLoop { vertex: 3.into() }));
    assert_eq!(refusal(Config::new(4, 2, 10), &PATH), at_two(UpdateError::Full { capacity: 2 }));
}

#[test]
fn too_small_an_arena_is_an_error_and_stays_untouched() {
    for config in with_each_engine(Config::new(1000, 5000, 10)) {
        let needed = config.arena_bytes().unwrap();
        let arena = sealed_arena(needed - 5000).unwrap();
        let room = arena.chunk_capacity();
        let error = Matcher::new(&arena, &config, &PATH).unwrap_err();
        assert_eq!(
            (error, arena.chunk_capacity()),
            (BuildError::Arena(ArenaError::TooSmall { needed }), room)
        );
    }
}

#[test]
fn short_certificate_buffers_are_refused() {
    let config = Config::for_edges(4, &PATH);
    let arena = arena_for(&config);
    let matcher = Matcher::new(&arena, &config, &PATH).unwrap();
    assert_eq!(matcher.certificate(&mut [0; 8], &mut [0; 3]).unwrap_err().needed, 4);
}

#[test]
fn graphs_without_vertices_or_edges_are_fine() {
    for config in
        [0, 1, 5].into_iter().flat_map(|vertices| with_each_engine(Config::for_edges(vertices, &[])))
    {
        let arena = arena_for(&config);
        let mut model = Model::new(&arena, &config, &[]);
        model.apply(Operation::SolveByScaling);
        assert_eq!((model.matcher.weight(), model.matcher.upper_bound()), (0, 0));
    }
}

#[test]
fn the_arena_stays_within_its_stated_size() {
    let bytes = |vertices, edges| Config::new(vertices, edges, 1).arena_bytes().unwrap();
    assert!(bytes(100_000, 400_000) <= 48 * 400_000 + 256 * 100_000);
    assert!(bytes(1_000_000, 1000) <= 48 * 1000 + 256 * 1_000_000);
    assert!(bytes(2000, 500_000) <= 80 * 500_000);
}
