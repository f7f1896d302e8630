//! What the engines count.

use crate::base::config::Engine;

/// What a matcher has done since it was built. The counts depend on the seed and the updates alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(all(feature = "defmt", target_os = "none"), derive(defmt::Format))]
#[non_exhaustive]
pub struct Counters {
    /// Units of work in all engines. A unit is about one look at an edge or a vertex.
    pub work: u64,
    /// Searches from a free vertex.
    pub searches: u64,
    /// Odd cycles shrunk to blossoms.
    pub blossoms: u64,
    /// Rebuilds of the entropy-regularised matching that were due by the paper's rule.
    pub rebuilds: u64,
    /// Sweeps of the entropy solver over all vertices.
    pub sweeps: u64,
    /// The engine in charge now: [`Engine::Direct`] or [`Engine::Entropy`].
    pub engine: Engine,
    /// Changes of one edge that came while the direct engine was in charge.
    pub direct_updates: u64,
    /// Changes of one edge that came while the entropy engine was in charge.
    pub entropy_updates: u64,
    /// The entropy engine's other renewals of its bound under updates: pricing passes, and rebuilds not yet due.
    pub escalations: u64,
    /// How often the entropy engine could not reach the guarantee, and left the graph to the direct one.
    pub fallbacks: u64,
}
