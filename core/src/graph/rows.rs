//! Reading rows, segment by segment or arc by arc.

use super::hubs::PartId;
use super::pool::BlockId;
use super::{Graph, Scaled};
use crate::base::arch::prefetch::{LINE_WORDS, prefetch};
use crate::base::ids::{Id, VertexId};

/// Numbers from here on stand for parts of hubs. Those of vertices and of blocks are smaller.
const FIRST_PART: u32 = u32::MAX - (1 << 27);

/// Where a vertex's row lies: in a block, or under the root of a hub's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place(u32);

impl Place {
    pub(super) const EMPTY: Self = Self(0);

    pub(super) fn of_block(block: BlockId) -> Self {
        Self(block.index() as u32)
    }

    pub(super) fn of_hub(root: PartId) -> Self {
        Self(FIRST_PART + root.index() as u32)
    }

    pub(super) fn hub(self) -> Option<PartId> {
        self.0.checked_sub(FIRST_PART).map(|index| PartId::at(index as usize))
    }

    /// It means nothing for a hub.
    pub(super) fn block(self) -> BlockId {
        BlockId::at(self.0 as usize)
    }

    /// While a graph is loaded, a place first counts its vertex's arcs.
    pub(super) fn count(&mut self) -> &mut u32 {
        &mut self.0
    }
}

/// A contiguous part of a row. It lasts until that row changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Segment(pub(crate) u32);

/// What names a segment's block.
pub(super) enum Holder {
    Vertex(VertexId),
    Leaf(PartId),
}

impl From<Holder> for Segment {
    fn from(holder: Holder) -> Self {
        match holder {
            Holder::Vertex(v) => Self(v.get()),
            Holder::Leaf(leaf) => Self(Place::of_hub(leaf).0),
        }
    }
}

impl Segment {
    pub(super) fn holder(self) -> Holder {
        Place(self.0).hub().map_or(Holder::Vertex(self.0.into()), Holder::Leaf)
    }
}

/// The arcs of a segment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Row<'g> {
    pub(crate) targets: &'g [u32],
    /// The halves of each arc's gain. `high` is empty where gains fit 32 bits.
    pub(crate) low: &'g [u32],
    pub(crate) high: &'g [u32],
}

impl Row<'_> {
    pub(crate) fn gain(&self, index: usize) -> u64 {
        u64::from(self.low[index]) | self.high.get(index).map_or(0, |&high| u64::from(high) << 32)
    }

    /// Up to `count` arcs from `start` on.
    pub(crate) fn part(self, start: usize, count: usize) -> Self {
        let places = start..self.targets.len().min(start + count);
        let high = self.high.get(places.clone()).unwrap_or_default();
        Self { targets: &self.targets[places.clone()], low: &self.low[places], high }
    }

    /// Starts to load up to `count` arcs from `start` on.
    pub(crate) fn prefetch(&self, start: usize, count: usize) {
        if start < self.targets.len() {
            for place in (start..start + count).step_by(LINE_WORDS) {
                prefetch(self.targets, place);
                prefetch(self.low, place);
            }
        }
    }

    /// The greatest gain, or 0.
    pub(crate) fn heaviest(&self) -> u64 {
        if self.high.is_empty() {
            self.low.iter().fold(0, |most, &low| low.max(most)).into()
        } else {
            (0..self.low.len()).fold(0, |most, index| self.gain(index).max(most))
        }
    }
}

impl Graph<'_> {
    pub(super) fn block_of(&self, segment: Segment) -> BlockId {
        match segment.holder() {
            Holder::Vertex(v) => self.places[v].block(),
            Holder::Leaf(leaf) => self.hubs.block(leaf),
        }
    }

    /// The segment with the heaviest edge at `v`.
    pub(crate) fn first_segment(&self, v: VertexId) -> Segment {
        self.places[v]
            .hub()
            .map_or(Holder::Vertex(v), |root| Holder::Leaf(self.hubs.heaviest_leaf(root)))
            .into()
    }

    /// The row's next segment that has an edge heavier than `floor`.
    pub(crate) fn next_segment(&self, segment: Segment, floor: Scaled) -> Option<Segment> {
        let Holder::Leaf(leaf) = segment.holder() else { return None };
        self.hubs.next_leaf(leaf, |gain| self.scale.lift(gain) > floor).map(|next| Holder::Leaf(next).into())
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn row(&self, segment: Segment) -> Row<'_> {
        self.pool.row(self.block_of(segment))
    }

    /// The whole row of `v`, unless that is a hub.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn plain_row(&self, v: VertexId) -> Option<Row<'_>> {
        if self.places[v].hub().is_some() { None } else { Some(self.pool.row(self.places[v].block())) }
    }

    /// The weight of the heaviest edge at `v`, if it has any.
    pub(crate) fn heaviest(&self, v: VertexId) -> Option<Scaled> {
        let row = self.row(self.first_segment(v));
        (!row.targets.is_empty()).then(|| self.scale.lift(row.heaviest()))
    }

    /// The neighbours of `v` with the weights of the edges to them. `for_each` and `fold` are the fast way.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn neighbours(
        &self,
        v: VertexId,
    ) -> impl ExactSizeIterator<Item = (VertexId, Scaled)> + Clone {
        let segment = self.first_segment(v);
        Neighbours { graph: self, segment, row: self.row(segment), index: 0, left: self.degree(v) as usize }
    }

    /// Every edge once, the smaller end first.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (VertexId, VertexId, Scaled)> {
        VertexId::all(self.vertex_count())
            .flat_map(move |u| self.neighbours(u).filter(move |&(v, _)| u < v).map(move |(v, w)| (u, v, w)))
    }
}

#[derive(Clone)]
struct Neighbours<'g, 'a> {
    graph: &'g Graph<'a>,
    segment: Segment,
    row: Row<'g>,
    index: usize,
    left: usize,
}

impl Neighbours<'_, '_> {
    #[cfg_attr(not(target_os = "none"), inline)]
    fn advance(&mut self) -> Option<()> {
        self.segment = self.graph.next_segment(self.segment, Scaled::MIN)?;
        (self.row, self.index) = (self.graph.row(self.segment), 0);
        Some(())
    }
}

impl Iterator for Neighbours<'_, '_> {
    type Item = (VertexId, Scaled);

    #[cfg_attr(not(target_os = "none"), inline)]
    fn next(&mut self) -> Option<Self::Item> {
        if self.index == self.row.targets.len() {
            self.advance()?;
        }
        let index = self.index;
        (self.index, self.left) = (index + 1, self.left - 1);
        Some((self.row.targets[index].into(), self.graph.scale.lift(self.row.gain(index))))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }

    fn fold<B, F: FnMut(B, Self::Item) -> B>(mut self, mut folded: B, mut step: F) -> B {
        let scale = self.graph.scale;
        loop {
            let Row { targets, low, high } = self.row.part(self.index, self.left);
            for (index, (&v, &low)) in targets.iter().zip(low).enumerate() {
                let gain = u64::from(low) | high.get(index).map_or(0, |&high| u64::from(high) << 32);
                folded = step(folded, (v.into(), scale.lift(gain)));
            }
            if self.advance().is_none() {
                return folded;
            }
        }
    }
}

impl ExactSizeIterator for Neighbours<'_, '_> {}
