//! Bringing the core to its guarantee, the feed to the core's matching, and the grid to one that will do.

use entromatch::quantise::Step;
use entromatch::{ChangeKind, VertexId};

use super::Scaled;
use super::load::weights;
use crate::Error;
use crate::owned::Core;
use crate::scale::RealEdge;

/// A fractional matcher takes a fresh grid if it falls short with a bound under this share of the most steps.
/// On a fresh grid the bound is over a sixteenth of them.
const FRACTIONAL_RESCALE: u64 = 64;

/// The outcome of one call to `improve`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The units of work that the call did. A unit is about one look at an edge.
    pub work: u64,
    /// Whether the matching is now as good as the options ask.
    pub guaranteed: bool,
}

impl Scaled {
    pub(crate) fn set_deferred(&mut self, deferred: bool) -> Result<(), Error> {
        self.options.deferred = deferred;
        if !deferred {
            return self.improve(u64::MAX).map(drop);
        }
        let epsilon = self.core.read(|core| core.config().epsilon);
        Ok(self.core.write(|core| core.defer(epsilon))?)
    }

    pub(crate) fn is_guaranteed(&self) -> bool {
        !self.held && !self.insisting && self.core.read(|core| core.is_guaranteed()) && self.is_close()
    }

    /// Whether the grid will do for the answer found on it.
    #[inline]
    fn is_close(&self) -> bool {
        if self.usage.fractional {
            self.is_fractional_close()
        } else {
            self.fitter.accepts(&self.ledger, self.found())
        }
    }

    #[inline(never)]
    fn is_fractional_close(&self) -> bool {
        matches!(self.grid().step(), Step::Decimal(_))
            || self.steps_bound() >= self.grid().max_steps() / FRACTIONAL_RESCALE
            || self.weight() >= (1.0 - self.options.epsilon) * self.bounds().1
    }

    /// The core's weight and bound, in steps.
    #[inline]
    fn found(&self) -> (u64, u64) {
        self.core.read(|core| (core.weight(), core.upper_bound()))
    }

    /// Restores S4 and S5 after an update.
    #[inline]
    pub(super) fn settle(&mut self) -> Result<(), Error> {
        self.fitter.note_update();
        if !self.held {
            self.follow_changes();
        }
        let settled = self.options.deferred || !self.held && !self.insisting && self.is_close();
        if settled { Ok(()) } else { self.improve(u64::MAX).map(drop) }
    }

    /// Works until the guarantee holds, or about `budget` work is done.
    pub(crate) fn improve(&mut self, budget: u64) -> Result<Progress, Error> {
        let before = self.work();
        loop {
            let left = if budget == u64::MAX { budget } else { budget.saturating_sub(self.work() - before) };
            let solved = self.core.write(|core| core.solve(left, self.options.deferred));
            if !self.held {
                self.follow_changes();
            } else if solved {
                self.copy_matching();
            }
            if !solved || self.review()? {
                return Ok(Progress { work: self.work() - before, guaranteed: solved });
            }
        }
    }

    /// Returns whether the answer stands. If not, the core has more to do.
    fn review(&mut self) -> Result<bool, Error> {
        let insisted = std::mem::take(&mut self.insisting);
        if insisted {
            let epsilon = self.fitter.matcher_epsilon(self.grid());
            self.core
                .write(|core| core.defer(epsilon).map(|()| core.solve(u64::MAX, self.options.deferred)))?;
        }
        if self.is_close() {
            return Ok(true);
        }
        if !insisted && let Some(epsilon) = self.fitter.insisting_epsilon(&self.ledger) {
            self.core.write(|core| core.defer(epsilon))?;
            // A list cannot look up the weights of single changes.
            (self.insisting, self.held) = (true, self.weights.list().is_some());
            return Ok(false);
        }
        let (edges, mut fitter) = (self.edges(), self.fitter);
        let next = if self.usage.fractional {
            Some(fitter.fit(self.grid().vertices(), weights(&edges))).filter(|grid| grid != self.grid())
        } else {
            fitter.refit(
                &self.ledger,
                self.found(),
                weights(&edges),
                self.feed.pairs().map(|pair| pair.weight),
            )
        };
        match next {
            Some(grid) => self.reload(fitter, grid, self.max_edges(), edges)?,
            None => self.fitter = fitter,
        }
        Ok(next.is_none())
    }

    /// Applies the core's changes to the feed.
    #[inline]
    fn follow_changes(&mut self) {
        self.core.write(|core| {
            let Core::Integral(matcher) = core else { return };
            self.changes.extend(matcher.drain_changes());
            for change in self.changes.drain(..) {
                let (u, v) = (change.u.get(), change.v.get());
                let exact = || Some(self.ledger.grid().weight(matcher.edge_weight(change.u, change.v)?));
                if change.kind == ChangeKind::Made
                    && let Some(weight) = self.weights.get(u, v).or_else(exact)
                {
                    self.feed.pair(RealEdge { u, v, weight }, &mut self.ledger);
                } else if self.feed.mate(u) == Some(v) {
                    self.feed.unpair(u, &mut self.ledger);
                }
            }
        });
    }

    /// Gives the feed the core's matching in place of the one that it held.
    fn copy_matching(&mut self) {
        self.held = false;
        self.feed.clear(&mut self.ledger);
        self.core.write(|core| {
            let Core::Integral(matcher) = core else { return };
            matcher.drain_changes().for_each(drop);
            let grid = *self.ledger.grid();
            let mut pair = |edge| self.feed.pair(edge, &mut self.ledger);
            let Some(edges) = self.weights.list() else {
                return matcher.pairs().for_each(|edge| pair(self.weights.real(&grid, edge)));
            };
            let mate = |v: u32| matcher.mate(v.into()).map_or(u32::MAX, VertexId::get);
            let mates: Vec<_> = (0..grid.vertices()).map(mate).collect();
            edges.iter().filter(|edge| mates[edge.u as usize] == edge.v).copied().for_each(pair);
        });
    }
}

/// What only the command line asks for.
#[cfg(feature = "cli")]
impl Scaled {
    /// [`Self::polish`] reports after about this much work.
    const POLISH_SLICE: u64 = 1 << 22;

    /// Goes on from a finished solve toward the optimum, for about `budget` work, and returns whether it got
    /// there. `tick` hears of the work done so far.
    ///
    /// A search that is cut short may hold less than it began with. It is then brought back within epsilon, and
    /// the heavier of the two matchings stays.
    pub(crate) fn polish(&mut self, budget: u64, mut tick: impl FnMut(u64)) -> Result<bool, Error> {
        let (weight, bound) = self.bounds();
        let exact = self.options.objective != crate::Objective::MaxWeight || self.options.epsilon == 0.0;
        if self.usage.fractional || exact || weight >= bound {
            return Ok(!self.usage.fractional);
        }
        let (earlier, began): (Vec<_>, _) = (self.feed.pairs().collect(), self.work());
        self.aim(0.0)?;
        let mut reached = false;
        while !reached && self.work() - began < budget {
            reached = self.improve(Self::POLISH_SLICE.min(budget - (self.work() - began)))?.guaranteed;
            tick(self.work() - began);
        }
        self.aim(self.options.epsilon)?;
        self.improve(u64::MAX)?;
        if self.weight() < weight {
            self.feed.clear(&mut self.ledger);
            earlier.into_iter().for_each(|pair| self.feed.pair(pair, &mut self.ledger));
            self.held = true;
        }
        Ok(reached)
    }

    /// Makes `epsilon` the goal of the next solve, and holds the matching until that ends.
    fn aim(&mut self, epsilon: f64) -> Result<(), Error> {
        self.fitter.set_epsilon(epsilon);
        (self.held, self.insisting) = (true, false);
        let epsilon = self.fitter.matcher_epsilon(self.grid());
        Ok(self.core.write(|core| core.defer(epsilon))?)
    }
}
