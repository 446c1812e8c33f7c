//! The format of a lesson file.

use crate::{Lesson, lessons, read, text};

/// The whole lesson that the manual prints.
fn example() -> String {
    read("docs/lessons.md").split("````").nth(1).unwrap().trim_start_matches("markdown\n").into()
}

#[test]
fn the_manuals_example_works_however_it_is_saved() {
    for file in [example(), format!("\u{feff}{}", example().replace('\n', "\r\n"))] {
        crate::marking::assert_marks_its_samples("the example", &Lesson::new(file).unwrap());
    }
}

#[test]
fn the_models_of_the_lessons_are_valid() {
    for (name, lesson) in lessons() {
        for part in lesson.parts.iter().chain([&lesson.exercise]) {
            let report = crate::check(text(&part["model"]));
            assert!(
                report.diagnostics.iter().all(|one| one.severity != zonelab::Severity::Error),
                "{name}: {report:?}"
            );
        }
    }
}

#[test]
fn a_faulty_file_is_told_where_and_why() {
    let start = "# T\n```zl\nclock x\n```\n```check\nclock x, y\n```\n";
    for (file, complaint) in [
        (String::new(), "line 1: a lesson starts with `# `"),
        ("# T\n\n```zl\nclock x\n".into(), "line 3: this block is never closed"),
        ("# T\n```hint\nh\n```".into(), "line 2: no `hint` block may stand here"),
        (start.into(), "with a `hint` and a `solution`"),
        (format!("{start}```zl\n```"), "line 8: the exercise must be the last model"),
        (format!("{start}```variant v\n- clock z\n```"), "line 8: `clock z` must occur exactly once"),
        (format!("{start}```variant v\n- c\n```"), "line 8: `c` must occur exactly once"),
        (format!("{start}```variant v\n+ clock z\n```"), "line 8: an edit is a line `- old text`"),
        (crate::lesson("zones").file.replace("```dbm a", "```dbm a a"), "cannot take `a` there"),
    ] {
        let error = Lesson::new(file).err().unwrap();
        assert!(error.contains(complaint), "{error}");
    }
}

#[test]
fn checks_may_not_read_what_the_student_can_redefine() {
    let file = crate::lesson("clocks").file.replace("never deadlock", "never Stairs.x > 9");
    let error = crate::view("", "mark", serde_json::json!({ "file": file, "answer": "" })).unwrap_err();
    assert!(error.contains("that nothing else in it names"), "{error}");
}
