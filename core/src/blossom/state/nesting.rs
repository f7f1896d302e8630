//! Changes to whole blossoms: moving a base, splitting a set, and dissolving its dual into its members.

use super::State;
use super::forest::{Blossom, Link, NodeId};
use super::vertex::Tag;
use crate::base::ids::VertexId;
use crate::graph::Scaled;

impl State<'_> {
    /// Calls `step` on every member of `node`. It must not change the forest's shape.
    #[inline]
    pub(crate) fn for_members(&mut self, node: NodeId, mut step: impl FnMut(&mut Self, VertexId)) {
        self.tally.work += u64::from(self.forest.size(node));
        let mut next = Some(self.forest.base(node));
        while let Some(v) = next {
            step(self, v);
            next = self.forest.next_member(v, node);
        }
    }

    /// Makes `v` the base of its top, and returns the old base's mate. The caller pairs or frees `v`.
    #[inline]
    pub(crate) fn take_base(&mut self, v: VertexId) -> VertexId {
        if !self.vertices[v].tag.has(Tag::IN_SET) {
            return self.mate(v).unwrap_or(VertexId::NONE);
        }
        let top = self.forest.top(v);
        let outside = self.mate(self.forest.base(top)).unwrap_or(VertexId::NONE);
        self.await_base(top, v);
        while let Some((set, base)) = self.waiting_sets.pop() {
            let mut child = NodeId::from(base);
            while child != set {
                child = self.turn_cycle(child, base);
            }
        }
        outside
    }

    fn await_base(&mut self, node: NodeId, base: VertexId) {
        if self.forest.base(node) != base {
            self.waiting_sets.push((node, base));
        }
    }

    /// Makes `child`, with its member `base`, the base child of its parent, and returns the parent.
    fn turn_cycle(&mut self, child: NodeId, base: VertexId) -> NodeId {
        let parent = self.forest.node(child).parent;
        let old = self.forest.set(parent).base_child;
        // The way round with an even number of links swaps its matched and unmatched ones.
        let (mut from, end) = if self.forest.is_at_odd_place(child, old) {
            (self.forest.node(child).next, None)
        } else {
            (old, Some(child))
        };
        while Some(from) != end {
            let (to, Link { from: u, to: v, weight, slack }) =
                (self.forest.node(from).next, self.forest.node(from).link);
            self.await_base(from, u);
            self.await_base(to, v);
            self.pair(u, v, weight, slack);
            self.tally.work += 1;
            if to == old {
                break;
            }
            from = self.forest.node(to).next;
        }
        let set = self.forest.set_mut(parent);
        (set.base_child, set.base) = (child, base);
        self.tally.work += 1;
        parent
    }

    /// Drops an unlabelled outermost set whose dual is 0, and hands its offset down to its children.
    pub(crate) fn split(&mut self, set: NodeId) {
        let Blossom { base_child, offset, dual, .. } = *self.forest.set(set);
        debug_assert_eq!(dual, 0);
        self.tally.work += self.forest.open(set);
        let mut next = Some(base_child);
        while let Some(child) = next {
            match self.forest.as_vertex(child) {
                Some(v) => {
                    self.vertices[v].dual += offset;
                    self.vertices[v].tag.remove(Tag::IN_SET);
                }
                None => self.forest.set_mut(child).offset = offset,
            }
            next = self.forest.next_before(child, base_child);
        }
    }

    /// Splits those of the waiting sets that have no dual, and then those of their children.
    pub(crate) fn split_idle_sets(&mut self) {
        while let Some((set, _)) = self.waiting_sets.pop() {
            let Blossom { dual, base_child, base, .. } = *self.forest.set(set);
            if dual > 0 {
                continue;
            }
            self.split(set);
            let mut next = Some(base_child);
            while let Some(child) = next {
                if self.forest.as_vertex(child).is_none() {
                    self.waiting_sets.push((child, base));
                }
                next = self.forest.next_before(child, base_child);
            }
        }
    }

    /// Frees `v`, and dissolves the sets around it from the outside in, until none of them holds `other`.
    ///
    /// Half of a set's dual goes to each member, which leaves the slack of every edge inside as it was. With
    /// `v` as the free base no matched edge leaves the set, so the whole rise in the gap is in the dual of `v`.
    pub(crate) fn dissolve_around(&mut self, v: VertexId, other: VertexId) {
        self.unpair(self.forest.base(self.top(v)));
        self.take_base(v);
        self.set_mate(v, VertexId::NONE, 0);
        while self.vertices[v].tag.has(Tag::IN_SET) && self.top(v) == self.top(other) {
            let top = self.forest.top(v);
            let set = self.forest.set_mut(top);
            let half: Scaled = core::mem::take(&mut set.dual) / 2;
            set.offset += half;
            self.dual_total += half as u128;
            self.split(top);
        }
        self.ledger.list(v, self.dual(v), 0);
    }
}
