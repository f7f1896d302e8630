//! One reader a format. Each hands its records to [`Graph::record`](super::Graph::record).

pub(super) mod dimacs;
pub(super) mod matrix_market;
pub(super) mod metis;
pub(super) mod table;
