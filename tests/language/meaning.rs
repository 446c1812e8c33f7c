//! The corners of the language, each as a model with its answers.

use zonelab::Severity;

use crate::{assert_claims, assert_fault, check, messages};

const KEYWORDS: &str = "const int clock history future timer event channel process initially finally check for in \
    initial accepting urgent committed location invariant on when do reset release start timeout stop reach never \
    always automaton since until deadlock timelock forall exists and or implies then else";

#[test]
fn any_keyword_may_name_a_location_an_event_or_a_process() {
    for word in KEYWORDS.split(' ').chain(["true", "false", "inf", "not", "if"]) {
        let process = if matches!(word, "true" | "false" | "inf" | "not" | "if") { "P" } else { word };
        assert_claims(&format!(
            "event a, {word}
             process {process} {{
               clock x
               initial location l, {word}
               {word} -> l on a, {word}
               {word} -> {word} on {word} when x > 1
               {word} -> {word} on {word} do reset x
               {word} -> {word}
               {word} -> l when since({word}) < 1
               location unused
             }}
             check reach {process}.{word}  # holds
             check reach on {word}: since({word}) == 2  # holds"
        ));
    }
}

#[test]
fn any_keyword_may_name_an_integer_or_a_clock() {
    for word in KEYWORDS.split(' ') {
        let process = "clock x initial location l location m";
        assert_claims(&format!(
            "int {word} in 0..1 process P {{ {process} l -> m when {word} == 0 do reset x, {word} := 1 }}
             check reach {word} == 1 and P.m  # holds"
        ));
        assert_claims(&format!(
            "timer {word} process P {{ {process} l -> m do start {word} = 1 m -> l do timeout {word} }}
             check always P.m implies until({word}) <= 1  # holds"
        ));
    }
}

#[test]
fn line_breaks_mean_nothing() {
    let text = include_str!("../../models/retransmission.zl");
    let code: Vec<_> = text.lines().map(|line| line.split('#').next().unwrap()).collect();
    let answers = |text: &str| check(text).results.iter().map(|answer| answer.holds).collect::<Vec<_>>();
    let one_line = code.join(" ");
    let outside_names =
        |(position, part): (usize, &str)| if position % 2 == 0 { part.replace(' ', "\n") } else { part.into() };
    let one_word_a_line = one_line.split('"').enumerate().map(outside_names).collect::<Vec<_>>().join("\"");
    assert_eq!(answers(text).len(), 3);
    assert_eq!(answers(&one_line), answers(text));
    assert_eq!(answers(&one_word_a_line), answers(text));
}

#[test]
fn operators_bind_as_documented() {
    assert_claims(
        "int n in 0..0 process P { initial location l }
         check always false implies false implies false  # holds
         check always true or true and false  # holds
         check always not n == 1 and not not true  # holds
         check always true or true implies false  # fails
         check always not exists i in 1..2: false or i == 3  # holds
         check always n + 7 - 2 - 1 == 4 and n + 2 + 3 * 4 == 14 and (n + 12) / 2 / 3 == 2  # holds
         check always (n - 7) / 2 == -3 and (n - 7) % 2 == -1 and -7 / 2 == -3  # holds
         check always n < 1 <= 1 != 2 = 2  # holds
         check always n < 2 < 1  # fails
         check always n < inf and -inf < n and inf - inf == inf and n - inf == -inf  # holds
         check always ∀ i ∈ 1..2: ∃ j ∈ 1..2: i ≠ j ∧ (P.l → n × 2 = 0) ⇒ ¬ false  # holds
         check always /* none */ forall i in 1..0: false  # holds
         check always forall i in 1..2: (exists i in 5..5: i == 5) and i < 3  # holds
         check always (if P.l then 1 else 0) + (if n > 0 then 1 / n else 2) == 3  # holds",
    );
}

#[test]
fn names_resolve_from_the_inside_out_and_in_any_order() {
    assert_claims(
        "check reach P(2,2).done and P(2,2).n == 14 and n == 0 and P(1,2).j == 2  # holds
         const K = 10
         process P(i in 1..2, j in i..2) {
           const K = K + i + j
           todo -> done on go do n := K
           initial location todo; location done; int n in 0..20
         }
         int n in 0..1; event go",
    );
}

#[test]
fn arrays_have_several_dimensions_and_lists_of_values() {
    assert_claims(
        "const C[1..2][0..2] = [1, 2, 3, 4, 5, 6]
         int a[1..2, 0..2] in 0..9, i in 1..2, j in 0..2, b[0..1] in 0..9 = {7, 8}
         process P {
           initial location l; location m
           l -> l do i := 3 - i
           l -> l do j := (j + 1) % 3
           l -> m do a[i][j] := C[i, j]
         }
         check always P.m implies a[i][j] == 3 * (i - 1) + j + 1  # holds
         check always forall k in 1..2, l in 0..2: a[k][l] != 0 implies k == i and l == j  # holds
         check reach a[2][0] == 4 and b[1] == 8  # holds",
    );
}

#[test]
fn a_variable_may_choose_a_process_an_event_or_an_event_clock() {
    assert_claims(
        "int turn in 1..3
         event go[1..3]
         process P(i in 1..3) { clock x; initial location l; location m; l -> m on go[i] }
         process Boss { initial location l; l -> l on go[turn] do reset P(turn).x, turn := turn % 3 + 1 }
         check always P(2).m implies P(1).m  # holds
         check always turn > 1 implies P(turn - 1).m and P(turn - 1).x == since(go[turn - 1])  # holds
         check always not P(turn).m  # fails
         check reach P(3).m  # holds",
    );
}

#[test]
fn a_variable_index_out_of_range_is_a_fault() {
    let model =
        "int n in 1..3 event e[1..2] const C[1..2] = 5 process Q(i in 1..2) { int v in 0..1 initial location q }";
    let with = |edge: &str| format!("{model} process P {{ clock x initial location l l -> l {edge} }}");
    assert_fault(&with("on e[n] do n := n + 1"), "the index 3 is outside `e`, whose indices are 1..2", 2);
    assert_fault(&with("when C[n] == 5 do n := n + 1"), "the index 3 is outside `C`", 2);
    assert_fault(&with("when Q(n).q do n := n + 1"), "the index 3 is outside `Q`", 2);
    assert_fault(&with("do Q(n).v := 1, n := n + 1"), "the index 3 is outside `Q`", 2);
    assert_claims(&(with("on e[n] when n < 3 do n := n + 1") + "\ncheck reach n == 3  # holds"));
    assert_claims(&(with("on e[n] when x == n and x < 3 do n := n + 1") + "\ncheck reach n == 3  # holds"));
}

#[test]
fn a_guard_on_constants_excuses_an_index_and_blocks_nobody() {
    let report = assert_claims(
        "const N = 3
         event pass[1..N]
         int has[1..N] in 0..1 = [1, 0, 0]
         process P(i in 1..N) {
           initial location l
           l -> l on pass[i + 1] when i < N and has[i] == 1 do has[i] := 0, has[i + 1] := 1
           l -> l on pass[i] when i == 1
         }
         check reach on pass[1]  # holds
         check reach has[2] == 1  # fails
         check always forall i in 1..N: i > 1 implies P(i - 1).l  # holds",
    );
    assert_eq!(messages(&report, Severity::Warning), [""; 0]);
}

#[test]
fn a_channel_joins_two_different_processes_sender_first() {
    assert_claims(
        "channel c
         int n in 0..9
         process R(i in 1..2) { initial location l; location m; l -> m on c? do n := n * 2 }
         process S { initial location l; location m, alone; l -> m on c! do n := n + 1; l -> alone on c? }
         check always S.m implies n == 2  # holds
         check reach R(1).m and R(2).m  # fails
         check reach R(2).m  # holds
         check reach S.alone  # fails",
    );
}

#[test]
fn clocks_are_set_and_copied() {
    assert_claims(
        "clock x, y, z
         process P { initial location l; urgent location m; l -> m when y == 1 do x := 3, z = 1 + x + 1, x := y }
         check always P.m implies x == 1 and z == 5  # holds
         check reach P.m  # holds",
    );
}

#[test]
fn initially_frees_only_the_clocks_that_it_names() {
    assert_claims(
        "process P(i in 1..2) { clock x, y; timer t; initially x == i and until(t) == 5; initial location l }
         check always P(2).x - P(1).x == 1 and P(2).x - P(2).y == 2  # holds
         check reach P(1).y == 5  # holds
         check reach P(1).y > 5  # fails",
    );
}

#[test]
fn checks_are_named() {
    let names = |text: &str| check(text).results.into_iter().map(|answer| answer.query).collect::<Vec<_>>();
    let model = "process P { initial accepting location l }";
    assert_eq!(names(model), ["reach accepting"]);
    assert_eq!(names("process P { initial location l }"), [""]);
    let checks = "check never  not # why\n P.l; check “a \\ #b” reach true for i in 1..2 { check 'c' reach i == 1 }";
    assert_eq!(names(&format!("{model} {checks}")), ["never not P.l", "a \\ #b", "c (i = 1)", "c (i = 2)"]);
}

#[test]
fn what_no_run_can_show_is_refused() {
    let model = "event a, b process P { clock x initial location l invariant x <= 1 l -> l on a, b";
    for (rest, words) in
        [("when until(a) < 2 } check never deadlock", "predict"), ("} future f check never timelock", "predict")]
    {
        let report = check(&format!("{model} {rest}"));
        assert!(messages(&report, Severity::Error).concat().contains(words), "{report:#?}");
    }
    assert_claims(&format!("{model} }}\ncheck reach on a: until(b) + since(b) == inf  # holds"));
}

#[test]
fn what_no_finite_run_can_show_is_judged_on_endless_runs() {
    let model = |edges| {
        format!(
            "event a, b process P {{ clock x initial location l invariant x <= 1  location m invariant x <= 1 {edges} }}"
        )
    };
    let checks = "
        check always on a: until(b) < inf  # YES
        check never on a: until(b) - until(a) == inf  # YES
        check reach on a: inf <= until(b) + P.x  # NO";
    let in_turn = model("l -> m on a when x == 1 do reset x  m -> l on b when x == 1 do reset x");
    assert_claims(&(in_turn + &checks.replace("YES", "holds").replace("NO", "fails")));
    let at_will = model("l -> l on a, b when x == 1 do reset x");
    assert_claims(&(at_will + &checks.replace("YES", "fails").replace("NO", "holds")));
}

#[test]
fn endless_steps_in_finite_time_are_no_deadlock_but_get_a_warning() {
    let report = assert_claims(
        "event a, b
         process P { clock x initial location l invariant x <= 1 l -> l on a l -> l on b when x > 2 }
         check always on a: until(b) <= 5  # holds
         check never deadlock  # holds",
    );
    assert!(messages(&report, Severity::Warning).concat().contains("Zeno"), "{report:#?}");
}

#[test]
fn or_stops_at_a_true_integer_test_between_other_parts() {
    assert_claims(
        "clock x  int n in 0..1
         process P { initial location l; location m; l -> m when x < 1 or n == 0 or 1 / n == 1 }
         check always n == 0  # holds
         check always x > 1 or n == 0 or 1 / n == 1  # holds
         check reach P.m  # holds",
    );
}

#[test]
fn a_state_is_in_one_alternative_of_its_invariant() {
    let model = |invariant: &str| {
        format!(
            "clock x, y  int n in 0..1 = 1
             process P {{
               initial location l; location m invariant {invariant}
               l -> l; l -> m do reset y; m -> m when y >= 5
             }}\n"
        )
    };
    assert_claims(
        &(model("x - y <= 2 * n or y <= 3")
            + "check reach timelock and x - y > 2  # holds
               check reach deadlock and x - y <= 2  # fails"),
    );
    assert_claims(&(model("x - y <= 2 or n == 1 or y <= 3") + "check never deadlock  # holds"));
    assert_claims(&(model("n == 0 and y <= 3 or n == 1 and x - y <= 2 / n") + "check never deadlock  # holds"));
    assert_claims(&(model("y <= 3 or x - y <= 2 / n") + "check reach timelock and x - y > 2  # holds"));
    for refused in ["n == 1 and y <= 3 or n == 1 and y >= 5", "n == 1 and y < 3 or y > 5"] {
        assert!(messages(&check(&model(refused)), Severity::Error).concat().contains("an invariant"), "{refused}");
    }
}

#[test]
fn an_integer_may_choose_the_bound_or_the_clock_of_an_invariant() {
    assert_claims(
        "int n in 1..2 = 2
         process Q(i in 1..2) { clock x; initial location l; l -> l when i == 1 do reset x }
         process P {
           initial location l invariant Q(n).x <= 3
           location m invariant n == 1 and Q(2).x <= 9 or n == 2 and Q(2).x <= 5
           l -> m
         }
         check always P.l implies Q(2).x <= 3  # holds
         check reach Q(2).x == 5  # holds
         check reach Q(2).x > 5  # fails",
    );
}

#[test]
fn a_timer_that_nothing_reads_still_stops_time() {
    assert_claims(
        "timer t  clock x
         process P { initial location l; location m; l -> m do release t, reset x; m -> m when x >= 5 }
         check never timelock  # fails",
    );
}

#[test]
fn a_committed_automaton_is_only_urgent() {
    let automaton = "automaton {  # CLAIM
        initial location p; committed location q; accepting location r; p -> q on a; q -> r on b }";
    // The model's silent step between the two events goes ahead.
    assert_claims(&format!(
        "event a, b  process P {{ initial location s; location t, u; s -> t on a; t -> u; u -> u on b }}
         check reach {}",
        automaton.replace("CLAIM", "holds")
    ));
    // `b` needs `n == 1`, which lasts only while `P` is committed.
    assert_claims(&format!(
        "event a, b  int n in 0..1
         process P {{ initial location s; committed location t; s -> t on a do n := 1; t -> s do n := 0 }}
         process Q {{ initial location s; s -> s on b when n == 1 }}
         check reach {}",
        automaton.replace("CLAIM", "fails")
    ));
}

#[test]
fn an_automaton_moves_silently_while_a_process_is_committed() {
    assert_claims(
        "event a, b
         process P { initial location s; committed location t; location u; s -> t on a; t -> u on b }
         check reach automaton {  # holds
           initial location p; location q, r; accepting location f; p -> q on a; q -> r; r -> f on b }",
    );
}

#[test]
fn an_if_evaluates_the_indices_of_one_branch() {
    let model = "int id in 0..3, m in 0..9, a[1..3][1..2] in 0..9 = [1, 2, 3, 4, 5, 6]
         process P(i in 1..3) { int v in 0..9 = 2 * i; initial location l }
         process Q { initial location l; l -> l do id := (id + 1) % 4, m := if id == 0 then 0 else a[id][2] }\n";
    assert_claims(&format!(
        "{model}
         check always m == 2 * id  # holds
         check always (if id > 0 then P(id).v else 0) == m  # holds
         check always forall i in 1..3: (if id > 0 and i < 3 then P(i + 1).v else 4) >= 4  # holds"
    ));
    assert_fault(&format!("{model} check always (if id < 3 then 0 else P(id + 1).v) == 0"), "4 is outside `P`", 3);
}

#[test]
fn a_variable_may_choose_the_length_of_a_timer() {
    assert_claims(
        "const D[1..2][1..2] = [1, 2, 3, 4]  int n in 1..2 = 2  timer t  clock x
         process P { initial urgent location l, done; location m; l -> m do start t = D[n][1]; m -> done do timeout t }
         check reach x == 3  # holds
         check reach x > 3  # fails",
    );
}

#[test]
fn a_ruled_out_edge_blocks_just_the_events_that_its_index_may_name() {
    let model = |edge: &str| {
        format!(
            "event e[1..2]  const C[1..2] = [2, 1]  int n in 1..2
             process P(i in 0..0) {{ initial location l; l -> l on {edge} }}
             process Q {{ initial location l; l -> l on e[1] }}
             check reach on e[1]"
        )
    };
    for (index, claim) in [("2 / i", "holds"), ("C[i]", "holds"), ("3 - n", "fails"), ("C[n]", "fails")] {
        assert_claims(&format!("{}  # {claim}", model(&format!("e[{index}] when i > 0"))));
    }
    assert_claims(&(model("e[if exists k in 1..2: k == 2 then 1 else 2] when i > 0") + "  # fails"));
    let report = check(&model("e[2 / i] when n > 1"));
    assert_eq!(messages(&report, Severity::Error), ["division by zero (with i = 0)"]);
}

#[test]
fn an_automaton_watches_the_event_of_a_ruled_out_edge() {
    let body = "{ initial accepting location q[1]; for i in 1..1 { q[i] -> q[i + 1] on a when i < 1 } }";
    assert_claims(&format!(
        "event a  process P {{ initial location l; accepting location m; l -> m on a }}
         check reach automaton {body}  # fails
         check always automaton {body}  # fails"
    ));
}

#[test]
fn a_location_and_an_array_may_share_a_name() {
    let model = "process P { int q in 0..1, v[1..2] in 0..1; initial location q[1]; location v; q[1] -> v }";
    assert_claims(&format!("{model}\ncheck reach P.q[1] and P.q == 0  # holds\ncheck reach P.v  # holds"));
    let report = check(&format!("{model} check reach P.v[2]"));
    assert!(messages(&report, Severity::Error).concat().contains("not a condition"), "{report:#?}");
}

#[test]
fn an_automaton_that_cannot_start_is_not_blamed_on_the_model() {
    let report = assert_claims(
        "int n in 0..1  process P { initial location l }
         check reach automaton { initial accepting location p invariant n == 1 }  # fails",
    );
    assert!(messages(&report, Severity::Warning).concat().contains("this automaton and the model"), "{report:#?}");
}

#[test]
fn during_a_delay_an_alternative_that_faults_is_false() {
    let model = |rest: &str| format!("int n in 0..1  clock x  process P {{ initial location l invariant {rest} }}\n");
    assert_claims(&(model("x <= 3 or 1 / n == 1 or n == 0") + "check reach x > 3  # holds"));
    assert_claims(&(model("not (x > 3 and 1 / n == 1)") + "check reach x > 3  # fails"));
    assert_fault(&(model("x <= 3 or 1 / n == 1 or n == 0; l -> l") + "check never false"), "division by zero", 0);
}

#[test]
fn variables_may_choose_an_instance_of_a_triangular_template() {
    let model = |step: &str| {
        format!(
            "int n, m in 0..3 = 1  event e[1..3]
             process P(i in 1..3, j in 1..i) {{ clock x  int v in 0..99 = 10 * i + j  initial location l }}
             process Q {{ initial location a invariant P(n, m).x <= 4; location b; a -> b {step} }}\n"
        )
    };
    assert_claims(
        &(model("on e[P(n, m).j] do n := 3, m := 2, P(n, m).v := P(n, m).v + 1")
            + "check always P(n, m).l and P(n, 1).l and P(3, m).l  # holds
               check always Q.b implies P(3, 2).v == 33 and P(n, m).v == 33  # holds
               check reach on e[1]  # holds
               check reach Q.a and P(2, 1).x > 4  # fails"),
    );
    let outside = "the index 2 is outside `P(1,…)`, whose indices are 1..1";
    assert_fault(&(model("do m := 2") + "check never not P(n, m).l"), outside, 1);
    assert_fault(&(model("when P(n, 2).l") + "check never Q.b"), outside, 0);
    assert_fault(&(model("do m := 2, reset P(n, m).x") + "check never Q.b"), outside, 0);
    assert_fault(&(model("do n := 0") + "check always P(n, m).l"), "the index 0 is outside `P`", 1);
    assert_eq!(messages(&check(&model("when P(1, 2).l")), Severity::Error), ["there is no process `P(1,2)`"]);
}

#[test]
fn a_template_may_have_gaps_among_its_instances() {
    let model = |n: u8, check: &str| {
        format!(
            "int n in 1..3 = {n}
             process P(i in 1..3, j in 1..i % 2) {{ initial location l }}
             process R(i in 1..3, j in 1..2, k in j..j) {{ initial location l }}
             {check}"
        )
    };
    assert_claims(&model(3, "check always P(n, 1).l  # holds"));
    assert_fault(&model(2, "check always P(n, 1).l"), "the index 2 is outside `P(…)`", 0);
    assert_fault(&model(2, "check always (if n > 0 then R(n, 1, 2).i else 0) == 2"), "outside `R(2,1,…)`", 0);
}

#[test]
fn a_constant_answer_does_not_hide_a_fault() {
    let model = |clauses: &str| {
        format!(
            "int n in 0..1, big in 0..1000000000000000 = 1000000000000000, a[0..0][0..0] in 0..1
             process P {{ initial location l; location m; l -> m {clauses} }}
             check never P.m"
        )
    };
    for clauses in ["when 1 / n < inf", "when 1 / n > inf", "when inf + 1 / n == inf", "when 1 / 0 < inf or true"] {
        assert_fault(&model(clauses), "division by zero", 0);
    }
    for clauses in [
        "when big + big < inf",
        "when big + big > 0 and false",
        "when (if big + big > 0 or true then 1 else 0) == 1",
        "do a[(big + big) % 1][0] := 1",
        "when (if n == 0 then a[(big + big) % 1][0] else 0) == 0",
    ] {
        assert_fault(&model(clauses), "10^15", 0);
    }
    assert_claims(&(model("when 1 / (n + 1) < inf") + "  # fails"));
    assert_claims(&(model("when 1 / (n + 1) > inf") + "  # holds"));
}

#[test]
fn a_variable_index_in_initially_frees_the_cells_along_its_dimension() {
    assert_claims(
        "int n in 0..0  clock now, x[0..1][0..1], y[0..1][0..1]
         initially x[1][n] == 3 and y[n][1] == 3
         process P { initial location l }
         check reach now == 0 and x[1][1] == 5 and y[1][1] == 5  # holds
         check reach now == 0 and (x[0][0] > 0 or x[0][1] > 0 or y[0][0] > 0 or y[1][0] > 0)  # fails",
    );
}
