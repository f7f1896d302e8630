//! The laminar forest of odd sets. Each set is a blossom: an odd cycle of vertices and smaller sets.
//!
//! Between calls:
//! - F1: the children of a set form a cycle through `next`, each joined to the next by its `link`.
//! - F2: counted from the base child as 0, the links at odd places are matched, and no others.
//! - F3: all members of an outermost set have its leader, which is the leader of its largest child.
//!
//! By F3, making or splitting a set relabels every child but the largest, and finding the outermost set
//! around a vertex takes constant time. Nothing recurses, since sets nest as deep as half the vertices.

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, VertexId, typed_id};
use crate::graph::Scaled;

typed_id! {
    /// A vertex, under its own number, or a set, under a number past the vertices.
    NodeId
}

impl From<VertexId> for NodeId {
    #[inline]
    fn from(v: VertexId) -> Self {
        Self::at(v.index())
    }
}

/// An edge of a blossom's cycle.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    /// The end in the child that holds this link.
    pub(crate) from: VertexId,
    /// The end in the next child.
    pub(crate) to: VertexId,
    pub(crate) weight: Scaled,
    /// By how much the duals exceed the weight. It cannot change while the set stands.
    pub(crate) slack: Scaled,
}

/// A node's place in its parent. Only `parent` means anything for an outermost node.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) parent: NodeId,
    pub(crate) next: NodeId,
    pub(crate) link: Link,
    /// The nearest node further in whose link also starts at `link.from`.
    earlier_link: NodeId,
}

impl Node {
    const OUTERMOST: Self = Self {
        parent: NodeId::NONE,
        next: NodeId::NONE,
        link: Link { from: VertexId::NONE, to: VertexId::NONE, weight: 0, slack: 0 },
        earlier_link: NodeId::NONE,
    };
}

/// An outermost node's part in the running search.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Label {
    None,
    /// At an even distance from the root: its vertex duals fall.
    Outer,
    /// At an odd distance from the root: its vertex duals rise.
    Inner,
}

#[derive(Clone, Copy)]
pub(crate) struct Blossom {
    pub(crate) dual: Scaled,
    /// For an outermost set: what must be added to the stored duals of its members.
    pub(crate) offset: Scaled,
    /// The one member that is not matched inside.
    pub(crate) base: VertexId,
    /// The child that holds the base; for a vacant set, the next vacant one.
    pub(crate) base_child: NodeId,
    pub(crate) size: u32,
    leader: VertexId,
    /// For an inner set: the member at which the search tree enters it.
    pub(crate) entry: VertexId,
    pub(crate) label: Label,
}

#[derive(Clone, Copy)]
struct Member {
    leader: VertexId,
    /// For a leader: the outermost node that it leads.
    top: NodeId,
    /// The outermost node whose link starts here.
    last_link: NodeId,
}

pub(crate) struct Forest<'a> {
    vertex_count: usize,
    /// Left empty until a set is needed, and as long as the vertices and `sets` together from then on.
    nodes: ArenaVec<'a, Node>,
    members: ArenaVec<'a, Member>,
    sets: ArenaVec<'a, Blossom>,
    vacant: NodeId,
    set_count: u32,
}

impl<'a> Forest<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let vertex_count = vertices as usize;
        Ok(Self {
            vertex_count,
            nodes: arena.vec(vertex_count + vertex_count / 2)?,
            members: arena.vec(vertex_count)?,
            sets: arena.vec(vertex_count / 2)?,
            vacant: NodeId::NONE,
            set_count: 0,
        })
    }

    /// Drops every set.
    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.members.clear();
        self.sets.clear();
        (self.vacant, self.set_count) = (NodeId::NONE, 0);
    }

    /// Writes the per-vertex tables unless they are there, and returns how many vertices that took.
    pub(crate) fn prepare(&mut self) -> usize {
        let missing = self.vertex_count - self.members.len();
        if missing > 0 {
            self.nodes.resize(self.vertex_count, Node::OUTERMOST);
            for v in VertexId::all(self.vertex_count as u32) {
                self.members.push(Member { leader: v, top: v.into(), last_link: NodeId::NONE });
            }
        }
        missing
    }

    pub(crate) fn set_count(&self) -> u32 {
        self.set_count
    }

    #[inline]
    pub(crate) fn as_vertex(&self, node: NodeId) -> Option<VertexId> {
        (node.index() < self.vertex_count).then(|| VertexId::at(node.index()))
    }

    #[inline]
    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }

    #[inline]
    pub(crate) fn set(&self, set: NodeId) -> &Blossom {
        &self.sets[set.index() - self.vertex_count]
    }

    #[inline]
    pub(crate) fn set_mut(&mut self, set: NodeId) -> &mut Blossom {
        &mut self.sets[set.index() - self.vertex_count]
    }

    /// The outermost set around a vertex that lies in one.
    #[inline]
    pub(crate) fn top(&self, v: VertexId) -> NodeId {
        self.members[self.members[v.index()].leader.index()].top
    }

    #[inline]
    pub(crate) fn base(&self, node: NodeId) -> VertexId {
        self.as_vertex(node).unwrap_or_else(|| self.set(node).base)
    }

    #[inline]
    pub(crate) fn size(&self, node: NodeId) -> u32 {
        self.as_vertex(node).map_or_else(|| self.set(node).size, |_| 1)
    }

    pub(crate) fn leader(&self, node: NodeId) -> VertexId {
        self.as_vertex(node).unwrap_or_else(|| self.set(node).leader)
    }

    /// The child after `child` in a cycle that is being walked once from `start`.
    #[inline]
    pub(crate) fn next_before(&self, child: NodeId, start: NodeId) -> Option<NodeId> {
        Some(self.node(child).next).filter(|&next| next != start)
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
    #[inline]
    pub(crate) fn next_member(&self, v: VertexId, within: NodeId) -> Option<VertexId> {
        let mut node = NodeId::from(v);
        while node != within {
            let parent = self.node(node).parent;
            if let Some(next) = self.next_before(node, self.set(parent).base_child) {
                return Some(self.base(next));
            }
            node = parent;
        }
        None
    }

    /// The child that holds the link between `u` and `v`, two members of sets, if they have one.
    pub(crate) fn link_between(&self, u: VertexId, v: VertexId) -> Option<NodeId> {
        [(u, v), (v, u)].into_iter().find_map(|(from, to)| {
            let last = self.members[from.index()].last_link.some();
            core::iter::successors(last, |&node| self.node(node).earlier_link.some())
                .find(|&node| self.node(node).link.to == to)
        })
    }

    /// The duals of all sets around both `u` and `v`, which have the same top, and the steps that took.
    pub(crate) fn shared_dual(&self, u: VertexId, v: VertexId) -> (Scaled, u64) {
        let (mut a, mut b, mut steps) = (NodeId::from(u), NodeId::from(v), 0);
        while a != b {
            let smaller = if self.size(a) <= self.size(b) { &mut a } else { &mut b };
            *smaller = self.node(*smaller).parent;
            steps += 1;
        }
        core::iter::successors(Some(a), |&set| self.node(set).parent.some())
            .fold((0, steps), |(sum, steps), set| (sum + self.set(set).dual, steps + 1))
    }

    /// Joins the outermost `node` to `next`, as one step of laying out a new cycle.
    pub(crate) fn join(&mut self, node: NodeId, next: NodeId, link: Link) {
        let earlier_link = core::mem::replace(&mut self.members[link.from.index()].last_link, node);
        self.nodes[node.index()] = Node { parent: NodeId::NONE, next, link, earlier_link };
    }

    /// Makes a set, with no dual, of the cycle that has been laid out through `base_child`.
    /// Returns it and the number of vertices relabelled.
    pub(crate) fn close(&mut self, base_child: NodeId) -> (NodeId, u64) {
        let cycle = core::iter::successors(Some(base_child), |&child| self.next_before(child, base_child));
        let (size, largest) = cycle.fold((0, base_child), |(size, largest), child| {
            (size + self.size(child), if self.size(child) > self.size(largest) { child } else { largest })
        });
        let leader = self.leader(largest);
        let base = self.base(base_child);
        let fresh =
            Blossom { dual: 0, offset: 0, base, base_child, size, leader, entry: base, label: Label::None };
        let set = self.occupy(fresh);
        let mut next = Some(base_child);
        while let Some(child) = next {
            self.nodes[child.index()].parent = set;
            if child != largest {
                self.lead(child, leader);
            }
            next = self.next_before(child, base_child);
        }
        self.members[leader.index()].top = set;
        (set, u64::from(size - self.size(largest)))
    }

    /// Drops the outermost `set`. Its children keep their `next` and `link` until they are joined anew.
    /// Returns the number of vertices relabelled.
    pub(crate) fn open(&mut self, set: NodeId) -> u64 {
        let Blossom { base_child, leader, .. } = *self.set(set);
        let (mut next, mut relabelled) = (Some(base_child), 0);
        while let Some(child) = next {
            let node = &mut self.nodes[child.index()];
            node.parent = NodeId::NONE;
            self.members[node.link.from.index()].last_link = node.earlier_link;
            let own_leader = self.leader(child);
            if own_leader != leader {
                self.lead(child, own_leader);
                relabelled += u64::from(self.size(child));
            }
            self.members[own_leader.index()].top = child;
            next = self.next_before(child, base_child);
        }
        self.set_mut(set).base_child = core::mem::replace(&mut self.vacant, set);
        self.set_count -= 1;
        relabelled
    }

    fn occupy(&mut self, fresh: Blossom) -> NodeId {
        self.set_count += 1;
        let Some(set) = self.vacant.some() else {
            self.sets.push(fresh);
            self.nodes.push(Node::OUTERMOST);
            return NodeId::at(self.nodes.len() - 1);
        };
        self.vacant = core::mem::replace(self.set_mut(set), fresh).base_child;
        set
    }

    fn lead(&mut self, node: NodeId, leader: VertexId) {
        let mut next = Some(self.base(node));
        while let Some(v) = next {
            self.members[v.index()].leader = leader;
            next = self.next_member(v, node);
        }
    }
}
