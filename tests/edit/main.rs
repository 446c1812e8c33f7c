//! Gestures in the picture, through the JSON that the page sends and gets.

mod choices;
mod crossing;
mod declaring;
mod picture;
mod random;
mod trial;
mod typing;
mod uppaal;
mod zl;

use serde_json::{Value, json};
use zonelab::{Options, Playground};

fn view(playground: &mut Playground, view: &str, request: Value) -> Result<Value, String> {
    Ok(serde_json::to_value(playground.answer(json!({ view: request }))?).unwrap()[view].take())
}

#[derive(Debug)]
struct Edited {
    text: String,
    made: Value,
    note: String,
}

#[derive(Debug)]
struct Refused {
    reason: String,
    field: Value,
}

/// Applies the changes as an editor does.
fn request(text: &str, request: Value) -> Result<Edited, Refused> {
    let mut response = view(&mut Playground::new(text), "edit", request).unwrap();
    if let Some(reason) = response["refusal"].as_str() {
        assert!(reason.ends_with(['.', '?']) && !reason.starts_with(char::is_lowercase), "{reason}");
        return Err(Refused { reason: reason.into(), field: response["field"].take() });
    }
    let (mut units, mut end): (Vec<_>, _) = (text.encode_utf16().collect(), usize::MAX);
    for change in response["changes"].as_array().unwrap().iter().rev() {
        let [from, to] = ["from", "to"].map(|key| change[key].as_u64().unwrap() as usize);
        assert!(from <= to && to < end, "{response}");
        units.splice(from..to, change["insert"].as_str().unwrap().encode_utf16());
        end = from;
    }
    let note = response["note"].as_str().unwrap_or_default().to_owned();
    Ok(Edited { text: String::from_utf16(&units).unwrap(), made: response["made"].take(), note })
}

fn attempt(text: &str, gesture: Value) -> Result<Edited, Refused> {
    request(text, json!({ "gesture": gesture }))
}

#[track_caller]
fn after(text: &str, gestures: impl IntoIterator<Item = Value>) -> String {
    let mut text = text.to_owned();
    for gesture in gestures {
        match attempt(&text, gesture.clone()) {
            Ok(edited) => text = edited.text,
            Err(refused) => panic!("{gesture}: {refused:?} in\n{text}"),
        }
    }
    text
}

/// The gesture replaces the one `old` of the text, and changes nothing else.
#[track_caller]
fn assert_edit(text: &str, gesture: Value, old: &str, new: &str) {
    assert_edits(text, gesture, &[(old, new)]);
}

#[track_caller]
fn assert_edits(text: &str, gesture: Value, replacements: &[(&str, &str)]) {
    let mut expected = text.to_owned();
    for (old, new) in replacements {
        assert_eq!(expected.matches(old).count(), 1, "`{old}` in {expected}");
        expected = expected.replace(old, new);
    }
    let edited = after(text, [gesture]);
    assert!(edited == expected, "got\n{edited}\nand not\n{expected}");
}

#[track_caller]
fn assert_refused(text: &str, gesture: Value, reason: &str) -> Value {
    let refused = attempt(text, gesture).unwrap_err();
    assert!(refused.reason.contains(reason), "`{reason}` in {refused:?}");
    refused.field
}

#[track_caller]
fn moved(text: &str, process: &str, locations: Value) -> String {
    let places = json!({ "process": process, "locations": locations });
    request(text, json!({ "gesture": { "move": {} }, "places": places })).unwrap().text
}

fn process(name: &str) -> Value {
    json!({ "process": name })
}

fn location(process: &str, name: &str) -> Value {
    json!({ "process": process, "location": name })
}

fn edge(process: &str, index: usize) -> Value {
    json!({ "process": process, "edge": index })
}

fn set(part: Value, field: &str, value: &str) -> Value {
    json!({ "set": { "part": part, "fields": [[field, value]] } })
}

fn delete(part: Value) -> Value {
    json!({ "delete": { "part": part } })
}

fn add_process() -> Value {
    json!({ "addProcess": {} })
}

fn add_location(process: &str, x: i32, y: i32) -> Value {
    json!({ "addLocation": { "process": process, "at": [x, y] } })
}

fn add_edge(process: &str, source: &str, target: &str) -> Value {
    json!({ "addEdge": { "process": process, "source": source, "target": target } })
}

fn form(text: &str, part: Value) -> Vec<Value> {
    let fields = view(&mut Playground::new(text), "fields", json!({ "part": part })).unwrap();
    fields["fields"].as_array().unwrap().clone()
}

/// One line of a form.
fn field(text: &str, part: Value, name: &str) -> Value {
    form(text, part).into_iter().find(|line| line["field"] == name).unwrap()
}

/// For each check `holds`, `fails`, a bound or the verdict, and the nodes that it took.
fn answers(text: &str) -> Vec<(String, u64)> {
    let mut options = Options::default();
    options.max_nodes = Some(60);
    let report = serde_json::to_value(zonelab::check(text, &options)).unwrap();
    let answer = |result: &Value| match (result["bound"]["value"].as_str(), result["holds"].as_bool()) {
        (Some(bound), _) => bound.to_owned(),
        (None, Some(holds)) => if holds { "holds" } else { "fails" }.to_owned(),
        (None, None) => result["verdict"].to_string(),
    };
    let results = report["results"].as_array().unwrap();
    assert!(!results.is_empty(), "{report} for\n{text}");
    results.iter().map(|result| (answer(result), result["stats"]["visited"].as_u64().unwrap())).collect()
}
