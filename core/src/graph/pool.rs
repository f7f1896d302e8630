//! Room for growing rows, in a pool of fixed size.
//!
//! A full row moves to the pool's end with half as much room again, and leaves its place to the row before
//! it. When the end runs out, all rows are repacked with a quarter to spare. The pool has three places for
//! every two arcs, so at least a sixth of it is then vacant, and the moves are paid for by insertions.

use super::{Arc, Graph, Row};
use crate::base::ids::VertexId;

/// Places beyond three an edge: enough for two rows of up to three arcs to move just after a repacking.
pub(super) const RESERVE: u32 = 16;

/// The places that a row may use, and its neighbours in the pool.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// A row is in the chain exactly when this is not 0.
    pub(super) capacity: u32,
    pub(super) before: VertexId,
    pub(super) after: VertexId,
}

impl Room {
    pub(super) const NONE: Self = Self { capacity: 0, before: VertexId::NONE, after: VertexId::NONE };
}

impl Graph<'_> {
    /// Makes room for one more arc in the rows of both `u` and `v`.
    #[inline]
    pub(super) fn make_room(&mut self, u: VertexId, v: VertexId) {
        while !(self.has_or_gets_room(u) && self.has_or_gets_room(v)) {
            self.repack();
        }
    }

    #[inline]
    fn has_or_gets_room(&mut self, v: VertexId) -> bool {
        self.rows[v].len < self.rooms[v].capacity || self.move_to_end(v)
    }

    fn move_to_end(&mut self, v: VertexId) -> bool {
        let len = self.rows[v].len;
        let (start, capacity) = (self.targets.len(), len + len / 2 + 3);
        if capacity as usize > self.targets.capacity() - start {
            return false;
        }
        self.unchain(v);
        self.resize_pool(start + capacity as usize);
        self.move_row(v, start as u32);
        self.chain_last(v, capacity);
        true
    }

    /// Closes all gaps, then spreads the rows out again from the back.
    #[cold]
    fn repack(&mut self) {
        let (mut packed, mut spread) = (0, 0);
        let mut next = self.first;
        while let Some(v) = next.some() {
            next = self.rooms[v].after;
            let len = self.rows[v].len;
            if len == 0 {
                self.unchain(v);
                self.rows[v] = Row::EMPTY;
            } else {
                self.move_row(v, packed);
                packed += len;
                spread += with_spare(len);
            }
        }
        self.resize_pool(spread as usize);
        let mut next = self.last;
        while let Some(v) = next.some() {
            next = self.rooms[v].before;
            self.rooms[v].capacity = with_spare(self.rows[v].len);
            spread -= self.rooms[v].capacity;
            self.move_row(v, spread);
        }
    }

    fn move_row(&mut self, v: VertexId, start: u32) {
        let old = self.rows[v];
        self.rows[v].start = start;
        let moves = old.range().zip(self.rows[v].range());
        if start < old.start {
            moves.for_each(|(from, to)| self.move_arc(from, to));
        } else if start > old.start {
            moves.rev().for_each(|(from, to)| self.move_arc(from, to));
        }
    }

    /// Takes a row out of the chain, and gives its places to the row before it.
    fn unchain(&mut self, v: VertexId) {
        let Room { capacity, before, after } = core::mem::replace(&mut self.rooms[v], Room::NONE);
        if capacity == 0 {
            return;
        }
        match before.some() {
            Some(before) => {
                self.rooms[before].capacity += capacity;
                self.rooms[before].after = after;
            }
            None => self.first = after,
        }
        match after.some() {
            Some(after) => self.rooms[after].before = before,
            None => self.last = before,
        }
    }

    pub(super) fn chain_last(&mut self, v: VertexId, capacity: u32) {
        self.rooms[v] = Room { capacity, before: self.last, after: VertexId::NONE };
        match self.last.some() {
            Some(last) => self.rooms[last].after = v,
            None => self.first = v,
        }
        self.last = v;
    }

    pub(super) fn resize_pool(&mut self, places: usize) {
        self.targets.resize(places, VertexId::NONE);
        self.arcs.resize(places, Arc::VACANT);
    }
}

fn with_spare(len: u32) -> u32 {
    len + len / 4
}
