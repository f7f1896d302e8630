//! Any bytes, read as a graph and as a stream, give a refusal or a graph that keeps the readers' rule.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((&choice, bytes)) = data.split_last() {
        entromatch_std::cli::check_readers(bytes, choice);
    }
});
