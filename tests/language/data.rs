//! `bool`, `define`, the integer functions, and `for` and `if` in actions.

use zonelab::Severity;

use crate::{assert_claims, assert_fault, check, messages};

#[test]
fn a_bool_is_false_unless_it_is_given() {
    assert_claims(
        "const N = 2
         bool a, b[1..N] = true, c[1..3] = [true, false, N > 1], d
         process P(i in 1..2) { bool first = i == 1  initial location l }
         check always not a and not d and b[1] and b[2]  # holds
         check always c[1] and not c[2] and c[3]  # holds
         check always P(1).first and not P(2).first  # holds",
    );
}

#[test]
fn a_bool_is_assigned_and_compared_as_a_condition() {
    assert_claims(
        "int n in 0..3
         bool odd, small = true, copy, chosen
         process P {
           initial location l
           l -> l when n < 3
             do copy := odd, n := n + 1, odd := not odd, small := n == 0 or n == 1 and true,
                chosen := if odd then small else true
         }
         check always odd == (n % 2 == 1)  # holds
         check always n > 0 implies copy != odd  # holds
         check always small == (n <= 1) and (small == false) == (true != small)  # holds
         check always chosen == (n == 1 or n == 2)  # holds
         check reach odd == small == true  # holds
         check reach P.l != (odd or not odd)  # fails",
    );
}

#[test]
fn a_bool_may_choose_among_bounds_in_an_invariant() {
    assert_claims(
        "bool fast
         process P {
           clock x
           initial location l invariant fast and x <= 2 or not fast and x <= 5
           l -> l do fast := not fast, reset x
         }
         check max P.x when fast  # is 2
         check max P.x when not fast  # is 5",
    );
}

#[test]
fn variables_choose_a_bool_in_any_dimension_and_any_process() {
    let model = "int n in 1..3 = 1  bool seen[1..2][1..2]
         process P(i in 1..2) { bool done  initial location l }
         process Q { initial location l  l -> l when n < 3 do seen[n][n] := true, P(n).done := seen[n][2], n := n + 1 }\n";
    assert_claims(&format!(
        "{model}check reach seen[1][1] and seen[2][2] and P(2).done  # holds
         check reach seen[1][2] or P(1).done  # fails
         check never n < 3 and P(n).done == true  # holds"
    ));
    assert_fault(&format!("{model}check never P(n).done"), "3", 2);
}

#[test]
fn a_definition_sees_the_names_of_its_own_place() {
    assert_claims(
        "const N = double(2)
         int n in 0..9 = 1
         define double(k) = 2 * k
         define shared = n
         process P(i in 1..2) {
           int n in 0..9 = 5
           define own(k) = n + i + k
           initial location l
           location m
           for k in 7..7 { l -> m when shared == 1 and own(0) == 5 + i do n := own(i) }
         }
         check always N == 4 and double(double(n)) == 4  # holds
         check reach P(1).n == 7 and P(2).n == 9  # holds
         check always forall n in 3..3, i in 5..5: shared == 1 and P(2).own(n) == P(2).n + 5  # holds
         check always P(n).l implies P(n).own(n) == 7  # holds",
    );
}

#[test]
fn each_use_of_a_definition_has_its_own_indices() {
    assert_claims(
        "int a in 1..2 = 1, b in 1..2 = 2
         process P(i in 1..2) { clock x  int v in 0..9 = 3 * i  initial location l  l -> l when i == 1 do reset x }
         define value(i) = P(i).v
         define age(i) = P(i).x
         define at(i) = P(i).l
         check always value(b) - value(a) == 3 and value(value(a) - 1) == 6  # holds
         check reach age(b) - age(a) > 1 and at(a)  # holds
         check reach age(a) - age(b) > 0  # fails
         check always sum k in 0..1: P(a + k).v == 9  # holds
         check max age(1) when age(2) <= 4  # is 4",
    );
}

#[test]
fn a_definition_may_read_what_its_use_may() {
    assert_claims(
        "event a, b
         define soon = until(b) <= 2
         define stuck = deadlock
         define unused(i) = until(a) < 1 or timelock or P.q[i + 5]
         process P { clock x  initial location l  location m invariant x <= 2  location q[1]
           l -> m on a do reset x  m -> q[1] on b }
         check always on a: soon  # holds
         check always stuck implies P.q[1]  # holds",
    );
}

#[test]
fn the_integer_functions() {
    assert_claims(
        "const K = max(min(4, 7), abs(-2), 3) + sum i, j in 1..2: i * j
         int n in -3..3
         process P { clock x  initial location l invariant x <= max(abs(n), 1)  l -> l when n < 3 do n := n + 1, reset x }
         check always K == 13 and (sum i in 1..0: n) == 0  # holds
         check max min(n, 1, 2)  # is 1
         check min max(n, -1)  # is -1
         check min abs(n - 5)  # is 2
         check max P.x when n == -2  # is 2
         check max P.x when n == 0  # is 1
         check max sum i in 1..5000: n + 1  # is 20000
         check max(n, 0) == 0 leads to abs(n) == 3  # holds",
    );
}

#[test]
fn actions_repeat_and_branch_in_order() {
    assert_claims(
        "int a[1..3] in 0..9 = [1, 2, 3], n in 0..3, kind in 0..9
         process P {
           clock x, y
           initial location l
           l -> l when n < 3 and x >= 1
             do for k in 1..3 { if k < 3 { a[k] := a[k + 1] } else { a[k] := a[1] } }, n := n + 1,
                if n == 1 { kind := 5, reset x, y } else if n == 2 { kind := 6 } else { if kind == 6 { kind := 7 } },
                if n == 9 { }, for k in 1..0 { n := 9 }
         }
         check always n == 1 implies a[1] == 2 and a[2] == 3 and a[3] == 2  # holds
         check always n > 0 implies kind == n + 4  # holds
         check min P.y when n == 1  # is 0
         check min P.y when n == 2  # is 1",
    );
}

#[test]
fn an_index_under_if_is_an_error_only_in_its_branch() {
    let model = |test: &str| {
        format!(
            "int n in 1..3 = 1  process Q(i in 1..2) {{ int v in 0..1  initial location l }}
             process P {{ initial location l  l -> l do if {test} {{ Q(n).v := 1 }}, n := min(n + 1, 3) }}
             check always Q(2).v == 1 implies n == 3  # holds"
        )
    };
    assert_claims(&model("n < 3"));
    assert_fault(&model("n > 0"), "3", 2);
}

/// An `if` must mean what an edge for each of its outcomes means, whatever it does to clocks.
#[test]
fn a_branch_is_an_edge_for_each_outcome() {
    const ACTIONS: [&str; 7] =
        ["reset x", "x := 1", "stop t", "start t = 2", "timeout t", "stop t, start t = 1", "release t"];
    const CHECKS: &str = "check never deadlock  check never timelock  check never zeno  check max P.x when P.m
        check min time when n == 3  check max until(P.t) when P.m and n == 2  check min P.x when n == 3
        check P.m leads to n == 3";
    let answers = |edges: String| {
        let report = check(&format!(
            "int n in 0..3
             process P {{ clock x  timer t  initial location l invariant x <= 3  location m invariant x <= 4
               l -> l when n == 0 do start t = 3, n := 1
               m -> l when x >= 2 and n < 3 do n := n + 1
               {edges} }} {CHECKS}"
        ));
        assert_eq!(messages(&report, Severity::Error), [""; 0], "{edges}");
        report.results.iter().map(crate::outcome).collect::<Vec<_>>()
    };
    let mut seen = std::collections::BTreeSet::new();
    for (then, otherwise) in ACTIONS.into_iter().flat_map(|then| ACTIONS.map(|otherwise| (then, otherwise))) {
        let branched = answers(format!("l -> m when x >= 1 do if n == 1 {{ {then} }} else {{ {otherwise} }}"));
        let split = format!("l -> m when x >= 1 and n == 1 do {then}  l -> m when x >= 1 and n != 1 do {otherwise}");
        assert_eq!(branched, answers(split), "{then} / {otherwise}");
        seen.insert(branched);
    }
    assert!(seen.len() >= 10, "{seen:?}");
}

#[test]
fn a_bool_or_a_definition_may_bear_the_name_of_a_keyword() {
    for word in "on max min abs sum bool define broadcast urgent for else time zeno deadlock stop start".split(' ') {
        assert_claims(&format!(
            "bool {word}
             process P {{ initial location l  l -> l when not {word} do {word} := true, if {word} {{ {word} := {word} }} }}
             check always {word} or not {word}  # holds
             check {word} leads to {word}  # holds
             check never {word}  # fails
             check reach {word}  # holds"
        ));
        assert_claims(&format!(
            "define {word} = P.m  process P {{ initial location l  location m  l -> m }}
             check always {word} implies P.m  # holds
             check always {word}  # fails"
        ));
    }
    assert_claims("define max(a, b) = a  process P { initial location l }\ncheck always max(1, 2) == 1  # holds");
}
