//! Each limit of `docs/limits.md`: a model within it is read, and one past it gets a refusal that names it.

use zonelab::{Cause, Checker, Options, Verdict};

use crate::{explore, first_error};

/// The first error of reading, without any search.
fn refusal(text: &str) -> Option<String> {
    let mut checker = Checker::new(text, &Options::default());
    checker.stop();
    first_error(&checker.report()).map(|error| error.message.clone())
}

#[track_caller]
fn assert_refused(text: &str, name: &str) {
    let message = refusal(text).unwrap_or_else(|| panic!("read although past the limit of {name}"));
    assert!(message.contains("limit") && message.contains(name), "{name}: {message}");
}

/// `model(n)` has `n` of what is limited.
#[track_caller]
fn assert_limit(most: usize, what: &str, model: impl Fn(usize) -> String) {
    assert_eq!(refusal(&model(most)), None, "{most} {what}");
    assert_refused(&model(most + 1), &format!("{most} {what}"));
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// Has one process, one location and one event.
fn tchecker(rest: &str) -> String {
    format!("system:s\nevent:a\nprocess:P\nlocation:P:l{{initial:}}\n{rest}\n")
}

fn tchecker_edge(attributes: &str) -> String {
    tchecker(&format!("int:1:0:1:0:n\nclock:1:x\nedge:P:l:l:a{{{attributes}}}"))
}

/// Has one process and one location.
fn zonelab(declarations: &str, body: &str) -> String {
    format!("{declarations}\nprocess P {{ initial location l\n{body}\n}}")
}

#[test]
fn size_of_a_file() {
    for model in [tchecker(""), zonelab("", "")] {
        let padded = |size: usize| format!("{model}#{}", "-".repeat(size - model.len() - 1));
        assert_eq!(refusal(&padded(16 << 20)), None);
        assert_refused(&padded((16 << 20) + 1), "16 MB");
    }
    assert!(zonelab::decode(&vec![b' '; 33 << 20]).unwrap_err().contains("limit of 16 MB"));
}

#[test]
fn clocks_and_integers() {
    assert_limit(1_000, "clocks", |count| tchecker(&format!("clock:{}:x\nevent:b:1:1", count - 2)));
    assert_limit(1_000, "clocks", |count| zonelab(&format!("clock x[1..{count}]"), ""));
    assert_limit(100_000, "integer variables", |count| tchecker(&format!("int:{}:0:1:0:v\nint:1:0:1:0:n", count - 1)));
    assert_limit(100_000, "integer variables", |count| zonelab(&format!("int v[1..{count}] in 0..1"), ""));
}

#[test]
fn huge_counts_are_refused_before_anything_is_allocated() {
    const HUGE: &str = "1000000000000000";
    assert_refused(&tchecker(&format!("clock:{HUGE}:x")), "clocks");
    assert_refused(&tchecker(&format!("int:{HUGE}:0:1:0:n")), "integer variables");
    assert_refused(&tchecker_edge(&format!("do: local v[{HUGE}]")), "local variables");
    assert_refused(&zonelab(&format!("clock x[1..{HUGE}]"), ""), "clocks");
    assert_refused(&zonelab(&format!("int n[1..{HUGE}] in 0..1"), ""), "integer variables");
    assert_refused(&zonelab(&format!("event e[1..{HUGE}]"), ""), "events");
    assert_refused(&format!("process P(i in 1..{HUGE}) {{ initial location l }}"), "steps to expand");
    assert_refused(&zonelab("", &format!("for i in 1..{HUGE} {{ l -> l }}")), "steps to expand");
    assert_refused(&zonelab("", &format!("for i in 1..{HUGE} {{ }}")), "steps to expand");
    assert_refused(&zonelab("int n in 0..1", &format!("l -> l when forall i in 1..{HUGE}: n < i")), "steps to expand");
}

#[test]
fn locals_and_names() {
    let locals = |count: usize| format!("edge:P:l:l:a{{do: local v[{count}]}}");
    assert_limit(100_000, "local variables on one edge", |count| tchecker(&locals(count)));
    assert_limit(1_000_000, "local variables on all edges", |count| {
        tchecker(&(each(10, |_| locals(99_999)) + &locals(count - 999_990)))
    });
    assert_limit(256, "bytes in a name", |count| tchecker(&format!("event:{}", "e".repeat(count))));
    assert_limit(256, "bytes in a name", |count| zonelab(&format!("event {}", "e".repeat(count)), ""));
}

#[test]
fn signs_in_braces() {
    // `initial:` and `do:` count two each.
    let model =
        |count: usize| tchecker_edge(&format!("do: {}{}", "nop;".repeat((count - 4) / 2), "nop".repeat(count % 2)));
    assert_limit(3_000_000, "names, numbers and signs", model);
}

#[test]
fn processes_and_events() {
    assert_limit(2_000, "processes", |count| {
        tchecker(&each(count - 1, |id| format!("process:Q{id}\nlocation:Q{id}:l{{initial:}}")))
    });
    assert_limit(2_000, "processes", |count| format!("process P(i in 1..{count}) {{ initial location l }}"));
    assert_limit(200_000, "events", |count| tchecker(&each(count - 1, |id| format!("event:e{id}"))));
    assert_limit(200_000, "events", |count| zonelab(&format!("event e[1..{count}]"), ""));
}

#[test]
fn locations_and_edges() {
    assert_limit(200_000, "locations", |count| tchecker(&each(count - 1, |id| format!("location:P:l{id}"))));
    assert_limit(200_000, "locations", |count| zonelab("", &each(count - 1, |id| format!("location l{id}"))));
    assert_limit(200_000, "edges", |count| tchecker(&"edge:P:l:l:a\n".repeat(count)));
    assert_limit(200_000, "edges", |count| zonelab("", &format!("for i in 1..{count} {{ l -> l }}")));
}

#[test]
fn synchronisations_and_initial_states() {
    assert_limit(500_000, "parts of synchronisations", |count| tchecker(&"sync:P@a\n".repeat(count)));
    let everyone_with_everyone = "channel c process P(i in 1..1000) { initial location l  l -> l on c!  l -> l on c? }";
    assert_refused(everyone_with_everyone, "500000 parts of synchronisations");

    let two_starts = |id| format!("process:Q{id}\nlocation:Q{id}:a{{initial:}}\nlocation:Q{id}:b{{initial:}}");
    let templates = |count| format!("process P(i in 1..{count}) {{ initial location a, b }}");
    for count in [17, 100] {
        assert_refused(&tchecker(&each(count, two_starts)), "100000 combinations of initial locations");
        assert_refused(&templates(count), "100000 combinations of initial locations");
    }
    assert_eq!((refusal(&tchecker(&each(16, two_starts))), refusal(&templates(16))), (None, None));
}

#[test]
fn nesting() {
    let guards = [
        |depth| format!("{}n{} == 0", "(".repeat(depth), ")".repeat(depth)),
        |depth| format!("{}n == 0", "- ".repeat(depth)),
        |depth| format!("{}(n == 0)", "!".repeat(depth)),
        |depth| format!("n{} == 0", " + n".repeat(depth)),
        |depth| format!("x{} > 0", " + n".repeat(depth)),
    ];
    let models = [
        |guard: &str| tchecker_edge(&format!("provided: {guard}")),
        |guard: &str| zonelab("int n in 0..1 clock x", &format!("l -> l when {guard}")),
    ];
    for model in models {
        for guard in guards {
            assert_eq!(explore(&model(&guard(60))).diagnostics, []);
            assert_refused(&model(&guard(100_000)), "200 levels of nesting");
        }
        // A conjunction is flat, however long.
        assert_eq!(explore(&model(&vec!["n < 1"; 20_000].join(" && "))).diagnostics, []);
    }
    assert_eq!(refusal(&tchecker_edge(&format!("provided: x < 1{}", "+1".repeat(100_000)))), None);
    let blocks = |depth| tchecker_edge(&format!("do: {}nop{}", "if n then ".repeat(depth), " end".repeat(depth)));
    assert_limit(200, "levels of nesting", blocks);
}

#[test]
fn tests_in_nested_conditions() {
    // The levels beyond the first are 100 for each test of the quantifier, and 0 to 99 for the others.
    let model = |tests: usize| {
        let inner = format!("(exists i in 1..{tests}: x == i)");
        let guard = (0..50).fold(inner, |guard, _| format!("({guard} and x > 0 or x < 9)"));
        zonelab("clock x", &format!("l -> l when {guard}"))
    };
    assert_eq!(refusal(&model(19_950)), None);
    assert_refused(&model(19_951), "2000000 tests in nested conditions");
}

#[test]
fn constants() {
    let models = [
        |bound: &str| tchecker_edge(&format!("provided: x > {bound}")),
        |bound: &str| zonelab("clock x", &format!("l -> l when x > {bound}")),
    ];
    for model in models {
        let largest = explore(&model("1000000000000000"));
        assert_eq!((largest.diagnostics.len(), largest.results[0].verdict), (0, Verdict::Unreachable));
        assert_refused(&model("1000000000000001"), "10^15");
        assert_refused(&model(&"9".repeat(400)), "10^15");
        assert!(first_error(&explore(&model("100000000 * 100000000"))).unwrap().message.contains("10^15"));
    }
    assert_refused(&tchecker("int:1:-1000000000000001:0:0:n"), "10^15");
}

#[test]
fn turns_of_a_loop() {
    let counting = |turns: u32| explore(&tchecker_edge(&format!("do: local i; while i < {turns} do i = i + 1 end")));
    assert_eq!(counting(1_000_000).diagnostics, []);
    let endless = counting(1_000_001);
    let error = first_error(&endless).unwrap();
    assert!(error.message.contains("limit of 1000000 turns") && error.run.is_some(), "{error:?}");
}

#[test]
fn a_search_past_a_limit_is_unknown() {
    let endless = tchecker("int:1:0:1000000000000:0:n\nedge:P:l:l:a{do: n=n+1}");
    for cause in [Cause::Nodes, Cause::Time, Cause::Memory] {
        let mut options = Options::default();
        match cause {
            Cause::Nodes => options.max_nodes = Some(1_000),
            Cause::Time => options.timeout = Some(2.5),
            _ => options.max_memory = Some(4),
        }
        let mut checker = Checker::new(&endless, &options);
        assert!((0..100_000).any(|second| checker.advance(second.into())), "{cause:?}");
        let answer = checker.report().results.remove(0);
        assert_eq!((answer.verdict, answer.cause), (Verdict::Unknown, Some(cause)));
        assert!(answer.reason.is_some() && answer.stats.visited > 0, "{answer:?}");
    }
}
