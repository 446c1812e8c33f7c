//! Templates, their parameters, channels, priorities and branchpoints.

use zonelab::Severity;

use super::{assert_answers, assert_error, messages, one_edge};

#[test]
fn templates_take_every_kind_of_parameter() {
    assert_answers(
        "typedef struct { int step; bool on; } setting_t;
        const setting_t FAST = {3, true};
        const int DELAYS[2] = {4, 9};
        int totals[2]; clock t[2]; urgent chan go[2];
        process P(const int id, int left, int &total, clock &x, urgent chan &start, const setting_t s, const int &d[2]) {
            state idle, busy { x <= d[id] };
            init idle;
            trans idle -> busy { guard left > 0 && s.on; sync start?; assign x = 0, left--; },
                  busy -> idle { guard x == d[id]; assign total += s.step; };
        }
        process Starter(urgent chan &all[2]) { state a; init a; trans a -> a { select i : int[0,1]; sync all[i]!; }; }
        Some(const int id, int &total, clock &x, urgent chan &c) = P(id, id + 1, total, x, c, FAST, DELAYS);
        A = Some(0, totals[0], t[0], go[0]);
        E := Some(1, totals[1], t[1], go[1]);
        S = Starter(go);
        system A, E, S;
        sup: totals[0], E.total // => 3, 6
        sup{E.busy}: E.x // => 9
        E<> A.left == 0 && E.left == 2 && E.id == 1 // => holds",
    );
}

#[test]
fn the_system_line_makes_a_process_for_each_free_value() {
    assert_answers(
        "typedef int[1,2] id_t; int seen[id_t][2];
        process P(const id_t id, int[0,1] side, const int mark) {
            state a, b; init a; trans a -> b { assign seen[id][side] = mark, side = 0; };
        }
        Row(const id_t i, const int[0,1] j) = P(i, j, 10 * i + j);
        system Row;
        E<> forall (i : id_t) forall (j : int[0,1]) Row(i, j).b && seen[i][j] == 10 * i + j // => holds
        A[] Row(2, 1).side == Row(2, 1).a // => holds
        sup: sum (i : id_t) Row(i, 0).b + Row(i, 1).b // => 4
        E<> Row(1 + Row(1, 0).b, 0).b && Row(2, 0).a // => fails
        sup: sum (i : id_t) Row(i, Row(i, 0).b).mark // => 32",
    );
}

#[test]
fn a_parameter_is_a_variable_wherever_it_is_assigned() {
    assert_answers(
        "void bump(int &n) { n++; }
        const int PAIR[2] = {0, 0};
        process P(int kept, int lent, int deep, int inside[2]) {
            void f() { for (i : int[0,0]) if (true) { int old = deep--; } }
            state a, b; init a; trans a -> b { assign bump(lent), f(), inside[kept] = 7; };
        }
        Q = P(1, 1, 1, PAIR);
        system Q;
        sup{Q.b}: Q.kept, Q.lent, Q.deep, Q.inside[1] // => 1, 2, 0, 7",
    );
    assert_error("process P(int n) { state a; init a; } Q = P(40000); system Q;", "40000", "outside its range");
}

/// With a case for each cell between the first and the last that `c[other][v]` can be, this would pass the limits.
#[test]
fn values_pass_over_an_array_of_channels() {
    assert_answers(
        "typedef int[0,3] id_t; typedef int[0,299] value_t; chan c[id_t][value_t];
        process Node(id_t id) {
            value_t known = 50 * id; id_t other = 3;
            state a, b; init a;
            trans a -> b { guard id == 3; sync c[id][known]!; },
                  a -> b { select v : value_t; sync c[other][v]?; assign known = v + id; };
        }
        system Node;
        sup: Node(2).known // => 152",
    );
}

#[test]
fn the_spellings_of_version_3_are_read() {
    assert_answers(
        "const N 2, LIMIT N + 1; int[0,9] n := 1; clock t; chan c;
        process P(clock x; int[0,9] v; const id, step) {
            state a { x <= LIMIT, v < 9 }, b, done;
            init a;
            trans a -> b { guard x => N, v =< id; assign v := v + step, x := 0; }, -> done { guard v == 0; };
        }
        P1 := P(t, n, 1, 4);
        system P1;
        sup: n // => 5
        sup{P1.a}: t // => 3
        E<> P1.done // => fails",
    );
}

#[test]
fn any_word_names_a_location() {
    assert_answers(
        "int A, E, sup, sum, inf = 2;
        process R() {
            state select, state, system, int; urgent state; init select;
            trans select -> state { assign sum = inf; }, state -> system { }, system -> int { assign A = sum; };
        }
        system R;
        progress { sum; }
        gantt { R: R.select -> 1; }
        E<> R.int && A == 2 // => holds
        sup == 1 --> E == 1 // => holds
        sup: inf // => 2",
    );
}

#[test]
fn a_broadcast_takes_every_receiver_whose_guard_holds() {
    assert_answers(
        "broadcast chan c[2][2]; int n, i = 1; clock x;
        process S() { state a, b; urgent b; init a; trans a -> b { sync c[i][i - 1]!; assign n = 9, i = 0; }; }
        process R(const int k) {
            state a, b; init a; trans a -> b { guard x >= k && n == 0; sync c[1][0]?; assign n = 10 * n + k; };
        }
        R1 = R(1); R2 = R(2);
        system R2, S, R1;
        E<> S.b && n == 9 // => holds
        E<> n == 91 && x >= 2 // => fails
        sup: n // => 921",
    );
}

#[test]
fn an_urgent_channel_stops_time_while_both_guards_hold() {
    assert_answers(
        "typedef urgent chan hurry_t; hurry_t u; clock x; bool go;
        process S() { state a, b; init a; trans a -> b { sync u!; }; }
        process R() { state a, b; init a; trans a -> b { guard go; sync u?; }; }
        process G() { state a { x <= 3 }, b; init a; trans a -> b { guard x == 3; assign go = true; }; }
        system S, R, G;
        sup{S.a}: x // => 3",
    );
}

#[test]
fn priorities_go_by_channel_and_then_by_process() {
    let model = |priorities: &str, system: &str, answers: [&str; 3]| {
        assert_answers(&format!(
            "broadcast chan c[2], d; {priorities} int first;
            process C() {{ state a, b; init a; trans a -> b {{ guard !first; sync c[1]!; assign first = 1; }}; }}
            process D() {{ state a, b; init a; trans a -> b {{ guard !first; sync d!; assign first = 2; }}; }}
            process T() {{ state a, b; init a; trans a -> b {{ guard !first; assign first = 3; }}; }}
            system {system};
            E<> C.b // => {}\nE<> D.b // => {}\nE<> T.b // => {}",
            answers[0], answers[1], answers[2]
        ));
    };
    model("chan priority d < c;", "C, D, T", ["holds", "fails", "fails"]);
    model("chan priority c[1] < default;", "C, D, T", ["fails", "holds", "holds"]);
    model("chan priority c[1], d < c[0];", "C, D, T", ["holds", "holds", "holds"]);
    model("", "C < D, T", ["fails", "holds", "holds"]);
    model("chan priority default < c, d;", "C < D < T", ["fails", "holds", "fails"]);
}

#[test]
fn invariants_may_choose_by_data_and_bound_from_below() {
    assert_answers(
        "clock x[2]; bool free[2] = {true, false};
        process P() {
            state a { forall (i : int[0,1]) free[i] || x[i] <= 3 + i }, b { x[0] >= 2 }, c { free[1] ? x[0] < 1 : x[0] <= 9 };
            init a;
            trans a -> b { }, a -> c { };
        }
        system P;
        sup{P.a}: x[0] // => 4
        inf{P.b}: x[0] // => 2
        sup{P.c}: x[0] // => 9",
    );
}

#[test]
fn the_edges_into_and_out_of_a_branchpoint_are_one_step() {
    let report = assert_answers(
        "int n; chan c;
        process P() {
            state a { ; 1:2 }, b, d; branchpoint p, q; init a;
            trans a -> p { select i : int[1,2]; assign n = i; }, p -> b { assign n *= 10; probability 0.5; },
                  p -> q { probability n; }, q -u-> d { sync c!; assign n += 100; };
        }
        process Watch() { state a { n == 0 || n >= 10 }; init a; trans a -> a { sync c?; }; }
        system P, Watch;
        sup{P.b}: n // => 20
        inf{P.d}: n // => 101",
    );
    assert_eq!(messages(&report, Severity::Warning).len(), 1);
}

#[test]
fn an_index_outside_an_array_matters_only_where_a_run_gets() {
    let text = |guard: &str| {
        let labels = format!("select i : int[0,2]; guard {guard}; sync c[i]!; assign seen[i] = true;");
        one_edge(
            "broadcast chan c[2]; bool seen[2]; int n = 2;",
            &labels,
            "A[] P.b imply seen[0] || seen[1] // => holds",
        )
    };
    assert_eq!(messages(&assert_answers(&text("i < 2")), Severity::Warning), [""; 0]);
    assert_answers(&text("i < n"));
    assert_error(&text("i <= n"), "i", "the index 2 is outside `c`");
}

#[test]
fn a_template_without_processes_gives_only_warnings() {
    let spare = "process Spare(int &n) { clock x; double d; state a { x' == 0 }; trans a -> a { guard nowhere; }; }";
    let report = assert_answers(&one_edge(spare, "", "E<> P.b // => holds"));
    assert_eq!(messages(&report, Severity::Warning).len(), 4);
}
