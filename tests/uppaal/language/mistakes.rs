//! Each mistake gives one error, at its place.

use zonelab::Severity;

use super::{assert_error, check, messages, one_edge};

const NAMES: &str = "int n, a[2]; const int K = 1; clock x, y; chan c; urgent chan u; struct { int f; } s;
    int bump() { return n++; } void set(int &v) { v = 1; }";

#[test]
fn a_mistake_in_a_label_names_the_template_the_edge_and_the_label() {
    for (labels, part, said) in [
        ("guard n > ; sync c!;", ";", "guard: expected a value, but found `;`"),
        ("guard (n > 1; assign n = 0;", ";", "guard: expected `)`"),
        ("guard n 1; assign n = 0;", "1", "guard: expected the end of the label"),
        ("guard n ≤ 1;", "≤", "guard: `≤` (U+2264) is no sign of UPPAAL: write `<=`"),
        ("guard n => 1;", "=>", "guard: UPPAAL has no `=>`"),
        ("guard n = 1;", " = ", "guard: `=` assigns"),
        ("guard bump() > 0;", "bump()", "guard: `bump()` changes a variable or a clock, which a guard must not do"),
        ("guard x + y < 3;", "x + y < 3", "guard: a comparison may hold one clock"),
        ("guard 2 * x < 3;", "x", "guard: `x` is a clock, but an integer is needed"),
        ("guard x;", "x", "guard: `x` is a clock, but a condition is needed"),
        ("guard a == s;", "s", "guard: `s` is a struct of `f`, but an array"),
        ("guard s.g;", "g", "guard: `s` has no field `g`"),
        ("guard n[0];", "n", "guard: `n` is an integer, but an array is needed"),
        ("guard K == 0 && N > 1;", "N", "guard: `N` is not declared before this; did you mean `n`?"),
        ("guard x > 1; sync u!;", "x > 1", "guard: `u` is urgent"),
        ("select i : clock;", "clock", "select: a range such as"),
        ("select i : int[0,n];", "n", "select: `n` must be known before the model runs"),
        ("sync c;", "c", "sync: a channel needs `!`"),
        ("sync c!, u?;", ",", "sync: an edge has only one channel"),
        ("sync n!;", "n", "sync: `n` is an integer, but a channel is needed"),
        ("assign n = 1; x = 0;", ";", "update: updates are joined by `,`"),
        ("assign n = 1;;", ";", "update: a label has no `;` of its own"),
        ("assign n = 1 x = 0;", "x", "update: expected `,` or the end of the label"),
        ("assign K = 2;", "K", "update: `K` is constant"),
        ("assign n + 1 = 2;", "n + 1", "update: `n + 1` is no variable"),
        ("assign x++;", "x++", "update: a clock can only be assigned with `=`"),
        ("assign n = x > 1;", "x > 1", "update: a comparison of clocks has no value"),
        ("assign n = set(n);", "set(n)", "update: `set(n)` gives no value"),
        ("assign set(K);", "K", "update: this parameter is a reference"),
        ("assign set();", "set()", "update: `set` takes 1 argument, not 0"),
        ("assign n = bump;", "bump", "update: `bump` is a function, not a value"),
    ] {
        assert_error(&one_edge(NAMES, labels, ""), part, &format!("in `P`, edge `a -> b`, {said}"));
    }
}

#[test]
fn a_mistake_in_a_declaration_gives_one_error() {
    for (declarations, part, said) in [
        ("int m\nint n;", "m", "expected `;`"),
        ("int[3] n;", "int[3]", "a range has two ends"),
        ("int n; n = 3;", "n = 3", "give a variable its first value where it is declared"),
        ("int n; bool n;", "n", "`n` is declared already"),
        ("const int n;", "n", "a constant needs a value"),
        ("int[0,3] n = 4;", "4", "`n` would start at 4"),
        ("int[3,1] n;", "n", "the range 3..1 of `n` is empty"),
        ("int n, m[0];", "0", "at least one cell"),
        ("int n, m[n];", "n", "must be known before the model runs"),
        ("int n, m[2] = {1, 2, 3};", "{1, 2, 3}", "2 values are needed here"),
        ("int n, m[2] = 1;", "1", "takes its values in braces"),
        ("const int n = 1 / 0;", "1 / 0", "division by zero"),
        ("urgent int n;", "urgent int", "only a channel"),
        ("int n; chan c; chan priority c < c;", "c", "`c` has a priority already"),
        ("int n; int f() { if (n) return 1; }", "f", "without a `return`"),
        ("int n; int f() { return f(); }", "f", "in function `f`: `f` calls itself, and recursion"),
        ("int n; void f() { while (true) { break; } }", "break", "UPPAAL has no `break`"),
        ("int n; void f() { for (int i = 0; i < 2; i++) { n++; } }", "int", "declares nothing in `for"),
        ("int n; void f() { if (n > ) { n = 1; }\n else { n = 2; } }", ")", "expected a value"),
        ("int n; void f() { n = 1;\nvoid g() { }", "{", "never closed"),
        ("int f() { while (true) { } } const int n = f();", "f()", "`f` does not return"),
    ] {
        assert_error(&one_edge(declarations, "guard n == 0;", ""), part, said);
    }
}

#[test]
fn a_mistake_in_a_template_or_the_system_gives_one_error() {
    for (text, part, said) in [
        ("process P() { state a; } system P;", "P", "no initial location"),
        ("process P() { state idle; init idle; trans idle -> idel { }; } system P;", "idel", "did you mean `idle`?"),
        ("process P() { int a; state a; init a; } system P;", "a", "a variable of this template too"),
        ("process P() { state a; commit a; urgent a; init a; } system P;", "a", "both urgent and committed"),
        ("process P() { clock x; state a { x < 1 || x > 2 }; init a; } system P;", "x < 1 || x > 2", "`a`, invariant:"),
        ("process P() { state a; branchpoint p; init a; trans a -> p { }; } system P;", "p", "no edge leaves"),
        ("process P(int n) { state a; init a; } system P;", "P", "must then have a range"),
        ("process P(int n bool b) { state a; init a; } system P;", "bool", "in `P`, parameters: expected `)`"),
        ("process P(int &n) { state a; init a; } Q = P(1); system Q;", "1", "needs a variable"),
        ("process P(const int[0,1] n) { state a; init a; } Q = P(2); system Q;", "2", "would start at 2"),
        ("process P(const int n) { state a; init a; } Q = P(); system Q;", "P", "takes 1 argument, not 0"),
        ("chan c[2]; process P(chan &d) { state a; init a; } Q = P(c[2]); system Q;", "2", "2 is outside `c`"),
        ("process P() { state a; init a; } system P, P;", "P", "on the system line already"),
        ("process P() { state a; init a; } process Q() { state a { P.a }; init a; } system P, Q;", "P", "only a query"),
    ] {
        assert_error(text, part, said);
    }
}

#[test]
fn a_missing_system_line_is_no_mistake_of_the_last_template() {
    let report = check("process P() { state a; init a; }");
    assert_eq!(
        messages(&report, Severity::Error),
        ["the system line is missing: list the processes, as in `system P;`"]
    );
}

#[test]
fn mistakes_in_several_labels_are_all_found() {
    for labels in ["guard n >; sync c; assign n = = 1;", "guard a; sync n!; assign K = 1;"] {
        assert_eq!(messages(&check(&one_edge(NAMES, labels, "")), Severity::Error).len(), 3, "{labels}");
    }
}

#[test]
fn what_we_cannot_check_is_refused_by_name() {
    for (declarations, labels, part, said) in [
        ("double d;", "", "double", "`double`"),
        ("clock x;", "guard x < 1.5;", "1.5", "`double`"),
        ("int n;", "assign n = fint(random(3));", "fint", "`double`"),
        ("void unused() { double d; }", "", "double", "`double`"),
        ("hybrid clock h;", "", "hybrid clock", "hybrid"),
        ("clock x;", "guard false && x' == 0;", "x'", "stopwatch"),
        ("dynamic Child(int id);", "", "dynamic", "`spawn`"),
        ("", "assign spawn Child(1);", "spawn Child(1)", "`spawn`"),
        ("import \"lib.so\" { int f(); };", "", "import", "`import`"),
        ("int n; before_update { n = 0 }", "", "before_update", "`before_update`"),
        ("const string s = \"a\";", "", "string", "strings"),
    ] {
        assert_error(&one_edge(declarations, labels, ""), part, said);
    }
}
