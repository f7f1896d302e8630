//! The one-shot entropy-regularised solve.
//!
//! # Safety
//! For every function here, a pointer is null or valid for the length that the header gives it.

use entromatch::Edge;
use entromatch::fractional::{EntropyConfig, EntropyStatus, solve_entropy};

use crate::config::{read_edges, read_sized};
use crate::handle::{block_bytes, guarded, scratch_arena};
use crate::pointers::{Out, fill, offer, output, required};
use crate::status::Status;

/// `em_entropy_config`.
#[repr(C)]
pub struct SolveConfig {
    pub(crate) size: u32,
    pub(crate) vertices: u32,
    pub(crate) mu: f64,
    pub(crate) gamma: f64,
    pub(crate) accuracy: f64,
    pub(crate) max_sweeps: u64,
}

/// `em_entropy_result`.
#[repr(C)]
pub struct SolveResult {
    value: f64,
    objective: f64,
    objective_bound: f64,
    gamma: f64,
    sweeps: u64,
    converged: u32,
}

unsafe fn read_config(config: *const SolveConfig) -> Result<EntropyConfig, Status> {
    // SAFETY: by this module's contract; the struct holds only numbers.
    let given = unsafe { read_sized(config, size_of::<SolveConfig>()) }?;
    let mut config = EntropyConfig::new(given.vertices, given.mu);
    if given.gamma != 0.0 {
        config.gamma = Some(given.gamma);
    }
    if given.accuracy != 0.0 {
        config.accuracy = given.accuracy;
    }
    if given.max_sweeps != 0 {
        config.max_sweeps = given.max_sweeps.try_into().unwrap_or(u32::MAX);
    }
    Ok(config)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_solve_entropy(
    config: *const SolveConfig,
    edges: *const Edge,
    count: usize,
    x: *mut f64,
    result: Out<'_, SolveResult>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        let (config, edges, x) =
            unsafe { (read_config(config)?, read_edges(edges, count)?, output(x, count)?) };
        let arena = scratch_arena(config.arena_bytes(count)?)?;
        let found = solve_entropy(&arena, &config, edges)?;
        fill(x, found.x.iter().copied());
        let summary = SolveResult {
            value: found.value,
            objective: found.objective,
            objective_bound: found.objective_bound,
            gamma: found.gamma,
            sweeps: found.sweeps,
            converged: (found.status == EntropyStatus::Converged).into(),
        };
        offer(result, summary);
        Ok(())
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn em_solve_entropy_footprint(
    config: *const SolveConfig,
    count: usize,
    bytes: Out<'_, usize>,
) -> Status {
    guarded(|| {
        // SAFETY: by this module's contract.
        required(bytes)?.write(block_bytes(unsafe { read_config(config) }?.arena_bytes(count)?)?);
        Ok(())
    })
}
