//! A laminar family: sets of vertices of which any two are nested or disjoint, each with a value.
//!
//! Sets are pushed from the outside in, and [`Laminar::arrange`] then puts the vertices in an order in which
//! every set is a range. The innermost set around two vertices is found in O(log n) steps along skew-binary
//! jump pointers, however deep the sets nest (Lemma A.3).

use core::iter::successors;

use super::arena::{Arena, ArenaVec};
use super::ids::{Id, PerVertex, VertexId, typed_id};

typed_id! {
    /// A set's number in its family. It is higher than its parent's.
    SetId
}

#[derive(Clone, Copy)]
pub(crate) struct Node<T> {
    pub(crate) parent: SetId,
    pub(crate) size: u32,
    pub(crate) value: T,
    start: u32,
    /// An ancestor, or the set itself if it has none.
    jump: SetId,
    depth: u32,
}

pub(crate) struct Laminar<'a, T> {
    pub(crate) sets: ArenaVec<'a, Node<T>>,
    /// The smallest set around each vertex, or `NONE`.
    pub(crate) innermost: PerVertex<'a, SetId>,
    /// Every vertex, once the family has been arranged.
    pub(crate) order: ArenaVec<'a, VertexId>,
    positions: PerVertex<'a, u32>,
    /// While a family is copied: for each of its sets, the smallest copy that holds it.
    copies: ArenaVec<'a, SetId>,
}

impl<'a, T: Copy> Laminar<'a, T> {
    /// An empty family, with room for as many odd sets as can be laminar.
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let n = vertices as usize;
        Self {
            sets: arena.vec(n / 2),
            innermost: arena.table(n, SetId::NONE),
            order: arena.vec(n),
            positions: arena.table(n, 0),
            copies: arena.vec(n / 2),
        }
    }

    /// The sets, parents first.
    pub(crate) fn ids(&self) -> impl DoubleEndedIterator<Item = SetId> + use<T> {
        (0..self.sets.len()).map(SetId::at)
    }

    /// `None` for `NONE`.
    #[inline]
    pub(crate) fn get(&self, set: SetId) -> Option<&Node<T>> {
        self.sets.get(set.index())
    }

    /// `set` and those around it, innermost first.
    #[inline]
    pub(crate) fn outward(&self, set: SetId) -> impl Iterator<Item = SetId> {
        successors(set.some(), |&set| self.sets[set.index()].parent.some())
    }

    pub(crate) fn members(&self, set: SetId) -> &[VertexId] {
        &self.order[self.sets[set.index()].start as usize..][..self.sets[set.index()].size as usize]
    }

    #[inline]
    pub(crate) fn contains(&self, set: SetId, v: VertexId) -> bool {
        self.positions[v].wrapping_sub(self.sets[set.index()].start) < self.sets[set.index()].size
    }

    /// The smallest set that holds both vertices, or `NONE`.
    #[inline]
    pub(crate) fn common(&self, u: VertexId, v: VertexId) -> SetId {
        let mut set = self.innermost[u];
        while let Some(node) = self.get(set).filter(|_| !self.contains(set, v)) {
            set = if node.jump == set || self.contains(node.jump, v) { node.parent } else { node.jump };
        }
        set
    }

    /// The child of `outer`, which may be `NONE`, that is `inner` or lies around it.
    #[cfg(feature = "entropy")]
    pub(crate) fn child_toward(&self, outer: SetId, mut inner: SetId) -> SetId {
        let depth = self.get(outer).map_or(0, |outer| outer.depth + 1);
        while let Some(node) = self.get(inner).filter(|node| node.depth > depth) {
            inner = if self.sets[node.jump.index()].depth >= depth { node.jump } else { node.parent };
        }
        inner
    }

    /// Adds a set inside `parent`, which may be `NONE`. It has no members until the family is arranged.
    pub(crate) fn push(&mut self, parent: SetId, value: T) -> SetId {
        let id = SetId::at(self.sets.len());
        let (depth, jump) = self.get(parent).map_or((0, id), |above| {
            let far = &self.sets[above.jump.index()];
            let even = above.depth - far.depth == far.depth - self.sets[far.jump.index()].depth;
            (above.depth + 1, if even { far.jump } else { parent })
        });
        self.sets.push(Node { parent, size: 0, value, start: 0, jump, depth });
        id
    }

    /// Puts each vertex in the set that `innermost` names for it, and in those around that.
    pub(crate) fn arrange(&mut self) {
        self.sets.iter_mut().for_each(|node| node.size = 0);
        for set in self.innermost.iter().filter_map(|set| set.some()) {
            self.sets[set.index()].size += 1;
        }
        for index in (0..self.sets.len()).rev() {
            let Node { parent, size, .. } = self.sets[index];
            self.sets.get_mut(parent.index()).into_iter().for_each(|parent| parent.size += size);
        }
        // Each range is handed out from its end, to the sets inside and then to the other members.
        let mut outside = self.innermost.len() as u32;
        let mut take = |sets: &mut [Node<T>], from: SetId, size: u32| {
            let end = sets.get_mut(from.index()).map_or(&mut outside, |node| &mut node.start);
            core::mem::replace(end, *end - size)
        };
        for index in 0..self.sets.len() {
            let Node { parent, size, .. } = self.sets[index];
            self.sets[index].start = take(&mut self.sets, parent, size);
        }
        self.order.resize(self.innermost.len(), VertexId::NONE);
        for v in VertexId::all(self.innermost.len() as u32).rev() {
            self.positions[v] = take(&mut self.sets, self.innermost[v], 1) - 1;
            self.order[self.positions[v] as usize] = v;
        }
    }

    /// Becomes those sets of `from` to which `keep` gives a value. It sees each with the smallest set kept
    /// around it, in the order of `sets`, which lists all of them and puts parents first.
    pub(crate) fn copy<U: Copy>(
        &mut self,
        from: &Laminar<U>,
        sets: impl Iterator<Item = SetId>,
        mut keep: impl FnMut(SetId, &Node<U>, Option<&Node<T>>) -> Option<T>,
    ) {
        let copy_of = |copies: &[SetId], set: SetId| copies.get(set.index()).copied().unwrap_or(SetId::NONE);
        self.sets.clear();
        self.copies.resize(from.sets.len(), SetId::NONE);
        for set in sets {
            let node = &from.sets[set.index()];
            let mut copy = copy_of(&self.copies, node.parent);
            if let Some(value) = keep(set, node, self.get(copy)) {
                copy = self.push(copy, value);
                self.sets[copy.index()].size = node.size;
            }
            self.copies[set.index()] = copy;
        }
        for (own, &set) in self.innermost.iter_mut().zip(from.innermost.iter()) {
            *own = copy_of(&self.copies, set);
        }
        self.arrange();
    }
}
