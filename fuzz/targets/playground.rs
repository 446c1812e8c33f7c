//! Lines of JSON requests and then a model, to the views of the playground. An edit is applied before the next.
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
    let mut text = text.to_owned();
    for request in requests {
        match playground.answer(request) {
            Ok(response) => {
                let response = serde_json::to_value(&response).expect("a response is JSON");
                if let Some(changes) = response["edit"]["changes"].as_array() {
                    text = zonelab_fuzz::edit(&text, changes);
                    playground = Playground::new(&text);
                }
            }
            Err(message) => assert!(!message.starts_with("internal error"), "{message}"),
        }
    }
});
