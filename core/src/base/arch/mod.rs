//! Code for particular processors. With the arena, it holds all of the core's unsafe code.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub(crate) mod cpu;
pub(crate) mod lanes;
pub(crate) mod prefetch;
pub(crate) mod sift;
pub(crate) mod words;
