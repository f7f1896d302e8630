//! The entropy engine's numbers, each with its reason. None of them bears on correctness.

/// The parts of epsilon within which the search on `H` brings its own gap, in turn: a loose aim makes short
/// searches. The last is only for a draw that has not yet served.
pub(super) const AIMS: [f64; 4] = [0.9, 0.6, 0.3, 0.2];
/// A draw of `2^3 |x|` edges usually holds a near-best matching. One deeper is the most that `H` has room for.
pub(super) const DEPTH: crate::sparsify::Depth = crate::sparsify::Depth { now: 3, leanest: 3, deepest: 4 };
/// Room in `H` for each vertex: the deepest draw, the matching, and fresh edges.
pub(super) const SPARSE_EDGES: u32 = (1 << DEPTH.deepest) / 2 + 4;
/// Searches may take this many times the work of their draw before another is considered.
pub(super) const SEARCHES_PER_DRAW: u64 = 6;
/// The work of drawing an edge and adding it to `H`, and of taking one out of the sparsifier: cache misses.
pub(super) const DRAW_WORK: u64 = 16;
pub(super) const SLOT_WORK: u64 = 8;
/// A freed end with fewer than `FEW` edges in `H` gets the tightest of `GLANCE`, which fill two cache lines.
pub(super) const FEW: usize = 8;
pub(super) const GLANCE: usize = 16;
/// The share of `w.x` that the bit-by-bit sparsifier may lose. Only its support is used.
pub(super) const BITWISE_LOSS: f64 = 0.5;
/// Where there is room, values down to this are kept as they are: the deepest draw seldom takes smaller ones.
pub(super) const FINE_THRESHOLD: f64 = 1.0 / 64.0;

/// The part of epsilon by which `w.x` should fall short of the bound. The rest is for deletions.
pub(super) const SHORTFALL: f64 = 0.65;
/// Sweeps do not reach a colder `mu` or a finer epsilon than these at a cost worth paying.
pub(super) const COLDEST_MU: f64 = 0.002;
pub(super) const FINEST_EPSILON: f64 = 0.002;
/// A typical `ln(gamma / (w x))`.
pub(super) const TYPICAL_LOG: f64 = 12.0;
/// Algorithm 2 starts a new phase, with a new `gamma`, once the bound has moved by this factor.
pub(super) const GAMMA_RANGE: f64 = 4.0;
/// Rounds of tightening. An edge that the solver left under half covered is left to the exact pass.
pub(super) const ROUNDS: u8 = 2;
pub(super) const LEAST_STRETCH: f32 = 0.5;
/// A set of `k` vertices lowers the bound by at most a share `1 / k` of its weight.
pub(super) const LARGEST_SET: u32 = 127;
/// This many failed rebuilds in a row lead to the whole graph. All but the first halve `mu`.
pub(super) const RUNGS: u32 = 4;
pub(super) const MOST_HALVINGS: u32 = RUNGS - 1;
/// After this many good rebuilds in a row, one setting goes back toward lean.
pub(super) const RELAX_AFTER: u32 = 16;

/// `Auto` takes the engine's tables only on a graph this dense, and only if the matcher stays this small.
pub(super) const AUTO_EDGES_PER_VERTEX: u64 = 64;
pub(super) const AUTO_BYTES_PER_EDGE: u64 = 79;
/// The work of a rebuild for each edge and vertex, as a guess before any has been seen.
pub(super) const REBUILD_WORK: u64 = 32;
/// Auto tries the entropy engine after the direct one has done the work of this many rebuilds.
pub(super) const WINDOW_REBUILDS: u64 = 3;
/// The work that an update must take in the direct engine before the other has a chance.
pub(super) const WORTH_A_TRIAL: f64 = 1500.0;
/// Auto measures the direct engine again after the entropy engine has done the work of this many rebuilds.
pub(super) const TENURE_REBUILDS: u64 = 64;
/// The wait for a trial doubles with each lost one, this often at most, so that a changed graph is noticed.
pub(super) const MOST_SETBACKS: u32 = 8;
