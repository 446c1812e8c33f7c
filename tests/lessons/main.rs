//! The lessons of `lessons/`, and their marking.

mod buttons;
mod format;
mod marking;
mod prose;
mod reasons;

use std::collections::BTreeMap;

use serde_json::{Value, json};
use zonelab::{Options, Playground, Report};

fn view(text: &str, name: &str, parameters: Value) -> Result<Value, String> {
    Ok(serde_json::to_value(Playground::new(text).answer(json!({ name: parameters }))?).unwrap()[name].take())
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn check(model: &str) -> Report {
    let mut options = Options::default();
    options.max_nodes = Some(1000);
    zonelab::check(model, &options)
}

struct Lesson {
    file: String,
    parts: Vec<Value>,
    exercise: Value,
}

impl Lesson {
    fn new(file: String) -> Result<Lesson, String> {
        let lesson = view("", "lesson", json!({ "file": file }))?;
        Ok(Lesson { file, parts: list(&lesson["parts"]).to_vec(), exercise: lesson["exercise"].clone() })
    }

    fn mark(&self, answer: &str) -> Value {
        view("", "mark", json!({ "file": self.file, "answer": answer })).unwrap()
    }
}

/// By the name that links use.
fn lessons() -> BTreeMap<String, Lesson> {
    let mut lessons = BTreeMap::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/lessons")).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(stem) = file.strip_suffix(".md") else { continue };
        let lesson = Lesson::new(read(&format!("lessons/{file}"))).unwrap_or_else(|error| panic!("{file}: {error}"));
        let name = stem.trim_start_matches(|sign: char| sign.is_ascii_digit() || ".-".contains(sign));
        assert!(lessons.insert(name.into(), lesson).is_none(), "two lessons are called {name}");
    }
    lessons
}

fn lesson(name: &str) -> Lesson {
    lessons().remove(name).unwrap()
}
