//! Code for particular processors. With the arena, it holds all of the core's unsafe code.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub(crate) mod cpu;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
mod fours;
#[cfg(feature = "entropy")]
pub(crate) mod lack;
pub(crate) mod lanes;
pub(crate) mod prefetch;
pub(crate) mod sift;
pub(crate) mod soonest;
pub(crate) mod words;

/// The vector instructions that the graph and the blossom search may use, beside those that the target always has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Vectors(
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))] Option<cpu::Avx2>,
);

impl Vectors {
    /// Under a hypervisor this takes microseconds.
    pub(crate) fn detect() -> Self {
        Self(
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
            cpu::Avx2::detect(),
        )
    }
}
