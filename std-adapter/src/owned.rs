//! A matcher of the core together with the arena that it lives in.

use entromatch::fractional::FractionalMatcher;
use entromatch::{BuildError, Bump, Config, Edge, Matcher, UpdateError, VertexId, sealed_arena};

/// Either of the core's matchers.
#[allow(clippy::large_enum_variant, reason = "there is one, and it is on the heap")]
pub(crate) enum Core<'a> {
    Integral(Matcher<'a>),
    Fractional(FractionalMatcher<'a>),
}

/// Evaluates `$call` with `$matcher` bound to whichever kind `$core` is.
macro_rules! either {
    ($core:expr, $matcher:ident => $call:expr) => {
        match $core {
            Core::Integral($matcher) => $call,
            Core::Fractional($matcher) => $call,
        }
    };
}

impl<'a> Core<'a> {
    /// The graph, the bound and its proof, which both kinds have.
    pub(crate) fn matcher(&self) -> &Matcher<'a> {
        match self {
            Self::Integral(matcher) => matcher,
            Self::Fractional(fractional) => fractional.matcher(),
        }
    }

    pub(crate) fn insert(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        either!(self, matcher => matcher.insert(u, v, weight))
    }

    pub(crate) fn delete(&mut self, u: VertexId, v: VertexId) -> Result<(), UpdateError> {
        either!(self, matcher => matcher.delete(u, v))
    }

    pub(crate) fn set_weight(&mut self, u: VertexId, v: VertexId, weight: u64) -> Result<(), UpdateError> {
        either!(self, matcher => matcher.set_weight(u, v, weight))
    }

    pub(crate) fn remove_vertex(&mut self, v: VertexId) -> Result<(), UpdateError> {
        either!(self, matcher => matcher.remove_vertex(v))
    }

    /// Works toward the guarantee within `budget`, and if that then holds, leaves the matcher `deferred` or
    /// not. Returns whether it holds. A fractional matcher is never behind.
    pub(crate) fn solve(&mut self, budget: u64, deferred: bool) -> bool {
        let Self::Integral(matcher) = self else { return true };
        let guaranteed = budget == u64::MAX || matcher.improve(budget).guaranteed;
        if guaranteed {
            matcher.set_deferred(false);
            matcher.set_deferred(deferred);
        }
        guaranteed
    }

    /// Puts off the search until the next [`Self::solve`], which then aims for `epsilon`.
    pub(crate) fn defer(&mut self, epsilon: f64) -> Result<(), BuildError> {
        let Self::Integral(matcher) = self else { return Ok(()) };
        matcher.set_deferred(true);
        matcher.set_epsilon(epsilon)
    }
}

self_cell::self_cell!(
    pub(crate) struct Owned {
        owner: Bump,
        #[not_covariant]
        dependent: Core,
    }
);

impl Owned {
    pub(crate) fn build(config: &Config, edges: &[Edge], fractional: bool) -> Result<Self, BuildError> {
        let bytes =
            if fractional { FractionalMatcher::arena_bytes(config)? } else { config.arena_bytes()? };
        let mut arena = sealed_arena(bytes).map_err(BuildError::Arena)?;
        // bumpalo hands out memory downwards, so the free room ends where the used part starts.
        let end = arena.iter_allocated_chunks().next().map_or(0, |used| used.as_ptr().addr());
        crate::pages::advise(end.saturating_sub(arena.chunk_capacity())..end);
        Self::try_new(arena, |arena| {
            if fractional {
                FractionalMatcher::new(arena, config, edges).map(Core::Fractional)
            } else {
                Matcher::new(arena, config, edges).map(Core::Integral)
            }
        })
    }

    #[inline]
    pub(crate) fn read<T>(&self, look: impl FnOnce(&Matcher<'_>) -> T) -> T {
        self.with_dependent(|_, core| look(core.matcher()))
    }

    #[inline]
    pub(crate) fn write<T>(&mut self, change: impl FnOnce(&mut Core<'_>) -> T) -> T {
        self.with_dependent_mut(|_, core| change(core))
    }
}
