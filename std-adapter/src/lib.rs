//! [entromatch] for programs that have `std`: an owning [`Matcher`] that grows as needed, takes any hashable
//! vertex key and `f64` weights, and is `Send`. A [`Solver`] does the same for a numbered graph that does not
//! change. The `entromatch` command line is built on the same code.
//!
//! ```
//! use entromatch_std::{Matcher, Options};
//!
//! let mut matcher = Matcher::new(Options::default().with_epsilon(0.01))?;
//! matcher.insert("ann", "bob", 2.5)?;
//! matcher.insert("bob", "cy", 4.0)?;
//! matcher.insert("cy", "dee", 2.25)?;
//! assert_eq!(matcher.weight(), 4.75);
//!
//! matcher.delete("ann", "bob")?;
//! assert_eq!(matcher.mate("bob"), Some(&"cy"));
//! assert!(matcher.weight() >= 0.99 * matcher.upper_bound());
//! # Ok::<(), entromatch_std::Error>(())
//! ```
//!
//! | feature | adds |
//! |---|---|
//! | `cli` (default) | the binary; a library that does not need it sets `default-features = false` |
//! | `petgraph` | `Matcher::from_petgraph` |

mod certificate;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod feed;
#[cfg(feature = "petgraph")]
mod from_petgraph;
mod keyed;
mod keys;
mod options;
mod owned;
mod pages;
#[cfg(all(test, feature = "cli"))]
#[allow(dead_code)]
#[path = "../tests/cli/random.rs"]
mod random;
#[cfg(feature = "cli")]
mod read;
mod scale;
mod scaled;
mod solver;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub use certificate::{Certificate, KeyedCertificate, Verdict};
pub use entromatch::objective::Objective;
pub use entromatch::quantise::{Grid, Step};
pub use entromatch::{ChangeKind, Engine, Rounding};
pub use error::Error;
pub use feed::Change;
pub use keyed::Matcher;
pub use options::Options;
pub use scale::{MAX_WEIGHT, RealEdge};
pub use scaled::Progress;
pub use solver::Solver;
