//! Reading the caller's configuration, which may come from an older or a newer header.

use core::mem::offset_of;

use entromatch::objective::Objective;
use entromatch::{Config, Engine, MAX_EDGES, Rounding};

use crate::pointers::input;
use crate::status::{EM_ERROR_BAD_ENUM, EM_ERROR_CONFIG_SIZE, EM_ERROR_TOO_MANY_EDGES, Status};

pub const EM_ENGINE_AUTO: u32 = 0;
pub const EM_ENGINE_ENTROPY: u32 = 1;
pub const EM_ENGINE_DIRECT: u32 = 2;

pub const EM_ROUNDING_DEFAULT: u32 = 0;
pub const EM_ROUNDING_SAMPLED: u32 = 1;
pub const EM_ROUNDING_BITWISE: u32 = 2;

pub const EM_OBJECTIVE_MAX_WEIGHT: u32 = 0;
pub const EM_OBJECTIVE_MOST_PAIRS: u32 = 1;
pub const EM_OBJECTIVE_MIN_COST: u32 = 2;

/// No configuration will ever be longer, so a larger `size` is garbage and is not followed.
const LONGEST_BYTES: usize = 1024;

/// `em_config`.
#[repr(C)]
pub struct MatcherConfig {
    size: u32,
    vertices: u32,
    max_edges: u32,
    engine: u32,
    max_weight: u64,
    seed: u64,
    epsilon: f64,
    rounding: u32,
    deferred: u32,
    maximal: u32,
    objective: u32,
}

pub(crate) fn read_objective(objective: u32) -> Result<Objective, Status> {
    match objective {
        EM_OBJECTIVE_MAX_WEIGHT => Ok(Objective::MaxWeight),
        EM_OBJECTIVE_MOST_PAIRS => Ok(Objective::MostPairs),
        EM_OBJECTIVE_MIN_COST => Ok(Objective::MinCost),
        _ => Err(EM_ERROR_BAD_ENUM),
    }
}

/// Copies a struct whose first field is its size, at least `shortest`. Missing fields become 0.
///
/// # Safety
/// `T` starts with a `u32`, has no padding, and any bytes are a valid `T`. `config` is null, or points to as
/// many bytes as that first field says.
pub(crate) unsafe fn read_sized<T>(config: *const T, shortest: usize) -> Result<T, Status> {
    // SAFETY: every version starts with the size.
    let size = unsafe { input(config.cast::<u32>(), 1) }?[0] as usize;
    if !(shortest..=LONGEST_BYTES).contains(&size) || !size.is_multiple_of(size_of::<u32>()) {
        return Err(EM_ERROR_CONFIG_SIZE);
    }
    // SAFETY: the caller has `size` bytes there.
    let (known, unknown) = unsafe { input(config.cast::<u8>(), size) }?.split_at(size.min(size_of::<T>()));
    if unknown.iter().any(|&byte| byte != 0) {
        return Err(EM_ERROR_CONFIG_SIZE);
    }
    let mut copy = core::mem::MaybeUninit::<T>::zeroed();
    // SAFETY: `known` is no longer than a `T`, and any bytes are a valid one.
    unsafe {
        copy.as_mut_ptr().cast::<u8>().copy_from_nonoverlapping(known.as_ptr(), known.len());
        Ok(copy.assume_init())
    }
}

/// An array of edges, refused unread if it is past the limit.
///
/// # Safety
/// As for [`input`].
pub(crate) unsafe fn read_edges<'a, T>(edges: *const T, count: usize) -> Result<&'a [T], Status> {
    if count > MAX_EDGES as usize {
        return Err(EM_ERROR_TOO_MANY_EDGES);
    }
    // SAFETY: by the caller's promise.
    unsafe { input(edges, count) }
}

/// The core's view of the arguments of a create call. `items` are edges or entries, and are not copied.
///
/// # Safety
/// `config` as for [`read_sized`], and `items` as for [`input`].
pub(crate) unsafe fn read_setup<'a, T>(
    config: *const MatcherConfig,
    items: *const T,
    count: usize,
    weight_of: impl Fn(&T) -> u64,
) -> Result<(Config, &'a [T]), Status> {
    // SAFETY: by the caller's promise; the struct holds only numbers.
    let (given, items) =
        unsafe { (read_sized(config, offset_of!(MatcherConfig, rounding))?, read_edges(items, count)?) };
    let max_edges = if given.max_edges == 0 { items.len() as u32 } else { given.max_edges };
    let max_weight = match given.max_weight {
        0 => items.iter().map(weight_of).fold(1, u64::max),
        limit => limit,
    };
    let config = Config::new(given.vertices, max_edges, max_weight);
    let engine = match given.engine {
        EM_ENGINE_AUTO => Engine::Auto,
        EM_ENGINE_ENTROPY => Engine::Entropy,
        EM_ENGINE_DIRECT => Engine::Direct,
        _ => return Err(EM_ERROR_BAD_ENUM),
    };
    let rounding = match given.rounding {
        EM_ROUNDING_DEFAULT => config.rounding,
        EM_ROUNDING_SAMPLED => Rounding::Sampled,
        EM_ROUNDING_BITWISE => Rounding::Bitwise,
        _ => return Err(EM_ERROR_BAD_ENUM),
    };
    let config = config.with_engine(engine).with_rounding(rounding).with_epsilon(given.epsilon);
    let config = config.with_maximal(given.maximal != 0).with_objective(read_objective(given.objective)?);
    Ok((config.with_seed(given.seed).with_deferred(given.deferred != 0), items))
}
