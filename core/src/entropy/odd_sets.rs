//! A laminar family of odd sets, built from the inside out, with a dual for each set.
//!
//! The members of a set are consecutive in one linked list. Queries walk up the forest, so they cost
//! its depth: the family is meant for the small sets that matter to an approximate matching.

use core::iter::successors;

use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, PerVertex, VertexId, typed_id};

typed_id! {
    /// An odd set. Sets are numbered from 0 as they are added, so a parent follows its children.
    SetId
}

#[derive(Clone, Copy)]
pub(crate) struct Set {
    pub(crate) parent: SetId,
    pub(crate) size: u32,
    pub(crate) first: VertexId,
    last: VertexId,
    pub(crate) dual: f32,
}

#[derive(Clone, Copy)]
struct Member {
    innermost: SetId,
    next: VertexId,
}

const OUTSIDE: Member = Member { innermost: SetId::NONE, next: VertexId::NONE };

pub(crate) struct OddSets<'a> {
    pub(crate) sets: ArenaVec<'a, Set>,
    members: PerVertex<'a, Member>,
}

impl<'a> OddSets<'a> {
    pub(crate) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let vertices = vertices as usize;
        Ok(Self { sets: arena.vec(vertices / 2)?, members: arena.table(vertices, OUTSIDE)? })
    }

    /// The sets around `v`, innermost first.
    #[inline]
    pub(crate) fn around(&self, v: VertexId) -> impl Iterator<Item = SetId> {
        successors(self.innermost(v), |&set| self.parent(set))
    }

    #[inline]
    pub(crate) fn innermost(&self, v: VertexId) -> Option<SetId> {
        self.members[v].innermost.some()
    }

    #[inline]
    pub(crate) fn parent(&self, set: SetId) -> Option<SetId> {
        self.sets[set.index()].parent.some()
    }

    #[inline]
    pub(crate) fn contains(&self, set: SetId, v: VertexId) -> bool {
        self.around(v).find(|&around| around >= set) == Some(set)
    }

    /// The member of `set` after `v`.
    pub(crate) fn next_member(&self, set: SetId, v: VertexId) -> Option<VertexId> {
        (v != self.sets[set.index()].last).then(|| self.members[v].next)
    }

    pub(crate) fn members(&self, set: SetId) -> impl Iterator<Item = VertexId> + Clone {
        successors(Some(self.sets[set.index()].first), move |&v| self.next_member(set, v))
    }

    /// The innermost set that holds both vertices.
    #[inline]
    pub(crate) fn common(&self, u: VertexId, v: VertexId) -> Option<SetId> {
        let (mut a, mut b) = (self.innermost(u)?, self.innermost(v)?);
        while a != b {
            (a, b) = (self.parent(a.min(b))?, a.max(b));
        }
        Some(a)
    }

    /// The sum of the duals of `set` and of the sets around it.
    #[inline]
    pub(crate) fn cover(&self, set: Option<SetId>) -> f32 {
        successors(set, |&set| self.parent(set)).map(|set| self.sets[set.index()].dual).sum()
    }

    /// Adds the set of these distinct vertices, unless it is even, is a single vertex, is already
    /// there, or splits a set that is.
    pub(crate) fn add(&mut self, members: impl Iterator<Item = VertexId> + Clone) -> Option<SetId> {
        // A set counts through its first member, so the sizes agree only if each is wholly inside.
        let (mut size, mut swallowed, mut parts) = (0, 0, 0);
        for v in members.clone() {
            let root = self.around(v).last().map(|root| self.sets[root.index()]);
            if root.is_some_and(|root| !members.clone().any(|member| member == root.first)) {
                return None;
            }
            size += 1;
            if root.is_none_or(|root| root.first == v) {
                swallowed += root.map_or(1, |root| root.size);
                parts += 1;
            }
        }
        if size % 2 == 0 || swallowed != size || parts < 3 {
            return None;
        }
        let id = SetId::at(self.sets.len());
        let none = VertexId::NONE;
        self.sets.push(Set { parent: SetId::NONE, size, first: none, last: none, dual: 0.0 });
        for v in members {
            match self.around(v).last() {
                Some(root) if root == id => {}
                Some(root) => {
                    let Set { first, last, .. } = self.sets[root.index()];
                    self.sets[root.index()].parent = id;
                    self.append(id, first, last);
                }
                None => {
                    self.members[v].innermost = id;
                    self.append(id, v, v);
                }
            }
        }
        Some(id)
    }

    fn append(&mut self, id: SetId, first: VertexId, last: VertexId) {
        let set = &mut self.sets[id.index()];
        match set.last.some() {
            Some(end) => self.members[end].next = first,
            None => set.first = first,
        }
        set.last = last;
    }

    /// Removes the set added last, which no other contains.
    pub(crate) fn pop(&mut self) {
        let Some(id) = self.sets.len().checked_sub(1).map(SetId::at) else { return };
        let mut member = Some(self.sets[id.index()].first);
        while let Some(v) = member {
            let child = self.around(v).take_while(|&set| set != id).last();
            member = self.next_member(id, child.map_or(v, |child| self.sets[child.index()].last));
            match child {
                Some(child) => self.sets[child.index()].parent = SetId::NONE,
                None => self.members[v] = OUTSIDE,
            }
        }
        self.sets.pop();
    }
}
