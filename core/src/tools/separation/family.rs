//! The odd sets that a cut tree shows to be violated, and sums over their edges (Lemma A.3).

use super::network::Entry;
use super::tree::CutTree;
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, PerVertex, VertexId};
use crate::base::laminar::{Laminar, SetId};

/// A vertex in the cut tree.
#[derive(Clone, Copy)]
struct Place {
    first_child: VertexId,
    next_sibling: VertexId,
    subtree: u32,
}

const UNPLACED: Place = Place { first_child: VertexId::NONE, next_sibling: VertexId::NONE, subtree: 1 };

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
    /// Each set has its sum.
    family: Laminar<'a, f64>,
    places: PerVertex<'a, Place>,
    stack: ArenaVec<'a, VertexId>,
}

impl<'a> OddSets<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let n = vertices as usize;
        Self {
            family: Laminar::carve(arena, vertices),
            places: arena.table(n, UNPLACED),
            stack: arena.vec(n),
        }
    }

    /// The number of sets: at most half the number of vertices.
    pub fn len(&self) -> usize {
        self.family.sets.len()
    }

    /// Whether there is no set.
    pub fn is_empty(&self) -> bool {
        self.family.sets.is_empty()
    }

    /// The sets, by index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = OddSet<'_>> + ExactSizeIterator + Clone {
        self.family.sets.iter().enumerate().map(|(index, set)| OddSet {
            vertices: self.family.members(SetId::at(index)),
            sum: set.value,
            parent: set.parent.some().map(Id::index),
        })
    }

    /// The index of the smallest set that holds both `u` and `v`, in O(log n) time.
    ///
    /// To add up one number for each set around an edge, first add each set's parent's total to its own, in
    /// order of index. The edge's sum is then the total of this set.
    pub fn innermost(&self, u: VertexId, v: VertexId) -> Option<usize> {
        (u.max(v).index() < self.places.len()).then(|| self.family.common(u, v))?.some().map(Id::index)
    }

    /// Takes the odd subtrees of `tree` that have light cuts.
    pub(super) fn collect(&mut self, tree: &CutTree<'_>, entries: &[Entry]) {
        self.order_subtrees(tree);
        let family = &mut self.family;
        family.sets.clear();
        for position in 0..family.order.len() {
            let v = family.order[position];
            let (link, len) = (tree.link(v), self.places[v].subtree);
            let around = link.parent.some().map_or(SetId::NONE, |above| family.innermost[above]);
            family.innermost[v] =
                if link.light && len >= 3 && len % 2 == 1 { family.push(around, 0.0) } else { around };
        }
        family.arrange();
        for entry in entries {
            if let Some(set) = family.common(entry.u, entry.v).some() {
                family.sets[set.index()].value += entry.x;
            }
        }
        for index in (0..family.sets.len()).rev() {
            if let Some(parent) = family.sets[index].parent.some() {
                family.sets[parent.index()].value += family.sets[index].value;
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
        self.family.order.clear();
        while let Some(v) = self.stack.pop() {
            self.family.order.push(v);
            let place = self.places[v];
            for next in [place.next_sibling, place.first_child].into_iter().filter_map(VertexId::some) {
                self.stack.push(next);
            }
        }
        for &v in self.family.order.iter().rev() {
            if let Some(parent) = tree.link(v).parent.some() {
                self.places[parent].subtree += self.places[v].subtree;
            }
        }
    }
}
