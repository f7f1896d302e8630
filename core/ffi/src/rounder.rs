//! The rounder's calls.
//!
//! # Safety
//! As in `matcher`.

use entromatch::rounding::{Entry, Rounder, RounderConfig};

use crate::config::{MatcherConfig, read_setup};
use crate::handle::{Handle, guarded};
use crate::huge_pages::Load;
use crate::matcher::EM_NONE;
use crate::pointers::{Out, required};
use crate::status::Status;

/// `em_rounder`.
pub type RounderHandle = Handle<Rounder<'static>>;

unsafe fn read_rounder_setup<'a>(
    config: *const MatcherConfig,
    depth: u32,
    entries: *const Entry,
    count: usize,
) -> Result<(RounderConfig, &'a [Entry]), Status> {
    // SAFETY: by this module's contract.
    let (given, entries) = unsafe { read_setup(config, entries, count, |entry| entry.weight) }?;
    let config = RounderConfig::new(given.vertices, given.max_edges, given.max_weight)
        .with_epsilon(given.epsilon)
        .with_rounding(given.rounding)
        .with_seed(given.seed);
    Ok((if depth == EM_NONE { config } else { config.with_depth(depth) }, entries))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_footprint(
    config: *const MatcherConfig,
    depth: u32,
    entries: *const Entry,
    count: usize,
    bytes: Out<'_, usize>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, _) = unsafe { read_rounder_setup(config, depth, entries, count) }?;
        required(bytes)?.write(RounderHandle::footprint(config.arena_bytes()?)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_create(
    config: *const MatcherConfig,
    depth: u32,
    entries: *const Entry,
    count: usize,
    out: Out<'_, *mut RounderHandle>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, entries) = unsafe { read_rounder_setup(config, depth, entries, count) }?;
        let load =
            Load { vertices: config.vertices, edges: entries.len() as u32, max_edges: config.max_edges };
        Handle::create_into(out, config.arena_bytes()?, load, |arena| {
            Ok(Rounder::new(arena, &config, entries)?)
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_destroy(rounder: *mut RounderHandle) {
    // SAFETY: the caller gives the rounder up.
    unsafe { Handle::destroy(rounder) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_set(
    rounder: Option<&mut RounderHandle>,
    u: u32,
    v: u32,
    weight: u64,
    value: f64,
) -> Status {
    Handle::grow(rounder, |rounder| {
        rounder.set(u.into(), v.into(), weight, value)?;
        Ok(rounder.entry_count())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_mate(rounder: Option<&RounderHandle>, v: u32) -> u32 {
    Handle::query(rounder, EM_NONE, |rounder| rounder.mate(v.into()).map_or(EM_NONE, u32::from))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_weight(rounder: Option<&RounderHandle>) -> u64 {
    Handle::query(rounder, 0, Rounder::weight)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_rounder_fractional_weight(rounder: Option<&RounderHandle>) -> f64 {
    Handle::query(rounder, 0.0, Rounder::fractional_weight)
}
