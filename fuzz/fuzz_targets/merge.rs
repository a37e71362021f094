#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| omtsf_fuzz::merge::check(bytes));
