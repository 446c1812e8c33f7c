//! Lines of JSON requests and then a model, to the views of the playground.
#![no_main]

use serde_json::Value;
use zonelab::{Options, Playground};

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (mut requests, mut text) = (Vec::new(), input);
    while let Some((line, rest)) = text.split_once('\n').filter(|(line, _)| line.starts_with('{')) {
        requests.extend(serde_json::from_str::<Value>(line));
        text = rest;
    }
    let mut playground = Playground::new(text);
    serde_json::to_vec(&playground.keep(zonelab_fuzz::search(text, Options::default()))).expect("an outcome is JSON");
    for request in requests {
        match playground.answer(request) {
            Ok(response) => drop(serde_json::to_vec(&response).expect("a response is JSON")),
            Err(message) => assert!(!message.starts_with("internal error"), "{message}"),
        }
    }
});
