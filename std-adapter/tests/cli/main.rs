//! The owning matcher against brute force, and the binary as users run it.

mod certificates;
mod columns;
mod commands;
mod costs;
mod documents;
mod formats;
mod matrices;
mod objectives;
mod outputs;
mod owning;
#[allow(dead_code)]
mod random;
mod refusals;
mod replay;
mod run;
mod sides;
mod weights;
