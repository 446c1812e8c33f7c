//! An error of the model is reported exactly when a run gets there, whatever else the model has.

use zonelab::{Options, Severity, check};

/// The message of the error that the search meets, or else whether the one check holds.
fn outcome(text: &str) -> Result<bool, String> {
    let report = check(text, &Options::default());
    assert_eq!(report.results.len(), 1, "{:#?}", report.diagnostics);
    match report.diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        Some(error) => Err(error.message.clone()),
        None => Ok(report.results[0].holds.flatten().unwrap()),
    }
}

#[track_caller]
fn assert_fault(text: &str, words: &str) {
    let outcome = outcome(text);
    assert!(outcome.as_ref().is_err_and(|message| message.starts_with(words)), "{outcome:?} for {text}");
}

#[test]
fn a_value_past_the_limit_is_a_fault_wherever_it_is_evaluated() {
    let model = |invariant: &str, guard: &str| {
        format!(
            "clock x  int n in 0..1000000000000000 = 1000000000000000  int m in 0..1
             process P {{ initial location a invariant {invariant}  location b  a -> b when {guard} }}
             check reach P.b"
        )
    };
    for term in ["n + n", "n + 1", "-n - n", "n * 2", "n / 2 + n / 2 + 1"] {
        let overflows = |invariant: &str, guard: &str| assert_fault(&model(invariant, guard), "this value passes");
        overflows(&format!("x > 3 or {term} > 0"), "true");
        assert_eq!(outcome(&model(&format!("x <= 3 or {term} > 0"), "x > 5")), Ok(false));
        overflows("true", &format!("{term} > 0 and m == 1"));
        overflows("true", &format!("x <= {term} and m == 1"));
        assert_eq!(outcome(&model("true", &format!("m == 1 and {term} > 0"))), Ok(false));
        assert_eq!(outcome(&model("x <= 3", &format!("x <= 3 or {term} > 0"))), Ok(true));
    }
}

#[test]
fn a_committed_partner_does_not_hide_the_fault_of_an_index() {
    for (declaration, committed_port, indexed_port) in [
        ("channel c[0..1]", "c[0]!", "c[n]?"),
        ("channel c[0..1]", "c[1]?", "c[n]!"),
        ("event c[0..1]", "c[1]", "c[n]"),
        ("channel c[0..1][0..1]", "c[1][0]!", "c[1][n]?"),
        ("channel c[0..1][0..1]", "c[1][0]!", "c[n][m]?"),
    ] {
        let model = |n: u8, guard: &str| {
            format!(
                "{declaration}  int n in 0..2 = {n}, m in 0..1
                 process S {{ initial committed location a; location b; a -> b on {committed_port} }}
                 process R {{ initial location a; location b; a -> b on {indexed_port} when {guard} }}
                 check never R.b"
            )
        };
        assert_fault(&model(2, "true"), "the index 2 is outside");
        assert_eq!(outcome(&model(2, "n < 2")), Ok(true));
        assert!(outcome(&model(1, "true")).is_ok());
    }
}

#[test]
fn an_index_is_not_evaluated_while_a_process_that_is_no_partner_is_committed() {
    for other_port in ["", "on other", "on c[0][1]!", "on c[1][0]?"] {
        let model = format!(
            "channel c[0..1][0..1]  event other  int n in 0..2 = 2
             process Setup {{ initial committed location a; location b; a -> b do n := 0; a -> a {other_port} }}
             process S {{ initial location a; a -> a on c[1][0]! }}
             process R {{ initial location a; location b; a -> b on c[1][n]? }}
             check reach R.b"
        );
        assert_eq!(outcome(&model), Ok(true), "{model}");
    }
}

#[test]
fn a_check_meets_its_fault_only_on_a_step_that_happens() {
    for check in [
        "never on e: 1 / n == 1",
        "always on e: a[n - 1] == 0",
        "never on e: x > 1 / n",
        "never automaton { initial location s; accepting location t; s -> t on e when 1 / n == 1 }",
    ] {
        let model = |rest: &str, invariant: &str| {
            format!(
                "event e  clock x  int n in 0..1, a[0..1] in 0..1
                 process P {{ initial location l; location m invariant {invariant}; l -> m on e when x >= 2 {rest} }}
                 check {check}"
            )
        };
        assert!(outcome(&model("", "true")).is_err(), "{check}");
        for blocked in [model("", "x <= 1"), model("do reset x when x > 0", "true"), model("do n := 1", "n == 0")] {
            assert_eq!(outcome(&blocked), Ok(true), "{blocked}");
        }
    }
}

#[test]
fn an_alternative_that_may_fault_can_stand_anywhere_in_an_invariant() {
    for alternative in [
        "x - y <= 2 / n",
        "z[n - 1] - y <= 2",
        "2 / n == 2 and x - y <= 2",
        "x - y <= 2 and not (2 / n == 1 and n == 5)",
        "(x - y > 7 or x - y <= 2 / n) and x - y <= 2",
    ] {
        let reaches = |n: u8, target: &str| {
            outcome(&format!(
                "clock x, y, z[0..1]  int n in 0..1 = {n}
                 process P {{ initial location l invariant y <= 3 or {alternative} }}
                 check reach {target}"
            ))
        };
        assert_eq!([reaches(0, "y == 3"), reaches(0, "y > 3")], [Ok(true), Ok(false)], "{alternative}");
        assert_eq!([reaches(0, "timelock"), reaches(1, "timelock")], [Ok(true), Ok(false)], "{alternative}");
        assert_eq!(reaches(1, "y > 3"), Ok(true), "{alternative}");
    }
    let arrives_late = "clock x, y  int n in 0..1
        process P { initial location a; location b invariant y <= 3 or x - y <= 2 / n; a -> b when y > 3 }
        check reach P.b";
    assert_fault(arrives_late, "division by zero");
}
