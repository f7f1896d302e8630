use entromatch::{Config, Engine};

fn bytes(vertices: u32, edges: u32) -> u64 {
    Config::new(vertices, edges, u32::MAX.into()).with_engine(Engine::Direct).arena_bytes().unwrap() as u64
}

#[test]
fn the_direct_engine_takes_32_bytes_an_edge_and_128_a_vertex() {
    for vertices in [256, 4097, 30_000, 1 << 20] {
        for edges in [0, vertices / 2, vertices, 2 * vertices, 8 * vertices, 100 * vertices] {
            let limit = 32 * u64::from(edges) + 128 * u64::from(vertices);
            assert!(bytes(vertices, edges) <= limit, "{vertices} vertices, {edges} edges");
        }
    }
    assert!(bytes(200_000, 1 << 23) - bytes(100_000, 1 << 23) <= 128 * 100_000);
    assert!(bytes(100_000, 1 << 23) - bytes(100_000, 1 << 22) <= 32 << 22);
}
