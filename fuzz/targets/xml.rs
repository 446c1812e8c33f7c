//! Bytes, through decoding, to the reader of UPPAAL's XML and back. After a form feed comes a `.q` file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = zonelab::decode(bytes) {
        zonelab_fuzz::open(&text);
    }
});
