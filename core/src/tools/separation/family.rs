//! Laminar families of odd sets, and sums over their edges (Lemma A.3).
//!
//! The vertices are put in an order in which every set is a range. The innermost set around an edge is
//! found in O(log n) steps along skew-binary jump pointers, however deep the sets nest.

use super::network::Entry;
use super::tree::CutTree;
use crate::base::arena::{Arena, ArenaError, ArenaVec};
use crate::base::ids::{Id, PerVertex, VertexId, typed_id};

typed_id! {
    /// A set's index in its family.
    SetId
}

#[derive(Clone, Copy)]
struct Set {
    start: u32,
    len: u32,
    parent: SetId,
    /// An ancestor, or the set itself if it has none.
    jump: SetId,
    depth: u32,
    sum: f64,
}

#[derive(Clone, Copy)]
struct Place {
    first_child: VertexId,
    next_sibling: VertexId,
    subtree: u32,
    position: u32,
    innermost: SetId,
}

const UNPLACED: Place = Place {
    first_child: VertexId::NONE,
    next_sibling: VertexId::NONE,
    subtree: 1,
    position: 0,
    innermost: SetId::NONE,
};

/// A set with an odd number of vertices, and the sum of x over the edges inside it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct OddSet<'s> {
    /// At least three vertices, in no particular order.
    pub vertices: &'s [VertexId],
    /// The sum of x over the edges with both ends in the set.
    pub sum: f64,
    /// The index of the smallest set of the family around this one. It is lower than this set's own.
    pub parent: Option<usize>,
}

impl OddSet<'_> {
    /// The most that `sum` may be in the matching polytope: half the size, rounded down.
    pub fn limit(&self) -> f64 {
        (self.vertices.len() / 2) as f64
    }
}

/// Odd sets of which any two are nested or disjoint. A set comes before those inside it.
pub struct OddSets<'a> {
    sets: ArenaVec<'a, Set>,
    places: PerVertex<'a, Place>,
    order: ArenaVec<'a, VertexId>,
    stack: ArenaVec<'a, VertexId>,
}

impl<'a> OddSets<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        let n = vertices as usize;
        Ok(Self {
            sets: arena.vec(n / 2)?,
            places: arena.table(n, UNPLACED)?,
            order: arena.vec(n)?,
            stack: arena.vec(n)?,
        })
    }

    /// The number of sets: at most half the number of vertices.
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    /// Whether there is no set.
    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// The sets, by index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = OddSet<'_>> + ExactSizeIterator + Clone {
        self.sets.iter().map(|set| OddSet {
            vertices: &self.order[set.start as usize..][..set.len as usize],
            sum: set.sum,
            parent: set.parent.some().map(Id::index),
        })
    }

    /// The index of the smallest set that holds both `u` and `v`, in O(log n) time.
    ///
    /// To add up one number for each set around an edge, first add each set's parent's total to its own, in
    /// order of index. The edge's sum is then the total of this set.
    pub fn innermost(&self, u: VertexId, v: VertexId) -> Option<usize> {
        let position = self.places.get(v.index())?.position;
        let holds = |set: &Set| position.wrapping_sub(set.start) < set.len;
        let mut id = self.places.get(u.index())?.innermost.some()?;
        loop {
            let set = &self.sets[id.index()];
            if holds(set) {
                return Some(id.index());
            }
            let parent = set.parent.some()?;
            id = if holds(&self.sets[set.jump.index()]) { parent } else { set.jump };
        }
    }

    /// Takes the odd subtrees of `tree` that have light cuts.
    pub(super) fn collect(&mut self, tree: &CutTree<'_>, entries: &[Entry]) {
        self.order_subtrees(tree);
        self.sets.clear();
        for position in 0..self.order.len() {
            let v = self.order[position];
            let (link, len) = (tree.link(v), self.places[v].subtree);
            let mut innermost = link.parent.some().map_or(SetId::NONE, |above| self.places[above].innermost);
            if link.light && len >= 3 && len % 2 == 1 {
                innermost = self.open(position as u32, len, innermost);
            }
            self.places[v] = Place { position: position as u32, innermost, ..self.places[v] };
        }
        for entry in entries {
            if let Some(index) = self.innermost(entry.u, entry.v) {
                self.sets[index].sum += entry.x;
            }
        }
        for index in (0..self.sets.len()).rev() {
            if let Some(parent) = self.sets[index].parent.some() {
                self.sets[parent.index()].sum += self.sets[index].sum;
            }
        }
    }

    /// Lists the vertices in preorder, and counts each one's subtree.
    fn order_subtrees(&mut self, tree: &CutTree<'_>) {
        self.places.fill(UNPLACED);
        for v in VertexId::all(self.places.len() as u32) {
            match tree.link(v).parent.some() {
                Some(parent) => {
                    self.places[v].next_sibling = core::mem::replace(&mut self.places[parent].first_child, v);
                }
                None => self.stack.push(v),
            }
        }
        self.order.clear();
        while let Some(v) = self.stack.pop() {
            self.order.push(v);
            let place = self.places[v];
            for next in [place.next_sibling, place.first_child].into_iter().filter_map(VertexId::some) {
                self.stack.push(next);
            }
        }
        for &v in self.order.iter().rev() {
            if let Some(parent) = tree.link(v).parent.some() {
                self.places[parent].subtree += self.places[v].subtree;
            }
        }
    }

    fn open(&mut self, start: u32, len: u32, parent: SetId) -> SetId {
        let id = SetId::at(self.sets.len());
        let (depth, jump) = parent.some().map_or((0, id), |parent| {
            let above = self.sets[parent.index()];
            let far = self.sets[above.jump.index()];
            let even = above.depth - far.depth == far.depth - self.sets[far.jump.index()].depth;
            (above.depth + 1, if even { far.jump } else { parent })
        });
        self.sets.push(Set { start, len, parent, jump, depth, sum: 0.0 });
        id
    }
}
