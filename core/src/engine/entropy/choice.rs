//! When to leave the search on the whole graph for the entropy engine, and when to come back.
//!
//! Everything here is decided by counted work, so that the same updates give the same choices.

use super::tuning::{MOST_SETBACKS, REBUILD_WORK, TENURE_REBUILDS, WINDOW_REBUILDS, WORTH_A_TRIAL};
use crate::graph::Graph;

fn rebuild_work(graph: &Graph) -> u64 {
    REBUILD_WORK * (u64::from(graph.edge_count()) + u64::from(graph.vertex_count()))
}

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
    /// The work at which the entropy engine last took over or proved its worth. `None` before its first trial.
    entered_at: Option<u64>,
    /// The work at which Auto ends the entropy engine's turn in any case.
    tenure_end: u64,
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
        // The first solve says nothing of the work for an update, so Auto's window opens after it.
        if !self.compares {
            self.open_window(now, graph, 0);
        }
    }

    fn open_window(&mut self, now: Reading, graph: &Graph, at_least: u64) {
        let window = if self.compares { WINDOW_REBUILDS * rebuild_work(graph) } else { 0 };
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
        (self.start, self.entered_at, self.cycles) = (now, Some(now.work), 0);
        self.tenure_end = now.work + TENURE_REBUILDS * rebuild_work(graph);
        self.rival = (rate, graph.edge_count());
        true
    }

    /// Before another rebuild: whether the entropy engine is to go on.
    pub(super) fn stays(&mut self, now: Reading, graph: &Graph) -> bool {
        let rate = now.rate_since(core::mem::replace(&mut self.start, now));
        self.cycles = self.cycles.saturating_add(1);
        // The direct engine scans rows, so its cost is taken to follow their length.
        let rival = self.rival.0 * f64::from(graph.edge_count()) / f64::from(self.rival.1.max(1));
        // The first cycle starts cold, and gets some grace.
        let is_cheaper = rate <= if self.cycles == 1 { 2.0 * rival } else { rival };
        let stays = !self.compares || is_cheaper && now.work < self.tenure_end;
        if stays {
            self.entered_at = Some(now.work);
            self.setbacks = self.setbacks.saturating_sub(u32::from(self.cycles > 1));
        }
        stays
    }

    /// Before a rebuild that follows a failed one: whether to make it. Auto has a cheaper remedy.
    pub(super) fn insists(&self) -> bool {
        !self.compares
    }

    /// The search is back on the whole graph, and stays there at least until it has met the guarantee.
    pub(super) fn leave(&mut self) {
        self.review_at = None;
    }

    /// It has met it. The next trial waits for twice as much work as this one wasted, and twice that next time.
    pub(super) fn recovered(&mut self, now: Reading, graph: &Graph) {
        self.setbacks = MOST_SETBACKS.min(self.setbacks + u32::from(self.entered_at.is_some()));
        self.open_window(now, graph, now.work - self.entered_at.unwrap_or(now.work));
    }
}
