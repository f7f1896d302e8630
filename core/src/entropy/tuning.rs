//! The solver's numbers, each with its reason. They can cost time, never correctness.

/// From this `mu`, sweeps converge quickly whatever the duals.
pub(super) const WARM_MU: f64 = 0.2;
/// The passes that one vertex or set may have in a sweep. Its neighbours move too, so more would be wasted.
pub(super) const MAX_PASSES: u8 = 8;
/// A Newton step on a logarithm smaller than this is taken without looking at its result.
pub(super) const TRUSTED: f32 = 0.7;
/// Outside this range the kernel's cut-offs distort the slope.
pub(super) const NEWTON_MASS: core::ops::Range<f32> = 1e-3..1e3;
/// A member whose outer edges are this much more sensitive than its inner ones would hold its set back.
pub(super) const FOLLOWER_SLOPE: f32 = 8.0;
/// A set this close to its root stays put: the ratio of two tiny masses says nothing.
pub(super) const NOISE: f32 = 1e-4;

/// A step that goes a little too far carries a change along chains of vertices in fewer sweeps. Far from the
/// optimum, or by much more than this, it oscillates.
#[inline]
pub(super) fn overshot(step: f32) -> f32 {
    step + (0.3 * step).clamp(-1.0, 1.0)
}

// Sinkhorn's iteration. Temperatures are shares of a typical slack.

/// Here `x` is spread over whole rows, and a few sweeps converge from any duals.
pub(super) const FIRST_TEMPERATURE: f32 = 0.5;
/// Under the first, `f32` duals are mostly rounding. Under the second, in units of weight, only ties are left.
pub(super) const FINEST_TEMPERATURE: f32 = 1e-6;
pub(super) const FINEST_IN_UNITS: f32 = 0.125;
/// Where many edges tie, arcs stop vanishing. The cooling ends after the work of this many passes over all.
pub(super) const MOST_PASSES: u64 = 40;
/// What a stage multiplies the temperature by. Errors that a stage leaves are never made up, so it cannot be less.
pub(super) const COOLING: f32 = 0.4;
/// A stage ends when the mean dual moves by this share of the temperature, or after so many sweeps of all arcs.
/// With fewer arcs it may take more, since news travels more slowly along shorter edges.
pub(super) const BALANCED: f32 = 0.1;
pub(super) const STAGE_SWEEPS: f32 = 8.0;
/// An arc with an `x` under 2 to minus this is dropped, in a pass that pays if it drops this share of them.
pub(super) const NEGLIGIBLE_HALVINGS: f32 = 16.0;
pub(super) const WORTH_DROPPING: f32 = 0.25;
/// With this many arcs left for each vertex, the best are among the few that it will pick.
pub(super) const LAST_ARCS: usize = 24;
/// Enough to estimate a share to within a few hundredths.
pub(super) const SAMPLED_ARCS: usize = 512;
