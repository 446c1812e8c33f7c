//! The smallest model for each way to forget an atom of G, so that finding it is not left to a seed.
//!
//! Two ways lead into `meet`, where time stands still, and the goal can be reached from just one of them. A simulation
//! that lacks the atom takes the two zones for equal and keeps the first, so each model is tried in both orders.

use zonelab::Verdict;

use crate::harness::Setting;

fn assert_reachable(ways: [&str; 2], labels: Option<Vec<String>>, write: impl Fn(&str, &str) -> String) {
    for text in [write(ways[0], ways[1]), write(ways[1], ways[0])] {
        for setting in Setting::each_order() {
            let report = setting.check(&text, labels.clone(), 1_000);
            let verdicts: Vec<_> = report.results.iter().map(|answer| answer.verdict).collect();
            assert_eq!(verdicts, [Verdict::Reachable], "{text}\n{setting:?}\n{:?}", report.diagnostics);
        }
    }
}

/// `n` is 2 until the goal, but may be anything from 0 to 4 for all that the analysis knows.
fn tchecker(ways: [&str; 2], update: &str, test: &str, rest: &str) {
    assert_reachable(ways, Some(vec!["goal".into()]), |first, second| {
        format!(
            "system:s\nevent:a\nclock:1:x\nclock:1:y\nclock:2:c\nint:1:0:4:2:n\nprocess:P
            location:P:start{{initial:}}
            location:P:meet{{urgent:}}
            location:P:on{{urgent:}}
            location:P:goal{{labels:goal}}
            edge:P:start:meet:a{{provided:{first}}}
            edge:P:start:meet:a{{provided:{second}}}
            edge:P:meet:on:a{{do:{update}}}
            edge:P:on:goal:a{{provided:{test}}}
            edge:P:goal:goal:a{{do:n=0}}
            edge:P:goal:goal:a{{do:n=4}}
            {rest}"
        )
    });
}

fn zl(ways: [&str; 2], onward: &str, rest: &str) {
    assert_reachable(ways, None, |first, second| {
        format!(
            "clock x, y
            process P {{
              initial location start
              urgent location meet, goal
              start -> meet {first}
              start -> meet {second}
              {onward}
            }}
            {rest}"
        )
    });
}

const EARLY_OR_LATE: [&str; 2] = ["x==1", "x==3"];
const NARROW_OR_WIDE: [&str; 2] = ["x==1 : do:y=0", "x==2 : do:y=0"];
const WHEN_EARLY_OR_LATE: [&str; 2] = ["when x == 1", "when x == 3"];

#[test]
fn tests_outside_guards() {
    zl(WHEN_EARLY_OR_LATE, "meet -> goal", "finally x >= 3 check reach P.goal");
    zl(WHEN_EARLY_OR_LATE, "meet -> goal", "check reach P.goal and x >= 3");
    zl(WHEN_EARLY_OR_LATE, "meet -> goal do reset y", "check reach P.goal and x - y >= 3");
    zl(WHEN_EARLY_OR_LATE, "location soon invariant x <= 1 meet -> soon", "check reach P.soon");
}

#[test]
fn changes_by_another_process() {
    let other = |declaration: &str, edge: &str, test: &str| {
        let helper = format!("process Q {{ initial location s location t s -> t {edge} }}");
        let onward = format!("meet -> goal when Q.t and {test}");
        zl(WHEN_EARLY_OR_LATE, &onward, &format!("{declaration} {helper} check reach P.goal"));
    };
    other("", "when P.meet do reset y", "x - y >= 3");
    other("future f initially f == -inf", "when P.meet do release f", "x - f <= 1");
    other("event a", "on a when P.meet", "x - since(a) >= 3");
    let copier = "process:Q\nlocation:Q:s{initial:}\nedge:Q:s:s:a{provided:n==3 : do:x=y}";
    tchecker(["x==1 : do:x=0", "x==3 : do:x=0"], "n=3", "x>=3", copier);
}

#[test]
fn resets_that_may_not_happen() {
    tchecker(EARLY_OR_LATE, "if n==0 then x=0 end", "x>=3", "");
    tchecker(EARLY_OR_LATE, "c[n/3]=0", "c[1]>=3", "");
}

#[test]
fn every_value_of_a_variable_bound() {
    tchecker(EARLY_OR_LATE, "nop", "x>=n", "");
    tchecker(EARLY_OR_LATE, "nop", "x<=n", "");
    tchecker(NARROW_OR_WIDE, "nop", "x-y==n", "");
}

#[test]
fn a_shifted_diagonal() {
    tchecker(NARROW_OR_WIDE, "x=x+3", "x-y==5", "");
}

#[test]
fn a_release_keeps_the_other_clock_of_a_diagonal() {
    let ways = ["when f == -inf", "when f > -inf"];
    zl(ways, "meet -> goal do release g when g - f <= -inf", "future f, g check reach P.goal");
    let onward = "meet -> goal do release g when g == 0 and g - x <= -3";
    zl(WHEN_EARLY_OR_LATE, onward, "future g initially g == -inf check reach P.goal");
}

#[test]
fn a_deadlock_that_a_livelier_state_simulates() {
    let claim = "check reach P.meet and deadlock";
    zl(WHEN_EARLY_OR_LATE, "meet -> goal when x <= 2", claim);
    zl(["", "do reset h, k"], "meet -> goal when h - k <= 1", &format!("history h, k {claim}"));
}

/// The larger zone has a narrow gap, and has a late `x`, but not both at once: the signatures are equal.
#[test]
fn a_diagonal_together_with_a_bound() {
    let ways = ["when y <= 1 and x <= 3", "when y == 3 and x == 3"];
    zl(ways, "meet -> goal when x - y <= 1 and x >= 3", "initially x <= 3 and y == 0 check reach P.goal");
}
