//! entromatch as a contender.

use entromatch::{Bump, Config, Edge, Engine, Matcher, sealed_arena};
use entromatch_tests::model::check_proof;

use crate::workload::{Contender, Workload};

/// The settings that the benchmark varies.
#[derive(Clone, Copy)]
pub struct Ours {
    pub epsilon: f64,
    pub engine: Engine,
}

impl Ours {
    pub const DEFAULT: Self = Self::at(0.05);

    pub const fn at(epsilon: f64) -> Self {
        Self { epsilon, engine: Engine::Auto }
    }

    fn config(self, workload: &Workload) -> Config {
        let capacity = u32::try_from(workload.initial().len()).expect("a graph within the limits");
        Config::new(workload.vertices, capacity, workload.heaviest)
            .with_epsilon(self.epsilon)
            .with_engine(self.engine)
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
        Matcher::new(arena, &self.config(workload), workload.initial()).expect("a valid graph")
    }

    fn audit(&self, matcher: &Matcher, live: &[Edge]) {
        check_proof(matcher, live);
    }

    fn work(matcher: &Matcher) -> u64 {
        matcher.counters().work
    }

    fn guarantee(&self) -> f64 {
        1.0 - self.epsilon
    }
}
