//! Filling a graph with many edges at once, in linear time.

use super::hubs::PartId;
use super::rows::{Holder, Place};
use super::{Graph, Scaled};
use crate::base::arch::prefetch::HAS_CACHE;
use crate::base::ids::{Id, VertexId};

/// Longer rows start as trees, so that any block can still grow within the 16 bits of its header.
const LONGEST_BLOCK: u32 = 1 << 15;

/// Rows are asked for so many edges ahead, unless they are so few that their ends stay in the cache, and none is a hub.
const LOOKAHEAD: usize = 12;
const CACHED_ROWS: u32 = 4096;

impl Graph<'_> {
    /// Replaces all edges. They fit, and their ends are distinct vertices; `edges` is run up to three times.
    ///
    /// It returns a pair that stands twice, if any, and then the graph must be cleared. It overwrites `marks`, one for
    /// each vertex.
    pub(crate) fn load(
        &mut self,
        edges: impl Iterator<Item = (VertexId, VertexId, Scaled)> + Clone,
        marks: &mut [VertexId],
    ) -> Option<(VertexId, VertexId)> {
        self.clear();
        let (mut heaviest, mut count) = (0, 0);
        for (u, v, weight) in edges.clone() {
            (heaviest, count) = (weight.max(heaviest), count + 1);
            *self.places[u].count() += 1;
            *self.places[v].count() += 1;
        }
        self.note_weight(heaviest);
        self.edge_count = count;
        debug_assert!(self.edge_count <= self.max_edges);
        let (mut has_hubs, vertices) = (false, self.vertex_count());
        for v in VertexId::all(vertices) {
            match *self.places[v].count() {
                0 => {}
                degree if degree >= vertices => return first_repeat(v, edges, &mut self.places),
                degree @ ..=LONGEST_BLOCK => {
                    self.places[v] =
                        Place::of_block(self.pool.append(Holder::Vertex(v).into(), degree as usize));
                }
                _ => (self.places[v], has_hubs) = (Place::of_hub(self.hubs.add_leaf(PartId::NONE)), true),
            }
        }
        let scale = self.scale;
        if HAS_CACHE && vertices <= CACHED_ROWS {
            self.pool.fill(
                &self.places,
                marks,
                edges.clone().map(|(u, v, weight)| (u, v, scale.lower(weight))),
            );
        } else {
            let mut ahead = edges.clone().skip(LOOKAHEAD);
            edges.clone().for_each(|(u, v, weight)| {
                if HAS_CACHE && let Some((u, v, _)) = ahead.next() {
                    [u, v].iter().for_each(|&end| self.pool.prefetch_lines(self.places[end].block(), 0..2));
                }
                for (place, target) in [(self.places[u], v), (self.places[v], u)] {
                    if place.hub().is_none() {
                        self.pool.push(self.pool.block(place.block()), target, scale.lower(weight));
                    }
                }
            });
        }
        if let Some(pair) = self.repeated_pair(marks) {
            return Some(pair);
        }
        for (u, v, weight) in edges.take_while(|_| has_hubs) {
            if self.places[u].hub().and(self.places[v].hub()).is_some() && self.find(u, v).is_some() {
                return Some((u, v));
            }
            for (u, v) in [(u, v), (v, u)] {
                if self.places[u].hub().is_some() {
                    self.add_arc(u, v, scale.lower(weight));
                }
            }
        }
        None
    }

    /// A pair that stands twice in a row that is no hub's.
    fn repeated_pair(&self, marks: &mut [VertexId]) -> Option<(VertexId, VertexId)> {
        marks.fill(VertexId::NONE);
        VertexId::all(self.vertex_count()).find_map(|u| {
            let mut targets = self.plain_row(u)?.targets.iter();
            targets.find(|&&v| core::mem::replace(&mut marks[v as usize], u) == u).map(|&v| (u, v.into()))
        })
    }
}

/// The first pair that stands twice at `u`. It overwrites `marks`.
#[cold]
fn first_repeat(
    u: VertexId,
    edges: impl Iterator<Item = (VertexId, VertexId, Scaled)>,
    marks: &mut [Place],
) -> Option<(VertexId, VertexId)> {
    marks.fill(Place::EMPTY);
    let mut others = edges.filter_map(|(a, b, _)| if a == u { Some(b) } else { (b == u).then_some(a) });
    others.find(|v| core::mem::replace(marks[v.index()].count(), 1) == 1).map(|v| (u, v))
}
