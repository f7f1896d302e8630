//! entromatch as a contender.

use entromatch::objective::Objective;
use entromatch::{Bump, ChangeKind, Config, Edge, Engine, Matcher, VertexId, sealed_arena};
use entromatch_tests::model::check_proof;

use crate::workload::{Contender, Workload};

/// The settings that the benchmark varies.
#[derive(Clone, Copy)]
pub struct Ours {
    pub epsilon: f64,
    pub engine: Engine,
    pub objective: Objective,
}

impl Ours {
    pub const DEFAULT: Self = Self::at(0.05);

    pub const fn at(epsilon: f64) -> Self {
        Self { epsilon, engine: Engine::Auto, objective: Objective::MaxWeight }
    }

    fn config(self, workload: &Workload) -> Config {
        let capacity = workload.adversary.most_alive(workload.edges.len());
        let capacity = u32::try_from(capacity).expect("a graph within the limits");
        Config::new(workload.vertices, capacity, workload.heaviest)
            .with_epsilon(self.epsilon)
            .with_engine(self.engine)
            .with_objective(self.objective)
    }
}

impl Contender for Ours {
    type Room = Bump;
    type Player<'a> = Matcher<'a>;

    fn room(&self, workload: &Workload) -> Bump {
        let bytes = self.config(workload).arena_bytes().expect("a valid configuration");
        let arena = sealed_arena(bytes).expect("memory for the arena");
        #[cfg(target_os = "linux")]
        let arena = crate::huge_pages::advised(arena);
        arena
    }

    fn start<'a>(&'a self, arena: &'a Bump, workload: &Workload) -> Matcher<'a> {
        Matcher::new(arena, &self.config(workload), &workload.initial).expect("a valid graph")
    }

    fn audit(&self, matcher: &Matcher, live: &[Edge]) {
        check_proof(matcher, live);
    }

    fn work(matcher: &Matcher) -> u64 {
        matcher.counters().work
    }

    fn new_pairs(matcher: &mut Matcher, touched: &mut Vec<VertexId>, _: &mut [Option<VertexId>]) -> usize {
        touched.clear();
        matcher.drain_changes().filter(|change| change.kind == ChangeKind::Made).count()
    }

    fn guarantee(&self) -> f64 {
        1.0 - self.epsilon
    }
}
