//! When `Auto` takes the entropy engine's tables, and when it uses them.

use entromatch::{Config, Engine, Matcher, sealed_arena};
use entromatch_tests::families::Family;
use entromatch_tests::graphs::{Weights, random_graph};
use entromatch_tests::random::Random;

use crate::{check, delete_matched};

#[test]
fn auto_takes_entropy_tables_only_on_dense_graphs_and_within_80_bytes_an_edge() {
    let bytes = |vertices, edges, engine| {
        Config::new(vertices, edges, 1000).with_engine(engine).arena_bytes().unwrap()
    };
    assert_eq!(bytes(100_000, 1_000_000, Engine::Auto), bytes(100_000, 1_000_000, Engine::Direct));
    assert_eq!(bytes(2000, 500_000, Engine::Auto), bytes(2000, 500_000, Engine::Entropy));
    for edges in (60_000..500_000).step_by(10_000) {
        assert!(bytes(1000, edges, Engine::Auto) <= 80 * edges as usize, "{edges} edges");
    }
}

#[test]
fn auto_stays_direct_where_searches_are_short() {
    let edges = random_graph(400, 60_000, Weights::Unit, &mut Random::new(2));
    let config = Config::for_edges(400, &edges);
    assert_eq!(
        delete_matched(&config, &edges, 50_000),
        delete_matched(&config.with_engine(Engine::Direct), &edges, 50_000)
    );
}

#[test]
fn auto_tries_the_entropy_engine_where_searches_are_long_and_spreads_the_trial_over_updates() {
    let edges = Family::Product { degree: 700 }.generate(800, &mut Random::new(3));
    let config = Config::for_edges(800, &edges).with_epsilon(0.01);
    let arena = sealed_arena(config.arena_bytes().unwrap()).unwrap();
    let mut matcher = Matcher::new(&arena, &config, &edges).unwrap();
    let (mut longest, mut direct_while_rebuilding) = (0, 0);
    for u in (0..800).cycle().map(Into::into).take(200_000) {
        let (Some(v), before) = (matcher.mate(u), matcher.counters()) else { continue };
        matcher.delete(u, v).unwrap();
        let after = matcher.counters();
        if after.rebuilds > 0 {
            longest = longest.max(after.work - before.work);
            direct_while_rebuilding +=
                u32::from(after.sweeps > before.sweeps && after.engine == Engine::Direct);
        }
        if after.entropy_updates == 5000 {
            break;
        }
    }
    check(&matcher);
    assert_eq!(matcher.counters().entropy_updates, 5000);
    // A rebuild reads each edge 20 times or more.
    assert!(
        direct_while_rebuilding > 5 && longest < 16 * edges.len() as u64,
        "{direct_while_rebuilding}, {longest}"
    );
}
