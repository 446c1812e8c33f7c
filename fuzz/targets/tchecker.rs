//! Bytes, through decoding, to the reader of TChecker's format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = zonelab::decode(bytes) else { return };
    // The first declaration chooses the reader.
    let header = if text.contains("system:") { "" } else { "system:s\n" };
    zonelab_fuzz::read(&format!("{header}{text}"));
});
