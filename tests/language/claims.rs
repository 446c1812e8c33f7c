//! How claims on runs and bounds are read. `tests/endless.rs` covers the searches that answer them.

use zonelab::Severity;

use crate::{assert_claims, check, messages};

/// It stays in `a` for exactly 2, in `b` for 1 to 3, and then in `c` for ever.
const ONCE: &str = "const K = 2  event go, done  clock x  timer t  int n in 0..5
    process P { initial location a invariant x <= 2  location b invariant x <= 3  location c
      a -> b on go when x == 2 do reset x, n := 4, start t = 9
      b -> c on done when x >= 1 do n := 1, stop t }
";

#[test]
fn each_form_of_claim() {
    let checks = "
        check eventually P.c  # holds
        check eventually P.c within 2 * K + 1  # holds
        check eventually P.c within 2 * K  # fails
        check eventually (P.b) and n == 1  # fails
        check eventually !P.a  # holds
        check eventually -x < -7  # holds
        check P.b leads to P.c  # holds
        check P.c leads to P.b  # fails
        check P.b --> P.c within 3  # holds
        check P.b-->P.c within 2  # fails
        check (P.b) --> (P.b) within 0  # holds
        check not P.a -> P.b leads to P.a or P.b  # holds
        check (forall i in 0..3: n != i) leads to exists i in 0..3: n == i  # holds
        check always eventually P.c  # holds
        check always eventually P.b  # fails
        check eventually always n == 1  # holds
        check eventually always x < 9  # fails
        check never zeno  # holds
        check reach zeno  # fails
        for i in 3..4 {
          check P.b leads to P.c within i  # holds
        }";
    assert_claims(&format!("{ONCE}{checks}"));
}

#[test]
fn each_kind_of_quantity() {
    let checks = "
        check max n  # is 4
        check min 2 * n - K when not P.a  # is 0
        check max (if P.b then 7 else n)  # is 7
        check max x when P.b  # is 3
        check min -x when P.b  # is -3
        check min until(t) when P.b  # is 6
        check max t when P.b  # is -6
        check min time when P.c  # is 3
        check max (time) when P.b and x < 2  # nears 4
        check max since(go) when P.c  # is inf
        check max on go: until(done)  # is 3
        check min on go, done: x  # is 1
        check max on go, done: n when x == 2  # is 4
        check max n when P.a and P.b  # has no value";
    assert_claims(&format!("{ONCE}{checks}"));
}

#[test]
fn the_number_of_a_process_may_vary_in_an_integer_but_not_in_a_clock() {
    let model = "int n in 1..2  clock y[1..2]
        process P(i in 1..2) { clock x  int k in 0..9 = 3 * i  initial location l  l -> l do n := i }\n";
    assert_claims(&format!("{model}check max P(n).k  # is 6"));
    for clock in ["P(n).x", "y[n]", "y[3]"] {
        let report = check(&format!("{model}check max {clock}"));
        assert!(messages(&report, Severity::Error)[0].contains("one fixed clock"), "{clock}");
    }
}

#[test]
fn a_declared_word_stays_a_name_in_the_new_claims() {
    for word in ["eventually", "max", "min", "time", "zeno", "leads", "to", "within", "when", "on", "sup", "F", "A"] {
        let integer = "clock x  process P { initial location l invariant x <= 1  location m  l -> m do @ := 3 }
            check @ == 2 leads to @ == 3 within 1  # holds
            check @ - 1 == 2 --> @ == 2  # fails
            check eventually @ - 3 == 0  # holds
            check always eventually @ + 1 == 4  # holds
            check always @ - 1 > 0  # holds
            check never @ == 1  # holds
            check max @  # is 3
            check min @ - 1 when @ > 2  # is 2
            int @ in 2..3";
        let process = "process @(i in 1..1) { clock x  initial location l invariant x <= 1  location m  l -> m }
            check @(1).l leads to @(1).m  # holds
            check always eventually @(1).l  # fails
            check max @(1).x when @(1).l  # is 1
            check min time when @(1).m  # is 0
            check never zeno  # holds";
        let turn = "process P { initial location l }
            for @ in 1..2 {
              check always @ - 1 >= 0  # holds
            }";
        for model in [integer, process, turn] {
            assert_claims(&model.replace('@', word));
        }
    }
}
