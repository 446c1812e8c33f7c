//! UPPAAL text to a short search, and to XML and back.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    zonelab_fuzz::export(text);
});
