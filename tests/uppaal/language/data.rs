//! Operators, types, arrays and structs.

use zonelab::Severity;

use super::{assert_after, assert_answers, assert_error, check, messages, one_edge};

/// Each expression is computed twice: folded from constants, and by the search from variables.
#[test]
fn operators_have_their_values_and_precedence() {
    let values = [
        ("two + three * two", 8),
        ("two ** three ** two", 64),
        ("-two ** two", 4),
        ("three * two ** two", 12),
        ("-seven / two", -3),
        ("-seven % two", -1),
        ("two << two + 1", 16),
        ("-seven >> 1", -4),
        ("two + seven <? three", 3),
        ("two >? three << 1", 6),
        ("three > two > 1", 0),
        ("two < three == 1", 1),
        ("seven & three == three", 1),
        ("two | seven ^ three & two", 7),
        ("~two", -3),
        ("abs(two - seven)", 5),
        ("seven == true", 0),
        ("(not two) == 0", 1),
        ("!two + 1", 1),
        ("two && three", 1),
        ("two or three and 0", 1),
        ("two or three imply 0", 0),
        ("0 imply two imply 0", 0),
        ("two xor three", 0),
        ("two || three xor two", 0),
        ("two > three ? 1 : seven > two ? 5 : 6", 5),
        ("sum (i : int[1,4]) i * two", 20),
        ("forall (i : int[0,1]) i < two && i < three", 1),
        ("exists (i : int[1,0]) two", 0),
        ("INT8_MAX + UINT8_MAX + two", 384),
    ];
    for prefix in ["const", ""] {
        let queries: String =
            values.iter().map(|(term, value)| format!("A[] ({term}) == {value} // => holds\n")).collect();
        assert_answers(&one_edge(&format!("{prefix} int two = 2, three = 3, seven = 7;"), "", &queries));
    }
}

#[test]
fn words_that_bound_more_loosely_before_4_1_give_a_warning() {
    let warns = |guard: &str| {
        let report = check(&one_edge("int p, q, r;", &format!("guard {guard};"), "E<> P.b"));
        messages(&report, Severity::Warning).iter().any(|message| message.contains("since 4.1"))
    };
    for guard in ["not p == 1", "not p && q", "p && not q || r", "p and q || r", "p || q and r", "p or q ? r : 1"] {
        assert!(warns(guard), "{guard}");
    }
    for guard in ["!p == 1", "not (p == 1)", "(not p) && q", "not p and q", "p && q or r", "p and q && r", "p && not q"]
    {
        assert!(!warns(guard), "{guard}");
    }
}

#[test]
fn side_effects_run_from_left_to_right() {
    assert_after("int q[3], n;", "q[n++] = 7, q[n++] = n", "q[0] == 7 && q[1] == 2 && n == 2");
    assert_after("int n = 1, r;", "r = n + (n = 5) + n++", "r == 11 && n == 6");
    assert_after("int q[2], n;", "q[n] = ++n", "q[0] == 1 && q[1] == 0");
    assert_after("int q[2], r;", "r = q[q[0]] = 1", "r == 1 && q[0] == 1");
    assert_after("int n, m, r;", "r = n++ && m++, r += n-- || m--", "n == 0 && m == 0 && r == 1");
    assert_after("int n, m, r;", "r = n == 0 ? m++ : n++, m > 0 ? n += 4 : m", "r == 0 && m == 1 && n == 4");
    assert_after("int n = 7;", "n *= 3, n /= 2, n %= 6, n <<= 2, n |= 3, n &= 14, n ^= 7, n >>= 1, n -= 1", "n == 1");
    assert_after("bool b, c[2] = {5, 0};", "b = 7", "b == true && c[0] == 1");
}

#[test]
fn arrays_have_the_indices_of_their_types() {
    let declarations = "typedef int[1,2] id_t; typedef scalar[3] s_t; typedef int row_t[s_t];
        row_t m[id_t] = {{1, 2, 3}, {4, 5, 6}}; const int t[int[-1,0]][2] = {{10, 20}, {30, 40}};
        int i = 2, j = 1, r; meta int spare[2][3];";
    assert_after(declarations, "r = m[i][j] + m[1][j] + m[i][2] + t[j - 2][j]", "r == 33");
    assert_after(declarations, "m[j] = m[i], spare[j] = m[1]", "m[1] == m[2] && spare[1][2] == 6 && spare[0] != m[1]");
}

#[test]
fn structs_are_copied_and_compared_whole() {
    let declarations = "typedef struct { int[0,2] next; struct { bool on; int w[2]; } inner; } node_t;
        node_t nodes[3] = {{1, {true, {1, 2}}}, {2, {false, {3, 4}}}, {inner: {true, {5, 6}}, next: 0}};
        const node_t NONE = {0, {false, {0, 0}}}; node_t here; int i = 1;";
    assert_after(declarations, "here = nodes[here.next], here = nodes[here.next]", "here == nodes[1] && here != NONE");
    assert_after(declarations, "nodes[nodes[2].next] = nodes[i]", "nodes[0].inner.w[1] == 4 && nodes[0].next == 2");
    assert_after(declarations, "nodes[i].inner.w[i] = 9", "nodes[1].inner.w[1] == 9 && nodes[2].inner.w[0] == 5");
    assert_after(declarations, "here = i > 0 ? nodes[2] : NONE, i = (i > 0 ? here : NONE).inner.w[i]", "i == 6");
}

#[test]
fn variables_start_at_zero_or_else_at_their_lower_bound() {
    let declarations = "int[-3,3] a; int[2,5] b; const int BIG = 100000; int32_t wide = BIG; int few[3] = {4};";
    let query = "A[] a == 0 && b == 2 && wide > 32767 && few[0] == 4 && few[2] == 0 // => holds";
    let report = assert_answers(&one_edge(declarations, "", query));
    let warnings = messages(&report, Severity::Warning);
    assert!(
        warnings.len() == 2 && warnings[0].contains("starts at 2") && warnings[1].contains("1 of 3"),
        "{warnings:?}"
    );
}

#[test]
fn leaving_a_range_stops_the_check() {
    let declarations = "int n = 32767, i = 3, m[2][3]; struct { int f[2]; } s[2]; const int t[2] = {1, 2};";
    for (update, part, said) in [
        ("n++", "n++", "`n` would become 32768"),
        ("m[0][i] = 1", "i", "the index 3 is outside `m[0]`"),
        // The flattened index would be within the array.
        ("m[i - 3][i] = 1", "i", "the index 3 is outside `m[i - 3]`"),
        ("s[i - 1].f[0] = 1", "i - 1", "the index 2 is outside `s`"),
        ("i = t[i]", "i", "the index 3 is outside `t`"),
        ("i = t[2]", "2", "the index 2 is outside `t`"),
        ("i = 1 / (i - 3)", "1 / (i - 3)", "division by zero"),
    ] {
        assert_error(&one_edge(declarations, &format!("assign {update};"), "E<> P.b"), part, said);
    }
}

#[test]
fn a_clock_may_be_reset_on_a_condition() {
    let labels = "guard t == 2; assign x = on ? 0 : x, y = !on ? 0 : y, on ? z = 1 : z;";
    let queries = "E<> P.b // => holds\nA[] P.b imply t - x == 2 && t == y && t - z == 1 // => holds";
    assert_answers(&one_edge("clock t, x, y, z; bool on = true;", labels, queries));
}

#[test]
fn clocks_are_set_and_chosen_like_integers() {
    let declarations = "clock t, x[2] = {0, 0}, y, late = 5; struct { clock c; int n; } s[2]; int i = 1;";
    let labels = "guard t == 2 && (i > 0 ? s[i].c >= 2 : y < 1); assign x[i] = y = 0, s[i].c = i + 6;";
    let queries = "E<> P.b // => holds
        A[] P.b imply x[0] - x[1] == 2 && x[1] == y && s[1].c == y + 7 // => holds
        A[] late - t == 5 // => holds";
    assert_answers(&one_edge(declarations, labels, queries));
}
