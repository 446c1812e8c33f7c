//! UPPAAL's queries, and our own checks after them.

use zonelab::{Report, Severity};

use super::{assert_answers, check, messages, one_edge, options, outcome};

const LAMP: &str = "const int WAIT = 4; typedef struct { int low; bool lit; } state_t; state_t s[2]; chan press, off;
    process Lamp(const int id) {
        clock x; state dark, lit { x <= WAIT }; init dark;
        trans dark -> lit { sync press?; assign x = 0, s[id].lit = true; },
              lit -> dark { guard x >= 1; sync off!; assign s[id].lit = false; };
    }
    process User() { state a; init a; trans a -> a { sync press!; }, a -> a { sync off?; }; }
    L = Lamp(1);
    system L, User;\n";

fn ask(text: &str, number: &str) -> Report {
    let mut options = options();
    options.check = Some(number.into());
    zonelab::check(text, &options)
}

#[test]
fn each_kind_of_query_is_answered() {
    assert_answers(&format!(
        "{LAMP}
        E<> L.lit and L.x > 3 // => holds
        A[] not deadlock // => holds
        A<> L.lit // => fails
        E[] L.dark // => holds
        E[] L.lit // => fails
        L.lit --> L.dark // => holds
        L.dark --> L.lit // => fails
        sup{{L.lit}}: L.x, s[1].lit + WAIT // => 4, 5
        inf: L.x // => 0
        query {{ A[] L.lit ==
            s[1].lit }} // => holds"
    ));
}

#[test]
fn queries_are_numbered_with_the_empty_ones_and_named_by_their_text() {
    let text = format!(
        "{LAMP}/* A heading */\n//NO_QUERY\n/*\nE<> false\n*/\nE<> L.lit \\\n  && /* soon\n*/ L.x < 1\n\nA[] L.dark"
    );
    let answer =
        |number| ask(&text, number).results.iter().map(|it| (it.query.clone(), outcome(it))).collect::<Vec<_>>();
    assert_eq!(answer("2"), [("E<> L.lit && L.x < 1".into(), "holds".into())]);
    assert_eq!(answer("3"), [("A[] L.dark".into(), "fails".into())]);
    assert_eq!(answer("1"), []);
}

#[test]
fn a_bad_query_spoils_no_other() {
    for (query, said) in [
        ("E<> L.lot", "did you mean `lit`?"),
        ("E<> x > 1", "write `L.x`"),
        ("E<> Lamp.lit", "such as `L`"),
        ("E<> L(1).lit", "as in `L`"),
        ("E<> (L.lit", "expected `)`"),
        ("E<> L.lit @", "found `@`"),
        ("E<> L.x = 1", "compare with `==`"),
        ("E<> s[0].low++ > 1", "which a query must not do"),
        ("L.lit", "a query is `E<> p`"),
        ("--------", "a query is `E<> p`"),
        ("A[] L.lit --> L.dark", "a query of its own"),
        ("A[] (L.lit imply A<> L.dark)", "no path quantifier inside"),
        ("A<> deadlock", "`deadlock` cannot stand in"),
        ("sup: L.x + 1", "one fixed clock"),
        ("E<> L.x < 0.5", "`double`"),
        ("Pr[<=10](<> L.lit)", "statistical"),
        ("E[<=10; 5](max: L.x)", "statistical"),
        ("simulate [<=10] { L.x }", "statistical"),
        ("control: A<> L.lit", "Tiga"),
        ("E<> L.lit under Safe", "Stratego"),
        ("E<> forall (i : int) forall (j : int) i + j < s[0].low", "passes the limit"),
    ] {
        let text = format!("{LAMP}{query}\nE<> L.lit");
        let (first, second) = (ask(&text, "1"), ask(&text, "2"));
        let errors = messages(&first, Severity::Error);
        assert!(errors.len() == 1 && errors[0].contains(said), "{query}: {errors:?}");
        assert_eq!(messages(&second, Severity::Error), [""; 0], "{query}");
        assert_eq!(outcome(&second.results[0]), "holds", "{query}");
    }
}

#[test]
fn two_queries_that_meet_one_mistake_both_report_it() {
    let report = check(&one_edge("clock x; bool late() { return x > 1; }", "", "E<> late()\nE<> P.b\nA[] late()"));
    let errors = messages(&report, Severity::Error);
    assert!(errors.len() == 2 && errors.iter().all(|error| error.contains("a comparison of clocks")), "{errors:?}");
    assert!(report.results.iter().any(|answer| answer.query == "E<> P.b" && outcome(answer) == "holds"));
}

#[test]
fn our_own_checks_follow_the_queries_or_take_their_place() {
    assert_answers(&format!(
        "{LAMP}E<> L.lit // => holds
        check always on off: since(press) <= WAIT // => holds
        check always on off: since(press) < WAIT // => fails
        check reach s[L.id].lit == 1 and L.x > 3 // => holds"
    ));
    let mut options = options();
    options.claim = Some("always on press: until(off) >= 1".into());
    let report = zonelab::check(&format!("{LAMP}E<> nothing"), &options);
    assert_eq!(report.results.iter().map(outcome).collect::<Vec<_>>(), ["holds"], "{:?}", report.diagnostics);
}

#[test]
fn the_answer_to_the_query_for_a_deadlock_speaks_of_steps() {
    let summary = |text: &str| ask(text, "1").results.remove(0).summary;
    let stuck = super::one_edge("", "", "A[] not deadlock");
    assert!(summary(&stuck).starts_with("Fails: at time 0, after 1 step, `P` is stuck in `b`."));
    assert_eq!(
        summary(&stuck.replace("a -> b", "a -> a")),
        "Holds: in every state some step is possible, now or after a delay."
    );
}
