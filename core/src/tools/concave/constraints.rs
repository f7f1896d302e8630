//! The constraints that carry weights in Algorithm 5: every vertex, and a list of odd sets.
//!
//! A constraint's weight is called its price, as it is also its dual. Moving an edge by `t` multiplies the
//! price of each constraint on it by `exp(alpha t)`, so a price is exponential in its constraint's load.
//!
//! Sets from different separations may cross, so the list is not laminar. Each vertex lists its sets in
//! ascending order, and the sets around an edge are found by merging two lists.

use super::objective::Term;
use crate::base::arena::{Arena, ArenaVec, scaled_len};
use crate::base::ids::{Id, PerVertex, VertexId, typed_id};

/// The list has room for each vertex to be in this many sets, on average.
const SETS_PER_VERTEX: u32 = 48;
/// Keeps every sum finite.
const LARGEST_PRICE: f64 = 1e200;

typed_id! {
    /// A constraint: first those of the vertices, then those of the sets.
    RowId
}

/// One constraint, `load <= limit`.
#[derive(Clone, Copy)]
pub(super) struct Row {
    pub(super) price: f64,
    pub(super) load: f64,
    /// The number of vertices: 1, or odd and at least 3.
    size: u32,
    /// The mean of the price over the present run of stages.
    mean_price: f64,
}

impl Row {
    const VERTEX: Self = Self { price: 0.0, load: 0.0, size: 1, mean_price: 0.0 };

    fn limit(&self) -> f64 {
        f64::from((self.size / 2).max(1))
    }
}

pub(super) struct Constraints<'a> {
    rows: ArenaVec<'a, Row>,
    /// The vertices of the sets, set after set.
    members: ArenaVec<'a, VertexId>,
    /// Each vertex's range of `sets_of`.
    spans: PerVertex<'a, (usize, usize)>,
    sets_of: ArenaVec<'a, RowId>,
    /// The constraints on the edge last selected.
    selected: ArenaVec<'a, RowId>,
}

impl<'a> Constraints<'a> {
    pub(super) fn carve(arena: &mut Arena<'a>, vertices: u32) -> Self {
        let members = scaled_len(vertices, SETS_PER_VERTEX, 0);
        let rows = scaled_len(vertices, 4, 0).min(u32::MAX as usize);
        Self {
            rows: arena.vec(rows),
            members: arena.vec(members),
            spans: arena.table(vertices as usize, (0, 0)),
            sets_of: arena.vec(members),
            selected: arena.vec(rows),
        }
    }

    /// Empties the list, and zeroes every load and price.
    pub(super) fn reset(&mut self) {
        self.rows.clear();
        self.rows.resize(self.spans.len(), Row::VERTEX);
        self.members.clear();
        self.spans.fill((0, 0));
    }

    pub(super) fn vertex(&mut self, v: VertexId) -> &mut Row {
        &mut self.rows[v.index()]
    }

    /// Selects the constraints on an edge, and returns the sum of their prices.
    pub(super) fn select(&mut self, term: &Term) -> f64 {
        self.selected.clear();
        self.selected.push(RowId::at(term.u.index()));
        self.selected.push(RowId::at(term.v.index()));
        let ((mut a, a_end), (mut b, b_end)) = (self.spans[term.u], self.spans[term.v]);
        while a < a_end && b < b_end {
            let (left, right) = (self.sets_of[a], self.sets_of[b]);
            if left == right {
                self.selected.push(left);
            }
            a += usize::from(left <= right);
            b += usize::from(right <= left);
        }
        self.selected.iter().map(|id| self.rows[id.index()].price).sum()
    }

    /// Adds `step` to the load of each selected constraint, and multiplies its price by `factor`.
    pub(super) fn shift(&mut self, step: f64, factor: f64) {
        for id in self.selected.iter() {
            let row = &mut self.rows[id.index()];
            row.load += step;
            row.price *= factor;
        }
    }

    /// Sets every load from `x`.
    pub(super) fn load(&mut self, terms: &[Term], x: impl Fn(&Term) -> f64) {
        self.rows.iter_mut().for_each(|row| row.load = 0.0);
        for term in terms.iter().filter(|term| x(term) > 0.0) {
            self.select(term);
            self.shift(x(term), 1.0);
        }
    }

    /// The greatest ratio of load to limit among the constraints on an edge, or 1 if none is broken.
    pub(super) fn overload(&mut self, term: &Term) -> f64 {
        self.select(term);
        let rows = self.selected.iter().map(|id| &self.rows[id.index()]);
        rows.map(|row| row.load / row.limit()).fold(1.0, f64::max)
    }

    /// What a point of the polytope can cost at most, at the present prices.
    pub(super) fn budget(&self) -> f64 {
        self.rows.iter().map(|row| row.price * row.limit()).sum()
    }

    /// Multiplies each price by `factor` of its constraint's excess, and keeps it at least `floor`.
    pub(super) fn reprice(&mut self, floor: f64, factor: impl Fn(f64) -> f64) {
        for row in self.rows.iter_mut() {
            row.price = (row.price * factor(row.load - row.limit())).max(floor).min(LARGEST_PRICE);
        }
    }

    /// Takes the prices into their means. Stages count from 1.
    pub(super) fn note_prices(&mut self, stage: u32) {
        let share = 1.0 / f64::from(stage);
        self.rows
            .iter_mut()
            .for_each(|row| row.mean_price = (1.0 - share) * row.mean_price + share * row.price);
    }

    pub(super) fn take_mean_prices(&mut self) {
        self.rows.iter_mut().for_each(|row| row.price = row.mean_price);
    }

    /// Adds a set to the list, if there is room, at `share` of the mean price of its vertices.
    /// [`Self::index_sets`] must follow.
    pub(super) fn add_set(&mut self, vertices: &[VertexId], share: f64) {
        if self.rows.len() < self.rows.capacity()
            && vertices.len() <= self.members.capacity() - self.members.len()
        {
            let total: f64 = vertices.iter().map(|v| self.rows[v.index()].price).sum();
            let size = vertices.len() as u32;
            self.rows.push(Row { price: share * total / f64::from(size), size, ..Row::VERTEX });
            vertices.iter().for_each(|&v| self.members.push(v));
        }
    }

    /// Drops the sets whose price has sunk to `floor` and that have room to spare.
    pub(super) fn drop_idle_sets(&mut self, floor: f64) {
        let (mut rows, mut kept, mut read) = (self.spans.len(), 0, 0);
        for index in self.spans.len()..self.rows.len() {
            let row = self.rows[index];
            let size = row.size as usize;
            if row.price > floor || row.load >= row.limit() {
                self.members.copy_within(read..read + size, kept);
                self.rows[rows] = row;
                rows += 1;
                kept += size;
            }
            read += size;
        }
        self.rows.resize(rows, Row::VERTEX);
        self.members.resize(kept, VertexId::NONE);
        self.index_sets();
    }

    /// Lists each vertex's sets afresh.
    pub(super) fn index_sets(&mut self) {
        self.spans.fill((0, 0));
        self.members.iter().for_each(|&v| self.spans[v].1 += 1);
        let mut start = 0;
        for span in self.spans.iter_mut() {
            let count = span.1;
            *span = (start, start);
            start += count;
        }
        self.sets_of.resize(start, RowId::NONE);
        let mut members = self.members.iter();
        for (index, row) in self.rows.iter().enumerate().skip(self.spans.len()) {
            for &v in members.by_ref().take(row.size as usize) {
                self.sets_of[self.spans[v].1] = RowId::at(index);
                self.spans[v].1 += 1;
            }
        }
    }
}
