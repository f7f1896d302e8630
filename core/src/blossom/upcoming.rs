//! On a large graph, the vertices whose turns come next. They have left the ledger, so that what their searches will
//! read can be loaded while others are worked on.
//!
//! A search waits for memory three times for each row: for the row's place, for the row, and for its neighbours.
//! Each turn moves each waiting vertex on by one of these loads, through its own row and the one that is likely next.

use super::local::short;
use super::state::State;
use super::tuning::{LARGE_GRAPH, PREFETCHED_NEIGHBOURS, SCOUTED_ROWS, SMALL_LEDGER};
use crate::base::arch::prefetch::{HAS_CACHE, prefetch};
use crate::base::ids::VertexId;
use crate::graph::Graph;

const WAIT: usize = 3 * SCOUTED_ROWS;
const ROOM: usize = if HAS_CACHE { (WAIT + 1).next_power_of_two() } else { 1 };

/// A vertex, with the rank at which it was listed; or with none, if it has just been freed and goes out of turn.
pub(super) type Turn = (VertexId, Option<u32>);

pub(super) struct Upcoming {
    /// A ring, in which each turn has the vertex whose row is being loaded for it.
    turns: [Option<Turn>; ROOM],
    scouts: [VertexId; ROOM],
    newest: usize,
    len: usize,
}

impl Upcoming {
    pub(super) const NONE: Self =
        Self { turns: [None; ROOM], scouts: [VertexId::new(0); ROOM], newest: 0, len: 0 };

    pub(super) fn iter(&self) -> impl Iterator<Item = Turn> {
        self.turns.iter().flatten().copied().filter(|_| HAS_CACHE)
    }

    /// The turn that is due, of those that wait here, the `latest`, and the ledger's.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn next(&mut self, mut latest: Option<Turn>, state: &mut State, graph: &Graph) -> Turn {
        // A freed vertex that waited would get a filler, only to lose it.
        if let Some(turn) = latest.filter(|_| HAS_CACHE && state.has_fillers()) {
            return turn;
        }
        loop {
            let waits = graph.vertex_count() >= LARGE_GRAPH && state.ledger.len() > SMALL_LEDGER;
            let is_direct = !HAS_CACHE || !waits && self.len == 0;
            let listed = || state.ledger.take().map(|(v, rank)| (v, Some(rank)));
            let turn = if waits || is_direct { latest.take().or_else(listed) } else { latest.take() };
            if is_direct {
                return turn.expect("B4: the whole gap is in the ledger");
            } else if let Some(due) = self.advance(turn, state, graph) {
                return due;
            }
        }
    }

    /// Adds a turn, and takes out the one that has waited long enough. Either may be none.
    #[inline(never)]
    fn advance(&mut self, turn: Option<Turn>, state: &State, graph: &Graph) -> Option<Turn> {
        self.newest = self.newest.wrapping_add(1);
        let newest = self.newest;
        let at = |age: usize| newest.wrapping_sub(age) & (ROOM - 1);
        self.turns[at(0)] = turn;
        self.scouts[at(0)] = turn.map_or(VertexId::new(0), |(v, _)| v);
        state.prefetch_gain(self.scouts[at(0)]);
        for age in (0..WAIT).step_by(3) {
            let scout = &mut self.scouts[at(age)];
            if age > 0 {
                *scout = short::likely_next(state, graph, *scout);
            }
            state.prefetch_vertex(graph, *scout);
            graph.prefetch_row(self.scouts[at(age + 1)]);
            let neighbours = graph.plain_row(self.scouts[at(age + 2)]).map_or(&[][..], |row| row.targets);
            neighbours
                .iter()
                .take(PREFETCHED_NEIGHBOURS)
                .for_each(|&v| prefetch(&state.vertices, v as usize));
        }
        let due = self.turns[at(WAIT)].take();
        self.len = self.len + usize::from(turn.is_some()) - usize::from(due.is_some());
        due
    }
}
