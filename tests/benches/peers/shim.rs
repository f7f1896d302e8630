//! The peers, through the C functions in `tests/peers/*.cpp`.

use std::ffi::{OsStr, c_void};

use entromatch::{Edge, VertexId};
use entromatch_tests::adversaries::{Player, Update};
use libloading::Library;

use crate::workload::{Contender, Workload};

/// What one LEMON solve found, and what it took.
#[repr(C)]
pub struct Solution {
    pub weight: u64,
    pub seconds: f64,
}

/// The loaded functions. As a [`Contender`], it is Suitor.
pub struct Peers {
    solve: unsafe extern "C" fn(u32, *const Edge, usize) -> Solution,
    new: unsafe extern "C" fn(u32, *const Edge, usize) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void),
    insert: unsafe extern "C" fn(*mut c_void, u32, u32, u64),
    delete: unsafe extern "C" fn(*mut c_void, u32, u32),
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
                mate: *library.get(b"suitor_mate")?,
            })
        }
    }

    pub fn lemon(&self, vertices: u32, edges: &[Edge]) -> Solution {
        // SAFETY: pointer and length are a slice's, and a workload's edges join its own vertices.
        unsafe { (self.solve)(vertices, edges.as_ptr(), edges.len()) }
    }
}

impl Contender for Peers {
    type Room = ();
    type Player<'a> = Suitor<'a>;

    fn room(&self, _: &Workload) {}

    fn start<'a>(&'a self, _: &(), workload: &Workload) -> Suitor<'a> {
        let edges = workload.initial();
        // SAFETY: as in `lemon`.
        Suitor { peers: self, handle: unsafe { (self.new)(workload.vertices, edges.as_ptr(), edges.len()) } }
    }

    fn audit(&self, _: &Suitor, _: &[Edge]) {}

    fn work(_: &Suitor) -> u64 {
        0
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
        // SAFETY: the handle is live, and an update is checked against the live edges when it is recorded.
        unsafe {
            match update {
                Update::Insert(edge) => {
                    (self.peers.insert)(self.handle, edge.u.get(), edge.v.get(), edge.weight)
                }
                Update::Delete(u, v) => (self.peers.delete)(self.handle, u.get(), v.get()),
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
