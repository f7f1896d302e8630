//! The owning matcher against brute force, and the binary as users run it.

mod certificates;
mod commands;
mod costs;
mod formats;
mod objectives;
mod owning;
mod refusals;
mod replay;
mod run;
