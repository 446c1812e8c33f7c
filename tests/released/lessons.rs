//! Frozen lesson files, one for each kind of exercise. The files are promised; the views that read them are not.

use serde_json::{Value, json};
use zonelab::Playground;

fn view(name: &str, request: Value) -> Value {
    serde_json::to_value(Playground::new("").answer(json!({ name: request })).unwrap()).unwrap()[name].take()
}

/// The solution must pass, and the wrong answer must fail with this hint.
#[track_caller]
fn assert_marks(file: &str, title: &str, hint: &str) {
    let lesson = view("lesson", json!({ "file": file }));
    assert_eq!(lesson["title"], title);
    let mark = |answer: &Value| view("mark", json!({ "file": file, "answer": answer }));
    assert_eq!(mark(&lesson["exercise"]["solution"])["passed"], true);
    let wrong = mark(&lesson["exercise"]["wrong"][0]);
    assert_eq!((&wrong["passed"], wrong["hint"].as_str().map(str::trim)), (&json!(false), Some(hint)));
}

#[test]
fn a_process_to_mend() {
    assert_marks(include_str!("lessons/mend.md"), "A kettle", "What forces a step?");
}

#[test]
fn a_check_to_write() {
    assert_marks(include_str!("lessons/check.md"), "A bell", "Exactly 5 is in time, and 6 is not.");
}

#[test]
fn a_matrix_to_fill_in() {
    assert_marks(include_str!("lessons/dbm.md"), "A zone", "The invariant bounds `x`.");
}
