//! Keeping the matching maximal with fillers: pairs of free vertices, which the searches still treat as free.
//!
//! Free vertices are what keeps searches short, so leftover neighbours are not matched in earnest. Callers see a
//! filler as a pair like any other, and it counts toward the weight. A vertex with neither a mate nor a filler is
//! *exposed*. Between calls, in a maximal matcher:
//! - X1: of any two exposed neighbours, one waits to be looked at.

use super::State;
use super::vertex::Mate;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::config::Config;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

/// The vertices that wait to be looked at.
pub(super) struct Exposed<'a> {
    /// All those under this number.
    unswept: u32,
    waiting: ArenaVec<'a, VertexId>,
    /// A bit for each vertex in `waiting`. Empty unless the matcher is maximal.
    is_waiting: &'a mut [u32],
}

impl<'a> Exposed<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, config: &Config) -> Self {
        let vertices = if config.maximal { config.vertices as usize } else { 0 };
        Self { unswept: 0, waiting: arena.vec(vertices), is_waiting: arena.slice(vertices.div_ceil(32), 0) }
    }

    fn is_kept(&self) -> bool {
        !self.is_waiting.is_empty()
    }

    pub(super) fn restart(&mut self, vertices: u32) {
        self.waiting.clear();
        self.is_waiting.fill(0);
        self.unswept = if self.is_kept() { vertices } else { 0 };
    }

    pub(super) fn note(&mut self, v: VertexId) {
        let bit = 1 << (v.get() % 32);
        if let Some(word) = self.is_waiting.get_mut(v.index() / 32).filter(|word| **word & bit == 0) {
            *word |= bit;
            self.waiting.push(v);
        }
    }

    fn take(&mut self) -> Option<VertexId> {
        if let Some(v) = self.waiting.pop() {
            self.is_waiting[v.index() / 32] &= !(1 << (v.get() % 32));
            return Some(v);
        }
        self.unswept = self.unswept.checked_sub(1)?;
        Some(self.unswept.into())
    }
}

impl State<'_> {
    pub(crate) fn has_fillers(&self) -> bool {
        self.exposed.is_kept()
    }

    /// Whether no vertex waits for [`Self::fill`].
    pub(crate) fn is_filled(&self) -> bool {
        self.exposed.waiting.is_empty() && self.exposed.unswept == 0
    }

    /// Makes every vertex wait for [`Self::fill`] once, whether or not the matcher is maximal.
    pub(crate) fn expose_all(&mut self) {
        self.exposed.unswept = self.vertices.len() as u32;
    }

    /// Gives waiting vertices their heaviest exposed neighbours, until the tally of work reaches `work_limit`.
    pub(crate) fn fill(&mut self, graph: &Graph, work_limit: u64) {
        while self.tally.work < work_limit
            && let Some(u) = self.exposed.take()
        {
            self.tally.work += 1;
            if self.is_exposed(u) {
                self.tally.work += u64::from(graph.degree(u));
                let (v, weight) = graph.neighbours(u).fold((VertexId::NONE, 0), |best, (v, weight)| {
                    if self.is_exposed(v) && weight >= best.1 { (v, weight) } else { best }
                });
                if v != VertexId::NONE {
                    self.add_filler(u, v, weight);
                }
            }
        }
    }

    /// Restores X1 for a new edge.
    pub(crate) fn fill_edge(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        if self.exposed.is_kept() && self.is_exposed(u) && self.is_exposed(v) {
            self.add_filler(u, v, weight);
        }
    }

    /// Parts the ends of an edge that has left the graph, if they are each other's fillers.
    pub(crate) fn unfill_edge(&mut self, u: VertexId, v: VertexId) {
        if self.vertices[u].mate == Mate::filled_by(v) {
            self.set_partner(u, Mate::NONE, 0);
            self.set_partner(v, Mate::NONE, 0);
        }
    }

    fn is_exposed(&self, v: VertexId) -> bool {
        self.vertices[v].mate == Mate::NONE
    }

    fn add_filler(&mut self, u: VertexId, v: VertexId, weight: Scaled) {
        self.set_partner(u, Mate::filled_by(v), self.scale.lower(weight));
        self.set_partner(v, Mate::filled_by(u), self.scale.lower(weight));
    }
}
