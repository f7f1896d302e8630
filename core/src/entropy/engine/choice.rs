//! When to leave the search on the whole graph for the entropy engine, and when to come back.
//!
//! Everything here is decided by counted work, so that the same updates give the same choices.

use crate::graph::Graph;

/// The work of a rebuild for each edge and vertex, as a guess before any has been seen.
const REBUILD_WORK: u64 = 32;
/// Auto tries the entropy engine after the direct one has done the work of this many rebuilds.
const WINDOW_REBUILDS: u64 = 3;
/// The work that an update must take in the direct engine before the other has a chance.
const WORTH_A_TRIAL: f64 = 1500.0;
const MOST_SETBACKS: u32 = 8;

/// The work done and the updates seen so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub(super) work: u64,
    pub(super) updates: u64,
}

impl Reading {
    fn rate_since(self, start: Self) -> f64 {
        (self.work - start.work) as f64 / (self.updates - start.updates + 1) as f64
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    /// Whether the engine is `Auto`.
    compares: bool,
    /// The start of the direct engine's window, or of the entropy engine's cycle from rebuild to rebuild.
    start: Reading,
    /// The work at which the direct engine is reconsidered. `None` until it has met the guarantee.
    pub(super) review_at: Option<u64>,
    /// The work at which the entropy engine last took over.
    entered_at: u64,
    /// The direct engine's work an update when it was left, and the edges that there were then.
    rival: (f64, u32),
    cycles: u32,
    setbacks: u32,
}

impl Choice {
    pub(super) fn new(compares: bool) -> Self {
        Self { compares, ..Self::default() }
    }

    /// The choice for a graph that has just been loaded.
    pub(super) fn restart(&mut self, now: Reading, graph: &Graph) {
        *self = Self::new(self.compares);
        self.open_window(now, graph, 0);
    }

    fn open_window(&mut self, now: Reading, graph: &Graph, at_least: u64) {
        let size = u64::from(graph.edge_count()) + u64::from(graph.vertex_count());
        let window = if self.compares { WINDOW_REBUILDS * REBUILD_WORK * size } else { 0 };
        self.start = now;
        self.review_at =
            Some(now.work.saturating_add(window.max(at_least).saturating_mul(1 << self.setbacks)));
    }

    /// At the end of the direct engine's window: whether the entropy engine is to take over.
    pub(super) fn enters(&mut self, now: Reading, graph: &Graph) -> bool {
        let rate = now.rate_since(self.start);
        if self.compares && rate < WORTH_A_TRIAL {
            self.open_window(now, graph, 0);
            return false;
        }
        (self.start, self.entered_at, self.cycles) = (now, now.work, 0);
        self.rival = (rate, graph.edge_count());
        true
    }

    /// At the end of a rebuild that served: whether the entropy engine is to go on.
    pub(super) fn stays(&mut self, now: Reading, graph: &Graph) -> bool {
        let rate = now.rate_since(core::mem::replace(&mut self.start, now));
        self.cycles = self.cycles.saturating_add(1);
        // The direct engine scans rows, so its cost is taken to follow their length.
        let rival = self.rival.0 * f64::from(graph.edge_count()) / f64::from(self.rival.1.max(1));
        // The first cycle starts cold, and gets some grace.
        let stays = !self.compares || rate <= if self.cycles == 1 { 2.0 * rival } else { rival };
        if stays {
            self.entered_at = now.work;
            self.setbacks = self.setbacks.saturating_sub(u32::from(self.cycles > 1));
        }
        stays
    }

    /// The search is back on the whole graph, and stays there at least until it has met the guarantee.
    pub(super) fn leave(&mut self) {
        self.review_at = None;
    }

    /// It has met it. The next trial waits for twice as much work as this one wasted, and twice that next time.
    pub(super) fn recovered(&mut self, now: Reading, graph: &Graph) {
        self.setbacks = MOST_SETBACKS.min(self.setbacks + 1);
        self.open_window(now, graph, now.work - self.entered_at);
    }
}
