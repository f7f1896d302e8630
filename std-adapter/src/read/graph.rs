//! The graph that a file describes.

use std::ops::Range;

use anyhow::{Result, ensure};
use entromatch::MAX_EDGES;
use hashbrown::HashSet;

use super::ReadOptions;
use super::names::{Names, Side};
use super::rule::{LeftOut, Rule};
use super::sort::pair;
use crate::scale::RealEdge;

/// Vertices that a header declares, which are named by a prefix and a number.
pub(super) struct Declared {
    pub(super) side: Side,
    pub(super) prefix: &'static str,
    pub(super) numbers: Range<u64>,
}

/// A simple undirected graph whose weights the rule allows.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) names: Names,
    /// Those that no record names take no memory.
    pub(super) declared: Vec<Declared>,
    /// The vertices that a stream has removed, and that have had no edge since.
    pub(crate) removed: HashSet<u32>,
    /// In order of their lower end, then their higher. Each has its ends as the file had them.
    pub(crate) edges: Vec<RealEdge>,
    /// Of the edges that were taken, those given with their higher end first, by their lower and their higher.
    pub(crate) reversed: Vec<(u32, u32)>,
    /// The pairs that the rule left out for their weight, if the options ask for them.
    pub(crate) weightless: Vec<(u32, u32)>,
    pub(crate) left_out: LeftOut,
    /// What was read as what, for the summary.
    pub(crate) read_as: String,
    /// Choices of the reader's that the user should hear of.
    pub(crate) notes: Vec<String>,
}

impl Graph {
    /// A graph for a stream to add its names to.
    pub(crate) fn empty(options: &ReadOptions) -> Self {
        let mut graph = Self::default();
        if options.bipartite {
            graph.names.part_sides();
        }
        graph
    }

    pub(crate) fn vertex_count(&self) -> u64 {
        self.declared_count().max(self.names.len().into()) - self.removed.len() as u64
    }

    /// How many records have been taken, whatever became of them.
    pub(super) fn record_count(&self) -> u64 {
        let LeftOut { repeated, self_loops, not_positive, forbidden } = self.left_out;
        self.edges.len() as u64 + repeated + self_loops + not_positive + forbidden
    }

    pub(super) fn declared_count(&self) -> u64 {
        self.declared.iter().map(|declared| declared.numbers.end - declared.numbers.start).sum()
    }

    /// Declares the vertices 1 to `count`, on both sides if there are two.
    pub(super) fn declare(&mut self, count: u64) {
        let sides = &[Side::First, Side::Second][..=usize::from(self.names.is_bipartite())];
        self.declared =
            sides.iter().map(|&side| Declared { side, prefix: "", numbers: 1..count + 1 }).collect();
    }

    /// The names of the declared vertices that no record mentions.
    pub(crate) fn unmentioned(&self) -> impl Iterator<Item = (Side, String)> {
        let all = self.declared.iter().flat_map(|Declared { side, prefix, numbers }| {
            numbers.clone().map(move |number| (*side, format!("{prefix}{number}")))
        });
        let count = self.declared_count().saturating_sub(self.names.len().into());
        // Declared as one set, a number stands for a vertex of either side.
        let is_named = |side, name: &str| {
            self.names.find_on(side, name).is_some()
                || self.declared.len() == 1 && self.names.find(name).is_some()
        };
        all.filter(move |(side, name)| !is_named(*side, name)).take(count as usize)
    }

    /// Where in [`Self::edges`] the edge between `u` and `v` is.
    pub(crate) fn find(&self, u: u32, v: u32) -> Option<usize> {
        self.edges.binary_search_by_key(&(u.min(v), u.max(v)), pair).ok()
    }

    /// Gives up the edges, and keeps only what [`Self::oriented`] needs.
    pub(crate) fn take_edges(&mut self) -> Vec<RealEdge> {
        self.reversed = self.edges.iter().filter(|edge| edge.u > edge.v).map(pair).collect();
        std::mem::take(&mut self.edges)
    }

    /// The ends of an edge that was taken, in the order that the file gave them.
    pub(crate) fn oriented(&self, u: u32, v: u32) -> (u32, u32) {
        let (low, high) = (u.min(v), u.max(v));
        if self.reversed.binary_search(&(low, high)).is_ok() { (high, low) } else { (low, high) }
    }

    /// Takes a record, whose weight is as the file has it.
    #[inline(always)]
    pub(super) fn record(&mut self, u: u32, v: u32, weight: f64, options: &ReadOptions) -> Result<()> {
        let edge = RealEdge { u, v, weight: options.weight(weight) };
        if self.left_out.admits(edge, options.rule) {
            self.edges.push(edge);
            if self.edges.len() == self.edges.capacity() {
                self.make_room(options.rule)?;
            }
        } else if options.lists_weightless && u != v {
            self.weightless.push(pair(&edge));
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self, rule: Rule) -> Result<()> {
        let records = self.edges.len();
        // With so few vertices half the records are repeats, which need not be kept to the end.
        if records as u64 >= u64::from(self.names.len_with_pending()).pow(2).max(1 << 16) {
            // A reader may still hold provisional vertices, so they stay as they are.
            self.edges.sort_unstable_by_key(pair);
            self.merge_repeats(rule);
            return Ok(());
        }
        ensure!(records < MAX_EDGES as usize, "there are more edges than the limit of {MAX_EDGES}");
        ensure!(self.edges.try_reserve(1).is_ok(), "there is no memory for more than {records} edges");
        Ok(())
    }

    /// Gives every name its vertex, sorts the edges by their ends, and keeps the best of each pair.
    pub(super) fn settle(&mut self, rule: Rule) -> Result<()> {
        if let Some(rank) = self.names.settle()? {
            self.edges.iter_mut().for_each(|edge| (edge.u, edge.v) = (rank(edge.u), rank(edge.v)));
            self.weightless.iter_mut().for_each(|ends| *ends = (rank(ends.0), rank(ends.1)));
        }
        super::sort::by_ends(&mut self.edges, self.names.len());
        self.merge_repeats(rule);
        Ok(())
    }

    fn merge_repeats(&mut self, rule: Rule) {
        let records = self.edges.len();
        self.edges.dedup_by(|next, kept| {
            let same = pair(next) == pair(kept);
            if same {
                // Of a pair given both ways, the lower vertex leads.
                let lead = if next.u < kept.u { *next } else { *kept };
                let best = if rule.prefers(next.weight, kept.weight) { next.weight } else { kept.weight };
                *kept = RealEdge { weight: best, ..lead };
            }
            same
        });
        self.left_out.repeated += (records - self.edges.len()) as u64;
    }
}
