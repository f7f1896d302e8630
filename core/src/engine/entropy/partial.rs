//! Partial pricing: a pass that reads a part of each row, and so takes a time that does not grow with the degree.
//!
//! It gives no bound. It serves where the bound is nearly tight and `H` has run out of good edges, of which the graph
//! has plenty.

use super::rows::{Picks, Quota, look_ahead, shortlist};
use super::subgraph::Subgraph;
use super::tuning::*;
use crate::base::ids::VertexId;
use crate::blossom::{BlossomSolver, Share};
use crate::graph::{Graph, Row, Scaled, StaleArcs};

/// The part of a row that the pass of this number reads.
fn part(row: Row, pass: u64) -> Row {
    let starts = row.targets.len().saturating_sub(PARTIAL_ARCS) + 1;
    row.part((pass as usize).wrapping_mul(PARTIAL_ARCS) % starts, PARTIAL_ARCS)
}

/// Gives `H` the tightest edges from a part of the row of `u`, of those that are nearly tight. Returns the work.
#[inline(never)]
pub(super) fn price_part(
    (graph, stale): (&Graph, &StaleArcs),
    sparse: &mut Subgraph,
    search: &mut BlossomSolver,
    (u, pass): (VertexId, u64),
    epsilon: Share,
) -> u64 {
    look_ahead(graph, u, 2).inspect(|&row| part(row, pass).prefetch(0, PARTIAL_ARCS));
    let (row, own) = (part(graph.row(graph.first_segment(u)), pass), search.dual(u));
    let quota = Quota { count: FIRST_PICKS, noise: 0, limit: epsilon.of(own as u64 / 2) as Scaled - own };
    let key = |v, weight| search.dual((v as u32).into()) - weight;
    let mut picks = Picks::new();
    shortlist(&mut picks, [row].into_iter(), sparse.scale, u, quota, key, |v| !stale.holds(u, v));
    picks.iter().for_each(|&(_, v, weight)| _ = sparse.add(search, u, v, weight));
    1 + row.targets.len() as u64 + EDGE_WORK * picks.len() as u64
}
