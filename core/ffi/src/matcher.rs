//! The matcher's calls.
//!
//! # Safety
//! For every function here, a pointer is null or valid for the length that the header gives it, and a
//! matcher is live and used under the header's rule for threads.

use entromatch::{ChangeKind, Edge, Matcher};

use crate::config::{MatcherConfig, read_setup};
use crate::handle::{Handle, guarded};
use crate::huge_pages::Load;
use crate::pointers::{Out, fill, offer, output, required};
use crate::status::{EM_ERROR_BAD_ENUM, EM_ERROR_SHORT_BUFFER, Status};

pub const EM_NONE: u32 = u32::MAX;

pub const EM_CHANGE_BROKEN: u32 = 0;
pub const EM_CHANGE_MADE: u32 = 1;

pub const EM_COUNTER_WORK: u32 = 0;
pub const EM_COUNTER_SEARCHES: u32 = 1;
pub const EM_COUNTER_REBUILDS: u32 = 2;
pub const EM_COUNTER_SWEEPS: u32 = 3;
pub const EM_COUNTER_ENGINE: u32 = 4;
pub const EM_COUNTER_DIRECT_UPDATES: u32 = 5;
pub const EM_COUNTER_ENTROPY_UPDATES: u32 = 6;
pub const EM_COUNTER_ESCALATIONS: u32 = 7;
pub const EM_COUNTER_FALLBACKS: u32 = 8;

/// `em_matcher`.
pub type MatcherHandle = Handle<Matcher<'static>>;

/// `em_change`.
#[repr(C)]
pub struct PairChange {
    kind: u32,
    u: u32,
    v: u32,
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_footprint(
    config: *const MatcherConfig,
    edges: *const Edge,
    count: usize,
    bytes: Out<'_, usize>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, _) = unsafe { read_setup(config, edges, count, |edge| edge.weight) }?;
        required(bytes)?.write(MatcherHandle::footprint(config.arena_bytes()?)?);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_create(
    config: *const MatcherConfig,
    edges: *const Edge,
    count: usize,
    out: Out<'_, *mut MatcherHandle>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, edges) = unsafe { read_setup(config, edges, count, |edge| edge.weight) }?;
        let load = Load { vertices: config.vertices, edges: edges.len() as u32, max_edges: config.max_edges };
        Handle::create_into(out, config.arena_bytes()?, load, |arena| {
            Ok(Matcher::new(arena, &config, edges)?)
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_destroy(matcher: *mut MatcherHandle) {
    // SAFETY: the caller gives the matcher up.
    unsafe { Handle::destroy(matcher) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_insert(
    matcher: Option<&mut MatcherHandle>,
    u: u32,
    v: u32,
    weight: u64,
) -> Status {
    Handle::grow(matcher, |matcher| {
        matcher.insert(u.into(), v.into(), weight)?;
        Ok(matcher.edge_count())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_delete(matcher: Option<&mut MatcherHandle>, u: u32, v: u32) -> Status {
    Handle::update(matcher, |matcher| Ok(matcher.delete(u.into(), v.into())?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_set_weight(
    matcher: Option<&mut MatcherHandle>,
    u: u32,
    v: u32,
    weight: u64,
) -> Status {
    Handle::update(matcher, |matcher| Ok(matcher.set_weight(u.into(), v.into(), weight)?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_remove_vertex(matcher: Option<&mut MatcherHandle>, v: u32) -> Status {
    Handle::update(matcher, |matcher| Ok(matcher.remove_vertex(v.into())?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_set_epsilon(matcher: Option<&mut MatcherHandle>, epsilon: f64) -> Status {
    Handle::update(matcher, |matcher| Ok(matcher.set_epsilon(epsilon)?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_set_deferred(matcher: Option<&mut MatcherHandle>, deferred: u32) -> Status {
    Handle::update(matcher, |matcher| {
        matcher.set_deferred(deferred != 0);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_improve(
    matcher: Option<&mut MatcherHandle>,
    budget: u64,
    work: Out<'_, u64>,
) -> Status {
    Handle::update(matcher, |matcher| {
        offer(work, matcher.improve(budget).work);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_is_guaranteed(matcher: Option<&MatcherHandle>) -> u32 {
    Handle::query(matcher, 0, |matcher| matcher.is_guaranteed().into())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_mate(matcher: Option<&MatcherHandle>, v: u32) -> u32 {
    Handle::query(matcher, EM_NONE, |matcher| matcher.mate(v.into()).map_or(EM_NONE, u32::from))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_weight(matcher: Option<&MatcherHandle>) -> u64 {
    Handle::query(matcher, 0, Matcher::weight)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_upper_bound(matcher: Option<&MatcherHandle>) -> u64 {
    Handle::query(matcher, 0, Matcher::upper_bound)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_max_weight(matcher: Option<&MatcherHandle>) -> u64 {
    Handle::query(matcher, 0, |matcher| matcher.config().max_weight)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_pair_count(matcher: Option<&MatcherHandle>) -> u32 {
    Handle::query(matcher, 0, Matcher::pair_count)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_edge_count(matcher: Option<&MatcherHandle>) -> u32 {
    Handle::query(matcher, 0, Matcher::edge_count)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_pairs(
    matcher: Option<&MatcherHandle>,
    pairs: *mut Edge,
    capacity: usize,
    count: Out<'_, usize>,
) -> Status {
    Handle::inspect(matcher, |matcher| {
        // SAFETY: by this module's contract.
        let pairs = unsafe { output(pairs, capacity) }?;
        if capacity < matcher.pair_count() as usize {
            return Err(EM_ERROR_SHORT_BUFFER);
        }
        required(count)?.write(fill(pairs, matcher.pairs()));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_drain_changes(
    matcher: Option<&mut MatcherHandle>,
    changes: *mut PairChange,
    capacity: usize,
    count: Out<'_, usize>,
) -> Status {
    Handle::update(matcher, |matcher| {
        // SAFETY: by this module's contract.
        let (buffer, count) = (unsafe { output(changes, capacity) }?, required(count)?);
        let drained = matcher.drain_changes().map(|change| PairChange {
            kind: if change.kind == ChangeKind::Made { EM_CHANGE_MADE } else { EM_CHANGE_BROKEN },
            u: change.u.get(),
            v: change.v.get(),
        });
        count.write(fill(buffer, drained));
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_counter(
    matcher: Option<&MatcherHandle>,
    counter: u32,
    value: Out<'_, u64>,
) -> Status {
    Handle::inspect(matcher, |matcher| {
        let counters = matcher.counters();
        required(value)?.write(match counter {
            EM_COUNTER_WORK => counters.work,
            EM_COUNTER_SEARCHES => counters.searches,
            EM_COUNTER_REBUILDS => counters.rebuilds,
            EM_COUNTER_SWEEPS => counters.sweeps,
            EM_COUNTER_ENGINE if counters.engine == entromatch::Engine::Entropy => {
                crate::config::EM_ENGINE_ENTROPY.into()
            }
            EM_COUNTER_ENGINE => crate::config::EM_ENGINE_DIRECT.into(),
            EM_COUNTER_DIRECT_UPDATES => counters.direct_updates,
            EM_COUNTER_ENTROPY_UPDATES => counters.entropy_updates,
            EM_COUNTER_ESCALATIONS => counters.escalations,
            EM_COUNTER_FALLBACKS => counters.fallbacks,
            _ => return Err(EM_ERROR_BAD_ENUM),
        });
        Ok(())
    })
}
