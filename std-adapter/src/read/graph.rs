//! The graph that a file describes, and the one rule by which its records become edges.

use anyhow::{Result, ensure};
use entromatch::MAX_EDGES;
use serde::Serialize;

use super::ReadOptions;
use super::names::Names;
use crate::scale::RealEdge;

/// How many records did not become an edge of their own, by cause.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct LeftOut {
    pub(crate) repeated: u64,
    pub(crate) self_loops: u64,
    pub(crate) not_positive: u64,
}

impl LeftOut {
    /// Whether a record is an edge. If not, it is counted.
    #[inline]
    pub(crate) fn admits(&mut self, edge: RealEdge) -> bool {
        if edge.u == edge.v {
            self.self_loops += 1;
        } else if edge.weight <= 0.0 {
            self.not_positive += 1;
        } else {
            return true;
        }
        false
    }
}

/// A simple undirected graph with positive weights.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) names: Names,
    /// The vertices that a header declares. Those that no record names take no memory.
    pub(crate) declared: u64,
    /// The vertices that a stream has removed.
    pub(crate) removed: u64,
    pub(crate) edges: Vec<RealEdge>,
    /// The pairs with a weight of 0 or less, if the options ask for them.
    pub(crate) weightless: Vec<(u32, u32)>,
    pub(crate) left_out: LeftOut,
    /// Choices of the reader's that the user should hear of.
    pub(crate) notes: Vec<String>,
}

impl Graph {
    pub(crate) fn vertex_count(&self) -> u64 {
        self.declared.max(self.names.len().into()) - self.removed
    }

    /// Takes a record, whose weight is as the file has it.
    #[inline(always)]
    pub(super) fn record(&mut self, u: u32, v: u32, weight: f64, options: &ReadOptions) -> Result<()> {
        let edge = RealEdge { u: u.min(v), v: u.max(v), weight: options.weight(weight) };
        if self.left_out.admits(edge) {
            self.edges.push(edge);
            if self.edges.len() == self.edges.capacity() {
                self.make_room()?;
            }
        } else if options.lists_weightless && u != v {
            self.weightless.push((edge.u, edge.v));
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self) -> Result<()> {
        let records = self.edges.len();
        // With so few vertices half the records are repeats, which need not be kept to the end.
        if records as u64 >= u64::from(self.names.len_with_pending()).pow(2).max(1 << 16) {
            return self.settle();
        }
        ensure!(records < MAX_EDGES as usize, "there are more edges than the limit of {MAX_EDGES}");
        ensure!(self.edges.try_reserve(1).is_ok(), "there is no memory for more than {records} edges");
        Ok(())
    }

    /// Gives every name its vertex, sorts the edges by their ends, and keeps the heaviest of each pair.
    pub(super) fn settle(&mut self) -> Result<()> {
        if let Some(rank) = self.names.settle()? {
            self.edges.iter_mut().for_each(|edge| (edge.u, edge.v) = (rank(edge.u), rank(edge.v)));
            self.weightless.iter_mut().for_each(|ends| *ends = (rank(ends.0), rank(ends.1)));
        }
        let records = self.edges.len();
        super::sort::by_ends(&mut self.edges, self.names.len());
        self.edges.dedup_by(|next, kept| {
            let same = (next.u, next.v) == (kept.u, kept.v);
            if same {
                kept.weight = kept.weight.max(next.weight);
            }
            same
        });
        self.left_out.repeated += (records - self.edges.len()) as u64;
        Ok(())
    }
}
