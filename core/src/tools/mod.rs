//! The paper's other tools. Each is a public module of the crate.

pub mod adversary;
pub mod concave;
pub mod fractional;
pub mod quantise;
pub mod rounding;
pub mod separation;
pub mod shortlist;
