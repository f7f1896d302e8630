//! What the engines count.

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
    /// Rebuilds of the entropy-regularised matching.
    pub rebuilds: u64,
    /// Sweeps of the entropy solver over all vertices.
    pub sweeps: u64,
}
