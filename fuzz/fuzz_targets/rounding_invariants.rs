//! Changes a feasible fractional matching, and checks every promise of the rounding after each update.

#![no_main]

use entromatch_tests::rounding;
use entromatch_tests::tape::Tape;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    rounding::run(&Tape::padded_bytes(bytes, 128));
});
