//! Exporting and checking certificates.
//!
//! # Safety
//! For every function here, a pointer (those in a proof too) is null or valid for the length that the header
//! gives it, and a matcher is live and not being changed.

use entromatch::{Certificate, Edge, Matcher, verify, verify_scratch_bytes};

use crate::config::{EM_OBJECTIVE_MAX_WEIGHT, read_objective};
use crate::fractional::FractionalHandle;
use crate::handle::{Handle, block_bytes, guarded, scratch_arena};
use crate::matcher::MatcherHandle;
use crate::pointers::{Out, initialised, input, offer, output, required};
use crate::status::{EM_ERROR_BAD_CERTIFICATE, EM_ERROR_SHORT_BUFFER, Status};

/// `em_proof`.
#[repr(C)]
pub struct Proof {
    pub(crate) vertices: u32,
    pub(crate) parent: *const u32,
    pub(crate) dual: *const u64,
    pub(crate) nodes: usize,
    pub(crate) scale: u64,
    pub(crate) pairs: *const Edge,
    pub(crate) pair_count: usize,
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_certificate(
    matcher: Option<&MatcherHandle>,
    parent: *mut u32,
    dual: *mut u64,
    capacity: usize,
    nodes: Out<'_, usize>,
    scale: Out<'_, u64>,
) -> Status {
    // SAFETY: by this module's contract.
    Handle::inspect(matcher, |matcher| unsafe { export(matcher, parent, dual, capacity, nodes, scale) })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_certificate(
    fractional: Option<&FractionalHandle>,
    parent: *mut u32,
    dual: *mut u64,
    capacity: usize,
    nodes: Out<'_, usize>,
    scale: Out<'_, u64>,
) -> Status {
    // SAFETY: by this module's contract.
    Handle::inspect(fractional, |fractional| unsafe {
        export(fractional.matcher(), parent, dual, capacity, nodes, scale)
    })
}

unsafe fn export(
    matcher: &Matcher<'_>,
    parent: *mut u32,
    dual: *mut u64,
    capacity: usize,
    nodes: Out<'_, usize>,
    scale: Out<'_, u64>,
) -> Result<(), Status> {
    let (nodes, scale) = (required(nodes)?, required(scale)?);
    // SAFETY: by this module's contract.
    let (parent, dual) = unsafe { (output(parent, capacity)?, output(dual, capacity)?) };
    let needed = matcher.certificate(&mut [], &mut []).map_or_else(|short| short.needed, |_| 0);
    if capacity < needed {
        return Err(EM_ERROR_SHORT_BUFFER);
    }
    let (parent, dual) = (initialised(&mut parent[..needed]), initialised(&mut dual[..needed]));
    let certificate = matcher.certificate(parent, dual).map_err(|_| EM_ERROR_SHORT_BUFFER)?;
    nodes.write(certificate.nodes());
    scale.write(certificate.scale());
    Ok(())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_verify(
    proof: Option<&Proof>,
    edges: *const Edge,
    count: usize,
    weight: Out<'_, u64>,
    upper_bound: Out<'_, u64>,
) -> Status {
    // SAFETY: by this module's contract.
    unsafe { em_verify_objective(proof, EM_OBJECTIVE_MAX_WEIGHT, 0, edges, count, weight, upper_bound) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_verify_objective(
    proof: Option<&Proof>,
    objective: u32,
    max_weight: u64,
    edges: *const Edge,
    count: usize,
    weight: Out<'_, u64>,
    upper_bound: Out<'_, u64>,
) -> Status {
    guarded(|| {
        let objective = read_objective(objective)?;
        let &Proof { vertices, parent, dual, nodes, scale, pairs, pair_count } = required(proof)?;
        // SAFETY: by this module's contract.
        let (parent, dual, pairs, edges) = unsafe {
            (input(parent, nodes)?, input(dual, nodes)?, input(pairs, pair_count)?, input(edges, count)?)
        };
        if nodes < vertices as usize {
            return Err(EM_ERROR_BAD_CERTIFICATE);
        }
        let scratch = scratch_arena(verify_scratch_bytes(vertices, nodes)?)?;
        let certificate =
            Certificate::new(vertices, parent, dual, scale).with_objective(objective, max_weight);
        let pairs = pairs.iter().map(|pair| (pair.u, pair.v));
        let verdict = verify(certificate, edges.iter().copied(), pairs, &scratch)?;
        offer(weight, verdict.weight);
        offer(upper_bound, verdict.upper_bound);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_verify_footprint(vertices: u32, nodes: usize, bytes: Out<'_, usize>) -> Status {
    guarded(|| {
        required(bytes)?.write(block_bytes(verify_scratch_bytes(vertices, nodes)?)?);
        Ok(())
    })
}
