//! Removing edges without reading their rows.
//!
//! To find an arc is to scan half of its row, and a dense graph's rows are seldom in the cache. So an edge that is known
//! to be there may leave its arcs behind, *stale*, in a short list for each end. They are *purged* together when that
//! list is full, or when the row is to be read anyway. The two ends are purged apart.
//!
//! The graph counts such an edge as gone, but its rows and degrees know nothing of this. Whoever keeps the lists must
//! purge a row before reading it, or ask them about what it finds there.

use super::Graph;
use crate::base::arch::prefetch::{HAS_CACHE, LINE_WORDS, prefetch};
use crate::base::arena::Arena;
use crate::base::ids::VertexId;

/// So many fill half a cache line. Twice as many gain under 2%.
const MOST_STALE: usize = 7;
/// A sparser graph gains nothing, and has no lists.
const LEAST_EDGES_PER_VERTEX: u32 = 128;
// The pool and the hubs have room for one stale arc in 32.
const _: () = assert!(32 * MOST_STALE as u32 <= 2 * LEAST_EDGES_PER_VERTEX);

#[derive(Clone, Copy)]
#[repr(align(32))]
struct List {
    targets: [VertexId; MOST_STALE],
    len: u16,
    /// The row's length when it was last purged, or the most that fits.
    last_degree: u16,
}

impl List {
    const EMPTY: Self = Self { targets: [VertexId::NONE; MOST_STALE], len: 0, last_degree: 0 };

    fn targets(&self) -> &[VertexId] {
        &self.targets[..self.len.into()]
    }
}

/// The stale arcs of one graph.
pub(crate) struct StaleArcs<'a> {
    lists: &'a mut [List],
}

impl<'a> StaleArcs<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        let count = if max_edges / LEAST_EDGES_PER_VERTEX >= vertices { vertices as usize } else { 0 };
        Self { lists: if HAS_CACHE { arena.slice(count, List::EMPTY) } else { &mut [] } }
    }

    /// Whether the graph is one whose arcs can go stale.
    pub(crate) fn is_kept(&self) -> bool {
        HAS_CACHE && !self.lists.is_empty()
    }

    fn list(&self, v: VertexId) -> Option<&List> {
        self.lists.get(v.index()).filter(|_| HAS_CACHE)
    }

    /// For a graph whose edges have all been replaced.
    pub(crate) fn clear(&mut self) {
        if self.is_kept() {
            self.lists.fill(List::EMPTY);
        }
    }

    pub(crate) fn prefetch(&self, v: VertexId) {
        prefetch(self.lists, v.index());
    }

    /// Whether the row of `u` has a stale arc to `v`.
    pub(crate) fn holds(&self, u: VertexId, v: VertexId) -> bool {
        self.list(u).is_some_and(|list| list.targets().contains(&v))
    }

    /// About the degree of `v`, for steering. Where there are lists, it does not read the row.
    pub(crate) fn rough_degree(&self, graph: &Graph, v: VertexId) -> u32 {
        self.list(v).map_or_else(|| graph.degree(v), |list| list.last_degree.saturating_sub(list.len).into())
    }

    /// Removes an edge that is there, from a graph whose lists are kept. Returns the work.
    #[inline]
    pub(crate) fn remove(&mut self, graph: &mut Graph, u: VertexId, v: VertexId) -> u64 {
        let mut work = 1;
        for (u, v) in [(u, v), (v, u)] {
            if usize::from(self.lists[u.index()].len) == MOST_STALE {
                work += self.purge(graph, u);
            }
            let list = &mut self.lists[u.index()];
            list.targets[usize::from(list.len)] = v;
            list.len += 1;
        }
        graph.edge_count -= 1;
        work
    }

    /// Takes the stale arcs out of the row of `u`. Returns the work, which the graph does not count.
    #[inline]
    pub(crate) fn purge(&mut self, graph: &mut Graph, u: VertexId) -> u64 {
        let Some(list) = self.lists.get_mut(u.index()).filter(|_| HAS_CACHE) else { return 0 };
        let work = if list.len == 0 { 0 } else { graph.remove_arcs(u, list.targets()) };
        (list.len, list.last_degree) = (0, graph.degree(u).try_into().unwrap_or(u16::MAX));
        work
    }
}

impl Graph<'_> {
    #[inline(never)]
    fn remove_arcs(&mut self, u: VertexId, targets: &[VertexId]) -> u64 {
        let before = self.work;
        if let Some(row) = self.plain_row(u) {
            self.pool.prefetch_last(self.pool.block(self.places[u].block()));
            // A pass has asked for the row already.
            if targets.len() == MOST_STALE {
                self.pool.prefetch_lines(self.places[u].block(), 1..1 + row.targets.len() / LINE_WORDS);
            }
        }
        for &v in targets {
            self.remove_arc(u, v, self.find(u, v).expect("a stale arc is in its row"));
        }
        core::mem::replace(&mut self.work, before) - before
    }
}
