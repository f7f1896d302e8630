//! Concave objectives, the lazy framework and its adversary, against independent answers.

mod adversary;
mod agreement;
mod framework;
mod objectives;
mod refusals;
mod terms;
