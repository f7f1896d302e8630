//! The numbers that steer the direct engine. They can cost time, never correctness.

use crate::graph::Scaled;

/// A search's first tolerance, in epsilons of the mean dual.
pub(super) const FIRST_TOLERANCE: Scaled = 3;
pub(super) const ROWS_PER_FIRST_TOLERANCE: Scaled = 4;
pub(super) const BUDGET_ROWS: u64 = 256;
pub(super) const EXACT_BUDGET_ROWS: u64 = 64;
pub(super) const ROW_OVERHEAD: u64 = 16;
pub(super) const EXTRA_BUDGET_MEMORY: u64 = 64;
pub(super) const WASTE_PER_ROOT: u64 = 64;
pub(super) const SEARCHES_PER_HALVING: u32 = 8;
pub(super) const MOST_HALVINGS: u32 = 30;
pub(super) const HALVINGS_UNDONE: u32 = 4;
pub(super) const SCAN_LIMIT_GROWTH: Scaled = 4;
pub(super) const COMPETING_RANKS: u32 = 5;
pub(super) const SPARE_STEPS: u64 = 256;
