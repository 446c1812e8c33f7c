//! Advice must not change a verdict. Each test has a model on which the obvious advice would.

use zonelab::Severity;

use crate::{assert_claims, check, messages};

/// The only error of a text, which must come without a mend.
#[track_caller]
fn refusal(text: &str) -> String {
    let report = check(text);
    let [error] = &report.diagnostics[..] else { panic!("{:?}", report.diagnostics) };
    assert!(error.severity == Severity::Error && error.mend.is_none(), "{error:?}");
    error.message.clone()
}

/// With `x` paused, time would pass.
#[test]
fn a_stopwatch_without_its_prime_stops_time() {
    let model =
        |x: &str| format!("clock x, y process P {{ initial location l invariant {x} == 0 }}\ncheck reach y > 0");
    assert_claims(&(model("x") + "  # fails"));
    let message = refusal(&model("x'"));
    assert!(message.contains("no equivalent") && !message.contains("remove"), "{message}");
}

#[test]
fn the_value_in_a_declaration_moves_to_initially() {
    for (declared, line, claim) in
        [("clock x", "initially x == 2", "x >= 2"), ("timer x", "initially until(x) == 2", "until(x) <= 2")]
    {
        let model = |rest: &str| format!("{declared} {rest}\nprocess P {{ initial location l }}\ncheck always {claim}");
        assert!(refusal(&model("= 2")).ends_with(&format!("`{line}`")));
        assert_claims(&(model("") + "  # fails"));
        assert_claims(&(model(line) + "  # holds"));
    }
}

#[test]
fn an_assignment_to_a_timer_becomes_a_restart() {
    let model = |action: &str| {
        format!(
            "timer t process P {{ initial location l; location m; l -> m do start t = 9, {action} }}\ncheck reach P.m"
        )
    };
    assert!(messages(&check(&model("t := 5")), Severity::Error).concat().ends_with("`stop t, start t = 5`"));
    assert_claims(&(model("start t = 5") + "  # fails"));
    assert_claims(&(model("stop t, start t = 5") + "  # holds"));
}
