//! `A<>`, `E[]` and `-->` range over maximal paths, and say which kind they found.

use super::{Options, assert_answers};

/// `P` starts in `a`, which has this invariant and these edges besides one to `b`.
fn model(invariant: &str, edges: &str, queries: &str) -> String {
    format!(
        "clock x; process P() {{ state a {{ {invariant} }}, b; init a; trans {edges} b -> b {{ }}; }} system P;\n{queries}\n"
    )
}

#[test]
fn the_answer_names_the_kind_of_path() {
    for (invariant, edges, kind) in [
        ("true", "a -> b { },", "the run waits for ever"),
        ("x <= 2", "a -> a { guard x == 2; assign x = 0; }, a -> b { },", "every 2 time units."),
        ("x <= 2", "a -> b { guard x <= 1; },", "it ends in a timelock"),
        ("x < 2", "a -> b { guard x <= 1; },", "it ends in a timelock"),
        ("x <= 2", "a -> a { }, a -> b { },", "no time passes. UPPAAL counts such a Zeno path"),
    ] {
        let queries = "A<> P.b // => fails\nE[] P.a // => holds\nP.a --> P.b // => fails";
        for answer in assert_answers(&model(invariant, edges, queries)).results {
            assert!(answer.summary.contains(kind), "{}", answer.summary);
        }
    }
}

#[test]
fn a_path_is_maximal_only_once_time_cannot_pass() {
    let queries = "A<> x > 1 // => holds\nA<> x == 1 // => holds\nA<> x >= 2 // => holds\nA<> x > 2 // => fails";
    assert_answers(&model("x <= 2", "", queries));
    assert_answers(&model("x < 2", "", "A<> x > 1 // => holds\nA<> x >= 2 // => fails"));
    // Ever shorter delays are no path while a step is possible.
    assert_answers(&model("x < 2", "a -> b { },", "A<> P.b // => holds"));
}

#[test]
fn a_trigger_that_never_holds_is_pointed_out() {
    let report = assert_answers(&model("x <= 2", "", "P.b --> P.a // => holds\nx == 2 --> P.a // => holds"));
    assert_eq!(report.results[0].summary, "Holds, but only because no run gets to `P.b`.");
    assert_eq!(report.diagnostics.len(), 1);
}

#[test]
fn a_zeno_loop_is_found_in_a_graph_that_is_too_large_to_exhaust() {
    let text = "int m, n, k;
        process P() {
            state a; urgent a; init a;
            trans a -> a { }, a -> a { assign m = (m + 1) % 9999; }, a -> a { assign n = (n + 1) % 9999; };
        }
        system P;
        A<> k == 1";
    let mut options = Options::default();
    options.max_memory = Some(200);
    assert_eq!(zonelab::check(text, &options).results[0].holds, Some(Some(false)));
}
