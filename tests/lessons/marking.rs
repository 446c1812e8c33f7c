//! Right answers pass, and wrong ones fail for the right reason.

use serde_json::{Value, json};

use crate::{Lesson, check, lesson, lessons, list, text};

#[track_caller]
fn assert_fails(lesson: &Lesson, answer: &str, because: &str) -> Value {
    let mark = lesson.mark(answer);
    assert_eq!(mark["passed"], false, "{answer}");
    assert!(text(&mark["message"]).contains(because), "{mark}");
    mark
}

#[track_caller]
fn assert_passes(lesson: &Lesson, answer: &str) {
    let mark = lesson.mark(answer);
    assert_eq!((&mark["passed"], text(&mark["hint"])), (&json!(true), ""), "{answer}\n{mark}");
}

pub fn assert_marks_its_samples(name: &str, lesson: &Lesson) {
    let exercise = &lesson.exercise;
    assert_passes(lesson, text(&exercise["solution"]));
    assert_fails(lesson, if exercise["kind"] == "mend" { text(&exercise["model"]) } else { "" }, "");
    assert!(!list(&exercise["wrong"]).is_empty(), "{name} needs a `wrong` block");
    for wrong in list(&exercise["wrong"]) {
        let mark = assert_fails(lesson, text(wrong), "");
        let Some(example) = mark.get("counterexample") else {
            assert!(mark.get("cell").is_some() || text(&mark["message"]).contains("search ends"), "{name}: {mark}");
            continue;
        };
        // The page finds the same run when it opens the counterexample.
        let report = check(text(&example["model"]));
        let answer = report.results.iter().find(|answer| answer.query == text(&example["check"])).unwrap();
        assert!(example["witness"] == false || answer.witness.is_some(), "{name}: {mark}");
    }
}

#[test]
fn each_solution_passes_and_each_start_and_wrong_answer_fails() {
    lessons().iter().for_each(|(name, lesson)| assert_marks_its_samples(name, lesson));
}

fn mending() -> impl Iterator<Item = Lesson> {
    lessons().into_values().filter(|lesson| lesson.exercise["kind"] == "mend")
}

#[test]
fn changing_the_checks_or_the_end_of_runs_mends_nothing() {
    for lesson in mending() {
        let start = text(&lesson.exercise["model"]);
        let network = start.split("\ncheck ").next().unwrap();
        let names = check(start).results.into_iter().map(|answer| format!("\ncheck \"{}\" always true", answer.query));
        let trivial = network.to_owned() + &names.collect::<String>();
        assert_fails(&lesson, &format!("{start}\nfinally false"), "your changes outside it do not count");
        // One exercise fails by its class, and by none of its checks.
        let by_check = lesson.mark(start).get("counterexample").is_some();
        assert_fails(&lesson, network, if by_check { "You removed the check" } else { "search ends" });
        assert_fails(&lesson, &trivial, if by_check { "You changed the check" } else { "search ends" });
    }
}

#[test]
fn deleting_any_edge_of_a_solution_fails() {
    for name in ["clocks", "networks", "timers", "long-run", "decidability"] {
        let lesson = lesson(name);
        let solution = text(&lesson.exercise["solution"]).replace("\n    do", " do").replace("\n    when", " when");
        let process = solution.split('}').next().unwrap();
        for edge in process.lines().filter(|line| line.contains("->")) {
            assert_fails(&lesson, &solution.replacen(edge, "", 1), "fails");
        }
    }
}

#[test]
fn only_the_named_process_counts() {
    let lesson = lesson("networks");
    let start = text(&lesson.exercise["model"]);
    assert_fails(
        &lesson,
        &start.replace("x >= 6", "x >= 9").replace("idle on close", "idle on close when z >= 1"),
        "the gate is down",
    );
    let solution = text(&lesson.exercise["solution"]);
    assert_fails(&lesson, &solution.replace("clock z", "clock z finally z < 1"), "may not use `finally`");
    assert_fails(&lesson, &solution.replace("reset z", "reset z, Train.x"), "may not use `.`");
    assert_fails(&lesson, &format!("const K = 2\n{}", solution.replace("z < 2", "z < K")), "own declarations");
    assert_fails(&lesson, &solution.replace("Signal", "Bell"), "no process `Signal`");
    assert_fails(&lesson, &solution.replace("clock z", "clock w"), "error on line 7");
    assert_passes(&lesson, &solution.replace("z < 2", "z <= 1").replace("clock z", "# }\n clock z"));
}

#[test]
fn a_constant_that_a_check_uses_can_be_neither_changed_nor_shadowed() {
    let file = lesson("clocks").file.replace("event press, dark", "const K = 5 event press, dark");
    let lesson = Lesson::new(file.replace("Watch.t < 5", "Watch.t < K")).unwrap();
    let start = text(&lesson.exercise["model"]).replace("location lit", "location lit invariant x <= 5");
    for answer in [start.replace("K = 5", "K = 0"), start.replace("clock x", "const K = 0 clock x")] {
        assert_fails(&lesson, &answer, "“never dark too early” fails");
    }
}

#[test]
fn a_huge_or_faulty_answer_is_refused() {
    let lesson = lesson("clocks");
    let solution = text(&lesson.exercise["solution"]);
    let counting =
        |range: &str| solution.replace("clock x", &format!("clock x int n in {range} off -> off do n := n + 1"));
    assert_fails(&lesson, &counting("0..1000000000"), "too large to mark");
    assert_fails(&lesson, &counting("0..1"), "has no answer");
    for lesson in lessons().values() {
        for answer in ["}{", "\0", "system:s", "process Stairs {", "é|∞|\n", "check \"", "/*"] {
            assert_fails(lesson, answer, "");
        }
    }
}

#[test]
fn a_check_is_judged_by_its_meaning() {
    let lesson = lesson("event-clocks");
    for answer in ["never on dose: until(dose) < 4", "check \"gap\" always on dose: since(dose) ≥ 4 # done"] {
        assert_passes(&lesson, answer);
    }
    assert_fails(&lesson, "always true", "holds on a variant in which the lock opens after 3");
    assert_fails(&lesson, "always on dose: since(dose) > 4", "fails on the exercise's own model");
    assert_fails(&lesson, "always true check always false", "exactly one");
    assert_fails(&lesson, "always false finally false", "fails on the exercise's own model");
    assert_fails(&lesson, "always on dos: true", "`dose`");
    assert_fails(&lesson, "always on ask: until(dose) < inf", "fails on the exercise's own model");

    let example = &assert_fails(&lesson, "always on dose: since(dose) > 3", "just after 3")["counterexample"];
    assert!(text(&example["model"]).contains("x > 3") && !text(&example["model"]).contains(">= 4"));
    assert!(text(&example["story"]).contains("7/2"), "{example}");
}

#[test]
fn a_wrong_cell_comes_with_a_valuation_or_a_reason() {
    let (zones, pruning) = (lesson("zones"), lesson("pruning"));
    assert_passes(&zones, "|7|≤5\n(≤, −2)||-2\n0|<= 4|");
    for (lesson, answer, cell, because) in [
        (&zones, "|7|4\n-2||-2\n0|4|", [0, 2], "`y − 0 ≤ 4`. That is too tight: the zone contains `x = 7, y = 5`"),
        (&zones, "|7|5\n-2||-2\n0|5|", [2, 1], "`x − y ≤ 5`. That is too loose: your matrix lets in `x = 5, y = 0`"),
        (&zones, "|7|inf\n-2||-2\n0|4|", [0, 2], "`y − 0 ≤ ∞`. That is true, but not the tightest"),
        (&zones, "|7|5\n2||-2\n0|4|", [1, 0], "`0 − x ≤ 2`. That is true, but not the tightest"),
        (&zones, "|7|5\n-2||\n0|4|", [1, 2], "The cell for `y − x` is empty"),
        (&zones, "|99999999999|5\n-2||-2\n0|4|", [0, 1], "needs a bound"),
        (&zones, "|-inf|5\n-2||-2\n0|4|", [0, 1], "too tight"),
        (&pruning, "|2|6\n0||4\n-2|-2|", [2, 0], "lets in `x = 0, y = 2`"),
        (&pruning, "|2|6\n0||4\n-3|<-2|", [2, 0], "the zone contains `x = 0, y = 5/2`"),
    ] {
        assert_eq!(assert_fails(lesson, answer, because)["cell"], json!(cell));
    }
}
