//! Runs operations, invalid ones too, on every engine, against brute force and the certificate checker.

#![no_main]

use entromatch_tests::scripted;
use entromatch_tests::tape::Tape;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    scripted::run(&Tape::padded_bytes(bytes, 128));
});
