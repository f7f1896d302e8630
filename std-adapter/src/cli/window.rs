//! The records of the last stretch of time, and the weight that each pair has by them.

use std::collections::VecDeque;

use anyhow::{Result, ensure};
use hashbrown::HashMap;

use super::text::Number;
use crate::read::Rule;
use crate::scale::RealEdge;

/// A pair, and the weight that it has from now on, if any.
pub(super) type Reweighed = ((u32, u32), Option<f64>);

/// Holds the records with `now - length < time <= now`.
pub(super) struct Window {
    length: f64,
    rule: Rule,
    now: f64,
    /// Each record's time and pair, oldest first.
    records: VecDeque<(f64, (u32, u32))>,
    /// For each pair, the times and weights of the records that no later one is as good as.
    best: HashMap<(u32, u32), VecDeque<(f64, f64)>>,
}

impl Window {
    pub(super) fn new(length: f64, rule: Rule) -> Self {
        Self { length, rule, now: f64::NEG_INFINITY, records: VecDeque::new(), best: HashMap::new() }
    }

    pub(super) fn advance(&mut self, time: f64) -> Result<()> {
        ensure!(
            time >= self.now,
            "the time {} is before the last one, {}; sort the file by time, or see --time-column",
            Number(time),
            Number(self.now)
        );
        self.now = time;
        Ok(())
    }

    /// Takes a record at the present time.
    pub(super) fn add(&mut self, RealEdge { u, v, weight }: RealEdge) {
        let pair = (u.min(v), u.max(v));
        self.records.push_back((self.now, pair));
        let best = self.best.entry(pair).or_default();
        while best.back().is_some_and(|&(_, earlier)| !self.rule.prefers(earlier, weight)) {
            best.pop_back();
        }
        best.push_back((self.now, weight));
    }

    /// Drops old records until one changes its pair's weight.
    pub(super) fn expire(&mut self) -> Option<Reweighed> {
        loop {
            let &(time, pair) = self.records.front().filter(|(time, _)| self.now - time >= self.length)?;
            self.records.pop_front();
            let Some(best) = self.best.get_mut(&pair) else { continue };
            if best.front().is_some_and(|&(first, _)| first == time) {
                best.pop_front();
                let weight = best.front().map(|&(_, weight)| weight);
                if weight.is_none() {
                    self.best.remove(&pair);
                }
                return Some((pair, weight));
            }
        }
    }
}
