//! The C library. `include/entromatch.h` is its reference, and states what callers must uphold.
//!
//! A pointer to one value arrives as an `Option` of a reference, so that null has to be handled. On targets
//! without an operating system the crate is `no_std`, and the program supplies memory (see `bare_metal`).

#![cfg_attr(target_os = "none", no_std)]
#![allow(unsafe_code)]

#[cfg(target_os = "none")]
mod bare_metal;
mod certificate;
mod config;
mod entropy;
mod fractional;
mod handle;
mod huge_pages;
mod matcher;
mod pointers;
mod rounder;
mod status;
#[cfg(test)]
mod tests;

use core::ffi::c_char;

/// The library's version, as a static string.
#[unsafe(no_mangle)]
pub extern "C" fn em_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
