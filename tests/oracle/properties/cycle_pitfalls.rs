//! The smallest model for each way to get an endless run or a bound wrong, so that finding it is not left to a seed.

use zonelab::{Answer, Options, Verdict};

use crate::harness::Setting;

fn for_each_answer(text: &str, ask: impl Fn(&mut Options), check: impl Fn(&Answer) -> bool) {
    for setting in Setting::each_order() {
        let mut options = setting.options(None, 10_000);
        ask(&mut options);
        let report = zonelab::check(text, &options);
        assert!(report.results.len() == 1 && check(&report.results[0]), "{text}\n{options:?}\n{report:#?}");
    }
}

/// The endless runs that show the labels `goal` and `again`.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Runs {
    None,
    OnlyZeno,
    Divergent,
}

/// The process starts in `s`. Both labels are on `l`, unless the lines declare that location themselves.
fn assert_runs(expected: Runs, lines: &[&str]) {
    let lines = lines.join("\n");
    let goal = if lines.contains("location:P:l{") { "" } else { "location:P:l{labels: goal,again}" };
    let future = if lines.contains("gta_program") { "clock:1:f{type: prophecy}" } else { "" };
    let text = format!(
        "system:s\nevent:a\nclock:1:x\nclock:1:y\nclock:1:z\n{future}\nprocess:P\nlocation:P:s{{initial:}}\n{goal}\n{lines}"
    );
    for (zeno, least) in [(true, Runs::OnlyZeno), (false, Runs::Divergent)] {
        let ask = |options: &mut Options| {
            (options.labels, options.cycle, options.zeno) = (Some(vec!["goal".into(), "again".into()]), true, zeno);
        };
        let verdict = if expected >= least { Verdict::Reachable } else { Verdict::Unreachable };
        for_each_answer(&text, ask, |answer| answer.verdict == verdict);
    }
}

const ENTER: &str = "edge:P:s:l:a";

fn zl(body: &str) -> String {
    format!("event a, b\nclock x, y\nprocess P {{\n{body}\n}}")
}

fn assert_claim(body: &str, claim: &str, holds: bool) {
    for_each_answer(&zl(body), |options| options.claim = Some(claim.into()), |it| it.holds == Some(Some(holds)));
}

fn assert_bound(body: &str, claim: &str, value: &str, attained: bool) {
    let is_right = |it: &Answer| it.bound.as_ref().is_some_and(|it| it.value == value && it.attained == attained);
    for_each_answer(&zl(body), |options| options.claim = Some(claim.into()), is_right);
}

/// Each lap uses up some of `y`, so its zone is covered by the one before.
#[test]
fn a_covering_closes_no_cycle() {
    assert_runs(Runs::None, &[ENTER, "edge:P:l:l:a{provided: x>=1 && y<=5 : do: x=0}"]);
    let body = "initial location l invariant x <= 1  location out
        l -> l when x == 1 and y <= 5 do reset x
        l -> out";
    assert_claim(body, "eventually P.out", true);
}

/// The way out makes a small `x` better, so the zone with the cycle is strictly covered by the first.
#[test]
fn a_cycle_lies_under_a_cover() {
    let out = "location:P:out\nedge:P:l:out:a{provided: x<1}";
    assert_runs(Runs::Divergent, &[ENTER, "edge:P:l:l:a{provided: x>=1}", out]);
    let body = "initial location l invariant y <= 1  location out
        l -> l when x >= 1 do reset y
        l -> out when x < 1";
    assert_claim(body, "eventually P.out", false);
}

#[test]
fn each_label_must_recur() {
    assert_runs(Runs::None, &[ENTER, "location:P:m\nedge:P:l:m:a\nedge:P:m:m:a"]);
    for [first, second] in [["goal", "again"], ["again", "goal"]] {
        let places = format!("location:P:l{{labels: {first}}}\nlocation:P:m{{labels: {second}}}");
        assert_runs(Runs::None, &[&places, ENTER, "edge:P:l:l:a\nedge:P:l:m:a\nedge:P:m:m:a"]);
        assert_runs(Runs::Divergent, &[&places, ENTER, "edge:P:l:m:a\nedge:P:m:l:a"]);
    }
    assert_claim("initial location s invariant x <= 1  location l  s -> l", "eventually always P.l", true);
}

/// No clock is bounded without being reset, so only the tick shows that time stands still.
#[test]
fn time_must_pass() {
    assert_runs(Runs::OnlyZeno, &["location:P:l{urgent: : labels: goal,again}", ENTER, "edge:P:l:l:a"]);
    let laps = "edge:P:l:m:a{provided: x==0 : do: y=0}\nedge:P:m:l:a{provided: y==0 : do: x=0}";
    assert_runs(Runs::OnlyZeno, &["location:P:m", ENTER, laps]);
    assert_claim("initial urgent location l  location out  l -> l  l -> out", "eventually P.out", true);
}

#[test]
fn waiting_is_no_step() {
    assert_runs(Runs::None, &[ENTER]);
    assert_claim("initial location l", "never zeno", true);
    assert_claim("initial location l  location out  l -> out", "eventually P.out", false);
}

#[test]
fn a_prediction_must_not_stay_open() {
    assert_runs(Runs::None, &["edge:P:s:l:a{gta_program: f>-inf;}", "edge:P:l:l:a{gta_program: x>=1; [x];}"]);
    assert_runs(Runs::None, &["edge:P:s:l:a{gta_program: f==-2;}", "edge:P:l:l:a"]);
    let body =
        "initial location s invariant x <= 1  location l  s -> l on a when until(b) < inf  l -> s on b when false";
    assert_claim(body, "eventually false", true);
}

#[test]
fn a_release_closes_a_prediction() {
    for due in ["f==0", "f<0"] {
        let lap = format!("edge:P:l:l:a{{gta_program: {due}; [f]; f==-2;}}");
        assert_runs(Runs::Divergent, &["edge:P:s:l:a{gta_program: f==-2;}", &lap]);
    }
}

#[test]
fn a_prediction_of_never_needs_no_release() {
    for promise in ["f<=-1", "f==-inf"] {
        let enter = format!("edge:P:s:l:a{{gta_program: {promise};}}");
        assert_runs(Runs::Divergent, &[&enter, "edge:P:l:l:a{gta_program: x>=1; [x];}"]);
    }
}

/// Every lap can take some time, yet all of them fit into a bounded time.
#[test]
fn a_bounded_clock_must_be_reset() {
    assert_runs(Runs::OnlyZeno, &[ENTER, "edge:P:l:l:a{provided: x>0 && y<1 : do: x=0}"]);
    assert_runs(Runs::OnlyZeno, &["location:P:l{labels: goal,again : invariant: x<1}", ENTER, "edge:P:l:l:a"]);
    assert_runs(Runs::OnlyZeno, &[ENTER, "edge:P:l:l:a{provided: x-y<1 : do: y=0}"]);
    assert_runs(Runs::OnlyZeno, &[ENTER, "edge:P:l:l:a{gta_program: ; [f]; x-f<1;}"]);
    assert_runs(Runs::OnlyZeno, &[ENTER, "edge:P:l:l:a{provided: x<1 : do: x=y}"]);
    assert_runs(Runs::OnlyZeno, &[ENTER, "edge:P:l:l:a{provided: x>=1 && y<=2 : do: x=1}"]);
    assert_claim("initial location l invariant x < 1", "eventually false", true);
}

/// The component breaks the rule, but a cycle inside it does not.
#[test]
fn a_bound_on_one_loop_leaves_the_other() {
    assert_runs(Runs::Divergent, &[ENTER, "edge:P:l:l:a{provided: y<1}\nedge:P:l:l:a{do: x=0}"]);
    assert_runs(Runs::Divergent, &[ENTER, "edge:P:l:l:a{provided: x-y<1}\nedge:P:l:l:a{provided: z<1 : do: y=0}"]);
}

#[test]
fn a_delay_does_not_jump_over_the_response() {
    for response in ["x == 1", "x > 1 and x < 2", "x != 0 and x < 1", "x == 1 or x - y > 0"] {
        assert_claim("initial location l", &format!("eventually {response}"), true);
        assert_claim("initial location l", &format!("x == 0 leads to {response}"), true);
        let laps = "initial location l invariant x <= 2  l -> l when x == 2 do reset x, y";
        assert_claim(laps, &format!("always eventually {response}"), true);
        assert_claim(laps, &format!("eventually always not ({response})"), false);
    }
    let timer = "timer t  initial urgent location s  location l, out  s -> l do start t = 2  l -> out do timeout t";
    assert_claim(timer, "eventually until(P.t) == 1", true);
}

#[test]
fn watching_starts_in_a_committed_state() {
    let body = "initial location s  committed location c  location l  s -> c  c -> l";
    assert_claim(body, "P.c leads to P.s", false);
    assert_claim(body, "P.c leads to P.s within 1", false);
    assert_claim("initial committed location c  location l  c -> l", "eventually false", false);
    let laps = "initial location s invariant x <= 1  committed location c  s -> c when x == 1  c -> s do reset x";
    assert_claim(laps, "eventually always P.s", false);
    assert_claim(laps, "always eventually P.c", true);
}

#[test]
fn a_response_at_the_deadline_is_in_time() {
    let body = "initial location s invariant x <= 2  location l  s -> l";
    assert_claim(body, "eventually P.l within 2", true);
    assert_claim(body, "eventually P.l within 1", false);
    assert_claim("initial location l", "eventually x > 2 within 2", false);
    assert_claim("initial location l", "x > 0 leads to x > 2 within 2", true);
    assert_claim("initial location l invariant x <= 5", "eventually false within 2", true);
}

#[test]
fn time_that_stops_gets_a_warning_with_its_path() {
    let late = "initial location s invariant x <= 1  location l  location late invariant x <= 1
        s -> l when x == 0
        s -> late when x == 1";
    for (body, claim) in [
        ("initial location s invariant x <= 1  location l  s -> s  s -> l", "eventually P.l"),
        ("initial location s invariant x <= 2", "always eventually y == 1"),
        ("initial location s invariant x < 2  location l  s -> l when x == 0", "eventually P.l within 0"),
        (late, "eventually not P.s within 0"),
    ] {
        let report = zonelab::check(&format!("{}\ncheck {claim}", zl(body)), &Options::default());
        assert_eq!(report.results[0].holds, Some(Some(true)), "{claim}: {report:#?}");
        assert!(report.diagnostics.iter().any(|warning| warning.run.is_some()), "{claim}: {report:#?}");
    }
}

/// Nothing tests `x` after the meeting, so the first zone covers the second.
#[test]
fn a_covered_zone_holds_the_bound() {
    for [first, second] in [["x <= 2", "x >= 7 and x < 9"], ["x >= 7 and x < 9", "x <= 2"]] {
        let body = format!("initial location s  urgent location l  s -> l when {first}  s -> l when {second}");
        assert_bound(&body, "max x when P.l", "9", false);
        assert_bound(&body, "min x when P.l", "0", true);
    }
}

#[test]
fn a_large_bound_is_not_infinite() {
    let laps = |guard| format!("int n in 0..40  initial location l invariant x <= 3  l -> l when {guard} do reset x");
    assert_bound(&laps("n < 40 do n := n + 1"), "max time", "123", true);
    assert_bound(&laps("x == 0"), "max time", "3", true);
    assert_bound(&laps("y < 1"), "max time", "4", false);
    assert_bound(&laps("x > 0"), "max time", "inf", false);
}
