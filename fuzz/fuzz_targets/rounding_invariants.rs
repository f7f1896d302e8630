//! Changes a feasible fractional matching, and checks every promise of the rounding after each update.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    entromatch_tests::rounding::run(bytes);
});
