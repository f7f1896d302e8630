//! A certificate's odd sets: their shape, their value, and the duals that two vertices share.
//!
//! Each set has a skew-binary jump pointer to an ancestor, so the smallest set around two vertices is found
//! in O(log depth) steps. There are under 2^32 nodes, with duals under 2^64 and half-sizes under 2^31, so
//! no sum leaves a `u128`.

use super::{Certificate, VerifyError};
use crate::base::arena::{Arena, ArenaVec};
use crate::base::ids::{Id, Table, VertexId, typed_id};

typed_id! {
    /// A set: 0 is the root, an extra set without a dual around everything; the certificate's sets follow.
    SetId
}

#[derive(Clone, Copy)]
struct Set {
    /// The duals of this set and of all around it.
    shared: u128,
    parent: SetId,
    jump: SetId,
    depth: u32,
    /// Vertices inside.
    size: u32,
    /// Sets directly inside whose size has not yet been added.
    waiting: u32,
}

pub(super) struct Forest<'a> {
    sets: Table<'a, SetId, Set>,
    /// Every set but the root, each before its parent.
    upward: ArenaVec<'a, SetId>,
}

impl<'a> Forest<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, sets: usize) -> Self {
        let root = SetId::at(0);
        let blank = Set { shared: 0, parent: root, jump: root, depth: 0, size: 0, waiting: 0 };
        let with_root = sets.saturating_add(1);
        Self { sets: arena.table(with_root, blank), upward: arena.vec(sets) }
    }

    /// Checks that the sets are odd and nested, and returns the certificate's value times its scale.
    pub(super) fn load(&mut self, proof: &Certificate<'_>) -> Result<u128, VerifyError> {
        self.link(proof)?;
        self.add_up_sizes(proof)?;
        let mut value: u128 =
            proof.dual[..proof.vertices as usize].iter().map(|&dual| u128::from(dual)).sum();
        for &id in self.upward.iter().rev() {
            let (set, node) = (self.sets[id], node_of(proof, id));
            if set.size % 2 == 0 {
                return Err(VerifyError::EvenSet { node });
            }
            let dual = u128::from(proof.dual[node as usize]);
            value += dual * u128::from(set.size / 2);
            let parent = self.sets[set.parent];
            let hop = self.sets[parent.jump];
            let equal_hops = parent.depth - hop.depth == hop.depth - self.sets[hop.jump].depth;
            let jump = if equal_hops { hop.jump } else { set.parent };
            self.sets[id] = Set { shared: parent.shared + dual, jump, depth: parent.depth + 1, ..set };
        }
        Ok(value)
    }

    fn link(&mut self, proof: &Certificate<'_>) -> Result<(), VerifyError> {
        for (&parent, node) in proof.parent.iter().zip(0..=u32::MAX) {
            let is_set = parent >= proof.vertices && (parent as usize) < proof.nodes();
            if !is_set && parent != Certificate::NO_PARENT {
                return Err(VerifyError::BadParent { node });
            }
            let around = set_of(proof, parent);
            if node < proof.vertices {
                self.sets[around].size += 1;
            } else {
                self.sets[around].waiting += 1;
                self.sets[set_of(proof, node)].parent = around;
            }
        }
        Ok(())
    }

    fn add_up_sizes(&mut self, proof: &Certificate<'_>) -> Result<(), VerifyError> {
        let mut all = (1..self.sets.len()).map(SetId::at);
        for id in all.clone().filter(|&id| self.sets[id].waiting == 0) {
            self.upward.push(id);
        }
        let mut done = 0;
        while let Some(&id) = self.upward.get(done) {
            done += 1;
            let Set { parent, size, .. } = self.sets[id];
            self.sets[parent].size += size;
            self.sets[parent].waiting -= 1;
            if self.sets[parent].waiting == 0 && parent.index() != 0 {
                self.upward.push(parent);
            }
        }
        match all.find(|&id| self.sets[id].waiting != 0) {
            Some(id) => Err(VerifyError::Cycle { node: node_of(proof, id) }),
            None => Ok(()),
        }
    }

    /// The duals of all sets that hold both `u` and `v`.
    pub(super) fn shared_dual(&self, proof: &Certificate<'_>, u: VertexId, v: VertexId) -> u128 {
        let sets = &self.sets;
        let [mut a, mut b] = [u, v].map(|end| set_of(proof, proof.parent[end.index()]));
        if sets[a].depth < sets[b].depth {
            (a, b) = (b, a);
        }
        while sets[a].depth > sets[b].depth {
            a = if sets[sets[a].jump].depth >= sets[b].depth { sets[a].jump } else { sets[a].parent };
        }
        // How far a jump goes depends on the depth alone, so the two stay level.
        while a != b {
            let (x, y) = (&sets[a], &sets[b]);
            (a, b) = if x.jump == y.jump { (x.parent, y.parent) } else { (x.jump, y.jump) };
        }
        sets[a].shared
    }
}

fn set_of(proof: &Certificate<'_>, node: u32) -> SetId {
    SetId::at(if node == Certificate::NO_PARENT { 0 } else { (node - proof.vertices) as usize + 1 })
}

fn node_of(proof: &Certificate<'_>, set: SetId) -> u32 {
    proof.vertices + (set.0 - 1)
}
