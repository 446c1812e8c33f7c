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

/// In a broadcast, a receiver whose guard holds must take its edge, and any other stays where it is.
#[test]
fn a_loop_imitates_broadcast_only_with_the_negated_guard() {
    let model = |guard: &str| {
        format!(
            "event c  clock x
             process S {{ initial location s; urgent location sent; s -> sent on c }}
             process R {{ initial location r; location got; r -> got on c when x >= 2; r -> r on c {guard} }}
             check reach S.sent and R.r and x < 2  # holds
             check reach S.sent and R.r and x >= 2"
        )
    };
    assert_claims(&(model("") + "  # holds"));
    assert_claims(&(model("when not (x >= 2)") + "  # fails"));
    assert!(refusal("broadcast chan c;\nprocess P { initial location l }").contains("an `event` is not the same"));
}

/// Two senders of a broadcast send one at a time.
#[test]
fn each_sender_of_a_broadcast_needs_its_own_event() {
    let model = |event: &str| {
        format!(
            "event c[1..2]
             process S(i in 1..2) {{ initial location s; location sent; s -> sent on {event} }}
             process R {{ initial location r; r -> r on c[1], c[2] }}
             check reach S(1).sent and S(2).s"
        )
    };
    assert_claims(&(model("c[1]") + "  # fails"));
    assert_claims(&(model("c[i]") + "  # holds"));
}

/// On an urgent channel the sender would wait until time 2, when the receiver is ready.
#[test]
fn an_urgent_location_is_no_urgent_channel() {
    let model = |channel: &str, urgency: &str| {
        format!(
            "{channel} c
             process S {{ initial {urgency} location s; location sent; s -> sent on c! }}
             process R {{ clock x; initial location r; location ready; r -> ready when x >= 2; ready -> r on c? }}
             check reach S.sent"
        )
    };
    assert_claims(&(model("channel", "") + "  # holds"));
    assert_claims(&(model("channel", "urgent") + "  # fails"));
    assert!(refusal(&model("urgent chan", "")).contains("no equivalent"));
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
