//! The matching in the user's weights, and what has changed in it. Both outlive any one core matcher.

use entromatch::ChangeKind;
use entromatch::quantise::Ledger;

use crate::scale::RealEdge;

/// A pair that was made or broken.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change<K> {
    /// Whether it was made or broken.
    pub kind: ChangeKind,
    /// One end.
    pub u: K,
    /// The other end.
    pub v: K,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    mate: Option<u32>,
    weight: f64,
    /// The mate when changes were last drained.
    reported: Option<u32>,
    /// Whether the vertex is in `Feed::touched`.
    touched: bool,
}

#[derive(Default)]
pub(crate) struct Feed {
    slots: Vec<Slot>,
    touched: Vec<u32>,
}

impl Feed {
    pub(crate) fn mate(&self, v: u32) -> Option<u32> {
        self.slots.get(v as usize)?.mate
    }

    /// Whether a change that is yet to be drained may name `v`, which is unmatched.
    pub(crate) fn is_reported_matched(&self, v: u32) -> bool {
        self.slots.get(v as usize).is_some_and(|slot| slot.reported.is_some())
    }

    pub(crate) fn pairs(&self) -> impl Iterator<Item = RealEdge> {
        let pair = |(u, slot): (u32, &Slot)| {
            slot.mate.filter(|&v| u < v).map(|v| RealEdge { u, v, weight: slot.weight })
        };
        (0..).zip(&self.slots).filter_map(pair)
    }

    fn set(&mut self, v: u32, mate: Option<u32>, weight: f64) {
        let slot = &mut self.slots[v as usize];
        (slot.mate, slot.weight) = (mate, weight);
        if !std::mem::replace(&mut slot.touched, true) {
            self.touched.push(v);
        }
    }

    /// Breaks the pair at `u`, if there is one.
    pub(crate) fn unpair(&mut self, u: u32, ledger: &mut Ledger) {
        if let Some(v) = self.mate(u) {
            ledger.remove_pair(self.slots[u as usize].weight);
            self.set(u, None, 0.0);
            self.set(v, None, 0.0);
        }
    }

    /// Makes a pair, in place of any at its ends.
    pub(crate) fn pair(&mut self, RealEdge { u, v, weight }: RealEdge, ledger: &mut Ledger) {
        self.unpair(u, ledger);
        self.unpair(v, ledger);
        ledger.add_pair(weight);
        self.set(u, Some(v), weight);
        self.set(v, Some(u), weight);
    }

    /// Breaks all pairs.
    pub(crate) fn clear(&mut self, ledger: &mut Ledger) {
        (0..self.slots.len() as u32).for_each(|v| self.unpair(v, ledger));
    }

    /// Makes room for at least so many vertices.
    pub(crate) fn grow(&mut self, vertices: u32) {
        self.slots.resize(self.slots.len().max(vertices as usize), Slot::default());
    }

    /// Reports the net changes since the last call: first the pairs broken, then those made.
    pub(crate) fn drain(&mut self, mut report: impl FnMut(Change<u32>)) {
        for &u in &self.touched {
            let slot = self.slots[u as usize];
            if let Some(v) = slot.reported.filter(|&v| u < v && slot.mate != slot.reported) {
                report(Change { kind: ChangeKind::Broken, u, v });
            }
        }
        for u in self.touched.drain(..) {
            let slot = &mut self.slots[u as usize];
            if let Some(v) = slot.mate.filter(|&v| u < v && slot.mate != slot.reported) {
                report(Change { kind: ChangeKind::Made, u, v });
            }
            (slot.reported, slot.touched) = (slot.mate, false);
        }
    }
}
