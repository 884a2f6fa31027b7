#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| oxtpack::fuzz::configuration::run(data));
