//! Statements, parameters and calls.

use super::{assert_after, assert_answers, assert_error, one_edge};

#[test]
fn every_statement_runs() {
    let declarations = "int r[5];
        int first(int limit) { for (i : int[2,9]) if (i * i > limit) return i; return -1; }
        void all() {
            int i, k = 3;
            const int STEP = 2;
            typedef int[0,STEP] small_t;
            for (i = 0; i < 5; i += STEP) r[0] += i;
            while (k-- > 0) { int fresh; fresh++; r[1] += fresh; }
            do r[2]++; while (false);
            if (k > 0) r[3] = 1; else if (k == 0) r[3] = 2; else { int k = 40; r[3] = k; }
            for (j : small_t) { r[4] += first(10 * j); if (j == 1) return; }
            assert false;
        }";
    assert_after(declarations, "all()", "r[0] == 6 && r[1] == 3 && r[2] == 1 && r[3] == 40 && r[4] == 6");
}

#[test]
fn values_are_copied_and_references_are_shared() {
    let declarations = "typedef struct { int a; int b[2]; } pair_t;
        pair_t p[2] = {{1, {2, 3}}, {4, {5, 6}}}; int i = 1, n, r; clock x, y[2];
        int spoil(pair_t copy, int row[2]) { copy.a = 0; row[0] = 0; return copy.b[1] + row[1]; }
        void swap(int &u, int &v) { int t = u; u = v; v = t; }
        void rotate(pair_t &q) { i = 0; swap(q.a, q.b[i]); }
        void twice(int &u, int &v) { u++; v *= 5; }
        int peek(const int &u) { return u; }
        void reset(clock &c) { c = 0; }";
    assert_after(declarations, "r = spoil(p[i], p[0].b)", "r == 9 && p[1].a == 4 && p[0].b[0] == 2");
    assert_after(declarations, "rotate(p[i])", "p[1].a == 5 && p[1].b[0] == 4 && p[0].a == 1");
    assert_after(declarations, "twice(n, n), r = peek(n) + peek(n + 1) + peek(2)", "n == 5 && r == 13");
    let queries = "E<> P.b && x - y[1] == 3 // => holds\nA[] x == y[0] // => holds";
    assert_answers(&one_edge(declarations, "guard x == 3; assign reset(y[i]);", queries));
}

#[test]
fn a_call_does_not_disturb_another_of_the_same_function() {
    let declarations = "typedef struct { int low, high; } span_t; int n = 1, r;
        int minus(int a, int b) { return a - b; }
        int next() { return n++; }
        span_t around(int c) { span_t s = {c - n, c + n}; return s; }
        int width() { return around(50).high - around(50).low; }";
    assert_after(declarations, "r = minus(minus(9, n), minus(n, 4))", "r == 11");
    assert_after(declarations, "r = minus(next(), next()) * 10 + next()", "r == -7 && n == 4");
    assert_after(declarations, "r = n * 100 + next() * 10 + n", "r == 112");
    assert_after(declarations, "r = around(3).low * 10 + width() + (around(1) == around(2))", "r == 22");
}

#[test]
fn functions_stand_in_guards_invariants_queries_and_constants() {
    assert_answers(
        "typedef struct { int low, high; } span_t;
        int factorial(int n) { int r = 1; while (n > 1) r *= n--; return r; }
        span_t around(int c) { span_t s = {c - 1, c + 1}; return s; }
        void bump(int &n) { n++; }
        int after(int n) { bump(n); return n; }
        const int SIX = factorial(3);
        const span_t NEAR = around(SIX);
        int cells[factorial(2)], level = 2;
        chan c[4];
        process P(const int k) {
            clock x;
            int own() { return k + level; }
            state a { x <= own() }, b;
            init a;
            trans a -> b { guard x >= around(level).high && around(level) != NEAR; sync c[after(level)]!; };
        }
        process Q() { state a; init a; trans a -> a { sync c[3]?; }; }
        P1 = P(factorial(3) - 1);
        system P1, Q;
        sup{P1.a}: P1.x // => 7
        inf{P1.b}: P1.x // => 3
        A[] P1.own() == NEAR.high && after(cells[1]) == 1 // => holds",
    );
}

#[test]
fn a_function_sees_the_names_of_its_own_place() {
    assert_answers(
        "int n = 1, r;
        int global() { return n; }
        process P() {
            int early() { return n; }
            int n = 20;
            int late() { return n; }
            state a, b;
            init a;
            trans a -> b { select n : int[300,300]; assign r = global() + early() + late() + n; };
        }
        system P;
        sup: r // => 322",
    );
}

#[test]
fn locals_arguments_and_results_keep_to_their_ranges() {
    let declarations = "int n = 4;
        void take(int[0,3] small) { }
        int[0,3] give() { return n; }
        void count() { int[0,3] turns; while (turns < n) turns++; }
        void widen(int &any) { any = n; }
        void lend() { int[0,3] narrow; widen(narrow); }
        void insist() { assert n < 4; }
        void spin() { while (n > 0) { } }";
    for (update, part, said) in [
        ("take(n)", "n", "`small` would become 4"),
        ("give()", "return n;", "`give()` would become 4"),
        ("count()", "turns++", "`turns` would become 4"),
        ("lend()", "any = n", "`narrow` would become 4"),
        ("insist()", "assert n < 4;", "the assertion `n < 4` fails"),
        ("spin()", "spin()", "`spin` does not return"),
    ] {
        assert_error(&one_edge(declarations, &format!("assign {update};"), "E<> P.b"), part, said);
    }
}

#[test]
fn a_bound_on_a_clock_keeps_to_the_range_of_the_locals_that_it_comes_from() {
    // With no bound on what `y` is compared with, the loop would give new zones for ever.
    for body in ["v ^= 1; return v;", "int[0,1] last; for (i : int[0,1]) last = i; return last;"] {
        super::assert_answers(&format!(
            "clock x, y; int[0,1] n;
            int wait(int[0,1] v) {{ {body} }}
            process P() {{
                state a {{ x <= 1 }}, b, c; init a;
                trans a -> a {{ guard x == 1; assign x = 0; }}, a -> b {{ guard y == wait(n); }};
            }}
            system P;
            E<> P.c // => fails"
        ));
    }
}
