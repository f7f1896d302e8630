//! The numbers that steer the direct engine. They can cost time, never correctness.
//!
//! Each was chosen by counted work over the benchmark's families, where the optimum was flat to within a factor of 2.

use super::Share;
use crate::base::arch::prefetch::HAS_CACHE;
use crate::graph::Scaled;

/// A search's first tolerance, in epsilons of the mean dual. At 2 it is one pair's fair share of the gap.
pub(super) const FIRST_TOLERANCE: Scaled = 2;
/// The tolerance grows by its first value in so many rows. The last steps toward a tight path cost the most.
pub(super) const ROWS_PER_FIRST_TOLERANCE: Scaled = 2;
/// The tolerance leaves one part in so many of the root's dual, so that every search gains something.
pub(super) const LEAST_GAIN_PARTS: Scaled = 2;

/// What a row costs beside its edges. Budgets are counted in rows as long as the root's.
pub(super) const ROW_OVERHEAD: u64 = 16;
/// The least budget of a search with a tolerance. It is small, since most are short, and others can close the gap.
pub(super) const BUDGET_ROWS: u64 = 2;
/// A search that gives up *has gained* if it has taken one part in so many of the mean dual off the gap.
pub(super) const FAIR_GAIN_PARTS: Scaled = 16;
/// A search that gives up adds one part in so many of its work to later budgets, by whether it has gained...
pub(super) const GAINFUL_PARTS: u64 = 32;
pub(super) const FUTILE_PARTS: u64 = 2;
/// ...and that fades over so many searches. So about one search in 2 may give up with a gain, or one in 32 without.
pub(super) const EXTRA_BUDGET_MEMORY: u64 = 64;
/// From this epsilon on few blossoms are needed, and each slows the searches near it. So a search that comes to an odd
/// cycle gives up if it has taken one part in so many of the mean dual off the gap. At 0.01 that would double the work.
pub(super) const LOOSE_EPSILON: Share = Share::new(0.035);
pub(super) const ENOUGH_GAIN_PARTS: Scaled = 64;
/// A vertex whose search has given up is listed so many ranks lower, and so waits 16 times as long. In an exact solve
/// it waits until nothing else is left.
pub(super) const RANKS_LOST: u32 = 2;
/// A pair's slack is slight under so many epsilons of the mean dual, which is 3 fair shares. Such a pair is listed
/// [`RANKS_LOST`] lower.
pub(super) const SLIGHT_SLACK: Scaled = 6;
/// The least budget of an exact search. Larger trees are cheaper to grow together.
pub(super) const EXACT_BUDGET_ROWS: u64 = 6;
/// What a search that succeeds takes beyond so many rows counts as wasted.
pub(super) const FAIR_SEARCH_ROWS: u64 = 16;

/// A short search takes up to so many outer vertices, and starts no row past this work. Beyond either, its rows are
/// scanned again so often that a heap is cheaper.
pub(super) const SHORT_TREE: usize = 16;
pub(super) const SHORT_WORK: u64 = 2000;
/// Nor does it read a longer row than this. The full search passes over most of such a row by weight alone.
pub(super) const SHORT_ROW: usize = 2048;
/// After so many rows it leaves ties in a long row to the full search, which knows a better order for them.
pub(super) const TIED_ROWS: usize = 2;
/// From this degree on, a vertex has edges enough for a swap to spare a long search. Most in the entropy engine's `H` do.
pub(super) const SWAP_DEGREE: u32 = 16;
/// It costs one row, so it need only take one part in so many off the dual.
pub(super) const SWAP_GAIN_PARTS: Scaled = 8;

/// The vertex that was freed last is tried out of turn for so many rows: enough to reach its old mate another way.
pub(super) const TRIAL_ROWS: u64 = 4;
/// With more edges than this it waits for its turn, since other searches are then likely to find it.
pub(super) const TRIAL_DEGREE: u32 = 128;

/// A forest is planted once long or failed searches have wasted so many rows for each vertex in the ledger, or the second
/// number where slack is allowed and rows are long, since it reads those again after each path...
pub(super) const WASTED_ROWS: u64 = 4;
pub(super) const WASTED_LONG_ROWS: u64 = 16;
/// ...and one part in so many of a pass over the graph. On its one clock, a tree with a small task must wait for all
/// the tight edges of the others, so a forest can cost a pass where a single search would not.
pub(super) const WASTED_PASS_PARTS: u64 = 4;

/// Level duals cost the blossoms, so they are taken only if they lower the bound by one part in so many of the allowance.
pub(super) const LEVELLING_GAIN_PARTS: u64 = 16;
/// A look at them takes constant time, and is repeated after this much work.
pub(super) const LEVELLING_LOOK_WORK: u64 = 1024;

/// After each event a forest adds up to so many outer vertices along tight edges without its heap, which saves a
/// quarter of the time. With many more, one tree would take a region of ties that trees should cross from both sides.
pub(super) const EAGER_VERTICES: u32 = 8;

/// From this degree on, rows are long enough for the order in which they are scanned to matter.
pub(super) const HIGH_DEGREE: u32 = 33;
/// A row of more edges is scanned only up to the scan limit. Otherwise the heap would cost more than the scan.
/// Firmware has one way to scan, that of long rows.
pub(super) const LONG_ROW: u32 = if HAS_CACHE { 12 } else { 0 };
/// The scan limit halves after so many searches for which it was enough...
pub(super) const SEARCHES_PER_HALVING: u32 = 8;
/// ...but no more often than this, which is past the precision that weights tend to have.
pub(super) const MOST_HALVINGS: u32 = 30;
/// A search that reaches its limit undoes so many of those searches. So one in 5 scans its rows again, which costs
/// less than the heap would...
pub(super) const SEARCHES_UNDONE: u32 = 4;
/// ...unless a row has so many times the mean degree, which would cost more than many searches...
pub(super) const HUB_DEGREES: u64 = 8;
pub(super) const HUB_SEARCHES_UNDONE: u32 = 64;
/// ...with a limit so many times the event that it skipped.
pub(super) const SCAN_LIMIT_GROWTH: Scaled = 2;
/// Edges are picked by weight alone while at most one in so many is heavy enough. Past that, vectors are faster.
pub(super) const HEAVY_PARTS: usize = 4;

/// So many of the ledger's highest ranks compete by age. The next would need 1,000 times the age.
pub(super) const COMPETING_RANKS: u32 = 5;
/// From so many vertices on, their records and rows outgrow the nearer caches, and searches are loaded ahead...
pub(super) const LARGE_GRAPH: u32 = 25_000;
/// ...unless the ledger is this small, since its vertices are then in the cache...
pub(super) const SMALL_LEDGER: u32 = 16;
/// ...for so many rows, past which the guess is mostly wrong or the search over...
pub(super) const SCOUTED_ROWS: usize = 2;
/// ...and so many neighbours in each: about as many loads as a processor keeps in flight. No guess is made from a row
/// of over three times as many.
pub(super) const PREFETCHED_NEIGHBOURS: usize = 12;

/// An update may take so many steps through nested blossoms, beside its two degrees. Deeper ones it dissolves.
pub(super) const SPARE_STEPS: u64 = 256;
