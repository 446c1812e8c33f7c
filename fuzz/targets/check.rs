//! A line of JSON options and then a model, to a short search with its witnesses.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| {
    let with_options = input.split_once('\n').and_then(|(json, text)| Some((serde_json::from_str(json).ok()?, text)));
    let (options, text) = with_options.unwrap_or((zonelab::Options::default(), input));
    zonelab_fuzz::search(text, options);
});
