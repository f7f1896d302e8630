//! The members of an inner blossom whose edges must be looked at when it is inner no more.
//!
//! An edge from an outer vertex to an inner blossom keeps its slack, so an event there is put off, and a large blossom
//! is entered and left without a look at its other members. The postponed members of a blossom form a list through
//! `next`, and each has the one before it in its tag.

use super::Trees;
use crate::base::ids::VertexId;
use crate::blossom::state::State;
use crate::blossom::state::vertex::Tag;

impl Trees<'_> {
    /// `member` has no event, and is not the entry of its blossom.
    pub(super) fn postpone(&mut self, state: &mut State, member: VertexId) {
        let first = core::mem::replace(&mut state.blossoms.top_mut(member).postponed, member);
        self.next[member] = first;
        state.vertices[member].tag.add(Tag::INNER);
        if let Some(first) = first.some() {
            state.vertices[first].tag.set_number(Some(member.get()));
        }
    }

    /// Takes a member of a blossom off its list, and tells whether it was there.
    pub(super) fn resume(&mut self, state: &mut State, member: VertexId) -> bool {
        let tag = &mut state.vertices[member].tag;
        if !tag.has(Tag::INNER) {
            return false;
        }
        let (before, after) = (tag.number(), self.next[member]);
        tag.resume();
        match before {
            Some(before) => self.next[VertexId::new(before)] = after,
            None => state.blossoms.top_mut(member).postponed = after,
        }
        if let Some(after) = after.some() {
            state.vertices[after].tag.set_number(before);
        }
        true
    }

    /// Empties the list of the blossom around `v`. With `revisits`, its members wait to pull.
    pub(super) fn resume_all(&mut self, state: &mut State, v: VertexId, revisits: bool) {
        let mut next = core::mem::replace(&mut state.blossoms.top_mut(v).postponed, VertexId::NONE);
        while let Some(member) = next.some() {
            next = self.next[member];
            state.vertices[member].tag.resume();
            state.tally.work += 1;
            if revisits {
                self.await_pull(member);
            }
        }
    }
}
