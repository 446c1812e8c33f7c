//! Each explanation is read back from its text, and checked against the zones and G.

use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

use super::super::tests::{FISCHER, TAP, ask, view};
use super::super::trace::{SuccessorKind, Trace};
use super::{Comparison, Why};
use crate::api::source::Source;
use crate::graph::SymbolicState;
use crate::zone::{Atom, Dbm, Slot, Weight, ZERO};
use crate::{Options, Order, Playground, Pruning, syntax};

/// The whole explanation, a line for each part.
fn told(why: &Value) -> String {
    let texts = |list: &Value, text: fn(&Value) -> &Value, gap: &str| {
        list.as_array().unwrap().iter().map(|item| text(item).as_str().unwrap()).collect::<Vec<_>>().join(gap)
    };
    let mut lines = vec![why["summary"].as_str().unwrap().to_owned()];
    for reason in why["reasons"].as_array().unwrap() {
        let (values, text) = (texts(&reason["values"], |it| it, " → "), texts(&reason["text"], |it| &it["text"], ""));
        lines.push(format!("{} [{values}] {text}", reason["subject"].as_str().unwrap()));
    }
    lines.push(texts(&why["conclusion"], |it| it, " "));
    lines.join("\n")
}

/// Every explanation of the first steps of a search.
fn all_told(text: &str, pruning: &str) -> String {
    let mut playground = Playground::new(text);
    let why = |step| {
        ask(&mut playground, &json!({ "step": step, "aspect": "why", "pruning": pruning }))["detail"]["why"].take()
    };
    (0..150).map(why).filter(|why| !why.is_null()).map(|why| told(&why) + "\n").collect()
}

fn assert_tells(text: &str, pruning: &str, sentences: &[&str]) {
    let told = all_told(text, pruning);
    let missing: Vec<_> = sentences.iter().filter(|sentence| !told.contains(**sentence)).collect();
    let lines: std::collections::BTreeSet<_> = told.lines().collect();
    assert!(missing.is_empty(), "{missing:#?} in {lines:#?}");
}

#[test]
fn a_node_of_fischer_is_explained_clock_by_clock() {
    let why = &view(FISCHER, json!({ "step": 10, "aspect": "why" }))["detail"]["why"];
    assert_eq!(
        told(why).lines().collect::<Vec<_>>(),
        [
            "Node 6 has the same locations and integers. This zone does not lie inside node 6, which requires `P(2).x ≤ P(1).x`. Still, each point of this zone has a stand-in in node 6: clock values from which all the same waits and steps are possible.",
            "P(2).x [1 → 0] `P(2).x` only has to be small enough for the invariant `P(2).x ≤ 2` of `req`, so a smaller value will do.",
            "P(1).x [0 → 0] `P(1).x` only has to be small enough for the invariant `P(1).x ≤ 2` of `req`, so a smaller value will do.",
            "P(3).x [1 → 1] `P(3).x` is reset on `idle → req` before any test reads it, so its value does not matter.",
            "So whatever can happen from this zone can happen from node 6 too.",
        ]
    );
    assert_eq!(why["tests"], json!(["P(1).x ≤ 2", "P(2).x ≤ 2"]));
    let cited = |reason: usize| {
        let link = &why["reasons"][reason]["text"][1]["link"];
        let [from, to] = [0, 1].map(|end| link["source"][end].as_u64().unwrap() as usize);
        (&FISCHER[from..to], link["highlight"].clone())
    };
    assert_eq!(cited(0), ("x <= 2", json!({ "locations": [["P(2)", "req"]], "edges": [] })));
    assert_eq!(cited(2), ("reset x", json!({ "locations": [], "edges": [["P(3)", 0]] })));
}

#[test]
fn each_pruning_gives_its_own_reason() {
    let simulated = [
        "Node 2 has the same location as node 1.",
        "age [0 → 1] `age` only has to be large enough for `age ≥ 1` on `dripping → burst`, so a larger value will do.",
        "age [2 → 1] `age` only has to be large enough for `age ≥ 1` on `dripping → burst`. Both values are large enough already.",
        "No earlier node has the same location.",
    ];
    assert_tells(TAP, "simulation", &simulated);
    let lacking =
        "but node 2 has points that node 1 lacks. One has `age = 1` and `x = 0`, while all of node 1 has `age ≤ x`.";
    assert_tells(TAP, "inclusion", &[lacking, "Nor can node 3 be covered by node 1."]);
    let idle = "clock x, y process P { initial location l  l -> l when x >= 1 do reset x }";
    assert_tells(idle, "inclusion", &["this zone lies inside it: it is the part of node 2 that has `y − x ≥ 2`."]);
    assert_tells(idle, "none", &["but node 2 has points that node 3 lacks.", "only equal zones become one node."]);
}

#[test]
fn a_node_that_is_not_covered_has_a_point_with_no_stand_in() {
    let sentences = [
        "But node 3 has a point with no stand-in in node 2",
        "age [2] A stand-in needs `age ≥ 2`, to be ready as soon for `age ≥ 5` on `dripping → burst`.",
        "x [0] A stand-in needs `x ≤ 0`, to have as much time left for the invariant `x ≤ 1` of `dripping`.",
        "Node 5 has no such point, as `age − x ≤ 4` there.",
    ];
    assert_tells(&TAP.replace("age >= 1", "age >= 5 and age <= 9"), "simulation", &sentences);
}

#[test]
fn a_diagonal_has_a_line_of_its_own() {
    let sentences = [
        "This matters for `age − x ≥ 2` on `dripping → burst`. It is true of both",
        "It is true only of the stand-in",
        "By itself, `age` only has to be large enough for `age ≥ 2` (from `age − x ≥ 2` on `dripping → burst`, should `x` be 0)",
    ];
    assert_tells(&TAP.replace("age >= 1", "age - x >= 2"), "simulation", &sentences);
}

#[test]
fn a_search_for_deadlocks_keeps_the_failures_too() {
    let text = TAP.replace("Tap.burst", "deadlock");
    let sentences = [
        "so a stand-in must also fail the same tests.",
        "2 and 1 give the same answers there",
        "`age` is tested by `age ≥ 1` on `dripping → burst`. 2",
    ];
    assert_tells(&text, "simulation", &sentences);
}

#[test]
fn a_future_clock_may_be_further_from_zero() {
    let timer = "timer t clock x process P { initial location l  location m invariant x <= 0
        l -> m do start t = 5, reset x  l -> m do start t = 2, reset x }";
    assert_tells(
        timer,
        "simulation",
        &["t [−2 → −5] `t` only stops time when it gets to 0, so a value further from 0 will do."],
    );
    let timeout = timer.replace("x }", "x  m -> l do timeout t }");
    assert_tells(
        &timeout,
        "simulation",
        &["A stand-in needs `t ≥ −2`, to be ready as soon for `timeout t` on `m → l`."],
    );
}

#[test]
fn the_tests_of_a_check_and_of_its_observer_are_cited() {
    assert_tells(&TAP.replace("Tap.burst", "Tap.burst and Tap.age > 2"), "simulation", &["`age > 2` in the check"]);
    let sentences =
        ["`since(tick) > 0` on the observer's “tick”", "so the two can be one node.", "needs stand-ins both ways"];
    assert_tells(include_str!("../../../../models/starvation.zl"), "simulation", &sentences);
}

fn value_of(point: &[f64], slot: Slot, trace: &Trace) -> f64 {
    let value = point[usize::from(slot)];
    if value.is_infinite() && trace.system.is_future(slot) { -value } else { value }
}

/// In millionths, which every value of an example is a multiple of.
fn holds(trace: &Trace, point: &[f64], delay: f64, atom: Atom) -> bool {
    let [plus, minus] = [atom.plus, atom.minus]
        .map(|slot| ((value_of(point, slot, trace) + if slot == ZERO { 0.0 } else { delay }) * 1e6).round());
    let difference = if plus == f64::INFINITY || minus == f64::NEG_INFINITY { f64::INFINITY } else { plus - minus };
    let bound = match atom.weight.constant() {
        Some(constant) => constant as f64 * 1e6,
        None if atom.weight == Weight::MINUS_INFINITY => f64::NEG_INFINITY,
        None => f64::INFINITY,
    };
    difference < bound || (difference == bound && !atom.weight.is_strict())
}

fn lies_in(trace: &Trace, point: &[f64], zone: &Dbm<i64>) -> bool {
    zone.atoms().all(|atom| holds(trace, point, 0.0, atom))
}

/// The definition, at each delay at which an atom can change its truth, and just after.
fn simulates(trace: &Trace, tests: &[Atom], point: &[f64], stand_in: &[f64]) -> bool {
    tests.iter().all(|&test| {
        let constant = test.weight.constant().unwrap_or(0) as f64;
        let edge = |point: &[f64]| if test.minus == ZERO { constant } else { -constant } - point[usize::from(test.plus.max(test.minus))];
        let delays = [0.0, edge(point), edge(stand_in)].into_iter().filter(|delay| (0.0..f64::INFINITY).contains(delay));
        let mut delays = delays.flat_map(|delay| [delay, delay + 1e-6]);
        delays.all(|delay| !holds(trace, point, delay, test) || holds(trace, stand_in, delay, test))
    })
}

/// Points of the zone with values in halves, up to a limit.
fn samples(trace: &Trace, zone: &Dbm<i64>) -> Vec<Vec<f64>> {
    let mut points = vec![vec![0.0]];
    for slot in 1..zone.dim() as Slot {
        let sign = if trace.system.is_future(slot) { -0.5 } else { 0.5 };
        let values = (0..14)
            .map(|halves| f64::from(halves) * sign)
            .chain(trace.system.may_be_undefined().then_some(f64::INFINITY));
        let fits = |point: &Vec<f64>| {
            zone.atoms().filter(|atom| atom.plus.max(atom.minus) == slot).all(|atom| holds(trace, point, 0.0, atom))
        };
        let longer = values.flat_map(|value| points.iter().map(move |point| [point, &[value][..]].concat()));
        points = longer.filter(fits).take(400).collect();
    }
    points
}

#[derive(Debug, Default)]
struct Tally {
    stand_ins: usize,
    unmatched: usize,
    outside: usize,
    unread: usize,
}

fn verify(trace: &Trace, state: &SymbolicState<i64>, other: &Dbm<i64>, why: &Why, is_covered: bool, tally: &mut Tally) {
    let text = told(&serde_json::to_value(why).unwrap());
    let tests: Vec<_> = trace.analysis.atoms(&trace.system, &state.key).collect();
    let Some(point) = why.points.first() else {
        return assert!(is_covered && other.includes(&state.zone), "no example: {text}");
    };
    let (own, other) = if why.columns.first().is_some_and(|it| it.ends_with('B')) || text.contains("but B has") {
        (other, &state.zone)
    } else {
        (&state.zone, other)
    };
    assert!(lies_in(trace, point, own) && !lies_in(trace, point, other), "{point:?}: {text}");
    match why.points.get(1) {
        Some(stand_in) => {
            assert!(is_covered && lies_in(trace, stand_in, other), "{stand_in:?}: {text}");
            assert!(simulates(trace, &tests, point, stand_in), "{point:?} {stand_in:?}: {text}");
            tally.stand_ins += 1;
        }
        None if trace.pruning() == Pruning::Simulation => {
            assert!(!is_covered && !why.reasons.is_empty(), "{text}");
            let found = samples(trace, other).into_iter().find(|other| simulates(trace, &tests, point, other));
            assert_eq!(found, None, "{point:?}: {text}");
            tally.unmatched += 1;
        }
        None => tally.outside += 1,
    }
    for slot in 1..own.dim() as Slot {
        let start = format!("{} [", trace.wording().name(slot));
        let Some(line) = text.lines().find(|line| line.starts_with(&start)) else { continue };
        let has = |wanted: &dyn Fn(&Atom) -> bool| tests.iter().any(wanted);
        if line.contains("does not matter") || line.contains("cannot change the answer") {
            assert!(!has(&|test| test.plus == slot || test.minus == slot), "{line}");
            tally.unread += 1;
        }
        let bounds = |plus, minus| has(&|test| (test.plus, test.minus) == (plus, minus) && test.weight.is_finite());
        assert!(!line.contains("only has to be large") || !bounds(slot, ZERO), "{line}");
        assert!(
            !(line.contains("only has to be small") || line.contains("only stops time")) || !bounds(ZERO, slot),
            "{line}"
        );
    }
}

/// Checks each comparison of the first steps of the search.
fn verify_search(text: &str, options: Options, tally: &mut Tally) {
    let (reading, source) = (syntax::read(text), Source::new(text));
    let model = reading.model.unwrap_or_else(|| panic!("{text}\n{:?}", reading.diagnostics));
    let Ok(mut trace) = Trace::new(&model, reading.language, options, Default::default()) else { return };
    while trace.len() < 120 && trace.extend(0) {}
    for step in 0..trace.len().min(120) {
        let mut check = |state: &SymbolicState<i64>, other, is_covered| {
            let other = &trace.state(Some(other)).zone;
            let comparison = Comparison { trace: &trace, source: &source, state, other, names: ["A", "B"] };
            verify(
                &trace,
                state,
                other,
                &if is_covered { comparison.covered() } else { comparison.kept(&[]) },
                is_covered,
                tally,
            );
        };
        match trace.successor(step) {
            Some((origin, SuccessorKind::Covered(by))) => check(&trace.arrival(origin).after, by, true),
            Some((_, SuccessorKind::New(node))) => {
                let state = trace.state(Some(node));
                trace.rivals(node).take(2).for_each(|rival| check(&state, rival, false));
                trace.remover(node).into_iter().for_each(|by| check(&state, by, true));
            }
            _ => {}
        }
    }
}

/// Two processes over three clocks, with random tests and resets.
fn random_model(seed: u64) -> String {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut pick = |choices: &[&'static str]| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        choices[(state >> 33) as usize % choices.len()]
    };
    let terms: &[_] = match seed % 4 {
        0 => &["x", "y", "z"],
        1 => &["x", "y", "z", "x - y", "z - x"],
        2 => &["x", "y", "until(a)", "since(b)"],
        _ => &["x", "y", "x - y"],
    };
    let mut text = format!("event a, b  clock x, y{}\n", ["", ", z"][usize::from(seed % 4 < 2)]);
    text += if seed % 4 == 3 { "timer t\n" } else { "" };
    for process in ["P", "Q"] {
        let invariant = pick(&["", "", "invariant x <= 3", "invariant y < 2"]);
        text += &format!("process {process} {{ initial location l  location m {invariant}  location far\n");
        for ends in ["l -> m", "m -> l", pick(&["l -> l", "m -> m"])] {
            let (term, sign, bound) =
                (pick(terms), pick(&["<", "<=", "==", ">=", ">", ">="]), pick(&["0", "1", "2", "3"]));
            let timer = if seed % 4 == 3 { pick(&["", ", start t = 2", ", timeout t", ", stop t"]) } else { "" };
            let (event, clock) = (pick(&["on a", "on b", ""]), pick(&["x", "y"]));
            text += &format!("  {ends} {event} when {term} {sign} {bound} do reset {clock}{timer}\n");
        }
        text += "}\n";
    }
    let claims = [
        "never P.far",
        "never P.far and y > 4",
        "never deadlock and P.far",
        "P.m leads to true",
        "eventually Q.far",
        "never zeno",
    ];
    text + "check " + pick(&claims)
}

#[test]
fn every_example_of_random_models_is_what_it_is_said_to_be() {
    let mut tally = Tally::default();
    for seed in 0..120 {
        let pruning = [Pruning::Inclusion, Pruning::None].get(seed as usize % 11).copied().unwrap_or_default();
        let order = if seed % 3 == 0 { Order::Dfs } else { Order::Bfs };
        verify_search(&random_model(seed), Options { pruning, order, ..Options::default() }, &mut tally);
    }
    println!("{tally:?}");
    assert!(tally.stand_ins > 200 && tally.unmatched > 200 && tally.outside > 50 && tally.unread > 20, "{tally:?}");
}

#[test]
fn every_example_of_the_gallery_is_what_it_is_said_to_be() {
    let mut tally = Tally::default();
    for text in [
        include_str!("../../../../models/fischer.zl"),
        include_str!("../../../../models/starvation.zl"),
        include_str!("../../../../models/deadline.zl"),
        include_str!("../../../../models/csma-cd.zl"),
        include_str!("../../../../models/toy-eca.zl"),
    ] {
        verify_search(text, Options::default(), &mut tally);
    }
    assert!(tally.stand_ins > 10 && tally.unmatched > 0, "{tally:?}");
}

#[test]
fn of_many_clocks_those_that_differ_are_listed_first() {
    let text = "clock x[1..60] process P { initial location l  l -> l when x[60] >= 1 do reset x[60] }";
    let why = &view(text, json!({ "step": 2, "aspect": "why" }))["detail"]["why"];
    assert_eq!(why["reasons"].as_array().unwrap().len(), 8);
    assert!(told(why).contains("No test ahead reads `x[1]`") && told(why).contains("not listed: 52."), "{why}");
}
