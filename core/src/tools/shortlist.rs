//! Solving a dense assignment problem on a few of its entries.
//!
//! An assignment gives each row of a cost matrix a column of its own. Most entries of a large matrix are far too
//! dear to be used, and loading them as edges takes longer than the solve. A [`Shortlist`] lists the cheapest few
//! of each row. The caller solves those, and hands back the duals of the columns, which serve as their prices. If
//! at those prices no row would rather have another column, the assignment is the best for the whole matrix.
//! Otherwise the preferred entries are listed too.
//!
//! Each round reads the matrix once. Where the list grows long or the prices prove nothing, the shortlist gives up,
//! and the caller solves the whole matrix.
//!
//! It serves the Python package, and is not part of the API.

use bumpalo::Bump;

use super::quantise::Step;
use crate::base::arena::{Arena, ArenaError, ArenaVec};

/// The entries that a row may list in the first round. Random costs seldom need one further down their row.
const FIRST_QUOTA: usize = 12;
/// The quota doubles after so many rounds, which bounds their number.
const ROUNDS_A_DOUBLING: u32 = 3;
/// Once the rounds together have solved one in so many of the entries, more would cost more than the whole matrix.
const WORTHWHILE_SHARE: usize = 2;
/// If a solve leaves over one row in so many without a column, cheap entries are a poor guide, and rounds are many.
const HOPELESS_SHARE: usize = 8;
/// On a binary grid, rounding moves the comparison of two entries by fewer steps than this.
const ROUNDING_STEPS: f64 = 4.0;
/// A sum of a few floats is off by under this share of their size.
const NOISE: f64 = 4.0 * f64::EPSILON;
/// A saving of a whole step is never computed as less than this share of one.
const SHORT_OF_A_STEP: f64 = 0.999;

/// What a round has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    /// The assignment is the best for the whole matrix, up to the grid's rounding.
    Proven,
    /// More entries have been listed. Solve again, with all that are listed so far.
    Extended,
    /// Solve the whole matrix.
    GaveUp,
}

/// The entries of a cost matrix that are worth an edge.
pub struct Shortlist<'a> {
    costs: &'a [f64],
    columns: usize,
    /// A bit for each entry.
    listed: &'a mut [u64],
    listed_count: usize,
    /// The sum of the lists' lengths over all rounds.
    solved_count: usize,
    rounds: u32,
    /// The price of each column as a float, which rules out most entries at little cost.
    rough_prices: &'a mut [f64],
    /// The best entries of a row so far: each value, and how far its column lies past the diagonal.
    best: ArenaVec<'a, (f64, u32)>,
}

impl<'a> Shortlist<'a> {
    /// An empty list for `costs`, row after row. It takes a bit an entry and 24 bytes a column from `arena`.
    ///
    /// There must be no more rows than `columns`, and no cost may be NaN or minus infinity. Infinity forbids its pair.
    ///
    /// # Errors
    /// The arena is too small.
    pub fn new(arena: &'a Bump, costs: &'a [f64], columns: u32) -> Result<Self, ArenaError> {
        let columns = columns.max(1) as usize;
        let carve = |arena: &mut Arena<'a>| {
            let (listed, rough_prices) =
                (arena.slice(costs.len().div_ceil(64), 0), arena.slice(columns, 0.0));
            let best = arena.vec(columns);
            Self { costs, columns, listed, listed_count: 0, solved_count: 0, rounds: 0, rough_prices, best }
        };
        Ok(carve(&mut Arena::over(arena, Arena::measure(carve)?)?))
    }

    /// The first round. It passes each new entry to `list`, as its row, its column and its cost.
    pub fn start(&mut self, mut list: impl FnMut(u32, u32, f64)) -> Round {
        if self.columns <= WORTHWHILE_SHARE * 2 * FIRST_QUOTA {
            return Round::GaveUp;
        }
        for (row, costs) in self.costs.chunks_exact(self.columns).enumerate() {
            self.extend_row(row, |column| costs[column], f64::INFINITY, |bar| bar, &mut list);
        }
        self.end_round(0)
    }

    /// A later round, after an exact solve of the listed entries for the most pairs at the least cost.
    ///
    /// `prices` are the columns' duals in its certificate, in which `scale` of them make one `step`. `mates` has
    /// each row's column.
    ///
    /// # Panics
    /// If `prices` or `mates` is too short, or a mate is no column.
    pub fn extend(
        &mut self,
        prices: &[u64],
        scale: u64,
        step: Step,
        mates: &[Option<u32>],
        mut list: impl FnMut(u32, u32, f64),
    ) -> Round {
        let rows = self.costs.chunks_exact(self.columns);
        if mates.iter().filter(|mate| mate.is_none()).count() > rows.len() / HOPELESS_SHARE {
            return Round::GaveUp;
        }
        let (length, rounding) = match step {
            Step::Decimal(places) => (1.0 / libm::pow(10.0, places.into()), 0.0),
            Step::Binary(exponent) => (libm::scalbn(1.0, exponent.into()), ROUNDING_STEPS),
        };
        // Whole costs are compared exactly.
        let noise = if step == Step::Decimal(0) { 0.0 } else { NOISE };
        let (unit, lowest) = (length / scale as f64, prices.iter().copied().min().unwrap_or(0));
        self.rough_prices
            .iter_mut()
            .zip(prices)
            .for_each(|(rough, price)| *rough = (price - lowest) as f64 * unit);
        let highest = self.rough_prices.iter().copied().fold(0.0, f64::max);

        // The most that another assignment can save: what each row would by its best choice, and the prices of
        // the columns that are left over.
        let (mut saving, listed_before) = (0.0, self.listed_count);
        let mut left_over: u128 = prices.iter().map(|&price| u128::from(price - lowest)).sum();
        for (row, costs) in rows.enumerate() {
            let own = mates[row].map(|column| column as usize);
            // Prices can be huge beside costs, so they are subtracted as integers.
            let base = own.map_or(lowest, |own| prices[own]);
            let value = |column: usize| {
                let cost = costs[column];
                cost + noise * cost.abs() + prices[column].wrapping_sub(base) as i64 as f64 * unit
            };
            let bar =
                own.map_or(f64::INFINITY, |own| costs[own] - noise * costs[own].abs() - rounding * length);
            let rough_bar =
                |bar: f64| bar + (base - lowest) as f64 * unit + NOISE * 2.0 * (bar.abs() + highest);
            let least = self.extend_row(row, value, bar, rough_bar, &mut list);
            saving += if own.is_some() { bar - least } else { f64::INFINITY };
            left_over = left_over.saturating_sub((base - lowest).into());
        }
        saving += left_over as f64 * unit;
        // An exact solve may leave a gap of under a step, since no two of its sums are closer.
        let proven = saving == 0.0 || saving < SHORT_OF_A_STEP * length && self.is_on(step);
        if proven && unit.is_normal() && highest.is_finite() {
            Round::Proven
        } else {
            self.end_round(listed_before)
        }
    }

    /// Whether all costs, and not only those listed, are whole numbers of a decimal step. A binary one rounds anyway.
    fn is_on(&self, step: Step) -> bool {
        let Step::Decimal(places) = step else { return true };
        let power = libm::pow(10.0, places.into());
        self.costs.iter().map(|cost| cost.abs()).all(|cost| {
            let steps = cost * power;
            steps >= 1.0 / f64::EPSILON || (steps + 0.5) as i64 as f64 / power == cost
        })
    }

    fn end_round(&mut self, listed_before: usize) -> Round {
        self.rounds += 1;
        self.solved_count += self.listed_count;
        let worthwhile = self.solved_count <= self.costs.len() / WORTHWHILE_SHARE;
        if worthwhile && self.listed_count > listed_before { Round::Extended } else { Round::GaveUp }
    }

    /// Lists the row's best new entries whose value is under `bar`. Returns the least value of any, up to `bar`.
    ///
    /// Where a column's `value` is under `bar`, its cost and its rough price together must be under `rough_bar(bar)`.
    #[inline]
    fn extend_row(
        &mut self,
        row: usize,
        value: impl Fn(usize) -> f64,
        mut bar: f64,
        rough_bar: impl Fn(f64) -> f64,
        list: &mut impl FnMut(u32, u32, f64),
    ) -> f64 {
        let (columns, first) = (self.columns, row * self.columns);
        let (costs, diagonal) = (&self.costs[first..][..columns], row % columns);
        let quota = FIRST_QUOTA << (self.rounds / ROUNDS_A_DOUBLING).min(20);
        let (mut least, mut limit) = (bar, rough_bar(bar));
        self.best.clear();
        // Ties go to the columns just past the diagonal, so that equal rows list different ones.
        for (mut from, to, shift) in [(diagonal, columns, 0), (0, diagonal, columns)] {
            while let Some(skipped) = first_under(&costs[from..to], &self.rough_prices[from..to], limit) {
                let column = from + skipped;
                let (value, entry) = (value(column), first + column);
                (least, from) = (least.min(value), column + 1);
                if value < bar && self.listed[entry / 64] >> (entry % 64) & 1 == 0 {
                    self.best.push((value, (column + shift - diagonal) as u32));
                    if self.best.len() == 2 * quota {
                        bar = self.keep_best(quota);
                        limit = rough_bar(bar);
                    }
                }
            }
        }
        if self.best.len() > quota {
            self.keep_best(quota);
        }
        for &(_, distance) in self.best.iter() {
            let column = (diagonal + distance as usize) % columns;
            self.listed[(first + column) / 64] |= 1 << ((first + column) % 64);
            list(row as u32, column as u32, self.costs[first + column]);
        }
        self.listed_count += self.best.len();
        least
    }

    /// Keeps so many of `best`, and returns the value that another entry must beat.
    #[inline(never)]
    fn keep_best(&mut self, quota: usize) -> f64 {
        let last =
            *self.best.select_nth_unstable_by(quota - 1, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).1;
        self.best.resize(quota, last);
        last.0
    }
}

/// The first place where a cost and its price are under `limit`. Whole blocks are ruled out by vector instructions.
#[inline]
fn first_under(costs: &[f64], prices: &[f64], limit: f64) -> Option<usize> {
    const BLOCK: usize = 16;
    let is_under = |(cost, price): (&f64, &f64)| cost + price < limit;
    let blocks = costs.as_chunks::<BLOCK>().0.iter().zip(prices.as_chunks::<BLOCK>().0);
    let clear = blocks.take_while(|(costs, prices)| {
        !costs.iter().zip(*prices).fold(false, |any, pair| any | is_under(pair))
    });
    let start = BLOCK * clear.count();
    costs[start..].iter().zip(&prices[start..]).position(is_under).map(|skipped| start + skipped)
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::base::ids::Edge;
    use crate::base::objective::Objective;
    use crate::matcher::Matcher;
    use crate::tools::quantise::Grid;

    /// The cost, the duals, their scale and the mates of the best assignment among `entries`.
    fn solve(grid: &Grid, rows: u32, entries: &[(u32, u32, f64)]) -> (f64, Vec<u64>, u64, Vec<Option<u32>>) {
        let edges: Vec<_> =
            entries.iter().map(|&(u, v, cost)| Edge::new(u, rows + v, grid.place(cost).steps)).collect();
        let (arena, nodes) = (Bump::new(), 2 * grid.vertices() as usize);
        let matcher = Matcher::new(&arena, &grid.config(edges.len() as u32), &edges).unwrap();
        let (mut parent, mut dual) = (std::vec![0; nodes], std::vec![0; nodes]);
        let scale = matcher.certificate(&mut parent, &mut dual).unwrap().scale();
        let mates = (0..rows).map(|row| Some(matcher.mate(row.into())?.get() - rows)).collect();
        (matcher.pairs().map(|pair| grid.weight(pair.weight)).sum(), dual, scale, mates)
    }

    #[test]
    fn a_few_entries_prove_the_optimum_of_all() {
        for (seed, rows, columns) in [(1, 200, 200), (2, 200, 200), (3, 180, 200), (4, 199, 200)] {
            let mut random = rand_xorshift::XorShiftRng::seed_from_u64(seed);
            let costs: Vec<_> = (0..rows * columns).map(|_| f64::from(random.next_u32() % 1000)).collect();
            let all: Vec<_> =
                (0..).zip(&costs).map(|(at, &cost)| (at / columns, at % columns, cost)).collect();
            let grid = Grid::new(Objective::MinCost, rows + columns, Step::Decimal(0), -1000, 1000).unwrap();
            let (arena, mut listed) = (Bump::new(), Vec::new());
            let mut shortlist = Shortlist::new(&arena, &costs, columns).unwrap();
            let mut round = shortlist.start(|u, v, cost| listed.push((u, v, cost)));
            while round == Round::Extended {
                let (_, dual, scale, mates) = solve(&grid, rows, &listed);
                round = shortlist.extend(
                    &dual[rows as usize..][..columns as usize],
                    scale,
                    grid.step(),
                    &mates,
                    |u, v, cost| listed.push((u, v, cost)),
                );
            }
            assert!(
                round == Round::Proven && listed.len() < all.len() / 5,
                "seed {seed}: {round:?} {}",
                listed.len()
            );
            let (cost, dual, scale, mut mates) = solve(&grid, rows, &listed);
            assert_eq!(cost, solve(&grid, rows, &all).0, "seed {seed}");

            mates.rotate_left(1);
            assert_ne!(
                shortlist.extend(
                    &dual[rows as usize..][..columns as usize],
                    scale,
                    grid.step(),
                    &mates,
                    |_, _, _| {}
                ),
                Round::Proven
            );
        }
    }
}
