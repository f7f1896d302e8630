//! What the tests, benchmarks and fuzz targets share.

pub mod adversaries;
pub mod brute;
pub mod families;
pub mod graphs;
pub mod model;
pub mod polytope;
pub mod random;
pub mod rebuilds;
pub mod rounding;
pub mod scripted;
pub mod tape;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct LibraryPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/std.md")]
struct StdPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/fractional.md")]
struct FractionalPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rounding.md")]
struct RoundingPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/concave.md")]
struct ConcavePage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/framework.md")]
struct FrameworkPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rebuilds.md")]
struct RebuildsPage;

#[cfg(doctest)]
#[doc = include_str!("../../docs/entropy.md")]
struct EntropyPage;

/// This compiles only while the matchers can be shared between threads.
const _: fn() = || {
    fn shared<T: Send + Sync + std::panic::RefUnwindSafe>() {}
    shared::<entromatch::Matcher>();
    shared::<entromatch::fractional::FractionalMatcher>();
};
