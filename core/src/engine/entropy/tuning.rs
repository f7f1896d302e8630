//! The entropy engine's numbers, each with its reason. They can cost time, never correctness.
//!
//! *Work* is what a caller's budget counts. *Cost* is work plus surcharges for the slower kinds of it, and steers.

/// Exact solves on `H`, and the finer kinds of pricing, pay only on graphs of many megabytes. Firmware is spared their code.
pub(super) const HAS_LARGE_GRAPHS: bool = !cfg!(target_os = "none");

// Prices.

/// A unit of work in a search on `H` costs this much: its rows are short, and lie scattered.
pub(super) const SPARSE_COST: u64 = 5;
/// The work of adding an edge to `H` or dropping one, and the further cost of drawing one, all in cache misses.
pub(super) const EDGE_WORK: u64 = 8;
pub(super) const DRAW_SURCHARGE: u64 = 56;
/// Edges are drawn this many at a time, which is about the loads that a processor keeps in flight.
pub(super) const DRAW_BATCH: usize = 16;
/// A pass loads up to so many arcs of the next row ahead. By then the processor has seen where it is going.
pub(super) const PREFETCHED_ARCS: usize = 1024;
/// It asks for the length of a row so many rows ahead, since most may be short.
pub(super) const DEGREE_LEAD: usize = 7;
/// A task gets this much work, about a millisecond, with each repair. It then ends before its input is stale.
pub(super) const SLICE: u64 = 1 << 19;

// The subgraph.

/// Room in `H` for each vertex: full degrees even where all edges lead to a few hubs, or several rounds of picks.
pub(super) const SPARSE_EDGES: u32 = 32;
/// Draws go on until most vertices have this degree in `H`. With it, most repairs make at most two pairs.
pub(super) const WANTED_DEGREE: u32 = 22;
/// Or one in so many of their edges. The rest have so small an `x` that only the deepest draws find them.
pub(super) const WANTED_SHARE: u32 = 4;
/// An edge is passed over if both ends have this degree. Longer rows take the search's slower path.
pub(super) const FULL_DEGREE: u32 = 31;
/// `H` is topped up when it has lost one edge in this many, which pays for the draw's pass over it.
pub(super) const WEAR: u32 = 3;
/// While `H` has more than so many edges for each vertex, the slackest go between vertices of more than this degree.
/// Weeding an `H` that still has room costs more than it saves the searches.
pub(super) const SPARE_DEGREE: u32 = 24;
/// The most edges chosen from one row. They are gathered on the stack.
pub(super) const MOST_PICKS: usize = 16;

// Serving updates.

/// The parts of epsilon within which the search on `H` brings its own gap, in turn: a loose aim makes short
/// searches. If the last does not give the guarantee, the search has stalled.
pub(super) const AIMS: [f64; 4] = [0.9, 0.6, 0.3, 0.15];
/// With this aim few vertices are left free and augmenting paths get long, so the bound is renewed.
pub(super) const RENEWING_AIM: usize = 2;
/// But not before the cycle has cost this share of its own renewal, in case renewals do not help.
pub(super) const EARLY_END: f32 = 0.3;
/// Between two rebuilds comes this many times the cost of the first. With less the rebuilds take much of the time;
/// with more, `H` thins out and updates change more pairs.
pub(super) const REBUILD_REST: u64 = 3;
/// A freed end gets its least dual if its row is this short, or if a renewal would read this many times as much
/// for each deletion of that weight. Where a few edges hold the weight, that spares most renewals.
pub(super) const SHORT_ROW: u32 = 16;
pub(super) const ROW_DISCOUNT: f32 = 200.0;
/// A vertex with an uncovered edge offers `H` this many. With fewer, the same vertices come up pass after pass.
pub(super) const PRICED_PICKS: usize = 12;
/// Vertices are priced by how far their duals have fallen, in classes that start at epsilon and double so often.
pub(super) const SUNKEN_CLASSES: u32 = 4;
/// A partial pass reads so many arcs of each row, on a graph so dense that this is under a sixth of them.
pub(super) const PARTIAL_ARCS: usize = 64;
pub(super) const PARTIAL_EDGES_PER_VERTEX: u64 = 200;
/// A whole pass should lower the bound by one part in so many of the allowance. If one does not, partial passes
/// follow in proportion, up to the second number.
pub(super) const WORTHWHILE_FALL: u64 = 5;
pub(super) const MOST_PARTIAL_PASSES: u64 = 3;
/// After this many renewals for one repair, or rounds of one exact solve, the direct engine takes over.
pub(super) const MOST_RENEWALS: u32 = 32;

// Rebuilds.

/// Sweeps cannot come near enough for a finer epsilon, which is served as if it were 0.
pub(super) const FINEST_EPSILON: f64 = 0.002;
/// The coldest `mu` that the solver follows, as a share of epsilon. Colder, it no longer converges in few sweeps.
pub(super) const COLDEST_SHARE: f64 = 0.05;
/// The most sweeps for each `mu`, and the loosest residual. Their end only steers, so it need not be accurate.
pub(super) const STAGE_SWEEPS: u32 = 3;
pub(super) const LOOSEST_RESIDUAL: f64 = 0.05;
/// An edge that the solver left under half covered is left to the exact pass.
pub(super) const LEAST_STRETCH: f32 = 0.5;
/// The candidates are at least this many for each vertex, which fills `H` four times, and twice what the last draws took.
/// The first are a share of all edges.
pub(super) const LEAST_CANDIDATES: usize = 48;
pub(super) const FIRST_CANDIDATES: usize = 16;
/// Room for candidates, as one edge in so many and so many for each vertex. The bit-by-bit sparsifier takes about
/// three times the memory for each.
pub(super) const SAMPLED_ROOM: (u32, u32) = (12, 48);
pub(super) const BITWISE_ROOM: (u32, u32) = (24, 24);
/// The share of `w.x` that the bit-by-bit sparsifier may lose. Only its support is used.
pub(super) const BITWISE_LOSS: f64 = 0.5;
/// The depths of draws. The first gives about two edges for each vertex; past the last, `x` is only rounding.
pub(super) const LEANEST: u32 = 2;
pub(super) const DEEPEST: u32 = 24;
/// The most values sampled to choose the candidates' threshold: enough to count one in 30 to within a tenth.
pub(super) const THRESHOLD_SAMPLE: usize = 4096;

// Exact solves.

/// The edges that each vertex picks at first, and after sweeps, when a second round would waste more.
pub(super) const FIRST_PICKS: usize = 8;
pub(super) const SWEPT_PICKS: usize = 12;
/// After sweeps, slacks within this many temperatures count as tied, since the duals are no more exact.
pub(super) const PICK_NOISE: f32 = 2.0;
/// With good duals a vertex is picked about as often as it picks. The solver runs once there have been half as
/// many picks as vertices of neighbours with this many times that.
pub(super) const CROWDED: usize = 4;
/// It also runs once the solve has cost this much for each edge, which is about what it costs itself.
pub(super) const PATIENCE: u64 = 60;
/// A repair turns into a fresh solve after this much work for each edge and vertex: eight searches of everything.
pub(super) const EXACT_WINDOW: u64 = 16;

// Auto.

/// `Auto` takes the engine's tables only on a graph this dense, and only if the matcher stays this small.
pub(super) const DENSE_EDGES_PER_VERTEX: u64 = 64;
pub(super) const AUTO_BYTES_PER_EDGE: u64 = 79;
/// Each engine is judged over this much cost for each edge and vertex, which is about one rebuild's.
pub(super) const WINDOW: u64 = 32;
/// The cost that an update must have in the direct engine before the other has a chance.
pub(super) const WORTH_A_TRIAL: f64 = 2040.0;
/// A unit of the direct engine's work takes this many times as long as one of cost here, which is mostly vectors.
pub(super) const DIRECT_COST: f64 = 1.1;
/// Past so many edges its rows leave the cache, while `H` stays there. Each further edge adds to that factor, until
/// every row is a miss.
pub(super) const CACHED_EDGES: u32 = 400_000;
pub(super) const UNCACHED_COST: f64 = 1e-6;
pub(super) const MOST_UNCACHED_EDGES: f64 = 1.5e6;
/// Auto measures the direct engine again after this much work for each edge and vertex.
pub(super) const TENURE: u64 = 2048;
/// The wait for a trial doubles with each lost one, this often at most, so that a changed graph is noticed.
pub(super) const MOST_SETBACKS: u32 = 8;
/// The pricing passes for which Auto waits to hand back duals that already give the guarantee. Two or three do.
pub(super) const MOST_FAREWELLS: u32 = 8;
