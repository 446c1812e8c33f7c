//! Checks after a TChecker model, and the option `claim`.

use zonelab::{Options, Report, Verdict};

use crate::{explore, first_error};

const TCHECKER: &str = "system:s
event:a:1:1
event:b
clock:2:x
clock:timer:t
int:2:0:9:0:cell
process:P
location:P:l0{initial: : invariant: x[0] <= 2}
location:P:l1{invariant: x[1] <= 3 : labels: busy}
location:P:l2{labels: done, accepting}
edge:P:l0:l1:a{provided: x[0] == 2 : do: x[1] = 0; cell[1] = 7}
edge:P:l1:l2:b{provided: x[1] >= 1}
";

const ZL: &str = "const K = 2  event a  int n in 0..1
process P { clock x  initial location l invariant x <= K  location m  l -> m on a }
check reach P.m
for i in 1..2 { check reach n == i }";

fn ask(model: &str, claim: &str) -> Report {
    let mut options = Options::default();
    options.claim = Some(claim.into());
    zonelab::check(model, &options)
}

#[track_caller]
fn verdicts(report: &Report) -> Vec<bool> {
    assert_eq!(first_error(report), None);
    report.results.iter().map(|answer| answer.holds.flatten().unwrap()).collect()
}

#[test]
fn a_check_names_every_part_of_a_tchecker_model() {
    for (claim, holds) in [
        ("always P.l0 implies x[0] <= 2", true),
        ("reach P.l1 and x[1] > 3", false),
        ("always P.l0 or cell[1] == 7 and cell[cell[0]] == 0", true),
        ("always on a: until(b) <= 3", true),
        ("always on a: until(b) < 3", false),
        ("always on b: since(a) - a_h == 0 and 1 <= a_h <= 3", true),
        ("reach until(t) == inf", true),
        ("never busy and done", true),
        ("always accepting", false),
        ("busy leads to done within 3", true),
        ("eventually done within 4", false),
        ("never automaton { initial location s  accepting location f  s -> f on b }", false),
    ] {
        assert_eq!(verdicts(&explore(&format!("{TCHECKER}check {claim}"))), [holds], "{claim}");
        assert_eq!(verdicts(&ask(TCHECKER, claim)), [holds], "{claim}");
    }
}

#[test]
fn since_is_the_declared_recording_clock() {
    let report = ask(TCHECKER, "reach on b: since(a) == 2");
    let clocks: Vec<_> = report.results[0].witness.as_ref().unwrap().end.clocks.keys().collect();
    assert_eq!(clocks, ["a_h", "a_p", "t", "x[0]", "x[1]"]);
}

#[test]
fn checks_leave_the_other_queries_of_a_tchecker_model_alone() {
    let text =
        format!("{TCHECKER}for i in 0..1 {{\n check reach cell[i] == 7\n}}\ncheck \"c\" reach on a: until(b) > 1");
    assert_eq!(verdicts(&explore(&text)), [false, true, true]);
    let mut options = Options::default();
    options.labels = Some(vec!["done".into()]);
    assert_eq!(zonelab::check(&text, &options), zonelab::check(TCHECKER, &options));
    (options.labels, options.check) = (None, Some("c".into()));
    assert_eq!(verdicts(&zonelab::check(&text, &options)), [true]);
}

#[test]
fn names_with_dots_are_written_as_they_are_declared() {
    let model = "system:s\nevent:go.1\nint:1:0:1:1:$n\nint:1:0:3:2:A.B.k\nint:1:0:3:3:A.B.2\nclock:1:max.x\nprocess:A.B
        location:A.B:l.0{initial: : labels: at.first}\nlocation:A.B:k\nedge:A.B:l.0:k:go.1{provided: max.x == 1}\n";
    let claims =
        ["$n == 1", "A.B.k == 2", "A.B.2 == 3", "A.B.l.0 or A.B.k", "at.first or max.x >= 1", "on go.1: max.x == 1"];
    for claim in claims {
        assert_eq!(verdicts(&ask(model, &format!("always {claim}"))), [true], "{claim}");
    }
    assert_eq!(verdicts(&ask(model, "always A.B.k")), [false]);
}

#[test]
fn a_mistake_after_a_tchecker_model_is_reported_on_its_line() {
    for (lines, line, message) in [
        ("check reach P.l9", 13, "did you mean `l0`"),
        ("check reach nothing", 13, "a label of the model"),
        ("check reach done == 1", 13, "is a label"),
        ("check reach on c", 13, "one of the model's events"),
        ("check reach l1", 13, "write `P.l1`"),
        ("check reach done\nlocation:P:l3", 14, "move the whole model above"),
        ("check reach done\nclock y", 14, "move the whole model above"),
        ("check reach done\nA<> done", 14, "`check eventually`"),
        ("busy --> done", 13, "a claim follows `check`"),
        ("check", 13, "expected a claim"),
    ] {
        let report = explore(&format!("{TCHECKER}{lines}"));
        let [error] = &report.diagnostics[..] else { panic!("{lines}: {report:?}") };
        assert!(error.range.line == line && error.message.contains(message), "{lines}: {error:?}");
    }
}

#[test]
fn a_claim_replaces_the_checks_and_sees_the_constants() {
    for claim in ["reach P.m", "check reach P.m", "always P.m or P.x <= K; # a comment"] {
        assert_eq!(verdicts(&ask(ZL, claim)), [true], "{claim}");
    }
    assert_eq!(ask(ZL, "reach  P.m").results[0].query, "reach P.m");
    assert_eq!(ask(ZL, "\"mine\" reach P.m").results[0].query, "mine");
    assert_eq!(verdicts(&ask(&format!("{ZL} # no line break"), "reach n == 1")), [false]);
    assert_eq!(verdicts(&ask(&format!("{TCHECKER}check reach done"), "never done")), [false]);
}

#[test]
fn a_claim_cannot_add_to_the_model() {
    let additions = [
        "reach P.m  finally false",
        "reach P.m\ninitially false",
        "reach P.m; process Q { initial location l  l -> l do n := 1 }",
        "reach P.m check reach P.l",
        "reach automaton { event e  initial accepting location s }",
        "reach automaton { initial accepting location s  s -> s on a do n := 1 }",
        "reach P.m }",
        "for i in 1..2 { check reach P.m }",
        "",
        "/*",
    ];
    for claim in additions {
        let report = ask(ZL, claim);
        assert!(report.results.is_empty() && first_error(&report).unwrap().in_claim, "{claim}: {report:?}");
    }
    assert!(!first_error(&ask(&format!("{ZL} /*"), "*/ reach P.m")).unwrap().in_claim);
}

#[test]
fn an_error_in_a_claim_is_placed_in_its_text() {
    let report = serde_json::to_value(ask(ZL, "\"é\" reach\n  P.X > 1")).unwrap();
    let error = &report["diagnostics"][0];
    assert_eq!(error["inClaim"], true);
    assert_eq!(["line", "column", "from", "to"].map(|key| &error[key]), [2, 5, 14, 15]);
    assert_eq!((&error["mend"]["from"], &error["mend"]["replacement"]), (&14.into(), &"x".into()));

    // A mend that would edit the model is not offered for a claim.
    assert_eq!(first_error(&ask(ZL, "reach on other")).unwrap().mend, None);
    let report = serde_json::to_value(ask(&ZL.replace("<= K", "<= k"), "reach P.m")).unwrap();
    let error = &report["diagnostics"][0];
    assert_eq!((error.get("inClaim"), &error["line"], &error["mend"]["replacement"]), (None, &2.into(), &"K".into()));
}

#[test]
fn a_claim_goes_with_no_other_query() {
    let mut options = Options::default();
    (options.claim, options.labels) = (Some("reach done".into()), Some(vec![]));
    let report = zonelab::check(TCHECKER, &options);
    assert!(report.results.is_empty() && first_error(&report).unwrap().message.contains("by itself"));
    assert_eq!(ask(TCHECKER, "reach done").results[0].verdict, Verdict::Reachable);
}
