#![no_main]

#[path = "../calls/loader.rs"]
mod loader;
#[path = "../saved/mod.rs"]
mod saved;

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    loader::run(&loader::damaged(script));
});
