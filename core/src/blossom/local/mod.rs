//! The local search: one alternating tree at a time, from the free vertex that the ledger names.

mod effort;
mod repair;
mod scan;
mod search;
mod sift;

use super::state::State;
use super::tree::Tree;
use crate::base::arena::{Arena, ArenaError};
use crate::base::ids::VertexId;
use effort::Effort;
use sift::LongSifter;

pub(super) struct LocalSearch<'a> {
    pub(super) tree: Tree<'a>,
    effort: Effort,
    long_sifter: LongSifter,
}

impl<'a> LocalSearch<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Result<Self, ArenaError> {
        Ok(Self {
            tree: Tree::carve(arena, vertices)?,
            effort: Effort::new(),
            long_sifter: LongSifter::default(),
        })
    }

    /// Forgets the running search and all that was learnt, since the state starts afresh.
    pub(super) fn restart(&mut self) {
        self.tree.abandon();
        self.effort = Effort::new();
    }

    /// Forgets the running search, since the state gets new duals.
    #[cfg(feature = "entropy")]
    pub(super) fn abandon(&mut self) {
        self.tree.abandon();
        self.effort.note_goal_met();
    }

    /// A search that was left running goes on unless a change between `u` and `v` could concern it.
    #[inline]
    pub(super) fn interrupt_if_touched(&mut self, state: &mut State, u: VertexId, v: VertexId) {
        let is_plain = |v: VertexId| state.vertices[v].tag.is_plain();
        let is_touched =
            |end| !is_plain(end) || !state.mate(end).is_none_or(is_plain) || end == self.tree.ending.mate;
        if self.tree.is_running() && (is_touched(u) || is_touched(v)) {
            self.interrupt(state);
        }
    }
}
