//! When to leave the search on the whole graph for the entropy engine, and when to come back.
//!
//! Everything here is decided by counted work, so that the same updates give the same choices.

use super::tuning::*;
use crate::graph::Graph;

/// What has been done so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub(super) work: u64,
    /// The work, plus the surcharges for its slower kinds.
    pub(super) cost: u64,
    pub(super) updates: u64,
}

impl Reading {
    /// The cost of an update.
    pub(super) fn rate_since(self, start: Self) -> f64 {
        (self.cost - start.cost) as f64 / (self.updates - start.updates + 1) as f64
    }
}

fn size(graph: &Graph) -> u64 {
    u64::from(graph.edge_count()) + u64::from(graph.vertex_count())
}

/// The time of a unit of the direct engine's work, in units of the entropy engine's cost.
fn direct_cost(graph: &Graph) -> f64 {
    let uncached = if HAS_LARGE_GRAPHS { graph.edge_count().saturating_sub(CACHED_EDGES) } else { 0 };
    DIRECT_COST + f64::from(uncached).min(MOST_UNCACHED_EDGES) * UNCACHED_COST
}

/// Whether a few rows show two weights. Where all are equal, the direct engine's first searches end at once.
fn is_weighted(graph: &Graph) -> bool {
    let mut weights = graph.edges().take(graph.vertex_count() as usize).map(|(_, _, weight)| weight);
    weights.next().is_some_and(|first| weights.any(|weight| weight != first))
}

#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    /// Whether the engine is `Auto`.
    pub(super) compares: bool,
    /// The start of the direct engine's window, or of the entropy engine's since it was last compared.
    pub(super) start: Reading,
    /// The work at which the direct engine is reconsidered. `None` until it has met the guarantee.
    pub(super) review_at: Option<u64>,
    /// Whether the direct engine has yet to make its first search.
    is_fresh: bool,
    /// The work at which the entropy engine last began to get ready, or proved its worth. `None` before its first trial.
    entered_at: Option<u64>,
    /// The work at which Auto ends the entropy engine's turn in any case.
    tenure_end: u64,
    /// The direct engine's cost an update when it was left, and the edges that there were then.
    rival: (f64, u32),
    setbacks: u32,
    /// Once the direct engine has proved cheaper: the chances to go back to it that may still be passed up.
    farewells: Option<u32>,
}

impl Choice {
    pub(super) fn new(compares: bool) -> Self {
        Self { compares, ..Self::default() }
    }

    /// The choice for a graph that has just been loaded.
    pub(super) fn restart(&mut self, now: Reading) {
        *self = Self { start: now, review_at: Some(now.work), is_fresh: true, ..Self::new(self.compares) };
    }

    fn open_window(&mut self, now: Reading, work: u64) {
        (self.start, self.is_fresh) = (now, false);
        self.review_at = Some(now.work.saturating_add(work.saturating_mul(1 << self.setbacks)));
    }

    /// At a review, when nothing may be left over: whether to solve afresh on a subgraph. That pays for a graph that
    /// has no pairs yet, and after a whole window of work without an update.
    pub(super) fn starts_afresh(&mut self, now: Reading, graph: &Graph, pairs: u32) -> bool {
        let is_dense =
            u64::from(graph.edge_count()) >= DENSE_EDGES_PER_VERTEX * u64::from(graph.vertex_count());
        let is_stuck = if self.is_fresh {
            pairs == 0 && (!self.compares || is_weighted(graph))
        } else {
            now.updates == self.start.updates
        };
        self.open_window(now, EXACT_WINDOW * size(graph));
        self.entered_at = None;
        is_stuck && (is_dense || !self.compares)
    }

    /// At a review, with a positive epsilon: whether the entropy engine is to get ready.
    pub(super) fn enters(&mut self, now: Reading, graph: &Graph) -> bool {
        let rate = now.rate_since(self.start);
        if self.compares && self.is_fresh {
            // The first solve says nothing of the work for an update, so the window opens after it.
            self.leave();
            return false;
        }
        self.rival = (rate, graph.edge_count());
        self.open_window(now, WINDOW * size(graph));
        let enters = !self.compares || rate * direct_cost(graph) >= WORTH_A_TRIAL;
        self.entered_at = if enters { Some(now.work) } else { self.entered_at };
        enters
    }

    pub(super) fn take_over(&mut self, now: Reading, graph: &Graph) {
        (self.start, self.entered_at) = (now, self.entered_at.or(Some(now.work)));
        self.tenure_end = now.work + TENURE * size(graph);
    }

    /// Before each task: whether the entropy engine is to go on.
    pub(super) fn stays(&mut self, now: Reading, graph: &Graph) -> bool {
        if self.farewells.is_some() {
            return false;
        } else if self.compares && now.cost - self.start.cost < WINDOW * size(graph) {
            return true;
        }
        let rate = now.rate_since(core::mem::replace(&mut self.start, now));
        // The direct engine scans rows, so its cost is taken to follow their length.
        let rival = self.rival.0 * f64::from(graph.edge_count()) / f64::from(self.rival.1.max(1));
        let stays = !self.compares || rate <= direct_cost(graph) * rival && now.work < self.tenure_end;
        if stays {
            (self.entered_at, self.setbacks) = (Some(now.work), self.setbacks.saturating_sub(1));
        }
        self.farewells = (!stays).then_some(MOST_FAREWELLS);
        stays
    }

    /// Whether the direct engine may take over after the next pricing pass.
    pub(super) fn is_parting(&self) -> bool {
        self.farewells.is_some()
    }

    /// After a pricing pass: whether the direct engine is to take over now. It does if that `is_smooth`, or overdue.
    pub(super) fn leaves(&mut self, is_smooth: bool) -> bool {
        self.farewells = self.farewells.map(|left| if is_smooth { 0 } else { left.saturating_sub(1) });
        self.farewells == Some(0)
    }

    /// The entropy engine's turn has ended in success.
    pub(super) fn forgive(&mut self) {
        (self.entered_at, self.setbacks) = (None, 0);
    }

    /// The search is back on the whole graph, and stays there at least until it has met the guarantee.
    pub(super) fn leave(&mut self) {
        (self.review_at, self.is_fresh, self.farewells) = (None, false, None);
    }

    /// It has met it. The next trial waits for twice as much work as this one wasted, and twice that next time.
    pub(super) fn recovered(&mut self, now: Reading, graph: &Graph) {
        if self.review_at.is_none() {
            self.setbacks = MOST_SETBACKS.min(self.setbacks + u32::from(self.entered_at.is_some()));
            let wasted = now.work - self.entered_at.unwrap_or(now.work);
            self.open_window(now, wasted.max(if self.compares { WINDOW * size(graph) } else { 0 }));
        }
    }
}
