//! One reader a format. Each hands its records to [`Graph::record`](super::Graph::record).

pub(super) mod dimacs;
mod document;
pub(super) mod gml;
pub(super) mod graphml;
pub(super) mod konect;
pub(super) mod matrix;
pub(super) mod matrix_market;
pub(super) mod metis;
pub(super) mod node_link;
pub(super) mod sample;
pub(super) mod table;
pub(super) mod tsplib;
mod vocabulary;
