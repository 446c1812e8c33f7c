//! What the lessons claim apart from their buttons.

use zonelab::{Options, Pruning, Verdict};

use crate::{check, lesson, text};

fn model(name: &str, part: usize) -> String {
    text(&lesson(name).parts[part]["model"]).into()
}

fn verdicts(model: &str) -> Vec<bool> {
    check(model).results.iter().map(|answer| answer.holds.flatten().unwrap()).collect()
}

fn is_safe(model: &str) -> bool {
    !check(model).diagnostics.iter().any(|warning| warning.message.contains("safe class"))
}

#[test]
fn the_checks_have_the_verdicts_that_the_prose_gives() {
    for (name, part, expected) in [
        ("clocks", 0, &[true, true, false, true][..]),
        ("networks", 0, &[true]),
        ("networks", 1, &[false]),
        ("zones", 0, &[true]),
        ("pruning", 0, &[true]),
        ("pruning", 1, &[true]),
        ("timers", 0, &[true, true, true]),
        ("event-clocks", 0, &[true, true]),
        ("specifications", 0, &[true, false]),
        ("specifications", 1, &[true, false, false]),
        ("long-run", 0, &[true, false]),
        ("long-run", 1, &[false]),
        ("long-run", 2, &[true, false]),
        ("decidability", 0, &[true]),
    ] {
        assert_eq!(verdicts(&model(name, part)), expected, "{name}");
    }
}

#[test]
fn the_lamp_is_stuck_without_its_last_edge() {
    assert!(!verdicts(&model("clocks", 0).replace("bright -> off when x == 10", ""))[3]);
}

/// The words of a model that are neither its own names nor numbers.
fn keywords(model: &str) -> Vec<String> {
    let manual = crate::read("docs/language.md");
    let grammar = manual.split("```\nfile ").nth(1).unwrap();
    let code = model.lines().flat_map(|line| line.split('#').next().unwrap().split('"').step_by(2));
    let words = code.flat_map(|code| code.split(|sign: char| !sign.is_alphanumeric() && sign != '_'));
    words.filter(|word| !word.is_empty() && grammar.contains(&format!("\"{word}\""))).map(String::from).collect()
}

#[test]
fn an_exercise_uses_only_keywords_that_the_course_has_shown() {
    let mut shown = Vec::new();
    for name in ["clocks", "networks", "zones", "pruning", "timers", "event-clocks", "specifications", "long-run"] {
        let lesson = lesson(name);
        for part in &lesson.parts {
            shown.extend(keywords(text(&part["model"])));
            shown.extend(text(&part["prose"]).split('`').skip(1).step_by(2).flat_map(keywords));
        }
        let used =
            [&lesson.exercise["model"], &lesson.exercise["solution"]].map(|model| keywords(text(model))).concat();
        assert_eq!(used.iter().find(|word| !shown.contains(word)), None, "{name}");
    }
}

#[test]
fn one_sign_mends_fischers_protocol() {
    assert_eq!(verdicts(&model("networks", 1).replace("x >= 2", "x > 2")), [true]);
}

#[test]
fn each_tap_needs_the_pruning_that_the_prose_says() {
    let nodes = |part, pruning| {
        let mut options = Options::default();
        (options.pruning, options.max_nodes) = (pruning, Some(200));
        let answer = zonelab::check(&model("pruning", part), &options).results.remove(0);
        (answer.verdict == Verdict::Unreachable).then_some(answer.stats.visited)
    };
    assert_eq!([nodes(0, Pruning::None), nodes(0, Pruning::Inclusion)], [None, Some(2)]);
    assert_eq!([nodes(1, Pruning::Inclusion), nodes(1, Pruning::Simulation)], [None, Some(2)]);
}

#[test]
fn a_timer_that_nothing_stops_is_a_timelock() {
    let toaster = model("timers", 0);
    assert!(!verdicts(&toaster.replace("do stop t", ""))[2]);
}

#[test]
fn no_run_ends_on_an_open_promise() {
    assert!(!verdicts(&(model("event-clocks", 0) + "check reach Shop.promised"))[2]);
}

#[test]
fn the_waiter_need_not_serve_at_all_if_he_is_infinitely_quick() {
    let waiter = model("long-run", 2).replace("asked -> free on serve when x >= 1", "") + "check never timelock";
    assert_eq!(verdicts(&waiter), [true, false, true]);
}

#[test]
fn the_bound_that_the_student_is_to_try_has_a_value() {
    let report = check(&(model("specifications", 2) + "check min time when Server.writing"));
    assert_eq!(report.results[3].bound.as_ref().unwrap().value, "2");
}

#[test]
fn the_counter_is_outside_the_safe_class_and_its_search_does_not_end() {
    let counter = model("decidability", 0);
    assert!(!is_safe(&counter));
    assert_eq!(check(&(counter + "check never -1 < y < 0")).results[1].verdict, Verdict::Unknown);

    let exercise = lesson("decidability").exercise;
    assert!(!is_safe(text(&exercise["model"])) && is_safe(text(&exercise["solution"])));
    assert!(!verdicts(text(&exercise["model"])).contains(&false));
}
