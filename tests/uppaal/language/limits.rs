//! Texts that are too deep or too large are refused, and those just within the limits are answered.

use zonelab::Severity;

use super::{assert_after, assert_answers, check, messages, one_edge};

#[track_caller]
fn assert_refused(declarations: &str, labels: &str, limit: &str) {
    let report = check(&one_edge(declarations, labels, "E<> P.b"));
    let errors = messages(&report, Severity::Error);
    assert!(
        errors.first().is_some_and(|error| error.contains("passes the limit") && error.contains(limit)),
        "{errors:?}"
    );
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

/// Functions `f0` to `f{count}`, each of which has this body with the one before in place of `@`.
fn chain(count: usize, body: &str) -> String {
    let link = |k: usize| format!("int f{}() {{ {} }}\n", k + 1, body.replace('@', &format!("f{k}")));
    format!("int n; int f0() {{ return n + 1; }}\n{}", (0..count).map(link).collect::<String>())
}

#[test]
fn depth_is_bounded() {
    for (open, close) in [
        ("(", ")"),
        ("- ", ""),
        ("a[", "]"),
        ("", " + 1"),
        ("n = ", ""),
        ("n ? 1 : ", ""),
        ("forall (i : int[0,", "]) 1"),
    ] {
        assert_refused("int n, a[1];", &format!("assign {};", nested(open, "n", close, 5_000)), "nesting");
    }
    assert_refused(&format!("void f() {}", nested("{", "", "}", 5_000)), "", "nesting");
    assert_refused(&format!("int a[1] = {};", nested("{", "1", "}", 5_000)), "", "nesting");
    assert_refused(&format!("int a{};", "[1]".repeat(5_000)), "", "nesting");
    assert_refused(&nested("struct { ", "int n;", " } s;", 5_000), "", "nesting");
    assert_refused(&chain(500, "return @();"), "guard f500() > 0;", "nesting");
    // Each function is made before the next, so that none is deep when it is read.
    let calls: Vec<_> = (0..500).map(|k| format!("n = f{k}()")).collect();
    assert_refused(&chain(500, "return @();"), &format!("assign {};", calls.join(", ")), "nesting");
    let circle = "process Q() { state a; branchpoint p; init a; trans a -> p { }, p -> p { }; } system Q;";
    assert!(messages(&check(circle), Severity::Error)[0].contains("nesting"));
}

#[test]
fn deep_and_long_texts_within_the_limits_are_answered() {
    assert_after("int n, a[1];", &format!("n = 1 + {}", nested("a[", "n", "]", 190)), "n == 1");
    assert_after("int n;", &format!("n = {}", nested("", "n", " + 1", 190)), "n == 190");
    assert_after(&format!("int n; void f() {{ {} }}", nested("if (n == 0) ", "n = 2;", "", 190)), "f()", "n == 2");
    assert_after(&chain(60, "return @();"), "n = f60()", "n == 1");
    assert_after("int n, a[3000];", "a[7] = 2, n = sum (i : int[0,2999]) a[i]", "n == 2");
    assert_answers(&one_edge("int n;", &format!("guard {};", ["n == 0"; 3_000].join(" && ")), "E<> P.b // => holds"));
}

#[test]
fn expansion_is_bounded() {
    assert_refused("int a[100000][100000];", "", "cells");
    assert_refused("clock x[2000];", "", "clocks");
    assert_refused("", "select i : int, j : int; guard i == j + 70000;", "steps");
    assert_refused("int n;", &format!("guard {} > 0;", nested("abs(", "n", ")", 60)), "steps");
    let doubling: String = (0..60).map(|k| format!("typedef struct {{ t{k} a, b; }} t{};", k + 1)).collect();
    assert_refused(&format!("typedef int t0; {doubling}"), "", "cells");
    let many = check("process P(const int[0,99] i, const int[0,99] j) { state a; init a; } system P;");
    assert!(messages(&many, Severity::Error)[0].contains("2000 processes"));
}
