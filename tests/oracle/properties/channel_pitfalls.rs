//! The smallest model for each way to get broadcast, urgent channels, priorities, calls or maximal paths wrong, so that
//! finding it is not left to a seed.

use zonelab::Cause;

use crate::harness::Setting;

/// The question is a query of UPPAAL or, after `check`, a claim.
fn assert_holds(model: &str, question: &str, holds: bool) {
    let text = format!("{model}\n{question}\n");
    for setting in Setting::each_order() {
        let report = setting.check(&text, None, 10_000);
        let answers: Vec<_> = report.results.iter().map(|answer| answer.holds).collect();
        assert_eq!(answers, [Some(Some(holds))], "{text}\n{setting:?}\n{:?}", report.diagnostics);
    }
}

/// `P` comes to `meet`, where time stands still, with `x` at 1 or at 3, and only the later one gets to the goal while
/// `Q` stays. A simulation that lacks the deciding atom keeps just the first zone, so both orders are tried.
fn assert_late_way_is_kept(declarations: &str, onward: &str, rival: &str, system: &str) {
    for [first, second] in [[1, 3], [3, 1]] {
        let model = format!(
            "clock x, y; int[0,1] n; {declarations}
            process P() {{ state start, meet, next, goal; urgent meet, next; init start;
              trans start -> meet {{ guard x == {first}; assign n = 1, y = 0; }},
                start -> meet {{ guard x == {second}; assign n = 1, y = 0; }}, {onward}; }}
            process Q() {{ {rival}; }}
            system {system};"
        );
        assert_holds(&model, "E<> P.goal && Q.s", true);
    }
}

const ONWARD: &str = "meet -> goal { }";

#[test]
fn a_receiver_that_is_left_out() {
    let rival = "state s, t; init s; trans s -> t { guard x <= 2; sync c?; }";
    assert_late_way_is_kept("broadcast chan c;", "meet -> goal { sync c!; }", rival, "P, Q");
}

#[test]
fn a_higher_step_that_is_impossible() {
    let guarded = "state s, t; init s; trans s -> t { guard n == 1 && x <= 2; }";
    assert_late_way_is_kept("", ONWARD, guarded, "P < Q");
    let bounded = "state s, t { x <= 2 }; init s; trans s -> t { guard n == 1; }";
    assert_late_way_is_kept("", ONWARD, bounded, "P < Q");
    let shifted = "state s, t { x - y <= 1 }; init s; trans s -> t { guard n == 1; sync c!; assign y = 1; }";
    assert_late_way_is_kept("broadcast chan c; chan priority default < c;", ONWARD, shifted, "P, Q");
}

#[test]
fn a_reset_that_a_call_may_skip() {
    let (onward, idle) = ("meet -> next { assign f(); }, next -> goal { guard x >= 3; }", "state s; init s");
    for body in [
        "if (n == 1) return; x = 0;",
        "while (n == 0) { x = 0; n = 1; }",
        "for (i : int[0,1]) { if (n > i) return; x = 0; }",
    ] {
        assert_late_way_is_kept(&format!("void f() {{ {body} }}"), onward, idle, "P, Q");
    }
}

#[test]
fn what_a_call_does_to_later_guards() {
    let idle = "state s; init s";
    let then = |guard| format!("meet -> next {{ assign f(); }}, next -> goal {{ guard {guard}; }}");
    assert_late_way_is_kept("clock z; void f() { if (n == 1) z = 0; }", &then("x - z >= 3"), idle, "P, Q");
    assert_late_way_is_kept("void f() { n = 0; }", &then("n == 0 && x >= 3"), idle, "P, Q");
    assert_late_way_is_kept("void f() { } int thrice(int k) { return 3 * k; }", &then("x >= thrice(n)"), idle, "P, Q");
}

#[test]
fn a_committed_receiver_that_a_clock_leaves_out_holds_the_sender_up() {
    let model = "clock x; broadcast chan c;
        process P() { state s, t; init s; trans s -> t { sync c!; }; }
        process Q() { state s, t; commit s; init s; trans s -> t { guard x > 0; sync c?; }; }
        system P, Q;";
    assert_holds(model, "E<> P.t", false);
}

#[test]
fn an_urgent_broadcast_does_not_wait_for_its_receiver() {
    let model = "clock x; urgent broadcast chan c;
        process P() { state s, t; init s; trans s -> t { sync c!; }; }
        process Q() { state s, t; init s; trans t -> s { sync c?; }; }
        system P, Q;";
    assert_holds(model, "E<> P.s && x > 0", false);
}

#[test]
fn a_call_whose_result_is_not_used() {
    let text = "int[0,1] n;
        int[0,1] f(int[0,1] k) { int[0,1] v = 0; v--; return k; }
        process P() { state s, t; init s; trans s -> t { assign f(n++); }; }
        system P;
        E<> P.t";
    let report = Setting::each_order()[0].check(text, None, 100);
    assert_eq!(report.results.iter().map(|it| it.cause).collect::<Vec<_>>(), [Some(Cause::Error)], "{report:?}");
}

/// If the analysis loses the range of `v`, the bound on `y` is huge, and the search for a cycle counts it out.
#[test]
fn a_local_that_feeds_itself_keeps_its_range() {
    let model = "broadcast chan a; clock x, y; int[0,1] n = 1;
        int[0,3] f(int[0,1] v) { v ^= 1; return (v - v) / 2 + 1; }
        process P() { state s { x <= 2 }, t, u; init s; trans t -> u { guard y >= f(n) * 2; }, s -> t { sync a?; }; }
        process Q() { state s, t; init s; trans s -> t { assign x = 0; }, t -> s { }; }
        system P, Q;";
    assert_holds(model, "check eventually P.u within 3", false);
}

/// The `a` is possible at time 0 whatever a claim predicts of it, so `b` never comes first.
#[test]
fn a_prediction_lifts_no_priority() {
    let model = "broadcast chan a, b; chan priority default < b < a;
        process P() { state s, t, u, v; init s; trans s -> t { sync a!; }, s -> u { sync b!; }, u -> v { sync a!; }; }
        system P;";
    assert_holds(model, "check reach on b: until(a) >= 1", false);
    assert_holds(model, "check reach on a: until(b) >= 1", true);
}

/// The steps with which a claim watches the model are none of the model's.
#[test]
fn an_observer_has_no_priority() {
    for order in ["default < a", "a < default"] {
        let model = format!(
            "clock x; broadcast chan a; chan priority {order};
            process P() {{ state s {{ x <= 1 }}; init s; trans s -> s {{ sync a!; assign x = 0; }}; }}
            system P;"
        );
        assert_holds(&model, "check always eventually x > 1", false);
        assert_holds(&model, "check x > 0 leads to x == 0 within 1", true);
        assert_holds(&model, "P.s --> x == 1", false);
    }
}

#[test]
fn a_maximal_path_ends_only_where_nothing_is_possible() {
    let model = |invariant: &str, guard: &str| {
        let edge = format!("s -> t {{ guard {guard}; }}");
        format!("clock x; process P() {{ state s {{ {invariant} }}, t; init s; trans {edge}; }} system P;")
    };
    assert_holds(&model("x < 2", "x > 1"), "A<> P.t", true);
    assert_holds(&model("x < 2", "x <= 1"), "A<> P.t", false);
    assert_holds(&model("x <= 2", "x < 2"), "A<> P.t", false);
    assert_holds(&model("x <= 2", "x < 2"), "A<> P.t || x == 2", true);
    assert_holds(&model("x < 2", "x < 1"), "A<> P.t || x >= 2", false);
    assert_holds(&model("x < 2", "x < 1"), "E[] P.s && x != 1", false);
}
