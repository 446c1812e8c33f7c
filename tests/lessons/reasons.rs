//! Wrong answers such as students give, each with the reason and the hint that `reasons.txt` expects.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::{Lesson, lesson, lessons, read, text};

/// All that the student reads but the hint.
fn reason(mark: &Value) -> String {
    let example = &mark["counterexample"];
    let parts = [&mark["message"], &example["story"], &example["word"], &example["rejection"]];
    parts.iter().filter_map(|part| part.as_str()).collect::<Vec<_>>().join(" ")
}

/// For a model, `old => new` with `;` between edits, which may start from the `solution`. For a DBM, `/` ends a row.
fn answer(lesson: &Lesson, written: &str) -> String {
    match text(&lesson.exercise["kind"]) {
        "check" => written.into(),
        "dbm" => written.replace('/', "\n"),
        _ => written.split("; ").fold(text(&lesson.exercise["model"]).into(), |model: String, edit| match edit {
            "unchanged" => model,
            "solution" => text(&lesson.exercise["solution"]).into(),
            _ => {
                let (old, new) = edit.split_once(" =>").unwrap();
                assert!(model.contains(old), "{edit}");
                model.replacen(old, new.trim(), 1)
            }
        }),
    }
}

#[test]
fn each_wrong_answer_gets_its_own_reason_and_a_hint_that_fits() {
    let (file, lessons) = (read("tests/lessons/reasons.txt"), lessons());
    let (mut faults, mut tried) = (Vec::new(), BTreeMap::new());
    for case in file.split("\n\n").filter(|case| !case.starts_with('#')) {
        let (name, written) = case.lines().next().unwrap().split_once(": ").unwrap();
        let mark = lessons[name].mark(&answer(&lessons[name], written));
        let (reason, hint) = (reason(&mark), text(&mark["hint"]).replace('\n', " "));
        let is_met = |line: &str| match line.trim().split_once(' ').unwrap() {
            ("says", words) => reason.contains(words),
            ("omits", words) => !reason.contains(words),
            ("hints", "nothing") => hint.is_empty(),
            ("hints", words) => hint.contains(words),
            _ => panic!("{line}"),
        };
        let seen = format!("{name}: {written}\n  says {reason}\n  hints {hint}");
        println!("{seen}");
        if mark["passed"] == true || !case.lines().skip(1).all(is_met) {
            faults.push(seen);
        }
        *tried.entry(name).or_insert(0) += 1;
    }
    assert!(faults.is_empty(), "these get something else:\n{}", faults.join("\n"));
    assert!(tried.values().all(|&count| count >= 3), "{tried:?}");
}

#[test]
fn the_counterexample_stays_in_the_students_text_if_that_shows_it() {
    let lesson = lesson("clocks");
    let start = text(&lesson.exercise["model"]);
    let drawn = format!("{start}check reach Stairs.lit\n/* coordinates\nprocess Stairs\n  off 0,0\n*/\n");
    let mark = lesson.mark(&drawn);
    assert_eq!(mark["counterexample"]["model"], drawn);
    assert!(!text(&mark["message"]).contains("count"), "{mark}");
    assert_eq!(lesson.mark(&start.replace("Watch.t < 5", "false"))["counterexample"]["model"], start);
}
