//! Names that are declared by their use.

use super::*;

const ZL: &str = "# Two\n\n# The first.\nprocess P {\n  initial location l\n  l -> l\n  l -> l\n}\n\nprocess Q {\n  initial location l\n  l -> l\n}\n";
const XTA: &str = "process P() {\n  state l;\n  init l;\n  trans l -> l { }, l -> l { };\n}\n\nprocess Q() {\n  state l;\n  init l;\n  trans l -> l { };\n}\n\nsystem P, Q;\n";

/// Each declaration, after the process that holds it.
fn declarations(text: &str) -> Vec<String> {
    let (mut found, mut owner) = (Vec::new(), String::new());
    for line in text.lines().map(|line| line.trim().trim_end_matches(';')) {
        match line.split(' ').next().unwrap() {
            "process" => owner = format!("{}: ", &line[8..9]),
            "clock" | "timer" | "future" | "int" | "bool" | "event" | "channel" | "chan" => {
                found.push(format!("{owner}{line}"))
            }
            _ => {}
        }
    }
    found.sort();
    found
}

#[test]
fn a_use_declares_its_name() {
    for (name, value, expected) in [
        ("actions", "reset c, d", &["P: clock c, d"][..]),
        ("actions", "x := 0, n := 2, b := true", &["P: clock x", "bool b", "int n in 0..100"]),
        ("actions", "start t = 3, release f", &["P: future f", "P: timer t"]),
        ("actions", "n := -1", &["int n in -32768..32767 = 0"]),
        ("guard", "2 < a - b and ready", &["P: clock a, b", "bool ready"]),
        ("guard", "x <= limit and since(a) > 1", &["P: clock x", "event a", "int limit in 0..100"]),
        ("guard", "forall k in 1..2: k > 0", &[]),
        ("event", "a, b", &["event a, b"]),
        ("event", "c?", &["channel c"]),
    ] {
        assert_eq!(declarations(&after(ZL, [set(edge("P", 0), name, value)])), expected, "{value}");
    }
    let text = after(XTA, [set(edge("P", 0), "actions", "x = 0, n++, b = true"), set(edge("P", 0), "event", "c!")]);
    assert_eq!(declarations(&text), ["P: clock x", "bool b", "chan c", "int n"]);
}

#[test]
fn a_declaration_stands_where_an_author_would_put_it() {
    assert_edits(
        ZL,
        set(edge("Q", 0), "event", "a"),
        &[("# The first", "event a\n\n# The first"), ("location l\n  l -> l\n}", "location l\n  l -> l on a\n}")],
    );
    let first = attempt(ZL, set(location("P", "l"), "invariant", "x <= 5")).unwrap();
    assert!(first.text.contains("process P {\n  clock x\n  initial location l invariant x <= 5\n"), "{}", first.text);
    assert_eq!(
        first.note,
        "Declared the clock `x` in `P`. It keeps running from one location to the next, until an action resets it."
    );
    let second = attempt(&first.text, set(edge("Q", 0), "guard", "x > 1")).unwrap();
    assert_eq!(second.note, "Declared the clock `x` in `Q`. It is not the `x` of `P`.");
    assert_eq!(attempt(&first.text, set(edge("P", 0), "guard", "x > 1")).unwrap().note, "");
}

#[test]
fn a_slip_for_a_known_name_is_pointed_out_and_leaves_nothing_behind() {
    let known = after(ZL, [set(edge("P", 0), "event", "walk")]);
    let slip = attempt(&known, set(edge("Q", 0), "event", "Walk")).unwrap();
    assert_eq!(slip.note, "Declared the event `Walk`. It is not `walk`, since capitals count.");
    let mended = attempt(&slip.text, set(edge("Q", 0), "event", "walk")).unwrap();
    assert_eq!(declarations(&mended.text), ["event walk"]);
}

#[test]
fn an_index_that_is_a_binder_gives_an_array() {
    let gestures = |event| [set(process("P"), "parameters", "i in 1..3"), set(edge("P", 0), "event", event)];
    assert_eq!(declarations(&after(ZL, gestures("go[i]"))), ["event go[1..3]"]);
    assert_eq!(declarations(&after(XTA, gestures("go[i]!"))), ["chan go[int[1,3]]"]);
}

/// Calls `visit` with each order of the items from `start` on.
fn each_order(items: &mut [Value], start: usize, visit: &mut impl FnMut(&[Value])) {
    if start == items.len() {
        return visit(items);
    }
    for index in start..items.len() {
        items.swap(start, index);
        each_order(items, start + 1, visit);
        items.swap(start, index);
    }
}

#[test]
fn each_order_ends_in_the_same_declarations() {
    let [p, p2, q] =
        [("P", 0), ("P", 1), ("Q", 0)].map(|(name, index)| move |field, value| set(edge(name, index), field, value));
    let invariant = |value| set(location("P", "l"), "invariant", value);
    for (mut gestures, zl, uppaal) in [
        (
            vec![p("guard", "n < 3"), p("actions", "n := n + 1"), p2("actions", "n := 0"), q("guard", "n == 3")],
            "int n in 0..100",
            "int n",
        ),
        (
            vec![p("guard", "id == 0"), p("actions", "id := 1"), q("guard", "id == 0"), q("actions", "id := 0")],
            "int id in 0..100",
            "int id",
        ),
        (
            vec![invariant("wait <= 3"), p("guard", "wait > 1"), p("actions", "wait := 0")],
            "P: clock wait",
            "P: clock wait",
        ),
        (vec![p("guard", "not done"), q("actions", "done := true")], "bool done", "bool done"),
        (vec![p("guard", "until(t) < 2"), p("actions", "start t = 3"), p2("actions", "timeout t")], "P: timer t", ""),
        (vec![p("guard", "until(c) < 2"), p("event", "c!"), q("event", "c?")], "channel c", ""),
        (vec![p("guard", "k > 1"), p("binder", "k in 0..2"), p("event", "c!")], "channel c", "chan c"),
    ] {
        each_order(&mut gestures, 0, &mut |order| {
            for (text, expected) in [(ZL, zl), (XTA, uppaal)].into_iter().filter(|(_, expected)| !expected.is_empty()) {
                assert_eq!(declarations(&after(text, order.to_vec())), [expected], "{order:?}");
            }
        });
    }
}

#[test]
fn the_note_names_each_guess_that_is_taken_back() {
    let guessed = after(ZL, ["P", "Q"].map(|name| set(edge(name, 0), "guard", "id == 0")));
    let note = attempt(&guessed, set(edge("P", 0), "actions", "id := 1")).unwrap().note;
    assert!(
        note.starts_with("Declared the integer `id`, in place of the clock of `P` and the clock of `Q`."),
        "{note}"
    );
}

#[test]
fn a_corrected_name_leaves_nothing_behind() {
    let slip = after(ZL, [set(edge("P", 0), "event", "pres")]);
    let mended = attempt(&slip, set(edge("P", 0), "event", "press")).unwrap();
    assert_eq!(mended.text, slip.replace("pres", "press"));
    assert_eq!(mended.note, "Declared the event `press`. Removed the declaration of `pres`, which nothing uses now.");
    assert_eq!(declarations(&after(&slip, [set(edge("P", 0), "event", "pres!")])), ["channel pres"]);
    let asked = format!("{slip}check reach on pres\n");
    assert_eq!(declarations(&after(&asked, [set(edge("P", 0), "event", "press")])), ["event pres, press"]);
}

#[test]
fn a_declaration_that_other_uses_confirm_is_not_revised() {
    let reset = after(ZL, [set(edge("P", 0), "actions", "reset d"), set(edge("P", 0), "event", "a")]);
    assert_eq!(declarations(&after(&reset, [set(edge("P", 1), "actions", "d := 3")])), ["P: clock d", "event a"]);
    assert_refused(&reset, set(edge("Q", 0), "event", "a?"), "takes no mark");
    for (declared, name, value) in
        [("int n;", "guard", "n < 3"), ("int n;", "actions", "n = 1 < 2"), ("clock d;", "actions", "d = 5")]
    {
        let text = format!("{declared}\n{XTA}");
        assert_eq!(declarations(&after(&text, [set(edge("P", 0), name, value)])), declarations(&text));
    }
}
