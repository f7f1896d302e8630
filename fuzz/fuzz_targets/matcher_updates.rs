//! Runs operations, invalid ones too, on every engine, against brute force and the certificate checker.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    entromatch_tests::scripted::run(bytes);
});
