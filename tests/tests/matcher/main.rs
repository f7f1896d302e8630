//! The matcher against brute force, the certificate checker and a plain model.

mod allocations;
mod bounded_work;
mod exact;
mod hard_graphs;
mod hubs;
mod memory;
mod objectives;
mod random_updates;
mod refusals;
mod reports;
mod reweighing;
mod scaling;

use entromatch::{Bump, Config, sealed_arena};
use entromatch_tests::model::ENGINES;

/// `config` with each engine and rounding.
fn with_each_engine(config: Config) -> impl Iterator<Item = Config> {
    ENGINES.iter().map(move |&(engine, rounding)| config.with_engine(engine).with_rounding(rounding))
}

fn arena_for(config: &Config) -> Bump {
    sealed_arena(config.arena_bytes().unwrap()).unwrap()
}
