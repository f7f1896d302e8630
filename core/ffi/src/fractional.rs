//! The fractional matcher's calls.
//!
//! # Safety
//! As in `matcher`.

use entromatch::Edge;
use entromatch::fractional::FractionalMatcher;
use entromatch::rounding::Entry;

use crate::config::{MatcherConfig, read_setup};
use crate::handle::{Handle, guarded};
use crate::huge_pages::Load;
use crate::pointers::{Out, fill, output, required};
use crate::status::{EM_ERROR_SHORT_BUFFER, Status};

/// `em_fractional`.
pub type FractionalHandle = Handle<FractionalMatcher<'static>>;

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_footprint(
    config: *const MatcherConfig,
    edges: *const Edge,
    count: usize,
    bytes: Out<'_, usize>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, _) = unsafe { read_setup(config, edges, count, |edge| edge.weight) }?;
        required(bytes)?.write(FractionalHandle::footprint(FractionalMatcher::arena_bytes(&config)?)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_create(
    config: *const MatcherConfig,
    edges: *const Edge,
    count: usize,
    out: Out<'_, *mut FractionalHandle>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, edges) = unsafe { read_setup(config, edges, count, |edge| edge.weight) }?;
        let bytes = FractionalMatcher::arena_bytes(&config)?;
        let load = Load { vertices: config.vertices, edges: edges.len() as u32, max_edges: config.max_edges };
        Handle::create_into(out, bytes, load, |arena| Ok(FractionalMatcher::new(arena, &config, edges)?))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_destroy(fractional: *mut FractionalHandle) {
    // SAFETY: the caller gives the matcher up.
    unsafe { Handle::destroy(fractional) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_insert(
    fractional: Option<&mut FractionalHandle>,
    u: u32,
    v: u32,
    weight: u64,
) -> Status {
    Handle::grow(fractional, |fractional| {
        fractional.insert(u.into(), v.into(), weight)?;
        Ok(fractional.matcher().edge_count())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_delete(
    fractional: Option<&mut FractionalHandle>,
    u: u32,
    v: u32,
) -> Status {
    Handle::update(fractional, |fractional| Ok(fractional.delete(u.into(), v.into())?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_set_weight(
    fractional: Option<&mut FractionalHandle>,
    u: u32,
    v: u32,
    weight: u64,
) -> Status {
    Handle::update(fractional, |fractional| Ok(fractional.set_weight(u.into(), v.into(), weight)?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_remove_vertex(
    fractional: Option<&mut FractionalHandle>,
    v: u32,
) -> Status {
    Handle::update(fractional, |fractional| Ok(fractional.remove_vertex(v.into())?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_x(fractional: Option<&FractionalHandle>, u: u32, v: u32) -> f64 {
    Handle::query(fractional, None, |fractional| fractional.x(u.into(), v.into())).unwrap_or(0.0)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_value(fractional: Option<&FractionalHandle>) -> f64 {
    Handle::query(fractional, 0.0, FractionalMatcher::value)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_upper_bound(fractional: Option<&FractionalHandle>) -> u64 {
    Handle::query(fractional, 0, FractionalMatcher::upper_bound)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_fractional_support(
    fractional: Option<&FractionalHandle>,
    entries: *mut Entry,
    capacity: usize,
    count: Out<'_, usize>,
) -> Status {
    Handle::inspect(fractional, |fractional| {
        // SAFETY: by this module's contract.
        let entries = unsafe { output(entries, capacity) }?;
        if capacity < fractional.support().count() {
            return Err(EM_ERROR_SHORT_BUFFER);
        }
        let support =
            fractional.support().map(|(edge, x)| Entry::new(edge.u.get(), edge.v.get(), edge.weight, x));
        required(count)?.write(fill(entries, support));
        Ok(())
    })
}
