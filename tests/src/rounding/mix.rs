//! A fractional matching that is feasible by construction: a weighted sum of matchings.

use entromatch::rounding::inspect::LAST_LEVEL;
use entromatch::{Edge, rounding};

use crate::graphs::Weights;
use crate::random::Random;
use crate::tape::Tape;

/// The value 1 in the units of [`Entry::raw`].
pub const ONE: u64 = 1 << LAST_LEVEL;

/// Shares are multiples of this, so that their sums are exact as `f64`.
const GRAIN: u64 = ONE >> 52;

/// One pair of vertices and its value.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its rank among all pairs.
    pub slot: usize,
    /// Its ends and weight.
    pub edge: Edge,
    /// Its value times [`ONE`].
    pub raw: u64,
}

impl Entry {
    /// Its value.
    pub fn value(&self) -> f64 {
        self.raw as f64 / ONE as f64
    }

    /// As a rounder takes it.
    pub fn public(&self) -> rounding::Entry {
        rounding::Entry::new(self.edge.u.get(), self.edge.v.get(), self.edge.weight, self.value())
    }

    /// Its weight times `raw`.
    pub fn weighted(&self) -> u128 {
        u128::from(self.edge.weight) * u128::from(self.raw)
    }
}

/// A matching, and its share of `x`.
#[derive(Clone, Default)]
struct Part {
    share: u64,
    slots: Vec<usize>,
}

/// The shares add up to at most 1. Changes come out as single entries, and `x` is feasible after each.
pub struct Mix {
    /// The number of vertices.
    pub vertices: u32,
    /// How weights are drawn.
    pub weights: Weights,
    /// Every pair, by slot.
    pub entries: Vec<Entry>,
    parts: Vec<Part>,
    changes: Vec<Entry>,
}

impl Mix {
    /// Up to 64 matchings on up to 32 vertices.
    pub fn new(tape: &mut Tape) -> Self {
        let vertices = 2 + tape.below(31) as u32;
        let weights = tape.pick(&Weights::ALL);
        let parts = vec![Part::default(); 1 + tape.index(64)];
        let uneven = tape.below(2) == 1;
        let random = &mut tape.random();
        let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v))).enumerate();
        let entry = |(slot, (u, v))| Entry { slot, edge: Edge::new(u, v, weights.draw(random)), raw: 0 };
        let mut mix =
            Self { vertices, weights, entries: pairs.map(entry).collect(), parts, changes: Vec::new() };
        for part in 0..mix.parts.len() {
            let shrink = if uneven { random.below(8) * random.below(6) } else { 0 };
            mix.set_share(part, (ONE / mix.parts.len() as u64) >> shrink);
            mix.rematch(part, random);
        }
        mix.changes.clear();
        mix
    }

    /// One step of the adversary, as the entries to set in turn.
    pub fn step(&mut self, tape: &mut Tape) -> Vec<Entry> {
        let part = tape.index(self.parts.len());
        let slot = tape.index(self.entries.len());
        match tape.below(8) {
            0 => self.rematch(part, &mut tape.random()),
            1 => self.set_share(part, (tape.below(1 << 16) * (ONE >> 16)) >> tape.below(8).pow(2)),
            2 => self.remove_where(0..self.parts.len(), |entry| entry.slot == slot),
            3 => {
                // Drains one vertex, a matching at a time: the hard case for the vertex bound.
                let v = self.entries[slot].edge.v;
                self.remove_where(0..part + 1, |entry| entry.edge.u == v || entry.edge.v == v);
            }
            4 => {
                self.entries[slot].edge.weight = tape.pick(&[1, self.weights.heaviest()]);
                self.changes.push(self.entries[slot]);
            }
            5 => self.remove_where(part..part + 1, |_| true),
            _ => self.force(part, slot),
        }
        std::mem::take(&mut self.changes)
    }

    fn shift(&mut self, slot: usize, from: u64, to: u64) {
        self.entries[slot].raw = self.entries[slot].raw - from + to;
        self.changes.push(self.entries[slot]);
    }

    fn set_share(&mut self, part: usize, wanted: u64) {
        let old = self.parts[part].share;
        let room = ONE + old - self.parts.iter().map(|part| part.share).sum::<u64>();
        let share = wanted.min(room) / GRAIN * GRAIN;
        self.parts[part].share = share;
        for slot in self.parts[part].slots.clone() {
            self.shift(slot, old, share);
        }
    }

    fn remove_where(&mut self, parts: std::ops::Range<usize>, doomed: impl Fn(&Entry) -> bool) {
        for part in parts {
            let (gone, kept): (Vec<_>, _) =
                self.parts[part].slots.iter().partition(|&&slot| doomed(&self.entries[slot]));
            self.parts[part].slots = kept;
            for slot in gone {
                self.shift(slot, self.parts[part].share, 0);
            }
        }
    }

    /// Puts the pair in the matching, in place of any that it touches.
    fn force(&mut self, part: usize, slot: usize) {
        let ends = [self.entries[slot].edge.u, self.entries[slot].edge.v];
        self.remove_where(part..part + 1, |entry| {
            ends.contains(&entry.edge.u) || ends.contains(&entry.edge.v)
        });
        self.parts[part].slots.push(slot);
        self.shift(slot, 0, self.parts[part].share);
    }

    fn rematch(&mut self, part: usize, random: &mut Random) {
        let mut order: Vec<usize> = (0..self.vertices as usize).collect();
        random.shuffle(&mut order);
        for pair in order.chunks_exact(2) {
            let (u, v) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            self.force(part, v * (v - 1) / 2 + u);
        }
    }
}
