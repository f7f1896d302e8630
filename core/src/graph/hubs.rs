//! The rows of hubs, as binary search trees with a segment at each leaf.
//!
//! Arcs are filed under a scrambled form of their target, so that finding one takes a short descent and the scan
//! of one leaf. Each part of a tree knows its heaviest arc, so a search can take the leaves as from a heap, and pass
//! over those that are too light. A long segment is halved when an update touches it, so a graph that is only solved
//! never pays for a tree.

use super::pool::BlockId;
use super::rows::{Holder, Place, Segment};
use super::{Graph, pass_work};
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId, typed_id};

/// Up to here a row stays whole: searches scan it over twice as fast as a tree's leaves, and that outweighs lookups.
pub(super) const LONGEST_ROW: usize = 4096;
const LONGEST_LEAF: usize = 256;
/// A shorter leaf is dissolved into its neighbours, which bounds the number of leaves.
const SHORTEST_LEAF: usize = LONGEST_LEAF / 4;

typed_id! {
    /// A leaf or a fork of a hub's tree.
    PartId
}

#[derive(Clone, Copy)]
enum Shape {
    Leaf(BlockId),
    /// Keys above `pivot` are in the second child.
    Fork {
        pivot: u32,
        children: [PartId; 2],
    },
}

#[derive(Clone, Copy)]
struct Part {
    shape: Shape,
    /// For a vacant part, the next vacant one.
    parent: PartId,
    /// For a root, the arcs below it.
    len: u32,
    heaviest: u64,
}

pub(super) struct Hubs<'a> {
    parts: ArenaVec<'a, Part>,
    vacant: PartId,
}

/// Distinct targets have distinct keys.
fn key(target: u32) -> u32 {
    target.wrapping_mul(0x9e37_79b9)
}

pub(super) fn most_leaves(vertices: u32, max_edges: u32) -> u32 {
    if vertices.min(max_edges) as usize > LONGEST_ROW {
        // One in 32 more, for stale arcs.
        max_edges / (SHORTEST_LEAF as u32 / 2 - 1) + 2
    } else {
        0
    }
}

impl<'a> Hubs<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, leaves: u32) -> Self {
        Self { parts: arena.vec(2 * leaves as usize), vacant: PartId::NONE }
    }

    pub(super) fn clear(&mut self) {
        self.parts.clear();
        self.vacant = PartId::NONE;
    }

    fn part(&self, id: PartId) -> &Part {
        &self.parts[id.index()]
    }

    pub(super) fn len(&self, id: PartId) -> u32 {
        self.part(id).len
    }

    pub(super) fn block(&self, leaf: PartId) -> BlockId {
        let Shape::Leaf(block) = self.part(leaf).shape else { unreachable!("a segment is a leaf") };
        block
    }

    pub(super) fn set_block(&mut self, leaf: PartId, block: BlockId) {
        self.parts[leaf.index()].shape = Shape::Leaf(block);
    }

    #[inline(never)]
    pub(super) fn leaf_for(&self, mut id: PartId, target: VertexId) -> (Segment, BlockId) {
        while let Shape::Fork { pivot, children } = self.part(id).shape {
            id = children[usize::from(key(target.get()) > pivot)];
        }
        (Holder::Leaf(id).into(), self.block(id))
    }

    /// The children of a fork, the heavier first.
    fn by_weight(&self, id: PartId) -> Option<[PartId; 2]> {
        let Shape::Fork { children: [a, b], .. } = self.part(id).shape else { return None };
        Some(if self.part(a).heaviest >= self.part(b).heaviest { [a, b] } else { [b, a] })
    }

    #[inline(never)]
    pub(super) fn heaviest_leaf(&self, mut id: PartId) -> PartId {
        while let Some([heavier, _]) = self.by_weight(id) {
            id = heavier;
        }
        id
    }

    /// The leaf after `id` in a walk that takes heavier children first, and enters only what `is_wanted`.
    #[inline(never)]
    pub(super) fn next_leaf(&self, mut id: PartId, is_wanted: impl Fn(u64) -> bool) -> Option<PartId> {
        loop {
            let parent = self.part(id).parent.some()?;
            let [_, lighter] = self.by_weight(parent)?;
            if lighter != id && is_wanted(self.part(lighter).heaviest) {
                return Some(self.heaviest_leaf(lighter));
            }
            id = parent;
        }
    }

    /// Notes that `leaf`, under `root`, has gained an arc.
    pub(super) fn note_added(&mut self, root: PartId, leaf: PartId, gain: u64) {
        self.parts[root.index()].len += 1;
        self.set_heaviest(leaf, self.part(leaf).heaviest.max(gain));
    }

    /// Restores G3 from `id` up, and returns the steps that took.
    fn set_heaviest(&mut self, mut id: PartId, mut heaviest: u64) -> u64 {
        let mut steps = 1;
        while core::mem::replace(&mut self.parts[id.index()].heaviest, heaviest) != heaviest
            && let Some(parent) = self.part(id).parent.some()
            && let Some([heavier, _]) = self.by_weight(parent)
        {
            (id, heaviest, steps) = (parent, self.part(heavier).heaviest, steps + 1);
        }
        steps
    }

    pub(super) fn add_leaf(&mut self, parent: PartId) -> PartId {
        let leaf = Part { shape: Shape::Leaf(Place::EMPTY.block()), parent, len: 0, heaviest: 0 };
        let Some(id) = self.vacant.some() else {
            self.parts.push(leaf);
            return PartId::at(self.parts.len() - 1);
        };
        self.vacant = core::mem::replace(&mut self.parts[id.index()], leaf).parent;
        id
    }

    fn release(&mut self, id: PartId) {
        self.parts[id.index()].parent = core::mem::replace(&mut self.vacant, id);
    }
}

impl Graph<'_> {
    /// Restores G3 after any change to a leaf's arcs.
    pub(super) fn refresh(&mut self, leaf: PartId) {
        let row = self.pool.row(self.hubs.block(leaf));
        self.work += pass_work(row.targets.len()) + self.hubs.set_heaviest(leaf, row.heaviest());
    }

    fn hand_block(&mut self, block: BlockId, holder: Holder) {
        let segment = holder.into();
        self.pool.set_segment(block, segment);
        self.set_block(segment, block);
    }

    /// Splits the segment of `u` in which `v` belongs, which has `len` arcs, if it is too long.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn split_if_long(&mut self, u: VertexId, v: VertexId, segment: Segment, len: usize) {
        if len > LONGEST_LEAF && (len > LONGEST_ROW || matches!(segment.holder(), Holder::Leaf(_))) {
            self.split(u, v);
        }
    }

    #[cold]
    fn split(&mut self, u: VertexId, v: VertexId) {
        if self.places[u].hub().is_none() {
            let root = self.hubs.add_leaf(PartId::NONE);
            self.hubs.parts[root.index()].len = self.degree(u);
            self.hand_block(self.places[u].block(), Holder::Leaf(root));
            self.places[u] = Place::of_hub(root);
        }
        while let (segment, block) = self.segment_for(u, v)
            && let Holder::Leaf(leaf) = segment.holder()
            && self.pool.block(block).len > LONGEST_LEAF
        {
            self.halve(leaf);
        }
    }

    /// Makes a fork of a leaf. Each child gets a quarter of the arcs or more.
    fn halve(&mut self, id: PartId) {
        let targets = self.pool.row(self.hubs.block(id)).targets;
        let len = targets.len();
        let (mut least, mut most) =
            targets.iter().fold((u32::MAX, 0), |(least, most), &v| (key(v).min(least), key(v).max(most)));
        let (pivot, moving) = loop {
            let pivot = least.midpoint(most);
            self.work += pass_work(len);
            match targets.iter().filter(|&&v| key(v) > pivot).count() {
                above if above < len / 4 => most = pivot,
                above if len - above < len / 4 => least = pivot + 1,
                above => break (pivot, above),
            }
        };
        let children = [(); 2].map(|()| self.hubs.add_leaf(id));
        let upper = self.allocate(Holder::Leaf(children[1]).into(), moving);
        let lower = self.hubs.block(id);
        for index in (0..len).rev() {
            let (target, gain) = self.pool.arc(self.pool.block(lower), index);
            if key(target.get()) > pivot {
                self.pool.push(self.pool.block(upper), target, gain);
                self.pool.swap_remove(self.pool.block(lower), index);
            }
        }
        self.work += len as u64;
        self.hubs.parts[id.index()].shape = Shape::Fork { pivot, children };
        for (child, block) in children.into_iter().zip([lower, upper]) {
            self.hand_block(block, Holder::Leaf(child));
            self.refresh(child);
        }
    }

    /// Removes the arc to `v` that stands at `index` in a leaf of the hub `u`.
    #[inline(never)]
    pub(super) fn remove_from_hub(&mut self, u: VertexId, v: VertexId, leaf: PartId, index: usize) {
        let block = self.hubs.block(leaf);
        let was_heaviest = self.pool.row(block).gain(index) == self.hubs.part(leaf).heaviest;
        self.take_from_leaf(u, block, index);
        if was_heaviest {
            self.refresh(leaf);
        }
        match self.pool.block(block).len {
            ..SHORTEST_LEAF => self.dissolve_leaf(u, leaf),
            len => self.split_if_long(u, v, Holder::Leaf(leaf).into(), len),
        }
    }

    /// The root of the tree of a hub.
    pub(super) fn root(&self, hub: VertexId) -> PartId {
        self.places[hub].hub().expect("a leaf belongs to a hub")
    }

    fn take_from_leaf(&mut self, hub: VertexId, block: BlockId, index: usize) {
        let root = self.root(hub);
        self.hubs.parts[root.index()].len -= 1;
        self.pool.swap_remove(self.pool.block(block), index);
    }

    /// Takes a leaf out of the tree of `u`, and files its arcs anew. The last leaf becomes a plain row.
    #[cold]
    fn dissolve_leaf(&mut self, u: VertexId, leaf: PartId) {
        let Some((fork, [a, b])) =
            self.hubs.part(leaf).parent.some().and_then(|id| Some((id, self.hubs.by_weight(id)?)))
        else {
            self.hand_block(self.hubs.block(leaf), Holder::Vertex(u));
            return self.hubs.release(leaf);
        };
        let sibling = if a == leaf { b } else { a };
        let Part { shape, heaviest, .. } = *self.hubs.part(sibling);
        self.hubs.parts[fork.index()].shape = shape;
        match shape {
            Shape::Leaf(block) => self.hand_block(block, Holder::Leaf(fork)),
            Shape::Fork { children, .. } => {
                children.iter().for_each(|child| self.hubs.parts[child.index()].parent = fork);
            }
        }
        self.hubs.set_heaviest(fork, heaviest);
        self.hubs.release(sibling);
        while let block = self.pool.block(self.hubs.block(leaf))
            && let Some(last) = block.len.checked_sub(1)
        {
            let (v, gain) = self.pool.arc(block, last);
            self.take_from_leaf(u, self.hubs.block(leaf), last);
            self.add_arc(u, v, gain);
        }
        self.pool.release(self.hubs.block(leaf));
        self.hubs.release(leaf);
    }

    /// Panics unless G3 holds for `leaf` and the forks above it.
    #[cfg(any(test, feature = "inspect"))]
    pub(super) fn check_leaf(&self, leaf: PartId) {
        let (row, mut part) = (self.pool.row(self.hubs.block(leaf)), self.hubs.part(leaf));
        assert_eq!(part.heaviest, row.heaviest(), "G3");
        assert!(row.targets.len() >= SHORTEST_LEAF, "a leaf is too short");
        while let Some([heavier, _]) = part.parent.some().and_then(|id| self.hubs.by_weight(id)) {
            part = self.hubs.part(part.parent);
            assert_eq!(part.heaviest, self.hubs.part(heavier).heaviest, "G3");
        }
    }
}
