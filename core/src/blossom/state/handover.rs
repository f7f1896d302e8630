//! Taking over duals that were found elsewhere.

use super::State;
use super::vertex::VertexState;
use crate::base::ids::VertexId;
use crate::graph::Scaled;

impl State<'_> {
    /// Keeps the matching, drops the blossoms, and takes new duals, in time proportional to the vertices.
    ///
    /// They cover every edge of the graph to be searched, and none exceeds the heaviest weight allowed.
    pub(crate) fn adopt_duals(&mut self, dual_of: impl Fn(VertexId) -> Scaled) {
        self.drop_duals();
        let vertices = VertexId::all(self.vertices.len() as u32);
        for v in vertices.clone() {
            self.vertices[v] = VertexState { mate: self.vertices[v].mate, ..VertexState::FREE };
            self.shift_dual(v, dual_of(v));
        }
        for v in vertices {
            match self.vertices[v].mate.some() {
                None => self.ledger.list(v, self.dual(v)),
                Some(mate) if v < mate => self.book_pair(v, mate),
                Some(_) => {}
            }
        }
        self.tally.work += 2 * self.vertices.len() as u64;
    }

    /// Restores B3 and B4 for a pair under new duals.
    fn book_pair(&mut self, u: VertexId, v: VertexId) {
        let weight = self.mate_weight(u);
        self.shift_dual(u, self.slack(u, v, weight) % 2);
        match self.slack(u, v, weight) {
            slack if slack <= weight - self.scale.bonus() => self.pair(u, v, weight, slack),
            _ => self.unpair(u),
        }
    }
}
