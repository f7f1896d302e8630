//! The peers, through the C functions in `tests/peers/*.cpp`.

use std::ffi::{OsStr, c_void};

use entromatch::objective::Objective;
use entromatch::{Edge, VertexId};
use entromatch_tests::adversaries::{Player, Update};
use libloading::Library;

use crate::workload::{Contender, Workload};

/// What one LEMON solve found, and what it took.
#[repr(C)]
pub struct Solution {
    pub weight: u64,
    pub pairs: u64,
    pub seconds: f64,
}

/// LEMON's solvers.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub enum Algorithm {
    BySize,
    ByWeight,
    Perfect,
}

impl Algorithm {
    pub fn name(self) -> &'static str {
        match self {
            Self::BySize => "cardinality",
            Self::ByWeight => "weighted",
            Self::Perfect => "perfect",
        }
    }
}

/// The loaded functions. As a [`Contender`], it is Suitor.
pub struct Peers {
    solve: unsafe extern "C" fn(u32, *const Edge, usize, Algorithm, i64, i64) -> Solution,
    new: unsafe extern "C" fn(u32, *const Edge, usize) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void),
    insert: unsafe extern "C" fn(*mut c_void, u32, u32, u64),
    delete: unsafe extern "C" fn(*mut c_void, u32, u32),
    remove_vertex: unsafe extern "C" fn(*mut c_void, u32),
    mate: unsafe extern "C" fn(*const c_void, u32) -> i64,
}

impl Peers {
    pub fn load(path: &OsStr) -> Result<Self, libloading::Error> {
        // SAFETY: the signatures are those of the C++ sources, and the library is never unloaded.
        unsafe {
            let library = Box::leak(Box::new(Library::new(path)?));
            Ok(Self {
                solve: *library.get(b"lemon_solve")?,
                new: *library.get(b"suitor_new")?,
                free: *library.get(b"suitor_free")?,
                insert: *library.get(b"suitor_insert")?,
                delete: *library.get(b"suitor_delete")?,
                remove_vertex: *library.get(b"suitor_remove_vertex")?,
                mate: *library.get(b"suitor_mate")?,
            })
        }
    }

    /// The most specialised of LEMON's algorithms that solves this problem. Finding it is off the clock.
    pub fn fittest(&self, vertices: u32, edges: &[Edge], objective: Objective) -> Algorithm {
        let most_pairs = || self.lemon(vertices, edges, Objective::MaxWeight, Algorithm::BySize).pairs;
        if edges.iter().all(|edge| edge.weight == edges[0].weight) {
            Algorithm::BySize
        } else if objective != Objective::MaxWeight && 2 * most_pairs() == vertices.into() {
            Algorithm::Perfect
        } else {
            Algorithm::ByWeight
        }
    }

    /// One solve. Where pairs come first and cannot be perfect, each edge gets a bonus that outweighs any choice.
    pub fn lemon(
        &self,
        vertices: u32,
        edges: &[Edge],
        objective: Objective,
        algorithm: Algorithm,
    ) -> Solution {
        let heaviest = edges.iter().map(|edge| edge.weight as i64).max().unwrap_or(0);
        let needs_bonus = objective != Objective::MaxWeight && algorithm == Algorithm::ByWeight;
        let bonus = if needs_bonus { i64::from(vertices / 2) * heaviest + 1 } else { 0 };
        let sign = if matches!(objective, Objective::MaxWeight | Objective::MostPairs) { 1 } else { -1 };
        // SAFETY: pointer and length are a slice's, and a workload's edges join its own vertices.
        unsafe { (self.solve)(vertices, edges.as_ptr(), edges.len(), algorithm, bonus, sign) }
    }
}

impl Contender for Peers {
    type Room = ();
    type Player<'a> = Suitor<'a>;

    fn room(&self, _: &Workload) {}

    fn start<'a>(&'a self, _: &(), workload: &Workload) -> Suitor<'a> {
        let edges = &workload.initial;
        // SAFETY: as in `lemon`.
        Suitor { peers: self, handle: unsafe { (self.new)(workload.vertices, edges.as_ptr(), edges.len()) } }
    }

    fn audit(&self, _: &Suitor, _: &[Edge]) {}

    fn work(_: &Suitor) -> u64 {
        0
    }

    /// Suitor's changes run in chains from the ends of the edges that changed, so this follows those.
    fn new_pairs(suitor: &mut Suitor, touched: &mut Vec<VertexId>, mates: &mut [Option<VertexId>]) -> usize {
        let mut made = 0;
        while let Some(u) = touched.pop() {
            let now = suitor.mate(u);
            let before = std::mem::replace(&mut mates[u.index()], now);
            if before != now {
                made += usize::from(now > Some(u));
                touched.extend(before.into_iter().chain(now));
            }
        }
        made
    }

    fn guarantee(&self) -> f64 {
        0.5
    }
}

/// A running `DynamicBSuitorMatcher` with its graph.
pub struct Suitor<'a> {
    peers: &'a Peers,
    handle: *mut c_void,
}

impl Player for Suitor<'_> {
    fn apply(&mut self, update: Update) {
        let Self { peers, handle } = *self;
        // SAFETY: the handle is live, and an update is checked against the live edges when it is recorded.
        unsafe {
            match update {
                Update::Insert(edge) => (peers.insert)(handle, edge.u.get(), edge.v.get(), edge.weight),
                Update::Delete(u, v) => (peers.delete)(handle, u.get(), v.get()),
                // It takes no other events than those two.
                Update::SetWeight(edge) => {
                    (peers.delete)(handle, edge.u.get(), edge.v.get());
                    (peers.insert)(handle, edge.u.get(), edge.v.get(), edge.weight);
                }
                Update::RemoveVertex(v) => (peers.remove_vertex)(handle, v.get()),
                Update::BeginBatch | Update::EndBatch => {}
            }
        }
    }

    fn mate(&self, v: VertexId) -> Option<VertexId> {
        // SAFETY: the handle is live, and the callee checks the vertex.
        u32::try_from(unsafe { (self.peers.mate)(self.handle, v.get()) }).ok().map(VertexId::new)
    }
}

impl Drop for Suitor<'_> {
    fn drop(&mut self) {
        // SAFETY: the handle is live and not used again.
        unsafe { (self.peers.free)(self.handle) }
    }
}
