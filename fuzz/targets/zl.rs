//! Bytes, through decoding, to the reader of `.zl`.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = zonelab::decode(bytes) {
        zonelab_fuzz::read(&text);
    }
});
