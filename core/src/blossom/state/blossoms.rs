//! The blossoms: odd cycles of vertices and smaller blossoms, which nest to form a laminar family.
//!
//! Between calls:
//! - F1: the children of a blossom form a cycle through `next`, each joined to the next by its `link`.
//! - F2: counted from the base child as 0, the links at odd places are matched, and no others.
//! - F3: each outermost blossom has a [`Top`], which all its members name.
//!
//! A `Top` passes between a blossom and its largest child. So making or splitting a blossom renames the members of
//! the other children only, and the outermost blossom around a vertex is found in constant time. Nothing recurses,
//! since blossoms nest as deep as half the vertices.

use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, VertexId, typed_id};
use crate::graph::Scaled;

typed_id! {
    /// A vertex, under its own number, or a blossom, under a number past the vertices.
    NodeId
}

typed_id! {
    /// The place of a [`Top`].
    TopId
}

impl From<VertexId> for NodeId {
    fn from(v: VertexId) -> Self {
        Self::at(v.index())
    }
}

/// An edge of a blossom's cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Link {
    /// The end in the child that holds this link.
    pub(crate) from: VertexId,
    /// The end in the next child.
    pub(crate) to: VertexId,
}

/// A node's place in its parent. Only `parent` means anything for an outermost node.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) parent: NodeId,
    pub(crate) next: NodeId,
    pub(crate) link: Link,
}

impl Node {
    const OUTERMOST: Self = Self {
        parent: NodeId::NONE,
        next: NodeId::NONE,
        link: Link { from: VertexId::NONE, to: VertexId::NONE },
    };
}

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub(crate) struct Blossom {
    /// For an outermost blossom in a search tree: what it would have been at time 0.
    pub(crate) dual: Scaled,
    /// The one member that is not matched inside.
    pub(crate) base: VertexId,
    /// The child that holds the base; for a vacant blossom, the next vacant one.
    pub(crate) base_child: NodeId,
    pub(crate) size: u32,
}

/// What only an outermost blossom has.
#[derive(Clone, Copy)]
pub(crate) struct Top {
    /// What must be added to the stored duals of its members.
    pub(crate) offset: Scaled,
    /// No link inside it has more slack than this.
    pub(crate) link_slack: Scaled,
    /// For a vacant `Top`, the place of the next vacant one.
    pub(crate) node: NodeId,
    /// For an inner blossom: the member at which its tree enters it. Otherwise none.
    pub(crate) entry: VertexId,
    /// For an inner blossom, the other end of that edge; for an outer one, any member. Otherwise none.
    pub(crate) from: VertexId,
    /// For an inner blossom: the first of the members whose edges must be looked at when it is inner no more.
    pub(crate) postponed: VertexId,
}

impl Top {
    pub(crate) fn is_inner(&self) -> bool {
        self.entry != VertexId::NONE
    }

    pub(crate) fn is_labelled(&self) -> bool {
        self.from != VertexId::NONE
    }

    /// How fast the dual of each member changes with time.
    pub(crate) fn rate(&self) -> Scaled {
        2 * Scaled::from(self.is_inner()) - Scaled::from(self.is_labelled())
    }
}

pub(crate) struct Blossoms<'a> {
    vertex_count: usize,
    /// Left empty until a blossom is needed, and as long as the vertices and `blossoms` together from then on.
    nodes: ArenaVec<'a, Node>,
    /// By vertex, and as lazy. It means nothing outside blossoms.
    top_ids: ArenaVec<'a, TopId>,
    blossoms: ArenaVec<'a, Blossom>,
    tops: ArenaVec<'a, Top>,
    vacant: NodeId,
    vacant_top: TopId,
    count: u32,
}

impl<'a> Blossoms<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32, max_edges: u32) -> Self {
        // Each blossom has three links or more, and takes two vertices more than its largest child.
        let (vertex_count, most) = (vertices as usize, (vertices / 2).min(max_edges / 3) as usize);
        Self {
            vertex_count,
            nodes: arena.vec(vertex_count + most),
            top_ids: arena.vec(vertex_count),
            blossoms: arena.vec(most),
            tops: arena.vec(most.min(vertex_count / 3)),
            vacant: NodeId::NONE,
            vacant_top: TopId::NONE,
            count: 0,
        }
    }

    /// Drops every blossom.
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.blossoms.clear();
        self.tops.clear();
        (self.vacant, self.vacant_top, self.count) = (NodeId::NONE, TopId::NONE, 0);
    }

    /// Writes the tables of vertices unless they are there, and returns how many vertices that took.
    pub(crate) fn prepare(&mut self) -> usize {
        let missing = self.vertex_count.saturating_sub(self.nodes.len());
        self.nodes.grow_to(self.vertex_count, Node::OUTERMOST);
        self.top_ids.grow_to(self.vertex_count, TopId::NONE);
        missing
    }

    pub(crate) fn count(&self) -> u32 {
        self.count
    }

    pub(crate) fn as_vertex(&self, node: NodeId) -> Option<VertexId> {
        (node.index() < self.vertex_count).then(|| VertexId::at(node.index()))
    }

    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    pub(crate) fn get(&self, blossom: NodeId) -> &Blossom {
        &self.blossoms[blossom.index() - self.vertex_count]
    }

    pub(crate) fn get_mut(&mut self, blossom: NodeId) -> &mut Blossom {
        &mut self.blossoms[blossom.index() - self.vertex_count]
    }

    /// Equal for the members of one outermost blossom.
    pub(crate) fn top_id(&self, member: VertexId) -> TopId {
        self.top_ids[member.index()]
    }

    /// The outermost blossom around a vertex that lies in one.
    pub(crate) fn top(&self, member: VertexId) -> &Top {
        &self.tops[self.top_id(member).index()]
    }

    pub(crate) fn top_mut(&mut self, member: VertexId) -> &mut Top {
        let id = self.top_id(member);
        &mut self.tops[id.index()]
    }

    pub(crate) fn base(&self, node: NodeId) -> VertexId {
        self.as_vertex(node).unwrap_or_else(|| self.get(node).base)
    }

    pub(crate) fn size(&self, node: NodeId) -> u32 {
        self.as_vertex(node).map_or_else(|| self.get(node).size, |_| 1)
    }

    /// The child after `child` in a cycle that is being walked once from `start`.
    pub(crate) fn next_before(&self, child: NodeId, start: NodeId) -> Option<NodeId> {
        Some(self.node(child).next).filter(|&next| next != start)
    }

    /// The cycle through `start`.
    pub(crate) fn cycle(&self, start: NodeId) -> impl Iterator<Item = NodeId> {
        core::iter::successors(Some(start), move |&child| self.next_before(child, start))
    }

    /// Whether `child` stands at an odd place in the cycle that starts at `base_child`.
    pub(crate) fn is_at_odd_place(&self, child: NodeId, base_child: NodeId) -> bool {
        // Walking on from both ends costs the shorter of the two ways round.
        let (mut from_base, mut from_child, mut odd_steps) = (base_child, child, false);
        while from_base != child && from_child != base_child {
            (from_base, from_child) = (self.node(from_base).next, self.node(from_child).next);
            odd_steps = !odd_steps;
        }
        odd_steps == (from_base == child)
    }

    /// The member of `within` that follows `v` in a walk that starts at the base.
    pub(crate) fn next_member(&self, v: VertexId, within: NodeId) -> Option<VertexId> {
        let mut node = NodeId::from(v);
        while node != within {
            let Node { parent, next, .. } = *self.node(node);
            if next != self.get(parent).base_child {
                return Some(self.base(next));
            }
            node = parent;
        }
        None
    }

    /// For two members of one outermost blossom: the innermost blossom around both, and whether they are the ends
    /// of one of its links. Each step up is taken from `steps`, and it gives `None` if those run out.
    pub(crate) fn around_both(&self, u: VertexId, v: VertexId, steps: &mut u64) -> Option<(NodeId, bool)> {
        let (mut a, mut b) = (self.node(u.into()), self.node(v.into()));
        while a.parent != b.parent {
            *steps = steps.checked_sub(1)?;
            let smaller = if self.get(a.parent).size <= self.get(b.parent).size { &mut a } else { &mut b };
            *smaller = self.node(smaller.parent);
        }
        Some((a.parent, a.link == Link { from: u, to: v } || b.link == Link { from: v, to: u }))
    }

    /// The stored duals of `blossom` and of those around it, from the inside out.
    pub(crate) fn duals_around(&self, blossom: NodeId) -> impl Iterator<Item = Scaled> {
        core::iter::successors(Some(blossom), |&node| self.node(node).parent.some())
            .map(|node| self.get(node).dual)
    }

    /// Joins the outermost `node` to `next`, as one step of laying out a new cycle.
    pub(crate) fn join(&mut self, node: NodeId, next: NodeId, link: Link) {
        self.nodes[node.index()] = Node { parent: NodeId::NONE, next, link };
    }

    /// Makes a blossom, with no dual and no label, of the cycle that has been laid out through `base_child`. Its
    /// children have no offsets, and its links no more than `link_slack`. Returns the number of members renamed.
    pub(crate) fn close(&mut self, base_child: NodeId, mut link_slack: Scaled) -> u64 {
        let (size, largest) =
            (self.cycle(base_child).map(|child| self.size(child)).sum(), self.largest(base_child));
        let node = self.occupy(Blossom { dual: 0, base: self.base(base_child), base_child, size });
        let is_inherited = self.as_vertex(largest).is_none();
        let id = if is_inherited { self.top_id(self.base(largest)) } else { self.occupy_top() };
        let mut next = Some(base_child);
        while let Some(child) = next {
            self.nodes[child.index()].parent = node;
            if self.as_vertex(child).is_none() {
                link_slack = link_slack.max(self.top(self.base(child)).link_slack);
                if child != largest {
                    self.vacate_top(self.top_id(self.base(child)));
                }
            }
            if child != largest || !is_inherited {
                self.rename(child, id);
            }
            next = self.next_before(child, base_child);
        }
        self.tops[id.index()] = Top { link_slack, node, ..Self::UNLABELLED };
        u64::from(size - self.size(largest))
    }

    /// Drops an outermost blossom that has no label. The blossoms among its children get its offset, the largest its postponed members, and all keep
    /// their `next` and `link` until they are joined anew. Returns the number of members renamed.
    pub(crate) fn open(&mut self, blossom: NodeId) -> u64 {
        let Blossom { base, base_child, size, .. } = *self.get(blossom);
        let (id, top, largest) = (self.top_id(base), *self.top(base), self.largest(base_child));
        let mut next = Some(base_child);
        while let Some(child) = next {
            self.nodes[child.index()].parent = NodeId::NONE;
            if self.as_vertex(child).is_none() {
                let own = if child == largest { id } else { self.occupy_top() };
                self.tops[own.index()] = Top {
                    node: child,
                    postponed: if child == largest { top.postponed } else { VertexId::NONE },
                    ..top
                };
                if child != largest {
                    self.rename(child, own);
                }
            }
            next = self.next_before(child, base_child);
        }
        if self.as_vertex(largest).is_some() {
            self.vacate_top(id);
        }
        self.get_mut(blossom).base_child = core::mem::replace(&mut self.vacant, blossom);
        self.count -= 1;
        u64::from(size - self.size(largest))
    }

    const UNLABELLED: Top = Top {
        offset: 0,
        link_slack: 0,
        node: NodeId::NONE,
        entry: VertexId::NONE,
        from: VertexId::NONE,
        postponed: VertexId::NONE,
    };

    /// The child that shares its `Top` with the blossom of this cycle, if it is a blossom itself.
    pub(crate) fn largest(&self, start: NodeId) -> NodeId {
        self.cycle(start).max_by_key(|&child| self.size(child)).unwrap_or(start)
    }

    fn occupy(&mut self, fresh: Blossom) -> NodeId {
        self.count += 1;
        let Some(blossom) = self.vacant.some() else {
            self.blossoms.push(fresh);
            self.nodes.push(Node::OUTERMOST);
            return NodeId::at(self.nodes.len() - 1);
        };
        self.vacant = core::mem::replace(self.get_mut(blossom), fresh).base_child;
        blossom
    }

    fn occupy_top(&mut self) -> TopId {
        let Some(id) = self.vacant_top.some() else {
            self.tops.push(Self::UNLABELLED);
            return TopId::at(self.tops.len() - 1);
        };
        self.vacant_top = TopId::at(self.tops[id.index()].node.index());
        id
    }

    fn vacate_top(&mut self, id: TopId) {
        self.tops[id.index()].node = NodeId::at(core::mem::replace(&mut self.vacant_top, id).index());
    }

    fn rename(&mut self, node: NodeId, id: TopId) {
        let mut next = Some(self.base(node));
        while let Some(v) = next {
            self.top_ids[v.index()] = id;
            next = self.next_member(v, node);
        }
    }
}
