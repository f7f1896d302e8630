//! Changes to whole blossoms: moving a base, splitting one, and dissolving its dual into its members.

use super::State;
use super::blossoms::{Blossom, Link, NodeId};
use super::vertex::Tag;
use crate::base::ids::VertexId;
use crate::graph::{Graph, Scaled};

impl State<'_> {
    /// Calls `step` on every member of `node`. It must not change how the blossoms nest.
    pub(crate) fn for_members(&mut self, node: NodeId, mut step: impl FnMut(&mut Self, VertexId)) {
        self.tally.work += u64::from(self.blossoms.size(node));
        let mut next = Some(self.blossoms.base(node));
        while let Some(v) = next {
            step(self, v);
            next = self.blossoms.next_member(v, node);
        }
    }

    /// Makes `v` the base of its outermost node, and returns the old base's mate. The caller pairs or frees `v`.
    pub(crate) fn take_base(&mut self, graph: &Graph, v: VertexId) -> Option<VertexId> {
        if !self.is_nested(v) {
            return self.vertices[v].mate.some();
        }
        let outside = self.vertices[self.base(v)].mate.some();
        self.move_base(graph, v);
        outside
    }

    #[inline(never)]
    fn move_base(&mut self, graph: &Graph, v: VertexId) {
        let top = *self.blossoms.top(v);
        self.await_base(top.node, v);
        while let Some(blossom) = self.waiting.pop() {
            let base = self.blossoms.base(blossom);
            let mut child = NodeId::from(base);
            while child != blossom {
                child = self.turn_cycle(graph, child, base, top.link_slack);
            }
        }
    }

    fn await_base(&mut self, node: NodeId, base: VertexId) {
        if self.blossoms.base(node) != base {
            self.blossoms.get_mut(node).base = base;
            self.waiting.push(node);
        }
    }

    /// Makes `child`, with its member `base`, the base child of its parent, and returns the parent.
    fn turn_cycle(&mut self, graph: &Graph, child: NodeId, base: VertexId, link_slack: Scaled) -> NodeId {
        let parent = self.blossoms.node(child).parent;
        let old = self.blossoms.get(parent).base_child;
        // The way round with an even number of links swaps its matched and unmatched ones.
        let (mut from, end) = if self.blossoms.is_at_odd_place(child, old) {
            (self.blossoms.node(child).next, None)
        } else {
            (old, Some(child))
        };
        while Some(from) != end {
            let (to, Link { from: u, to: v }) =
                (self.blossoms.node(from).next, self.blossoms.node(from).link);
            self.await_base(from, u);
            self.await_base(to, v);
            self.pair(u, v, graph.weight(u, v).expect("F1: a link is an edge"), link_slack);
            self.tally.work += 1;
            if to == old {
                break;
            }
            from = self.blossoms.node(to).next;
        }
        let blossom = self.blossoms.get_mut(parent);
        (blossom.base_child, blossom.base) = (child, base);
        self.tally.work += 1;
        parent
    }

    /// Drops an outermost blossom that has no label and no dual, and hands its offset down to its children.
    pub(crate) fn split(&mut self, blossom: NodeId) {
        let Blossom { base, base_child, dual, .. } = *self.blossoms.get(blossom);
        debug_assert_eq!(dual, 0);
        let offset = self.blossoms.top(base).offset;
        self.tally.work += self.blossoms.open(blossom);
        for v in self.blossoms.cycle(base_child).filter_map(|child| self.blossoms.as_vertex(child)) {
            self.vertices[v].dual += offset;
            self.vertices[v].tag.remove(Tag::NESTED);
        }
    }

    /// Splits those of the waiting blossoms that have no dual, and then those of their children.
    pub(crate) fn split_idle_blossoms(&mut self) {
        while let Some(blossom) = self.waiting.pop() {
            let Blossom { dual, base_child, .. } = *self.blossoms.get(blossom);
            if dual == 0 {
                self.split(blossom);
                for child in self.blossoms.cycle(base_child) {
                    if self.blossoms.as_vertex(child).is_none() {
                        self.waiting.push(child);
                    }
                }
            }
        }
    }

    /// Moves twice `amount` from the dual of the outermost blossom around `v` to the duals of its members. That
    /// leaves the slack of every edge inside as it was, and raises the bound by `amount`.
    pub(crate) fn hand_down(&mut self, v: VertexId, amount: Scaled) {
        let top = self.blossoms.top_mut(v);
        top.offset += amount;
        let node = top.node;
        self.blossoms.get_mut(node).dual -= 2 * amount;
        self.dual_total += amount as u128;
    }

    /// Frees `v`, and dissolves the blossoms around it from the outside in, until none of them holds `other`.
    ///
    /// With `v` as the free base no matched edge leaves a blossom, so the whole rise in the gap is in its dual.
    pub(crate) fn dissolve_around(&mut self, graph: &Graph, v: VertexId, other: VertexId) {
        self.unpair(self.base(v));
        if self.is_nested(v) {
            // A search that has been cut may have left members postponed.
            if core::mem::replace(&mut self.blossoms.top_mut(v).postponed, VertexId::NONE) != VertexId::NONE {
                self.for_members(self.top(v), |state, member| state.vertices[member].tag.resume());
            }
            self.move_base(graph, v);
            self.free(v);
            while self.share_blossom(v, other) {
                let top = self.top(v);
                self.hand_down(v, self.blossoms.get(top).dual / 2);
                self.split(top);
            }
            self.list_free(v);
        }
    }
}
