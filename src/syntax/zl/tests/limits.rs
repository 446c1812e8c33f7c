//! A text past a limit is refused by its name, on a stack half as large as wasm's.

use super::errors;

const PROCESS: &str = "process P { initial location l }";

fn on_small_stack(text: String) -> Vec<String> {
    let read = move || errors(&text).into_iter().map(|error| error.message).collect();
    std::thread::Builder::new().stack_size(512 << 10).spawn(read).unwrap().join().unwrap()
}

fn assert_refused(text: String, limit: &str) {
    let start: String = text.chars().take(150).collect();
    let messages = on_small_stack(text);
    assert!(
        messages.iter().any(|message| message.contains("limit") && message.contains(limit)),
        "{start}: {messages:?}"
    );
}

/// Texts that are about `depth` levels deep.
fn deep_texts(depth: usize) -> Vec<String> {
    let around =
        |before: &str, core: &str, after: &str| format!("{}{core}{}", before.repeat(depth), after.repeat(depth));
    let conditions = [
        around("(", "true", ")"),
        around("not ", "true", ""),
        around("-", "n == 0", ""),
        around("+", "n == 0", ""),
        around("n + ", "n == 0", ""),
        around("1 * ", "n == 0", ""),
        format!("x{} < 3", " - n".repeat(depth)),
        around("a[", "0", "]") + " == 0",
        around("if true then ", "0", " else 0") + " == 0",
        around("if n == 0 then ", "0", " else 0") + " == 0",
        format!("{}true{}", "(n == 0 or ".repeat(depth / 2), ")".repeat(depth / 2)),
        format!("{}0{} == 0", "min(n, ".repeat(depth / 2), ")".repeat(depth / 2)),
        format!("{}n == 0", "sum i in 0..0: ".repeat(depth / 2)),
        format!("{}true{}", "(true == ".repeat(depth / 2), ")".repeat(depth / 2)),
        format!("{}true", "forall i in 0..0: ".repeat(depth / 2)),
    ];
    let checks =
        conditions.map(|condition| format!("clock x int n, a[0..0] in 0..1 {PROCESS} check reach {condition}"));
    let loops = format!(
        "process P {{ initial location l {} l -> l {} }}",
        "for i in 0..0 {".repeat(depth / 2),
        "}".repeat(depth / 2)
    );
    let actions = [
        format!("{}n := 1{}", "if n == 0 { ".repeat(depth / 2), " }".repeat(depth / 2)),
        format!("{}{{ }}", "if n == 0 { } else ".repeat(depth)),
        format!("{}n := 1{}", "for i in 0..0 {".repeat(depth / 2), "}".repeat(depth / 2)),
    ];
    let edges = actions.map(|action| format!("int n in 0..1 process P {{ initial location l l -> l do {action} }}"));
    let definitions =
        [("true", "d@(i)", depth / 3), ("i == 0", "d@(i + 1)", depth / 4), ("true", "not d@(i)", depth / 4)].map(
            |(first, next, count)| {
                let later =
                    (1..count).map(|k| format!("define d{k}(i) = {} ", next.replace('@', &(k - 1).to_string())));
                let later: String = later.collect();
                format!("int n in 0..1 {PROCESS} define d0(i) = {first} {later} check reach d{}(n)", count - 1)
            },
        );
    checks.into_iter().chain([loops]).chain(edges).chain(definitions).collect()
}

#[test]
fn nesting_is_bounded() {
    for text in deep_texts(190) {
        assert_eq!(on_small_stack(text.clone()), [""; 0], "{text}");
    }
    for text in [210, 50_000].into_iter().flat_map(deep_texts) {
        assert_refused(text, "nesting");
    }
    assert_refused(format!("{PROCESS} check reach {}a", "since(".repeat(50_000)), "nesting");
    assert!(!on_small_stack("process P { check never automaton {".repeat(50_000)).is_empty());
}

#[test]
fn long_runs_of_connectives_are_flat() {
    for joint in [" and ", " or ", " implies "] {
        let text = format!("int n in 0..1 {PROCESS} check reach {}", vec!["n == 0"; 20_000].join(joint));
        assert_eq!(on_small_stack(text), [""; 0]);
    }
    assert_eq!(on_small_stack(format!("int n in 0..1 {PROCESS} check reach {}n", "n <= ".repeat(20_000))), [""; 0]);
}

#[test]
fn sizes_are_refused_before_they_are_built() {
    const HUGE: &str = "1..1000000000000000";
    for (text, limit) in [
        (format!("clock x[{HUGE}]"), "clocks"),
        (format!("int a[{HUGE}][{HUGE}] in 0..1"), "integer"),
        (format!("const A[{HUGE}] = 0"), "constants"),
        (format!("event e[{HUGE}]"), "events"),
        (format!("process P {{ initial location l[{HUGE}] }}"), "locations"),
        ("process P(i in 1..3000) { initial location l }".into(), "processes"),
        ("process P(i in 1..20) { initial location l, m }".into(), "initial locations"),
        ("process P { initial location l for i in 1..300000 { l -> l } }".into(), "edges"),
        ("channel c process P(i in 1..1000) { initial location l l -> l on c!, c? }".into(), "synchronisations"),
        (format!("event e[1..2000] {PROCESS} check reach forall i in 1..2000: since(e[i]) > 0"), "clocks"),
        (format!("{PROCESS} for i in 1..20000 {{ check reach true }}"), "checks"),
        (format!("{PROCESS} check reach forall i in {HUGE}: true"), "expand"),
        (format!("{PROCESS} check reach forall i, j, k, l in 1..1000: true"), "expand"),
        ("process P { initial location l for i, j, k in 1..1000 { } }".into(), "expand"),
        ("process P(i, j in 1..100000, k in 1..0) { initial location l }".into(), "expand"),
        (format!("{PROCESS} check reach sum i in {HUGE}: 0 == 0"), "expand"),
        ("clock x process P { initial location l l -> l do for i, j, k in 1..1000 { reset x } }".into(), "expand"),
        (
            "broadcast channel c process P(i in 1..1000) { initial location l l -> l on c!, c? }".into(),
            "synchronisations",
        ),
        (format!("const K = 1000000000000001 {PROCESS}"), "10^15"),
        (format!("const K = 1000000000 * 1000000000 {PROCESS}"), "10^15"),
        (format!("clock {}", "x".repeat(300)), "name"),
        (";".repeat(3_000_001), "signs"),
    ] {
        assert_refused(text, limit);
    }
}

#[test]
fn what_doubles_at_each_level_is_refused() {
    for body in ["d@(i) + d@(i)", "d@(i + i)", "d@(d@(i))"] {
        let later: String =
            (1..30).map(|k| format!("define d{k}(i) = {} ", body.replace('@', &(k - 1).to_string()))).collect();
        let text = format!("int n in 0..1 {PROCESS} define d0(i) = i {later} check reach d29(n) == 0");
        assert_refused(text, "once `d29`");
    }
    assert_refused(
        format!("int n in 0..1 {PROCESS} check reach {}n{} == 0", "abs(".repeat(50), ")".repeat(50)),
        "expand",
    );
}

#[test]
fn errors_are_capped() {
    for line in ["location\n", "check reach 1 + true\n", "clock x\n", "@ ", "} "] {
        assert!((1..=2 * super::super::MOST_ERRORS).contains(&errors(&line.repeat(20_000)).len()), "{line}");
    }
}
