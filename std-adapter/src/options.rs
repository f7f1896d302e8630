//! The owning matcher's settings.

use entromatch::objective::Objective;
use entromatch::{Config, Engine, Rounding};

/// Settings of a [`Matcher`](crate::Matcher) or a [`Solver`](crate::Solver). The defaults are those of
/// [`Config`], but that [`maximal`](Self::maximal) is on.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The share of the upper bound that the weight may fall short by, in `[0, 1)`. Only
    /// [`Objective::MaxWeight`] uses it; the others are solved exactly.
    pub epsilon: f64,
    /// What makes one matching better than another.
    pub objective: Objective,
    /// The algorithm.
    pub engine: Engine,
    /// How the entropy engine rounds.
    pub rounding: Rounding,
    /// The same seed and updates give the same output.
    pub seed: u64,
    /// No edge is left with both its ends unmatched, even where epsilon would allow it.
    pub maximal: bool,
    /// Construction and updates only do their bookkeeping, and [`improve`](crate::Matcher::improve) the rest.
    pub deferred: bool,
}

impl Default for Options {
    fn default() -> Self {
        let Config { epsilon, engine, rounding, seed, .. } = Config::new(0, 0, 1);
        Self {
            epsilon,
            objective: Objective::MaxWeight,
            engine,
            rounding,
            seed,
            maximal: true,
            deferred: false,
        }
    }
}

impl Options {
    /// Sets [`epsilon`](Self::epsilon).
    #[must_use]
    pub const fn with_epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// Sets [`objective`](Self::objective).
    #[must_use]
    pub const fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets [`engine`](Self::engine).
    #[must_use]
    pub const fn with_engine(self, engine: Engine) -> Self {
        Self { engine, ..self }
    }

    /// Sets [`rounding`](Self::rounding).
    #[must_use]
    pub const fn with_rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Sets [`seed`](Self::seed).
    #[must_use]
    pub const fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets [`maximal`](Self::maximal).
    #[must_use]
    pub const fn with_maximal(self, maximal: bool) -> Self {
        Self { maximal, ..self }
    }

    /// Sets [`deferred`](Self::deferred).
    #[must_use]
    pub const fn with_deferred(self, deferred: bool) -> Self {
        Self { deferred, ..self }
    }
}
